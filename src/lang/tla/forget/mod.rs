//! Rewrites some variables, so that counters can follow what is left of them.
//!
//! | file | what it takes |
//! |---|---|
//! | `systems` | the quorums that are not given by size |
//! | `slots` | all slots of a log but one |
//! | `picks` | a variable that holds a quorum |
//! | `tallies` | a set that is filled and emptied again |
//! | `queues`, `journals` | `sequences` that are read from their head, or only appended to |
//! | `bags` | a function that gains keys |
//! | `logs` | any other sequence, beside a tally or a step of a whole quorum |
//!
//! Each behaviour becomes one of the new specification, so a proof carries over. A run does not.

mod bags;
mod journals;
mod logs;
mod picks;
mod queues;
mod rewriter;
mod sequences;
mod slots;
mod systems;
mod tallies;

use super::expr::{Expr, Op, has_part};
use super::spec::{Constant, Spec};

pub struct Forgetful {
    pub spec: Spec,
    /// Some variable or family is followed that was not before.
    pub is_of_use: bool,
    pub has_tally: bool,
    /// It has a tally, slots, a sequence, or a step that seems to change each member of a set. Nothing else follows those.
    pub is_needed: bool,
    /// The variables whose entries may have any value.
    pub left_open: Vec<usize>,
}

/// The specification with each variable rewritten that allows it. There may be no such variable. If it
/// `keeps_tallies`, those are only noted.
pub fn forgetting(spec: &Spec, property: usize, keeps_tallies: bool) -> Option<Forgetful> {
    let mut parts = [spec.init.clone(), spec.next.clone(), spec.checks[property].formula.clone().ok()?];
    let (mut is_of_use, mut has_tally) = (spec.quorum_system().is_some(), false);
    let (mut witnesses, mut left_open) = (Vec::new(), Vec::new());
    if is_of_use {
        (parts, witnesses) = systems::with_witnesses(spec, parts);
    }
    let mut constants = spec.constants.clone();
    let slots = slots::rewritten(spec, &parts);
    let mut is_needed = slots.is_some();
    if let Some((slots, new)) = slots
        && let Constant::Values(example) = &spec.constants[slots].1
    {
        (parts, is_of_use, constants[slots].1) = (new, true, Constant::Slots(example.clone()));
    }
    for variable in 0..spec.variables.len() {
        if let Some(new) = picks::rewritten(variable, &parts) {
            (parts, is_of_use) = (new, true);
        } else if let Some(new) = queues::rewritten(variable, &parts) {
            (parts, is_of_use, is_needed) = (new, true, true);
            left_open.push(variable);
        } else if let Some(new) = journals::rewritten(variable, &parts) {
            (parts, is_of_use, is_needed) = (new, true, true);
        } else if let Some(new) = bags::rewritten(variable, &parts) {
            (parts, is_of_use) = (new, true);
            left_open.push(variable);
        } else if let Some(new) = tallies::rewritten(variable, &parts) {
            (is_of_use, has_tally) = (true, true);
            parts = if keeps_tallies { parts } else { new };
        }
    }
    let has_poll = has_poll(&parts[1]);
    if has_tally || has_poll {
        let logs = Vec::from_iter((0..spec.variables.len()).filter(|&it| logs::is_log(&parts[0], it, has_tally)));
        parts = logs::left_open(parts, &logs);
        left_open.extend(logs);
    }
    let ([init, next, formula], mut spec) = (parts, spec.clone());
    spec.checks[property].formula = Ok(formula);
    spec.variables.extend(witnesses);
    (is_of_use || has_poll).then_some(Forgetful {
        spec: Spec { init, next, constants, ..spec },
        is_of_use,
        has_tally,
        is_needed: is_needed || has_tally || has_poll,
        left_open,
    })
}

/// Whether it has a function such as `[p \in P |-> IF p \in Q THEN ...]`, with a `Q` that the step picks.
fn has_poll(next: &Expr) -> bool {
    let is_poll = |function: &Expr, name| {
        let is_test =
            |it: &Expr| it.op == Op::In && it.args[0].op == Op::Bound(name) && matches!(it.args[1].op, Op::Bound(_));
        function.args[1].op == Op::If && has_part([&function.args[1]], is_test)
    };
    has_part([next], |part| matches!(part.op, Op::Function(name) if is_poll(part, name)))
}
