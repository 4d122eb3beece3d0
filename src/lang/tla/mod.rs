//! TLA+ and PlusCal specifications, translated into protocols.
//!
//! `text` reads the files into a `Spec`. `symbolic` translates that for all sizes at once, and
//! `concrete` evaluates it at one size: every counterexample is checked there.

mod concrete;
mod expr;
mod extent;
mod problem;
mod spec;
mod symbolic;
mod text;
mod value;

use crate::automaton::run::Run;
use crate::automaton::{Automaton, ConfigVar};
use crate::check::input::frontend::{
    Compiled, Explored, Finding, Frontend, ReadOptions, SECOND_CHANCE_TIME, Size, Triviality,
};
use crate::logic::{Heading, Role, Signature};
use crate::source::{Error, Source, Warning};
use crate::system::extent::Extent;
use crate::system::story::Story;
use concrete::{Behaviour, Instance};
use expr::Expr;
use spec::Spec;
use std::sync::Arc;
use std::time::Instant;
use symbolic::Basis;

/// How many states to search for another behaviour of the same size, if the automaton's run is not one.
const SECOND_CHANCE_STATES: usize = 5_000;

/// Reads a module, the modules that it uses and its `.cfg`, and checks that they can be translated.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Box<dyn Frontend>, Error> {
    let spec = text::read(source, options)?;
    let basis = Basis::new(&spec)?;
    Ok(Box::new(File { extent: extent::of(&spec, &basis), basis, spec }))
}

/// Whether the reader of encoding 1 left this file unread, so that its proofs have no hash of it:
/// a module with the name of a library, or a `.cfg` with capitals in its extension.
pub fn is_unread_in_encoding_1(source: &Source) -> bool {
    let path = std::path::Path::new(&source.name);
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("tla") => path.file_stem().and_then(|stem| stem.to_str()).is_some_and(text::is_library),
        extension => extension != Some("cfg"),
    }
}

struct File {
    spec: Spec,
    basis: Basis,
    extent: Extent,
}

impl File {
    fn formula(&self, property: usize) -> Result<&Expr, Error> {
        self.spec.checks[property].formula.as_ref().map_err(|problem| problem.clone().report(&self.spec.files))
    }

    fn story(&self, (instance, behaviour): &(Instance, Behaviour), params: &[i64]) -> Story {
        instance.story(behaviour, &self.basis.processes(instance, params))
    }

    fn search(&self, property: usize, params: &[i64], max_states: usize, deadline: Instant) -> Result<Explored, Error> {
        let formula = self.formula(property)?;
        if self.spec.examples.are_plain() {
            // The search renames the processes. Only the translation can tell that the property does not care.
            self.basis.check_translation(&self.spec, property)?;
        }
        let searched = Instance::new(&self.spec, params)
            .and_then(|instance| concrete::explore(instance, formula, max_states, deadline));
        let (states, outcome) = searched.map_err(|problem| problem.report(&self.spec.files))?;
        let finding = match outcome {
            Ok(Some(found)) => Finding::Story(self.story(&found, params)),
            Ok(None) if states == 0 => {
                return Err(self.spec.init.problem("no state of this size satisfies this").report(&self.spec.files));
            }
            Ok(None) => Finding::Nothing,
            Err(reason) => Finding::GaveUp(reason),
        };
        Ok(Explored { states, finding })
    }
}

impl Frontend for File {
    fn signature(&self) -> &Signature<ConfigVar> {
        &self.basis.signature
    }

    fn headings(&self) -> Vec<Heading> {
        let heading = |check: &spec::Check| Heading {
            name: check.name.clone(),
            liveness: check.formula.as_ref().is_ok_and(|formula| formula.promises(true)),
            role: Role::Claim,
            position: self.spec.position(check.place),
        };
        self.spec.checks.iter().map(heading).collect()
    }

    fn warnings(&self) -> Vec<Warning> {
        self.spec.warnings.clone()
    }

    fn extent(&self) -> &Extent {
        &self.extent
    }

    fn other_sources(&self) -> Vec<Source> {
        self.spec.files[1..].to_vec()
    }

    fn automaton(&self, properties: &[usize]) -> Result<Arc<Automaton>, Error> {
        self.basis.automaton(&self.spec, properties)
    }

    fn compile(&self, property: usize) -> Result<Compiled, Error> {
        let automaton = self.automaton(&[property])?;
        let triviality = self.basis.all_states(&self.spec, property).map_or(Triviality::Skip, Triviality::Ask);
        Ok(Compiled { automaton, property: 0, triviality })
    }

    fn narrate(&self, property: usize, _unknowns: &[i64], run: &Run) -> Result<Option<Story>, String> {
        let followed = self.basis.rebuild(&self.spec, property, run).map(|found| self.story(&found, &run.params));
        let searched = |reason: String| match self.search(
            property,
            &run.params,
            SECOND_CHANCE_STATES,
            Instant::now() + SECOND_CHANCE_TIME,
        ) {
            Ok(Explored { finding: Finding::Story(story), .. }) => Ok(story),
            Ok(Explored { finding: Finding::Nothing, .. }) => {
                Err(format!("{reason}; exhaustive search at this size found no other behaviour"))
            }
            Ok(Explored { finding: Finding::GaveUp(cause), .. }) if cause != reason => {
                Err(format!("{reason}; exhaustive search at this size stopped: {cause}"))
            }
            _ => Err(reason),
        };
        followed.or_else(searched).map(Some)
    }

    fn explore(&self, property: usize, size: &Size) -> Result<Explored, Error> {
        self.search(property, &size.params, size.max_states, size.deadline)
    }
}
