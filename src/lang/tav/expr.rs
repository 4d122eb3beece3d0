//! Resolves the names in expressions, and puts the bodies of definitions in place of their uses.

use super::lexer::KEYWORDS;
use super::resolver::{Binding, Entity, Meaning, Place, Resolver, Scope};
use super::syntax::{self, Definition, Kind, Word};
use crate::source::{Error, MAX_DEPTH};
use crate::system::expr::{Connective, Expr, ExprKind, Operator};
use crate::system::value::Value;

impl<'a> Resolver<'a> {
    pub fn expr(&mut self, written: &'a syntax::Expr, scope: &Scope<'a>) -> Result<Expr, Error> {
        let span = &written.span;
        if self.depth == MAX_DEPTH {
            return Err(self.source.too_deep(span.clone()));
        }
        self.spend(span, 1)?;
        self.depth += 1;
        let kind = match &*written.kind {
            Kind::Word(word) => self.word(word, &[], scope),
            Kind::Call(name, arguments) => self.word(name, arguments, scope),
            Kind::Unary("faulty", who) => self.faulty(who, scope),
            Kind::Unary(operator, inner) => self.expr(inner, scope).map(|inner| unary(operator, inner)),
            Kind::Binary(left, operator, right) => {
                Ok(binary(self.expr(left, scope)?, operator, self.expr(right, scope)?))
            }
            Kind::Compare(left, relation, right) => {
                Ok(ExprKind::Compare(self.expr(left, scope)?, *relation, self.expr(right, scope)?))
            }
            Kind::Bind(how, binder, body) => self.quantifier(how, binder, body, scope),
            Kind::Census { how, test, including_crashed } => self.census(span, how, test, *including_crashed, scope),
            Kind::Mail { how, patterns, filter } => self.mail(span, how, patterns, filter.as_ref(), scope),
        }?;
        self.depth -= 1;
        Ok(Expr { kind: Box::new(kind), span: span.clone() })
    }

    fn quantifier(
        &mut self,
        how: &str,
        binder: &syntax::Binder<'a>,
        body: &'a syntax::Expr,
        scope: &Scope<'a>,
    ) -> Result<ExprKind, Error> {
        if how == "choose" {
            self.allow(&binder.0.span, how, scope, &[Place::Rule, Place::Global])?;
        }
        let (binder, scope) = self.bind(binder, scope)?;
        let body = self.expr(body, &scope)?;
        Ok(match how {
            "forall" => ExprKind::Forall(binder, body),
            "exists" => ExprKind::Exists(binder, body),
            _ => ExprKind::Choose(binder, body),
        })
    }

    fn word(&mut self, word: &Word<'a>, arguments: &'a [syntax::Expr], scope: &Scope<'a>) -> Result<ExprKind, Error> {
        let binding = scope.bindings().find(|binding| binding.name == word.text);
        let declared = self.names.get_full(word.text).map(|(index, _, (entity, _))| (index, entity.clone()));
        let entity = match (binding, declared) {
            (None, Some((index, Entity::Definition(definition)))) => {
                return self.expand(word, index, definition, arguments, scope);
            }
            (Some(_), _) | (_, Some((_, Entity::Constant(_) | Entity::Variable(_)))) if !arguments.is_empty() => {
                return Err(self.error(&word.span, format!("`{}` takes no arguments", word.text)));
            }
            (Some(Binding { meaning: Meaning::Bound(id), .. }), _) => return Ok(ExprKind::Bound(*id)),
            (Some(Binding { meaning: Meaning::Argument(argument, outer), .. }), _) => {
                return Ok(ExprKind::Defined { body: self.expr(argument, &outer.at(scope.place))?, arguments: 0 });
            }
            (None, Some((_, entity))) => entity,
            (None, None) => match (word.text, &self.system.faults.crashes) {
                ("true" | "false", _) => return Ok(ExprKind::Literal(Value::Bool(word.text == "true"))),
                ("none", _) => Entity::Value,
                ("crashed", Some(crashes)) => Entity::Variable(crashes.flag),
                (text, _) if text.starts_with(|c: char| c.is_ascii_digit()) => {
                    return Ok(ExprKind::Literal(Value::Int(self.literal(word)?)));
                }
                _ => return Err(self.undeclared(word, scope)),
            },
        };
        match entity {
            Entity::Constant(var) => {
                self.used.extend((scope.place != Place::Assumption).then_some(word.text));
                Ok(ExprKind::Constant(var))
            }
            Entity::Value if arguments.is_empty() => Ok(ExprKind::Literal(Value::Name(word.text.into()))),
            Entity::Variable(id) => {
                self.allow(&word.span, word.text, scope, &[Place::Rule, Place::Census]).map(|()| ExprKind::Variable(id))
            }
            Entity::Choice(id) if arguments.is_empty() => {
                self.allow(&word.span, word.text, scope, &[Place::Rule, Place::Global]).map_err(|error| {
                    let rewrite = format!("go through its values: `forall v in Type: {} == v implies ..`", word.text);
                    if scope.place == Place::Census { error.with_help(rewrite) } else { error }
                })?;
                Ok(ExprKind::Choice(id))
            }
            Entity::Message(_) => {
                let error = self.error(&word.span, format!("`{}` is a message, not a value", word.text));
                Err(error.with_help(format!("write `received({0})` or `sent({0})`", word.text)))
            }
            _ => Err(self.not_a(word, if arguments.is_empty() { "a value" } else { "a definition" }, |_| false)),
        }
    }

    fn undeclared(&self, word: &Word, scope: &Scope) -> Error {
        match word.text {
            "crashed" => self
                .error(&word.span, "no process of this protocol can crash")
                .with_help("say how many can: `processes N, crashes F`"),
            "_" => self.error(&word.span, "`_` can only stand for a field of a message that is counted"),
            text => {
                let known = scope.bindings().map(|binding| binding.name).chain(self.names.keys().copied());
                self.error(&word.span, format!("`{text}` is not declared"))
                    .suggesting(text, known.chain(KEYWORDS.split(' ')))
            }
        }
    }

    fn expand(
        &mut self,
        word: &Word,
        index: usize,
        definition: &'a Definition<'a>,
        arguments: &'a [syntax::Expr],
        scope: &Scope<'a>,
    ) -> Result<ExprKind, Error> {
        if index >= scope.horizon {
            return Err(self.error(&word.span, "a definition can use only those that come before it"));
        }
        self.check_arity(word, definition.parameters.len(), arguments.len())?;
        self.spend(&word.span, arguments.len())?;
        self.used.insert(definition.name.text);
        let mut inner = Scope::of_definition(scope.place, index);
        for (parameter, argument) in definition.parameters.iter().zip(arguments) {
            inner = inner.with(parameter.text, Meaning::Argument(argument, scope.clone()));
        }
        Ok(ExprKind::Defined { body: self.expr(&definition.body, &inner)?, arguments: arguments.len() })
    }
}

fn unary(operator: &str, inner: Expr) -> ExprKind {
    match operator {
        "not" => ExprKind::Not(inner),
        "always" => ExprKind::Always(inner),
        "eventually" => ExprKind::Eventually(inner),
        "-" => {
            let zero = Expr { kind: Box::new(ExprKind::Literal(Value::Int(0))), span: inner.span.clone() };
            ExprKind::Compute(zero, Operator::Minus, inner)
        }
        _ => ExprKind::Round { up: operator == "ceil", number: inner },
    }
}

fn binary(left: Expr, operator: &str, right: Expr) -> ExprKind {
    match operator {
        "and" => ExprKind::Connect(left, Connective::And, right),
        "or" => ExprKind::Connect(left, Connective::Or, right),
        "implies" => ExprKind::Connect(left, Connective::Implies, right),
        "+" => ExprKind::Compute(left, Operator::Plus, right),
        "-" => ExprKind::Compute(left, Operator::Minus, right),
        "*" => ExprKind::Compute(left, Operator::Times, right),
        _ => ExprKind::Compute(left, Operator::Over, right),
    }
}
