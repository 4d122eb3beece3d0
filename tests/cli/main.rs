//! The `tav` command, as users and their scripts run it.

#[path = "../common/mod.rs"]
mod common;
mod coverage;
mod drawing;
mod editor;
mod forgeries;
mod formats;
mod installed;
mod limits;
mod manual;
mod mutate;
mod proofs;
mod rounds;
mod samples;
mod shipped;
mod slips;
mod stories;
mod synth;
mod verify;
mod warnings;

use common::repository;
use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;

/// A file name with what is special to HTML, XML, URIs and workflow commands.
const ODD: &str = "<img src=x>&\"a,b:%0A#é\n::error::.ta";

/// A folder to run `tav` in.
struct Desk(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    code: i32,
    out: String,
    err: String,
}

/// A program that a test can do without. It says so if it is missing.
fn optional(names: &[&str]) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let mut paths = std::env::split_paths(&folders).flat_map(|folder| names.iter().map(move |name| folder.join(name)));
    let found = paths.find(|path| path.is_file());
    if found.is_none() {
        common::skip(&format!("{} is not on PATH", names[0]));
    }
    found
}

/// A model of N voters. `rules` and `spec` add to it.
fn vote(rules: &str, spec: &str) -> String {
    format!(
        "ta Vote {{
  shared votes; parameters N, T;
  assumptions {{ N > 2*T; }}
  locations {{ Idle; Voted; Done; Lost; }}
  inits {{ Idle == N; Voted + Done + Lost == 0; votes == 0; }}
  rules {{ 0: Idle -> Voted do {{ votes' == votes + 1; }}; 0: Voted -> Done when (votes > T + 1); {rules} }}
  spec {{ {spec} }}
}}"
    )
}

impl Desk {
    fn new(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn list(&self, name: &str) -> Vec<String> {
        let entries = self.path(name).read_dir().unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The arguments are split at spaces. `@` stands for the repository, and `ODD` for that name.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tav"));
        let words = arguments.split(' ').map(|word| if word == "ODD" { ODD } else { word });
        command.args(words.map(|word| word.strip_prefix("@/").map_or_else(|| word.into(), repository)));
        command
            .current_dir(self.0.path())
            .env_remove("GITHUB_ACTIONS")
            .env_remove("GITHUB_WORKSPACE")
            .env_remove("CLICOLOR_FORCE");
        command
    }

    fn tav(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    #[track_caller]
    fn refuses(&self, arguments: &str, cause: &str) {
        let ran = self.run(arguments, 2);
        assert!(ran.out.is_empty() && ran.err.contains(cause), "{arguments}: {}", ran.err);
    }

    /// Runs `tav`, which must end with this status.
    #[track_caller]
    fn run(&self, arguments: &str, code: i32) -> Ran {
        let ran = self.tav(arguments);
        assert_eq!(ran.code, code, "tav {arguments}\n{}{}", ran.out, ran.err);
        ran
    }

    #[track_caller]
    fn json(&self, arguments: &str, code: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --format json"), code).out).unwrap()
    }
}

impl Ran {
    fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Ran {
        assert!(self.out.contains(words) || self.err.contains(words), "no `{words}` in\n{}{}", self.out, self.err);
        self
    }

    /// Standard output, without the times.
    fn steady(&self) -> String {
        let line = |line: &str| match line.strip_suffix(" s)") {
            Some(start) => format!("{}TIME)\n", start.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.')),
            None => format!("{line}\n"),
        };
        self.out.lines().map(line).collect()
    }
}

/// The properties of all files in a JSON report.
fn properties(report: &Value) -> Vec<&Value> {
    report["files"].as_array().unwrap().iter().flat_map(|file| file["properties"].as_array().unwrap()).collect()
}
