//! Compares the compiler with exhaustive search of the protocol itself.

use super::generate::Generator;
use super::{confirmed, protocol, read, search_breaks, seeds, size};
use crate::automaton::run::Run;
use crate::check::results::Verdict;
use crate::lower::compile::compile;
use crate::lower::compiler::Compiler;
use crate::source::Budget;
use crate::system::ground::world::Instance;
use crate::system::replay::replay;

#[derive(Debug, Default)]
struct Tally {
    holds: usize,
    violated: usize,
    /// The automaton has a run that the protocol lacks.
    spurious: usize,
    /// The protocol has a run, and the automaton's did not lead to it.
    lost: usize,
    lost_in_bulk: usize,
    /// The process was split into parts.
    split: usize,
}

impl Tally {
    fn loses_few(&self) -> bool {
        self.lost.max(self.lost_in_bulk) * 20 <= self.violated
    }
}

fn replays_in_bulk(text: &str, property: usize, run: &Run) -> bool {
    let ((protocol, origins, system), budget) = (protocol(text), Budget::ample());
    let compiler = Compiler::new(protocol);
    let instance = Instance::new(&compiler.protocol, &run.params, &[], &budget).unwrap();
    let accept = |trace| {
        Ok(replay(&system, &system.properties[property], &origins.run(&system, &trace, &run.params, &[]), &budget)?)
    };
    compiler.lift_in_bulk(property, &instance, run, accept).is_ok()
}

/// Searches the automaton and the protocol at one size.
fn compare_at(text: &str, params: &[i64], exact: bool, tally: &mut Tally) {
    let (model, size) = (read(text), size(params, 3_000));
    for property in 0..model.outline().headings.len() {
        let context = format!("property {property} at {params:?} of\n{text}");
        let automaton = model.compile(property, &Budget::ample()).expect(&context).automaton;
        let Some(broken) = search_breaks(&*model, property, &size) else { continue };
        let protocol = protocol(text).0;
        tally.split +=
            usize::from(compile(&protocol, &[property], &size.budget).expect(&context).space.parts.len() > 2);
        match crate::automaton::run::explore(&automaton, &automaton.properties[0].formula, &size).found {
            Ok(Some(run)) => {
                let told = model.narrate(property, &[], &run, &size.budget);
                assert!(broken || told.is_err(), "a run that the search did not find was replayed: {context}");
                tally.lost += usize::from(broken && told.is_err());
                let in_bulk = replays_in_bulk(text, property, &run);
                assert!(broken || !in_bulk, "a run that the search did not find was replayed in bulk: {context}");
                tally.lost_in_bulk += usize::from(broken && !in_bulk);
                assert!(broken || !exact, "the automaton has too many runs: {context}");
                *if broken { &mut tally.violated } else { &mut tally.spurious } += 1;
            }
            Ok(None) => {
                assert!(!broken, "the automaton lacks a run: {context}");
                tally.holds += 1;
            }
            _ => {}
        }
    }
}

const SIZES: [[i64; 2]; 7] = [[2, 0], [3, 1], [2, 1], [3, 2], [3, 1], [1, 1], [3, 0]];

#[test]
fn elimination_is_exact() {
    let mut tally = Tally::default();
    for seed in seeds(100) {
        compare_at(&Generator::new(seed).single_look(), &SIZES[seed as usize % SIZES.len()], true, &mut tally);
        if seed % 3 == 0 {
            compare_at(&Generator::new(seed).many_values(), &SIZES[seed as usize % SIZES.len()], true, &mut tally);
        }
    }
    println!("{tally:?}");
    assert!(tally.holds >= 40 && tally.violated >= 40 && tally.loses_few(), "{tally:?}");
}

#[test]
fn the_automaton_has_every_run_of_the_protocol_and_few_others() {
    let mut tally = Tally::default();
    for seed in seeds(200) {
        compare_at(&Generator::new(seed).protocol(), &SIZES[seed as usize % SIZES.len()], false, &mut tally);
    }
    println!("{tally:?}");
    assert!(
        tally.holds >= 80 && tally.violated >= 80 && tally.loses_few() && tally.spurious * 50 <= tally.holds,
        "{tally:?}"
    );
}

#[test]
fn so_has_that_of_a_process_in_parts() {
    let mut tally = Tally::default();
    for seed in seeds(80) {
        compare_at(&Generator::new(seed).independent(), &SIZES[seed as usize % SIZES.len()], false, &mut tally);
    }
    println!("{tally:?}");
    assert!(
        tally.holds >= 20
            && tally.violated >= 20
            && tally.loses_few()
            && tally.split >= 60
            && tally.spurious * 10 <= tally.holds,
        "{tally:?}"
    );
}

#[test]
fn verdicts_for_all_sizes_agree_with_search_at_small_ones() {
    let sizes: [&[i64]; 6] = [&[1, 0], &[1, 1], &[2, 0], &[2, 1], &[3, 0], &[3, 1]];
    let protocols = seeds(30).map(|seed| Generator::new(u64::MAX - seed).protocol());
    let found: Vec<_> = protocols.flat_map(|text| confirmed(&text, &sizes, 1_500)).collect();
    let count = |wanted| found.iter().filter(|&&(verdict, searches)| verdict == wanted && searches > 0).count();
    let unknown = found.iter().filter(|(verdict, _)| *verdict == Verdict::Unknown).count();
    println!(
        "{} hold, {} violated, {unknown} unknown of {}",
        count(Verdict::Holds),
        count(Verdict::Violated),
        found.len()
    );
    assert!(count(Verdict::Holds) >= 10 && count(Verdict::Violated) >= 10 && unknown * 10 <= found.len());
}
