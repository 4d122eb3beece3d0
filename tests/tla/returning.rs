//! Liveness where a variable returns to a value that it had.

use super::*;

fn handover(edits: &[(&str, &str)]) -> Files {
    Files::edited("Handover", edits)
}

#[test]
fn variables_that_return_one_by_one_and_never_all_at_once_come_to_rest() {
    assert_says(&handover(&[]), &[], &["holds     Finishes  for all Workers ("]);
}

#[test]
fn a_shared_variable_can_stay_at_the_value_that_it_has_returned_to() {
    assert_outcome(&handover(&[(r"/\ WF_vars(TakeOver)", "")]), "Finishes violated Workers=1");
}

#[test]
fn a_process_that_can_loop_for_ever_is_not_proved_to_finish() {
    assert_outcome(&handover(&[("tries[w] = 0", "TRUE")]), "Finishes violated Workers=1");
}

#[test]
fn shared_variables_that_can_change_for_ever_get_no_proof() {
    let again = handover(&[(r#"/\ deputy' = "up""#, r#"/\ manager' = "up""#), ("<<manager, pc", "<<deputy, pc")]);
    assert_ne!(verdicts(&report("verify", &again.module, &[])), "Finishes holds");
    assert_eq!(verdicts(&report("explore", &again.module, &["--param=Workers=1"])), "Finishes violated Workers=1");
}

#[test]
fn a_guard_on_a_middle_phase_is_closed_once_a_process_has_left_it() {
    let early = handover(&[
        (r#"board = "go" /\ Move"#, r#"(board = "go" \/ tries[w] = 1) /\ Move"#),
        (r#"pc[w] = "done")"#, r#"manager # "waiting")"#),
    ]);
    assert_outcome(&early, "Finishes violated Workers=1");
}
