//! The hub: a protocol with sorts, parameters and counts, and what its runs are.

pub mod block;
pub mod build;
pub mod datum;
pub mod eval;
pub mod expansion;
pub mod explore;
pub mod expr;
pub mod extent;
pub mod fault;
mod fullest;
pub mod ground;
pub mod model;
pub mod post;
pub mod reasons;
pub mod replay;
pub mod roles;
pub mod run;
pub mod scene;
pub mod settle;
pub mod story;
pub mod stuck;
mod tally;
pub mod tell;
pub mod tidy;
pub mod typing;
pub mod value;
