//! What is said beside the verdict on a TLA+ specification: how it stands to the owner's model, or why there is none.

use super::input::readings::{LISTED, Reading, Readings};
use super::job::Job;
use super::options::Options;
use super::results::{Answer, Counterexample, PropertyReport, show_params};
use super::verify::Manner;
use crate::lang::tla::{Breadth, Spec};
use crate::logic::Var;
use crate::source::{Budget, Warning, printable};
use indexmap::IndexSet;
use std::time::Duration;

/// The time for what only gives a warning.
const WARNING_TIME: Duration = Duration::from_secs(5);

impl Job {
    /// `beyond` is the size of a run that needs more rounds or values than the model has.
    pub(super) fn warnings_of(
        &self,
        readings: &Readings,
        (reading, index): (Reading, usize),
        report: &PropertyReport,
        beyond: Option<String>,
        budget: &Budget,
    ) -> Vec<Warning> {
        let texts = match &report.answer {
            Answer::Broken(found) => [self.missing_condition(readings, (reading, index), found, budget), None],
            _ => [
                beyond.map(|run| format!("holds only as far as the model goes: a run breaks it with {run}")),
                self.left_out(readings, reading, report, budget)
                    .or_else(|| self.kept_processes(readings, report, budget)),
            ],
        };
        let heading = &self.headings[index];
        let warning = |text| Warning { position: heading.position, message: format!("`{}` {text}", heading.name) };
        texts.into_iter().flatten().map(warning).collect()
    }

    /// All that could not be translated, and then why the widest reading of each kind has failed.
    pub(super) fn reasons(
        &self,
        readings: &Readings,
        index: usize,
        reasons: &[(Reading, String)],
        budget: &Budget,
    ) -> Vec<String> {
        let first = |is_ground: bool| reasons.iter().find(|(it, _)| it.is_ground() == is_ground && !it.only_proves());
        let hub = first(false).filter(|_| !self.headings[index].liveness || first(true).is_none());
        let tried = reasons
            .iter()
            .map(|it| it.0)
            .filter(|it| hub.is_some() && (*it != LISTED || hub.is_some_and(|it| it.0 == LISTED)));
        let mut parts: IndexSet<String> = obstacles(readings, tried, index, budget).into_iter().collect();
        // What the narrower translation refuses is no advice, once the wider one has said what it cannot follow.
        let is_translated =
            |it: &(Reading, String)| readings.text(it.0.breadth, budget).is_ok_and(|it| it.is_translated(index));
        let is_safety = !self.headings[index].liveness;
        let ground = first(true)
            .filter(|_| !hub.is_some_and(|it| it.0 != LISTED && is_translated(it) && (is_safety || parts.is_empty())));
        parts.extend(reasons.iter().filter(|it| [hub, ground].contains(&Some(*it))).map(|(_, reason)| reason.clone()));
        let is_said =
            |at: usize| parts.iter().enumerate().any(|(other, text)| other != at && text.contains(&parts[at]));
        (0..parts.len()).filter(|&at| !is_said(at)).map(|at| parts[at].clone()).collect()
    }

    /// Says why a proof has kept what `--sort` has asked to be general. The log says that of anything else.
    pub(super) fn kept_anyway(
        &self,
        readings: &Readings,
        (index, report): (usize, &PropertyReport),
        failures: &[(Reading, String)],
        budget: &Budget,
    ) -> Option<Warning> {
        let coverage = report.coverage().filter(|it| !it.fixed.is_empty() && !failures.is_empty())?;
        let reasons = self.reasons(readings, index, failures, budget).join("; ");
        (!reasons.is_empty()).then(|| tracing::info!("in the way of a wider proof: {}", printable(&reasons)))?;
        let asked = self.model.options.sorts.iter().filter_map(|it| it.split_once('='));
        let mut asked = asked.filter(|(_, sort)| sort.trim() != "fixed").map(|(name, _)| name.trim());
        let (name, heading) = (asked.find(|&name| coverage.fixed.contains_key(name))?, &self.headings[index]);
        let message = format!("`{}` is not proved for every {name}: {reasons}", heading.name);
        Some(Warning { position: heading.position, message })
    }

    /// The usual advice for a proof about the listed processes is to make them a constant. It does not help if they
    /// have been taken for an example already, in one of the `failed` readings, or if something is in the way of that.
    pub(super) fn mend_advice(
        &self,
        (readings, failed): (&Readings, impl Iterator<Item = Reading>),
        index: usize,
        warnings: &mut [Warning],
        budget: &Budget,
    ) {
        let usual = self.listed_processes();
        let Some(warning) = warnings.iter_mut().find(|it| Some(&**it) == usual.as_ref()) else { return };
        let has_sets = |it: &Reading| readings.text(it.breadth, budget).is_ok_and(|it| it.spec.sets().count() > 0);
        let general: Vec<Reading> = failed.filter(has_sets).collect();
        let tried = general.iter().copied().filter(|_| !self.headings[index].liveness);
        let advice = match &obstacles(readings, tried, index, budget)[..] {
            [] if general.is_empty() => return,
            [] => "none was found for every number of them".into(),
            all => format!("in the way of a proof for every number of them: {}", all.join("; ")),
        };
        self.listed_with(&advice).into_iter().for_each(|mended| *warning = mended);
    }

    /// The hub's automaton has lost the premises, so it takes the one that is written out to find a vacuous proof.
    pub(super) fn vacuity_when_written_out(&self, index: usize, budget: &Budget) -> Option<Warning> {
        let budget = budget.share(WARNING_TIME / 5);
        let job = self.in_reading(None, &budget).ok()?;
        job.supervise(&budget, move |job, budget| Ok(job.vacuity_of_whole(index, budget))).ok()?
    }

    /// Says so if a proof does not cover the size of the example, unless the options have asked for other sizes.
    fn left_out(
        &self,
        readings: &Readings,
        reading: Reading,
        report: &PropertyReport,
        budget: &Budget,
    ) -> Option<String> {
        let (options, automaton) = (&self.model.options, &report.prepared.as_ref()?.automaton);
        let example = own_size(readings, reading, budget).filter(|it| it.len() == automaton.symbols.params.len())?;
        let value = |var| if let Var::Param(param) = var { example[param.0].1 } else { 0 };
        let is_covered = automaton.assumptions.iter().all(|assumed| assumed.holds(value));
        (!is_covered && options.params.is_empty() && options.assumptions.is_empty())
            .then(|| format!("is not proved for the model's own size, {}", show_params(&example)))
    }

    /// Says so if a proof is general in some set, but has kept the one that looks most like the processes.
    fn kept_processes(&self, readings: &Readings, report: &PropertyReport, budget: &Budget) -> Option<String> {
        let coverage = report.coverage().filter(|it| it.warning.is_none())?;
        let spec = &readings.text(Breadth::Values, budget).ok()?.spec;
        let names = spec.sets().map(|(set, _)| &spec.constants[set].0.name);
        let kept = Vec::from_iter(names.filter(|name| !coverage.general.contains(name)).map(String::as_str));
        let is_all = kept.len() == spec.sets().count() && kept.iter().any(|&name| coverage.fixed.contains_key(name));
        let is_asked = !self.model.options.params.is_empty() || !self.model.options.assumptions.is_empty();
        (is_all && !is_asked).then(|| {
            format!("is proved only for the model's own {}, which seem to be its processes", kept.join(" and "))
        })
    }

    /// Says so if a property is violated, and not known to be so at the size of the example.
    fn missing_condition(
        &self,
        readings: &Readings,
        (reading, index): (Reading, usize),
        found: &Counterexample,
        budget: &Budget,
    ) -> Option<String> {
        let example = own_size(readings, reading, budget)?;
        if example == found.parameters() || !self.model.options.params.is_empty() {
            return None;
        }
        let budget = budget.share(WARNING_TIME);
        let answer_with = |options: Options, budget: &Budget| {
            let mut model = self.model.share();
            model.options = options;
            Some(Job::open(&model).ok()?.verify(index, budget, Manner::Quick).ok()?.answer)
        };
        let options = self.model.options.clone();
        if found.parameters().iter().all(|(_, value)| *value == 0) {
            let main = example.iter().rev().max_by_key(|(_, value)| *value)?;
            let assumption = format!("{} >= 1", main.0);
            let assumptions = [&options.assumptions[..], std::slice::from_ref(&assumption)].concat();
            let answer = answer_with(Options { assumptions, ..options.clone() }, &budget.share(WARNING_TIME / 2));
            if let Some(Answer::Proved { coverage, .. }) = answer {
                let scope = format!("{}{}", coverage.covers, coverage.remarks());
                return Some(format!("is violated at {} = 0; with --assume \"{assumption}\" it holds {scope}", main.0));
            }
        }
        let (size, advice) = (show_params(&example), "`tav bound` finds it, and --assume adds it");
        match answer_with(Options { params: example, ..options }, &budget)? {
            Answer::Broken(_) => None,
            Answer::Unknown(_) => Some(format!(
                "is violated at another size than the model's own, {size}; if a resilience condition is missing, {advice}"
            )),
            _ => Some(format!(
                "holds at the model's own size, {size}, so a resilience condition may be missing: {advice}"
            )),
        }
    }
}

/// What keeps the model from being taken for an example, and what the last reading through the hub that got so far could
/// not translate. That has the values of the example, which leave the fewest obstacles.
fn obstacles(readings: &Readings, tried: impl Iterator<Item = Reading>, index: usize, budget: &Budget) -> Vec<String> {
    let refusal = readings.text(Breadth::Values, budget).and_then(|it| it.spec.check_quorums()).err();
    let refusal = refusal.filter(|error| !error.is_exhausted());
    let of = |reading: Reading| readings.text(reading.breadth, budget).ok()?.obstacles(index);
    let hub = Vec::from_iter(tried.filter(|it| !it.is_ground()));
    let unread = || {
        let spec = &readings.text(hub.last()?.breadth, budget).ok()?.spec;
        Some(spec.unread(index).into_iter().map(|(place, why)| place.problem(why).report(&spec.files)).collect())
    };
    let left_open = hub.iter().copied().rev().find_map(of).or_else(unread);
    refusal.into_iter().chain(left_open.into_iter().flatten()).map(|error| error.to_string()).collect()
}

/// The parameters of the example, if it has them all.
fn own_size(readings: &Readings, reading: Reading, budget: &Budget) -> Option<Vec<(String, i64)>> {
    let spec = &readings.text(reading.breadth, budget).ok()?.spec;
    let value = |spec: &Spec, name: &String| {
        spec.examples.parameters.iter().find(|(param, _)| spec.params[*param] == *name).map(|it| it.1)
    };
    // Only a reading that takes a set for an example notes its size.
    let of_set = |name| value(&readings.text(Breadth::Values, budget).ok()?.spec, name);
    spec.params.iter().map(|name| Some((name.clone(), value(spec, name).or_else(|| of_set(name))?))).collect()
}
