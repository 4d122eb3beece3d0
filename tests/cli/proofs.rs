//! `prove` and `recheck`. They need the programs cvc5 and z3, which `make test` installs.

use super::{Desk, Ran, repository};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;

/// `Stuck` needs a split: the rule into B waits for a step that can only come after it.
const MODEL: &str = "ta M {
  shared x, y; parameters N; assumptions { N >= 1; }
  locations { A; B; C; D; }
  inits { A == N; B + C + D == 0; x == 0; y == 0; }
  rules { 0: A -> B when (x >= 1); 1: B -> C do { x' == x + 1; }; 2: A -> D do { y' == y + 1; }; 3: D -> D; }
  spec { Stuck: [](C == 0); Counted: [](y == D); Few: [](D < 3); Leaves: <>(D != 0); }
}";

fn proved() -> Desk {
    let desk = Desk::new(&[("m.ta", MODEL)]);
    desk.run("prove m.ta --out proof", 1);
    desk
}

fn contents(folder: &Path) -> BTreeMap<String, String> {
    let mut found = BTreeMap::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if path.is_dir() {
            found.extend(contents(&path).into_iter().map(|(inner, text)| (format!("{name}/{inner}"), text)));
        } else {
            found.insert(name.into(), std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n"));
        }
    }
    found
}

fn edit_json(desk: &Desk, file: &str, edit: impl FnOnce(&mut Value)) {
    let mut value = serde_json::from_str(&desk.read(file)).unwrap();
    edit(&mut value);
    desk.write(file, value.to_string());
}

/// Changes the list of properties in the manifest, after which the recheck must fail.
#[track_caller]
fn forged(edit: impl FnOnce(&mut Vec<Value>, &Desk)) -> Ran {
    let desk = proved();
    edit_json(&desk, "proof/manifest.json", |manifest| {
        edit(manifest["models"][0]["properties"].as_array_mut().unwrap(), &desk)
    });
    desk.run("recheck proof", 1)
}

#[test]
fn both_solvers_confirm_a_proof() {
    let desk = proved();
    insta::assert_snapshot!(desk.run("recheck proof --solver cvc5", 0).steady());
    desk.run("recheck proof --solver z3", 0).says("z3 says unsat to 2 obligations");
}

#[test]
fn options_are_part_of_the_proof() {
    let desk = Desk::new(&[("m.ta", MODEL)]);
    desk.run("prove m.ta --out proof --spec Few --assume N<3", 0);
    desk.run("recheck proof", 0).says("holds for all N >= 1, N <= 2");
    edit_json(&desk, "proof/manifest.json", |manifest| manifest["options"]["assume"] = json!([]));
    desk.run("recheck proof", 1);
    desk.run("prove m.ta --out proof --shard 2/2 --stuttering", 1);
    desk.run("recheck proof", 0).says("2 confirmed");
}

#[test]
fn every_shipped_model_rechecks_and_its_bytes_do_not_depend_on_threads() {
    let desk = Desk::new(&[]);
    desk.run("prove @/automata @/automata/broken --out one --jobs 1", 1);
    desk.run("prove @/automata @/automata/broken --out many --jobs 4", 1);
    assert!(contents(&desk.path("one")) == contents(&desk.path("many")));
    desk.run("recheck one --solver cvc5", 0);
}

#[test]
fn the_headline_proofs_are_current() {
    let desk = Desk::new(&[]);
    for (model, specs) in [("bosco", "Lemma3_0 Lemma3_1 Lemma4_0 Lemma4_1"), ("strb", "Unforg")] {
        desk.write(
            &format!("automata/{model}.ta"),
            std::fs::read(repository(&format!("automata/{model}.ta"))).unwrap(),
        );
        desk.run(&format!("prove automata/{model}.ta --out smt/{model} --spec {}", specs.replace(' ', " --spec ")), 0);
        assert!(
            contents(&desk.path(&format!("smt/{model}"))) == contents(&repository(&format!("smt/{model}"))),
            "run `make smt`"
        );
        desk.run(&format!("recheck @/smt/{model} --solver cvc5"), 0);
    }
}

/// Nothing in `tests/stored` is ever rewritten: it stands for what users have kept.
#[test]
fn stored_proofs_still_recheck() {
    let folders =
        [("encoding-1/proof", 13), ("669e16a/proof", 106), ("669e16a/proof-broadcast", 3), ("669e16a/proof-quorum", 2)];
    for (folder, claims) in folders {
        Desk::new(&[]).run(&format!("recheck @/tests/stored/{folder}"), 0).says(&format!("\n{claims} confirmed\n"));
    }
}

#[test]
fn a_proof_moves_with_its_model_and_survives_other_line_endings() {
    let moved = Desk::new(&[]);
    for (name, text) in contents(&proved().path("")) {
        moved.write(&format!("elsewhere/{name}"), text.replace('\n', "\r\n"));
    }
    moved.run("recheck elsewhere/proof", 0);
}

#[test]
fn a_missing_edited_or_swapped_obligation_fails_by_name() {
    let file = "proof/m/Stuck.1.2.smt2";
    let tamperings: [fn(&Desk, &str); 4] = [
        |desk, file| std::fs::remove_file(desk.path(file)).unwrap(),
        |desk, file| desk.write(file, "(set-logic QF_LIA)\n(assert false)\n(check-sat)\n"),
        |desk, file| desk.write(file, desk.read(file).replace("(check-sat)", "(assert (= N 1))(check-sat)")),
        |desk, file| desk.write(file, desk.read("proof/m/Stuck.1.1.smt2")),
    ];
    for tamper in tamperings {
        let desk = proved();
        tamper(&desk, file);
        desk.run("recheck proof", 1).says("m/Stuck.1.2.smt2 is").says("3 confirmed, 1 failed");
    }
}

#[test]
fn a_changed_or_missing_model_makes_the_proof_stale() {
    let desk = proved();
    desk.write("m.ta", MODEL.replace("x >= 1", "x >= 0"));
    desk.run("recheck proof", 1).says("../m.ta").says("stale");
    // With the hash mended, the obligations are still those of the old model.
    desk.run("prove m.ta --out new", 1);
    let hash = serde_json::from_str::<Value>(&desk.read("new/manifest.json")).unwrap()["models"][0]["sha256"].clone();
    edit_json(&desk, "proof/manifest.json", |manifest| manifest["models"][0]["sha256"] = hash);
    desk.run("recheck proof", 1).says("failed     Stuck");
    std::fs::remove_file(desk.path("m.ta")).unwrap();
    desk.run("recheck proof", 1).says("cannot read");
}

#[test]
fn a_branch_cut_from_the_tree_fails_though_the_manifest_is_mended() {
    let cut = forged(|properties, desk| {
        let proof = &mut properties[0]["evidence"]["proof"];
        proof["cases"][0]["split"]["children"].as_array_mut().unwrap().pop();
        let file = proof["obligations"].as_array_mut().unwrap().pop().unwrap();
        std::fs::remove_file(desk.path("proof").join(file.as_str().unwrap())).unwrap();
    });
    cut.says("Stuck  the tree does not cover every schema: node 1 of the tree has 2 schemas, and the proof covers 1");
    forged(|properties, _| properties[0]["evidence"]["proof"]["cases"] = json!([])).says("has 1 cases");
    forged(|properties, _| properties[0]["evidence"]["proof"]["cases"][0]["split"]["atom"] = json!(7)).says("atom 7");
    forged(|properties, _| properties[0]["evidence"]["proof"]["obligations"] = json!([])).says("lists 0 obligations");
}

#[test]
fn a_forged_verdict_fails() {
    forged(|properties, _| properties[2]["verdict"] = json!("holds")).says("Few  the manifest says `holds`");
    forged(|properties, _| drop(properties.remove(2))).says("Few  the model has this property");
    forged(|properties, _| properties[1]["evidence"]["proof"]["covers"] = json!("for all N"))
        .says("Counted  the manifest says");
    forged(|properties, _| {
        (properties[2]["verdict"], properties[2]["evidence"]) = (json!("holds"), properties[1]["evidence"].clone())
    })
    .says("Few  m/Counted.1.smt2 is not the obligation");
}

/// Here the file is exactly what the model gives for the forged tree, so only the solver can tell.
#[test]
fn a_true_obligation_that_is_satisfiable_fails() {
    let ran = forged(|properties, desk| {
        desk.write("bounded.ta", MODEL.replace("N >= 1;", "N >= 1; N <= 2;"));
        desk.run("prove bounded.ta --out other --spec Few", 0);
        desk.write("proof/m/Few.1.smt2", desk.read("other/bounded/Few.1.smt2").replace("(assert (>= 2 N))\n", ""));
        let proof = json!({"proof": {"covers": "for all N >= 1", "general": ["N"], "fixed": {}, "cases": ["flow"], "obligations": ["m/Few.1.smt2"]}});
        (properties[2]["verdict"], properties[2]["evidence"]) = (json!("holds"), proof);
    });
    ran.says("m/Few.1.smt2 is satisfiable");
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
        let desk = proved();
        edit_json(&desk, "proof/m/Few.run.json", edit);
        desk.run("recheck proof", 1).says("m/Few.run.json is not a counterexample");
    }
}

#[cfg(unix)]
#[test]
fn only_a_plain_unsat_counts() {
    use std::os::unix::fs::PermissionsExt;
    let desk = proved();
    let recheck = || Ran::of(desk.command("recheck proof --solver cvc5 --timeout 0.5").env("PATH", desk.path("bin")));
    assert_eq!(recheck().says("cannot run cvc5").code, 2);
    for script in
        ["echo unknown", "echo '(error)'; echo unsat", "echo unsat; exit 1", "[ $1 = --version ] || exec /bin/sleep 60"]
    {
        desk.write("bin/cvc5", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(desk.path("bin/cvc5"), std::fs::Permissions::from_mode(0o755)).unwrap();
        assert_eq!(recheck().says("1 confirmed, 3 unknown").code, 3, "{script}");
    }
}

#[test]
fn a_manifest_that_is_not_ours_to_read_is_refused() {
    type Edit = fn(&mut Value);
    let edits: [(Edit, &str); 3] = [
        (|manifest| manifest["encoding"] = json!(99), "later release"),
        (|manifest| manifest["models"] = json!([]), "no property"),
        (
            |manifest| manifest["models"][0]["properties"][2]["evidence"]["run"] = json!("../x.run.json"),
            "cannot be a file",
        ),
    ];
    for (edit, cause) in edits {
        let desk = proved();
        edit_json(&desk, "proof/manifest.json", edit);
        desk.run("recheck proof", 2).says(cause);
    }
}

#[test]
fn other_files_in_the_folder_are_never_harmed() {
    let desk = Desk::new(&[
        ("m.ta", MODEL),
        ("proof/notes.txt", "mine"),
        ("proof/m/mine.smt2", "mine"),
        ("proof/m/Few.run.json", "mine"),
    ]);
    let before = contents(&desk.path("proof"));
    desk.run("prove m.ta --out proof", 2).says("Few.run.json").says("not part of an earlier proof");
    desk.run("prove m.ta gone.ta --out proof --spec Stuck", 2).says("nothing was written");
    assert_eq!(contents(&desk.path("proof")), before);

    desk.run("prove m.ta --out proof --spec Stuck", 0);
    desk.run("prove m.ta --out proof --spec Counted", 0);
    let names: Vec<_> = contents(&desk.path("proof")).into_keys().collect();
    assert_eq!(names, ["m/Counted.1.smt2", "m/Few.run.json", "m/mine.smt2", "manifest.json", "notes.txt"]);

    desk.write("site/manifest.json", "{\"name\": \"a web app\"}");
    desk.run("prove m.ta --out site", 2);
    assert_eq!(desk.read("site/manifest.json"), "{\"name\": \"a web app\"}");
}

#[test]
fn names_that_are_words_of_smtlib_or_alike_do_not_clash() {
    let model = MODEL.replace('N', "div").replace('x', "and").replace("Counted", "stuck").replace('B', "Int");
    let desk = Desk::new(&[("a/m.ta", &model), ("b/m.ta", MODEL)]);
    desk.run("prove a b --out proof", 1);
    desk.run("recheck proof --solver cvc5", 0).says("8 confirmed");
}
