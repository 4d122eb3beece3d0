//! The report for a terminal. It has colours, which the output stream strips unless it is one.

use super::steps::Account;
use crate::check::{Answer, PropertyReport, Report, Status, Verdict, show_params};
use crate::kernel::certificate::Certificate;
use crate::logic::Role;
use crate::source::{count, printable};
use anstyle::{AnsiColor, Style};

pub const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

pub fn style(status: Status) -> Style {
    match status {
        Status::Passed => AnsiColor::Green,
        Status::Unknown => AnsiColor::Yellow,
        Status::Failed | Status::BadInput => AnsiColor::Red,
    }
    .on_default()
    .bold()
}

pub fn file(report: &Report) -> String {
    let mut text = format!("{BOLD}{}{BOLD:#}\n", printable(&report.path));
    let width = report.properties.iter().map(|property| property.name().len().min(28)).max().unwrap_or(0);
    text.extend(report.properties.iter().map(|each| property(each, width, &report.caveats)));
    text + &warnings(report)
}

pub fn warnings(report: &Report) -> String {
    let style = style(Status::Unknown);
    report
        .warnings
        .iter()
        .map(|warning| format!("  {style}warning{style:#}: {}\n", report.show_warning(warning)))
        .collect()
}

fn property(report: &PropertyReport, width: usize, caveats: &[String]) -> String {
    let (style, verdict, name) = (style(report.status()), report.verdict(), printable(report.name()));
    let work = match &report.answer {
        Answer::Proved { certificates, queries, .. } => {
            let schemas = certificates.iter().map(Certificate::schemas).sum::<usize>();
            let invariants = certificates.iter().flat_map(Certificate::invariants).count();
            let by_schemas = (schemas > 0 || invariants == 0).then(|| count(schemas, "schema, ", "schemas, "));
            let by_invariants = (invariants > 0).then(|| count(invariants, "invariant, ", "invariants, "));
            by_schemas.into_iter().chain(by_invariants).chain([count(*queries, "query, ", "queries, ")]).collect()
        }
        Answer::Exhausted { states, .. } => count(*states, "state, ", "states, "),
        Answer::Broken(_) | Answer::Unknown(_) => String::new(),
    };
    let (headline, lines) = match &report.reasons[..] {
        many @ [_, _, _, ..] => ("for these reasons".into(), many.iter().map(|reason| printable(reason)).collect()),
        _ => (headline(report, caveats), details(report)),
    };
    let seconds = report.seconds;
    let mut text =
        format!("  {style}{verdict:8}{style:#}  {name:width$}  {headline} {DIM}({work}{seconds:.2} s){DIM:#}\n");
    text.extend(lines.iter().map(|line| format!("      {line}\n")));
    text
}

/// What follows the verdict: what a proof covers, the size of a run, or a reason.
pub fn headline(report: &PropertyReport, caveats: &[String]) -> String {
    let role = report.heading.role;
    let caveats: String = match &report.answer {
        Answer::Proved { coverage, .. } => coverage.remarks(),
        _ => report.caveats.as_deref().unwrap_or(caveats).iter().map(|caveat| format!("; {caveat}")).collect(),
    };
    let (found, absent) = if role == Role::Witness { ("it can happen at", "it cannot happen, ") } else { ("at", "") };
    let text = match &report.answer {
        Answer::Unknown(reason) => return printable(reason),
        Answer::Proved { coverage, .. } => format!("{absent}{}", coverage.covers),
        Answer::Exhausted { params, .. } => format!("{absent}at {} only", show_params(params)),
        Answer::Broken(run) => {
            let size = run.smallest.map_or("", |is| if is { ", the smallest size" } else { ", the smallest found" });
            let sizes = match run.sought.to_string() {
                sizes if sizes.is_empty() => sizes,
                sizes if run.fewest_rounds && run.sought.rounds > Some(1) => {
                    format!(" for {sizes}; fewer rounds are not enough")
                }
                sizes => format!(" for {sizes}"),
            };
            format!("{found} {}{size}{sizes}", show_params(&run.params))
        }
    };
    let expectation = match (role, report.passed()) {
        (Role::ExpectedViolation, true) => ", as expected",
        (Role::ExpectedViolation, false) => ", but it was expected to be violated",
        _ => "",
    };
    printable(&format!("{text}{expectation}{caveats}"))
}

/// The lines of the counterexample, if there is one. They have no colours.
pub fn details(report: &PropertyReport) -> Vec<String> {
    Account::of(report).lines().iter().map(|line| printable(line)).collect()
}

/// The last line: how many of each verdict.
pub fn summary(reports: &[Report], seconds: f64) -> String {
    let properties = || reports.iter().flat_map(|report| &report.properties);
    let with = |verdict| properties().filter(|property| property.verdict() == verdict).count();
    let expected = properties().filter(|property| property.verdict() == Verdict::Violated && property.passed()).count();
    let counts = [
        (with(Verdict::Holds), "holds", "hold"),
        (with(Verdict::Violated) - expected, "violated", "violated"),
        (expected, "violated as expected", "violated as expected"),
        (
            properties().filter(|p| p.verdict() == Verdict::Holds && !p.passed()).count(),
            "unexpected proof",
            "unexpected proofs",
        ),
        (with(Verdict::Unknown), "unknown", "unknown"),
        (reports.iter().map(|report| report.warnings.len()).sum(), "warning", "warnings"),
        (reports.iter().filter(|report| report.error.is_some()).count(), "file not checked", "files not checked"),
    ];
    let parts: Vec<_> = counts.into_iter().filter(|&(n, ..)| n > 0).map(|(n, one, many)| count(n, one, many)).collect();
    format!(
        "{}: {} {DIM}({seconds:.2} s){DIM:#}\n",
        count(properties().count(), "property", "properties"),
        parts.join(", ")
    )
}

impl std::fmt::Display for PropertyReport {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {} {}", self.name(), self.verdict(), headline(self, &[]))?;
        details(self).iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}
