//! What every stage needs: the text of an input, errors that point into it, and the budget.

pub mod budget;
mod error;
mod errors;
mod file;
pub mod memory;
mod position;
pub mod stack;
mod text;
pub mod worker;

pub use budget::{Budget, Exhausted, Limit, Stage};
pub use error::{Error, Warning, cached};
pub use errors::Errors;
pub use file::Source;
pub use position::{Position, Span};
pub use stack::{MAX_DEPTH, with_deep_stack};
pub use text::{count, file_stem, nearest, printable};
