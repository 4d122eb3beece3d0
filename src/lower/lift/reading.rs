//! What a run of a compiled automaton says about the protocol, however it is then followed.

use crate::automaton::run::Run;
use crate::logic::{Cond, Overflow};
use crate::lower::compile::Compilation;
use crate::system::ground::model::{Local, Protocol, QuantityId, Rule};

impl Compilation {
    /// The states of one part that the run starts in, each with its number of processes.
    pub fn occupied(&self, part: usize, run: &Run) -> impl Iterator<Item = (usize, usize)> {
        let each =
            self.locations.iter().zip(&run.initial.locations).map(|(states, &count)| (states[0], count as usize));
        each.filter(move |(state, _)| self.space.parts[part].states.contains(state))
    }

    /// The value of each choice. One that the automaton does not read takes its first.
    pub fn chosen(&self, protocol: &Protocol, run: &Run) -> Vec<usize> {
        let mut choices = vec![0; protocol.choices.len()];
        self.choices.iter().for_each(|&(choice, counter)| choices[choice] = run.initial.counters[counter.0] as usize);
        choices
    }

    /// The condition that a process in this state has no fair rule that the automaton can see.
    pub fn at_rest(&self, protocol: &Protocol, local: &Local) -> Result<Cond<QuantityId>, Overflow> {
        let is_seen = |rule: &&Rule| rule.fair && rule.changes(local).any(|var| self.slice.vars.contains(&var));
        let disabled = Cond::all(protocol.rules.iter().filter(is_seen).map(|rule| rule.guard.negated()));
        protocol.given(&disabled, |var| Some(local[var.0]))
    }
}
