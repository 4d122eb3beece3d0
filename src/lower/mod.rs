//! Compiles a protocol to a threshold automaton that has every run of it.

mod amount;
pub mod compile;
pub mod compiler;
mod cost;
mod counters;
mod fairness;
mod fraction;
pub mod ground;
pub mod lazy;
mod lift;
mod memory;
mod merge;
mod names;
mod phases;
mod receive;
mod slice;
mod space;
