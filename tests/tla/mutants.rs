//! Mutates specifications, and compares the verdicts for all sizes with exhaustive search at tiny ones.
//!
//! `TAV_MUTANTS` sets the number of mutants of each specification, and `TAV_SEED` the first seed.

use super::mutate::{mutate, setting, tokens};
use super::*;
use fastrand::Rng;
use std::collections::BTreeMap;

struct Subject {
    file: PathBuf,
    /// The resilience condition. Most mutants have it replaced, so that faults fit into tiny sizes.
    resilience: &'static str,
    sizes: &'static [&'static str],
}

fn subjects() -> Vec<Subject> {
    const BYZANTINE: &[&str] = &["N=1 T=0 F=0", "N=2 T=0 F=0", "N=2 T=1 F=1", "N=2 T=1 F=0", "N=3 T=1 F=1"];
    let own = |name: &str| Some(repository(&format!("automata/{name}.tla")));
    let all: [(_, _, &[&str]); 15] = [
        (own("EchoBroadcast"), "N > 3 * T", BYZANTINE),
        (own("AbstractConsensus"), "", &["Nodes=0", "Nodes=1", "Nodes=2", "Nodes=3"]),
        (own("AtomicCommit"), "", &["Participants=0", "Participants=1", "Participants=2"]),
        (own("CrashVote"), "N > 2 * T", &["N=1 T=0", "N=2 T=0", "N=2 T=1"]),
        (own("Bracha"), "N > 3 * F", &["N=1 F=0", "N=2 F=0", "N=2 F=1"]),
        (own("broken/MajorityQuorums"), "N > 3 * F", &["N=1 F=0", "N=2 F=1", "N=3 F=0", "N=3 F=1"]),
        (public("bosco"), "(N > 3 * T)", &["N=1 T=0 F=0", "N=2 T=0 F=0", "N=2 T=1 F=1", "N=2 T=1 F=0"]),
        (public("bcastByz"), "(N > 3 * T)", BYZANTINE),
        (public("aba_asyn_byz"), "(N > 3 * T)", &["N=1 T=0 F=0", "N=2 T=0 F=0", "N=2 T=1 F=1"]),
        (public("bcastFolklore"), "(N > 2 * T)", &["N=1 T=0 F=0", "N=2 T=0 F=0", "N=2 T=1 F=1"]),
        (public("nbacg_guer01"), "", &["N=0", "N=1", "N=2"]),
        (public("Consensus"), "", &["PCS=0", "PCS=1", "PCS=2", "PCS=3"]),
        (public("TwoStepOptimisticBroadcast"), "N > 3*F", &["N=1 F=0", "N=2 F=0", "N=2 F=1"]),
        (Some(repository("tests/tla/Election.tla")), "", &["Servers=1", "Servers=3", "Servers=2"]),
        (Some(repository("tests/tla/Handover.tla")), "", &["Workers=0", "Workers=1", "Workers=2", "Workers=3"]),
    ];
    all.into_iter().filter_map(|(file, resilience, sizes)| Some(Subject { file: file?, resilience, sizes })).collect()
}

/// Compares the verdicts of one mutant, and counts them by their kind.
fn compare(subject: &Subject, seed: u64, counts: &mut BTreeMap<String, usize>) {
    let mut rng = Rng::with_seed(seed);
    let mut text = std::fs::read_to_string(&subject.file).unwrap();
    if !subject.resilience.is_empty() && rng.u8(..3) > 0 {
        text = text.replace(subject.resilience, if subject.resilience.contains('T') { "(N > T)" } else { "N > F" });
    }
    let mut mutant = tokens(&text);
    let original = mutant.concat();
    (0..rng.u8(1..=2)).for_each(|_| mutate(&mut mutant, &mut rng));
    let files = Files::new(&mutant.concat(), &std::fs::read_to_string(subject.file.with_extension("cfg")).unwrap());
    let mutant = mutant.concat();
    let changes: Vec<_> =
        original.lines().zip(mutant.lines()).filter(|(old, new)| old != new).map(|(_, new)| new.trim()).collect();
    let context = format!("{} with the seed {seed}: {changes:?}", subject.file.display());

    let mut count = |kind: &str| *counts.entry(kind.into()).or_default() += 1;
    let all = report("verify", &files.module, &["--timeout=20"]);
    if let Some(error) = all["error"].as_str() {
        eprintln!("refused: {context}: {error}");
        return count("refused");
    }
    properties(&all).iter().for_each(|property| count(property["verdict"].as_str().unwrap()));
    // The quick run takes one size of two processes.
    let quick = |i: usize| i == 2 || std::env::var("TAV_MUTANTS").is_ok();
    for (_, size) in subject.sizes.iter().enumerate().filter(|&(i, _)| quick(i)) {
        let options: Vec<String> = size.split(' ').map(|param| format!("--param={param}")).collect();
        let options: Vec<&str> = options.iter().map(String::as_str).chain(["--timeout=20"]).collect();
        let searched = report("explore", &files.module, &[&options[..], &["--max-states=1500"]].concat());
        // A property that fails somewhere is put to the test at this very size.
        let settled =
            properties(&searched).is_empty() || properties(&all).iter().all(|property| property["verdict"] == "holds");
        let here = if settled { all.clone() } else { report("verify", &files.module, &options) };
        for ((all, here), searched) in properties(&all).iter().zip(properties(&here)).zip(properties(&searched)) {
            let [everywhere, here, found] = [all, here, searched].map(|property| property["verdict"].as_str().unwrap());
            let context = format!("{context}, {} at {size}", all["name"]);
            assert!(found != "violated" || (everywhere != "holds" && here != "holds"), "a false proof: {context}");
            // Only CHOOSE can do more than the search lets it.
            assert!(found != "holds" || here != "violated" || mutant.contains("CHOOSE"), "a false alarm: {context}");
            if here == "unknown" && found != "unknown" && all["name"] != "ReliableChan" {
                eprintln!("undecided: {context}, where the search says {found}");
            }
            count(&format!("{here} at one size, where the search says {found}"));
        }
    }
}

#[test]
fn no_mutant_is_proved_while_the_search_breaks_it() {
    let (mut counts, first) = (BTreeMap::new(), setting("TAV_SEED", 1));
    for (index, subject) in subjects().iter().enumerate() {
        (0..setting("TAV_MUTANTS", 1)).for_each(|n| compare(subject, first + n * 100 + index as u64, &mut counts));
    }
    eprintln!("{counts:#?}");
    for verdict in ["holds", "violated"] {
        assert!(counts.contains_key(&format!("{verdict} at one size, where the search says {verdict}")), "{counts:#?}");
    }
}

/// Gives each declared name and each string another spelling of the same length, which keeps the columns.
fn renamed(text: &str, declared: &[String]) -> String {
    let shift = |c: char| match c {
        'a'..='m' | 'A'..='M' => char::from(c as u8 + 13),
        'n'..='z' | 'N'..='Z' => char::from(c as u8 - 13),
        _ => c,
    };
    let rename = |token: String| {
        if token.starts_with('"') || declared.contains(&token) { token.chars().map(shift).collect() } else { token }
    };
    tokens(text).into_iter().map(rename).collect()
}

/// Reverses each run of one-line conjuncts.
fn reordered(text: &str) -> String {
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    let column = |line: &String| {
        line.find("/\\").filter(|&at| line[..at].trim().is_empty() || line[..at].trim().ends_with("=="))
    };
    let indent = |line: &String| line.find(|c: char| !c.is_whitespace()).unwrap_or(0);
    let mut start = 0;
    while start < lines.len() {
        let at = column(&lines[start]);
        let is_balanced = |line: &String| line.matches('(').count() == line.matches(')').count();
        let whole = |i: usize| {
            column(&lines[i]) == at
                && is_balanced(&lines[i])
                && lines.get(i + 1).is_none_or(|next| Some(indent(next)) <= at)
        };
        let end = (start..lines.len()).find(|&i| !whole(i) || (i > start && lines[i].contains("=="))).unwrap_or(start);
        let parts: Vec<String> = lines[start..end].iter_mut().map(|line| line.split_off(at.unwrap())).collect();
        lines[start..end].iter_mut().zip(parts.iter().rev()).for_each(|(line, part)| line.push_str(part));
        start = end.max(start + 1);
    }
    lines.join("\n")
}

#[test]
fn names_and_the_order_of_conjuncts_change_no_verdict() {
    let outcomes = |report: Value| -> Vec<String> {
        let size = |property: &Value| {
            property["counterexample"]["parameters"].as_object().map(|size| size.values().cloned().collect::<Vec<_>>())
        };
        properties(&report).iter().map(|property| format!("{} {:?}", property["verdict"], size(property))).collect()
    };
    // PlusCal has names of its own, and so have the modules that proofs need.
    for subject in subjects() {
        let [text, config] =
            ["tla", "cfg"].map(|ext| std::fs::read_to_string(subject.file.with_extension(ext)).unwrap());
        if text.contains("--algorithm") || text.contains("THEOREM") {
            continue;
        }
        let words: Vec<String> = tokens(&text).into_iter().filter(|token| !token.trim().is_empty()).collect();
        let is_name = |word: &&String| word.starts_with(|c: char| c.is_ascii_alphabetic());
        let reserved = ["Cardinality", "IsFiniteSet", "Nat", "Naturals", "Integers", "FiniteSets", "WF_vars", "vars"];
        let is_keyword = |word: &str| {
            word.len() > 1 && word.chars().all(|c| c.is_ascii_uppercase()) && !["PCS", "NTF"].contains(&word)
        };
        let first = words.iter().position(|word| word.starts_with("CONSTANT")).unwrap();
        let declared: Vec<String> = words[first..]
            .iter()
            .filter(is_name)
            .filter(|w| !reserved.contains(&w.as_str()) && !is_keyword(w))
            .cloned()
            .collect();
        let variant = Files::new(&reordered(&renamed(&text, &declared)), &renamed(&config, &declared));
        let (before, after) = (report("verify", &subject.file, &[]), report("verify", &variant.module, &[]));
        assert!(!properties(&after).is_empty(), "{}: {after}", subject.file.display());
        assert_eq!(outcomes(before), outcomes(after), "{}", subject.file.display());
    }
}
