//! Formulas about any number of processes: tests of their fields, and comparisons of counts.
//!
//! A quantifier over processes never stays in a formula. It becomes a count of those that pass a test.

use crate::lang::tla::value::Value;
use crate::logic::bdd::{Bdd, Manager};
use crate::logic::var::StateVar;
use crate::logic::{Cond, Linear, Overflow, Symbols, Var, arithmetic};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

/// An index into [`Logic::fields`].
pub type FieldId = usize;

/// The field that says in which of the constant sets a process is.
pub const REGION: FieldId = 0;

/// A name for one process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Who {
    /// The one that takes the step.
    Me,
    /// The one in which this flag is set.
    Named(FieldId),
    Fresh(usize),
    /// The one in this place of an element of a set.
    Hole(usize),
    /// The one that a count tests. Counts inside it have lower numbers.
    Counted(usize),
}

/// A finite part of the state.
#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub values: Vec<Value>,
    /// Whether each process has its own.
    pub local: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Proposition {
    /// The field's value is the last whose bit is set, or the first, which has no bit. In a real
    /// state at most one is set.
    Bit {
        field: FieldId,
        value: usize,
        who: Option<Who>,
    },
    Same(Who, Who),
    /// `owner` holds a message of this kind from `sender`. No automaton keeps track of that.
    Has {
        kind: usize,
        owner: Who,
        sender: Who,
    },
    /// The process, or the one element in question, is in a set that `\E` picks.
    Picked(usize, Option<Who>),
    /// The term is at least 0.
    Holds(Linear<TermId>),
}

/// A natural number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term<'d> {
    /// How many processes pass the test. Each atom of the test mentions `Who::Counted(level)`.
    Count { level: usize, test: Bdd<'d> },
    /// How many messages of this kind the owner has received. No automaton keeps track of that.
    Received { kind: usize, owner: Who },
    /// A number that `\E` picks.
    Picked(usize),
}

/// The number of a [`Term`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(usize);

impl StateVar for TermId {
    type Names = ();
}

/// What an atom mentions, also inside its counts.
#[derive(Clone, Default)]
pub struct Uses {
    pub whos: BTreeSet<Who>,
    pub fields: BTreeSet<FieldId>,
    /// The kinds of message, and whose they are.
    pub kinds: BTreeSet<usize>,
    pub owners: BTreeSet<Who>,
    /// Whether it counts processes by what they hold.
    pub counts_owners: bool,
    pub picks: BTreeSet<usize>,
    /// The number of nested counts.
    levels: usize,
}

impl Uses {
    fn add(&mut self, other: &Uses) {
        self.whos.extend(&other.whos);
        self.fields.extend(&other.fields);
        self.kinds.extend(&other.kinds);
        self.owners.extend(&other.owners);
        self.picks.extend(&other.picks);
        self.counts_owners |= other.counts_owners;
        self.levels = self.levels.max(other.levels);
    }
}

/// A number that depends on disjoint conditions.
pub type Sum<'d> = Vec<(Bdd<'d>, Linear<TermId>)>;

#[derive(Clone)]
pub struct Logic<'d> {
    pub diagrams: &'d Manager,
    pub symbols: RefCell<Symbols<TermId>>,
    pub fields: RefCell<Vec<Field>>,
    /// The number of processes with each value of [`REGION`].
    pub sizes: Vec<Linear<TermId>>,
    /// Whether some arithmetic has overflowed, so that no result may be used.
    pub overflowed: Cell<bool>,
    atoms: RefCell<IndexMap<Proposition, Rc<Uses>, FxBuildHasher>>,
    terms: RefCell<IndexSet<Term<'d>, FxBuildHasher>>,
    numbers: Cell<usize>,
}

impl<'d> Logic<'d> {
    pub fn new(diagrams: &'d Manager, sizes: Vec<Linear<TermId>>) -> Self {
        let (symbols, fields, overflowed, atoms, terms, numbers) = Default::default();
        Logic { diagrams, symbols, fields, sizes, overflowed, atoms, terms, numbers }
    }

    pub fn exact<T: Default>(&self, result: Result<T, Overflow>) -> T {
        self.overflowed.set(self.overflowed.get() || result.is_err());
        result.unwrap_or_default()
    }

    /// A number that has not been used yet.
    pub fn number(&self) -> usize {
        self.numbers.replace(self.numbers.get() + 1)
    }

    pub fn fresh(&self) -> Who {
        Who::Fresh(self.number())
    }

    pub fn add_field(&self, name: String, values: Vec<Value>, local: bool) -> FieldId {
        self.fields.borrow_mut().push(Field { name, values, local });
        self.fields.borrow().len() - 1
    }

    pub fn add_flag(&self, name: String, local: bool) -> FieldId {
        self.add_field(name, vec![Value::Bool(false), Value::Bool(true)], local)
    }

    pub fn field(&self, field: FieldId) -> Field {
        self.fields.borrow()[field].clone()
    }

    pub fn atom(&self, id: usize) -> Proposition {
        self.atoms.borrow().get_index(id).expect("the atom exists").0.clone()
    }

    pub fn uses(&self, id: usize) -> Rc<Uses> {
        self.atoms.borrow()[id].clone()
    }

    pub fn all_uses(&self, f: Bdd<'d>) -> Uses {
        let mut uses = Uses::default();
        f.atoms().into_iter().for_each(|id| uses.add(&self.uses(id)));
        uses
    }

    pub fn term(&self, var: Var<TermId>) -> Option<Term<'d>> {
        if let Var::State(id) = var { Some(self.terms.borrow()[id.0]) } else { None }
    }

    pub fn var(&self, term: Term<'d>) -> Var<TermId> {
        Var::State(TermId(self.terms.borrow_mut().insert_full(term).0))
    }

    pub fn term_uses(&self, var: Var<TermId>) -> Uses {
        match self.term(var) {
            Some(Term::Count { level, test }) => {
                let mut uses = self.all_uses(test);
                uses.whos.remove(&Who::Counted(level));
                uses.counts_owners |= uses.owners.remove(&Who::Counted(level));
                Uses { levels: level + 1, ..uses }
            }
            Some(Term::Received { kind, owner }) => {
                Uses { whos: [owner].into(), owners: [owner].into(), kinds: [kind].into(), ..Uses::default() }
            }
            Some(Term::Picked(pick)) => Uses { picks: [pick].into(), ..Uses::default() },
            None => Uses::default(),
        }
    }

    /// The formula that is just this atom, in its normal form.
    pub fn formula(&self, atom: Proposition) -> Bdd<'d> {
        let atom = match atom {
            Proposition::Bit { field, who: Some(Who::Named(flag)), .. } if field == flag => return Bdd::TRUE,
            Proposition::Same(a, b) if a == b => return Bdd::TRUE,
            Proposition::Same(a, b) => match (a.min(b), a.max(b)) {
                (Who::Named(field), who) | (who, Who::Named(field)) => {
                    Proposition::Bit { field, value: 1, who: Some(who) }
                }
                (a, b) => Proposition::Same(a, b),
            },
            Proposition::Holds(term) => match Cond::atom(term) {
                Cond::Atom(term) if term.terms()[0].1 < 0 => return !self.holds(term.complement()),
                Cond::Atom(term) => Proposition::Holds(term),
                decided => return (decided == Cond::TRUE).into(),
            },
            atom => atom,
        };
        if let Some(id) = self.atoms.borrow().get_index_of(&atom) {
            return self.diagrams.atom(id);
        }
        let mut uses = Uses::default();
        match atom {
            Proposition::Bit { field, who, .. } => {
                (uses.fields, uses.whos) = ([field].into(), who.into_iter().collect())
            }
            Proposition::Same(a, b) => uses.whos = [a, b].into(),
            Proposition::Has { kind, owner, sender } => {
                (uses.kinds, uses.owners, uses.whos) = ([kind].into(), [owner].into(), [owner, sender].into())
            }
            Proposition::Picked(pick, who) => (uses.picks, uses.whos) = ([pick].into(), who.into_iter().collect()),
            Proposition::Holds(ref term) => {
                // The bounds of a remainder hold by definition.
                if term.vars().any(|var| matches!(var, Var::Derived(_))) {
                    for (truth, opposite) in [(Bdd::TRUE, term.complement()), (Bdd::FALSE, term.clone())] {
                        if arithmetic::refuted(&self.symbols.borrow(), &[opposite]) {
                            return truth;
                        }
                    }
                }
                term.vars().for_each(|var| uses.add(&self.term_uses(var)));
            }
        }
        self.diagrams.atom(self.atoms.borrow_mut().insert_full(atom, Rc::new(uses)).0)
    }

    pub fn holds(&self, term: Linear<TermId>) -> Bdd<'d> {
        self.formula(Proposition::Holds(term))
    }

    pub fn at_most(&self, left: &Linear<TermId>, right: &Linear<TermId>) -> Bdd<'d> {
        self.holds(self.exact(right.minus(left)))
    }

    pub fn same(&self, a: Who, b: Who) -> Bdd<'d> {
        self.formula(Proposition::Same(a, b))
    }

    pub fn bit(&self, field: FieldId, value: usize, who: Option<Who>) -> Bdd<'d> {
        self.formula(Proposition::Bit { field, value, who })
    }

    /// The field has the value with this index.
    pub fn is(&self, field: FieldId, value: usize, who: Option<Who>) -> Bdd<'d> {
        let values = self.fields.borrow()[field].values.len();
        Bdd::all((value.max(1)..values).map(|other| self.bit(field, other, who) ^ (other != value).into()))
    }

    /// The same, with the bits that a real state has.
    pub fn code(&self, field: FieldId, value: usize, who: Option<Who>) -> Bdd<'d> {
        let values = self.fields.borrow()[field].values.len();
        Bdd::all((1..values).map(|other| self.bit(field, other, who) ^ (other != value).into()))
    }

    /// The field has the bits of a real state.
    pub fn coded(&self, field: FieldId, who: Option<Who>) -> Bdd<'d> {
        Bdd::any((0..self.field(field).values.len()).map(|value| self.code(field, value, who)))
    }

    /// Whether the atom is a bit of this process.
    pub fn is_bit_of(&self, id: usize, process: Who) -> bool {
        matches!(self.atom(id), Proposition::Bit { who, .. } if who == Some(process))
    }

    /// Replaces the first of each pair by the second, all at once.
    pub fn rename(&self, f: Bdd<'d>, pairs: &[(Who, Who)]) -> Bdd<'d> {
        let new = |who: Who| pairs.iter().find(|pair| pair.0 == who).map_or(who, |pair| pair.1);
        f.substitute(|id| {
            self.uses(id).whos.iter().any(|&who| new(who) != who).then(|| {
                self.formula(match self.atom(id) {
                    Proposition::Bit { field, value, who } => Proposition::Bit { field, value, who: who.map(new) },
                    Proposition::Same(a, b) => Proposition::Same(new(a), new(b)),
                    Proposition::Has { kind, owner, sender } => {
                        Proposition::Has { kind, owner: new(owner), sender: new(sender) }
                    }
                    Proposition::Picked(pick, who) => Proposition::Picked(pick, who.map(new)),
                    Proposition::Holds(term) => Proposition::Holds(self.rename_term(&term, pairs)),
                })
            })
        })
    }

    pub fn rename_term(&self, term: &Linear<TermId>, pairs: &[(Who, Who)]) -> Linear<TermId> {
        self.exact(term.substitute(|var| {
            let term = match self.term(var)? {
                Term::Count { level, test } => {
                    let free: Vec<_> = pairs.iter().copied().filter(|pair| pair.0 != Who::Counted(level)).collect();
                    Term::Count { level, test: self.rename(test, &free) }
                }
                Term::Received { kind, owner } => {
                    Term::Received { kind, owner: pairs.iter().find(|pair| pair.0 == owner)?.1 }
                }
                Term::Picked(_) => return None,
            };
            Some(self.var(term).into())
        }))
    }

    /// The test of a count, put to this process.
    pub fn test_of(&self, var: Var<TermId>, who: Who) -> Option<Bdd<'d>> {
        let Term::Count { level, test } = self.term(var)? else { return None };
        Some(self.rename(test, &[(Who::Counted(level), who)]))
    }

    /// If the atom says that some process passes a test: the test, put to this one.
    pub fn existential(&self, id: usize, who: Who) -> Option<Bdd<'d>> {
        let Proposition::Holds(term) = self.atom(id) else { return None };
        let (&[(var, 1)], -1) = (term.terms(), term.constant()) else { return None };
        self.test_of(var, who)
    }

    /// How many pass a test, all of whose atoms mention `who`.
    pub fn passing(&self, who: Who, test: Bdd<'d>) -> Linear<TermId> {
        if test.atoms().into_iter().all(|id| matches!(self.atom(id), Proposition::Bit { field: REGION, .. })) {
            let passes = |&region: &usize| self.code(REGION, region, Some(who)).implies(test);
            return self
                .exact(Linear::combine((0..self.sizes.len()).filter(passes).map(|region| (1, &self.sizes[region]))));
        }
        let level = self.all_uses(test).levels;
        self.var(Term::Count { level, test: self.rename(test, &[(who, Who::Counted(level))]) }).into()
    }

    pub fn some(&self, who: Who, test: Bdd<'d>) -> Bdd<'d> {
        self.at_most(&1.into(), &self.passing(who, test))
    }

    /// An equality in `f` between `who` and another process, and that process.
    fn equated(&self, who: Who, f: Bdd<'d>) -> Option<(usize, Who)> {
        f.atoms().into_iter().find_map(|id| match self.atom(id) {
            Proposition::Same(a, b) if a == who || b == who => Some((id, if a == who { b } else { a })),
            _ => None,
        })
    }

    pub fn add(&self, left: &Sum<'d>, factor: i64, right: &Sum<'d>) -> Sum<'d> {
        let mut cases = IndexMap::new();
        for ((a, x), (b, y)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            *cases.entry(self.exact(Linear::combine([(1, x), (factor, y)]))).or_insert(Bdd::FALSE) |= *a & *b;
        }
        cases.into_iter().filter(|&(_, when)| when != Bdd::FALSE).map(|(term, when)| (when, term)).collect()
    }

    pub fn one_if(&self, f: Bdd<'d>) -> Sum<'d> {
        vec![(f, 1.into()), (!f, 0.into())]
    }

    /// For how many values of `who` the formula holds.
    pub fn count(&self, who: Who, f: Bdd<'d>) -> Sum<'d> {
        let Some((id, other)) = self.equated(who, f) else {
            let cases = f.split(|id| self.uses(id).whos.contains(&who));
            return cases.into_iter().map(|(when, test)| (when, self.passing(who, test))).collect();
        };
        // Count as if it were never the other one, and then put that one right.
        let (apart, there) = (f.given(id, false), |f| self.one_if(self.rename(f, &[(who, other)])));
        self.add(&self.add(&self.count(who, apart), -1, &there(apart)), 1, &there(f))
    }

    pub fn exists(&self, who: Who, f: Bdd<'d>) -> Bdd<'d> {
        if let Some((id, other)) = self.equated(who, f) {
            let (there, apart) = (self.rename(f, &[(who, other)]), f.given(id, false));
            if self.rename(apart, &[(who, other)]).implies(there) {
                return there | self.exists(who, apart);
            }
            let others = self.count(who, apart & !self.diagrams.atom(id));
            return there | Bdd::any(others.iter().map(|(when, count)| *when & self.at_most(&1.into(), count)));
        }
        let mut tests = IndexMap::new();
        for cube in f.cover(Bdd::TRUE) {
            let (inner, outer): (Vec<_>, Vec<_>) =
                cube.into_iter().partition(|&(id, _)| self.uses(id).whos.contains(&who));
            *tests.entry(self.diagrams.cube(outer)).or_insert(Bdd::FALSE) |= self.diagrams.cube(inner);
        }
        Bdd::any(tests.into_iter().map(|(when, test)| {
            // A condition on some process shows that there is one.
            let inhabited = test == Bdd::TRUE && !self.all_uses(when).whos.is_empty();
            when & if inhabited { test } else { self.some(who, test) }
        }))
    }

    /// What the counts in `f` say of this process: if it passes a test, some process does.
    pub fn facts(&self, f: Bdd<'d>, who: Who) -> Bdd<'d> {
        Bdd::all(f.atoms().into_iter().filter_map(|id| Some(!self.existential(id, who)? | self.diagrams.atom(id))))
    }

    /// A formula without equalities that `f` implies, in which processes that are equal agree.
    /// `kept` keeps its name.
    pub fn merged(&self, f: Bdd<'d>, kept: Who) -> Bdd<'d> {
        let equality = f
            .atoms()
            .into_iter()
            .find_map(|id| if let Proposition::Same(a, b) = self.atom(id) { Some((id, a, b)) } else { None });
        let Some((id, a, b)) = equality else { return f };
        let pair = if b == kept { (a, b) } else { (b, a) };
        self.merged(self.rename(f.given(id, true), &[pair]), kept) | self.merged(f.given(id, false), kept)
    }

    /// What `f` implies of the fields of one process, as a test of [`Who::Me`].
    pub fn profile(&self, f: Bdd<'d>, who: Who) -> Bdd<'d> {
        let own = self.merged(f & self.facts(f, who), who).project(|id| self.is_bit_of(id, who));
        self.rename(own, &[(who, Who::Me)])
    }

    /// The linear literals of a cube, each as `term >= 0`.
    pub fn inequalities(&self, cube: &[(usize, bool)]) -> Vec<Linear<TermId>> {
        let each = cube.iter().filter_map(|&(id, truth)| match self.atom(id) {
            Proposition::Holds(term) => Some(if truth { term } else { term.complement() }),
            _ => None,
        });
        each.collect()
    }

    /// Whether arithmetic refutes `f`. `false` may also mean that it is not known.
    pub fn refuted(&self, f: Bdd<'d>) -> bool {
        let cubes = f.project(|id| matches!(self.atom(id), Proposition::Holds(_))).cover(Bdd::TRUE);
        cubes.iter().all(|cube| arithmetic::refuted(&self.symbols.borrow(), &self.inequalities(cube)))
    }
}
