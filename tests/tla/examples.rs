//! What else is taken for an example: first values, processes with no name, and constants on the command line.

use super::*;

/// Each of the numbered processes starts with its input.
fn with_inputs(claim: &str) -> Files {
    let body = format!(
        r"CONSTANTS N, Input
P == 1..N
VARIABLES x, done
Init == x = [p \in P |-> Input[p]] /\ done = [p \in P |-> FALSE]
Next == \E p \in P : done' = [done EXCEPT ![p] = TRUE] /\ UNCHANGED x
Inv == {claim}"
    );
    Files::of(&body, "CONSTANT N = 3 INVARIANT Inv")
}

const SMALL: &str = r"\A p \in P : x[p] <= 3";

#[test]
fn a_constant_that_only_gives_first_values_is_any_such_function() {
    let all = ["holds     Inv  for all N", "Input is any function from P to {0, 1}"];
    assert_says(&with_inputs(SMALL), &["--const", "Input=<<1, 0, 1>>"], &all);
}

#[test]
fn an_input_that_says_more_stays_as_it_is() {
    let cases =
        [(r"\A p \in P : x[p] <= Input[1]", "<<1, 0, 1>>"), (SMALL, "<<1, 2, 3>>"), (SMALL, r"[i \in 1..N |-> N - i]")];
    for (claim, input) in cases {
        let text = output("verify", &with_inputs(claim).module, &["--const", &format!("Input={input}"), "--timeout=5"]);
        assert!(text.contains(" Inv ") && !text.contains("any function") && !text.contains("for all"), "{text}");
    }
}

#[test]
fn an_input_that_a_wrapper_reads_too_stays_as_it_is() {
    let wrapper = r"CONSTANT N
VARIABLES x, done
Given == <<1, 0, 1>>
INSTANCE Inner WITH Input <- Given
First == \A p \in P : x[p] <= Given[1]";
    let (files, inner) = (Files::of(wrapper, "CONSTANT N = 3 INVARIANT First"), with_inputs(SMALL));
    files.add("Inner.tla", &std::fs::read_to_string(&inner.module).unwrap().replace("MODULE M", "MODULE Inner"));
    assert_says(&files, &["--timeout=5"], &["holds     First  for 3 processes only"]);
}

/// A vote by majority among the processes that `list` gives wherever they are needed.
fn vote(list: &str, test: &str) -> Files {
    let body = r"(* --algorithm Vote {
variables votes = {};
process (p \in LIST)
variable won = -1;
{
cast: with (v \in {0, 1}) { votes := votes \cup {<<self, v>>} };
count: with (v \in {0, 1}) { await 2 * Cardinality({q \in LIST : <<q, v>> \in votes}) TEST Cardinality(LIST); won := v };
}
} *)
Inv == \A p, q \in LIST : won[p] # -1 /\ won[q] # -1 => won[p] = won[q]";
    Files::of(&body.replace("LIST", list).replace("TEST", test).replace("(p \\in", "(voter \\in"), "INVARIANT Inv")
}

#[test]
fn processes_that_are_listed_at_each_use_are_one_set() {
    for list in ["1..3", r#"{"a", "b", "c"}"#] {
        assert_says(
            &vote(list, ">"),
            &[],
            &["holds     Inv  for all ProcSet", &format!("each {list} in the text is the same set")],
        );
        assert_verdicts(&vote(list, ">=").module, &[], "Inv violated ProcSet=2");
    }
}

#[test]
fn a_defined_range_keeps_the_processes_that_the_text_gives_by_number() {
    let body = r"P == 1..3
VARIABLE turn, seen
Init == turn = 2 /\ seen = [p \in P |-> FALSE]
Next == \E p \in P : seen' = [seen EXCEPT ![p] = TRUE] /\ UNCHANGED turn
Inv == turn \in P";
    assert_outcome(&Files::of(body, "INVARIANT Inv"), "Inv holds");
}

fn with_limit(setting: &str) -> String {
    let files = guarded("CONSTANTS P, Allowed\nTwo == 2", r"2 \in Allowed", "CONSTANT P = {a}");
    files.add("Other.tla", "---- MODULE Other ----\nSeven == 7\n====");
    outcome(&files, &["--const", setting])
}

#[test]
fn a_constant_can_be_given_any_expression() {
    for (setting, expected) in [
        ("Allowed=0..1", "Inv holds"),
        ("Allowed = 0..Two", "Inv violated P=1"),
        (r"Allowed={n * 2 : n \in 0..1}", "Inv violated P=1"),
        ("Allowed=LET I == INSTANCE Other IN {I!Seven - 5}", "Inv violated P=1"),
    ] {
        assert_eq!(with_limit(setting), expected, "{setting}");
    }
}

#[test]
fn a_faulty_expression_for_a_constant_is_refused_with_its_place() {
    for (setting, words) in [
        ("Allowed=0..Three", "--const:1:12: `Three` is not defined"),
        ("Allowed=0..", "--const:1:10: an expression is missing"),
        ("Allowed=0..x", "--const:1:9: `0..x` is not constant"),
    ] {
        assert!(with_limit(setting).contains(words), "{}", with_limit(setting));
    }
}

#[test]
fn an_assumption_about_named_processes_must_be_true_of_the_model() {
    let head = r"CONSTANTS P, Pairs
ASSUME \A Q, R \in Pairs : Q \cap R # {}";
    let with = |pairs: &str| {
        let files = guarded(head, r"\E Q \in Pairs : p \in Q", &format!("CONSTANTS P = {{a, b, c}} Pairs = {pairs}"));
        outcome(&files, &["--sort", "Pairs=fixed"])
    };
    assert!(with("{{a}, {b, c}}").contains("M.tla:4:8: this assumption is false"));
    assert!(with("{{a, b}, {b, c}}").starts_with("Inv violated"));
}

#[test]
fn a_proof_says_when_the_first_states_bound_the_processes() {
    let body = |first: &str| {
        format!(
            r"CONSTANTS P, a, b
VARIABLE done
Init == done = {{}} /\ a \in P /\ b \in P /\ {first}
Next == \E p \in P : done' = done \cup {{p}}
Inv == done \subseteq P"
        )
    };
    let model = "CONSTANTS a = a b = b P = {a, b} INVARIANT Inv";
    for (first, words) in
        [(r"Cardinality(P) <= 3", "Inv  for at most 3 processes"), (r"Cardinality(P) >= 2", "Inv  for all P")]
    {
        assert_says(&Files::of(&body(first), model), &[], &[words]);
    }
}

#[test]
fn an_assumption_that_names_every_process_bounds_the_proof() {
    let body = r"CONSTANTS P, Input, a, b
ASSUME Input \in [P -> {0, 1}]
VARIABLES yes, done
Given == a :> 1 @@ b :> 1
Init == yes = {} /\ done = FALSE
Next == \/ \E p \in P : Input[p] = 1 /\ yes' = yes \cup {p} /\ UNCHANGED done
        \/ yes = P /\ done' = TRUE /\ UNCHANGED yes
Inv == done => \A p, q, r \in P : p = q \/ q = r \/ p = r";
    let files = Files::of(body, "CONSTANTS a = a b = b P = {a, b} Input <- Given INVARIANT Inv");
    assert_says(&files, &[], &["holds     Inv  for at most 2 processes"]);
}

#[test]
fn the_processes_of_a_run_are_named_unlike_its_values() {
    let body = r"CONSTANTS A, Offers
VARIABLE got
Init == got = {}
Next == \E a \in A, o \in Offers : got' = got \cup {[by |-> a, offer |-> o]}
Inv == \A m, k \in got : m.offer = k.offer";
    let files = Files::of(body, "CONSTANTS A = {a1, a2} Offers = {p1, p2} INVARIANT Inv");
    assert_says(&files, &[], &["by |-> p3"]);
}

#[test]
fn values_that_break_an_assumption_are_no_example() {
    let body = r#"CONSTANTS P, V
ASSUME V = {"A", "B"}
VARIABLES offers, taken
Init == offers = {"A", "B"} /\ taken = [p \in P |-> {}]
Next == \E p \in P, v \in V : v \in offers /\ taken' = [taken EXCEPT ![p] = {v}] /\ UNCHANGED offers
Inv == \A p \in P : taken[p] = {}"#;
    let with =
        |values: &str| outcome(&Files::of(body, &format!("CONSTANTS P = {{a}} V = {values} INVARIANT Inv")), &[]);
    assert!(with(r#"{"a", "b"}"#).contains("M.tla:4:8: this assumption is false"));
    assert_eq!(with(r#"{"A", "B"}"#), "Inv violated P=1");
}

#[test]
fn an_assumption_that_sets_of_some_size_meet_bounds_that_size() {
    let body = r"CONSTANTS P, V, Size
Quorums == {Q \in SUBSET P : Cardinality(Q) = Size}
ASSUME \A Q, R \in Quorums : Q \cap R # {}
VARIABLE votes
Init == votes = {}
Next == \E p \in P, v \in V : (\A w \in V : <<p, w>> \notin votes) /\ votes' = votes \cup {<<p, v>>}
Inv == \A u, w \in {v \in V : \E Q \in Quorums : \A p \in Q : <<p, v>> \in votes} : u = w";
    let files = Files::of(body, "CONSTANTS P = {a, b, c} V = {x, y} Size = 2 INVARIANT Inv");
    assert_says(&files, &[], &["holds     Inv  for all 2*Size > P", "all values"]);
}

#[test]
fn a_violation_says_what_condition_is_missing() {
    let body = |property: &str| {
        format!(
            r"CONSTANT P
VARIABLE done
Init == done = {{}}
Next == \E p \in P : done = {{}} /\ done' = done \cup {{p}}
Inv == {property}"
        )
    };
    for (property, words) in [
        (
            r"\E p \in P : p \in done \/ done = {}",
            "`Inv` is violated at P = 0; with --assume \"P >= 1\" it holds for all P >= 1",
        ),
        (r"2 * Cardinality(done) <= Cardinality(P)", "`Inv` holds at the model's own size, P = 3, so a resilience"),
    ] {
        assert_says(&Files::of(&body(property), "CONSTANT P = {a, b, c} INVARIANT Inv"), &[], &["violated", words]);
    }
}

#[test]
fn an_unknown_with_many_reasons_has_a_line_for_each() {
    let body = r"CONSTANT P
VARIABLE x
Init == x = [p \in P |-> 0]
Next == \E p \in P : /\ JavaTime > 0
                     /\ RandomElement(P) = p
                     /\ TLCGet(1) = 0
                     /\ x' = [x EXCEPT ![p] = 1]
Inv == \A p \in P : x[p] = 0";
    let files = Files::of(body, "CONSTANT P = {a} INVARIANT Inv");
    let text = super::output("verify", &files.module, &[]);
    assert!(text.contains("unknown   Inv  for these reasons"), "{text}");
    for (line, name) in [(6, "JavaTime"), (7, "RandomElement"), (8, "TLCGet")] {
        let is_it = |it: &&str| it.starts_with("      ") && it.contains(&format!("M.tla:{line}:")) && it.contains(name);
        assert!(text.lines().find(is_it).is_some_and(|it| it.matches("M.tla").count() == 1), "{text}");
    }
}
