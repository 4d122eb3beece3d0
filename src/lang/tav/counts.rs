//! Resolves the expressions that count: processes in some state, and messages.

use super::resolver::{Entity, Place, Resolver, Scope};
use super::syntax::{self, Kind, Word};
use crate::source::{Error, Span};
use crate::system::expr::{Binder, Census, Expr, ExprKind, Filter, MessageId, Pattern, Senders};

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
        let test = self.expr(test, &scope.at(Place::Census))?;
        Ok(ExprKind::Census { question, test: self.confine(question, test)?, including_crashed })
    }

    /// Reads the name of the distinguished process, and gives its index.
    fn leader(&mut self, who: &'a syntax::Expr, scope: &Scope<'a>) -> Result<Option<Expr>, Error> {
        let (name, arguments) = match &*who.kind {
            Kind::Word(name) => (name, &[][..]),
            Kind::Call(name, arguments) => (name, &arguments[..]),
            _ => return Err(self.error(&who.span, "expected the name of the `distinguished` process")),
        };
        let is_leader = |entity: &Entity| matches!(entity, Entity::Variable(id) if Some(*id) == self.system.leader);
        match self.names.get(name.text) {
            Some((entity @ Entity::Variable(id), _)) if is_leader(entity) => {
                self.index_of(name, self.system.variables[id.0].index.is_some(), arguments, scope)
            }
            _ => Err(self.not_a(name, "the `distinguished` process", is_leader)),
        }
    }

    pub fn faulty(&mut self, who: &'a syntax::Expr, scope: &Scope<'a>) -> Result<ExprKind, Error> {
        self.allow(&who.span, "faulty", scope, &[Place::Rule, Place::Global])?;
        let index = self.leader(who, scope)?;
        self.check_processes(&who.span).map(|()| ExprKind::FaultyLeader(index))
    }

    /// `received`, `senders` or `sent`.
    pub fn mail(
        &mut self,
        span: &Span,
        how: &str,
        patterns: &'a [syntax::Pattern],
        among: Option<&'a (&str, syntax::Expr)>,
        scope: &Scope<'a>,
    ) -> Result<ExprKind, Error> {
        self.allow(span, how, scope, &[Place::Rule, if how == "sent" { Place::Census } else { Place::Certificate }])?;
        for pattern in patterns.iter().filter(|_| how != "sent" && scope.is_in_rule) {
            self.check_address(&pattern.name, self.message(&pattern.name)?, false)?;
        }
        let patterns = patterns.iter().map(|pattern| self.pattern(pattern, scope, false)).collect::<Result<_, _>>()?;
        if how == "sent" {
            return Ok(ExprKind::Sent(patterns));
        }
        let (from, index) = match among {
            Some((word, who)) => {
                (if *word == "from" { Senders::Leader } else { Senders::Others }, self.leader(who, scope)?)
            }
            None => (Senders::All, None),
        };
        Ok(ExprKind::Received { patterns, distinct: how == "senders", from, index })
    }

    pub fn message(&self, name: &Word) -> Result<MessageId, Error> {
        let error = || self.not_a(name, "a message", |entity| matches!(entity, Entity::Message(_)));
        match self.names.get(name.text) {
            Some(&(Entity::Message(message), _)) => Ok(message),
            Some((Entity::Certificate(..), _)) => Err(error()
                .with_help(format!("test a certificate by its name, and pass it on with `forward {}`", name.text))),
            _ => Err(error()),
        }
    }

    /// A broadcast must give every field. Before `where`, a new name for a field stands for its value.
    pub fn pattern(
        &mut self,
        syntax::Pattern { name, values, filter }: &'a syntax::Pattern,
        scope: &Scope<'a>,
        is_broadcast: bool,
    ) -> Result<Pattern, Error> {
        let message = self.message(name)?;
        let mut fields = vec![None; self.system.messages[message.0].fields.len()];
        if values.is_some() || is_broadcast {
            self.check_arity(name, fields.len(), values.as_ref().map_or(0, Vec::len))?;
        }
        let (mut names, mut inner) = (Vec::new(), scope.at(Place::Filter));
        for (at, value) in values.iter().flatten().enumerate() {
            match &*value.kind {
                Kind::Word(word) if word.text == "_" && !is_broadcast => {}
                Kind::Word(word) if filter.is_some() && self.is_new(word, scope) => {
                    let (id, sort);
                    ((id, inner), sort) =
                        (self.name_binder(word, &inner)?, self.system.messages[message.0].fields[at].clone());
                    names.push((at, Binder { id, sort, span: word.span.clone() }));
                }
                _ => fields[at] = Some(self.expr(value, scope)?),
            }
        }
        let test = filter.as_ref().map(|test| self.expr(test, &inner)).transpose()?;
        Ok(Pattern { message, fields, filter: test.map(|test| Filter { names, test }) })
    }

    /// Whether the word can be a name, and means nothing here.
    fn is_new(&self, word: &Word, scope: &Scope) -> bool {
        let is_value = matches!(word.text, "true" | "false" | "none" | "crashed" | "genesis")
            || word.text.starts_with(|c: char| c.is_ascii_digit());
        !is_value && !self.names.contains_key(word.text) && scope.bindings().all(|binding| binding.name != word.text)
    }
}
