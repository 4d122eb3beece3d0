//! The members of a set of which only one is followed. [`Slot::Another`] stands for each of the rest.
//!
//! So nothing that is said of it may hold of just some of them. It may or may not equal itself, a row with it stands
//! for any number of rows, and a function has no known value at it.

use super::eval::Evaluator;
use super::sym::{Elements, Sym};
use crate::lang::tla::expr::Op;
use crate::lang::tla::hub::logic::{Doubt, Formula, Sort, Var};
use crate::lang::tla::spec::{Constant, Slot};
use crate::lang::tla::value::Value;

impl Sym {
    pub fn as_slot(&self) -> Option<Slot> {
        if let Sym::Atom(value) = self { Slot::of(value) } else { None }
    }

    /// The function with these items.
    pub fn table(items: impl IntoIterator<Item = (Value, Sym)>) -> Sym {
        let item = |(key, it): (Value, Sym)| {
            let it = if Slot::is_another(&key) { Sym::Unknown(Doubt::OPEN) } else { it };
            (key, it)
        };
        let mut items = Vec::from_iter(items.into_iter().map(item));
        items.sort_by(|a, b| a.0.cmp(&b.0));
        Sym::Table(items.into())
    }
}

impl Slot {
    pub(super) fn equals(self, other: Slot) -> Formula {
        if [self, other] == [Slot::Another; 2] { Doubt::OPEN.into() } else { (self == other).into() }
    }
}

/// The slots that are not followed. There may be none.
pub fn others() -> Elements {
    Elements::one(Sym::Atom(Slot::Another.value())).given(Doubt::OPEN.into())
}

impl Evaluator<'_> {
    /// The constant, if some set is one of slots.
    pub fn slots(&self) -> Option<usize> {
        self.spec.constants.iter().position(|(_, it)| matches!(it, Constant::Slots(_)))
    }

    /// Beside anything else, a slot is like any member of a set of values.
    pub fn as_member(&self, value: &Sym) -> Sym {
        let slots = value.as_slot().and_then(|_| self.slots());
        slots.map_or_else(|| value.clone(), |slots| Sym::Item(Var::new(Sort::Member(slots)).into()))
    }

    /// The domain of a table. One that has a key for another slot has it for all of them.
    pub fn keys(&self, items: &[(Value, Sym)]) -> Sym {
        let (others, own): (Vec<_>, Vec<_>) = items.iter().map(|(key, _)| key).partition(|key| Slot::is_another(key));
        let own = Sym::Lazy(Op::Enumeration, own.into_iter().map(Sym::from).collect(), None);
        match others.first().and_then(|_| self.slots()) {
            Some(slots) => Sym::Lazy(Op::Union, [own, Sym::Lazy(Op::Constant(slots), [].into(), None)].into(), None),
            None => own,
        }
    }
}
