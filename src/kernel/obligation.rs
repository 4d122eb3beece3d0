//! The queries that a proof consists of, derived from the model and the tree with no search.

use super::encode::Encoding;
use super::goal;
use super::schema::{Schema, Tree};
use super::slice::{Reductions, Slice};
use super::uncovered::Uncovered;
use crate::automaton::{Automaton, Ltl};
use crate::smt::Query;

/// One closed node of a proof.
pub struct Obligation {
    /// The case, and then the child taken at each split, all counted from 1, as in `1.3.2`.
    pub node: String,
    /// The query in SMT-LIB.
    pub script: String,
}

/// Queries that, if all are unsatisfiable, show that no run breaks `formula`. An error says why
/// `trees` does not cover every run.
pub fn obligations(
    automaton: &Automaton,
    formula: &Ltl,
    stuttering: bool,
    trees: &[Tree],
) -> Result<Vec<Obligation>, Uncovered> {
    let cases = goal::cases(automaton, formula, Reductions::ALL.merge_cuts)?;
    if cases.len() != trees.len() {
        return Err(Uncovered::Cases { cases: cases.len(), trees: trees.len() });
    }
    let mut found = Vec::new();
    for (index, (case, tree)) in cases.iter().zip(trees).enumerate() {
        let slice = Slice::new(automaton, case, stuttering, Reductions::ALL)?;
        collect(&slice, &Schema::root(case), tree, (index + 1).to_string(), &mut found)?;
    }
    Ok(found)
}

fn collect(
    slice: &Slice,
    schema: &Schema,
    tree: &Tree,
    node: String,
    found: &mut Vec<Obligation>,
) -> Result<(), Uncovered> {
    let Tree::Split { atom, children } = tree else {
        let mut encoding = Encoding::of(slice, schema, Query::readable());
        if *tree == Tree::Causality {
            encoding.add_causality();
        }
        found.push(Obligation { node, script: encoding.frame.query.to_smtlib() });
        return Ok(());
    };
    let schemas = schema.split(*atom);
    if *atom >= slice.atoms.len() {
        return Err(Uncovered::NoSuchAtom { node, atom: *atom });
    } else if schemas.len() != children.len() {
        return Err(Uncovered::Schemas { node, schemas: schemas.len(), trees: children.len() });
    }
    for (index, (schema, child)) in schemas.iter().zip(children).enumerate() {
        collect(slice, schema, child, format!("{node}.{}", index + 1), found)?;
    }
    Ok(())
}
