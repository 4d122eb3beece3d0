//! A `.tav` protocol, as the checks see it.

use super::frontend::{Compiled, Found, Frontend, Outline};
use crate::automaton::Automaton;
use crate::automaton::run::Run;
use crate::lang::tav;
use crate::logic::Heading;
use crate::logic::search::{Explored, GaveUp, Size};
use crate::lower::compile::all_states;
use crate::lower::compiler::Compiler;
use crate::lower::ground::{Origins, ground};
use crate::source::{Budget, Error, Source};
use crate::system::extent::Processes;
use crate::system::fault::Fault;
use crate::system::ground::model::Trace;
use crate::system::ground::world::Instance;
use crate::system::ground::{explore, story};
use crate::system::model::System;
use crate::system::replay::replay;
use crate::system::story::Story;
use std::sync::Arc;

/// Up to so many processes, a run that cannot be followed one by one is not tried in groups.
const FEW: usize = 10;

pub struct WrittenProtocol {
    outline: Outline,
    name: String,
    system: System,
    origins: Origins,
    compiler: Compiler,
}

impl WrittenProtocol {
    pub fn read(source: &Source) -> Result<Self, Error> {
        let tav::Checked { system, warnings, mut extent } = tav::read(source)?;
        let (protocol, origins) = ground(&system, source)?;
        extent.processes = Processes::Number(protocol.correct.plus(&protocol.byzantine)?.cast());
        let (signature, headings) =
            (protocol.signature.cast(), protocol.properties.iter().map(Heading::from).collect());
        let outline = Outline { signature, headings, warnings, extent, other_sources: Vec::new() };
        Ok(WrittenProtocol { outline, name: source.name.clone(), system, origins, compiler: Compiler::new(protocol) })
    }

    /// The story of a run of the ground protocol, once the system itself has accepted that run.
    fn tell(
        &self,
        property: usize,
        trace: &Trace,
        params: &[i64],
        unknowns: &[i64],
        budget: &Budget,
    ) -> Result<Story, Fault> {
        let (protocol, run) = (&self.compiler.protocol, self.origins.run(&self.system, trace, params, unknowns));
        replay(&self.system, &self.system.properties[property], &run, budget)?;
        Ok(story::tell(protocol, trace, &protocol.properties[property].formula))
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
        let instance = Instance::new(&self.compiler.protocol, &run.params, unknowns, budget)?;
        let tell = |trace: Trace| Ok(Some(self.tell(property, &trace, &run.params, unknowns, budget)?));
        let in_bulk = || self.compiler.lift_in_bulk(property, &instance, run, tell);
        if instance.check_small().is_err() {
            return in_bulk();
        }
        let one_by_one = self.compiler.lift(property, &instance, run).and_then(tell);
        one_by_one.or_else(|lost: Error| {
            if instance.correct + instance.byzantine > FEW { in_bulk().or(Err(lost)) } else { Err(lost) }
        })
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
            explored => explored.and_then(|trace| {
                Ok(Found::Story(self.tell(property, &trace, &size.params, &size.unknowns, &size.budget)?))
            }),
        }
    }
}
