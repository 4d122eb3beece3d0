//! Proof folders that someone has tampered with, in each format.

use super::proofs::{MODEL, contents, edit_json, proved};
use super::{Desk, Ran, repository};
use serde_json::{Value, json};

/// The same claims in format 1, as the first release wrote them, and in today's format.
fn folders() -> [Desk; 2] {
    let first = Desk::new(&[]);
    contents(&repository("tests/stored/669e16a/small")).into_iter().for_each(|(name, text)| first.write(&name, text));
    [first, proved()]
}

fn edit_claims(desk: &Desk, edit: impl FnOnce(&mut Vec<Value>)) {
    edit_json(desk, "proof/manifest.json", |manifest| {
        edit(manifest["models"][0]["properties"].as_array_mut().unwrap())
    });
}

fn manifest(desk: &Desk, folder: &str) -> Value {
    serde_json::from_str(&desk.read(&format!("{folder}/manifest.json"))).unwrap()
}

/// Changes the list of properties in the manifest, after which the recheck must fail with these words.
#[track_caller]
fn forged(words: &str, edit: impl Fn(&mut Vec<Value>, &Desk)) {
    for desk in folders() {
        edit_claims(&desk, |properties| edit(properties, &desk));
        desk.run("recheck proof", 1).says(words);
    }
}

#[test]
fn a_missing_edited_or_swapped_obligation_fails_by_name() {
    let tamperings: [fn(&Desk, &str); 4] = [
        |desk, file| std::fs::remove_file(desk.path(file)).unwrap(),
        |desk, file| desk.write(file, "(set-logic QF_LIA)\n(assert false)\n(check-sat)\n"),
        |desk, file| desk.write(file, desk.read(file).replace("(check-sat)", "(assert (= N 1))(check-sat)")),
        |desk, file| desk.write(file, desk.read("proof/m/Stuck.1.1.smt2")),
    ];
    for (tamper, desk) in tamperings.into_iter().flat_map(|tamper| folders().map(|desk| (tamper, desk))) {
        tamper(&desk, "proof/m/Stuck.1.2.smt2");
        desk.run("recheck proof", 1).says("m/Stuck.1.2.smt2 is").says("3 confirmed, 1 failed");
    }
}

#[test]
fn a_changed_or_missing_model_makes_the_proof_stale() {
    for desk in folders() {
        desk.write("m.ta", MODEL.replace("x >= 1", "x >= 0"));
        desk.run("recheck proof", 1).says("../m.ta").says("stale");
        // With the hash mended, the evidence is still about the old model.
        desk.run("prove m.ta --out new", 1);
        let hash = manifest(&desk, "new")["models"][0]["sha256"].take();
        edit_json(&desk, "proof/manifest.json", |manifest| manifest["models"][0]["sha256"] = hash);
        desk.run("recheck proof", 1).says("failed     Stuck");
        std::fs::remove_file(desk.path("m.ta")).unwrap();
        desk.run("recheck proof", 1).says("cannot read");
    }
}

#[test]
fn a_branch_cut_from_the_tree_fails_though_the_manifest_is_mended() {
    let words = "Stuck  the tree does not cover every schema: node 1 of the tree has 2 schemas, and the proof covers 1";
    forged(words, |properties, desk| {
        let proof = &mut properties[0]["evidence"]["proof"];
        proof["cases"][0]["split"]["children"].as_array_mut().unwrap().pop();
        let file = proof["obligations"].as_array_mut().unwrap().pop().unwrap();
        std::fs::remove_file(desk.path("proof").join(file.as_str().unwrap())).unwrap();
    });
    forged("has 1 cases", |properties, _| properties[0]["evidence"]["proof"]["cases"] = json!([]));
    forged("atom 7", |properties, _| properties[0]["evidence"]["proof"]["cases"][0]["split"]["atom"] = json!(7));
    forged("lists 0 obligations", |properties, _| properties[0]["evidence"]["proof"]["obligations"] = json!([]));
}

#[test]
fn a_forged_verdict_fails() {
    forged("Few  the manifest says `holds`", |properties, _| properties[2]["verdict"] = json!("holds"));
    forged("Few  the model has this property", |properties, _| drop(properties.remove(2)));
    forged("Counted  the manifest says", |properties, _| {
        properties[1]["evidence"]["proof"]["covers"] = json!("for all N")
    });
    forged("Few  m/Counted.1.smt2 is not the obligation", |properties, _| {
        (properties[2]["verdict"], properties[2]["evidence"]) = (json!("holds"), properties[1]["evidence"].clone())
    });
}

/// Here the file is exactly what the kernel gives for the forged tree, so only the solver can tell.
#[test]
fn a_true_obligation_that_is_satisfiable_fails() {
    forged("m/Few.1.smt2 is satisfiable", |properties, desk| {
        desk.write("bounded.ta", MODEL.replace("N >= 1;", "N >= 1; N <= 2;"));
        desk.run("prove bounded.ta --out other --spec Few", 0);
        desk.write("proof/m/Few.1.smt2", desk.read("other/bounded/Few.1.smt2").replace("(assert (>= 2 N))\n", ""));
        let proof = json!({"covers": "for all N >= 1", "general": ["N"], "fixed": {}, "cases": ["flow"], "obligations": ["m/Few.1.smt2"]});
        (properties[2]["verdict"], properties[2]["evidence"]) = (json!("holds"), json!({"proof": proof}));
    });
}

#[test]
fn a_counterexample_that_does_not_replay_fails() {
    let edits: [fn(&mut Value); 4] = [
        |run| run["steps"][0]["times"] = json!(2),
        |run| run["steps"][0]["rule"] = json!(99),
        |run| run["parameters"]["N"] = json!(2),
        |run| run["initial"]["Z"] = json!(1),
    ];
    for edit in edits {
        forged("m/Few.run.json is not a counterexample", |_, desk| edit_json(desk, "proof/m/Few.run.json", edit));
    }
}

/// Gives `Few`, which is false, all the evidence of a model in which it is true.
fn with_the_proof_of(other: &str, name: &str) -> (Desk, Ran) {
    let desk = proved();
    desk.write("other/m.ta", other);
    desk.run(&format!("prove other/m.ta --out theirs --spec {name}"), 0);
    let mut claim = manifest(&desk, "theirs")["models"][0]["properties"][0].take();
    claim["name"] = json!("Few");
    contents(&desk.path("theirs/m"))
        .into_iter()
        .for_each(|(file, text)| desk.write(&format!("proof/theirs/{file}"), text));
    edit_claims(&desk, |properties| {
        properties[2] = serde_json::from_str(&claim.to_string().replace("\"m/", "\"theirs/")).unwrap()
    });
    let ran = desk.run("recheck proof", 1);
    (desk, ran)
}

#[test]
fn a_safe_automaton_in_place_of_the_models_is_proved_and_is_not_the_models() {
    let safe = [
        (MODEL.replace("2: A -> D", "2: A -> D when (y < 2)"), "Few"),
        (MODEL.replace("D < 3", "D >= 0"), "Few"),
        (MODEL.into(), "Counted"),
    ];
    for (other, name) in safe {
        let (desk, ran) = with_the_proof_of(&other, name);
        ran.says("finds a run that breaks it at N = 3")
            .says("proved: yes; the model's: no")
            .says("3 confirmed, 1 failed");
        let links = json!({"automaton": format!("theirs/{name}.ta"), "proved": true, "is_the_models": false, "decided_again": true});
        assert_eq!(desk.json("recheck proof", 1)["properties"][2]["links"], links);
    }
}

#[test]
fn an_automaton_that_is_edited_missing_or_unnamed_fails() {
    type Tampering = fn(&Desk);
    let tamperings: [(Tampering, &str); 6] = [
        (
            |desk| desk.write("proof/m/Stuck.ta", desk.read("proof/m/Stuck.ta").replace("x >= 1", "x >= 2")),
            "is not the obligation",
        ),
        (|desk| desk.write("proof/m/Stuck.ta", "skel M {"), "m/Stuck.ta:1:9: expected"),
        (
            |desk| {
                desk.write("proof/m/Stuck.ta", desk.read("proof/m/Stuck.ta").replace("shared", "unknowns k; shared"))
            },
            "it has unknowns",
        ),
        (|desk| std::fs::remove_file(desk.path("proof/m/Stuck.ta")).unwrap(), "m/Stuck.ta is missing"),
        (
            |desk| edit_claims(desk, |claims| claims[0]["automaton"]["property"] = json!("Gone")),
            "it has no property `Gone`",
        ),
        (|desk| edit_claims(desk, |claims| claims[0]["automaton"] = Value::Null), "names no automaton"),
    ];
    for (tamper, words) in tamperings {
        let desk = proved();
        tamper(&desk);
        desk.run("recheck proof", 1).says(words);
    }
}

#[test]
fn the_automaton_is_checked_even_where_the_model_is_gone() {
    let desk = proved();
    std::fs::remove_file(desk.path("m.ta")).unwrap();
    desk.run("recheck proof", 1).says("proved: yes; the model's: not checked");
    desk.write("proof/m/Counted.1.smt2", "(assert false) (check-sat)");
    desk.run("recheck proof", 1).says("proved: no; the model's: not checked");
}

/// The folder of a protocol with other names stands for one that a compiler with other names has written.
#[test]
fn true_claims_about_another_automaton_are_decided_again() {
    let protocol = "protocol P parameters N processes N process { var done = false upon N > 1 { done = true } }
        property Alone: N == 1 implies always none(done) property Never: always none(done)";
    let desk = Desk::new(&[("m.tav", &protocol.replace("done", "over"))]);
    desk.run("prove m.tav --out proof", 1);
    desk.write("m.tav", protocol);
    desk.run("prove m.tav --out new", 1);
    let hash = manifest(&desk, "new")["models"][0]["sha256"].take();
    edit_json(&desk, "proof/manifest.json", |manifest| manifest["models"][0]["sha256"] = hash);
    let ran = desk.run("recheck proof --solver z3", 0);
    ran.says("proved again, since this release makes another automaton").says("z3 says unsat to 1 obligation");
    ran.says("at N = 2; found again").says("proved: yes; the model's: no").says("2 confirmed");
}

#[test]
fn a_script_that_tav_has_not_written_is_not_given_to_the_solver() {
    let hidden = [
        "(set-option :regular-output-channel written) (assert false) (check-sat)",
        "; a comment\r(set-option :regular-output-channel written) (assert false) (check-sat)",
        "(declare-const |(| Int) (set-option :regular-output-channel written) (assert false) (check-sat)",
    ];
    let desk = Desk::new(&[(
        "m.tav",
        "protocol P parameters N processes N process { var a = false upon N > 1 { a = true } } property A: N == 1 implies always none(a)",
    )]);
    desk.run("prove m.tav --out proof", 0);
    edit_json(&desk, "proof/manifest.json", |manifest| manifest["format"] = json!(1));
    desk.run("recheck proof --solver z3", 0);
    for script in hidden {
        desk.write("proof/m/A.1.smt2", script);
        desk.run("recheck proof --solver z3", 1).says("m/A.1.smt2 is not an obligation that tav has written");
    }
}

#[test]
fn the_options_that_narrow_a_claim_are_shown() {
    let desk = proved();
    assert_eq!(desk.json("recheck proof", 0)["options"], json!([]));
    edit_json(&desk, "proof/manifest.json", |manifest| manifest["options"]["shard"] = json!("1/4"));
    edit_claims(&desk, |claims| claims.truncate(1));
    desk.run("recheck proof", 0).says("the folder was proved with --shard 1/4");
    desk.run("prove m.ta --out few --spec Few --param N=5 --stuttering", 1);
    let options = json!(["--spec Few", "--param N=5", "--stuttering"]);
    assert_eq!(desk.json("recheck few", 0)["options"], options);
}

/// A folder in which P is proved of an automaton with these rules.
fn proved_with(rules: &str, formula: &str) -> (Desk, Ran) {
    let model = format!(
        "ta M {{ shared x; parameters N; assumptions {{ N >= 1; }} locations {{ A; B; C; }}
         inits {{ A == N; B + C == 0; x == 0; }} specifications {{ P: {formula}; }}
         rules {{ 0: A -> B when (x == 0) do {{ x' == x + 1; }}; {rules} }} }}"
    );
    let desk = Desk::new(&[("m.ta", &model)]);
    let ran = desk.run("prove m.ta --out proof -v", 0);
    (desk, ran)
}

/// Replaces the certificate of the first property, and its files by what the kernel gives for that.
fn certify(desk: &Desk, certificate: Value) {
    let scripts = tav::internals::scripts(&desk.read("proof/m/P.ta"), &json!([certificate]).to_string());
    let files: Vec<_> = (1..=scripts.len()).map(|number| format!("m/forged.{number}.smt2")).collect();
    files.iter().zip(scripts).for_each(|(file, script)| desk.write(&format!("proof/{file}"), script));
    edit_claims(desk, |claims| {
        let proof = &mut claims[0]["evidence"]["proof"];
        (proof["cases"], proof["obligations"]) = (json!([certificate]), json!(files));
    });
}

#[test]
fn an_invariant_that_is_not_inductive_fails() {
    let (desk, ran) = proved_with("1: B -> A do { x' == 0; };", "[](B <= 1)");
    ran.says("(1 invariant, ").says("invariant 1.1: C == 0");
    desk.run("recheck proof --solver cvc5", 0).says("cvc5 says unsat to 3 obligations");
    certify(&desk, json!({"invariants": [[[{"1": 1, "B": -1}]]]}));
    desk.run("recheck proof", 1).says("m/forged.2.smt2 is satisfiable");
    for (invariants, words) in [(json!([[[{"Z": 1}]]]), "speaks of `Z`"), (json!([]), "needs 1 invariants")] {
        edit_claims(&desk, |claims| claims[0]["evidence"]["proof"]["cases"] = json!([{"invariants": invariants}]));
        desk.run("recheck proof", 1).says(words);
    }
}

#[test]
fn a_set_of_atoms_that_is_too_small_fails() {
    let (desk, _) = proved_with("1: B -> C when (x >= 1);", "[](C <= 1)");
    certify(&desk, json!({"flips": {"atoms": [0], "tree": "causality"}}));
    desk.run("recheck proof", 0).says("unsat to 2 obligations");
    certify(&desk, json!({"flips": {"atoms": [], "tree": "flow"}}));
    desk.run("recheck proof", 1).says("m/forged.1.smt2 is satisfiable");
}
