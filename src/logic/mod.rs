//! Linear terms, conditions and temporal formulas, and what can be done with them without a solver.
//!
//! All are generic in their [state variables](StateVar), so a term of one layer cannot be taken for
//! a term of another. Only the constants, such as `N`, are the same in all layers.

pub mod arithmetic;
pub mod bdd;
mod cond;
mod linear;
pub mod normal;
pub mod project;
mod property;
pub mod search;
mod signature;
mod symbols;
mod temporal;
pub mod var;
pub use cond::{Cond, Relation};
pub use linear::{Linear, MAX_NUMBER, Overflow, gcd};
pub use property::{Heading, Property, Role};
pub use signature::Signature;
pub use symbols::{ArithmeticError, Derived, Symbols};
pub use temporal::Ltl;
pub use var::{ParamId, UnknownId, Var};
