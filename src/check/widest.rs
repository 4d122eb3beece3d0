//! Decides a property in the widest reading that can. Only a TLA+ specification has several.

use super::input::readings::{DECLARED, Reading, Readings};
use super::job::Job;
use super::options::Purpose;
use super::rescue::{Doubts, NONE_AT_OWN_SIZE};
use super::results::{Answer, Counterexample, PropertyReport, show_params};
use super::turns::{Task, Turn, Turns};
use super::verify::Manner;
use crate::source::{Budget, Error, Exhausted};
use indexmap::IndexMap;
use std::sync::Arc;
use std::time::Instant;

/// What the turns so far have shown.
#[derive(Default)]
struct Findings {
    reasons: IndexMap<Reading, String>,
    /// The size of a run that needs more rounds or values than the model has.
    beyond: Option<String>,
    is_clear_at_own_size: bool,
    refusal: Option<Error>,
}

impl Job {
    /// The same job for one reading of the model. With none given, it is that of the first release.
    pub fn in_reading(&self, reading: Option<Reading>, budget: &Budget) -> Result<Job, Error> {
        let Some(readings) = self.model.readings.clone() else { return Ok(self.clone()) };
        let frontend = budget.supervise(move |budget| readings.frontend(reading.unwrap_or(DECLARED), budget))??;
        Job::open(&self.model.read_as(frontend))
    }

    /// Decides one property. An error is about the whole file.
    pub fn verify(&self, index: usize, budget: &Budget, manner: Manner) -> Result<PropertyReport, Error> {
        match self.model.readings.as_ref().filter(|_| self.model.options.purpose == Purpose::Verdicts) {
            Some(readings) => self.verify_widely(readings, index, budget, manner),
            None => self.made_for(index).decide(index, budget, manner),
        }
    }

    fn verify_widely(
        &self,
        readings: &Arc<Readings>,
        index: usize,
        budget: &Budget,
        manner: Manner,
    ) -> Result<PropertyReport, Error> {
        let (began, heading) = (Instant::now(), &self.headings[index]);
        let (own, is_liveness) = (readings.clone(), heading.liveness);
        let order = budget.supervise(move |budget| own.order_for(index, is_liveness, budget));
        let order = match order.unwrap_or_else(|exhausted| Err(exhausted.into())) {
            Err(error) if error.is_exhausted() => {
                return Ok(PropertyReport::unknown(heading.clone(), error.message().into()));
            }
            order => order?,
        };
        let (mut turns, mut findings) =
            (Turns::new(&order, self.model.options.timeout, !is_liveness), Findings::default());
        while let Some(Turn { task, reading, time, haste, is_last }) = turns.next(began.elapsed(), budget.remaining()) {
            let (_span, share) = (tracing::debug_span!("reading", ?reading).entered(), budget.share(time));
            let start = Instant::now();
            let taken = self.in_reading(Some(reading), &share).map(|job| {
                let job = job.with_haste(haste);
                let report = match task {
                    Task::Search => job.search(index, &share),
                    Task::Hunt(steps) => job.hunt(index, steps, &share),
                    Task::Short | Task::Long => job.verify(index, &share, manner),
                };
                (report, job)
            });
            let reason = match taken {
                Err(error) if error.is_exhausted() => error.message().into(),
                Err(error) => error.to_string(),
                Ok((Err(error), _)) => {
                    findings.refusal.get_or_insert(error);
                    continue;
                }
                Ok((Ok(PropertyReport { answer: Answer::Unknown(reason), .. }), _)) => reason,
                Ok((Ok(PropertyReport { answer: Answer::Broken(found), .. }), _))
                    if !is_last && is_beyond_example(readings, reading, &found, budget) =>
                {
                    findings.beyond.get_or_insert(format!("{} at {}", found.sought, show_params(found.parameters())));
                    continue;
                }
                Ok((Ok(mut report), job)) => {
                    job.mend_advice((readings, findings.reasons.keys().copied()), index, &mut report.warnings, budget);
                    let failures = Vec::from_iter(findings.reasons);
                    report.warnings.extend(job.kept_anyway(readings, (index, &report), &failures, budget));
                    report.warnings.extend(job.warnings_of(
                        readings,
                        (reading, index),
                        &report,
                        findings.beyond,
                        budget,
                    ));
                    if report.coverage().is_some() && !reading.is_ground() && turns.is_next(DECLARED) {
                        report.warnings.extend(self.vacuity_when_written_out(index, budget));
                    }
                    let caveats = Some(job.caveats().into_iter().chain(job.model.frontend.caveat(index)).collect());
                    let seconds = began.elapsed().as_secs_f64();
                    return Ok(PropertyReport { reading: Some(reading), caveats, seconds, ..report });
                }
            };
            if task == Task::Short && Exhausted::is_time_in(&reason) {
                turns.repeat(reading, start.elapsed());
            }
            findings.is_clear_at_own_size |= reason.contains(NONE_AT_OWN_SIZE);
            if matches!(task, Task::Short | Task::Long) {
                findings.reasons.insert(reading, reason);
            }
        }
        if let Some(error) = findings.refusal {
            return Err(error);
        }
        let beyond = findings.beyond.map(|run| format!("a run breaks it with {run}, which is more than the model has"));
        let mut reasons = self.reasons(readings, index, &Vec::from_iter(findings.reasons), budget);
        if findings.is_clear_at_own_size && reasons.iter().all(|it| !it.contains(NONE_AT_OWN_SIZE)) {
            reasons.push(NONE_AT_OWN_SIZE.into());
        }
        let reasons = Vec::from_iter(beyond.into_iter().chain(reasons));
        let report = PropertyReport::unknown(heading.clone(), reasons.join("; "));
        Ok(PropertyReport { seconds: began.elapsed().as_secs_f64(), reasons, ..report })
    }

    /// Only searches the smallest sizes.
    fn search(&self, index: usize, budget: &Budget) -> Result<PropertyReport, Error> {
        self.guarded(index, budget, move |job, budget, report| {
            Ok(job.try_small_sizes(index, Doubts::default(), budget, report).unwrap_or(Answer::Unknown(String::new())))
        })
    }
}

/// Whether a run needs more rounds or more values than the model has.
fn is_beyond_example(readings: &Readings, reading: Reading, found: &Counterexample, budget: &Budget) -> bool {
    let Ok(text) = readings.text(reading.breadth, budget) else { return false };
    let is_more = |(sought, example): (Option<usize>, Option<usize>)| {
        sought.zip(example).is_some_and(|(sought, example)| sought > example)
    };
    let rounds = found.sought.rounds.filter(|_| !reading.is_bounded);
    !reading.is_ground() && [(rounds, text.rounds()), (found.sought.values, text.values())].into_iter().any(is_more)
}
