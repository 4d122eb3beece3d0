//! Decides a property by lazy lowering, for all rounds and values.
//!
//! A proof comes from pinning. A run over summaries proves nothing, so a counterexample is sought in the protocol
//! itself, with more and more rounds and values.

use super::input::frontend::Compiled;
use super::job::Job;
use super::prepared::Prepared;
use super::refine::{Inquiry, Replayed, Settled};
use super::results::{Answer, Counterexample, Origin, PropertyReport};
use crate::engine::{Outcome, Question, Want, vacuity};
use crate::lang::tav::FEW_VALUES;
use crate::logic::Role;
use crate::lower::lazy::{Abstraction, Pinning, Subject, pinnings};
use crate::source::{Budget, Error};
use crate::system::tell::tell;
use crate::system::value::{Family, Sizes};

/// Up to so many rounds are searched before a second way to pin is tried, and so many in the end.
const FEW_ROUNDS: usize = 4;
const MAX_ROUNDS: usize = 6;

/// The first number for a specification, whose system is larger.
const FEWEST_ROUNDS: usize = 2;

/// So many values are tried with no rounds, and so many rounds with one more value than the usual.
const MAX_VALUES: usize = 5;
const ROUNDS_WITH_MORE_VALUES: usize = 3;

/// One try at a property.
#[derive(Clone, Copy, Debug)]
enum Attempt {
    Pin(Pinning),
    Fix(Sizes),
}

/// The sizes at which a run is sought: those that come first, and the others.
pub(super) fn sizes_to_search(job: &Job, subject: &Subject) -> [Vec<Sizes>; 2] {
    let (options, families) = (&job.model.options, &subject.system.families);
    let is_open =
        |test: fn(Family) -> bool| families.iter().any(|(_, it)| it.is_open() && it.family().is_some_and(test));
    let (has_rounds, has_values) = (is_open(|it| it == Family::Rounds), is_open(|it| matches!(it, Family::Values(_))));
    let sizes = |rounds: usize, values: usize| Sizes {
        rounds: if has_rounds { Some(rounds) } else { options.rounds },
        values: if has_values { Some(values) } else { options.values },
        siblings: None,
    };
    let up_to = |rounds: std::ops::RangeInclusive<usize>, values| rounds.map(move |rounds| sizes(rounds, values));
    let more_values = up_to(1..=ROUNDS_WITH_MORE_VALUES, FEW_VALUES + 1).filter(|_| has_values);
    match (has_rounds, has_values, job.model.frontend.widest_search()) {
        (true, _, Some((rounds, _))) => {
            [1..=rounds.min(FEWEST_ROUNDS), FEWEST_ROUNDS + 1..=rounds].map(|it| up_to(it, FEW_VALUES).collect())
        }
        (true, _, None) => [
            up_to(1..=FEW_ROUNDS, FEW_VALUES).collect(),
            more_values.chain(up_to(FEW_ROUNDS + 1..=MAX_ROUNDS, FEW_VALUES)).collect(),
        ],
        (false, true, widest) => {
            let most = widest.map_or(MAX_VALUES, |(_, values)| values);
            [(FEW_VALUES..=most).map(|values| sizes(0, values)).collect(), Vec::new()]
        }
        (false, false, _) => Default::default(),
    }
}

/// The ways to pin a system whose rounds and values are fixed. One decides as much as another, unless there are
/// blocks: the class of a pinned block leaves its parent open, so a run may be real only with other pins, or none.
pub(super) fn exact_pinnings(subject: &Subject, index: usize) -> Vec<Pinning> {
    let has_blocks = subject.system.families.iter().any(|(_, sort)| sort.family() == Some(Family::Blocks))
        && !subject.claims(index).iter().any(|claim| claim.is_liveness());
    let first = pinnings(subject, index).into_iter().take(1 + usize::from(has_blocks));
    first.chain(has_blocks.then_some(Pinning::Nothing)).collect()
}

/// What the attempts so far have shown.
#[derive(Default)]
struct Progress {
    /// The sizes at which there is no run.
    clear: Vec<Sizes>,
    unproved: Option<String>,
    /// The first size that was not decided, and why.
    undecided: Option<(Sizes, String)>,
}

impl Progress {
    fn has_none_below(&self, sizes: Sizes) -> bool {
        (1..sizes.rounds.unwrap_or(0)).all(|rounds| self.clear.contains(&Sizes { rounds: Some(rounds), ..sizes }))
    }

    /// `given` are the sizes that the options fix. The rounds of a specification need not end where a search does.
    fn reason(&self, role: Role, given: Sizes, is_protocol: bool) -> String {
        let show = |sizes: &Sizes| sizes.beyond(given).to_string();
        let most =
            self.clear.iter().filter(|&&sizes| self.has_none_below(sizes)).max_by_key(|it| (it.rounds, it.values));
        let verb = if role == Role::Witness { "it cannot happen" } else { "it holds" };
        let known = most.map(|sizes| match sizes.beyond(given) {
            Sizes { rounds: None, values: Some(most), .. } if most > FEW_VALUES => {
                format!("{verb} for {FEW_VALUES} to {most} values")
            }
            Sizes { rounds: None, .. } => format!("{verb} for {}", show(sizes)),
            _ if is_protocol => format!("{verb} for up to {}", show(sizes)),
            _ => format!("{verb} in the runs that stay within {}", show(sizes)),
        });
        let undecided = self.undecided.iter().map(|(sizes, why)| format!("at {}, {why}", show(sizes)));
        let unproved = self.unproved.clone().filter(|why| self.undecided.iter().all(|(_, other)| other != why));
        known.into_iter().chain(undecided).chain(unproved).collect::<Vec<_>>().join("; ")
    }
}

impl Job {
    fn attempts(&self, index: usize, subject: &Subject) -> Vec<Attempt> {
        let mut pins = pinnings(subject, index).into_iter().map(Attempt::Pin);
        let [early, late] = sizes_to_search(self, subject).map(|all| all.into_iter().map(Attempt::Fix));
        if subject.system.is_fixed() {
            return exact_pinnings(subject, index).into_iter().map(Attempt::Pin).collect();
        }
        let first = if self.headings[index].role == Role::Claim { pins.next() } else { None };
        first.into_iter().chain(early).chain(pins).chain(late).collect()
    }

    /// The automaton that takes everything for granted but what the property reads. It has the model's first states.
    pub fn lower_roughly(&self, index: usize, budget: &Budget) -> Result<Compiled, Error> {
        let Some(subject) = self.model.frontend.lazy(index, budget) else {
            return self.model.frontend.compile(index, budget);
        };
        Ok(Compiled {
            automaton: Abstraction::new(subject, index, Pinning::Nothing, budget)?.automaton(0, budget)?,
            property: 0,
        })
    }

    /// If the evidence is `to_keep`, its automaton is just the one that its recipe gives.
    pub(super) fn decide_lazily(
        &self,
        index: usize,
        subject: &Subject,
        budget: &Budget,
        to_keep: bool,
        report: &mut PropertyReport,
    ) -> Result<Answer, Error> {
        let unknown = |error: Error| {
            Ok(Answer::Unknown(if error.is_exhausted() { error.message().into() } else { error.to_string() }))
        };
        let rough = match self.lower_roughly(index, budget) {
            Ok(rough) => rough,
            Err(error) => return unknown(error),
        };
        let (first, attempts, mut progress) =
            (self.share(&rough)?.0.automaton, self.attempts(index, subject), Progress::default());
        report.warnings = self.judge_start(&first, vacuity::start(&first, budget).ok().as_ref())?;
        let mut rest = budget.clone();
        for (number, &attempt) in (1..).zip(&attempts) {
            if let (Some(haste), 2) = (self.haste, number) {
                rest = budget.share(haste);
            }
            // An attempt that does not end must leave time for the others.
            let spared = rest.remaining() / if self.haste.is_some() { 4 } else { 2 };
            let share = if number < attempts.len() {
                rest.share(rest.remaining().saturating_sub(spared))
            } else {
                rest.clone()
            };
            let (_span, before) = (tracing::debug_span!("attempt", ?attempt).entered(), budget.queries());
            let settled = self.attempt(index, subject, attempt, &share, to_keep, report);
            match (settled.unwrap_or_else(|error| (Settled::Open(error.to_string()), Vec::new())), attempt) {
                ((Settled::Holds(certificates), _), Attempt::Pin(_)) => {
                    let coverage = match self.coverage(index, &rough, budget) {
                        Ok(coverage) => Box::new(coverage),
                        Err(error) => return unknown(error),
                    };
                    report.warnings.extend(coverage.warning.clone());
                    report.warnings.extend(self.vacuity_of_whole(index, budget));
                    return Ok(Answer::Proved { coverage, certificates, queries: budget.queries() - before });
                }
                ((Settled::Broken(found), fixed), _) => {
                    let Replayed { run, system_run, story, is_smallest, .. } = *found;
                    let told = || {
                        tell(&subject.system, &subject.source, &subject.system.properties[index], &system_run, budget)
                    };
                    let story = match story.map_or_else(told, Ok) {
                        Ok(story) => story,
                        Err(fault) => return unknown(fault.into()),
                    };
                    let (sought, fewest_rounds) = match attempt {
                        Attempt::Fix(sizes) => {
                            (sizes.beyond(self.model.options.sizes()?), progress.has_none_below(sizes))
                        }
                        Attempt::Pin(_) => Default::default(),
                    };
                    let fewest_rounds = fewest_rounds && sought.rounds.is_some();
                    let found = Counterexample::new(
                        first.symbols.named(&run.params),
                        Some(run),
                        Some(story),
                        Some(is_smallest),
                    );
                    let system_run = Some(system_run);
                    return Ok(Answer::Broken(Box::new(Counterexample {
                        fixed,
                        sought,
                        fewest_rounds,
                        system_run,
                        ..found
                    })));
                }
                ((Settled::Holds(_), _), Attempt::Fix(sizes)) => progress.clear.push(sizes),
                ((Settled::Open(why), _), Attempt::Fix(sizes)) => _ = progress.undecided.get_or_insert((sizes, why)),
                ((Settled::Open(why), _), Attempt::Pin(_)) => _ = progress.unproved.get_or_insert(why),
            }
            (report.prepared, report.origin) = (None, None);
            if rest.check().is_err() {
                break;
            }
        }
        let (heading, given) = (&self.headings[index], self.model.options.sizes()?);
        let is_protocol = subject.made_with.is_none();
        let mut reason = progress.reason(heading.role, given, is_protocol);
        let is_progress = heading.liveness && heading.role == Role::Claim;
        if let Some(sizes) = progress.clear.last().filter(|_| is_progress && is_protocol) {
            let rounds = sizes.rounds.map(|it| it.min(FEWEST_ROUNDS));
            let values = sizes.values.map(|it| it.min(FEW_VALUES));
            let sizes = Sizes { rounds, values, ..*sizes }.beyond(given);
            let setting = sizes.to_string().replace(" with", ",");
            reason += &format!("; for a proof at one size, add `for {setting}` to the property");
        }
        Ok(Answer::Unknown(reason))
    }

    /// What comes of an attempt, and the sizes that it has. The report gets its automaton, which a run is one of.
    fn attempt(
        &self,
        index: usize,
        open: &Subject,
        attempt: Attempt,
        budget: &Budget,
        to_keep: bool,
        report: &mut PropertyReport,
    ) -> Result<(Settled, Vec<(String, usize)>), Error> {
        let (fixed, sizes);
        let (subject, ways) = match attempt {
            Attempt::Pin(pinning) => {
                sizes = None;
                (open, vec![pinning])
            }
            Attempt::Fix(at) => {
                (fixed, sizes) = (self.model.frontend.resized(index, at, budget)?, Some((at.rounds, at.values)));
                (&fixed, exact_pinnings(&fixed, index))
            }
        };
        let inquiry = Inquiry { job: self, index, unknowns: &self.unknowns, at: None, system: &open.system };
        let (mut abstraction, mut settled) = inquiry.settle_first(subject, index, &ways, budget)?;
        let is_decisive = |settled: &Settled| {
            matches!((settled, attempt), (Settled::Broken(_), _) | (Settled::Holds(_), Attempt::Pin(_)))
        };
        // The order of an automaton's parts depends on the order in which its facts were found.
        let mut recipe = None;
        while to_keep && is_decisive(&settled) && recipe != Some(abstraction.recipe()) {
            abstraction = Abstraction::of_recipe(subject, index, recipe.insert(abstraction.recipe()), budget)?;
            if matches!(settled, Settled::Holds(_)) {
                break;
            }
            settled = inquiry.settle(&mut abstraction, budget)?;
        }
        if is_decisive(&settled) {
            let union = abstraction.union(budget)?;
            let prepared = Prepared { automaton: self.constrain(union.automaton.clone())?, property: 0 };
            match &mut settled {
                Settled::Broken(found) => found.run = union.embed(found.case, &found.run),
                Settled::Holds(certificates) if to_keep => {
                    let question = Question::new(
                        &prepared.automaton,
                        prepared.formula(),
                        self.model.options.stuttering,
                        Want::Any,
                    );
                    let Outcome::Holds(whole) = budget.isolate(|| question.by_induction().decide(budget))? else {
                        budget.check()?;
                        return Err(Error::new(
                            "the cases were proved one by one, and not together; please report this",
                        ));
                    };
                    *certificates = whole;
                }
                _ => {}
            }
            (report.prepared, report.origin) =
                (Some(prepared), Some(Origin { sizes, recipe: recipe.unwrap_or_else(|| abstraction.recipe()) }));
        }
        // The types of a system that was made from a model are not the model's own.
        Ok((settled, if subject.made_with.is_some() { Vec::new() } else { subject.system.sizes() }))
    }

    /// The abstraction that proves the property, or else the first that was tried.
    pub(super) fn best_abstraction<'s>(
        &self,
        index: usize,
        subject: &'s Subject,
        budget: &Budget,
    ) -> Result<Abstraction<'s>, Error> {
        let pin = |attempt| if let Attempt::Pin(pinning) = attempt { Some(pinning) } else { None };
        let ways: Vec<Pinning> = self.attempts(index, subject).into_iter().filter_map(pin).collect();
        // A template has no runs until its unknowns have values.
        if self.unknowns.len() < subject.system.unknowns.len() {
            return Abstraction::new(subject, index, ways[0], budget);
        }
        let inquiry = Inquiry { job: self, index, unknowns: &self.unknowns, at: None, system: &subject.system };
        Ok(inquiry.settle_first(subject, index, &ways, budget)?.0)
    }
}
