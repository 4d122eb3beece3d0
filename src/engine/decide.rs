//! Answers a question: it searches each case of the negated formula.

use super::order;
use super::question::{Outcome, Question, Shortcuts, Undecided, Want};
use super::search::SchemaSearch;
use crate::automaton::{Automaton, Ltl};
use crate::kernel::goal;
use crate::kernel::schema::Schema;
use crate::kernel::slice::Slice;
use crate::smt::Stop;
use crate::source::{Budget, Stage};

impl<'a> Question<'a> {
    pub fn new(automaton: &'a Automaton, formula: &'a Ltl, stuttering: bool, want: Want) -> Self {
        Question { automaton, formula, stuttering, want, shortcuts: Shortcuts::ALL }
    }

    pub fn decide(self, budget: &Budget) -> Outcome {
        if let Err(exhausted) = budget.enter(Stage::Solving) {
            return Outcome::Unknown(Undecided::Stopped(exhausted.into()));
        }
        let cases = match goal::cases(self.automaton, self.formula, self.shortcuts.reductions.merge_cuts) {
            Ok(cases) => cases,
            Err(reason) => return Outcome::Unknown(Undecided::Uncovered(reason)),
        };
        let mut search = SchemaSearch::new(self, budget);
        let (mut trees, mut uncovered, mut swept) = (Vec::new(), None, None);
        let mut run_search = || -> Result<(), Stop> {
            for case in &cases {
                match Slice::new(self.automaton, case, self.stuttering, self.shortcuts.reductions) {
                    _ if search.is_done() => return Ok(()),
                    Ok(slice) => trees.extend(search.close(&slice, &Schema::root(case))?),
                    Err(reason) => uncovered = Some(reason),
                }
            }
            if uncovered.is_some() && !matches!(self.want, Want::AnyWithin(_)) {
                swept = Some(search.sweep()?);
            }
            Ok(())
        };
        let finished = run_search();
        match (search.best, finished) {
            (Some(run), finished) => {
                let refuted = search.undecided.is_none_or(|least| order::key(&run.params) <= order::key(&least));
                Outcome::Violated { smallest: self.want == Want::Smallest && finished.is_ok() && refuted, run }
            }
            (None, Ok(())) if trees.len() == cases.len() => Outcome::Holds(trees),
            (None, finished) => Outcome::Unknown(match (uncovered, swept, finished) {
                (Some(reason), _, Err(stop)) => Undecided::StoppedSweep(reason, stop),
                (Some(reason), Some(sizes), _) => Undecided::Swept(reason, sizes),
                (Some(reason), None, _) => Undecided::Uncovered(reason),
                (None, _, Err(stop)) => Undecided::Stopped(stop),
                (None, _, Ok(())) => Undecided::Unordered,
            }),
        }
    }
}
