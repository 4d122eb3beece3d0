//! Why the kernel has no obligations for a property.

/// The encoding does not cover this automaton or formula, or the certificate does not cover its runs.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Uncovered {
    #[error("`{formula}` is outside the fragment: to be broken it needs `[]` over a choice between temporal formulas")]
    Fragment { formula: String },
    #[error("the formula splits into more than {limit} cases")]
    TooManyCases { limit: usize },
    #[error("{rule} {deed}, so the automaton is not monotone")]
    NotMonotone { rule: String, deed: String },
    #[error("the property has {cases} cases, and the proof covers {trees}")]
    Cases { cases: usize, trees: usize },
    #[error("node {node} of the tree splits on atom {atom}, which the model does not have")]
    NoSuchAtom { node: String, atom: usize },
    #[error("node {node} of the tree has {schemas} schemas, and the proof covers {trees}")]
    Schemas { node: String, schemas: usize, trees: usize },
    #[error("node {node} has a certificate that is only for safety")]
    NotSafety { node: String },
    #[error("the case needs {needed} invariants, and the proof has {given}")]
    Invariants { needed: usize, given: usize },
    #[error("an invariant speaks of `{name}`, which the automaton does not have")]
    NoSuchName { name: String },
    #[error("an invariant has a number that is too large")]
    HugeInvariant,
}
