//! Finds the rules that no state of a process's variables lets it take, whatever it receives.

use super::control::{Catalogue, Control};
use super::may::Subject;
use super::may::interpreter::Interpreter;
use super::may::steps::Excerpt;
use super::pins::unpinned;
use super::slice::Slice;
use crate::source::{Budget, Error, Stage};
use crate::system::expr::VariableId;

pub fn idle_rules(subject: &Subject, budget: &Budget) -> Result<Vec<usize>, Error> {
    budget.enter(Stage::Lowering)?;
    let (system, mut interpreter) = (&subject.system, Interpreter::new(subject, unpinned(subject), budget));
    let variables = (0..system.variables.len()).map(VariableId).filter(|&id| system.leader != Some(id)).collect();
    let (slice, mut idle) = (Slice::with_all_messages(system, variables), Vec::new());
    for strand in slice.strands(&mut interpreter, &[], &[]) {
        let control = Control::new(&mut interpreter, &mut Catalogue::default(), (&slice, &strand), &[])?;
        for &rule in &strand.rules {
            let excerpt = Excerpt { rule: &system.rules[rule], is_kept: &|_| true, events: Vec::new() };
            let mut steps = control.states.iter().map(|slots| interpreter.steps(&excerpt, slots));
            let first = steps.find(|steps| !steps.as_ref().is_ok_and(Vec::is_empty)).transpose()?;
            idle.extend(first.is_none().then_some(rule));
        }
    }
    idle.sort_unstable();
    Ok(idle)
}
