//! TLA+ and PlusCal specifications, translated into systems.
//!
//! `text` reads the files into a `Spec`. `hub` translates that for all sizes, rounds and values, for safety.
//! `symbolic` translates it for all sizes with the rounds and values written out, which liveness needs.
//! `concrete` evaluates it at one size: every counterexample is checked there.

mod concrete;
mod draft;
mod expr;
mod extent;
mod forget;
mod general;
mod hub;
mod options;
mod problem;
mod slice;
mod spec;
pub mod specification;
mod symbolic;
mod text;
mod value;

pub use draft::Draft;
pub use general::{Device, General};
pub use hub::Written;
pub use options::{Breadth, ReadOptions};
pub use slice::without_bystanders;
pub use spec::Spec;
pub use specification::Specification;
pub use symbolic::translate::Translated;
pub use text::read;
