//! Writes a machine out as a system, whose variables are the fields of a process.

use super::decoder::{DecodedMove, Decoder, Listed, Shared};
use super::joint::Joint;
use super::logic::{FieldId, REGION, TermId, Who};
use super::machine::{Machine, Move};
use super::slot::Form;
use super::stop::{Outcome, refuse};
use crate::lang::tla::draft::{Draft, unlike};
use crate::lang::tla::value::Value;
use crate::logic::bdd::Bdd;
use crate::logic::{Linear, Relation};
use crate::system::build::{all, any, compare, literal, node, not, number, truth};
use crate::system::expr::{Census, Expr, ExprKind, VariableId};
use crate::system::model::{Rule, Statement};
use crate::system::value::{self as hub, Sort};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Written<'d> {
    Flag(VariableId),
    /// The environment is in one of these states.
    Layer(Bdd<'d>),
}

#[derive(Clone)]
pub struct Emitter<'a, 'd> {
    pub model: &'a Machine<'d>,
    /// Its rules are the model's moves, in order.
    pub draft: Draft,
    pub variables: IndexMap<FieldId, Listed<VariableId>>,
    pub shared: IndexMap<FieldId, Shared>,
    /// The flag of one more process, which takes the steps that are no process's own.
    pub environment: Option<VariableId>,
    /// The guard of each move, without messages.
    pub guards: Vec<Bdd<'d>>,
    /// For each test and what is known beside it, how many processes pass.
    pub counts: FxHashMap<[Bdd<'d>; 2], Expr>,
    /// For each test of processes that tells the value of a shared field, that some process passes it.
    pub written: FxHashMap<Written<'d>, Expr>,
    /// A shared field that no process writes, and that can return to a value.
    pub returning: Option<FieldId>,
    /// If there is one, the shared fields that the environment has for variables of its own.
    pub held: Option<Joint<'d>>,
    /// Whether the condition that is being written is read by the environment, or is a test of it.
    pub is_of_environment: bool,
}

impl<'a, 'd> Emitter<'a, 'd> {
    pub fn new(model: &'a Machine<'d>) -> Outcome<Self> {
        let spec = model.spec;
        let guards =
            model.moves.iter().map(|step| model.settle(step.guard, Who::Me, &step.origin)).collect::<Outcome<_>>()?;
        let (variables, shared, environment, counts, written, returning, held, is_of_environment) = Default::default();
        let mut this = Emitter {
            model,
            draft: Draft::new(spec),
            variables,
            shared,
            environment,
            guards,
            counts,
            written,
            returning,
            held,
            is_of_environment,
        };
        let mut processes = model.exact(Linear::combine(model.sizes.iter().map(|size| (1, size))));
        if model.moves.iter().any(|step| !step.acts) {
            this.environment = Some(this.draft.variable("environment".into(), Sort::boolean(), None, None));
            processes = model.exact(processes.plus(&1.into()));
        }
        this.draft.system.processes = this.sum(&processes)?;
        // Counts are simplified by what holds at the start, which `add_inits` states first.
        let reachable = model.reachable.replace(model.initial);
        let init = model.settle(model.init, Who::Me, &spec.init);
        model.reachable.set(reachable);
        let init = init?;
        let joint = model.environment_fields(&this.guards);
        let returns = |&field: &FieldId| model.order(field, &this.guards, &this.first_values(field, init)).is_none();
        this.returning = joint.fields.iter().copied().find(returns);
        this.held = (this.returning.is_some() && joint.recurring() == Bdd::FALSE).then_some(joint);
        let choices: Vec<_> = model.choices.borrow().values().copied().collect();
        for field in model.layout_fields().into_iter().map(|(field, _)| field).chain(choices) {
            this.add_field(field, init)?;
        }
        this.add_inits(init)?;
        model.moves.iter().zip(this.guards.clone()).try_for_each(|(step, guard)| this.add_rule(step, guard))?;
        Ok(this)
    }

    fn add_rule(&mut self, step: &Move<'d>, guard: Bdd<'d>) -> Outcome<()> {
        let known = if step.acts { self.model.reachable.get() } else { Bdd::TRUE };
        let guard = all([self.cond_of(!step.acts, guard & step.local, known)?, self.is_environment(!step.acts)]);
        let assign = |&(field, value): &(FieldId, usize)| match self.shared.get(&field) {
            Some(Shared::Ordered { order, .. }) => {
                Some(Statement::Assign(order.iter().find(|entry| entry.0 == value)?.1?, None, truth(true)))
            }
            Some(Shared::Held(variable)) => Some(variable.assign(value)),
            None => Some(self.variables[&field].assign(value)),
        };
        let (body, span) = (step.writes.iter().filter_map(assign).collect(), Draft::span(step.place()));
        self.draft.system.rules.push(Rule { name: step.name.clone(), parameters: Vec::new(), guard, body, span });
        Ok(())
    }

    pub fn is_environment(&self, is_it: bool) -> Expr {
        let Some(flag) = self.environment.map(|flag| node(ExprKind::Variable(flag))) else { return truth(true) };
        if is_it { flag } else { not(flag) }
    }

    /// A name for each value of a field. The names of locations leave out `false` and `none`.
    fn sort_of(&self, id: FieldId) -> Sort {
        let (model, field) = (self.model, self.model.field(id));
        let is_tally = model.slots.iter().any(|slot| matches!(slot.form, Form::Counter { tally, .. } if tally == id));
        let label = |value: &Value| match value {
            Value::Bool(truth) => truth.to_string(),
            Value::Int(amount @ 0..=1) if is_tally => (*amount == 1).to_string(),
            Value::Map(entries) if entries.is_empty() => "none".into(),
            _ if id == REGION && field.values.len() == 1 => "none".into(),
            _ => value.label().replace('-', "minus "),
        };
        // Two values can have one label, as 1 and "1" do, and the system would take them for the same.
        let mut labels = Vec::new();
        for value in &field.values {
            labels.push(unlike(label(value), |other| labels.contains(other)));
        }
        match labels == ["false", "true"] {
            true => Sort::boolean(),
            false => labels.into_iter().map(|label| hub::Value::Name(label.into())).collect(),
        }
    }

    fn first_values(&self, id: FieldId, init: Bdd<'d>) -> Vec<usize> {
        let (model, field) = (self.model, self.model.field(id));
        let (start, who) = if field.local { (model.initial, Some(Who::Me)) } else { (init, None) };
        let mut first: Vec<usize> =
            (0..field.values.len()).filter(|&value| start & model.code(id, value, who) != Bdd::FALSE).collect();
        first.extend(first.is_empty().then_some(0));
        first
    }

    pub fn refuse_return(&self, id: FieldId) -> Outcome<()> {
        let sets_it = |step: &&Move| step.writes.iter().any(|write| write.0 == id);
        let (step, name) =
            (self.model.moves.iter().find(sets_it).expect("some move sets it"), self.model.field(id).name);
        let message = format!("`{name}` is shared by all processes, and can return to a value that it had");
        refuse(&step.origin, message, "let it only advance, or give each process its own")
    }

    /// Gives the system the field, unless it has it. `init` holds in the first state.
    pub fn add_field(&mut self, id: FieldId, init: Bdd<'d>) -> Outcome<()> {
        if self.variables.contains_key(&id) || self.shared.contains_key(&id) {
            return Ok(());
        }
        let (model, field, sort) = (self.model, self.model.field(id), self.sort_of(id));
        let first = self.first_values(id, init);
        if field.local {
            let variable = self.add_variable(field.name, sort, first);
            self.variables.insert(id, variable);
            return Ok(());
        } else if self.held.as_ref().is_some_and(|held| held.fields.contains(&id)) {
            let variable = self.add_variable(field.name, sort, first);
            for &value in &variable.first[1..] {
                self.forbid(all([self.is_environment(false), variable.is(value)]));
            }
            self.shared.insert(id, Shared::Held(variable));
            return Ok(());
        }
        let Some(order) = model.order(id, &self.guards, &first) else { return self.refuse_return(id) };
        let mut flag = |value: usize| {
            let name = format!("set {} {}", field.name, sort.values()[value]);
            self.draft.variable(name, Sort::boolean(), None, Some(truth(false)))
        };
        let order = order.into_iter().map(|(value, is_written)| (value, is_written.then(|| flag(value)))).collect();
        let choice = (first.len() > 1).then(|| self.draft.choice(field.name, sort.clone()));
        self.shared.insert(id, Shared::Ordered { start: Listed { id: choice, sort, first }, order });
        Ok(())
    }

    fn add_variable(&mut self, name: String, sort: Sort, first: Vec<usize>) -> Listed<VariableId> {
        let only = (first.len() == 1).then(|| literal(sort.values()[first[0]].clone()));
        let variable = Listed { id: self.draft.variable(name, sort.clone(), None, only), sort, first };
        if (2..variable.sort.values().len()).contains(&variable.first.len()) {
            self.forbid(not(any(variable.first.iter().map(|&value| variable.is(value)))));
        }
        variable
    }

    /// Lets no process start in a state that passes the test.
    fn forbid(&mut self, test: Expr) {
        let nobody = self.draft.census(Census::None, test);
        self.draft.system.inits.push(nobody);
    }

    fn require(&mut self, test: Bdd<'d>, relation: Relation, bound: &Linear<TermId>) -> Outcome<()> {
        let init = compare(self.processes(test, Bdd::TRUE)?, relation, self.sum(bound)?);
        self.draft.system.inits.push(init);
        Ok(())
    }

    /// Requires so many processes to have the flag.
    pub fn require_flag(&mut self, flag: FieldId, relation: Relation) -> Outcome<()> {
        self.require(self.model.bit(flag, 1, Some(Who::Me)), relation, &1.into())
    }

    fn add_inits(&mut self, init: Bdd<'d>) -> Outcome<()> {
        let (model, me) = (self.model, Some(Who::Me));
        let starts = |(&field, variable): (&FieldId, &Listed<VariableId>)| {
            Bdd::any(variable.first.iter().map(|&value| model.code(field, value, me)))
        };
        let independent = Bdd::all(self.variables.iter().map(starts));
        for cube in (!model.initial).cover(independent) {
            self.require(model.diagrams.cube(cube), Relation::Le, &0.into())?;
        }
        for (region, size) in model.sizes.iter().enumerate().filter(|_| model.sizes.len() > 1) {
            self.require(model.is(REGION, region, me), Relation::Eq, size)?;
        }
        model.named.borrow().iter().try_for_each(|&flag| self.require_flag(flag, Relation::Eq))?;
        if self.environment.is_some() {
            let count = self.draft.census(Census::Count, self.is_environment(true));
            self.draft.system.inits.push(compare(count, Relation::Eq, number(1)));
            // Its other variables mean nothing, so one first state is enough.
            for variable in self.variables.clone().values() {
                for &value in &variable.first[1..] {
                    self.forbid(all([self.is_environment(true), variable.is(value)]));
                }
            }
        }
        let init = self.cond(init, Bdd::TRUE)?;
        self.draft.system.inits.extend(init.conjuncts().into_iter().cloned());
        Ok(())
    }

    /// What is needed to read a run of the system, with nothing of the translation's own.
    pub fn decoder(&self) -> Decoder {
        let model = self.model;
        let test = |test: Bdd| test.detach(|id| model.atom(id));
        let step = |step: &Move<'d>| DecodedMove {
            name: step.name.clone(),
            writes: step.writes.clone(),
            reads: model.all_uses(step.guard).kinds,
        };
        Decoder {
            forms: model.slots.iter().map(|slot| slot.form.map(&test)).collect(),
            variable_count: model.spec.variables.len(),
            fields: model.fields.borrow().clone(),
            kinds: model.kinds.iter().map(|kind| (kind.start, test(kind.senders))).collect(),
            moves: model.moves.iter().map(step).collect(),
            symbols: model.symbols.borrow().clone(),
            cuts: model.cuts.clone(),
            distinguished: model.distinguished.clone(),
            choices: model.choices.borrow().clone(),
            actors: model.actors.borrow().clone(),
            peers: model.peers.borrow().clone(),
            variables: self.variables.clone(),
            shared: self.shared.clone(),
            environment: self.environment,
        }
    }
}
