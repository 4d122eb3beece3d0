//! What certificates, timeouts, good rounds and roles mean, and what is said about mistakes in them.

use super::{try_read, verdicts, verify};
use crate::check::options::Options;
use crate::check::results::Answer;

const HEAD: &str = "protocol P parameters N, T, F assume N > 3*T, T >= F processes N, byzantine F";
const CRASHES: &str = "protocol P parameters N, C assume N > 2*C processes N, crashes C";
const ROUNDS: &str = "type Round = rounds distinguished leader(Round) message Vote(Round), Tell(Round?)
    certificate Quorum(r: Round) = received(Vote(r)) >= N - T carried by Tell(r)";

#[track_caller]
fn has(text: &str, expected: &[&str]) {
    assert_eq!(verdicts(text), expected, "{text}");
}

/// Some vote, and those that hold a quorum do this.
fn relay(then: &str) -> String {
    format!(
        "{HEAD} message Vote, Tell certificate Quorum = received(Vote) >= N - T carried by Tell
         process {{ input votes: bool var done = false
           upon votes {{ broadcast Vote }} upon Quorum {{ {then}; done = true }} }}
         property Relay: always (some(done) implies eventually all(done))
         property Unforged: always (some(done) implies count(sent(Vote)) + F >= N - T)"
    )
}

#[test]
fn a_certificate_reaches_everyone_just_if_it_is_passed_on() {
    has(&relay("forward Quorum"), &["holds", "holds"]);
    has(&relay("broadcast Tell"), &["holds", "holds"]);
    has(&relay(""), &["N=4 T=1 F=1", "holds"]);
}

#[test]
fn only_what_is_held_can_be_passed_on() {
    let text = |then| {
        format!(
            "{HEAD} message Vote, Tell certificate Quorum = received(Vote) >= N - T carried by Tell
             process {{ input votes: bool var done = false upon votes {{ broadcast Vote }} upon true {{ {then}; done = true }} }}
             property Held: always (some(done) implies Quorum)
             property Free: always (Quorum implies eventually all(done))"
        )
    };
    has(&text("forward Quorum"), &["holds", "N=4 T=1 F=1"]);
    has(&text("broadcast Tell"), &["holds", "N=4 T=1 F=1"]);
    has(&text("if votes { forward Quorum }"), &["N=1 T=0 F=0", "N=4 T=1 F=1"]);
}

#[test]
fn a_property_counts_the_byzantine_signatures_and_those_of_the_crashed() {
    let text = |head, least| {
        format!(
            "{head} message Vote certificate Some = received(Vote) >= {least} process {{ upon false {{ broadcast Vote }} }}
             property Never: always not Some property Now: eventually Some"
        )
    };
    has(&text(HEAD, "T + 1"), &["holds", "N=1 T=0 F=0"]);
    has(&text(HEAD, "1"), &["N=4 T=1 F=1", "N=1 T=0 F=0"]);
    has(&text(HEAD, "F"), &["N=1 T=0 F=0", "holds"]);
    let lasting = "message Vote certificate Some = received(Vote) >= 1 process { upon true { broadcast Vote } }
        property Lasts: always (Some implies always Some)";
    has(&format!("{CRASHES} {lasting}"), &["holds"]);
}

#[test]
fn a_message_with_none_carries_nothing() {
    let process = "process { var last: Round? = none var done = false upon true { broadcast Tell(last); done = true } }
        property Free for 1 round: eventually all(done) property Never for 1 round: always not Quorum(0)";
    has(&format!("{HEAD} {ROUNDS} {process}"), &["holds", "holds"]);
}

fn timed(quorum: &str, property: &str) -> String {
    format!(
        "{HEAD} {ROUNDS} process {{ var round: Round = 0 var done = false
           timeout(round) {{ round = round + 1 }}
           upon leader(round) or received(Vote(round) from leader(round)) >= 1 {{ broadcast Vote(round) }}
           upon received(Vote(round)) >= {quorum} {{ done = true }} }} {property}"
    )
}

#[test]
fn a_good_round_owes_its_timeouts_no_fairness() {
    let progress = "property P for 3 rounds, good r: eventually all(done)";
    has(&timed("N - T", progress), &["holds"]);
    // If the stuck run were unfair for its timeout, this would be proved.
    has(&timed("N", progress), &["N=4 T=1 F=1"]);
    has(&timed("N - T", "property P for 3 rounds: eventually all(done)"), &["N=1 T=0 F=0"]);
}

#[test]
fn each_round_can_be_the_good_one_and_no_other_is_good() {
    let properties = "property First for 3 rounds, good r: always all(round <= r)
        property Reached for 3 rounds, good r: eventually all(round == r)
        property Early for 3 rounds, good r: always all(round < 2)
        property Two for 3 rounds, good r to r + 1: always (r < 2 and not faulty(leader(r + 1)))
        witness Bad for 3 rounds, good r: r == 2 and faulty(leader(1)) and eventually some(done)";
    has(&timed("N - T", properties), &["holds", "holds", "N=1 T=0 F=0", "holds", "holds"]);
}

#[test]
fn progress_is_proved_for_all_rounds_where_the_earlier_ones_only_pass() {
    let report = verify(&timed("N - T", "property P for good r: eventually all(done)"), &Options::default());
    assert_eq!(report.properties()[0].coverage().unwrap().covers, "for all N > 3*T, T >= F and all rounds");
    has(&timed("N", "property P for good r: eventually all(done)"), &["N=4 T=1 F=1"]);
}

#[test]
fn a_process_that_goes_on_for_ever_may_neglect_its_other_rules() {
    let text = |rule, setting| {
        format!(
            "{HEAD} type Round = rounds process {{ var round: Round = 0 var flag = false var done = false
               {rule} upon true {{ done = true }} }} property P {setting}: eventually all(done)"
        )
    };
    has(&text("upon true { round = round + 1 }", "for 2 rounds"), &["holds"]);
    for (rule, setting) in [("upon true { round = round + 1 }", ""), ("upon true { flag = not flag }", "for 2 rounds")]
    {
        assert_ne!(verdicts(&text(rule, setting)), ["holds"], "{rule}");
    }
}

#[test]
fn a_step_past_the_last_round_is_owed_nothing() {
    let text = format!(
        "{HEAD} {ROUNDS} process {{ var last: Round = 0 var done = false
           upon true {{ broadcast Vote(last + 1); done = true }} }} property P for 1 round: eventually all(done)"
    );
    assert!(verify(&text, &Options::default()).properties()[0].to_string().contains("a round past the last"));
}

#[test]
fn the_messages_of_a_process_that_crashes_need_not_arrive() {
    let text = |least, setting| {
        format!(
            "{CRASHES} type Round = rounds distinguished leader(Round) message Vote process {{ var done = false
               upon true {{ broadcast Vote }} upon {least} {{ done = true }} }}
             property P for 1 round{setting}: always (all(sent(Vote), including crashed) implies eventually all(done))"
        )
    };
    has(&text("received(Vote) >= N - C", ""), &["holds"]);
    has(&text("received(Vote) >= N", ""), &["N=3 C=1"]);
    has(&text("received(Vote from leader(0)) >= 1", ""), &["N=3 C=1"]);
    has(&text("received(Vote from leader(0)) >= 1", ", good r"), &["holds"]);
}

#[test]
fn the_options_replace_the_sizes_that_a_property_states() {
    let text =
        timed("N - T", "property P for 3 rounds, good r: eventually all(done) property Q: always all(round >= 0)");
    let rounds = |options: &Options| {
        let fixed = |answer: &Answer| {
            if let Answer::Proved { coverage, .. } = answer { coverage.remarks() } else { "?".into() }
        };
        Vec::from_iter(verify(&text, options).properties().iter().map(|property| fixed(&property.answer)))
    };
    assert_eq!(rounds(&Options::default()), ["; Round has 3 values", ""]);
    assert_eq!(rounds(&Options { rounds: Some(2), ..Options::default() }), ["; Round has 2 values"; 2]);
}

const CLIENTS: &str = "type Client = {a, b} message Ask(Client) from client to process message Reply(Client) to client
    process { var served = false for c in Client upon received(Ask(c)) >= 1 { broadcast Reply(c); served = true } }
    role client(me: Client) { input wants: bool var done = false
      upon wants { broadcast Ask(me) } upon received(Reply(me)) >= QUORUM { done = true } }";

#[test]
fn a_role_has_its_members_and_nobody_can_pass_for_one() {
    let properties =
        "property Members: always (count(done or not done) == 2 and count(me == a) == 1 and count(true) == N - F)
        property Unforged: none(wants) implies always none(served)
        property Answered: eventually all(done or not wants)
        property Asked: always none(done and not wants)";
    let text = |quorum| format!("{HEAD} {} {properties}", CLIENTS.replace("QUORUM", quorum));
    has(&text("T + 1"), &["holds"; 4]);
    has(&text("N"), &["holds", "holds", "N=4 T=1 F=1", "holds"]);
    has(&text("1"), &["holds", "holds", "holds", "N=4 T=1 F=1"]);
}

#[test]
fn a_role_neither_crashes_nor_leads() {
    let properties = "property Lives: always count(me == a) == 1
        property Leads: always count(leader, including crashed) == 1
        property Answered: eventually all(done or not wants)";
    has(&format!("{CRASHES} distinguished leader {} {properties}", CLIENTS.replace("QUORUM", "N - C")), &["holds"; 3]);
}

#[test]
fn a_carrier_shows_its_certificate_only_to_those_whom_it_is_addressed_to() {
    let text = relay("broadcast Tell").replace("Vote, Tell", "Vote message Tell to client role client { }");
    has(&text, &["N=4 T=1 F=1", "holds"]);
}

#[test]
fn a_test_of_crashes_or_of_the_leader_does_not_hide_the_role_that_sends() {
    let text = format!(
        "{CRASHES} distinguished leader message Ask from client role client {{ upon true {{ broadcast Ask }} }}
         property A: always none(sent(Ask) and not crashed) property B: always none(sent(Ask) and not leader)"
    );
    has(&text, &["N=1 C=0"; 2]);
}

#[test]
fn a_message_with_none_does_not_show_the_certificate_for_none() {
    let text = format!(
        "{HEAD} type Round = rounds message Vote(Round), Tell(Round?)
         certificate Later(r: Round) = senders(Vote(s) where s > r) >= N - T carried by Tell(r)
         process {{ input votes: bool var last: Round? = none var done = false
           upon votes {{ broadcast Vote(0) }} upon true {{ broadcast Tell(none) }} upon Later(last) {{ done = true }} }}
         property Relay for 1 round: always (some(done) implies eventually all(done))"
    );
    has(&text, &["N=4 T=1 F=1"]);
}

#[test]
fn a_stuck_run_says_who_waits_for_what() {
    let stories = [relay(""), timed("N", "property P for 1 round, good r: eventually all(done)")].map(|text| {
        verify(&text, &Options::default()).properties()[0]
            .counterexample()
            .unwrap()
            .story
            .clone()
            .unwrap()
            .conclusion
            .join("\n")
    });
    insta::assert_snapshot!(stories.join("\n\n"));
}

#[test]
fn each_mistake_has_its_message() {
    let declarations = [
        "certificate C = received(Vote(0)) < N",
        "certificate C = received(Vote) >= N",
        "certificate C = sent(Vote)",
        "certificate C = C",
        "certificate C = some(leader(0))",
        "process { var x: Round = 0 } certificate C = senders(Vote(r) where r < x) >= 1",
        "certificate C(r: Round) = true carried by Vote(_)",
        "certificate C(r: Round) = true carried by Vote(0)",
        "certificate C(r: bool) = true carried by Vote(r)",
        "process { upon true { broadcast Vote(0) } } certificate C = true carried by Vote",
        "process { upon true { forward Vote(0) } }",
        "process { upon true { broadcast Quorum(0) } }",
        "process { upon Quorum { } }",
        "process { upon Quorum(true) { } }",
        "process { upon Quorum(if received(Vote(0)) > 0 then 0 else 1) { } }",
        "process { var x: Round = 0 upon true { x = 1; forward Quorum(x) } }",
        "property P: always all(Quorum(0))",
        "process { timeout { } }",
        "process { timeout(received(Vote(0))) { } }",
        "property P for 0 rounds: true",
        "property P for 2 values: true",
        "property P for 2 rounds, 3 rounds: true",
        "property P for 2 rounds, good r to r + 2: true",
        "property P for good r to s + 1: true",
        "message M from nobody",
        "role client { upon true { broadcast Vote(0) } }",
        "message M to client role client { } process { upon received(M) > 0 { } }",
        "process { var x = false } role client { upon x { } }",
        "process { var x = false } role client { upon true { x = true } }",
        "process { var x: Round = 0 } certificate C = Quorum(x)",
        "certificate C = received(Vote(0)) / (0 - 1) >= 0",
        "message M to client certificate C = received(M) > 0 role client { } process { upon C { } }",
        "message M from client role client { } process { var x = false } property P: some(sent(M) and x)",
        "message M(Round) certificate C(r: Round) = true carried by M(r) process { var x: Round? = none upon true { broadcast M(x) } }",
        "role client(me: bool) { upon true { me = true } }",
        "role client(me: Round) { }",
        "role client(me: 0..20) { }",
        "process { var x = false } role client { var y = false } property P: some(x and y)",
    ];
    let one_round = [
        "process { timeout(0) { } }",
        "process { timeout { } } type Round = rounds",
        "property P for good r: true",
        "process { timeout { } } property P for good r: true distinguished leader",
    ];
    let texts = declarations.iter().map(|it| (it, ROUNDS)).chain(one_round.iter().map(|it| (it, "")));
    let messages = texts.map(|(text, before)| {
        let error = try_read(&format!("{HEAD} {}\n{text}", before.replace('\n', " "))).err().expect(text);
        format!("{text}\n    {}\n", error.to_string().trim_start_matches("test.tav:2:"))
    });
    insta::assert_snapshot!(messages.collect::<String>());
}

#[test]
fn the_last_round_keeps_nobody_in_the_good_one() {
    let text = |rule: &str| {
        let rule = format!("var seen(Round) = false upon round == 1 and not done {{ {rule} }} timeout(round)");
        timed("N - T", "property P for 2 rounds, good r: eventually all(done)").replace("timeout(round)", &rule)
    };
    for leaves in ["round = round + 1; broadcast Vote(round)", "round = round + 3", "round = 2; seen(round) = true"] {
        has(&text(leaves), &["N=1 T=0 F=0"]);
    }
    has(&text("broadcast Vote(round + 1)"), &["holds"]);
}
