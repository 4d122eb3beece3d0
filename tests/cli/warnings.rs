//! Vacuity, halting runs, open counters, and `lint`.

use super::{Desk, properties, vote};

const STAY: &str = "0: Idle -> Idle; 0: Voted -> Voted; 0: Done -> Done;";

/// The warnings of `verify` about a model whose properties hold.
fn warnings(model: &str) -> Vec<String> {
    let desk = Desk::new(&[("m.ta", model)]);
    let warnings: Vec<String> =
        serde_json::from_value(desk.json("verify m.ta", 0)["files"][0]["warnings"].clone()).unwrap();
    desk.run("verify m.ta --deny-warnings", i32::from(!warnings.is_empty()));
    warnings
}

#[test]
fn a_premise_that_no_run_meets_is_named() {
    for (formula, premise) in [
        ("T > N -> [](Done == 0)", "T > N"),
        ("Voted != 0 -> [](Done == 0)", "Voted != 0"),
        ("Voted == 0 || [](Done == 0)", "Voted != 0"),
        ("[](Lost != 0 -> [](Done == 0))", "Lost != 0"),
        ("[](Lost != 0 -> Done == 0)", "Lost != 0"),
        ("N == 1 -> [](Done != 0 -> Idle == 0)", "Done != 0"),
        ("<>[](Lost != 0) -> [](Done != 0 -> <>(Idle == 0))", "<>[](Lost != 0)"),
        ("[]<>(Done != 0) && []<>(Idle == N) -> <>(Lost != 0)", "[]<>(Done != 0) && []<>(Idle == N)"),
    ] {
        assert_eq!(
            warnings(&vote(STAY, &format!("p: {formula};"))),
            [format!("m.ta:7:10: `p` is vacuous: no run meets its premise `{premise}`")]
        );
    }
}

#[test]
fn a_property_that_no_configuration_breaks_is_vacuous() {
    for formula in ["[](Done >= 0)", "[](Done < 2 || Done + Idle > 1)", "<>[](Idle == 0) -> <>(Idle < 3)", "N > T"] {
        let found = warnings(&vote(STAY, &format!("p: {formula};")));
        assert_eq!(
            found,
            ["m.ta:7:10: `p` is vacuous: it is true in every configuration, whatever the rules do"],
            "{formula}"
        );
    }
}

#[test]
fn a_proof_with_content_has_no_warning() {
    let spec = "a: [](Lost == 0); b: [](Done != 0 -> votes > T); c: <>[](Idle == 0) -> <>(votes == N); d: Done == 0;";
    assert_eq!(warnings(&vote(STAY, spec)), [""; 0]);
}

#[test]
fn a_deadlock_is_warned_of_and_breaks_liveness_with_stuttering() {
    let model = vote("0: Done -> Done;", "p: <>[](Idle == 0) -> <>(Done != 0);");
    let found = warnings(&model);
    assert!(found.len() == 1 && found[0].contains("holds only because a run that halts does not count"), "{found:?}");
    let desk = Desk::new(&[("m.ta", &model)]);
    let report = desk.json("verify m.ta --stuttering", 1);
    let run = &properties(&report)[0]["counterexample"];
    assert_eq!((run["loop_start"].as_u64(), run["steps"].as_array().unwrap().len()), (Some(1), 1));
    desk.run("verify m.ta --stuttering", 1)
        .says("then the run halts")
        .says("1 process is stuck in Voted for ever, because votes = 1 <= 1");
}

#[test]
fn an_open_counter_is_warned_of_once() {
    let model = vote("", "a: [](Lost == 0); b: [](Done <= N);");
    let found = warnings(&model.replace("votes == 0;", ""));
    assert!(found.len() == 1 && found[0].contains("leaves the counter `votes` open"), "{found:?}");
    assert_eq!(warnings(&model.replace("votes == 0;", "votes == T + 1;")), [""; 0]);
}

#[test]
fn lint_finds_what_no_parameters_use() {
    let desk = Desk::new(&[
        (
            "dead.ta",
            &vote(
                "0: Idle -> Lost when (votes >= N);\n 0: Lost -> Done; 0: Voted -> Done when (votes > 1000 * T + 500);",
                "",
            ),
        ),
        ("clean.ta", &vote("0: Voted -> Lost when (votes >= N);", "p: [](Done <= N);")),
    ]);
    insta::assert_snapshot!(desk.run("lint dead.ta", 0).out);
    desk.run("lint dead.ta --deny-warnings", 1);
    assert_eq!(desk.run("lint clean.ta --deny-warnings", 0).out, "0 warnings\n");
    desk.run("lint clean.ta --assume N<T", 2);
}

#[test]
fn lint_says_where_taco_reads_another_automaton() {
    let differences = |guard: &str, property: &str| {
        let desk =
            Desk::new(&[("m.ta", &vote(&format!("1: Voted -> Lost when ({guard});"), &format!("P: {property};")))]);
        assert!(!desk.tav("verify m.ta").out.contains("TACO"));
        desk.tav("lint m.ta").out.matches("TACO").count()
    };
    for guard in ["votes >= N / 2", "votes < (N + T) / 2", "votes == 3 / 2"] {
        assert_eq!(differences(guard, "[](Lost <= N)"), 1, "{guard}");
    }
    for guard in ["votes > N / 2", "votes <= (N + T) / 2", "votes >= (2 * N + 4) / 2"] {
        assert_eq!(differences(guard, "[](Lost <= N)"), 0, "{guard}");
    }
    assert_eq!(differences("true", "N == 1 || N == 2 -> [](Lost <= 2)"), 1);
    assert_eq!(differences("true", "(N == 1 || N == 2) -> [](Lost <= 2) || N == 0"), 0);
}

#[test]
fn a_protocol_is_spoken_of_in_its_own_words() {
    let protocol = "protocol Forward parameters N processes N
        process { input yes: bool var cert = false
          join: upon yes or some(cert) { cert = true }
          leave: upon cert and not yes { cert = false } }
        property Quiet: none(yes) implies always none(cert)
        property Ends: count(yes) > 100 implies eventually always none(cert and not yes)
        property Idle: none(yes) implies always (some(cert) implies always none(cert))";
    let ran = Desk::new(&[("m.tav", protocol)]).run("verify m.tav -v", 3);
    ran.says("invariant 1.1: count(cert and not yes) == 0");
    ran.says("the rule `join` on line 3 has the guard `count(").says("no run meets its premise `count(");
    assert!(!ran.steady().contains("loc_"), "{}", ran.steady());
}

#[test]
fn a_protocol_with_hundreds_of_local_states_still_has_its_premises_checked() {
    let each = |line: &dyn Fn(usize) -> String| (0..8).map(line).collect::<String>();
    let variables = each(&|i| format!("var v{i} = false upon true {{ v{i} = true }} "));
    let all = each(&|i| format!(" and v{i}"));
    let protocol = format!(
        "protocol Many parameters N processes N process {{ {variables} }}
         property Idle: some(v0) implies always none(true {all})"
    );
    Desk::new(&[("m.tav", &protocol)]).run("verify m.tav -vv", 0).says("lowered facts=").says("`Idle` is vacuous");
}
