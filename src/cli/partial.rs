//! What `bound` and `synth` share: a search whose result is worth printing whenever it stops.

use super::output;
use crate::check::{Job, Report, Status};
use crate::report::text::{self, BOLD};
use crate::source::{Budget, Error, Warning, printable};
use crate::synth::STOPPED;
use crate::synth::bound::Bound;
use crate::synth::unknowns::Synthesis;
use indicatif::ProgressBar;
use serde_json::{Value, json};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The file's name, caveats and warnings, with those of the search.
pub fn about<'a>(job: &Job, warnings: impl IntoIterator<Item = &'a Warning>) -> Report {
    let mut report = job.report(Vec::new());
    report.caveats.extend(job.own_caveats());
    report.add_warnings(&job.listed_processes());
    report.add_warnings(warnings);
    report
}

/// The text of a result, between the file's name and its caveats and warnings.
pub fn page(report: &Report, body: &str) -> String {
    let caveats: String = report.caveats.iter().map(|caveat| format!("  note: {}\n", printable(caveat))).collect();
    format!("{BOLD}{}{BOLD:#}\n{body}{caveats}{}", printable(&report.path), text::warnings(report))
}

/// The JSON of a result, with the file's caveats and warnings.
pub fn document(report: &Report, mut body: Value) -> String {
    let mut value = json!({"format": 1});
    body["warnings"] = report.warnings.iter().map(|warning| report.show_warning(warning)).collect();
    if !report.caveats.is_empty() {
        body["caveats"] = json!(report.caveats);
    }
    for (key, field) in body.as_object_mut().into_iter().flatten() {
        value[key] = field.take();
    }
    format!("{value:#}\n")
}

/// What a search has found so far. It is true at every moment.
pub struct SoFar<T>(Mutex<T>);

impl<T> SoFar<T> {
    pub fn get(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A result that can say why it is partial.
pub trait Partial: Send + 'static {
    /// Gives the reason for each search that has not ended by itself.
    fn cut_short(&mut self, reason: &str);
}

impl Partial for Synthesis {
    fn cut_short(&mut self, reason: &str) {
        self.unfinished.iter_mut().filter(|why| *why == STOPPED).for_each(|why| *why = reason.into());
    }
}

impl Partial for Vec<Bound> {
    fn cut_short(&mut self, reason: &str) {
        self.iter_mut()
            .flat_map(|bound| &mut bound.inexact)
            .filter(|why| *why == STOPPED)
            .for_each(|why| *why = reason.into());
    }
}

/// Runs `search` and publishes its result. On Ctrl-C, or if the search overruns the budget, it publishes
/// the result so far.
pub fn until_interrupted<T: Partial>(
    start: T,
    budget: &Budget,
    bar: &ProgressBar,
    search: impl FnOnce(&SoFar<T>, &Budget) -> Result<(), Error> + Send + 'static,
    publish: impl FnOnce(&T) -> Result<Status, Error>,
) -> Result<Status, Error> {
    let so_far = Arc::new(SoFar(Mutex::new(start)));
    let (shared, interrupted) = (so_far.clone(), budget.cancellation());
    // Without the handler Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(move || interrupted.cancel());
    let work = || budget.supervise(move |budget| search(&shared, budget));
    let ended = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    bar.finish_and_clear();
    match ended {
        Ok(Ok(Err(error))) if !error.is_exhausted() => return Err(error),
        Err(_) if budget.check().is_ok() => output::error(&Error::new("tav met an internal error; please report it")),
        _ => {}
    }
    let mut result = so_far.get();
    budget.check().unwrap_or_else(|exhausted| result.cut_short(&exhausted.to_string()));
    publish(&result)
}
