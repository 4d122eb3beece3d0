//! TLA+ and PlusCal specifications, translated into protocols.
//!
//! `text` reads the files into a `Spec`. `symbolic` translates that for all sizes at once, and
//! `concrete` evaluates it at one size: every counterexample is checked there.

mod concrete;
mod expr;
mod extent;
mod options;
mod problem;
mod spec;
pub mod specification;
mod symbolic;
mod text;
mod value;

pub use options::ReadOptions;
pub use specification::Specification;
pub use symbolic::decoder::Decoder;
pub use symbolic::translate::Translated;
pub use text::read;
