//! Translates the actions once, and then each property that is asked for.

use super::basis::{Basis, too_large};
use super::decoder::Decoder;
use super::emit::Emitter;
use super::machine::Machine;
use super::stop::{Outcome, Stop};
use crate::lang::tla::draft::Draft;
use crate::lang::tla::spec::{Check, Spec};
use crate::logic::bdd::TooLarge;
use crate::source::{Budget, Error};

/// A specification with some of its properties, as a system.
pub struct Translated {
    pub draft: Draft,
    /// For a single property: a system that never moves, and starts in every state, reachable or not.
    pub all_states: Option<Draft>,
    pub decoder: Decoder,
}

/// The translations of some properties, each with its index.
pub type Translations = Vec<(usize, Result<Translated, Error>)>;

/// Refuses a specification whose actions cannot be translated. A property is left out if the budget
/// runs out, or if it makes processes of another range of numbers, so that all must be done again.
pub fn each(spec: &Spec, checks: &[usize], budget: &Budget) -> Result<(Basis, Translations), Error> {
    Basis::default().with_machine(spec, budget, |machine, basis| {
        let emitter = Emitter::new(machine)?;
        let translate = |&check: &usize| match machine.diagrams.attempt(|| with_properties(&emitter, &basis, &[check]))
        {
            Ok(Ok(translated)) => Some((check, Ok(translated))),
            Ok(Err(Stop::Refused(problem) | Stop::Early(problem))) => Some((check, Err(problem.report(&spec.files)))),
            Ok(Err(Stop::Range(_) | Stop::WrongGuess)) | Err(TooLarge::Exhausted(_)) => None,
            Err(cause) => Some((check, Err(too_large(spec, cause)))),
        };
        let translations = checks.iter().filter_map(translate).collect();
        Ok((basis, translations))
    })
}

/// Translates the specification again, to one system with all of these properties.
pub fn together(spec: &Spec, basis: &Basis, checks: &[usize], budget: &Budget) -> Result<Translated, Error> {
    basis.with_machine(spec, budget, |machine, needed| {
        basis.check_no_narrower(&needed)?;
        with_properties(&Emitter::new(machine)?, basis, checks)
    })
}

/// It works on a copy, so that a property's system does not depend on which others were asked for.
fn with_properties(actions: &Emitter, basis: &Basis, checks: &[usize]) -> Outcome<Translated> {
    let (spec, machine) = (actions.model.spec, actions.model.clone());
    let mut emitter = Emitter { model: &machine, ..actions.clone() };
    machine.unless_overflowed(checks.iter().try_for_each(|&check| emitter.add_property(&spec.checks[check], true)))?;
    let all_states = match *checks {
        [check] => {
            machine.diagrams.attempt(|| all_states(actions.model.clone(), basis, &spec.checks[check])).ok().flatten()
        }
        _ => None,
    };
    Ok(Translated { decoder: emitter.decoder(), draft: finish(emitter, basis)?, all_states })
}

fn all_states(mut machine: Machine, basis: &Basis, check: &Check) -> Option<Draft> {
    machine.open_up(check.formula.as_ref().ok()?).then_some(())?;
    let mut emitter = Emitter::new(&machine).ok()?;
    machine.unless_overflowed(emitter.add_property(check, false)).ok()?;
    finish(emitter, basis).ok()
}

fn finish(mut emitter: Emitter, basis: &Basis) -> Outcome<Draft> {
    let each = basis.signature.cast().assumptions.into_iter().map(|cond| emitter.assumption(&cond));
    emitter.draft.system.assumptions = each.collect::<Outcome<_>>()?;
    Ok(emitter.draft)
}
