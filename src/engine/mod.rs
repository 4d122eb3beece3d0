//! Decides whether some run of an automaton, at any parameters, breaks a formula.
//!
//! [`Outcome::Holds`] comes only from `unsat` answers to queries that admit every such run, and
//! [`Outcome::Violated`] only from a run that [`crate::run::replay`] accepts.

mod causality;
mod cover;
pub mod determined;
mod detour;
mod encode;
mod exact;
mod flow;
pub mod frame;
mod goal;
mod invariant;
pub mod lint;
pub mod obligation;
pub mod order;
mod schedule;
mod schema;
mod search;
mod slice;
#[cfg(test)]
mod tests;
pub mod vacuity;

pub use schema::Tree;

use crate::automaton::Automaton;
use crate::formula::Ltl;
use crate::run::Run;
use crate::smt::{Budget, Stop};
use schema::Schema;
use search::Search;
use slice::Slice;

/// What makes the search fast. No verdict depends on these; the tests turn each off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortcuts {
    pub slice: bool,
    pub group: bool,
    pub cover: bool,
    pub detours: bool,
    /// Do without the cuts of conditions that stay true.
    pub merge_cuts: bool,
    pub causality: bool,
    /// Try to fire a model whose guards are not yet steady.
    pub schedule: bool,
    pub exact: bool,
    /// In a slice with more rules than this, a run is first shrunk among the rules that it fires, which
    /// takes far smaller queries, and the fewest steps are sought only there.
    pub narrow_above: usize,
}

impl Shortcuts {
    pub const ALL: Shortcuts = Shortcuts {
        slice: true,
        group: true,
        cover: true,
        detours: true,
        merge_cuts: true,
        causality: true,
        schedule: true,
        exact: true,
        narrow_above: 60,
    };
}

/// What to look for, if the formula can be broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// A run with the least parameters and few steps.
    Smallest,
    Any,
    /// Any run, giving up once the schemas visited have this many rules together.
    AnyWithin(usize),
}

#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// It has no unknowns.
    pub automaton: &'a Automaton,
    pub formula: &'a Ltl,
    /// Whether an infinite run may halt.
    pub stuttering: bool,
    pub want: Want,
    pub shortcuts: Shortcuts,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    /// A proof for each case of the negated formula.
    Holds(Vec<Tree>),
    /// `smallest` says that all smaller parameters were refuted.
    Violated {
        run: Run,
        smallest: bool,
    },
    Unknown(String),
}

impl<'a> Question<'a> {
    pub fn new(automaton: &'a Automaton, formula: &'a Ltl, stuttering: bool, want: Want) -> Self {
        Question { automaton, formula, stuttering, want, shortcuts: Shortcuts::ALL }
    }

    pub fn decide(self, budget: &Budget) -> Outcome {
        let cases = match goal::cases(self.automaton, self.formula, self.shortcuts.merge_cuts) {
            Ok(cases) => cases,
            Err(reason) => return Outcome::Unknown(reason),
        };
        let mut search = Search::new(self, budget);
        let (mut trees, mut uncovered) = (Vec::new(), None);
        let mut run_search = || -> Result<(), Stop> {
            for case in &cases {
                match Slice::new(self.automaton, case, self.stuttering, self.shortcuts) {
                    _ if search.is_done() => return Ok(()),
                    Ok(slice) => trees.extend(search.close(&slice, &Schema::root(case))?),
                    Err(reason) => uncovered = Some(reason),
                }
            }
            if let Some(reason) = uncovered.as_mut().filter(|_| !matches!(self.want, Want::AnyWithin(_))) {
                let sizes = search.sweep()?;
                *reason += &format!("; exhaustive search found no violation at {sizes} small sizes");
            }
            Ok(())
        };
        let finished = run_search();
        match (search.best, finished) {
            (Some(run), finished) => {
                let refuted = search.undecided.is_none_or(|least| order::key(&run.params) <= order::key(&least));
                Outcome::Violated { smallest: self.want == Want::Smallest && finished.is_ok() && refuted, run }
            }
            (None, Ok(())) if trees.len() == cases.len() => Outcome::Holds(trees),
            (None, Ok(())) => Outcome::Unknown(uncovered.unwrap_or_else(|| {
                "a schema was neither refuted nor replayed: its flow could not be put in an order that breaks the property".into()
            })),
            (None, Err(stop)) => Outcome::Unknown(uncovered.map_or(stop.to_string(), |reason| format!("{reason}; {stop}"))),
        }
    }
}
