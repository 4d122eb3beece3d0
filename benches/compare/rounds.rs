//! The protocols with rounds, and their broken twins.

use super::measure::{medians, megabytes, once};
use super::{files_in, verify};
use std::path::Path;

/// The seconds after which a fixed number of rounds counts as undecided.
const PATIENCE: &str = "20";

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn has(file: &Path, property: &str) -> bool {
    std::fs::read_to_string(file).is_ok_and(|text| text.contains(&format!("property {property}")))
}

pub fn proofs() {
    println!("\n| protocol | seconds | MB |\n|---|---|---|");
    for file in files_in(Path::new("automata/rounds")) {
        let command = || verify(&[&file], &["--spec", "Agreement"]);
        let ([seconds], memory) = (medians(5, [command()]), megabytes(&command()));
        println!("| {} | {seconds:.2} | {memory:.0} |", stem(&file));
    }
}

pub fn twins() {
    println!("\n| twin | rounds | least size | seconds | MB |\n|---|---|---|---|---|");
    for file in files_in(Path::new("automata/broken/rounds")).into_iter().filter(|file| has(file, "Agreement")) {
        let command = || verify(&[&file], &["--spec", "Agreement", "--format", "json"]);
        let ([seconds], memory) = (medians(5, [command()]), megabytes(&command()));
        let report: serde_json::Value = serde_json::from_str(&once(&mut command()).output).expect("it is JSON");
        let run = &report["files"][0]["properties"][0]["counterexample"];
        let rounds = run["fixed"]["Round"].as_u64().expect("a twin is violated at some number of rounds");
        let size = run["parameters"].as_object().into_iter().flatten().map(|(name, value)| format!("{name} = {value}"));
        println!("| {} | {rounds} | {} | {seconds:.2} | {memory:.0} |", stem(&file), Vec::from_iter(size).join(", "));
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
