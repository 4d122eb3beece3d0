//! What the engine is asked, and what it can answer.

use crate::automaton::run::Run;
use crate::automaton::{Automaton, Ltl};
use crate::kernel::schema::Tree;

/// What makes the search fast. No verdict depends on these; the tests turn each off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortcuts {
    pub slice: bool,
    pub group: bool,
    pub cover: bool,
    pub detours: bool,
    /// Do without the cuts of conditions that stay true.
    pub merge_cuts: bool,
    pub causality: bool,
    /// Try to fire a model whose guards are not yet steady.
    pub schedule: bool,
    pub exact: bool,
    /// In a slice with more rules than this, a run is first shrunk among the rules that it fires, which
    /// takes far smaller queries, and the fewest steps are sought only there.
    pub narrow_above: usize,
}

impl Shortcuts {
    pub const ALL: Shortcuts = Shortcuts {
        slice: true,
        group: true,
        cover: true,
        detours: true,
        merge_cuts: true,
        causality: true,
        schedule: true,
        exact: true,
        narrow_above: 60,
    };
}

/// What to look for, if the formula can be broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// A run with the least parameters and few steps.
    Smallest,
    Any,
    /// Any run, giving up once the schemas visited have this many rules together.
    AnyWithin(usize),
}

#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// It has no unknowns.
    pub automaton: &'a Automaton,
    pub formula: &'a Ltl,
    /// Whether an infinite run may halt.
    pub stuttering: bool,
    pub want: Want,
    pub shortcuts: Shortcuts,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    /// A proof for each case of the negated formula.
    Holds(Vec<Tree>),
    /// `smallest` says that all smaller parameters were refuted.
    Violated {
        run: Run,
        smallest: bool,
    },
    Unknown(String),
}
