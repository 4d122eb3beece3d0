//! What the reader of TLA+ needs beyond the files.

/// What a reader needs beyond the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// `--spec`. In TLA+ it can name a definition that the `.cfg` does not list.
    pub specs: Vec<String>,
    /// `--init`: another initial predicate, for TLA+.
    pub init: Option<String>,
}
