//! Each command on protocols with rounds. One that is added to `automata/rounds/` is tested with no new code.

use super::proofs::edit_json;
use super::{Desk, properties};
use serde_json::{Value, json};

/// A process may vote for another value once a quorum has done so since its last commit. `OPENS` is that condition.
const LOCKING: &str = "protocol Locking parameters N, Q assume 2*Q > N, Q <= N, N >= 3 processes N
type Round = rounds type Value = values
message Vote(Round, Value), Commit(Round, Value)
process {
  var round: Round = 0 var lockedIn: Round? = none var locked: Value? = none var decided: Value? = none
  for v in Value {
    vote: upon not sent(Vote(round, _)) and not sent(Commit(round, _))
      and (locked == none or locked == v or exists r in Round where OPENS: received(Vote(r, v)) >= Q)
      { broadcast Vote(round, v) }
    commit: upon not sent(Commit(round, _)) and received(Vote(round, v)) >= Q
      { locked = v; lockedIn = round; broadcast Commit(round, v) }
    for r in Round decide: upon decided == none and received(Commit(r, v)) >= Q { decided = v }
  }
  next: upon true { round = round + 1 }
}
property Agreement: always forall v, w in Value: some(decided == v) and some(decided == w) implies v == w";

/// `right.tav`, and `wrong.tav`, which breaks in three rounds.
fn desk() -> Desk {
    let [right, wrong] = ["lockedIn <= r and r < round", "r < round"].map(|opens| LOCKING.replace("OPENS", opens));
    Desk::new(&[("right.tav", &right), ("wrong.tav", &wrong)])
}

#[test]
fn the_library_is_proved_for_all_rounds_and_rechecks() {
    let desk = Desk::new(&[]);
    let report = desk.json("prove @/automata/rounds --out proof --deny-warnings", 0);
    for property in properties(&report).into_iter().filter(|it| it["witness"] != true) {
        let (proof, is_progress) = (&property["proof"], property["kind"] == "liveness");
        assert_eq!(proof["general"].as_array().unwrap().contains(&json!("Round")), !is_progress, "{property:#}");
        assert_eq!(proof["fixed"]["Round"] == 2, is_progress, "{property:#}");
    }
    desk.run("recheck proof", 0).says(&format!("{} confirmed", properties(&report).len()));
}

#[test]
fn each_twin_is_violated_at_the_fewest_rounds_and_the_least_size() {
    for property in properties(&Desk::new(&[]).json("verify @/automata/broken/rounds", 1)) {
        let run = &property["counterexample"];
        let halts = run["loop_start"] == run["steps"].as_array().unwrap().len();
        let is_least = if property["kind"] == "liveness" { halts } else { run["fewest_rounds"] == true };
        assert!(run["smallest"] == true && is_least, "{property:#}");
    }
}

#[test]
fn a_verdict_says_how_many_rounds_and_values_it_is_about() {
    let (desk, first) = (desk(), |report: Value| properties(&report)[0].clone());
    let proof = first(desk.json("verify right.tav", 0))["proof"].take();
    assert_eq!((&proof["general"], &proof["fixed"]), (&json!(["N", "Q", "Round", "Value"]), &json!({})));
    let proof = first(desk.json("verify wrong.tav --rounds 2", 0))["proof"].take();
    assert_eq!((&proof["general"], &proof["fixed"]), (&json!(["N", "Q", "Value"]), &json!({"Round": 2})));
    desk.run("verify wrong.tav --values 1", 0).says("all rounds; Value has 1 value");
    let run = first(desk.json("verify wrong.tav", 1))["counterexample"].take();
    assert_eq!((&run["parameters"], &run["fixed"]), (&json!({"N": 3, "Q": 2}), &json!({"Round": 3, "Value": 2})));
    desk.refuses("verify right.tav --rounds 0", "--rounds");
}

#[test]
fn the_steps_of_a_counterexample_are_rules_of_the_automaton_at_its_sizes() {
    let desk = desk();
    let automaton = desk.run("compile wrong.tav --rounds 3 --values 2", 0).out;

    for step in properties(&desk.json("verify wrong.tav", 1))[0]["counterexample"]["steps"].as_array().unwrap() {
        let [from, to] = ["from", "to"].map(|end| step[end].as_str().unwrap());
        assert!(automaton.contains(&format!(" {}: {from} -> {to}", step["rule"])), "{step}");
    }
}

#[test]
fn the_pinned_automaton_is_printed_drawn_and_proved_by_itself() {
    let desk = desk();
    desk.run("compile right.tav -o right.ta", 0);
    desk.run("verify right.ta", 0);
    desk.run("draw right.tav", 0).says("<svg");
    desk.run("lint right.tav --deny-warnings", 0).says("thresholds of its rules can be reached is not checked");
    desk.run("verify wrong.tav --report wrong.html --itf runs", 1);
    assert!(
        desk.read("wrong.html").contains("Commit(2, ") && desk.read("runs/Agreement.itf.json").contains("lockedIn")
    );
}

#[test]
fn explore_needs_sizes_and_liveness_may() {
    let desk = desk();
    desk.refuses("explore right.tav --param N=3,Q=2", "add `--rounds 2 --values 2`");
    desk.run("explore right.tav --param N=3,Q=2 --rounds 1 --values 2", 0).says("only; Round has 1 value");
    desk.write("live.tav", desk.read("right.tav") + " property Moves: eventually all(round > 0)");
    desk.run("verify live.tav --spec Moves --rounds 2 --values 2", 0);
}

/// A leader's vote is echoed, and `Q` echoes end the protocol.
const TIMED: &str = "protocol Timed parameters N, F, Q assume N > F, Q >= 1 processes N, byzantine F
type Round = rounds distinguished leader(Round) message Vote(Round)
process {
  var round: Round = 0 var done = false
  timeout(round) { round = round + 1 }
  upon leader(round) or received(Vote(round) from leader(round)) >= 1 { broadcast Vote(round) }
  upon received(Vote(round)) >= Q { done = true }
}
property Progress for 2 rounds, good r: eventually all(done)";

#[test]
fn each_command_takes_a_property_with_a_good_round() {
    let desk = Desk::new(&[("m.tav", TIMED)]);
    assert_eq!(desk.json("bound m.tav", 0)["properties"][0]["condition"], "N >= F + Q");
    desk.run("bound m.tav", 0).says("Round has 2 values");
    desk.run("explore m.tav --param N=2,F=1,Q=1", 0).says("Round has 2 values");
    desk.run("explore m.tav --param N=2,F=1,Q=1 --format json", 0).says("Round has 2 values");
    desk.run("explore m.tav --param N=2,F=1,Q=2", 1).says("it needs 2 of Vote(");
    desk.run("prove m.tav --assume N>=F+Q --out proof", 0);
    desk.run("recheck proof", 0).says("Round has 2 values").says("the model's: yes");
    desk.run("prove m.tav --out run --report run.html --itf runs", 1);
    desk.run("recheck run", 0).says("the run replays");
    desk.run("compile m.tav -o m.ta", 0);
    desk.run("verify m.ta --assume N>=F+Q", 0);
    desk.run("draw m.tav", 0).says("<svg");
    desk.run("lint m.tav --deny-warnings", 0);
    let template = TIMED.replace("processes N", "unknown k assume 0 <= k, k <= 2, Q == N - F processes N");
    desk.write("template.tav", template.replace(">= Q {", ">= Q + k - 1 {"));
    assert_eq!(desk.json("synth template.tav", 0)["solutions"], json!([{"k": 0}, {"k": 1}]));
    desk.run("synth template.tav", 0).says("Round has 2 values");
}

#[test]
fn the_whole_automaton_of_a_property_has_its_good_round() {
    let text = "protocol P parameters N assume N >= 1 processes N process { var done = false timeout { done = true } }
        property Live for good r: eventually all(done) property Free: eventually all(done)";
    let desk = Desk::new(&[("m.tav", text)]);
    desk.run("compile m.tav -o m.ta", 0);
    desk.run("verify m.ta --spec Live", 1);
    desk.run("verify m.ta --spec Free", 0);
}

#[test]
fn bound_and_synth_find_the_quorum() {
    let desk = desk();
    let bound = desk.json("bound right.tav --drop 2*Q>N", 0);
    assert_eq!(bound["properties"][0]["condition"], "2*Q > N");
    let template = desk.read("right.tav").replace("processes N", "unknown k assume -2 <= k, k <= 1 processes N");
    desk.write("template.tav", template.replace("(Commit(r, v)) >= Q", "(Commit(r, v)) >= Q + k"));
    assert_eq!(desk.json("synth template.tav", 0)["solutions"], json!([{"k": 0}, {"k": 1}]));
}

#[test]
fn a_proof_of_one_protocol_does_not_pass_for_its_broken_twin() {
    let (desk, hash) = (desk(), |manifest: &Value| manifest["models"][0]["sha256"].clone());
    desk.run("prove wrong.tav --out other", 1);
    desk.run("recheck other", 0).says("the run replays");
    desk.run("prove right.tav --out proof", 0);
    let other = hash(&serde_json::from_str(&desk.read("other/manifest.json")).unwrap());
    desk.write("right.tav", desk.read("wrong.tav"));
    edit_json(&desk, "proof/manifest.json", |manifest| manifest["models"][0]["sha256"] = other);
    desk.run("recheck proof", 1).says("the model's: no");
}

#[test]
fn a_proof_of_two_rounds_does_not_pass_for_one_of_all() {
    let desk = desk();
    desk.run("prove wrong.tav --rounds 2 --out proof", 0);
    desk.run("recheck proof", 0).says("Round has 2 values");
    edit_json(&desk, "proof/manifest.json", |manifest| {
        manifest["options"].as_object_mut().unwrap().remove("rounds").unwrap();
        let claim = &mut manifest["models"][0]["properties"][0];
        claim["automaton"]["lowering"]["sizes"] = json!([2, null]);
        let proof = &mut claim["evidence"]["proof"];
        proof["covers"] =
            proof["covers"].as_str().unwrap().replace(" and all values", ", all rounds and all values").into();
        (proof["general"], proof["fixed"]) = (json!(["N", "Q", "Round", "Value"]), json!({}));
    });
    desk.run("recheck proof", 1);
}

#[test]
fn where_the_budget_runs_out_the_costly_variables_are_named() {
    let text = "protocol P parameters N processes N type Round = rounds
        process { var done = false var log(Round): 0..9 = 0
          for r in Round, n in 0..9 upon true { log(r) = n }
          upon forall r in Round: log(r) == 9 { done = true } }
        property P: always none(done)";
    Desk::new(&[("m.tav", text)]).run("verify m.tav --rounds 12 --memory 120", 3).says("most of all for `log`");
}
