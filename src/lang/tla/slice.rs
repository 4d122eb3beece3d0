//! Takes out the variables that are only written, for a proof of liveness.
//!
//! Such a variable keeps its first value. Each step that would have changed it changes another variable too, so the
//! same steps are enabled and taken as far as fairness can tell.

use super::expr::{Expr, Op};
use super::hub::Machine;
use super::spec::Spec;
use crate::source::{Budget, Error};

/// The variable that a conjunct sets to a literal, or leaves as it is.
fn written(expr: &Expr) -> Option<usize> {
    let (Op::Eq, [target, value]) = (&expr.op, &expr.args[..]) else { return None };
    target.target(true).filter(|&variable| matches!(value.op, Op::Literal(_)) || value.op == Op::Variable(variable))
}

/// Marks the variables that an expression reads. Those of an action are written only where they are given a value once.
fn mark(expr: &Expr, is_action: bool, is_read: &mut [bool]) {
    match expr.op {
        _ if is_action && written(expr).is_some() => {}
        Op::Variable(variable) => is_read[variable] = true,
        Op::And => {
            let targets: Vec<usize> = expr.args.iter().flat_map(writes).collect();
            let twice = |variable: &&usize| expr.args.iter().filter(|part| writes(part).contains(variable)).count() > 1;
            targets.iter().filter(twice).for_each(|&variable| is_read[variable] = true);
            expr.args.iter().for_each(|part| mark(part, is_action, is_read));
        }
        _ => {
            for (at, part) in expr.args.iter().enumerate() {
                mark(part, is_action && expr.op.has_action_at(at), is_read);
            }
        }
    }
}

fn writes(action: &Expr) -> Vec<usize> {
    let mut found = Vec::new();
    action.walk(&mut |part| found.extend(written(part)));
    found
}

/// The specification with only its liveness properties, and without what they cannot see. A run of it is none of the
/// original, so only a proof about it means anything.
pub fn without_bystanders(mut spec: Spec, budget: &Budget) -> Result<Spec, Error> {
    let mut is_read = vec![false; spec.variables.len()];
    for check in &mut spec.checks {
        match &check.formula {
            Ok(formula) if formula.promises(true) => mark(formula, false, &mut is_read),
            _ => check.formula = Err(check.place.problem("this is no property of liveness")),
        }
    }
    mark(&spec.next, true, &mut is_read);
    for fairness in &spec.fairness {
        mark(&fairness.action, true, &mut is_read);
        let mut is_listed = vec![false; is_read.len()];
        fairness
            .subscript
            .unchanged()
            .conjuncts()
            .iter()
            .filter_map(written)
            .for_each(|variable| is_listed[variable] = true);
        // A fair action that is no part of the next-state action could change the variable alone.
        if is_listed.contains(&false) || !super::concrete::is_part_of_next(&spec, fairness) {
            is_read.fill(true);
        }
    }
    let machine = Machine::new(&spec, budget);
    budget.check()?;
    let machine = machine.map_err(|problem| problem.report(&spec.files))?;
    let is_idle = |variable: usize| !is_read[variable] && machine.never_changes_alone(variable, &is_read);
    if !(0..is_read.len()).any(is_idle) || !machine.faults[1].is(false) {
        return Err(Error::new("no variable can be left out"));
    }
    let kept =
        |part: &Expr| written(part).filter(|&variable| is_idle(variable)).map(|_| part.args[0].args[0].unchanged());
    let (next, fair) = (spec.next.map(&kept), Vec::from_iter(spec.fairness.iter().map(|it| it.action.map(&kept))));
    spec.next = next;
    spec.fairness.iter_mut().zip(fair).for_each(|(fairness, action)| fairness.action = action);
    Ok(spec)
}
