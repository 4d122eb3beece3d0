//! What lies outside the fragment is refused or unknown, with its line, the construct and a way to rewrite it.

use super::*;

const HEAD: &str =
    "CONSTANT N\nP == 1..N\nVARIABLES x, s\nInit == x = [p \\in P |-> 0] /\\ s = {}\nOk == \\A p \\in P : x[p] >= 0";

#[test]
fn actions_outside_the_fragment() {
    let actions = [
        r"\E p, q \in P : p < q /\ x' = [x EXCEPT ![p] = 1] /\ s' = s",
        r"\E p \in P : x' = [x EXCEPT ![p + 1] = 1] /\ s' = s",
        r"x' = [x EXCEPT ![1] = 1] /\ s' = s",
        r"\E p \in P : p \in {1, 2} /\ x' = [x EXCEPT ![p] = 1] /\ s' = s",
        r"\E p \in P : s' = s \cup {p, 1} /\ x' = x",
        r"x' = [p \in P |-> 1] /\ s' = s",
        r"\E p, q \in P : x' = [x EXCEPT ![p] = q] /\ s' = s",
        r"\E p \in P : x' = [x EXCEPT ![p] = @ + 1] /\ s' = s",
        r"\E p \in P : x' = [x EXCEPT ![p] = 1]",
        r"\E p, q \in P : x' = x /\ (s' = s \cup {<<p, q>>} \/ s' = s \ {<<p, q>>})",
        r"\E p, q, r \in P : x' = x /\ s' = s \cup {<<p, q, r>>}",
        r"\E p, q \in P : x' = x /\ s' = s \cup {<<p, q>>} /\ Cardinality(s) < N",
        r"x' = x /\ s' = s \cup {CHOOSE p \in P : TRUE}",
        r"\E p \in P : x' = x /\ s' = s \cup {p} /\ Cardinality(s) * N < 2",
        r"\E p \in P : x' = x /\ s' = s \cup {p} /\ Cardinality(s) \div 2 < 2",
        r#"x' = x /\ s' = {"on"} \ s"#,
        r"ENABLED (x' # x) /\ UNCHANGED <<x, s>>",
        r"x' = Append(x, 1) /\ s' = s",
        r"\E p : x' = x /\ s' = s",
        r"x' = x /\ s' = s \/ FALSE",
        r"x' = x /\ s' = ss",
        r"x' = x /\ s' = s /\ Next",
    ];
    // Safety has the wider fragment.
    let config = "INVARIANT Ok PROPERTY Settles";
    let each = actions.map(|action| {
        format!(
            "{action}\n  {}\n",
            outcome(&Files::of(&format!("{HEAD}\nNext == {action}\nSettles == <>[]Ok"), config), &[])
        )
    });
    insta::assert_snapshot!(each.concat());
}

#[test]
fn broken_files() {
    let whole = format!("{HEAD}\nNext == UNCHANGED <<x, s>>");
    let algorithm = |body: &str| {
        Files::of(
            &format!("CONSTANT P\n(* --algorithm A {{ variable v = 0;\n{body} }} *)"),
            "SPECIFICATION Spec PROPERTY Termination",
        )
    };
    let deep = |open: &str, close: &str, n| {
        Files::of(&format!("{whole}\nDeep == {}TRUE{}", open.repeat(n), close.repeat(n)), "INVARIANT Deep")
    };
    let doubling: String = (1..40).map(|i| format!("D{i} == D{0} /\\ D{0}\n", i - 1)).collect();
    let cases = [
        Files::of(&whole, "INVARIANT Okay"),
        Files::of(&whole, "INVARIENT Ok"),
        Files::of(&whole, "INVARIANT Ok ACTION_CONSTRAINT Ok"),
        Files::of(&whole, "INVARIANT Ok CONSTANT N = {1,"),
        Files::of(&whole, "INVARIANT Ok CONSTANT M <- Ok"),
        Files::of(&whole, "INVARIANT Ok (* open"),
        Files::of(&format!("{whole}\nSpec == Init /\\ [][Next]_x"), "SPECIFICATION Spec INVARIANT Ok"),
        Files::of(&format!("{whole}\nSpec == Init /\\ [][Next]_<<x, s>> /\\ []Ok"), "SPECIFICATION Spec INVARIANT Ok"),
        Files::of(&format!("{whole}\nOk == TRUE"), "INVARIANT Ok"),
        Files::of(&format!("{whole}\nBad == (1 + \nMore == 2"), "INVARIANT Ok"),
        Files::of(&format!("{whole}\nASSUME N < 0"), "INVARIANT Ok"),
        Files::of(&whole.replace(" /\\ s = {}", ""), "INVARIANT Ok"),
        Files::of(&whole.replace("|-> 0", "|-> 99999999999999999999"), "INVARIANT Ok"),
        Files::of(&format!("D0 == TRUE\n{doubling}{whole} /\\ D39"), "INVARIANT Ok"),
        Files::of(HEAD, "INVARIANT Ok"),
        Files::new("---- MODULE M ----\nEXTENDS M\n====", ""),
        Files::new("---- MODULE M ----\nVARIABLE x\nInit == x = 0\n", ""),
        Files::new("not a module", ""),
        deep("(", ")", 5_000),
        Files::of(
            &format!("THEOREM TRUE\n{}", (1..4000).map(|level| format!("<{level}>1. TRUE\n")).collect::<String>()),
            "",
        ),
        deep("/\\ ", "", 5_000),
        algorithm("process (p \\in P) { v := 1 }"),
        algorithm("process (p \\in P) { a: v := 1; v := 2 }"),
        algorithm("process (p \\in P) { a: skip; while (TRUE) { skip } }"),
        algorithm("process (p \\in P) { a: goto b }"),
        algorithm("process (p \\in P) { a: v := }"),
        algorithm("macro M() { M() } process (p \\in P) { a: M() }"),
        algorithm("procedure F() { f: return } process (p \\in P) { a: call F() }"),
    ];
    insta::assert_snapshot!(cases.map(|files| outcome(&files, &[])).join("\n"));
}

#[test]
fn one_property_that_cannot_be_translated_does_not_stop_the_others() {
    let body = r"Next == \E p \in P : x' = [x EXCEPT ![p] = 1] /\ s' = s
Ordered == \A p, q \in P : p < q => x[p] >= x[q]
Step == [][x' # x]_x
One == \E p \in P : [](x[p] = 0)
Missing == Permutations(s) = {}";
    let files = Files::of(&format!("{HEAD}\n{body}"), "INVARIANTS Ordered Missing Ok PROPERTIES Step One");
    // Two of them are broken at a small size, which takes no translation.
    let report = assert_verdicts(
        &files.module,
        &[],
        "Ordered violated N=2, Missing unknown, Ok holds, Step holds, One violated N=0",
    );
    assert!(
        properties(&report)[1]["reason"].as_str().unwrap().contains("M.tla:12:12: `Permutations` is not supported")
    );
}

#[test]
fn condition_based_consensus_is_unknown_as_its_maximum_can_have_no_value() {
    let Some(file) = public("cbc_max") else { return };
    let files =
        Files::new(&std::fs::read_to_string(file).unwrap(), "CONSTANTS Values = {1, 2} Bottom = 0 INVARIANT Agreement");
    assert_outcome(&files, "Agreement unknown: M.tla:42:13: there can be nothing to choose from");
}

/// A set of quorums that a step can change is not followed.
const STORED_QUORUMS: &str = r"CONSTANT P
VARIABLES quorums, yes, out
Init == quorums = {Q \in SUBSET P : 2 * Cardinality(Q) > Cardinality(P)} /\ yes = {} /\ out = FALSE
Next == /\ quorums' = quorums \ {{}}
        /\ \/ \E p \in P : yes' = yes \cup {p} /\ UNCHANGED out
           \/ yes \in quorums /\ out' = TRUE /\ UNCHANGED yes
Inv == out => yes # {}";

#[test]
fn a_proof_for_the_listed_processes_says_what_is_in_the_way_of_a_wider_one() {
    let text = output("verify", &Files::of(STORED_QUORUMS, "CONSTANT P = {a, b} INVARIANT Inv").module, &[]);
    assert!(text.contains("for 2 processes only") && !text.contains("make the processes a CONSTANT"), "{text}");
    assert!(text.contains("in the way of a proof for every number of them") && text.contains("M.tla:4:11"), "{text}");
}

#[test]
fn an_unknown_starts_with_the_obstacles_and_tells_of_the_search_at_the_size_of_the_model() {
    let body = r"CONSTANT P
VARIABLES x, y
Init == x = [p \in P |-> 2] /\ y = 1
Next == \E p \in P : y' = (y * y + x[p]) % 1009 /\ UNCHANGED x
Inv == y # 0";
    let said = outcome(&Files::of(body, "CONSTANT P = {a, b} INVARIANT Inv"), &[]);
    assert!(said.starts_with("Inv unknown: M.tla:"), "{said}");
    assert!(said.contains("exhaustive search at the model's own size found no violation"), "{said}");
}
