//! Violations that no automaton shows, and that are too deep for exhaustive search.

use super::*;

/// Each of at least five processes counts to 15. A product of two counts is outside the fragment.
fn counting(more: &str) -> Files {
    let body = format!(
        r"CONSTANT P
ASSUME Cardinality(P) >= 5
VARIABLE x
Init == x = [p \in P |-> 0]
Next == \E p \in P : x[p] < 15 /\ x' = [x EXCEPT ![p] = @ + 1]
Inv == \A p, q \in P : p = q \/ x[p] * x[q] < 210 \/ {more}"
    );
    Files::of(&body, "CONSTANT P = {a, b, c, d, e} INVARIANT Inv")
}

fn story(files: &Files) -> Value {
    assert_verdicts(&files.module, &[], "Inv violated P=5")["properties"][0]["counterexample"]["story"].take()
}

#[test]
fn a_deep_run_is_found_and_has_only_the_steps_that_it_needs() {
    let story = story(&counting("FALSE"));
    assert_eq!(story["events"].as_array().unwrap().len(), 14 + 15);
    assert!(!story["setting"].to_string().contains("CHOOSE"), "{story}");
}

#[test]
fn a_run_that_needs_another_choice_says_so() {
    let story = story(&counting(r"(CHOOSE n \in {0, x[p]} : TRUE) = 0"));
    assert!(story["setting"].to_string().contains("CHOOSE takes the last"), "{story}");
}

#[test]
fn a_hunt_that_finds_nothing_proves_nothing() {
    let report = report("verify", &counting("x[p] * x[q] < 226").module, &["--timeout=6"]);
    assert_eq!(verdicts(&report), "Inv unknown");
    assert!(report["properties"][0]["reason"].as_str().unwrap().contains("M.tla:8:33: this is not linear"), "{report}");
}

#[test]
fn a_search_of_one_size_gives_the_faulty_each_number() {
    let body = r"CONSTANTS P, Bad, Last
ASSUME Bad \subseteq P
VARIABLES view, led
Init == view = [p \in P |-> 0] /\ led = {}
Next == \E p \in P : \/ view[p] < Last /\ view' = [view EXCEPT ![p] = @ + 1] /\ UNCHANGED led
                     \/ view[p] % Cardinality(P) = p /\ led' = led \cup {p} /\ UNCHANGED view
Inv == led \cap Bad = {}";
    let files = Files::of(body, "CONSTANTS P = {0, 1, 2} Bad = {2} Last = 1 INVARIANT Inv");
    let at = |bad: &str| verdicts(&report("explore", &files.module, &["--param=P=3", "--param", bad, "--rounds=2"]));
    assert_eq!([at("Bad=1"), at("Bad=0")], ["Inv violated P=3 Bad=1", "Inv holds"]);
}
