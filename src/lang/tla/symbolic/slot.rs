//! Where each part of a variable is kept. `T` is a test of processes.

use super::logic::{FieldId, TermId};
use super::stop::Outcome;
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::value::Value;
use crate::logic::Linear;
use std::collections::BTreeMap;

/// An index into the layout's slots. The first are the variables.
pub type SlotId = usize;

/// A variable, or a part of one.
#[derive(Clone)]
pub struct Slot<T> {
    pub name: String,
    pub place: Place,
    /// Whether it lies under a function of processes, so that each has its own.
    pub owned: bool,
    /// How many values the initial predicate allows, for a scalar.
    pub starts: usize,
    pub form: Form<T>,
}

#[derive(Clone)]
pub enum Form<T> {
    Unset,
    /// One of a few values.
    Scalar(FieldId),
    /// A shared number: its first value, and what each process has added.
    Counter {
        start: Linear<TermId>,
        tally: FieldId,
    },
    /// A process's count of the messages of one of the layout's kinds of message.
    Received(usize),
    /// The process that has this flag.
    Process(FieldId),
    /// For each shape, where it is kept whether an element is in the set.
    Set(BTreeMap<Value, Member<T>>),
    /// The domain of `each` is a test of [`Who::Me`].
    Map {
        table: BTreeMap<Value, SlotId>,
        each: Option<(T, SlotId)>,
    },
}

#[derive(Clone)]
pub enum Member<T> {
    /// The element has at most one process, counting the owner of the set, and this is its flag.
    Flag(FieldId),
    Pair(Pair<T>),
}

/// Elements that relate two processes, its *ends*: the owner of the set, if any, and those in the holes.
#[derive(Clone)]
pub struct Pair<T> {
    /// A hole that always has the owner in it.
    pub tied: Option<usize>,
    pub broadcasts: Vec<Broadcast<T>>,
    /// For elements that come one by one: the end that holds them, and one of the layout's kinds of message.
    pub singly: Option<(usize, usize)>,
}

/// The process at end `from` has added at once the elements for all that pass `audience`.
#[derive(Clone)]
pub struct Broadcast<T> {
    pub from: usize,
    /// A test of `Who::Hole(0)` that never changes. It may compare it to [`Who::Me`], the sender.
    pub audience: T,
    pub flag: FieldId,
}

/// Messages that a process takes in by itself, as a set or as a number.
#[derive(Clone)]
pub struct MessageKind<T> {
    /// A test of [`Who::Me`] that the sender of each passes, from the time that it is taken in.
    pub senders: T,
    /// A test of constant sets and names that each process that holds one passes.
    pub holders: T,
    /// For a number: its first value, and terms that it never exceeds.
    pub start: i64,
    pub bounds: Vec<Linear<TermId>>,
}

impl<T> Slot<T> {
    pub fn refuse<R>(&self, what: &str, help: &str) -> Outcome<R> {
        Err(Problem::new(self.place, format!("`{}` {what}", self.name)).help(help).into())
    }

    pub fn mixed<R>(&self) -> Outcome<R> {
        self.refuse(
            "changes its domain, or holds values of different kinds",
            "keep it a set, or a function or record with one domain",
        )
    }

    pub fn not_finite<R>(&self) -> Outcome<R> {
        self.refuse(
            "holds a process, a count or a parameter for each process, where only a few plain values fit",
            "keep a flag or a value, and put processes into messages",
        )
    }
}

impl<T> Pair<T> {
    pub fn ends<W: Copy>(&self, owner: Option<W>, whos: &[W]) -> [W; 2] {
        let mut ends = owner
            .into_iter()
            .chain(whos.iter().enumerate().filter(|&(i, _)| Some(i) != self.tied).map(|(_, &who)| who));
        [(); 2].map(|()| ends.next().expect("a pair has two ends"))
    }
}

impl<T: Copy> Form<T> {
    /// The same form, with each test replaced.
    pub fn map<U>(&self, test: &impl Fn(T) -> U) -> Form<U> {
        let broadcast =
            |&Broadcast { from, audience, flag }: &Broadcast<T>| Broadcast { from, audience: test(audience), flag };
        let member = |member: &Member<T>| match member {
            Member::Flag(flag) => Member::Flag(*flag),
            Member::Pair(Pair { tied, broadcasts, singly }) => Member::Pair(Pair {
                tied: *tied,
                broadcasts: broadcasts.iter().map(broadcast).collect(),
                singly: *singly,
            }),
        };
        match self {
            Form::Unset => Form::Unset,
            Form::Scalar(field) => Form::Scalar(*field),
            Form::Counter { start, tally } => Form::Counter { start: start.clone(), tally: *tally },
            Form::Received(kind) => Form::Received(*kind),
            Form::Process(flag) => Form::Process(*flag),
            Form::Set(members) => {
                Form::Set(members.iter().map(|(shape, each)| (shape.clone(), member(each))).collect())
            }
            Form::Map { table, each } => {
                Form::Map { table: table.clone(), each: each.map(|(domain, inner)| (test(domain), inner)) }
            }
        }
    }
}
