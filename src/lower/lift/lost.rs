//! Why a run of the automaton could not be followed in the protocol.

use crate::logic::Overflow;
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
}

impl From<Lost> for Error {
    fn from(lost: Lost) -> Error {
        if let Lost::Refused(fault) = lost { fault.into() } else { Error::new(lost.to_string()) }
    }
}
