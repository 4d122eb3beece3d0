//! Finds the statements that need a label, and gives them one where the translator would.
//!
//! A label starts an atomic step. One is needed at the start of a process, at a `while`, after a
//! statement that can end a step, and between two assignments to one variable.

use super::algorithm::{Action, Algorithm, Label, Statement, all};
use super::options::Options;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::text::syntax::Name;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The variables that the step has assigned so far.
type Assigned = BTreeSet<Rc<str>>;

struct Labeller<'a> {
    /// What added labels start with, if they may be added.
    root: Option<&'a str>,
    added: usize,
}

pub fn complete(algorithm: &mut Algorithm, options: &Options) -> Result<(), Problem> {
    let first = &algorithm.processes[0];
    let is_bare = first.identity.is_none() && all(&first.body).iter().all(|statement| statement.label.is_none());
    let mut labeller = Labeller { root: (options.add_labels || is_bare).then_some(&options.label_root), added: 0 };
    for process in &mut algorithm.processes {
        labeller.need(&mut process.body[0], false, "the first statement of a process needs a label")?;
        labeller.block(&mut process.body, false, &mut Assigned::new())?;
    }
    Ok(())
}

impl Labeller<'_> {
    fn need(&mut self, statement: &mut Statement, in_with: bool, why: &str) -> Result<(), Problem> {
        if in_with {
            return Err(statement.place.problem(format!("{why}, and a `with` cannot have one in it")));
        } else if statement.label.is_none() {
            let missing =
                || statement.place.problem(why).help("add one, or write `PlusCal options (label)` in a comment");
            let root = self.root.ok_or_else(missing)?;
            self.added += 1;
            statement.label =
                Some(Label { name: Name::new(&format!("{root}{}", self.added), statement.place), mark: None });
        }
        Ok(())
    }

    /// Gives whether the step can end in the block, so that what follows it needs a label.
    fn block(&mut self, block: &mut [Statement], in_with: bool, assigned: &mut Assigned) -> Result<bool, Problem> {
        const TWICE: &str = "this needs a label, since the step has assigned its variable already";
        let (at_entry, mut has_label, mut has_ended) = (assigned.clone(), false, false);
        for statement in block {
            if let Some(label) = statement.label.as_ref().filter(|_| in_with) {
                return Err(label.name.place.problem("a `with` cannot have a label in it"));
            }
            if std::mem::take(&mut has_ended) {
                self.need(
                    statement,
                    in_with,
                    "this needs a label, since the statement before it has a label or a `goto` in it",
                )?;
            }
            if matches!(statement.action, Action::While(_)) {
                self.need(statement, in_with, "a `while` needs a label")?;
            }
            if statement.label.is_some() {
                assigned.clear();
            }
            let mut own = statement.targets();
            match statement.action {
                Action::Goto(_) => has_ended = true,
                Action::While(_) => _ = self.block(&mut statement.blocks[0], false, &mut Assigned::new())?,
                // No label can go inside a `with`, so the outermost one takes it.
                Action::With(..) if !in_with => has_ended = self.block(&mut statement.blocks[0], true, &mut own)?,
                _ => {
                    let before = assigned.clone();
                    let mut after = if statement.blocks.is_empty() { before.clone() } else { Assigned::new() };
                    for inner in &mut statement.blocks {
                        let mut here = before.clone();
                        has_ended |= self.block(inner, in_with, &mut here)?;
                        after.extend(here);
                    }
                    *assigned = after;
                }
            }
            // The translator compares an outermost `with` with what was assigned where its block
            // began, even if a label has come since, and then forgets all that came before it.
            // The labels that it adds decide what is atomic.
            let is_outermost = matches!(statement.action, Action::With(..)) && !in_with;
            if !own.is_disjoint(if is_outermost { &at_entry } else { assigned }) {
                self.need(statement, in_with, TWICE)?;
                assigned.clear();
            } else if is_outermost {
                assigned.clear();
            }
            assigned.extend(own);
            has_label |= statement.label.is_some();
        }
        Ok(has_label || has_ended)
    }
}
