//! From an automaton, a formula and a certificate to proof obligations.
//!
//! If every obligation is unsatisfiable, no run of the automaton breaks the formula. That rests on
//! this folder, and on the terms and the automaton that it is written in. It has no search, reads no
//! model and calls no solver. Its output is a stored format, frozen for each [`obligation::ENCODING`].
//!
//! Read it in this order: `goal`, `slice` with `group`, `cover` and `detour`, `schema`, `frame`, `flow`,
//! `invariant`, `encode`, `causality`, `certificate`, `flips`, `induction` and `obligation`.

mod causality;
pub mod certificate;
mod cover;
mod detour;
pub mod encode;
pub mod flips;
pub mod flow;
pub mod frame;
pub mod goal;
mod group;
pub mod induction;
mod invariant;
pub mod obligation;
pub mod schema;
pub mod slice;
pub mod uncovered;
