//! A run of a compiled automaton counts only once the model that the user wrote has one like it.

use super::input::frontend::Found;
use super::job::Job;
use super::results::show_params;
use crate::automaton::run::Run;
use crate::logic::search::GaveUp;
use crate::source::{Budget, Error};
use crate::system::story::Story;
use std::time::Duration;

/// A few thousand states take far less than this, which is only a safeguard.
const SEARCH_TIME: Duration = Duration::from_secs(30);

/// A run of the automaton for which the model was not found to have one of the same size.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the automaton has a counterexample at {size}, but it could not be replayed on the model: {cause}{search}")]
pub struct Unconfirmed {
    size: String,
    cause: Error,
    search: SecondSearch,
}

/// What came of searching that size exhaustively.
#[derive(Clone, Debug, thiserror::Error)]
enum SecondSearch {
    #[error("")]
    NotTried,
    #[error("; exhaustive search at this size found no other run")]
    Complete { covers_all_runs: bool },
    #[error("; exhaustive search at this size stopped: {0}")]
    Stopped(GaveUp),
}

impl Unconfirmed {
    /// Whether the model is known to have no such run at that size.
    pub fn is_refuted(&self) -> bool {
        matches!(self.search, SecondSearch::Complete { covers_all_runs: true })
    }
}

impl Job {
    /// Replays a run of the property's automaton on the model itself. If that fails, it searches the
    /// model for another run of the same size.
    pub fn narrate(
        &self,
        index: usize,
        unknowns: &[i64],
        run: &Run,
        budget: &Budget,
    ) -> Result<Option<Story>, Box<Unconfirmed>> {
        let frontend = &self.model.frontend;
        let cause = match frontend.narrate(index, unknowns, run, budget) {
            Ok(story) => return Ok(story),
            Err(cause) => cause,
        };
        let search =
            || self.search_size(index, unknowns, &run.params, frontend.few_states(), &budget.share(SEARCH_TIME));
        let search = match (!cause.is_exhausted()).then(|| search().found) {
            Some(Ok(Some(Found::Story(story)))) => return Ok(Some(story)),
            Some(Ok(None) | Err(GaveUp::NoInitialState(_))) => {
                SecondSearch::Complete { covers_all_runs: frontend.explores_all_runs(index) }
            }
            Some(Err(reason)) if !reason.to_string().ends_with(&cause.to_string()) => SecondSearch::Stopped(reason),
            _ => SecondSearch::NotTried,
        };
        let size = show_params(&self.model.outline().signature.symbols.named(&run.params));
        Err(Box::new(Unconfirmed { size, cause, search }))
    }
}
