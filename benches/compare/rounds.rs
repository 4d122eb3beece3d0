//! The protocols with rounds, and their broken twins.

use super::measure::{medians, megabytes, once};
use super::{files_in, python, verify};
use std::path::Path;

/// The seconds after which a fixed number of rounds counts as undecided.
const PATIENCE: &str = "20";

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn has(file: &Path, property: &str) -> bool {
    std::fs::read_to_string(file).is_ok_and(|text| text.contains(&format!("property {property}")))
}

/// The seconds that the sketch takes for one of its models, pinned or with so many rounds.
fn sketched(sketch: &Path, model: &str, rounds: Option<u64>) -> f64 {
    let mut command = python(sketch);
    command
        .args([env!("CARGO_BIN_EXE_tav"), model])
        .args(rounds.iter().flat_map(|it| ["--rounds".into(), it.to_string()]));
    let ran = once(&mut command);
    assert_eq!(ran.code, Some(0), "{}", ran.output);
    ran.seconds
}

fn show(seconds: Option<f64>) -> String {
    seconds.map_or(String::new(), |seconds| format!("{seconds:.2}"))
}

pub fn proofs(sketch: Option<&Path>) {
    println!("\n| protocol | seconds | MB | the sketch's seconds |\n|---|---|---|---|");
    for file in files_in(Path::new("automata/rounds")) {
        let command = || verify(&[&file], &["--spec", "Agreement"]);
        let ([seconds], memory) = (medians(5, [command()]), megabytes(&command()));
        let theirs = show(sketch.map(|sketch| sketched(sketch, &stem(&file), None)));
        println!("| {} | {seconds:.2} | {memory:.0} | {theirs} |", stem(&file));
    }
}

/// The sketch is not asked for the fewest rounds. It gets the same tries as tav: a proof, and then more and more rounds.
pub fn twins(sketch: Option<&Path>) {
    println!("\n| twin | rounds | least size | seconds | MB | the sketch's seconds | of which at that many rounds |");
    println!("|---|---|---|---|---|---|---|");
    let protocols: Vec<String> = files_in(Path::new("automata/rounds")).iter().map(|file| stem(file)).collect();
    for file in files_in(Path::new("automata/broken/rounds")).into_iter().filter(|file| has(file, "Agreement")) {
        let (name, command) = (stem(&file), || verify(&[&file], &["--spec", "Agreement", "--format", "json"]));
        let ([seconds], memory) = (medians(5, [command()]), megabytes(&command()));
        let report: serde_json::Value = serde_json::from_str(&once(&mut command()).output).expect("it is JSON");
        let run = &report["files"][0]["properties"][0]["counterexample"];
        let rounds = run["fixed"]["Round"].as_u64().expect("a twin is violated at some number of rounds");
        let size = run["parameters"].as_object().into_iter().flatten().map(|(name, value)| format!("{name} = {value}"));
        let model = protocols
            .iter()
            .find_map(|protocol| Some(format!("{protocol}/{}", name.strip_prefix(protocol)?.get(1..)?)));
        let tries = sketch.zip(model).map(|(sketch, model)| {
            Vec::from_iter(
                [None].into_iter().chain((1..=rounds).map(Some)).map(|rounds| sketched(sketch, &model, rounds)),
            )
        });
        let (all, last) =
            (tries.as_ref().map(|all| all.iter().sum()), tries.as_ref().and_then(|all| all.last().copied()));
        let size = size.collect::<Vec<_>>().join(", ");
        println!("| {name} | {rounds} | {size} | {seconds:.2} | {memory:.0} | {} | {} |", show(all), show(last));
    }
}

/// One run at each number of rounds, until one is undecided.
pub fn growth() {
    const ROUNDS: [&str; 6] = ["2", "3", "4", "8", "12", "16"];
    println!("\n| seconds at `--rounds` | {} |\n|---|{}", ROUNDS.join(" | "), "---|".repeat(ROUNDS.len()));
    for file in files_in(Path::new("automata/rounds")) {
        let time = |rounds: &&str| {
            let ran = once(&mut verify(&[&file], &["--spec", "Agreement", "--rounds", rounds, "--timeout", PATIENCE]));
            (ran.code == Some(0)).then(|| format!("{:.2}", ran.seconds))
        };
        let mut cells: Vec<String> = ROUNDS.iter().map_while(time).chain([format!("over {PATIENCE}")]).collect();
        cells.resize(ROUNDS.len(), String::new());
        println!("| {} | {} |", stem(&file), cells.join(" | "));
    }
}

/// Each file that has a property `Progress`.
pub fn progress() {
    println!("\n| file | `Progress` | seconds | MB | seconds for the whole file |\n|---|---|---|---|---|");
    let folders = ["automata/rounds", "automata", "automata/broken/rounds"];
    let files = folders.into_iter().flat_map(|folder| files_in(Path::new(folder)));
    for file in files.filter(|file| has(file, "Progress")) {
        let command = || verify(&[&file], &["--spec", "Progress"]);
        let ([seconds, whole], memory) = (medians(3, [command(), verify(&[&file], &[])]), megabytes(&command()));
        let verdict = ["holds", "violated"].get(once(&mut command()).code.unwrap_or(2) as usize).unwrap_or(&"unknown");
        println!("| {} | {verdict} | {seconds:.2} | {memory:.0} | {whole:.2} |", stem(&file));
    }
}
