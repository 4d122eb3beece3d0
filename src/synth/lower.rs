//! A template's terms at fixed parameters, where they are linear in the unknowns and the state.

use crate::automaton::{Cond, Derived, Linear, Symbols, Var};
use crate::logic::{ArithmeticError, UnknownId};
use std::collections::BTreeMap;

pub struct Lowering<'a> {
    template: &'a Symbols,
    params: &'a [i64],
    /// The unknowns that multiply a counter or a location, and their values. The terms are right only there.
    pub pinned: BTreeMap<UnknownId, i64>,
}

impl<'a> Lowering<'a> {
    /// Without values it serves for terms that have only unknowns.
    pub fn new(template: &'a Symbols, params: &'a [i64], unknowns: &[i64]) -> Self {
        let pin = |derived: &Derived| match *derived {
            Derived::Product { unknown, factor } if factor.is_state() => Some((unknown, *unknowns.get(unknown.0)?)),
            _ => None,
        };
        Lowering { template, params, pinned: template.derived.iter().filter_map(pin).collect() }
    }

    /// The term over `target`, which gains its quotients.
    pub fn term(&self, term: &Linear, target: &mut Symbols) -> Result<Linear, ArithmeticError> {
        let mut sum = Linear::number(term.constant().into())?;
        for &(var, c) in term.terms() {
            sum = Linear::combine([(1, &sum), (c, &self.var(var, target)?)])?;
        }
        Ok(sum)
    }

    pub fn cond(&self, cond: &Cond, target: &mut Symbols) -> Result<Cond, ArithmeticError> {
        cond.try_map(&mut |term| Ok(Cond::atom(self.term(term, target)?)))
    }

    fn var(&self, var: Var, target: &mut Symbols) -> Result<Linear, ArithmeticError> {
        let id = match var {
            Var::Param(id) => return Ok(Linear::number(self.params[id.0].into())?),
            Var::Unknown(id) if self.pinned.contains_key(&id) => return Ok(Linear::number(self.pinned[&id].into())?),
            Var::Derived(id) => id,
            _ => return Ok(var.into()),
        };
        match &self.template.derived[id.0] {
            Derived::Quotient { dividend, divisor } => {
                let dividend = self.term(dividend, target)?;
                target.floor(dividend, *divisor)
            }
            &Derived::Product { unknown, factor } => {
                let (unknown, factor) = (self.var(Var::Unknown(unknown), target)?, self.var(factor, target)?);
                target.multiply(&unknown, &factor)
            }
        }
    }
}
