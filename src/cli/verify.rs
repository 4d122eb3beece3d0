//! `tav verify`.

use super::args::SearchArgs;
use super::publish::Outputs;
use super::suite::Suite;
use super::{files, output};
use crate::check::{Manner, Options, Status};
use crate::source::Error;
use crate::source::budget::Cancellation;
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
    let verify = |options: &Options| {
        let (began, suite) = (Instant::now(), Suite::read(&args.files, options, &threads));
        let published =
            args.outputs.publish(&suite, began, |job, index| job.verify(index, &job.model.budget(), Manner::Quick));
        published.map(|(_, status)| (suite, status))
    };
    if !args.watch {
        // The process ends here, and freeing large models takes a while.
        return verify(&options).map(|(suite, status)| {
            std::mem::forget(suite);
            status
        });
    }
    loop {
        let (cancellation, files, before) = (Cancellation::default(), args.files.clone(), contents(&args.files));
        let options = Options { cancellation: cancellation.clone(), ..options.clone() };
        let watcher = std::thread::Builder::new().spawn(move || {
            wait_for_change(&files, before);
            cancellation.cancel();
        });
        let watcher = watcher.map_err(|cause| Error::new(format!("cannot watch the files: {cause}")))?;
        match verify(&options) {
            Ok(_) => output::note("watching for changes; Ctrl-C stops\n"),
            Err(_) if options.cancellation.is_cancelled() => output::note("a model has changed; starting again\n"),
            Err(error) => return Err(error),
        }
        let _ = watcher.join();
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
