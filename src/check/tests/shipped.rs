//! The protocols in `automata/`.

use super::{confirmed, outcomes, read, verdicts, verify};
use crate::check::model::Model;
use crate::check::options::Options;
use crate::check::results::Verdict;
use crate::source::Budget;
use std::path::PathBuf;

const HOLDS: &str = "holds";

/// A file, its verdicts, and the sizes at which exhaustive search confirms them.
type Expected<'a> = (&'a str, &'a [&'a str], &'a [&'a [i64]]);

const FILES: [Expected; 16] = [
    ("bosco", &[HOLDS; 6], &[&[3, 0, 0], &[4, 1, 1]]),
    ("strb", &[HOLDS; 3], &[&[4, 1, 1], &[5, 1, 0], &[6, 1, 1]]),
    ("consensus", &[HOLDS; 3], &[&[0], &[1], &[4]]),
    ("two-step-broadcast-acked", &[HOLDS; 4], &[&[3, 0]]),
    ("bracha", &[HOLDS; 4], &[&[2, 0, 0], &[4, 1, 1]]),
    ("crash-broadcast", &[HOLDS; 3], &[&[2, 0], &[3, 1]]),
    ("ben-or", &[HOLDS; 3], &[&[2, 0], &[3, 0], &[3, 1]]),
    ("bv-broadcast", &[HOLDS; 4], &[&[2, 0, 0], &[4, 1, 1]]),
    ("tendermint", &[HOLDS; 5], &[&[1, 0, 0], &[4, 1, 1]]),
    ("broken/two-step-broadcast", &["N=10 F=3", "N=12 F=3", "N=10 F=3", HOLDS], &[&[3, 0]]),
    ("broken/bosco-termination", &["N=2 T=0 F=0"], &[&[1, 0, 0], &[2, 0, 0]]),
    ("broken/bracha-no-amplification", &[HOLDS, HOLDS, HOLDS, "N=4 T=1 F=1"], &[&[3, 0, 0], &[4, 1, 1]]),
    ("broken/crash-broadcast-eager", &[HOLDS, HOLDS, "N=3 T=1"], &[&[3, 0], &[3, 1]]),
    ("broken/ben-or-early-decision", &["N=3 T=1", HOLDS, HOLDS], &[&[2, 0], &[3, 1]]),
    ("broken/bv-broadcast-low-threshold", &[HOLDS, HOLDS, "N=4 T=1 F=1", HOLDS], &[&[4, 1, 1]]),
    ("broken/tendermint-small-quorum", &["N=5 T=1 F=1", HOLDS, "N=2 T=0 F=0", HOLDS, HOLDS], &[&[1, 0, 0], &[2, 0, 0]]),
];

fn path(file: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "automata", file].iter().collect()
}

fn text(name: &str) -> String {
    std::fs::read_to_string(path(&format!("{name}.tav"))).unwrap()
}

fn printed(text: &str) -> String {
    let model = read(text);
    crate::lang::ta::print(
        &model.automaton(&Vec::from_iter(0..model.outline().headings.len()), &Budget::ample()).unwrap(),
    )
}

#[test]
fn each_has_its_verdicts_and_no_warning() {
    for (name, expected, _) in FILES {
        let report = verify(&text(name), &Options::default());
        assert_eq!(outcomes(&report), expected, "{name}");
        assert_eq!(report.warnings(), [], "{name}");
    }
}

#[test]
fn the_printed_automaton_has_the_same_verdicts() {
    for (name, expected, _) in FILES {
        let model = Model::from_text("printed.ta", &printed(&text(name)), &Options::default()).unwrap();
        assert_eq!(outcomes(&model.verify().unwrap()), expected, "{name}");
    }
}

#[test]
fn exhaustive_search_confirms_the_verdicts() {
    for (name, _, sizes) in FILES {
        let found = confirmed(&text(name), sizes, 20_000);
        assert!(
            found.iter().all(|&(verdict, searches)| verdict != Verdict::Unknown && searches > 0),
            "{name}: {found:?}"
        );
    }
}

#[test]
fn the_shipped_automata_are_the_compilers_output() {
    for name in ["bosco", "strb"] {
        let shipped = std::fs::read_to_string(path(&format!("{name}.ta"))).unwrap().replace("\r\n", "\n");
        assert!(shipped == printed(&text(name)), "run: tav compile automata/{name}.tav -o automata/{name}.ta");
    }
}

#[test]
fn bosco_is_one_step_exactly_above_5t_plus_2f() {
    let with = |premise| {
        let changed = text("bosco").replace("(N > 7*T or (N > 5*T and F == 0))", premise);
        verdicts(&changed).split_off(4)
    };
    assert_eq!(with("N > 5*T + 2*F"), [HOLDS; 2]);
    assert_eq!(with("N >= 5*T + 2*F"), ["N=5 T=1 F=0"; 2]);
    assert_eq!(with("N >= 7*T"), ["N=7 T=1 F=1"; 2]);
}

#[test]
fn the_reliable_broadcast_needs_its_assumptions() {
    let with = |assumption| verdicts(&text("strb").replace("N > 3*T, T >= F", assumption));
    assert_eq!(with("N >= 3*T, T >= F, T >= 1")[2], "N=3 T=1 F=1");
    assert_eq!(with("N > 3*T, F == T + 1, T >= 1")[0], "N=4 T=1 F=2");
    assert_eq!(verdicts(&text("strb").replace(">= T + 1", ">= N - 2*T")), [HOLDS; 3]);
}

#[test]
fn the_two_step_broadcast_is_right_with_a_correct_broadcaster_and_degenerate_below_three() {
    let first = text("broken/two-step-broadcast");
    assert_eq!(verdicts(&format!("{first}\ninitially not faulty(broadcaster)")), [HOLDS; 4]);
    assert_eq!(verdicts(&first.replace(", N >= 3", ""))[1..3], ["N=2 F=0", "N=1 F=0"]);
}
