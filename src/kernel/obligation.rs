//! The queries that a proof consists of, derived from an automaton and its certificate with no search.

use super::encode::Encoding;
use super::goal;
use super::schema::{Schema, Tree};
use super::slice::{Reductions, Slice};
use super::uncovered::Uncovered;
use crate::automaton::{Automaton, Property};
use crate::smt::Query;
use crate::source::printable;

/// The version of the function from an automaton and a certificate to the text of the obligations.
/// Whatever changes that text is a new version, and the old one must stay: `tests/stored` enforces this.
pub const ENCODING: u32 = 1;

/// One closed node of a proof.
pub struct Obligation {
    /// The case, and then the child taken at each split, all counted from 1, as in `1.3.2`.
    pub node: String,
    /// The query in SMT-LIB.
    pub script: String,
}

/// Queries that, if all are unsatisfiable, show that no run breaks the property. `trees` is the
/// certificate: a tree for each case of the negated formula.
pub fn obligations(
    automaton: &Automaton,
    Property { name, formula, .. }: &Property,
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
    let (total, name) = (found.len(), printable(name));
    for (number, Obligation { node, script }) in (1..).zip(&mut found) {
        *script = format!(
            "; Obligation {number} of {total} for {name}: schema {node}, in tav's encoding {ENCODING}.\n\
         ; Every run of this schema that breaks the property would satisfy the query. It must be unsat.\n{script}"
        );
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
