//! The hub: a protocol with sorts, parameters and counts, and what its runs are.

pub mod extent;
pub mod fault;
pub mod ground;
pub mod story;
