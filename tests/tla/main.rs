//! TLA+ and PlusCal through the command line: the public corpus, the fragment and its refusals, and
//! mutants against exhaustive search.

#[path = "../common/mod.rs"]
mod common;
mod constants;
mod corpus;
mod counts;
mod enabled;
mod examples;
mod fairness;
mod faults;
mod fragment;
mod frozen;
mod general;
mod held_sets;
mod hunts;
mod identities;
mod journals;
mod leaders;
mod mutants;
#[path = "../common/mutate.rs"]
mod mutate;
mod names;
mod pluscal;
mod polls;
mod queues;
mod recursion;
mod refusals;
mod returning;
mod senders;
mod slots;
mod sources;
mod syntax;
mod systems;
mod tallies;
mod traps;

use common::repository;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

/// A module and its `.cfg`, in a folder of their own.
struct Files {
    folder: TempDir,
    module: PathBuf,
}

impl Files {
    fn new(module: &str, config: &str) -> Files {
        let folder = tempfile::tempdir().unwrap();
        let files = Files { module: folder.path().join("M.tla"), folder };
        files.add("M.tla", module);
        files.add("M.cfg", config);
        files
    }

    /// A module with this body.
    fn of(body: &str, config: &str) -> Files {
        Files::new(&format!("---- MODULE M ----\nEXTENDS Integers, FiniteSets, TLC\n{body}\n====\n"), config)
    }

    /// One of the specifications beside the tests, with some changes to its text.
    fn edited(name: &str, edits: &[(&str, &str)]) -> Files {
        let [text, config] =
            ["tla", "cfg"].map(|ext| std::fs::read_to_string(repository(&format!("tests/tla/{name}.{ext}"))).unwrap());
        Files::new(&edited(&text.replace(&format!("MODULE {name}"), "MODULE M"), edits), &config)
    }

    fn add(&self, name: &str, text: &str) {
        std::fs::write(self.folder.path().join(name), text).unwrap();
    }
}

fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    })
}

fn public(module: &str) -> Option<PathBuf> {
    common::corpus(&format!("tla/{module}.tla"))
}

/// The standard output of a command.
fn output(command: &str, file: &Path, options: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_tav")).arg(command).arg(file).args(options).output().unwrap();
    assert!(matches!(output.status.code(), Some(0..=3)), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// What the JSON report says of the file.
fn report(command: &str, file: &Path, options: &[&str]) -> Value {
    let text = output(command, file, &[options, &["--format", "json"]].concat());
    assert!(!text.contains("internal error"), "{text}");
    serde_json::from_str::<Value>(&text).unwrap()["files"][0].take()
}

fn refusal(files: &Files) -> String {
    let report = report("verify", &files.module, &[]);
    let error = report["error"].as_str().unwrap_or_else(|| panic!("not refused: {report}"));
    error.replace(&format!("{}/", files.folder.path().display()), "")
}

/// The error, or the verdicts with the reason for the last unknown.
fn outcome(files: &Files, options: &[&str]) -> String {
    let report = report("verify", &files.module, options);
    let reason = properties(&report).iter().rev().find_map(|property| property["reason"].as_str());
    let text = verdicts(&report) + &reason.map_or(String::new(), |reason| format!(": {reason}"));
    text.replace(&format!("{}/", files.folder.path().display()), "")
}

#[track_caller]
fn assert_outcome(files: &Files, words: &str) {
    let said = outcome(files, &[]);
    assert!(said.contains(words), "{said}");
}

/// Each process may step where `guard` holds, and `Inv` says that none does.
fn guarded(head: &str, guard: &str, config: &str) -> Files {
    let body = r"VARIABLE x
Init == x = [p \in P |-> 0]
Next == \E p \in P : (GUARD) /\ x' = [x EXCEPT ![p] = 1]
Inv == \A p \in P : x[p] = 0";
    Files::of(&format!("{head}\n{}", body.replace("GUARD", guard)), &format!("{config} INVARIANT Inv"))
}

#[track_caller]
fn assert_refused(files: &Files, cause: &str) {
    let said = refusal(files);
    assert!(said.contains(cause), "{said}");
}

/// Asserts that the guard is true, since a process can then step, or that it is false.
#[track_caller]
fn assert_guard(files: &Files, truth: bool) {
    let verdict = verdicts(&report("verify", &files.module, &[]));
    let expected = if truth { "Inv violated P=1" } else { "Inv holds" };
    assert_eq!(verdict, expected, "{}", std::fs::read_to_string(&files.module).unwrap());
}

#[track_caller]
fn assert_says(files: &Files, options: &[&str], all: &[&str]) {
    let text = output("verify", &files.module, options);
    all.iter().for_each(|words| assert!(text.contains(words), "no `{words}` in {text}"));
}

/// The names of which the proof of the first property covers every size. There are none if it has no proof.
fn general(files: &Files) -> String {
    general_with(files, &[])
}

/// The same for a property that is false, on which tav would spend all its time. A wrong proof comes early.
fn wrongly_general(files: &Files) -> String {
    general_with(files, &["--timeout=3"])
}

fn general_with(files: &Files, options: &[&str]) -> String {
    let report = report("verify", &files.module, options);
    assert!(report["error"].is_null(), "{report}");
    let names = report["properties"][0]["proof"]["general"].as_array().into_iter().flatten();
    Vec::from_iter(names.filter_map(Value::as_str)).join(" ")
}

fn properties(report: &Value) -> &[Value] {
    report["properties"].as_array().map_or(&[], Vec::as_slice)
}

/// The verdicts in one line, such as `A holds, B violated N=2 F=1`, or the error.
fn verdicts(report: &Value) -> String {
    let verdict = |property: &Value| {
        let size = property["counterexample"]["parameters"].as_object().into_iter().flatten();
        let size: String = size.map(|(name, value)| format!(" {name}={value}")).collect();
        format!("{} {}{size}", property["name"].as_str().unwrap(), property["verdict"].as_str().unwrap())
    };
    report["error"]
        .as_str()
        .map_or_else(|| properties(report).iter().map(verdict).collect::<Vec<_>>().join(", "), String::from)
}

#[track_caller]
fn assert_verdicts(file: &Path, options: &[&str], expected: &str) -> Value {
    let report = report("verify", file, options);
    let reasons: Vec<_> = properties(&report).iter().filter_map(|property| property["reason"].as_str()).collect();
    assert_eq!(verdicts(&report), expected, "{reasons:#?}");
    report
}
