//! The fields of all processes at one size, and how a concrete state stands to them.

use super::decoder::{Decoder, Test, at};
use super::logic::{FieldId, Proposition, Who};
use super::slot::{Broadcast, Form, Member, SlotId};
use super::sym::{hole, holes};
use crate::lang::tla::concrete::instance::State;
use crate::lang::tla::value::{Value, product};
use crate::logic::Var;
use std::collections::BTreeMap;

/// What a process holds beyond the fields: a message from a sender, or a number of messages.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Held {
    pub owner: usize,
    pub kind: usize,
    pub sender: Option<usize>,
    pub amount: i64,
}

pub struct World<'a> {
    pub decoder: &'a Decoder,
    /// The values of the parameters, and then of the derived variables.
    pub params: &'a [i64],
    pub derived: Vec<i64>,
    pub processes: Vec<Value>,
    pub locals: Vec<BTreeMap<FieldId, usize>>,
    pub shared: BTreeMap<FieldId, usize>,
}

impl World<'_> {
    fn index(&self, field: FieldId, process: Option<usize>) -> usize {
        process.map_or(&self.shared, |process| &self.locals[process]).get(&field).copied().unwrap_or(0)
    }

    /// Whether `other` passes a test in which `me` is [`Who::Me`].
    fn passes(&self, test: &Test, me: usize, other: usize) -> bool {
        test.holds(|proposition| match *proposition {
            Proposition::Bit { field, value, who } => {
                self.index(field, Some(if who == Some(Who::Me) { me } else { other })) == value
            }
            _ => me == other,
        })
    }

    pub fn named(&self, flag: FieldId) -> Value {
        let process = (0..self.processes.len()).find(|&process| self.index(flag, Some(process)) == 1);
        process.map_or_else(hole, |process| self.processes[process].clone())
    }

    /// The state in which no process holds anything.
    pub fn state(&self) -> State {
        (0..self.decoder.variable_count).map(|variable| self.value(variable, None)).collect()
    }

    fn value(&self, slot: SlotId, owner: Option<usize>) -> Value {
        let (decoder, all) = (self.decoder, Vec::from_iter(0..self.processes.len()));
        match &decoder.forms[slot] {
            Form::Unset => hole(),
            &Form::Scalar(field) => decoder.fields[field].values[self.index(field, owner)].clone(),
            Form::Counter { start, tally } => {
                let start = start.eval(|var| {
                    if let Var::Derived(id) = var { self.derived[id.0] } else { at(&var.into(), self.params) }
                });
                let amount = |value: &Value| if let Value::Int(amount) = value { *amount } else { 0 };
                let amounts: Vec<i64> = decoder.fields[*tally].values.iter().map(amount).collect();
                Value::Int(
                    all.iter().fold(start as i64, |sum, &process| {
                        sum.saturating_add(amounts[self.index(*tally, Some(process))])
                    }),
                )
            }
            &Form::Received(kind) => Value::Int(decoder.kinds[kind].0),
            &Form::Process(flag) => self.named(flag),
            Form::Set(members) => Value::set(members.iter().flat_map(|(shape, member)| {
                let rows = product(&vec![&all; holes(shape)], usize::MAX).unwrap_or_default().into_iter();
                let rows = rows.filter(move |inside| match member {
                    Member::Flag(flag) => self.index(*flag, owner.or(inside.first().copied())) == 1,
                    Member::Pair(pair) => {
                        let ends = pair.ends(owner, inside);
                        let sent = |b: &Broadcast<Test>| {
                            self.index(b.flag, Some(ends[b.from])) == 1
                                && self.passes(&b.audience, ends[b.from], ends[1 - b.from])
                        };
                        pair.tied.is_none_or(|tied| inside[tied] == ends[0]) && pair.broadcasts.iter().any(sent)
                    }
                });
                rows.map(move |inside| self.fill(shape, &mut inside.into_iter()))
            })),
            Form::Map { table, each } => {
                let each = each.iter().flat_map(|&(ref domain, inner)| {
                    all.iter()
                        .filter(move |&&p| self.passes(domain, p, p))
                        .map(move |&p| (self.processes[p].clone(), self.value(inner, Some(p))))
                });
                Value::map(table.iter().map(|(key, &inner)| (key.clone(), self.value(inner, owner))).chain(each))
            }
        }
    }

    fn fill(&self, shape: &Value, inside: &mut impl Iterator<Item = usize>) -> Value {
        match shape {
            Value::Map(entries) => {
                Value::Map(entries.iter().map(|(key, item)| (key.clone(), self.fill(item, inside))).collect())
            }
            _ if *shape == hole() => inside.next().map_or_else(hole, |process| self.processes[process].clone()),
            _ => shape.clone(),
        }
    }

    /// The processes in the holes, if the element has this shape.
    pub fn holes_of(&self, shape: &Value, element: &Value) -> Option<Vec<usize>> {
        match (shape, element) {
            (Value::Map(parts), Value::Map(items)) if parts.len() == items.len() => {
                let each = parts
                    .iter()
                    .zip(items.iter())
                    .map(|(part, item)| self.holes_of(&part.1, &item.1).filter(|_| part.0 == item.0));
                Some(each.collect::<Option<Vec<_>>>()?.concat())
            }
            _ if holes(shape) == 1 && !matches!(shape, Value::Map(_)) => {
                Some(vec![self.processes.iter().position(|process| process == element)?])
            }
            _ => (shape == element).then(Vec::new),
        }
    }

    /// What the processes hold in `state`, sorted, if its fields are those of `bare`.
    pub fn held(&self, bare: &State, state: &State) -> Option<Vec<Held>> {
        let mut held = Vec::new();
        bare.iter()
            .zip(state)
            .enumerate()
            .try_for_each(|(variable, (bare, value))| self.compare(variable, None, bare, value, &mut held))?;
        held.sort();
        Some(held)
    }

    fn compare(
        &self,
        slot: SlotId,
        owner: Option<usize>,
        bare: &Value,
        value: &Value,
        held: &mut Vec<Held>,
    ) -> Option<()> {
        match (&self.decoder.forms[slot], bare, value) {
            _ if bare == value => {}
            (&Form::Received(kind), _, &Value::Int(amount)) => {
                held.push(Held { owner: owner?, kind, sender: None, amount })
            }
            (Form::Set(members), Value::Set(least), Value::Set(elements)) => {
                let mut least = least.iter().peekable();
                for element in elements.iter().filter(|element| least.next_if_eq(element).is_none()) {
                    let found =
                        members.iter().find_map(|(shape, member)| Some((member, self.holes_of(shape, element)?)));
                    let (Member::Pair(pair), inside) = found? else { return None };
                    let (ends, (end, kind)) = (pair.ends(owner, &inside), pair.singly?);
                    let sender = ends[1 - end];
                    self.passes(&self.decoder.kinds[kind].1, sender, sender).then_some(())?;
                    held.push(Held { owner: ends[end], kind, sender: Some(sender), amount: 1 });
                }
                least.next().is_none().then_some(())?;
            }
            (Form::Map { table, each }, Value::Map(least), Value::Map(entries)) if least.len() == entries.len() => {
                for ((key, bare), (_, value)) in least.iter().zip(entries.iter()) {
                    let process = || Some((each.as_ref()?.1, self.processes.iter().position(|process| process == key)));
                    let (inner, owner) = table.get(key).map(|&inner| (inner, owner)).or_else(process)?;
                    self.compare(inner, owner, bare, value, held)?;
                }
            }
            _ => return None,
        }
        Some(())
    }
}
