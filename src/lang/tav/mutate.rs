//! The ways to weaken the guards of a protocol.
//!
//! A *sign* says how a part bears on the whole: `Some(true)` if the whole only gets truer or larger as the part does,
//! `Some(false)` if it is the other way round, and `None` if neither is known.

use super::parser;
use super::syntax::{Binder, Certificate, Expr, Item, Kind, Rules, Statement};
use crate::lang::mutation::{Mutation, Mutations};
use crate::logic::Relation;
use crate::source::{Error, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

type Sign = Option<bool>;

fn times(a: Sign, b: Sign) -> Sign {
    Some(a? == b?)
}

/// A definition or a certificate.
struct Named<'a> {
    body: &'a Expr<'a>,
    /// Of its parameters.
    signs: Vec<Sign>,
    /// Whether it stands for one count.
    is_count: bool,
}

#[derive(Default)]
struct Survey<'a> {
    named: FxHashMap<&'a str, Named<'a>>,
    guards: Vec<&'a Expr<'a>>,
    /// The guard and the body of each rule.
    rules: Vec<(&'a Expr<'a>, &'a [Statement<'a>])>,
    certificates: Vec<&'a Certificate<'a>>,
    /// What is no guard, and must keep its meaning.
    claims: Vec<&'a Expr<'a>>,
}

/// Each conjunct of a guard is dropped, and each count may be off by one message. That goes on into the definitions and
/// certificates that guards use, unless a property uses them too.
pub fn mutations(source: &Source) -> Result<Vec<Mutation>, Error> {
    let (file, mut survey, mut found) = (parser::parse(source).whole()?, Survey::default(), Mutations::new(source));
    file.items.iter().for_each(|item| survey.item(item));
    let (kept, mut entered) = (survey.used_by_claims(), FxHashSet::default());
    let imposed = survey.imposed(source);
    let mut pending = Vec::from_iter(survey.guards.iter().map(|&guard| (guard, true, true)));
    while let Some((expr, helps, is_conjunct)) = pending.pop() {
        let is_chain = matches!(*expr.kind, Kind::Binary(_, word, _) if word == if helps { "and" } else { "or" });
        if is_conjunct && !is_chain && name_of(expr) != Some("true") && !imposed.contains(&expr.span) {
            found.drop(expr.span.clone(), helps)?;
        }
        if survey.is_count(expr) {
            let words = if helps { ["lower the threshold for", "by 1"] } else { ["raise the bound on", "by 1"] };
            found.shift(expr.span.clone(), helps, words, &expr.span)?;
            pending.extend(survey.filters(expr, &kept).into_iter().filter(|_| helps).map(|it| (it, true, true)));
            continue;
        } else if is_conjunct && helps && asks_for_one(expr) {
            // To lower that threshold is to drop it.
            continue;
        }
        let parts = survey.parts(expr).into_iter();
        pending.extend(parts.filter_map(|(part, sign)| Some((part, sign? == helps, is_chain))));
        let name = name_of(expr).filter(|name| !kept.contains(name) && entered.insert((*name, helps)));
        pending.extend(name.and_then(|name| survey.named.get(name)).map(|named| (named.body, helps, false)));
    }
    Ok(found.sorted())
}

fn name_of<'a>(expr: &Expr<'a>) -> Option<&'a str> {
    if let Kind::Word(word) | Kind::Call(word, _) = &*expr.kind { Some(word.text) } else { None }
}

fn asks_for_one(expr: &Expr) -> bool {
    let Kind::Compare(_, relation, right) = &*expr.kind else { return false };
    matches!((relation, name_of(right)), (Relation::Ge, Some("1")) | (Relation::Gt, Some("0")))
}

impl<'a> Survey<'a> {
    fn item(&mut self, item: &'a Item<'a>) {
        match item {
            Item::Define(it) => self.name(it.name.text, it.parameters.iter().map(|it| it.text), &it.body),
            Item::Certificate(it) => {
                self.certificates.push(it);
                self.name(it.name.text, it.parameters.iter().map(|it| it.0.text), &it.condition)
            }
            Item::Role(_, _, members) => members.iter().for_each(|member| self.item(member)),
            Item::Rules(rules) => self.rules(rules),
            Item::Property(.., formula) => self.claims.push(formula),
            Item::Assume(conditions) | Item::Initially(conditions) => self.claims.extend(conditions),
            _ => {}
        }
    }

    fn rules(&mut self, rules: &'a Rules<'a>) {
        match rules {
            Rules::One { guard, body, .. } => {
                self.guards.push(guard);
                self.rules.push((guard, body))
            }
            Rules::For(binders, inner) => {
                self.guards.extend(&binders.bounds);
                inner.iter().for_each(|rules| self.rules(rules))
            }
        }
    }

    fn name(&mut self, name: &'a str, parameters: impl Iterator<Item = &'a str>, body: &'a Expr<'a>) {
        let (mut pending, mut signs) = (vec![(body, Some(true))], FxHashMap::<&str, Sign>::default());
        while let Some((expr, sign)) = pending.pop() {
            if let Some(name) = name_of(expr) {
                signs.entry(name).and_modify(|other| *other = sign.filter(|_| *other == sign)).or_insert(sign);
            }
            pending.extend(self.parts(expr).into_iter().map(|(part, own)| (part, times(sign, own))));
        }
        let signs = parameters.map(|parameter| signs.get(parameter).copied().flatten()).collect();
        self.named.insert(name, Named { body, signs, is_count: self.is_count(body) });
    }

    fn is_count(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            Kind::Mail { how, .. } => *how != "sent",
            Kind::Census { how, .. } => *how == "count",
            _ => name_of(expr).and_then(|name| self.named.get(name)).is_some_and(|named| named.is_count),
        }
    }

    /// The conditions on the messages that a count takes in.
    fn filters(&self, count: &'a Expr<'a>, kept: &FxHashSet<&str>) -> Vec<&'a Expr<'a>> {
        match (&*count.kind, name_of(count).filter(|name| !kept.contains(name)).and_then(|name| self.named.get(name))) {
            (Kind::Mail { patterns, .. }, _) => patterns.iter().flat_map(|it| &it.filter).collect(),
            // A definition can use only those before it.
            (_, Some(named)) if named.body.span.start < count.span.start => self.filters(named.body, kept),
            _ => Vec::new(),
        }
    }

    /// Where a guard asks for a certificate that its rule passes on. The step needs that with or without the guard.
    fn imposed(&self, source: &Source) -> FxHashSet<Span> {
        let text = |expr: &Expr| source.text[expr.span.clone()].split_whitespace().collect::<String>();
        let mut imposed = FxHashSet::default();
        for &(guard, body) in &self.rules {
            let passed = Vec::from_iter(body.iter().flat_map(|statement| self.passed_on(statement)));
            let mut pending = vec![guard];
            while let Some(part) = pending.pop() {
                let arguments = match &*part.kind {
                    Kind::Binary(left, "and", right) => {
                        pending.extend([left, right]);
                        continue;
                    }
                    Kind::Call(_, arguments) => &arguments[..],
                    _ => &[],
                };
                let is_it = |(name, given): &(&str, Vec<&Expr>)| {
                    name_of(part) == Some(name) && given.iter().copied().map(text).eq(arguments.iter().map(text))
                };
                imposed.extend(passed.iter().any(is_it).then(|| part.span.clone()));
            }
        }
        imposed
    }

    /// The certificates that a statement is sure to pass on, with their arguments.
    fn passed_on(&self, statement: &'a Statement<'a>) -> Vec<(&'a str, Vec<&'a Expr<'a>>)> {
        let sent = match statement {
            Statement::Forward(name, arguments) => return vec![(name.text, arguments.iter().collect())],
            Statement::Broadcast(sent) => sent,
            _ => return Vec::new(),
        };
        let carried = |certificate: &&'a Certificate<'a>| {
            let carrier = certificate.carriers.iter().find(|it| it.name.text == sent.name.text)?;
            let fields = || carrier.values.iter().flatten().zip(sent.values.iter().flatten());
            let argument = |(name, _): &Binder| Some(fields().find(|(it, _)| name_of(it) == Some(name.text))?.1);
            Some((certificate.name.text, certificate.parameters.iter().map(argument).collect::<Option<_>>()?))
        };
        self.certificates.iter().filter_map(carried).collect()
    }

    fn used_by_claims(&self) -> FxHashSet<&'a str> {
        let (mut pending, mut used) = (self.claims.clone(), FxHashSet::default());
        while let Some(expr) = pending.pop() {
            let named = name_of(expr).filter(|name| used.insert(*name)).and_then(|name| self.named.get(name));
            pending.extend(self.parts(expr).into_iter().map(|(part, _)| part).chain(named.map(|it| it.body)));
        }
        used
    }

    /// All the expressions that stand directly in one, each with its sign.
    fn parts(&self, expr: &'a Expr<'a>) -> Vec<(&'a Expr<'a>, Sign)> {
        let (with, against) = (Some(true), Some(false));
        match &*expr.kind {
            Kind::Word(_) => Vec::new(),
            Kind::Call(name, arguments) => {
                let sign = |at: usize| self.named.get(name.text).and_then(|named| *named.signs.get(at)?);
                arguments.iter().enumerate().map(|(at, argument)| (argument, sign(at))).collect()
            }
            Kind::Unary("not" | "-", inner) => vec![(inner, against)],
            Kind::Unary(_, inner) | Kind::Field(inner, _) | Kind::Census { test: inner, .. } => vec![(inner, None)],
            Kind::Binary(a, "implies", b) | Kind::Compare(a, Relation::Lt | Relation::Le, b) => {
                vec![(a, against), (b, with)]
            }
            Kind::Binary(a, "-", b) | Kind::Compare(a, Relation::Gt | Relation::Ge, b) => vec![(a, with), (b, against)],
            Kind::Binary(a, "/", b) => vec![(a, with), (b, None)],
            Kind::Binary(a, _, b) => vec![(a, with), (b, with)],
            Kind::Compare(a, _, b) => vec![(a, None), (b, None)],
            Kind::Bind(how, binders, body) => {
                let sign = with.filter(|_| *how != "choose");
                let bounds = binders.bounds.iter().map(|it| (it, times(sign, Some(*how == "exists"))));
                bounds.chain([(body, sign)]).collect()
            }
            Kind::If(test, then, otherwise) => vec![(test, None), (then, with), (otherwise, with)],
            Kind::Mail { patterns, among, .. } => {
                let inner = patterns.iter().flat_map(|it| it.values.iter().flatten().chain(&it.filter));
                inner.chain(among.iter().map(|(_, who)| who)).map(|part| (part, None)).collect()
            }
        }
    }
}
