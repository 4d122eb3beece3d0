//! The protocol so far, and what an expression is read under.

use super::origins::Origins;
use crate::logic::Cond;
use crate::source::{Budget, Error, Position, Source, Span};
use crate::system::expansion::Expansion;
use crate::system::expr::{Binder, BinderId};
use crate::system::ground::model::{Protocol, QuantityId, VarId};
use crate::system::model::System;
use crate::system::value::{Sort, Value};
use std::fmt::Display;

pub struct Grounder<'a> {
    pub source: &'a Source,
    pub system: &'a System,
    pub protocol: Protocol,
    pub origins: Origins,
    pub expansion: Expansion,
    /// Without one, it stops at the limits of a small protocol.
    pub budget: Option<&'a Budget>,
    /// It has stopped at such a limit, or at something that a ground protocol cannot say.
    pub is_past_limit: bool,
    /// The conditions under which the value of the current expression matters.
    pub tests: Vec<Cond<QuantityId>>,
}

#[derive(Clone, Default)]
pub struct Context {
    /// The sort and the value of each name that is bound.
    pub bound: Vec<(BinderId, Sort, Value)>,
    /// What earlier statements of the rule have assigned.
    pub assigned: Vec<(VarId, usize)>,
}

impl Grounder<'_> {
    pub fn error(&self, span: &Span, message: impl Display) -> Error {
        self.source.error(span.clone(), message.to_string())
    }

    /// What a reader has made up has no place in the text.
    pub fn position(&self, span: &Span) -> Option<Position> {
        (!span.is_empty()).then(|| self.source.position(span.start))
    }

    pub fn spend(&mut self, span: &Span, work: usize) -> Result<(), Error> {
        match self.budget {
            Some(budget) => Ok(budget.check()?),
            None => self.expansion.spend(self.source, span, work).inspect_err(|_| self.is_past_limit = true),
        }
    }

    /// The error for a system that may be right, and that is not written out.
    pub fn give_up(&mut self, span: &Span, message: impl Display) -> Error {
        self.is_past_limit = true;
        self.error(span, message)
    }

    /// Does work whose result matters only where `test` holds.
    pub fn behind<T>(&mut self, test: Cond<QuantityId>, work: impl FnOnce(&mut Self) -> T) -> T {
        self.tests.push(test);
        let result = work(self);
        self.tests.pop();
        result
    }

    /// For each value of the binder's sort, the context in which its name has that value.
    pub fn bind(&mut self, binder: &Binder, context: &Context) -> Result<Vec<Context>, Error> {
        self.spend(&binder.span, binder.sort.values().len() + context.bound.len())?;
        let with = |value: &Value| {
            let mut inner = context.clone();
            inner.bound.push((binder.id, binder.sort.clone(), value.clone()));
            inner
        };
        Ok(binder.sort.values().iter().map(with).collect())
    }

    /// The local condition that a variable has a value, after the statements so far.
    pub fn has(&mut self, var: VarId, value: usize, context: &Context) -> Cond<QuantityId> {
        match context.assigned.iter().find(|(assigned, _)| *assigned == var) {
            Some(&(_, assigned)) => (assigned == value).into(),
            None => self.protocol.is(var, value),
        }
    }

    /// The local condition that a process has not crashed.
    pub fn alive(&self) -> Cond<QuantityId> {
        self.protocol.reliable.clone()
    }

    /// Whether no value of some variable of `case` lets both conditions hold.
    pub fn rules_out(&mut self, span: &Span, known: &Cond<QuantityId>, case: &Cond<QuantityId>) -> Result<bool, Error> {
        let both = Cond::all([known.clone(), case.clone()]);
        for var in self.protocol.own_vars(case) {
            let values = self.protocol.variables[var.0].values.len();
            self.spend(span, values * both.atoms().count())?;
            if (0..values).all(|value| self.protocol.given(&both, |v| (v == var).then_some(value)) == Ok(Cond::FALSE)) {
                return Ok(true);
            }
        }
        Ok(both == Cond::FALSE)
    }
}
