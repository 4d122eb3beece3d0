//! The queries that a proof consists of, derived from the model and the tree with no search.

use super::encode::Encoding;
use super::goal;
use super::schema::{Schema, Tree};
use super::slice::Slice;
use crate::automaton::{Automaton, Ltl};
use crate::engine::Shortcuts;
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
) -> Result<Vec<Obligation>, String> {
    let cases = goal::cases(automaton, formula, true)?;
    if cases.len() != trees.len() {
        return Err(format!("the property has {} cases, and the proof covers {}", cases.len(), trees.len()));
    }
    let mut found = Vec::new();
    for (index, (case, tree)) in cases.iter().zip(trees).enumerate() {
        let slice = Slice::new(automaton, case, stuttering, Shortcuts::ALL)?;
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
) -> Result<(), String> {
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
        return Err(format!("node {node} of the tree splits on atom {atom}, which the model does not have"));
    } else if schemas.len() != children.len() {
        return Err(format!(
            "node {node} of the tree has {} schemas, and the proof covers {}",
            schemas.len(),
            children.len()
        ));
    }
    for (index, (schema, child)) in schemas.iter().zip(children).enumerate() {
        collect(slice, schema, child, format!("{node}.{}", index + 1), found)?;
    }
    Ok(())
}
