//! Formulas and sums, which are made of each other.

use super::doubt::Doubt;
use super::term::{Atom, Term, Var};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(pub(super) Arc<Inner>);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Inner {
    pub size: usize,
    pub has_doubt: bool,
    pub free: BTreeSet<Var>,
    pub node: Node,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    Atom(Atom, bool),
    Maybe(Doubt),
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Exists(Var, Formula),
    Forall(Var, Formula),
    /// The sum, of parameters and counts, is at least 0.
    Natural(Sum),
}

/// The number of ways to give values to the names so that the test is true.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count {
    pub vars: Vec<Var>,
    pub test: Formula,
    pub counting: Counting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Counting {
    Exactly,
    /// The test is about the messages of one sender, and the hub counts those that have been received. With just a
    /// name for the sender, it counts senders.
    Received,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    Param(usize),
    /// A sum, divided by a positive number and rounded down. In a formula, that sum has only parameters.
    Quotient(Arc<Sum>, i64),
    Count(Count),
    Round(Term),
    LastRound,
    /// The remainder of this round, divided by the number of processes.
    Turn(Term),
    /// Any number.
    Unknown(Doubt),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sum {
    pub parts: BTreeMap<Part, i64>,
    pub constant: i64,
}
