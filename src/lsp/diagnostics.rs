//! A report as an editor shows it: errors, warnings, and each verdict on its property's line.

use super::document::Document;
use crate::check::{PropertyReport, Report, Status};
use crate::logic::Heading;
use crate::report::problem::{account, sentence};
use crate::report::steps::Account;
use crate::source::{Error, Position, printable};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, InlayHint, InlayHintLabel, InlayHintTooltip,
};

/// What has no place in this text is shown on its first line.
fn diagnostic(
    document: &Document,
    at: Option<(Position, Option<usize>)>,
    severity: DiagnosticSeverity,
    message: String,
) -> Diagnostic {
    let span = at.map_or_else(|| document.content_of(1), |(at, width)| document.span_at(at, width));
    Diagnostic {
        range: document.range(&span),
        severity: Some(severity),
        source: Some("tav".into()),
        message,
        ..Default::default()
    }
}

pub fn of_error(document: &Document, error: &Error) -> Vec<Diagnostic> {
    let each = error.all().map(|error| {
        // The place may be in another text, such as a `.cfg`.
        let is_here = error.file() == Some(&printable(&document.source.name));
        let help = error.help().map_or(String::new(), |help| format!(" ({help})"));
        let message = if is_here { format!("{}{help}", error.message()) } else { error.to_string() };
        let at = error.position().filter(|_| is_here).map(|at| (at, Some(error.width())));
        diagnostic(document, at, DiagnosticSeverity::ERROR, message)
    });
    each.collect()
}

/// `pending` are the properties that are still being checked.
pub fn of_report(document: &Document, report: &Report, pending: &[&Heading]) -> Vec<Diagnostic> {
    let word = |at: Option<Position>| at.map(|at| (at, None));
    let warnings = report
        .warnings
        .iter()
        .map(|it| diagnostic(document, word(it.position), DiagnosticSeverity::WARNING, it.message.clone()));
    let pending = pending.iter().map(|it| {
        diagnostic(document, word(it.position), DiagnosticSeverity::HINT, format!("{} is being checked", it.name))
    });
    let verdicts = report.properties.iter().map(|property| {
        let severity = match property.status() {
            Status::Passed => DiagnosticSeverity::INFORMATION,
            Status::Unknown => DiagnosticSeverity::WARNING,
            Status::Failed | Status::BadInput => DiagnosticSeverity::ERROR,
        };
        let verdict = diagnostic(document, word(property.heading.position), severity, account(report, property));
        Diagnostic { related_information: Some(steps(document, property)), ..verdict }
    });
    let errors = report.error.iter().flat_map(|error| of_error(document, error));
    errors.chain(verdicts).chain(pending).chain(warnings).collect()
}

/// Each step of a run, at its rule.
fn steps(document: &Document, property: &PropertyReport) -> Vec<DiagnosticRelatedInformation> {
    let each = (1..).zip(Account::of(property).steps).filter_map(|(number, step)| {
        let location = document.location(&document.content_of(step.line?));
        Some(DiagnosticRelatedInformation { location, message: format!("{number}. {}", step.words.first()?) })
    });
    each.collect()
}

/// The verdicts at the ends of their lines, for editors that show a diagnostic only when asked.
pub fn hints(document: &Document, report: &Report) -> Vec<InlayHint> {
    let hint = |property: &PropertyReport| {
        Some(InlayHint {
            position: document.position(document.source.line(property.heading.position?.line).end),
            label: InlayHintLabel::String(property.verdict().to_string()),
            kind: None,
            text_edits: None,
            tooltip: Some(InlayHintTooltip::String(sentence(report, property))),
            padding_left: Some(true),
            padding_right: None,
            data: None,
        })
    };
    report.properties.iter().filter_map(hint).collect()
}
