//! `ENABLED`.

use super::*;

#[test]
fn it_is_true_just_if_the_action_has_a_step() {
    for (action, truth) in [
        ("x' = x", true),
        (r"x[p] = 1 /\ x' = x", false),
        (r"x' \in {}", false),
        (r"x'[p] = 2 /\ x' = [x EXCEPT ![p] = 2]", true),
        (r"x' = [x EXCEPT ![p] = 2] /\ UNCHANGED x", false),
        (r"<<x' = x>>_x", false),
        (r"<<\E k \in 0..1 : x' = [x EXCEPT ![p] = k]>>_x", true),
        (r"[FALSE]_x", true),
        (r"(x' = x \/ x' = [x EXCEPT ![p] = 3]) /\ x'[p] > 2", true),
        (r"IF x[p] = 0 THEN x' = x /\ x'[p] = 5 ELSE x' = x", false),
        (r"x' \in {x, [x EXCEPT ![p] = 4]} /\ x'[p] = 4", true),
    ] {
        assert_guard(&guarded("CONSTANT P", &format!(r"x[p] = 0 /\ ENABLED ({action})"), "CONSTANT P = {a}"), truth);
    }
}

#[test]
fn a_new_value_that_is_only_tested_gives_no_verdict() {
    let files = guarded("CONSTANT P", "ENABLED (x'[p] > 0)", "CONSTANT P = {a}");
    assert_outcome(&files, "it is not known when this action is enabled");
}

#[test]
fn freedom_from_deadlock_is_proved_for_all_sizes() {
    let with = |quorum: &str| {
        let body = r#"CONSTANT P
VARIABLE at
Init == at = [p \in P |-> "idle"]
Ask(p) == at[p] = "idle" /\ at' = [at EXCEPT ![p] = "asked"]
Finish(p) == at[p] = "asked" /\ QUORUM /\ at' = [at EXCEPT ![p] = "done"]
Next == \E p \in P : Ask(p) \/ Finish(p)
Inv == (ENABLED Next) \/ \A p \in P : at[p] = "done""#;
        outcome(&Files::of(&body.replace("QUORUM", quorum), "CONSTANT P = {a, b, c} INVARIANT Inv"), &[])
    };
    assert_eq!(with(r#"2 * Cardinality({q \in P : at[q] # "idle"}) > Cardinality(P)"#), "Inv holds");
    assert_eq!(with(r#"Cardinality({q \in P : at[q] # "idle"}) >= 2"#), "Inv violated P=1");
}

#[test]
fn in_an_instance_it_is_read_only_if_the_variables_keep_their_names() {
    let with = |substitutions: &str| {
        let body =
            "VARIABLES u, w\nI == INSTANCE Inner SUBSTITUTIONS\nInit == u = 0 /\\ w = 0\nNext == UNCHANGED <<u, w>>
Inv == ~I!CanStep";
        let files = Files::of(&body.replace("SUBSTITUTIONS", substitutions), "INVARIANT Inv");
        files.add("Inner.tla", "---- MODULE Inner ----\nVARIABLES u, w\nCanStep == ENABLED (u' = 1 /\\ w' = 2)\n====");
        outcome(&files, &[])
    };
    assert_eq!(with(""), "Inv violated");
    for substitutions in ["WITH w <- u", "WITH u <- 0"] {
        let said = with(substitutions);
        assert!(said.contains("it is not known when this action is enabled") && !said.contains("holds"), "{said}");
    }
}
