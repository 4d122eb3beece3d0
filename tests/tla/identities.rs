//! Processes that are held as data: a vote for one, an entry for each two, and a process's own name.

use super::*;

fn election(edits: &[(&str, &str)]) -> Files {
    Files::edited("Election", edits)
}

#[test]
fn an_election_has_one_leader_in_each_term_for_any_number_of_servers() {
    assert_says(&election(&[]), &[], &["holds     OneLeader  for all Servers >= 1 and all rounds"]);
}

#[test]
fn each_fault_of_the_election_is_found() {
    let twins = [("a.term > term[s]", "a.term >= term[s]"), ("g.to = s", "TRUE"), (") > Card", ") >= Card")];
    for twin in twins {
        assert_outcome(&election(&[twin]), "OneLeader violated");
    }
}

/// Each process votes once, for a process.
fn vote(variables: &str, rest: &str) -> Files {
    let body = format!("CONSTANTS P, Nobody, Value\nVARIABLES {variables}\n{rest}");
    Files::of(&body, "CONSTANTS P = {a, b, c} Nobody = Nobody Value = {v, w} INVARIANT Inv")
}

const STORED: &str = r"Init == chose = [p \in P |-> Nobody] /\ won = [p \in P |-> FALSE]
Next == \E p, q \in P :
  \/ chose[p] = Nobody /\ chose' = [chose EXCEPT ![p] = q] /\ UNCHANGED won
  \/ /\ chose[p] # Nobody /\ ENOUGH
     /\ won' = [won EXCEPT ![chose[p]] = TRUE] /\ UNCHANGED chose
Inv == \A p, q \in P : won[p] /\ won[q] => p = q";

const BACKERS: &str = r"Cardinality({r \in P : chose[r] = chose[p]})";

#[test]
fn a_stored_process_can_be_counted_and_be_an_index() {
    let files = vote("chose, won", &STORED.replace("ENOUGH", &format!("2 * {BACKERS} > Cardinality(P)")));
    assert_says(&files, &[], &["holds     Inv  for all P >= 1;"]);
}

#[test]
fn a_fault_that_needs_more_processes_than_values_is_not_proved_away() {
    let files = vote("chose, won", &STORED.replace("ENOUGH", &format!("{BACKERS} >= 20")));
    for options in [&[][..], &["--values=2"]] {
        let report = report("verify", &files.module, &[options, &["--timeout=10"]].concat());
        let covers = report["properties"][0]["proof"]["covers"].as_str();
        assert!(covers.is_none_or(|covers| covers.contains("3 processes only")), "{report}");
    }
}

#[test]
fn an_entry_for_each_two_processes_is_followed() {
    let rest = r"Init == backs = [p \in P |-> [q \in P |-> FALSE]] /\ used = {} /\ won = {}
Next == \E p, q \in P :
  \/ p \notin used /\ used' = used \cup {p} /\ backs' = [backs EXCEPT ![q][p] = TRUE] /\ UNCHANGED won
  \/ 2 * Cardinality({r \in P : backs[p][r]}) > Cardinality(P) /\ won' = won \cup {p} /\ UNCHANGED <<backs, used>>
Inv == \A p, q \in won : p = q";
    assert_says(&vote("backs, used, won", rest), &[], &["holds     Inv  for all P >= 1"]);
    assert_outcome(&vote("backs, used, won", &rest.replace(r"p \notin used", "TRUE")), "Inv violated P=2");
}

#[test]
fn a_process_can_have_its_own_name_in_its_record() {
    let rest = r"Init == s = [p \in P |-> [name |-> p, done |-> FALSE]] /\ told = {}
Next == \E p, q \in P : /\ s' = [s EXCEPT ![s[p].name].done = TRUE, ![p].name = NAME]
                        /\ told' = told \cup {p}
Inv == \A p \in told : s[p].done";
    assert_says(&vote("s, told", &rest.replace("NAME", "p")), &[], &["holds     Inv  for all P ("]);
    let renamed =
        rest.replace("NAME", "q").replace(r"\A p \in told : s[p].done", r"\A p \in P : s[p].done => p \in told");
    assert_outcome(&vote("s, told", &renamed), "Inv violated P=2");
}
