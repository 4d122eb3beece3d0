//! What the engine is asked, and what it can answer.

use crate::automaton::run::Run;
use crate::automaton::{Automaton, Ltl};
use crate::kernel::certificate::Certificate;
use crate::kernel::slice::Reductions;
use crate::kernel::uncovered::Uncovered;
use crate::smt::Stop;

/// The methods of the search. Without one it may be slower or decide less, but it gives no other
/// verdict. The tests turn each off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortcuts {
    pub reductions: Reductions,
    pub causality: bool,
    /// Try to fire a model whose guards are not yet steady.
    pub schedule: bool,
    pub exact: bool,
    /// In a slice with more rules than this, a run is first shrunk among the rules that it fires, which
    /// takes far smaller queries, and the fewest steps are sought only there.
    pub narrow_above: usize,
    /// For safety in a slice with this many atoms, it is first found which of them can flip.
    pub flips_from: usize,
    /// Before that, the goal gets what is plainly inductive.
    pub lemmas: bool,
    /// Prove a property by invariants where the automaton is not monotone.
    pub invariants: bool,
    /// There, also ask the solver for a short run.
    pub unroll: bool,
}

impl Shortcuts {
    pub const ALL: Shortcuts = Shortcuts {
        reductions: Reductions::ALL,
        causality: true,
        schedule: true,
        exact: true,
        narrow_above: 60,
        flips_from: 16,
        lemmas: true,
        invariants: true,
        unroll: true,
    };
}

/// What to look for, if the formula can be broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// A run with the least parameters and few steps.
    Smallest,
    /// A run with the least parameters, of any length.
    LeastSize,
    Any,
    /// Any run, giving up once the schemas visited have this many rules together.
    AnyWithin(usize),
    /// Any run, giving up where a schema would have to be split, or an invariant would take long to find.
    AnyAtOnce,
}

impl Want {
    pub(super) fn is_bounded(self) -> bool {
        matches!(self, Want::AnyWithin(_) | Want::AnyAtOnce)
    }

    pub(super) fn shrinks(self) -> bool {
        matches!(self, Want::Smallest | Want::LeastSize)
    }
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
    Holds(Vec<Certificate>),
    /// `smallest` says that all smaller parameters were refuted.
    Violated {
        run: Run,
        smallest: bool,
    },
    Unknown(Undecided),
}

/// Why the engine has neither a proof nor a run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undecided {
    #[error(transparent)]
    Uncovered(Uncovered),
    #[error("{0}; exhaustive search found no violation at {1} small sizes")]
    Swept(Uncovered, usize),
    #[error("{0}; {1}")]
    StoppedSweep(Uncovered, Stop),
    #[error(transparent)]
    Stopped(Stop),
    #[error(
        "a schema was neither refuted nor replayed: its flow could not be put in an order that breaks the property"
    )]
    Unordered,
}
