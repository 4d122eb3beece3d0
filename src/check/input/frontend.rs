//! What the checks ask of a model, whatever language it is written in.

use crate::automaton::run::Run;
use crate::automaton::{Automaton, Signature};
use crate::logic::Heading;
use crate::logic::search::{Explored, Size};
use crate::lower::lazy::Subject;
use crate::source::{Budget, Error, Source, Warning};
use crate::system;
use crate::system::extent::Extent;
use crate::system::story::Story;
use crate::system::value::Sizes;
use std::sync::Arc;

/// What is known of a model once it has been read.
#[derive(Default)]
pub struct Outline {
    pub signature: Signature,
    pub headings: Vec<Heading>,
    /// What the reader has to say about the text.
    pub warnings: Vec<Warning>,
    /// What the model leaves open and what it fixes.
    pub extent: Extent,
    /// The texts other than the model's own file that it was read from, such as a `.cfg`.
    pub other_sources: Vec<Source>,
}

/// One property, ready for the engine.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// It has every run of the model, so that a proof about it is a proof about the model.
    pub automaton: Arc<Automaton>,
    /// Which of the automaton's properties it is.
    pub property: usize,
}

/// What exhaustive search finds. It has been replayed.
#[derive(Clone, Debug)]
pub enum Found {
    Run(Run),
    Story(Story),
}

/// A model that has been read and checked. Properties are named by their index among the headings.
pub trait Frontend: Send + Sync {
    fn outline(&self) -> &Outline;

    /// The model as it is made for one property that states its own sizes or good rounds, with those sizes. No other
    /// method may be asked about such a property.
    fn made_for(&self, _property: usize) -> Option<(Arc<dyn Frontend>, Sizes)> {
        None
    }

    /// What limits the proof of one property, beside what the outline says of all.
    fn caveat(&self, _property: usize) -> Option<String> {
        None
    }

    /// What only `tav lint` has to say about the text.
    fn lints(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// One automaton with these properties, as `tav compile` prints it.
    fn automaton(&self, properties: &[usize], budget: &Budget) -> Result<Arc<Automaton>, Error>;

    /// The same input always gives the same automaton. An error makes this one property unknown.
    fn compile(&self, property: usize, budget: &Budget) -> Result<Compiled, Error> {
        Ok(Compiled { automaton: self.automaton(&[property], budget)?, property: 0 })
    }

    /// The model's system, if the property is best lowered lazily. That is then tried before [`Self::compile`].
    fn lazy(&self, _property: usize, _budget: &Budget) -> Option<&Subject> {
        None
    }

    /// The same system with other sizes.
    fn resized(&self, _property: usize, _sizes: Sizes, _budget: &Budget) -> Result<Subject, Error> {
        Err(Error::new("only a protocol has rounds and values"))
    }

    /// The most rounds and values at which a run is worth seeking, if that is fewer than usual.
    fn widest_search(&self) -> Option<(usize, usize)> {
        None
    }

    /// Replays a run of a system that was [made from](Subject::made_with) the model, on the model itself.
    fn retell(
        &self,
        _property: usize,
        _sizes: Sizes,
        _run: &system::run::Run,
        _budget: &Budget,
    ) -> Result<Story, Error> {
        Err(Error::new("no system is made from this model"))
    }

    /// Whether [`Self::compile`] is worth a try after lazy lowering has decided nothing.
    fn is_small(&self, _property: usize, _budget: &Budget) -> bool {
        true
    }

    /// The property over all the model's states, reachable or not, to tell whether it is trivial.
    fn over_all_states(&self, property: usize, budget: &Budget) -> Option<Compiled>;

    /// Replays a run that breaks the compiled property on the model itself, with `unknowns` for its
    /// unknowns. `Ok(None)` says that the model is the automaton. An error says why the run could
    /// not be made one of the model's.
    fn narrate(&self, property: usize, unknowns: &[i64], run: &Run, budget: &Budget) -> Result<Option<Story>, Error>;

    /// Refuses a model that has types without a size.
    fn can_explore(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Searches the model's own semantics, with no solver.
    fn explore(&self, property: usize, size: &Size) -> Explored<Found>;

    /// Looks for a run that is too deep for that search, at some sizes of which the first is the best. It says which
    /// of them the run has.
    fn hunt(&self, _property: usize, _sizes: &[Size]) -> Option<(usize, Story)> {
        None
    }

    /// Whether a size at which that search finds nothing has no run that breaks the property.
    fn explores_all_runs(&self, _property: usize) -> bool {
        true
    }

    /// How many states that search visits in about a second.
    fn few_states(&self) -> usize {
        20_000
    }
}
