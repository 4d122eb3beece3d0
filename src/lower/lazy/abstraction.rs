//! All cases of one pinning, as they are refined.

use super::case::{Case, Checkpoint};
use super::follow::Followed;
use super::may::Subject;
use super::may::fact::{Fact, FactId};
use super::pins::{Pinning, pinnings_of, plans};
use crate::automaton::run::Run;
use crate::automaton::{Automaton, Cond, Linear, Union, Var};
use crate::source::{Budget, Error, Stage};
use crate::system;
use crate::system::model::System;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// In a recipe, it follows a number of senders that may count one of them more than once.
const LOOSELY: &str = ", loosely";

/// All that it takes to make the same automaton again, with no search. Every recipe is sound, so none is trusted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    pub pins: Pinning,
    /// For each case, the facts that it tracks.
    pub tracked: Vec<Vec<String>>,
}

pub struct Abstraction<'a> {
    pinning: Pinning,
    property: usize,
    /// There is at least one.
    pub(super) cases: Vec<Case<'a>>,
}

impl<'a> Abstraction<'a> {
    pub fn new(subject: &'a Subject, property: usize, pinning: Pinning, budget: &Budget) -> Result<Self, Error> {
        budget.enter(Stage::Lowering)?;
        let claims = subject.claims(property);
        let cases = claims.iter().flat_map(|claim| {
            let own = pinnings_of(subject, claim);
            let pinning = if claims.len() == 1 || pinning == Pinning::Nothing || own.contains(&pinning) {
                pinning
            } else {
                own[0]
            };
            plans(subject, claim, pinning).into_iter().map(|plan| Case::new(subject, claim, plan, budget))
        });
        let mut cases = cases.collect::<Result<Vec<_>, _>>()?;
        if cases.iter().all(Case::is_void) {
            cases.truncate(1);
        } else {
            cases.retain(|case| !case.is_void());
        }
        Ok(Abstraction { pinning, property, cases })
    }

    pub fn of_recipe(subject: &'a Subject, property: usize, recipe: &Recipe, budget: &Budget) -> Result<Self, Error> {
        let mut abstraction = Abstraction::new(subject, property, recipe.pins, budget)?;
        for (case, names) in abstraction.cases.iter_mut().zip(&recipe.tracked) {
            case.track_all(|interpreter, fact| {
                ["", LOOSELY].iter().any(|how| names.contains(&(interpreter.show_fact(fact) + how)))
            })?;
            let is_loose = |&&fact: &&FactId| {
                let can_be = case.loose.contains(&fact) || matches!(case.interpreter.facts[fact.0], Fact::Sendings(..));
                can_be && !names.contains(&case.interpreter.show_fact(fact))
            };
            case.loose = case.tracked.iter().filter(is_loose).copied().collect();
        }
        Ok(abstraction)
    }

    pub fn recipe(&self) -> Recipe {
        let names = |case: &Case| {
            let name = |&id| case.interpreter.show_fact(id) + if case.loose.contains(&id) { LOOSELY } else { "" };
            let names: std::collections::BTreeSet<_> = case.tracked.iter().map(name).collect();
            names.into_iter().collect()
        };
        Recipe { pins: self.pinning, tracked: self.cases.iter().map(names).collect() }
    }

    /// Takes nothing for granted from now on.
    pub fn track_all(&mut self) -> Result<(), Error> {
        self.cases
            .iter_mut()
            .try_for_each(|case| case.track_all(|_, _| true).map(|()| _ = case.track(case.loose.clone())))
    }

    /// The condition that some process is Byzantine. It is false where that is not a matter of the parameters alone.
    pub fn has_byzantine(&self) -> Cond {
        let number: Linear = self.cases[0].interpreter.subject.byzantine.cast();
        if number.vars().all(|var| matches!(var, Var::Param(_))) {
            Cond::atom(number.negated()).negated()
        } else {
            Cond::FALSE
        }
    }

    pub fn cases(&self) -> usize {
        self.cases.len()
    }

    /// Whether its rounds and values are all exact, so that a run of it can be one of the system.
    pub fn is_exact(&self) -> bool {
        self.cases[0].interpreter.system.is_fixed()
    }

    /// That of one case. Its one property is broken by every run of that case that breaks the system's.
    pub fn automaton(&mut self, case: usize, budget: &Budget) -> Result<Arc<Automaton>, Error> {
        Ok(self.cases[case].lower(budget)?.automaton.clone())
    }

    /// The automata of all cases, side by side.
    pub fn union(&mut self, budget: &Budget) -> Result<Union, Error> {
        let each = (0..self.cases()).map(|case| self.automaton(case, budget));
        Union::new(&each.collect::<Result<Vec<_>, _>>()?)
    }

    pub fn checkpoint(&self, case: usize) -> Checkpoint {
        self.cases[case].checkpoint()
    }

    pub fn restore(&mut self, case: usize, checkpoint: Checkpoint) {
        self.cases[case].restore(checkpoint)
    }

    pub fn follow(&self, case: usize, run: &Run, unknowns: &[i64]) -> Result<Followed, Error> {
        self.cases[case].follow(run, unknowns)
    }

    /// Tracks what a run has taken for granted, and says whether there was any such thing. At the `last` that is
    /// all that its guards read.
    pub fn refine(&mut self, case: usize, followed: &Followed, last: bool) -> bool {
        let (case, facts) = (&mut self.cases[case], if last { &followed.read } else { &followed.lacking });
        tracing::debug!(facts = ?Vec::from_iter(facts.iter().map(|&id| case.interpreter.show_fact(id))), "tracking");
        case.track(facts.iter().copied())
    }

    /// The run of `system` for one that takes nothing for granted, once it has been replayed there.
    pub fn realise(
        &self,
        (case, followed): (usize, &Followed),
        run: (&Run, &[i64]),
        system: &System,
        budget: &Budget,
    ) -> Result<system::run::Run, Error> {
        self.cases[case].realise(followed, run, (system, &system.properties[self.property]), budget)
    }

    /// The same run with nothing received, and not replayed. The system must have no blocks.
    pub fn script(&self, case: usize, followed: &Followed, run: &Run) -> Result<system::run::Run, Error> {
        self.cases[case].script(followed, run)
    }

    pub fn subject(&self) -> &'a Subject {
        self.cases[0].interpreter.subject
    }
}
