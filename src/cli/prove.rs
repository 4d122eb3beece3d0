//! `tav prove`.

use super::args::SearchArgs;
use super::publish::Outputs;
use super::suite::Suite;
use super::{output, signals};
use crate::check::Status;
use crate::proof::Folder;
use crate::source::{Error, count, printable};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Models (.ta, .eta, .tav, .tla), or directories of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The proof folder. An earlier proof in it is replaced, and other files are left alone
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    outputs: Outputs,
}

pub fn run(args: &Args) -> Result<Status, Error> {
    let (began, folder, threads) = (std::time::Instant::now(), Folder::open(&args.out)?, args.search.threads()?);
    let suite = Suite::read(&args.files, &args.search.options(), &threads);
    let (reports, status) = args.outputs.publish(&suite, began, |job, index| folder.prove(job, index))?;
    let out = printable(&args.out.display().to_string());
    if status == Status::BadInput || suite.models.iter().any(|(_, model)| model.is_err()) {
        // A proof of only some of the models would pass for a proof of all.
        output::note(&format!("nothing was written to {out}\n"));
        return Ok(status);
    }
    let checked: Vec<_> = suite
        .models
        .iter()
        .zip(&reports)
        .filter_map(|((_, model), report)| Some((model.as_ref().ok()?, report)))
        .collect();
    let _writing = signals::hold();
    let files = folder.write(&checked, args.outputs.shard.map(|shard| shard.to_string()))?;
    output::note(&format!("wrote {} and the manifest to {out}\n", count(files, "file", "files")));
    Ok(status)
}
