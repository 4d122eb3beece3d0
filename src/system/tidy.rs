//! Makes a run easier to read: it ends at the violation, has no step that it can do without, and goes round by round
//! with alike steps together. Each change is kept only if the run still replays.

use super::model::{Claim, System};
use super::reasons::rounds;
use super::replay::replay;
use super::run::{Move, Run};
use super::scene::Scene;
use crate::source::Budget;

/// A run with more moves is left as it is.
const MAX_MOVES: usize = 1_000;

/// The most single steps that are replayed to find the moves that a run can do without.
const MAX_TRIALS: usize = 100_000;

/// The indices of the moves to keep, in their new order. Those of a loop stay as they are.
pub fn order(system: &System, claim: &Claim, run: &Run, budget: &Budget) -> Vec<usize> {
    let mut order = Vec::from_iter(0..run.moves.len());
    let replays = |order: &[usize]| replay(system, claim, &rearranged(run, order), budget).is_ok();
    if order.len() > MAX_MOVES || !replays(&order) {
        return order;
    }
    let steps: usize = run.moves.iter().map(|step| run.groups[step.group].size).sum();
    if run.loop_start.is_none() && steps * order.len() <= MAX_TRIALS {
        for at in (0..order.len()).rev() {
            let without = [&order[..at], &order[at + 1..]].concat();
            order = if replays(&without) { without } else { order };
        }
    }
    let together = together(system, &rearranged(run, &order)).map(|inner| inner.iter().map(|&at| order[at]).collect());
    order = together.filter(|it: &Vec<usize>| replays(it)).unwrap_or(order);
    if run.loop_start.is_none() {
        // A run that goes on after a violation is one too.
        let length = Vec::from_iter(0..order.len()).partition_point(|&length| !replays(&order[..length]));
        order.truncate(if replays(&order[..length]) { length } else { order.len() });
    }
    order
}

pub fn rearranged(run: &Run, order: &[usize]) -> Run {
    Run { moves: order.iter().map(|&at| run.moves[at].clone()).collect(), ..run.clone() }
}

/// The moves before the loop, sorted as far as their causes allow. Each process keeps the order of its own.
fn together(system: &System, run: &Run) -> Option<Vec<usize>> {
    let (rounds, end) = (rounds(system, run).ok()?, run.loop_start.unwrap_or(run.moves.len()));
    let kinds = Vec::from_iter(
        run.moves.iter().zip(rounds).map(|(it, round)| (round, it.action.as_ref().map(|it| it.show(system)))),
    );
    let (mut scene, mut left, mut order) = (Scene::start(system, run), Vec::from_iter(0..end), Vec::<usize>::new());
    while !left.is_empty() {
        let mut seen = vec![false; run.groups.len()];
        let next = left.iter().copied().filter(|&at| !std::mem::replace(&mut seen[run.moves[at].group], true));
        let ready = Vec::from_iter(next.filter(|&at| is_ready(system, run, &scene, &run.moves[at])));
        let rank = |&at: &usize| {
            let is_alike = order.last().is_some_and(|&last| kinds[last] == kinds[at]);
            let leaves_some = left.iter().any(|other| kinds[*other] == kinds[at] && !ready.contains(other));
            (!is_alike, kinds[at].0, leaves_some)
        };
        let at = ready.iter().copied().min_by_key(rank)?;
        scene.take(system, run, &run.moves[at]).ok()?;
        left.retain(|&other| other != at);
        order.push(at);
    }
    Some(order.into_iter().chain(end..run.moves.len()).collect())
}

fn is_ready(system: &System, run: &Run, scene: &Scene, step: &Move) -> bool {
    let is_sent = |(sender, payload): &(usize, _)| scene.0[*sender].iter().all(|it| it.local.sent.contains(payload));
    step.received.iter().all(is_sent) && scene.clone().take(system, run, step).is_ok()
}
