//! Constants, modules and the `.cfg`: a proof covers the values that the files give, or is refused.

use super::*;

/// Each process may step where `guard` holds, and `Inv` says that none does.
fn guarded(head: &str, guard: &str, config: &str) -> Files {
    let body = r"VARIABLE x
Init == x = [p \in P |-> 0]
Next == \E p \in P : (GUARD) /\ x' = [x EXCEPT ![p] = 1]
Inv == \A p \in P : x[p] = 0";
    Files::of(&format!("{head}\n{}", body.replace("GUARD", guard)), &format!("{config} INVARIANT Inv"))
}

#[track_caller]
fn assert_refused(files: &Files, cause: &str) {
    let said = refusal(files);
    assert!(said.contains(cause), "{said}");
}

#[test]
fn a_process_that_the_cfg_spells_out_is_not_taken_to_differ_from_that_value() {
    let cases = [
        (r#"p = "a""#, r#"P = {"a", "b"} K = 0"#),
        ("p = K", "P = {1, 2} K = 1"),
        ("p = K /\\ K >= 0", "P = {1, 2} K = 1"),
        (r"p \in K", "P = {1, 2} K = {2}"),
        (r"\E Q \in K : p \in Q", r#"P = {"a", "b"} K = {{"a"}, {"b"}}"#),
        (r"p \in Nat", "P = {1, 2} K = 0"),
        (r"p \in 1..5", "P = {1, 2} K = 0"),
        (r"p \in STRING", r#"P = {"a"} K = 0"#),
        (r"Cardinality({p, 1}) = 1", "P = {1, 2} K = 0"),
        (r#"{<<p, "m">>} = {<<1, "m">>}"#, "P = {1, 2} K = 0"),
        ("x[1] = 0", "P = {1, 2} K = 0"),
        ("[x EXCEPT ![1] = 5] # x", "P = {1, 2} K = 0"),
        ("p = TRUE", "P = {TRUE, FALSE} K = 0"),
        ("p = {}", "P = {{}, {1}} K = 0"),
    ];
    for (guard, values) in cases {
        let files = guarded("CONSTANTS P, K", guard, &format!("CONSTANTS {values}"));
        assert_refused(&files, "this depends on which numbers, strings or other values the processes are");
    }
    assert_refused(&guarded("CONSTANT P\nASSUME P \\subseteq Nat", "TRUE", ""), "this depends on which numbers");
    assert_refused(&guarded("CONSTANT P\nK == 0", "p = K", "CONSTANTS P = {a, b} K = a"), "names particular processes");
}

#[test]
fn a_value_that_no_process_has_is_no_process() {
    for (guard, values) in [("p = 0", "{1, 2}"), (r#"p = "none""#, r#"{"a"}"#), (r"p \in Nat", "{a, b}")] {
        assert_verdicts(&guarded("CONSTANT P", guard, &format!("CONSTANT P = {values}")).module, &[], "Inv holds");
    }
}

#[test]
fn exhaustive_search_does_not_rename_a_process_that_a_property_names() {
    let files = guarded("CONSTANT P\nOther == \\A p \\in P : p # 1", "TRUE", "CONSTANT P = {1, 2}");
    let searched = report("explore", &files.module, &["--param=P=2", "--spec=Other", "--spec=Inv"]);
    assert_eq!(verdicts(&searched), "Inv violated P=2, Other unknown");
}

#[test]
fn a_constant_is_a_process_or_a_number_only_if_the_specification_says_so() {
    let optional = "CONSTANTS P, Leader, None\nASSUME Leader \\in P \\cup {None}";
    assert_refused(&guarded(optional, "Leader = None", "CONSTANTS None = None Leader = None"), "has other values");
    assert_refused(&guarded("CONSTANTS P, Leader", "p = Leader", ""), "`Leader` has no value");
    assert_refused(&guarded("CONSTANTS P, Mode", r#"Mode = "fast""#, ""), "`Mode` has no value");
    for guard in ["K # 0 /\\ p = K", "K # 0 /\\ K = \"fast\""] {
        assert_refused(&guarded("CONSTANTS P, K", guard, ""), "is taken for a number");
    }
    assert_refused(&guarded("CONSTANTS P, K\nASSUME K = 0 \\/ K \\in P", "TRUE", ""), "is taken for a number");
    let positive = guarded("CONSTANTS P, K\nASSUME K \\in Nat \\ {0}", "0 \\in {K}", "");
    assert_verdicts(&positive.module, &[], "Inv holds");
    assert_verdicts(&guarded("CONSTANTS P, K", "K = 2", "").module, &[], "Inv violated P=1 K=2");
}

#[test]
fn what_a_reading_leaves_out_is_stated() {
    let cases = [
        ("CONSTANTS P, K\nASSUME K \\in Int", "K < 0", "", "only where K >= 0"),
        ("CONSTANTS P, K\nASSUME K \\in -1..1", "K < 0", "", "only where K >= 0"),
        ("CONSTANT P\nK == 5", "K = 5", "CONSTANT K = 1", "K is 1"),
        ("CONSTANTS P, K\nOne == 1", "K = 5", "CONSTANT K <- One", "K is One"),
        ("CONSTANTS P, K, Fast", "K = Fast", "CONSTANTS K = slow Fast = Fast", "K is slow"),
        ("CONSTANTS P, K", "K \\notin P", "CONSTANTS P = {a, b} K = a", "K is any one of P"),
        (
            "CONSTANT P\nNone == CHOOSE v : v \\notin P\nNil == CHOOSE w : w \\notin  P",
            "None # Nil",
            "",
            "the value outside P is unlike all others",
        ),
    ];
    for (head, guard, config, caveat) in cases {
        let report = assert_verdicts(&guarded(head, guard, config).module, &[], "Inv holds");
        assert_eq!(report["caveats"], serde_json::json!([caveat]));
    }
    let fresh = "CONSTANT P\nFresh(S) == CHOOSE v : v \\notin S";
    assert_refused(&guarded(fresh, "Fresh({Fresh({})}) # Fresh({})", ""), "is not one constant set");
    assert_refused(&guarded("CONSTANT P", "1 = CHOOSE v : v \\notin {x[q] : q \\in P}", ""), "is not one constant set");
}

#[test]
fn an_assumption_is_never_made_stronger() {
    let assuming = |text: &str| guarded(&format!("CONSTANTS P, K\nASSUME {text}"), "K > 1", "");
    assert_refused(&assuming(r"\E t \in Nat : K = 3 * t + 1 \/ K = 1"), "cannot be told exactly");
    assert_verdicts(&assuming("K % 3 = 1").module, &[], "Inv violated P=1 K=4");
    assert_verdicts(&assuming(r"\E t \in Nat : K = t + 3").module, &[], "Inv violated P=1 K=3");
}

#[test]
fn an_instance_keeps_its_local_definitions() {
    let files = guarded("CONSTANT P\nINSTANCE A\nINSTANCE B", "Limit = 1 /\\ Own = 5", "");
    files.add("B.tla", "---- MODULE B ----\nLimit == 1\n====");
    files.add("A.tla", "---- MODULE A ----\nLOCAL Limit == 5\nOwn == Limit\n====");
    assert_verdicts(&files.module, &[], "Inv violated P=1");
    files.add("A.tla", "---- MODULE A ----\nLimit == 5\nOwn == Limit\n====");
    assert_refused(&files, "`Limit` is defined twice");
    files.add("A.tla", "---- MODULE A ----\nEXTENDS B\nOwn == 5\n====");
    assert_verdicts(&files.module, &[], "Inv violated P=1");
}

#[test]
fn a_name_means_what_it_does_in_its_own_module() {
    let with_modules = |head: &str, guard: &str, config: &str| {
        let files = guarded("", guard, config);
        let body = std::fs::read_to_string(&files.module).unwrap();
        files.add("M.tla", &body.replace("TLC\n", &format!("TLC{head}\nCONSTANT P\n")));
        let modules = [
            ("Lib", "CONSTANT K\nVal == K\nNone == CHOOSE v : v \\notin {K}\nNil == None"),
            ("One", "LOCAL INSTANCE Lib WITH K <- 1\nLOCAL Cardinality(S) == 0\nA == Val + Cardinality({5})"),
            ("Two", "LOCAL INSTANCE Lib WITH K <- 2\nB == Val"),
        ];
        for (name, body) in modules {
            files.add(&format!("{name}.tla"), &format!("---- MODULE {name} ----\n{body}\n===="));
        }
        files
    };
    let reached = [
        (", One, Two", "A = 1 /\\ B = 2 /\\ Cardinality({7}) = 1"),
        (", One\nINSTANCE Lib WITH K <- 2", "A = 1 /\\ Val = 2"),
        ("\nI == INSTANCE Lib WITH K <- 1\nNone == CHOOSE v : v \\notin {1}", "I!None = None"),
        ("\nI == INSTANCE Lib WITH K <- 1\nJ == INSTANCE Lib WITH K <- 2", "I!None # J!None"),
    ];
    for (head, guard) in reached {
        assert_verdicts(&with_modules(head, guard, "").module, &[], "Inv violated P=1");
    }
    let refused = [
        ("\nINSTANCE Lib WITH K <- 1\nINSTANCE Lib WITH K <- 2", "Val = 2", "", "`Val` is defined twice"),
        ("\nINSTANCE Lib WITH K <- 1", "Nil = None", "CONSTANT None = None", "used inside an INSTANCE"),
        ("\n---- MODULE Two ----\nB == 3\n====\nI == INSTANCE Two", "I!B = 3", "", "inside another"),
        ("\nf == <<0>>", "LET f[n \\in 1..2] == IF n = 1 THEN 2 ELSE f[1] IN f[2] = 2", "", "by recursion"),
    ];
    for (head, guard, config, cause) in refused {
        assert_refused(&with_modules(head, guard, config), cause);
    }
}

#[test]
fn an_invariant_is_not_weakened_to_a_property_of_the_first_state() {
    let files = guarded("CONSTANT P", "TRUE", "PROPERTY Inv");
    assert_verdicts(&files.module, &[], "Inv violated P=1");
    files.add("M.cfg", "PROPERTY Inv");
    let report = assert_verdicts(&files.module, &[], "Inv holds");
    assert!(report["warnings"][0].as_str().unwrap().contains("speaks only of the first state"), "{report}");
}

fn algorithm(before: &str, body: &str, config: &str) -> Files {
    let algorithm = format!("--algorithm A {{ process (p \\in P) variables x = 0, y = 0; {{\n a: {body}\n}} }}");
    let text = format!("CONSTANT P\n(* {before} *)\n(* {algorithm} *)\nInv == \\A q \\in P : y[q] = 0");
    Files::of(&text, &format!("SPECIFICATION Spec {config}"))
}

#[test]
fn the_options_of_an_algorithm_give_it_fairness() {
    let with = |options| algorithm(options, "x := 1;", "PROPERTY Termination");
    assert_verdicts(&with("PlusCal options (-label)").module, &[], "Termination violated P=1");
    for options in ["PlusCal options (-termination)", "PlusCal options (wf)", "PlusCal options (-label, -sf)"] {
        assert_verdicts(&with(options).module, &[], "Termination holds");
    }
    assert_refused(&with("PlusCal options (-nof)"), "the option `nof` is not supported");
}

#[test]
fn a_missing_label_never_makes_two_steps_one() {
    let bodies = [
        "if (x = 0) { b: x := 1 }; y := 1",
        "either { x := 1 } or { goto a }; y := 1",
        "with (v \\in {1}) { if (x = v) { goto Done } }; y := 1",
        "{ x := 1; b: skip }; y := 1",
    ];
    for body in bodies {
        assert_refused(&algorithm("PlusCal options (-label)", body, "INVARIANT Inv"), "this needs a label");
    }
    let after_a_loop = algorithm("", "while (x = 0) { b: x := 1 }; y := 1", "INVARIANT Inv");
    assert_verdicts(&after_a_loop.module, &[], "Inv violated P=1");
}

#[test]
fn a_branch_may_end_in_a_semicolon() {
    let bodies = [
        "if (x = 1) x := 2; else y := 1;",
        "if (x = 1) { x := 2 }; \\* never\n else { y := 1 };",
        "either x := 2; or y := 1;",
    ];
    for body in bodies {
        assert_verdicts(&algorithm("", body, "INVARIANT Inv").module, &[], "Inv violated P=1");
    }
}
