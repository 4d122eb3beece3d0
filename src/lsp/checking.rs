//! Reads one version of a document, and verifies it if it is saved, while the server goes on answering.

use super::diagnostics;
use super::document::Document;
use crate::check::{Job, Manner, Model, Options, PropertyReport};
use crate::source::Error;
use crate::source::budget::Cancellation;
use crate::source::stack::deep_thread;
use lsp_server::{Message, Notification, Request};
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::request::{InlayHintRefreshRequest, Request as _};
use lsp_types::{Diagnostic, InlayHint, PublishDiagnosticsParams};
use rayon::prelude::*;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// After an edit, reading waits this long for the next one.
const PAUSE: Duration = Duration::from_millis(120);

/// If the editor has gone, the server learns so from its input.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut std::io::stdout().lock());
}

/// What all checks have in common.
pub struct Means {
    pub options: Options,
    pub threads: rayon::ThreadPool,
    /// Whether the editor can be told to ask for the hints again.
    pub refreshes_hints: bool,
}

pub struct Check {
    pub document: Arc<Document>,
    means: Arc<Means>,
    cancellation: Cancellation,
    /// It is locked to publish and to cancel, so nothing is published once the check is cancelled.
    hints: Mutex<Vec<InlayHint>>,
}

impl Check {
    pub fn start(document: Arc<Document>, means: Arc<Means>, is_saved: bool) -> Arc<Check> {
        let check = Arc::new(Check { document, means, cancellation: Cancellation::default(), hints: Mutex::default() });
        let own = check.clone();
        let work = move || {
            std::thread::sleep(if is_saved { Duration::ZERO } else { PAUSE });
            let ended = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| own.run(is_saved)));
            let ended = ended.unwrap_or_else(|_| Err(Error::new("tav met an internal error; please report it")));
            ended.unwrap_or_else(|error| own.fail(&error))
        };
        if let Err(cause) = deep_thread().spawn(work) {
            check.fail(&Error::new(format!("cannot start a thread: {cause}")));
        }
        check
    }

    pub fn hints(&self) -> MutexGuard<'_, Vec<InlayHint>> {
        self.hints.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn cancel(&self) {
        let _nothing_is_published = self.hints();
        self.cancellation.cancel();
    }

    /// Takes back all that it has published, and cancels it.
    pub fn close(&self) {
        self.cancel();
        let params = PublishDiagnosticsParams::new(self.document.uri.clone(), Vec::new(), None);
        send(Notification::new(PublishDiagnostics::METHOD.into(), params));
    }

    fn run(&self, is_saved: bool) -> Result<(), Error> {
        if self.cancellation.is_cancelled() {
            return Ok(());
        }
        let options = Options { cancellation: self.cancellation.clone(), ..self.means.options.clone() };
        let model = Model::from_text(&self.document.source.name, &self.document.source.text, &options)?;
        let job = Job::open(&model)?;
        // A template has no verdicts until its unknowns have values.
        let is_wanted = is_saved && job.unknowns.len() == model.outline().signature.symbols.unknowns.len();
        let wanted = if is_wanted { &job.selected[..] } else { &[] };
        let show = |results: &[Option<Result<PropertyReport, Error>>]| {
            let pending = wanted.iter().zip(results).filter(|(_, result)| result.is_none());
            let pending = Vec::from_iter(pending.map(|(&index, _)| &job.headings[index]));
            let report = job.report(results.iter().flatten().cloned().collect());
            let all = diagnostics::of_report(&self.document, &report, &pending);
            self.publish(all, diagnostics::hints(&self.document, &report));
        };
        let results = Mutex::new(vec![None; wanted.len()]);
        show(&vec![None; wanted.len()]);
        let verify = |(slot, &index): (usize, &usize)| {
            if !self.cancellation.is_cancelled() {
                let result = job.verify(index, &model.budget(), Manner::Quick);
                let mut results = results.lock().unwrap_or_else(PoisonError::into_inner);
                results[slot] = Some(result);
                show(&results);
            }
        };
        if !wanted.is_empty() {
            self.means.threads.install(|| wanted.par_iter().enumerate().with_max_len(1).for_each(verify));
        }
        Ok(())
    }

    fn fail(&self, error: &Error) {
        self.publish(diagnostics::of_error(&self.document, error), Vec::new());
    }

    fn publish(&self, diagnostics: Vec<Diagnostic>, hints: Vec<InlayHint>) {
        static REQUESTS: AtomicI32 = AtomicI32::new(0);
        let mut shown = self.hints();
        if self.cancellation.is_cancelled() {
            return;
        }
        let Document { uri, version, .. } = &*self.document;
        *shown = hints;
        let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics, Some(*version));
        send(Notification::new(PublishDiagnostics::METHOD.into(), params));
        if self.means.refreshes_hints {
            let id = REQUESTS.fetch_add(1, Ordering::Relaxed);
            send(Request::new(id.into(), InlayHintRefreshRequest::METHOD.into(), ()));
        }
    }
}
