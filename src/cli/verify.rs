//! `tav verify`.

use super::args::SearchArgs;
use super::publish::Outputs;
use super::suite::Suite;
use super::{files, output};
use crate::check::Status;
use crate::source::Error;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(clap::Args)]
pub struct Args {
    /// Models (.ta, .eta, .tav, .tla), or directories of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    outputs: Outputs,

    /// Verify again whenever a model is saved, until Ctrl-C
    #[arg(long)]
    watch: bool,
}

pub fn run(args: &Args) -> Result<Status, Error> {
    let (options, threads) = (args.search.options(), args.search.threads()?);
    loop {
        let (began, before) = (Instant::now(), args.watch.then(|| contents(&args.files)));
        let suite = Suite::read(&args.files, &options, &threads);
        let (_, status) = args.outputs.publish(&suite, began, |job, index| job.verify(index))?;
        let Some(before) = before else {
            // The process ends here, and freeing large models takes a while.
            std::mem::forget(suite);
            return Ok(status);
        };
        output::note("watching for changes; Ctrl-C stops\n");
        wait_for_change(&args.files, before);
    }
}

type Contents = Vec<(PathBuf, Option<(u64, std::time::SystemTime)>)>;

/// The size and time of each model, and of what a TLA+ specification may read beside it.
fn contents(paths: &[PathBuf]) -> Contents {
    let has = |path: &PathBuf, extensions: &[&str]| {
        path.extension().is_some_and(|e| extensions.iter().any(|x| e.eq_ignore_ascii_case(x)))
    };
    let mut watched = std::collections::BTreeSet::new();
    for (path, _) in files::expand(paths) {
        if has(&path, &["tla"]) {
            let beside = path.with_file_name(".").read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
            watched.extend(beside.filter(|other| has(other, &["tla", "cfg"])));
        }
        watched.insert(path);
    }
    let stamp = |path: &PathBuf| path.metadata().ok().and_then(|data| Some((data.len(), data.modified().ok()?)));
    watched.into_iter().map(|path| (path.clone(), stamp(&path))).collect()
}

/// Polling sees a save however the editor makes it, and on any file system. It returns once the
/// files have changed and then stood still for one round.
fn wait_for_change(paths: &[PathBuf], before: Contents) {
    let mut last = before.clone();
    loop {
        std::thread::sleep(Duration::from_millis(60));
        let now = contents(paths);
        if now == last && now != before {
            return;
        }
        last = now;
    }
}
