//! The cells in which each process holds one round or one value, before a move and after it.

use super::effects::{Change, Deed};
use super::layout::Kind;
use super::machine::{Machine, Move};
use crate::lang::tla::hub::logic::{Formula, Sort, Term};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::value::Value;

/// To see that a formula is false, so many of its disjunctions are multiplied out, with up to so many nodes each.
const MAX_SPLITS: usize = 3;
const MAX_SPLIT: usize = 12;

/// A test of what such a cell holds. A literal that is no number comes as `None`.
pub type Test<'a> = dyn Fn(Option<&Term>) -> Formula + 'a;

/// It takes `None` to be below all numbers.
pub fn is_below(low: Option<&Term>, high: Option<&Term>) -> Formula {
    low.zip(high).map_or(high.is_some().into(), |(low, high)| Formula::less(low, high))
}

fn held(shape: &Shape, leaves: &[Term]) -> Option<Term> {
    match shape {
        Shape::Literal(Value::Int(number)) => Some(Term::Number(*number)),
        _ => leaves.first().cloned(),
    }
}

impl Machine {
    /// Those that hold something of this sort, or else a literal.
    pub(super) fn registers(&self, sort: Sort) -> impl Iterator<Item = usize> {
        let own = Shape::from(sort);
        (0..self.layout.spots.len()).filter(move |&cell| {
            let (spot, fits) =
                (&self.layout[cell], |shape: &Shape| *shape == own || matches!(shape, Shape::Literal(_)));
            matches!(&spot.kind, Kind::Cell(shapes) if shapes.contains(&own) && shapes.iter().all(fits))
                && matches!(spot.indices[..], [index] if index.sort == Sort::Process)
        })
    }

    /// That what a process has in one passes a test.
    pub(super) fn before(&self, cell: usize, process: &Term, test: &Test) -> Formula {
        let indices = std::slice::from_ref(process);
        Formula::any(self.layout[cell].shapes().iter().enumerate().map(|(at, shape)| {
            let leaves = self.layout.payloads(cell, at).into_iter().map(|it| Term::Payload(it, indices.into()));
            self.layout.has_shape(cell, at, indices) & test(held(shape, &Vec::from_iter(leaves)).as_ref())
        }))
    }

    /// Each change of one that a move makes, with what it stores.
    pub(super) fn stores<'m>(&self, it: &'m Move, cell: usize) -> Vec<(&'m Change, Option<Term>)> {
        let own = it.changes.iter().filter(|change| matches!(change.deed, Deed::Set(own, _) if own == cell));
        own.map(|change| (change, self.stored(change.deed, &change.terms))).collect()
    }

    fn stored(&self, deed: Deed, terms: &[Term]) -> Option<Term> {
        let Deed::Set(cell, shape) = deed else { return None };
        held(&self.layout[cell].shapes()[shape], &terms[1..])
    }

    /// The ways in which it can pass a test after the move.
    pub(super) fn after(&self, it: &Move, cell: usize, process: &Term, test: &Test) -> Vec<Formula> {
        let (stores, is_its) = (self.stores(it, cell), |terms: &[Term]| Formula::equal(&terms[0], process));
        let is_kept = Formula::all(stores.iter().map(|(change, _)| !change.is_made(is_its)));
        let each = stores
            .iter()
            .map(|(change, _)| change.is_made(|terms| is_its(terms) & test(self.stored(change.deed, terms).as_ref())));
        each.chain([is_kept & self.before(cell, process, test)]).collect()
    }

    /// Whether it is plain that the formula is false whenever the move makes the change.
    pub(super) fn cannot(&self, it: &Move, change: &Change, formula: Formula) -> bool {
        self.is_impossible(&(formula & change.cond.clone() & it.guard.clone()))
    }

    /// Whether it is plain that the formula is false.
    pub(super) fn is_impossible(&self, formula: &Formula) -> bool {
        fn within(machine: &Machine, formula: &Formula, splits: usize) -> bool {
            let formula = machine.known.clone().simplify(formula);
            let cases = || formula.split_at(|part| splits > 0 && part.size() <= MAX_SPLIT);
            formula.is(false)
                || machine.known.has_cycle(&formula)
                || cases().is_some_and(|cases| cases.iter().all(|case| within(machine, case, splits - 1)))
        }
        within(self, formula, MAX_SPLITS)
    }
}
