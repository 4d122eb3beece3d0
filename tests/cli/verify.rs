//! `verify`, `explore` and `compile`: options, reports and exit statuses.

use super::{Desk, Ran, properties, vote};
use serde_json::json;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

fn desk() -> Desk {
    Desk::new(&[
        ("good.ta", &vote("0: Done -> Done;", "Safe: [](Lost == 0); Ends: <>[](Idle == 0) -> <>(votes == N);")),
        (
            "bad.ta",
            &vote(
                "0: Voted -> Voted;",
                "Safe: [](Lost == 0); Early: [](Done == 0); Ends: <>[](Idle == 0) -> <>(Done != 0);",
            ),
        ),
        ("open.ta", &vote("0: Done -> Lost do { reset(votes); };", "Rests: <>[](Voted == 0) || <>[](Voted != 0);")),
        ("wrong.ta", &vote("", "Safe: [](Lsot == 0);")),
    ])
}

/// Sixteen pigeons in fifteen holes, which takes any solver far too long.
fn pigeons() -> String {
    let name = |pigeon: usize, hole: usize| format!("p{pigeon}_{hole}");
    let names: Vec<_> = (0..16).flat_map(|pigeon| (0..15).map(move |hole| name(pigeon, hole))).collect();
    let housed = (0..16).map(|pigeon| {
        format!("({})", (0..15).map(|hole| name(pigeon, hole) + " > 0").collect::<Vec<_>>().join(" || "))
    });
    let pairs = (0..15).flat_map(|hole| {
        (0..16).flat_map(move |a| (0..a).map(move |b| format!("({} == 0 || {} == 0)", name(a, hole), name(b, hole))))
    });
    format!(
        "ta Hard {{ parameters {}; spec {{ Hard: !({}); }} }}",
        names.join(", "),
        housed.chain(pairs).collect::<Vec<_>>().join(" && ")
    )
}

#[test]
fn the_text_report() {
    insta::assert_snapshot!(desk().run("verify good.ta bad.ta open.ta --jobs 1", 1).steady());
}

#[test]
fn the_json_report() {
    let report = desk().json("verify bad.ta wrong.ta open.ta", 2);
    let [safe, early, ends, open] = properties(&report)[..] else { panic!("{report:#}") };
    assert_eq!(
        (&report["format"], &report["files"][0]["path"], &report["files"][0]["warnings"]),
        (&json!(1), &json!("bad.ta"), &json!([]))
    );
    assert_eq!((&safe["name"], &safe["kind"], &safe["verdict"]), (&json!("Safe"), &json!("safety"), &json!("holds")));
    assert!(safe["seconds"].is_number());
    let steps = json!([{"rule": 0, "from": "Idle", "to": "Voted", "times": 2}, {"rule": 1, "from": "Voted", "to": "Done", "times": 1}]);
    let expected = json!({"parameters": {"N": 2, "T": 0}, "initial": {"Idle": 2}, "steps": steps, "loop_start": null, "smallest": true});
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(early["counterexample"].get(key), Some(value)));
    assert_eq!((&ends["kind"], &ends["counterexample"]["loop_start"]), (&json!("liveness"), &json!(1)));
    assert_eq!(report["files"][1]["error"], "wrong.ta:7:19: `Lsot` is not declared (did you mean `Lost`?)");
    assert!(open["reason"].as_str().unwrap().contains("resets `votes`"));
}

#[test]
fn the_worst_status_wins() {
    let desk = desk();
    for (files, code) in
        [("good.ta", 0), ("good.ta open.ta", 3), ("open.ta bad.ta", 1), ("wrong.ta bad.ta", 2), (".", 2)]
    {
        desk.run(&format!("verify {files}"), code);
    }
    desk.run("verify wrong.ta good.ta", 2).says("holds     Safe");
}

#[test]
fn options_select_and_constrain() {
    let desk = desk();
    let names = |options: &str, code| {
        properties(&desk.json(&format!("verify bad.ta {options}"), code))
            .iter()
            .map(|p| p["name"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(names("--spec Ends --spec Safe", 1), ["Safe", "Ends"]);
    assert_eq!(names("--only liveness", 1), ["Ends"]);
    assert_eq!(names("--only safety --param N=1", 0), ["Safe", "Early"]);
    desk.run("verify bad.ta --spec Early --assume T>=3 --assume N>=(T+21)/2", 1)
        .says("at N = 12, T = 3, the smallest size");
    desk.run("verify bad.ta --spec Erly", 2).says("the properties are Safe, Early, Ends").says("did you mean `Early`");
    desk.run("verify bad.ta --param n=1", 2).says("did you mean `N`");
    desk.run("verify bad.ta --param N=-1", 2).says("cannot be negative");
    desk.run("verify bad.ta --param N=1 --param N=2", 2).says("two values");
    desk.run("verify bad.ta --assume votes>1", 2).says("--assume:1:1");
    for usage in ["--jobs 0", "--timeout 0", "--timeout nan", "--shard 0/2", "--shard 3/2", "--param N", "--init X"] {
        desk.run(&format!("verify good.ta {usage}"), 2);
    }
    desk.run("verify good.ta --timeout 1e300", 0);
}

#[test]
fn a_run_that_checks_nothing_fails() {
    let desk = desk();
    desk.write("bare.ta", vote("", ""));
    desk.write("crowded.ta", vote("", "p: true;").replace("Idle == N;", "Idle == N; Idle > N;"));
    desk.run("verify bare.ta", 2).says("no property");
    desk.run("verify open.ta --only safety", 2).says("no property");
    desk.run("verify good.ta --shard 3/3", 2).says("no property");
    desk.run("verify good.ta --assume N<T", 2).says("no parameters satisfy");
    desk.run("verify crowded.ta", 2).says("no initial configuration");
    desk.run("verify good.ta open.ta --only safety", 0);
}

#[test]
fn files_that_are_no_models_end_cleanly() {
    let desk = Desk::new(&[
        ("empty.ta", " \n"),
        ("cut.ta", "ta M { shared"),
        ("notes/a.txt", "x"),
        ("binary.ta", "\x7fELF\0\0\x01"),
    ]);
    std::fs::File::create(desk.path("huge.ta")).unwrap().set_len(1 << 32).unwrap();
    let causes = [
        ("empty.ta", "is empty"),
        ("cut.ta", "cut.ta:1:14"),
        ("binary.ta", "binary"),
        ("huge.ta", "too large"),
        ("gone.ta", "cannot read"),
        ("notes", "no models"),
        ("notes/a.txt", "extension"),
    ];
    for (file, cause) in causes {
        assert_eq!(desk.run(&format!("verify {file}"), 2).says(cause).out, "");
        assert!(desk.json(&format!("verify {file}"), 2)["files"][0]["error"].as_str().unwrap().contains(cause));
    }
}

#[test]
fn a_closed_pipe_keeps_the_status() {
    let desk = desk();
    for (arguments, code) in [("verify bad.ta", 1), ("verify good.ta --format json", 0), ("compile good.ta", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = Ran::of(desk.command(arguments).stdout(writer));
        assert_eq!((ran.code, ran.err.as_str()), (code, ""));
    }
}

#[test]
fn logs_go_to_standard_error_and_nothing_is_coloured() {
    let ran = desk().run("verify good.ta -vv --format json", 0);
    assert!(ran.err.contains("verdict") && !ran.err.contains('\x1b'), "{}", ran.err);
    assert!(serde_json::from_str::<serde_json::Value>(&ran.out).is_ok());
}

#[test]
fn the_timeout_stops_the_solver() {
    let report = Desk::new(&[("hard.ta", &pigeons())]).json("verify hard.ta --timeout 1", 3);
    assert!(properties(&report)[0]["reason"].as_str().unwrap().contains("time limit"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_solver() {
    let desk = Desk::new(&[("hard.ta", &pigeons())]);
    let mut child = desk.command("verify hard.ta -vv").stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("sliced")));
    std::thread::sleep(std::time::Duration::from_millis(500));
    assert!(
        std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn watch_verifies_again_after_a_save() {
    let desk = desk();
    let mut child =
        desk.command("verify good.ta --watch").stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut summaries = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap)
        .filter(|line| line.contains(" properties: "));
    let first = summaries.next();
    std::fs::rename(desk.path("bad.ta"), desk.path("good.ta")).unwrap();
    let second = summaries.next();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(
        first.unwrap().starts_with("2 properties: 2 hold")
            && second.unwrap().starts_with("3 properties: 1 holds, 2 violated")
    );
}

#[test]
fn shards_part_the_properties() {
    let desk = desk();
    let mut seen = Vec::new();
    for (shard, code) in [(1, 1), (2, 1), (3, 0)] {
        let report = desk.json(&format!("verify good.ta bad.ta --shard {shard}/3"), code);
        for file in report["files"].as_array().unwrap() {
            seen.extend(
                file["properties"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|p| format!("{} {}", file["path"], p["name"]).replace('"', "")),
            );
        }
    }
    assert_eq!(seen, ["good.ta Safe", "bad.ta Early", "good.ta Ends", "bad.ta Ends", "bad.ta Safe"]);
}

#[test]
fn expected_violations_and_witnesses() {
    for (annotation, formula, verdict, code) in [
        ("@expect violated", "Done", "violated", 0),
        ("@expect violated", "Lost", "holds", 1),
        ("@witness", "Done", "holds", 0),
        ("@witness", "Lost", "violated", 1),
    ] {
        let report = Desk::new(&[("m.ta", &vote("", &format!("/* {annotation} */ p: []({formula} == 0);")))])
            .json("verify m.ta", code);
        let (property, witness) = (properties(&report)[0], annotation == "@witness");
        assert_eq!((&property["verdict"], property["witness"] == true), (&json!(verdict), witness));
        assert_eq!(property[if witness { "example" } else { "counterexample" }].is_object(), formula == "Done");
    }
}

#[test]
fn a_template_needs_values() {
    let desk = Desk::new(&[(
        "t.ta",
        &vote("0: Idle -> Lost when (votes >= a*N + b);", "p: [](Lost == 0);")
            .replace("shared", "unknowns a, b; shared"),
    )]);
    desk.run("verify t.ta --param a=1", 2).says("tav synth").says("--param b=");
    desk.run("verify t.ta --param a=1 --param b=0", 0);
    desk.run("verify t.ta --param a=1 --param b=-1", 1);
}

#[test]
fn explore_searches_one_size() {
    let desk = desk();
    desk.run("explore bad.ta --param N=1 --param T=0 --only safety", 0).says("at N = 1, T = 0 only (2 states");
    desk.run("explore bad.ta --param N=3 --param T=1 --spec Early", 1).says("3 processes: Idle -> Voted");
    desk.run("explore open.ta --param N=3 --param T=1", 0);
    desk.run("explore good.ta --param N=9 --param T=1 --max-states 5", 3).says("more than 5 states");
    desk.run("explore good.ta --param N=3", 2).says("--param T=");
    desk.run("explore good.ta --param N=2 --param T=1", 2).says("do not satisfy the assumptions N > 2*T");
}

#[test]
fn compile_prints_a_model_with_the_same_verdicts() {
    let desk = desk();
    desk.run("compile bad.ta -o copy.ta", 0);
    assert_eq!(desk.run("compile bad.ta", 0).out, desk.read("copy.ta"));
    let without_lines = |file: &str| {
        let text = desk.run(&format!("verify {file} -j 1"), 1).steady().replace(file, "");
        text.split(", line ").map(|part| part.trim_start_matches(char::is_numeric)).collect::<String>()
    };
    assert_eq!(without_lines("copy.ta"), without_lines("bad.ta"));
    desk.run("compile bad.ta -o bad.ta", 2).says("overwrite");
}
