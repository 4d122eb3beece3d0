//! From a file to verdicts: what the library offers, and the commands build on.

mod coverage;
mod explore;
mod hunt;
mod input;
mod job;
mod lint;
mod lowering;
mod measure;
mod model;
mod mutate;
mod options;
mod prepared;
mod refine;
mod remarks;
mod replay;
mod rescue;
mod results;
#[cfg(test)]
mod tests;
mod turns;
mod unbounded;
mod verify;
mod warnings;
mod widest;

pub use coverage::{ALL_CONFIGURATIONS, Coverage};
pub use input::readings::Reading;
pub use job::Job;
pub use lint::THRESHOLDS_UNCHECKED;
pub use lowering::Lowering;
pub use model::{Model, Unread};
pub use mutate::{Fate, Mutant, Trial};
pub(crate) use options::Purpose;
pub use options::{Kind, Options};
pub use prepared::Prepared;
pub use results::{Answer, Counterexample, NOTHING, Origin, PropertyReport, Report, Status, Verdict, show_params};
pub use verify::Manner;
