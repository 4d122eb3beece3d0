//! Why a run of the automaton could not be followed in the protocol.

use crate::automaton::RuleId;
use crate::logic::Overflow;
use crate::lower::compile::Compilation;
use crate::smt::Stop;
use crate::source::Error;
use crate::system::fault::Fault;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Lost {
    #[error("the first state lacks a process")]
    NoStart,
    #[error("no process was found that can take `{rule}` with the messages that it already has")]
    NoMover { rule: String },
    #[error("the run is too long")]
    TooLong,
    #[error("the processes do not settle")]
    Restless,
    #[error(transparent)]
    Overflow(#[from] Overflow),
    #[error(transparent)]
    Refused(#[from] Fault),
    #[error(transparent)]
    Solver(#[from] Stop),
}

impl Lost {
    pub fn no_mover(compilation: &Compilation, rule: RuleId) -> Lost {
        Lost::NoMover { rule: compilation.automaton.rule(rule).label.clone().unwrap_or_default() }
    }
}

impl From<Lost> for Error {
    fn from(lost: Lost) -> Error {
        match lost {
            Lost::Refused(fault) => fault.into(),
            Lost::Solver(Stop::Exhausted(exhausted)) => exhausted.into(),
            other => Error::new(other.to_string()),
        }
    }
}
