//! A number of messages is one of senders only if each process sends one of them.

use super::*;

/// Processes report a value in a round. `Inv` says that no round has more reports than there are processes.
fn reports(first: &str, step: &str) -> Files {
    let body = r"CONSTANTS P, V, R
VARIABLES at, sent
Init == at = [p \in P |-> -1] /\ FIRST
Report(p, r, v) == sent' = sent \cup {[from |-> p, round |-> r, value |-> v]}
Move(p, r) == at' = [at EXCEPT ![p] = r]
Next == \E p \in P, r \in R, v \in V : Cardinality(P) > 600 /\ (STEP)
Inv == \A r \in R : r >= 0 => Cardinality({m \in sent : m.round = r}) <= Cardinality(P)";
    let body = body.replace("FIRST", first).replace("STEP", step);
    Files::of(&body, "CONSTANTS P = {a, b} V = {x, y} R = {0, 1, 2} INVARIANT Inv")
}

const RISING: &str = r"r > at[p] /\ Move(p, r) /\ Report(p, r, v)";

#[test]
fn a_round_that_only_rises_or_a_look_at_what_was_sent_shows_that() {
    let looking = r"(\A m \in sent : m.from # p \/ m.round # r) /\ Move(p, r) /\ Report(p, r, v)";
    for step in [RISING, looking] {
        assert_eq!(general(&reports("sent = {}", step)), "P R V", "{step}");
    }
}

#[test]
fn one_that_can_send_two_gets_no_proof() {
    for step in [
        r"r >= at[p] /\ Move(p, r) /\ Report(p, r, v)",
        r"r > at[p] /\ UNCHANGED at /\ Report(p, r, v)",
        r"r > at[p] /\ Move(p, r - 1) /\ Report(p, r, v)",
        r"\E q \in P : r > at[q] /\ Move(q, r) /\ Report(p, r, v)",
        r"\E q \in P : r > at[p] /\ Move(q, r) /\ Report(p, r, v)",
        &format!(r"({RISING}) \/ (Move(p, r) /\ UNCHANGED sent)"),
        &format!(r"({RISING}) \/ (Move(p, -1) /\ UNCHANGED sent)"),
        r"r > at[p] /\ Move(p, r) /\ sent' = sent \cup [from : {p}, round : {r}, value : V]",
        r"\E w \in V : r > at[p] /\ Move(p, r) /\ sent' = sent \cup [from : {p}, round : {r}, value : {v, w}]",
        r"(\A m \in sent : m.from # p \/ m.round # r \/ m.value # v) /\ Move(p, r) /\ Report(p, r, v)",
    ] {
        assert_eq!(wrongly_general(&reports("sent = {}", step)), "", "{step}");
    }
    let first = r"\E v \in V : sent = [from : P, round : {1}, value : {v}]";
    assert_eq!(wrongly_general(&reports(first, RISING)), "");
}
