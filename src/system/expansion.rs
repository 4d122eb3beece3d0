//! A limit on how far a short text can be made to grow.

use crate::source::{Error, Source, Span};

/// The most work, roughly in operators, that writing out definitions, or quantifiers and rules, may take.
const MAX_EXPANSION: usize = 1_000_000;

/// The work so far.
#[derive(Default)]
pub struct Expansion(usize);

impl Expansion {
    pub fn spend(&mut self, source: &Source, span: &Span, work: usize) -> Result<(), Error> {
        self.0 = self.0.saturating_add(work);
        let error = || {
            source.error(span.clone(), format!("the protocol expands to too much: the limit is {MAX_EXPANSION} steps"))
        };
        if self.0 > MAX_EXPANSION { Err(error().finally()) } else { Ok(()) }
    }
}
