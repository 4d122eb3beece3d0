//! One property for all parameters.

use super::job::Job;
use super::model::Model;
use super::prepared::Prepared;
use super::rescue::{Doubts, SMALL_SIZES_TIME};
use super::results::{Answer, Counterexample, NOTHING, PropertyReport, Report};
use crate::engine::{Outcome, Question, Want, vacuity};
use crate::kernel::certificate::Certificate;
use crate::kernel::{goal, induction};
use crate::source::{Budget, Error, Stage, printable};

/// The engine leaves this part of the time, up to [`SMALL_SIZES_TIME`], for a replay or a search of small sizes.
const SPARED: u32 = 10;

/// How the engine is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    Quick,
    /// The proof or run does not depend on what else the thread has done.
    Reproducible,
}

impl Model {
    /// Decides the properties, one after another, for all values of the parameters.
    pub fn verify(&self) -> Result<Report, Error> {
        let job = Job::new(self)?;
        let report =
            job.report(job.selected.iter().map(|&index| job.verify(index, &self.budget(), Manner::Quick)).collect());
        match report.error {
            Some(error) => Err(error),
            None if report.properties.is_empty() => Err(Error::new(NOTHING).in_file(&report.path)),
            None => Ok(report),
        }
    }
}

impl Job {
    /// Decides one property in the model's own reading.
    pub(super) fn decide(&self, index: usize, budget: &Budget, manner: Manner) -> Result<PropertyReport, Error> {
        self.guarded(index, budget, move |job, budget, report| {
            let mut doubts = Doubts::default();
            let answer = match job.model.frontend.lazy(index, budget) {
                Some(subject) => {
                    match job.decide_lazily(index, subject, &spared(budget), manner == Manner::Reproducible, report)? {
                        Answer::Unknown(_) if job.model.frontend.is_small(index, budget) => None,
                        answer => Some(answer),
                    }
                }
                None => None,
            };
            Ok(match answer.map_or_else(|| job.ask_engine(index, budget, manner, &mut doubts, report), Ok)? {
                Answer::Unknown(reason) => match job.try_small_sizes(index, doubts, budget, report) {
                    Some(Answer::Unknown(more)) => Answer::Unknown(format!("{reason}; {more}")),
                    None => Answer::Unknown(reason),
                    Some(broken) => broken,
                },
                answer => answer,
            })
        })
    }

    fn ask_engine(
        &self,
        index: usize,
        budget: &Budget,
        manner: Manner,
        doubts: &mut Doubts,
        report: &mut PropertyReport,
    ) -> Result<Answer, Error> {
        let unknown = |reason: &dyn std::fmt::Display| Ok(Answer::Unknown(reason.to_string()));
        let most = spared(budget);
        let compiled = match self.model.frontend.compile(index, &most) {
            Ok(compiled) => compiled,
            Err(error) if error.is_exhausted() => return unknown(&error.message()),
            Err(error) => return unknown(&error),
        };
        let (prepared, shared) = self.share(&compiled)?;
        let automaton = &*prepared.automaton;
        budget.enter(Stage::Solving)?;
        let start = match shared.start.get().cloned().map_or_else(|| vacuity::start(automaton, &most), Ok) {
            Ok(start) => shared.start.get_or_init(|| start),
            Err(stop) => return unknown(&stop),
        };
        report.warnings = self.judge_start(automaton, Some(start))?;
        report.prepared = Some(prepared.clone());

        let question = Question::new(automaton, prepared.formula(), self.model.options.stuttering, Want::Smallest);
        let before = budget.queries();
        let outcome = match manner {
            Manner::Quick => question.decide_steadily(&most),
            Manner::Reproducible => budget.isolate(|| question.decide_steadily(&most))?,
        };
        let queries = budget.queries() - before;
        match outcome {
            Outcome::Holds(certificates) => match self.coverage(index, &compiled, budget) {
                Ok(coverage) => {
                    log_invariants(&prepared, &certificates);
                    report.warnings.extend(coverage.warning.clone());
                    report.warnings.extend(self.vacuity(index, &prepared, budget));
                    Ok(Answer::Proved { coverage: Box::new(coverage), certificates, queries })
                }
                Err(error) => unknown(&error),
            },
            Outcome::Violated { run, smallest } => match self.narrate(index, &self.unknowns, &run, budget) {
                Ok(story) => {
                    let (params, smallest) = (automaton.symbols.named(&run.params), Some(smallest));
                    Ok(Answer::Broken(Box::new(Counterexample::new(params, Some(run), story, smallest))))
                }
                Err(unconfirmed) => {
                    doubts.add(&run.params, smallest, &unconfirmed);
                    let elsewhere = budget.isolate(|| self.try_other_sizes(index, &prepared, doubts, &most));
                    elsewhere.ok().flatten().map_or_else(|| unknown(&unconfirmed), Ok)
                }
            },
            Outcome::Unknown(reason) => unknown(&reason),
        }
    }
}

fn spared(budget: &Budget) -> Budget {
    budget.share(budget.remaining() - (budget.remaining() / SPARED).min(SMALL_SIZES_TIME))
}

/// Tells the invariants of a proof in the words of the model, a clause to a line.
fn log_invariants(prepared: &Prepared, certificates: &[Certificate]) {
    if !tracing::enabled!(tracing::Level::INFO) {
        return;
    }
    let (automaton, spoken) = (&*prepared.automaton, prepared.automaton.spoken());
    let cases = goal::cases(automaton, prepared.formula(), true).unwrap_or_default();
    for (number, (case, certificate)) in (1..).zip(cases.iter().zip(certificates)) {
        let Certificate::Invariants(invariants) = certificate else { continue };
        let invariants = induction::read(automaton, &induction::finite(case), invariants).unwrap_or_default();
        for (cut, invariant) in (1..).zip(invariants) {
            // That a counter equals the locations that it counts says nothing in these words.
            let says_something = |clause: &String| {
                let length = clause.len().saturating_sub(" == ".len()) / 2;
                clause.get(..length).is_none_or(|left| *clause != format!("{left} == {left}"))
            };
            for clause in spoken.show_conjuncts(&invariant).into_iter().filter(says_something) {
                tracing::info!("invariant {number}.{cut}: {}", printable(&clause));
            }
        }
    }
}
