//! Compiles a protocol to a threshold automaton that has every run of it.

mod amount;
pub mod compile;
pub mod compiler;
mod counters;
mod fairness;
pub mod ground;
mod lift;
mod merge;
mod names;
mod receive;
mod slice;
mod space;
