//! Decides a property in the widest reading that can. Only a TLA+ specification has several.

use super::input::readings::{DECLARED, LISTED, Method, Reading, Readings};
use super::job::Job;
use super::options::{Options, Purpose};
use super::rescue::{Doubts, NONE_AT_OWN_SIZE};
use super::results::{Answer, Counterexample, PropertyReport, show_params};
use super::verify::Manner;
use crate::source::{Budget, Error, Exhausted};
use indexmap::IndexMap;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The time for the reading of a model that has just one size.
const LISTED_TIME: Duration = Duration::from_secs(60);

/// A first turn is measured in slices. A slice is this part of the time limit, or of the usual limit if that is longer.
const SLICES: u32 = 40;
const SLICES_OF_A_TURN: u32 = 2;

/// How many steps a hunt tries: before a short turn of the hub, before any other, and after those if they were slow.
const HUNTED_STEPS: [usize; 3] = [3_000, 30_000, 600_000];

/// A hunt ends early if it tries fewer steps than this in a slice.
const STEPS_OF_A_SLICE: u32 = 100_000;

/// Each reading first gets a short turn, so that one which does not end cannot hold up one that is quick.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Short(Reading),
    /// A search of the model's own size, before the readings whose time has run out get more.
    Search,
    Long(Reading),
    /// A search for a deep run at small sizes, that tries so many steps.
    Hunt(Reading, usize),
}

impl Turn {
    /// Whether the readings before it need not hurry. Few specifications have a use for these devices.
    fn can_wait(self) -> bool {
        matches!(self, Turn::Long(LISTED) | Turn::Short(Reading { method: Method::Identified | Method::Forgetful, .. }))
    }
}

/// What the turns so far have shown.
#[derive(Default)]
struct Findings {
    reasons: IndexMap<Reading, String>,
    /// How long the short turn of each reading has taken.
    times: IndexMap<Reading, Duration>,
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
        let turn = |&reading: &Reading| if reading == LISTED { Turn::Long(reading) } else { Turn::Short(reading) };
        let (mut turns, mut findings) = (VecDeque::from_iter(order.iter().map(turn)), Findings::default());
        let mut hunted = if is_liveness { usize::MAX } else { 0 };
        loop {
            let steps = self.steps_to_hunt(began.elapsed(), turns.front());
            if steps > hunted {
                hunted = steps;
                turns.push_front(Turn::Hunt(hunting_ground(&order), steps));
            }
            let Some(turn) = turns.pop_front() else { break };
            let is_last = turns.iter().all(|it| it.can_wait());
            let (reading, turn) = match turn {
                Turn::Short(reading) if is_last => (reading, Turn::Long(reading)),
                Turn::Short(reading) | Turn::Long(reading) | Turn::Hunt(reading, _) => (reading, turn),
                Turn::Search => (LISTED, turn),
            };
            let _span = tracing::debug_span!("reading", ?reading).entered();
            let (share, haste) =
                self.time_for(turn, is_last, findings.reasons.keys().all(|it| it.device().is_some()), budget);
            if turn == Turn::Long(reading)
                && findings.times.get(&reading).is_some_and(|&before| before >= share.remaining())
            {
                continue;
            }
            let start = Instant::now();
            let taken = self.in_reading(Some(reading), &share).map(|job| {
                let job = job.with_haste(haste);
                let report = match turn {
                    Turn::Search => job.search(index, &share),
                    Turn::Hunt(_, steps) => job.hunt(index, steps, &share),
                    _ => job.verify(index, &share, manner),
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
                    report.warnings.extend(job.warnings_of(
                        readings,
                        (reading, index),
                        &report,
                        findings.beyond,
                        budget,
                    ));
                    if report.coverage().is_some()
                        && !reading.is_ground()
                        && turns.front() == Some(&Turn::Short(DECLARED))
                    {
                        report.warnings.extend(self.vacuity_when_written_out(index, budget));
                    }
                    let (caveats, seconds) = (Some(job.caveats()), began.elapsed().as_secs_f64());
                    return Ok(PropertyReport { reading: Some(reading), caveats, seconds, ..report });
                }
            };
            if turn == Turn::Short(reading) && Exhausted::is_time_in(&reason) {
                findings.times.insert(reading, start.elapsed());
                let listed = (turns.back() == Some(&Turn::Long(LISTED))).then(|| turns.pop_back()).flatten();
                turns.extend(listed.filter(|_| !turns.contains(&Turn::Search)).map(|_| Turn::Search));
                turns.extend([Turn::Long(reading)].into_iter().chain(listed));
            }
            findings.is_clear_at_own_size |= reason.contains(NONE_AT_OWN_SIZE);
            if matches!(turn, Turn::Short(_) | Turn::Long(_)) {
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
        Ok(PropertyReport {
            seconds: began.elapsed().as_secs_f64(),
            ..PropertyReport::unknown(heading.clone(), Vec::from_iter(beyond.into_iter().chain(reasons)).join("; "))
        })
    }

    /// How many steps should have been hunted for, after some time and before the next turn.
    fn steps_to_hunt(&self, elapsed: Duration, next: Option<&Turn>) -> usize {
        let [brief, usual, long] = HUNTED_STEPS;
        match next {
            Some(_) if elapsed < self.slice() / 16 => 0,
            Some(Turn::Short(reading)) if !reading.is_ground() => brief,
            Some(Turn::Short(_)) => usual,
            _ if elapsed < self.slice() => usual,
            _ => long,
        }
    }

    fn slice(&self) -> Duration {
        self.model.options.timeout.max(Options::default().timeout) / SLICES
    }

    /// The budget of a turn, and its [`Job::haste`].
    fn time_for(&self, turn: Turn, is_last: bool, is_first: bool, budget: &Budget) -> (Budget, Option<Duration>) {
        let (slice, left) = (self.slice(), budget.remaining());
        let (time, haste) = match turn {
            Turn::Short(_) => {
                ((left / 2).min(slice * SLICES_OF_A_TURN), Some(if is_first { slice / 2 } else { slice / 6 }))
            }
            Turn::Hunt(_, steps) => ((left / 2).min(slice * (steps as u32).div_ceil(STEPS_OF_A_SLICE)), None),
            Turn::Long(LISTED) => (left.min(LISTED_TIME), None),
            Turn::Long(_) if is_last => (left - left / 10, None),
            Turn::Long(_) | Turn::Search => (left / 2, None),
        };
        (budget.share(time), haste)
    }

    /// Only searches the smallest sizes.
    fn search(&self, index: usize, budget: &Budget) -> Result<PropertyReport, Error> {
        self.guarded(index, budget, move |job, budget, report| {
            Ok(job.try_small_sizes(index, Doubts::default(), budget, report).unwrap_or(Answer::Unknown(String::new())))
        })
    }
}

/// The reading in which to hunt: one with the rounds and the values of the example, and if possible any size.
fn hunting_ground(order: &[Reading]) -> Reading {
    let has_sizes = |it: &&Reading| !it.only_proves() && **it != LISTED;
    let narrowest = order.iter().filter(has_sizes).rfind(|it| !it.is_ground());
    narrowest.or(order.iter().find(has_sizes)).copied().unwrap_or(LISTED)
}

/// Whether a run needs more rounds or more values than the model has.
fn is_beyond_example(readings: &Readings, reading: Reading, found: &Counterexample, budget: &Budget) -> bool {
    let Ok(text) = readings.text(reading.breadth, budget) else { return false };
    let is_more = |(sought, example): (Option<usize>, Option<usize>)| {
        sought.zip(example).is_some_and(|(sought, example)| sought > example)
    };
    let rounds = found.sought.rounds.filter(|_| reading.method == Method::Open);
    !reading.is_ground() && [(rounds, text.rounds()), (found.sought.values, text.values())].into_iter().any(is_more)
}
