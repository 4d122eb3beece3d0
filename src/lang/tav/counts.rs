//! Expressions that count: processes in some state, and messages.

use super::expr::{Place, Scope, product_size};
use super::syntax::{Expr, Kind, Pattern, Word};
use super::value::{Cases, Value, pairs};
use super::{Checker, Entity};
use crate::logic::{Cond, Linear};
use crate::source::{Error, Span};
use crate::system::ground::inspect::Vars;
use crate::system::ground::model::{Quantity, QuantityId, Senders, VarId};

impl<'a> Checker<'a> {
    /// `all`, `some`, `none` or `count`.
    pub(super) fn census(
        &mut self,
        span: &Span,
        how: &str,
        test: &'a Expr,
        including_crashed: bool,
        scope: &Scope<'a>,
    ) -> Result<Value, Error> {
        self.allow(span, how, scope, &[Place::Rule, Place::Global])?;
        let (alive, passes) = (self.alive(span)?, self.condition(test, &scope.census())?);
        if passes.vars().any(|var| self.protocol.quantity(var).is_none()) {
            let error = self.error(&test.span, "a test of processes cannot depend on the parameters");
            return Err(error.with_help(format!("move that part out of `{how}(..)`")));
        }
        if !including_crashed
            && self.crashes.as_ref().is_some_and(|(var, _)| self.protocol.own_vars(&passes).contains(var))
        {
            let error =
                self.error(span, format!("`{how}` leaves out crashed processes, so `crashed` is always false here"));
            return Err(error.with_help(format!("write `{how}(.., including crashed)`")));
        }
        let counted = if how == "all" { passes.negated() } else { passes };
        let count = self
            .protocol
            .term(Quantity::Processes(Cond::all([counted, if including_crashed { Cond::TRUE } else { alive }])));
        Ok(match how {
            "count" => Value::Number(vec![(Cond::TRUE, count.into())]),
            "some" => Cond::atom(count.negated()).negated().into(),
            _ => Cond::atom(count.negated()).into(),
        })
    }

    fn leader(&self, name: &Word) -> Result<VarId, Error> {
        let is_leader = |entity: &Entity| matches!(entity, Entity::Variable(var) if Some(*var) == self.protocol.leader);
        let leader =
            self.protocol.leader.filter(|_| self.names.get(name.text).is_some_and(|(entity, _)| is_leader(entity)));
        leader.ok_or_else(|| self.not_a(name, "the `distinguished` process", is_leader))
    }

    /// The distinguished process is Byzantine, or has crashed.
    pub(super) fn faulty(&mut self, who: &Expr, scope: &Scope) -> Result<Cond<QuantityId>, Error> {
        self.allow(&who.span, "faulty", scope, &[Place::Rule, Place::Global])?;
        let Kind::Word(name) = &*who.kind else {
            return Err(self.error(&who.span, "expected the name of the `distinguished` process"));
        };
        let (leader, alive) = (self.leader(name)?, self.alive(&who.span)?);
        let correct = Cond::all([self.protocol.is(leader, 1), alive]);
        Ok(Cond::atom(self.protocol.term(Quantity::Processes(correct)).negated()))
    }

    /// `received`, `senders` or `sent`.
    pub(super) fn mail(
        &mut self,
        span: &Span,
        how: &str,
        patterns: &'a [Pattern],
        filter: Option<&(&str, Word)>,
        scope: &Scope<'a>,
    ) -> Result<Value, Error> {
        self.allow(span, how, scope, if how == "sent" { &[Place::Rule, Place::Census] } else { &[Place::Rule] })?;
        let mut sets = vec![(Cond::TRUE, Vars::new())];
        for pattern in patterns {
            let more = self.matching(pattern, scope, None)?;
            self.spend(span, product_size(&sets, &more))?;
            sets = pairs(&sets, &more).map(|(cond, a, b)| (cond, a | b)).collect();
        }
        if how == "sent" {
            let mut any = |set: Vars| Cond::any(set.into_iter().map(|message| self.has(message, 1, scope)));
            return Ok(Cond::any(sets.into_iter().map(|(cond, set)| Cond::all([cond, any(set)]))).into());
        }
        let from = match filter {
            Some((word, name)) => {
                self.leader(name).map(|_| if *word == "from" { Senders::Leader } else { Senders::Others })?
            }
            None => Senders::All,
        };
        let mut cases = Vec::new();
        for (cond, set) in sets {
            let counts =
                if how == "senders" { vec![set] } else { set.into_iter().map(|message| [message].into()).collect() };
            let terms: Vec<Linear<QuantityId>> =
                counts.into_iter().map(|messages| self.protocol.term(Quantity::Received { messages, from })).collect();
            cases.push((cond, Linear::sum(terms.iter().flat_map(Linear::vars)).into()));
        }
        Ok(Value::Number(cases))
    }

    /// The messages that match. In a broadcast, which has the conditions of its path, that is one.
    pub(super) fn matching(
        &mut self,
        Pattern { name, values }: &'a Pattern,
        scope: &Scope<'a>,
        broadcast: Option<&Cond<QuantityId>>,
    ) -> Result<Cases<Vars>, Error> {
        let Some((Entity::Message(fields, flags), _)) = self.names.get(name.text).cloned() else {
            return Err(self.not_a(name, "a message", |entity| matches!(entity, Entity::Message(..))));
        };
        if values.is_some() || broadcast.is_some() {
            self.check_arity(name, fields.len(), values.as_ref().map_or(0, Vec::len))?;
        }
        let mut sets: Cases<Vec<&(Vec<usize>, VarId)>> = vec![(Cond::TRUE, flags.iter().collect())];
        for (field, value) in values.iter().flatten().enumerate() {
            if broadcast.is_some() || !matches!(&*value.kind, Kind::Word(word) if word.text == "_") {
                let cases = self.members(value, scope, &fields[field], broadcast.unwrap_or(&Cond::TRUE))?;
                self.spend(&value.span, product_size(&sets, &cases))?;
                let narrowed = pairs(&sets, &cases).map(|(cond, set, &value)| {
                    (cond, set.iter().copied().filter(|flag| flag.0[field] == value).collect())
                });
                sets = narrowed.collect();
            }
        }
        Ok(sets.into_iter().map(|(cond, set)| (cond, set.into_iter().map(|flag| flag.1).collect())).collect())
    }
}
