//! The variables and statements that can influence the facts that are tracked. Whatever else a process does is a
//! step that changes none of them.

use super::may::fact::{Fact, FactId, Place, Side, Test};
use super::may::interpreter::Interpreter;
use super::may::steps::Event;
use crate::system::expr::{Expr, MessageId, VariableId};
use crate::system::model::{Rule, Statement, System};
use std::collections::BTreeSet;

pub type Variables = BTreeSet<VariableId>;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Slice {
    pub variables: Variables,
    pub messages: BTreeSet<MessageId>,
}

/// Rules that share variables, and those variables.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Strand {
    pub variables: Variables,
    pub rules: Vec<usize>,
    /// The kinds of message in the slice that these rules send.
    pub messages: BTreeSet<MessageId>,
}

impl Slice {
    pub fn with_all_messages(system: &System, variables: Variables) -> Slice {
        Slice { variables, messages: (0..system.messages.len()).map(MessageId).collect() }
    }

    /// For liveness it also has the `restless` variables, since a process can be fair by changing those for ever.
    pub fn new<'a>(
        interpreter: &mut Interpreter<'a>,
        tracked: &BTreeSet<FactId>,
        events: &[Event<'a>],
        restless: Option<&Variables>,
    ) -> Slice {
        let (system, mut slice) = (interpreter.system, Slice::default());
        let crashed = system.faults.crashes.as_ref().map(|crashes| crashes.flag);
        if let Some(restless) = restless {
            slice = Slice::with_all_messages(system, restless.iter().copied().chain(crashed).collect());
        }
        for id in tracked {
            match interpreter.facts[id.0].clone() {
                Fact::Senders(messages, _) | Fact::Sendings(messages, _) | Fact::Sent(messages) => {
                    slice.messages.extend(messages.shapes.iter().map(|shape| shape.message))
                }
                Fact::Processes { test: Test::Written { test, including_crashed, .. }, side, at_start, .. } => {
                    let reads = interpreter.reads(test.0);
                    slice.variables.extend(&reads.variables);
                    slice.messages.extend(&reads.sent);
                    // A process that crashes might as well stay still, unless it must not be counted any more.
                    slice.variables.extend(crashed.filter(|_| side == Side::Least && !including_crashed && !at_start));
                }
                Fact::Processes { test: Test::Crashed(_), .. } => slice.variables.extend(crashed),
                _ => {}
            }
        }
        slice.closed(interpreter, events)
    }

    /// The same with all variables that can influence its own.
    pub fn closed<'a>(self, interpreter: &mut Interpreter<'a>, events: &[Event<'a>]) -> Slice {
        let (system, mut slice) = (interpreter.system, self);
        loop {
            let touched: Vec<_> =
                system.rules.iter().flat_map(|rule| slice.touched(interpreter, rule, events)).flatten().collect();
            if touched.iter().all(|id| slice.variables.contains(id)) {
                return slice;
            }
            slice.variables.extend(touched);
        }
    }

    pub fn keeps<'a>(&self, statement: &'a Statement, events: &[Event<'a>]) -> bool {
        events.iter().any(|event| event.statement == Place(statement))
            || match statement {
                Statement::Assign(id, ..) => self.variables.contains(id),
                Statement::Broadcast(pattern) => self.messages.contains(&pattern.message),
                Statement::If(_, then, otherwise) => {
                    then.iter().chain(otherwise).any(|inner| self.keeps(inner, events))
                }
            }
    }

    /// The variables that a rule reads or assigns, if any of it is kept.
    pub fn touched<'a>(
        &self,
        interpreter: &mut Interpreter<'a>,
        rule: &'a Rule,
        events: &[Event<'a>],
    ) -> Option<Variables> {
        let kept: Vec<&Statement> = rule.statements().into_iter().filter(|it| self.keeps(it, events)).collect();
        let mut read: Vec<&Expr> = kept.iter().flat_map(|statement| statement.parts()).chain([&rule.guard]).collect();
        // Any statement can keep a step from being taken.
        read.extend(rule.expressions().filter(|_| interpreter.is_liveness));
        for event in events.iter().filter(|event| kept.iter().any(|statement| event.statement == Place(statement))) {
            read.extend([event.round.0].into_iter().chain(event.value.map(|(value, _)| value)));
        }
        let mut variables: Variables =
            read.into_iter().flat_map(|expr| interpreter.reads(expr).variables.clone()).collect();
        variables
            .extend(kept.iter().filter_map(|it| if let Statement::Assign(id, ..) = it { Some(*id) } else { None }));
        variables.extend(self.crash_flag(interpreter));
        (!kept.is_empty()).then_some(variables)
    }

    pub fn crash_flag(&self, interpreter: &Interpreter) -> Option<VariableId> {
        interpreter
            .system
            .faults
            .crashes
            .as_ref()
            .map(|crashes| crashes.flag)
            .filter(|flag| self.variables.contains(flag))
    }

    /// The variables on which it depends whether a process counts.
    pub fn tested<'a>(&self, interpreter: &mut Interpreter<'a>, test: &Test<'a>) -> Variables {
        let own = if let Test::Written { test, .. } = test {
            interpreter.reads(test.0).variables.clone()
        } else {
            Variables::new()
        };
        own.into_iter().chain(self.crash_flag(interpreter)).collect()
    }

    /// All of it as one strand.
    pub fn whole<'a>(&self, interpreter: &mut Interpreter<'a>) -> Strand {
        let rules = interpreter.system.rules.iter().enumerate();
        let rules = rules.filter(|(_, rule)| self.touched(interpreter, rule, &[]).is_some()).map(|(index, _)| index);
        Strand { variables: self.variables.clone(), rules: rules.collect(), messages: self.messages.clone() }
    }

    /// Splits the slice so that each rule, and each test of processes, stays within one strand.
    pub fn strands<'a>(
        &self,
        interpreter: &mut Interpreter<'a>,
        tests: &[Variables],
        events: &[Event<'a>],
    ) -> Vec<Strand> {
        let mut pieces: Vec<Strand> =
            tests.iter().map(|it| Strand { variables: it.clone(), ..Strand::default() }).collect();
        pieces.retain(|piece| !piece.variables.is_empty());
        for (index, rule) in interpreter.system.rules.iter().enumerate() {
            let Some(variables) = self.touched(interpreter, rule, events) else { continue };
            let sent = rule.statements().into_iter().filter_map(|statement| match statement {
                Statement::Broadcast(pattern) => self.messages.get(&pattern.message).copied(),
                _ => None,
            });
            pieces.push(Strand { variables, rules: vec![index], messages: sent.collect() });
        }
        let mut strands: Vec<Strand> = Vec::new();
        for mut piece in pieces {
            let shared: Vec<_> =
                strands.extract_if(.., |other| !other.variables.is_disjoint(&piece.variables)).collect();
            for other in shared {
                piece.variables.extend(other.variables);
                piece.rules.extend(other.rules);
                piece.messages.extend(other.messages);
            }
            piece.rules.sort_unstable();
            strands.push(piece);
        }
        strands
    }
}
