//! Translates a specification into a system, by evaluating it on a symbolic state.
//!
//! Each layer builds on the one before it, and reads it through `Deref`.
//!
//! | layer | files | job |
//! |---|---|---|
//! | `Logic` | `logic`, `sym` | formulas and values about any number of processes |
//! | `Evaluator` | `eval`, `sets`, `identity`, `hidden`, `action` | the value of an expression, and the cases of an action |
//! | `Layout` | `slot`, `layout`, `initial`, `effects` | the fields of a process, and how a case changes them |
//! | `Machine` | `moves`, `joint`, `order`, `fairness` | the moves of a process, and the states that they reach |
//!
//! `emit`, `conditions` and `property` write a machine out as a system, and `basis` drives it all. `decoder`,
//! `world` and `rebuild` turn a run of that system back into a behaviour.

mod action;
mod basis;
mod conditions;
pub mod decoder;
mod effects;
mod emit;
mod eval;
mod evaluator;
mod fairness;
mod hidden;
mod identity;
mod initial;
mod joint;
mod layout;
mod logic;
mod machine;
mod moves;
mod order;
mod property;
pub mod rebuild;
mod sets;
mod slot;
mod stop;
mod sym;
pub mod translate;
mod world;

pub use basis::Basis;
