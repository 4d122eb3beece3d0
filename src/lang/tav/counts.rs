//! Resolves the expressions that count: processes in some state, and messages.

use super::resolver::{Entity, Place, Resolver, Scope};
use super::syntax::{self, Kind, Word};
use crate::source::{Error, Span};
use crate::system::expr::{Census, ExprKind, Pattern, Senders};

impl<'a> Resolver<'a> {
    /// `all`, `some`, `none` or `count`.
    pub fn census(
        &mut self,
        span: &Span,
        how: &str,
        test: &'a syntax::Expr,
        including_crashed: bool,
        scope: &Scope<'a>,
    ) -> Result<ExprKind, Error> {
        self.allow(span, how, scope, &[Place::Rule, Place::Global])?;
        self.check_processes(span)?;
        let question = [Census::All, Census::Some, Census::None]
            .into_iter()
            .find(|question| question.word() == how)
            .unwrap_or(Census::Count);
        Ok(ExprKind::Census { question, test: self.expr(test, &scope.at(Place::Census))?, including_crashed })
    }

    fn check_leader(&self, name: &Word) -> Result<(), Error> {
        let is_leader = |entity: &Entity| matches!(entity, Entity::Variable(id) if Some(*id) == self.system.leader);
        match self.names.get(name.text) {
            Some((entity, _)) if is_leader(entity) => Ok(()),
            _ => Err(self.not_a(name, "the `distinguished` process", is_leader)),
        }
    }

    pub fn faulty(&mut self, who: &syntax::Expr, scope: &Scope) -> Result<ExprKind, Error> {
        self.allow(&who.span, "faulty", scope, &[Place::Rule, Place::Global])?;
        let Kind::Word(name) = &*who.kind else {
            return Err(self.error(&who.span, "expected the name of the `distinguished` process"));
        };
        self.check_leader(name)?;
        self.check_processes(&who.span).map(|()| ExprKind::FaultyLeader)
    }

    /// `received`, `senders` or `sent`.
    pub fn mail(
        &mut self,
        span: &Span,
        how: &str,
        patterns: &'a [syntax::Pattern],
        filter: Option<&(&str, Word)>,
        scope: &Scope<'a>,
    ) -> Result<ExprKind, Error> {
        self.allow(span, how, scope, if how == "sent" { &[Place::Rule, Place::Census] } else { &[Place::Rule] })?;
        let patterns = patterns.iter().map(|pattern| self.pattern(pattern, scope, false)).collect::<Result<_, _>>()?;
        if how == "sent" {
            return Ok(ExprKind::Sent(patterns));
        }
        let from = match filter {
            Some((word, name)) => {
                self.check_leader(name).map(|()| if *word == "from" { Senders::Leader } else { Senders::Others })?
            }
            None => Senders::All,
        };
        Ok(ExprKind::Received { patterns, distinct: how == "senders", from })
    }

    /// A broadcast must give every field.
    pub fn pattern(
        &mut self,
        syntax::Pattern { name, values }: &'a syntax::Pattern,
        scope: &Scope<'a>,
        is_broadcast: bool,
    ) -> Result<Pattern, Error> {
        let Some(&(Entity::Message(message), _)) = self.names.get(name.text) else {
            return Err(self.not_a(name, "a message", |entity| matches!(entity, Entity::Message(_))));
        };
        let mut fields = vec![None; self.system.messages[message.0].fields.len()];
        if values.is_some() || is_broadcast {
            self.check_arity(name, fields.len(), values.as_ref().map_or(0, Vec::len))?;
        }
        for (field, value) in fields.iter_mut().zip(values.iter().flatten()) {
            if is_broadcast || !matches!(&*value.kind, Kind::Word(word) if word.text == "_") {
                *field = Some(self.expr(value, scope)?);
            }
        }
        Ok(Pattern { message, fields })
    }
}
