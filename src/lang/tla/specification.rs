//! A specification whose actions can be translated, and what can be asked of it.

use super::concrete::behaviour::Behaviour;
use super::concrete::instance::{Instance, Reach};
use super::concrete::{explore, hunt};
use super::spec::Spec;
use super::symbolic::decoder::Decoder;
use super::symbolic::translate::{self, Translated, Translations};
use super::symbolic::{Basis, rebuild};
use super::{extent, text};
use crate::logic::Signature;
use crate::logic::search::{Explored, Size};
use crate::logic::var::NoState;
use crate::source::{Budget, Error, Exhausted, Source, Stage};
use crate::system::extent::Extent;
use crate::system::run::Run;
use crate::system::story::Story;

pub struct Specification {
    pub spec: Spec,
    basis: Basis,
}

impl Specification {
    /// Translates the actions, and most of the properties with these indices.
    pub fn translate(spec: Spec, properties: &[usize], budget: &Budget) -> Result<(Self, Translations), Error> {
        let (basis, translations) = translate::each(&spec, properties, budget)?;
        Ok((Specification { spec, basis }, translations))
    }

    /// One system with these properties. It takes a translation of its own.
    pub fn translated(&self, properties: &[usize], budget: &Budget) -> Result<Translated, Error> {
        translate::together(&self.spec, &self.basis, properties, budget)
    }

    pub fn signature(&self) -> &Signature<NoState> {
        &self.basis.signature
    }

    pub fn extent(&self, budget: &Budget) -> Result<Extent, Exhausted> {
        let extent = extent::of(&self.spec, &self.basis.caveats, |sets| {
            let (each, all) = self.basis.sizes(&self.spec, sets, budget);
            (each.into_iter().map(|size| Some(size?.cast())).collect(), all.map(|all| all.cast()))
        });
        budget.check().map(|()| extent)
    }

    /// A behaviour that follows a run of the property's system, and breaks the property.
    pub fn rebuild(&self, property: usize, decoder: &Decoder, run: &Run, budget: &Budget) -> Result<Story, Error> {
        budget.enter(Stage::Replaying)?;
        let rebuilt = rebuild::rebuild(&self.spec, decoder, run, self.spec.formula(property)?, budget);
        budget.check()?;
        Ok(self.story(&rebuilt.map_err(|problem| problem.report(&self.spec.files))?, &run.params))
    }

    /// Searches one size with the evaluator.
    pub fn explore(&self, property: usize, size: &Size) -> Explored<Story> {
        explore(&self.spec, property, size, Reach::default()).and_then(|found| Ok(self.story(&found, &size.params)))
    }

    /// Looks for a deep run at some sizes with the evaluator.
    pub fn hunt(&self, property: usize, sizes: &[Size]) -> Option<(usize, Story)> {
        let (size, instance, behaviour) = hunt(&self.spec, property, sizes, Reach::default())?;
        Some((size, self.story(&(instance, behaviour), &sizes[size].params)))
    }

    fn story(&self, (instance, behaviour): &(Instance, Behaviour), params: &[i64]) -> Story {
        instance.story(behaviour, &self.basis.processes(instance, params))
    }
}

/// Whether the reader that wrote proofs in format 1 left this file unread, so that its proofs have no hash of it:
/// a module with the name of a library, or a `.cfg` with capitals in its extension.
pub fn is_unread_in_format_1(source: &Source) -> bool {
    let path = std::path::Path::new(&source.name);
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("tla") => path.file_stem().and_then(|stem| stem.to_str()).is_some_and(text::is_library),
        extension => extension != Some("cfg"),
    }
}
