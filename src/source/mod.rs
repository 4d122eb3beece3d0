//! The text of an input file, places in it, and errors that point at them.

mod error;
mod file;
mod position;
mod stack;
mod text;

pub use error::{Error, Warning};
pub use file::Source;
pub use position::{Position, Span};
pub use stack::{MAX_DEPTH, STACK_BYTES, with_deep_stack};
pub use text::{count, file_stem, nearest, printable};
