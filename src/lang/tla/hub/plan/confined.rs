//! Whether the rounds past the last can be left out of a system, with no run lost.

use crate::lang::tla::hub::logic::{Bound, Known, Var};
use crate::lang::tla::hub::meaning::{Goal, Machine, Move};

pub fn is_confined(machine: &Machine, goals: &[Goal]) -> bool {
    let known = &machine.known;
    known.stays_within
        && known.is_confined(&machine.init)
        && machine.moves.iter().all(|it| has_confined_steps(known, it))
        && goals.iter().all(|goal| is_confined_goal(known, goal))
}

/// The condition of a change is also read negated, where the step leaves that change out.
fn has_confined_steps(known: &Known, of: &Move) -> bool {
    let vars = Bound::split(&of.bound).0;
    let inner = known.binding(&vars, true).with(&of.guard);
    known.confines(&vars, &of.guard)
        && of.changes.iter().all(|change| {
            let each = inner.binding(&change.vars, true);
            inner.confines(&change.vars, &change.cond)
                && each.is_confined(&change.cond.negated())
                && change.terms.iter().all(|term| each.with(&change.cond).has_leaders_within(term))
        })
}

fn is_confined_goal(known: &Known, goal: &Goal) -> bool {
    match goal {
        Goal::Now(formula) => known.is_confined(formula),
        Goal::Later(inner) => is_confined_goal(known, inner),
        Goal::All(parts) | Goal::Any(parts) => parts.iter().all(|part| is_confined_goal(known, part)),
        Goal::Exists(var, inner) => {
            bounds(known, inner, *var) && is_confined_goal(&known.binding(&[*var], true), inner)
        }
    }
}

fn bounds(known: &Known, goal: &Goal, var: Var) -> bool {
    match goal {
        Goal::Now(formula) => known.bounds(formula, var),
        Goal::Later(inner) | Goal::Exists(_, inner) => bounds(known, inner, var),
        Goal::All(parts) => parts.iter().any(|part| bounds(known, part, var)),
        Goal::Any(parts) => parts.iter().all(|part| bounds(known, part, var)),
    }
}
