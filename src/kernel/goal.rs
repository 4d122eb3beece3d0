//! The negation of a property, as cases that each name a few moments of a run.

use super::uncovered::Uncovered;
use crate::automaton::ConfigVar::Location;
use crate::automaton::{Automaton, Cond, Ltl, Var, abridged};
use indexmap::IndexSet;

/// The most cases that one property may split into.
const MAX_CASES: usize = 10_000;

const TOO_MANY: Uncovered = Uncovered::TooManyCases { limit: MAX_CASES };

/// A moment of a run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cut {
    /// Holds at this moment.
    pub now: Cond,
    /// Holds from this moment on. It includes the invariants of the cuts before.
    pub invariant: Cond,
}

/// One way to break a property. Every run that breaks the property fits one of its cases.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    /// In order of time, starting with the initial configuration. Several may fall together.
    /// For an infinite run, the last one lies in the part that goes on for ever.
    pub cuts: Vec<Cut>,
    /// For an infinite run, the conditions that each hold again and again.
    pub recurring: Option<Vec<Cond>>,
}

/// A conjunction of `now`, `[] always`, `<> later`, `<>[] settled` and `[]<> recurring`.
#[derive(Clone, Default)]
struct Branch {
    now: Vec<Cond>,
    always: Vec<Cond>,
    later: Vec<Branch>,
    settled: Vec<Cond>,
    recurring: Vec<Cond>,
}

impl Branch {
    fn and(mut self, other: Branch) -> Branch {
        self.now.extend(other.now);
        self.always.extend(other.always);
        self.later.extend(other.later);
        self.settled.extend(other.settled);
        self.recurring.extend(other.recurring);
        self
    }

    /// Whether its truth is the same at every position of a run.
    fn is_timeless(&self) -> bool {
        self.now.is_empty() && self.always.is_empty() && self.later.is_empty()
    }

    fn is_state(&self) -> bool {
        self.always.is_empty() && self.later.is_empty() && self.settled.is_empty() && self.recurring.is_empty()
    }

    fn eventually(mut self) -> Branch {
        let (settled, recurring) = (std::mem::take(&mut self.settled), std::mem::take(&mut self.recurring));
        let timeless = Branch { settled, recurring, ..Branch::default() };
        timeless.and(match (self.now.is_empty(), self.always.is_empty()) {
            (true, true) => self,
            (true, false) if self.later.is_empty() => Branch { settled: self.always, ..Branch::default() },
            _ => Branch { later: vec![self], ..Branch::default() },
        })
    }

    /// `[]<> self`: each moment that it names recurs, and each invariant settles.
    fn again_and_again(self) -> Branch {
        let recurring = self.recurring.into_iter().chain((!self.now.is_empty()).then(|| Cond::all(self.now))).collect();
        let own = Branch { settled: [self.settled, self.always].concat(), recurring, ..Branch::default() };
        self.later.into_iter().map(Branch::again_and_again).fold(own, Branch::and)
    }

    fn forever(self) -> Branch {
        let own = Branch { now: Vec::new(), always: [self.now, self.always].concat(), later: Vec::new(), ..self };
        self.later.into_iter().map(Branch::again_and_again).fold(own, Branch::and)
    }
}

struct Normaliser<'a> {
    automaton: &'a Automaton,
}

impl Normaliser<'_> {
    /// The disjuncts of the formula, or of its negation if not `positive`.
    fn branches(&self, formula: &Ltl, positive: bool) -> Result<Vec<Branch>, Uncovered> {
        let mut parts = Vec::new();
        let conjunction = match formula {
            Ltl::State(cond) => return Ok(state(if positive { cond.clone() } else { cond.negated() })),
            Ltl::Not(inner) => return self.branches(inner, !positive),
            Ltl::Always(inner) | Ltl::Eventually(inner) => {
                let inner = self.branches(inner, positive)?;
                if matches!(formula, Ltl::Eventually(_)) == positive {
                    return Ok(inner.into_iter().map(Branch::eventually).collect());
                }
                return always(inner).ok_or_else(|| Uncovered::Fragment {
                    formula: abridged(&self.automaton.spoken().show_ltl(formula)),
                });
            }
            Ltl::Implies(premise, rest) => {
                parts.extend([self.branches(premise, !positive)?, self.branches(rest, positive)?]);
                !positive
            }
            Ltl::And(operands) | Ltl::Or(operands) => {
                for operand in operands {
                    parts.push(self.branches(operand, positive)?);
                }
                matches!(formula, Ltl::And(_)) == positive
            }
        };
        if !conjunction {
            let (states, mut others): (Vec<_>, Vec<_>) = parts.into_iter().flatten().partition(Branch::is_state);
            others.extend(state(Cond::any(states.into_iter().map(|branch| Cond::all(branch.now)))));
            return if others.len() > MAX_CASES { Err(TOO_MANY) } else { Ok(others) };
        }
        parts.into_iter().try_fold(vec![Branch::default()], |left, right| match right.len() {
            count if count * left.len() > MAX_CASES => Err(TOO_MANY),
            1 => Ok(left.into_iter().map(|a| a.and(right[0].clone())).collect()),
            _ => Ok(left.iter().flat_map(|a| right.iter().map(|b| a.clone().and(b.clone()))).collect()),
        })
    }
}

fn state(cond: Cond) -> Vec<Branch> {
    match cond.as_bool() {
        Some(false) => Vec::new(),
        Some(true) => vec![Branch::default()],
        None => vec![Branch { now: vec![cond], ..Branch::default() }],
    }
}

/// `[]` of a disjunction, where that distributes: over timeless disjuncts, and over `<> a || <> b`.
fn always(branches: Vec<Branch>) -> Option<Vec<Branch>> {
    let (mut result, timed): (Vec<_>, Vec<_>) = branches.into_iter().partition(Branch::is_timeless);
    let only_later = |branch: &Branch| branch.now.is_empty() && branch.always.is_empty();
    (timed.len() <= 1 || timed.iter().all(only_later)).then(|| {
        result.extend(timed.into_iter().map(Branch::forever));
        result
    })
}

/// The same condition, with tests of several variables for zero joined into one atom.
fn joined(cond: &Cond) -> Cond {
    let (Cond::And(parts) | Cond::Or(parts)) = cond else { return cond.clone() };
    let conjunction = matches!(cond, Cond::And(_));
    let (mut zero, mut others) = (Vec::new(), Vec::new());
    for part in parts.iter().map(joined) {
        let vars = match &part {
            Cond::Atom(_) if conjunction => part.forced_zero().collect(),
            Cond::Atom(_) => part.negated().forced_zero().collect(),
            _ => Vec::new(),
        };
        if !vars.is_empty() && vars.iter().all(|var| matches!(var, Var::State(Location(_)))) {
            zero.extend(vars)
        } else {
            others.push(part)
        }
    }
    let zero = Cond::all_zero(zero);
    if conjunction {
        Cond::all([zero].into_iter().chain(others))
    } else {
        Cond::any([zero.negated()].into_iter().chain(others))
    }
}

/// A moment that a branch names, and those that must come after it.
struct Moment {
    now: Cond,
    always: Cond,
    later: Vec<Moment>,
}

/// Makes moments of `branches`. A condition that stays true once it is true needs no moment of its
/// own: it holds at any later one too, so it joins the next, or else is added to `end`.
fn moments(branches: Vec<Branch>, lasts: &impl Fn(&Cond) -> bool, end: &mut Vec<Cond>) -> Vec<Moment> {
    let mut found = Vec::new();
    for Branch { now, always, mut later, .. } in branches {
        let now = joined(&Cond::all(now));
        if !always.is_empty() || !lasts(&now) {
            found.push(Moment { now, always: joined(&Cond::all(always)), later: moments(later, lasts, end) });
        } else {
            later.first_mut().map_or(&mut *end, |next| &mut next.now).push(now);
            found.extend(moments(later, lasts, end));
        }
    }
    found
}

/// Extends `cuts` by every order of the moments that are `ready` and those after them.
fn orders(
    cuts: &mut Vec<Cut>,
    ready: &[&Moment],
    emit: &mut impl FnMut(&[Cut]) -> Result<(), Uncovered>,
) -> Result<(), Uncovered> {
    for (index, next) in ready.iter().enumerate() {
        let rest: Vec<_> = ready[..index].iter().chain(&ready[index + 1..]).copied().chain(&next.later).collect();
        cuts.push(after(cuts, next.now.clone(), next.always.clone()));
        orders(cuts, &rest, emit)?;
        cuts.pop();
    }
    if ready.is_empty() { emit(cuts) } else { Ok(()) }
}

fn after(cuts: &[Cut], now: Cond, always: Cond) -> Cut {
    Cut { now, invariant: Cond::all(cuts.last().map(|cut| cut.invariant.clone()).into_iter().chain([always])) }
}

/// The ways to break `formula`, or why it is outside the fragment. With `merge`, the automaton's
/// rules are used to do with fewer cuts.
pub fn cases(automaton: &Automaton, formula: &Ltl, merge: bool) -> Result<Vec<Case>, Uncovered> {
    let lasts = |cond: &Cond| {
        merge && cond.atoms().all(|term| automaton.rules.iter().all(|rule| !rule.sets() && rule.slope(term) >= 0))
    };
    let (mut cases, mut count) = (IndexSet::new(), 0);
    let infinite = formula.is_liveness();
    for branch in (Normaliser { automaton }).branches(formula, false)? {
        let mut end = Vec::new();
        let later = moments(branch.later, &lasts, &mut end);
        let (end, settled) = (joined(&Cond::all(end)), joined(&Cond::all(branch.settled)));
        let recurring: IndexSet<_> = branch.recurring.iter().map(joined).collect();
        let mut start = vec![after(&[], joined(&Cond::all(branch.now)), joined(&Cond::all(branch.always)))];
        orders(&mut start, &later.iter().collect::<Vec<_>>(), &mut |cuts| {
            let last = (infinite || end != Cond::TRUE).then(|| after(cuts, end.clone(), settled.clone()));
            let recurring = infinite.then(|| recurring.iter().cloned().collect());
            cases.insert(Case { cuts: cuts.iter().cloned().chain(last).collect(), recurring });
            count += 1;
            if count > MAX_CASES { Err(TOO_MANY) } else { Ok(()) }
        })?;
    }
    Ok(cases.into_iter().collect())
}

impl Case {
    /// A case for each disjunct of the last cut, if it has several. A run fits this case just if it fits one of them.
    pub fn alternatives(&self) -> Option<Vec<Case>> {
        let (last, earlier) = self.cuts.split_last()?;
        let Cond::Or(parts) = &last.now else { return None };
        let cuts = |now: &Cond| [earlier, &[Cut { now: now.clone(), ..last.clone() }]].concat();
        (parts.len() > 1).then(|| parts.iter().map(|now| Case { cuts: cuts(now), ..self.clone() }).collect())
    }
}
