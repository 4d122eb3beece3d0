//! The names that a text declares, as an editor shows them. They are found even in a text with errors.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Parameter,
    Type,
    /// A value that a type lists, or a location.
    Value,
    Message,
    Variable,
    Definition,
    Role,
    Rule,
    Property,
    /// A name that means something only within its declaration, such as that of a `for`.
    Bound,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub name: Span,
    /// The declaration that it stands in.
    pub whole: Span,
}

/// The symbols of a text, in its order, as a parser meets them.
#[derive(Default)]
pub struct SymbolList {
    pub all: Vec<Symbol>,
}

impl SymbolList {
    pub fn add(&mut self, kind: SymbolKind, name: Span) {
        self.all.push(Symbol { kind, name, whole: 0..0 });
    }

    /// Ends a declaration. It has the symbols from the one with this index on, but for those of declarations within it.
    pub fn close(&mut self, first: usize, whole: Span) {
        self.all[first..].iter_mut().filter(|it| it.whole.is_empty()).for_each(|it| it.whole = whole.clone());
    }
}
