//! Mistakes that a compiler of protocols invites, one in each test.

use super::{confirmed, outcomes, read, verdicts, verify};
use crate::check::options::Options;
use crate::source::Budget;

/// The verdicts for `N > F`, which exhaustive search confirms at small sizes.
fn check(faults: &str, rest: &str) -> Vec<String> {
    let text = format!("protocol P parameters N, F assume N > F processes N, {faults} F\n{rest}");
    let found = confirmed(&text, &[&[1, 0], &[2, 0], &[2, 1], &[3, 0], &[3, 1]], 20_000);
    assert!(found.iter().any(|&(_, searches)| searches > 0));
    verdicts(&text)
}

#[test]
fn an_upper_bound_can_be_met_however_much_was_sent() {
    let text = "message A
        process { var early = false
          upon true { broadcast A }
          upon all(sent(A)) and received(A) == 0 { early = true } }
        property P: always none(early)";
    assert_eq!(check("byzantine", text), ["N=1 F=0"]);
    let model = read(&format!("protocol P parameters N processes N {}", text.replace("== 0", "== 2")));
    let printed = crate::lang::ta::print(&model.automaton(&[0], &Budget::ample()).unwrap());
    assert!(printed.contains("n_A >= 2") && !printed.contains("n_A <"), "{printed}");
}

#[test]
fn a_byzantine_sender_counts_for_both_values_and_once_for_their_union() {
    let text = "message V(bool)
        process { var both = false var many = false
          upon received(V(true)) >= 1 and received(V(false)) >= 1 { both = true }
          upon senders(V) > F { many = true } }
        property Both: always none(both)
        property Once: always none(many)";
    assert_eq!(check("byzantine", text), ["N=2 F=1", "holds"]);
}

#[test]
fn so_does_a_correct_sender() {
    let text = "message V(bool)
        process { var many = false var twice = false
          for v in bool upon true { broadcast V(v) }
          upon senders(V) > N { many = true }
          upon received(V) > N { twice = true } }
        property Once: always none(many)
        property Both: always none(twice)";
    assert_eq!(check("byzantine", text), ["holds", "N=1 F=0"]);
}

#[test]
fn counts_overlap_only_in_senders_that_sent_both() {
    let text = "message V(bool)
        process { input x: bool var odd = false
          upon true { broadcast V(x) }
          upon received(V(true)) >= 1 and received(V(false)) >= 1 and senders(V) <= 1 { odd = true } }
        property Honest: F == 0 implies always none(odd)
        property Any: always none(odd)";
    assert_eq!(check("byzantine", text), ["holds", "N=2 F=1"]);
}

#[test]
fn a_crash_in_mid_broadcast_reaches_some_and_not_others() {
    let text = "message A distinguished boss
        process { var heard = false
          upon boss { broadcast A }
          upon received(A) >= 1 { heard = true } }
        property May: always (some(heard) implies not faulty(boss))
        property Must: eventually always (some(heard) implies all(heard))
        property Correct: (always not faulty(boss)) implies eventually all(heard)";
    assert_eq!(check("crashes", text), ["N=2 F=1", "N=3 F=1", "holds"]);
}

#[test]
fn byzantine_and_crashed_processes_add_up() {
    let text = |wait| {
        format!(
            "protocol P parameters N, B, C assume N > B + C processes N, byzantine B, crashes C message A
             process {{ var done = false upon true {{ broadcast A }} upon received(A) >= {wait} {{ done = true }} }}
             property P: eventually all(done)"
        )
    };
    assert_eq!(verdicts(&text("N - B - C")), ["holds"]);
    assert_eq!(verdicts(&text("N - B")), ["N=2 B=0 C=1"]);
    assert_eq!(verdicts(&text("N - C")), ["N=2 B=1 C=0"]);
}

#[test]
fn a_count_can_leave_out_the_distinguished_process() {
    let text = "message A distinguished boss
        process { var forged = false var all_in = false
          upon F >= 1 and received(A except boss) >= F and none(sent(A)) { forged = true }
          upon true { broadcast A }
          upon received(A except boss) >= N { all_in = true } }
        property FaultyBoss: faulty(boss) implies always none(forged)
        property CorrectBoss: always none(forged)
        property LeftOut: always none(all_in)";
    assert_eq!(check("byzantine", text), ["holds", "N=2 F=1", "holds"]);
}

#[test]
fn received_messages_stay() {
    let text = "message A
        process { var seen = false var lost = false var also = false
          upon received(A) >= 1 { seen = true }
          upon seen and received(A) == 0 { lost = true }
          upon received(A) >= 1 { also = true } }
        property Safe: always none(lost)
        property Live: always (some(seen) implies eventually some(also))";
    assert_eq!(check("byzantine", text), ["holds", "holds"]);
}

#[test]
fn a_run_that_needs_a_count_to_shrink_is_not_reported() {
    // The compiler remembers bounds that all paths to a state share. Here the two paths differ.
    let text = "protocol P parameters N, F assume N > F processes N, byzantine F message A, B
        process { var seen = false var lost = false
          upon received(A) >= 1 { seen = true }
          upon received(B) >= 1 { seen = true }
          upon seen and received(A, B) == 0 { lost = true } }
        property Safe: always none(lost)";
    let report = verify(text, &Options::default());
    assert_eq!(outcomes(&report), ["unknown"]);
    assert!(report.properties()[0].reason().unwrap().contains("messages that it already has"));
}

#[test]
fn an_exact_count_can_be_missed_for_good() {
    let text = "message A
        process { var done = false upon true { broadcast A } upon received(A) == 1 { done = true } }
        property P: eventually all(done)";
    assert_eq!(check("byzantine", text), ["N=2 F=0"]);
}

#[test]
fn one_byzantine_message_blocks_a_wait_for_none() {
    let text = "message B
        process { var done = false upon received(B) == 0 { done = true } }
        property Honest: F == 0 implies eventually all(done)
        property Any: eventually all(done)";
    assert_eq!(check("byzantine", text), ["holds", "N=2 F=1"]);
}

#[test]
fn byzantine_messages_need_not_arrive() {
    let text = "message A
        process { var done = false upon true { broadcast A } upon received(A) >= N { done = true } }
        property P: eventually all(done)";
    assert_eq!(check("byzantine", text), ["N=2 F=1"]);
}

#[test]
fn a_process_rests_only_if_one_set_of_messages_disables_all_its_rules() {
    let text = "message A
        process { var done = false
          upon received(A) == 0 { done = true }
          upon received(A) >= 1 { done = true } }
        property P: eventually all(done)";
    assert_eq!(check("byzantine", text), ["holds"]);
}

#[test]
fn a_cycle_does_not_make_fairness_impossible() {
    let text = "process { var bit = false var never = false upon true { bit = not bit } }
        property Absurd: eventually some(never)
        property Settles: eventually always none(bit)";
    assert_eq!(check("byzantine", text), ["N=1 F=0", "N=1 F=0"]);
}

#[test]
fn fairness_covers_a_process_and_not_each_of_its_rules() {
    let text = |guard| {
        format!(
            "process {{ var bit = false var done = false
               upon {guard} {{ bit = not bit }}
               upon true {{ done = true }} }}
             property P: eventually all(done)"
        )
    };
    assert_eq!(check("byzantine", &text("true")), ["N=1 F=0"]);
    assert_eq!(check("byzantine", &text("N < F")), ["holds"]);
}

#[test]
fn a_process_that_spins_does_not_excuse_another() {
    let text = "process { input spins: bool var bit = false var done = false
          upon spins { bit = not bit }
          upon not spins { done = true } }
        property P: eventually all(spins or done)";
    assert_eq!(check("byzantine", text), ["holds"]);
}

#[test]
fn a_run_can_halt_with_no_process() {
    let text = "protocol P parameters N processes N process { var done = false upon true { done = true } }
        property P: eventually some(done)";
    assert_eq!(verdicts(text), ["N=0"]);
}

#[test]
fn independent_actions_do_not_multiply_locations() {
    let each = |line: &dyn Fn(usize) -> String| (0..12).map(line).collect::<String>();
    let text = format!(
        "protocol P parameters N processes N {} process {{ var done = false {} upon true {} {{ done = true }} }}
         property All: eventually all(done)
         property One: always (some(sent(M0)) implies always some(sent(M0)))",
        each(&|i| format!("message M{i} ")),
        each(&|i| format!("upon true {{ broadcast M{i} }} ")),
        each(&|i| format!("and received(M{i}) >= N ")),
    );
    let locations =
        |property| read(&text).automaton(&[property], &Budget::ample()).unwrap().symbols.state.locations.len();
    assert_eq!((locations(0), locations(1)), (2 * 13 + 1, 2));
    assert_eq!(verdicts(&text), ["holds", "holds"]);
}

#[test]
fn a_verdict_says_how_many_values_it_covers() {
    let text = |values| {
        format!(
            "protocol P parameters N processes N type Value = {values} process {{ input x: Value }}
             property P: forall v in Value: always (all(x == v) or count(x != v) > N / 3 or count(x == v) > N / 2)"
        )
    };
    assert_eq!(read(&text("{a, b}")).outline().extent.limits(), ["Value has 2 values"]);
    assert_eq!(read(&text("1..3")).outline().extent.limits(), ["Value has 3 values"]);
}

#[test]
fn a_choice_is_arbitrary_but_the_same_for_all() {
    let text = "choice coin: 0..1
        process { var x: 0..1? = none var y: 0..1? = none
          upon x == none { x = coin; y = choose v in 0..1: true } }
        property Same: always (none(x == 0) or none(x == 1))
        property SameToo: always (none(y == 0) or none(y == 1))
        property Arbitrary: always none(x == 1 and y == 0)";
    assert_eq!(check("byzantine", text), ["holds", "holds", "N=1 F=0"]);
}

#[test]
fn only_a_property_that_no_state_breaks_or_that_needs_no_step_is_called_vacuous() {
    let warnings = |property| {
        let text = format!(
            "protocol P parameters N assume N >= 1 processes N
             process {{ input x: 0..1 var y: 0..1? = none upon y == none {{ y = x }} }} property P: {property}"
        );
        let report = verify(&text, &Options::default());
        assert_eq!(outcomes(&report), ["holds"]);
        report.warnings().len()
    };
    assert_eq!(warnings("always all(y == none or y == x)"), 0);
    assert_eq!(warnings("always exists v in 0..1: not all(x == v) or none(y == 1 - v)"), 1);
    assert_eq!(warnings("eventually all(y == x)"), 0);
    assert_eq!(warnings("eventually all(y == none or y == x)"), 1);
    assert_eq!(warnings("(eventually all(y == none)) and eventually all(y == x)"), 0);
}

#[test]
fn the_automaton_does_not_rely_on_the_assumptions() {
    let text = |assumption| {
        format!(
            "protocol P parameters N, F {assumption} processes N, byzantine F message A
             process {{ var x = false upon received(A) > F and received(A) < N - F {{ x = true }} upon true {{ broadcast A }} }}
             property P: eventually all(x)"
        )
    };
    let automaton = |assumption| {
        crate::automaton::Automaton::clone(&read(&text(assumption)).automaton(&[0], &Budget::ample()).unwrap())
    };
    let (free, bound) = (automaton(""), automaton("assume N > 3*F"));
    let guards =
        |automaton: &crate::automaton::Automaton| automaton.rules.iter().map(|r| r.guard.clone()).collect::<Vec<_>>();
    assert_eq!((guards(&free), &free.inits), (guards(&bound), &bound.inits));
    assert_eq!(free.properties[0].formula, bound.properties[0].formula);
}
