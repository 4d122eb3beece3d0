//! What to pin, and the cases that this gives.
//!
//! Each way to pin splits all runs that break a property into cases. So any of them is sound, and a poor one costs
//! only the answer.

use super::may::Subject;
use super::may::chain::Kinship;
use super::may::class::Class;
use super::may::domain::Domain;
use super::may::fact::Place;
use super::may::reads::{existential, reads};
use super::may::steps::Event;
use crate::system::expr::{Binder, Census, Expr, ExprKind, Operator, Senders};
use crate::system::model::{Claim, Rule, Statement};
use crate::system::value::{Family, Sort, Value, combinations};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// Rounds that the text gives a higher number than this have no class of their own.
const LAST_NUMBERED: i64 = 8;

/// The most rounds and blocks, and the most values, that are pinned because the property names them.
const MAX_NAMED: usize = 3;

/// The most values of a type that lists them, of which each is pinned in turn.
const MAX_LISTED: usize = 4;

/// The most rounds in a row that are pinned.
const MAX_SPAN: usize = 4;

/// The number is that of the rounds in a row that are pinned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pinning {
    Nothing,
    /// The least round in which a step sets what the property reads, and a value with which it does so there.
    FirstStep(usize),
    /// The values that a counterexample asks to exist, and the least of such rounds and blocks.
    LeastNamed(usize),
    /// Those values, and each of those rounds.
    AllNamed,
}

/// One case.
#[derive(Clone)]
pub struct Plan<'a> {
    pub domain: Domain,
    /// None of these is before the pinned round, and one is in it. If no round is pinned, none happens.
    pub events: Vec<Event<'a>>,
    /// Names of which a counterexample asks that they exist, and the classes that they can have in this case.
    pub named: Vec<&'a Binder>,
    pub namings: Vec<Vec<Class>>,
}

/// The ways that are worth trying, the most promising first.
pub fn pinnings(subject: &Subject, property: usize) -> Vec<Pinning> {
    let each: Vec<_> = subject.claims(property).iter().map(|claim| pinnings_of(subject, claim)).collect();
    let mut found = Vec::new();
    for at in 0..each.iter().map(Vec::len).max().unwrap_or(0) {
        let new: Vec<Pinning> = each.iter().filter_map(|own| own.get(at).copied()).collect();
        new.into_iter().for_each(|pinning| found.extend((!found.contains(&pinning)).then_some(pinning)));
    }
    found
}

/// The same for one part of a property.
pub fn pinnings_of(subject: &Subject, claim: &Claim) -> Vec<Pinning> {
    let (ranked, values) = named(subject, claim);
    let has_rounds = sort_of(subject, Family::Rounds).is_some();
    let shifts = setters(subject, claim).into_iter().flat_map(|setter| setter.conditions).flat_map(Expr::all);
    let span = 1 + shifts.map(|expr| shift(subject, expr).unsigned_abs() as usize).max().unwrap_or(0).min(MAX_SPAN - 2);
    let by_step = |span| (!events(subject, claim).is_empty()).then_some(Pinning::FirstStep(span));
    let by_name = |span| (has_rounds && !ranked.is_empty()).then_some(Pinning::LeastNamed(span));
    let is_round = |binder: &&Binder| binder.sort.family() == Some(Family::Rounds) && binder.sort.is_open();
    let all = (ranked.len() > 1 && ranked.iter().all(is_round)).then_some(Pinning::AllNamed);
    let plain = Some(Pinning::LeastNamed(span));
    if claim.is_liveness() {
        // What must happen in a round can be told only if it is exact. The good ones are in a row.
        let span = 1 + claim.formula.all().map(|expr| shift(subject, expr).unsigned_abs() as usize).max().unwrap_or(0);
        return vec![if subject.system.is_open() { Pinning::LeastNamed(span) } else { Pinning::Nothing }];
    }
    // A property that names one value compares it with something else than another decision.
    let first = if ranked.is_empty() && values.len() != 1 { [by_step(span), plain] } else { [plain, by_step(span)] };
    first.into_iter().chain([all, by_name(span + 1), by_step(span + 1)]).flatten().collect()
}

/// The classes where nothing is pinned. Each round that the text gives a number is one.
pub fn unpinned(subject: &Subject) -> Domain {
    match sort_of(subject, Family::Rounds) {
        Some(sort) if sort.is_open() => {
            // The rounds before one that has no class need none either. A higher number is counted on from round 0.
            let exact = subject.usage.rounds.iter().map(|&round| if round <= LAST_NUMBERED { round } else { 0 });
            let numbered = exact.max().map_or(0, |last| last + 1);
            Domain { numbered, later: vec![false], ..Domain::default() }
        }
        sort => Domain { numbered: sort.map_or(0, |sort| sort.values().len() as i64), ..Domain::default() },
    }
}

/// The cases of a pinning, each once for every class that the first good round can be in.
pub fn plans<'a>(subject: &'a Subject, claim: &'a Claim, pinning: Pinning) -> Vec<Plan<'a>> {
    let is_listed = sort_of(subject, Family::Blocks).is_some_and(|sort| !sort.is_open());
    let (lists_blocks, mut plans) = (claim.is_liveness() && pinning == Pinning::Nothing && is_listed, Vec::new());
    for plan in pinned(subject, claim, pinning) {
        let classes = subject.system.good.map(|id| plan.domain.classes(&subject.system.choices[id.0].sort, 1));
        for good in classes.map_or(vec![None], |classes| classes.into_iter().map(Some).collect()) {
            plans.push(Plan { domain: Domain { lists_blocks, good, ..plan.domain.clone() }, ..plan.clone() });
        }
    }
    plans
}

fn pinned<'a>(subject: &'a Subject, claim: &'a Claim, pinning: Pinning) -> Vec<Plan<'a>> {
    let ((ranked, values), unpinned) = (named(subject, claim), unpinned(subject));
    let (numbered, is_open) = (unpinned.numbered, !unpinned.later.is_empty());
    let around = |span: usize| {
        let span = span.clamp(1, MAX_SPAN);
        let reach = |pin: i64| if is_open { numbered.max(pin + span as i64) } else { numbered };
        let early = (0..numbered).map(|pin| Domain { numbered: reach(pin), pin: Some(pin), ..unpinned.clone() });
        let later = [vec![false], vec![true; span], vec![false]].concat();
        let late = is_open.then_some(Domain { later, pin: Some(numbered + 1), ..unpinned.clone() });
        Vec::from_iter(early.chain(late).chain([unpinned.clone()]))
    };
    let domains = match pinning {
        Pinning::FirstStep(span) if !claim.is_liveness() => {
            let events = events(subject, claim);
            let family = events.iter().find_map(|event| event.value?.1.family());
            // A value of a type that lists its values is one of those, and each is a case.
            let listed = events.iter().filter_map(|event| event.value).flat_map(|(value, sort)| {
                if let ExprKind::Literal(only) = value.meaning() { vec![only.clone()] } else { sort.values().to_vec() }
            });
            let mut options: Vec<_> = family
                .map_or_else(|| BTreeSet::from_iter(listed), |it| it.members(1).collect())
                .into_iter()
                .map(Some)
                .collect();
            options.extend(options.is_empty().then_some(None));
            let plans = |domain: Domain| {
                let (values, options) =
                    if domain.pin.is_some() { (family.map(|it| (it, 1)), options.clone()) } else { (None, vec![None]) };
                let domains = options.into_iter().map(move |value| Domain { values, value, ..domain.clone() });
                domains.map(|domain| Plan {
                    domain,
                    events: events.clone(),
                    named: Vec::new(),
                    namings: vec![Vec::new()],
                })
            };
            return around(span).into_iter().flat_map(plans).collect();
        }
        Pinning::Nothing => {
            return vec![Plan { domain: unpinned, events: Vec::new(), named: Vec::new(), namings: vec![Vec::new()] }];
        }
        Pinning::AllNamed if is_open => {
            let later = |pins| [[false, true].repeat(pins), vec![false]].concat();
            (0..=ranked.len()).map(|pins| Domain { later: later(pins), ..unpinned.clone() }).collect()
        }
        Pinning::LeastNamed(span) if !ranked.is_empty() => {
            let has_block = ranked.iter().any(|binder| binder.sort.family() == Some(Family::Blocks));
            around(span).into_iter().map(|domain| Domain { has_block, ..domain }).collect()
        }
        _ => vec![unpinned.clone()],
    };
    let ranked = if domains.len() > 1 { ranked } else { Vec::new() };
    let (family, named) = (values.first().and_then(|binder| binder.sort.family()), [&ranked[..], &values].concat());
    let mut plans = Vec::new();
    for (domain, pinned) in domains.iter().flat_map(|domain| (0..=values.len()).map(move |pinned| (domain, pinned))) {
        let domain = Domain { values: family.map(|family| (family, pinned)), ..domain.clone() };
        let classes = named.iter().map(|binder| domain.classes(&binder.sort, subject.depth(binder))).collect();
        let belongs = |naming: &Vec<Class>| {
            let (rounds, values) = naming.split_at(ranked.len());
            let fits = if pinning == Pinning::AllNamed {
                are_the_pins(&domain, rounds)
            } else {
                start_at_pin(&domain, rounds)
            };
            fits && are_numbered_in_order(values, pinned)
        };
        let namings: Vec<_> = combinations(classes).filter(belongs).collect();
        plans.extend((!namings.is_empty()).then(|| Plan { domain, events: Vec::new(), named: named.clone(), namings }));
    }
    plans
}

/// Those that are a round or have one, which `none` and the genesis block do not.
fn proper(classes: &[Class]) -> impl Iterator<Item = (i64, &Class)> {
    classes.iter().filter_map(|class| Some((class.rank().filter(|&rank| rank >= 0)?, class)))
}

/// Whether the least of the rounds and blocks is the pinned one. If none is pinned, there must be none.
fn start_at_pin(domain: &Domain, classes: &[Class]) -> bool {
    let is_pinned = |(rank, class): (i64, &Class)| match class {
        Class::Block(chain) => chain[0].kinship == Kinship::Pinned,
        _ => Some(rank) == domain.pin,
    };
    proper(classes).map(|(rank, _)| rank).min() == domain.pin
        && (domain.pin.is_none() || proper(classes).any(is_pinned))
}

/// Whether the rounds that have no number are just the pinned ones. A block can be in any class.
fn are_the_pins(domain: &Domain, classes: &[Class]) -> bool {
    let pins = (domain.numbered..).zip(&domain.later).filter(|(_, is_exact)| **is_exact);
    let ranks: Vec<i64> = proper(classes).map(|(rank, _)| rank).collect();
    ranks.iter().all(|&rank| !domain.is_summary(rank)) && pins.into_iter().all(|(rank, _)| ranks.contains(&rank))
}

/// Whether the values are just the pinned ones, numbered as they first appear. Nothing in the text tells one value
/// from another, so every run has a twin in which they are.
fn are_numbered_in_order(classes: &[Class], pinned: usize) -> bool {
    let next = classes.iter().try_fold(0, |next, class| match class {
        Class::One(Value::Member(_, number)) if *number <= next => Some(next.max(number + 1)),
        Class::One(value) if value.is_none() => Some(next),
        _ => None,
    });
    next == Some(pinned)
}

fn sort_of(subject: &Subject, family: Family) -> Option<&Sort> {
    subject.system.families.iter().map(|(_, sort)| sort).find(|sort| sort.family() == Some(family))
}

/// A family of values whose members the text treats all alike.
fn is_symmetric(subject: &Subject, family: Family) -> bool {
    matches!(family, Family::Values(_)) && !subject.usage.ordered.contains(&family)
}

/// The rounds and blocks that a counterexample asks to exist, and the values of one type.
fn named<'a>(subject: &Subject, claim: &'a Claim) -> (Vec<&'a Binder>, Vec<&'a Binder>) {
    let all = existential(&claim.formula, claim.sought());
    let values = all.iter().filter_map(|binder| binder.sort.family()).find(|&family| is_symmetric(subject, family));
    let with = |test: &dyn Fn(Family) -> bool| {
        all.iter().copied().filter(|binder| binder.sort.family().is_some_and(test)).take(MAX_NAMED).collect()
    };
    (with(&|family| matches!(family, Family::Rounds | Family::Blocks)), with(&|family| Some(family) == values))
}

/// What the expression adds to a round.
fn shift(subject: &Subject, expr: &Expr) -> i64 {
    match expr.meaning() {
        ExprKind::Compute(a, operator, b) if subject.family(expr) == Some(Family::Rounds) => {
            let number = b.as_literal().or(a.as_literal()).unwrap_or(0);
            if *operator == Operator::Minus { -number } else { number }
        }
        _ => 0,
    }
}

/// A statement that sets what a property reads.
struct Setter<'a> {
    rule: &'a Rule,
    statement: &'a Statement,
    /// The tests of the `if`s around it from the inside out, and then the guard.
    conditions: Vec<&'a Expr>,
}

fn setters<'a>(subject: &'a Subject, claim: &'a Claim) -> Vec<Setter<'a>> {
    let sets = |statement: &Statement| {
        claim.formula.all().any(|part| match (&*part.kind, statement) {
            (ExprKind::Variable(read) | ExprKind::Entry(read, _), Statement::Assign(id, ..)) => read == id,
            (ExprKind::Sent(patterns) | ExprKind::Times(patterns), Statement::Broadcast(sent)) => {
                patterns.iter().any(|it| it.message == sent.message)
            }
            _ => false,
        })
    };
    let mut found = Vec::new();
    for rule in &subject.system.rules {
        let mut pending: Vec<_> = rule.body.iter().map(|statement| (statement, vec![&rule.guard])).collect();
        while let Some((statement, conditions)) = pending.pop() {
            if let Statement::If(test, then, otherwise) = statement {
                pending.extend(then.iter().chain(otherwise).map(|inner| (inner, [&[test], &conditions[..]].concat())));
            } else if sets(statement) {
                found.push(Setter { rule, statement, conditions });
            }
        }
    }
    found
}

/// Whether they all give one variable a literal, and there are a few of those to choose from.
fn store_rival_literals(setters: &[Setter]) -> bool {
    let stored = |setter: &Setter| match setter.statement {
        Statement::Assign(id, None, value) => match value.meaning() {
            ExprKind::Literal(value) => Some((*id, value.clone())),
            _ => None,
        },
        _ => None,
    };
    let all: BTreeSet<_> = setters.iter().map(stored).collect::<Option<_>>().unwrap_or_default();
    (2..=MAX_LISTED).contains(&all.len()) && all.first().map(|it| it.0) == all.last().map(|it| it.0)
}

/// For each setter, the round of the messages that its condition counts, and the value that it stores or counts.
fn events<'a>(subject: &'a Subject, claim: &'a Claim) -> Vec<Event<'a>> {
    let (system, mut events) = (&subject.system, Vec::new());
    let asked = named(subject, claim).1.first().and_then(|binder| binder.sort.family());
    let is_fit = |family| is_symmetric(subject, family) && asked.is_none_or(|asked| asked == family);
    let values = system.families.iter().map(|(_, sort)| sort).find(|sort| sort.family().is_some_and(is_fit));
    let setters = setters(subject, claim);
    let stores_literals = values.is_none() && store_rival_literals(&setters);
    for Setter { rule, statement, conditions } in setters {
        let witnesses = existential(&rule.guard, true);
        let is_bound = |id| rule.parameters.iter().chain(witnesses.iter().copied()).any(|binder| binder.id == id);
        let counted = |from_all: bool| {
            let patterns = conditions.iter().flat_map(|it| it.all()).filter_map(move |part| match &*part.kind {
                ExprKind::Received { patterns, from, .. } if (*from == Senders::All) == from_all => Some(patterns),
                ExprKind::Census { question, test, .. } if (*question == Census::Count) == from_all => {
                    if let ExprKind::Sent(patterns) = test.meaning() {
                        Some(patterns)
                    } else {
                        None
                    }
                }
                _ => None,
            });
            patterns.flatten().flat_map(|it| it.fields.iter().zip(&system.messages[it.message.0].fields))
        };
        let counted = counted(true).chain(counted(false)).filter_map(|(field, sort)| Some((field.as_ref()?, sort)));
        let stored: Vec<(&Expr, &Sort)> = match statement {
            Statement::Assign(id, index, value) => {
                index.iter().zip(&system.variables[id.0].index).chain([(value, &system.variables[id.0].sort)]).collect()
            }
            Statement::Broadcast(sent) => {
                sent.fields.iter().flatten().zip(&system.messages[sent.message.0].fields).collect()
            }
            Statement::If(..) => Vec::new(),
        };
        let usable = |(expr, _): &(&Expr, &Sort)| reads(system, expr).binders.into_iter().all(is_bound);
        let (counted, stored): (Vec<_>, Vec<_>) =
            (counted.filter(usable).collect(), stored.into_iter().filter(usable).collect());
        // Where the condition has several rounds in a row, the first of them is pinned.
        let rounds = counted.iter().chain(&stored).filter(|(_, sort)| sort.family() == Some(Family::Rounds));
        let round = rounds.min_by_key(|(expr, _)| shift(subject, expr)).map(|&(expr, _)| expr);
        let Some(round) = round.zip(sort_of(subject, Family::Rounds)) else { continue };
        let value = match values {
            Some(sort) => stored
                .iter()
                .chain(&counted)
                .find(|(_, it)| it.family() == sort.family())
                .map(|&(expr, _)| (expr, sort)),
            None if stores_literals => stored.last().copied().filter(|(_, sort)| sort.family().is_none()),
            None => stored
                .iter()
                .find_map(|&(expr, _)| match expr.meaning() {
                    ExprKind::Bound(id) => Some((expr, &subject.usage.binders[id])),
                    _ => None,
                })
                .filter(|(_, sort)| sort.family().is_none() && sort.values().len() <= MAX_LISTED),
        };
        let is_read = |binder: &&Binder| {
            [round.0]
                .into_iter()
                .chain(value.map(|it| it.0))
                .any(|expr| reads(system, expr).binders.contains(&binder.id))
        };
        let witnesses = witnesses.iter().copied().filter(is_read).collect();
        events.push(Event { statement: Place(statement), round, value, witnesses });
    }
    events
}
