//! Parses `.tav` text by recursive descent.

mod cursor;
mod declarations;
mod expressions;
mod recovery;

pub use declarations::{Reading, parse};
