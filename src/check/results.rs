//! What a check found.

use super::coverage::Coverage;
use super::input::readings::Reading;
use super::model::Unread;
use super::options::Kind;
use super::prepared::Prepared;
use crate::automaton::run::Run;
use crate::kernel::certificate::Certificate;
use crate::logic::{Heading, Role};
use crate::lower::lazy::Recipe;
use crate::source::{Error, Source, Warning};
use crate::system::story::Story;
use crate::system::value::Sizes;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub const NOTHING: &str = "there is no property to check";

/// The answer for one property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Proved for all parameters. For a witness: an example was found.
    Holds,
    /// A replayed run breaks it. For a witness: it is proved that there is no example.
    Violated,
    /// Neither, for a [reason](PropertyReport::reason).
    Unknown,
}

impl Verdict {
    /// The verdict of a property whose formula is known to be `broken` by some run, or by none.
    pub(crate) fn of(role: Role, broken: bool) -> Verdict {
        if broken == (role == Role::Witness) { Verdict::Holds } else { Verdict::Violated }
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Verdict::Holds => "holds",
            Verdict::Violated => "violated",
            Verdict::Unknown => "unknown",
        })
    }
}

/// How a command ends. A later one outranks an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Passed,
    Unknown,
    Failed,
    BadInput,
}

impl Status {
    /// A budget that ran out says nothing against the input.
    pub fn of(error: &Error) -> Status {
        if error.is_exhausted() { Status::Unknown } else { Status::BadInput }
    }

    pub fn code(self) -> u8 {
        match self {
            Status::Passed => 0,
            Status::Failed => 1,
            Status::BadInput => 2,
            Status::Unknown => 3,
        }
    }
}

/// What is known of a property's formula, whatever its role.
#[derive(Clone, Debug)]
pub enum Answer {
    /// No run breaks it.
    Proved {
        coverage: Box<Coverage>,
        certificates: Vec<Certificate>,
        queries: usize,
    },
    /// No run breaks it at one size, by exhaustive search.
    Exhausted {
        params: Vec<(String, i64)>,
        states: usize,
    },
    Broken(Box<Counterexample>),
    Unknown(String),
}

/// A replayed run that breaks a property, or that is the example of a witness.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub(crate) params: Vec<(String, i64)>,
    /// The run of the automaton. Exhaustive search of a protocol has none.
    pub(crate) run: Option<Run>,
    /// The run of the protocol or specification, if the model is one.
    pub(crate) story: Option<Story>,
    /// What the story tells, if the protocol was lowered lazily.
    pub(crate) system_run: Option<crate::system::run::Run>,
    /// `None` if only this size was searched.
    pub(crate) smallest: Option<bool>,
    /// The size that it has of each type that is `rounds` or `values`.
    pub(crate) fixed: Vec<(String, usize)>,
    /// Those that the search has chosen.
    pub(crate) sought: Sizes,
    /// Whether fewer rounds were refuted, with as many values.
    pub(crate) fewest_rounds: bool,
}

impl Counterexample {
    pub(crate) fn new(
        params: Vec<(String, i64)>,
        run: Option<Run>,
        story: Option<Story>,
        smallest: Option<bool>,
    ) -> Self {
        Counterexample {
            params,
            run,
            story,
            smallest,
            fixed: Vec::new(),
            system_run: None,
            sought: Sizes::default(),
            fewest_rounds: false,
        }
    }

    /// The parameters and their values, in declared order.
    pub fn parameters(&self) -> &[(String, i64)] {
        &self.params
    }

    /// Whether all smaller parameters (by sum, then in declared order) were refuted.
    pub fn is_smallest(&self) -> bool {
        self.smallest == Some(true)
    }
}

pub fn show_params(params: &[(String, i64)]) -> String {
    let each: Vec<_> = params.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if each.is_empty() { "its one size".into() } else { each.join(", ") }
}

/// How an automaton was lowered lazily.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Origin {
    /// The rounds and the values that were fixed in the search for a run, beside those that the options fix.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sizes: Option<(Option<usize>, Option<usize>)>,
    pub recipe: Recipe,
}

/// The result for one property. It displays as `tav verify` prints it.
#[derive(Clone)]
pub struct PropertyReport {
    pub(crate) heading: Heading,
    pub(crate) answer: Answer,
    pub(crate) seconds: f64,
    /// The automaton that the proof or the run is about.
    pub(crate) prepared: Option<Prepared>,
    /// How that was made, if it was lowered lazily.
    pub(crate) origin: Option<Origin>,
    pub(crate) warnings: Vec<Warning>,
    /// For TLA+, the reading that has decided it.
    pub(crate) reading: Option<Reading>,
    /// What limits its verdict, where that is not the same for all properties of the file.
    pub(crate) caveats: Option<Vec<String>>,
    /// The parts of the reason for an unknown, if it has been put together from several.
    pub(crate) reasons: Vec<String>,
}

impl PropertyReport {
    pub(crate) fn unknown(heading: Heading, reason: String) -> PropertyReport {
        PropertyReport {
            heading,
            answer: Answer::Unknown(reason),
            seconds: 0.0,
            prepared: None,
            origin: None,
            warnings: Vec::new(),
            reading: None,
            caveats: None,
            reasons: Vec::new(),
        }
    }

    /// The property's name.
    pub fn name(&self) -> &str {
        &self.heading.name
    }

    /// Safety or liveness.
    pub fn kind(&self) -> Kind {
        Kind::of(&self.heading)
    }

    /// Holds, violated or unknown.
    pub fn verdict(&self) -> Verdict {
        match self.answer {
            Answer::Unknown(_) => Verdict::Unknown,
            _ => Verdict::of(self.heading.role, self.counterexample().is_some()),
        }
    }

    /// Why the verdict is unknown, if it is.
    pub fn reason(&self) -> Option<&str> {
        if let Answer::Unknown(reason) = &self.answer { Some(reason) } else { None }
    }

    /// The run that breaks the property, or the example of a witness.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        if let Answer::Broken(counterexample) = &self.answer { Some(counterexample) } else { None }
    }

    /// What its proof covers, if it has one.
    pub(crate) fn coverage(&self) -> Option<&Coverage> {
        if let Answer::Proved { coverage, .. } = &self.answer { Some(coverage) } else { None }
    }

    /// Whether the verdict is what the model expects: holds, unless it is marked as violated.
    pub fn passed(&self) -> bool {
        self.verdict() == if self.heading.role == Role::ExpectedViolation { Verdict::Violated } else { Verdict::Holds }
    }

    pub(crate) fn status(&self) -> Status {
        match self.verdict() {
            Verdict::Unknown => Status::Unknown,
            _ if self.passed() => Status::Passed,
            _ => Status::Failed,
        }
    }
}

/// The results for one model.
#[derive(Clone)]
pub struct Report {
    pub(crate) path: String,
    /// The text, if the file could be read.
    pub(crate) source: Option<Arc<Source>>,
    /// What the reader fixed, which limits every verdict.
    pub(crate) caveats: Vec<String>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) properties: Vec<PropertyReport>,
    /// Why the file could not be checked. It then has no properties.
    pub(crate) error: Option<Error>,
}

impl Report {
    /// The properties that were asked for, in the model's order.
    pub fn properties(&self) -> &[PropertyReport] {
        &self.properties
    }

    /// Vacuous proofs, open counters and the like.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn failed(path: String, error: Error) -> Report {
        Report::unread(path, error.into())
    }

    /// Where the budget ran out, the properties that are known by name are unknown.
    pub(crate) fn unread(path: String, Unread { error, headings }: Unread) -> Report {
        let unknown = |heading| PropertyReport::unknown(heading, error.message().into());
        let properties: Vec<_> = headings.into_iter().map(unknown).collect();
        let error = properties.is_empty().then(|| error.in_file(&path));
        Report { path, source: None, caveats: Vec::new(), warnings: Vec::new(), properties, error }
    }

    /// Adds those that it does not have.
    pub(crate) fn add_warnings<'a>(&mut self, warnings: impl IntoIterator<Item = &'a Warning>) {
        for warning in warnings {
            if !self.warnings.contains(warning) {
                self.warnings.push(warning.clone());
            }
        }
    }

    pub(crate) fn status(&self, deny_warnings: bool) -> Status {
        let denied = (deny_warnings && !self.warnings.is_empty()).then_some(Status::Failed);
        let error = self.error.as_ref().map(Status::of);
        self.properties.iter().map(PropertyReport::status).chain(denied).chain(error).max().unwrap_or(Status::Passed)
    }

    /// A warning with its place, on one line.
    pub(crate) fn show_warning(&self, warning: &Warning) -> String {
        let place = warning.position.map(|at| format!(":{}:{}", at.line, at.column)).unwrap_or_default();
        crate::source::printable(&format!("{}{place}: {}", self.path, warning.message))
    }
}
