//! Writes out the parts of a system, one after another.

use super::grounder::{Context, Grounder};
use super::origins::Origins;
use crate::logic::{Cond, Property, Relation, Role, Var};
use crate::source::{Budget, Error, Source};

use crate::system::expr::{ChoiceId, MessageId};
use crate::system::ground::model::{Protocol, Quantity, QuantityId, Rule, VarId};

use crate::system::model::{CRASH, Claim, Crashes, System, Variable};
use crate::system::run::{Action, Choosing, Payload};
use crate::system::value::{applied, tuples};

/// Why there is no ground protocol.
#[derive(Clone, Debug)]
pub enum NotGround {
    /// The system is wrong.
    Mistake(Error),
    /// It may be right, but it is large, or has something that a ground protocol cannot say.
    PastLimit(Error),
}

/// `source` is the text that the system's spans point into. Without a budget, only a small system is taken.
pub fn ground(system: &System, source: &Source, budget: Option<&Budget>) -> Result<(Protocol, Origins), NotGround> {
    let mut grounder = Grounder::new(system, source, budget);
    match grounder.all() {
        Ok(()) => Ok((grounder.protocol, grounder.origins)),
        Err(error) if grounder.is_past_limit || error.is_exhausted() => Err(NotGround::PastLimit(error)),
        Err(error) => Err(NotGround::Mistake(error)),
    }
}

/// A protocol that has only the system's parameters, assumptions, named thresholds and numbers of processes.
pub fn constants(system: &System, source: &Source) -> Result<Protocol, Error> {
    let mut grounder = Grounder::new(system, source, None);
    grounder.constants()?;
    system.faults.crashes.iter().try_for_each(|crashes| grounder.size(&crashes.limit).map(drop))?;
    grounder.thresholds();
    Ok(grounder.protocol)
}

/// The most messages of a small system.
const MAX_MESSAGES: usize = 64;

impl<'a> Grounder<'a> {
    fn new(system: &'a System, source: &'a Source, budget: Option<&'a Budget>) -> Self {
        let (protocol, (origins, expansion, tests)) = (Protocol::new(system.name.clone()), Default::default());
        Grounder { source, system, protocol, origins, expansion, budget, is_past_limit: false, tests }
    }

    fn all(&mut self) -> Result<(), Error> {
        let (system, outermost) = (self.system, Context::default());
        self.constants()?;
        self.state()?;
        for init in &system.inits {
            let init = self.condition(init, &outermost)?;
            if !self.narrow_first_values(&init) {
                self.protocol.inits.push(init);
            }
        }
        self.rules(&Vec::from_iter(system.rules.iter().enumerate()), &outermost)?;
        system.properties.iter().try_for_each(|claim| self.property(claim))?;
        system.faults.crashes.iter().try_for_each(|crashes| self.crash(crashes))?;
        self.thresholds();
        Ok(())
    }

    /// If a condition only says that no process starts with some values of one variable, this takes those from its
    /// first values, and says so. A property that does not read the variable can then leave it out.
    fn narrow_first_values(&mut self, init: &Cond<QuantityId>) -> bool {
        let protocol = &self.protocol;
        let Some(test) = protocol.passed_by_none(init) else { return false };
        let [var] = Vec::from_iter(protocol.own_vars(test))[..] else { return false };
        let is_kept = |&value: &usize| protocol.given(test, |_| Some(value)) == Ok(Cond::FALSE);
        let kept: Vec<usize> = protocol.variables[var.0].initial.iter().copied().filter(is_kept).collect();
        let is_only_that = test.vars().all(|it| matches!(protocol.quantity(it), Some(Quantity::Local(_))));
        let is_narrowed = is_only_that && !kept.is_empty() && protocol.leader != Some(var);
        if is_narrowed {
            self.protocol.variables[var.0].initial = kept;
        }
        is_narrowed
    }

    fn constants(&mut self) -> Result<(), Error> {
        let (system, symbols) = (self.system, &mut self.protocol.signature.symbols);
        (symbols.params, symbols.unknowns) = (system.params.clone(), system.unknowns.clone());
        for assumption in &system.assumptions {
            let assumption = self.condition(assumption, &Context::default())?;
            self.protocol.signature.assumptions.push(assumption);
        }
        self.protocol.byzantine = system.faults.byzantine.as_ref().map_or(Ok(0.into()), |number| self.size(number))?;
        let correct = self.size(&system.processes)?.minus(&self.protocol.byzantine);
        self.protocol.correct = correct.map_err(|cause| self.error(&system.processes.span, cause))?;
        Ok(())
    }

    /// Variables and messages keep the order of their declarations, which the names of locations follow.
    fn state(&mut self) -> Result<(), Error> {
        let system = self.system;
        if let Some(leader) = system.leader.map(|flag| &system.variables[flag.0]).filter(|it| it.index.is_some()) {
            return Err(self.give_up(&leader.span, "a distinguished process with an index cannot be written out"));
        } else if let Some(roles) = &system.roles {
            return Err(self.give_up(&system.variables[roles.variable.0].span, "a role cannot be written out"));
        }
        let mut messages = system.messages.iter().enumerate().peekable();
        for variable in &system.variables {
            while let Some((id, _)) = messages.next_if(|(_, message)| message.span.start < variable.span.start) {
                self.message(MessageId(id))?;
            }
            self.variable(variable)?;
        }
        messages.try_for_each(|(id, _)| self.message(MessageId(id)))?;
        for (id, _) in system.choices.iter().enumerate().filter(|(_, choice)| choice.index.is_none()) {
            self.choice(Choosing::Declared(ChoiceId(id), None));
        }
        self.protocol.leader = system.leader.map(|id| self.origins.variables[id.0]);
        if let Some(crashes) = &system.faults.crashes {
            self.protocol.reliable = self.protocol.is(self.origins.variables[crashes.flag.0], 0);
        }
        Ok(())
    }

    fn variable(&mut self, Variable { name, sort, index, initial, .. }: &Variable) -> Result<(), Error> {
        let initial: Vec<usize> = match initial {
            None => (0..sort.values().len()).collect(),
            Some(expr) => match self.members(expr, &Context::default(), sort, &Cond::TRUE)?[..] {
                [(_, value)] => vec![value],
                _ => return Err(self.error(&expr.span, "a first value cannot depend on the parameters")),
            },
        };
        self.origins.variables.push(VarId(self.protocol.variables.len()));
        for entry in index.as_ref().map_or(vec![&[][..]], |index| index.values().chunks(1).collect()) {
            self.protocol.add_variable(applied(name, entry), sort.labels(), initial.clone());
        }
        Ok(())
    }

    fn message(&mut self, id: MessageId) -> Result<(), Error> {
        let message = &self.system.messages[id.0];
        let sizes: Vec<usize> = message.fields.iter().map(|sort| sort.values().len()).collect();
        for picks in tuples(sizes) {
            if self.budget.is_none() && self.origins.payloads.len() == MAX_MESSAGES {
                return Err(self.give_up(&message.span, format!("there are more than {MAX_MESSAGES} messages")));
            }
            self.spend(&message.span, 0)?;
            let fields: Vec<_> =
                message.fields.iter().zip(picks).map(|(sort, pick)| sort.values()[pick].clone()).collect();
            self.origins
                .payloads
                .insert(self.protocol.add_message(applied(&message.name, &fields)), Payload { message: id, fields });
        }
        Ok(())
    }

    fn property(&mut self, Claim { name, role, formula, span }: &Claim) -> Result<(), Error> {
        let formula = self.formula(formula, &Context::default())?;
        let formula = if *role == Role::Witness { formula.negated() } else { formula };
        let position = self.position(span);
        self.protocol.properties.push(Property { name: name.clone(), formula, role: *role, position });
        Ok(())
    }

    fn crash(&mut self, Crashes { flag, limit }: &Crashes) -> Result<(), Error> {
        let (var, most) = (self.origins.variables[flag.0], self.size(limit)?);
        let test = self.protocol.is(var, 1);
        let crashed = self.protocol.term(Quantity::Processes(test));
        let spare = Cond::compare(&crashed, Relation::Lt, &most).map_err(|cause| self.error(&limit.span, cause))?;
        let guard = Cond::all([self.alive(), spare]);
        self.protocol.rules.push(Rule {
            name: CRASH.into(),
            guard,
            assigns: vec![(var, 1)],
            fair: false,
            position: None,
        });
        self.origins.actions.push(Action::Crash);
        Ok(())
    }

    /// Notes the named constants that are whole numbers with an unknown in them.
    fn thresholds(&mut self) {
        for (name, expr) in &self.system.constants {
            let Ok(term) = self.size(expr) else { continue };
            let signature = &mut self.protocol.signature;
            if term.vars().any(|var| signature.symbols.depends(var, &|var| matches!(var, Var::Unknown(_)))) {
                signature.thresholds.push((name.clone(), term));
            }
        }
    }
}
