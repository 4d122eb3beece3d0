//! Sequences that are only appended to.

use super::*;

/// Each process backs one request for a position, and executes them in order once a majority has.
fn replicas(edits: &[(&str, &str)]) -> Files {
    let body = r"EXTENDS Integers, FiniteSets, Sequences
CONSTANTS P, V, Last
Positions == 1..Last
VARIABLES backed, done
Init == backed = {} /\ done = [p \in P |-> <<>>]
Back(p, n, v) == /\ \A m \in backed : m.from = p => m.at # n
                 /\ backed' = backed \cup {[from |-> p, at |-> n, request |-> v]} /\ UNCHANGED done
Run(p, n, v) == /\ n = Len(done[p]) + 1
                /\ 2 * Cardinality({m \in backed : m.at = n /\ m.request = v}) > Cardinality(P)
                /\ done' = [done EXCEPT ![p] = Append(@, v)] /\ UNCHANGED backed
Next == Cardinality(P) > 600 /\ \E p \in P, n \in Positions, v \in V : Back(p, n, v) \/ Run(p, n, v)
Inv == \A p, q \in P : CLAIM";
    let body =
        edited(body, edits).replace("CLAIM", r"\A n \in DOMAIN done[p] \cap DOMAIN done[q] : done[p][n] = done[q][n]");
    Files::new(&format!("---- MODULE M ----\n{body}\n===="), "CONSTANTS P = {a, b} V = {x, y} Last = 2 INVARIANT Inv")
}

#[test]
fn they_agree_at_each_position_however_long_they_are() {
    let prefix = r"Len(done[p]) <= Len(done[q]) => \A n \in 1..Len(done[p]) : done[p][n] = done[q][n]";
    for claim in ["CLAIM", prefix] {
        assert_eq!(general(&replicas(&[("CLAIM", claim)])), "P Last Positions V", "{claim}");
    }
}

#[test]
fn no_item_and_no_position_is_lost() {
    for edit in [
        ("n = Len(done[p]) + 1", "n >= Len(done[p]) + 1"),
        ("Append(@, v)", r"<<v>> \o @"),
        ("Append(@, v)", r"@ \o <<v, v>>"),
        ("Append(@, v)", "[i \\in 1..(Len(@) + 1) |-> IF i <= Len(@) THEN @[1] ELSE <<v>>[i - Len(@)]]"),
        ("CLAIM", "done[p] = <<>>"),
        ("CLAIM", "DOMAIN done[p] = DOMAIN done[q]"),
        ("CLAIM", r"2 \notin DOMAIN done[p]"),
        ("CLAIM", r"Len(done[p]) > 0 => done[p][Len(done[p]) + 1] \in V"),
    ] {
        assert_eq!(wrongly_general(&replicas(&[edit])), "", "{edit:?}");
    }
}
