//! Resolves rules. Each `for` around one becomes a parameter of it.

use super::resolver::{Entity, Resolver, Scope};
use super::syntax::{self, Rules};
use crate::source::Error;
use crate::system::expr::Binder;
use crate::system::model::{Rule, Statement};

impl<'a> Resolver<'a> {
    pub fn rules(&mut self, rules: &'a Rules, scope: &Scope<'a>, parameters: &[Binder]) -> Result<(), Error> {
        match rules {
            Rules::For(binder, inner) => {
                let (binder, scope) = self.bind(binder, scope)?;
                let parameters = [parameters, &[binder]].concat();
                inner.iter().try_for_each(|rules| self.rules(rules, &scope, &parameters))
            }
            Rules::One { name, guard, body } => {
                let span = name.as_ref().map_or(&guard.span, |name| &name.span).clone();
                let name = name
                    .as_ref()
                    .map_or(format!("line {}", self.source.position(span.start).line), |name| name.text.into());
                if body.is_empty() {
                    self.warn(&span, "this rule does nothing".into());
                }
                self.check_processes(&span)?;
                self.spend(&span, parameters.len())?;
                let (guard, body) = (self.expr(guard, scope)?, self.block(body, scope)?);
                self.system.rules.push(Rule { name, parameters: parameters.to_vec(), guard, body, span });
                Ok(())
            }
        }
    }

    fn block(&mut self, body: &'a [syntax::Statement], scope: &Scope<'a>) -> Result<Vec<Statement>, Error> {
        body.iter().map(|statement| self.statement(statement, scope)).collect()
    }

    fn statement(&mut self, statement: &'a syntax::Statement, scope: &Scope<'a>) -> Result<Statement, Error> {
        Ok(match statement {
            syntax::Statement::Assign(name, value) => {
                let Some(&(Entity::Variable(id), _)) = self.names.get(name.text) else {
                    return Err(self.not_a(name, "a variable", |entity| matches!(entity, Entity::Variable(_))));
                };
                if self.system.leader == Some(id) {
                    return Err(self.error(&name.span, "no rule can change which process is the distinguished one"));
                }
                Statement::Assign(id, self.expr(value, scope)?)
            }
            syntax::Statement::Broadcast(pattern) => {
                self.used.insert(pattern.name.text);
                Statement::Broadcast(self.pattern(pattern, scope, true)?)
            }
            syntax::Statement::If(test, then, otherwise) => {
                Statement::If(self.expr(test, scope)?, self.block(then, scope)?, self.block(otherwise, scope)?)
            }
        })
    }
}
