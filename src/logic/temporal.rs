//! Temporal formulas over runs.

use super::cond::Cond;
use super::var::StateVar;

/// A temporal formula over state formulas of type `S`. Implications are kept, because a premise
/// that can never be met is worth a warning.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ltl<S> {
    State(S),
    Not(Box<Ltl<S>>),
    And(Vec<Ltl<S>>),
    Or(Vec<Ltl<S>>),
    Implies(Box<Ltl<S>>, Box<Ltl<S>>),
    Always(Box<Ltl<S>>),
    Eventually(Box<Ltl<S>>),
}

impl<S: StateVar> Ltl<Cond<S>> {
    /// The formula as a condition, if it has no temporal operator.
    pub fn as_cond(&self) -> Option<Cond<S>> {
        let each = |parts: &[Self]| parts.iter().map(Ltl::as_cond).collect::<Option<Vec<_>>>();
        match self {
            Ltl::State(cond) => Some(cond.clone()),
            Ltl::Not(inner) => Some(inner.as_cond()?.negated()),
            Ltl::And(parts) => each(parts).map(Cond::all),
            Ltl::Or(parts) => each(parts).map(Cond::any),
            Ltl::Implies(premise, rest) => Some(Cond::any([premise.as_cond()?.negated(), rest.as_cond()?])),
            Ltl::Always(_) | Ltl::Eventually(_) => None,
        }
    }
}

impl<S> Ltl<S> {
    pub fn negated(self) -> Self {
        Ltl::Not(Box::new(self))
    }

    pub fn implies(self, conclusion: Self) -> Self {
        Ltl::Implies(Box::new(self), Box::new(conclusion))
    }

    pub fn always(self) -> Self {
        Ltl::Always(Box::new(self))
    }

    pub fn eventually(self) -> Self {
        Ltl::Eventually(Box::new(self))
    }

    /// Whether the negation of the formula needs `[]`, so that only an infinite run can break it.
    pub fn is_liveness(&self) -> bool {
        self.promises(true)
    }

    /// Whether the formula (or its negation, if not `positive`) has `<>` once negations are pushed in.
    fn promises(&self, positive: bool) -> bool {
        match self {
            Ltl::State(_) => false,
            Ltl::Not(inner) => inner.promises(!positive),
            Ltl::And(parts) | Ltl::Or(parts) => parts.iter().any(|part| part.promises(positive)),
            Ltl::Implies(premise, rest) => premise.promises(!positive) || rest.promises(positive),
            Ltl::Always(inner) => !positive || inner.promises(positive),
            Ltl::Eventually(inner) => positive || inner.promises(positive),
        }
    }

    /// The state formulas from left to right.
    pub fn states(&self) -> Vec<&S> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(formula) = pending.pop() {
            match formula {
                Ltl::State(state) => found.push(state),
                Ltl::Not(inner) | Ltl::Always(inner) | Ltl::Eventually(inner) => pending.push(inner),
                Ltl::And(parts) | Ltl::Or(parts) => pending.extend(parts.iter().rev()),
                Ltl::Implies(premise, rest) => pending.extend([&**rest, &**premise]),
            }
        }
        found
    }

    /// Replaces each state formula.
    pub fn try_map<'a, T, E>(&'a self, state: &mut impl FnMut(&'a S) -> Result<T, E>) -> Result<Ltl<T>, E> {
        Ok(match self {
            Ltl::State(s) => Ltl::State(state(s)?),
            Ltl::Not(inner) => inner.try_map(state)?.negated(),
            Ltl::And(parts) => Ltl::And(parts.iter().map(|p| p.try_map(state)).collect::<Result<_, E>>()?),
            Ltl::Or(parts) => Ltl::Or(parts.iter().map(|p| p.try_map(state)).collect::<Result<_, E>>()?),
            Ltl::Implies(premise, rest) => premise.try_map(state)?.implies(rest.try_map(state)?),
            Ltl::Always(inner) => inner.try_map(state)?.always(),
            Ltl::Eventually(inner) => inner.try_map(state)?.eventually(),
        })
    }

    /// The truth of the formula at each of `len` positions of a run whose last position is followed
    /// by position `back`. A run that halts has `back == len - 1`.
    pub fn on_lasso(&self, len: usize, back: usize, holds: &impl Fn(&S, usize) -> bool) -> Vec<bool> {
        let of = |formula: &Self| formula.on_lasso(len, back, holds);
        let zip = |a: Vec<bool>, b: Vec<bool>, op: fn(bool, bool) -> bool| -> Vec<bool> {
            a.into_iter().zip(b).map(|(a, b)| op(a, b)).collect()
        };
        match self {
            Ltl::State(state) => (0..len).map(|position| holds(state, position)).collect(),
            Ltl::Not(inner) => of(inner).into_iter().map(|truth| !truth).collect(),
            Ltl::And(parts) => parts.iter().fold(vec![true; len], |a, p| zip(a, of(p), |a, b| a && b)),
            Ltl::Or(parts) => parts.iter().fold(vec![false; len], |a, p| zip(a, of(p), |a, b| a || b)),
            Ltl::Implies(premise, rest) => zip(of(premise), of(rest), |a, b| !a || b),
            Ltl::Always(inner) | Ltl::Eventually(inner) => {
                // One position with the decisive value settles all that can reach it.
                let decisive = matches!(self, Ltl::Eventually(_));
                let reach = match of(inner).iter().rposition(|&truth| truth == decisive) {
                    Some(last) if last >= back => len,
                    Some(last) => last + 1,
                    None => 0,
                };
                (0..len).map(|position| (position < reach) == decisive).collect()
            }
        }
    }
}
