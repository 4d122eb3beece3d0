//! How the variables of a specification are laid out in fields of processes.
//!
//! The layout starts as what the initial predicate needs, and grows until it holds all that a step
//! can produce. A state of the specification is then a value for each field, together with the
//! messages that each process holds.

use super::logic::{FieldId, Proposition, Term, TermId, Who};
use super::sym::{Each, Map, Sym, hole, holes};
use super::{Model, Outcome};
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::value::Value;
use crate::logic::Linear;
use crate::logic::bdd::Bdd;
use std::collections::BTreeMap;
use std::rc::Rc;

/// An index into [`Model::slots`]. The first are the variables.
pub type SlotId = usize;

/// A variable, or a part of one.
#[derive(Clone)]
pub struct Slot {
    pub name: String,
    pub place: Place,
    /// Whether it lies under a function of processes, so that each has its own.
    pub owned: bool,
    /// How many values the initial predicate allows, for a scalar.
    pub starts: usize,
    pub form: Form,
}

#[derive(Clone)]
pub enum Form {
    Unset,
    /// One of a few values.
    Scalar(FieldId),
    /// A shared number: its first value, and what each process has added.
    Counter {
        start: Linear<TermId>,
        tally: FieldId,
    },
    /// A process's count of the messages of one of [`Model::kinds`].
    Received(usize),
    /// The process that has this flag.
    Process(FieldId),
    /// For each shape, where it is kept whether an element is in the set.
    Set(BTreeMap<Value, Member>),
    /// The domain of `each` is a test of [`Who::Me`].
    Map {
        table: BTreeMap<Value, SlotId>,
        each: Option<(Bdd, SlotId)>,
    },
}

#[derive(Clone)]
pub enum Member {
    /// The element has at most one process, counting the owner of the set, and this is its flag.
    Flag(FieldId),
    Pair(Pair),
}

/// Elements that relate two processes, its *ends*: the owner of the set, if any, and those in the holes.
#[derive(Clone, Default)]
pub struct Pair {
    /// A hole that always has the owner in it.
    pub tied: Option<usize>,
    pub broadcasts: Vec<Broadcast>,
    /// For elements that come one by one: the end that holds them, and one of [`Model::kinds`].
    pub singly: Option<(usize, usize)>,
}

/// The process at end `from` has added at once the elements for all that pass `audience`.
#[derive(Clone)]
pub struct Broadcast {
    pub from: usize,
    /// A test of `Who::Hole(0)` that never changes. It may compare it to [`Who::Me`], the sender.
    pub audience: Bdd,
    pub flag: FieldId,
}

/// Messages that a process takes in by itself, as a set or as a number.
#[derive(Clone)]
pub struct Kind {
    /// A test of [`Who::Me`] that the sender of each passes, from the time that it is taken in.
    pub senders: Bdd,
    /// A test of constant sets and names that each process that holds one passes.
    pub holders: Bdd,
    /// For a number: its first value, and terms that it never exceeds.
    pub start: i64,
    pub bounds: Vec<Linear<TermId>>,
}

impl Slot {
    pub fn refuse<T>(&self, what: &str, help: &str) -> Outcome<T> {
        Err(Problem::new(self.place, format!("`{}` {what}", self.name)).help(help).into())
    }

    pub fn mixed<T>(&self) -> Outcome<T> {
        self.refuse(
            "changes its domain, or holds values of different kinds",
            "keep it a set, or a function or record with one domain",
        )
    }

    pub fn not_finite<T>(&self) -> Outcome<T> {
        self.refuse(
            "holds a process, a count or a parameter for each process, where only a few plain values fit",
            "keep a flag or a value, and put processes into messages",
        )
    }
}

impl Pair {
    pub fn ends<T: Copy>(&self, owner: Option<T>, whos: &[T]) -> [T; 2] {
        let mut ends = owner
            .into_iter()
            .chain(whos.iter().enumerate().filter(|&(i, _)| Some(i) != self.tied).map(|(_, &who)| who));
        [(); 2].map(|()| ends.next().expect("a pair has two ends"))
    }
}

impl Model<'_> {
    pub fn state(&self) -> Vec<Option<Sym>> {
        (0..self.spec.variables.len()).map(|variable| Some(self.value(variable, None))).collect()
    }

    pub fn value(&self, slot: SlotId, owner: Option<Who>) -> Sym {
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
    pub fn received_bounds(&self, kind: usize, owner: Who) -> Bdd {
        let (Kind { start, bounds, .. }, count) = (&self.kinds[kind], self.received(kind, owner));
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
    pub fn member(&self, member: &Member, owner: Option<Who>, whos: &[Who]) -> Bdd {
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
    pub fn fields_of(&self, slot: SlotId, domain: Bdd, found: &mut Vec<(FieldId, Bdd)>) {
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
        self.kinds.push(Kind { senders: Bdd::FALSE, holders: Bdd::FALSE, start, bounds: Vec::new() });
        self.kinds.len() - 1
    }

    /// Which hole of an element with three processes always has the owner in it.
    pub fn tied_hole(&self, slot: SlotId, owner: Option<Who>, whos: &[Who], when: Bdd) -> Outcome<Option<usize>> {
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

    pub fn member_mut(&mut self, slot: SlotId, shape: &Value, tied: Option<usize>) -> &mut Member {
        let (name, ends) = (self.element_name(slot, shape), holes(shape) + usize::from(self.slots[slot].owned));
        let Form::Set(members) = &mut self.slots[slot].form else { unreachable!("only sets have members") };
        let new = || {
            if ends < 2 {
                Member::Flag(self.logic.add_flag(name, ends == 1))
            } else {
                Member::Pair(Pair { tied, ..Pair::default() })
            }
        };
        members.entry(shape.clone()).or_insert_with(new)
    }

    /// What a test of [`Who::Me`] says of the fields that can gain no values, so that its meaning stays.
    pub fn unchanging(&self, test: Bdd) -> Bdd {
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
