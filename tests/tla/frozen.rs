//! Variables that never change, and first values that are made from those of another variable.

use super::{Files, assert_says, outcome};

const VOTING: &str = r"CONSTANTS P, Quorums, V
VARIABLES family, votes
Init == family = Quorums /\ votes = {}
Vote(p, v) == (\A w \in V : <<p, w>> \notin votes) /\ votes' = votes \cup {<<p, v>>} /\ UNCHANGED family
Next == (\E p \in P, v \in V : Vote(p, v)) MORE
Chosen == {v \in V : \E Q \in family : \A p \in Q : <<p, v>> \in votes}
Inv == \A v, w \in Chosen : v = w";

const MODEL: &str = "CONSTANTS P = {a, b, c} V = {x, y} Quorums = {{a, b}, {a, c}, {b, c}} INVARIANT Inv";

#[test]
fn a_variable_that_keeps_a_constant_is_that_constant() {
    assert_says(&Files::of(&VOTING.replace("MORE", ""), MODEL), &[], &["holds     Inv  for all 2*Quorums > P"]);
}

#[test]
fn one_that_some_step_changes_is_not() {
    let more = r"\/ (family' = {{p} : p \in P} /\ UNCHANGED votes)";
    let said = outcome(&Files::of(&VOTING.replace("MORE", more), MODEL), &[]);
    assert!(said.starts_with("Inv violated"), "{said}");
}

#[test]
fn a_variable_that_keeps_any_leader_for_each_round_is_the_leader() {
    let body = |guard: &str| {
        format!(
            r"CONSTANTS P, V, Last
VARIABLES leader, offers
Init == leader \in [0..Last -> P] /\ offers = {{}}
Next == \E p \in P, r \in 0..Last, v \in V :
  /\ {guard} /\ \A w \in V : <<p, r, w>> \notin offers
  /\ offers' = offers \cup {{<<p, r, v>>}} /\ UNCHANGED leader
Inv == \A m, k \in offers : m[2] = k[2] => m[3] = k[3]"
        )
    };
    let files = |guard| Files::of(&body(guard), "CONSTANTS P = {a, b} V = {x, y} Last = 1 INVARIANT Inv");
    let options = ["--sort", "Last=rounds"];
    assert_says(&files("p = leader[r]"), &options, &["holds", "all rounds and all values; any choice of leader"]);
    assert_eq!(outcome(&files("p # leader[r]"), &options), "Inv violated P=3");
}

#[test]
fn a_first_value_that_is_made_from_an_input_follows_it() {
    for (first, verdict) in [
        ("input", "Inv holds"),
        (r"[p \in 1..N |-> input[p]]", "Inv holds"),
        (r"[p \in 1..N |-> 1 - input[p]]", "Inv violated N=1"),
    ] {
        let body = format!(
            r"CONSTANTS N, Given
VARIABLES input, estimate, sent
Both == <<0, 1>>
Init == input = Given /\ estimate = {first} /\ sent = {{}}
Next == \E p \in 1..N : sent' = sent \cup {{<<p, estimate[p]>>}} /\ UNCHANGED <<input, estimate>>
Inv == \A m \in sent : \E p \in 1..N : input[p] = m[2]"
        );
        let files = Files::of(&body, "CONSTANTS N = 2 Given <- Both INVARIANT Inv");
        assert_eq!(outcome(&files, &[]), verdict, "{first}");
        assert_says(&files, &[], &["Given is any function from 1..N to {0, 1}"]);
    }
}
