//! Proves fault-tolerant distributed protocols for every number of processes, or shows the smallest
//! run that breaks them.
//!
//! Read a [`Model`], [verify](Model::verify) it, and inspect the [`Report`]:
//!
//! ```
//! use tav::{Model, Options, Verdict};
//!
//! let text = "ta Quorum {
//!     shared votes;
//!     parameters N, F;
//!     assumptions { N > F; }
//!     locations { Yes; No; Voted; Decided; }
//!     inits { Yes + No == N - F; Voted == 0; Decided == 0; votes == 0; }
//!     rules {
//!         0: Yes -> Voted do { votes' == votes + 1; };
//!         1: No -> Decided when (2 * (votes + F) > N);
//!     }
//!     specifications { Validity: Yes == 0 -> [](Decided == 0); }
//! }";
//! let mut options = Options::default();
//! let report = Model::from_text("quorum.ta", text, &options)?.verify()?;
//! let run = report.properties()[0].counterexample().expect("a faulty majority forges a quorum");
//! assert_eq!(run.parameters(), [("N".to_owned(), 3), ("F".to_owned(), 2)]);
//!
//! options.assumptions.push("N >= 2*F".into());
//! let report = Model::from_text("quorum.ta", text, &options)?.verify()?;
//! assert_eq!(report.properties()[0].verdict(), Verdict::Holds);
//! # Ok::<(), tav::Error>(())
//! ```

mod automaton;
mod check;
#[doc(hidden)]
pub mod cli;
mod engine;
#[doc(hidden)]
pub mod internals;
mod kernel;
mod lang;
mod logic;
mod lower;
mod lsp;
mod proof;
mod report;
mod smt;
mod source;
mod synth;
mod system;

pub use check::{Counterexample, Kind, Model, Options, PropertyReport, Report, Verdict};
pub use source::{Error, Position, Warning};
