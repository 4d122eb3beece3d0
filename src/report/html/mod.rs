//! One page that needs no network: verdicts, warnings, diagrams, and runs to step through.
//!
//! Everything is rendered here, and `maud` escapes every value. The script only switches between
//! the values of [`Track`](super::track::Track)s.

mod player;
mod run;
mod source;
mod story;

use super::diagram::{self, Diagram, svg};
use super::{text, xml_text};
use crate::automaton::Automaton;
use crate::check::{PropertyReport, Report, Status};
use crate::logic::Role;
use crate::source::{Error, count};
use maud::{DOCTYPE, Markup, PreEscaped, html};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub fn render(reports: &[Report]) -> String {
    let title = match reports {
        [only] => xml_text(&only.path),
        _ => count(reports.len(), "model", "models"),
    };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { "tav: " (title) }
                style { (PreEscaped(svg::STYLE)) (PreEscaped(include_str!("page.css"))) }
            }
            body {
                header { h1 { "Verification report" } (tally(reports)) }
                @if reports.len() > 1 {
                    nav.card {
                        @for (index, report) in reports.iter().enumerate() {
                            a href={ "#file-" (index) } class=(class(report.status(false))) { (xml_text(&report.path)) }
                        }
                    }
                }
                main { @for (index, report) in reports.iter().enumerate() { (file(index, report)) } }
                footer { "tav " (env!("CARGO_PKG_VERSION")) }
                script type="module" { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string() + "\n"
}

fn class(status: Status) -> &'static str {
    match status {
        Status::Passed => "passed",
        Status::Unknown => "unknown",
        Status::Failed | Status::BadInput => "failed",
    }
}

fn tally(reports: &[Report]) -> Markup {
    let with = |status| reports.iter().flat_map(|report| &report.properties).filter(|p| p.status() == status).count();
    let unread = reports.iter().filter(|report| report.error.is_some()).count();
    let counts = [
        (with(Status::Passed), Status::Passed, "passed", "passed"),
        (with(Status::Failed), Status::Failed, "failed", "failed"),
        (with(Status::Unknown), Status::Unknown, "unknown", "unknown"),
        (reports.iter().map(|report| report.warnings.len()).sum(), Status::Unknown, "warning", "warnings"),
        (unread, Status::BadInput, "file not checked", "files not checked"),
    ];
    html! {
        @for (n, status, one, many) in counts {
            @if n > 0 { span class={ "pill " (class(status)) } { (count(n, one, many)) } }
        }
    }
}

fn file(index: usize, report: &Report) -> Markup {
    let anchor = |property: usize| format!("run-{index}-{property}");
    html! {
        section id={ "file-" (index) } {
            h2 { (xml_text(&report.path)) }
            @for error in report.error.iter().flat_map(Error::all) { p.notice.failed { (error.to_string()) } }
            @if !report.properties.is_empty() {
                div.card { table.verdicts {
                    thead { tr { th { "Verdict" } th { "Property" } th { "Kind" } th { "What it covers" } th { "Time" } } }
                    tbody { @for (number, property) in report.properties.iter().enumerate() {
                        (verdict(report, property, &anchor(number)))
                    } }
                } }
            }
            @for warning in &report.warnings { p.notice.unknown { b { "Warning " } (report.show_warning(warning)) } }
            @for (number, property) in report.properties.iter().enumerate() {
                (counterexample(report, property, &anchor(number)))
            }
            (automata(report))
        }
    }
}

fn noun(property: &PropertyReport) -> &'static str {
    if property.heading.role == Role::Witness { "example" } else { "counterexample" }
}

fn verdict(report: &Report, property: &PropertyReport, anchor: &str) -> Markup {
    html! {
        tr {
            td { span class={ "pill " (class(property.status())) } { (property.verdict().to_string()) } }
            td { code { (xml_text(property.name())) } }
            td.quiet { @if property.heading.role == Role::Witness { "witness" } @else { (property.kind().to_string()) } }
            td {
                (text::headline(property, &report.caveats))
                @if property.counterexample().is_some() { " · " a href={ "#" (anchor) } { (noun(property)) } }
            }
            td.quiet { (format!("{:.2} s", property.seconds)) }
        }
    }
}

fn counterexample(report: &Report, property: &PropertyReport, anchor: &str) -> Markup {
    let Some(found) = property.counterexample() else { return html! {} };
    let (source, run) = (report.source.as_deref(), property.prepared.as_ref().zip(found.run.as_ref()));
    let run = run.and_then(|(prepared, it)| run::render(prepared, it, source.filter(|_| found.story.is_none())));
    html! {
        article.card id=(anchor) {
            h3 {
                code { (xml_text(property.name())) } " "
                span class={ "pill " (class(property.status())) } { (noun(property)) } " "
                span.quiet { (text::headline(property, &report.caveats)) }
            }
            @if let Some(story) = &found.story {
                (story::render(story, source))
                @if let Some(run) = run { details { summary { "The run of the compiled automaton" } (run) } }
            } @else if let Some(run) = run { (run) }
        }
    }
}

/// Each automaton once. A protocol has one for each property.
fn automata(report: &Report) -> Markup {
    let mut all: Vec<(&Automaton, Vec<&str>)> = Vec::new();
    for property in &report.properties {
        let Some(automaton) = property.prepared.as_ref().map(|prepared| &*prepared.automaton) else { continue };
        let is_same = |other: &Automaton| other.symbols == automaton.symbols && other.rules == automaton.rules;
        match all.iter_mut().find(|(other, _)| is_same(other)) {
            Some((_, names)) => names.push(property.name()),
            None => all.push((automaton, vec![property.name()])),
        }
    }
    html! {
        @for (index, (automaton, names)) in all.iter().enumerate() {
            @let (locations, rules) = (automaton.symbols.state.locations.len(), automaton.rules.len());
            details.card open[index == 0] {
                summary {
                    "The automaton" @if all.len() > 1 { " for " (xml_text(&names.join(", "))) } " "
                    span.quiet { (count(locations, "location", "locations")) ", " (count(rules, "rule", "rules")) }
                }
                @if diagram::is_legible(locations, rules) {
                    figure { (svg::inline(&Diagram::whole(automaton), None)) }
                } @else {
                    p.quiet { "It is too large for a legible drawing. " code { "tav draw --format dot" } " has no limit." }
                }
            }
        }
    }
}
