//! Sets in which a process collects replies, one at a time.

use super::*;

#[test]
fn paxos_with_proposers_that_keep_the_latest_vote_is_proved() {
    assert_eq!(general(&Files::edited("Canvass", &[])), "Nodes Callers Last Terms Choices");
}

#[test]
fn broken_copies_are_violated() {
    for (old, new) in [
        (r"heard' = [heard EXCEPT ![c] = {}]", "heard' = heard"),
        (r" /\ m.term = term[c]", ""),
        ("THEN m.choice ELSE @", "THEN @ ELSE @"),
    ] {
        let said = outcome(&Files::edited("Canvass", &[(old, new)]), &[]);
        assert!(said.starts_with("Inv violated"), "{new}: {said}");
    }
}

/// Each process notes who has answered in its round, and the highest number in their answers. It raises an alarm if it
/// finds that it is wrong about that. The model is too small for any step.
fn notes(edits: &[(&str, &str)]) -> Files {
    let body = r#"CONSTANTS P, R
VARIABLES at, noted, top, sent, ever, mood
Init == /\ at = [p \in P |-> 0] /\ noted = [p \in P |-> {}] /\ top = [p \in P |-> 0] /\ sent = {} /\ ever = {}
        /\ mood = [p \in P |-> "calm"]
Answer(p) == \E r, n \in R : /\ sent' = sent \cup {<<p, r, n>>} /\ ever' = ever \cup {<<p, r, n>>}
                             /\ UNCHANGED <<at, noted, top, mood>>
Note(p) == \E m \in sent : /\ m[2] = at[p] /\ noted' = [noted EXCEPT ![p] = @ \cup {m[1]}] /\ sent' = sent \ {m}
                           /\ top' = [top EXCEPT ![p] = IF m[3] > @ THEN m[3] ELSE @] /\ UNCHANGED <<at, ever, mood>>
Move(p) == \E r \in R : /\ at' = [at EXCEPT ![p] = r] /\ noted' = [noted EXCEPT ![p] = {}]
                        /\ top' = [top EXCEPT ![p] = 0] /\ UNCHANGED <<sent, ever, mood>>
Raise(p) == /\ mood[p] = "calm" /\ \E q \in noted[p] : WRONG
            /\ mood' = [mood EXCEPT ![p] = "alarmed"] /\ UNCHANGED <<at, noted, top, sent, ever>>
Next == \E p \in P : Cardinality(P) > 600 /\ (Answer(p) \/ Note(p) \/ Move(p) \/ Raise(p))
Inv == \A p \in P : mood[p] # "alarmed""#;
    let wrong = r"\A m \in ever : m[1] = q /\ m[2] = at[p] => m[3] > top[p]";
    let body = edited(body, edits).replace("WRONG", wrong);
    Files::of(&body, "CONSTANTS P = {a, b} R = {0, 1, 2} INVARIANT Inv")
}

const KEPT: (&str, &str) = (r"noted' = [noted EXCEPT ![p] = {}]", "noted' = noted");

#[test]
fn what_was_known_of_a_reply_is_known_while_it_is_kept() {
    assert_eq!(general(&notes(&[])), "P");
    let resting =
        (r"UNCHANGED <<sent, ever, mood>>", r#"mood' = [mood EXCEPT ![p] = "away"] /\ UNCHANGED <<sent, ever>>"#);
    assert_eq!(general(&notes(&[KEPT, resting, (r"top' = [top EXCEPT ![p] = 0]", "top' = top")])), "P");
}

#[test]
fn nothing_more_is() {
    for edits in [
        &[KEPT][..],
        &[KEPT, (r"at' = [at EXCEPT ![p] = r]", "at' = at")],
        &[KEPT, (r"top' = [top EXCEPT ![p] = 0]", "top' = top")],
        &[(r"![p] = {}]", r"![p] = @ \cap {p}]")],
        &[(r"![p] = {}]", r"![p] = {p}]")],
        &[(r"![p] = {}]", r"![p] = IF r = 1 THEN @ ELSE {}]")],
        &[("m[2] = at[p] /\\ noted'", "m[2] <= at[p] /\\ noted'")],
        &[("IF m[3] > @", "IF m[3] < @")],
        &[(r"noted = [p \in P |-> {}]", r"noted = [p \in P |-> P]")],
        &[(r"@ \cup {m[1]}", r"@ \cup P")],
        &[("WRONG", r"\A m \in sent : m[1] # q")],
        &[("WRONG", r"\E k \in ever : k[2] = at[p] /\ k[1] \notin noted[p]")],
    ] {
        assert_eq!(wrongly_general(&notes(edits)), "", "{edits:?}");
    }
}

#[test]
fn a_warning_says_why_the_rounds_are_kept_if_they_were_asked_for() {
    assert_says(&notes(&[]), &["--sort=R=rounds"], &["warning", "`Inv` is not proved for every R: "]);
    assert!(!output("verify", &notes(&[]).module, &[]).contains("warning"));
}
