//! Resolves certificates: their declarations, the questions about them, and the duty to hold what is passed on.

use super::expr::{compare, connect};
use super::resolver::{Entity, Meaning, Place, Resolver, Scope};
use super::syntax::{self, Certificate, Kind, Word};
use crate::logic::Relation;
use crate::source::Error;
use crate::system::expr::{Binder, Connective, Expr, ExprKind, MessageId, Pattern, Senders};
use crate::system::model::Message;
use crate::system::post::only_rises;
use crate::system::value::Sort;

/// For each field of a message that carries a certificate, which of that one's parameters it is.
type Places = Vec<Option<usize>>;

impl<'a> Resolver<'a> {
    pub fn certificate(&mut self, certificate: &'a Certificate<'a>) -> Result<(), Error> {
        let Certificate { name, parameters, condition, carriers } = certificate;
        let (binders, scope) = self.bind_all(parameters, &Scope::new(Place::Certificate))?;
        let made = self.expr(condition, &scope)?;
        self.check_counts(&made)?;
        let fields = parameters.iter().map(|(_, ty)| self.data(ty)).collect::<Result<_, _>>()?;
        self.system.messages.push(Message { name: name.text.into(), fields, span: name.span.clone() });
        carriers.iter().try_for_each(|carrier| self.check_carrier(certificate, carrier, &binders))?;
        self.declare(name, Entity::Certificate(certificate, MessageId(self.system.messages.len() - 1)))
    }

    /// A certificate is a set of signed messages, so it stays valid whatever else is sent.
    fn check_counts(&self, made: &Expr) -> Result<(), Error> {
        let is_sum = |part: &&Expr| match &*part.kind {
            ExprKind::Received { patterns, distinct: false, .. } => {
                patterns.len() > 1 || patterns[0].fields.iter().any(Option::is_none)
            }
            _ => false,
        };
        if let Some(sum) = made.all().find(is_sum) {
            let error = self.error(&sum.span, "a certificate cannot count a sender twice");
            return Err(error.with_help("write `senders(..)`"));
        } else if !only_rises(made) {
            let error = self.error(&made.span, "more messages could make this false, so it is no certificate");
            return Err(error.with_help("bound each count only from below"));
        }
        Ok(())
    }

    fn check_carrier(
        &self,
        certificate: &Certificate,
        carrier: &syntax::Pattern,
        binders: &[Binder],
    ) -> Result<(), Error> {
        let ((message, places), name) = (self.carrier(certificate, carrier)?, &carrier.name);
        if self.used.contains(name.text) {
            return Err(self.error(&name.span, "a certificate must be declared before the rules that send it"));
        }
        for (at, (parameter, _)) in certificate.parameters.iter().enumerate() {
            let fields = places.iter().zip(&self.system.messages[message.0].fields).filter(|(it, _)| **it == Some(at));
            let problem = match Vec::from_iter(fields)[..] {
                [(_, sort)] if sort.optional() == binders[at].sort.optional() => continue,
                [(_, sort)] => format!("is a value of {}, and this field is one of {sort}", binders[at].sort),
                _ => format!("must be just one field of `{}`", name.text),
            };
            return Err(self.error(&name.span, format!("`{}` {problem}", parameter.text)));
        }
        Ok(())
    }

    fn carrier(&self, certificate: &Certificate, carrier: &syntax::Pattern) -> Result<(MessageId, Places), Error> {
        let message = self.message(&carrier.name)?;
        let (fields, values) = (self.system.messages[message.0].fields.len(), carrier.values.as_ref());
        self.check_arity(&carrier.name, fields, values.map_or(fields, Vec::len))?;
        let refusal = |it: &syntax::Expr| self.error(&it.span, "expected `_` or a parameter of the certificate");
        carrier.filter.iter().try_for_each(|filter| Err(refusal(filter)))?;
        let place = |value: &syntax::Expr| match &*value.kind {
            Kind::Word(word) if word.text == "_" => Ok(None),
            Kind::Word(word) => certificate
                .parameters
                .iter()
                .position(|(it, _)| it.text == word.text)
                .map(Some)
                .ok_or_else(|| refusal(value)),
            _ => Err(refusal(value)),
        };
        Ok((message, values.map_or(Ok(vec![None; fields]), |values| values.iter().map(place).collect())?))
    }

    /// In a rule, whether the process holds the certificate with this index among the names. In a property, whether
    /// one can be made.
    pub fn ask(
        &mut self,
        word: &Word,
        index: usize,
        arguments: &[&'a syntax::Expr<'a>],
        scope: &Scope<'a>,
    ) -> Result<ExprKind, Error> {
        let (Entity::Certificate(certificate, own), _) = self.names[index] else { unreachable!("it is a certificate") };
        self.allow(&word.span, word.text, scope, &[Place::Rule, Place::Global, Place::Certificate])?;
        self.check_arity(word, certificate.parameters.len(), arguments.len())?;
        if index >= scope.horizon {
            return Err(self.error(&word.span, "a definition can use only those that come before it"));
        }
        self.used.insert(certificate.name.text);
        let outer = scope.at(if scope.place == Place::Global { Place::Global } else { Place::Argument });
        let mut inner = Scope::of_definition(index).read_in(scope).at(Place::Certificate);
        for ((parameter, _), argument) in certificate.parameters.iter().zip(arguments) {
            inner = inner.with(parameter.text, Meaning::Given(argument, outer.clone()));
        }
        let made = self.expr(&certificate.condition, &inner)?;
        let mut sources = vec![(own, (0..arguments.len()).map(Some).collect())];
        for carrier in &certificate.carriers {
            let source = self.carrier(certificate, carrier)?;
            let arrives = !scope.is_in_rule || self.check_address(&carrier.name, source.0, false).is_ok();
            sources.extend(arrives.then_some(source));
        }
        let mut patterns = Vec::new();
        for (message, places) in sources {
            let fields = places.into_iter().map(|place| place.map(|at| self.expr(arguments[at], &outer)).transpose());
            patterns.push(Pattern { message, fields: fields.collect::<Result<_, _>>()?, filter: None });
        }
        let shown = ExprKind::Received { patterns, distinct: true, from: Senders::All, index: None };
        let holds = ExprKind::Holds { made, shown: Expr::new(shown, &word.span) };
        Ok(if scope.place == Place::Global { ExprKind::Possible(Expr::new(holds, &word.span)) } else { holds })
    }

    /// The message that forwards a certificate, and the condition that the process holds it.
    pub fn forward(
        &mut self,
        name: &Word,
        arguments: &'a [syntax::Expr],
        scope: &Scope<'a>,
    ) -> Result<(Pattern, Expr), Error> {
        let Some((index, _, &(Entity::Certificate(_, message), _))) = self.names.get_full(name.text) else {
            return Err(self.not_a(name, "a certificate", |entity| matches!(entity, Entity::Certificate(..))));
        };
        let holds = Expr::new(self.ask(name, index, &Vec::from_iter(arguments), scope)?, &name.span);
        let fields = arguments.iter().map(|argument| self.expr(argument, scope).map(Some));
        Ok((Pattern { message, fields: fields.collect::<Result<_, _>>()?, filter: None }, holds))
    }

    /// For each certificate that a broadcast carries, the condition that the process holds it. A field that is `none`
    /// where the certificate cannot be carries nothing.
    pub fn carried(&mut self, sent: &'a syntax::Pattern, scope: &Scope<'a>) -> Result<Vec<Expr>, Error> {
        let (span, mut duties) = (&sent.name.span, Vec::new());
        for index in 0..self.names.len() {
            let (Entity::Certificate(certificate, own), _) = self.names[index] else { continue };
            for carrier in certificate.carriers.iter().filter(|it| it.name.text == sent.name.text) {
                let (message, places) = self.carrier(certificate, carrier)?;
                let fields =
                    places.iter().zip(sent.values.iter().flatten()).zip(self.system.messages[message.0].fields.clone());
                let mut fields =
                    Vec::from_iter(fields.filter_map(|((place, value), sort)| Some(((*place)?, value, sort))));
                fields.sort_by_key(|(place, ..)| *place);
                let values =
                    fields.iter().map(|(_, value, _)| self.expr(value, scope)).collect::<Result<Vec<_>, _>>()?;
                let sorts = self.system.messages[own.0].fields.clone();
                let is_none = |value: &Expr| matches!(value.meaning(), ExprKind::Literal(it) if it.is_none());
                if values.iter().zip(&sorts).any(|(value, sort)| is_none(value) && !sort.is_optional()) {
                    continue;
                }
                let arguments = Vec::from_iter(fields.iter().map(|&(_, value, _)| value));
                let mut duty = Expr::new(
                    self.ask(&Word { span: span.clone(), ..certificate.name }, index, &arguments, scope)?,
                    span,
                );
                for (((.., field), value), sort) in fields.iter().zip(values).zip(sorts) {
                    if field.is_optional() && !sort.is_optional() {
                        duty = connect(self.is_in(value, sort), Connective::Implies, duty);
                    }
                }
                duties.push(duty);
            }
        }
        Ok(duties)
    }

    fn is_in(&mut self, value: Expr, sort: Sort) -> Expr {
        let (id, span) = (self.new_binder(), value.span.clone());
        let is_it = compare(Expr::new(ExprKind::Bound(id), &span), Relation::Eq, value);
        Expr::new(ExprKind::Exists(Binder { id, sort, span: span.clone() }, is_it), &span)
    }
}
