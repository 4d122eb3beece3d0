//! One property at one size, by exhaustive search.

use super::input::frontend::Found;
use super::job::Job;
use super::prepared::conditions;
use super::results::{Answer, Counterexample, PropertyReport};
use crate::automaton::run::Instance;
use crate::automaton::{Automaton, Signature};
use crate::logic::search::{Explored, Size};
use crate::source::{Budget, Error, Stage};
use std::sync::Arc;

impl Job {
    /// The size that `--param` fixes, which must be whole and satisfy the assumptions.
    pub fn size(&self) -> Result<Vec<i64>, Error> {
        self.model.frontend.can_explore()?;
        let signature = &self.model.outline().signature;
        let names = &signature.symbols.params;
        let params: Vec<i64> = names.iter().filter_map(|name| self.value_of(name)).collect();
        let missing: Vec<_> = names.iter().filter(|name| self.value_of(name).is_none()).cloned().collect();
        if let Some(name) = missing.first() {
            let help = format!("add `--param {}=VALUE`", missing.join("=VALUE,"));
            return Err(self.error(format!("the parameter `{name}` needs a value")).with_help(help));
        }
        self.check_size(&params).map(|()| params)
    }

    /// Refuses parameters that do not satisfy the assumptions.
    pub fn check_size(&self, params: &[i64]) -> Result<(), Error> {
        let bare = self.bare_automaton()?;
        match Instance::new(&bare, params) {
            Some(_) => Ok(()),
            None => Err(self.error(format!("these parameters do not satisfy the assumptions {}", conditions(&bare)))),
        }
    }

    /// Searches one property exhaustively at one size.
    pub fn explore(&self, index: usize, params: &[i64], max_states: usize) -> Result<PropertyReport, Error> {
        let params = params.to_vec();
        self.made_for(index).guarded(index, &self.model.budget(), move |job, budget, report| {
            let Explored { states, found } = job.search_size(index, &job.unknowns, &params, max_states, budget);
            Ok(match found {
                Ok(None) if states == 0 => return Err(job.error("there is no initial configuration at this size")),
                Ok(None) => Answer::Exhausted { params: job.model.outline().signature.symbols.named(&params), states },
                Ok(Some(found)) => job.broken(index, &params, found, None, budget, report)?,
                Err(reason) => Answer::Unknown(reason.to_string()),
            })
        })
    }

    /// Searches the model itself at one size.
    pub(super) fn search_size(
        &self,
        index: usize,
        unknowns: &[i64],
        params: &[i64],
        max_states: usize,
        budget: &Budget,
    ) -> Explored<Found> {
        let (params, unknowns, stuttering) = (params.to_vec(), unknowns.to_vec(), self.model.options.stuttering);
        let size = Size { params, unknowns, stuttering, max_states, budget: budget.clone() };
        budget.enter(Stage::Exploring).map_or_else(Explored::gave_up, |()| self.model.frontend.explore(index, &size))
    }

    /// The answer for what that search has found.
    pub(super) fn broken(
        &self,
        index: usize,
        params: &[i64],
        found: Found,
        smallest: Option<bool>,
        budget: &Budget,
        report: &mut PropertyReport,
    ) -> Result<Answer, Error> {
        let (run, story) = match found {
            Found::Story(story) => (None, Some(story)),
            Found::Run(run) => {
                report.prepared = Some(self.prepare(index, budget)?);
                (Some(run), None)
            }
        };
        let params = self.model.outline().signature.symbols.named(params);
        Ok(Answer::Broken(Box::new(Counterexample::new(params, run, story, smallest))))
    }

    /// An automaton that has only the assumptions of the model and of the options.
    pub(super) fn bare_automaton(&self) -> Result<Arc<Automaton>, Error> {
        let Signature { symbols, assumptions, .. } = self.model.outline().signature.clone();
        self.constrain(Arc::new(Automaton { symbols, assumptions, ..Automaton::default() }))
    }
}
