//! Eliminates integers from a conjunction, guided by one solution of it.
//!
//! The result implies that the integers exist. A step either puts a term in the place of an
//! integer, which then is its witness, or pairs its lower bounds with its upper ones and asks for a
//! gap that must have an integer in it. The solution only picks among such steps, so that it stays a solution.

use super::shadow::{Shadow, pair};
use crate::logic::cond::Cond;
use crate::logic::linear::{Linear, Overflow};
use crate::logic::symbols::{ArithmeticError, Derived, Symbols};
use crate::logic::var::{ParamId, StateVar, UnknownId, Var};
use std::collections::BTreeMap;

/// Bounds are paired only while that leaves at most this many inequalities.
const MAX_PAIRED: usize = 80;

/// An integer that is to be eliminated, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoundInteger(usize);

impl StateVar for BoundInteger {
    type Names = ();
}

/// Inequalities over the coordinates of a point and over further integers, with a solution.
pub struct Inequalities<'a, S: StateVar> {
    pub symbols: &'a mut Symbols<S>,
    point: &'a [i64],
    /// Whether the result may have new quotients. Without them it can be smaller.
    may_round: bool,
    /// The values of the further integers.
    values: Vec<i64>,
    /// Each says that the sum of the key and the value is at least 0.
    rows: BTreeMap<Linear<BoundInteger>, i64>,
}

/// The coefficients of one integer in its lower bounds and in its upper bounds.
#[derive(Default)]
struct Bounds([Vec<i64>; 2]);

impl Bounds {
    fn is_unit(&self, side: usize) -> bool {
        self.0[side].iter().all(|&c| c == 1)
    }

    /// How many inequalities pairing the bounds would add, if pairing is exact.
    fn growth(&self) -> Option<isize> {
        let [lower, upper] = [0, 1].map(|side| self.0[side].len() as isize);
        (self.is_unit(0) || self.is_unit(1)).then_some(lower * upper - lower - upper)
    }
}

impl<'a, S: StateVar> Inequalities<'a, S> {
    pub fn new(symbols: &'a mut Symbols<S>, point: &'a [i64], may_round: bool) -> Self {
        Inequalities { symbols, point, may_round, values: Vec::new(), rows: BTreeMap::new() }
    }

    /// A new natural number, which has this value in the solution.
    pub fn natural(&mut self, value: i64) -> Linear<BoundInteger> {
        let term = Linear::from(Var::State(BoundInteger(self.values.len())));
        self.values.push(value);
        self.require(term.clone());
        term
    }

    pub fn eval(&self, term: &Linear<BoundInteger>) -> i128 {
        term.eval(|var| var.constant().map_or_else(|id| self.values[id.0], |var| value(self.symbols, self.point, var)))
    }

    /// Adds `term >= 0`.
    pub fn require(&mut self, term: Linear<BoundInteger>) {
        if term.as_number().is_none_or(|number| number < 0) {
            let term = term.reduced();
            let constant = term.constant();
            let known = self.rows.entry(term.with_constant(0)).or_insert(constant);
            *known = constant.min(*known);
        }
    }

    pub fn require_all(&mut self, terms: Vec<Linear<BoundInteger>>) {
        terms.into_iter().for_each(|term| self.require(term));
    }

    pub fn require_zero(&mut self, term: Linear<BoundInteger>) {
        self.require(term.negated());
        self.require(term);
    }

    fn terms(&self) -> impl Iterator<Item = Linear<BoundInteger>> {
        self.rows.iter().map(|(row, &constant)| row.clone().with_constant(constant))
    }

    /// Removes the inequalities that mention `var`.
    fn take(&mut self, var: Var<BoundInteger>) -> Vec<Linear<BoundInteger>> {
        let mut taken = Vec::new();
        self.rows.retain(|row, constant| {
            let mentions = row.coefficient(var) != 0;
            taken.extend(mentions.then(|| row.clone().with_constant(*constant)));
            !mentions
        });
        taken
    }

    fn substitute(&mut self, var: Var<BoundInteger>, image: &Linear<BoundInteger>) -> Result<(), Overflow> {
        for row in self.take(var) {
            self.require(row.substitute(|other| (other == var).then(|| image.clone()))?);
        }
        Ok(())
    }

    fn shift(&mut self, var: Var<BoundInteger>, by: i128) -> Result<(), Overflow> {
        let Var::State(id) = var else { unreachable!("only the further integers move") };
        self.values[id.0] = (i128::from(self.values[id.0]) + by).try_into().map_err(|_| Overflow)?;
        Ok(())
    }

    /// A conjunction over the coordinates alone, at each point of which the system has a solution.
    pub fn project(mut self) -> Result<Cond<S>, ArithmeticError> {
        loop {
            if let Some((var, equation)) = self.equation() {
                self.solve(var, &equation)?;
                continue;
            }
            let mut all = BTreeMap::<Var<BoundInteger>, Bounds>::new();
            for &(var, c) in self.rows.keys().flat_map(Linear::terms).filter(|(var, _)| var.is_state()) {
                all.entry(var).or_default().0[usize::from(c < 0)].push(c.abs());
            }
            let Some((&var, bounds)) = all.iter().min_by_key(|(_, bounds)| bounds.growth().unwrap_or(isize::MAX))
            else {
                break;
            };
            let [lower, upper] = [0, 1].map(|side| bounds.0[side].len());
            let few = lower * upper <= lower + upper || self.rows.len() + lower * upper <= MAX_PAIRED;
            // Pairing that is not exact loses the points at which only rounding finds an integer.
            let paired = few && (bounds.growth().is_some() || !self.may_round) && self.pair(var)?;
            if !paired {
                self.tighten(var, if bounds.is_unit(1) { -1 } else { 1 })?;
            }
        }
        self.terms().map(|term| self.symbols.atom(term.cast())).collect::<Result<Vec<_>, _>>().map(Cond::all)
    }

    /// The equation with the least coefficient of an integer to eliminate, and that integer.
    fn equation(&self) -> Option<(Var<BoundInteger>, Linear<BoundInteger>)> {
        let equations = self.rows.iter().filter(|&(row, constant)| {
            row.terms().first().is_some_and(|&(var, c)| var.is_state() && c > 0)
                && self.rows.get(&row.negated()) == Some(&-constant)
        });
        let choices = equations.flat_map(|(row, &constant)| {
            let open = row.terms().iter().filter(|(var, _)| var.is_state());
            let count = open.clone().count();
            open.map(move |&(var, c)| ((c.abs(), count), var, row, constant))
        });
        let (_, var, row, constant) = choices.min_by_key(|choice| choice.0)?;
        let equation = row.clone().with_constant(constant);
        Some((var, if equation.coefficient(var) < 0 { equation.negated() } else { equation }))
    }

    /// Eliminates `var` by `row >= 0`, read as tight, if the term for it can be written.
    fn eliminate_by(&mut self, var: Var<BoundInteger>, row: &Linear<BoundInteger>) -> Result<bool, ArithmeticError> {
        let c = row.coefficient(var);
        let rest = row.part(|other| other != var).with_constant(row.constant());
        let image = match (c.abs(), self.may_round) {
            (1, _) => rest.times(-c)?,
            (_, false) => Linear::number(self.eval(&var.into()))?,
            _ if rest.vars().any(Var::is_state) => return Ok(false),
            (divisor, true) => floor(self.symbols, &rest.cast(), divisor)?.cast().times(-c.signum())?,
        };
        self.substitute(var, &image)?;
        Ok(true)
    }

    /// Eliminates `var`, or else makes the equation's other coefficients smaller than its own by a
    /// change of variable, as in Euclid's algorithm.
    fn solve(&mut self, var: Var<BoundInteger>, equation: &Linear<BoundInteger>) -> Result<(), ArithmeticError> {
        if !self.eliminate_by(var, equation)? {
            let others = equation.terms().iter().filter(|&&(other, _)| other.is_state() && other != var);
            let multiples = others.map(|&(other, c)| (other, c.div_euclid(equation.coefficient(var)).into()));
            let multiples = Linear::new(multiples, 0)?;
            self.shift(var, self.eval(&multiples))?;
            self.substitute(var, &Linear::from(var).minus(&multiples)?)?;
        }
        Ok(())
    }

    /// Eliminates `var` by pairing its bounds, if the solution allows it.
    fn pair(&mut self, var: Var<BoundInteger>) -> Result<bool, Overflow> {
        let taken = self.take(var);
        let side = |sign: i64| taken.iter().filter(move |row| row.coefficient(var) * sign > 0);
        let pairs = side(1).flat_map(|low| side(-1).map(move |high| pair(Shadow::Dark, var, low, high)));
        let gaps = pairs.collect::<Result<Vec<_>, _>>()?;
        let allowed = gaps.iter().all(|gap| self.eval(gap) >= 0);
        self.require_all(if allowed { gaps } else { taken });
        Ok(allowed)
    }

    /// Moves `var` to the nearest of the bounds in which its coefficient has this sign. It is then
    /// eliminated, or stands in a new equation.
    fn tighten(&mut self, var: Var<BoundInteger>, sign: i64) -> Result<(), ArithmeticError> {
        let bounds = self.terms().filter(|row| row.coefficient(var) * sign > 0);
        let distance = |row: Linear<BoundInteger>| {
            let c = row.coefficient(var).abs();
            (self.eval(&row).div_euclid(c.into()), c, row)
        };
        let (distance, _, row) = bounds.map(distance).min().expect("an integer with an open side is paired");
        self.shift(var, -distance * i128::from(sign))?;
        if !self.eliminate_by(var, &row)? {
            self.require_zero(row.minus(&Linear::number(self.eval(&row))?)?);
        }
        Ok(())
    }
}

/// `dividend / divisor`, by the quotient with the least natural coefficients, so that equal remainders look equal.
pub fn floor<S: StateVar>(
    symbols: &mut Symbols<S>,
    dividend: &Linear<S>,
    divisor: i64,
) -> Result<Linear<S>, ArithmeticError> {
    let split = |term: &Linear<S>, part: fn(i64, i64) -> i64| {
        let terms = term.terms().iter().map(|&(var, c)| (var, part(c, divisor).into()));
        Linear::new(terms, part(term.constant(), divisor).into())
    };
    // `a / k` is also `-((k - 1 - a) / k)`.
    let mirrored = Linear::number((divisor - 1).into())?.minus(dividend)?;
    let size = |term: &Linear<S>| split(term, i64::rem_euclid).map(|rest| (rest.slope(|_| 1), rest.constant()));
    let (sign, term) = if size(&mirrored)? < size(dividend)? { (-1, &mirrored) } else { (1, dividend) };
    let rest = symbols.floor(split(term, i64::rem_euclid)?, divisor)?;
    Ok(split(term, i64::div_euclid)?.plus(&rest)?.times(sign)?)
}

/// The value at `point` of a coordinate, or of a quotient of coordinates.
pub fn value<S: StateVar>(symbols: &Symbols<S>, point: &[i64], var: Var<S>) -> i64 {
    match var {
        Var::Param(ParamId(index)) | Var::Unknown(UnknownId(index)) => point[index],
        Var::Derived(id) => {
            let (dividend, divisor) = quotient(&symbols.derived[id.0]);
            let exact = dividend.eval(|inner| value(symbols, point, inner)).div_euclid(divisor.into());
            exact.clamp(i64::MIN.into(), i64::MAX.into()) as i64
        }
        Var::State(_) => unreachable!("a point has no configuration"),
    }
}

pub fn quotient<S: StateVar>(derived: &Derived<S>) -> (&Linear<S>, i64) {
    let Derived::Quotient { dividend, divisor } = derived else { unreachable!("products have been lowered") };
    (dividend, *divisor)
}
