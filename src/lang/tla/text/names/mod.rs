//! Gives every name its meaning, by SANY's rules, and refuses what SANY refuses.
//!
//! Each use of a name or an operator is looked up once, in [`Resolver::find`], and from then on is
//! a [`SymbolId`]. So `+`, `Nat` and what PlusCal defines are found in the same way as a user's
//! definitions, and no later stage can go by a spelling.

mod instance;
mod levels;
mod load;
pub mod program;
mod resolve;
mod scope;
mod standard;
pub mod table;
mod unit;

pub use standard::is_library;
pub use table::Names;
