//! One reading shows all the errors of a file, and none that only follows from another.

use crate::check::model::Model;
use crate::check::options::Options;
use crate::lang::{ta, tav};
use crate::source::{Source, with_deep_stack};

fn errors(name: &str, text: &str) -> Vec<String> {
    let error = Model::from_text(name, text, &Options::default()).err();
    error.iter().flat_map(|error| error.all()).map(ToString::to_string).collect()
}

#[test]
fn a_protocol_has_an_error_for_each_mistake() {
    let text = "protocol P parameters N, T, F
        assume N > 3T, T >= F
        processes N, byzantine F
        type Round = rounds
        type Value = valus
        message Vote(Round, Value), Go(Round)
        process {
          var round: Round = 0
          var done = false
          var lost =
          a: upon received(Go(round)) >= N && done { done = true }
          b: upon received(Vote(round, _)) >= N { done = true }
          c: upon recieved(Go(round)) >= N { done = true }
          for r in Round {
            d: upon r > { done = true }
            e: upon r { round = r }
            f: upon done { round = r
            g: upon true { done = 3 }
          }
          h: upon lost { done = true }
        }
        property A: always none(dun)
        property B: always none(round)";
    insta::assert_snapshot!(errors("m.tav", text).join("\n"));
}

#[test]
fn so_has_one_with_finite_types() {
    let text = "protocol P parameters N processes N message M(bool)
        process { var x = false
          upon N * N > 1 { x = true }
          upon true { broadcast M(7) } }
        property P: always none(x == 3)";
    assert_eq!(Vec::from_iter(errors("m.tav", text).iter().map(|it| &it[..7])), ["m.tav:3", "m.tav:4", "m.tav:5"]);
}

#[test]
fn an_automaton_has_an_error_for_each_mistake() {
    let text = "ta M {
          shared x; parameters N
          define Q == M + 1;
          assumptions { N > 1; N $ 2; }
          locations { A; B [0]; C; }
          inits { A == N; B == 0; D == 0; }
          rules {
            0: A -> B when (x >= Q) do { x' == x + 1; };
            1: A -> C when (x >= ) do { x' == x + 1; };
            2: A -> C when (true) do { x == x + 1; y' == 2; };
          }
          spec { p: [](E == 0); }
        }";
    insta::assert_snapshot!(errors("m.ta", text).join("\n"));
}

#[test]
fn there_are_at_most_a_hundred() {
    assert_eq!(errors("m.tav", &format!("protocol P processes 1 {}", "assume x\n".repeat(5000))).len(), 100);
    assert_eq!(errors("m.ta", &format!("ta M {{ inits {{ {} }} }}", "$;\n".repeat(5000))).len(), 100);
}

#[test]
fn no_slip_in_a_shipped_model_makes_the_reader_panic_or_lose_the_place() {
    let mut rng = fastrand::Rng::with_seed(1);
    for name in ["abd.tav", "alpenglow.tav", "bracha.tav", "rounds/pbft.tav", "rounds/simplex.tav", "strb.ta"] {
        let text = std::fs::read_to_string(format!("{}/automata/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let pieces = Vec::from_iter(text.split_inclusive([' ', '\n', '(', ')', ',']));
        for _ in super::seeds(60) {
            let mut changed = pieces.clone();
            for _ in 0..rng.usize(1..4) {
                let other = [pieces[rng.usize(..pieces.len())], "", "}", "{", "é"][rng.usize(..5)];
                changed[rng.usize(..pieces.len())] = other;
            }
            let source = Source::new(name, &changed.concat());
            let error = Model::from_text(name, &source.text, &Options::default()).err();
            assert!(
                error.iter().flat_map(|it| it.all()).all(|it| it.position().is_some()),
                "{error:?}\n{}",
                source.text
            );
            let symbols =
                with_deep_stack(|| if name.ends_with("tav") { tav::symbols(&source) } else { ta::symbols(&source) });
            assert!(symbols.unwrap().iter().all(|it| source.text.get(it.whole.clone()).is_some()));
        }
    }
}

#[test]
fn a_habit_from_another_language_gets_its_hint() {
    let text = "protocol P parameters N processes N type Round = rounds distinguished leader
        message Named(r: Round)
        message Go
        assume N ≥ 3
        process {
          var round: Round = 0
          var last: Round = none
          decide: upon recieved(Go from leader) >= 1 { broadcast Go }
          upon true { round += 1 }
          upon true { send Go }
          upon timeout(round) { broadcast Go }
        }
        property P: always none(decide)";
    insta::assert_snapshot!(errors("m.tav", text).join("\n"));
}
