//! Where the results of a suite go: standard output, and the files that were asked for.

use super::output;
use super::suite::{Shard, Suite};
use crate::check::{Job, PropertyReport, Report, Status};
use crate::report::{github, html, itf, json, junit, sarif, text};
use crate::source::Error;
use std::path::{Path, PathBuf};
use std::time::Instant;

#[derive(clap::Args, Clone)]
pub struct Outputs {
    /// What standard output carries
    #[arg(long, default_value = "text")]
    format: Format,

    /// Also write each counterexample as DIR/NAME.itf.json
    #[arg(long, value_name = "DIR")]
    itf: Option<PathBuf>,

    /// Also write one self-contained page, with diagrams and runs to step through
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,

    /// Make the exit status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,

    /// Check only part I of N of the properties, to spread a suite over machines
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Format {
    Text,
    Json,
    Junit,
    Sarif,
}

impl Outputs {
    /// Runs `check` on the suite, and writes every output.
    pub fn publish(
        &self,
        suite: &Suite,
        began: Instant,
        check: impl Fn(&Job, usize) -> Result<PropertyReport, Error> + Sync,
    ) -> Result<(Vec<Report>, Status), Error> {
        self.prepare_destinations()?;
        let check = |job: &Job, index| {
            let mut property = check(job, index)?;
            // Exhaustive search needs no automaton, but the page draws it.
            if self.report.is_some() && property.prepared.is_none() && property.reason().is_none() {
                property.prepared = job.prepare(index, &job.model.budget()).ok();
            }
            Ok(property)
        };
        let in_actions = std::env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true");
        let reports = suite.check(self.shard, check, |report| {
            report.error.iter().for_each(output::error);
            if in_actions {
                output::note(&github::annotations(report, &path_in_repository(&report.path), self.deny_warnings));
            }
            let has_news = !report.properties.is_empty() || !report.warnings.is_empty();
            if self.format == Format::Text && has_news { output::print(&text::file(report)) } else { Ok(()) }
        })?;
        match self.format {
            Format::Text if reports.iter().all(|report| report.properties.is_empty()) => {}
            Format::Text => output::print(&text::summary(&reports, began.elapsed().as_secs_f64()))?,
            Format::Json => output::print(&json::render(&reports))?,
            Format::Junit => output::print(&junit::render(&reports, self.deny_warnings))?,
            Format::Sarif => output::print(&sarif::render(&reports, self.deny_warnings))?,
        }
        if let Some(folder) = &self.itf {
            write_traces(folder, suite, &reports)?;
        }
        if let Some(path) = &self.report {
            output::write_file(path, &html::render(&reports))?;
        }
        let status = reports.iter().map(|report| report.status(self.deny_warnings)).max().unwrap_or(Status::BadInput);
        Ok((reports, status))
    }

    /// Finds a wrong destination before a long search, and not after it.
    fn prepare_destinations(&self) -> Result<(), Error> {
        self.report.as_deref().map_or(Ok(()), output::check_destination)?;
        let Some(folder) = &self.itf else { return Ok(()) };
        std::fs::create_dir_all(folder).map_err(|cause| {
            Error::new(format!("cannot make the directory: {cause}")).in_file(&folder.display().to_string())
        })
    }
}

/// All the properties of the suite get names, so that a trace's does not depend on verdicts or shards.
fn write_traces(folder: &Path, suite: &Suite, reports: &[Report]) -> Result<(), Error> {
    let mut all = Vec::new();
    for (report, (_, model)) in reports.iter().zip(&suite.models) {
        all.extend(model.iter().flat_map(|model| model.outline().headings.clone()).map(|heading| (report, heading)));
    }
    let names: Vec<_> = all.iter().map(|(report, heading)| (report.path.as_str(), heading.name.as_str())).collect();
    for ((report, heading), name) in all.iter().zip(itf::file_names(&names)) {
        let is_it = |each: &&PropertyReport| each.name() == heading.name && each.heading.position == heading.position;
        if let Some(trace) = report.properties.iter().find(is_it).and_then(|property| itf::render(report, property)) {
            output::write_file(&folder.join(name), &trace)?;
        }
    }
    Ok(())
}

/// GitHub wants paths from the root of the checkout, wherever the step runs.
fn path_in_repository(path: &str) -> String {
    let relative = || {
        let root = Path::new(&std::env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()?;
        Some(Path::new(path).canonicalize().ok()?.strip_prefix(root).ok()?.display().to_string())
    };
    relative().unwrap_or_else(|| path.trim_start_matches("./").into())
}
