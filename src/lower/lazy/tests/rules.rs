//! Each step of a run must be among those that its rule may take on classes. This needs no automaton, so it reads
//! every rule with every fact tracked, and it is quick.

use super::measure::Measure;
use super::walk::{Walk, walk};
use super::{Pinning, generate, is_past_a_limit, pinnings, placing, plans, seeds};
use crate::logic::Var;
use crate::lower::lazy::may::class::{Slot, Table};
use crate::lower::lazy::may::fact::{Among, Chosen, Cond, Fact, FactId};
use crate::lower::lazy::may::interpreter::Interpreter;
use crate::lower::lazy::may::steps::{Excerpt, Step};
use crate::source::Budget;
use crate::system::eval::Local;
use crate::system::expr::VariableId;
use crate::system::run::Action;
use crate::system::scene::Scene;
use rayon::prelude::*;

const WALKS: usize = 6;

/// The least that has the variables of a process.
fn slots(interpreter: &mut Interpreter, measure: &Measure, local: &Local) -> Vec<Slot> {
    let variables = interpreter.system.variables.iter().enumerate();
    let slot = |(id, variable): (usize, &crate::system::model::Variable)| {
        let class = |value| measure.placing.class(value, &variable.sort).coarse();
        let Some(index) = &variable.index else { return interpreter.slot(VariableId(id), class(&local.values[id])) };
        let mut table = Table::new();
        for ((_, key), value) in local.entries.iter().filter(|((of, _), _)| of.0 == id) {
            let key = measure.placing.class(key, index).coarse();
            let others = (!key.is_exact()).then(|| class(&local.values[id]));
            table.entry(key).or_default().extend(others.into_iter().chain([class(value)]));
        }
        Slot::Table(table.into())
    };
    variables.map(slot).collect()
}

/// Whether a guard holds for one process. Each number of messages is the true one, which is the worst for it.
fn holds(interpreter: &mut Interpreter, measure: &Measure, (scene, process): (&Scene, usize), guard: &Cond) -> bool {
    let mut value = |id: FactId| match interpreter.facts[id.0].clone() {
        Fact::Senders(messages, among) => measure.sent(scene, &messages, &among).iter().map(|it| *it.min(&1)).sum(),
        Fact::Sendings(messages, among) => measure.sent(scene, &messages, &among).iter().sum(),
        Fact::Sent(messages) => measure.sent(scene, &messages, &Among::ALL)[process].min(1),
        Fact::Leads(office) => (measure.holder(&office) == process).into(),
        Fact::Byzantine(office) => scene.0[measure.holder(&office)].is_none().into(),
        Fact::Choice(Chosen::Declared(id, index), classes) => measure.chosen(id, index.as_ref(), &classes),
        Fact::Processes { test, side, .. } => {
            let counts = scene.correct().filter(|(other, member)| {
                let slots = slots(interpreter, measure, &member.local);
                let counts = interpreter.counts_in(&test, side, &slots).unwrap();
                holds(interpreter, measure, (scene, *other), &counts)
            });
            counts.count() as i64
        }
        other => panic!("{other:?} is left in a guard"),
    };
    let facts = guard.vars().filter_map(|var| if let Var::State(id) = var { Some((id, value(id))) } else { None });
    let facts: std::collections::BTreeMap<FactId, i64> = facts.collect();
    let derived = interpreter.symbols.derived_values(&measure.run.params, &[]).unwrap();
    guard.holds(|var| match var {
        Var::State(id) => facts[&id],
        Var::Param(id) => measure.run.params[id.0],
        Var::Derived(id) => derived[id.0],
        Var::Unknown(_) => unreachable!("it is no template"),
    })
}

/// The first move that its rule cannot take on classes.
fn missing(interpreter: &mut Interpreter, measure: &Measure, walk: &Walk) -> Option<usize> {
    walk.run.moves.iter().zip(walk.scenes.windows(2)).position(|(step, scenes)| {
        let Some(Action::Rule(rule, arguments)) = &step.action else { return false };
        let [before, after] = [0, 1].map(|at| &scenes[at].0[step.group].as_ref().unwrap().local);
        let (system, slots) = (interpreter.system, slots(interpreter, measure, before));
        let excerpt = Excerpt { rule: &system.rules[*rule], is_kept: &|_| true, events: Vec::new() };
        let steps = match interpreter.steps(&excerpt, &slots) {
            Err(error) if is_past_a_limit(&error) => return false,
            steps => steps.unwrap(),
        };
        let is_it = |way: &Step| {
            let mut given = arguments.iter().zip(&excerpt.rule.parameters).zip(&way.arguments);
            given.all(|((value, binder), class)| measure.placing.is_in(value, &binder.sort, class))
                && way.slots.iter().enumerate().all(|(id, slot)| measure.has(slot, id, after))
                && after.sent.difference(&before.sent).all(|new| way.sent.iter().any(|it| measure.is_sending(new, it)))
                && holds(interpreter, measure, (&scenes[0], step.group), &way.guard)
        };
        !steps.iter().any(is_it)
    })
}

#[test]
fn every_step_of_a_rule_is_one_that_it_may_take_on_classes() {
    let check = |seed: u64| {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (text, subject) = generate::protocol(rng, Default::default());
        let (claim, mut steps) = (&subject.system.properties[0], 0);
        let ways = [pinnings(&subject, 0), vec![Pinning::Nothing]].concat();
        let plans: Vec<_> = ways.into_iter().flat_map(|pinning| plans(&subject, claim, pinning)).collect();
        for _ in 0..WALKS {
            let (walk, domain) = (walk(&subject.system, rng), &rng.choice(&plans).unwrap().domain);
            let placing = &rng.choice(placing::placings(domain, &walk.run.horizon, true)).unwrap();
            let interpreter = &mut Interpreter::new(&subject, domain.clone(), &Budget::ample());
            if let Some(at) = missing(interpreter, &Measure { subject: &subject, run: &walk.run, placing }, &walk) {
                panic!("seed {seed}: move {at} is missing with {placing:?}\n{text}\n{}", walk.show(&subject.system));
            }
            steps += walk.run.moves.len();
        }
        steps
    };
    let steps: usize = seeds(60).into_par_iter().map(check).sum();
    println!("{steps} steps");
    assert!(steps >= 20 * seeds(60).count());
}
