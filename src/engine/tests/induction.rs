//! The two kinds of induction: over the atoms that flip, and by an invariant. The kernel's queries must
//! admit a counterexample to each certificate that is wrong.

use super::{decide, variants};
use crate::automaton::Automaton;
use crate::engine::question::{Outcome, Shortcuts};
use crate::kernel::certificate::{Certificate, Clauses};
use crate::kernel::slice::{Reductions, Slice};
use crate::kernel::{flips, goal, induction, obligation};
use crate::smt::{Query, Solver};
use crate::source::Budget;

/// N processes start in A, and x and y are 0.
fn automaton(rules: &str, formula: &str) -> Automaton {
    crate::lang::ta::read::parse(&format!(
        "ta M {{ shared x, y; parameters N; assume {{ N >= 1; }} locations {{ A; B; C; D; }}
         inits {{ A == N; B + C + D == 0; x == 0; y == 0; }} rules {{ {rules} }} spec {{ p: {formula}; }} }}"
    ))
}

fn outcome(automaton: &Automaton, shortcuts: Shortcuts) -> Outcome {
    decide(automaton, &automaton.properties[0].formula, false, shortcuts)
}

fn is_satisfiable(query: &Query) -> bool {
    let budget = Budget::ample();
    let mut solver = Solver::new(&budget);
    solver.load(query).unwrap();
    solver.check().unwrap().is_some()
}

/// The lemmas that fail for invariants, which are written as in a manifest.
fn failing(rules: &str, formula: &str, invariants: &str) -> Vec<String> {
    let (automaton, invariants) =
        (automaton(rules, formula), serde_json::from_str::<Vec<Clauses>>(invariants).unwrap());
    let case = goal::cases(&automaton, &automaton.properties[0].formula, false).unwrap().remove(0);
    let queries = induction::queries(&automaton, &case, &invariants, Query::default).unwrap();
    queries.into_iter().filter(|(_, query)| is_satisfiable(query)).map(|(name, _)| name).collect()
}

#[test]
fn an_invariant_must_hold_at_first_and_rule_out_the_goal() {
    assert_eq!(failing("0: B -> C;", "[](C == 0)", r#"[[[{"B": -1, "C": -1}]]]"#), [""; 0]);
    assert_eq!(failing("0: B -> C;", "[](A == 0)", r#"[[[{"A": -1}]]]"#), ["start1"]);
    assert_eq!(failing("0: A -> C;", "[](C == 0)", r#"[[[{"B": -1}]]]"#), ["goal"]);
}

#[test]
fn every_kind_of_step_can_break_an_invariant() {
    let (x_is_zero, y_is_at_most_x) = (r#"[[[{"x": -1}]]]"#, r#"[[[{"x": 1, "y": -1}]]]"#);
    for rule in ["A -> B do { x' == x + 1; }", "A -> A do { x' == x + 1; }", "A -> B do { x' == N / 2; }"] {
        assert_eq!(failing(&format!("0: {rule};"), "[](x == 0)", x_is_zero), ["step1"], "{rule}");
    }
    for update in ["x' == 0;", "x' == x - 1;", "x' == y; y' == x;", "x' == x - y; y' == y + 1;"] {
        assert_eq!(
            failing(&format!("0: A -> B do {{ {update} }};"), "[](y <= x)", y_is_at_most_x),
            ["step1"],
            "{update}"
        );
    }
    // A guard is read before the step, and its rule needs only one process.
    assert_eq!(failing("0: A -> B when (x == 0 && A == 1) do { x' == x + 1; };", "[](x == 0)", x_is_zero), ["step1"]);
    assert_eq!(failing("0: A -> B when (x == 1) do { x' == x + 1; };", "[](x == 0)", x_is_zero), [""; 0]);
}

#[test]
fn each_cut_has_an_invariant_of_its_own() {
    let (rules, formula) = ("0: A -> B; 1: B -> C;", "[](A == 0 -> [](A == 0))");
    assert_eq!(failing(rules, formula, r#"[[], [[{"A": -1}]]]"#), [""; 0]);
    assert_eq!(failing(rules, formula, r#"[[], [[{"A": -1, "B": -1}]]]"#), ["start2"]);
    assert_eq!(failing("0: A -> B; 1: B -> A;", formula, r#"[[], [[{"A": -1}]]]"#), ["step2"]);
}

#[test]
fn invariants_prove_that_a_lock_lets_everyone_through_unless_one_keeps_it() {
    let fair = "<>[]((A == 0 || x >= 1) && B == 0) -> <>(C == N)";
    let lock =
        |left| format!("0: A -> B when (x == 0) do {{ x' == x + 1; }}; 1: B -> C do {{ x' == {left}; }}; 2: C -> C;");
    let Outcome::Holds(proofs) = outcome(&automaton(&lock(0), fair), Shortcuts::ALL) else { panic!() };
    assert!(!proofs[0].invariants().is_empty());
    let kept = outcome(&automaton(&lock(1), fair), Shortcuts::ALL);
    assert!(matches!(kept, Outcome::Violated { run, .. } if run.params == [2]));
}

#[test]
fn what_recurs_need_not_hold_where_the_run_settles_nor_together() {
    let rules = "0: A -> B do { x' == 1; }; 1: B -> A do { x' == 0; };";
    let turns = outcome(&automaton(rules, "<>[](A == 0) || <>[](B == 0) || <>(N > 1)"), Shortcuts::ALL);
    assert!(matches!(turns, Outcome::Violated { run, .. } if run.params == [1]));
}

#[test]
fn a_lock_is_proved_by_an_invariant_and_a_broken_one_is_not() {
    let lock = |free| format!("0: A -> B when ({free}) do {{ x' == x + 1; }}; 1: B -> A do {{ x' == 0; }};");
    let Outcome::Holds(proofs) = outcome(&automaton(&lock("x == 0"), "[](B <= 1)"), Shortcuts::ALL) else { panic!() };
    assert_eq!(proofs[0].invariants().len(), 1);
    let broken = outcome(&automaton(&lock("x <= 1"), "[](B <= 1)"), Shortcuts::ALL);
    assert!(matches!(broken, Outcome::Violated { run, smallest: true } if run.params == [2]));
}

#[test]
fn the_solver_finds_a_run_past_the_sizes_that_are_searched() {
    let rules = "0: A -> B do { x' == x + 1; }; 1: B -> C when (x >= 700) do { x' == 0; };";
    let automaton = automaton(rules, "[](C == 0)");
    assert!(
        matches!(outcome(&automaton, Shortcuts::ALL), Outcome::Violated { run, smallest: false } if run.params == [700])
    );
    assert!(matches!(outcome(&automaton, Shortcuts { unroll: false, ..Shortcuts::ALL }), Outcome::Unknown(_)));
}

#[test]
fn a_step_that_overflows_is_not_taken_for_one_that_is_disabled() {
    let rules = "0: A -> B do { x' == 10000000; }; 1: B -> C do { y' == 1000000000000 * x; }; 2: A -> C when (N >= 3);";
    let outcome = outcome(&automaton(rules, "[](C == 0)"), Shortcuts::ALL);
    assert!(matches!(outcome, Outcome::Unknown(_) | Outcome::Violated { smallest: false, .. }), "{outcome:?}");
}

/// Whether the kernel sees an atom flip, if all are taken to stay false.
fn sees_a_flip(rules: &str, formula: &str) -> bool {
    let automaton = automaton(rules, formula);
    let case = goal::cases(&automaton, &automaton.properties[0].formula, false).unwrap().remove(0);
    let slice = Slice::new(&automaton, &case, false, Reductions { cover: false, ..Reductions::ALL }).unwrap();
    is_satisfiable(&flips::first_flip(&slice, &flips::shut(&slice, &[]), Query::default()).0.frame.query)
}

#[test]
fn a_set_of_atoms_that_is_too_small_has_a_counterexample() {
    let send = "0: A -> B do { x' == x + 1; };";
    let then = |guard: &str| format!("{send} 1: B -> C when ({guard}) do {{ y' == y + 1; }};");
    assert!(sees_a_flip(&then("x >= N"), "[](C == 0)"));
    assert!(sees_a_flip(&then("x >= N || y >= 1"), "[](C == 0)"), "one atom of several is enough");
    assert!(sees_a_flip(&then("x >= N"), "[](C != 0 -> [](B == 0))"), "a cut may fall after the flip");
    assert!(sees_a_flip(&then("x >= N"), "[](x == 0 -> [](C == 0))"), "and before it");
    let either = "0: A -> B when (y >= 1 || x < 1) do { x' == x + 1; }; 1: B -> C when (x >= 1) do { y' == y + 1; };";
    assert!(sees_a_flip(either, "[](C == 0)"), "a rule may have another way to fire, and that may close");
    assert!(!sees_a_flip(
        "0: A -> B when (y >= 1) do { x' == x + 1; }; 1: A -> C when (x >= 1) do { y' == y + 1; };",
        "[](C == 0)"
    ));
}

#[test]
fn atoms_that_justify_each_other_never_flip() {
    // Once its rule is dropped, only the atom that stays false has the quotient.
    let rules = "0: A -> B when (y >= N / 2 + 1) do { x' == x + 1; }; 1: A -> C when (x >= 1) do { y' == y + 1; };";
    let Outcome::Holds(proofs) = outcome(&automaton(rules, "[](C == 0)"), variants()[1]) else { panic!() };
    assert!(matches!(&proofs[..], [Certificate::Flips { atoms, .. }] if atoms.is_empty()), "{proofs:?}");
    let Outcome::Holds(proofs) = outcome(&automaton(rules, "[](x < 2 && y < 2)"), variants()[1]) else { panic!() };
    assert!(matches!(&proofs[..], [Certificate::Either(parts)] if parts.len() == 2), "{proofs:?}");
}

/// Two proposals, each of which rules out the other.
const RIVALS: &str = "0: A -> B when (y == 0) do { x' == x + 1; }; 1: A -> C when (x == 0) do { y' == y + 1; };";

#[test]
fn counters_that_rule_each_other_out_give_a_lemma() {
    let once = "0: A -> B when (x == 0) do { x' == x + 1; }; 1: A -> C when (x == 0) do { x' == x + 1; };";
    for (rules, lemma) in [(RIVALS, r#"[[{"x":-1},{"y":-1}]]"#), (once, r#"[[{"1":1,"x":-1}]]"#)] {
        let automaton = automaton(rules, "[](B == 0 || C == 0)");
        let case = goal::cases(&automaton, &automaton.properties[0].formula, false).unwrap().remove(0);
        let slice = Slice::new(&automaton, &case, false, Reductions::ALL).unwrap();
        let found = crate::engine::invariant::lemmas(&slice, &Budget::ample()).unwrap();
        assert_eq!(found, Some(serde_json::from_str::<Clauses>(lemma).unwrap()), "{rules}");
    }
    let Outcome::Holds(proofs) = outcome(&automaton(RIVALS, "[](B == 0 || C == 0)"), variants()[1]) else { panic!() };
    assert!(matches!(&proofs[..], [Certificate::Given { .. }]), "{proofs:?}");
}

#[test]
fn a_false_lemma_leaves_an_obligation_that_is_satisfiable() {
    let failing = |rules: &str, lemmas: &str| {
        let automaton = automaton(rules, "[](B == 0 || C == 0)");
        let stored = format!(r#"{{"given": {{"lemmas": {lemmas}, "rest": "flow"}}}}"#);
        let certificates = [serde_json::from_str::<Certificate>(&stored).unwrap()];
        let all = obligation::obligations(&automaton, &automaton.properties[0], false, &certificates).unwrap();
        let is_open = |it: &obligation::Obligation| {
            let solver = z3::Solver::new();
            solver.from_string(it.script.as_str());
            solver.check() == z3::SatResult::Sat
        };
        all.into_iter().filter(is_open).map(|it| it.node).collect::<Vec<_>>()
    };
    let exclusion = r#"[[{"x": -1}, {"y": -1}]]"#;
    assert_eq!(failing(RIVALS, exclusion), [""; 0]);
    assert_eq!(failing(&RIVALS.replace("y == 0", "true"), exclusion), ["1.step1"]);
    assert_eq!(failing(RIVALS, r#"[[{"A": -1}], [{"B": -1}]]"#), ["1.start1"]);
    assert_eq!(failing(RIVALS, "[]"), ["1.1"], "and so does one that is too weak");
}
