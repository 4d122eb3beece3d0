//! Binary decision diagrams over numbered atoms.
//!
//! Callers make atoms as they go and ask for irredundant covers, which the crates for diagrams do not
//! offer together. A diagram borrows the [`Manager`] that holds its nodes.
//!
//! The operators `&`, `|` and `!` cannot return an error. So when the manager's budget is exhausted they
//! do not return at all: they unwind to [`Manager::run`], which returns the error.

use crate::source::{Budget, Exhausted};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// The most results that one piece of work may compute.
const MAX_WORK: usize = 6_000_000;

/// The budget is checked after so many of them.
const CHECK_EVERY: usize = 1 << 10;

/// The most cubes of one cover.
const MAX_CUBES: usize = 5_000;

/// A conjunction of atoms and their negations.
pub type Cube = Vec<(usize, bool)>;

/// The number of a node. The first two are the leaves.
type NodeId = u32;
const NO: NodeId = 0;
const YES: NodeId = 1;

/// Why a computation with diagrams has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error("the diagrams have too many cases")]
    Cases,
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
}

pub struct Manager {
    table: RefCell<Table>,
    work: Cell<usize>,
    budget: Budget,
}

#[derive(Default)]
struct Table {
    /// An atom, and what holds if it is true and if it is false. Later atoms are nearer the root.
    nodes: IndexSet<(u32, NodeId, NodeId), FxBuildHasher>,
    results: FxHashMap<[NodeId; 3], NodeId>,
}

impl Manager {
    /// Runs `work` with a new manager.
    pub fn run<T>(budget: &Budget, work: impl FnOnce(&Manager) -> T) -> Result<T, TooLarge> {
        let manager = Manager { table: RefCell::default(), work: Cell::new(0), budget: budget.clone() };
        manager.attempt(|| work(&manager))
    }

    /// Runs one of several pieces of work that may each use all that is left. If it fails, whatever
    /// it was changing must be thrown away, but diagrams stay valid.
    pub fn attempt<T>(&self, work: impl FnOnce() -> T) -> Result<T, TooLarge> {
        self.budget.check()?;
        let before = self.work.get();
        let result = catch_unwind(AssertUnwindSafe(work));
        self.work.set(before);
        result.map_err(|payload| *payload.downcast().unwrap_or_else(|panic| resume_unwind(panic)))
    }

    /// Counts work, also of other kinds, against the limit.
    pub fn spend(&self, work: usize) {
        let before = self.work.replace(self.work.get() + work);
        if before + work > MAX_WORK {
            give_up(TooLarge::Cases);
        } else if before % CHECK_EVERY + work >= CHECK_EVERY {
            self.budget.check().unwrap_or_else(|exhausted| give_up(exhausted.into()));
        }
    }

    pub fn atom(&self, atom: usize) -> Bdd<'_> {
        Bdd { node: self.table.borrow_mut().make(atom as u32, YES, NO), manager: Some(self) }
    }

    pub fn cube(&self, literals: impl IntoIterator<Item = (usize, bool)>) -> Bdd<'_> {
        Bdd::all(literals.into_iter().map(|(atom, truth)| self.atom(atom) ^ (!truth).into()))
    }

    fn ite(&self, table: &mut Table, [f, g, h]: [NodeId; 3]) -> NodeId {
        match (f, g, h) {
            (YES, ..) => return g,
            (NO, ..) => return h,
            (_, YES, NO) => return f,
            _ if g == h => return h,
            _ => {}
        }
        if let Some(&known) = table.results.get(&[f, g, h]) {
            return known;
        }
        let nodes = [f, g, h].map(|f| (f, table.node(f)));
        let top = nodes.iter().filter_map(|(_, node)| node.map(|node| node.0)).max().unwrap_or(0);
        let [a, b, c] =
            nodes.map(|(f, node)| node.filter(|node| node.0 == top).map_or((f, f), |node| (node.1, node.2)));
        let (high, low) = (self.ite(table, [a.0, b.0, c.0]), self.ite(table, [a.1, b.1, c.1]));
        let result = table.make(top, high, low);
        table.results.insert([f, g, h], result);
        self.spend(1);
        result
    }
}

fn give_up(reason: TooLarge) -> ! {
    resume_unwind(Box::new(reason))
}

impl Table {
    fn node(&self, f: NodeId) -> Option<(u32, NodeId, NodeId)> {
        f.checked_sub(2).map(|index| self.nodes[index as usize])
    }

    fn make(&mut self, atom: u32, high: NodeId, low: NodeId) -> NodeId {
        if high == low { high } else { self.nodes.insert_full((atom, high, low)).0 as NodeId + 2 }
    }
}

/// A Boolean function. Equal functions of one manager are equal diagrams.
#[derive(Clone, Copy)]
pub struct Bdd<'d> {
    node: NodeId,
    /// The two leaves need none.
    manager: Option<&'d Manager>,
}

impl PartialEq for Bdd<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl Eq for Bdd<'_> {}

impl std::hash::Hash for Bdd<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.node.hash(state);
    }
}

impl std::fmt::Debug for Bdd<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Bdd({})", self.node)
    }
}

impl From<bool> for Bdd<'_> {
    fn from(truth: bool) -> Self {
        Bdd { node: truth.into(), manager: None }
    }
}

/// A diagram that has left its manager, with a label in place of each atom. It can only be evaluated.
pub struct Detached<L> {
    nodes: Vec<(L, usize, usize)>,
    root: usize,
}

impl<L> Detached<L> {
    pub fn holds(&self, truth: impl Fn(&L) -> bool) -> bool {
        let mut at = self.root;
        while let Some((label, high, low)) = at.checked_sub(2).map(|index| &self.nodes[index]) {
            at = if truth(label) { *high } else { *low };
        }
        at == 1
    }
}

impl<'d> Bdd<'d> {
    pub const FALSE: Self = Bdd { node: NO, manager: None };
    pub const TRUE: Self = Bdd { node: YES, manager: None };

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Bdd::TRUE, Bdd::bitand)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Bdd::FALSE, Bdd::bitor)
    }

    pub fn ite(self, then: Self, otherwise: Self) -> Self {
        match self.node {
            YES => then,
            NO => otherwise,
            _ => {
                let manager = self.manager();
                Bdd {
                    node: manager.ite(&mut manager.table.borrow_mut(), [self.node, then.node, otherwise.node]),
                    ..self
                }
            }
        }
    }

    pub fn implies(self, other: Self) -> bool {
        self.ite(other, Bdd::TRUE) == Bdd::TRUE
    }

    fn manager(self) -> &'d Manager {
        self.manager.expect("only a leaf has no manager")
    }

    fn node(self) -> Option<(usize, Self, Self)> {
        let (atom, high, low) = self.manager?.table.borrow().node(self.node)?;
        Some((atom as usize, Bdd { node: high, ..self }, Bdd { node: low, ..self }))
    }

    pub fn detach<L>(self, label: impl Fn(usize) -> L) -> Detached<L> {
        let (mut nodes, mut known) = (Vec::new(), [(Bdd::FALSE, 0), (Bdd::TRUE, 1)].into_iter().collect());
        let root = self.fold(&mut known, &mut |atom, high, low| {
            nodes.push((label(atom), high, low));
            nodes.len() + 1
        });
        Detached { nodes, root }
    }

    /// Computes a value for each node from its atom and those of its two children.
    fn fold<T: Clone>(self, known: &mut FxHashMap<Bdd<'d>, T>, step: &mut impl FnMut(usize, T, T) -> T) -> T {
        if let Some(value) = known.get(&self) {
            return value.clone();
        }
        let (atom, high, low) = self.node().expect("the values of the leaves are given");
        let (high, low) = (high.fold(known, step), low.fold(known, step));
        let value = step(atom, high, low);
        known.insert(self, value.clone());
        value
    }

    fn rebuild(self, mut step: impl FnMut(usize, Bdd<'d>, Bdd<'d>) -> Bdd<'d>) -> Bdd<'d> {
        self.fold(&mut [Bdd::FALSE, Bdd::TRUE].map(|leaf| (leaf, leaf)).into_iter().collect(), &mut step)
    }

    /// Replaces the atoms for which `image` gives a formula, all at once.
    pub fn substitute(self, mut image: impl FnMut(usize) -> Option<Bdd<'d>>) -> Bdd<'d> {
        let images: FxHashMap<usize, Bdd<'d>> =
            self.atoms().into_iter().filter_map(|atom| Some((atom, image(atom)?))).collect();
        if images.is_empty() {
            return self;
        }
        self.rebuild(|atom, high, low| {
            images.get(&atom).copied().unwrap_or_else(|| self.manager().atom(atom)).ite(high, low)
        })
    }

    pub fn given(self, atom: usize, truth: bool) -> Bdd<'d> {
        self.substitute(|other| (other == atom).then(|| truth.into()))
    }

    /// Quantifies existentially all atoms but those that `keep` accepts.
    pub fn project(self, keep: impl Fn(usize) -> bool) -> Bdd<'d> {
        self.rebuild(|atom, high, low| if keep(atom) { self.manager().atom(atom).ite(high, low) } else { high | low })
    }

    pub fn atoms(self) -> BTreeSet<usize> {
        let (mut atoms, mut seen, mut pending) = (BTreeSet::new(), FxHashSet::default(), vec![self]);
        while let Some(f) = pending.pop() {
            if let Some((atom, high, low)) = f.node().filter(|_| seen.insert(f)) {
                atoms.insert(atom);
                pending.extend([high, low]);
            }
        }
        atoms
    }

    /// Disjoint conditions on the other atoms, each with what is then left over the `inner` ones.
    pub fn split(self, inner: impl Fn(usize) -> bool) -> Vec<(Bdd<'d>, Bdd<'d>)> {
        let mut known = [Bdd::FALSE, Bdd::TRUE].map(|leaf| (leaf, vec![(Bdd::TRUE, leaf)])).into_iter().collect();
        self.fold(&mut known, &mut |atom, high: Vec<(Bdd<'d>, Bdd<'d>)>, low| {
            let (test, mut cases) = (self.manager().atom(atom), IndexMap::new());
            let mut add = |outer, rest| *cases.entry(rest).or_insert(Bdd::FALSE) |= outer;
            if !inner(atom) {
                high.iter().for_each(|&(outer, rest)| add(outer & test, rest));
                low.iter().for_each(|&(outer, rest)| add(outer & !test, rest));
            } else {
                self.manager().spend(high.len() * low.len());
                high.iter().for_each(|h| low.iter().for_each(|l| add(h.0 & l.0, test.ite(h.1, l.1))));
            }
            cases.into_iter().filter(|&(_, outer)| outer != Bdd::FALSE).map(|(rest, outer)| (outer, rest)).collect()
        })
    }

    /// Prime cubes, none of them redundant, whose disjunction agrees with the formula wherever `care`
    /// holds (Minato and Morreale). An atom that only helps the formula is never negated in them.
    pub fn cover(self, care: Bdd<'d>) -> Vec<Cube> {
        between(self & care, self | !care, &mut FxHashMap::default()).1
    }
}

fn between<'d>(
    lower: Bdd<'d>,
    upper: Bdd<'d>,
    known: &mut FxHashMap<(Bdd<'d>, Bdd<'d>), (Bdd<'d>, Vec<Cube>)>,
) -> (Bdd<'d>, Vec<Cube>) {
    let Some((top, manager)) = [lower, upper]
        .iter()
        .filter_map(|f| Some((f.node()?.0, f.manager())))
        .max_by_key(|top| top.0)
        .filter(|_| lower != Bdd::FALSE && upper != Bdd::TRUE)
    else {
        return if lower == Bdd::FALSE { (lower, Vec::new()) } else { (Bdd::TRUE, vec![Vec::new()]) };
    };
    manager.spend(1);
    if let Some(result) = known.get(&(lower, upper)) {
        return result.clone();
    }
    let [(l1, l0), (u1, u0)] =
        [lower, upper].map(|f| f.node().filter(|node| node.0 == top).map_or((f, f), |node| (node.1, node.2)));
    let ((f1, with), (f0, without)) = (between(l1 & !u0, u1, known), between(l0 & !u1, u0, known));
    let (either, mut cubes) = between((l1 & !f1) | (l0 & !f0), u1 & u0, known);
    for (truth, more) in [(true, with), (false, without)] {
        cubes.extend(more.into_iter().map(|cube| [cube, vec![(top, truth)]].concat()));
    }
    if cubes.len() > MAX_CUBES {
        give_up(TooLarge::Cases);
    }
    let result = (manager.atom(top).ite(f1, f0) | either, cubes);
    known.insert((lower, upper), result.clone());
    result
}

impl<'d> Not for Bdd<'d> {
    type Output = Bdd<'d>;

    fn not(self) -> Bdd<'d> {
        self.ite(Bdd::FALSE, Bdd::TRUE)
    }
}

impl<'d> BitAnd for Bdd<'d> {
    type Output = Bdd<'d>;

    fn bitand(self, other: Bdd<'d>) -> Bdd<'d> {
        self.ite(other, Bdd::FALSE)
    }
}

impl<'d> BitOr for Bdd<'d> {
    type Output = Bdd<'d>;

    fn bitor(self, other: Bdd<'d>) -> Bdd<'d> {
        self.ite(Bdd::TRUE, other)
    }
}

impl<'d> BitXor for Bdd<'d> {
    type Output = Bdd<'d>;

    fn bitxor(self, other: Bdd<'d>) -> Bdd<'d> {
        self.ite(!other, other)
    }
}

impl<'d> BitAndAssign for Bdd<'d> {
    fn bitand_assign(&mut self, other: Bdd<'d>) {
        *self = *self & other;
    }
}

impl<'d> BitOrAssign for Bdd<'d> {
    fn bitor_assign(&mut self, other: Bdd<'d>) {
        *self = *self | other;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Limit;

    const ATOMS: usize = 5;

    fn from_table(manager: &Manager, table: u32) -> Bdd<'_> {
        let row = |row: u32| manager.cube((0..ATOMS).map(|atom| (atom, row >> atom & 1 == 1)));
        Bdd::any((0..1 << ATOMS).filter(|row| table >> row & 1 == 1).map(row))
    }

    #[test]
    fn operations_agree_with_truth_tables() {
        let mut rng = fastrand::Rng::with_seed(1);
        let done = Manager::run(&Budget::ample(), |manager| {
            for _ in 0..200 {
                let (a, b) = (rng.u32(..), rng.u32(..));
                let (f, g) = (from_table(manager, a), from_table(manager, b));
                assert_eq!(
                    [f & g, f | g, f ^ g, !f],
                    [a & b, a | b, a ^ b, !a].map(|table| from_table(manager, table))
                );
                assert_eq!(Bdd::any(f.cover(g).into_iter().map(|cube| manager.cube(cube))) & g, f & g);
                assert_eq!(f.project(|atom| atom != 2), f.given(2, true) | f.given(2, false));
                let cases = f.split(|atom| atom % 2 == 0);
                assert_eq!(Bdd::any(cases.iter().map(|&(outer, inner)| outer & inner)), f);
                assert!(cases.iter().all(|(outer, inner)| outer.atoms().iter().all(|a| a % 2 == 1)
                    && inner.atoms().iter().all(|a| a % 2 == 0)));
                let detached = f.detach(|atom| atom);
                assert!((0..1 << ATOMS).all(|row| detached.holds(|atom| row >> atom & 1 == 1) == (a >> row & 1 == 1)));
            }
        });
        assert_eq!(done, Ok(()));
    }

    #[test]
    fn too_much_work_is_an_error_that_spoils_no_other_result() {
        let done = Manager::run(&Budget::ample(), |manager| {
            let parity =
                |atoms| (0..atoms).map(|atom| manager.atom(atom)).fold(Bdd::FALSE, Bdd::bitxor).cover(Bdd::TRUE).len();
            [20, 4].map(|atoms| manager.attempt(|| parity(atoms)))
        });
        assert_eq!(done, Ok([Err(TooLarge::Cases), Ok(8)]));
    }

    #[test]
    fn the_end_of_the_budget_stops_the_work() {
        let budget = Budget::ample();
        let stopped = Manager::run(&budget, |manager| {
            budget.cancellation().cancel();
            (0..CHECK_EVERY).for_each(|_| manager.spend(1));
        });
        assert!(matches!(stopped, Err(TooLarge::Exhausted(Exhausted { limit: Limit::Cancelled, .. }))));
    }
}
