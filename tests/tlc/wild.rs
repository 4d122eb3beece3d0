//! The public specifications with rounds and quorums, and their mutants. TLC searches small sizes for what tav proves,
//! and follows each of tav's counterexamples.

use crate::input::Answer;
use crate::mutate::{mutate, words};
use crate::public::{Public, Question, Size, size};
use crate::tally::Tally;
use crate::tools::{Search, Tools, UNFINISHED};
use fastrand::Rng;
use serde_json::Value;
use std::path::Path;
use std::process::Command;

/// What is counted at least once for each input.
pub const COMPARED: &str = "runs of TLC that could have disagreed";

/// Changes the actions, which end where the next-state action starts.
fn mutant(text: &str, public: &Public, seed: u64) -> String {
    let (mut tokens, mut rng) = (words(text, false), Rng::with_seed(seed));
    let is_defined = |at: usize| tokens[at + 1..].iter().find(|it| !it.trim().is_empty()).is_some_and(|it| it == "==");
    let end = (0..tokens.len()).find(|&at| tokens[at] == public.next && is_defined(at)).unwrap();
    (0..rng.u8(1..=2)).for_each(|_| mutate(&mut tokens[..end], &mut rng));
    tokens.concat()
}

/// A value as tav prints it, with a sign before each model value.
fn with_signs(text: &str) -> String {
    let tokens = words(text, false);
    let is_field = |at: usize| tokens[at + 1..].iter().find(|it| *it != " ").is_some_and(|it| it == "|->");
    let is_name = |it: &str| it.starts_with(char::is_alphabetic) && !["TRUE", "FALSE"].contains(&it);
    let each = tokens.iter().enumerate();
    each.map(|(at, it)| if is_name(it) && !is_field(at) { format!("@{it}") } else { it.clone() }).collect()
}

type Assignments = Vec<(String, String)>;

/// The constants and the states of the counterexample in a report for people.
fn trace(report: &str) -> (Assignments, Vec<Assignments>) {
    let (mut setting, mut states) = (Vec::new(), Vec::<Assignments>::new());
    for line in report.lines().map(str::trim) {
        let pair = line.trim_start_matches("/\\ ").split_once(" = ").filter(|(name, _)| !name.contains(' '));
        let pair = pair.map(|(name, text)| (name.to_owned(), with_signs(text)));
        match states.last_mut() {
            _ if line.starts_with("State ") => states.push(Vec::new()),
            Some(state) => state.extend(pair.filter(|_| line.starts_with("/\\"))),
            None => setting.extend(pair),
        }
    }
    (setting, states)
}

/// The behaviours of the specification that go through just these states.
fn following(public: &Public, states: &[Assignments]) -> String {
    let state = |at: usize, prime: &str| -> String {
        states[at].iter().map(|(name, value)| format!("{name}{prime} = {value} /\\ ")).collect()
    };
    let step = |at| format!("\n  \\/ Position = {at} /\\ Position' = {at} + 1 /\\ {}({})", state(at, "'"), public.next);
    let (steps, names) = ((1..states.len()).map(step).collect::<String>(), states[0].iter().map(|it| it.0.as_str()));
    format!(
        "VARIABLE Position\nFirst == Position = 1 /\\ {}({})\nOnward ==\n  \\/ FALSE{steps}\nBehaviours == First /\\ [][Onward]_<<Position, {}>>",
        state(0, ""),
        public.init,
        names.collect::<Vec<_>>().join(", ")
    )
}

struct Comparison<'a> {
    public: &'a Public,
    folder: &'a Path,
    /// For tav. A mutant may stay unknown, so it gets fewer.
    seconds: u32,
    tools: &'a mut Tools,
    tally: &'a mut Tally,
}

pub fn compare(public: &Public, corpus: &Path, seed: Option<u64>, tools: &mut Tools) -> Tally {
    let (mut tally, folder) = (Tally::default(), tempfile::tempdir().unwrap());
    public.copy(corpus, folder.path());
    let actions = folder.path().join(format!("{}.tla", public.actions));
    if let Some(seed) = seed {
        std::fs::write(&actions, mutant(&std::fs::read_to_string(&actions).unwrap(), public, seed)).unwrap();
    }
    tally.count("inputs");
    let seconds = if seed.is_none() { 600 } else { 40 };
    let result = Comparison { public, folder: folder.path(), seconds, tools, tally: &mut tally }.run(seed.is_none());
    if let Err(what) = result {
        let (module, kept) = (public.module, folder.keep());
        eprintln!("{module} with the seed {seed:?}, kept in {}: {what}", kept.display());
        tally.disagreements.push(format!("{module} with the seed {seed:?}: {what}"));
    }
    tally
}

impl Comparison<'_> {
    fn tav(&self, public: &Public, format: &str) -> String {
        let mut program = Command::new(env!("CARGO_BIN_EXE_tav"));
        program.current_dir(self.folder).arg("verify").args(public.arguments());
        let output =
            program.args(["--format", format, "--jobs=1", &format!("--timeout={}", self.seconds)]).output().unwrap();
        let (text, complaints) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8_lossy(&output.stderr));
        assert!(
            !text.contains("internal error") && !complaints.contains("panicked"),
            "{}: {complaints}",
            public.module
        );
        text
    }

    fn run(&mut self, is_original: bool) -> Result<(), String> {
        let report = serde_json::from_str::<Value>(&self.tav(self.public, "json")).unwrap()["files"][0].take();
        let (mut proved, answers) = (Vec::new(), report["properties"].as_array().unwrap());
        for name in self.public.checked() {
            let answer = answers.iter().find(|it| it["name"] == name).unwrap_or(&Value::Null);
            let is_for_one_size = answer["proof"]["covers"].as_str().is_some_and(|it| it.contains("processes only"));
            match answer["verdict"].as_str() {
                Some("holds") if !is_for_one_size => proved.push(name),
                _ if is_original => return Err(format!("{name} is not proved: {report}")),
                Some("holds") => self.tally.count("proofs for the listed processes only"),
                Some("violated") => self.confirm(name, answer)?,
                Some(_) => self.tally.count("properties that are unknown"),
                None => self.tally.count("properties of a file that is refused"),
            }
        }
        if !proved.is_empty() {
            self.public.sizes.iter().try_for_each(|words| self.search(&proved, &size(words), is_original))?;
            proved.iter().for_each(|_| self.tally.count("proofs that TLC agrees with"));
        }
        Ok(())
    }

    /// Has TLC look for a run that breaks one of the properties. Where it cannot try all, it tries random long ones too.
    fn search(&mut self, proved: &[&str], size: &Size, is_original: bool) -> Result<(), String> {
        let model = self.public.model(self.folder, size, &Question { checked: proved, ..Question::default() });
        let mut found = (self.tools.check(&model, Search::UntilViolation), "sizes that TLC has searched whole");
        let unfinished = Err(Answer::Failed(UNFINISHED.into()));
        if found.0 == unfinished {
            found = (self.tools.check(&model, Search::Random), "sizes that TLC has searched in part");
        }
        match found.0 {
            Ok((true, _)) => return Err(format!("A FALSE PROOF: TLC violates one of {proved:?} at {size:?}")),
            Err(ref answer) if found.0 != unfinished && is_original => return Err(format!("at {size:?}: {answer:?}")),
            Err(_) if found.0 != unfinished => self.tally.count("sizes at which TLC has no answer"),
            _ => [found.1, COMPARED].into_iter().for_each(|what| self.tally.count(what)),
        }
        Ok(())
    }

    /// TLC follows a run that breaks safety. One that breaks liveness it must find by itself, with the same constants.
    fn confirm(&mut self, name: &'static str, answer: &Value) -> Result<(), String> {
        let of = |list: &'static [&'static str]| list.chunks(1).find(|it| it[0] == name).unwrap_or_default();
        let alone =
            Public { invariants: of(self.public.invariants), properties: of(self.public.properties), ..*self.public };
        let (setting, states) = trace(&self.tav(&alone, "text"));
        let size: Size = serde_json::from_value(answer["counterexample"]["parameters"].clone()).unwrap_or_default();
        let size = crate::public::size(self.public.sizes[0]).into_iter().chain(size).collect();
        let behaviours = (answer["kind"] == "safety").then(|| following(self.public, &states));
        let question = Question { checked: &[name], setting: &setting, behaviours: behaviours.as_deref() };
        match self.tools.check(&self.public.model(self.folder, &size, &question), Search::UntilViolation) {
            Ok((true, _)) => {
                ["violations that TLC agrees with", COMPARED].into_iter().for_each(|it| self.tally.count(it))
            }
            Ok(_) => return Err(format!("TLC does not confirm the run that breaks {name}")),
            Err(Answer::Failed(why)) if why == UNFINISHED => self.tally.count("violations that TLC has no time for"),
            Err(answer) => {
                // TLC evaluates every action in each state of the run, and a mutant can have one with no value.
                let plain =
                    self.public.model(self.folder, &size, &Question { setting: &setting, ..Question::default() });
                match self.tools.check(&plain, Search::UntilViolation) {
                    Err(Answer::Failed(why)) if why != UNFINISHED => {
                        self.tally.count("violations where TLC has no answer")
                    }
                    _ => return Err(format!("TLC cannot follow the run that breaks {name}: {answer:?}")),
                }
            }
        }
        Ok(())
    }
}
