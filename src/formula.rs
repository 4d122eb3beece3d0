//! Conditions on one configuration, and temporal formulas over runs.

use crate::linear::{Linear, Overflow, Var};
use rustc_hash::FxHashSet;

/// A comparison of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// A Boolean combination of atoms, with negation pushed into them. Build one with the
/// constructors, which flatten and simplify.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cond {
    /// `term >= 0`.
    Atom(Linear),
    And(Vec<Cond>),
    Or(Vec<Cond>),
}

impl From<bool> for Cond {
    fn from(value: bool) -> Self {
        if value { Cond::TRUE } else { Cond::FALSE }
    }
}

impl Cond {
    pub const TRUE: Cond = Cond::And(Vec::new());
    pub const FALSE: Cond = Cond::Or(Vec::new());

    /// `term >= 0`, decided at once where the signs of natural variables decide it.
    pub fn atom(term: Linear) -> Cond {
        let all_have = |sign| term.terms().iter().all(|&(var, c)| var.is_natural() && c.signum() == sign);
        if term.constant() >= 0 && all_have(1) {
            Cond::TRUE
        } else if term.constant() < 0 && all_have(-1) {
            Cond::FALSE
        } else {
            Cond::Atom(term.reduced())
        }
    }

    pub fn compare(left: &Linear, relation: Relation, right: &Linear) -> Result<Cond, Overflow> {
        let above = left.minus(right)?;
        let below = above.negated();
        Ok(match relation {
            Relation::Ge => Cond::atom(above),
            Relation::Le => Cond::atom(below),
            Relation::Lt => Cond::atom(above.complement()),
            Relation::Gt => Cond::atom(below.complement()),
            Relation::Eq => Cond::all([Cond::atom(above), Cond::atom(below)]),
            Relation::Ne => Cond::any([Cond::atom(above.complement()), Cond::atom(below.complement())]),
        })
    }

    /// All of these natural variables are 0.
    pub fn all_zero(vars: impl IntoIterator<Item = Var>) -> Cond {
        Cond::atom(Linear::sum(vars).negated())
    }

    pub fn all(parts: impl IntoIterator<Item = Cond>) -> Cond {
        Cond::join(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Cond>) -> Cond {
        Cond::join(false, parts)
    }

    fn join(conjunction: bool, parts: impl IntoIterator<Item = Cond>) -> Cond {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Cond::And(inner) if conjunction => flat.extend(inner),
                Cond::Or(inner) if !conjunction => flat.extend(inner),
                absorbing if absorbing.as_bool().is_some() => return absorbing,
                other => flat.push(other),
            }
        }
        drop_repeats(&mut flat);
        if !conjunction && flat.len() <= FEW && has_opposites(&flat) {
            return Cond::TRUE;
        }
        match <[Cond; 1]>::try_from(flat) {
            Ok([only]) => only,
            Err(flat) if conjunction => Cond::And(flat),
            Err(flat) => Cond::Or(flat),
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Cond::And(parts) if parts.is_empty() => Some(true),
            Cond::Or(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub fn negated(&self) -> Cond {
        match self {
            Cond::Atom(term) => Cond::Atom(term.complement()),
            Cond::And(parts) => Cond::Or(parts.iter().map(Cond::negated).collect()),
            Cond::Or(parts) => Cond::And(parts.iter().map(Cond::negated).collect()),
        }
    }

    pub fn conjuncts(&self) -> &[Cond] {
        match self {
            Cond::And(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    /// The variables of each conjunct that says exactly that all of its variables are 0.
    pub fn forced_zero(&self) -> impl Iterator<Item = Var> {
        let is_test =
            |term: &&Linear| term.constant() == 0 && term.terms().iter().all(|&(var, c)| var.is_natural() && c < 0);
        let atoms =
            self.conjuncts().iter().filter_map(|part| if let Cond::Atom(term) = part { Some(term) } else { None });
        atoms.filter(is_test).flat_map(Linear::vars)
    }

    /// The atoms from left to right, with repeats.
    pub fn atoms(&self) -> impl Iterator<Item = &Linear> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Cond::Atom(term) => return Some(term),
                    Cond::And(parts) | Cond::Or(parts) => pending.extend(parts.iter().rev()),
                }
            }
        })
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.atoms().flat_map(Linear::vars)
    }

    /// The truth of the condition, given the truth of each atom.
    pub fn decide(&self, atom: &impl Fn(&Linear) -> bool) -> bool {
        match self {
            Cond::Atom(term) => atom(term),
            Cond::And(parts) => parts.iter().all(|part| part.decide(atom)),
            Cond::Or(parts) => parts.iter().any(|part| part.decide(atom)),
        }
    }

    pub fn holds(&self, value: impl Fn(Var) -> i64) -> bool {
        self.decide(&|term| term.eval(&value) >= 0)
    }

    /// Replaces each atom by a condition, and simplifies.
    pub fn try_map<E>(&self, atom: &mut impl FnMut(&Linear) -> Result<Cond, E>) -> Result<Cond, E> {
        match self {
            Cond::Atom(term) => atom(term),
            Cond::And(parts) | Cond::Or(parts) => {
                let parts: Result<Vec<_>, E> = parts.iter().map(|part| part.try_map(atom)).collect();
                Ok(Cond::join(matches!(self, Cond::And(_)), parts?))
            }
        }
    }

    /// [`Cond::try_map`] for a replacement that cannot fail.
    pub fn map(&self, mut atom: impl FnMut(&Linear) -> Cond) -> Cond {
        let Ok(mapped) = self.try_map::<std::convert::Infallible>(&mut |term| Ok(atom(term)));
        mapped
    }
}

/// Lists up to this long are compared pair by pair.
const FEW: usize = 16;

/// Whether one part is the negation of an atom among the others. Generated guards are full of
/// `x + y >= 1 || (x == 0 && y == 0)`, which would look as if it could both rise and fall.
fn has_opposites(parts: &[Cond]) -> bool {
    let negates = |part: &Cond, term: &Linear| match part {
        Cond::Atom(other) => other.constant() == -term.constant() - 1 && *other == term.complement(),
        Cond::And(tests) => {
            let is_zero_test = |var| tests.contains(&Cond::all_zero([var]));
            term.constant() == -1
                && tests.len() == term.terms().len()
                && term.terms().iter().all(|&(var, c)| c > 0 && var.is_natural() && is_zero_test(var))
        }
        Cond::Or(_) => false,
    };
    parts.iter().any(|atom| matches!(atom, Cond::Atom(term) if parts.iter().any(|part| negates(part, term))))
}

/// Keeps the first of equal parts. Long lists compare only atoms, so that deep nesting is not
/// hashed once for each level.
fn drop_repeats(parts: &mut Vec<Cond>) {
    let first: Vec<bool> = if parts.len() <= FEW {
        (0..parts.len()).map(|i| !parts[..i].contains(&parts[i])).collect()
    } else {
        let mut seen = FxHashSet::default();
        parts.iter().map(|part| !matches!(part, Cond::Atom(term) if !seen.insert(term))).collect()
    };
    let mut first = first.into_iter();
    parts.retain(|_| first.next() == Some(true));
}

/// A temporal formula over state formulas of type `S`. Implications are kept, because a premise
/// that can never be met is worth a warning.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ltl<S = Cond> {
    State(S),
    Not(Box<Ltl<S>>),
    And(Vec<Ltl<S>>),
    Or(Vec<Ltl<S>>),
    Implies(Box<Ltl<S>>, Box<Ltl<S>>),
    Always(Box<Ltl<S>>),
    Eventually(Box<Ltl<S>>),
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

impl Ltl {
    /// The formula as a condition, if it has no temporal operator.
    pub fn as_cond(&self) -> Option<Cond> {
        let each = |parts: &[Ltl]| parts.iter().map(Ltl::as_cond).collect::<Option<Vec<_>>>();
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
