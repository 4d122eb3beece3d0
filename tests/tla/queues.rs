//! Sequences that are read from their head.

use super::*;

/// Processes send their word to a judge, who takes in one at a time, and tells all once each has said yes.
fn court(edits: &[(&str, &str)]) -> Files {
    let body = r#"EXTENDS Integers, FiniteSets, Sequences
CONSTANT P
VARIABLES word, ayes, up, down
Init == word = [p \in P |-> "none"] /\ ayes = {} /\ up = <<>> /\ down = [p \in P |-> <<>>]
Say(p) == \E w \in {"yes", "no"} : /\ word[p] = "none" /\ word' = [word EXCEPT ![p] = w]
                                   /\ up' = Append(up, [from |-> p, word |-> w]) /\ UNCHANGED <<ayes, down>>
Hear == /\ UNCHANGED <<word, down>>
        /\ IF Len(up) > 0
           THEN up' = Tail(up) /\ ayes' = IF Head(up).word = "yes" THEN ayes \cup {Head(up).from} ELSE ayes
           ELSE UNCHANGED <<up, ayes>>
Tell == ayes = P /\ down' = [p \in P |-> down[p] \o <<"go">>] /\ UNCHANGED <<word, ayes, up>>
Learn(p) == /\ down[p] # <<>> /\ Head(down[p]) = "go" /\ down' = [down EXCEPT ![p] = Tail(@)]
            /\ word' = [word EXCEPT ![p] = "gone"] /\ UNCHANGED <<ayes, up>>
Next == Cardinality(P) > 600 /\ (Hear \/ Tell \/ \E p \in P : Say(p) \/ Learn(p))
Inv == \A p, q \in P : word[p] = "gone" => word[q] # "no""#;
    let body = edited(body, edits);
    Files::new(&format!("---- MODULE M ----\n{body}\n===="), "CONSTANT P = {a, b} INVARIANT Inv")
}

#[test]
fn a_proof_that_needs_no_order_covers_all_sizes_and_names_them() {
    assert_says(&court(&[]), &[], &["holds     Inv  for all P;", "what is read of up, down has a value"]);
}

#[test]
fn no_element_and_no_step_is_lost() {
    for edit in [
        (r#"Head(up).word = "yes""#, r#"up[Len(up)].word = "yes""#),
        (r"ELSE UNCHANGED <<up, ayes>>", r"ELSE up' = up /\ ayes' = P"),
        (r"Tail(up)", r#"<<[Head(up) EXCEPT !.word = "yes"]>> \o Tail(up)"#),
        (r"ayes = P", r"Len(up) > 2"),
        (r"ayes = P", r#"UNCHANGED up /\ ~(up' = up /\ (Len(up) > 0 => Head(up).word = "yes"))"#),
        (r"ayes = P", r#"\A q \in P : ~(TRUE' /\ (Len(up) > 0 => Head(up).word = "yes") /\ Len(up) >= 0)"#),
        (r#"down = [p \in P |-> <<>>]"#, r#"down = [p \in P |-> <<"go">>]"#),
        (r#"down[p] # <<>> /\ Head(down[p]) = "go""#, r#"(down[p] = <<>> \/ Head(down[p]) = "go")"#),
    ] {
        assert_eq!(wrongly_general(&court(&[edit])), "", "{edit:?}");
    }
}
