//! The models in `automata/`. One that is added there is tested with no new code.

use super::{Desk, properties, repository};
use serde_json::json;

#[test]
fn everything_outside_broken_holds_without_a_warning() {
    assert!(
        properties(&Desk::new(&[]).json("verify @/automata --deny-warnings", 0))
            .iter()
            .all(|p| p["verdict"] == "holds")
    );
}

#[test]
fn each_broken_model_has_a_smallest_counterexample_and_no_unknown() {
    for file in Desk::new(&[]).json("verify @/automata/broken", 1)["files"].as_array().unwrap() {
        let properties = file["properties"].as_array().unwrap();
        assert!(properties.iter().any(|p| p["counterexample"]["smallest"] == true), "{file:#}");
        assert!(properties.iter().all(|p| p["verdict"] != "unknown"), "{file:#}");
    }
}

#[test]
fn one_fault_too_many_forges_a_broadcast() {
    let report = Desk::new(&[]).json("verify @/automata/broken/strb-one-fault-too-many.ta", 1);
    assert_eq!(properties(&report)[0]["counterexample"]["parameters"], json!({"N": 2, "T": 0, "F": 1}));
}

#[test]
fn the_number_of_threads_changes_no_verdict_and_no_parameters() {
    let findings = |jobs: usize| {
        let report = Desk::new(&[]).json(&format!("verify @/automata/broken --jobs {jobs}"), 1);
        properties(&report)
            .iter()
            .map(|p| json!([p["name"], p["verdict"], p["counterexample"]["parameters"]]))
            .collect::<Vec<_>>()
    };
    assert_eq!(findings(1), findings(5));
}

#[test]
fn the_command_reference_names_every_option() {
    let (desk, reference) = (Desk::new(&[]), std::fs::read_to_string(repository("docs/commands.md")).unwrap());
    let overview = desk.run("--help", 0).out;
    let commands = overview
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|word| word.starts_with(char::is_lowercase));
    for command in commands.filter(|&command| command != "help") {
        assert!(reference.contains(&format!("tav {command}")), "{command}");
        let help = desk.run(&format!("{command} -h"), 0).out;
        for option in help.split(|c: char| !c.is_alphanumeric() && c != '-').filter(|word| word.starts_with("--")) {
            assert!(reference.contains(option), "{command} {option}");
        }
    }
}

#[test]
fn a_counterexample_has_the_same_steps_whatever_ran_before_it() {
    let runs = |arguments: &str| {
        let report = Desk::new(&[]).json(&format!("verify {arguments}"), 1);
        let run = |property: &serde_json::Value| (property["name"].to_string(), property["counterexample"].to_string());
        properties(&report).into_iter().map(run).collect::<std::collections::BTreeSet<_>>()
    };
    let folder = repository("automata/broken");
    let is_quick = |file: &std::path::PathBuf| file.extension().is_some_and(|it| it == "ta" || it == "tav");
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(is_quick);
    let files: Vec<_> = files.map(|file| file.display().to_string()).collect();
    let alone: std::collections::BTreeSet<_> =
        files.iter().flat_map(|file| runs(&format!("{file} --jobs 2"))).collect();
    assert_eq!(runs(&format!("{} --jobs 1", files.join(" "))), alone);
}
