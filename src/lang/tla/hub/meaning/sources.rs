//! Does away with a set in which a process collects replies, by where its elements come from.
//!
//! A proposer puts an acceptor into `promises[p]` only if that has sent a promise for `bal[p]`, and it empties the set
//! when `bal[p]` changes. So the set is at all times *some* set of those who have sent such a promise, and a step that
//! reads it gets any one of these. Each behaviour is then a run of the new machine, with its own sets for those.
//!
//! What is known of an element is its *source*, a row that was there when it was added, and some *links* between the
//! columns of that and what the collector holds now. A link is established when the element is added, and no move
//! breaks it while the element stays. If some move may, the collector has a flag that says whether one has since the
//! set was last emptied.

use super::effects::{Change, Deed};
use super::goal::Goal;
use super::layout::{Kind, Layout, Spot};
use super::machine::{Machine, Move};
use super::registers::is_below;
use crate::lang::tla::hub::logic::{
    Atom, Bound, Formula, Node, Predicate, SetId, Solved, Sort, Term, Var, close, renamed, solve,
};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::value::Value;
use std::collections::BTreeMap;

/// The most ways to add an element that one change is split into.
const MAX_WAYS: usize = 16;

/// The rows of one relation, as far as one process has collected them.
struct Collection {
    relation: usize,
    /// A name for each column.
    row: Vec<Var>,
    /// The column of the collector.
    owner: usize,
}

/// One way in which a move adds a row.
struct Way<'m> {
    of: &'m Move,
    /// The names of the move, and what they are here.
    names: (Vec<Var>, Vec<Term>),
    cond: Formula,
    terms: Vec<Term>,
    /// The relation and the terms of the source. Only the collector itself can be added with none.
    source: Option<(usize, Vec<Term>)>,
}

/// That a column of a source is what a register of the collector holds, or is not above that.
#[derive(Clone, Copy)]
struct Link {
    cell: usize,
    is_exact: bool,
}

impl Link {
    fn test(self, column: &Term, held: Option<&Term>) -> Formula {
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

    fn collector(&self) -> Term {
        self.row[self.owner].into()
    }

    /// That a row of this collector is there, and the move neither takes it out nor adds it anew.
    fn stays(&self, it: &Move, collector: &Term) -> Formula {
        let mut row = self.terms();
        row[self.owner] = collector.clone();
        let own =
            it.changes.iter().filter(|it| [Deed::Add(self.relation), Deed::Remove(self.relation)].contains(&it.deed));
        let is_hit = |it: &Change| Formula::exists_all(&it.vars, it.cond.clone() & Formula::all_equal(&it.terms, &row));
        Formula::atom(Predicate::Has(self.relation), row.clone()) & !Formula::any(own.map(is_hit))
    }
}

/// A machine as it is being rewritten, with the spots that have been added to it.
struct Rewriting {
    machine: Machine,
    /// For a relation that can lose rows, the one with all that it has ever had.
    shadows: BTreeMap<usize, usize>,
    /// For a relation and a register, the flag that says that their links may be broken.
    flags: BTreeMap<(usize, usize), usize>,
}

impl Machine {
    pub fn has_collection(&self) -> bool {
        self.collections().iter().any(|it| self.ways_into(it).is_some())
    }

    /// The machine and its goals without the collections. The goals have not been split into their ways.
    pub fn with_sources(&self, mut goals: Vec<Goal>) -> (Machine, Vec<Goal>) {
        let mut this = Rewriting { machine: self.clone(), shadows: BTreeMap::new(), flags: BTreeMap::new() };
        let origins = |it: Collection| {
            let each = Formula::any(self.ways_into(&it)?.iter().map(|way| this.origin(self, &it, way)));
            Some((it, each))
        };
        let known = Vec::from_iter(self.collections().into_iter().filter_map(origins));
        let read = |formula: &Formula, set: SetId| {
            formula.map_atoms(&mut |atom, helps| {
                let (it, origins) = known.iter().find(|(it, _)| atom.predicate == Predicate::Has(it.relation))?;
                let is_in = Formula::atom(Predicate::In(set, Shape::Held(it.relation)), atom.args.clone());
                Some(if helps { is_in & renamed(origins).instance(&it.row, &atom.args) } else { is_in })
            })
        };
        let mut machine = this.machine;
        for it in &mut machine.moves {
            let set = SetId::fresh();
            it.guard = read(&it.guard, set);
            it.changes.iter_mut().for_each(|change| change.cond = read(&change.cond, set));
            let reads = |formula: &Formula| formula.has_atom(|atom| atom.set() == Some(set));
            it.bound
                .extend((reads(&it.guard) || it.changes.iter().any(|it| reads(&it.cond))).then_some(Bound::Set(set)));
        }
        let machine = machine.counting_senders();
        for goal in &mut goals {
            let set = SetId::fresh();
            *goal = goal.map(&mut |formula| close(&[Bound::Set(set)], machine.with_senders(&read(formula, set))));
        }
        (machine, goals)
    }

    /// The relations that start empty, in which a process has rows that name another.
    fn collections(&self) -> Vec<Collection> {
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
    fn ways_into(&self, collection: &Collection) -> Option<Vec<Way<'_>>> {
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
    fn establishes(&self, way: &Way, collector: &Term, link: Link, term: &Term) -> bool {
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
    fn breaches(&self, collection: &Collection, link: Link, sort: Sort) -> Vec<(usize, &Change)> {
        let column = Term::from(Var::new(sort));
        let each = self.moves.iter().enumerate().flat_map(|(at, it)| {
            let breaks = |(change, new): &(&Change, Option<Term>)| {
                let held = self.before(link.cell, &change.terms[0], &|old| link.test(&column, old));
                let is_broken = held & !link.test(&column, new.as_ref()) & collection.stays(it, &change.terms[0]);
                !self.is_impossible(&(is_broken & change.cond.clone() & it.guard.clone()))
            };
            Vec::from_iter(self.stores(it, link.cell).into_iter().filter(breaks).map(|(change, _)| (at, change)))
        });
        each.collect()
    }
}

impl Rewriting {
    /// What is true of a row that was added in this way, for as long as it stays. `old` is the machine as it was.
    fn origin(&mut self, old: &Machine, collection: &Collection, way: &Way) -> Formula {
        let (relation, args) = way.source.clone().unzip();
        let terms = [&way.terms[..], &args.unwrap_or_default()].concat();
        let hidden = Vec::from_iter(terms[way.terms.len()..].iter().map(|it| Var::new(it.sort())));
        let names = Vec::from_iter(collection.row.iter().chain(&hidden).map(|&var| Term::from(var)));
        let mut parts = Vec::new();
        for (at, term) in terms.iter().enumerate() {
            match terms[..at].iter().position(|other| other == term) {
                Some(first) => parts.push(Formula::equal(&names[first], &names[at])),
                None if term.sort() == Sort::Process => {}
                None => parts.extend(self.links(old, collection, way, (term, &names[at]))),
            }
        }
        parts
            .extend(relation.map(|it| Formula::atom(Predicate::Has(self.ever(it)), names[way.terms.len()..].to_vec())));
        Formula::exists_all(&hidden, Formula::all(parts))
    }

    /// The links of one term, with its name in them.
    fn links(
        &mut self,
        old: &Machine,
        collection: &Collection,
        way: &Way,
        (term, name): (&Term, &Term),
    ) -> Vec<Formula> {
        let (sort, collector) = (term.sort(), collection.collector());
        let link = |cell: usize| {
            // What the step itself may store the term in is a running maximum, if it is anything.
            let is_exact = [true, false]
                .into_iter()
                .filter(|&it| if it { old.stores(way.of, cell).is_empty() } else { sort == Sort::Round });
            let mut each = is_exact.map(|is_exact| Link { cell, is_exact });
            let link = each.find(|&link| old.establishes(way, &way.terms[collection.owner], link, term))?;
            let breaches = old.breaches(collection, link, sort);
            let holds = old.before(cell, &collector, &|held| link.test(name, held));
            if breaches.is_empty() {
                return Some(holds);
            }
            (link.is_exact && sort == Sort::Round).then_some(())?;
            let flag = self.flag(old, collection, cell, &breaches);
            Some(holds | self.machine.layout.has_shape(flag, 1, std::slice::from_ref(&collector)))
        };
        old.registers(sort).filter_map(link).collect()
    }

    /// A flag of each collector, which these changes of a register raise. A move that empties the set lowers it.
    fn flag(&mut self, old: &Machine, collection: &Collection, cell: usize, breaches: &[(usize, &Change)]) -> usize {
        let (machine, new) = (&mut self.machine, self.flags.len());
        let flag = *self.flags.entry((collection.relation, cell)).or_insert(machine.layout.spots.len());
        if self.flags.len() == new {
            return flag;
        }
        let (register, shapes) = (&old.layout[cell], [false, true].map(|it| Shape::Literal(Value::Bool(it))));
        let name = format!("{} is older than {}", old.layout[Layout::spot_of(collection.relation)].name, register.name);
        machine.layout.spots.push(Spot { name, kind: Kind::Cell(shapes.into()), ..register.clone() });
        let set = |to: usize, like: &Change| Change {
            deed: Deed::Set(flag, to),
            terms: like.terms[..1].to_vec(),
            ..like.clone()
        };
        let (vars, cond) = (register.indices.clone(), register.domain.clone());
        machine.seeds.push(Change { deed: Deed::Set(flag, 0), vars, cond, terms: register.terms() });
        for (at, it) in old.moves.iter().enumerate() {
            let raised =
                Vec::from_iter(breaches.iter().filter(|(own, _)| *own == at).map(|(_, change)| set(1, change)));
            let removal =
                it.changes.iter().find(|it| it.deed == Deed::Remove(collection.relation) && raised.is_empty());
            let collector =
                removal.and_then(|it| it.terms[collection.owner].as_var().filter(|own| !it.vars.contains(own)));
            let empties = |own: &Var| old.is_impossible(&(collection.stays(it, &(*own).into()) & it.guard.clone()));
            let lowered = collector.filter(empties).map(|own| Change {
                deed: Deed::Set(flag, 0),
                vars: Vec::new(),
                cond: true.into(),
                terms: vec![own.into()],
            });
            machine.moves[at].changes.extend(raised.into_iter().chain(lowered));
        }
        flag
    }

    /// A relation with all the rows that this one has ever had.
    fn ever(&mut self, relation: usize) -> usize {
        let machine = &mut self.machine;
        if machine.moves.iter().flat_map(|it| &it.changes).all(|it| it.deed != Deed::Remove(relation)) {
            return relation;
        }
        *self.shadows.entry(relation).or_insert_with(|| {
            let (spot, shadow) =
                (&machine.layout[Layout::spot_of(relation)], Layout::relation(machine.layout.spots.len(), 0));
            let kind = Kind::Set(vec![machine.layout.shape_of(relation).clone()]);
            machine.layout.spots.push(Spot { name: format!("{} ever", spot.name), kind, ..spot.clone() });
            for changes in machine.moves.iter_mut().map(|it| &mut it.changes).chain([&mut machine.seeds]) {
                let added = changes.iter().filter(|it| it.deed == Deed::Add(relation));
                changes.extend(Vec::from_iter(added.map(|it| Change { deed: Deed::Add(shadow), ..it.clone() })));
            }
            shadow
        })
    }
}
