//! Translates a specification into a protocol, by evaluating it on a symbolic state.
//!
//! `sym`, `eval`, `sets` and `identity` give each expression a value in the formulas of `logic`.
//! `layout`, `initial`, `action`, `effects` and `moves` find the fields of a process and how steps change
//! them. `hidden` eliminates received messages, and `emit`, `order`, `fairness` and `property` write the protocol.
//! `basis` drives it all.

mod action;
mod basis;
mod effects;
mod emit;
mod eval;
mod fairness;
mod hidden;
mod identity;
mod initial;
mod layout;
mod logic;
mod moves;
mod order;
mod property;
mod rebuild;
mod sets;
mod sym;
mod world;

pub use basis::Basis;

use super::expr::{Binder, Expr};
use super::problem::{Place, Problem};
use super::spec::{Constant, Spec};
use super::value::Value;
use crate::logic::bdd::{self, Bdd};
use crate::logic::{Cond, Linear, Var};
use indexmap::IndexMap;
use layout::{Form, Kind, Slot};
use logic::{FieldId, Logic, Proposition, TermId};
use moves::CounterGuess;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

/// Why an evaluation did not finish.
enum Stop {
    Refused(Problem),
    /// A variable has no value yet, and another conjunct may give it one.
    Early(Problem),
    /// This range turns out to be a set of processes, so the translation must start again.
    Range(Box<Range>),
    /// It must start again without [`CounterGuess`].
    WrongGuess,
}

type Outcome<T> = Result<T, Stop>;

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Stop {
        Stop::Refused(problem)
    }
}

fn refuse<T>(expr: &Expr, message: impl Into<String>, help: &str) -> Outcome<T> {
    Err(expr.problem(message).help(help).into())
}

/// The name and the size of each region.
type Regions = Vec<(String, Linear<TermId>)>;

/// The numbers after `before`, up to `last`, as processes.
#[derive(Clone)]
struct Range {
    before: Linear<TermId>,
    last: Linear<TermId>,
    place: Place,
}

/// A specification as one process with finite fields, in any number of copies.
struct Model<'a> {
    spec: &'a Spec,
    logic: Logic,
    /// If processes are numbers: the last before each region, and the last of all.
    cuts: Vec<Linear<TermId>>,
    /// The flags of the constants that are processes, and all flags that exactly one process has.
    distinguished: IndexMap<usize, FieldId>,
    named: RefCell<Vec<FieldId>>,
    /// For each set, the field that says what `CHOOSE` takes from it.
    choices: RefCell<IndexMap<Value, FieldId>>,
    slots: Vec<Slot>,
    counter_guess: CounterGuess,
    kinds: Vec<Kind>,
    written: BTreeSet<FieldId>,
    /// The initial predicate, and what it says of each process.
    init: Bdd,
    initial: Bdd,
    /// A test that each process always passes. It is `TRUE` until the moves are known.
    reachable: Cell<Bdd>,
    /// The same for the fields that are no process's own.
    shared: Bdd,
    moves: Vec<moves::Move>,
    /// Holds wherever the next-state action might have no value.
    fault: Bdd,
    /// The quantifiers that pick the process that moves, and those that pick another.
    actors: RefCell<BTreeSet<Binder>>,
    peers: RefCell<BTreeSet<Binder>>,
}

impl std::ops::Deref for Model<'_> {
    type Target = Logic;

    fn deref(&self) -> &Logic {
        &self.logic
    }
}

impl<'a> Model<'a> {
    fn new(spec: &'a Spec, cuts: Vec<Linear<TermId>>, regions: Regions) -> Self {
        let mut logic = Logic::default();
        logic.symbols.get_mut().params = spec.params.clone();
        let (names, sizes): (Vec<_>, Vec<_>) =
            regions.into_iter().map(|(name, size)| (Value::Name(name.into()), size)).unzip();
        logic.add_field(String::new(), names, true);
        logic.sizes = sizes;
        let slot = |variable: &super::spec::Declared| Slot {
            name: variable.name.clone(),
            place: variable.place,
            owned: false,
            starts: 0,
            form: Form::Unset,
        };
        let (distinguished, named, choices, kinds, written, moves, actors, peers, counter_guess) = Default::default();
        let (slots, reachable) = (spec.variables.iter().map(slot).collect(), Cell::new(Bdd::TRUE));
        let (init, initial, fault) = (Bdd::TRUE, Bdd::TRUE, Bdd::FALSE);
        let mut model = Model {
            spec,
            logic,
            cuts,
            distinguished,
            named,
            choices,
            slots,
            counter_guess,
            kinds,
            written,
            init,
            initial,
            reachable,
            shared: Bdd::TRUE,
            moves,
            fault,
            actors,
            peers,
        };
        for (index, (declared, constant)) in spec.constants.iter().enumerate() {
            if let Constant::Process(_) = constant {
                model.distinguished.insert(index, model.add_name(declared.name.clone()));
            }
        }
        model
    }

    fn add_name(&self, name: String) -> FieldId {
        let flag = self.add_flag(name, true);
        self.named.borrow_mut().push(flag);
        flag
    }

    /// The `ASSUME`s, as conditions on the parameters.
    fn assumptions(&self) -> Outcome<(Bdd, Vec<Cond<TermId>>)> {
        let mut all = Vec::new();
        for assumption in &self.spec.assumptions {
            let sym::Truth { yes: truth, no } = self.truth(assumption, &eval::Env::default())?;
            if !truth
                .atoms()
                .into_iter()
                .all(|id| matches!(self.atom(id), Proposition::Holds(term) if !term.vars().any(Var::is_state)))
            {
                return refuse(
                    assumption,
                    "this assumption is not about sizes and parameters alone",
                    "make it a conjunct of the initial predicate",
                );
            }
            if truth == Bdd::FALSE {
                return refuse(
                    assumption,
                    "this assumption is false, or has no value",
                    "check the constants in the .cfg",
                );
            }
            if !self.refuted(!truth & !no) {
                return refuse(
                    assumption,
                    "it cannot be told exactly for which sizes this assumption holds",
                    "write it without a quantifier over numbers, as in `N % 3 = 1`",
                );
            }
            all.push(truth);
        }
        // One that follows from the others, such as `N \in Nat`, would only lengthen each verdict.
        let mut kept = Vec::new();
        while let Some(first) = (!all.is_empty()).then(|| all.remove(0)) {
            kept.extend((!self.refuted(Bdd::all(all.iter().chain(&kept).copied()) & !first)).then_some(first));
        }
        let case = |cube: bdd::Cube| Cond::all(self.inequalities(&cube).into_iter().map(Cond::atom));
        let conds = kept.iter().map(|truth| Cond::any(truth.cover(Bdd::TRUE).into_iter().map(case))).collect();
        Ok((Bdd::all(kept), conds))
    }
}
