//! Times tav beside other tools, in one run on one machine, and prints the tables of
//! docs/performance.md. It needs GNU `time` and `timeout`, and the `z3` program.

#[path = "../common/mod.rs"]
mod common;
mod measure;

use clap::Parser;
use measure::{medians, megabytes, once};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Parser)]
struct Args {
    /// A folder of .ta files with an expected.tsv, whose columns start with file, property and kind
    #[arg(long)]
    corpus: Option<PathBuf>,
    /// TACO's binary
    #[arg(long, requires = "corpus")]
    taco: Option<PathBuf>,
    /// The seconds that each of TACO's engines gets for a file
    #[arg(long, default_value_t = 15.0)]
    limit: f64,
    /// A Python program that verifies the files that it is given, as a baseline
    #[arg(long, requires = "corpus")]
    prototype: Option<PathBuf>,
    /// Add an automaton of 2,500 phases, which takes minutes and 10 GB
    #[arg(long)]
    deepest: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn verify<P: AsRef<Path>>(files: &[P], options: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tav"));
    command.arg("verify").args(files.iter().map(AsRef::as_ref)).args(options);
    command
}

fn write(path: PathBuf, text: &str) -> PathBuf {
    std::fs::write(&path, text).expect("the scratch folder can be written");
    path
}

fn main() {
    let (args, scratch) = (Args::parse(), tempfile::tempdir().expect("a scratch folder"));
    println!("| work | tav | against | ratio |\n|---|---|---|---|");
    let trivial = write(scratch.path().join("trivial.smt2"), "(declare-const x Int) (assert (> x 0)) (check-sat)");
    let mut z3 = Command::new("z3");
    z3.arg(trivial);
    let [ours, z3] = medians(41, [verify(&["automata/strb.ta"], &[]), z3]);
    println!(
        "| `tav verify automata/strb.ta` | {ours:.3} s | `z3` on a trivial query: {z3:.3} s | {:.1} times its time |",
        ours / z3
    );
    let files = args.corpus.as_deref().map(listed).unwrap_or_default();
    if let Some(corpus) = &args.corpus {
        whole_corpus(&files.keys().map(|name| corpus.join(name)).collect::<Vec<_>>(), args.prototype.as_deref());
    }
    growing_automata(scratch.path(), args.deepest);
    growing_protocols(scratch.path());
    if let Some((corpus, taco)) = args.corpus.as_ref().zip(args.taco.as_ref()) {
        let with_safety = files.iter().filter(|(_, has_safety)| **has_safety).map(|(name, _)| name.as_str());
        against_taco(corpus, with_safety, taco, args.limit, scratch.path());
    }
}

/// The files of the corpus, and whether each has a safety property.
fn listed(corpus: &Path) -> BTreeMap<String, bool> {
    let table = std::fs::read_to_string(corpus.join("expected.tsv")).expect("the corpus has an expected.tsv");
    let mut files = BTreeMap::new();
    for row in table.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>()) {
        *files.entry(row[0].to_owned()).or_default() |= row[2] == "safety";
    }
    files
}

fn whole_corpus(files: &[PathBuf], prototype: Option<&Path>) {
    // Two processes share nothing, so they show what a second core is worth on this machine.
    let (alone, mut twice) = (verify(files, &["--jobs", "1"]), Command::new("sh"));
    twice.args(["-c", r#""$@" & "$@"; wait $!"#, "sh"]).arg(alone.get_program()).args(alone.get_args());
    let [all, one, two] = medians(15, [verify(files, &[]), alone, twice]);
    let work = format!("all properties of {} files, in {:.0} MB", files.len(), megabytes(&verify(files, &[])));
    println!("| {work} | {all:.2} s | `--jobs 1`: {one:.2} s | {:.2} times faster |", one / all);
    println!(
        "| two copies of `--jobs 1` at once | {two:.2} s | one after the other: {:.2} s | {:.2} times faster |",
        2.0 * one,
        2.0 * one / two
    );
    if let Some(prototype) = prototype {
        let theirs = once(Command::new("python3").arg("-B").arg(prototype).args(files));
        assert_eq!(theirs.code, Some(0), "{}", theirs.output);
        println!(
            "| all properties | {all:.2} s | the prototype: {:.1} s | {:.0} times faster |",
            theirs.seconds,
            theirs.seconds / all
        );
    }
}

fn growing_automata(scratch: &Path, deepest: bool) {
    let command = |(phases, values)| {
        verify(&[write(scratch.join(format!("{phases}-{values}.ta")), &common::automaton(phases, values))], &[])
    };
    println!("\n| phases | values | rules | seconds | MB | time against the row before | memory likewise |");
    println!("|---|---|---|---|---|---|---|");
    let (wide, deep) = ([(4, 5), (4, 16), (4, 50)], [(2, 2), (25, 2), (250, 2)]);
    for (family, last) in [(wide, None), (deep, deepest.then_some((2_500, 2)))] {
        let rows = family.into_iter().zip(medians(15, family.map(command)));
        let mut before = None;
        for (size @ (phases, values), seconds) in rows.chain(last.map(|size| (size, medians(1, [command(size)])[0]))) {
            let (rules, memory) = (phases * values * values + values, megabytes(&command(size)));
            let ratios = before
                .replace((seconds, memory))
                .map_or(" | ".into(), |(s, m)| format!("{:.1} | {:.1}", seconds / s, memory / m));
            println!("| {phases} | {values} | {rules} | {seconds:.3} | {memory:.0} | {ratios} |");
        }
    }
}

fn growing_protocols(scratch: &Path) {
    println!("\n| phases | values | thresholds | seconds | MB |\n|---|---|---|---|---|");
    for (phases, values, thresholds) in
        [(2, 2, 1), (4, 2, 1), (8, 2, 1), (16, 2, 1), (2, 4, 1), (2, 8, 1), (2, 2, 4), (2, 2, 16), (4, 4, 4)]
    {
        let file = [write(scratch.join("grown.tav"), &common::protocol(phases, values, thresholds))];
        if once(&mut verify(&file, &["--timeout", "5"])).code == Some(3) {
            println!("| {phases} | {values} | {thresholds} | unknown | |");
            continue;
        }
        let ([seconds], memory) = (medians(5, [verify(&file, &[])]), megabytes(&verify(&file, &[])));
        println!("| {phases} | {values} | {thresholds} | {seconds:.3} | {memory:.0} |");
    }
}

/// The text with its rules numbered afresh, since TACO refuses an id that repeats.
fn renumbered(text: &str) -> String {
    let mut ids = 0..;
    let line = |line: &str| match line.split_once(':') {
        Some((id, rest)) if id.trim().parse::<u64>().is_ok() && rest.contains("->") => {
            format!("{}:{rest}\n", ids.next().unwrap_or(0))
        }
        _ => format!("{line}\n"),
    };
    text.lines().map(line).collect()
}

/// TACO's fastest engine and its time. Each engine is stopped once it can no longer be the fastest.
fn taco_best(taco: &Path, file: &Path, limit: f64) -> Option<(&'static str, f64)> {
    let mut best: Option<(&str, f64)> = None;
    for engine in ["smt", "acs", "zcs"] {
        let allowed = best.map_or(limit, |(_, seconds)| seconds);
        let run = once(
            Command::new("timeout")
                .args(["-s", "KILL", &format!("{allowed:.3}")])
                .arg(taco)
                .arg("check")
                .arg(file)
                .arg(engine),
        );
        if run.code == Some(0) && run.output.contains("Finished model checking") && run.seconds < allowed {
            best = Some((engine, run.seconds));
        }
    }
    best
}

fn against_taco<'a>(corpus: &Path, files: impl Iterator<Item = &'a str>, taco: &Path, limit: f64, scratch: &Path) {
    println!("\n| file | TACO's best engine | its seconds | tav's seconds | times faster |\n|---|---|---|---|---|");
    let (mut slow, mut unfinished, mut least) = (Vec::new(), Vec::new(), f64::INFINITY);
    for name in files {
        let text = std::fs::read_to_string(corpus.join(name)).expect("a file of the corpus reads");
        let file = write(scratch.join("model.ta"), &renumbered(&text));
        let [ours] = medians(5, [verify(&[&file], &["--only", "safety"])]);
        match taco_best(taco, &file, limit) {
            Some((engine, seconds)) => {
                println!("| {name} | {engine} | {seconds:.2} | {ours:.3} | {:.1} |", seconds / ours);
                slow.extend((seconds >= 1.0).then_some(seconds / ours));
                least = least.min(seconds / ours);
            }
            None => {
                println!("| {name} | none | no answer in {limit} | {ours:.3} | over {:.0} |", limit / ours);
                unfinished.push(limit / ours);
            }
        }
    }
    let mean = |ratios: &[f64]| (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!(
        "\nWhere TACO answers in 1 s or more ({} files), tav is {:.0} times faster, in the geometric mean.",
        slow.len(),
        mean(&slow)
    );
    println!(
        "With the {} files that it does not answer counted at {limit} s: {:.0} times.",
        unfinished.len(),
        mean(&[slow, unfinished.clone()].concat())
    );
    println!("The least ratio is {least:.1}.");
}
