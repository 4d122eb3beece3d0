//! A `.tav` protocol, as the checks see it.

use super::frontend::{Compiled, Found, Frontend, Outline};
use crate::automaton::Automaton;
use crate::automaton::run::Run;
use crate::lang::tav;
use crate::logic::Heading;
use crate::logic::search::{Explored, GaveUp, Size};
use crate::lower::compile::all_states;
use crate::lower::compiler::Compiler;
use crate::source::{Budget, Error, Source};
use crate::system::fault::Fault;
use crate::system::ground::world::Instance;
use crate::system::ground::{explore, story};
use crate::system::story::Story;
use std::sync::Arc;

pub struct WrittenProtocol {
    outline: Outline,
    name: String,
    compiler: Compiler,
}

impl WrittenProtocol {
    pub fn read(source: &Source) -> Result<Self, Error> {
        let tav::Checked { protocol, warnings, extent } = tav::read(source)?;
        let (signature, headings) =
            (protocol.signature.cast(), protocol.properties.iter().map(Heading::from).collect());
        let outline = Outline { signature, headings, warnings, extent, other_sources: Vec::new() };
        Ok(WrittenProtocol { outline, name: source.name.clone(), compiler: Compiler::new(protocol) })
    }
}

impl Frontend for WrittenProtocol {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn automaton(&self, properties: &[usize], budget: &Budget) -> Result<Arc<Automaton>, Error> {
        self.compiler.automaton(properties, budget).map_err(|error| error.in_file(&self.name))
    }

    fn over_all_states(&self, property: usize, budget: &Budget) -> Option<Compiled> {
        Some(Compiled { automaton: all_states(&self.compiler.protocol, property, budget).ok()?, property: 0 })
    }

    fn narrate(&self, property: usize, unknowns: &[i64], run: &Run, budget: &Budget) -> Result<Option<Story>, Error> {
        let protocol = &self.compiler.protocol;
        let instance = Instance::new(protocol, &run.params, unknowns, budget)?;
        let trace = self.compiler.lift(property, &instance, run)?;
        Ok(Some(story::tell(&instance, &trace, &protocol.properties[property].formula)?))
    }

    fn explore(&self, property: usize, size: &Size) -> Explored<Found> {
        let (protocol, formula) = (&self.compiler.protocol, &self.compiler.protocol.properties[property].formula);
        let refusal = |cause: &dyn std::fmt::Display| {
            Error::new(format!("this size cannot be searched: {cause}")).in_file(&self.name)
        };
        let instance = match Instance::new(protocol, &size.params, &size.unknowns, &size.budget) {
            Ok(instance) => instance,
            Err(fault @ Fault::NegativeSize) => return Explored::gave_up(GaveUp::NoInitialState(refusal(&fault))),
            Err(fault) => return Explored::gave_up(refusal(&fault)),
        };
        match explore::explore(&instance, formula, size) {
            Explored { states: 0, found: Ok(None) } => {
                Explored::gave_up(GaveUp::NoInitialState(refusal(&"there is no initial state")))
            }
            explored => explored.and_then(|trace| Ok(Found::Story(story::tell(&instance, &trace, formula)?))),
        }
    }
}
