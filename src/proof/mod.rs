//! Proof obligations: writing them, and checking them again.
//!
//! A proof folder has a manifest, an SMT-LIB file for each closed schema, and a file for each
//! counterexample. The same model and options always give the same bytes.

mod bundle;
mod claim;
mod folder;
mod manifest;
mod recheck;
mod solver;

pub use folder::Folder;
pub use recheck::{Checked, Recheck};
pub use solver::{Program, ProgramKind, stop_solvers};
