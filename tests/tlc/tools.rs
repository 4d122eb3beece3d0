//! Runs the PlusCal translator and TLC, through `Driver.java`.

use crate::common::repository;
use crate::input::{Answer, Case, Input, Size};
use std::ffi::{OsStr, OsString};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use tempfile::TempDir;

const END: &str = "@@ end of the run";

/// TLC leaves threads behind, so the virtual machine is replaced after so many runs.
const RUNS: usize = 250;

pub const UNFINISHED: &str = "it did not finish";

#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    UntilViolation,
    Whole,
    /// Random long runs.
    Random,
}

pub struct Tools {
    class_path: OsString,
    /// The time for one run of TLC.
    seconds: u32,
    /// The machine's home folder, and that for its temporary files.
    home: TempDir,
    machine: Option<(Child, BufReader<ChildStdout>)>,
    runs: usize,
}

impl Tools {
    pub fn new(class_path: &OsStr, seconds: u32) -> Tools {
        // Without this file TLC looks for a host to send statistics to.
        let home = tempfile::tempdir().unwrap();
        std::fs::create_dir(home.path().join(".tlaplus")).unwrap();
        std::fs::write(home.path().join(".tlaplus/esc.txt"), "NO_STATISTICS\n").unwrap();
        Tools { class_path: class_path.into(), seconds, home, machine: None, runs: 0 }
    }

    fn start(&self) -> (Child, BufReader<ChildStdout>) {
        let home = self.home.path().display();
        let mut child = Command::new("java")
            .args(["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx1g", "-Dfile.encoding=UTF-8"])
            .args(["-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote"])
            .args([format!("-Duser.home={home}"), format!("-Djava.io.tmpdir={home}")])
            // With `MemFPSet`, TLC ends by comparing each pair of states, and its time limit does not stop that.
            .args(["-Dtlc2.tool.fp.FPSet.impl=tlc2.tool.fp.MemFPSet1", "-Dtlc2.tool.queue.IStateQueue=MemStateQueue"])
            .arg(format!("-Dtlc2.TLC.stopAfter={}", self.seconds))
            .arg(repository("tests/tlc/Driver.java"))
            .arg(&self.class_path)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("TAV_TLC is set, so `java` must be on PATH");
        let output = BufReader::new(child.stdout.take().unwrap());
        (child, output)
    }

    fn stop(&mut self) {
        if let Some((mut child, _)) = self.machine.take() {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }

    /// What a tool prints. It is nothing if the tool ends the machine, which it must not do at once.
    fn run(&mut self, words: &[&str]) -> String {
        let is_new = self.machine.is_none() || self.runs >= RUNS;
        if is_new {
            self.stop();
            (self.machine, self.runs) = (Some(self.start()), 0);
        }
        self.runs += 1;
        let (child, output) = self.machine.as_mut().unwrap();
        let _ = writeln!(child.stdin.as_mut().unwrap(), "{}", words.join("\t"));
        let mut printed = String::new();
        for line in output.split(b'\n').map_while(Result::ok) {
            if line.starts_with(END.as_bytes()) {
                return printed;
            }
            printed += &(String::from_utf8_lossy(&line) + "\n");
        }
        assert!(!is_new, "the tools cannot be run from {:?}", self.class_path);
        self.stop();
        String::new()
    }

    pub fn answer(&mut self, input: &Input) -> Case {
        let folder = tempfile::tempdir().unwrap();
        let (module, mut case) =
            (input.write(folder.path()), Case { input: input.clone(), translated: None, answers: Vec::new() });
        if input.is_algorithm {
            let printed = self.run(&["pcal", "-nocfg", module.to_str().unwrap()]);
            if !printed.contains("New file") || printed.contains("Unrecoverable error") {
                case.answers = vec![Answer::Refused(gist(&printed)); input.sizes.len()];
                return case;
            }
            case.translated = Some(std::fs::read_to_string(&module).unwrap());
        }
        for size in &input.sizes {
            let refusal = case.answers.first().filter(|answer| matches!(answer, Answer::Refused(_))).cloned();
            case.answers.push(refusal.unwrap_or_else(|| self.for_each_choice(input, &module, size)));
        }
        case
    }

    /// The states of all choices of a distinguished process, and the violations under any of them.
    fn for_each_choice(&mut self, input: &Input, module: &Path, size: &Size) -> Answer {
        let (mut all, mut any) = (0, vec![false; input.properties.len()]);
        for config in [&size.config].into_iter().chain(&size.other_choices) {
            match self.at_size(input, module, &Size { config: config.clone(), ..size.clone() }) {
                Ok(Answer::Checked { states, violated }) => {
                    all += states;
                    any.iter_mut().zip(violated).for_each(|(any, violated)| *any |= violated);
                }
                Ok(other) | Err(other) => return other,
            }
        }
        Answer::Checked { states: all, violated: any }
    }

    /// TLC names only the first property that a state violates, so each has a run of its own.
    fn at_size(&mut self, input: &Input, module: &Path, size: &Size) -> Result<Answer, Answer> {
        let (mut states, mut violated) = (None, Vec::new());
        for property in input.properties.chunks(1) {
            size.write(module, property);
            let goes_on = input.is_small && property[0].1.starts_with("INVARIANT");
            let (is_violated, found) =
                self.check(module, if goes_on { Search::Whole } else { Search::UntilViolation })?;
            violated.push(is_violated);
            states = states.or(found.filter(|_| goes_on || !is_violated));
        }
        if states.is_none() {
            size.write(module, &[]);
            states = self.check(module, Search::UntilViolation)?.1;
        }
        Ok(Answer::Checked { states: states.ok_or(Answer::Failed(UNFINISHED.into()))?, violated })
    }

    /// Whether the property is violated, and the number of distinct states if all were found.
    pub fn check(&mut self, module: &Path, search: Search) -> Result<(bool, Option<u64>), Answer> {
        /// The codes of the messages for a violation, and for the parts of its trace.
        const VIOLATIONS: [u32; 6] = [2107, 2108, 2110, 2112, 2116, 2146];
        const TRACE: [u32; 3] = [2121, 2122, 2264];
        let scratch = module.with_file_name("states");
        let mut words = vec!["tlc", "-tool", "-deadlock", "-noGenerateSpecTE", "-metadir", scratch.to_str().unwrap()];
        words.extend(match search {
            Search::UntilViolation => &[][..],
            Search::Whole => &["-continue"],
            Search::Random => &["-simulate", "-depth", "80", "-seed", "1"],
        });
        words.extend(module.to_str());
        let printed = self.run(&words);
        // Each message is `@!@!@STARTMSG code:severity @!@!@`, and then its text. Severity 1 is an error.
        let messages: Vec<(u32, &str, &str)> = (printed.split("@!@!@STARTMSG ").skip(1))
            .filter_map(|message| {
                let (code, rest) = message.split_once(':')?;
                Some((code.parse().ok()?, &rest[..1], rest.split("@!@!@").nth(1)?.trim()))
            })
            .collect();
        let errors = || messages.iter().filter(|(code, severity, _)| *severity == "1" && !TRACE.contains(code));
        if printed.contains("Parsing or semantic analysis failed") {
            let start = ["***Parse Error***", "Lexical error", "*** Errors", "Fatal errors"]
                .iter()
                .find_map(|words| printed.find(words));
            return Err(Answer::Refused(gist(&printed[start.unwrap_or(0)..])));
        }
        if let Some((_, _, text)) = errors().find(|(code, ..)| !VIOLATIONS.contains(code)) {
            let is_false = text.starts_with("Assumption") && text.ends_with("is false.");
            return Err(if is_false { Answer::AssumptionIsFalse } else { Answer::Failed(gist(text)) });
        }
        let totals = messages.iter().find(|(code, _, text)| *code == 2199 && text.contains(", 0 states left on queue"));
        let states =
            totals.and_then(|(_, _, text)| text.split(", ").nth(1)?.split(' ').next()?.replace(',', "").parse().ok());
        match (errors().next().is_some(), states) {
            (false, None) => Err(Answer::Failed(UNFINISHED.into())),
            found => Ok(found),
        }
    }
}

impl Drop for Tools {
    fn drop(&mut self) {
        self.stop();
    }
}

/// The start of a message on one line, without its paths.
fn gist(text: &str) -> String {
    let text = text.split("@!@!@").next().unwrap_or(text);
    let words = text.split_whitespace().filter(|word| !word.starts_with('/') || word.len() < 4);
    words.collect::<Vec<_>>().join(" ").chars().take(200).collect()
}
