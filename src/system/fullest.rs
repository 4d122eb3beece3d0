//! The counts of a process that has received all that has been sent, and all that can be forged. A certificate can be
//! made just if its condition is true of those.

use super::datum::any_is;
use super::eval::{Bindings, View, with};
use super::expr::{Binder, Expr, Pattern, Senders};
use super::fault::Fault;
use super::value::Value;

impl View<'_> {
    /// How many processes have sent a matching message, or are Byzantine and could.
    pub(super) fn signers(
        &self,
        patterns: &[Pattern],
        (from, index): (Senders, Option<&Expr>),
        bound: &mut Bindings,
    ) -> Result<usize, Fault> {
        let counts = |leads: bool| from == Senders::All || leads == (from == Senders::Leader);
        let (office, mut total) = (index.map(|index| self.eval(index, bound)).transpose()?, 0);
        for &(size, local) in self.population {
            let leads = match (self.system.leader, &office) {
                (Some(flag), Some(office)) => self.entry(local, flag, office)?,
                (flag, _) => flag.map_or(Value::Bool(false), |flag| local.values[flag.0].clone()),
            };
            let has_sent = !self.matching(patterns, local.sent.iter().map(|it| (it, ())), bound)?.is_empty();
            total += if has_sent && counts(leads == Value::Bool(true)) { size } else { 0 };
        }
        let leader = index.map_or(Ok(self.run.leader), |index| self.leader(index, bound))?;
        let byzantine = self.run.groups.iter().enumerate().filter(|(_, group)| group.initial.is_none());
        let byzantine: usize = byzantine.filter(|(at, _)| counts(leader == Some(*at))).map(|(_, it)| it.size).sum();
        let can_forge = byzantine > 0 && any_is(true, patterns.iter().map(|it| self.can_forge(it, bound)))?;
        Ok(total + if can_forge { byzantine } else { 0 })
    }

    /// Whether some message matches that a Byzantine process can send.
    fn can_forge(&self, pattern: &Pattern, bound: &mut Bindings) -> Result<bool, Fault> {
        for (field, sort) in pattern.fields.iter().zip(&self.system.messages[pattern.message.0].fields) {
            if let Some(field) = field
                && !self.run.horizon.is_in(&self.eval(field, bound)?, sort)?
            {
                return Ok(false);
            }
        }
        match &pattern.filter {
            _ if !self.system.can_forge(pattern.message) => Ok(false),
            Some(filter) => self.passes_for_some(&filter.names, &filter.test, bound),
            None => Ok(true),
        }
    }

    fn passes_for_some(&self, names: &[(usize, Binder)], test: &Expr, bound: &mut Bindings) -> Result<bool, Fault> {
        let Some(((_, name), others)) = names.split_first() else { return self.truth(test, bound) };
        let range = self.run.horizon.range(name.id, &name.sort).into_iter();
        any_is(true, range.map(|each| with(bound, name, each, |bound| self.passes_for_some(others, test, bound))))
    }
}
