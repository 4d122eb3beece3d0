//! `tav explore`.

use super::args::SearchArgs;
use super::publish::Outputs;
use super::suite::Suite;
use crate::check::Purpose;
use crate::check::Status;
use crate::source::Error;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Models, each of whose parameters needs a --param
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    outputs: Outputs,

    /// Give up on a property after this many states
    #[arg(long, value_name = "N", default_value_t = 2_000_000)]
    max_states: usize,
}

pub fn run(args: &Args) -> Result<Status, Error> {
    let (began, threads) = (std::time::Instant::now(), args.search.threads()?);
    let suite = Suite::read(&args.files, &args.search.options().used_for(Purpose::OneSize), &threads);
    Ok(args
        .outputs
        .publish(&suite, began, |job, index| job.explore(index, &job.made_for(index).size()?, args.max_states))?
        .1)
}
