//! An algorithm means what the translator makes of it, and a translation in the file means itself.

use super::*;

/// `Inv` says that no process sets `y`.
fn algorithm(options: &str, body: &str, config: &str) -> Files {
    let algorithm = format!("--algorithm A {{ process (p \\in P) variables x = 0, y = 0; {{\n a: {body}\n}} }}");
    let text =
        format!("CONSTANT P\n(* PlusCal options ({options}) *)\n(* {algorithm} *)\nInv == \\A q \\in P : y[q] = 0");
    Files::of(&text, &format!("SPECIFICATION Spec {config}"))
}

fn extended(files: Files, more: &str) -> Files {
    let text = std::fs::read_to_string(&files.module).unwrap();
    files.add("M.tla", &text.replace("\n====", &format!("\n{more}\n====")));
    files
}

#[test]
fn the_options_of_an_algorithm_give_it_fairness() {
    let with = |options| algorithm(options, "x := 1;", "PROPERTY Termination");
    for options in ["-label", "-labelRoot wf", "termination, nof"] {
        assert_verdicts(&with(options).module, &[], "Termination violated P=1");
    }
    for options in ["-termination", "wf", "-label, -sf", "wfNext"] {
        assert_verdicts(&with(options).module, &[], "Termination holds");
    }
    assert_refused(&with("wf sf"), "only one of the options");
    assert_refused(&with("fast"), "`fast` is not an option");
}

/// In each, `y := 1` and the next assignment to `x` are steps of their own.
#[test]
fn labels_are_added_where_the_translator_adds_them() {
    let bodies = [
        "y := 1; if (x = 0) { b: skip }; x := 2",
        "y := 1; either { skip } or { goto Done }; x := 2",
        "x := 1; y := 1; x := 2",
        "y := 1; while (x = 0) { x := 2 }",
        "x := 1; if (TRUE) { b: y := 1; with (v \\in {2}) { x := v } }",
    ];
    for body in bodies {
        let with = |options| {
            extended(algorithm(options, body, "INVARIANT Both"), "Both == \\A q \\in P : y[q] = 1 => x[q] = 2")
        };
        assert_verdicts(&with("label").module, &[], "Both violated P=1");
        assert_refused(&with(""), "needs a label");
    }
    let named = algorithm("-label -labelRoot Step", "x := 1; x := 2", "INVARIANT Never");
    assert_verdicts(&extended(named, "Never == \\A q \\in P : pc[q] # \"Step1\"").module, &[], "Never violated P=1");
    let after_a_loop = algorithm("", "while (x = 0) { b: x := 1 }; y := 1", "INVARIANT Inv");
    assert_verdicts(&after_a_loop.module, &[], "Inv violated P=1");
}

#[test]
fn what_the_translator_accepts_is_read() {
    let bodies = [
        "if (x = 1) x := 2; else y := 1;",
        "if (x = 1) { x := 2 }; \\* never\n else { y := 1 };",
        "either x := 2; (* and *) or y := 1;",
        "if (x = 0) x := 2 || y := 1 - x; else skip",
        "with (v \\in {1}; w = v,) y := w",
        "await \\/ FALSE\n\t  \\/ TRUE; y := 1",
        "goto \"b\"; b: y := 1",
        // The translator puts spaces for a tab, also in a string.
        "await \"\\t\" # \"\t\"; y := 1",
    ];
    for body in bodies {
        assert_verdicts(&algorithm("", body, "INVARIANT Inv").module, &[], "Inv violated P=1");
    }
    let other_syntax = r"CONSTANT P
(* --algorithm A variables y = 0, z, process w \in P begin
  l: if /\ z = defaultInitValue then y := 1 elsif \/ FALSE then skip end if end process end algorithm; *)
Inv == y = 0";
    assert_verdicts(&Files::of(other_syntax, "INVARIANT Inv").module, &[], "Inv violated P=1");
}

#[test]
fn what_the_translator_refuses_is_refused() {
    let cases = [
        ("if (x = 0) { x := 1 } y := 1", "a `}` needs one too"),
        ("x := 1; with (v \\in {1}) { skip }; x := 2", "assigned twice"),
        ("with (v \\in {1}) { b: skip }", "cannot have a label"),
        ("z := 1", "`z` is not a variable"),
        ("x = 1", "expected `:=`"),
        ("b: skip", "has two labels"),
        ("skip; a: skip", "has a `a` already"),
        ("either { skip }", "has no `or`"),
        ("await (x = 0; skip", "is never closed"),
        ("await x = 0 => x = 0 => x = 0", "binds tighter"),
    ];
    for (body, cause) in cases {
        assert_refused(&algorithm("label", body, "INVARIANT Inv"), cause);
    }
}

#[test]
fn an_argument_that_the_translator_would_misplace_is_refused() {
    let with = |indent: usize| {
        let body = r"(* --algorithm A { variable x = 0; macro Wait(c) { await /\ x = 0
                                                         /\ c }
{ a: Wait(x + 1 =
GAP1); b: x := 1 } } *)
Inv == x = 0";
        Files::of(&body.replace("GAP", &" ".repeat(indent)), "SPECIFICATION Spec INVARIANT Inv")
    };
    assert_verdicts(&with(10).module, &[], "Inv violated");
    assert_refused(&with(9), "the translator would misplace it");
}

#[test]
fn names_that_clash_are_renamed_as_by_the_translator() {
    let body = r#"CONSTANT P
(* --algorithm A { process (w \in P) variable x = 0; { l: x := 1 } process (c = "c") variable x = 5; { l: x := 6 } } *)
Named == \A q \in P : pc[q] \in {"l_", "Done"} /\ x_[q] < 2 /\ pc["c"] \in {"l", "Done"} /\ x > 4"#;
    assert_verdicts(&Files::of(body, "CONSTANT P = {a} INVARIANT Named").module, &[], "Named holds");
}

#[test]
fn the_definitions_of_a_translation_can_be_used_and_replaced() {
    let start = r#"Other == x = [q \in P |-> 1] /\ y = [q \in P |-> 0] /\ pc = [q \in P |-> "a"]"#;
    let replaced = extended(algorithm("", "if (x = 1) y := 1", "INVARIANT Inv CONSTANT Init <- Other"), start);
    assert_verdicts(&replaced.module, &[], "Inv violated P=1");

    // Only the stuttering at the end can set `over`.
    let watcher = r#"ASSUME P # {}
VARIABLE over
Watched == Init /\ over = FALSE /\ [][Next /\ over' = \A q \in P : pc[q] = "Done"]_<<vars, over>>
Open == ~over"#;
    for (options, expected) in [("", "Open violated P=1"), ("noDoneDisjunct", "Open holds")] {
        let files = extended(algorithm(options, "skip", ""), watcher);
        files.add("M.cfg", "SPECIFICATION Watched INVARIANT Open");
        assert_verdicts(&files.module, &[], expected);
    }
    assert_refused(&algorithm("", "while (TRUE) { x := 1 }", "PROPERTY Termination"), "`Termination` is not defined");
    let mixed = "(* --algorithm A { variable x = 0;
  process (a = 1) { one: x := 1 } process (b = 2) { two: while (TRUE) { x := 2 } } } *)";
    assert_refused(&Files::of(mixed, "SPECIFICATION Spec PROPERTY Termination"), "`Termination` is not defined");
}

#[test]
fn a_translation_in_the_file_is_the_specification() {
    let with = |in_algorithm: u8, in_translation: u8| {
        let body = format!(
            r"CONSTANT P
(* --algorithm A {{ process (p \in P) variable y = 0; {{ a: while (TRUE) {{ y := {in_algorithm} }} }} }} *)
\* BEGIN TRANSLATION
VARIABLE y
Init == y = [self \in P |-> 0]
p(self) == y' = [y EXCEPT ![self] = {in_translation}]
Next == (\E self \in P: p(self))
Spec == Init /\ [][Next]_vars
\* END TRANSLATION
Inv == \A q \in P : y[q] = 0"
        );
        Files::of(&body.replace("\nInit", "\nvars == <<y>>\nInit"), "INVARIANT Inv")
    };
    for (in_algorithm, in_translation, expected) in [(0, 1, "Inv violated P=1"), (1, 0, "Inv holds")] {
        let report = assert_verdicts(&with(in_algorithm, in_translation).module, &[], expected);
        assert!(report["warnings"][0].as_str().unwrap().contains("out of date: its `p`"), "{report}");
    }
    assert_eq!(assert_verdicts(&with(1, 1).module, &[], "Inv violated P=1")["warnings"], serde_json::json!([]));
}
