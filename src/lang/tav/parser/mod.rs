//! Parses `.tav` text by recursive descent.

mod cursor;
mod declarations;
mod expressions;

pub use declarations::parse;
