//! Proof obligations: writing them, and checking them again.
//!
//! A proof folder has a manifest, each automaton as a `.ta` file, an SMT-LIB file for each closed schema,
//! and a file for each counterexample.
//!
//! The same model and options always give the same bytes.

mod bundle;
mod certify;
pub mod claim;
mod evidence;
mod folder;
mod manifest;
mod recheck;
mod run;
mod solver;
mod stored;

pub use folder::Folder;
pub use recheck::{Checked, Recheck};
pub use solver::{Program, ProgramKind, stop_solvers};
