//! What `tav` writes for other programs, read back by readers that are not ours.

use super::samples::{self, VOTE};
use super::{Desk, Ran};
use serde_json::Value;
use serde_sarif::sarif::Sarif;
use std::collections::BTreeMap;
use std::process::Command;

const GIVES_UP: &str = "explore vote.ta --spec Safe --param N=3 --max-states 1";

/// Each case as `name line outcome type`.
fn junit_cases(xml: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    for (tag, total) in [("testcase", "tests"), ("failure", "failures"), ("error", "errors")] {
        let count = document.descendants().filter(|node| node.has_tag_name(tag)).count();
        assert_eq!(document.root_element().attribute(total), Some(count.to_string().as_str()));
    }
    let case = |case: roxmltree::Node| {
        let child = case.first_element_child().unwrap();
        let words =
            [case.attribute("name"), case.attribute("line"), Some(child.tag_name().name()), child.attribute("type")];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    };
    document.descendants().filter(|node| node.has_tag_name("testcase")).map(case).collect()
}

#[test]
fn junit_has_a_case_for_every_outcome() {
    let desk = samples::desk();
    let ran = desk.tav("verify ODD bad.ta \u{ffff}.ta --format junit --deny-warnings");
    let expected = [
        "Safe 12 system-out",
        "Broken 13 failure violated",
        "Known 14 system-out",
        "Mended 15 failure unexpected-proof",
        "Finishes 16 system-out",
        "Strays 17 failure no-example",
        "Vacuous 18 system-out",
        "Spin 19 failure violated",
        "(warnings) failure warning",
        "(file) error bad-input",
        "(file) error bad-input",
    ];
    assert_eq!(junit_cases(&ran.out), expected);
    assert_eq!(ran.code, 2);
    assert!(ran.out.contains("1. 3 processes: Idle -&gt; Voted"), "{}", ran.out);

    let warned = desk.tav("verify vote.ta --spec Vacuous --format junit");
    assert_eq!((warned.code, junit_cases(&warned.out)), (0, vec!["Vacuous 18 system-out".into()]));
    assert!(warned.out.contains("<system-err>vote.ta:18:5: `Vacuous` is vacuous"));
    assert_eq!(junit_cases(&desk.tav(&format!("{GIVES_UP} --format junit")).out), ["Safe 12 error unknown"]);
}

/// Each result as `rule level uri:line`.
fn sarif_results(text: &str) -> Vec<String> {
    let run = serde_json::from_str::<Sarif>(text).unwrap().runs.remove(0);
    let rules = run.tool.driver.rules.unwrap();
    // GitHub requires these of each rule.
    for rule in &rules {
        let texts = [&rule.short_description, &rule.full_description, &rule.help];
        assert!(texts.iter().all(|text| text.as_ref().is_some_and(|text| !text.text.is_empty())), "{rule:?}");
    }
    let result = |result: serde_sarif::sarif::Result| {
        let (rule, place) = (result.rule_id.unwrap(), result.locations.unwrap().remove(0).physical_location.unwrap());
        assert!(rules.iter().any(|known| known.id == rule));
        let (uri, line) = (place.artifact_location.unwrap().uri.unwrap(), place.region.unwrap().start_line.unwrap());
        format!("{rule} {} {uri}:{line}", result.level.unwrap())
    };
    run.results.unwrap().into_iter().map(result).collect()
}

#[test]
fn sarif_puts_each_problem_on_its_line() {
    let desk = samples::desk();
    let results = |line: &str| sarif_results(&desk.tav(&format!("{line} --format sarif")).out);
    let expected = [
        "violated error vote.ta:13",
        "unexpected-proof error vote.ta:15",
        "no-example error vote.ta:17",
        "violated error vote.ta:19",
        "warning warning vote.ta:18",
        "violated error echo.tav:12",
        "bad-input error bad.ta:2",
        "bad-input error missing.ta:1",
    ];
    assert_eq!(results("verify ./vote.ta echo.tav bad.ta missing.ta"), expected);
    assert_eq!(results("verify vote.ta --spec Safe --spec Known --spec Finishes"), [""; 0]);
    assert_eq!(results(GIVES_UP), ["unknown error vote.ta:12"]);
    assert_eq!(
        results("verify ODD --spec Vacuous --deny-warnings"),
        ["warning error %3Cimg%20src%3Dx%3E%26%22a%2Cb%3A%250A%23%C3%A9%0A%3A%3Aerror%3A%3A.ta:18"]
    );
    // The second line of the assumption is not the second line of the model.
    assert_eq!(results("verify vote.ta --assume N>\n)"), ["bad-input error vote.ta:1"]);
}

#[test]
fn annotations_go_to_standard_error_in_actions_only() {
    let desk = samples::desk();
    let annotations = |command: &mut Command| {
        let ran = Ran::of(command.args(["--format", "json"]).env("GITHUB_ACTIONS", "true"));
        serde_json::from_str::<Value>(&ran.out).unwrap();
        ran.err.lines().filter(|line| line.trim_start().starts_with("::")).map(String::from).collect::<Vec<_>>()
    };
    let lines = annotations(&mut desk.command("verify vote.ta bad.ta"));
    let heads: Vec<_> = lines.iter().map(|line| line.split(",col=").next().unwrap()).collect();
    let mut expected = [13, 15, 17, 19].map(|line| format!("::error file=vote.ta,line={line}")).to_vec();
    expected.extend(["::warning file=vote.ta,line=18".into(), "::error file=bad.ta,line=2".into()]);
    assert_eq!(heads, expected);
    assert!(lines[0].contains("::Broken is violated: at N = 3, the smallest size%0Ainitially: 3 processes in Idle%0A"));
    assert!(annotations(&mut desk.command(GIVES_UP))[0].contains("::Safe is unknown: "));

    let odd = annotations(&mut desk.command("verify ODD --spec Broken"));
    assert_eq!(odd.len(), 1);
    assert!(odd[0].starts_with("::error file=<img src=x>&\"a%2Cb%3A%250A#é\u{fffd}%3A%3Aerror%3A%3A.ta,line=13,"));

    desk.write("specs/vote.ta", VOTE);
    let mut below = desk.command("verify vote.ta --spec Broken");
    below.current_dir(desk.path("specs")).env("GITHUB_WORKSPACE", desk.path(""));
    assert!(annotations(&mut below)[0].starts_with("::error file=specs/vote.ta,"));
    assert_eq!(desk.tav("verify vote.ta").err, "");
}

#[test]
fn itf_traces_of_an_automaton_are_its_runs() {
    let desk = samples::desk();
    assert_eq!(desk.tav("verify vote.ta --itf out").code, 1);
    assert_eq!(desk.list("out"), ["Broken", "Finishes", "Known", "Spin"].map(|name| format!("{name}.itf.json")));
    #[derive(Debug, PartialEq, serde::Deserialize)]
    #[serde(rename_all = "PascalCase")]
    struct State {
        n: i64,
        idle: i64,
        done: i64,
        #[serde(rename = "votes")]
        votes: i64,
    }
    let read = |name| itf::trace_from_str::<State>(&desk.read(name)).unwrap();
    let broken = read("out/Broken.itf.json");
    let states: Vec<_> = broken.states.iter().map(|s| (s.value.n, s.value.idle, s.value.votes, s.value.done)).collect();
    assert_eq!(states, [(3, 3, 0, 0), (3, 0, 3, 0), (3, 0, 3, 1)]);
    assert_eq!((broken.params, broken.loop_index), (vec!["N".into()], None));
    assert_eq!(broken.vars, ["Idle", "Voted", "Done", "Rest", "Never", "votes"]);
    assert_eq!(broken.states[1].meta.other["times"], "3");

    let spin = read("out/Spin.itf.json");
    let start = spin.loop_index.unwrap() as usize;
    assert!(start < spin.states.len() - 1);
    assert_eq!(spin.states[start].value, spin.states.last().unwrap().value);
}

#[test]
fn itf_traces_of_a_protocol_name_its_processes() {
    #[derive(serde::Deserialize)]
    struct State {
        accepted: BTreeMap<String, bool>,
    }
    let desk = samples::desk();
    for (line, name) in [("verify echo.tav --itf a", "a"), ("explore echo.tav --param N=4,F=1 --itf b", "b")] {
        assert_eq!(desk.tav(line).code, 1);
        let trace = itf::trace_from_str::<State>(&desk.read(&format!("{name}/Forged.itf.json"))).unwrap();
        let accepted: Vec<_> =
            trace.states.iter().map(|s| s.value.accepted.values().filter(|&&it| it).count()).collect();
        assert_eq!(accepted, [0, 0, 1]);
        assert_eq!(trace.states[0].value.accepted.keys().collect::<Vec<_>>(), ["p1", "p2", "p3"]);
        assert_eq!(trace.states[2].meta.other["action"], "accept");
    }
}

#[test]
fn itf_traces_of_a_specification_have_its_variables() {
    #[derive(serde::Deserialize)]
    struct State {
        pc: (String,),
    }
    let desk = samples::desk();
    desk.write("Walk.cfg", "CONSTANT N = 2\nINIT Init\nNEXT Next\nINVARIANT Stays\n");
    desk.write(
        "Walk.tla",
        r#"---- MODULE Walk ----
EXTENDS Naturals
CONSTANT N
ASSUME N > 0
VARIABLE pc
Proc == 1..N
Init == pc = [p \in Proc |-> "<here>"]
Leave(p) == pc[p] = "<here>" /\ pc' = [pc EXCEPT ![p] = "<img src=x>"]
Next == \E p \in Proc : Leave(p)
Stays == \A p \in Proc : pc[p] = "<here>"
===="#,
    );
    let ran = desk.tav("verify Walk.tla --itf out --report page.html");
    assert_eq!(ran.code, 1, "{}", ran.err);
    let trace = itf::trace_from_str::<State>(&desk.read("out/Stays.itf.json")).unwrap();
    let places: Vec<_> = trace.states.iter().map(|state| state.value.pc.0.as_str()).collect();
    assert_eq!(places, ["<here>", "<img src=x>"]);
    let page = desk.read("page.html");
    assert!(page.contains("&lt;img src=x&gt;") && !page.contains("<img"));
}

#[test]
fn itf_names_are_the_same_in_every_shard() {
    let desk = samples::desk();
    desk.write("other/vote.ta", VOTE);
    let suite = "verify vote.ta other/vote.ta echo.tav bad.ta";
    desk.tav(&format!("{suite} --itf whole"));
    for shard in 1..=3 {
        desk.tav(&format!("{suite} --itf parts --shard {shard}/3"));
    }
    let names = desk.list("whole");
    assert_eq!(names.len(), 9);
    assert_eq!(names[..3], ["Forged.itf.json", "vote.Broken.2.itf.json", "vote.Broken.itf.json"]);
    assert_eq!(names, desk.list("parts"));
    assert!(desk.read("parts/vote.Broken.2.itf.json").contains("other/vote.ta"));
}

#[test]
fn a_wrong_destination_is_refused_before_the_search() {
    let desk = samples::desk();
    desk.refuses("verify --report vote.ta echo.tav", "the place of a model");
    desk.refuses("draw echo.tav -o vote.ta", "the place of a model");
    desk.refuses("compile vote.ta -o echo.tav", "the name of a protocol");
    desk.refuses("verify vote.ta --report vote.ta/page.html", "a part of its path is a file");
    desk.refuses("verify vote.ta --report .", "is a directory");
    desk.refuses("verify vote.ta --itf vote.ta", "cannot make the directory");
    desk.refuses("draw vote.ta -o vote.png", "dot -Tpng");
    assert_eq!(desk.read("vote.ta"), VOTE);
    assert!(desk.read("echo.tav").starts_with("protocol"));
}

#[test]
fn every_error_is_reported_with_its_line_and_column() {
    let desk = Desk::new(&[("m.tav", "protocol P processes 1\nassume x\nassume > 1\nproperty Q: true")]);
    desk.run("verify m.tav", 2).says("m.tav:2:8").says("m.tav:3:8");
    let file = desk.json("verify m.tav", 2)["files"][0].take();
    let places = file["errors"].as_array().unwrap().iter().map(|it| (it["line"].as_u64(), it["column"].as_u64()));
    assert_eq!(Vec::from_iter(places), [(Some(2), Some(8)), (Some(3), Some(8))]);
    assert!(file["error"].as_str().unwrap().starts_with("m.tav:2:8: `x` is not declared"));
    assert_eq!(desk.run("verify m.tav --format sarif", 2).out.matches("startLine").count(), 2);
}
