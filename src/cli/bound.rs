//! `tav bound`.

use super::args::{Plain, SearchArgs};
use super::output;
use super::partial::{SoFar, about, document, page, until_interrupted};
use crate::automaton::abridged;
use crate::check::{Job, Model, NOTHING, Options, Purpose, Status};
use crate::logic::Role;
use crate::report::text::style;
use crate::source::{Budget, Error, count, printable};
use crate::synth::bound::{Bound, bound, droppable};
use rayon::prelude::*;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 every condition is exact, 1 a property holds nowhere, 2 bad usage or input, \
                  3 a condition is only sufficient.",
    mut_arg("timeout", |arg| arg.help("The time for each property, after which its condition is only sufficient [default: 300]"))
)]
pub struct Args {
    /// A model (.ta, .eta, .tav, .tla)
    file: PathBuf,

    #[command(flatten)]
    search: SearchArgs,

    /// Do without this one of the model's assumptions, such as "N > 3*T"; repeatable
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    drop: Vec<String>,

    /// Do without all the model's assumptions; --assume puts some back
    #[arg(long)]
    drop_assumptions: bool,

    /// What standard output carries
    #[arg(long, default_value = "text")]
    format: Plain,
}

pub fn run(args: &Args) -> Result<Status, Error> {
    let (model, threads) =
        (Model::read(&args.file, &args.search.options().used_for(Purpose::AllSizes))?, args.search.threads()?);
    let job = Job::new(&model)?;
    if job.selected.is_empty() {
        return Err(job.error(NOTHING));
    }
    let dropped = droppable(&job, &args.drop, args.drop_assumptions)?;
    let open: Vec<_> = job.selected.iter().map(|&index| Bound::open(job.headings[index].clone())).collect();
    let bar = output::progress(Some(open.len()));
    let turns = open.len().div_ceil(threads.current_num_threads()).try_into().unwrap_or(u32::MAX);
    let time = model.budget().remaining();
    let budget = Options { timeout: time.saturating_mul(turns), ..model.options.clone() }.budget(Duration::ZERO);
    let handles = (job.clone(), bar.clone());
    let search = move |so_far: &SoFar<Vec<Bound>>, budget: &Budget| {
        let (job, bar) = handles;
        let one = |(slot, &index): (usize, &usize)| {
            let progress = |bound: &Bound| {
                let (name, regions) = (&bound.heading.name, count(bound.regions, "region", "regions"));
                let message = printable(&format!("{name}: {regions}, it needs {}", abridged(&bound.necessary)));
                tracing::info!("{message}");
                bar.set_message(message);
                so_far.get()[slot] = bound.clone();
            };
            progress(
                &budget.isolate(|| bound(&job.made_for(index), index, &dropped, &budget.share(time), &progress))??,
            );
            bar.inc(1);
            Ok(())
        };
        let results: Vec<Result<(), Error>> =
            threads.install(|| job.selected.par_iter().enumerate().with_max_len(1).map(one).collect());
        results.into_iter().collect()
    };
    until_interrupted(open, &budget, &bar, search, |bounds| {
        let mut report = about(&job, bounds.iter().flat_map(|bound| &bound.warnings));
        if !model.is_automaton && bounds.iter().any(|bound| bound.regions > 0) {
            report.caveats.push(
                "violations are shown on the compiled automaton, and replayed on the model at sample sizes".into(),
            );
        }
        if model.divides_exactly && bounds.iter().any(|b| b.sufficient.contains('/') || b.necessary.contains('/')) {
            report.caveats.push("`/` rounds down here; in the protocol, write `floor(..)` around it".into());
        }
        output::print(&match args.format {
            Plain::Json => document(&report, json!({"properties": bounds.iter().map(to_json).collect::<Value>()})),
            Plain::Text => page(&report, &to_text(bounds)),
        })?;
        Ok(bounds.iter().map(Bound::status).max().unwrap_or(Status::Passed))
    })
}

fn to_json(bound: &Bound) -> Value {
    let mut value = json!({
        "name": bound.heading.name,
        "condition": bound.sufficient,
        "exact": bound.inexact.is_none(),
        "assumptions": bound.given,
        "regions": bound.regions,
    });
    if bound.heading.role == Role::Witness {
        value["witness"] = true.into();
    }
    if let Some(reason) = &bound.inexact {
        (value["necessary"], value["reason"]) = (bound.necessary.as_str().into(), reason.as_str().into());
    }
    value
}

fn to_text(bounds: &[Bound]) -> String {
    let width = bounds.iter().map(|bound| bound.heading.name.len().min(28)).max().unwrap_or(0);
    let (mut text, mut given) = (String::new(), &Vec::new());
    for bound in bounds {
        if !bound.given.is_empty() && bound.given != *given {
            given = &bound.given;
            text += &format!("  given {}\n", printable(&given.join(", ")));
        }
        let holds = if bound.heading.role == Role::Witness { "can happen" } else { "holds" };
        let claim = match (bound.inexact.is_none(), bound.sufficient.as_str()) {
            (true, "true") => format!("{holds} for all parameters"),
            (true, "false") => format!("{holds} for no parameters"),
            (true, cond) if bound.hopeless => format!("{holds} only where there is no initial configuration: {cond}"),
            (true, cond) => format!("{holds} exactly if {cond}"),
            (false, "false") => "no sufficient condition was proved".into(),
            (false, cond) => format!("{holds} if {cond}"),
        };
        let (style, word) = (style(bound.status()), if bound.inexact.is_none() { "exact" } else { "inexact" });
        text +=
            &format!("  {style}{word:7}{style:#}  {:width$}  {}\n", printable(&bound.heading.name), printable(&claim));
        text.extend(bound.cases.iter().map(|(case, cond)| printable(&format!("      if {case}: {cond}")) + "\n"));
        if let Some(reason) = &bound.inexact {
            let necessary = (bound.necessary != "true").then(|| format!("it {holds} only if {}", bound.necessary));
            text.extend(necessary.iter().chain([reason]).map(|line| format!("      {}\n", printable(line))));
        }
    }
    text
}
