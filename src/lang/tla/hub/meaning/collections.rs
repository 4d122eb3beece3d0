//! Finds the sets in which a process collects replies, the ways in which a row gets into one, and which links between
//! that row and the collector are made and broken.

use super::effects::{Change, Deed};
use super::layout::{Kind, Layout};
use super::machine::{Machine, Move};
use super::registers::is_below;
use crate::lang::tla::hub::logic::{Atom, Bound, Formula, Node, Predicate, Solved, Sort, Term, Var, solve};

/// The most ways to add an element that one change is split into.
const MAX_WAYS: usize = 16;

/// The rows of one relation, as far as one process has collected them.
pub struct Collection {
    pub relation: usize,
    /// A name for each column.
    pub row: Vec<Var>,
    /// The column of the collector.
    pub owner: usize,
}

/// One way in which a move adds a row.
pub struct Way<'m> {
    pub of: &'m Move,
    /// The names of the move, and what they are here.
    names: (Vec<Var>, Vec<Term>),
    cond: Formula,
    pub terms: Vec<Term>,
    /// The relation and the terms of the source. Only the collector itself can be added with none.
    pub source: Option<(usize, Vec<Term>)>,
}

/// That a column of a source is what a register of the collector holds, or is not above that.
#[derive(Clone, Copy)]
pub struct Link {
    pub cell: usize,
    pub is_exact: bool,
}

impl Link {
    pub fn test(self, column: &Term, held: Option<&Term>) -> Formula {
        match held {
            _ if !self.is_exact => !is_below(held, Some(column)),
            Some(held) if held.sort() == column.sort() => Formula::equal(held, column),
            _ => false.into(),
        }
    }
}

impl Collection {
    fn terms(&self) -> Vec<Term> {
        self.row.iter().map(|&var| var.into()).collect()
    }

    pub fn collector(&self) -> Term {
        self.row[self.owner].into()
    }

    /// That a row of this collector is there, and the move neither takes it out nor adds it anew.
    pub fn stays(&self, it: &Move, collector: &Term) -> Formula {
        let mut row = self.terms();
        row[self.owner] = collector.clone();
        let own =
            it.changes.iter().filter(|it| [Deed::Add(self.relation), Deed::Remove(self.relation)].contains(&it.deed));
        let is_hit = |it: &Change| it.is_made(|terms| Formula::all_equal(terms, &row));
        Formula::atom(Predicate::Has(self.relation), row.clone()) & !Formula::any(own.map(is_hit))
    }
}

impl Machine {
    pub fn has_collection(&self) -> bool {
        self.collections().iter().any(|it| self.ways_into(it).is_some())
    }

    /// The relations that start empty, in which a process has rows that name another.
    pub(super) fn collections(&self) -> Vec<Collection> {
        let formulas = || self.moves.iter().flat_map(|it| it.changes.iter().map(|it| &it.cond).chain([&it.guard]));
        let collection = |(spot, shape): (usize, usize)| {
            let relation = Layout::relation(spot, shape);
            let (row, is_process) = (self.layout.columns(relation), |var: &Var| var.sort == Sort::Process);
            let owner = self.layout[spot].indices.iter().position(is_process)?;
            let has_subset = |atom: &Atom| matches!(atom.predicate, Predicate::Holds(_, own) if own == relation);
            let fits = row.iter().filter(|it| is_process(it)).count() > 1
                && self.seeds.iter().all(|seed| seed.deed != Deed::Add(relation))
                && !formulas().any(|it| it.has_atom(has_subset));
            fits.then_some(Collection { relation, row, owner })
        };
        let sets = self.layout.spots.iter().enumerate().filter(|(_, it)| matches!(it.kind, Kind::Set(_)));
        sets.flat_map(|(spot, it)| (0..it.shapes().len()).map(move |shape| (spot, shape)))
            .filter_map(collection)
            .collect()
    }

    /// There are none if some row is put in by another process, or has no source.
    pub(super) fn ways_into(&self, collection: &Collection) -> Option<Vec<Way<'_>>> {
        let mut found = Vec::new();
        for of in &self.moves {
            for change in of.changes.iter().filter(|it| it.deed == Deed::Add(collection.relation)) {
                let collector = &change.terms[collection.owner];
                let is_anothers = |it: &Change| {
                    let indices = &it.terms[..self.layout[it.deed.spot()].indices.len()];
                    matches!(it.deed, Deed::Set(..))
                        && indices.iter().any(|it| it.sort() == Sort::Process && it != collector)
                };
                let is_fixed = collector.as_var().is_some_and(|it| !change.vars.contains(&it));
                (is_fixed && !of.changes.iter().any(is_anothers)).then_some(())?;
                found.extend(self.ways_of(of, change, collection)?);
            }
        }
        found.iter().any(|way| way.source.is_some()).then_some(found)
    }

    fn ways_of<'m>(&self, of: &'m Move, change: &Change, collection: &Collection) -> Option<Vec<Way<'m>>> {
        let (names, mut found) = (Bound::split(&of.bound).0, Vec::new());
        let terms = change.terms.iter().cloned().chain(names.iter().map(|&name| name.into())).collect();
        let whole =
            Solved { vars: [&names[..], &change.vars].concat(), cond: of.guard.clone() & change.cond.clone(), terms };
        let mut pending = solve(&mut self.known.clone(), whole);
        while let Some(Solved { vars, cond, mut terms }) = pending.pop() {
            (found.len() + pending.len() < MAX_WAYS).then_some(())?;
            let row = &terms[..collection.row.len()];
            let others =
                Vec::from_iter(row.iter().filter(|it| it.sort() == Sort::Process && **it != row[collection.owner]));
            let is_source = |atom: &Atom| {
                atom.relation().is_some_and(|it| it != collection.relation)
                    && others.iter().all(|it| atom.args.contains(it))
            };
            let source = cond.conjuncts().iter().find_map(|part| match part.node() {
                Node::Atom(atom, true) if is_source(atom) => Some((atom.relation()?, atom.args.clone())),
                _ => None,
            });
            let has_source = |part: &Formula| part.atoms().into_iter().any(|(atom, helps)| helps && is_source(atom));
            if source.is_some() || others.is_empty() {
                let values = terms.split_off(collection.row.len());
                found.push(Way { of, names: (names.clone(), values), cond, terms, source });
                continue;
            }
            let opened = cond.open_at(|_, inner| has_source(inner)).map(|(_, body)| vec![body]);
            for cond in opened.or_else(|| cond.split_at(has_source))? {
                pending
                    .extend(solve(&mut self.known.clone(), Solved { vars: vars.clone(), cond, terms: terms.clone() }));
            }
        }
        Some(found)
    }

    /// Whether the link is true of this term once the row has been added.
    pub(super) fn establishes(&self, way: &Way, collector: &Term, link: Link, term: &Term) -> bool {
        // The names of the way are those of the move, so the two terms get theirs last.
        let own = [collector, term].map(|it| Var::new(it.sort()));
        let fails = self.after(way.of, link.cell, &own[0].into(), &|held| !link.test(&own[1].into(), held));
        let (names, values) = (&way.names.0, &way.names.1);
        let terms = [values, &[collector.clone(), term.clone()][..]].concat();
        fails
            .iter()
            .all(|it| self.is_impossible(&(it.instance(&[names, &own[..]].concat(), &terms) & way.cond.clone())))
    }

    /// The changes that may break a link of a row that stays, each with the number of its move.
    pub(super) fn breaches(&self, collection: &Collection, link: Link, sort: Sort) -> Vec<(usize, &Change)> {
        let column = Term::from(Var::new(sort));
        let each = self.moves.iter().enumerate().flat_map(|(at, it)| {
            let breaks = |(change, new): &(&Change, Option<Term>)| {
                let held = self.before(link.cell, &change.terms[0], &|old| link.test(&column, old));
                let is_broken = held & !link.test(&column, new.as_ref()) & collection.stays(it, &change.terms[0]);
                !self.cannot(it, change, is_broken)
            };
            Vec::from_iter(self.stores(it, link.cell).into_iter().filter(breaks).map(|(change, _)| (at, change)))
        });
        each.collect()
    }
}
