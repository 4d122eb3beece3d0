//! Atoms that weigh how often one message was sent against how often another was.
//!
//! That is how a guard asks for the value of a shared variable that can return to it: the value has been taken more
//! often than it has been given up. Schemas do not cover such an atom. They do once its *debits* are left out, and it
//! then says that the variable has had the value at some time.

use super::may::fact::{Cond, Fact, FactId, Linear, facts_among};
use super::may::interpreter::Interpreter;
use crate::logic::Var;
use std::collections::BTreeSet;

/// The numbers of sendings that count against an atom, if another counts for it.
fn debits(interpreter: &Interpreter, atom: &Linear) -> Vec<FactId> {
    let sendings = facts_among(atom.vars()).filter(|id| matches!(interpreter.facts[id.0], Fact::Sendings(..)));
    let (debits, credits): (Vec<_>, Vec<_>) = sendings.partition(|&id| atom.coefficient(Var::State(id)) < 0);
    if credits.is_empty() || interpreter.is_liveness { Vec::new() } else { debits }
}

/// The debits of all atoms of some conditions.
pub fn all_debits<'c>(interpreter: &Interpreter, conds: impl IntoIterator<Item = &'c Cond>) -> BTreeSet<FactId> {
    conds.into_iter().flat_map(Cond::atoms).flat_map(|atom| debits(interpreter, atom)).collect()
}

/// The debits of an atom that are loose.
pub fn left_out(interpreter: &Interpreter, loose: &BTreeSet<FactId>, atom: &Linear) -> Vec<FactId> {
    debits(interpreter, atom).into_iter().filter(|id| loose.contains(id)).collect()
}

/// The condition without its loose debits. None is below 0, so this is true wherever the condition is.
pub fn lenient(interpreter: &Interpreter, loose: &BTreeSet<FactId>, cond: &Cond) -> Cond {
    cond.map(|atom| match left_out(interpreter, loose, atom) {
        none if none.is_empty() => Cond::Atom(atom.clone()),
        left_out => {
            let is_kept = |var| left_out.iter().all(|&id| var != Var::State(id));
            Cond::atom(atom.part(is_kept).with_constant(atom.constant()))
        }
    })
}
