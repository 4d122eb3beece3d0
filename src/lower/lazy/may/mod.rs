//! What may be true of a system whose rounds, values and blocks are known only by their classes.
//!
//! A condition becomes one on [facts](fact::Fact) that is true whenever it is itself true of some members of the classes.

mod certificates;
pub mod chain;
pub mod class;
mod conditions;
mod counts;
pub mod domain;
mod eliminate;
mod ending;
pub mod fact;
pub mod interpreter;
pub mod pace;
pub mod reads;
mod rest;
pub mod steps;
mod subject;
mod terms;
mod words;

pub use subject::Subject;
