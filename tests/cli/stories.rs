//! Counterexamples are short, and say why each step can be taken.

use super::{Desk, properties, vote};
use serde_json::json;

#[test]
fn alike_steps_share_a_line_and_each_has_its_whole_quorum() {
    let (desk, command) = (Desk::new(&[]), "verify @/automata/broken/two-step-broadcast.tav --spec Agreement");
    let ran = desk.run(command, 1);
    assert!(ran.out.lines().count() < 30, "{}", ran.out);
    ran.says("p1 to p5: echo(").says("line 21").says("needs 7 of Ready(");
    let report = desk.json(command, 1);
    for event in properties(&report)[0]["counterexample"]["story"]["events"].as_array().unwrap() {
        let count = &event["counts"][0];
        assert!(count["has"].as_u64() >= count["needs"].as_u64() && event["line"].is_u64(), "{event}");
        assert_eq!(count["has"], count["from"].as_array().unwrap().len());
    }
}

#[test]
fn a_threshold_is_told_in_messages() {
    let guards = [
        ("2*received(A) > N", ("A", 3)),
        ("N - 1 <= received(A)", ("A", 3)),
        ("received(A) >= N / 3", ("A", 2)),
        ("received(A) + received(B) >= N + 1", ("A and B", 5)),
        ("senders(A, B) == 2", ("A or B", 2)),
        ("received(A) > N or exists k in 1..2: k > 1 and received(B) >= k", ("B", 2)),
    ];
    for (guard, (messages, needs)) in guards {
        let text = format!(
            "protocol P parameters N assume N == 4 processes N message A, B
             process {{ var done = false upon true {{ broadcast A; broadcast B }} upon {guard} {{ done = true }} }}
             property Never: always none(done)"
        );
        let report = Desk::new(&[("m.tav", &text)]).json("verify m.tav", 1);
        let events = properties(&report)[0]["counterexample"]["story"]["events"].as_array().unwrap();
        let count = &events.last().unwrap()["counts"][0];
        assert_eq!((&count["messages"], &count["needs"]), (&json!(messages), &json!(needs)), "{guard}");
    }
}

#[test]
fn a_run_goes_round_by_round_and_ends_at_the_violation() {
    let report = Desk::new(&[]).json("verify @/automata/broken/rounds/tendermint-nil-unlocks.tav", 1);
    let events = properties(&report)[0]["counterexample"]["story"]["events"].as_array().unwrap();
    assert!(events.iter().map(|event| event["round"].as_u64().unwrap()).is_sorted());
    assert!(events.last().unwrap()["action"].as_str().unwrap().starts_with("decide"));
}

#[test]
fn an_explanation_names_the_part_that_decides() {
    let others: String = (1..=40).map(|it| format!("votes == {it} || ")).collect();
    let desk = Desk::new(&[(
        "m.ta",
        &vote("1: Idle -> Idle;", &format!("Or: {others} <>(Idle == 0); And: [](Lost == 0 && Done == 0);")),
    )]);
    let report = desk.json("verify m.ta", 1);
    let explanation = |at: usize| properties(&report)[at]["counterexample"]["explanation"].as_array().unwrap();
    assert!(explanation(0).len() <= 4 && explanation(0).contains(&json!("`Idle == 0` never happens")), "{report}");
    assert!(explanation(1)[0].as_str().unwrap().ends_with("`Done == 0` is false, because Done = 1"), "{report}");
}
