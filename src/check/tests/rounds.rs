//! Protocols with rounds, values and blocks: what may be true of classes, and what a verdict says of them.

use super::{try_read, verify};
use crate::check::options::Options;
use crate::check::results::{Answer, PropertyReport, Verdict};

const NEVER: &str = "always none(bad)";

fn text(process: &str, property: &str) -> String {
    format!(
        "protocol P parameters N, F assume N > 2*F, N >= 2 processes N, byzantine F
         type Round = rounds type Value = values distinguished leader(Round) choice coin(Round): bool
         message A(Round), B(Round), V(Value), Bit(bool)
         process {{ var bad = false var once = false {process} }}
         property P: {property}"
    )
}

fn decide(text: &str, options: &Options) -> PropertyReport {
    verify(text, options).properties()[0].clone()
}

/// Each of these has a run with no Byzantine process, which a lowering that read its row too strongly would lose.
#[track_caller]
fn are_violated(cases: &[(&str, &str)]) {
    let honest = Options { params: vec![("F".into(), 0)], ..Options::default() };
    for (process, property) in cases {
        assert_eq!(decide(&text(process, property), &honest).verdict(), Verdict::Violated, "{process}");
    }
}

#[track_caller]
fn hold(cases: &[(&str, &str)]) {
    for (process, property) in cases {
        assert_eq!(decide(&text(process, property), &Options::default()).verdict(), Verdict::Holds, "{process}");
    }
}

#[test]
fn two_members_of_one_summary_may_differ() {
    are_violated(&[
        ("for r, s in Round upon r < s { bad = true }", NEVER),
        ("for r, s in Round upon r != s { bad = true }", NEVER),
        ("for v, w in Value upon v != w { bad = true }", NEVER),
    ]);
    hold(&[("for r in Round, v in Value upon r < r or v != v { bad = true }", NEVER)]);
}

#[test]
fn the_next_round_may_be_in_the_same_class_in_the_next_or_past_an_empty_one() {
    let unsent = "always forall r in Round: none(sent(A(r)))";
    are_violated(&[
        ("for r, s in Round upon r + 1 == s { bad = true }", NEVER),
        ("var at: Round = 0 upon at > 0 { bad = true } upon true { at = at + 1 }", NEVER),
        ("var at: Round = 0 upon true { broadcast A(at + 1) }", unsent),
        ("for r in Round upon r > 0 and r - 1 == 0 { broadcast A(r) }", unsent),
    ]);
}

#[test]
fn a_lower_bound_counts_all_who_sent_any_message_of_the_class() {
    are_violated(&[
        ("for r in Round { upon true { broadcast A(r) } upon received(A(r)) >= N { bad = true } }", NEVER),
        ("for v in Value { upon true { broadcast V(v) } upon count(sent(V(v))) >= N { bad = true } }", NEVER),
    ]);
}

#[test]
fn a_message_of_a_summary_may_be_unsent_when_another_is_sent() {
    let twice = |guard: &str| format!("for r in Round upon {guard} {{ broadcast A(r); bad = once; once = true }}");
    are_violated(&[
        (&twice("not sent(A(r))"), NEVER),
        (&twice("none(sent(A(r)))"), NEVER),
        (&twice("not sent(A(s) where s >= r)"), NEVER),
    ]);
    hold(&[(&twice("not sent(A(_))"), NEVER), (&twice("r == 0 and not sent(A(r))"), NEVER)]);
}

#[test]
fn many_values_can_each_stay_under_an_upper_bound() {
    let after = |guard: &str| format!("input x: Value upon true {{ broadcast V(x) }} upon {guard} {{ bad = true }}");
    are_violated(&[
        (&after("senders(V) >= N and forall v in Value: received(V(v)) < N"), NEVER),
        (&after("senders(V) >= N and exists v in Value: received(V(v)) == 0"), NEVER),
        (&after("exists v, w in Value: received(V(v)) >= N and received(V(w)) == 0"), NEVER),
    ]);
    hold(&[(&after("exists v in Value: received(V(v)) > F and received(V(v)) == 0"), NEVER)]);
}

#[test]
fn a_sum_over_a_summary_counts_a_sender_any_number_of_times() {
    are_violated(&[("for v in Value upon true { broadcast V(v) } upon received(V) > N { bad = true }", NEVER)]);
    let forged = text("upon received(A) > F { bad = true }", NEVER);
    assert_eq!(decide(&forged, &Options::default()).verdict(), Verdict::Violated);
    hold(&[("for v in Value upon true { broadcast V(v) } upon senders(V) > N { bad = true }", NEVER)]);
}

#[test]
fn a_witness_may_be_in_any_class() {
    are_violated(&[
        ("upon exists r in Round: r > 0 { bad = true }", NEVER),
        (
            "for v in Value upon exists w in Value: w != v { broadcast V(v) }",
            "always forall v in Value: none(sent(V(v)))",
        ),
    ]);
}

#[test]
fn a_summary_may_have_no_member_to_break_a_forall() {
    let (gapless, unsent) =
        ("forall s in Round where 0 < s and s < r: sent(B(s))", "always forall r in Round: none(sent(A(r)))");
    are_violated(&[(&format!("for r in Round upon r > 0 and {gapless} {{ broadcast A(r) }}"), unsent)]);
    hold(&[("for r in Round upon forall s in Round where s <= r: sent(B(s)) { broadcast A(r) }", unsent)]);
}

#[test]
fn a_function_of_the_round_is_fresh_at_each_use_in_a_summary() {
    let both = "received(Bit(true) from leader(r)) >= 1 and received(Bit(false) from leader(s)) >= 1";
    let bits = format!("input x: bool upon true {{ broadcast Bit(x) }} for r, s in Round upon {both} {{ bad = true }}");
    are_violated(&[
        ("for r, s in Round upon leader(r) and not leader(s) { bad = true }", NEVER),
        ("for r, s in Round upon coin(r) and not coin(s) { bad = true }", NEVER),
        ("upon leader(0) and not leader(1) and coin(0) != coin(1) { bad = true }", NEVER),
        (&bits, NEVER),
    ]);
    hold(&[("upon (leader(0) and not leader(0)) or (coin(1) and not coin(1)) { bad = true }", NEVER)]);
}

#[test]
fn two_counts_over_one_summary_do_not_cancel() {
    let sends = "for r in Round upon true { broadcast A(r) }";
    are_violated(&[
        (&format!("{sends} for r, s in Round upon count(sent(A(r))) > count(sent(A(s))) {{ bad = true }}"), NEVER),
        (&format!("{sends} for r, s in Round upon received(A(r)) > received(A(s)) {{ bad = true }}"), NEVER),
    ]);
}

#[test]
fn a_choice_from_one_type_says_nothing_of_another() {
    let text = "protocol P parameters N processes N type A = values type B = values
        define first_a = forall a in A: (choose x in A: true) <= a
        define first_b = forall b in B: (choose y in B: true) <= b
        property P: always (first_a implies first_b)";
    assert_eq!(decide(text, &Options::default()).verdict(), Verdict::Violated);
}

#[test]
fn numbers_that_are_stored_are_pinned_whatever_their_type() {
    for sort in ["Round", "{0, 1, 2}"] {
        let process = format!(
            "var mark: {sort} = 0
             for r in Round {{ upon true {{ broadcast A(r) }} upon received(A(r)) >= 1 {{ mark = 1 }}
                              upon received(A(r)) >= N {{ mark = 2 }} }}"
        );
        are_violated(&[(&process, "always all(mark == 0)"), (&process, "always all(mark != 2)")]);
    }
}

#[test]
fn a_proof_says_which_types_are_general_and_which_are_fixed() {
    let covers = |process: &str, options: &Options| match decide(&text(process, NEVER), options).answer {
        Answer::Proved { coverage, .. } => coverage.covers.clone() + &coverage.remarks(),
        other => panic!("{other:?}"),
    };
    let (idle, sizes) = ("upon false { bad = true }", "for all N > 2*F, N >= 2");
    assert_eq!(covers(idle, &Options::default()), format!("{sizes}, all rounds and all values"));
    let three = Options { rounds: Some(3), ..Options::default() };
    assert_eq!(covers(idle, &three), format!("{sizes} and all values; Round has 3 values"));
    let ordered = "for u, v, w in Value upon u < v and v < w { bad = true }";
    assert_eq!(covers(ordered, &Options::default()), format!("{sizes} and all rounds; Value has 2 values"));
}

#[test]
fn with_neither_proof_nor_run_the_reason_says_how_far_it_holds() {
    let reason = |process| decide(&text(process, NEVER), &Options::default()).reason().unwrap().to_owned();
    let late = reason("for r, s in Round upon r + 20 < s { bad = true }");
    assert!(late.starts_with("it holds for up to 6 rounds"), "{late}");
}

#[test]
fn the_setting_that_a_reason_suggests_for_liveness_gives_a_proof() {
    let text = |setting: &str| {
        format!(
            "protocol P parameters N assume N >= 1 processes N type Value = values message Vote(Value)
             process {{ input wish: Value var done = false upon true {{ broadcast Vote(wish) }}
                        for v in Value upon received(Vote(v)) >= 1 {{ done = true }} }}
             property Done {setting}: eventually all(done)"
        )
    };
    let Answer::Unknown(reason) = decide(&text(""), &Options::default()).answer else { panic!() };
    assert!(reason.contains("add `for 2 values` to the property"), "{reason}");
    assert_eq!(decide(&text("for 2 values"), &Options::default()).verdict(), Verdict::Holds);
}

#[test]
fn liveness_has_a_counterexample_among_70_messages() {
    let text = "protocol P parameters N, F assume N > 3*F processes N, byzantine F type Round = rounds
        message Vote(Round, bool)
        process { input x: bool var round: Round = 0
          upon not sent(Vote(round, _)) { broadcast Vote(round, x or round < 34) }
          upon sent(Vote(round, _)) and received(Vote(round, true)) >= N - F { round = round + 1 } }
        property Ends: eventually all(round == 35)";
    assert_eq!(super::outcomes(&verify(text, &Options { rounds: Some(35), ..Options::default() })), ["N=1 F=0"]);
}

#[test]
fn a_run_is_found_where_guards_read_the_ancestors_of_a_block() {
    let chain = |guard: &str| {
        let text = format!(
            "protocol P parameters N processes N type Round = rounds type Block = blocks message Vote(Block), Final(Block)
             process {{ for b in Block where b != genesis {{
               upon true {{ broadcast Vote(b) }}
               upon b.parent != genesis and {guard} {{ broadcast Final(b.parent) }} }} }}
             witness W: eventually exists b in Block: b.round > 0 and some(sent(Final(b)))"
        );
        decide(&text, &Options::default()).verdict()
    };
    assert_eq!(chain("b.parent.round == b.parent.parent.round + 1"), Verdict::Holds);
    assert_eq!(chain("forall c in Block where extends(b, c): c == genesis or received(Vote(c)) >= N"), Verdict::Holds);
}

#[test]
fn the_pinned_block_extends_blocks_that_do_not_descend_from_it() {
    let text = "protocol P parameters N processes N type Round = rounds type Block = blocks message Vote(Block)
        process { for b, c in Block upon b != c and c != genesis and extends(b, c) { broadcast Vote(b) } }
        property P: always forall b in Block: none(sent(Vote(b)))";
    assert_eq!(decide(text, &Options::default()).verdict(), Verdict::Violated);
}

#[test]
fn a_process_remembers_what_it_has_sent_while_some_path_can_ask() {
    let steps =
        "var at: 0..3 = 0 upon at == 0 { broadcast A(0); at = 1 } upon at == 1 { at = 2 } upon at == 2 { at = 3 }";
    are_violated(&[(&format!("{steps} upon at == 3 and sent(A(0)) {{ bad = true }}"), NEVER)]);
    hold(&[(&format!("{steps} upon at == 3 and not sent(A(0)) {{ bad = true }}"), NEVER)]);
}

#[test]
fn an_entry_of_a_summary_leaves_the_others_as_they_were() {
    are_violated(&[(
        "var seen(Round): bool = false for r in Round upon not seen(r) { seen(r) = true; bad = once; once = true }",
        NEVER,
    )]);
}

#[test]
fn a_step_cannot_leave_a_type_that_lists_its_values() {
    let text = text("var n: 0..1 = 0 upon true { n = n + 1 } upon n > 1 { bad = true }", NEVER);
    let cause = match try_read(&text) {
        Ok(_) => decide(&text, &Options::default()).reason().unwrap().to_owned(),
        Err(error) => error.to_string(),
    };
    assert!(cause.contains("this can be outside it"), "{cause}");
}
