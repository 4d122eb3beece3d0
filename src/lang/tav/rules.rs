//! Expands the rules of a file to ground ones: one for each value and each path through a body.

use super::expr::Scope;
use super::syntax::{Rules, Statement};
use super::{Checker, Entity, applied};
use crate::logic::Cond;
use crate::source::{Error, Span};
use crate::system::ground::model::{QuantityId, Rule, VarId};

/// The most ground rules.
const MAX_RULES: usize = 2_000;

/// One way through some statements: when it is taken, and what it assigns.
#[derive(Clone)]
struct Path {
    guard: Cond<QuantityId>,
    assigns: Vec<(VarId, usize)>,
}

impl Path {
    fn when(&self, cond: Cond<QuantityId>) -> Path {
        Path { guard: Cond::all([self.guard.clone(), cond]), assigns: self.assigns.clone() }
    }

    fn assigning(mut self, var: VarId, value: usize) -> Path {
        self.assigns.retain(|&(other, _)| other != var);
        self.assigns.push((var, value));
        self
    }
}

impl<'a> Checker<'a> {
    /// `values` has those of the enclosing `for`s.
    pub(super) fn rules(&mut self, rules: &'a Rules, scope: &Scope<'a>, values: &[&str]) -> Result<(), Error> {
        let (name, guard, body) = match rules {
            Rules::One { name, guard, body } => (name, guard, body),
            Rules::For(binder, inner) => {
                for (value, scope) in self.bind(binder, scope)? {
                    let values = [values, &[&value]].concat();
                    inner.iter().try_for_each(|rules| self.rules(rules, &scope, &values))?;
                }
                return Ok(());
            }
        };
        let span = name.as_ref().map_or(&guard.span, |name| &name.span);
        let position = self.source.position(span.start);
        let name = name.as_ref().map_or(format!("line {}", position.line), |name| name.text.into());
        if body.is_empty() {
            self.warn(span, "this rule does nothing".into());
        }
        let start = Path { guard: Cond::all([self.alive(span)?, self.condition(guard, scope)?]), assigns: Vec::new() };
        for Path { guard, assigns } in self.block(body, start, scope, span)? {
            if !assigns.is_empty() && guard != Cond::FALSE {
                let name = applied(&name, values);
                self.protocol.rules.push(Rule { name, guard, assigns, fair: true, position: Some(position) });
            }
        }
        self.check_count(self.protocol.rules.len(), span)
    }

    fn check_count(&self, rules: usize, span: &Span) -> Result<(), Error> {
        let error = || self.error(span, format!("the rules expand to too many cases: the limit is {MAX_RULES}"));
        if rules > MAX_RULES { Err(error()) } else { Ok(()) }
    }

    fn block(
        &mut self,
        body: &'a [Statement],
        start: Path,
        scope: &Scope<'a>,
        span: &Span,
    ) -> Result<Vec<Path>, Error> {
        let mut paths = vec![start];
        for statement in body {
            for path in std::mem::take(&mut paths) {
                let mut scope = scope.clone();
                scope.assigned.clone_from(&path.assigns);
                let more = self.statement(statement, &path, &scope, span)?;
                self.spend(span, more.iter().map(|path| 1 + path.guard.atoms().count()).sum())?;
                paths.extend(more);
                self.check_count(paths.len(), span)?;
            }
        }
        Ok(paths)
    }

    fn statement(
        &mut self,
        statement: &'a Statement,
        path: &Path,
        scope: &Scope<'a>,
        span: &Span,
    ) -> Result<Vec<Path>, Error> {
        let mut paths = Vec::new();
        match statement {
            Statement::Assign(name, expr) => {
                let Some(&(Entity::Variable(var), _)) = self.names.get(name.text) else {
                    return Err(self.not_a(name, "a variable", |entity| matches!(entity, Entity::Variable(_))));
                };
                if self.protocol.leader == Some(var) {
                    return Err(self.error(&name.span, "no rule can change which process is the distinguished one"));
                }
                let domain = self.protocol.variables[var.0].values.clone().into();
                for (cond, value) in self.members(expr, scope, &domain, &path.guard)? {
                    paths.push(path.when(cond).assigning(var, value));
                }
            }
            Statement::Broadcast(pattern) => {
                for (cond, messages) in self.matching(pattern, scope, Some(&path.guard))? {
                    paths.extend(messages.first().map(|&message| path.when(cond).assigning(message, 1)));
                }
                self.used.insert(pattern.name.text);
            }
            Statement::If(test, then, otherwise) => {
                let test = self.condition(test, scope)?;
                // A branch that cannot be taken is still checked, with a guard that drops its rules.
                for (cond, branch) in [(test.clone(), then), (test.negated(), otherwise)] {
                    let cond = if self.rules_out(span, &path.guard, &cond)? { Cond::FALSE } else { cond };
                    paths.extend(self.block(branch, path.when(cond), scope, span)?);
                }
                paths.retain(|taken| taken.guard != Cond::FALSE);
            }
        }
        // The statements after this one are to be checked even if no path reaches them.
        Ok(if paths.is_empty() { vec![path.when(Cond::FALSE)] } else { paths })
    }
}
