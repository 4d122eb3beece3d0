//! The parameters of a model, and what it assumes of them.

use super::cond::Cond;
use super::linear::Linear;
use super::symbols::Symbols;
use super::var::StateVar;

/// The parameters of a model and what it assumes of them.
#[derive(Clone, Debug)]
pub struct Signature<S: StateVar> {
    /// Every automaton of the model starts with these parameters, unknowns and derived variables,
    /// in this order. It may add derived variables, but no parameters.
    pub symbols: Symbols<S>,
    /// The resilience condition. Every automaton of the model has these among its assumptions.
    pub assumptions: Vec<Cond<S>>,
    /// The named terms that depend on unknowns and not on state, in declared order.
    pub thresholds: Vec<(String, Linear<S>)>,
}

impl<S: StateVar> Default for Signature<S> {
    fn default() -> Self {
        Signature { symbols: Symbols::default(), assumptions: Vec::new(), thresholds: Vec::new() }
    }
}

impl<S: StateVar> Signature<S> {
    /// The same among other state variables. See [`Symbols::cast`].
    pub fn cast<T: StateVar>(&self) -> Signature<T> {
        Signature {
            symbols: self.symbols.cast(),
            assumptions: self.assumptions.iter().map(Cond::cast).collect(),
            thresholds: self.thresholds.iter().map(|(name, term)| (name.clone(), term.cast())).collect(),
        }
    }
}
