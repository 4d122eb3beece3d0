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
    Processes {
        all: Expr<'a>,
        byzantine: Option<Expr<'a>>,
        crashes: Option<Expr<'a>>,
    },
    Distinguished(Indexed<'a>),
    Type(Binder<'a>),
    Message(Word<'a>, Vec<Type<'a>>, Address<'a>),
    Certificate(Certificate<'a>),
    /// With the variable that tells its members apart, if it has several.
    Role(Word<'a>, Option<Binder<'a>>, Vec<Item<'a>>),
    Choice(Indexed<'a>, Type<'a>),
    Define(Definition<'a>),
    Initially(Vec<Expr<'a>>),
    Input(Binder<'a>),
    Var(Indexed<'a>, Option<Type<'a>>, Expr<'a>),
    Rules(Rules<'a>),
    Property(Word<'a>, Role, Setting<'a>, Expr<'a>),
}

/// The roles after `from` and after `to`. Either list may be empty.
#[derive(Clone, Default)]
pub struct Address<'a> {
    pub from: Vec<Word<'a>>,
    pub to: Vec<Word<'a>>,
}

pub struct Certificate<'a> {
    pub name: Word<'a>,
    pub parameters: Vec<Binder<'a>>,
    pub condition: Expr<'a>,
    /// The messages after `carried by`.
    pub carriers: Vec<Pattern<'a>>,
}

/// What stands after a property's name, as in `for 3 rounds, 2 values, good r`.
#[derive(Default)]
pub struct Setting<'a> {
    pub rounds: Option<Word<'a>>,
    pub values: Option<Word<'a>>,
    /// The name of the first good round, and the number in `to r + 2`.
    pub good: Option<(Word<'a>, Option<Word<'a>>)>,
}

/// A name with a type.
pub type Binder<'a> = (Word<'a>, Type<'a>);

/// A name that is declared, and the type of its index if it has one.
pub type Indexed<'a> = (Word<'a>, Option<Type<'a>>);

/// One or more binders, and the condition after `where`.
pub struct Binders<'a> {
    pub names: Vec<Binder<'a>>,
    pub bounds: Option<Expr<'a>>,
}

pub struct Definition<'a> {
    pub name: Word<'a>,
    pub parameters: Vec<Word<'a>>,
    pub body: Expr<'a>,
}

#[derive(Clone)]
pub struct Type<'a> {
    pub base: Base<'a>,
    /// With `?`, it also has the value `none`.
    pub optional: bool,
    pub span: Span,
}

#[derive(Clone)]
pub enum Base<'a> {
    Named(Word<'a>),
    Listed(Vec<Word<'a>>),
    Range(Word<'a>, Word<'a>),
}

pub enum Rules<'a> {
    One { name: Option<Word<'a>>, timeout: Option<Timeout<'a>>, guard: Expr<'a>, body: Vec<Statement<'a>> },
    For(Binders<'a>, Vec<Rules<'a>>),
}

/// The word `timeout`, and its round if it has one.
pub type Timeout<'a> = (Word<'a>, Option<Expr<'a>>);

pub enum Statement<'a> {
    /// The variable, its index and the value.
    Assign(Word<'a>, Vec<Expr<'a>>, Expr<'a>),
    Broadcast(Pattern<'a>),
    /// A certificate and its arguments.
    Forward(Word<'a>, Vec<Expr<'a>>),
    If(Expr<'a>, Vec<Statement<'a>>, Vec<Statement<'a>>),
}

/// A message with its values, of which `_` stands for any. Without parentheses all are `_`.
pub struct Pattern<'a> {
    pub name: Word<'a>,
    pub values: Option<Vec<Expr<'a>>>,
    /// The condition after `where`.
    pub filter: Option<Expr<'a>>,
}

pub struct Expr<'a> {
    pub kind: Box<Kind<'a>>,
    pub span: Span,
}

pub enum Kind<'a> {
    Word(Word<'a>),
    /// A definition or a built-in function with arguments, or something with its index.
    Call(Word<'a>, Vec<Expr<'a>>),
    /// `not`, `always`, `eventually`, `-`, `ceil`, `floor` or `faulty`.
    Unary(&'a str, Expr<'a>),
    /// `and`, `or`, `implies`, or arithmetic.
    Binary(Expr<'a>, &'a str, Expr<'a>),
    Compare(Expr<'a>, Relation, Expr<'a>),
    /// `forall`, `exists` or `choose`.
    Bind(&'a str, Binders<'a>, Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// `block.parent` or `block.round`.
    Field(Expr<'a>, Word<'a>),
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
        among: Option<(&'a str, Expr<'a>)>,
    },
}
