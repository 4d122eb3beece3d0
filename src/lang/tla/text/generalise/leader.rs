//! Makes a constant of a leader that the text keeps in a variable.

use super::Generaliser;
use super::frozen::{frozen, thaw};
use super::sorts::{Sort, has_only};
use crate::lang::tla::expr::{Expr, Op};
use crate::lang::tla::spec::Constant;
use crate::lang::tla::text::givens::Given;

impl Generaliser<'_> {
    /// It starts as any function from the rounds to the processes, and never changes. There must be no other leader.
    pub(super) fn frozen_leader(&mut self) {
        let (rounds, sets) = (self.with(Sort::Rounds), self.with(Sort::Processes).into_iter().collect());
        let is_leader = |conjunct: &Expr| {
            let (Op::Functions, [keys, values]) = (&conjunct.args[1].op, &conjunct.args[1].args[..]) else {
                return false;
            };
            let ends = keys.as_constant().and_then(|c| self.givens.0[c].text.as_ref());
            let mut constants = [keys].into_iter().chain(ends).flat_map(Expr::constants);
            constants.any(|c| rounds.contains(&c)) && has_only(values, &sets)
        };
        let found = frozen(self.spec, &Op::In).into_iter().find(is_leader);
        let Some(conjunct) = found.filter(|_| self.with(Sort::Leaders).is_empty()) else { return };
        let (functions, variable) = (&conjunct.args[1], conjunct.args[0].target(false).expect("it is a variable"));
        let given = Given::new(self.spec.variables[variable].clone(), None);
        let kind = Constant::Leaders(functions.args[0].clone(), functions.args[1].clone());
        let leader = self.add(given, Sort::Leaders, kind, None);
        let leader = self.constant(leader);
        thaw(self.spec, &conjunct, &leader);
    }
}
