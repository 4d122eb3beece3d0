//! Mutates specifications, and compares the verdicts for all sizes with exhaustive search at tiny ones.
//!
//! `TAV_MUTANTS` sets the number of mutants of each specification, and `TAV_SEED` the first seed.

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
    let all: [(_, _, &[&str]); 13] = [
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
    ];
    all.into_iter().filter_map(|(file, resilience, sizes)| Some(Subject { file: file?, resilience, sizes })).collect()
}

/// The text without its comments and proofs, in words, strings, runs of symbols and single characters.
fn tokens(text: &str) -> Vec<String> {
    let text = text.split_once("\nTHEOREM").map_or(text.to_owned(), |(start, _)| format!("{start}\n====\n"));
    let (mut rest, mut tokens) = (text.as_str(), Vec::new());
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    while let Some(first) = rest.chars().next() {
        let run = |skip: usize, test: &dyn Fn(char) -> bool| {
            rest[skip..].find(|c| !test(c)).map_or(rest.len(), |end| end + skip)
        };
        let is_algorithm = rest.starts_with("(*") && rest[2..].trim_start().starts_with("--");
        let (length, is_comment) = match first {
            '(' if rest.starts_with("(*") && !is_algorithm => (rest.find("*)").unwrap() + 2, true),
            '\\' if rest.starts_with("\\*") => (run(0, &|c| c != '\n'), true),
            _ if ["(*", "*)", "/\\", "\\/", "/="].iter().any(|pair| rest.starts_with(pair)) => (2, false),
            '"' => (run(1, &|c| c != '"') + 1, false),
            '<' | '>' | '=' | '-' | '|' | ':' | '~' => (run(0, &|c| "<>=-|:~".contains(c)), false),
            _ if first == '\\' || is_word(first) => (run(1, &is_word), false),
            _ => (first.len_utf8(), false),
        };
        let blank = |c: char| if c == '\n' { c } else { ' ' };
        tokens.push(if is_comment { rest[..length].chars().map(blank).collect() } else { rest[..length].to_owned() });
        rest = &rest[length..];
    }
    tokens
}

/// Changes a threshold, a comparison, a quantifier or a name, or drops a conjunct.
fn mutate(tokens: &mut [String], rng: &mut Rng) {
    const FAMILIES: [&[&str]; 9] = [
        &[">=", ">", "<", "<=", "="],
        &["#", "/=", "="],
        &["0", "1", "2", "3"],
        &["N", "T", "F"],
        &["+", "-"],
        &["\\A", "\\E"],
        &["\\in", "\\notin"],
        &["\\cup", "\\cap", "\\"],
        &["TRUE", "FALSE"],
    ];
    let strings: Vec<String> = tokens.iter().filter(|token| token.starts_with('"')).cloned().collect();
    let start = tokens.iter().position(|token| token.to_uppercase().starts_with("VARIABLE")).unwrap();
    loop {
        let at = rng.usize(start..tokens.len());
        let before = tokens[..at].iter().rev().find(|token| !token.trim().is_empty()).unwrap().clone();
        let line = tokens[..at].iter().rposition(|token| token.contains('\n')).unwrap()..at;
        let end = at + tokens[at..].iter().position(|token| token.contains('\n')).unwrap_or(0);
        let text = tokens[line.start..end].concat();
        // Changing an assignment or a binder mostly gives a text with no meaning.
        let binds = tokens[line].iter().any(|token| ["\\A", "\\E", "[", "with", "{"].contains(&token.as_str()));
        if before == "'"
            || text.contains("ASSUME")
            || (binds && tokens[at] == "\\in")
            || (text.contains("EXCEPT") && tokens[at] == "=")
        {
            continue;
        }
        let head = tokens[..at]
            .iter()
            .rposition(|token| token == "==")
            .map_or(String::new(), |head| tokens[..head].concat().lines().last().unwrap().to_lowercase());
        let is_frame =
            ["init", "spec", "next", "work"].iter().any(|word| head.starts_with(word)) || text.contains("variable");
        if is_frame && !tokens[at].starts_with('"') {
            continue;
        }
        let is_guard = !text.contains('\'') && !text.contains("UNCHANGED") && !text.trim_end().ends_with([':', ';']);
        let new = match FAMILIES.iter().find(|family| family.contains(&tokens[at].as_str())) {
            Some(family) => rng.choice(*family).unwrap().to_string(),
            None if tokens[at].starts_with('"') => rng.choice(&strings).unwrap().clone(),
            None if tokens[at] == "/\\" && is_guard && text.matches('(').count() == text.matches(')').count() => {
                tokens[at + 1..end].iter_mut().for_each(String::clear);
                "/\\ TRUE".into()
            }
            None => continue,
        };
        if std::mem::replace(&mut tokens[at], new) != tokens[at] {
            return;
        }
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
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
        let whole = |i: usize| column(&lines[i]) == at && lines.get(i + 1).is_none_or(|next| Some(indent(next)) <= at);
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
