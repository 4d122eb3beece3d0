//! What an expression evaluates to, and arithmetic on exact fractions.

use super::Domain;
use crate::logic::var::NoState;
use crate::logic::{ArithmeticError, Cond, Linear, Ltl, Relation, Symbols, Var, gcd};
use crate::system::ground::model::QuantityId;

/// A value that depends on the state: exactly one of the conditions holds.
pub type Cases<T> = Vec<(Cond<QuantityId>, T)>;

#[derive(Clone)]
pub enum Value {
    Truth(Ltl<Cond<QuantityId>>),
    Number(Cases<Fraction>),
    /// The type, and members of it.
    Member(Domain, Cases<String>),
}

pub fn booleans() -> Domain {
    ["false".into(), "true".into()].into()
}

impl From<Cond<QuantityId>> for Value {
    fn from(cond: Cond<QuantityId>) -> Value {
        Value::Truth(Ltl::State(cond))
    }
}

impl Value {
    /// A member of a type, or a truth if the type is `bool`.
    pub fn member(domain: Domain, cases: Cases<String>) -> Value {
        if domain == booleans() {
            Cond::any(cases.into_iter().filter(|(_, value)| value == "true").map(|(cond, _)| cond)).into()
        } else {
            Value::Member(domain, cases)
        }
    }

    pub fn constant(domain: &Domain, member: &str) -> Value {
        Value::member(domain.clone(), vec![(Cond::TRUE, member.into())])
    }

    /// What to call it in an error.
    pub fn kind(&self) -> String {
        match self {
            Value::Truth(formula) if formula.as_cond().is_some() => "a condition".into(),
            Value::Truth(_) => "a formula with `always` or `eventually`".into(),
            Value::Number(_) => "a number".into(),
            Value::Member(domain, _) => format!("a value of {}", braces(domain)),
        }
    }

    /// Roughly how many atoms and cases it has.
    pub fn size(&self) -> usize {
        let size = |cond: &Cond<QuantityId>| 1 + cond.atoms().count();
        match self {
            Value::Truth(formula) => formula.states().into_iter().map(size).sum(),
            Value::Number(cases) => cases.iter().map(|(cond, number)| size(cond) + number.above.terms().len()).sum(),
            Value::Member(_, cases) => cases.iter().map(|(cond, _)| size(cond)).sum(),
        }
    }

    /// The value as a number, if it is one or its type has only numbers.
    pub fn numbers(&self) -> Option<Cases<Fraction>> {
        let number = |text: &String| Some(Linear::number(text.parse().ok()?).ok()?.into());
        match self {
            Value::Number(cases) => Some(cases.clone()),
            Value::Member(domain, cases) if domain.iter().all(|member| number(member).is_some()) => {
                cases.iter().map(|(cond, member)| Some((cond.clone(), number(member)?))).collect()
            }
            _ => None,
        }
    }

    /// The value as one of finitely many, with all that its type allows.
    pub fn members(&self) -> Option<(Domain, Cases<String>)> {
        let (domain, mut cases) = match self {
            Value::Member(domain, cases) => (domain.clone(), cases.clone()),
            Value::Truth(formula) => {
                let cond = formula.as_cond()?;
                (booleans(), vec![(cond.negated(), "false".into()), (cond, "true".into())])
            }
            Value::Number(cases) => {
                let text = |number: &Fraction| Some(number.whole()?.as_number()?.to_string());
                let cases: Cases<String> =
                    cases.iter().map(|(c, n)| Some((c.clone(), text(n)?))).collect::<Option<_>>()?;
                (cases.iter().map(|(_, text)| text.clone()).collect(), cases)
            }
        };
        cases.retain(|(cond, _)| *cond != Cond::FALSE);
        Some((domain, cases))
    }
}

/// `{a, b}`.
pub fn braces(values: &[String]) -> String {
    format!("{{{}}}", values.join(", "))
}

/// Each case of `a` with each case of `b`.
pub fn pairs<'a, A, B>(a: &'a Cases<A>, b: &'a Cases<B>) -> impl Iterator<Item = (Cond<QuantityId>, &'a A, &'a B)> {
    a.iter().flat_map(move |(left, a)| b.iter().map(move |(right, b)| (Cond::all([left.clone(), right.clone()]), a, b)))
}

/// `above / below`, not rounded. `below` is positive, and they have no common factor.
#[derive(Clone)]
pub struct Fraction {
    above: Linear<QuantityId>,
    below: i64,
}

impl From<Linear<QuantityId>> for Fraction {
    fn from(above: Linear<QuantityId>) -> Fraction {
        Fraction { above, below: 1 }
    }
}

impl Fraction {
    fn new(above: Linear<QuantityId>, below: i128) -> Result<Fraction, ArithmeticError> {
        let below = Linear::<NoState>::number(below)?.constant();
        let common = above.terms().iter().fold(gcd(below, above.constant().abs()), |g, &(_, c)| gcd(g, c.abs()));
        let terms = above.terms().iter().map(|&(var, c)| (var, (c / common).into()));
        Ok(Fraction { above: Linear::new(terms, (above.constant() / common).into())?, below: below / common })
    }

    pub fn whole(&self) -> Option<&Linear<QuantityId>> {
        (self.below == 1).then_some(&self.above)
    }

    /// Whether it mentions a count.
    pub fn varies(&self) -> bool {
        self.above.vars().any(Var::is_state)
    }

    /// `+`, `-`, `*` or `/`.
    pub fn apply(
        &self,
        operator: &str,
        other: &Fraction,
        symbols: &mut Symbols<QuantityId>,
    ) -> Result<Fraction, ArithmeticError> {
        let below = i128::from(self.below) * i128::from(other.below);
        match operator {
            "*" if (self.varies() || other.varies())
                && self.above.as_number().or(other.above.as_number()).is_none() =>
            {
                Err(ArithmeticError::NotLinear)
            }
            "*" => Fraction::new(symbols.multiply(&self.above, &other.above)?, below),
            "/" => {
                let divisor = other.above.as_number().filter(|&n| n > 0).ok_or(ArithmeticError::Divisor)?;
                Fraction::new(self.above.times(other.below)?, i128::from(self.below) * i128::from(divisor))
            }
            _ => {
                let sign = if operator == "-" { -1 } else { 1 };
                Fraction::new(Linear::combine([(other.below, &self.above), (sign * self.below, &other.above)])?, below)
            }
        }
    }

    pub fn rounded(&self, up: bool, symbols: &mut Symbols<QuantityId>) -> Result<Fraction, ArithmeticError> {
        Ok(if up { symbols.ceil(&self.above, self.below)? } else { symbols.floor(self.above.clone(), self.below)? }
            .into())
    }

    pub fn compare(
        &self,
        relation: Relation,
        other: &Fraction,
        symbols: &Symbols<QuantityId>,
    ) -> Result<Cond<QuantityId>, ArithmeticError> {
        symbols.compare(&self.above.times(other.below)?, relation, &other.above.times(self.below)?)
    }
}
