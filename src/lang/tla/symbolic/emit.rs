//! Writes a model out as a protocol, whose variables are the fields of a process.

use super::decoder::{DecodedMove, Decoder, Shared};
use super::fairness::Rest;
use super::logic::{FieldId, Proposition, REGION, Term, TermId, Who};
use super::machine::{Machine, Move};
use super::slot::Form;
use super::stop::{Outcome, refuse};
use crate::lang::tla::value::Value;
use crate::logic::arithmetic::essential;
use crate::logic::bdd::Bdd;
use crate::logic::normal::tidy;
use crate::logic::{Cond, Linear, Relation, Var};
use crate::system::ground::model::{Choice, Protocol, Quantity, QuantityId, Rule, VarId};
use indexmap::IndexMap;
use std::collections::BTreeSet;

#[derive(Clone)]
pub struct Emitter<'a, 'd> {
    pub model: &'a Machine<'d>,
    /// Its rules are the model's moves, in order.
    pub protocol: Protocol,
    pub variables: IndexMap<FieldId, VarId>,
    pub shared: IndexMap<FieldId, Shared>,
    /// The flag of one more process, which takes the steps that are no process's own.
    pub environment: Option<VarId>,
    /// The guard of each move, without messages.
    pub guards: Vec<Bdd<'d>>,
}

impl<'a, 'd> Emitter<'a, 'd> {
    pub fn new(model: &'a Machine<'d>) -> Outcome<Self> {
        let spec = model.spec;
        let guards =
            model.moves.iter().map(|step| model.settle(step.guard, Who::Me, &step.origin)).collect::<Outcome<_>>()?;
        let (variables, shared) = Default::default();
        let mut this =
            Emitter { model, protocol: Protocol::new(spec.name.clone()), variables, shared, environment: None, guards };
        this.protocol.correct = model.exact(Linear::combine(model.sizes.iter().map(|size| (1, size)))).cast();
        if model.moves.iter().any(|step| !step.acts) {
            this.environment = Some(this.protocol.add_flag("environment".into(), vec![0, 1]));
            this.protocol.correct = model.exact(this.protocol.correct.plus(&1.into()));
        }
        // Counts are simplified by what holds at the start, which `add_inits` states first.
        let reachable = model.reachable.replace(model.initial);
        let init = model.settle(model.init, Who::Me, &spec.init);
        model.reachable.set(reachable);
        let init = init?;
        let choices: Vec<_> = model.choices.borrow().values().copied().collect();
        for field in model.layout_fields().into_iter().map(|(field, _)| field).chain(choices) {
            this.add_field(field, init)?;
        }
        this.add_inits(init)?;
        for (step, guard) in model.moves.iter().zip(this.guards.clone()) {
            let known = if step.acts { model.reachable.get() } else { Bdd::TRUE };
            let guard = Cond::all([this.cond(guard & step.local, known)?, this.is_environment(!step.acts)]);
            let assign = |&(field, value): &(FieldId, usize)| match this.shared.get(&field) {
                Some(shared) => shared.order.iter().find(|entry| entry.0 == value)?.1.map(|flag| (flag, 1)),
                None => Some((this.variables[&field], value)),
            };
            let (assigns, position) = (step.writes.iter().filter_map(assign).collect(), spec.position(step.place()));
            this.protocol.rules.push(Rule { name: step.name.clone(), guard, assigns, fair: false, position });
        }
        Ok(this)
    }

    fn is_environment(&mut self, truth: bool) -> Cond<QuantityId> {
        self.environment.map_or(Cond::TRUE, |flag| self.protocol.is(flag, truth.into()))
    }

    /// Gives the protocol the field, unless it has it. `init` holds in the first state.
    pub fn add_field(&mut self, id: FieldId, init: Bdd<'d>) -> Outcome<()> {
        let (model, field) = (self.model, self.model.field(id));
        if self.variables.contains_key(&id) || self.shared.contains_key(&id) {
            return Ok(());
        }
        // The names of locations leave out `false` and `none`.
        let is_tally = model.slots.iter().any(|slot| matches!(slot.form, Form::Counter { tally, .. } if tally == id));
        let label = |value: &Value| match value {
            Value::Bool(truth) => truth.to_string(),
            Value::Int(amount @ 0..=1) if is_tally => (*amount == 1).to_string(),
            Value::Map(entries) if entries.is_empty() => "none".into(),
            _ if id == REGION && field.values.len() == 1 => "none".into(),
            _ => value.label().replace('-', "minus "),
        };
        let values: Vec<String> = field.values.iter().map(label).collect();
        let (start, who) = if field.local { (model.initial, Some(Who::Me)) } else { (init, None) };
        let mut first: Vec<usize> =
            (0..values.len()).filter(|&value| start & model.code(id, value, who) != Bdd::FALSE).collect();
        first.extend(first.is_empty().then_some(0));
        if field.local {
            self.variables.insert(id, self.protocol.add_variable(field.name, values, first));
            return Ok(());
        }
        let Some(order) = model.order(id, &self.guards, &first) else {
            let step = model
                .moves
                .iter()
                .find(|step| step.writes.iter().any(|write| write.0 == id))
                .expect("some move sets it");
            let message = format!("`{}` is shared by all processes, and can return to a value that it had", field.name);
            return refuse(&step.origin, message, "let it only advance, or give each process its own");
        };
        let mut flag = |(value, written): (usize, bool)| {
            (value, written.then(|| self.protocol.add_flag(format!("set {} {}", field.name, values[value]), vec![0])))
        };
        let order = order.into_iter().map(&mut flag).collect();
        let choice = (first.len() > 1).then_some(self.protocol.choices.len());
        self.protocol.choices.extend(choice.map(|_| Choice { name: field.name, values }));
        self.shared.insert(id, Shared { choice, first: first[0], order });
        Ok(())
    }

    fn require(&mut self, count: &Linear<QuantityId>, relation: Relation, bound: &Linear<QuantityId>) {
        self.protocol
            .inits
            .push(self.model.exact(Cond::compare(count, relation, bound).map(Some)).unwrap_or(Cond::FALSE));
    }

    /// Requires so many processes to have the flag.
    pub fn require_flag(&mut self, flag: FieldId, relation: Relation) -> Outcome<()> {
        let count = self.processes(self.model.bit(flag, 1, Some(Who::Me)), Bdd::TRUE)?;
        self.require(&count, relation, &1.into());
        Ok(())
    }

    fn add_inits(&mut self, init: Bdd<'d>) -> Outcome<()> {
        let (model, me) = (self.model, Some(Who::Me));
        let starts = |(&field, var): (&FieldId, &VarId)| {
            Bdd::any(self.protocol.variables[var.0].initial.iter().map(|&value| model.code(field, value, me)))
        };
        let independent = Bdd::all(self.variables.iter().map(starts));
        for cube in (!model.initial).cover(independent) {
            let count = self.processes(model.diagrams.cube(cube), Bdd::TRUE)?;
            self.require(&count, Relation::Le, &0.into());
        }
        for (region, size) in model.sizes.iter().enumerate().filter(|_| model.sizes.len() > 1) {
            let count = self.processes(model.is(REGION, region, me), Bdd::TRUE)?;
            self.require(&count, Relation::Eq, &size.cast());
        }
        model.named.borrow().iter().try_for_each(|&flag| self.require_flag(flag, Relation::Eq))?;
        if let Some(flag) = self.environment {
            let is_it = self.protocol.is(flag, 1);
            let count = self.protocol.term(Quantity::Processes(is_it.clone()));
            self.require(&count, Relation::Eq, &1.into());
            for &var in self.variables.clone().values() {
                for value in self.protocol.variables[var.0].initial.clone().into_iter().skip(1) {
                    let other = Cond::all([is_it.clone(), self.protocol.is(var, value)]);
                    let count = self.protocol.term(Quantity::Processes(other));
                    self.require(&count, Relation::Le, &0.into());
                }
            }
        }
        let init = self.cond(init, Bdd::TRUE)?;
        self.protocol.inits.extend(init.conjuncts().iter().cloned());
        Ok(())
    }

    /// How many processes pass a test of [`Who::Me`], among those of which `known` holds.
    fn processes(&mut self, test: Bdd<'d>, known: Bdd<'d>) -> Outcome<Linear<QuantityId>> {
        let test = Cond::all([self.cond(test, known)?, self.is_environment(false)]);
        Ok(if test == Cond::FALSE { 0.into() } else { self.protocol.term(Quantity::Processes(test)) })
    }

    fn shared_is(&mut self, field: FieldId, value: usize) -> Cond<QuantityId> {
        let (Shared { choice, first, order }, protocol) = (&self.shared[&field], &mut self.protocol);
        let started = choice.map_or((*first == value).into(), |choice| protocol.chose(choice, value));
        let mut unwritten = |flag: Option<VarId>| {
            let test = flag.map(|flag| protocol.is(flag, 1));
            test.map_or(Cond::TRUE, |test| Cond::atom(protocol.term(Quantity::Processes(test)).negated()))
        };
        let mut rest = order.iter().skip_while(|entry| entry.0 != value).map(|entry| unwritten(entry.1));
        let reached = Cond::any([started, rest.next().expect("the order has each value").negated()]);
        Cond::all([reached].into_iter().chain(rest))
    }

    /// `f` as a condition of the protocol, right wherever `known` holds.
    pub fn cond(&mut self, f: Bdd<'d>, known: Bdd<'d>) -> Outcome<Cond<QuantityId>> {
        let (model, atoms) = (self.model, f.atoms());
        let mut fields = BTreeSet::new();
        for &id in &atoms {
            if let Proposition::Bit { field, who, .. } = model.atom(id) {
                self.add_field(field, Bdd::TRUE)?;
                fields.insert((field, who));
            }
        }
        let known = known & Bdd::all(fields.into_iter().map(|(field, who)| model.coded(field, who)));
        let mut cases = Vec::new();
        for cube in f.cover(known.project(|id| atoms.contains(&id))) {
            let Some(terms) = essential(&model.symbols.borrow(), model.inequalities(&cube)) else { continue };
            let mut parts = Vec::new();
            for (id, truth) in cube {
                let test = match model.atom(id) {
                    Proposition::Bit { field, value, who: Some(Who::Me) } => {
                        self.protocol.is(self.variables[&field], value)
                    }
                    Proposition::Bit { field, value, who: None } => self.shared_is(field, value),
                    Proposition::Holds(_) => continue,
                    _ => return self.stuck(),
                };
                parts.push(if truth { test } else { test.negated() });
            }
            for term in terms {
                parts.push(self.inequality(&term)?);
            }
            cases.push(Cond::all(parts));
        }
        Ok(tidy(&Cond::any(cases)))
    }

    fn stuck<T>(&self) -> Outcome<T> {
        refuse(
            &self.model.spec.next,
            "a condition of this action or of the property relates processes in a way that counts cannot express",
            "let it count processes by their own state",
        )
    }

    fn inequality(&mut self, term: &Linear<TermId>) -> Outcome<Cond<QuantityId>> {
        let (model, mut counts) = (self.model, IndexMap::new());
        for var in term.vars() {
            match (model.term(var), model.test_of(var, Who::Me)) {
                (Some(Term::Count { .. }), Some(test))
                    if model.term_uses(var).whos.is_empty()
                        && test.atoms().into_iter().all(|id| model.is_bit_of(id, Who::Me)) =>
                {
                    counts.insert(var, self.processes(test, Bdd::TRUE)?);
                }
                (Some(_), _) => return self.stuck(),
                (None, _) => {}
            }
        }
        let term = model.exact(term.translate(|id| counts[&Var::State(id)].clone()));
        Ok(model.symbols.borrow().cast().atom(term).map_err(|cause| model.spec.next.problem(cause.to_string()))?)
    }

    /// A condition that holds, from some point on, in every fair behaviour.
    pub fn fairness(&mut self) -> Outcome<Cond<QuantityId>> {
        let model = self.model;
        let Rest { restless, unsettled, spins, separate } = model.rest(&self.guards)?;
        let (reachable, mine) = (model.reachable.get(), |id: usize| model.is_bit_of(id, Who::Me));
        let mut duties = vec![self.cond(!unsettled, Bdd::TRUE)?];
        // One cube at a time, so that each count speaks of few fields.
        let atoms = restless.atoms();
        for cube in restless.cover(reachable.project(|id| atoms.contains(&id))) {
            let (own, others): (Vec<_>, Vec<_>) = cube.into_iter().partition(|&(id, _)| mine(id));
            let (own, others) = (model.diagrams.cube(own), model.diagrams.cube(others));
            let may_spin = if separate { spins.project(mine) } else { Bdd::FALSE };
            for own in [own & may_spin, own & !may_spin].into_iter().filter(|&own| own & reachable != Bdd::FALSE) {
                let excused = (spins & may_spin & own & reachable).project(|id| !mine(id));
                let nobody = Cond::atom(self.processes(own, reachable)?.negated());
                duties.push(Cond::any([nobody, self.cond(!others, Bdd::TRUE)?, self.cond(excused, Bdd::TRUE)?]));
            }
        }
        let anyone = if separate { Bdd::FALSE } else { model.tidy(model.exists(Who::Me, spins)) };
        Ok(Cond::any([Cond::all(duties), self.cond(anyone, Bdd::TRUE)?]))
    }
}

impl<'d> Emitter<'_, 'd> {
    /// What is needed to read a run of the protocol, with nothing of the translation's own.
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
