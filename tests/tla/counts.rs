//! Ways to count that go beyond a threshold: quotients, sets whose members agree, and counts at two times.

use super::general::synod;
use super::*;

/// Each process votes once, and `out` takes each value for which `enough` holds.
fn votes(enough: &str) -> Files {
    let body = r"CONSTANTS P, Value
VARIABLES votes, out
Init == votes = {} /\ out = {}
For(v) == {p \in P : <<p, v>> \in votes}
Next == \/ \E p \in P, v \in Value : (\A w \in Value : p \notin For(w)) /\ votes' = votes \cup {<<p, v>>} /\ UNCHANGED out
        \/ ENOUGH /\ UNCHANGED votes
Inv == \A v, w \in out : v = w";
    Files::of(&body.replace("ENOUGH", enough), "CONSTANTS P = {a, b, c} Value = {x, y} INVARIANT Inv")
}

#[test]
fn a_count_can_be_divided_on_either_side_of_a_comparison() {
    let cases = [
        (r"Cardinality(For(v)) > Cardinality(P \ For(v)) \div 1", "Inv holds"),
        (r"(2 * Cardinality(For(v)) + 1) \div 2 > Cardinality(P) \div 2", "Inv holds"),
        (r"Cardinality(For(v)) > Cardinality(P \ For(v)) \div 2", "Inv violated P=2"),
        (r"Cardinality(For(v)) \div 2 >= 2", "Inv violated P=8"),
        (r"Cardinality(For(v)) \div 2 > 2", "Inv violated P=12"),
    ];
    for (test, expected) in cases {
        let files = votes(&format!(r"(\E v \in Value : {test} /\ out' = out \cup {{v}})"));
        let report = assert_verdicts(&files.module, &[], expected);
        let covers = report["properties"][0]["proof"]["covers"].as_str();
        assert!(covers.is_none_or(|covers| covers.ends_with("all values")), "{test}: {covers:?}");
    }
}

#[test]
fn members_that_agree_in_pairs_agree_with_the_one_that_is_taken() {
    let step = r"(\E S \in SUBSET votes : \E m \in S :
             /\ 2 * Cardinality({k[1] : k \in S}) > Cardinality(P)
             /\ \A k, l \in S : AGREE
             /\ out' = out \cup {m[2]})";
    assert_says(&votes(&step.replace("AGREE", "k[2] = l[2]")), &[], &["holds     Inv  for all P", "all values"]);
    assert_outcome(&votes(&step.replace("AGREE", "k[1] = l[1] => k[2] = l[2]")), "Inv violated P=2");
}

const REFINES: &str = r"won == {c \in Choices : Won(c)}
Refines == won = {} /\ [][won = {} /\ \E c \in Choices : won' = {c}]_won
OneWinner ==";

#[test]
fn paxos_refines_consensus_through_the_values_that_have_a_quorum() {
    let all = ["holds     Refines  for all 2*Majorities > Nodes, Nodes >= 1, all rounds and all values"];
    assert_says(&synod(&[("OneWinner ==", REFINES)]), &["--spec=Refines"], &all);
    let twin = synod(&[("OneWinner ==", REFINES), ("o.term >= floor[n]", "TRUE")]);
    assert_verdicts(&twin.module, &["--spec=Refines"], "Refines violated Nodes=1 Majorities=1");
}

#[test]
fn a_property_of_steps_can_hold_although_it_fails_over_two_of_them() {
    let body = r"CONSTANT P
VARIABLE done
Init == done = {}
Next == \E p \in P : done' = done \cup {p}
Slow == [][Cardinality(done') <= Cardinality(done) + STEP]_done";
    let with = |step| Files::of(&body.replace("STEP", step), "CONSTANT P = {a, b} PROPERTY Slow");
    assert_says(&with("1"), &[], &["holds     Slow  for all P"]);
    assert_outcome(&with("0"), "Slow violated P=1");
}

/// The `CHOOSE` has a candidate only since the count is positive, and both are about the round of one process.
#[test]
fn two_counts_in_the_round_of_a_process_are_about_one_round() {
    let body = r"CONSTANTS P, Last
VARIABLES round, sent, seen
Init == round = [p \in P |-> 0] /\ sent = {} /\ seen = [p \in P |-> -1]
Own(p) == {m \in sent : m[2] = round[p]}
Next == \E p \in P :
  \/ \E v \in {0, 1} : sent' = sent \cup {<<p, round[p], v>>} /\ UNCHANGED <<round, seen>>
  \/ /\ round[p] < Last /\ 2 * Cardinality({m \in Own(p) : m[3] = 1}) > Cardinality(P)
     /\ seen' = [seen EXCEPT ![p] = CHOOSE v \in {m[3] : m \in Own(p)} : v > 0]
     /\ round' = [round EXCEPT ![p] = @ + 1] /\ UNCHANGED sent
Inv == \A p \in P : seen[p] # 0";
    let files = Files::of(body, "CONSTANTS P = {a, b, c} Last = 2 INVARIANT Inv");
    assert_says(&files, &[], &["holds     Inv  for all P and all rounds"]);
}
