//! How the variables of a specification are laid out in fields of processes.
//!
//! The layout starts as what the initial predicate needs, and grows until it holds all that a step
//! can produce. A state of the specification is then a value for each field, together with the
//! messages that each process holds.

use super::evaluator::Evaluator;
use super::logic::{FieldId, Proposition, Term, TermId, Who};
use super::slot::{Broadcast, Form, Member, MessageKind, Pair, Slot, SlotId};
use super::stop::Outcome;
use super::sym::{Each, Map, Sym, hole, holes};
use crate::lang::tla::spec::Declared;
use crate::lang::tla::value::Value;
use crate::logic::Linear;
use crate::logic::bdd::Bdd;
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone)]
pub struct Layout<'d> {
    evaluator: Evaluator<'d>,
    pub slots: Vec<Slot<Bdd<'d>>>,
    pub kinds: Vec<MessageKind<Bdd<'d>>>,
    /// The fields that some step changes.
    pub written: BTreeSet<FieldId>,
}

impl<'d> std::ops::Deref for Layout<'d> {
    type Target = Evaluator<'d>;

    fn deref(&self) -> &Evaluator<'d> {
        &self.evaluator
    }
}

impl<'d> Layout<'d> {
    /// One in which no variable has a place yet.
    pub fn new(evaluator: Evaluator<'d>) -> Self {
        let slot = |variable: &Declared| Slot {
            name: variable.name.clone(),
            place: variable.place,
            owned: false,
            starts: 0,
            form: Form::Unset,
        };
        let slots = evaluator.spec.variables.iter().map(slot).collect();
        Layout { evaluator, slots, kinds: Vec::new(), written: BTreeSet::new() }
    }

    pub fn state(&self) -> Vec<Option<Sym<'d>>> {
        (0..self.spec.variables.len()).map(|variable| Some(self.value(variable, None))).collect()
    }

    pub fn value(&self, slot: SlotId, owner: Option<Who>) -> Sym<'d> {
        match &self.slots[slot].form {
            Form::Unset => Sym::undefined(),
            &Form::Scalar(field) => self.join(
                self.field(field)
                    .values
                    .iter()
                    .enumerate()
                    .map(|(i, value)| (self.is(field, i, owner), self.constant(value))),
            ),
            Form::Counter { start, tally } => Sym::Int(self.total(start, *tally)),
            &Form::Received(kind) => Sym::Int(self.received(kind, owner.expect("a process has received them"))),
            &Form::Process(flag) => Sym::Process(Who::Named(flag)),
            Form::Set(members) => {
                let holes = |shape| (0..holes(shape)).map(Who::Hole).collect::<Vec<_>>();
                Sym::set(
                    members
                        .iter()
                        .map(|(shape, member)| (shape.clone(), self.member(member, owner, &holes(shape))))
                        .collect(),
                )
            }
            Form::Map { table, each } => {
                let each = each.map(|(domain, inner)| {
                    let who = self.fresh();
                    Each { who, domain: self.rename(domain, &[(Who::Me, who)]), body: self.value(inner, Some(who)) }
                });
                Sym::Map(Rc::new(Map {
                    table: table.iter().map(|(key, &inner)| (key.clone(), self.value(inner, owner))).collect(),
                    each,
                }))
            }
        }
    }

    pub fn received(&self, kind: usize, owner: Who) -> Linear<TermId> {
        self.var(Term::Received { kind, owner }).into()
    }

    /// What is always true of a process's count of messages.
    pub fn received_bounds(&self, kind: usize, owner: Who) -> Bdd<'d> {
        let (MessageKind { start, bounds, .. }, count) = (&self.kinds[kind], self.received(kind, owner));
        self.at_most(&self.exact(Linear::number((*start).into())), &count)
            & Bdd::all(bounds.iter().map(|bound| self.at_most(&count, bound)))
    }

    /// The numbers that a tally can be.
    pub fn amounts(&self, tally: FieldId) -> Vec<i64> {
        self.field(tally).values.iter().map(|value| if let Value::Int(amount) = value { *amount } else { 0 }).collect()
    }

    /// A counter, by the processes that have added at least so much: those counts never fall.
    pub fn total(&self, start: &Linear<TermId>, tally: FieldId) -> Linear<TermId> {
        let (amounts, who, mut total) = (self.amounts(tally), self.fresh(), start.clone());
        for &amount in amounts.iter().filter(|&&amount| amount != 0) {
            let reaches = |other: i64| other * amount.signum() >= amount.abs();
            let below = amounts
                .iter()
                .filter(|&&other| !reaches(other))
                .map(|other| other * amount.signum())
                .max()
                .unwrap_or(0);
            let test =
                Bdd::any((0..amounts.len()).filter(|&i| reaches(amounts[i])).map(|i| self.is(tally, i, Some(who))));
            total = self
                .exact(Linear::combine([(1, &total), (amount - below * amount.signum(), &self.passing(who, test))]));
        }
        total
    }

    /// Whether the element with these processes in its holes is in the set.
    pub fn member(&self, member: &Member<Bdd<'d>>, owner: Option<Who>, whos: &[Who]) -> Bdd<'d> {
        let pair = match member {
            Member::Flag(flag) => return self.bit(*flag, 1, owner.or(whos.first().copied())),
            Member::Pair(pair) => pair,
        };
        let ends = pair.ends(owner, whos);
        let all_at_once = pair.broadcasts.iter().map(|&Broadcast { from, audience, flag }| {
            self.bit(flag, 1, Some(ends[from]))
                & self.rename(audience, &[(Who::Me, ends[from]), (Who::Hole(0), ends[1 - from])])
        });
        let singly = pair.singly.map(|(end, kind)| {
            let (owner, sender) = (ends[end], ends[1 - end]);
            self.formula(Proposition::Has { kind, owner, sender })
                & self.rename(self.kinds[kind].senders, &[(Who::Me, sender)])
                & self.rename(self.kinds[kind].holders, &[(Who::Me, owner)])
        });
        Bdd::any(all_at_once.chain(singly)) & pair.tied.map_or(Bdd::TRUE, |tied| self.same(whos[tied], ends[0]))
    }

    /// The fields of a slot, each with a test of the processes that have it.
    pub fn fields_of(&self, slot: SlotId, domain: Bdd<'d>, found: &mut Vec<(FieldId, Bdd<'d>)>) {
        match &self.slots[slot].form {
            Form::Unset | Form::Received(_) => {}
            Form::Scalar(field) | Form::Process(field) => found.push((*field, domain)),
            // These record what a process has done, so they start at their first value in all.
            Form::Counter { tally, .. } => found.push((*tally, Bdd::FALSE)),
            Form::Set(members) => members.values().for_each(|member| match member {
                Member::Flag(flag) => found.push((*flag, domain)),
                Member::Pair(pair) => {
                    found.extend(pair.broadcasts.iter().map(|broadcast| (broadcast.flag, Bdd::FALSE)))
                }
            }),
            Form::Map { table, each } => {
                table.values().for_each(|&inner| self.fields_of(inner, domain, found));
                each.iter().for_each(|&(domain, inner)| self.fields_of(inner, domain, found));
            }
        }
    }

    /// A name for the elements of a shape.
    pub fn element_name(&self, slot: SlotId, shape: &Value) -> String {
        fn words(shape: &Value) -> Vec<String> {
            match shape {
                Value::Map(entries) => entries.iter().flat_map(|(_, item)| words(item)).collect(),
                _ if *shape == hole() => Vec::new(),
                _ => vec![shape.label()],
            }
        }
        [vec![self.slots[slot].name.clone()], words(shape)].concat().join(" ")
    }

    pub fn add_kind(&mut self, start: i64) -> usize {
        self.kinds.push(MessageKind { senders: Bdd::FALSE, holders: Bdd::FALSE, start, bounds: Vec::new() });
        self.kinds.len() - 1
    }

    /// Which hole of an element with three processes always has the owner in it.
    pub fn tied_hole(&self, slot: SlotId, owner: Option<Who>, whos: &[Who], when: Bdd<'d>) -> Outcome<Option<usize>> {
        let tied =
            |owner| whos.iter().position(|&who| self.merged(when & !self.same(who, owner), Who::Me) == Bdd::FALSE);
        match (owner.map(tied), whos.len()) {
            (None, 0..=2) | (Some(_), 0..=1) => Ok(None),
            (Some(Some(hole)), 2) => Ok(Some(hole)),
            _ => self.slots[slot].refuse(
                "has elements that relate more than two processes",
                "let a message name only its sender and its destination",
            ),
        }
    }

    pub fn member_mut(&mut self, slot: SlotId, shape: &Value, tied: Option<usize>) -> &mut Member<Bdd<'d>> {
        let (name, ends) = (self.element_name(slot, shape), holes(shape) + usize::from(self.slots[slot].owned));
        let Form::Set(members) = &mut self.slots[slot].form else { unreachable!("only sets have members") };
        let new = || {
            if ends < 2 {
                Member::Flag(self.evaluator.add_flag(name, ends == 1))
            } else {
                Member::Pair(Pair { tied, broadcasts: Vec::new(), singly: None })
            }
        };
        members.entry(shape.clone()).or_insert_with(new)
    }

    /// What a test of [`Who::Me`] says of the fields that can gain no values, so that its meaning stays.
    pub fn unchanging(&self, test: Bdd<'d>) -> Bdd<'d> {
        let scalar = |field| {
            self.slots
                .iter()
                .any(|slot| matches!(slot.form, Form::Scalar(own) | Form::Counter { tally: own, .. } if own == field))
        };
        test.project(|id| matches!(self.atom(id), Proposition::Bit { field, who: Some(Who::Me), .. } if !scalar(field)))
    }

    /// Gives a field one more value, unless it has it. Returns how many it has.
    pub fn add_value(&self, slot: SlotId, field: FieldId, value: Value) -> Outcome<usize> {
        /// The most values of one field.
        const MAX_VALUES: usize = 64;
        let values = &mut self.fields.borrow_mut()[field].values;
        if !values.contains(&value) {
            values.push(value);
        }
        if values.len() > MAX_VALUES {
            return self.slots[slot].refuse(
                &format!("takes too many values: the limit is {MAX_VALUES}"),
                "bound it, or use smaller sets of values",
            );
        }
        Ok(values.len())
    }
}
