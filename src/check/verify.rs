//! One property for all parameters: its verdict, and the warnings that a proof deserves.

use super::input::frontend::Triviality;
use super::job::{Job, Prepared};
use super::results::{Answer, Counterexample, PropertyReport, show_params};
use crate::engine::{Outcome, Question, Want, vacuity};
use crate::logic::{Heading, Role};
use crate::smt::Budget;
use crate::source::{Error, Warning};

/// Decides a property, and counts the queries.
type Decision<'a> = dyn Fn() -> (Outcome, usize) + Sync + 'a;

impl Job<'_> {
    /// Decides one property. An error is about the whole file.
    pub fn verify(&self, index: usize) -> Result<PropertyReport, Error> {
        self.verify_by(index, |search| search())
    }

    /// [`Job::verify`], with a proof or run that does not depend on what else the thread has done.
    pub fn verify_reproducibly(&self, index: usize) -> Result<PropertyReport, Error> {
        self.verify_by(index, |search| crate::smt::isolated(search))
    }

    fn verify_by(&self, index: usize, run: fn(&Decision) -> (Outcome, usize)) -> Result<PropertyReport, Error> {
        self.guarded(index, |report| {
            let budget = Budget::until(self.model.options.deadline());
            let compiled = match self.model.frontend.compile(index) {
                Ok(compiled) => compiled,
                Err(error) => return Ok(Answer::Unknown(error.to_string())),
            };
            let (prepared, shared) = self.share(&compiled)?;
            let automaton = &*prepared.automaton;
            let start = shared.start.get_or_init(|| vacuity::start(automaton, &budget).ok());
            report.warnings = self.judge_start(automaton, start.as_ref())?;
            if start.is_none() {
                return Ok(Answer::Unknown(
                    "the time limit was reached before an initial configuration was found".into(),
                ));
            }

            let question = Question::new(automaton, prepared.formula(), self.model.options.stuttering, Want::Smallest);
            let deadline = budget.deadline;
            let (outcome, queries) = run(&|| {
                let budget = Budget::until(deadline);
                (question.decide(&budget), budget.queries.get())
            });
            report.prepared = Some(prepared.clone());
            Ok(match outcome {
                Outcome::Holds(trees) => match self.coverage(&compiled)? {
                    Ok(coverage) => {
                        report.warnings.extend(coverage.warning.clone());
                        report.warnings.extend(self.vacuity(index, &prepared, &compiled.triviality, &budget));
                        Answer::Proved { coverage: Box::new(coverage), trees, queries }
                    }
                    Err(reason) => Answer::Unknown(reason),
                },
                Outcome::Violated { run, smallest } => match self.narrate(index, &self.unknowns, &run) {
                    Ok(story) => {
                        let (params, smallest) = (automaton.symbols.named(&run.params), Some(smallest));
                        Answer::Broken(Box::new(Counterexample { params, run: Some(run), story, smallest }))
                    }
                    Err(reason) => Answer::Unknown(reason),
                },
                Outcome::Unknown(reason) => Answer::Unknown(reason),
            })
        })
    }

    /// The warnings that a proved property deserves.
    fn vacuity(&self, index: usize, prepared: &Prepared, triviality: &Triviality, budget: &Budget) -> Option<Warning> {
        let Heading { name, position, role, .. } = &self.headings[index];
        let (automaton, formula, stuttering) =
            (&*prepared.automaton, prepared.formula(), self.model.options.stuttering);
        if *role != Role::Claim {
            return None;
        }
        let is_trivial = || match triviality {
            Triviality::AskAutomaton => vacuity::is_trivial(automaton, formula, budget),
            Triviality::Ask(other) => self.constrain(other.clone()).is_ok_and(|other| {
                other.properties.first().is_some_and(|p| vacuity::is_trivial(&other, &p.formula, budget))
            }),
            Triviality::Skip => false,
        };
        let vacuous = match vacuity::unmet_premise(automaton, formula, stuttering, budget) {
            Some(premise) => Some(format!("is vacuous: no run meets its premise `{premise}`")),
            None => is_trivial().then(|| "is vacuous: it is true in every configuration, whatever the rules do".into()),
        };
        let halting =
            (!stuttering).then(|| vacuity::broken_by_halting(automaton, formula, budget)).flatten().map(|params| {
                let size = show_params(&automaton.symbols.named(&params));
                format!(
                    "holds only because a run that halts does not count: one breaks it at {size} (see --stuttering)"
                )
            });
        let findings: Vec<_> = vacuous.into_iter().chain(halting).collect();
        (!findings.is_empty())
            .then(|| Warning { position: *position, message: format!("`{name}` {}", findings.join(", and it ")) })
    }
}
