//! Continues a finite run until it is fair: all that must arrive does, and each process goes on while it can.

use super::eval::View;
use super::fault::Fault;
use super::model::System;
use super::post::{Offer, hindering};
use super::run::{Action, Delivery, Move, Run};
use super::scene::{Member, Scene, receive};
use super::value::Value;
use crate::source::Budget;
use rustc_hash::FxHashMap;

/// The most turns that each process gets, in which the run must halt or come back to a state.
const MAX_TURNS: usize = 200;

/// The run with an end or a loop. Of all such it is only a likely one to break a property, and has yet to be replayed.
pub fn settle(system: &System, run: &Run, budget: &Budget) -> Result<Run, Fault> {
    let (mut scene, mut moves, mut seen) = (Scene::end(system, run)?, run.moves.clone(), FxHashMap::default());
    for _ in 0..MAX_TURNS {
        if let Some(start) = seen.insert(scene.clone(), moves.len()) {
            return Ok(Run { moves, loop_start: Some(start), ..run.clone() });
        }
        if scene.correct().any(|(_, member)| is_beyond(system, run, member)) {
            return Err(Fault::Undetermined);
        }
        for group in 0..scene.0.len() {
            budget.check()?;
            let Some(step) = next_move(system, run, &scene, group)? else { continue };
            scene.take(system, run, &step)?;
            moves.push(step);
        }
    }
    Err(Fault::Unfair)
}

/// Whether a process has gone on to rounds that the run is not about.
fn is_beyond(system: &System, run: &Run, member: &Member) -> bool {
    let mut values = system.variables.iter().zip(&member.local.values).filter(|(variable, _)| variable.sort.is_open());
    values.any(|(_, value)| matches!(value, Value::Int(round) if *round > run.horizon.rounds as i64))
}

/// The first rule that a process can take with the messages that it has.
pub fn duty(view: View, member: &Member) -> Result<Option<Action>, Fault> {
    for action in view.run.actions(view.system) {
        if view.act(&member.local, &member.inbox, &action)?.is_some() {
            return Ok(Some(action));
        }
    }
    Ok(None)
}

/// A process receives what it is owed. If a rule is then enabled it takes that, unless more messages can disable it.
fn next_move(system: &System, run: &Run, scene: &Scene, group: usize) -> Result<Option<Move>, Fault> {
    let Some(mut member) = scene.0[group].clone() else { return Ok(None) };
    let (mut received, population) = (scene.owed(system, &member), scene.population(run, None));
    let view = View::of(system, run, &population);
    receive(&mut member.inbox, received.iter());
    let mut action = duty(view, &member)?;
    if let Some(more) = action.as_ref().map(|it| disabling(view, scene, &member, it)).transpose()?.flatten() {
        received.extend(more);
        action = None;
    }
    Ok((action.is_some() || !received.is_empty()).then_some(Move { group, received, action }))
}

fn disabling(view: View, scene: &Scene, member: &Member, action: &Action) -> Result<Option<Vec<Delivery>>, Fault> {
    let offer = Offer::new(view, scene, member, action, &hindering(view.system));
    for chosen in offer.choices() {
        if offer.outcome(chosen.iter())?.is_none() {
            return Ok(Some(chosen));
        }
    }
    Ok(None)
}
