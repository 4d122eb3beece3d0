//! Terms of linear integer arithmetic.

use crate::logic::var::StateVar;
use crate::logic::{Cond, Linear};

/// An integer that a query declares or defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sym(pub(super) usize);

/// A sum of integers with coefficients, and a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    pub terms: Vec<(Sym, i128)>,
    pub constant: i128,
}

impl From<Sym> for Sum {
    fn from(sym: Sym) -> Self {
        Sum { terms: vec![(sym, 1)], constant: 0 }
    }
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Self {
        Sum { terms: Vec::new(), constant: constant.into() }
    }
}

impl FromIterator<Sym> for Sum {
    fn from_iter<I: IntoIterator<Item = Sym>>(syms: I) -> Self {
        Sum { terms: syms.into_iter().map(|sym| (sym, 1)).collect(), constant: 0 }
    }
}

impl Sum {
    pub fn plus(mut self, factor: i128, other: impl Into<Sum>) -> Sum {
        let other = other.into();
        if factor != 0 {
            self.terms.extend(other.terms.into_iter().map(|(sym, c)| (sym, factor * c)));
            self.constant += factor * other.constant;
        }
        self
    }

    pub fn at_least(self, bound: impl Into<Sum>) -> Prop {
        let difference = self.plus(-1, bound);
        if difference.terms.is_empty() { (difference.constant >= 0).into() } else { Prop::Natural(difference) }
    }

    pub fn at_most(self, bound: impl Into<Sum>) -> Prop {
        bound.into().at_least(self)
    }

    pub fn below(self, bound: impl Into<Sum>) -> Prop {
        self.plus(1, 1).at_most(bound)
    }

    pub fn equals(self, other: impl Into<Sum>) -> Prop {
        let difference = self.plus(-1, other);
        if difference.terms.is_empty() { (difference.constant == 0).into() } else { Prop::Zero(difference) }
    }
}

/// A quantifier-free formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Prop {
    /// `sum >= 0`.
    Natural(Sum),
    /// `sum = 0`.
    Zero(Sum),
    /// A formula that the query has named.
    Named(Sym),
    Not(Box<Prop>),
    All(Vec<Prop>),
    Any(Vec<Prop>),
    Implies(Box<(Prop, Prop)>),
}

impl From<bool> for Prop {
    fn from(truth: bool) -> Self {
        if truth { Prop::All(Vec::new()) } else { Prop::Any(Vec::new()) }
    }
}

impl Prop {
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Prop::All(parts) | Prop::Any(parts) if parts.is_empty() => Some(matches!(self, Prop::All(_))),
            _ => None,
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Prop>) -> Prop {
        Prop::join(true, parts, Prop::All)
    }

    pub fn any(parts: impl IntoIterator<Item = Prop>) -> Prop {
        Prop::join(false, parts, Prop::Any)
    }

    fn join(unit: bool, parts: impl IntoIterator<Item = Prop>, wrap: fn(Vec<Prop>) -> Prop) -> Prop {
        let mut kept = Vec::new();
        for part in parts {
            match part.as_bool() {
                Some(truth) if truth == unit => {}
                Some(_) => return part,
                None => kept.push(part),
            }
        }
        <[Prop; 1]>::try_from(kept).map_or_else(wrap, |[only]| only)
    }

    pub fn negated(self) -> Prop {
        match (self.as_bool(), self) {
            (Some(truth), _) => (!truth).into(),
            (_, Prop::Not(inner)) => *inner,
            (_, other) => Prop::Not(Box::new(other)),
        }
    }

    pub fn implies(self, conclusion: Prop) -> Prop {
        match (self.as_bool(), conclusion.as_bool()) {
            (Some(false), _) | (_, Some(true)) => true.into(),
            (Some(true), _) => conclusion,
            (_, Some(false)) => self.negated(),
            _ => Prop::Implies(Box::new((self, conclusion))),
        }
    }
}

/// The condition, with each atom read as `atom` says.
pub fn translate<S: StateVar>(cond: &Cond<S>, atom: &impl Fn(&Linear<S>) -> Prop) -> Prop {
    match cond {
        Cond::Atom(term) => atom(term),
        Cond::And(parts) => Prop::all(parts.iter().map(|part| translate(part, atom))),
        Cond::Or(parts) => Prop::any(parts.iter().map(|part| translate(part, atom))),
    }
}
