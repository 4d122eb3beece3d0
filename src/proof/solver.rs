//! A solver that runs as a program of its own.

use crate::source::Error;
use std::io::{Read, Seek, Write};
use std::process::{Command, Stdio};
use std::time::Duration;
use wait_timeout::ChildExt;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum ProgramKind {
    Cvc5,
    Z3,
}

pub struct Program {
    pub name: &'static str,
    arguments: &'static [&'static str],
    timeout: Duration,
}

pub enum Reply {
    Unsat,
    Sat,
    /// Neither, and what happened instead.
    Other(String),
}

impl Program {
    /// The solver asked for, or else the first that is installed.
    pub fn find(wanted: Option<ProgramKind>, timeout: Duration) -> Result<Program, Error> {
        let all: [(_, _, &[&str]); 2] =
            [(ProgramKind::Cvc5, "cvc5", &["--lang=smt2"]), (ProgramKind::Z3, "z3", &["-smt2", "-in"])];
        let asked = all.into_iter().filter(|&(kind, ..)| wanted.is_none_or(|wanted| wanted == kind));
        let runs = |name| Command::new(name).arg("--version").stdin(Stdio::null()).output().is_ok();
        let found = asked.clone().find(|&(_, name, _)| runs(name));
        found.map(|(_, name, arguments)| Program { name, arguments, timeout }).ok_or_else(|| {
            let names: Vec<_> = asked.map(|(_, name, _)| name).collect();
            Error::new(format!("cannot run {}: no such program is on the PATH", names.join(" or ")))
                .with_help(format!("install it, as with `apt-get install {}`", names[0]))
        })
    }

    pub fn solve(&self, script: &str) -> Reply {
        self.run(script).unwrap_or_else(|cause| Reply::Other(format!("could not be run: {cause}")))
    }

    /// Files and not pipes carry the text, so that neither side can block the other.
    fn run(&self, script: &str) -> std::io::Result<Reply> {
        let (mut input, mut output) = (tempfile::tempfile()?, tempfile::tempfile()?);
        input.write_all(script.as_bytes())?;
        input.rewind()?;
        let mut child = Command::new(self.name)
            .args(self.arguments)
            .stdin(input)
            .stdout(output.try_clone()?)
            .stderr(Stdio::null())
            .spawn()?;
        let Some(status) = child.wait_timeout(self.timeout)? else {
            child.kill()?;
            child.wait()?;
            return Ok(Reply::Other(format!("gave no answer in {} s", self.timeout.as_secs_f64())));
        };
        let mut said = Vec::new();
        output.rewind()?;
        output.take(300).read_to_end(&mut said)?;
        Ok(match String::from_utf8_lossy(&said).trim() {
            "unsat" if status.success() => Reply::Unsat,
            "sat" => Reply::Sat,
            other => Reply::Other(format!("said `{other}` ({status})")),
        })
    }
}

pub fn stop_solvers() {}
