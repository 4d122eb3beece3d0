//! A specification as one process with finite fields, in any number of copies.

use super::evaluator::Evaluator;
use super::layout::Layout;
use super::logic::FieldId;
use crate::lang::tla::expr::{Binder, Expr, Op};
use crate::lang::tla::problem::Place;
use crate::logic::bdd::Bdd;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// A variable that takes so many numbers after its first is a counter. See [`CounterGuess`] for fewer.
pub const MAX_NUMBERS: usize = 10;

/// Waiting for a counter to pass [`MAX_NUMBERS`] takes many rounds. So at first a variable is taken for
/// one at its third value, and if that leads to a refusal, the translation starts again.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum CounterGuess {
    #[default]
    Ready,
    Used,
    Off,
}

/// A step that sets fields to given values.
#[derive(Clone)]
pub struct Move<'d> {
    pub name: String,
    pub origin: Expr,
    /// Whether [`Who::Me`] takes it. Otherwise it sets only shared fields.
    pub acts: bool,
    pub guard: Bdd<'d>,
    /// What the guard says of the fields of the process.
    pub local: Bdd<'d>,
    pub writes: Vec<(FieldId, usize)>,
}

impl<'d> Move<'d> {
    pub fn place(&self) -> Place {
        body(&self.origin).place
    }
}

/// The text of an action, which says more than the place where its name is used.
pub fn body(action: &Expr) -> &Expr {
    if let Op::Named(_) = action.op { &action.args[0] } else { action }
}

#[derive(Clone)]
pub struct Machine<'d> {
    pub layout: Layout<'d>,
    pub counter_guess: CounterGuess,
    /// The initial predicate, and what it says of each process.
    pub init: Bdd<'d>,
    pub initial: Bdd<'d>,
    /// A test that the fields which are no process's own always pass.
    pub shared: Bdd<'d>,
    pub moves: Vec<Move<'d>>,
    /// Holds wherever the next-state action might have no value.
    pub fault: Bdd<'d>,
    /// The quantifiers that pick the process that moves, and those that pick another.
    pub actors: RefCell<BTreeSet<Binder>>,
    pub peers: RefCell<BTreeSet<Binder>>,
}

impl<'d> std::ops::Deref for Machine<'d> {
    type Target = Layout<'d>;

    fn deref(&self) -> &Layout<'d> {
        &self.layout
    }
}

impl<'d> Machine<'d> {
    /// One that has yet to be [built](Machine::build).
    pub fn new(evaluator: Evaluator<'d>, counter_guess: CounterGuess) -> Self {
        let (layout, (moves, actors, peers)) = (Layout::new(evaluator), Default::default());
        let (init, initial, shared, fault) = (Bdd::TRUE, Bdd::TRUE, Bdd::TRUE, Bdd::FALSE);
        Machine { layout, counter_guess, init, initial, shared, moves, fault, actors, peers }
    }
}
