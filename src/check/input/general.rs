//! A TLA+ specification that goes to the hub, as the checks see it.

use super::frontend::{Compiled, Found, Frontend, Outline};
use crate::automaton::Automaton;
use crate::automaton::run::Run;
use crate::lang::tla::{Device, Draft, General, Written};
use crate::logic::search::{Explored, Size};
use crate::lower::lazy::Subject;
use crate::source::{Budget, Error, cached};
use crate::system;
use crate::system::story::Story;
use crate::system::value::Sizes;
use std::sync::{Arc, OnceLock};

/// A run is sought with up to so many rounds and values, and with at most one round more than the example has.
const MOST_ROUNDS: usize = 4;
const MOST_VALUES: usize = 3;

pub struct GeneralSpecification {
    outline: Outline,
    general: Arc<General>,
    /// The numbers of rounds and values that are fixed.
    given: Sizes,
    device: Option<Device>,
    subjects: Vec<OnceLock<Result<Subject, Error>>>,
}

fn subject(draft: Draft, made_with: Sizes) -> Result<Subject, Error> {
    let source = Arc::new(draft.source());
    let mut subject = Subject::new(draft.system, source)?;
    subject.made_with = Some(made_with);
    Ok(subject)
}

impl GeneralSpecification {
    pub fn new(general: Arc<General>, given: Sizes, device: Option<Device>, budget: &Budget) -> Result<Self, Error> {
        let ((constants, extent), spec) = (general.outline(given, budget)?, &general.spec);
        let outline = Outline {
            signature: subject(constants.draft, given)?.signature.cast(),
            headings: spec.headings(),
            warnings: spec.warnings.clone(),
            extent,
            other_sources: spec.other_files(),
        };
        Ok(GeneralSpecification {
            subjects: spec.checks.iter().map(|_| OnceLock::new()).collect(),
            outline,
            general,
            given,
            device,
        })
    }

    /// The system at which a run is sought with these sizes, and the sizes that the specification has then.
    fn system(&self, property: usize, sought: Sizes, budget: &Budget) -> Result<(Written, Sizes), Error> {
        self.has_runs()?;
        let sizes = Sizes {
            rounds: self.given.rounds.or(sought.rounds),
            values: self.given.values.or(sought.values),
            siblings: None,
        };
        Ok((self.general.system(property, sizes, sought.rounds, budget)?, sizes))
    }

    fn subject(&self, property: usize, budget: &Budget) -> Result<&Subject, Error> {
        cached(&self.subjects[property], || match self.device {
            Some(device) => subject(self.general.system_with(device, property, self.given, budget)?.draft, self.given),
            None => self.resized(property, Sizes::default(), budget),
        })
    }

    fn has_runs(&self) -> Result<(), Error> {
        if self.device.is_some() { Err(Error::new("this translation only gives proofs")) } else { Ok(()) }
    }
}

impl Frontend for GeneralSpecification {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn caveat(&self, property: usize) -> Option<String> {
        self.general.forgotten(self.device?, property)
    }

    fn automaton(&self, properties: &[usize], budget: &Budget) -> Result<Arc<Automaton>, Error> {
        properties.iter().try_for_each(|&property| self.subject(property, budget).map(drop))?;
        Err(Error::new("there is no property to make an automaton for").with_help("name one with --spec"))
    }

    fn lazy(&self, property: usize, budget: &Budget) -> Option<&Subject> {
        self.subject(property, budget).ok()
    }

    fn resized(&self, property: usize, sizes: Sizes, budget: &Budget) -> Result<Subject, Error> {
        subject(self.system(property, sizes, budget)?.0.draft, sizes)
    }

    fn widest_search(&self) -> Option<(usize, usize)> {
        if self.device.is_some() {
            return Some((0, 0));
        }
        let example = self.given.rounds.or(self.general.rounds());
        Some((example.map_or(MOST_ROUNDS, |rounds| MOST_ROUNDS.min(rounds + 1)), MOST_VALUES))
    }

    fn retell(&self, property: usize, sizes: Sizes, run: &system::run::Run, budget: &Budget) -> Result<Story, Error> {
        let (written, sizes) = self.system(property, sizes, budget)?;
        let story = self.general.replay(property, (&written, sizes), run, budget)?;
        // The text can rely on the rounds and the values that the example has, so a run must not need there to be fewer.
        let own = Sizes {
            rounds: self.given.rounds.or(sizes.rounds.max(self.general.rounds())),
            values: self.given.values.or(sizes.values.max(self.general.values())),
            ..sizes
        };
        if own != sizes {
            self.general.replay(property, (&written, own), run, budget)?;
        }
        Ok(story)
    }

    fn is_small(&self, _: usize, _: &Budget) -> bool {
        false
    }

    fn over_all_states(&self, _: usize, _: &Budget) -> Option<Compiled> {
        None
    }

    fn narrate(&self, _: usize, _: &[i64], _: &Run, _: &Budget) -> Result<Option<Story>, Error> {
        Err(Error::new("a run of this automaton says too little to be replayed"))
    }

    fn can_explore(&self) -> Result<(), Error> {
        self.has_runs()?;
        let spec = &self.general.spec;
        let is_open = (spec.last_round().is_some() && self.given.rounds.is_none())
            || (spec.values().count() > 0 && self.given.values.is_none());
        if is_open { Err(Error::new("exhaustive search needs a number of rounds and of values")) } else { Ok(()) }
    }

    fn explore(&self, property: usize, size: &Size) -> Explored<Found> {
        self.general.explore(property, size, self.given).and_then(|story| Ok(Found::Story(story)))
    }

    fn hunt(&self, property: usize, sizes: &[Size]) -> Option<(usize, Story)> {
        self.general.hunt(property, sizes, self.given)
    }

    /// The evaluator lets `CHOOSE` take one element, and a verdict covers every way to choose.
    fn explores_all_runs(&self, property: usize) -> bool {
        !self.general.spec.chooses(property)
    }

    /// A specification with no parameter has just one size to spend them on.
    fn few_states(&self) -> usize {
        if self.general.spec.params.is_empty() { 200_000 } else { 5_000 }
    }
}
