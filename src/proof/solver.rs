//! A solver that runs as a program of its own.

use crate::source::{Error, Exhausted, Limit, Stage};
use std::io::{Read, Seek, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use wait_timeout::ChildExt;

/// A program that takes longer than this to print its version is stuck.
const PROBE_TIME: Duration = Duration::from_secs(20);

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum ProgramKind {
    Cvc5,
    Z3,
}

pub struct Program {
    pub name: &'static str,
    arguments: &'static [&'static str],
    timeout: Duration,
    /// It did not even print its version in time, so it is asked nothing more.
    is_stuck: bool,
}

pub enum Reply {
    Unsat,
    Sat,
    /// Neither, and what happened instead.
    Other(String),
}

/// The solvers that are running, each the leader of a process group. It is `None` once tav is ending.
fn running() -> MutexGuard<'static, Option<Vec<u32>>> {
    static RUNNING: Mutex<Option<Vec<u32>>> = Mutex::new(Some(Vec::new()));
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills the solvers that are running, and lets no other start.
pub fn stop_solvers() {
    running().take().into_iter().flatten().for_each(kill_group);
}

/// A solver can be a script that starts the real one. Where there are no groups, Ctrl-C reaches both.
fn kill_group(leader: u32) {
    #[cfg(unix)]
    // SAFETY: the call has no precondition.
    unsafe {
        libc::killpg(leader as libc::pid_t, libc::SIGKILL)
    };
}

fn start(command: &mut Command) -> std::io::Result<Child> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(target_os = "linux")]
    // SAFETY: `prctl` may be called between fork and exec. It ends the solver even if tav is killed outright.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(command, || {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        })
    };
    let mut running = running();
    let all = running.as_mut().ok_or(std::io::ErrorKind::Interrupted)?;
    command.stderr(Stdio::null()).spawn().inspect(|child| all.push(child.id()))
}

/// How the command ends, or `None` if it had to be killed.
fn run_within(command: &mut Command, time: Duration) -> std::io::Result<Option<ExitStatus>> {
    let mut child = start(command)?;
    let status = child.wait_timeout(time);
    if !matches!(status, Ok(Some(_))) {
        kill_group(child.id());
        let _ = child.kill().and_then(|()| child.wait());
    }
    running().iter_mut().for_each(|all| all.retain(|&other| other != child.id()));
    status
}

impl Program {
    /// The solver asked for, or else the first that is installed.
    pub fn find(wanted: Option<ProgramKind>, timeout: Duration) -> Result<Program, Error> {
        let all: [(_, _, &[&str]); 2] =
            [(ProgramKind::Cvc5, "cvc5", &["--lang=smt2"]), (ProgramKind::Z3, "z3", &["-smt2", "-in"])];
        let asked = all.into_iter().filter(|&(kind, ..)| wanted.is_none_or(|wanted| wanted == kind));
        let probe = |(_, name, arguments)| {
            let mut command = Command::new(name);
            let status = run_within(
                command.arg("--version").stdin(Stdio::null()).stdout(Stdio::null()),
                timeout.min(PROBE_TIME),
            );
            Some(Program { name, arguments, timeout, is_stuck: status.ok()?.is_none() })
        };
        asked.clone().find_map(probe).ok_or_else(|| {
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
        let late = Exhausted { limit: Limit::Time, stage: Stage::Rechecking };
        if self.is_stuck {
            return Ok(Reply::Other(format!("gave no answer to `--version`: {late}")));
        }
        let (mut input, mut output) = (tempfile::tempfile()?, tempfile::tempfile()?);
        input.write_all(script.as_bytes())?;
        input.rewind()?;
        let mut command = Command::new(self.name);
        let Some(status) =
            run_within(command.args(self.arguments).stdin(input).stdout(output.try_clone()?), self.timeout)?
        else {
            return Ok(Reply::Other(format!("gave no answer in {} s: {late}", self.timeout.as_secs_f64())));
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
