//! Looks for a run of a TLA+ specification that is too deep for exhaustive search, at its smallest sizes.

use super::input::frontend::Found;
use super::job::Job;
use super::results::{Answer, PropertyReport};
use crate::engine::order::Sizes;
use crate::logic::search::{GaveUp, Size};
use crate::source::{Budget, Error, Stage};

/// How many sizes are offered to the hunt.
const SIZES: usize = 48;

/// To tell whether a run has the smallest size, each below it is searched for up to so many states.
const STATES_BELOW: usize = 2_000;

impl Job {
    /// Tries so many steps.
    pub(super) fn hunt(&self, index: usize, steps: usize, budget: &Budget) -> Result<PropertyReport, Error> {
        self.guarded(index, budget, move |job, budget, report| match job.catch(index, steps, budget) {
            Some((params, found, is_smallest)) => job.broken(index, &params, found, Some(is_smallest), budget, report),
            None => Ok(Answer::Unknown(String::new())),
        })
    }

    fn catch(&self, index: usize, steps: usize, budget: &Budget) -> Option<(Vec<i64>, Found, bool)> {
        let frontend = &self.model.frontend;
        frontend.can_explore().ok()?;
        let mut listed = Sizes::new(&*self.bare_automaton().ok()?, budget).ok()?;
        let small = Vec::from_iter(std::iter::from_fn(|| listed.next().ok()?).take(SIZES));
        let size = |params: &Vec<i64>| {
            let (params, budget) = (params.clone(), budget.clone());
            Size { params, unknowns: Vec::new(), stuttering: false, max_states: steps, budget }
        };
        budget.enter(Stage::Exploring).ok()?;
        let (at, story) = frontend.hunt(index, &Vec::from_iter(small.iter().map(size)))?;
        let mut is_smallest = true;
        for params in &small[..at] {
            match self.search_size(index, &[], params, STATES_BELOW, budget).found {
                Ok(Some(found)) => return Some((params.clone(), found, is_smallest)),
                Ok(None) | Err(GaveUp::NoInitialState(_)) => is_smallest &= frontend.explores_all_runs(index),
                Err(_) => return Some((small[at].clone(), Found::Story(story), false)),
            }
        }
        Some((small[at].clone(), Found::Story(story), is_smallest))
    }
}
