//! An automaton that the user wrote, as the checks see it.

use super::frontend::{Compiled, Found, Frontend, Outline};
use crate::automaton::Automaton;
use crate::automaton::run::{self, Run};
use crate::lang::ta;
use crate::logic::Heading;
use crate::logic::search::{Explored, Size};
use crate::source::{Budget, Error, Source, Warning};
use crate::system::story::Story;
use std::sync::Arc;

pub struct WrittenAutomaton {
    outline: Outline,
    automaton: Arc<Automaton>,
    source: Arc<Source>,
}

impl WrittenAutomaton {
    pub fn read(source: &Arc<Source>) -> Result<Self, Error> {
        let ta::File { automaton, signature, warnings } = ta::read(source)?;
        let headings = automaton.properties.iter().map(Heading::from).collect();
        let outline = Outline { signature, headings, warnings, ..Outline::default() };
        Ok(WrittenAutomaton { outline, automaton: Arc::new(automaton), source: source.clone() })
    }
}

impl Frontend for WrittenAutomaton {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn lints(&self) -> Vec<Warning> {
        ta::taco::differences(&self.source)
    }

    fn automaton(&self, properties: &[usize], _: &Budget) -> Result<Arc<Automaton>, Error> {
        let properties = properties.iter().map(|&i| self.automaton.properties[i].clone()).collect();
        Ok(Arc::new(Automaton { properties, ..Automaton::clone(&self.automaton) }))
    }

    fn compile(&self, property: usize, _: &Budget) -> Result<Compiled, Error> {
        Ok(Compiled { automaton: self.automaton.clone(), property })
    }

    fn over_all_states(&self, property: usize, budget: &Budget) -> Option<Compiled> {
        self.compile(property, budget).ok()
    }

    fn narrate(&self, _: usize, _: &[i64], _: &Run, _: &Budget) -> Result<Option<Story>, Error> {
        Ok(None)
    }

    fn explore(&self, property: usize, size: &Size) -> Explored<Found> {
        self.automaton.instantiate(&size.unknowns).map_or_else(Explored::gave_up, |automaton| {
            run::explore(&automaton, &automaton.properties[property].formula, size).and_then(|run| Ok(Found::Run(run)))
        })
    }
}
