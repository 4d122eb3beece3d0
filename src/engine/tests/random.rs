//! The engine against exhaustive search, on random automata.

use super::generate::Generator;
use super::{decide, variants};
use crate::automaton::run::{Instance, explore};
use crate::automaton::{Automaton, Ltl};
use crate::engine::question::Outcome;
use crate::engine::{Hunter, order};
use crate::kernel::certificate::Certificate;
use crate::logic::search::{GaveUp, Size};
use crate::source::Budget;
use rayon::prelude::*;

/// Exhaustive search covers the parameters up to this sum.
const LARGEST: i64 = 5;

/// The least parameters up to [`LARGEST`] that have a violation. An error is a size that was too
/// large to search, and below which there is none.
fn least_violation(automaton: &Automaton, formula: &Ltl, stuttering: bool) -> Result<Vec<i64>, Vec<i64>> {
    let sizes = (0..=LARGEST).flat_map(|sum| (0..=sum).map(move |n| vec![n, sum - n]));
    for params in sizes.filter(|params| Instance::new(automaton, params).is_some()) {
        match explore(
            automaton,
            formula,
            &Size {
                params: params.clone(),
                unknowns: Vec::new(),
                stuttering,
                max_states: 30_000,
                budget: Budget::ample(),
            },
        )
        .found
        {
            Ok(None) => {}
            Err(reason) => {
                assert!(
                    matches!(reason, GaveUp::TooMany { .. }) || reason.to_string().contains("no bound"),
                    "{reason}"
                );
                return Err(params);
            }
            _ => return Ok(params),
        }
    }
    Err(vec![0, LARGEST + 1])
}

/// How often each thing happened, for safety and for liveness.
#[derive(Debug, Default)]
struct Tally {
    holds: [usize; 2],
    needed_a_split: [usize; 2],
    by_flips: usize,
    by_invariant: [usize; 2],
    violated: [usize; 2],
    not_smallest: [usize; 2],
    unknown: [usize; 2],
    /// With no method turned off.
    unknown_with_all: [usize; 2],
}

fn compare(seed: u64, is_monotone: bool, tally: &std::sync::Mutex<Tally>) {
    let text = if is_monotone { Generator::new(seed) } else { Generator::not_monotone(seed) }.automaton();
    let automaton = crate::lang::ta::read::parse(&text);
    let variants = variants();
    let questions = [(0, false), (1, false), (2, false), (3, true), (2, true), (3, false)];
    for &(index, stuttering) in &questions[..if is_monotone { 6 } else { 4 }] {
        let formula = &automaton.properties[index].formula;
        let kind = usize::from(formula.is_liveness());
        let oracle = least_violation(&automaton, formula, stuttering);
        let other = variants[2 + (seed as usize + index) % (variants.len() - 2)];
        for shortcuts in [variants[0], other].into_iter().chain((is_monotone && kind == 0).then_some(variants[1])) {
            let outcome = decide(&automaton, formula, stuttering, shortcuts);
            let context = || {
                format!(
                    "seed {seed}, p{index}, stuttering {stuttering}, {shortcuts:?}\n{outcome:?}\nsearch: {oracle:?}\n{text}"
                )
            };
            let mut tally = tally.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            match &outcome {
                Outcome::Holds(proofs) => {
                    assert!(oracle.is_err(), "a wrong proof: {}", context());
                    tally.holds[kind] += 1;
                    tally.needed_a_split[kind] += usize::from(proofs.iter().any(|proof| proof.schemas() > 1));
                    tally.by_flips +=
                        usize::from(proofs.iter().any(|proof| matches!(proof, Certificate::Flips { .. })));
                    tally.by_invariant[kind] += usize::from(proofs.iter().any(|proof| !proof.invariants().is_empty()));
                }
                Outcome::Violated { run, smallest } => {
                    let (Ok(first) | Err(first)) = &oracle;
                    assert!(order::key(first) <= order::key(&run.params), "search missed the run: {}", context());
                    assert!(!smallest || oracle.is_err() || *first == run.params, "not the smallest: {}", context());
                    assert!(*smallest || kind == 1 || !is_monotone, "safety is always shrunk: {}", context());
                    tally.violated[kind] += 1;
                    tally.not_smallest[kind] += usize::from(!smallest);
                }
                Outcome::Unknown(_) => {
                    assert!(kind == 1 || !is_monotone, "safety is always decided: {}", context());
                    tally.unknown_with_all[kind] += usize::from(shortcuts == variants[0]);
                    tally.unknown[kind] += 1;
                }
            }
        }
    }
}

/// `TAV_RANDOM=20000` makes it a long run.
fn count(usual: u64) -> u64 {
    std::env::var("TAV_RANDOM").map_or(usual, |count| count.parse().expect("TAV_RANDOM is a number"))
}

fn compare_many(is_monotone: bool) -> Tally {
    let count = count(if is_monotone { 250 } else { 80 });
    let tally = std::sync::Mutex::default();
    (0..count).into_par_iter().for_each(|seed| compare(seed, is_monotone, &tally));
    let tally = tally.into_inner().unwrap();
    println!("{count} automata, [safety, liveness]: {tally:?}");
    tally
}

#[test]
fn so_do_those_of_automata_that_are_not_monotone() {
    let tally = compare_many(false);
    assert!(tally.by_invariant[0] * 10 > tally.holds[0] && tally.by_invariant[1] > 0, "{tally:?}");
    assert!(tally.unknown_with_all[0] * 20 < tally.holds[0], "{tally:?}");
}

#[test]
fn verdicts_and_least_parameters_agree_with_exhaustive_search() {
    let tally = compare_many(true);
    assert!(tally.by_flips > 0, "{tally:?}");
    assert!(tally.unknown[1] * 100 < tally.holds[1] + tally.violated[1], "{tally:?}");
    assert!([tally.needed_a_split, tally.violated].as_flattened().iter().all(|&n| n > 0), "{tally:?}");
}

#[test]
fn a_hunter_clears_only_sizes_that_have_no_run() {
    let compare = |seed: u64| {
        let text =
            if seed.is_multiple_of(4) { Generator::not_monotone(seed) } else { Generator::new(seed) }.automaton();
        let (automaton, budget) = (crate::lang::ta::read::parse(&text), Budget::ample());
        let formula = &automaton.properties[seed as usize % 2].formula;
        let (mut hunter, oracle) = (Hunter::new(&automaton, &budget), least_violation(&automaton, formula, false));
        let run = hunter.run(&automaton, formula, 5_000, Some(&[0, LARGEST + 1]));
        match (&run, &oracle) {
            (Some(run), Ok(least)) => assert_eq!(run.params, *least, "{text}"),
            (Some(run), Err(unsearched)) => assert!(order::key(&run.params) >= order::key(unsearched), "{text}"),
            (None, Ok(least)) => assert!(!hunter.has_cleared(&[least[0] + 1, least[1]]), "{text}"),
            (None, Err(_)) => {}
        }
        (oracle.is_ok(), run.is_some())
    };
    let found: Vec<_> = (0..count(300)).into_par_iter().map(compare).collect();
    let (broken, hunted) = (found.iter().filter(|it| it.0).count(), found.iter().filter(|it| it.1).count());
    assert!(hunted * 2 > broken, "{hunted} of {broken}");
}

#[test]
fn a_printed_automaton_reads_back_the_same() {
    for seed in 0..300 {
        let original = crate::lang::ta::read::parse(&Generator::new(seed).automaton());
        let printed = crate::lang::ta::print(&original);
        let copy = crate::lang::ta::read::parse(&printed);
        assert_eq!(original.rules.len(), copy.rules.len());
        let mut rng = fastrand::Rng::with_seed(seed);
        for _ in 0..30 {
            let params = [rng.i64(0..5), rng.i64(0..3)];
            let (a, b) = (Instance::new(&original, &params), Instance::new(&copy, &params));
            assert_eq!(a.is_some(), b.is_some(), "{printed}");
            let Some((a, b)) = a.zip(b) else { continue };
            let mut values = |count: usize| (0..count).map(|_| rng.i64(-2..4).max(0)).collect();
            let run = [(); 3].map(|()| crate::automaton::run::Config {
                locations: values(original.symbols.state.locations.len()),
                counters: values(3),
            });
            let meaning = |instance: &Instance| {
                let automaton = instance.automaton;
                let truth = |formula: &Ltl| formula.on_lasso(3, 1, &|cond, at| instance.holds(cond, &run[at]));
                (
                    automaton.inits.iter().all(|cond| instance.holds(cond, &run[0])),
                    automaton.rules.iter().map(|rule| instance.fire(rule, &run[0])).collect::<Vec<_>>(),
                    automaton.properties.iter().map(|property| truth(&property.formula)).collect::<Vec<_>>(),
                )
            };
            assert_eq!(meaning(&a), meaning(&b), "{printed}");
        }
    }
}
