//! What is tried before a property is called unknown. It can find a violation, but never a proof.

use super::job::Job;
use super::prepared::Prepared;
use super::replay::Unconfirmed;
use super::results::{Answer, Counterexample, PropertyReport};
use crate::automaton::Automaton;
use crate::engine::order::{self, Sizes};
use crate::engine::{Outcome, Question, Want};
use crate::logic::search::{Explored, GaveUp};
use crate::source::Budget;
use std::time::Duration;

/// How many more sizes the automaton may offer, after the least has had a run that does not replay.
const OTHER_SIZES: usize = 6;

/// How many of the smallest sizes of the model itself are searched.
const SMALL_SIZES: usize = 12;

/// If another reading of the model is waiting, that search visits only this part of its states.
const HASTY_PART: usize = 20;

/// Each of the two searches is bounded by its sizes and states, and these times are safeguards.
const OTHER_SIZES_TIME: Duration = Duration::from_secs(20);
pub const SMALL_SIZES_TIME: Duration = Duration::from_secs(10);

/// What is said of a model with no parameter, if the search has ended. It has no `unsat` answer, so it is no proof.
pub const NONE_AT_OWN_SIZE: &str = "exhaustive search at the model's own size found no violation";

/// What is known of the sizes of a property that is not yet decided.
#[derive(Default)]
pub struct Doubts {
    /// The engine has refuted all sizes below this one, but for those in `searched`.
    floor: Option<Vec<i64>>,
    /// The sizes at which the model was searched, and whether that showed it to have no run.
    searched: Vec<(Vec<i64>, bool)>,
}

impl Doubts {
    /// Notes a run of the automaton that does not replay. It is the `least` if the engine says so.
    pub fn add(&mut self, params: &[i64], is_least: bool, unconfirmed: &Unconfirmed) {
        self.searched.push((params.to_vec(), unconfirmed.is_refuted()));
        if is_least {
            self.floor = Some(params.to_vec());
        }
    }

    /// Whether every size below this one that was searched is known to have no run.
    fn are_none_below(&self, params: &[i64]) -> bool {
        self.searched.iter().all(|(other, is_clear)| *is_clear || order::key(other) >= order::key(params))
    }

    fn is_searched_or_refuted(&self, params: &[i64]) -> bool {
        self.searched.iter().any(|(other, _)| other == params)
            || self.floor.as_ref().is_some_and(|floor| order::key(params) < order::key(floor))
    }
}

impl Job {
    /// Asks the engine for runs at the sizes that have not been tried. If it finds none, that is no
    /// proof, since the sizes left out have no `unsat` answer.
    pub(super) fn try_other_sizes(
        &self,
        index: usize,
        prepared: &Prepared,
        doubts: &mut Doubts,
        budget: &Budget,
    ) -> Option<Answer> {
        let (mut automaton, budget) = (Automaton::clone(&prepared.automaton), budget.share(OTHER_SIZES_TIME));
        for _ in 0..OTHER_SIZES {
            automaton.assumptions.push(order::only(&doubts.searched.last()?.0).ok()?.negated());
            let question = Question::new(&automaton, prepared.formula(), self.model.options.stuttering, Want::Smallest);
            let Outcome::Violated { run, smallest } = question.decide(&budget) else { break };
            match self.narrate(index, &self.unknowns, &run, &budget) {
                Ok(story) => {
                    let smallest = Some(smallest && doubts.are_none_below(&run.params));
                    let params = automaton.symbols.named(&run.params);
                    return Some(Answer::Broken(Box::new(Counterexample::new(params, Some(run), story, smallest))));
                }
                Err(unconfirmed) => doubts.add(&run.params, smallest, &unconfirmed),
            }
        }
        None
    }

    /// Searches the smallest sizes of the model itself, as `tav explore` would. An unknown has more for the reason.
    pub(super) fn try_small_sizes(
        &self,
        index: usize,
        mut doubts: Doubts,
        budget: &Budget,
        report: &mut PropertyReport,
    ) -> Option<Answer> {
        self.model.frontend.can_explore().ok()?;
        let few = self.model.frontend.few_states() / if self.haste.is_some() { HASTY_PART } else { 1 };
        let share = budget.share(SMALL_SIZES_TIME);
        let (mut sizes, mut states_left) = (Sizes::new(&*self.bare_automaton().ok()?, &share).ok()?, 2 * few);
        for _ in 0..SMALL_SIZES {
            let params = sizes.next().ok()?.filter(|_| states_left > 0)?;
            if doubts.is_searched_or_refuted(&params) {
                continue;
            }
            let Explored { states, found } =
                self.search_size(index, &self.unknowns, &params, few.min(states_left), &share);
            states_left = states_left.saturating_sub(states);
            match found {
                Ok(Some(found)) => {
                    return self
                        .broken(index, &params, found, Some(doubts.are_none_below(&params)), budget, report)
                        .ok();
                }
                Ok(None) if params.is_empty() => return Some(Answer::Unknown(NONE_AT_OWN_SIZE.into())),
                Ok(None) | Err(GaveUp::NoInitialState(_)) if self.model.frontend.explores_all_runs(index) => {}
                _ => doubts.searched.push((params, false)),
            }
        }
        None
    }
}
