//! Named temporal formulas, and what their author expects of them.

use super::temporal::Ltl;
use crate::source::Position;

/// A named temporal formula that every run should satisfy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property<P> {
    pub name: String,
    pub formula: Ltl<P>,
    pub role: Role,
    pub position: Option<Position>,
}

/// What the author of a model expects of a property's formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// No run breaks it.
    #[default]
    Claim,
    /// Some run breaks it. The verdict is reported as it is, and the check fails if it holds.
    ExpectedViolation,
    /// The formula is the *negation* of something that can happen. The witness holds if some run
    /// breaks the formula, and that run is its example.
    Witness,
}

/// What is known of a property before it is compiled.
#[derive(Clone, Debug)]
pub struct Heading {
    pub name: String,
    pub liveness: bool,
    pub role: Role,
    pub position: Option<Position>,
}

impl<P> From<&Property<P>> for Heading {
    fn from(Property { name, formula, role, position }: &Property<P>) -> Heading {
        Heading { name: name.clone(), liveness: formula.is_liveness(), role: *role, position: *position }
    }
}
