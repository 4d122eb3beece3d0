//! Sets of points, where a point gives a value to each parameter, or else to each unknown.

use crate::automaton::{Cond, Linear, Symbols, Var};
use crate::logic::project::guided::quotient;
use crate::logic::{Overflow, ParamId, UnknownId};
use crate::smt::{Model, Prop, Query, Solver, Stop, Sum, Sym, translate};
use crate::source::Budget;
use rustc_hash::FxHashMap;

/// What the coordinates of a point are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axes {
    Params,
    Unknowns,
}

impl Axes {
    pub fn var(self, index: usize) -> Var {
        match self {
            Axes::Params => Var::Param(ParamId(index)),
            Axes::Unknowns => Var::Unknown(UnknownId(index)),
        }
    }

    /// The set that has only this point.
    pub fn only(self, point: &[i64]) -> Result<Cond, Overflow> {
        Cond::point((0..).map(|index| self.var(index)), point)
    }
}

/// The points that are left, and the symbols in which sets of them are written.
pub struct Space<'a> {
    pub symbols: Symbols,
    query: Query,
    solver: Solver<'a>,
    axes: Vec<Sym>,
    syms: FxHashMap<Var, Sym>,
}

impl<'a> Space<'a> {
    pub fn new(symbols: Symbols, kind: Axes, budget: &'a Budget) -> Self {
        let mut query = Query::default();
        let axes: Vec<Sym> = match kind {
            Axes::Params => symbols.params.iter().map(|_| query.natural(String::new)).collect(),
            Axes::Unknowns => symbols.unknowns.iter().map(|_| query.integer(String::new)).collect(),
        };
        let syms = axes.iter().enumerate().map(|(index, &sym)| (kind.var(index), sym)).collect();
        Space { symbols, query, solver: Solver::new(budget), axes, syms }
    }

    fn declare(&mut self, var: Var) {
        let (Var::Derived(id), false) = (var, self.syms.contains_key(&var)) else { return };
        let derived = self.symbols.derived[id.0].clone();
        let (dividend, divisor) = quotient(&derived);
        dividend.vars().for_each(|inner| self.declare(inner));
        self.syms.insert(var, self.query.quotient(self.sum(dividend), divisor, String::new));
    }

    fn sum(&self, term: &Linear) -> Sum {
        let terms = term.terms().iter().map(|(var, c)| (self.syms[var], i128::from(*c))).collect();
        Sum { terms, constant: term.constant().into() }
    }

    fn prop(&mut self, cond: &Cond) -> Prop {
        cond.vars().for_each(|var| self.declare(var));
        translate(cond, &|term| self.sum(term).at_least(0))
    }

    /// Leaves only the points that satisfy `cond`.
    pub fn restrict(&mut self, cond: &Cond) {
        let prop = self.prop(cond);
        self.query.require(prop);
    }

    fn model(&mut self, prop: &Prop) -> Result<Option<Model>, Stop> {
        self.solver.load(&self.query)?;
        self.solver.check_with(prop)
    }

    fn point(&self, model: &Model) -> Vec<i64> {
        self.axes.iter().map(|&sym| model.get(sym)).collect()
    }

    /// Some point that satisfies `cond`.
    pub fn find(&mut self, cond: &Cond) -> Result<Option<Vec<i64>>, Stop> {
        let prop = self.prop(cond);
        Ok(self.model(&prop)?.map(|model| self.point(&model)))
    }

    /// Parameters of the least sum that satisfy `cond`, among those whose sum is at most `limit`.
    pub fn least(&mut self, cond: &Cond, limit: i64) -> Result<Option<Vec<i64>>, Stop> {
        let total: Sum = self.axes.iter().copied().collect();
        let prop = Prop::all([self.prop(cond), total.clone().at_most(limit)]);
        let Some(model) = self.model(&prop)? else { return Ok(None) };
        let model = self.solver.minimise(&total, 0, model, &prop)?;
        Ok(Some(self.point(&model)))
    }

    /// Whether every point of `part` is in `whole`.
    pub fn within(&mut self, part: &Cond, whole: &Cond) -> Result<bool, Stop> {
        Ok(self.find(&Cond::all([part.clone(), whole.negated()]))?.is_none())
    }

    pub fn same(&mut self, a: &Cond, b: &Cond) -> Result<bool, Stop> {
        Ok(self.within(a, b)? && self.within(b, a)?)
    }
}
