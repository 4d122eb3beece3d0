//! Answers a question: it searches each case of the negated formula.

use super::question::{Outcome, Question, Shortcuts, Undecided, Want};
use super::search::{FEW_ATOMS, SchemaSearch};
use super::{invariant, order, unroll};
use crate::automaton::run::up_to_violation;
use crate::automaton::{Automaton, Ltl};
use crate::kernel::certificate::Certificate;
use crate::kernel::goal::{self, Case};
use crate::kernel::induction;
use crate::kernel::slice::Slice;
use crate::smt::Stop;
use crate::source::{Budget, Stage};

/// Proofs by invariant and the search for a run take turns. The search for clauses gets so many queries before
/// the small sizes are searched, and after. These bounds stand for a time limit, which would make verdicts vary.
const QUERIES: [usize; 2] = [100, 5_000];

/// An automaton with more rules is large.
const MANY_RULES: usize = 600;

impl<'a> Question<'a> {
    pub fn new(automaton: &'a Automaton, formula: &'a Ltl, stuttering: bool, want: Want) -> Self {
        Question { automaton, formula, stuttering, want, shortcuts: Shortcuts::ALL }
    }

    /// The same question, for an automaton that most likely has a proof by induction over its guards.
    pub fn by_induction(self) -> Self {
        Question { shortcuts: Shortcuts { flips_from: FEW_ATOMS, ..self.shortcuts }, ..self }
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
        let (mut proofs, mut uncovered, mut swept) = (vec![None; cases.len()], None, None);
        let mut run_search = || -> Result<(), Stop> {
            let mut open = Vec::new();
            for (case, proof) in cases.iter().zip(&mut proofs) {
                match Slice::new(self.automaton, case, self.stuttering, self.shortcuts.reductions) {
                    _ if search.is_done() => return Ok(()),
                    Ok(slice) => *proof = search.close_case(&slice)?,
                    Err(_) if self.want.is_bounded() && search.peek()? => return Ok(()),
                    Err(reason) => {
                        *proof = self.by_invariant(case, QUERIES[0], budget)?;
                        if proof.is_none() {
                            uncovered = Some(reason);
                            open.push((case, proof));
                        }
                    }
                }
            }
            if open.is_empty() || self.want.is_bounded() {
                return Ok(());
            }
            swept = Some(search.sweep()?);
            for (case, proof) in open {
                if search.best.is_none() {
                    *proof = self.by_invariant(case, QUERIES[1], budget)?;
                }
                if search.best.is_none() && proof.is_none() && self.shortcuts.unroll && case.recurring.is_none() {
                    let run = attempt(budget, |share| unroll::run(self.automaton, case, share))?;
                    run.into_iter().for_each(|run| _ = search.offer(run));
                }
            }
            Ok(())
        };
        let finished = run_search();
        match (search.best, finished) {
            (Some(run), finished) => {
                let refuted = search.undecided.is_none_or(|least| order::key(&run.params) <= order::key(&least));
                let run = up_to_violation(self.automaton, self.formula, run);
                Outcome::Violated { smallest: self.want.shrinks() && finished.is_ok() && refuted, run }
            }
            (None, Ok(())) if !proofs.contains(&None) => Outcome::Holds(proofs.into_iter().flatten().collect()),
            (None, finished) => Outcome::Unknown(match (uncovered, swept, finished) {
                (Some(reason), _, Err(stop)) => Undecided::StoppedSweep(reason, stop),
                (Some(reason), Some(sizes), _) => Undecided::Swept(reason, sizes),
                (Some(reason), None, _) => Undecided::Uncovered(reason),
                (None, _, Err(stop)) => Undecided::Stopped(stop),
                (None, _, Ok(())) => Undecided::Unordered,
            }),
        }
    }

    /// [`Self::decide`] for the smallest run, whose steps do not depend on what else this thread has done.
    ///
    /// Which solution Z3 finds depends on all that its context has seen. A new context for each property would
    /// cost more than most proofs, so only the run is found again in one, at the size that is known by then.
    /// For liveness in a large automaton it is the second search that would cost more.
    pub fn decide_steadily(self, budget: &Budget) -> Outcome {
        if self.automaton.rules.len() > MANY_RULES && self.formula.is_liveness() {
            let outcome = budget.isolate(|| Question { want: Want::Smallest, ..self }.decide(budget));
            return outcome.unwrap_or_else(|exhausted| Outcome::Unknown(Undecided::Stopped(exhausted.into())));
        }
        let outcome = Question { want: Want::LeastSize, ..self }.decide(budget);
        let Outcome::Violated { run, smallest } = &outcome else { return outcome };
        let Ok(size) = order::only(&run.params) else { return outcome };
        let mut automaton = self.automaton.clone();
        automaton.assumptions.push(size);
        match budget.isolate(|| Question { automaton: &automaton, want: Want::Smallest, ..self }.decide(budget)) {
            Ok(Outcome::Violated { run, .. }) => Outcome::Violated { run, smallest: *smallest },
            _ => outcome,
        }
    }

    fn by_invariant(self, case: &Case, queries: usize, budget: &Budget) -> Result<Option<Certificate>, Stop> {
        if !self.shortcuts.invariants {
            return Ok(None);
        }
        attempt(budget, |share| invariant::prove(self.automaton, &induction::finite(case), queries, share))
    }
}

/// Gives a method half of the time that is left. If it is stopped, the next may still go on.
fn attempt<T>(budget: &Budget, method: impl FnOnce(&Budget) -> Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
    let found = method(&budget.share(budget.remaining() / 2));
    budget.check()?;
    Ok(found.ok().flatten())
}
