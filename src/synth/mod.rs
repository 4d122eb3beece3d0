//! The parameters under which a property holds, and the unknowns that make all properties hold.
//!
//! Both searches ask the engine for a run, generalise it to a region in which a run of the same
//! shape exists, and exclude the region.

pub mod bound;
mod lower;
mod pattern;
mod simplify;
mod space;
#[cfg(test)]
mod tests;
pub mod unknowns;

use crate::check::Job;
use crate::engine::Want;

/// Why a result is partial, if it is taken while the search goes on.
pub const STOPPED: &str = "the search was stopped";

/// A run of a compiled automaton must be replayed with named processes, so it has to be small.
fn wanted(job: &Job) -> Want {
    if job.model.is_automaton { Want::Any } else { Want::Smallest }
}
