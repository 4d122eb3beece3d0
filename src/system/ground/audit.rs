//! Decides whether a trace is a fair run of the protocol that breaks a formula.

use super::model::{Local, Move, QuantityId, Trace};
use super::world::{Instance, World, union};
use crate::logic::{Cond, Ltl};
use crate::system::fault::Fault;

/// Says why not, if it is not. Every run that a user sees has passed this.
pub fn audit(instance: &Instance, trace: &Trace, formula: &Ltl<Cond<QuantityId>>) -> Result<(), Fault> {
    let protocol = instance.protocol;
    let mut world = instance.start(trace.initial.clone(), trace.choices.clone());
    let is_initial =
        |local: &Local| protocol.variables.iter().zip(local).all(|(var, value)| var.initial.contains(value));
    let chosen = protocol.choices.iter().zip(&trace.choices).all(|(choice, &value)| value < choice.values.len());
    if !(chosen && world.locals.iter().all(is_initial) && instance.may_start(&world) && world.leader == trace.leader) {
        return Err(Fault::NotInitial);
    }
    if formula.is_liveness() && trace.loop_start.is_none() {
        return Err(Fault::Finite);
    }

    let (states, back) = (formula.states(), trace.loop_start.unwrap_or(trace.moves.len()));
    let observe = |world: &World| states.iter().map(|cond| instance.observe(world, cond)).collect::<Vec<_>>();
    let mut truths = vec![observe(&world)];
    for step in &trace.moves[..back] {
        instance.take(&mut world, step)?;
        truths.push(observe(&world));
    }
    if trace.loop_start.is_some() {
        let mut visited = vec![world.clone()];
        for step in &trace.moves[back..] {
            instance.take(&mut world, step)?;
            truths.push(observe(&world));
            visited.push(world.clone());
        }
        if visited[0] != world {
            return Err(Fault::OpenLoop);
        }
        if !is_fair(instance, &visited, &trace.moves[back..]) {
            return Err(Fault::Unfair);
        }
    }
    let holds = |cond: &_, position: usize| states.iter().zip(&truths[position]).any(|(c, &truth)| truth && *c == cond);
    if formula.on_lasso(truths.len(), back, &holds)[0] { Err(Fault::Satisfied) } else { Ok(()) }
}

/// Whether it is fair to repeat these moves, which pass through these states, for ever.
fn is_fair(instance: &Instance, visited: &[World], moves: &[Move]) -> bool {
    let works = |step: &&Move| step.rule.is_some_and(|rule| instance.protocol.rules[rule].fair);
    let idle = |world: &World, process: usize| instance.duty(world, process, &world.inboxes[process]).is_none();
    let must = instance.must(&visited[0]);
    let delivered = visited[0].inboxes.iter().all(|inbox| union(inbox, &must) == *inbox);
    let served = |p| moves.iter().filter(works).any(|m| m.process == p) || visited.iter().any(|w| idle(w, p));
    delivered && (0..instance.correct).all(served)
}
