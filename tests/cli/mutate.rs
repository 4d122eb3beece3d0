//! `tav mutate`.

use super::{Desk, vote};
use serde_json::Value;

const QUORUM: &str = "protocol P parameters N assume N >= 2 processes N
type Value = {a, b} message Vote(Value)
define votes(v) = received(Vote(v))
define most(k) = not (2*k <= N)
define isFree = not sent(Vote) and N > 1
define chose(v) = some(sent(Vote(v))) and N > 0
process { var decided: Value? = none var last: Value? = none
  for v in Value {
    upon isFree { broadcast Vote(v); last = v }
    upon decided == none and most(votes(v)) { decided = v }
    upon chose(v) and received(Vote(v)) >= 1 and count(decided == v) < 1 { last = v }
  }
}
property Agreement: always (none(decided == a) or none(decided == b))
property Chosen: always (some(decided == a) implies chose(a))
property Wrong: always none(decided == a)";

fn listed(report: &Value) -> String {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let one = |it: &Value| {
        format!("{} {}: {} {}\n", it["line"], text(&it["change"]), text(&it["verdict"]), text(&it["property"]))
    };
    report["mutants"].as_array().unwrap().iter().map(one).collect()
}

#[test]
fn each_conjunct_is_dropped_and_each_threshold_lowered_but_no_property_is_changed() {
    let desk = Desk::new(&[("m.tav", QUORUM)]);
    insta::assert_snapshot!(listed(&desk.json("mutate m.tav", 0)));
    desk.run("mutate m.tav --deny-warnings", 1).says("`Wrong` is violated before any change").says("one size of Value");
}

#[test]
fn the_guards_of_an_automaton_are_weakened() {
    let text = vote("1: Voted -> Lost when (votes > N && !(votes <= T || T < 0));", "Kept: [](Lost == 0);");
    insta::assert_snapshot!(listed(&Desk::new(&[("m.ta", &text)]).json("mutate m.ta", 0)));
}

#[test]
fn a_change_that_leaves_no_model_is_counted_and_not_listed() {
    let text = "protocol P parameters N assume N >= 1 processes N type Round = rounds
        process { var r: Round = 0 var x = false upon r > 0 { r = r - 1; x = true } } property Never: always none(x)";
    Desk::new(&[("m.tav", text)]).run("mutate m.tav", 0).says("0 changes").says("1 change is left out");
}

#[test]
fn what_cannot_be_mutated_is_refused() {
    let many = vote(&"1: Voted -> Lost when (votes > N);".repeat(600), "Kept: [](Lost == 0);");
    let desk = Desk::new(&[("m.tav", QUORUM), ("many.ta", &many)]);
    desk.refuses("mutate m.tav --spec Wrong", "no property holds");
    desk.refuses("mutate many.ta", "the limit is 1000");
    desk.refuses("mutate @/automata/Bracha.tla", "only the guards of a .tav or a .ta file");
}

#[test]
fn the_filter_of_a_count_is_dropped_and_a_certificate_that_the_step_needs_anyway_is_not() {
    let text = "protocol P parameters N assume N >= 1 processes N type Value = {a, b} message Vote(Value), Tell(Value)
        certificate All(v: Value) = senders(Vote(w) where w == v) >= N carried by Tell(v)
        process { var done = false
          upon true { broadcast Vote(a) }
          upon All(b) { forward All(b); done = true }
          upon All(b) { broadcast Tell(b); done = true }
          upon All(b) { broadcast Tell(a); done = true } }
        property Never: always none(done)";
    let listed = listed(&Desk::new(&[("m.tav", text)]).json("mutate m.tav", 0));
    let drops = Vec::from_iter(listed.lines().filter(|line| line.contains("drop")));
    assert_eq!(drops, ["2 drop `w == v`: killed Never", "7 drop `All(b)`: killed Never"]);
}
