//! Decides which of the givens that are left, once the processes are known, are rounds, values or another role.

use super::flow::Uses;
use super::sorts::{Sort, Sorter};
use crate::lang::tla::expr::{Expr, Op, has_part};
use crate::lang::tla::text::constants::{Constants, elements};
use crate::lang::tla::value::Value;
use std::mem::discriminant;

impl Sorter<'_> {
    /// Whether it is a range such as `1..MaxSlot`, which indexes a variable, and whose numbers and bounds play no
    /// other part.
    fn is_range_of_slots(&self, c: usize) -> bool {
        let Uses { ordered, indexing, numbered, .. } = self.uses;
        let is_elsewhere = |bound: usize| {
            let texts = self.givens.0.iter().enumerate().filter(|(other, _)| *other != c).flat_map(|(_, it)| &it.text);
            self.is_used(bound) || texts.chain(&self.spec.assumptions).any(|it| it.constants().contains(&bound))
        };
        self.givens.0[c]
            .text
            .as_ref()
            .is_some_and(|it| it.op == Op::Range && !it.constants().into_iter().any(is_elsewhere))
            && self.givens.0[c].declared.name.chars().all(|it| it.is_alphanumeric() || it == '_')
            && !elements(&self.examples[c]).is_empty()
            && indexing.contains(&c)
            && !ordered.contains(&c)
            && numbered.iter().all(|(set, _)| *set != c)
    }

    /// Only one set of values can be pinned. So beside another, one whose members take steps and have a word for their
    /// state, as proposers do, is better taken for more processes, unless the user has `chosen` otherwise.
    pub fn roles(&mut self, chosen: &Constants) {
        let (values, Uses { acting, nested, .. }) = (self.with(Sort::Values), self.uses);
        let kind = |c: usize| elements(&self.examples[c]).first().map(discriminant);
        let is_role = |&c: &usize| {
            let is_state = |it: &Expr| {
                matches!(it.op, Op::Function(_))
                    && it.args[0].op == Op::Constant(c)
                    && it.args[1].any(&|op| matches!(op, Op::Literal(Value::Text(_))))
            };
            acting.contains(&c)
                && !chosen.contains(&c)
                && nested.iter().all(|&(outer, inner)| outer != c && inner != c)
                && self.with(Sort::Processes).first().is_some_and(|&main| kind(main) == kind(c))
                && has_part([&self.spec.init], is_state)
        };
        let roles = Vec::from_iter(values.iter().copied().filter(is_role));
        if roles.len() < values.len() {
            roles.into_iter().for_each(|c| self.sorts[c] = Some(Sort::Processes));
        }
    }

    pub fn rounds_and_values(&mut self) {
        if self.with(Sort::Rounds).is_empty() {
            let Uses { ordered, indexing, limits, .. } = self.uses;
            let is_free = |&c: &usize| {
                self.givens.0[c].text.iter().flat_map(Expr::constants).all(|inner| self.sorts[inner].is_none())
            };
            let ranges = self.open().into_iter().filter(|c| self.is_range(*c) && ordered.contains(c)).filter(is_free);
            let ranges = ranges.rev().max_by_key(|c| (indexing.contains(c), self.givens.0[*c].is_declared));
            let limit = || self.open().into_iter().find(|&c| self.is_number(c) && limits.contains(&c));
            ranges.or_else(limit).into_iter().for_each(|c| self.sorts[c] = Some(Sort::Rounds));
        }
        for c in self.open() {
            let given = &self.givens.0[c];
            let is_listed = !elements(&self.examples[c]).is_empty()
                && given.text.iter().all(|it| it.op != Op::Range || it.is_ground());
            let is_apart = || {
                let others = self.with(Sort::Values).into_iter().chain(self.with(Sort::Processes));
                let mut others = others.flat_map(|other| elements(&self.examples[other]));
                others.all(|it| matches!(it, Value::Int(_)) || !elements(&self.examples[c]).contains(it))
            };
            let is_general = is_listed && !self.uses.ordered.contains(&c) && is_apart() && !self.has_named_member(c);
            let ends_rounds = self
                .with(Sort::Rounds)
                .into_iter()
                .flat_map(|it| &self.givens.0[it].text)
                .any(|it| it.constants().contains(&c));
            self.sorts[c] = match &given.text {
                None if self.is_plain_set(c) => Some(Sort::Values),
                None if !ends_rounds && self.is_number(c) => Some(Sort::Number),
                Some(_) if self.is_range_of_slots(c) => Some(Sort::Values),
                Some(_) if given.is_declared && self.is_used(c) && self.is_plain_set(c) && is_general => {
                    Some(Sort::Values)
                }
                _ => None,
            };
        }
    }
}
