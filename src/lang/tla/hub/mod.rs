//! Translates a specification into a system of the hub, with no grounding, for its properties of safety.
//!
//! `meaning` evaluates it to the formulas of `logic`. `plan` cuts those down to what one property needs, and to what
//! processes that count can say. `write` writes that as a system, and `replay` turns a run of that back.
//!
//! Every behaviour of the specification is a run of the system. What cannot be translated may be true.

mod logic;
mod meaning;
mod plan;
mod replay;
mod shape;
mod write;

pub use meaning::{Goal, Machine};
pub use plan::Plan;
pub use replay::replay;
pub use write::{Bounds, Written, constants, system};
