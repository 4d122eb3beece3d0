//! The variables of terms: the constants of a model, and whatever a layer counts in a state.

use std::fmt::Debug;
use std::hash::Hash;

/// Defines an index type that cannot be mixed up with another.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        pub struct $name(pub usize);
    };
}
pub(crate) use index_type;

index_type!(
    /// A parameter, such as `N`.
    ParamId
);

index_type!(
    /// A constant that synthesis is to find.
    UnknownId
);

index_type!(
    /// A quotient or a product: see [`crate::logic::symbols::Derived`].
    DerivedId
);

/// A natural number that a layer reads off a state, such as a counter of an automaton.
pub trait StateVar: Copy + Debug + Ord + Hash + 'static {
    /// What [`crate::logic::symbols::Symbols`] keeps in order to name such variables.
    type Names: Clone + Debug + Default + Eq;
}

/// The state variables of a term that speaks only of constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NoState {}

impl StateVar for NoState {
    type Names = ();
}

/// What a term can mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var<S> {
    State(S),
    Param(ParamId),
    Unknown(UnknownId),
    Derived(DerivedId),
}

impl<S: StateVar> Var<S> {
    /// Whether the variable is never negative.
    pub fn is_natural(self) -> bool {
        matches!(self, Var::State(_) | Var::Param(_))
    }

    /// Whether a step can change the variable.
    pub fn is_state(self) -> bool {
        matches!(self, Var::State(_))
    }

    /// The same constant among other state variables, or the state variable that this is.
    pub fn constant<T>(self) -> Result<Var<T>, S> {
        match self {
            Var::State(state) => Err(state),
            Var::Param(id) => Ok(Var::Param(id)),
            Var::Unknown(id) => Ok(Var::Unknown(id)),
            Var::Derived(id) => Ok(Var::Derived(id)),
        }
    }

    /// A variable that is known to be a constant, among other state variables.
    pub fn cast<T>(self) -> Var<T> {
        self.constant().expect("only constants pass between layers")
    }
}
