//! When a certificate may be held, or missed.

use super::fact::{Cond, Field, Linear, Sending};
use super::interpreter::{Hearing, Interpreter, Scope};
use crate::source::Error;
use crate::system::expr::{Expr, ExprKind};

impl<'a> Interpreter<'a> {
    /// The counts are eliminated at once, since they are not those of the process that takes the step.
    pub fn may_be_possible(&mut self, made: &'a Expr, truth: bool, scope: &Scope) -> Result<Cond, Error> {
        let cond = self.may(made, truth, &mut Scope { hearing: Hearing::Everything, ..scope.clone() })?;
        self.finish(&cond)
    }

    /// Whoever holds a certificate, one can be made. Whoever lacks it cannot make it, and has no message that shows it
    /// from a correct process: that process held it, so it is valid.
    pub fn may_hold(&mut self, made: &'a Expr, shown: &'a Expr, truth: bool, scope: &mut Scope) -> Result<Cond, Error> {
        if truth {
            return self.may_be_possible(made, true, scope);
        }
        let cannot_make = self.may(made, false, scope)?;
        let (Hearing::AllThatMust(held), Some(it)) = (scope.hearing.clone(), self.certificate(shown, scope)?) else {
            return Ok(cannot_make);
        };
        if held.contains(&it) {
            return Ok(Cond::FALSE);
        }
        let is_zero = |(cond, count): (Cond, Linear)| Cond::all([cond, Cond::atom(count.negated())]);
        let is_not_shown = Cond::any(self.received(shown, scope)?.into_iter().map(is_zero));
        Ok(Cond::all([cannot_make, self.sided(&is_not_shown)?]))
    }

    /// The certificate that a count is about, if its arguments are exact and of their sorts.
    fn certificate(&mut self, shown: &'a Expr, scope: &mut Scope) -> Result<Option<Sending>, Error> {
        let ExprKind::Received { patterns, .. } = shown.meaning() else { unreachable!("it is a count") };
        let options = self.matches(&patterns[..1], scope)?;
        let [(_, matches)] = &options[..] else { return Ok(None) };
        let exact = |field: &Field| field.class().filter(|class| class.is_exact()).cloned();
        let fields = matches.first().and_then(|it| it.fields.iter().map(exact).collect());
        Ok(fields.map(|fields| Sending { message: patterns[0].message, fields }))
    }

    /// Some certificates that a process holds wherever this guard is true.
    pub fn held_under(&mut self, guard: &'a Expr, scope: &mut Scope) -> Result<Vec<Sending>, Error> {
        let mut held = Vec::new();
        for conjunct in guard.conjuncts() {
            if let ExprKind::Holds { shown, .. } = conjunct.meaning() {
                held.extend(self.certificate(shown, scope)?);
            }
        }
        held.sort();
        held.dedup();
        Ok(held)
    }
}
