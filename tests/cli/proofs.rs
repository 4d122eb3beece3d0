//! `prove` and `recheck`. They need the programs cvc5 and z3, which `make test` installs.

use super::{Desk, Ran, repository};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;

/// `Stuck` needs a split: the rule into B waits for a step that can only come after it.
pub const MODEL: &str = include_str!("../stored/669e16a/small/m.ta");

pub fn proved() -> Desk {
    let desk = Desk::new(&[("m.ta", MODEL)]);
    desk.run("prove m.ta --out proof", 1);
    desk
}

pub fn contents(folder: &Path) -> BTreeMap<String, String> {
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

pub fn edit_json(desk: &Desk, file: &str, edit: impl FnOnce(&mut Value)) {
    let mut value = serde_json::from_str(&desk.read(file)).unwrap();
    edit(&mut value);
    desk.write(file, value.to_string());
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
    let folders = [
        ("encoding-1/proof", 13),
        ("669e16a/proof", 106),
        ("669e16a/proof-broadcast", 3),
        ("669e16a/proof-quorum", 2),
        ("669e16a/small/proof", 4),
    ];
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
    assert_eq!(
        names,
        ["m/Counted.1.smt2", "m/Counted.ta", "m/Few.run.json", "m/mine.smt2", "manifest.json", "notes.txt"]
    );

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

#[test]
fn names_that_an_automaton_cannot_have_are_respelled() {
    let module = r"---- MODULE M ----
EXTENDS Integers
CONSTANTS 1n, true
ASSUME true < 1n
VARIABLE x
Init == x = [p \in 1..1n |-> 0]
Next == \E p \in 1..1n : x' = [x EXCEPT ![p] = 1]
2Small == \A p \in 1..1n : x[p] < 2
2Zero == \A p \in 1..1n : x[p] = 0
====";
    let desk = Desk::new(&[("M.tla", module), ("M.cfg", "INVARIANTS 2Small 2Zero")]);
    desk.run("prove M.tla --out proof", 1);
    desk.run("recheck proof", 0).says("2 confirmed");
    assert!(desk.read("proof/M/2Small.ta").contains("parameters _1n, _true;"));
}

#[test]
fn a_run_that_was_found_with_no_automaton_is_searched_for_again() {
    let module = r"---- MODULE M ----
EXTENDS Integers
CONSTANT N
VARIABLE x
Init == x = [p \in 1..N |-> 0]
Next == \E p \in 1..N : x' = [x EXCEPT ![p] = 1]
Ordered == \A p, q \in 1..N : p < q => x[p] >= x[q]
====";
    let desk = Desk::new(&[("M.tla", module), ("M.cfg", "INVARIANT Ordered")]);
    desk.run("prove M.tla --out proof", 1);
    desk.run("recheck proof", 0).says("violated at N = 2; exhaustive search finds the run again");
    for (size, words) in [(1, "finds no such run"), (-1, "do not satisfy")] {
        edit_json(&desk, "proof/manifest.json", |manifest| {
            manifest["models"][0]["properties"][0]["evidence"]["size"]["N"] = json!(size)
        });
        desk.run("recheck proof", 1).says(words);
    }
}
