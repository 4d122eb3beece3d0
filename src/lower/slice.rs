//! Finds the variables and rules that some properties depend on, and their independent parts.

use crate::logic::Cond;
use crate::system::ground::inspect::{Vars, join_overlapping};
use crate::system::ground::model::{Protocol, Quantity, QuantityId, Rule};

/// The share of a protocol that can influence some properties. Any other rule leaves these
/// variables alone, so it is a stuttering step, which no property can see.
pub struct Slice {
    pub vars: Vars,
    /// Indices into [`Protocol::rules`].
    pub rules: Vec<usize>,
    pub liveness: bool,
}

impl Slice {
    /// `observed` has the state formulas of the properties, and the conditions on the first state.
    pub fn new(protocol: &Protocol, observed: &[&Cond<QuantityId>], liveness: bool) -> Slice {
        let mut vars: Vars = observed.iter().flat_map(|cond| protocol.all_vars(cond)).chain(protocol.leader).collect();
        if liveness {
            // A process that changes some variable for ever is fair while it neglects all the others.
            vars.extend(protocol.cyclic_vars());
            vars.extend(protocol.own_vars(&protocol.reliable));
        }
        let mut kept = vec![false; protocol.rules.len()];
        loop {
            let before = vars.len();
            for (rule, kept) in protocol.rules.iter().zip(&mut kept) {
                if !*kept && rule.assigns.iter().any(|(var, _)| vars.contains(var)) {
                    *kept = true;
                    vars.extend(protocol.all_vars(&rule.guard));
                }
            }
            if vars.len() == before {
                return Slice { vars, rules: (0..kept.len()).filter(|&rule| kept[rule]).collect(), liveness };
            }
        }
    }

    /// The process's own variables that a rule reads, and those of the slice that it assigns.
    pub fn touched(&self, protocol: &Protocol, rule: &Rule) -> Vars {
        let assigned = rule.assigns.iter().map(|&(var, _)| var).filter(|var| self.vars.contains(var));
        assigned.chain(protocol.own_vars(&rule.guard)).collect()
    }

    /// Splits the variables so that each rule and each count stays within one part. A process is
    /// then a tuple of parts that move alone, and the automaton may count each part by itself.
    ///
    /// Variables that never change may be in several parts. If there are any, they are the first part.
    pub fn parts(&self, protocol: &Protocol, observed: &[&Cond<QuantityId>]) -> Vec<Vars> {
        let rules = || self.rules.iter().map(|&rule| &protocol.rules[rule]);
        let assigned: Vars = rules().flat_map(|rule| &rule.assigns).map(|&(var, _)| var).collect();
        let changes = |var: &&_| assigned.contains(*var) || protocol.variables[var.0].is_message;
        let changing: Vars = self.vars.iter().filter(changes).copied().collect();
        let reliability = if self.liveness { protocol.own_vars(&protocol.reliable) } else { Vars::new() };

        let mut scopes: Vec<Vars> = self.vars.iter().map(|&var| [var].into()).collect();
        scopes.extend(rules().map(|rule| self.touched(protocol, rule)));
        for cond in observed.iter().copied().chain(rules().map(|rule| &rule.guard)) {
            scopes.extend(protocol.quantities_in(cond).map(|quantity| match quantity {
                Quantity::Received { .. } => &protocol.vars_behind(quantity) | &reliability,
                _ => protocol.vars_behind(quantity),
            }));
        }
        // Where a count has an upper bound, it matters that its readers share one set of messages.
        for message in rules().flat_map(|rule| protocol.bounded(&rule.guard)).collect::<Vars>() {
            let readers = rules().filter(|rule| protocol.counted(&rule.guard).contains(&message));
            scopes.push(readers.flat_map(|rule| self.touched(protocol, rule)).collect());
        }

        let mut parts = join_overlapping(scopes.iter().map(|scope| scope & &changing));
        for part in &mut parts {
            *part = scopes.iter().filter(|scope| !scope.is_disjoint(part)).flatten().copied().collect();
        }
        let constant = &self.vars - &changing;
        if !constant.is_empty() || parts.is_empty() {
            parts.insert(0, constant);
        }
        parts
    }
}
