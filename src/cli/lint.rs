//! `tav lint`.

use super::args::{Plain, SearchArgs};
use super::output;
use super::suite::Suite;
use crate::check::{Job, Model, Purpose, Report, Status, THRESHOLDS_UNCHECKED, Unread};
use crate::report::{json, text};
use crate::source::{Error, count, printable};
use rayon::prelude::*;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(mut_arg("timeout", |arg| arg.help("The time for each model [default: 300]")))]
pub struct Args {
    /// Models, or directories of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    search: SearchArgs,

    /// What standard output carries
    #[arg(long, default_value = "text")]
    format: Plain,

    /// Make the exit status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
}

fn remarks(report: &Report) -> String {
    let note = report.caveats.iter().filter(|it| *it == THRESHOLDS_UNCHECKED);
    note.fold(text::warnings(report), |all, note| format!("{all}  note: {}: {note}\n", printable(&report.path)))
}

pub fn run(args: &Args) -> Result<Status, Error> {
    let threads = args.search.threads()?;
    let suite = Suite::read(&args.files, &args.search.options().used_for(Purpose::Warnings), &threads);
    let bar = output::progress(Some(suite.models.len()));
    let lint = |(path, model): &(String, Result<Model, Unread>)| {
        let linted = model.as_ref().map_err(|unread| unread.error.clone()).and_then(|model| Job::new(model)?.lint());
        bar.inc(1);
        linted.unwrap_or_else(|error| (Report::failed(path.clone(), error.clone()), Status::of(&error)))
    };
    let (reports, statuses): (Vec<_>, Vec<_>) =
        threads.install(|| suite.models.par_iter().with_max_len(1).map(lint).unzip());
    bar.finish_and_clear();
    reports.iter().filter_map(|report| report.error.as_ref()).for_each(output::error);
    let warnings = count(reports.iter().map(|report| report.warnings.len()).sum::<usize>(), "warning", "warnings");
    match args.format {
        Plain::Json => output::print(&json::render(&reports))?,
        Plain::Text if reports.iter().all(|report| report.error.is_some()) => {}
        Plain::Text => output::print(&format!("{}{warnings}\n", reports.iter().map(remarks).collect::<String>()))?,
    }
    Ok(reports.iter().map(|report| report.status(args.deny_warnings)).chain(statuses).max().unwrap_or(Status::BadInput))
}
