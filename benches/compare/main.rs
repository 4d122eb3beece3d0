//! Times tav beside other tools, in one run on one machine, and prints the tables of
//! docs/performance.md. It needs GNU `time` and `timeout`, and the `z3` program.

#[path = "../common/mod.rs"]
mod common;
mod growth;
mod measure;
#[expect(dead_code, reason = "the tests read more of a model")]
#[path = "../../tests/common/public.rs"]
mod public;
mod rounds;
mod taco;
mod tlc;

use clap::{Parser, ValueEnum};
use measure::{medians, megabytes, once};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    Rounds,
    FixedRounds,
    Progress,
    Corpus,
    Hard,
    Synth,
    Growth,
    Resets,
    Taco,
    Tlc,
}

#[derive(Parser)]
struct Args {
    /// Print only these tables
    #[arg(long)]
    only: Vec<Section>,
    /// A folder of .ta files with an expected.tsv, whose columns start with file, property and kind
    #[arg(long)]
    corpus: Option<PathBuf>,
    /// An earlier tav, to run on the corpus too
    #[arg(long, requires = "corpus")]
    earlier: Option<PathBuf>,
    /// A folder of automata with resets. Those that are safe are compared with TACO
    #[arg(long, requires = "taco")]
    resets: Option<PathBuf>,
    /// TACO's binary
    #[arg(long)]
    taco: Option<PathBuf>,
    /// The seconds that each of TACO's engines gets for a file
    #[arg(long, default_value_t = 15.0)]
    limit: f64,
    /// The class path of the TLA+ tools
    #[arg(long, requires = "specifications")]
    tlc: Option<OsString>,
    /// The folder of the public TLA+ specifications that tests/common/public.rs has models of
    #[arg(long)]
    specifications: Option<PathBuf>,
    /// The seconds that TLC gets for a model
    #[arg(long, default_value_t = 120.0)]
    tlc_limit: f64,
    /// An automaton whose schemas are too many
    #[arg(long)]
    hard: Vec<PathBuf>,
    /// A template to time `tav synth` on
    #[arg(long, num_args = 1..)]
    templates: Vec<PathBuf>,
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

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> = folder.read_dir().expect("the folder reads").flatten().map(|entry| entry.path()).collect();
    files.sort();
    files
}

fn main() {
    let (args, scratch) = (Args::parse(), tempfile::tempdir().expect("a scratch folder"));
    let (wants, scratch) = (|section| args.only.is_empty() || args.only.contains(&section), scratch.path());
    let files = args.corpus.as_deref().map(listed).unwrap_or_default();
    if wants(Section::Rounds) {
        rounds::proofs();
        rounds::twins();
    }
    if wants(Section::FixedRounds) {
        rounds::growth();
    }
    if wants(Section::Progress) {
        rounds::progress();
    }
    if wants(Section::Corpus) {
        start_up(scratch);
        if !files.is_empty() {
            whole_corpus(&Vec::from_iter(files.keys().cloned()), args.earlier.as_deref());
        }
    }
    if wants(Section::Hard) && !args.hard.is_empty() {
        hard(&args.hard);
    }
    if wants(Section::Synth) && !args.templates.is_empty() {
        synth(&args.templates);
    }
    if wants(Section::Growth) {
        growth::automata(scratch, args.deepest);
        growth::protocols(scratch);
    }
    if let (Some(folder), Some(taco), true) = (&args.resets, &args.taco, wants(Section::Resets)) {
        let is_safe = |file: &PathBuf| once(&mut verify(&[file], &["--only", "safety"])).code == Some(0);
        taco::compare(folder, &Vec::from_iter(files_in(folder).into_iter().filter(is_safe)), taco, args.limit, scratch);
    }
    if let (Some(corpus), Some(taco), true) = (&args.corpus, &args.taco, wants(Section::Taco)) {
        let with_safety = files.into_iter().filter_map(|(file, has_safety)| has_safety.then_some(file));
        taco::compare(corpus, &Vec::from_iter(with_safety), taco, args.limit, scratch);
    }
    if let (Some(folder), Some(class_path), true) = (&args.specifications, &args.tlc, wants(Section::Tlc)) {
        tlc::compare(folder, class_path, args.tlc_limit);
    }
}

fn start_up(scratch: &Path) {
    println!("\n| work | tav | against | ratio |\n|---|---|---|---|");
    let mut z3 = Command::new("z3");
    z3.arg(write(scratch.join("trivial.smt2"), "(declare-const x Int) (assert (> x 0)) (check-sat)"));
    let [ours, z3] = medians(41, [verify(&["automata/strb.ta"], &[]), z3]);
    println!(
        "| `tav verify automata/strb.ta` | {ours:.3} s | `z3` on a trivial query: {z3:.3} s | {:.1} times its time |",
        ours / z3
    );
}

/// The files of the corpus, and whether each has a safety property.
fn listed(corpus: &Path) -> BTreeMap<PathBuf, bool> {
    let table = std::fs::read_to_string(corpus.join("expected.tsv")).expect("the corpus has an expected.tsv");
    let mut files = BTreeMap::new();
    for row in table.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>()) {
        *files.entry(corpus.join(row[0])).or_default() |= row[2] == "safety";
    }
    files
}

fn whole_corpus(files: &[PathBuf], earlier: Option<&Path>) {
    let mut commands = [verify(files, &[]), verify(files, &["--jobs", "1"]), verify(files, &[])];
    if let Some(earlier) = earlier {
        commands[2] = Command::new(earlier);
        commands[2].arg("verify").args(files);
    }
    let [all, one, before] = medians(9, commands);
    let work = format!("all properties of {} files, in {:.0} MB", files.len(), megabytes(&verify(files, &[])));
    println!("| {work} | {all:.2} s | `--jobs 1`: {one:.2} s | {:.2} times faster |", one / all);
    if earlier.is_some() {
        println!("| the same | {all:.2} s | the earlier tav: {before:.2} s | {:.2} times faster |", before / all);
    }
}

fn hard(files: &[PathBuf]) {
    println!("\n| file | seconds |\n|---|---|");
    for file in files {
        let [seconds] = medians(5, [verify(&[file], &[])]);
        println!("| {} | {seconds:.2} |", file.file_name().unwrap_or_default().display());
    }
}

fn synth(templates: &[PathBuf]) {
    println!("\n| template | solutions | candidates tried | seconds |\n|---|---|---|---|");
    for file in templates {
        let command = || {
            let mut command = Command::new(env!("CARGO_BIN_EXE_tav"));
            command.args(["synth", "--format", "json"]).arg(file);
            command
        };
        let found: serde_json::Value = serde_json::from_str(&once(&mut command()).output).expect("it is JSON");
        assert_eq!(found["complete"], true);
        let (solutions, [seconds]) = (found["solutions"].as_array().map_or(0, Vec::len), medians(3, [command()]));
        let name = file.file_name().unwrap_or_default().display();
        println!("| {name} | {solutions} | {} | {seconds:.2} |", found["candidates"]);
    }
}
