//! A .ta file as it is written, before names are resolved.

use crate::logic::{Relation, Role};
use crate::source::Span;

/// An index into [`File::exprs`]. An arena keeps deep input from recursing when it is dropped.
pub type ExprId = u32;

pub struct Expr {
    pub kind: ExprKind,
    pub start: u32,
    pub end: u32,
}

impl Expr {
    pub fn span(&self) -> Span {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy)]
pub enum ExprKind {
    Name,
    Number,
    Unary(Unary, ExprId),
    Binary(Binary, ExprId, ExprId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Minus,
    Not,
    Always,
    Eventually,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Implies,
    Or,
    And,
    Compare(Relation),
    Plus,
    Minus,
    Times,
    Divide,
}

/// What a declared name is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declared {
    Local,
    Counter,
    Param,
    Unknown,
    Location,
    Define(ExprId),
}

#[derive(Default)]
pub struct File {
    pub name: Span,
    pub exprs: Vec<Expr>,
    pub declarations: Vec<(Span, Declared)>,
    pub assumptions: Vec<ExprId>,
    pub inits: Vec<ExprId>,
    pub rules: Vec<Rule>,
    pub properties: Vec<Property>,
    /// Where `->` follows `->` without parentheses.
    pub chained_arrows: Vec<Span>,
    /// Where `->` follows `||` without parentheses.
    pub arrows_after_or: Vec<Span>,
}

pub struct Rule {
    pub id: Span,
    pub from: Span,
    pub to: Span,
    pub guard: Option<ExprId>,
    pub updates: Vec<(Span, Update)>,
}

#[derive(Clone, Copy)]
pub enum Update {
    To(ExprId),
    Unchanged,
    Reset,
}

pub struct Property {
    pub name: Span,
    pub formula: ExprId,
    pub role: Role,
}
