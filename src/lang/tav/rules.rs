//! Resolves rules. Each `for` around one becomes a parameter of it.

use super::expr::connect;
use super::resolver::{Entity, Resolver, Scope};
use super::syntax::{self, Rules};
use crate::source::Error;
use crate::system::expr::{Binder, Connective, Expr, ExprKind, MessageId, VariableId};
use crate::system::model::{Rule, Statement};
use std::collections::BTreeSet;

/// What the statements of a rule have done, up to the one that is being read.
#[derive(Default)]
struct BodySoFar<'a> {
    /// The tests of the `if`s around it, each with its truth.
    tests: Vec<(&'a syntax::Expr<'a>, bool)>,
    assigned: BTreeSet<VariableId>,
    sent: BTreeSet<MessageId>,
    /// The conditions that the process holds the certificates that it passes on.
    duties: Vec<Expr>,
}

impl<'a> Resolver<'a> {
    /// `bounds` are the conditions of the `for`s around them, each with its scope.
    pub fn rules(
        &mut self,
        rules: &'a Rules,
        scope: &Scope<'a>,
        parameters: &[Binder],
        bounds: &[(&'a syntax::Expr<'a>, Scope<'a>)],
    ) -> Result<(), Error> {
        match rules {
            Rules::For(binders, inner) => {
                let (more, scope) = self.bind_all(&binders.names, scope)?;
                let parameters = [parameters, &more].concat();
                let bounds = [bounds, binders.bounds.as_ref().map(|bound| (bound, scope.clone())).as_slice()].concat();
                inner.iter().try_for_each(|rules| {
                    let read = self.rules(rules, &scope, &parameters, &bounds);
                    self.keep(read).map(|kept| self.errors.excuse(kept.is_none().then_some("timeout")))
                })
            }
            Rules::One { name, timeout, guard, body } => {
                let span = name.as_ref().map_or(&guard.span, |name| &name.span).clone();
                let name = name
                    .as_ref()
                    .map_or(format!("line {}", self.source.position(span.start).line), |name| name.text.into());
                if body.is_empty() {
                    self.warn(&span, "this rule does nothing".into());
                }
                self.check_processes(&span)?;
                self.spend(&span, parameters.len())?;
                let (mut guard, mut so_far) = (self.expr(guard, scope)?, BodySoFar::default());
                let (body, guard_span) = (self.block(body, scope, &mut so_far)?, guard.span.clone());
                let both = |left, right| Expr::new(ExprKind::Connect(left, Connective::And, right), &guard_span);
                guard = so_far.duties.into_iter().fold(guard, both);
                if let Some(can_fire) = timeout.as_ref().map(|round| self.timeout(round, scope)).transpose()? {
                    guard = both(can_fire, guard);
                }
                for (bound, scope) in bounds.iter().rev() {
                    guard = both(self.expr(bound, scope)?, guard);
                }
                guard = self.is_acting(&span).into_iter().fold(guard, |guard, is_acting| both(is_acting, guard));
                self.system.rules.push(Rule { name, parameters: parameters.to_vec(), guard, body, span });
                Ok(())
            }
        }
    }

    fn block(
        &mut self,
        body: &'a [syntax::Statement],
        scope: &Scope<'a>,
        so_far: &mut BodySoFar<'a>,
    ) -> Result<Vec<Statement>, Error> {
        body.iter().map(|statement| self.statement(statement, scope, so_far).map(|it| self.unblocked(it))).collect()
    }

    /// Makes it a condition of the step that the process holds a certificate, if the step gets here.
    fn require(&mut self, holds: Expr, scope: &Scope<'a>, so_far: &mut BodySoFar<'a>) -> Result<(), Error> {
        let mut duty = holds;
        for &(test, truth) in so_far.tests.iter().rev() {
            let test = self.expr(test, scope)?;
            duty = connect(test, if truth { Connective::Implies } else { Connective::Or }, duty);
        }
        // The condition is read before the step, so it must mean the same there.
        let has_changed = |part: &&Expr| match &*part.kind {
            ExprKind::Variable(id) | ExprKind::Entry(id, _) => so_far.assigned.contains(id),
            ExprKind::Sent(patterns) => patterns.iter().any(|it| so_far.sent.contains(&it.message)),
            _ => false,
        };
        if let Some(part) = duty.all().find(has_changed) {
            let error = self.error(&part.span, "this picks a certificate to pass on, and the rule has just changed it");
            return Err(error.with_help("pass the certificate on first"));
        }
        so_far.duties.push(duty);
        Ok(())
    }

    fn statement(
        &mut self,
        statement: &'a syntax::Statement,
        scope: &Scope<'a>,
        so_far: &mut BodySoFar<'a>,
    ) -> Result<Statement, Error> {
        Ok(match statement {
            syntax::Statement::Assign(name, index, value) => {
                let Some(&(Entity::Variable(id), _)) = self.names.get(name.text) else {
                    return Err(self.not_a(name, "a variable", |entity| matches!(entity, Entity::Variable(_))));
                };
                if self.system.leader == Some(id) {
                    return Err(self.error(&name.span, "no rule can change which process is the distinguished one"));
                } else if self.system.roles.as_ref().is_some_and(|roles| roles.names(id)) {
                    return Err(self.error(&name.span, "no rule can change which member of its role a process is"));
                }
                self.check_owner(name, id)?;
                so_far.assigned.insert(id);
                let has_index = self.system.variables[id.0].index.is_some();
                Statement::Assign(id, self.index_of(name, has_index, index, scope)?, self.expr(value, scope)?)
            }
            syntax::Statement::Broadcast(pattern) => {
                self.used.insert(pattern.name.text);
                let sent = self.pattern(pattern, scope, true)?;
                self.check_address(&pattern.name, sent.message, true)?;
                self.carried(pattern, scope)?.into_iter().try_for_each(|holds| self.require(holds, scope, so_far))?;
                so_far.sent.insert(sent.message);
                Statement::Broadcast(sent)
            }
            syntax::Statement::Forward(name, arguments) => {
                let (sent, holds) = self.forward(name, arguments, scope)?;
                self.require(holds, scope, so_far).map(|()| Statement::Broadcast(sent))?
            }
            syntax::Statement::If(test, then, otherwise) => {
                let resolved = self.expr(test, scope)?;
                let mut branch = |body, truth| {
                    so_far.tests.push((test, truth));
                    self.block(body, scope, so_far).inspect(|_| _ = so_far.tests.pop())
                };
                Statement::If(resolved, branch(then, true)?, branch(otherwise, false)?)
            }
        })
    }
}
