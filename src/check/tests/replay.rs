//! The audit refuses what is not a run, and large runs are replayed.

use super::{outcomes, protocol, verify};
use crate::check::options::Options;
use crate::source::Budget;
use crate::system::ground::audit::audit;
use crate::system::ground::model::{Move, Trace, VarId};
use crate::system::ground::world::Instance;

#[test]
fn the_audit_refuses_each_kind_of_false_run() {
    let text = "protocol P parameters N, F processes N, byzantine F message A
        process { var done = false
          upon true { broadcast A }
          upon received(A) >= N { done = true } }
        property Safe: always none(done)
        property Live: eventually all(done)";
    let protocol = protocol(text).0;
    let budget = Budget::ample();
    let instance = Instance::new(&protocol, &[2, 1], &[], &budget).unwrap();
    let step =
        |from: &[usize], rule| Move { process: 0, received: from.iter().map(|&p| (p, VarId(0))).collect(), rule };
    let judge = |property: usize, first: usize, moves: &[Move], loop_start| {
        let trace = Trace { initial: vec![vec![0, first]], moves: moves.to_vec(), loop_start, ..Trace::default() };
        audit(&instance, &trace, &protocol.properties[property].formula)
            .err()
            .map_or(String::new(), |fault| fault.to_string())
    };
    let (send, finish, hear) = (step(&[], Some(0)), step(&[0, 1], Some(1)), step(&[0], None));
    assert_eq!(judge(0, 0, &[send.clone(), finish.clone()], None), "");
    assert_eq!(judge(0, 1, &[], None), "the first state is not an initial one");
    assert_eq!(judge(0, 0, &[finish], None), "`A` is received before it is sent");
    assert_eq!(judge(0, 0, &[send.clone(), step(&[1, 1], Some(1))], None), "`line 4` is taken when it is not enabled");
    assert_eq!(judge(0, 0, &[], None), "the run does not break the property");

    let heard = [send, hear];
    assert_eq!(judge(1, 0, &heard, Some(2)), "");
    assert_eq!(judge(1, 0, &heard, None), "a finite run cannot break this property");
    assert_eq!(judge(1, 0, &heard, Some(1)), "the loop does not return to its start");
    assert_eq!(judge(1, 0, &heard[..1], Some(1)), "the run is not fair");
    assert_eq!(judge(1, 0, &[], Some(0)), "the run is not fair");
}

#[test]
fn a_run_is_replayed_up_to_the_limit_on_processes() {
    let at = |least| {
        let text = format!(
            "protocol P parameters N, F assume N >= {least}, N > 3*F, N < 4*F processes N, byzantine F message V(bool)
             process {{ input x: bool var split = false
               upon true {{ broadcast V(x) }}
               upon senders(V) >= N - F and received(V(true)) <= N / 2 and received(V(false)) <= N / 2 {{ split = true }} }}
             property P: always some(not split)"
        );
        outcomes(&verify(&text, &Options::default()))
    };
    assert_eq!(at(90), ["N=90 F=23"]);
    assert_eq!(at(1000), ["N=1000 F=251"]);
    assert_eq!(at(2_000_000), ["unknown"]);
}
