//! Random runs of a system, by its own semantics.

use crate::source::Budget;
use crate::system::block::Block;
use crate::system::eval::View;
use crate::system::expr::ChoiceId;
use crate::system::model::System;
use crate::system::post::Offer;
use crate::system::replay::replay;
use crate::system::run::{Action, Choosing, Group, Horizon, Move, Run};
use crate::system::scene::Scene;
use crate::system::scene::receive;
use crate::system::value::{Family, Sort, Value};
use fastrand::Rng;

pub const VALUES: usize = 3;
const STEPS: usize = 24;
const TRIES: usize = 250;

/// Each process is a group by itself, and the correct ones come first.
pub struct Walk {
    pub run: Run,
    /// One more than there are moves.
    pub scenes: Vec<Scene>,
    pub breaks_the_property: bool,
}

impl Walk {
    pub fn show(&self, system: &System) -> String {
        let line = |(at, step): (usize, &Move)| {
            format!(
                "\n{at}. p{}: {}, after {:?}",
                step.group,
                step.action.as_ref().unwrap().show(system),
                step.received
            )
        };
        format!("at {:?}:{}", self.run.params, String::from_iter(self.run.moves.iter().enumerate().map(line)))
    }
}

/// The system has the parameters N and F, and one property.
pub fn walk(system: &System, rng: &mut Rng) -> Walk {
    let mut run = setting(system, rng);
    let mut scenes = vec![Scene::start(system, &run)];
    for _ in 0..TRIES {
        if let Some((step, scene)) = step(system, &run, scenes.last().unwrap(), rng) {
            run.moves.push(step);
            scenes.push(scene);
        }
        if run.moves.len() == STEPS {
            break;
        }
    }
    let breaks_the_property = replay(system, &system.properties[0], &run, &Budget::ample()).is_ok();
    Walk { run, scenes, breaks_the_property }
}

fn setting(system: &System, rng: &mut Rng) -> Run {
    let fixed = system.families.iter().find(|(_, it)| it.family() == Some(Family::Rounds) && !it.is_open());
    let rounds = fixed.map_or(rng.usize(3..=6), |(_, sort)| sort.values().len());
    let mut blocks: Vec<Block> = Vec::new();
    for round in (0..rounds as i64).flat_map(|round| [round; 2]) {
        let newest = blocks.iter().rev().take(4).cloned().chain([Block::genesis()]);
        let parent = rng.choice(Vec::from_iter(newest)).unwrap();
        blocks.extend(parent.child(round, blocks.len()));
    }
    let (all, faults) = (rng.usize(2..=4), rng.usize(..2));
    let horizon = Horizon { rounds, values: VALUES, blocks };
    let mut run = Run { params: vec![all as i64, faults as i64], horizon: horizon.clone(), ..Run::default() };
    let correct = if system.faults.byzantine.is_some() { all - faults } else { all };
    for process in 0..all {
        let first = |(id, variable): (usize, &crate::system::model::Variable)| match &variable.initial {
            Some(initial) => View::of(system, &run, &[]).value(initial, &mut Vec::new()).unwrap(),
            None if system.leader.is_some_and(|flag| flag.0 == id) => Value::Bool(false),
            None => member(&horizon, &variable.sort, rng),
        };
        let values = system.variables.iter().enumerate().map(first).collect();
        run.groups.push(Group { size: 1, initial: (process < correct).then_some(values) });
    }
    if let Some(flag) = system.leader {
        let indices = system.variables[flag.0].index.iter().flat_map(|sort| horizon.members(sort));
        run.leaders = indices.map(|index| (index, rng.usize(..all))).collect();
        run.appoint(system, rng.usize(..all));
    }
    for (id, choice) in system.choices.iter().enumerate() {
        for index in choice.index.iter().flat_map(|sort| horizon.members(sort)) {
            run.choices.insert(Choosing::Declared(ChoiceId(id), Some(index)), member(&horizon, &choice.sort, rng));
        }
    }
    run
}

fn member(horizon: &Horizon, sort: &Sort, rng: &mut Rng) -> Value {
    rng.choice(horizon.members(sort)).unwrap()
}

/// Tries one action of one process, with some of the messages that it counts.
fn step(system: &System, run: &Run, scene: &Scene, rng: &mut Rng) -> Option<(Move, Scene)> {
    let (group, own) = rng.choice(Vec::from_iter(scene.correct()))?;
    // An argument that has been heard of is the more likely to enable a rule.
    let heard: Vec<&Value> = scene.correct().flat_map(|(_, it)| &it.local.sent).flat_map(|it| &it.fields).collect();
    let rule = rng.usize(..system.rules.len());
    let arguments = system.rules[rule].parameters.iter().map(|binder| {
        let known = rng.choice(Vec::from_iter(heard.iter().filter(|value| binder.sort.contains(value))));
        known.filter(|_| rng.bool()).map_or_else(|| member(&run.horizon, &binder.sort, rng), |&value| value.clone())
    });
    let arguments = arguments.collect();
    let action = if rng.u8(..40) == 0 { Action::Crash } else { Action::Rule(rule, arguments) };
    let population = scene.population(run, None);
    let offer = Offer::new(View::of(system, run, &population), scene, own, &action, &Default::default());
    let share = [0.0, 0.3, 0.7, 1.0, 1.0][rng.usize(..5)];
    let received: Vec<_> = offer.harmless.iter().filter(|_| rng.f64() < share).cloned().collect();
    let local = offer.outcome(received.iter()).ok()??;
    let held = local.values.iter().chain(local.sent.iter().flat_map(|it| &it.fields));
    let mut held = held.chain(local.entries.keys().map(|(_, index)| index));
    held.all(|value| !matches!(value, Value::Int(round) if *round > run.horizon.rounds as i64)).then_some(())?;
    let (mut next, mut own) = (scene.clone(), own.clone());
    receive(&mut own.inbox, received.iter());
    own.local = local;
    next.0[group] = Some(own);
    Some((Move { group, received, action: Some(action) }, next))
}
