//! Concrete semantics: fire rules, replay a run, search at one size. It knows nothing of SMT.

mod config;
mod explore;
mod hunt;
mod initial;
mod instance;
mod replay;

pub use config::{Config, Run, Step};
pub use explore::explore;
pub use hunt::{Hunted, hunt};
pub use instance::Instance;
pub use replay::{Trace, replay, up_to_violation};
