//! Answers a question: it searches each case of the negated formula.

use super::order;
use super::question::{Outcome, Question, Shortcuts, Want};
use super::search::SchemaSearch;
use crate::automaton::{Automaton, Ltl};
use crate::kernel::goal;
use crate::kernel::schema::Schema;
use crate::kernel::slice::Slice;
use crate::smt::{Budget, Stop};

impl<'a> Question<'a> {
    pub fn new(automaton: &'a Automaton, formula: &'a Ltl, stuttering: bool, want: Want) -> Self {
        Question { automaton, formula, stuttering, want, shortcuts: Shortcuts::ALL }
    }

    pub fn decide(self, budget: &Budget) -> Outcome {
        let cases = match goal::cases(self.automaton, self.formula, self.shortcuts.merge_cuts) {
            Ok(cases) => cases,
            Err(reason) => return Outcome::Unknown(reason),
        };
        let mut search = SchemaSearch::new(self, budget);
        let (mut trees, mut uncovered) = (Vec::new(), None);
        let mut run_search = || -> Result<(), Stop> {
            for case in &cases {
                match Slice::new(self.automaton, case, self.stuttering, self.shortcuts) {
                    _ if search.is_done() => return Ok(()),
                    Ok(slice) => trees.extend(search.close(&slice, &Schema::root(case))?),
                    Err(reason) => uncovered = Some(reason),
                }
            }
            if let Some(reason) = uncovered.as_mut().filter(|_| !matches!(self.want, Want::AnyWithin(_))) {
                let sizes = search.sweep()?;
                *reason += &format!("; exhaustive search found no violation at {sizes} small sizes");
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
            (None, Ok(())) => Outcome::Unknown(uncovered.unwrap_or_else(|| {
                "a schema was neither refuted nor replayed: its flow could not be put in an order that breaks the property".into()
            })),
            (None, Err(stop)) => Outcome::Unknown(uncovered.map_or(stop.to_string(), |reason| format!("{reason}; {stop}"))),
        }
    }
}
