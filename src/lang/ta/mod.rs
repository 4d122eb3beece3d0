//! The .ta format of ByMC and TACO: text to automaton and back.

mod build;
mod mutate;
mod parse;
mod print;
pub mod read;
mod resolve;
mod syntax;
pub mod taco;
#[cfg(test)]
mod tests;
mod token;

pub use mutate::mutations;
pub use parse::KEYWORDS;
pub use print::print;
pub use read::{File, read, read_assumption, symbols};
