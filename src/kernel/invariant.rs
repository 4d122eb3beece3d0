//! What an invariant says of the inside of a segment, beyond holding at both of its ends.

use super::flow::Segment;
use super::frame::Frame;
use super::slice::{Slice, Trend};
use crate::automaton::ConfigVar::Location;
use crate::automaton::{Cond, Linear, Var};
use crate::smt::{Sum, translate};
use indexmap::IndexSet;

/// Requires what every run that keeps the invariant satisfies: after a step into a location, the
/// invariant holds with that location occupied.
pub fn within(frame: &mut Frame, slice: &Slice, segment: &Segment) {
    for part in segment.invariant.conjuncts().iter().filter(|part| !matches!(part, Cond::Atom(_))) {
        let tests: IndexSet<&Linear> = part.atoms().filter(|term| is_emptiness(term)).collect();
        for test in tests {
            let enters = |&&(id, _): &&(_, _)| test.coefficient(Var::State(Location(frame.automaton.rule(id).to))) != 0;
            let entered: Sum = segment.fired.iter().filter(enters).map(|&(_, count)| count).collect();
            let possible = translate(part, &|term| match slice.trend(term) {
                _ if is_emptiness(term) && test.vars().all(|var| term.coefficient(var) != 0) => false.into(),
                Trend::Rising => frame.atom(term, &segment.end),
                Trend::Falling | Trend::Constant => frame.atom(term, &segment.start),
                Trend::Erratic => {
                    frame.value(term, &segment.start).plus(1, segment.movement(frame, term, 1)).at_least(0)
                }
            });
            frame.query.require(entered.at_least(1).implies(possible));
        }
    }
}

/// Whether the atom says that some locations are empty.
fn is_emptiness(term: &Linear) -> bool {
    term.constant() == 0 && term.terms().iter().all(|&(var, c)| matches!(var, Var::State(Location(_))) && c < 0)
}
