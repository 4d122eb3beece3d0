//! What in a report needs someone's attention: the common ground of SARIF, JUnit and annotations.

use super::text;
use crate::check::{PropertyReport, Report, Verdict};
use crate::logic::Role;
use crate::source::{Error, Position, printable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Violated,
    NoExample,
    UnexpectedProof,
    Unknown,
    Warning,
    BadInput,
}

impl Cause {
    pub const ALL: [Cause; 6] =
        [Cause::Violated, Cause::NoExample, Cause::UnexpectedProof, Cause::Unknown, Cause::Warning, Cause::BadInput];

    /// Why the property did not pass, if it did not.
    pub fn of(property: &PropertyReport) -> Option<Cause> {
        (!property.passed()).then(|| match property.verdict() {
            Verdict::Unknown => Cause::Unknown,
            Verdict::Holds => Cause::UnexpectedProof,
            Verdict::Violated if property.heading.role == Role::Witness => Cause::NoExample,
            Verdict::Violated => Cause::Violated,
        })
    }

    /// The name that CI systems file it under, so it must not change.
    pub fn id(self) -> &'static str {
        match self {
            Cause::Violated => "violated",
            Cause::NoExample => "no-example",
            Cause::UnexpectedProof => "unexpected-proof",
            Cause::Unknown => "unknown",
            Cause::Warning => "warning",
            Cause::BadInput => "bad-input",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Cause::Violated => "A run breaks the property",
            Cause::NoExample => "What the witness asks for cannot happen",
            Cause::UnexpectedProof => "A property that is expected to be violated holds",
            Cause::Unknown => "The property was neither proved nor refuted",
            Cause::Warning => "The model may not mean what was intended",
            Cause::BadInput => "The file could not be checked",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Cause::Violated => "tav found a run of the model that breaks the property, and replayed it step by step.",
            Cause::NoExample => {
                "The witness asks for some run, and tav proved that no run of any admitted size is one."
            }
            Cause::UnexpectedProof => "The model marks this property as a known bug, and tav proved that it holds.",
            Cause::Unknown => {
                "tav has neither a proof nor a run that it could replay, so the property may be true or false."
            }
            Cause::Warning => "The model can be checked, but a verdict may cover less than it seems to.",
            Cause::BadInput => "tav could not read the model or its options, or found nothing in it to check.",
        }
    }

    pub fn remedy(self) -> &'static str {
        match self {
            Cause::Violated => {
                "Follow the run in the message. Then mend the protocol, the property or the resilience condition."
            }
            Cause::NoExample => "Run `tav lint` to find the rules that never fire, and check the witness's formula.",
            Cause::UnexpectedProof => {
                "If the bug has been mended, remove the mark. If not, check that the model still has it."
            }
            Cause::Unknown => {
                "The message gives the reason. Raise `--timeout`, rewrite what it names, or search one size with `tav explore`."
            }
            Cause::Warning => "Change the model as the message says. `--deny-warnings` makes a warning fail the run.",
            Cause::BadInput => "Mend the file at the line that the message names.",
        }
    }

    /// `error` for what makes the exit status other than 0. SARIF and GitHub use the same words.
    pub fn level(self, deny_warnings: bool) -> &'static str {
        if self == Cause::Warning && !deny_warnings { "warning" } else { "error" }
    }
}

pub struct Problem<'a> {
    pub cause: Cause,
    pub property: Option<&'a str>,
    /// A place in the report's file.
    pub position: Option<Position>,
    /// A sentence, and then the lines of the counterexample.
    pub message: String,
}

/// The property, its verdict, and what that covers, on one line.
pub fn sentence(report: &Report, property: &PropertyReport) -> String {
    let verb = if property.verdict() == Verdict::Holds { "" } else { "is " };
    let (name, headline) = (printable(property.name()), text::headline(property, &report.caveats));
    format!("{name} {verb}{}: {headline}", property.verdict())
}

/// The [`sentence`], and the run if there is one.
pub fn account(report: &Report, property: &PropertyReport) -> String {
    [vec![sentence(report, property)], text::details(property)].concat().join("\n")
}

pub fn problems(report: &Report) -> Vec<Problem<'_>> {
    let unreadable = report.error.iter().flat_map(Error::all).map(|error| {
        let message = error.to_string();
        // The place may be in another text, such as a `.cfg` or an `--assume`, which the message names.
        let is_here = |at: &Position| message.starts_with(&format!("{}:{}:", printable(&report.path), at.line));
        Problem { cause: Cause::BadInput, property: None, position: error.position().filter(is_here), message }
    });
    let failed = report.properties.iter().filter_map(|property| {
        Some(Problem {
            cause: Cause::of(property)?,
            property: Some(property.name()),
            position: property.heading.position,
            message: account(report, property),
        })
    });
    let warnings = report.warnings.iter().map(|warning| Problem {
        cause: Cause::Warning,
        property: None,
        position: warning.position,
        message: printable(&warning.message),
    });
    unreadable.chain(failed).chain(warnings).collect()
}
