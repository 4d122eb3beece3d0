//! Lowers a system for one property, with no more detail than its proof needs.
//!
//! The rounds, values and blocks of a run fall into a few classes around those that are pinned (`pins`). `may` runs
//! the rules on classes, and takes a step whenever it may be possible. Each `case` tracks some facts about the run,
//! and takes all others for granted. Its automaton is made in four steps: `slice`, `control`, `product` and
//! `assemble`. If that has a run, `follow` finds what the run took for granted, and the case tracks that too.
//!
//! A liveness property becomes one of safety: no run that would break it comes to rest (`rests`).
//!
//! Every run of the system is a run of some case's automaton, whatever is pinned and whatever is tracked.

mod abstraction;
mod assemble;
mod balance;
mod case;
mod control;
mod follow;
mod forest;
mod idle;
mod may;
mod pins;
mod product;
mod quotient;
mod realise;
mod rests;
mod slice;
#[cfg(test)]
mod tests;
mod tracking;

pub use abstraction::{Abstraction, Recipe};
pub use case::Checkpoint;
pub use follow::Followed;
pub use idle::idle_rules;
pub use may::Subject;
pub use pins::{Pinning, pinnings};
