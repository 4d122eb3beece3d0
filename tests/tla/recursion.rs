//! Recursion over a set, for its greatest or its least element.

use super::general::synod;
use super::*;

/// Each defines `Top(S)`, the greatest of `S` and -1.
const GREATEST: [&str; 3] = [
    r"Top(S) == LET f[T \in SUBSET S] == IF T = {} THEN -1
                                       ELSE LET n == CHOOSE n \in T : TRUE
                                            IN IF n >= f[T \ {n}] THEN n ELSE f[T \ {n}]
              IN f[S]",
    r"RECURSIVE Top(_)
Top(S) == IF S # {} THEN LET n == CHOOSE n \in S : TRUE IN IF n < Top(S \ {n}) THEN Top(S \ {n}) ELSE n ELSE -1",
    r"RECURSIVE Walk(_, _)
Walk(S, best) == IF S = {} THEN best
                 ELSE LET n == CHOOSE n \in S : TRUE IN Walk(S \ {n}, IF n > best THEN n ELSE best)
Top(S) == Walk(S, -1)",
];

/// Paxos, in which an offer repeats the vote whose term is the `Top` of those that were reported.
fn with_top(definition: &str) -> Files {
    let test = r"m.last = Top({k.last : k \in heard})";
    synod(&[
        (r"\A k \in heard : m.last >= k.last", test),
        ("Promise(n, t) ==", &format!("{definition}\nPromise(n, t) ==")),
    ])
}

#[track_caller]
fn assert_true(definition: &str, fact: &str) {
    assert_guard(&guarded(&format!("CONSTANT P\n{definition}"), fact, "CONSTANT P = {a}"), true);
}

#[test]
fn the_highest_vote_by_recursion_is_proved_for_all_sizes() {
    for definition in GREATEST {
        assert_says(&with_top(definition), &[], &["holds     OneWinner  for all 2*Majorities > Nodes", "all rounds"]);
    }
}

#[test]
fn the_lowest_vote_is_no_good() {
    let least = r"Top(S) == CHOOSE n \in S : \A k \in S : n <= k";
    assert_verdicts(&with_top(least).module, &[], "OneWinner violated Nodes=3 Majorities=2");
}

#[test]
fn each_recursion_has_its_value_past_the_depth_of_unrolling() {
    let facts = r"Top({}) = -1 /\ Top({-3}) = -1 /\ Top({3, 20, 1, 4, 15, 9, 2, 6, 5, 8, 7}) = 20";
    GREATEST.iter().for_each(|definition| assert_true(definition, facts));
    let least = GREATEST[2].replace("n > best", "n <= best").replace("-1", "10");
    assert_true(&least, r"Top({30}) = 10 /\ Top({3, 20, 1, 4, 15, 9, 2, 6, 5, 8, 7}) = 1");
}

#[test]
fn a_recursion_that_only_looks_like_one_for_the_greatest_keeps_its_value() {
    for (old, new, value) in [
        ("THEN n ELSE best", "THEN n + 1 ELSE best", 8),
        ("THEN best\n", "THEN best + Cardinality(S) + 1\n", 8),
        ("n > best", "n > 9", -1),
    ] {
        assert_true(&GREATEST[2].replace(old, new), &format!("Top({{7}}) = {value}"));
    }
}

#[test]
fn a_recursive_operator_can_take_an_operator() {
    let fold = r"RECURSIVE Fold(_, _, _)
Fold(op(_, _), sum, k) == IF k = 0 THEN sum ELSE Fold(op, op(sum, k), k - 1)";
    assert_true(fold, "Fold(LAMBDA a, b : a + b, 0, 3) = 6");
}

#[test]
fn recursions_that_are_too_large_together_are_obstacles_and_no_refusal() {
    let head = r"CONSTANT P
RECURSIVE Inner(_), Middle(_), Outer(_)
Inner(n) == IF n = 0 THEN 0 ELSE Inner(n - 1) + Inner(n - 1) + Inner(n - 1)
Middle(n) == IF n = 0 THEN 0 ELSE Middle(Inner(n)) + Middle(Inner(n))
Outer(n) == IF n = 0 THEN 0 ELSE Outer(Middle(n)) + Outer(Middle(n))";
    let files = guarded(head, "Outer(x[p] + 1) > 0", "CONSTANT P = {a}");
    let said = outcome(&files, &["--timeout=5"]);
    assert!(said.starts_with("Inv unknown") && said.contains("`Outer` is defined by recursion"), "{said}");
}
