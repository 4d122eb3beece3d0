//! `tav mutate`.

use super::args::{Plain, SearchArgs};
use super::output;
use super::partial::{document, page};
use crate::check::{Fate, Model, Mutant, Report, Status, Trial, show_params};
use crate::report::problem::sentence;
use crate::report::text::style;
use crate::source::{Error, Warning, count, printable};
use indexmap::IndexSet;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 every change is decided, 1 one survives and --deny-warnings is given, \
                  2 bad usage or input, 3 a change is unknown.",
    mut_arg("timeout", |arg| arg.help("The time for each property of each changed model \
                                       [default: ten times what the slowest took unchanged, and at least 20]"))
)]
pub struct Args {
    /// A model (.ta, .eta, .tav)
    file: PathBuf,

    #[command(flatten)]
    search: SearchArgs,

    /// What standard output carries
    #[arg(long, default_value = "text")]
    format: Plain,

    /// Make the exit status 1 if a change survives, or if there is a warning
    #[arg(long)]
    deny_warnings: bool,
}

pub fn run(args: &Args) -> Result<Status, Error> {
    let (model, threads) = (Model::read(&args.file, &args.search.options())?, args.search.threads()?);
    let trial = threads.install(|| Trial::new(&model, args.search.limits.has_timeout()))?;
    let bar = output::progress(Some(trial.mutations.len()));
    let each = trial.mutations.par_iter().with_max_len(1).map(|it| trial.try_one(it).inspect(|_| bar.inc(1)));
    let mutants = threads.install(|| each.collect::<Result<Vec<_>, _>>());
    bar.finish_and_clear();
    let (refused, mutants): (Vec<_>, Vec<_>) = mutants?.into_iter().partition(|it| matches!(it.fate, Fate::Refused));
    let report = with_notes(trial.before, &mutants, refused.len());
    output::print(&match args.format {
        Plain::Json => document(&report, json!({"mutants": mutants.iter().map(to_json).collect::<Value>()})),
        Plain::Text => page(&report, &to_text(&report, &mutants)),
    })?;
    let statuses = mutants.iter().map(status).chain((!report.warnings.is_empty()).then_some(Status::Failed));
    Ok(statuses.filter(|&it| it != Status::Failed || args.deny_warnings).max().unwrap_or(Status::Passed))
}

/// Adds what the reader must know to judge the list.
fn with_notes(mut report: Report, mutants: &[Mutant], refused: usize) -> Report {
    let fixed = report.properties.iter().filter_map(|it| it.coverage()).flat_map(|it| it.fixed.keys().cloned());
    let fixed = Vec::from_iter(fixed.collect::<IndexSet<_>>());
    report.caveats.clear();
    if !fixed.is_empty() && mutants.iter().any(|mutant| matches!(mutant.fate, Fate::Survives)) {
        report.caveats.push(format!(
            "some proofs are for one size of {}; a change that survives may matter with more rounds or values",
            fixed.join(", ")
        ));
    }
    let left_out = count(refused, "change is left out: it", "changes are left out: each");
    report.caveats.extend((refused > 0).then(|| format!("{left_out} would make the model invalid")));
    let unused = report.properties.iter().filter(|it| !it.passed()).map(|property| Warning {
        position: property.heading.position,
        message: format!("`{}` is {} before any change, so it is left out", property.name(), property.verdict()),
    });
    report.add_warnings(&Vec::from_iter(unused));
    report
}

fn status(mutant: &Mutant) -> Status {
    match mutant.fate {
        Fate::Survives => Status::Failed,
        Fate::Unknown(_) => Status::Unknown,
        Fate::Killed(_) | Fate::Refused => Status::Passed,
    }
}

fn verdict(mutant: &Mutant) -> &'static str {
    match status(mutant) {
        Status::Failed => "survives",
        Status::Unknown => "unknown",
        _ => "killed",
    }
}

fn to_json(mutant: &Mutant) -> Value {
    let mut value = json!({"line": mutant.line, "change": mutant.change, "verdict": verdict(mutant)});
    if let Fate::Killed(property) | Fate::Unknown(property) = &mutant.fate {
        value["property"] = property.name().into();
        property.reason().into_iter().for_each(|reason| value["reason"] = reason.into());
        property
            .counterexample()
            .into_iter()
            .for_each(|run| value["parameters"] = run.parameters().iter().cloned().collect());
    }
    value
}

/// The survivors come last, where they are seen.
fn to_text(report: &Report, mutants: &[Mutant]) -> String {
    let (mut sorted, mut text) = (Vec::from_iter(mutants), String::new());
    sorted.sort_by_key(|mutant| status(mutant));
    for mutant in sorted {
        let why = match &mutant.fate {
            Fate::Killed(it) => {
                let size = it.counterexample().map(|run| show_params(run.parameters())).unwrap_or_default();
                format!(": {} fails at {size}", it.name())
            }
            Fate::Unknown(it) => format!(": {}", sentence(report, it)),
            Fate::Survives | Fate::Refused => String::new(),
        };
        let (style, words) = (style(status(mutant)), printable(&format!("{}{why}", mutant.change)));
        text += &format!("  {style}{:8}{style:#}  line {}: {words}\n", verdict(mutant), mutant.line);
    }
    let with = |wanted| mutants.iter().filter(|mutant| status(mutant) == wanted).count();
    let (all, survive) =
        (count(mutants.len(), "change", "changes"), count(with(Status::Failed), "survives", "survive"));
    text += &format!("  {all}: {} killed, {} unknown, {survive}\n", with(Status::Passed), with(Status::Unknown));
    if with(Status::Failed) > 0 {
        text += "  with any one change that survives, it is still so that\n";
        let holding = report.properties.iter().filter(|property| property.passed());
        text.extend(holding.map(|property| format!("    {}\n", sentence(report, property))));
    }
    text
}
