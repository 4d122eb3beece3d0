//! Which cells and relations a property depends on, and where the system keeps each.

use super::witness::Kinds;
use crate::lang::tla::hub::logic::{
    Atom, Doubt, Finite, Formula, Known, Node, Office, Predicate, Sort, Sum, Term, Var, close, if_member, if_no_member,
};
use crate::lang::tla::hub::meaning::{Change, Deed, Goal, Layout, Machine, Move};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::problem::Place;
use crate::lang::tla::spec::Spec;
use std::collections::{BTreeMap, BTreeSet};

/// A cell or a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    Cell(usize),
    Relation(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    /// In variables of the process that is this one of its indices. It has at most one more index.
    Process(usize),
    Shared,
    /// Nowhere, for this reason.
    Lost(&'static str),
}

pub struct Cell {
    pub home: Home,
    /// Its first shape and leaves, if those are always the same.
    pub first: Option<(usize, Vec<Term>)>,
    pub can_change: bool,
    /// It is shared, holds rounds or values, and no move reads it. Only which values it has ever had is followed, since
    /// that does nothing but grow.
    pub is_history: bool,
}

/// Each row is a message of its owner, if there is a column of processes, and else of anyone.
pub struct Relation {
    pub columns: Vec<Var>,
    /// For each column, the first that is equal to it in all rows.
    pub same: Vec<usize>,
    pub owner: Option<usize>,
    /// The columns that are fields of the message.
    pub fields: Vec<usize>,
    /// The other columns of processes.
    pub forgotten: Vec<usize>,
    /// If there is one such, and a correct process adds a row for all processes of some regions at once: those regions.
    pub audience: Option<u64>,
    /// The rows that are always there, and those that can be there with no correct process having sent them.
    pub floor: Formula,
    pub ceiling: Formula,
    pub can_shrink: bool,
    /// It has only the owner's column, and is a Boolean variable of that process. This is its first value, if it has one.
    pub flag: Option<Option<bool>>,
}

pub struct Storage {
    pub layout: Layout,
    pub known: Known,
    pub sizes: Vec<Sum>,
    /// The region whose processes have no state, and are the hub's Byzantine ones.
    pub faulty: Option<usize>,
    /// The one way to set a process apart that the hub follows.
    pub office: Option<Office>,
    pub cells: BTreeMap<usize, Cell>,
    pub relations: BTreeMap<usize, Relation>,
    pub kinds: Kinds,
    /// Where each variable is declared.
    pub places: Vec<Place>,
}

impl Holder {
    pub fn of(deed: Deed) -> Holder {
        match deed {
            Deed::Set(cell, _) => Holder::Cell(cell),
            Deed::Add(relation) | Deed::Remove(relation) => Holder::Relation(relation),
        }
    }

    pub fn read_by(atom: &Atom) -> impl Iterator<Item = Holder> {
        atom.cells().map(Holder::Cell).chain(atom.relation().map(Holder::Relation))
    }
}

fn processes(vars: &[Var]) -> Vec<usize> {
    (0..vars.len()).filter(|&at| vars[at].sort == Sort::Process).collect()
}

/// What follows from a formula about the constants alone.
fn stateless(formula: &Formula) -> Formula {
    let open = formula.map(&mut |part, helps| match part.node() {
        Node::Atom(atom, _) => (Holder::read_by(atom).next().is_some() || atom.set().is_some()).then(|| helps.into()),
        Node::Exists(var, _) | Node::Forall(var, _) if var.sort == Sort::Process => Some(helps.into()),
        Node::Natural(_) => Some(helps.into()),
        _ => None,
    });
    let is_office = |term: &Term| term.sort() == Sort::Process && term.as_var().is_none();
    open.map_atoms(&mut |atom, helps| atom.terms().any(is_office).then(|| helps.into())).may()
}

/// The regions for all of whose processes a change adds a row, in the one forgotten column.
fn audience(change: &Change, forgotten: &[usize]) -> Option<u64> {
    let &[column] = forgotten else { return None };
    // A doubt has no names, and yet can depend on one.
    let each = change.terms[column].as_var().filter(|var| change.vars.contains(var) && !change.cond.has_doubt())?;
    (change.terms.iter().flat_map(Term::vars).filter(|&var| var == each).count() == 1).then_some(())?;
    change.cond.conjuncts().iter().filter(|part| part.mentions(each)).try_fold(u64::MAX, |all, part| {
        match part.node() {
            Node::Atom(Atom { predicate: Predicate::Among { of: Finite::Region, bits, .. }, args }, _)
                if *args == [each.into()] =>
            {
                Some(all & bits)
            }
            _ => None,
        }
    })
}

/// The formulas and the terms on which it depends what a move does to some holders.
fn inputs<'m>(it: &'m Move, cone: &BTreeSet<Holder>) -> (Vec<&'m Formula>, Vec<&'m Term>) {
    let changes = || it.changes.iter().filter(|change| cone.contains(&Holder::of(change.deed)));
    let formulas = changes().next().map(|_| &it.guard).into_iter().chain(changes().map(|change| &change.cond));
    (formulas.collect(), changes().flat_map(|change| &change.terms).flat_map(Term::all).collect())
}

impl Storage {
    pub fn new(spec: &Spec, machine: &Machine, goals: &[Goal]) -> Storage {
        let (mut cone, mut offices) = (BTreeSet::new(), BTreeSet::new());
        loop {
            let (formulas, terms): (Vec<_>, Vec<_>) = machine.moves.iter().map(|it| inputs(it, &cone)).unzip();
            let formulas = goals.iter().flat_map(Goal::formulas).chain(formulas.into_iter().flatten());
            let atoms: Vec<&Atom> = formulas.flat_map(Formula::atoms).map(|(atom, _)| atom).collect();
            let terms: Vec<&Term> =
                atoms.iter().flat_map(|atom| atom.terms()).chain(terms.into_iter().flatten()).collect();
            let cells = terms.iter().filter_map(|term| term.cell()).map(Holder::Cell);
            let before = cone.len();
            cone.extend(atoms.iter().flat_map(|atom| Holder::read_by(atom)).chain(cells));
            offices.extend(terms.into_iter().filter_map(office_of));
            if cone.len() == before {
                break;
            }
        }
        let mut storage = Storage {
            layout: machine.layout.clone(),
            known: machine.known.clone(),
            sizes: machine.sizes.clone(),
            faulty: None,
            office: None,
            cells: BTreeMap::new(),
            relations: BTreeMap::new(),
            kinds: Kinds::new(machine),
            places: spec.variables.iter().map(|variable| variable.place).collect(),
        };
        storage.faulty = (0..machine.sizes.len())
            .rev()
            .find(|&region| machine.sizes.len() > 1 && storage.is_stateless(machine, region));
        for &holder in &cone {
            match holder {
                Holder::Cell(cell) => _ = storage.cells.insert(cell, storage.cell(machine, cell, &cone)),
                Holder::Relation(id) => _ = storage.relations.insert(id, storage.relation(machine, id)),
            }
        }
        let is_constant = |office: &Office| match office {
            Office::Stored(payload) => !storage.cells[&payload.cell].can_change,
            _ => true,
        };
        storage.office = offices.into_iter().rev().find(is_constant).or_else(|| storage.office_at_first(&machine.init));
        storage
    }

    /// An office that no step reads can still set the first state of its holder apart.
    fn office_at_first(&self, init: &Formula) -> Option<Office> {
        let init = self.open_part(init);
        let open = init.conjuncts().iter().filter(|part| part.has_atom(|atom| atom.cells().next().is_some()));
        let offices = open.flat_map(Formula::atoms).flat_map(|(atom, _)| atom.terms()).filter_map(office_of);
        offices.filter(|office| matches!(office, Office::Constant(_))).min()
    }

    pub fn in_region(&self, region: usize, process: &Term) -> Formula {
        Formula::among(Finite::Region, 1 << region, self.sizes.len(), vec![process.clone()])
    }

    pub fn is_faulty(&self, process: &Term) -> Formula {
        self.faulty.map_or(false.into(), |region| self.in_region(region, process))
    }

    /// The bits of the regions whose processes are correct.
    pub fn correct(&self) -> u64 {
        (0..self.sizes.len()).filter(|&region| Some(region) != self.faulty).map(|region| 1 << region).sum()
    }

    pub fn size(&self, bits: u64) -> Sum {
        let inside = self.sizes.iter().enumerate().filter(|(region, _)| bits >> region & 1 == 1);
        inside.fold(Sum::from(i64::from(self.sizes.is_empty())), |sum, (_, size)| sum.plus(1, size))
    }

    /// Whether no cell is indexed by its processes, and they add rows whatever the state is. This only picks the region
    /// that suits best: the system has all runs with any.
    fn is_stateless(&self, machine: &Machine, region: usize) -> bool {
        let can_be = |context: &Formula, process: &Term| {
            !self.known.clone().simplify(&(context.clone() & self.in_region(region, process))).is(false)
        };
        let has_cell = machine.seeds.iter().any(|seed| {
            let spot = &self.layout[seed.deed.spot()];
            matches!(seed.deed, Deed::Set(..))
                && processes(&spot.indices).first().is_some_and(|&at| can_be(&seed.cond, &seed.terms[at]))
        });
        let takes_care = |it: &Move| {
            let reads_state = it
                .guard
                .atoms()
                .into_iter()
                .any(|(atom, helps)| atom.cells().next().is_some() || (helps && atom.relation().is_some()));
            let is_its = |change: &Change| {
                let mut owners = change.terms.iter().filter(|term| term.sort() == Sort::Process).peekable();
                owners.peek().is_some()
                    && owners.all(|owner| {
                        owner.as_var().is_some() && can_be(&(it.guard.clone() & change.cond.clone()), owner)
                    })
            };
            reads_state && it.changes.iter().any(|change| change.vars.is_empty() && is_its(change))
        };
        !has_cell && !machine.moves.iter().any(takes_care)
    }

    fn cell(&self, machine: &Machine, cell: usize, cone: &BTreeSet<Holder>) -> Cell {
        let indices = &self.layout[cell].indices;
        let firsts: BTreeSet<_> = (machine.seeds.iter())
            .filter_map(|seed| match seed.deed {
                Deed::Set(own, shape) if own == cell => Some((shape, seed.terms[indices.len()..].to_vec())),
                _ => None,
            })
            .collect();
        let is_plain = |(_, leaves): &(usize, Vec<Term>)| leaves.iter().all(|leaf| matches!(leaf, Term::Number(_)));
        let first = firsts.first().filter(|first| firsts.len() == 1 && is_plain(first)).cloned();
        let home = match (&processes(indices)[..], indices.len(), &first) {
            ([_, _, ..], ..) => {
                Home::Lost("this variable has an entry for each two processes, and those are not followed")
            }
            ([_], 3.., _) => Home::Lost("this variable has more than two indices, so it is not followed"),
            ([_], 2, None) | ([], 1.., None) => {
                Home::Lost("the entries of this variable start with different values, so they are not followed")
            }
            (&[owner], ..) => Home::Process(owner),
            ([], ..) => Home::Shared,
        };
        let can_change = machine.can_change(cell);
        let is_read = |it: &Move| {
            let (formulas, terms) = inputs(it, cone);
            formulas.iter().any(|formula| formula.has_atom(|atom| atom.cells().any(|other| other == cell)))
                || terms.iter().any(|term| term.cell() == Some(cell))
        };
        let holds_more = self.layout[cell].shapes().iter().flat_map(|it| it.leaves()).any(|sort| sort != Sort::Process);
        let is_history = home == Home::Shared && can_change && holds_more && !machine.moves.iter().any(is_read);
        Cell { home, first, can_change, is_history }
    }

    fn relation(&self, machine: &Machine, id: usize) -> Relation {
        let columns = self.layout.columns(id);
        let (row, mut known): (Vec<Term>, _) = (columns.iter().map(|&var| var.into()).collect(), self.known.clone());
        (known.stays_within, known.first_round) = (false, 0);
        let with = |deed: Deed| {
            machine
                .moves
                .iter()
                .flat_map(move |it| it.changes.iter().filter(move |c| c.deed == deed).map(move |c| (it, c)))
        };
        let is_row = |change: &Change| change.is_made(|terms| Formula::all_equal(&row, terms));
        let (member, is_own) =
            (Atom { predicate: Predicate::Has(id), args: row.clone() }, |atom: &Atom| atom.relation() == Some(id));
        let seeded = Formula::any(machine.seeds.iter().filter(|seed| seed.deed == Deed::Add(id)).map(is_row));
        let at_first = known.simplify(&(stateless(&seeded) & stateless(&if_member(&machine.init, &member, &is_own))));
        let floor = known.simplify(&(at_first.clone() & !stateless(&if_no_member(&machine.init, &member, &is_own))));

        let is_same = |a: usize, b: usize| {
            columns[a].sort == columns[b].sort
                && with(Deed::Add(id)).all(|(_, change)| change.terms[a] == change.terms[b])
                && known.clone().simplify(&(at_first.clone() & !Formula::equal(&row[a], &row[b]))).is(false)
        };
        let same: Vec<usize> =
            (0..columns.len()).map(|at| (0..at).find(|&other| is_same(other, at)).unwrap_or(at)).collect();
        let (senders, fields): (Vec<usize>, Vec<usize>) =
            (0..columns.len()).filter(|&at| same[at] == at).partition(|&at| columns[at].sort == Sort::Process);
        let acts = |at: usize| {
            with(Deed::Add(id)).filter(|(it, change)| it.first_actor(&self.layout) == change.terms[at].as_var()).count()
        };
        let owner = senders.iter().copied().rev().max_by_key(|&at| acts(at));
        let is_faulty = owner.map_or(false.into(), |at| self.is_faulty(&row[at]));
        let forged = with(Deed::Add(id)).filter(|_| !is_faulty.is(false)).map(|(it, change)| {
            let is_forged = owner.map_or(false.into(), |at| self.is_faulty(&change.terms[at]));
            let is_added =
                it.guard.clone() & is_row(&Change { cond: change.cond.clone() & is_forged, ..change.clone() });
            stateless(&close(&it.bound, known.clone().simplify(&is_added)))
        });
        let forged: Vec<Formula> = forged.collect();
        let ceiling = known.simplify(&(at_first.clone() | (is_faulty.clone() & Formula::any(forged))));
        let can_shrink = with(Deed::Remove(id)).next().is_some();
        let [some, all] = [at_first, !floor.clone()].map(|it| !known.simplify(&(it & !is_faulty.clone())).is(false));
        let is_flag = senders.len() == 1 && fields.is_empty() && (can_shrink || (some && all));
        let flag = is_flag.then_some((!some || !all).then_some(some));
        let forgotten: Vec<usize> = senders.into_iter().filter(|&at| Some(at) != owner).collect();
        let is_correct = |&(it, change): &(&Move, &Change)| {
            let is_faulty = owner.map_or(false.into(), |at| self.is_faulty(&change.terms[at]));
            !self.known.clone().simplify(&(it.guard.clone() & change.cond.clone() & !is_faulty)).is(false)
        };
        let audiences: BTreeSet<_> =
            with(Deed::Add(id)).filter(is_correct).map(|(_, it)| audience(it, &forgotten)).collect();
        let audience = audiences.first().copied().flatten().filter(|_| audiences.len() == 1);
        let floor = if can_shrink { false.into() } else { floor };
        let [floor, ceiling] = [floor, ceiling].map(|it| if is_flag { it & is_faulty.clone() } else { it });
        Relation { columns, same, owner, fields, forgotten, audience, floor, ceiling, can_shrink, flag }
    }

    /// Whether it forgets which process some entry or some row names.
    pub fn forgets_processes(&self) -> bool {
        let is_office = |cell: usize| matches!(self.office, Some(Office::Stored(payload)) if payload.cell == cell);
        let holds_one = |cell: usize| self.layout[cell].shapes().iter().any(|it| it.leaves().contains(&Sort::Process));
        let names_more =
            |&cell: &usize| processes(&self.layout[cell].indices).len() > 1 || (holds_one(cell) && !is_office(cell));
        self.cells.keys().any(names_more) || self.relations.values().any(|it| !it.forgotten.is_empty())
    }

    /// Whether some cell or some row holds a member of a set of values.
    pub fn has_values(&self) -> bool {
        let shapes = self.cells.keys().flat_map(|&cell| self.layout[cell].shapes());
        let mut sorts =
            shapes.flat_map(Shape::leaves).chain(self.relations.values().flat_map(|it| &it.columns).map(|it| it.sort));
        sorts.any(|sort| matches!(sort, Sort::Member(_)))
    }

    pub fn lost(&self, spot: usize, reason: &'static str) -> Doubt {
        Doubt::at(self.places[self.layout[spot].variable], reason)
    }

    /// What the initial predicate says of the cells and flags that can start in several ways.
    pub fn open_part(&self, init: &Formula) -> Formula {
        let is_open = |holder: Holder| match holder {
            Holder::Cell(cell) => self.cells.get(&cell).is_some_and(|it| it.first.is_none()),
            Holder::Relation(id) => self.relations.get(&id).is_some_and(|it| it.flag == Some(None)),
        };
        init.map_atoms(&mut |atom, _| (!Holder::read_by(atom).all(is_open)).then(|| Doubt::OPEN.into()))
    }
}

/// The office of the process that a term is, if it can have one.
pub fn office_of(term: &Term) -> Option<Office> {
    match term {
        Term::Named(constant) => Some(Office::Constant(*constant)),
        Term::Leader(_) => Some(Office::Leader),
        Term::Payload(payload, indices) if payload.sort == Sort::Process && indices.is_empty() => {
            Some(Office::Stored(*payload))
        }
        _ => None,
    }
}
