//! Checks and evaluates expressions. Definitions and quantifiers are expanded on the way.

use super::lexer::KEYWORDS;
use super::syntax::{Binder, Definition, Expr, Kind, Word};
use super::value::{Cases, Fraction, Value, booleans, braces, pairs};
use super::{Checker, Domain, Entity};
use crate::logic::var::NoState;
use crate::logic::{Cond, Linear, Ltl, Overflow, Relation};
use crate::source::{Error, MAX_DEPTH, Span, count};
use crate::system::ground::model::{QuantityId, VarId};
use std::rc::Rc;

/// Where an expression stands, which decides what it may mention.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Constant,
    Rule,
    /// A property, or `initially`.
    Global,
    /// The test of `all`, `some`, `none` or `count`.
    Census,
}

#[derive(Clone)]
pub struct Scope<'a> {
    pub place: Place,
    /// What earlier statements of the rule have assigned.
    pub assigned: Vec<(VarId, usize)>,
    names: Lexical<'a>,
}

#[derive(Clone)]
struct Lexical<'a> {
    bound: Option<Rc<Binding<'a>>>,
    /// Inside a definition, its index among the names. It can use only the definitions before it.
    horizon: usize,
}

struct Binding<'a> {
    name: &'a str,
    meaning: Meaning<'a>,
    outer: Option<Rc<Binding<'a>>>,
}

enum Meaning<'a> {
    Value(Value),
    /// An argument of a definition. It is evaluated where it is used, such as inside `all(..)`.
    Argument(&'a Expr<'a>, Lexical<'a>),
}

impl<'a> Lexical<'a> {
    fn with(self, name: &'a str, meaning: Meaning<'a>) -> Self {
        Lexical { bound: Some(Rc::new(Binding { name, meaning, outer: self.bound })), ..self }
    }

    fn bindings(&self) -> impl Iterator<Item = &Binding<'a>> {
        std::iter::successors(self.bound.as_deref(), |binding| binding.outer.as_deref())
    }
}

impl<'a> Scope<'a> {
    pub fn new(place: Place) -> Self {
        Scope { place, assigned: Vec::new(), names: Lexical { bound: None, horizon: usize::MAX } }
    }

    /// The scope of a test of other processes.
    pub fn census(&self) -> Self {
        Scope { names: self.names.clone(), ..Scope::new(Place::Census) }
    }

    fn with_names(&self, names: Lexical<'a>) -> Self {
        Scope { place: self.place, assigned: self.assigned.clone(), names }
    }
}

impl<'a> Checker<'a> {
    fn mismatch(&self, expr: &Expr, wanted: &str, found: &Value) -> Error {
        self.error(&expr.span, format!("expected {wanted}, found {}", found.kind()))
    }

    pub(super) fn literal(&self, word: &Word) -> Result<i64, Error> {
        let number = word.text.parse().map_err(|_| Overflow).and_then(Linear::<NoState>::number);
        number.map(|number| number.constant()).map_err(|cause| self.error(&word.span, cause))
    }

    pub(super) fn formula(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Result<Ltl<Cond<QuantityId>>, Error> {
        match self.value(expr, scope)? {
            Value::Truth(formula) => Ok(formula),
            other @ Value::Number(_) => {
                Err(self.mismatch(expr, "a condition", &other).with_help("compare it, as in `>= 1`"))
            }
            other => Err(self.mismatch(expr, "a condition", &other).with_help("compare it with `==`")),
        }
    }

    pub(super) fn condition(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Result<Cond<QuantityId>, Error> {
        let formula = self.formula(expr, scope)?;
        formula.as_cond().ok_or_else(|| self.mismatch(expr, "a condition", &Value::Truth(formula)))
    }

    fn number(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Result<Cases<Fraction>, Error> {
        let value = self.value(expr, scope)?;
        value.numbers().ok_or_else(|| self.mismatch(expr, "a number", &value))
    }

    /// A number of processes.
    pub(super) fn size(&mut self, expr: &'a Expr) -> Result<Linear<QuantityId>, Error> {
        match &self.number(expr, &Scope::new(Place::Constant))?[..] {
            [(_, number)] if number.whole().is_some() => Ok(number.whole().cloned().unwrap_or_default()),
            _ => Err(self.error(&expr.span, "a number of processes must be whole").with_help("use `floor` or `ceil`")),
        }
    }

    /// The cases of `expr` as indices into `domain`, without those that `context` plainly rules out.
    pub(super) fn members(
        &mut self,
        expr: &'a Expr,
        scope: &Scope<'a>,
        domain: &Domain,
        context: &Cond<QuantityId>,
    ) -> Result<Cases<usize>, Error> {
        let value = self.value(expr, scope)?;
        let wanted =
            if *domain == booleans() { "`true` or `false`".into() } else { format!("a value of {}", braces(domain)) };
        let mut found = Vec::new();
        for (cond, member) in value.members().ok_or_else(|| self.mismatch(expr, &wanted, &value))?.1 {
            if !self.rules_out(&expr.span, context, &cond)? {
                let index = domain.iter().position(|other| *other == member);
                let outside = || self.error(&expr.span, format!("expected {wanted}, but this can be `{member}`"));
                found.push((cond, index.ok_or_else(outside)?));
            }
        }
        Ok(found)
    }

    /// Whether no value of some variable of `case` lets both conditions hold.
    pub(super) fn rules_out(
        &mut self,
        span: &Span,
        context: &Cond<QuantityId>,
        case: &Cond<QuantityId>,
    ) -> Result<bool, Error> {
        let both = Cond::all([context.clone(), case.clone()]);
        for var in self.protocol.own_vars(case) {
            let values = self.protocol.variables[var.0].values.len();
            self.spend(span, values * both.atoms().count())?;
            if (0..values).all(|value| self.protocol.given(&both, |v| (v == var).then_some(value)) == Ok(Cond::FALSE)) {
                return Ok(true);
            }
        }
        Ok(both == Cond::FALSE)
    }

    /// Each value of the binder's type, and the scope in which its name has that value.
    pub(super) fn bind(
        &mut self,
        (name, ty): &Binder<'a>,
        scope: &Scope<'a>,
    ) -> Result<Vec<(String, Scope<'a>)>, Error> {
        if self.names.get_index_of(name.text).is_some_and(|index| index < scope.names.horizon) {
            self.check_new(name)?;
        }
        if scope.names.bindings().any(|binding| binding.name == name.text) {
            return Err(self.error(&name.span, format!("`{}` is already bound here", name.text)));
        }
        let domain = self.domain(ty)?;
        self.spend(&name.span, domain.len() + scope.names.bindings().count())?;
        let inner = |member| scope.names.clone().with(name.text, Meaning::Value(Value::constant(&domain, member)));
        Ok(domain.iter().map(|member| (member.clone(), scope.with_names(inner(member)))).collect())
    }

    pub(super) fn value(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Result<Value, Error> {
        if self.depth == MAX_DEPTH {
            return Err(self.source.too_deep(expr.span.clone()));
        }
        self.depth += 1;
        let value = match &*expr.kind {
            Kind::Word(word) => self.word(word, &[], scope),
            Kind::Call(name, arguments) => self.word(name, arguments, scope),
            Kind::Unary(operator, inner) => self.unary(operator, inner, scope),
            Kind::Binary(left, operator @ ("and" | "or" | "implies"), right) => {
                self.logic(left, operator, right, scope)
            }
            Kind::Binary(left, operator, right) => {
                let (a, b) = (self.number(left, scope)?, self.number(right, scope)?);
                self.arithmetic(&expr.span, &a, operator, &b)
            }
            Kind::Compare(left, relation, right) => self.compare(left, *relation, right, scope).map(Value::from),
            Kind::Bind("choose", binder, test) => self.choose(binder, test, scope),
            Kind::Bind(how, binder, body) => {
                let parts = self.bind(binder, scope)?.into_iter().map(|(_, scope)| self.formula(body, &scope));
                Ok(join(*how == "forall", parts.collect::<Result<_, _>>()?))
            }
            Kind::Census { how, test, including_crashed } => {
                self.census(&expr.span, how, test, *including_crashed, scope)
            }
            Kind::Mail { how, patterns, filter } => self.mail(&expr.span, how, patterns, filter.as_ref(), scope),
        }?;
        self.depth -= 1;
        self.spend(&expr.span, value.size()).map(|()| value)
    }

    /// Refuses `what` outside the places that are listed.
    pub(super) fn allow(&self, span: &Span, what: &str, scope: &Scope, places: &[Place]) -> Result<(), Error> {
        let (problem, help) = match scope.place {
            place if places.contains(&place) => return Ok(()),
            Place::Constant => ("here", "this must be a constant"),
            Place::Census => ("in a test of processes", "such a test reads only a process's variables and `sent(..)`"),
            _ if places.contains(&Place::Census) => {
                ("by itself in a property", "say of whom: `all(..)`, `some(..)` or `none(..)`")
            }
            _ => ("outside a rule", "let a rule record it in a variable, or count senders with `count(sent(..))`"),
        };
        Err(self.error(span, format!("`{what}` cannot be used {problem}")).with_help(help))
    }

    /// The local condition that a variable has a value, after the statements so far.
    pub(super) fn has(&mut self, var: VarId, value: usize, scope: &Scope) -> Cond<QuantityId> {
        match scope.assigned.iter().find(|(assigned, _)| *assigned == var) {
            Some(&(_, assigned)) => (assigned == value).into(),
            None => self.protocol.is(var, value),
        }
    }

    fn word(&mut self, word: &Word, arguments: &'a [Expr], scope: &Scope<'a>) -> Result<Value, Error> {
        let binding = scope.names.bindings().find(|binding| binding.name == word.text);
        let declared = self.names.get_full(word.text).map(|(index, _, (entity, _))| (index, entity.clone()));
        let entity = match (binding, declared) {
            (None, Some((index, Entity::Definition(definition)))) => {
                return self.expand(word, index, definition, arguments, scope);
            }
            (Some(_), _) | (_, Some((_, Entity::Constant(_) | Entity::Variable(_)))) if !arguments.is_empty() => {
                return Err(self.error(&word.span, format!("`{}` takes no arguments", word.text)));
            }
            (Some(Binding { meaning: Meaning::Value(value), .. }), _) => return Ok(value.clone()),
            (Some(Binding { meaning: Meaning::Argument(expr, names), .. }), _) => {
                return self.value(expr, &scope.with_names(names.clone()));
            }
            (None, Some((_, entity))) => entity,
            (None, None) => match (word.text, &self.crashes) {
                ("true" | "false", _) => return Ok(Cond::from(word.text == "true").into()),
                ("none", _) => Entity::Value,
                ("crashed", Some((var, _))) => Entity::Variable(*var),
                ("crashed", None) => {
                    let error = self.error(&word.span, "no process of this protocol can crash");
                    return Err(error.with_help("say how many can: `processes N, crashes F`"));
                }
                ("_", _) => {
                    return Err(self.error(&word.span, "`_` can only stand for a field of a message that is counted"));
                }
                (text, _) if text.starts_with(|c: char| c.is_ascii_digit()) => {
                    return Ok(Value::Number(vec![(Cond::TRUE, Linear::number(self.literal(word)?.into())?.into())]));
                }
                (text, _) => {
                    let known = scope.names.bindings().map(|binding| binding.name).chain(self.names.keys().copied());
                    let known = known.chain(KEYWORDS.split(' '));
                    return Err(self.error(&word.span, format!("`{text}` is not declared")).suggesting(text, known));
                }
            },
        };
        match entity {
            Entity::Constant(var) => Ok(Value::Number(vec![(Cond::TRUE, Linear::from(var).into())])),
            Entity::Value if arguments.is_empty() => Ok(Value::constant(&[word.text.into()].into(), word.text)),
            Entity::Variable(var) => {
                self.allow(&word.span, word.text, scope, &[Place::Rule, Place::Census])?;
                let domain: Domain = self.protocol.variables[var.0].values.clone().into();
                let cases =
                    domain.iter().enumerate().map(|(index, value)| (self.has(var, index, scope), value.clone()));
                let cases = cases.filter(|(cond, _)| *cond != Cond::FALSE).collect();
                Ok(Value::member(domain, cases))
            }
            Entity::Choice(choice) if arguments.is_empty() => {
                self.allow(&word.span, word.text, scope, &[Place::Rule, Place::Global]).map_err(|error| {
                    let rewrite = format!("go through its values: `forall v in Type: {} == v implies ..`", word.text);
                    if scope.place == Place::Census { error.with_help(rewrite) } else { error }
                })?;
                Ok(Value::member(self.protocol.choices[choice].values.clone().into(), self.chosen(choice)))
            }
            Entity::Message(..) => {
                let error = self.error(&word.span, format!("`{}` is a message, not a value", word.text));
                Err(error.with_help(format!("write `received({0})` or `sent({0})`", word.text)))
            }
            _ => Err(self.not_a(word, if arguments.is_empty() { "a value" } else { "a definition" }, |_| false)),
        }
    }

    fn expand(
        &mut self,
        word: &Word,
        index: usize,
        definition: &'a Definition<'a>,
        arguments: &'a [Expr],
        scope: &Scope<'a>,
    ) -> Result<Value, Error> {
        if index >= scope.names.horizon {
            return Err(self.error(&word.span, "a definition can use only those that come before it"));
        }
        self.check_arity(word, definition.parameters.len(), arguments.len())?;
        self.spend(&word.span, arguments.len())?;
        self.used.insert(definition.name.text);
        let mut names = Lexical { bound: None, horizon: index };
        for (parameter, argument) in definition.parameters.iter().zip(arguments) {
            names = names.with(parameter.text, Meaning::Argument(argument, scope.names.clone()));
        }
        self.value(&definition.body, &scope.with_names(names))
    }

    pub(super) fn check_arity(&self, name: &Word, wanted: usize, given: usize) -> Result<(), Error> {
        let error = || {
            self.error(&name.span, format!("`{}` takes {}, not {given}", name.text, count(wanted, "value", "values")))
        };
        if wanted == given { Ok(()) } else { Err(error()) }
    }

    fn unary(&mut self, operator: &str, inner: &'a Expr, scope: &Scope<'a>) -> Result<Value, Error> {
        Ok(match operator {
            "not" => match self.formula(inner, scope)? {
                Ltl::State(cond) => cond.negated().into(),
                formula => Value::Truth(formula.negated()),
            },
            "always" => Value::Truth(self.formula(inner, scope)?.always()),
            "eventually" => Value::Truth(self.formula(inner, scope)?.eventually()),
            "faulty" => self.faulty(inner, scope)?.into(),
            "-" => {
                let inner_cases = self.number(inner, scope)?;
                self.arithmetic(&inner.span, &vec![(Cond::TRUE, Linear::default().into())], "-", &inner_cases)?
            }
            _ => {
                let mut cases = self.number(inner, scope)?;
                for (_, number) in &mut cases {
                    if number.varies() {
                        let error = self.error(&inner.span, format!("`{operator}` cannot round a count"));
                        return Err(error.with_help("compare the fraction itself: division is exact"));
                    }
                    let rounded = number.rounded(operator == "ceil", &mut self.protocol.signature.symbols);
                    *number = rounded.map_err(|cause| self.error(&inner.span, cause))?;
                }
                Value::Number(cases)
            }
        })
    }

    fn logic(&mut self, left: &'a Expr, operator: &str, right: &'a Expr, scope: &Scope<'a>) -> Result<Value, Error> {
        let (a, b) = (self.formula(left, scope)?, self.formula(right, scope)?);
        Ok(if operator == "implies" { Value::Truth(a.implies(b)) } else { join(operator == "and", vec![a, b]) })
    }

    fn arithmetic(
        &mut self,
        span: &Span,
        a: &Cases<Fraction>,
        operator: &str,
        b: &Cases<Fraction>,
    ) -> Result<Value, Error> {
        self.spend(span, product_size(a, b))?;
        let symbols = &mut self.protocol.signature.symbols;
        let cases = pairs(a, b).map(|(cond, a, b)| a.apply(operator, b, symbols).map(|result| (cond, result)));
        cases.collect::<Result<_, _>>().map(Value::Number).map_err(|cause| self.error(span, cause))
    }

    fn compare(
        &mut self,
        left: &'a Expr,
        relation: Relation,
        right: &'a Expr,
        scope: &Scope<'a>,
    ) -> Result<Cond<QuantityId>, Error> {
        let (a, b) = (self.value(left, scope)?, self.value(right, scope)?);
        let span = left.span.start.min(right.span.start)..right.span.end;
        let is_number = |value: &Value| matches!(value, Value::Number(_));
        if matches!(relation, Relation::Eq | Relation::Ne)
            && !(is_number(&a) && is_number(&b))
            && let (Some((a_type, a_cases)), Some((b_type, b_cases))) = (a.members(), b.members())
        {
            // A computed number may leave the type for one value of a binder; a written one is a slip.
            let computed = |value, expr: &Expr| is_number(value) && !matches!(*expr.kind, Kind::Word(_));
            let numeric = (computed(&a, left) || computed(&b, right)) && a_type != booleans() && b_type != booleans();
            if !numeric && !a_type.iter().any(|member| b_type.contains(member)) {
                let message = format!(
                    "these are never equal: {} and {} have no value in common",
                    braces(&a_type),
                    braces(&b_type)
                );
                return Err(self.error(&span, message));
            }
            self.spend(&span, product_size(&a_cases, &b_cases))?;
            let equal = Cond::any(pairs(&a_cases, &b_cases).filter(|(_, a, b)| a == b).map(|(cond, ..)| cond));
            return Ok(if relation == Relation::Eq { equal } else { equal.negated() });
        }
        let a = a.numbers().ok_or_else(|| self.mismatch(left, "a number", &a))?;
        let b = b.numbers().ok_or_else(|| self.mismatch(right, "a number", &b))?;
        self.spend(&span, product_size(&a, &b))?;
        let symbols = &self.protocol.signature.symbols;
        let cases =
            pairs(&a, &b).map(|(cond, a, b)| a.compare(relation, b, symbols).map(|holds| Cond::all([cond, holds])));
        cases.collect::<Result<Vec<_>, _>>().map(Cond::any).map_err(|cause| self.error(&span, cause))
    }
}

/// The size of each case of `a` paired with each of `b`.
pub fn product_size<A, B>(a: &Cases<A>, b: &Cases<B>) -> usize {
    fn size<T>(cases: &Cases<T>) -> usize {
        cases.iter().map(|(cond, _)| 1 + cond.atoms().count()).sum()
    }
    size(a) * b.len() + size(b) * a.len()
}

/// A conjunction or a disjunction, as one state formula if all its parts are.
fn join(conjunction: bool, parts: Vec<Ltl<Cond<QuantityId>>>) -> Value {
    if parts.iter().all(|part| matches!(part, Ltl::State(_))) {
        let conds = parts.iter().filter_map(Ltl::as_cond);
        return if conjunction { Cond::all(conds) } else { Cond::any(conds) }.into();
    }
    Value::Truth(if conjunction { Ltl::And(parts) } else { Ltl::Or(parts) })
}
