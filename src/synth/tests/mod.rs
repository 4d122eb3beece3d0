//! Both searches, and the projection under them, against enumeration.

mod generate;

use super::bound::{Bound, bound, droppable};
use super::space::Axes;
use super::unknowns::synthesise;
use crate::automaton::{Symbols, run};
use crate::check::{Job, Model, Options, Purpose, Verdict};
use crate::engine::{Outcome, Question, Want};
use crate::lang::ta;
use crate::logic::Role;
use crate::logic::project::guided::{Inequalities, value};
use crate::logic::search::Size;
use crate::source::{Budget, Source, with_deep_stack};
use fastrand::Rng;
use std::ops::RangeInclusive;
use std::path::Path;

/// `TAV_SYNTH_SCALE` multiplies the number of cases.
fn scale() -> usize {
    std::env::var("TAV_SYNTH_SCALE").map_or(1, |scale| scale.parse().expect("a number"))
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * scale() as u64
}

fn grid(ranges: &[RangeInclusive<i64>]) -> Vec<Vec<i64>> {
    ranges.iter().fold(vec![Vec::new()], |points, range| {
        points.iter().flat_map(|point| range.clone().map(move |n| [&point[..], &[n]].concat())).collect()
    })
}

/// Reads a printed condition back.
fn satisfies(symbols: &Symbols, text: &str, point: &[i64]) -> bool {
    let mut symbols = symbols.clone();
    let cond = ta::read_assumption(&Source::new("condition", text), &mut symbols).unwrap();
    cond.holds(|var| value(&symbols, point, var))
}

/// Checks both conditions against whether a run at `point` breaks the formula.
fn compare(found: &Bound, symbols: &Symbols, point: &[i64], broken: bool, context: &str) {
    let holds = broken == (found.heading.role == Role::Witness);
    let [sufficient, necessary] = [&found.sufficient, &found.necessary].map(|text| satisfies(symbols, text, point));
    assert!(if holds { necessary } else { !sufficient }, "{found:#?} is wrong at {point:?} of\n{context}");
    assert!(found.inexact.is_some() || found.sufficient == found.necessary);
}

#[test]
fn a_projection_has_its_point_and_only_points_with_a_solution() {
    const LIMIT: i64 = 6;
    let mut other_points = 0;
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let solution: Vec<i64> = (0..5).map(|_| rng.i64(0..=LIMIT)).collect();
        let dot = |row: &[i64], values: &[i64]| row.iter().zip(values).map(|(c, n)| c * n).sum::<i64>();
        let mut rows = Vec::new();
        for _ in 0..rng.u8(1..6) {
            let row: Vec<i64> = (0..5).map(|_| if rng.u8(..4) == 0 { 0 } else { rng.i64(-3..=3) }).collect();
            if rng.u8(..4) == 0 {
                rows.push((row.iter().map(|c| -c).collect(), dot(&row, &solution)));
                rows.push((row.clone(), -dot(&row, &solution)));
            } else {
                rows.push((row.clone(), rng.i64(0..4) - dot(&row, &solution)));
            }
        }
        let mut symbols = Symbols { params: vec!["p".into(), "q".into()], ..Symbols::default() };
        let mut system = Inequalities::new(&mut symbols, &solution[..2], seed % 2 == 0);
        let mut vars: Vec<_> = (0..2).map(|index| Axes::Params.var(index).cast().into()).collect();
        for &n in &solution[2..] {
            let var = system.natural(n);
            system.require(var.negated().with_constant(LIMIT));
            vars.push(var);
        }
        for (row, constant) in &rows {
            system.require(
                crate::logic::Linear::combine(row.iter().copied().zip(&vars)).unwrap().with_constant(*constant),
            );
        }
        let region = system.project().unwrap();
        let has = |point: &[i64]| region.holds(|var| value(&symbols, point, var));
        assert!(has(&solution), "seed {seed}");
        let inner = grid(&[0..=LIMIT, 0..=LIMIT, 0..=LIMIT]);
        for point in grid(&[0..=9, 0..=9]).iter().filter(|point| has(point)) {
            let solves = |rest: &Vec<i64>| rows.iter().all(|(row, c)| dot(row, point) + dot(&row[2..], rest) + c >= 0);
            assert!(inner.iter().any(solves), "seed {seed} at {point:?}");
            other_points += 1;
        }
    }
    assert!(other_points > 4_000, "{other_points}");
}

#[test]
fn the_conditions_of_random_automata_agree_with_exhaustive_search() {
    let (mut total, mut exact, mut telling) = (0, 0, 0);
    for seed in seeds(100) {
        let text = generate::automaton(seed, false);
        let options = Options { stuttering: seed % 4 == 0, ..Options::default() };
        let model = Model::from_text("random.ta", &text, &options).unwrap();
        let (job, automaton) = (Job::new(&model).unwrap(), crate::lang::ta::read::parse(&text));
        for (index, property) in automaton.properties.iter().enumerate() {
            let found = bound(&job, index, &[], &Budget::ample(), &|_| ()).unwrap();
            for params in grid(&[0..=5, 0..=3]) {
                let stuttering = options.stuttering;
                let size =
                    Size { params, unknowns: Vec::new(), stuttering, max_states: 20_000, budget: Budget::ample() };
                match run::explore(&automaton, &property.formula, &size).found {
                    Err(_) => {}
                    finding => compare(&found, &automaton.symbols, &size.params, matches!(finding, Ok(Some(_))), &text),
                }
            }
            total += 1;
            exact += usize::from(found.inexact.is_none());
            telling += usize::from(found.inexact.is_none() && found.sufficient.contains('T'));
        }
    }
    println!("{total} conditions, {exact} exact, {telling} of them about T");
    assert!(exact * 10 >= total * 9 && telling * 5 >= total);
}

/// Without their assumptions, most of the models break at small sizes.
#[test]
fn the_conditions_of_the_shipped_models_agree_with_exhaustive_search() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("automata");
    let files = [root.join("broken"), root].into_iter().flat_map(|folder| folder.read_dir().unwrap());
    let mut verdicts = [0, 0];
    for path in files.map(|entry| entry.unwrap().path()).filter(|path| Model::is_named_like_one(path)) {
        let model = Model::read(&path, &Options::default().used_for(Purpose::AllSizes)).unwrap();
        let (job, symbols) = (Job::new(&model).unwrap(), &model.outline().signature.symbols);
        // The search below needs the whole automaton, which rounds and certificates do not have.
        if model.frontend.automaton(&[], &Budget::ample()).is_err() {
            continue;
        }
        let dropped = droppable(&job, &[], true).unwrap();
        let ranges: Vec<_> = (0..symbols.params.len()).map(|index| if index == 0 { 1..=4 } else { 0..=1 }).collect();
        for &index in job.selected.iter().rev().step_by(4_usize.div_ceil(scale())) {
            let found = with_deep_stack(|| bound(&job, index, &dropped, &Budget::ample(), &|_| ())).unwrap().unwrap();
            let mut open = (*model.frontend.compile(index, &Budget::ample()).unwrap().automaton).clone();
            open.assumptions.clear();
            for params in grid(&ranges) {
                let size = Size {
                    params,
                    unknowns: Vec::new(),
                    stuttering: false,
                    max_states: 1_000,
                    budget: Budget::ample(),
                };
                let broken = match model.is_automaton {
                    true => run::explore(&open, &open.properties[index].formula, &size).found.map(|run| run.is_some()),
                    false => model.frontend.explore(index, &size).found.map(|run| run.is_some()),
                };
                let Ok(broken) = broken else { continue };
                compare(&found, symbols, &size.params, broken, &path.display().to_string());
                verdicts[usize::from(broken)] += 1;
            }
        }
    }
    println!("{verdicts:?} sizes that hold and that break");
    assert!(verdicts[0] > 100 && verdicts[1] > 30);
}

#[test]
fn the_solutions_of_random_templates_are_those_that_verify_one_by_one() {
    let (mut mixed, mut tried, mut all) = (0, 0, 0);
    for seed in seeds(40) {
        let text = generate::automaton(seed, true);
        let name = ["Safe", "Live"][seed as usize % 2];
        let options = Options { specs: vec![name.into()], ..Options::default() };
        let model = Model::from_text("random.ta", &text, &options).unwrap();
        let job = Job::open(&model).unwrap();
        let found = synthesise(&job, &Budget::ample(), &|_| ()).unwrap();
        assert_eq!(found.unfinished, None);
        let (template, candidates) = (job.automaton(&Budget::ample()).unwrap(), grid(&[0..=1, -1..=1, -1..=2]));
        for values in &candidates {
            let automaton = template.instantiate(values).unwrap();
            let question = Question::new(&automaton, &automaton.properties[0].formula, false, Want::Any);
            let outcome = question.decide(&Budget::ample());
            if !matches!(outcome, Outcome::Unknown(_)) && found.undecided.iter().all(|(other, _)| other != values) {
                let holds = matches!(outcome, Outcome::Holds(_));
                assert_eq!(found.solutions.contains(values), holds, "{name} with {values:?} of\n{text}");
            }
        }
        mixed += usize::from((1..candidates.len()).contains(&found.solutions.len()));
        (tried, all) =
            (tried + found.candidates - found.solutions.len(), all + candidates.len() - found.solutions.len());
    }
    println!("{mixed} templates have solutions and others; {tried} runs refuted {all} candidates");
    assert!(mixed >= 8 && tried * 3 < all);
}

#[test]
fn each_solution_of_the_shipped_templates_verifies() {
    for name in ["quorum.ta", "broadcast.tav"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("automata/templates").join(name);
        let model = Model::read(&path, &Options::default()).unwrap();
        let found =
            with_deep_stack(|| synthesise(&Job::open(&model).unwrap(), &Budget::ample(), &|_| ())).unwrap().unwrap();
        assert!(found.is_complete() && !found.solutions.is_empty(), "{found:?}");
        for values in found.solutions {
            let params = model.outline().signature.symbols.unknowns.iter().cloned().zip(values).collect();
            let report = Model::read(&path, &Options { params, ..Options::default() }).unwrap().verify().unwrap();
            assert!(report.properties().iter().all(|property| property.verdict() == Verdict::Holds));
        }
    }
}
