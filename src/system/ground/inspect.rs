//! What a protocol's conditions mention, and what they say of one local state.

use super::model::{Local, Protocol, Quantity, QuantityId, Rule, VarId};
use crate::logic::{Cond, Linear, Overflow, Var};
use crate::system::expr::Senders;
use indexmap::IndexSet;
use petgraph::algo::is_cyclic_directed;
use petgraph::graphmap::DiGraphMap;
use std::collections::BTreeSet;

pub type Vars = BTreeSet<VarId>;

impl Rule {
    pub fn apply(&self, local: &Local) -> Local {
        let mut next = local.clone();
        self.assigns.iter().for_each(|&(var, value)| next[var.0] = value);
        next
    }

    /// The variables to which the rule would give another value.
    pub fn changes<'a>(&'a self, local: &'a Local) -> impl Iterator<Item = VarId> + 'a {
        self.assigns.iter().filter(|&&(var, value)| local[var.0] != value).map(|&(var, _)| var)
    }

    /// Whether the rule would change some of `vars`, and nothing else.
    pub fn changes_only(&self, vars: &Vars, local: &Local) -> bool {
        self.changes(local).next().is_some() && self.changes(local).all(|var| vars.contains(&var))
    }
}

impl Protocol {
    /// The test, if a condition says just that no process passes it.
    pub fn passed_by_none(&self, cond: &Cond<QuantityId>) -> Option<&Cond<QuantityId>> {
        let Cond::Atom(term) = cond else { return None };
        let (&[(var, -1)], 0) = (term.terms(), term.constant()) else { return None };
        if let Quantity::Processes(test) = self.quantity(var)? { Some(test) } else { None }
    }

    pub fn quantities_in<'a>(&'a self, cond: &'a Cond<QuantityId>) -> impl Iterator<Item = &'a Quantity> {
        cond.vars().filter_map(|var| self.quantity(var))
    }

    /// A local state in which each variable has the first value that it may start with.
    pub fn first_state(&self) -> Local {
        self.variables.iter().map(|var| var.initial.first().copied().unwrap_or(0)).collect()
    }

    /// The messages and senders of a receive count.
    pub fn receive_count(&self, var: Var<QuantityId>) -> Option<(&Vars, Senders)> {
        match self.quantity(var)? {
            Quantity::Received { messages, from } => Some((messages, *from)),
            _ => None,
        }
    }

    /// The receive counts in `cond`, as indices into the quantities.
    pub fn receive_counts(&self, cond: &Cond<QuantityId>) -> IndexSet<usize> {
        let counts = cond.vars().filter(|&var| self.receive_count(var).is_some());
        counts.filter_map(|var| if let Var::State(id) = var { Some(id.0) } else { None }).collect()
    }

    /// The process's own variables that `cond` reads.
    pub fn own_vars(&self, cond: &Cond<QuantityId>) -> Vars {
        self.quantities_in(cond).filter_map(|q| if let Quantity::Local(var) = q { Some(*var) } else { None }).collect()
    }

    /// The variables, of any process, on which a quantity depends.
    pub fn vars_behind(&self, quantity: &Quantity) -> Vars {
        match quantity {
            Quantity::Local(var) => [*var].into(),
            Quantity::Choice(_) => Vars::new(),
            Quantity::Processes(test) => self.own_vars(test),
            Quantity::Received { messages, from } => {
                messages.iter().copied().chain(self.leader.filter(|_| *from != Senders::All)).collect()
            }
        }
    }

    /// The variables, of any process, on which `cond` depends.
    pub fn all_vars(&self, cond: &Cond<QuantityId>) -> Vars {
        self.quantities_in(cond).flat_map(|quantity| self.vars_behind(quantity)).collect()
    }

    /// The messages whose receipt `cond` counts.
    pub fn counted(&self, cond: &Cond<QuantityId>) -> Vars {
        cond.vars().filter_map(|var| self.receive_count(var)).flat_map(|(messages, _)| messages).copied().collect()
    }

    /// The messages whose receipt can make `cond` false.
    pub fn bounded(&self, cond: &Cond<QuantityId>) -> Vars {
        let negative = cond.atoms().flat_map(Linear::terms).filter(|&&(_, c)| c < 0);
        negative.filter_map(|&(var, _)| self.receive_count(var)).flat_map(|(messages, _)| messages).copied().collect()
    }

    /// The truth of a local condition.
    pub fn test(&self, cond: &Cond<QuantityId>, local: &Local) -> bool {
        cond.holds(|var| match self.quantity(var) {
            Some(Quantity::Local(var)) => local[var.0] as i64,
            _ => unreachable!("a local condition has only local variables"),
        })
    }

    /// What is left of `cond` once the own variables for which `value` answers are known.
    pub fn given(
        &self,
        cond: &Cond<QuantityId>,
        value: impl Fn(VarId) -> Option<usize>,
    ) -> Result<Cond<QuantityId>, Overflow> {
        let known = |var| if let Some(Quantity::Local(own)) = self.quantity(var) { value(*own) } else { None };
        cond.try_map(&mut |term| {
            let value = |var| known(var).map_or(0, |value| value as i64);
            if term.vars().all(|var| known(var).is_some()) {
                return Ok((term.eval(value) >= 0).into());
            }
            let open = term.terms().iter().filter(|&&(var, _)| known(var).is_none());
            Ok(Cond::atom(Linear::new(open.map(|&(var, c)| (var, c.into())), term.eval(value))?))
        })
    }

    /// Includes every variable that can return to a value that it has left. No other changes for ever.
    pub fn cyclic_vars(&self) -> Vars {
        let mut changes = vec![DiGraphMap::<usize, ()>::new(); self.variables.len()];
        for rule in &self.rules {
            for &(var, new) in &rule.assigns {
                for old in (0..self.variables[var.0].values.len()).filter(|&old| old != new) {
                    if self.given(&rule.guard, |other| (other == var).then_some(old)) != Ok(Cond::FALSE) {
                        changes[var.0].add_edge(old, new, ());
                    }
                }
            }
        }
        (0..changes.len()).filter(|&var| is_cyclic_directed(&changes[var])).map(VarId).collect()
    }

    /// Every local state that gives `vars` initial values and the others 0, or `None` past `limit`.
    pub fn initial_states(&self, vars: impl IntoIterator<Item = VarId>, limit: usize) -> Option<Vec<Local>> {
        let mut states = vec![vec![0; self.variables.len()]];
        for var in vars {
            let values = &self.variables[var.0].initial;
            if states.len() * values.len() > limit {
                return None;
            }
            let with = |state: &Local, value| [&state[..var.0], &[value], &state[var.0 + 1..]].concat();
            states = states.iter().flat_map(|state| values.iter().map(|&value| with(state, value))).collect();
        }
        Some(states)
    }
}

/// Joins the sets that overlap, directly or through others.
pub fn join_overlapping(sets: impl IntoIterator<Item = Vars>) -> Vec<Vars> {
    let mut joined: Vec<Vars> = Vec::new();
    for mut set in sets.into_iter().filter(|set| !set.is_empty()) {
        let overlapping: Vec<Vars> = joined.extract_if(.., |other| !other.is_disjoint(&set)).collect();
        set.extend(overlapping.into_iter().flatten());
        joined.push(set);
    }
    joined.sort();
    joined
}
