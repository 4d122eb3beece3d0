//! Protocols that decide many slots, of which a proof follows one.

use super::*;

#[test]
fn multi_paxos_is_proved_for_all_slots() {
    assert_eq!(general(&Files::edited("Ledger", &[])), "Nodes Last Terms Lines Choices");
}

#[test]
fn broken_copies_are_violated() {
    for (old, new) in [
        (r"o.term # t \/ o.line # l", r"o.term # t \/ o.line = l"),
        ("o.term >= floor[n]", "TRUE"),
        ("m.last.choice = c", "TRUE"),
    ] {
        let said = outcome(&Files::edited("Ledger", &[(old, new)]), &[]);
        assert!(said.starts_with("Inv violated"), "{new}: {said}");
    }
}

/// Each process marks slots, and raises an alarm if the guard holds. The model has just one slot.
fn alarm(slots: &str, guard: &str) -> Files {
    let body = r"CONSTANTS P, S
VARIABLES mark, sent, alarm
Init == mark = [p \in P |-> [s \in S |-> 0]] /\ sent = {} /\ alarm = [s \in S |-> FALSE]
Mark(p, s) == /\ mark' = [mark EXCEPT ![p][s] = 1] /\ UNCHANGED alarm
              /\ sent' = sent \cup {[from |-> p, slot |-> s, marks |-> mark[p]]}
Raise(p, s) == Cardinality(P) > 600 /\ (GUARD) /\ alarm' = [alarm EXCEPT ![s] = TRUE] /\ UNCHANGED <<mark, sent>>
Next == \E p \in P, s \in S : Mark(p, s) \/ Raise(p, s)
Inv == \A s \in S : ~alarm[s]";
    Files::of(&body.replace("GUARD", guard), &format!("CONSTANTS P = {{a, b}} S = {slots} INVARIANT Inv"))
}

#[test]
fn what_is_false_of_each_slot_by_itself_is_proved() {
    for guard in [r"\E m \in sent : m.from = p /\ m.slot = s /\ mark[p][s] = 0", r"\E m \in sent : m.marks[s] = 2"] {
        assert!(general(&alarm("{x}", guard)).ends_with(" S"), "{guard}");
    }
}

#[test]
fn the_other_slots_can_differ_from_each_other_and_there_can_be_none() {
    for guard in [
        r"\E t, u \in S \ {s} : t # u",
        r"\E t, u \in S \ {s} : mark[p][t] # mark[p][u]",
        r"\E t \in S \ {s} : mark[p][t] = 1",
        r"\E m, k \in sent : m.slot # s /\ k.slot # s /\ m.slot # k.slot",
        r"\E m \in sent : m.marks # mark[p] /\ m.marks[s] = mark[p][s]",
        r"Cardinality({m.slot : m \in sent}) > 2",
        r"Cardinality({m \in sent : m.from = p /\ m.slot = s /\ m.marks[s] = 0}) > 1 \/ Cardinality(S) = 3",
        r"\A t \in S : t = s",
        r"mark[p] = (s :> 0)",
        r"\E T \in SUBSET (S \ {s}) : T # {} /\ T # S \ {s}",
    ] {
        assert!(!wrongly_general(&alarm("{x}", guard)).ends_with(" S"), "{guard}");
    }
}

#[test]
fn a_slot_that_is_a_number_can_equal_one() {
    for guard in [
        "s = 7",
        r"s \in Nat",
        "Cardinality({s, 7}) = 1",
        "(s :> 0) = (7 :> 0)",
        "Cardinality({{s}, {7}}) = 1",
        "Cardinality(SUBSET {s, 7}) = 2",
    ] {
        assert_eq!(wrongly_general(&alarm("{7}", guard)), "", "{guard}");
    }
}

#[test]
fn a_property_of_two_slots_is_not_taken_for_one_of_each() {
    let body = r"CONSTANTS P, S
VARIABLE set
Init == set = [s \in S |-> FALSE]
Next == \E p \in P, s \in S : Cardinality(P) > 600 /\ set' = [set EXCEPT ![s] = TRUE]
Inv == ";
    for claim in [r"\A s, t \in S : set[s] = set[t]", r"(\A s \in S : set[s]) \/ (\A s \in S : ~set[s])"] {
        let files = Files::of(&(body.to_owned() + claim), "CONSTANTS P = {a} S = {x} INVARIANT Inv");
        assert_ne!(wrongly_general(&files), "P S", "{claim}");
        assert_says(&files, &[], &["is proved only for the model's own P, which seem to be its processes"]);
    }
}

#[test]
fn a_range_of_slots_can_grow_to_hold_any_greater_number() {
    let with = |guard: &str| {
        let body = r#"CONSTANTS P, Most
S == 1..Most
VARIABLE mark
Init == mark = [p \in P |-> [s \in S |-> "no"]]
Next == \E p \in P, s \in S : GUARD /\ mark' = [mark EXCEPT ![p][s] = "yes"]
Inv == \A s \in S, p \in P : mark[p][s] = "no""#;
        Files::of(&body.replace("GUARD", guard), "CONSTANTS P = {a, b} Most = 2 INVARIANT Inv")
    };
    assert_says(&with(r#"mark[p][s] = "yes""#), &[], &["for all P and all values", "S has any length but 0"]);
    for guard in [r#"mark[p] = <<"no", "no", "no">>"#, "<<s>> = <<3>>"] {
        assert_eq!(general(&with(guard)), "P", "{guard}");
    }
}
