//! Linear terms over constants and state variables.

use super::var::{StateVar, Var};
use crate::source::Error;

/// The largest magnitude of a coefficient or a constant. It leaves room to evaluate any term on
/// 64-bit values, and to multiply two coefficients, in 128 bits.
pub const MAX_NUMBER: i64 = 1_000_000_000_000;

/// A number grew past [`MAX_NUMBER`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a number here is too large: the limit is {MAX_NUMBER}")]
pub struct Overflow;

fn bounded(number: i128) -> Result<i64, Overflow> {
    let number = i64::try_from(number).map_err(|_| Overflow)?;
    if number.unsigned_abs() <= MAX_NUMBER.unsigned_abs() { Ok(number) } else { Err(Overflow) }
}

/// A sum of variables with coefficients, and a constant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear<S> {
    /// Sorted by variable, with no zero coefficient.
    terms: Vec<(Var<S>, i64)>,
    constant: i64,
}

impl<S: StateVar> Default for Linear<S> {
    fn default() -> Self {
        0.into()
    }
}

impl<S: StateVar> From<Var<S>> for Linear<S> {
    fn from(var: Var<S>) -> Self {
        Linear { terms: vec![(var, 1)], constant: 0 }
    }
}

impl<S: StateVar> From<i32> for Linear<S> {
    fn from(constant: i32) -> Self {
        Linear { terms: Vec::new(), constant: constant.into() }
    }
}

impl<S: StateVar> Linear<S> {
    /// Adds up `terms`, in which a variable may repeat.
    pub fn new(terms: impl IntoIterator<Item = (Var<S>, i128)>, constant: i128) -> Result<Self, Overflow> {
        let mut raw: Vec<_> = terms.into_iter().collect();
        raw.sort_by_key(|&(var, _)| var);
        let mut terms = Vec::with_capacity(raw.len());
        for same in raw.chunk_by(|a, b| a.0 == b.0) {
            let coefficient = bounded(same.iter().map(|&(_, c)| c).sum())?;
            if coefficient != 0 {
                terms.push((same[0].0, coefficient));
            }
        }
        Ok(Linear { terms, constant: bounded(constant)? })
    }

    pub fn number(value: i128) -> Result<Self, Overflow> {
        Self::new([], value)
    }

    /// The sum of the variables, each counted once.
    pub fn sum(vars: impl IntoIterator<Item = Var<S>>) -> Self {
        let mut terms: Vec<_> = vars.into_iter().map(|var| (var, 1)).collect();
        terms.sort_unstable();
        terms.dedup();
        Linear { terms, constant: 0 }
    }

    pub fn terms(&self) -> &[(Var<S>, i64)] {
        &self.terms
    }

    pub fn constant(&self) -> i64 {
        self.constant
    }

    /// The same variables with another constant, which must not be far past [`MAX_NUMBER`].
    pub fn with_constant(self, constant: i64) -> Self {
        Linear { constant, ..self }
    }

    pub fn vars(&self) -> impl Iterator<Item = Var<S>> + '_ {
        self.terms.iter().map(|&(var, _)| var)
    }

    pub fn coefficient(&self, var: Var<S>) -> i64 {
        self.terms.binary_search_by_key(&var, |&(v, _)| v).map_or(0, |i| self.terms[i].1)
    }

    /// The value, if the term has no variables.
    pub fn as_number(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// The sum of each part times its factor.
    pub fn combine<'a>(parts: impl IntoIterator<Item = (i64, &'a Linear<S>)>) -> Result<Self, Overflow> {
        let (mut terms, mut constant) = (Vec::new(), 0);
        for (factor, part) in parts {
            let factor = i128::from(factor);
            terms.extend(part.terms.iter().map(|&(var, c)| (var, factor * i128::from(c))));
            constant += factor * i128::from(part.constant);
        }
        Self::new(terms, constant)
    }

    pub fn plus(&self, other: &Linear<S>) -> Result<Self, Overflow> {
        Self::combine([(1, self), (1, other)])
    }

    pub fn minus(&self, other: &Linear<S>) -> Result<Self, Overflow> {
        Self::combine([(1, self), (-1, other)])
    }

    pub fn times(&self, factor: i64) -> Result<Self, Overflow> {
        Self::combine([(factor, self)])
    }

    pub fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|&(var, c)| (var, -c)).collect();
        Linear { terms, constant: -self.constant }
    }

    /// The term that is at least 0 exactly when this one is not.
    pub fn complement(&self) -> Self {
        let mut other = self.negated();
        other.constant -= 1;
        other
    }

    /// The part over the variables that `keep` accepts, without the constant.
    pub fn part(&self, keep: impl Fn(Var<S>) -> bool) -> Self {
        Linear { terms: self.terms.iter().copied().filter(|&(var, _)| keep(var)).collect(), constant: 0 }
    }

    /// Replaces each variable for which `image` gives a term.
    pub fn substitute(&self, mut image: impl FnMut(Var<S>) -> Option<Linear<S>>) -> Result<Self, Overflow> {
        let constant = Linear { terms: Vec::new(), constant: self.constant };
        let parts: Vec<_> = self.terms.iter().map(|&(var, c)| (c, image(var).unwrap_or_else(|| var.into()))).collect();
        Self::combine(parts.iter().map(|(c, term)| (*c, term)).chain([(1, &constant)]))
    }

    /// The term of another layer, in which each state variable is replaced by its image.
    pub fn translate<T: StateVar>(&self, mut image: impl FnMut(S) -> Linear<T>) -> Result<Linear<T>, Overflow> {
        let constant = Linear::default().with_constant(self.constant);
        let part = |&(var, c): &(Var<S>, i64)| (c, var.constant().map_or_else(&mut image, Linear::from));
        let parts: Vec<_> = self.terms.iter().map(part).collect();
        Linear::combine(parts.iter().map(|(c, term)| (*c, term)).chain([(1, &constant)]))
    }

    /// A term that has only constants, among other state variables.
    pub fn cast<T>(&self) -> Linear<T> {
        Linear { terms: self.terms.iter().map(|&(var, c)| (var.cast(), c)).collect(), constant: self.constant }
    }

    /// The term with coprime coefficients that is at least 0 for the same integers.
    pub fn reduced(mut self) -> Self {
        let divisor = self.terms.iter().fold(0, |g, &(_, c)| gcd(g, c.abs()));
        if divisor > 1 {
            self.terms.iter_mut().for_each(|(_, c)| *c /= divisor);
            self.constant = self.constant.div_euclid(divisor);
        }
        self
    }

    /// How much the term changes when each variable changes by `change`.
    pub fn slope(&self, change: impl Fn(Var<S>) -> i64) -> i128 {
        self.terms.iter().map(|&(var, c)| i128::from(c) * i128::from(change(var))).sum()
    }

    pub fn eval(&self, value: impl Fn(Var<S>) -> i64) -> i128 {
        self.slope(value) + i128::from(self.constant)
    }
}

pub fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl From<super::linear::Overflow> for Error {
    fn from(overflow: super::linear::Overflow) -> Self {
        Error::new(overflow.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::var::{NoState, ParamId};

    const N: Var<NoState> = Var::Param(ParamId(0));

    #[test]
    fn arithmetic_refuses_to_overflow() {
        let big = Linear::from(N).times(MAX_NUMBER).unwrap();
        assert_eq!(big.times(2), Err(Overflow));
        assert_eq!(big.plus(&N.into()), Err(Overflow));
        assert_eq!(big.minus(&big), Ok(0.into()));
    }

    #[test]
    fn reducing_rounds_the_constant_down() {
        let term = Linear::new([(N, 2)], -3).unwrap();
        assert_eq!(term.reduced(), Linear::new([(N, 1)], -2).unwrap());
    }
}
