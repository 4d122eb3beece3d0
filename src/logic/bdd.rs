//! Binary decision diagrams over numbered atoms.
//!
//! The translation makes atoms as it goes and asks for irredundant covers, which the crates for
//! diagrams do not offer together. Nodes live in a pool of the thread, for the length of a [`scope`].

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};

/// The most results that one scope may compute.
const MAX_WORK: usize = 6_000_000;

/// The most cubes of one cover.
const MAX_CUBES: usize = 5_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bdd(u32);

/// A conjunction of atoms and their negations.
pub type Cube = Vec<(usize, bool)>;

#[derive(Default)]
struct Pool {
    /// An atom, and what holds if it is true and if it is false. Later atoms are nearer the root.
    nodes: IndexSet<(u32, Bdd, Bdd), FxBuildHasher>,
    results: FxHashMap<[Bdd; 3], Bdd>,
    work: usize,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

/// Runs `work` with an empty pool. Past the limit, operations give wrong results quickly, so the
/// result is then withheld.
pub fn scope<T>(work: impl FnOnce() -> T) -> Option<T> {
    let outer = POOL.take();
    let result = work();
    (POOL.replace(outer).work <= MAX_WORK).then_some(result)
}

/// Counts other work against the same limit, and says whether there is room for more.
pub fn spend(work: usize) -> bool {
    POOL.with_borrow_mut(|pool| {
        pool.work += work;
        pool.work <= MAX_WORK
    })
}

impl Pool {
    fn node(&self, f: Bdd) -> Option<(u32, Bdd, Bdd)> {
        f.0.checked_sub(2).map(|index| self.nodes[index as usize])
    }

    fn make(&mut self, atom: u32, high: Bdd, low: Bdd) -> Bdd {
        if high == low { high } else { Bdd(self.nodes.insert_full((atom, high, low)).0 as u32 + 2) }
    }

    fn ite(&mut self, f: Bdd, g: Bdd, h: Bdd) -> Bdd {
        match (f, g, h) {
            (Bdd::TRUE, ..) => return g,
            (Bdd::FALSE, ..) => return h,
            (_, Bdd::TRUE, Bdd::FALSE) => return f,
            _ if g == h || self.work > MAX_WORK => return h,
            _ => {}
        }
        if let Some(&known) = self.results.get(&[f, g, h]) {
            return known;
        }
        let nodes = [(f, self.node(f)), (g, self.node(g)), (h, self.node(h))];
        let top = nodes.iter().filter_map(|(_, node)| node.map(|node| node.0)).max().unwrap_or(0);
        let [a, b, c] =
            nodes.map(|(f, node)| node.filter(|node| node.0 == top).map_or((f, f), |node| (node.1, node.2)));
        let (high, low) = (self.ite(a.0, b.0, c.0), self.ite(a.1, b.1, c.1));
        let result = self.make(top, high, low);
        self.results.insert([f, g, h], result);
        self.work += 1;
        result
    }
}

impl From<bool> for Bdd {
    fn from(truth: bool) -> Bdd {
        Bdd(truth.into())
    }
}

impl Bdd {
    pub const FALSE: Bdd = Bdd(0);
    pub const TRUE: Bdd = Bdd(1);

    pub fn atom(atom: usize) -> Bdd {
        POOL.with_borrow_mut(|pool| pool.make(atom as u32, Bdd::TRUE, Bdd::FALSE))
    }

    pub fn cube(literals: impl IntoIterator<Item = (usize, bool)>) -> Bdd {
        Bdd::all(literals.into_iter().map(|(atom, truth)| Bdd::atom(atom) ^ (!truth).into()))
    }

    pub fn all(parts: impl IntoIterator<Item = Bdd>) -> Bdd {
        parts.into_iter().fold(Bdd::TRUE, Bdd::bitand)
    }

    pub fn any(parts: impl IntoIterator<Item = Bdd>) -> Bdd {
        parts.into_iter().fold(Bdd::FALSE, Bdd::bitor)
    }

    pub fn ite(self, then: Bdd, otherwise: Bdd) -> Bdd {
        POOL.with_borrow_mut(|pool| pool.ite(self, then, otherwise))
    }

    pub fn implies(self, other: Bdd) -> bool {
        self.ite(other, Bdd::TRUE) == Bdd::TRUE
    }

    fn node(self) -> Option<(usize, Bdd, Bdd)> {
        POOL.with_borrow(|pool| pool.node(self)).map(|(atom, high, low)| (atom as usize, high, low))
    }

    /// Computes a value for each node from its atom and those of its two children.
    fn fold<T: Clone>(self, known: &mut FxHashMap<Bdd, T>, step: &mut impl FnMut(usize, T, T) -> T) -> T {
        if let Some(value) = known.get(&self) {
            return value.clone();
        }
        let (atom, high, low) = self.node().expect("the values of the leaves are given");
        let (high, low) = (high.fold(known, step), low.fold(known, step));
        let value = step(atom, high, low);
        known.insert(self, value.clone());
        value
    }

    fn rebuild(self, mut step: impl FnMut(usize, Bdd, Bdd) -> Bdd) -> Bdd {
        self.fold(&mut [Bdd::FALSE, Bdd::TRUE].map(|leaf| (leaf, leaf)).into_iter().collect(), &mut step)
    }

    /// Replaces the atoms for which `image` gives a formula, all at once.
    pub fn substitute(self, mut image: impl FnMut(usize) -> Option<Bdd>) -> Bdd {
        let images: FxHashMap<usize, Bdd> =
            self.atoms().into_iter().filter_map(|atom| Some((atom, image(atom)?))).collect();
        if images.is_empty() {
            return self;
        }
        self.rebuild(|atom, high, low| images.get(&atom).copied().unwrap_or_else(|| Bdd::atom(atom)).ite(high, low))
    }

    pub fn given(self, atom: usize, truth: bool) -> Bdd {
        self.substitute(|other| (other == atom).then(|| truth.into()))
    }

    /// Quantifies existentially all atoms but those that `keep` accepts.
    pub fn project(self, keep: impl Fn(usize) -> bool) -> Bdd {
        self.rebuild(|atom, high, low| if keep(atom) { Bdd::atom(atom).ite(high, low) } else { high | low })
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

    pub fn holds(mut self, truth: impl Fn(usize) -> bool) -> bool {
        while let Some((atom, high, low)) = self.node() {
            self = if truth(atom) { high } else { low };
        }
        self == Bdd::TRUE
    }

    /// Disjoint conditions on the other atoms, each with what is then left over the `inner` ones.
    pub fn split(self, inner: impl Fn(usize) -> bool) -> Vec<(Bdd, Bdd)> {
        let mut known = [Bdd::FALSE, Bdd::TRUE].map(|leaf| (leaf, vec![(Bdd::TRUE, leaf)])).into_iter().collect();
        self.fold(&mut known, &mut |atom, high: Vec<(Bdd, Bdd)>, low| {
            let (test, mut cases) = (Bdd::atom(atom), IndexMap::new());
            let mut add = |outer, rest| *cases.entry(rest).or_insert(Bdd::FALSE) |= outer;
            if !inner(atom) {
                high.iter().for_each(|&(outer, rest)| add(outer & test, rest));
                low.iter().for_each(|&(outer, rest)| add(outer & !test, rest));
            } else if spend(high.len() * low.len()) {
                high.iter().for_each(|h| low.iter().for_each(|l| add(h.0 & l.0, test.ite(h.1, l.1))));
            }
            cases.into_iter().filter(|&(_, outer)| outer != Bdd::FALSE).map(|(rest, outer)| (outer, rest)).collect()
        })
    }

    /// Prime cubes, none of them redundant, whose disjunction agrees with the formula wherever `care`
    /// holds (Minato and Morreale). An atom that only helps the formula is never negated in them.
    pub fn cover(self, care: Bdd) -> Vec<Cube> {
        between(self & care, self | !care, &mut FxHashMap::default()).1
    }
}

fn between(lower: Bdd, upper: Bdd, known: &mut FxHashMap<(Bdd, Bdd), (Bdd, Vec<Cube>)>) -> (Bdd, Vec<Cube>) {
    let Some(top) = [lower, upper]
        .iter()
        .filter_map(|f| Some(f.node()?.0))
        .max()
        .filter(|_| lower != Bdd::FALSE && upper != Bdd::TRUE && spend(1))
    else {
        return if lower == Bdd::FALSE { (lower, Vec::new()) } else { (Bdd::TRUE, vec![Vec::new()]) };
    };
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
        spend(MAX_WORK + 1);
        cubes.clear();
    }
    let result = (Bdd::atom(top).ite(f1, f0) | either, cubes);
    known.insert((lower, upper), result.clone());
    result
}

impl Not for Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        self.ite(Bdd::FALSE, Bdd::TRUE)
    }
}

impl BitAnd for Bdd {
    type Output = Bdd;

    fn bitand(self, other: Bdd) -> Bdd {
        self.ite(other, Bdd::FALSE)
    }
}

impl BitOr for Bdd {
    type Output = Bdd;

    fn bitor(self, other: Bdd) -> Bdd {
        self.ite(Bdd::TRUE, other)
    }
}

impl BitXor for Bdd {
    type Output = Bdd;

    fn bitxor(self, other: Bdd) -> Bdd {
        self.ite(!other, other)
    }
}

impl BitAndAssign for Bdd {
    fn bitand_assign(&mut self, other: Bdd) {
        *self = *self & other;
    }
}

impl BitOrAssign for Bdd {
    fn bitor_assign(&mut self, other: Bdd) {
        *self = *self | other;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ATOMS: usize = 5;

    fn from_table(table: u32) -> Bdd {
        let row = |row: u32| Bdd::cube((0..ATOMS).map(|atom| (atom, row >> atom & 1 == 1)));
        Bdd::any((0..1 << ATOMS).filter(|row| table >> row & 1 == 1).map(row))
    }

    #[test]
    fn operations_agree_with_truth_tables() {
        let mut rng = fastrand::Rng::with_seed(1);
        let done = scope(|| {
            for _ in 0..200 {
                let (a, b) = (rng.u32(..), rng.u32(..));
                let (f, g) = (from_table(a), from_table(b));
                assert_eq!([f & g, f | g, f ^ g, !f], [a & b, a | b, a ^ b, !a].map(from_table));
                assert_eq!(Bdd::any(f.cover(g).into_iter().map(Bdd::cube)) & g, f & g);
                assert_eq!(f.project(|atom| atom != 2), f.given(2, true) | f.given(2, false));
                let cases = f.split(|atom| atom % 2 == 0);
                assert_eq!(Bdd::any(cases.iter().map(|&(outer, inner)| outer & inner)), f);
                assert!(cases.iter().all(|(outer, inner)| outer.atoms().iter().all(|a| a % 2 == 1)
                    && inner.atoms().iter().all(|a| a % 2 == 0)));
            }
        });
        assert!(done.is_some());
    }

    #[test]
    fn a_result_past_the_limit_is_withheld() {
        let parity = || (0..20).map(Bdd::atom).fold(Bdd::FALSE, Bdd::bitxor).cover(Bdd::TRUE).len();
        assert_eq!(scope(parity), None);
    }
}
