//! Queries in linear integer arithmetic: terms, their SMT-LIB text, and Z3.

mod core;
mod query;
mod solver;
mod stop;
mod term;

pub use query::Query;
pub use solver::{Model, Solver, version};
pub use stop::Stop;
pub use term::{Prop, Sum, Sym, translate};
