//! What the search hands to the kernel for one case. Nothing in it is believed: it only says which queries to ask.

use super::schema::Tree;
use super::slice::AtomIndex;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// `term >= 0`, as the coefficient of each name. The constant has the name `1`.
pub type NamedTerm = BTreeMap<String, i64>;

/// A conjunction of disjunctions.
pub type Clauses = Vec<Vec<NamedTerm>>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Certificate {
    /// The last cut is a disjunction, and there is a certificate for each disjunct.
    Either(Vec<Certificate>),
    /// Of the rising atoms of the guards, only these become true. The tree is about the rules that this leaves.
    Flips { atoms: Vec<AtomIndex>, tree: Tree },
    /// The lemmas are inductive, and the rest is a certificate for the case with them added to its last cut.
    Given { lemmas: Clauses, rest: Box<Certificate> },
    /// An inductive invariant for the part of the run after each cut but the last.
    Invariants(Vec<Clauses>),
    #[serde(untagged)]
    Tree(Tree),
}

impl Certificate {
    /// How many schemas it closes.
    pub fn schemas(&self) -> usize {
        match self {
            Certificate::Either(parts) => parts.iter().map(Certificate::schemas).sum(),
            Certificate::Flips { tree, .. } | Certificate::Tree(tree) => tree.leaves(),
            Certificate::Given { rest, .. } => rest.schemas(),
            Certificate::Invariants(_) => 0,
        }
    }

    pub fn invariants(&self) -> Vec<&Clauses> {
        match self {
            Certificate::Either(parts) => parts.iter().flat_map(Certificate::invariants).collect(),
            Certificate::Given { rest, .. } => rest.invariants(),
            Certificate::Invariants(all) => all.iter().collect(),
            Certificate::Flips { .. } | Certificate::Tree(_) => Vec::new(),
        }
    }
}
