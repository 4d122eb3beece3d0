//! Formulas about any number of processes, rounds and values, and the ways to rewrite them.
//!
//! Every rewriting keeps the meaning. Where that cannot be done exactly, the result has a [`Doubt`] in it.

mod alike;
mod confined;
mod doubt;
mod formula;
mod known;
mod limits;
mod show;
mod solve;
mod subsets;
mod sum;
mod term;
mod types;

pub use doubt::Doubt;
pub use known::Known;
pub use limits::with_limits_counted;
pub use solve::{Solved, solve};
pub use subsets::{Bound, close, has_upper_bound, if_member, if_no_member, renamed};
pub use term::{Atom, Finite, Office, Payload, Predicate, SetId, Sort, Term, Var};
pub use types::{Count, Counting, Formula, Node, Part, Sum};
