//! Eliminates integers from a conjunction of atoms.
//!
//! The one step is to pair a lower bound with an upper one. `shadow` pairs all bounds, and `guided`
//! lets a known solution choose where that would be inexact or too large.

pub mod guided;
pub mod shadow;
