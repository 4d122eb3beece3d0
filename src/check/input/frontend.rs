//! What the rest of tav asks of a model, whatever language it is written in.

use crate::automaton::run::Run;
use crate::automaton::{Automaton, Signature};
use crate::logic::Heading;
use crate::source::{Error, Warning};
use crate::system::extent::Extent;
use crate::system::story::Story;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// If a run of a compiled automaton cannot be replayed, a few thousand states of its size are searched
/// for another. They take far less than this, which is only a safeguard.
pub const SECOND_CHANCE_TIME: Duration = Duration::from_secs(30);

/// What a reader needs beyond the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// `--spec`. In TLA+ it can name a definition that the `.cfg` does not list.
    pub specs: Vec<String>,
    /// `--init`: another initial predicate, for TLA+.
    pub init: Option<String>,
}

/// One property, ready for the engine.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// It has every run of the model, so that a proof about it is a proof about the model.
    pub automaton: Arc<Automaton>,
    /// Which of the automaton's properties it is.
    pub property: usize,
    pub triviality: Triviality,
}

/// How to tell whether a property is true in every state, reachable or not.
#[derive(Clone, Debug)]
pub enum Triviality {
    /// The automaton's configurations are all the states that there are.
    AskAutomaton,
    /// Ask this automaton's first property: its locations also stand for unreachable local states.
    Ask(Arc<Automaton>),
    /// The question cannot be put, so no warning is given.
    Skip,
}

/// One size at which to search, and when to give up.
#[derive(Clone, Debug)]
pub struct Size {
    /// A value for each parameter. They satisfy the assumptions.
    pub params: Vec<i64>,
    /// A value for each unknown.
    pub unknowns: Vec<i64>,
    pub stuttering: bool,
    pub max_states: usize,
    pub deadline: Instant,
}

/// The result of exhaustive search at one size.
#[derive(Clone, Debug)]
pub struct Explored {
    pub states: usize,
    pub finding: Finding,
}

#[derive(Clone, Debug)]
pub enum Finding {
    /// No run at this size breaks the formula.
    Nothing,
    Run(Run),
    Story(Story),
    /// The search stopped early, for this reason.
    GaveUp(String),
}

/// A model that has been read and checked. Properties are named by their index in `headings`.
pub trait Frontend: Send + Sync {
    fn signature(&self) -> &Signature;

    fn headings(&self) -> Vec<Heading>;

    /// What the reader has to say about the text.
    fn warnings(&self) -> Vec<Warning>;

    /// What the model leaves open and what it fixes.
    fn extent(&self) -> &Extent;

    /// What only `tav lint` has to say about the text.
    fn lints(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// The texts other than the model's own file that it was read from, such as a `.cfg`.
    fn other_sources(&self) -> Vec<crate::source::Source> {
        Vec::new()
    }

    /// One automaton with these properties, as `tav compile` prints it. For a single property it is
    /// the one that [`Frontend::compile`] gives.
    fn automaton(&self, properties: &[usize]) -> Result<Arc<Automaton>, Error>;

    /// The same input always gives the same automaton. An error makes this one property unknown.
    fn compile(&self, property: usize) -> Result<Compiled, Error>;

    /// Replays a run that breaks the compiled property on the model itself, with `unknowns` for its
    /// unknowns. `Ok(None)` says that the model is the automaton. An error says why the run is not
    /// one of the model's, and makes the property unknown.
    fn narrate(&self, property: usize, unknowns: &[i64], run: &Run) -> Result<Option<Story>, String>;

    /// Searches the model's own semantics, with no solver.
    fn explore(&self, property: usize, size: &Size) -> Result<Explored, Error>;
}
