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

use super::collections::{Collection, Link, Way};
use super::effects::{Change, Deed};
use super::goal::Goal;
use super::layout::{Kind, Layout, Spot};
use super::machine::Machine;
use crate::lang::tla::hub::logic::{Bound, Formula, Predicate, SetId, Sort, Term, Var, close, renamed};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::value::Value;
use std::collections::BTreeMap;

/// A machine as it is being rewritten, with the spots that have been added to it.
struct Rewriting {
    machine: Machine,
    /// For a relation that can lose rows, the one with all that it has ever had.
    shadows: BTreeMap<usize, usize>,
    /// For a relation and a register, the flag that says that their links may be broken.
    flags: BTreeMap<(usize, usize), usize>,
}

impl Machine {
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
            let kinds = [(true, old.stores(way.of, cell).is_empty()), (false, sort == Sort::Round)];
            let mut each = kinds.into_iter().filter(|(_, fits)| *fits).map(|(is_exact, _)| Link { cell, is_exact });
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
