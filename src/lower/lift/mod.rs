//! Turns a run of a compiled automaton back into a run of the protocol.
//!
//! Nothing here is trusted: a run counts only once the model that the user wrote has accepted it.

pub mod bulk;
mod crowd;
mod lost;
mod reading;
pub mod single;
