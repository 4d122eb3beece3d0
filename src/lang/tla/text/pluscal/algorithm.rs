//! The tree of an algorithm. Its expressions are still tokens, as they are for the translator.

use crate::lang::tla::problem::Place;
use crate::lang::tla::text::syntax::{Name, Token};
use std::collections::BTreeSet;

/// What a variable without a first value starts as. The translation declares it as a constant.
pub const DEFAULT_VALUE: &str = "defaultInitValue";

/// The set of all processes, as the translation defines it.
pub const ALL_PROCESSES: &str = "ProcSet";

/// An expression that has not been parsed. It is never empty.
pub type Tokens = Vec<Token>;

pub struct Algorithm {
    pub name: Name,
    /// `--fair algorithm`.
    pub is_fair: bool,
    pub globals: Vec<Variable>,
    pub definitions: Tokens,
    /// An algorithm without processes has one here, which has no identity.
    pub processes: Vec<Process>,
}

/// `x = e` or `x \in S`, in a declaration, a `with` or the head of a process.
#[derive(Clone)]
pub struct Choice {
    pub is_set: bool,
    pub tokens: Tokens,
}

pub struct Variable {
    pub name: Name,
    pub first: Option<Choice>,
}

pub struct Process {
    pub name: Name,
    pub identity: Option<Choice>,
    pub fairness: Option<Strength>,
    pub variables: Vec<Variable>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    Weak,
    Strong,
}

#[derive(Clone)]
pub struct Label {
    pub name: Name,
    /// `+` makes its step strongly fair, and `-` takes its fairness away.
    pub mark: Option<char>,
}

#[derive(Clone)]
pub struct Statement {
    pub label: Option<Label>,
    pub action: Action,
    /// The branches of an `if` or an `either`, or the body of a `while` or a `with`.
    pub blocks: Vec<Vec<Statement>>,
    pub place: Place,
}

#[derive(Clone)]
pub enum Action {
    /// The left and the right side of each assignment.
    Assign(Vec<[Tokens; 2]>),
    If(Tokens),
    While(Tokens),
    Either,
    With(Name, Choice),
    Await(Tokens),
    Print(Tokens),
    Assert(Tokens),
    Skip,
    Goto(Name),
}

impl Process {
    pub fn is_set(&self) -> bool {
        self.identity.as_ref().is_some_and(|identity| identity.is_set)
    }
}

impl Statement {
    pub fn expressions(&mut self) -> Vec<&mut Tokens> {
        match &mut self.action {
            Action::Assign(pairs) => pairs.iter_mut().flatten().collect(),
            Action::With(_, Choice { tokens, .. }) => vec![tokens],
            Action::If(tokens) | Action::While(tokens) => vec![tokens],
            Action::Await(tokens) | Action::Print(tokens) | Action::Assert(tokens) => vec![tokens],
            Action::Either | Action::Skip | Action::Goto(_) => Vec::new(),
        }
    }

    /// The variables that it assigns itself, and not in its blocks.
    pub fn targets(&self) -> BTreeSet<std::rc::Rc<str>> {
        let pairs = if let Action::Assign(pairs) = &self.action { &pairs[..] } else { &[] };
        pairs.iter().map(|[left, _]| left[0].text.clone()).collect()
    }
}

/// The statements of a block and all that are in them, in the order of the text.
pub fn all(block: &[Statement]) -> Vec<&Statement> {
    pub fn add<'a>(block: &'a [Statement], found: &mut Vec<&'a Statement>) {
        for statement in block {
            found.push(statement);
            statement.blocks.iter().for_each(|inner| add(inner, found));
        }
    }
    let mut found = Vec::new();
    add(block, &mut found);
    found
}

/// Calls `visit` on the statements of a block and all that are in them.
pub fn change<E>(block: &mut [Statement], visit: &mut impl FnMut(&mut Statement) -> Result<(), E>) -> Result<(), E> {
    block.iter_mut().try_for_each(|statement| {
        visit(statement)?;
        statement.blocks.iter_mut().try_for_each(|inner| change(inner, visit))
    })
}
