//! Compares classes and facts with a state of the system, by looking at the processes themselves.

use super::placing::Placing;
use crate::lower::lazy::may::Subject;
use crate::lower::lazy::may::class::{Class, Slot};
use crate::lower::lazy::may::fact::{Among, Fact, Messages, Office, Sending, Side, Test};
use crate::system::datum::Datum;
use crate::system::eval::{Local, View};
use crate::system::expr::{ChoiceId, VariableId};
use crate::system::run::{Choosing, Payload, Run};
use crate::system::scene::Scene;
use crate::system::value::combinations;
use std::ops::RangeInclusive;

pub struct Measure<'a> {
    pub subject: &'a Subject,
    pub run: &'a Run,
    pub placing: &'a Placing<'a>,
}

impl Measure<'_> {
    /// The process that holds an office.
    pub fn holder(&self, office: &Office) -> usize {
        let system = &self.subject.system;
        let sort = &system.variables[system.leader.unwrap().0].index;
        let index =
            office.iter().zip(sort).flat_map(|(class, sort)| self.placing.members(class, sort, &self.run.horizon));
        index.last().and_then(|index| self.run.leaders.get(&index).copied()).or(self.run.leader).unwrap()
    }

    /// Whether a slot's classes have a variable of the process.
    pub fn has(&self, slot: &Slot, id: usize, local: &Local) -> bool {
        let (variable, first, placing) = (&self.subject.system.variables[id], &local.values[id], self.placing);
        let (Slot::Table(table), Some(index)) = (slot, &variable.index) else {
            return matches!(slot, Slot::Item(item) if placing.is_in(first, &variable.sort, &item.class));
        };
        let stored = local.entries.keys().filter(|(of, _)| of.0 == id).map(|(_, key)| key.clone());
        self.run.horizon.members(index).into_iter().chain(stored).all(|key| {
            let value = local.entries.get(&(VariableId(id), key.clone())).unwrap_or(first);
            let classes = table.iter().find(|(class, _)| placing.is_in(&key, index, class));
            classes.map_or(value == first, |(_, all)| all.iter().any(|it| placing.is_in(value, &variable.sort, it)))
        })
    }

    pub fn is_sending(&self, payload: &Payload, sending: &Sending) -> bool {
        let mut fields =
            payload.fields.iter().zip(&self.subject.system.messages[payload.message.0].fields).zip(&sending.fields);
        payload.message == sending.message
            && fields.all(|((value, sort), class)| self.placing.is_in(value, sort, class))
    }

    /// Which of the classes has the run's choice at an exact index.
    pub fn chosen(&self, id: ChoiceId, index: Option<&Class>, classes: &[Class]) -> i64 {
        let choice = &self.subject.system.choices[id.0];
        let member = |(class, sort)| self.placing.members(class, sort, &self.run.horizon).pop();
        let listed = self.run.choices.get(&Choosing::Declared(id, index.zip(choice.index.as_ref()).and_then(member)));
        let value = listed.cloned().unwrap_or_else(|| choice.sort.first());
        classes.iter().position(|class| self.placing.is_in(&value, &choice.sort, class)).unwrap() as i64
    }

    /// For each correct process that the fact is about, how many of the messages it has sent.
    pub fn sent(&self, scene: &Scene, messages: &Messages, among: &Among) -> Vec<i64> {
        let has_shape = |payload: &&Payload| {
            messages.shapes.iter().filter(|shape| shape.message == payload.message).any(|shape| {
                let sorts = &self.subject.system.messages[payload.message.0].fields;
                let mut fields = shape.fields.iter().zip(payload.fields.iter().zip(sorts));
                fields.all(|(class, (value, sort))| class.iter().all(|class| self.placing.is_in(value, sort, class)))
            })
        };
        let counts =
            |process: usize| among.office.iter().all(|(office, only)| (self.holder(office) == process) == *only);
        let senders = scene.correct().filter(|(process, _)| counts(*process));
        senders.map(|(_, member)| member.local.sent.iter().filter(has_shape).count() as i64).collect()
    }

    /// How many processes pass a test, for each way to take members of its classes.
    fn passing(&self, scene: &Scene, test: &Test) -> Vec<i64> {
        let population = scene.population(self.run, None);
        let view = View::of(&self.subject.system, self.run, &population);
        let count = |test: &dyn Fn(&Local) -> bool| population.iter().filter(|(_, local)| test(local)).count() as i64;
        let (test, bound, passes, including_crashed) = match test {
            Test::Written { test, bound, passes, including_crashed } => (test, bound, passes, including_crashed),
            Test::Crashed(None) => return vec![count(&|local| view.has_crashed(local))],
            Test::Crashed(Some(office)) => {
                return vec![scene.0[self.holder(office)].iter().any(|it| view.has_crashed(&it.local)).into()];
            }
        };
        let options = bound.iter().map(|(id, class)| {
            let members = self.placing.members(class, &self.subject.usage.binders[id], &self.run.horizon);
            members.into_iter().map(|member| (*id, Datum::Value(member))).collect()
        });
        let each = combinations(options.collect()).map(|bindings: Vec<_>| {
            count(&|local| {
                let truth = View { own: Some(local), ..view }.truth(test.0, &mut bindings.clone()).unwrap();
                truth == *passes && (*including_crashed || !view.has_crashed(local))
            })
        });
        each.collect()
    }

    /// The values that the automaton may have for a fact. `first` is the first scene of the run.
    pub fn range(&self, fact: &Fact, first: &Scene, scene: &Scene) -> RangeInclusive<i64> {
        let sided = |side, truths: Vec<i64>| match side {
            Side::Most => truths.into_iter().max().unwrap_or(0)..=i64::MAX,
            Side::Least => 0..=truths.into_iter().min().unwrap_or(i64::MAX),
        };
        match fact {
            Fact::Senders(messages, among) => {
                sided(messages.side, vec![self.sent(scene, messages, among).iter().map(|sent| *sent.min(&1)).sum()])
            }
            // A message that is sent again counts again, so from above this is only told from 0.
            Fact::Sendings(messages, among) => match (messages.side, self.sent(scene, messages, among).iter().sum()) {
                (Side::Least, 1..) => 0..=i64::MAX,
                (side, sum) => sided(side, vec![sum]),
            },
            Fact::Processes { test, side, at_start } => {
                sided(*side, self.passing(if *at_start { first } else { scene }, test))
            }
            Fact::Byzantine(office) => {
                let truth = i64::from(scene.0[self.holder(office)].is_none());
                truth..=truth
            }
            _ => 0..=i64::MAX,
        }
    }
}
