//! Finds the messages with which a process can take a step.

use super::eval::{Local, View, bindings};
use super::expr::{Connective, Expr, ExprKind, MessageId, Operator, Pattern};
use super::fault::Fault;
use super::model::{Rule, Statement, System};
use super::run::{Action, Delivery, Payload, Run};
use super::scene::{Member, Scene, receive};
use super::value::{Value, combinations};
use crate::logic::Relation;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The most deliveries of which every subset is tried.
pub const MAX_CHOICE: usize = 14;

/// The kinds of message whose receipt can disable a step, or change what it does.
pub fn hindering(system: &System) -> FxHashSet<MessageId> {
    let mut found = FxHashSet::default();
    for rule in &system.rules {
        hinders(&rule.guard, Some(true), &mut found);
        rule.expressions().skip(1).for_each(|expr| hinders(expr, None, &mut found));
    }
    found
}

/// Whether a condition only gets truer as more is received.
pub fn only_rises(condition: &Expr) -> bool {
    let mut found = FxHashSet::default();
    hinders(condition, Some(true), &mut found);
    found.is_empty()
}

/// `helps` says whether it helps the step that the expression is larger, or true, if that is known.
fn hinders(expr: &Expr, helps: Option<bool>, found: &mut FxHashSet<MessageId>) {
    let (against, parts) = (helps.map(|helps| !helps), expr.parts());
    let signs = match &*expr.kind {
        ExprKind::Received { patterns, .. } if helps != Some(true) => {
            found.extend(patterns.iter().map(|pattern| pattern.message));
            [None; 2]
        }
        ExprKind::Not(_) | ExprKind::Connect(_, Connective::Implies, _) => [against, helps],
        ExprKind::Compare(_, Relation::Lt | Relation::Le, _) => [against, helps],
        ExprKind::Compare(_, Relation::Gt | Relation::Ge, _) | ExprKind::Compute(_, Operator::Minus, _) => {
            [helps, against]
        }
        // No number that is written is negative.
        ExprKind::Compute(a, Operator::Times, b) if a.as_literal().or(b.as_literal()).is_some() => [helps; 2],
        ExprKind::Compute(_, Operator::Over, divisor) if divisor.as_literal().is_some() => [helps; 2],
        ExprKind::Compute(_, Operator::Plus, _) | ExprKind::Connect(..) => [helps; 2],
        ExprKind::Defined { .. } | ExprKind::Forall(..) | ExprKind::Exists(..) => [helps; 2],
        ExprKind::Holds { .. } => [helps; 2],
        _ => [None; 2],
    };
    parts.into_iter().enumerate().for_each(|(at, part)| hinders(part, signs.get(at).copied().flatten(), found));
}

/// What one process may receive for one action, beyond what it holds.
pub struct Offer<'a> {
    view: View<'a>,
    member: &'a Member,
    action: &'a Action,
    /// These can only help. Those of correct senders come first.
    pub harmless: Vec<Delivery>,
    risky: Vec<Delivery>,
}

impl<'a> Offer<'a> {
    pub fn new(
        view: View<'a>,
        scene: &Scene,
        member: &'a Member,
        action: &'a Action,
        hindering: &FxHashSet<MessageId>,
    ) -> Offer<'a> {
        let mut offered = BTreeSet::new();
        if let Action::Rule(rule, arguments) = action {
            let own = View { own: Some(&member.local), ..view };
            for (message, fields) in counted(&own, &view.system.rules[*rule], arguments) {
                let fits = |(field, value): (&Option<Value>, &Value)| field.iter().all(|field| field == value);
                let fits = |it: &&Payload| it.message == message && fields.iter().zip(&it.fields).all(fits);
                for (group, sender) in scene.0.iter().enumerate() {
                    match sender {
                        Some(sender) => {
                            offered.extend(sender.local.sent.iter().filter(fits).map(|it| (group, it.clone())))
                        }
                        None if !view.system.can_forge(message) => {}
                        None => offered.extend(forged(view.system, view.run, message, &fields).map(|it| (group, it))),
                    }
                }
            }
        }
        offered.retain(|(group, payload)| !member.inbox.get(payload).is_some_and(|from| from.contains(group)));
        let (risky, harmless) = offered.into_iter().partition(|(_, payload)| hindering.contains(&payload.message));
        Offer { view, member, action, harmless, risky }
    }

    /// Counts the harmless deliveries of some senders among those that can do harm. A process that is given a message
    /// which no fair run owes it may have to take a step that it could otherwise leave.
    pub fn withholding(mut self, is_withheld: impl Fn(usize) -> bool) -> Offer<'a> {
        self.risky.extend(self.harmless.extract_if(.., |(sender, _)| is_withheld(*sender)));
        self
    }

    /// The deliveries that can do harm.
    pub fn risky(&self) -> &[Delivery] {
        &self.risky
    }

    /// The state after the action, if it is enabled once the process has received these too.
    pub fn outcome<'d>(&self, received: impl Iterator<Item = &'d Delivery>) -> Result<Option<Local>, Fault> {
        let mut inbox = self.member.inbox.clone();
        receive(&mut inbox, received);
        self.view.act(&self.member.local, &inbox, self.action)
    }

    /// Whether [`Self::choices`] has every set.
    pub fn is_small(&self) -> bool {
        self.risky.len() <= MAX_CHOICE
    }

    /// Sets of the deliveries that can do harm, the smaller ones first. Where there are many, it varies only how
    /// many senders of each message are heard.
    pub fn choices(&self) -> Vec<Vec<Delivery>> {
        let mut alike = IndexMap::<_, Vec<Delivery>>::new();
        for delivery in &self.risky {
            alike.entry((self.is_small().then_some(delivery.0), &delivery.1)).or_default().push(delivery.clone());
        }
        let prefixes = |all: &Vec<Delivery>| (0..=all.len()).map(|length| all[..length].to_vec()).collect();
        let sets = combinations(alike.values().map(prefixes).collect()).take(1 << MAX_CHOICE);
        let mut sets: Vec<Vec<Delivery>> = sets.map(|parts| parts.concat()).collect();
        sets.sort_by_key(Vec::len);
        sets
    }

    /// `chosen`, and as few of the harmless deliveries as keep the outcome.
    pub fn trimmed(&self, chosen: &[Delivery], outcome: &Local) -> Result<Vec<Delivery>, Fault> {
        let mut kept = vec![true; self.harmless.len()];
        let listed = |kept: &[bool]| -> Vec<Delivery> {
            let harmless = self.harmless.iter().zip(kept).filter(|(_, is_kept)| **is_kept);
            chosen.iter().chain(harmless.map(|(delivery, _)| delivery)).cloned().collect()
        };
        let mut pending = Vec::from([(0, kept.len())]);
        while let Some((start, end)) = pending.pop() {
            kept[start..end].fill(false);
            if self.outcome(listed(&kept).iter())?.as_ref() != Some(outcome) {
                kept[start..end].fill(true);
                let middle = start.midpoint(end);
                pending.extend([(start, middle), (middle, end)].into_iter().filter(|_| middle > start));
            }
        }
        Ok(listed(&kept))
    }
}

/// Patterns that take in all the messages that a rule counts. A field that is not known before the step is left open.
fn counted(view: &View, rule: &Rule, arguments: &[Value]) -> BTreeSet<(MessageId, Vec<Option<Value>>)> {
    let assigned = rule.statements().into_iter().filter_map(|statement| match statement {
        Statement::Assign(id, ..) => Some(*id),
        _ => None,
    });
    let (assigned, mut found): (Vec<_>, _) = (assigned.collect(), BTreeSet::new());
    for (position, expr) in rule.expressions().enumerate() {
        let may_change = |part: &Expr| match &*part.kind {
            ExprKind::Variable(id) | ExprKind::Entry(id, _) => position > 0 && assigned.contains(id),
            ExprKind::Sent(_) => true,
            _ => false,
        };
        let known = |field: &Option<Expr>| {
            view.value(field.as_ref().filter(|field| !field.all().any(may_change))?, &mut bindings(rule, arguments))
                .ok()
        };
        for part in expr.all() {
            if let ExprKind::Received { patterns, .. } = &*part.kind {
                found.extend(
                    patterns
                        .iter()
                        .map(|Pattern { message, fields, .. }| (*message, fields.iter().map(known).collect())),
                );
            }
        }
    }
    found
}

/// The messages with these fields that a Byzantine process can send, within the horizon.
fn forged(system: &System, run: &Run, message: MessageId, fields: &[Option<Value>]) -> impl Iterator<Item = Payload> {
    let options = fields.iter().zip(&system.messages[message.0].fields).map(|(field, sort)| match field {
        Some(value) => Vec::from_iter(sort.contains(value).then(|| value.clone())),
        None => run.horizon.members(sort),
    });
    combinations(options.collect()).map(move |fields| Payload { message, fields })
}
