//! tav beside TLC, which is the meaning of TLA+. docs/tlc.md says what is compared.
//!
//! `TAV_TLC` is the class path of the TLA+ tools. Without it only the recorded answers are checked.
//! `TAV_INPUTS` sets the number of random inputs, and `TAV_SEED` the first seed. With `TAV_RECORD`
//! the answers in `recorded/` are written again.

mod algorithms;
#[path = "../common/mod.rs"]
mod common;
mod compare;
mod expressions;
mod further;
mod input;
mod layout;
#[path = "../common/mutate.rs"]
mod mutate;
#[path = "../common/public.rs"]
mod public;
mod setting;
mod shipped;
mod specifications;
mod tally;
mod tools;
mod wild;

use input::{Case, Input};
use mutate::setting;
use rayon::prelude::*;
use std::ffi::OsString;
use tally::Tally;
use tools::Tools;

fn class_path(name: &str) -> Option<OsString> {
    let class_path = std::env::var_os("TAV_TLC");
    if class_path.is_none() {
        common::skip(&format!("TAV_TLC is not set, so TLC is not run on {name}"));
    }
    class_path
}

/// Has TLC answer each input, and compares tav with it. Gives the answers.
fn against_tlc(name: &str, inputs: Vec<Input>) -> Option<Vec<Case>> {
    let class_path = class_path(name)?;
    // Each thread has a virtual machine of its own.
    let share = inputs.len().div_ceil(rayon::current_num_threads()).min(100);
    let answered = inputs.par_chunks(share).flat_map_iter(|inputs| {
        let mut tools = Tools::new(&class_path, 10);
        inputs.iter().map(move |input| tools.answer(input)).map(|case| (compare::case(&case), case))
    });
    let (tallies, cases): (Vec<_>, Vec<_>) = answered.unzip();
    Tally::sum(tallies).conclude(name, compare::COMPARED);
    Some(cases)
}

fn random(name: &str, generate: fn(u64) -> Input) {
    let is_recording = std::env::var_os("TAV_RECORD").is_some();
    let (first, count) = (setting("TAV_SEED", 1), setting("TAV_INPUTS", if is_recording { 150 } else { 20 }));
    let cases = against_tlc(name, (first..first + count).map(generate).collect());
    if let Some(cases) = cases.filter(|_| is_recording) {
        let lines: String = cases.iter().map(|case| serde_json::to_string(case).unwrap() + "\n").collect();
        std::fs::write(common::repository(&format!("tests/tlc/recorded/{name}.jsonl")), lines).unwrap();
    }
}

fn recorded(name: &str) {
    let text = std::fs::read_to_string(common::repository(&format!("tests/tlc/recorded/{name}.jsonl"))).unwrap();
    let cases: Vec<Case> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(cases.len() >= 100, "{name} has only {} cases", cases.len());
    Tally::sum(cases.par_iter().map(compare::case).collect()).conclude(name, compare::COMPARED);
}

#[test]
fn tlc_agrees_on_random_specifications() {
    random("specifications", specifications::generate);
}

#[test]
fn tlc_agrees_on_random_algorithms() {
    random("algorithms", algorithms::generate);
}

#[test]
fn tlc_agrees_on_the_shipped_specifications_and_their_mutants() {
    against_tlc("the shipped specifications", shipped::inputs(setting("TAV_SEED", 1), setting("TAV_MUTANTS", 1)));
}

#[test]
fn tlc_agrees_on_the_public_specifications_and_their_mutants() {
    let name = "the public specifications";
    let Some((class_path, corpus)) = class_path(name).zip(common::corpus("wild")) else { return };
    let (first, only) = (setting("TAV_SEED", 1), std::env::var("TAV_ONLY").unwrap_or_default());
    let seeds = (first == 1).then_some(None).into_iter().chain((first..first + setting("TAV_MUTANTS", 1)).map(Some));
    let all = [public::ALL.to_vec(), further::all()].concat();
    let chosen = all.par_iter().with_max_len(1).filter(|public| public.folder.contains(&only));
    let tallies = chosen.flat_map_iter(|public| {
        let (mut tools, corpus) = (Tools::new(&class_path, 3), &corpus);
        seeds.clone().map(move |seed| wild::compare(public, corpus, seed, &mut tools))
    });
    Tally::sum(tallies.collect()).conclude(name, wild::COMPARED);
}

#[test]
fn the_recorded_answers_for_specifications_are_ours() {
    recorded("specifications");
}

#[test]
fn the_recorded_answers_for_algorithms_are_ours() {
    recorded("algorithms");
}
