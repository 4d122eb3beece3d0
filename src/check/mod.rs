//! From a file to verdicts: what the library offers, and the commands build on.

mod coverage;
mod explore;
pub mod input;
mod job;
mod lint;
mod model;
mod results;
#[cfg(test)]
mod tests;
mod verify;

pub use coverage::{ALL_CONFIGURATIONS, Coverage};
pub use job::{Job, Prepared};
pub use model::Model;
pub use results::{Answer, Counterexample, NOTHING, PropertyReport, Report, Status, Verdict, show_params};

use std::time::Duration;

/// The two kinds of property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A finite run can break it.
    Safety,
    /// Its negation needs `[]`, so only an infinite run can break it.
    Liveness,
}

impl Kind {
    pub(crate) fn of(heading: &crate::logic::Heading) -> Kind {
        if heading.liveness { Kind::Liveness } else { Kind::Safety }
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Kind::Safety => "safety",
            Kind::Liveness => "liveness",
        })
    }
}

/// What to verify. Start from [`Options::default`], which asks for everything.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Only the properties with these names, if there are any.
    pub specs: Vec<String>,
    /// Only this kind of property.
    pub only: Option<Kind>,
    /// More assumptions on the parameters, as .ta expressions such as `N > 7*T`.
    pub assumptions: Vec<String>,
    /// Values for parameters and unknowns.
    pub params: Vec<(String, i64)>,
    /// The time for each property, after which it is unknown.
    pub timeout: Duration,
    /// Whether a run may halt anywhere.
    pub stuttering: bool,
    /// For TLA+, another initial predicate.
    pub init: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        let (specs, assumptions, params) = Default::default();
        Options {
            specs,
            only: None,
            assumptions,
            params,
            timeout: Duration::from_secs(300),
            stuttering: false,
            init: None,
        }
    }
}

impl Options {
    /// When the time for something that starts now is up.
    pub(crate) fn deadline(&self) -> std::time::Instant {
        std::time::Instant::now() + self.timeout.min(Duration::from_secs(u32::MAX.into()))
    }
}
