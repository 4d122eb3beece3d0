//! `tav recheck`.

use super::args::{self, Plain};
use super::output;
use crate::check::{Options, Status};
use crate::proof::claim::Links;
use crate::proof::{Checked, Program, ProgramKind, Recheck};
use crate::report::text::{BOLD, style};
use crate::source::{Error, printable};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(mut_arg("timeout", |arg| arg.help("The time for each obligation, after which it is unknown [default: 300]")))]
pub struct Args {
    /// A folder that `tav prove` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    /// The program that checks the obligations [default: cvc5, or z3 where there is no cvc5]
    #[arg(long)]
    solver: Option<ProgramKind>,

    #[command(flatten)]
    limits: args::Limits,

    /// How many solvers to run at once [default: all cores]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// What standard output carries
    #[arg(long, default_value = "text")]
    format: Plain,
}

pub fn run(args: &Args) -> Result<Status, Error> {
    let limits = args.limits.apply(Options::default());
    let (recheck, program) = (Recheck::open(&args.folder)?, Program::find(args.solver, limits.timeout)?);
    let bar = output::progress(Some(recheck.count()));
    let results = args::threads(args.jobs)?.install(|| recheck.run(&program, &limits, &|| bar.inc(1)));
    bar.finish_and_clear();
    output::print(&match args.format {
        Plain::Text => text(&results, &recheck.options()),
        Plain::Json => {
            let each = |result: &Checked| {
                let Checked { model, property, status, message, coverage, links, seconds } = result;
                let mut value = json!({"model": model, "name": property, "result": word(*status), "message": message, "seconds": seconds});
                value["links"] = json!({"automaton": links.file, "proved": links.is_proved, "is_the_models": links.is_the_models, "decided_again": links.is_decided_again});
                if let Some(coverage) = coverage {
                    value["proof"] = coverage.to_json();
                }
                value
            };
            format!(
                "{:#}\n",
                json!({"format": 1, "solver": program.name, "options": recheck.options(), "properties": results.iter().map(each).collect::<Vec<_>>()})
            )
        }
    })?;
    Ok(results.iter().map(|result| result.status).max().unwrap_or(Status::BadInput))
}

fn word(status: Status) -> &'static str {
    match status {
        Status::Passed => "confirmed",
        Status::Unknown => "unknown",
        Status::Failed | Status::BadInput => "failed",
    }
}

/// The two links, if anything is known of them.
fn in_words(Links { file, is_proved, is_the_models, .. }: &Links) -> Option<String> {
    let subject = file.as_ref().map_or("automaton".into(), |file| format!("automaton {file}"));
    let word = |known: &Option<bool>| known.map_or("not checked", |truth| if truth { "yes" } else { "no" });
    (is_proved.or(*is_the_models).is_some() || file.is_some())
        .then(|| format!("{subject}: proved: {}; the model's: {}", word(is_proved), word(is_the_models)))
}

fn text(results: &[Checked], options: &[String]) -> String {
    let mut text = String::new();
    for model in results.chunk_by(|a, b| a.model == b.model) {
        text += &format!("{BOLD}{}{BOLD:#}\n", printable(&model[0].model));
        for Checked { property, status, message, links, seconds, .. } in model {
            let (style, name) = (style(*status), property.as_ref().map(|name| format!("{name}  ")).unwrap_or_default());
            text +=
                &format!("  {style}{:9}{style:#}  {} ({seconds:.2} s)\n", word(*status), printable(&(name + message)));
            text.extend(in_words(links).map(|words| format!("{:13}{}\n", "", printable(&words))));
        }
        if let Some(warning) = model.iter().find_map(|result| result.coverage.as_ref()?.warning.as_ref()) {
            let style = style(Status::Unknown);
            text += &format!("  {style}warning{style:#}: {}\n", printable(&warning.message));
        }
    }
    if !options.is_empty() {
        text += &format!("the folder was proved with {}\n", printable(&options.join(" ")));
    }
    let tally = [Status::Passed, Status::Failed, Status::Unknown]
        .map(|status| (results.iter().filter(|r| r.status == status).count(), word(status)));
    text + &tally.iter().filter(|(n, _)| *n > 0).map(|(n, word)| format!("{n} {word}")).collect::<Vec<_>>().join(", ")
        + "\n"
}
