//! Resolves the names in expressions, and puts the bodies of definitions in place of their uses.

use super::lexer::KEYWORDS;
use super::resolver::{Binding, Entity, Meaning, Place, Resolver, Scope};
use super::syntax::{self, Definition, Kind, Word};
use crate::logic::Relation;
use crate::source::{Error, MAX_DEPTH, Span};
use crate::system::block::Block;
use crate::system::expr::{Connective, Expr, ExprKind, Operator};
use crate::system::value::{Family, Value};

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
            Kind::If(test, then, otherwise) => {
                Ok(ExprKind::If(self.expr(test, scope)?, self.expr(then, scope)?, self.expr(otherwise, scope)?))
            }
            Kind::Field(block, field) => match field.text {
                "parent" => self.expr(block, scope).map(ExprKind::Parent),
                "round" => self.expr(block, scope).map(ExprKind::RoundOf),
                _ => Err(self.error(&field.span, "only a block has parts, and they are `parent` and `round`")),
            },
            Kind::Census { how, test, including_crashed } => self.census(span, how, test, *including_crashed, scope),
            Kind::Mail { how, patterns, among } => self.mail(span, how, patterns, among.as_ref(), scope),
        }?;
        self.depth -= 1;
        Ok(Expr { kind: Box::new(kind), span: span.clone() })
    }

    fn quantifier(
        &mut self,
        how: &str,
        binders: &'a syntax::Binders<'a>,
        body: &'a syntax::Expr,
        scope: &Scope<'a>,
    ) -> Result<ExprKind, Error> {
        if how == "choose" {
            self.allow(&binders.names[0].0.span, how, scope, &[Place::Rule, Place::Global])?;
            if let [_, (second, _), ..] = &binders.names[..] {
                return Err(self.error(&second.span, "`choose` picks one value"));
            }
        }
        let (names, scope) = self.bind_all(&binders.names, scope)?;
        let around = |kind| Expr { kind: Box::new(kind), span: body.span.clone() };
        let mut inner = self.expr(body, &scope)?;
        if let Some(bounds) = &binders.bounds {
            let connective = if how == "forall" { Connective::Implies } else { Connective::And };
            inner = around(ExprKind::Connect(self.expr(bounds, &scope)?, connective, inner));
        }
        let whole = names.into_iter().rfold(inner, |inner, binder| {
            around(match how {
                "forall" => ExprKind::Forall(binder, inner),
                "exists" => ExprKind::Exists(binder, inner),
                _ => ExprKind::Choose(binder, inner),
            })
        });
        Ok(*whole.kind)
    }

    /// The index that follows a name, which must be there just if it is declared with one.
    pub fn index_of(
        &mut self,
        name: &Word,
        has_index: bool,
        arguments: &'a [syntax::Expr],
        scope: &Scope<'a>,
    ) -> Result<Option<Expr>, Error> {
        if !has_index && !arguments.is_empty() {
            return Err(self.error(&name.span, format!("`{}` takes no arguments", name.text)));
        }
        self.check_arity(name, usize::from(has_index), arguments.len())?;
        arguments.first().map(|index| self.expr(index, scope)).transpose()
    }

    /// `max`, `min` or `extends`. They are no keywords, so a model can give these names to something else.
    fn function(&mut self, word: &Word, arguments: &'a [syntax::Expr], scope: &Scope<'a>) -> Result<ExprKind, Error> {
        self.check_arity(word, 2, arguments.len())?;
        let mut both = || Ok::<_, Error>((self.expr(&arguments[0], scope)?, self.expr(&arguments[1], scope)?));
        let (a, b) = both()?;
        if word.text == "extends" {
            return Ok(ExprKind::Extends(a, b));
        }
        let (relation, span) =
            (if word.text == "max" { Relation::Ge } else { Relation::Le }, word.span.start..b.span.end);
        let (first, second) = both()?;
        Ok(ExprKind::If(Expr { kind: Box::new(ExprKind::Compare(a, relation, b)), span }, first, second))
    }

    fn word(&mut self, word: &Word<'a>, arguments: &'a [syntax::Expr], scope: &Scope<'a>) -> Result<ExprKind, Error> {
        let binding = scope.bindings().find(|binding| binding.name == word.text);
        let declared = self.names.get_full(word.text).map(|(index, _, (entity, _))| (index, entity.clone()));
        let entity = match (binding, declared) {
            (None, Some((index, Entity::Definition(definition)))) => {
                return self.expand(word, index, definition, arguments, scope);
            }
            (None, Some((index, Entity::Certificate(..)))) => {
                return self.ask(word, index, &Vec::from_iter(arguments), scope);
            }
            (Some(_), _) | (_, Some((_, Entity::Constant(_)))) if !arguments.is_empty() => {
                return Err(self.error(&word.span, format!("`{}` takes no arguments", word.text)));
            }
            (Some(Binding { meaning: Meaning::Bound(id), .. }), _) => return Ok(ExprKind::Bound(*id)),
            (Some(Binding { meaning: Meaning::Argument(argument, outer), .. }), _) => {
                return Ok(ExprKind::Defined { body: self.expr(argument, &outer.read_in(scope))?, arguments: 0 });
            }
            (Some(Binding { meaning: Meaning::Given(argument, outer), .. }), _) => {
                return Ok(ExprKind::Defined { body: self.expr(argument, outer)?, arguments: 0 });
            }
            (None, Some((_, entity))) => entity,
            (None, None) => match (word.text, &self.system.faults.crashes) {
                ("true" | "false", _) => return Ok(ExprKind::Literal(Value::Bool(word.text == "true"))),
                ("none", _) => Entity::Value,
                ("max" | "min" | "extends", _) if !arguments.is_empty() => {
                    return self.function(word, arguments, scope);
                }
                ("genesis", _) if arguments.is_empty() && self.has(Family::Blocks) => {
                    return Ok(ExprKind::Literal(Value::Block(Block::genesis())));
                }
                ("crashed", Some(crashes)) => Entity::Variable(crashes.flag),
                (text, _) if text.starts_with(|c: char| c.is_ascii_digit()) => {
                    return Ok(ExprKind::Literal(Value::Int(self.literal(word)?)));
                }
                _ => return Err(self.undeclared(word, scope)),
            },
        };
        match entity {
            Entity::Constant(var) => {
                self.allow(
                    &word.span,
                    word.text,
                    scope,
                    &[
                        Place::Assumption,
                        Place::Constant,
                        Place::Rule,
                        Place::Global,
                        Place::Census,
                        Place::Certificate,
                    ],
                )?;
                self.used.extend((scope.place != Place::Assumption).then_some(word.text));
                Ok(ExprKind::Constant(var))
            }
            Entity::Value if arguments.is_empty() => Ok(ExprKind::Literal(Value::Name(word.text.into()))),
            Entity::Variable(id) => {
                let places = [Place::Rule, Place::Census, Place::Filter, Place::Argument];
                self.allow(
                    &word.span,
                    word.text,
                    scope,
                    &places[..if self.system.leader == Some(id) { 2 } else { 4 }],
                )?;
                if !scope.has_variables {
                    self.allow(&word.span, word.text, &scope.at(Place::Certificate), &[])?;
                } else if scope.is_own {
                    self.check_owner(word, id)?;
                }
                let index = self.index_of(word, self.system.variables[id.0].index.is_some(), arguments, scope)?;
                Ok(index.map_or(ExprKind::Variable(id), |index| ExprKind::Entry(id, index)))
            }
            Entity::Choice(id) => {
                self.allow(&word.span, word.text, scope, &[Place::Rule, Place::Global, Place::Certificate]).map_err(
                    |error| {
                        let rewrite =
                            format!("go through its values: `forall v in Type: {} == v implies ..`", word.text);
                        if scope.place == Place::Census { error.with_help(rewrite) } else { error }
                    },
                )?;
                Ok(ExprKind::Choice(
                    id,
                    self.index_of(word, self.system.choices[id.0].index.is_some(), arguments, scope)?,
                ))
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
                .with_help("say how many can: `processes N, crashes F`")
                .for_want_of("crashes"),
            "timeout" => self
                .error(&word.span, "a timeout is no condition")
                .with_help("start the rule with it, as in `name: timeout(round) upon condition { .. }`"),
            "_" => self.error(&word.span, "`_` can only stand for a field of a message that is counted"),
            text => {
                let known = scope.bindings().map(|binding| binding.name).chain(self.names.keys().copied());
                self.error(&word.span, format!("`{text}` is not declared"))
                    .suggesting(text, known.chain(KEYWORDS.split(' ')))
                    .for_want_of(text)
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
        let mut inner = Scope::of_definition(index).read_in(scope);
        for (parameter, argument) in definition.parameters.iter().zip(arguments) {
            inner = inner.with(parameter.text, Meaning::Argument(argument, scope.clone()));
        }
        Ok(ExprKind::Defined { body: self.expr(&definition.body, &inner)?, arguments: arguments.len() })
    }
}

pub fn literal(value: Value, span: &Span) -> Expr {
    Expr::new(ExprKind::Literal(value), span)
}

/// It has the place of its left side.
pub fn compare(left: Expr, relation: Relation, right: Expr) -> Expr {
    let span = left.span.clone();
    Expr::new(ExprKind::Compare(left, relation, right), &span)
}

/// It has the place of its right side.
pub fn connect(left: Expr, connective: Connective, right: Expr) -> Expr {
    let span = right.span.clone();
    Expr::new(ExprKind::Connect(left, connective, right), &span)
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
