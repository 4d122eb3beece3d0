//! A property in the automaton that is searched.

use crate::automaton::{Automaton, Cond, Ltl, Property};
use std::sync::Arc;

/// A property in an automaton that has the user's assumptions, and values for its unknowns.
#[derive(Clone)]
pub struct Prepared {
    pub automaton: Arc<Automaton>,
    pub property: usize,
}

impl Prepared {
    pub fn property(&self) -> &Property {
        &self.automaton.properties[self.property]
    }

    pub fn formula(&self) -> &Ltl {
        &self.property().formula
    }
}

/// The assumptions, as a list.
pub(super) fn conditions(automaton: &Automaton) -> String {
    let texts: indexmap::IndexSet<_> =
        automaton.assumptions.iter().flat_map(|cond| automaton.symbols.show_conjuncts(cond)).collect();
    texts.into_iter().collect::<Vec<_>>().join(", ")
}

impl Prepared {
    /// For which parameters a proof about the automaton holds, if it has any.
    pub fn parameters_covered(&self) -> Option<String> {
        let (automaton, symbols) = (&self.automaton, &self.automaton.symbols);
        let bound = |name: &&String| {
            let is_it = |var| Some(var) == symbols.constant_named(name);
            automaton.assumptions.iter().flat_map(Cond::vars).any(|var| symbols.depends(var, &is_it))
        };
        let free = symbols.params.iter().filter(|name| !bound(name)).cloned();
        let parts: Vec<_> = free.chain(Some(conditions(automaton)).filter(|text| !text.is_empty())).collect();
        (!parts.is_empty()).then(|| format!("for all {}", parts.join(", ")))
    }
}
