//! Processes, rounds and values, and the simplest statements about them.

use crate::lang::tla::hub::shape::Shape;
pub use crate::lang::tla::hub::shape::Sort;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Only the order of these numbers has any effect, so threads can share the supply.
fn fresh() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var {
    id: u64,
    pub sort: Sort,
}

impl Var {
    pub fn new(sort: Sort) -> Var {
        Var { id: fresh(), sort }
    }
}

impl std::fmt::Display for Var {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}{}",
            match self.sort {
                Sort::Process => 'p',
                Sort::Round => 'r',
                Sort::Member(_) => 'v',
                Sort::Identity => 'i',
            },
            self.id
        )
    }
}

/// A name that ranges over sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SetId(u64);

impl SetId {
    pub fn fresh() -> SetId {
        SetId(fresh())
    }
}

/// One leaf of one shape of a cell. While the cell has another shape it is no member of its sort, and no formula depends
/// on the truth of an atom that reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Payload {
    pub cell: usize,
    /// Which of how many.
    pub shape: usize,
    pub shapes: usize,
    pub leaf: usize,
    pub sort: Sort,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Var(Var),
    Number(i64),
    /// A round plus a number that is not 0.
    Shift(Arc<Term>, i64),
    /// With the indices of its cell.
    Payload(Payload, Arc<[Term]>),
    /// The process that this constant is.
    Named(usize),
    /// The process that leads this round.
    Leader(Arc<Term>),
}

impl From<Var> for Term {
    fn from(var: Var) -> Term {
        Term::Var(var)
    }
}

impl Term {
    pub fn sort(&self) -> Sort {
        match self {
            Term::Var(Var { sort, .. }) | Term::Payload(Payload { sort, .. }, _) => *sort,
            Term::Number(_) | Term::Shift(..) => Sort::Round,
            Term::Named(_) | Term::Leader(_) => Sort::Process,
        }
    }

    /// A round as a term that is no sum, if it has one, and a number.
    pub fn split(&self) -> (Option<&Term>, i64) {
        match self {
            Term::Number(number) => (None, *number),
            Term::Shift(base, number) => (Some(base), *number),
            _ => (Some(self), 0),
        }
    }

    pub fn plus(&self, number: i64) -> Term {
        match (self.split().0, self.split().1.saturating_add(number)) {
            (None, sum) => Term::Number(sum),
            (Some(base), 0) => base.clone(),
            (Some(base), sum) => Term::Shift(Arc::new(base.clone()), sum),
        }
    }

    fn parts(&self) -> &[Term] {
        match self {
            Term::Shift(inner, _) | Term::Leader(inner) => std::slice::from_ref(inner),
            Term::Payload(_, indices) => indices,
            _ => &[],
        }
    }

    /// Itself and the terms in it, outermost first.
    pub fn all(&self) -> Vec<&Term> {
        [self].into_iter().chain(self.parts().iter().flat_map(Term::all)).collect()
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.all().into_iter().filter_map(Term::as_var)
    }

    pub fn as_var(&self) -> Option<Var> {
        if let Term::Var(var) = self { Some(*var) } else { None }
    }

    /// Replaces each outermost term for which `image` has one.
    pub fn map(&self, image: &dyn Fn(&Term) -> Option<Term>) -> Term {
        image(self).unwrap_or_else(|| match self {
            Term::Shift(base, number) => base.map(image).plus(*number),
            Term::Leader(round) => Term::Leader(Arc::new(round.map(image))),
            Term::Payload(of, indices) => Term::Payload(*of, indices.iter().map(|index| index.map(image)).collect()),
            _ => self.clone(),
        })
    }

    pub fn replace(&self, old: &Term, new: &Term) -> Term {
        self.map(&|term| (term == old).then(|| new.clone()))
    }
}

/// Something that has one of a few values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Finite {
    /// The region of a process.
    Region,
    /// Which of its shapes this cell has, at some indices.
    Cell(usize),
}

/// What sets one process apart from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Office {
    Constant(usize),
    /// It is in this cell, which is shared and never changes.
    Stored(Payload),
    /// It leads the round that is the second argument.
    Leader,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Predicate {
    Less,
    Equal,
    /// The round is not past the last.
    Within,
    /// The value is among those with these bits, of `all`. It is never negated.
    Among {
        of: Finite,
        bits: u64,
        all: u64,
    },
    /// The relation has this row.
    Has(usize),
    /// The set has the element of this shape, with these leaves.
    In(SetId, Shape),
    /// The set, which is a subset of what is stored, has the element of this row of the relation.
    Holds(SetId, usize),
    /// A correct process has added this row of the relation, of which the forgotten columns are left out.
    Sent(usize),
    /// A row that is in the relation has these values in the forgotten columns with these bits, which come last. Some do.
    Forgotten(usize, u64),
    /// The second term is a name for the first, which is a payload. Unlike an equation, this is never solved.
    Is,
    Office(Office),
    /// A Byzantine process holds the office.
    Usurped(Office),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    pub predicate: Predicate,
    pub args: Vec<Term>,
}

impl Atom {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.args.iter().flat_map(Term::all)
    }

    pub fn set(&self) -> Option<SetId> {
        if let Predicate::In(set, _) | Predicate::Holds(set, _) = self.predicate { Some(set) } else { None }
    }

    /// The cells that it reads.
    pub fn cells(&self) -> impl Iterator<Item = usize> {
        let own = match self.predicate {
            Predicate::Among { of: Finite::Cell(cell), .. } => Some(cell),
            _ => None,
        };
        own.into_iter().chain(self.terms().filter_map(Term::cell))
    }

    /// The relation that it reads.
    pub fn relation(&self) -> Option<usize> {
        use Predicate::{Has, Holds, Sent};
        if let Has(id) | Holds(_, id) | Sent(id) = self.predicate { Some(id) } else { None }
    }
}

impl Term {
    pub fn cell(&self) -> Option<usize> {
        if let Term::Payload(payload, _) = self { Some(payload.cell) } else { None }
    }
}
