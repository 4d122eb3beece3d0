//! The options that several commands share.

use crate::check::{Kind, Options};
use crate::source::{Error, STACK_BYTES};
use std::time::Duration;

/// Which properties, under which assumptions.
#[derive(clap::Args, Clone)]
pub struct Selection {
    /// Only this property; repeatable
    #[arg(long = "spec", value_name = "NAME")]
    pub specs: Vec<String>,

    /// Only one kind of property
    #[arg(long, value_name = "KIND")]
    only: Option<Only>,

    /// One more assumption on the parameters, such as "N > 7*T"; repeatable
    #[arg(long = "assume", value_name = "EXPR", allow_hyphen_values = true)]
    assumptions: Vec<String>,

    /// Fix a parameter or an unknown, as in N=4; repeatable
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = binding, value_delimiter = ',')]
    params: Vec<(String, i64)>,

    /// TLA+: another initial predicate
    #[arg(long, value_name = "NAME")]
    init: Option<String>,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Only {
    Safety,
    Liveness,
}

impl Selection {
    pub fn options(&self) -> Options {
        let only = self.only.map(|only| match only {
            Only::Safety => Kind::Safety,
            Only::Liveness => Kind::Liveness,
        });
        let Selection { specs, assumptions, params, init, .. } = self.clone();
        Options { specs, only, assumptions, params, init, ..Options::default() }
    }
}

/// What to search, and with what means.
#[derive(clap::Args, Clone)]
pub struct SearchArgs {
    #[command(flatten)]
    pub selection: Selection,

    /// Let a run halt anywhere, which matters for liveness
    #[arg(long)]
    stuttering: bool,

    /// The time for each property, after which it is unknown [default: 300]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,

    /// How many threads to use [default: all cores]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl SearchArgs {
    pub fn options(&self) -> Options {
        let options = self.selection.options();
        Options { stuttering: self.stuttering, timeout: self.timeout.unwrap_or(options.timeout), ..options }
    }

    pub fn threads(&self) -> Result<rayon::ThreadPool, Error> {
        threads(self.jobs)
    }
}

/// Threads whose stacks hold the deepest input.
pub fn threads(jobs: Option<u16>) -> Result<rayon::ThreadPool, Error> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(jobs.map_or(0, usize::from)).stack_size(STACK_BYTES);
    builder.build().map_err(|cause| Error::new(format!("cannot start the threads: {cause}")))
}

fn binding(text: &str) -> Result<(String, i64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, as in N=4")?;
    Ok((name.trim().into(), value.trim().parse().map_err(|_| "the value must be a whole number")?))
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds: f64| {
        Duration::try_from_secs_f64(seconds.min(f64::from(u32::MAX))).ok().filter(|_| seconds > 0.0)
    });
    duration.ok_or_else(|| "expected a positive number of seconds".into())
}

/// The formats of a command whose result is not a list of verdicts.
#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum Plain {
    Text,
    Json,
}
