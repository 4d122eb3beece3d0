//! The meaning of a specification at one size. It checks the symbolic translation, with which it
//! shares the reader and nothing else. The reader is checked by TLC, in `tests/tlc`.

pub mod behaviour;
mod closure;
mod eval;
mod explore;
mod hunt;
pub mod instance;
mod novelty;
mod step;
mod story;

pub use closure::is_part_of_next;
pub use explore::explore;
pub use hunt::hunt;
pub use step::{Aim, Guide, Step};
