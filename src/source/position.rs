//! Places in a text.

use std::ops::Range;

/// A range of bytes in a [`Source`].
pub type Span = Range<usize>;

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}
