//! The greatest or the least element of a set, and sums over one, by recursion or by an order.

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

/// Each defines `Power(S)`, in which a process weighs `WEIGHT`.
const SUMS: [&str; 4] = [
    r"Power(S) == LET f[T \in SUBSET P] == IF T = {} THEN 0 ELSE LET p == CHOOSE p \in T : TRUE IN (WEIGHT) + f[T \ {p}] IN f[S]",
    r"RECURSIVE Power(_)
Power(S) == IF S = {} THEN 0 ELSE LET p == CHOOSE p \in S : TRUE IN Power(S \ {p}) + (WEIGHT)",
    r"RECURSIVE Add(_, _)
Add(sum, S) == IF S = {} THEN sum ELSE LET p == CHOOSE p \in S : TRUE IN Add(sum + (WEIGHT), S \ {p})
Power(S) == Add(0, S)",
    "Power(S) == LET Plus(p, sum) == sum + (WEIGHT) IN FoldSet(Plus, 0, S)",
];

fn weighted(definition: &str, weight: &str, comparison: &str) -> Files {
    let body = format!(
        r"---- MODULE M ----
EXTENDS Integers, FiniteSets, FiniteSetsExt
CONSTANTS P, V
VARIABLE votes
{}
Init == votes = {{}}
Next == \E p \in P, v \in V : (\A w \in V : <<p, w>> \notin votes) /\ votes' = votes \cup {{<<p, v>>}}
Wins(v) == 2 * Power({{p \in P : <<p, v>> \in votes}}) {comparison} Power(P)
Inv == \A v, w \in V : Wins(v) /\ Wins(w) => v = w
====",
        definition.replace("WEIGHT", weight)
    );
    Files::new(&body, "CONSTANTS P = {a, b, c} V = {x, y} INVARIANT Inv")
}

#[test]
fn a_sum_of_equal_weights_is_a_count() {
    for definition in SUMS {
        assert_says(&weighted(definition, "10", ">"), &[], &["holds     Inv  for all P and all values"]);
        let some = weighted(definition, r"IF p \in P THEN 2 ELSE 0", ">");
        assert_says(&some, &[], &["holds     Inv  for all P and all values"]);
        let said = outcome(&weighted(definition, "10", ">="), &["--assume", "P >= 1"]);
        assert_eq!(said, "Inv violated P=2", "{definition}");
    }
}

#[test]
fn each_sum_has_its_value_past_the_depth_of_unrolling() {
    for definition in &SUMS[1..3] {
        let tested = definition.replace("WEIGHT", "IF p > 4 THEN 3 ELSE IF p = 1 THEN -1 ELSE 0");
        assert_true(&tested, r"Power({}) = 0 /\ Power({1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}) = 20");
        // These read what is left of the set, or the element itself, and so are no counts.
        assert_true(&definition.replace("WEIGHT", "Cardinality(S)"), "Power({5, 6}) = 3");
        assert_true(&definition.replace("WEIGHT", "p"), "Power({5, 6}) = 11");
    }
    assert_true(&SUMS[2].replace("WEIGHT", "sum + 1"), "Power({5, 6}) = 3");
}

/// Each process sends a pair, and one step takes the top of those by an order.
fn ordered_by(order: &str) -> String {
    let body = format!(
        r"CONSTANTS P, Last
VARIABLES sent, top
Below(a, b) == {order}
Init == sent = {{}} /\ top = [p \in P |-> -1]
Pairs == {{m[2] : m \in sent}}
Next == \E p \in P :
  \/ \E r, s \in 0..Last : sent' = sent \cup {{<<p, <<r, s>>>>}} /\ UNCHANGED top
  \/ sent # {{}} /\ top' = [top EXCEPT ![p] = (CHOOSE b \in Pairs : \A a \in Pairs : Below(a, b))[1]] /\ UNCHANGED sent
Inv == \A p \in P : top[p] = -1 \/ \E b \in Pairs : b[1] = top[p]"
    );
    let files = Files::of(&body, "CONSTANTS P = {a} Last = 1 INVARIANT Inv");
    output("verify", &files.module, &["--sort", "Last=rounds"])
}

#[test]
fn a_total_order_of_the_users_own_has_a_top() {
    for order in [r"a[1] < b[1] \/ (a[1] = b[1] /\ a[2] <= b[2])", "~(a[1] > b[1])"] {
        let said = ordered_by(order);
        assert!(said.contains("holds     Inv  for all P and all rounds"), "{said}");
    }
}

#[test]
fn another_relation_need_not() {
    for order in [r"a[1] <= b[1] /\ a[2] <= b[2]", "a[1] < b[1]"] {
        let said = ordered_by(order);
        assert!(said.contains("unknown   Inv") && said.contains("nothing to choose from"), "{said}");
    }
}

#[test]
fn a_weight_that_is_not_read_can_differ_between_the_elements() {
    for definition in SUMS {
        let body = format!(
            "---- MODULE M ----\nEXTENDS Integers, FiniteSets, FiniteSetsExt\nCONSTANT P\nASSUME Cardinality(P) >= 3
VARIABLE on\nInit == on = {{}}\nStep(q) == q \\notin on /\\ on' = on \\cup {{q}}\nNext == \\E q \\in P : Step(q)
{}\nInv == Power(P) # 1\n====",
            definition.replace("WEIGHT", "IF ENABLED (p \\in on') THEN 1 ELSE 0")
        );
        let said = outcome(&Files::new(&body, "CONSTANT P = {a, b, c} INVARIANT Inv"), &[]);
        assert!(said.starts_with("Inv unknown") && said.contains("enabled"), "{said}");
    }
}

#[test]
fn a_recursion_in_a_let_is_another_one_each_time_that_its_definition_is_entered() {
    for definitions in [
        r"RECURSIVE Rising(_, _)
Rising(k, S) == LET f[T \in SUBSET S] == IF T = {} THEN 0 ELSE k + Rising(k + 1, T \ {CHOOSE x \in T : TRUE}) IN f[S]
Total(S) == Rising(1, S)",
        r"Sum(k, G(_), U) == LET RECURSIVE F(_)
                       F(S) == IF S = {} THEN 0 ELSE k + G(S \ {CHOOSE x \in S : TRUE})
                   IN F(U)
Five(S) == Sum(5, LAMBDA T : 0, S)
Total(S) == Sum(1, Five, S)",
    ] {
        let body = format!(
            "CONSTANT P\nVARIABLE on\nInit == on = {{}}\nNext == \\E p \\in P : on' = on \\cup {{p}}\n{definitions}
Inv == Cardinality(on) > 600 => Total(on) = Cardinality(on)"
        );
        assert_eq!(wrongly_general(&Files::of(&body, "CONSTANT P = {a, b} INVARIANT Inv")), "", "{definitions}");
    }
}
