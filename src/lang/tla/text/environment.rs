//! What the parameters and the substituted symbols stand for, where a term is expanded.

use super::names::program::{Head, Instantiation, Term};
use super::names::table::SymbolId;
use crate::lang::tla::expr::{Expr, Scope};
use crate::lang::tla::problem::Place;
use std::rc::Rc;

/// What a parameter or a substitution stands for.
#[derive(Clone)]
pub enum Argument {
    Value(Expr),
    /// It is expanded where it is used, in the environment in which it was written.
    Written(Rc<Term>, Environment),
    /// A constant or a variable that TLC and TLA+ would give different meanings here.
    Ambiguous(Place),
}

impl Argument {
    /// The symbol at the head of what is written.
    pub fn symbol(&self) -> Option<SymbolId> {
        let Argument::Written(term, _) = self else { return None };
        if let Head::Apply(id) | Head::Operator(id) = term.head { Some(id) } else { None }
    }
}

#[derive(Clone, Default)]
pub struct Environment {
    pub bound: Scope<SymbolId, Argument>,
    /// The constants and variables of the instances that this is in.
    pub substituted: Scope<SymbolId, Argument>,
    /// The names of those instances, as in `I!J!`.
    pub prefix: Rc<str>,
}

impl Environment {
    /// Whether a symbol means the same here as in an `earlier` environment. One in a `LET` does not, once the
    /// definition around it has been entered again.
    pub fn agrees_with(&self, earlier: &Environment, is_nested: bool) -> bool {
        let keeps = |own: &Scope<SymbolId, Argument>, old: &Scope<SymbolId, Argument>| {
            old.iter().all(|(id, _)| own.get(id).zip(old.get(id)).is_some_and(|(a, b)| std::ptr::eq(a, b)))
        };
        self.prefix == earlier.prefix
            && keeps(&self.substituted, &earlier.substituted)
            && (!is_nested || keeps(&self.bound, &earlier.bound))
    }

    /// The environment in which a symbol was defined, with its parameters bound.
    pub fn of_body(&self, is_nested: bool, parameters: &[SymbolId], args: &[Argument]) -> Environment {
        let outer = if is_nested { self.bound.clone() } else { Scope::default() };
        let bound = parameters.iter().zip(args).fold(outer, |bound, (&id, arg)| bound.with(id, arg.clone()));
        Environment { bound, ..self.clone() }
    }
}

/// The environment of the definitions of an instance that is written in `outer`.
pub fn inside(instance: &Instantiation, outer: Environment) -> Environment {
    let add = |all: Scope<_, _>, (id, term): &(SymbolId, Rc<Term>)| {
        all.with(*id, Argument::Written(term.clone(), outer.clone()))
    };
    let substituted = instance.substitutions.iter().fold(outer.substituted.clone(), add);
    Environment {
        substituted,
        prefix: format!("{}{}", outer.prefix, instance.prefix).into(),
        bound: outer.bound.clone(),
    }
}

/// Whether an instance leaves a constant or a variable as it is.
pub fn is_itself(id: SymbolId, argument: &Argument) -> bool {
    argument.symbol() == Some(id)
}
