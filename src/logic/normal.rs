//! Conditions as disjunctions of cases, and without their redundant parts.

use super::cond::Cond;
use super::project::shadow::{Effort, TooHard, implies};
use super::var::StateVar;

/// `cond` as a disjunction of conjunctions. Parts for which `split` is false are kept whole.
pub fn cases<S: StateVar>(
    cond: &Cond<S>,
    split: &impl Fn(&Cond<S>) -> bool,
    effort: &mut Effort,
) -> Result<Vec<Vec<Cond<S>>>, TooHard> {
    let mut found = Vec::new();
    match cond {
        Cond::Or(parts) if split(cond) => {
            for part in parts {
                cases(part, split, effort)?.into_iter().try_for_each(|case| add_case(&mut found, case, effort))?;
            }
        }
        Cond::And(parts) if split(cond) => {
            found.push(Vec::new());
            for part in parts {
                let (before, more) = (std::mem::take(&mut found), cases(part, split, effort)?);
                for (left, right) in before.iter().flat_map(|left| more.iter().map(move |right| (left, right))) {
                    effort.spend(left.len() * right.len())?;
                    if !left.iter().any(|a| right.iter().any(|b| entails(a, &b.negated()))) {
                        add_case(&mut found, [&left[..], right].concat(), effort)?;
                    }
                }
            }
        }
        whole => found.push(vec![whole.clone()]),
    }
    Ok(found)
}

fn entails<S: StateVar>(strong: &Cond<S>, weak: &Cond<S>) -> bool {
    match (strong, weak) {
        (Cond::Atom(strong), Cond::Atom(weak)) => implies(strong, weak),
        _ => strong == weak,
    }
}

/// Adds a case to a disjunction, and keeps only the cases that no other covers.
fn add_case<S: StateVar>(
    cases: &mut Vec<Vec<Cond<S>>>,
    case: Vec<Cond<S>>,
    effort: &mut Effort,
) -> Result<(), TooHard> {
    effort.spend(cases.len() * case.len())?;
    let covers = |wide: &[Cond<S>], narrow: &[Cond<S>]| wide.iter().all(|w| narrow.iter().any(|n| entails(n, w)));
    if !cases.iter().any(|other| covers(other, &case)) {
        cases.retain(|other| !covers(&case, other));
        cases.push(case);
    }
    Ok(())
}

/// An equivalent condition without the parts that their neighbours make redundant.
pub fn tidy<S: StateVar>(cond: &Cond<S>) -> Cond<S> {
    let (parts, conjunction) = match cond {
        Cond::Atom(_) => return cond.clone(),
        Cond::And(parts) => (parts, true),
        Cond::Or(parts) => (parts, false),
    };
    let gives = |strong: &Cond<S>, weak: &Cond<S>| {
        weak.conjuncts().iter().all(|w| strong.conjuncts().iter().any(|s| entails(s, w)))
    };
    let replaces = |a: &Cond<S>, b: &Cond<S>| if conjunction { gives(a, b) } else { gives(b, a) };
    let mut kept: Vec<Cond<S>> = Vec::new();
    for part in parts.iter().map(tidy) {
        if !kept.iter().any(|other| replaces(other, &part)) {
            kept.retain(|other| !replaces(&part, other));
            kept.push(part);
        }
    }
    if conjunction { Cond::all(kept) } else { Cond::any(kept) }
}
