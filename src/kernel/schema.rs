//! Schemas: what is known about when atoms flip, and how one splits into finer ones.
//!
//! A schema is a row of marks with a relaxed segment before each. It stands for the runs that
//! pass its marks in that order. Splitting places one more atom: an atom flips at most once, so it
//! flips within one of the segments, at one of the marked steps, or not at all. Once every atom
//! that matters is placed, all guards are steady within each segment, and flow is exact.

use super::goal::Case;
use super::slice::AtomIndex;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The cut of the case with this index.
    Cut(usize),
    /// One step, which makes all of these atoms true.
    Flip(Vec<AtomIndex>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    /// What follows the initial configuration. The last is a cut.
    pub marks: Vec<Mark>,
    /// The atoms that are the same at the end as at the start.
    pub steady: Vec<AtomIndex>,
}

impl Schema {
    /// The schema of all runs that fit the case.
    pub fn root(case: &Case) -> Schema {
        Schema { marks: (1..case.cuts.len()).map(Mark::Cut).collect(), steady: Vec::new() }
    }

    /// Schemas that together have every run of this one.
    pub fn split(&self, atom: AtomIndex) -> Vec<Schema> {
        let mut children = Vec::new();
        let mut child = |change: &dyn Fn(&mut Schema)| {
            children.push(self.clone());
            children.last_mut().map(change)
        };
        for (position, mark) in self.marks.iter().enumerate() {
            child(&|schema| schema.marks.insert(position, Mark::Flip(vec![atom])));
            if let Mark::Flip(atoms) = mark {
                child(&|schema| schema.marks[position] = Mark::Flip([atoms.as_slice(), &[atom]].concat()));
            }
        }
        child(&|schema| schema.steady.push(atom));
        children
    }
}

/// The proof that no run fits a schema.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Tree {
    /// The schema's query is unsatisfiable by flow alone.
    Flow,
    /// It is unsatisfiable with causality.
    Causality,
    /// A proof for each schema that [`Schema::split`] gives, in that order.
    Split { atom: AtomIndex, children: Vec<Tree> },
}

impl Tree {
    pub fn leaves(&self) -> usize {
        match self {
            Tree::Flow | Tree::Causality => 1,
            Tree::Split { children, .. } => children.iter().map(Tree::leaves).sum(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::schema::Mark::{Cut, Flip};

    #[test]
    fn an_atom_flips_before_with_or_after_another_or_never() {
        let children = Schema { marks: vec![Flip(vec![0]), Cut(1)], steady: vec![2] }.split(1);
        let expected = [
            (vec![Flip(vec![1]), Flip(vec![0]), Cut(1)], vec![2]),
            (vec![Flip(vec![0, 1]), Cut(1)], vec![2]),
            (vec![Flip(vec![0]), Flip(vec![1]), Cut(1)], vec![2]),
            (vec![Flip(vec![0]), Cut(1)], vec![2, 1]),
        ];
        assert_eq!(children, expected.map(|(marks, steady)| Schema { marks, steady }));
    }
}
