//! The syntax tree of a `.tav` file.

use crate::logic::{Relation, Role};
use crate::source::Span;

/// A name, a keyword or a number, as it is written.
#[derive(Clone)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub struct File<'a> {
    pub name: Word<'a>,
    pub items: Vec<Item<'a>>,
}

/// A declaration. Those inside `process { }` are in the same list as the others.
pub enum Item<'a> {
    Parameters(Vec<Word<'a>>),
    Unknowns(Vec<Word<'a>>),
    Assume(Vec<Expr<'a>>),
    Processes { all: Expr<'a>, byzantine: Option<Expr<'a>>, crashes: Option<Expr<'a>> },
    Distinguished(Word<'a>),
    Type(Binder<'a>),
    Message(Word<'a>, Vec<Type<'a>>),
    Choice(Binder<'a>),
    Define(Definition<'a>),
    Initially(Vec<Expr<'a>>),
    Input(Binder<'a>),
    Var(Word<'a>, Option<Type<'a>>, Expr<'a>),
    Rules(Rules<'a>),
    Property(Word<'a>, Role, Expr<'a>),
}

/// A name with a type.
pub type Binder<'a> = (Word<'a>, Type<'a>);

pub struct Definition<'a> {
    pub name: Word<'a>,
    pub parameters: Vec<Word<'a>>,
    pub body: Expr<'a>,
}

pub struct Type<'a> {
    pub base: Base<'a>,
    /// With `?`, it also has the value `none`.
    pub optional: bool,
    pub span: Span,
}

pub enum Base<'a> {
    Named(Word<'a>),
    Listed(Vec<Word<'a>>),
    Range(Word<'a>, Word<'a>),
}

pub enum Rules<'a> {
    One { name: Option<Word<'a>>, guard: Expr<'a>, body: Vec<Statement<'a>> },
    For(Binder<'a>, Vec<Rules<'a>>),
}

pub enum Statement<'a> {
    Assign(Word<'a>, Expr<'a>),
    Broadcast(Pattern<'a>),
    If(Expr<'a>, Vec<Statement<'a>>, Vec<Statement<'a>>),
}

/// A message with its values, of which `_` stands for any. Without parentheses all are `_`.
pub struct Pattern<'a> {
    pub name: Word<'a>,
    pub values: Option<Vec<Expr<'a>>>,
}

pub struct Expr<'a> {
    pub kind: Box<Kind<'a>>,
    pub span: Span,
}

pub enum Kind<'a> {
    Word(Word<'a>),
    /// A definition with arguments.
    Call(Word<'a>, Vec<Expr<'a>>),
    /// `not`, `always`, `eventually`, `-`, `ceil`, `floor` or `faulty`.
    Unary(&'a str, Expr<'a>),
    /// `and`, `or`, `implies`, or arithmetic.
    Binary(Expr<'a>, &'a str, Expr<'a>),
    Compare(Expr<'a>, Relation, Expr<'a>),
    /// `forall`, `exists` or `choose`.
    Bind(&'a str, Binder<'a>, Expr<'a>),
    /// `all`, `some`, `none` or `count`, over processes.
    Census {
        how: &'a str,
        test: Expr<'a>,
        including_crashed: bool,
    },
    /// `received`, `senders` or `sent`, perhaps with `from` or `except` and a process.
    Mail {
        how: &'a str,
        patterns: Vec<Pattern<'a>>,
        filter: Option<(&'a str, Word<'a>)>,
    },
}
