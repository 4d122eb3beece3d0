//! Looks for an inductive invariant. Nothing here is trusted: one counts once the kernel's queries are unsatisfiable.

mod candidates;
mod clauses;
mod rivals;
mod stepper;

use crate::automaton::{Automaton, Linear};
use crate::kernel::certificate::{Certificate, Clauses, NamedTerm};
use crate::kernel::goal::Case;
use crate::kernel::induction::{self, ONE};
use crate::kernel::slice::Slice;
use crate::kernel::uncovered::Uncovered;
use crate::smt::{Query, Solver, Stop};
use crate::source::Budget;
use clauses::Invariants;
use stepper::Stepper;

/// Tries ever richer invariants: what stays 0, then linear facts, and then disjunctions, within so many `queries`.
pub fn prove(automaton: &Automaton, case: &Case, queries: usize, budget: &Budget) -> Result<Option<Certificate>, Stop> {
    let mut stepper = Stepper::new(automaton, case, budget)?;
    let mut found = stepper.strongest(&candidates::zeros(automaton), &[])?;
    let mut suffices = stepper.excludes_goal(&found)?;
    if !suffices {
        let linear = candidates::linear(automaton, case, found.first().map_or(&[], Vec::as_slice));
        found = stepper.strongest(&linear, &found)?;
        suffices = stepper.excludes_goal(&found)?;
    }
    let mut invariants: Invariants =
        found.iter().map(|all| all.iter().map(|fact| vec![fact.clone()]).collect()).collect();
    if !suffices {
        let predicates = candidates::predicates(automaton, case);
        let Some(lemmas) = clauses::search(&mut stepper, &found, predicates, queries)? else { return Ok(None) };
        invariants.iter_mut().zip(lemmas).for_each(|(facts, lemmas)| facts.extend(lemmas));
    }
    let stored: Vec<Clauses> = invariants.iter().map(|clauses| written(automaton, clauses)).collect();
    let is_proof = are_unsatisfiable(induction::queries(automaton, case, &stored, Query::default), budget)?;
    Ok(is_proof.then_some(Certificate::Invariants(stored)))
}

/// Inductive lemmas that flow would miss, if any are found.
pub fn lemmas(slice: &Slice, budget: &Budget) -> Result<Option<Clauses>, Stop> {
    let lemmas = written(slice.automaton, &rivals::clauses(slice));
    let queries = || induction::lemma_queries(slice.automaton, slice.case, &lemmas, Query::default);
    Ok((!lemmas.is_empty() && are_unsatisfiable(queries(), budget)?).then_some(lemmas))
}

fn written(automaton: &Automaton, clauses: &[Vec<Linear>]) -> Clauses {
    let named = |term: &Linear| -> NamedTerm {
        let terms = term.terms().iter().map(|&(var, c)| (automaton.symbols.show_var(var), c));
        terms.chain((term.constant() != 0).then(|| (ONE.into(), term.constant()))).collect()
    };
    clauses.iter().map(|clause| clause.iter().map(named).collect()).collect()
}

fn are_unsatisfiable(queries: Result<Vec<(String, Query)>, Uncovered>, budget: &Budget) -> Result<bool, Stop> {
    let Ok(queries) = queries else { return Ok(false) };
    for (name, query) in queries {
        if !Solver::is_unsatisfiable(&query, budget)? {
            tracing::debug!(name, "the kernel refuses an invariant");
            return Ok(false);
        }
    }
    Ok(true)
}
