//! What an expression is worth in every state, and arithmetic on exact fractions.

use crate::logic::var::NoState;
use crate::logic::{ArithmeticError, Cond, Linear, Ltl, Relation, Symbols, Var, gcd};
use crate::system::expr::Operator;
use crate::system::ground::model::QuantityId;
use crate::system::value::{Sort, Value};

/// A value that depends on the state: exactly one of the conditions holds.
pub type Cases<T> = Vec<(Cond<QuantityId>, T)>;

#[derive(Clone)]
pub enum ByCases {
    Truth(Ltl<Cond<QuantityId>>),
    Number(Cases<Fraction>),
    /// The sort, and members of it.
    Member(Sort, Cases<Value>),
}

impl From<Linear<QuantityId>> for ByCases {
    fn from(number: Linear<QuantityId>) -> ByCases {
        ByCases::Number(vec![(Cond::TRUE, number.into())])
    }
}

impl From<Cond<QuantityId>> for ByCases {
    fn from(cond: Cond<QuantityId>) -> ByCases {
        ByCases::Truth(Ltl::State(cond))
    }
}

impl ByCases {
    /// A member of a sort, or a truth if the sort is `bool`.
    pub fn member(sort: Sort, cases: Cases<Value>) -> ByCases {
        if sort.is_boolean() {
            Cond::any(cases.into_iter().filter(|(_, value)| *value == Value::Bool(true)).map(|(cond, _)| cond)).into()
        } else {
            ByCases::Member(sort, cases)
        }
    }

    pub fn constant(sort: Sort, member: &Value) -> ByCases {
        ByCases::member(sort, vec![(Cond::TRUE, member.clone())])
    }

    /// What to call it in an error.
    pub fn kind(&self) -> String {
        match self {
            ByCases::Truth(formula) if formula.as_cond().is_some() => "a condition".into(),
            ByCases::Truth(_) => "a formula with `always` or `eventually`".into(),
            ByCases::Number(_) => "a number".into(),
            ByCases::Member(sort, _) => format!("a value of {sort}"),
        }
    }

    /// Roughly how many atoms and cases it has.
    pub fn size(&self) -> usize {
        let size = |cond: &Cond<QuantityId>| 1 + cond.atoms().count();
        match self {
            ByCases::Truth(formula) => formula.states().into_iter().map(size).sum(),
            ByCases::Number(cases) => cases.iter().map(|(cond, number)| size(cond) + number.above.terms().len()).sum(),
            ByCases::Member(_, cases) => cases.iter().map(|(cond, _)| size(cond)).sum(),
        }
    }

    /// The value as a number, if it is one or its sort has only numbers.
    pub fn numbers(&self) -> Option<Cases<Fraction>> {
        let number = |value: &Value| {
            if let Value::Int(number) = value { Some(Linear::number((*number).into()).ok()?.into()) } else { None }
        };
        match self {
            ByCases::Number(cases) => Some(cases.clone()),
            ByCases::Member(sort, cases) if sort.values().iter().all(|member| number(member).is_some()) => {
                cases.iter().map(|(cond, member)| Some((cond.clone(), number(member)?))).collect()
            }
            _ => None,
        }
    }

    /// The value as one of finitely many, with all that its sort allows.
    pub fn members(&self) -> Option<(Sort, Cases<Value>)> {
        let (sort, mut cases) = match self {
            ByCases::Member(sort, cases) => (sort.clone(), cases.clone()),
            ByCases::Truth(formula) => {
                let cond = formula.as_cond()?;
                (Sort::boolean(), vec![(cond.negated(), Value::Bool(false)), (cond, Value::Bool(true))])
            }
            ByCases::Number(cases) => {
                let whole = |number: &Fraction| number.whole()?.as_number().map(Value::Int);
                let cases: Cases<Value> =
                    cases.iter().map(|(c, n)| Some((c.clone(), whole(n)?))).collect::<Option<_>>()?;
                (cases.iter().map(|(_, whole)| whole.clone()).collect(), cases)
            }
        };
        cases.retain(|(cond, _)| *cond != Cond::FALSE);
        Some((sort, cases))
    }
}

/// The size of each case of `a` paired with each of `b`.
pub fn product_size<A, B>(a: &Cases<A>, b: &Cases<B>) -> usize {
    fn size<T>(cases: &Cases<T>) -> usize {
        cases.iter().map(|(cond, _)| 1 + cond.atoms().count()).sum()
    }
    size(a) * b.len() + size(b) * a.len()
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

    pub fn apply(
        &self,
        operator: Operator,
        other: &Fraction,
        symbols: &mut Symbols<QuantityId>,
    ) -> Result<Fraction, ArithmeticError> {
        let below = i128::from(self.below) * i128::from(other.below);
        match operator {
            Operator::Times
                if (self.varies() || other.varies())
                    && self.above.as_number().or(other.above.as_number()).is_none() =>
            {
                Err(ArithmeticError::NotLinear)
            }
            Operator::Times => Fraction::new(symbols.multiply(&self.above, &other.above)?, below),
            Operator::Over => {
                let divisor = other.above.as_number().filter(|&n| n > 0).ok_or(ArithmeticError::Divisor)?;
                Fraction::new(self.above.times(other.below)?, i128::from(self.below) * i128::from(divisor))
            }
            _ => {
                let sign = if operator == Operator::Minus { -1 } else { 1 };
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
