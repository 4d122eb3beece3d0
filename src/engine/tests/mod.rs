//! Tests of the engine as a whole.

mod generate;
mod induction;
mod random;
mod traps;

use super::question::{Outcome, Question, Shortcuts, Want};
use crate::automaton::{Automaton, Ltl};
use crate::source::Budget;

/// All shortcuts, then the search for flips wherever flow is not enough, then none, then all but each one,
/// then all with every slice taken for a large one, then the search for flips with no lemmas.
fn variants() -> Vec<Shortcuts> {
    let switches: [fn(&mut Shortcuts) -> &mut bool; 10] = [
        |s| &mut s.reductions.slice,
        |s| &mut s.reductions.group,
        |s| &mut s.reductions.cover,
        |s| &mut s.reductions.detours,
        |s| &mut s.reductions.merge_cuts,
        |s| &mut s.causality,
        |s| &mut s.schedule,
        |s| &mut s.exact,
        |s| &mut s.invariants,
        |s| &mut s.unroll,
    ];
    let without = |off: &[fn(&mut Shortcuts) -> &mut bool]| {
        let mut shortcuts = Shortcuts::ALL;
        off.iter().for_each(|switch| *switch(&mut shortcuts) = false);
        shortcuts
    };
    let narrowing = Shortcuts { narrow_above: 0, ..Shortcuts::ALL };
    let flipping = Shortcuts { flips_from: 0, schedule: false, exact: false, ..Shortcuts::ALL };
    let each = switches.chunks(1).map(without);
    let others = [narrowing, Shortcuts { lemmas: false, ..flipping }];
    [without(&[]), flipping, without(&switches)].into_iter().chain(each).chain(others).collect()
}

fn decide(automaton: &Automaton, formula: &Ltl, stuttering: bool, shortcuts: Shortcuts) -> Outcome {
    let budget = Budget::ample();
    Question { automaton, formula, stuttering, want: Want::Smallest, shortcuts }.decide(&budget)
}
