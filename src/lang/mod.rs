//! The input languages. Each turns text into an automaton or a protocol, and does no more.

pub mod mutation;
pub mod symbol;
pub mod ta;
pub mod tav;
pub mod tla;
