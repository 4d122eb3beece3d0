//! What to verify, and within which limits.

use crate::automaton::Symbols;
use crate::lang::ta;
use crate::lang::tla::ReadOptions;
use crate::logic::Heading;
use crate::source::budget::Cancellation;
use crate::source::{Budget, Error, Source};
use crate::system::value::{MAX_SIZE, Sizes};
use std::path::PathBuf;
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
    /// For TLA+, another next-state action.
    pub next: Option<String>,
    /// For TLA+, another `.cfg`.
    pub config: Option<PathBuf>,
    /// For TLA+, values for constants, each as a line of the `.cfg` such as `N = 4`.
    pub constants: Vec<String>,
    /// For TLA+, more folders of modules.
    pub includes: Vec<PathBuf>,
    /// For TLA+, what some constants are to be taken for, each as in `Ballot=fixed`.
    pub sorts: Vec<String>,
    /// The megabytes that the whole process may have, past which a property is unknown. Without a number
    /// it is most of what the machine or its container has.
    pub memory: Option<u64>,
    /// Fixes the types that are `rounds` at this many.
    pub rounds: Option<usize>,
    /// Fixes the types that are `values` at this many.
    pub values: Option<usize>,
    pub(crate) cancellation: Cancellation,
    pub(crate) purpose: Purpose,
}

/// What a model is read for. That decides which reading of a TLA+ specification is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Each property gets the widest reading that decides it.
    Verdicts,
    /// One automaton, or one condition on the parameters.
    AllSizes,
    OneSize,
    /// What is never used shows best where all is written out.
    Warnings,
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
            next: None,
            config: None,
            constants: Vec::new(),
            includes: Vec::new(),
            sorts: Vec::new(),
            purpose: Purpose::Verdicts,
            memory: None,
            rounds: None,
            values: None,
            cancellation: Cancellation::default(),
        }
    }
}

impl Options {
    pub(crate) fn sizes(&self) -> Result<Sizes, Error> {
        if self.rounds.into_iter().chain(self.values).any(|size| !(1..=MAX_SIZE).contains(&size)) {
            return Err(Error::new(format!("the number of rounds or values must be between 1 and {MAX_SIZE}")));
        }
        Ok(Sizes { rounds: self.rounds, values: self.values, siblings: self.values })
    }

    pub(crate) fn for_tla(&self) -> ReadOptions {
        let Options { specs, init, next, config, constants, includes, sorts, .. } = self.clone();
        ReadOptions { specs, init, next, config, constants, includes, sorts }
    }

    /// The first option that is given and that only TLA+ has. More folders of modules do no harm.
    pub(crate) fn only_for_tla(&self) -> Option<&'static str> {
        let (given, lists) =
            ([&self.init, &self.next].map(Option::is_some), [&self.constants, &self.sorts].map(|it| !it.is_empty()));
        let each = [
            ("--init", given[0]),
            ("--next", given[1]),
            ("--config", self.config.is_some()),
            ("--const", lists[0]),
            ("--sort", lists[1]),
        ];
        each.into_iter().find(|(_, is_given)| *is_given).map(|(flag, _)| flag)
    }

    /// Whether each name in `--assume` and `--param` is among these.
    pub(crate) fn fit(&self, symbols: &Symbols) -> bool {
        let reads = |text: &String| ta::read_assumption(&Source::new("", text), &mut symbols.clone()).is_ok();
        self.params.iter().all(|(name, _)| symbols.constant_named(name).is_some()) && self.assumptions.iter().all(reads)
    }

    pub(crate) fn used_for(self, purpose: Purpose) -> Options {
        Options { purpose, ..self }
    }

    /// A budget that starts now, and of whose time `spent` is gone already.
    pub(crate) fn budget(&self, spent: Duration) -> Budget {
        let memory = self.memory.map(|megabytes| megabytes.saturating_mul(1 << 20));
        Budget::new(self.timeout.saturating_sub(spent), memory, self.cancellation.clone())
    }

    /// The indices of the properties that are asked for.
    pub(crate) fn select(&self, headings: &[Heading]) -> Vec<usize> {
        let is_asked = |heading: &Heading| {
            (self.specs.is_empty() || self.specs.contains(&heading.name))
                && self.only.is_none_or(|kind| kind == Kind::of(heading))
        };
        (0..headings.len()).filter(|&index| is_asked(&headings[index])).collect()
    }
}
