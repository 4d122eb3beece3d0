//! `tav draw`, and the HTML report in a browser.

use super::{Desk, ODD, Ran, optional, repository, samples};
use serde_json::{Value, json};
use std::process::Command;

#[test]
fn drawings_show_guards_updates_and_initial_locations() {
    let desk = samples::desk();
    let svg = desk.tav("draw vote.ta").out;
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = |class| -> Vec<_> {
        let found = document.descendants().filter(|node| node.attribute("class") == Some(class));
        found.filter_map(|node| node.descendants().find(|inner| inner.is_text())?.text()).collect()
    };
    assert_eq!(texts("location initial"), ["Idle"]);
    assert_eq!(texts("location"), ["Voted", "Done", "Rest", "Never"]);
    assert_eq!((texts("guard"), texts("update"), texts("rule").len()), (vec!["votes ≥ N"], vec!["votes++"], 4));

    desk.tav("draw vote.ta -o vote.gv");
    desk.tav("draw vote.ta -o vote.mmd");
    desk.tav("draw vote.ta -o forced.dot --format svg");
    assert_eq!(desk.read("forced.dot"), svg);
    insta::assert_snapshot!("dot_and_mermaid", desk.read("vote.gv") + &desk.read("vote.mmd"));
    if let Some(dot) = optional(&["dot"]) {
        let drawn = Ran::of(Command::new(dot).arg("-Tsvg").arg(desk.path("vote.gv")));
        assert!(drawn.code == 0 && drawn.out.contains(">votes ≥ N<"), "{}", drawn.err);
    }
}

#[test]
fn a_large_automaton_is_drawn_as_dot_or_in_part() {
    let desk = samples::desk();
    let each = |text: &dyn Fn(usize) -> String| (1..100).map(text).collect::<String>();
    let (names, empty) = (each(&|i| format!("L{i}; ")), each(&|i| format!("L{i} == 0; ")));
    let rules = each(&|i| format!("{i}: L{} -> L{i}; ", i - 1));
    desk.write(
        "long.ta",
        format!(
            "ta Long {{ parameters N; locations {{ L0; {names} }} inits {{ L0 == N; {empty} }} rules {{ {rules} }}
             specifications {{ Near: [](L2 == 0); }} }}"
        ),
    );
    desk.refuses("draw long.ta", "100 locations and 99 rules are too many");
    desk.refuses("draw long.ta --format mermaid", "`--format dot` has no limit");
    assert_eq!(desk.tav("draw long.ta --format dot").out.matches(" -> ").count(), 99);
    desk.tav("verify long.ta --report long.html");
    assert_eq!(desk.read("long.html").matches("<g class=\"location").count(), 3);
}

#[test]
fn the_diagram_of_the_readme_is_current() {
    let drawn = Ran::of(samples::desk().command("draw").arg(repository("automata/strb.ta"))).out;
    let kept = std::fs::read_to_string(repository("docs/strb.svg")).unwrap();
    assert!(drawn == kept, "run `tav draw automata/strb.ta -o docs/strb.svg`");
}

/// What `drive-page.js` saw of the report in headless Chromium.
fn browse(desk: &Desk, line: &str, actions: &[&str]) -> Option<Value> {
    let Some(chromium) = optional(&["chromium", "chromium-browser", "google-chrome"]) else {
        assert!(std::env::var_os("TAV_REQUIRE_BROWSER").is_none(), "Chromium is required");
        return None;
    };
    desk.tav(&format!("{line} --report page.html"));
    let driver = include_str!("../drive-page.js");
    desk.write("driven.html", format!("{}<script type=\"module\">{driver}</script>", desk.read("page.html")));
    let mut command = Command::new(chromium);
    command.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync", "--dump-dom"]);
    command.args(["--disable-background-networking", "--disable-component-update"]);
    // Chromium does not start as root with its sandbox on.
    command.args((Ran::of(Command::new("id").arg("-u")).out.trim() == "0").then_some("--no-sandbox"));
    command.arg(format!("--user-data-dir={}", desk.path("profile").display()));
    let ran = Ran::of(command.arg(format!("file://{}#{}", desk.path("driven.html").display(), actions.join(","))));
    let title = ran.out.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>")).expect(&ran.err).0;
    Some(serde_json::from_slice(&percent_encoding::percent_decode_str(title).collect::<Vec<_>>()).expect(title))
}

#[test]
fn a_browser_steps_through_the_runs_of_an_automaton() {
    let actions = [
        "0:ArrowLeft",
        "0:ArrowRight",
        "0:Next →",
        "0:ArrowRight",
        "0:← Back",
        "0:Home",
        "0:2",
        "3:End",
        "3:ArrowRight",
    ];
    let Some(seen) = browse(&samples::desk(), "verify ODD bad.ta", &actions) else { return };
    let after = seen["after"].as_array().unwrap();
    let view =
        |at: usize| json!([after[at]["counts"], after[at]["lit"], after[at]["thresholds"], after[at]["reached"]]);
    assert_eq!(view(0), json!([["3", "0", "0", "0", "0"], [], ["0 < 3"], []]));
    assert_eq!(view(1), json!([["0", "3", "0", "0", "0"], ["rule 0: Idle → Voted"], ["3 ≥ 3"], ["votes ≥ N"]]));
    assert_eq!(view(2), json!([["0", "2", "1", "0", "0"], ["rule 1: Voted → Done"], ["3 ≥ 3"], ["votes ≥ N"]]));
    assert_eq!([&after[3], &after[4], &after[5], &after[6]], [&after[2], &after[1], &after[0], &after[2]]);

    // After the last step of a loop comes its first.
    assert_eq!([&after[2]["looping"], &after[7]["looping"], &after[8]["looping"]], [false, true, true]);
    assert_ne!(after[7]["place"], after[8]["place"]);
    assert_eq!(seen["marks"], json!(["then, again and again:"]));

    let verdicts = ["holds", "violated", "violated", "holds", "holds", "violated", "holds", "violated"];
    assert_eq!(seen["verdicts"], json!(verdicts));
    assert!(seen["notices"][0].as_str().unwrap().contains("`Vacuous` is vacuous"));
    assert!(seen["notices"][1].as_str().unwrap().starts_with("bad.ta:2:3: "));
    assert_eq!((&seen["files"][0], &seen["foreign"]), (&json!(ODD.replace('\n', "\u{fffd}")), &json!(0)));
}

#[test]
fn a_browser_steps_through_the_timeline_of_a_protocol() {
    let Some(seen) = browse(&samples::desk(), "verify echo.tav", &["0:Start", "0:ArrowRight", "0:End"]) else { return };
    let after = &seen["after"];
    assert_eq!(seen["lanes"], json!(["p1", "p2", "p3", "p4"]));
    assert_eq!([&after[0]["arrows"], &after[1]["arrows"]], [0, 1]);
    assert_eq!(after[1]["caption"], "p1 echo: needs 1 of Echo and has 1, from p4; sends Echo");
    assert!(after[0]["source"] == json!([]) && after[1]["source"][0].as_str().unwrap().contains("echo: "), "{after}");
    assert_eq!(after[2]["changed"], json!(["true", "2×Echo"]));
}

#[test]
fn a_browser_shows_a_run_round_by_round() {
    let command = "verify @/automata/broken/rounds/paxos-no-promise.tav";
    let Some(seen) = browse(&Desk::new(&[]), command, &["0:End"]) else { return };
    assert_eq!(seen["rounds"].as_array().unwrap()[..2], ["round 0", "round 1"]);
    assert!(seen["after"][0]["source"][0].as_str().unwrap().contains("learn: upon"), "{seen}");
}
