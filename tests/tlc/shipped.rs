//! The specifications in `automata/`, seven of the tests and the public ones, as they are and with small changes.

use crate::common::{corpus, repository};
use crate::input::{COUNTED, Input, Size};
use crate::mutate::{mutate, tokens};
use fastrand::Rng;
use std::path::{Path, PathBuf};

/// Most mutants lose their resilience condition, so that a fault fits into three processes.
const WEAKER: [(&str, &str); 3] = [("N > 3 * T", "N > T"), ("N > 2 * T", "N > T"), ("N > 3 * F", "N > F")];

fn files() -> Vec<PathBuf> {
    let own = ["automata", "automata/broken"].into_iter().flat_map(|folder| repository(folder).read_dir().unwrap());
    let mut files: Vec<_> =
        own.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|it| it == "tla")).collect();
    files.sort();
    files.extend(
        ["Acclaim", "Campaign", "Canvass", "Election", "Handover", "Ledger", "Seizure"]
            .map(|name| repository(&format!("tests/tla/{name}.tla"))),
    );
    let public = ["bosco", "aba_asyn_byz", "bcastFolklore", "nbacg_guer01", "Consensus"];
    files.extend(public.into_iter().filter_map(|name| corpus(&format!("tla/{name}.tla"))));
    files
}

/// Each specification, and so many mutants of it.
pub fn inputs(seed: u64, mutants: u64) -> Vec<Input> {
    let each = |file: PathBuf| (0..=mutants).map(move |n| input(&file, n.checked_sub(1).map(|n| seed + n)));
    files().into_iter().flat_map(each).collect()
}

fn input(file: &Path, seed: Option<u64>) -> Input {
    let module = file.file_stem().unwrap().to_str().unwrap().to_owned();
    let (mut text, mut faults) = (std::fs::read_to_string(file).unwrap(), 0);
    if let Some(mut rng) = seed.map(Rng::with_seed) {
        if rng.u8(..3) > 0 {
            (text, faults) = (WEAKER.iter().fold(text, |text, (old, new)| text.replace(old, new)), 1);
        }
        let mut mutant = tokens(&text);
        (0..rng.u8(1..=2)).for_each(|_| mutate(&mut mutant, &mut rng));
        text = mutant.concat();
    }
    let end = text.find("\n====").unwrap();
    text.insert_str(end, &format!("\n{COUNTED} == TRUE"));
    let (properties, rest) = split(&std::fs::read_to_string(file.with_extension("cfg")).unwrap());
    Input {
        origin: format!("{module} with the seed {seed:?}"),
        sizes: (1..=3).map(|n| resized(&rest, n, faults.min(n - 1))).collect(),
        is_algorithm: text.contains("--algorithm"),
        modules: [(module.clone(), text)].into(),
        module,
        properties,
        is_small: false,
    }
}

/// The properties of a `.cfg`, and its other words.
fn split(config: &str) -> (Vec<(String, String)>, Vec<String>) {
    let (mut properties, mut rest, mut section) = (Vec::new(), Vec::new(), "");
    let code =
        config.lines().flat_map(|line| line.split("\\*").next()).collect::<Vec<_>>().join("\n").replace(", ", ",");
    for word in code.split_whitespace() {
        let is_keyword = ["CONSTANT", "SPECIFICATION", "INIT", "NEXT", "INVARIANT", "PROPERT", "CHECK"]
            .iter()
            .any(|start| word.starts_with(start));
        section = if is_keyword { word } else { section };
        if !section.starts_with("INVARIANT") && !section.starts_with("PROPERT") {
            rest.push(word.to_owned());
        } else if !is_keyword {
            properties.push((word.to_owned(), section.to_owned()));
        }
    }
    (properties, rest)
}

/// The `.cfg` for `n` processes. They are its first set or its `N`. A set of some of them, `T` and `F` are the faults.
fn resized(words: &[String], n: i64, faults: i64) -> Size {
    let (mut words, mut values) =
        (words.to_vec(), [("N", n), ("T", faults), ("F", faults)].map(|(name, n)| (name.to_owned(), n)).to_vec());
    let (mut processes, mut leader): (Vec<String>, _) = (Vec::new(), None);
    for index in 2..words.len() {
        let (name, old) = (words[index - 2].clone(), words[index].clone());
        let elements: Vec<String> = old.trim_matches(['{', '}']).split(',').map(String::from).collect();
        let set = |from: i64| format!("{{{}}}", (from..=n).map(|i| format!("q{i}")).collect::<Vec<_>>().join(", "));
        words[index] = match values.iter().find(|(other, _)| *other == name) {
            _ if words[index - 1] != "=" => continue,
            Some((_, value)) => value.to_string(),
            None if old.starts_with('{') && processes.is_empty() => {
                processes = elements;
                values.push((name, n));
                set(1)
            }
            None if processes.contains(&old) => {
                leader = Some(index);
                "q1".into()
            }
            None if processes.contains(&elements[0]) => set(n - faults + 1),
            None => continue,
        };
    }
    let with_leader = |at: usize, i: i64| [&words[..at], &[format!("q{i}")], &words[at + 1..]].concat().join(" ");
    let other_choices = leader.into_iter().flat_map(|at| (2..=n).map(move |i| with_leader(at, i))).collect();
    Size { config: words.join(" "), values: values.into_iter().collect(), other_choices }
}
