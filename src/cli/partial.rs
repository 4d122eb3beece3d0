//! What `bound` and `synth` share: a search whose result is worth printing whenever it stops.

use super::output;
use crate::check::{Job, Report, Status};
use crate::report::text::{self, BOLD};
use crate::source::{Error, Warning, printable};
use indicatif::ProgressBar;
use serde_json::{Value, json};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long a search may take to wind up after its time limit.
const GRACE: Duration = Duration::from_secs(2);

/// The file's name, caveats and warnings, with those of the search.
pub fn about<'a>(job: &Job, warnings: impl IntoIterator<Item = &'a Warning>) -> Report {
    let mut report = job.report(Vec::new());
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

/// Runs `search` and publishes its result. On Ctrl-C, or if the search overruns `limit`, it publishes
/// the result so far and ends the process, since neither the solver nor a replay can be called back.
pub fn until_interrupted<T: Send>(
    start: T,
    limit: Duration,
    bar: &ProgressBar,
    search: impl FnOnce(&SoFar<T>) -> Result<(), Error> + Send,
    publish: impl FnOnce(&T) -> Result<Status, Error>,
) -> Result<Status, Error> {
    let (so_far, (sender, receiver)) = (SoFar(Mutex::new(start)), std::sync::mpsc::channel());
    let interrupt = sender.clone();
    // Without the handler Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(move || drop(interrupt.send(None)));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let work = std::panic::AssertUnwindSafe(|| crate::source::with_deep_stack(|| search(&so_far)));
            let _ = sender.send(Some(std::panic::catch_unwind(work)));
        });
        let ended = receiver.recv_timeout(limit.saturating_add(GRACE)).ok().flatten();
        bar.finish_and_clear();
        match ended {
            Some(Ok(result)) => result.and_then(|()| publish(&so_far.get())),
            Some(Err(_)) => {
                output::error(&Error::new("tav met an internal error; please report it"));
                publish(&so_far.get())
            }
            None => {
                let status = publish(&so_far.get()).inspect_err(output::error).unwrap_or(Status::BadInput);
                std::process::exit(status.code().into())
            }
        }
    })
}
