//! Why the solver gives no answer.

use crate::source::Exhausted;

/// Why the solver gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
    #[error("the solver gave up: {0}")]
    GaveUp(String),
    #[error("the solver's model has a number that does not fit in 64 bits")]
    Huge,
}
