//! A step or a property that has no value gets no proof, whatever is done with the part that lacks one.

use super::*;
use rayon::prelude::*;

/// `Late` has no value once a process has moved, if `limit` is 1. The variable `y` starts at `first`.
fn moving(limit: u8, [first, guard, new, claim]: [&str; 4]) -> Files {
    let body = format!(
        r#"INSTANCE Sequences
CONSTANTS P, None
VARIABLES x, y
Late == {{q \in P : Assert(x[q] < {limit}, "late")}}
C == Cardinality(Late)
Init == x = [p \in P |-> 0] /\ y = {first}
Next == \E p \in P : ({guard}) /\ x' = [x EXCEPT ![p] = 1] /\ y' = {new}
Prop == {claim}"#
    );
    Files::of(&body, "CONSTANTS P = {a, b, c} None = None PROPERTY Prop")
}

#[test]
fn a_fault_is_kept_where_the_result_is_known_without_it_or_is_not_followed() {
    let small = r"[](\A p \in P : x[p] < 5)";
    let guards = [
        "C # None",
        r"C \notin P",
        "Len(<<C>>) = 1",
        "[a |-> C, b |-> 1].b = 1",
        "IsFiniteSet(Late)",
        "Cardinality({Late}) < 2",
        "Cardinality(SUBSET Late) > 0",
        r"Cardinality(P \cup Late) > 0",
    ];
    let stores = [
        ("{}", r"y \cup {Late}"),
        ("{}", "{C}"),
        ("<<>>", r"Append(y, IF Cardinality({q \in P : x[q] = 1}) > 1 THEN C ELSE 0)"),
    ];
    let claims = ["[](C <= Cardinality(P))", r"[](Late \subseteq P)", "[][C + 1 > 0]_x"];
    let cases = [
        Vec::from_iter(guards.map(|guard| ["0", guard, "y", small])),
        Vec::from_iter(stores.map(|(first, new)| [first, "TRUE", new, small])),
        Vec::from_iter(claims.map(|claim| ["0", "TRUE", "y", claim])),
        vec![["0", r"x[p] = 0 /\ y <= (IF y < -2 THEN C ELSE 0)", "y - 2", small]],
    ];
    cases.concat().into_par_iter().for_each(|case| {
        assert!(outcome(&moving(1, case), &["--timeout=5"]).starts_with("Prop unknown"), "{case:?}");
        assert_says(&moving(2, case), &[], &["holds     Prop  for all P"]);
    });
}

#[test]
fn what_tlc_cannot_compute_has_no_value() {
    for guard in ["0 ^ x[p] < 2", "Cardinality(Nat) > 2"] {
        let files = moving(2, ["0", guard, "y", r"[](\A p \in P : x[p] < 5)"]);
        assert!(outcome(&files, &["--timeout=5"]).starts_with("Prop unknown"), "{guard}");
    }
    assert_outcome(&moving(2, ["0", "2 ^ x[p] < 2", "y", r"[](\A p \in P : x[p] < 5)"]), "Prop holds");
}
