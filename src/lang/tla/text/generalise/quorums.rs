//! Reads a family of quorums as all sets of some size, which is a parameter.

use super::sorts::assumed_base;
use crate::lang::tla::expr::{Binder, Expr, Op, has_part};
use crate::lang::tla::spec::Spec;
use crate::lang::tla::value::Value;
use crate::system::value::multisets;

/// No quantifier of the text has this name.
const QUORUM: Binder = 0;

/// With no `ASSUME`, the example is asked whether up to so many quorums always meet.
const MOST_MEETING: usize = 3;

/// The sets of at least, or of exactly, some size.
#[derive(Clone)]
struct BySize {
    /// The set that they are subsets of.
    base: Expr,
    size: Expr,
}

pub struct Family {
    pub constant: usize,
    sets: BySize,
    is_exact: bool,
    /// Its members are no majorities, and an assumption takes them away from a set, as it does with those that may fail
    /// together. It is then what they leave that meets the quorums.
    is_subtracted: bool,
    /// The size of the smallest member of the example, and all its members.
    pub example: Option<(usize, Vec<Vec<Value>>)>,
}

fn binomial(all: usize, taken: usize) -> Option<usize> {
    (0..taken).try_fold(1_usize, |product, at| Some(product.checked_mul(all - at)? / (at + 1)))
}

fn is_subtracted(spec: &Spec, family: usize) -> bool {
    let subtracts = |name: Binder, body: &Expr| {
        has_part([body], |part| part.op == Op::Difference && part.args[1].any(&|op| *op == Op::Bound(name)))
    };
    has_part(&spec.assumptions, |part| match (&part.op, &part.args[..]) {
        (&Op::Forall(name), [set, body]) => set.op == Op::Constant(family) && subtracts(name, body),
        _ => false,
    })
}

impl Family {
    /// `bases` are the sets of processes that it may range over, with their examples. It is `None` if the example is
    /// not all sets of some size.
    pub fn new(spec: &Spec, constant: usize, example: &[Value], bases: &[(Expr, Vec<Value>)]) -> Option<Family> {
        let of = |base: &Expr| BySize { base: base.clone(), size: Expr::new(Op::Constant(constant), [], base.place) };
        if let (Some(base), []) = (assumed_base(spec, constant), example) {
            return Some(Family { constant, sets: of(base), is_exact: false, is_subtracted: false, example: None });
        }
        let sets: Vec<Vec<Value>> = example.iter().map(|set| set.members().to_vec()).collect();
        let (covered, least) =
            (Value::set(sets.concat()).members().to_vec(), sets.iter().map(Vec::len).min().unwrap_or(0));
        let has_all = |sizes: std::ops::RangeInclusive<usize>| {
            sets.iter().all(|set| sizes.contains(&set.len()))
                && sizes.map(|size| binomial(covered.len(), size)).sum::<Option<usize>>() == Some(sets.len())
        };
        let (is_closed, is_exact) = (has_all(least..=covered.len()), has_all(least..=least));
        let (base, _) = bases.iter().find(|(_, base)| *base == covered).filter(|_| is_closed || is_exact)?;
        let is_subtracted = !is_closed && 2 * least <= covered.len() && is_subtracted(spec, constant);
        Some(Family { constant, sets: of(base), is_exact: !is_closed, is_subtracted, example: Some((least, sets)) })
    }

    /// The family, where its constant stands for the size.
    pub fn text(&self) -> Expr {
        let BySize { base, size } = &self.sets;
        let quorum = Expr::new(Op::Bound(QUORUM), [], base.place);
        let test = size.with(if self.is_exact { Op::Eq } else { Op::AtMost }, [quorum.with(Op::Cardinality, [])]);
        base.with(Op::Powerset, []).with(Op::Filter(QUORUM), [test])
    }

    /// `sets` are the names of the sets of processes.
    pub fn caveat(&self, name: &str, sets: &[(usize, &str)]) -> String {
        let how = if self.is_exact { "exactly" } else { "at least" };
        let own =
            Vec::from_iter(sets.iter().filter(|(c, _)| self.sets.base.constants().contains(c)).map(|(_, name)| *name));
        let members = if own.len() < sets.len() { format!("of {}", own.join(" and ")) } else { "processes".into() };
        format!("{name} is all sets of {how} that many {members}, and no other quorum system is covered")
    }
}

impl BySize {
    /// That of a text such as `{Q \in SUBSET P : Cardinality(Q) >= N - T}`.
    fn written(set: &Expr) -> Option<BySize> {
        let (&Op::Filter(name), [subsets, test]) = (&set.op, &set.args[..]) else { return None };
        let is_count = |side: &Expr| side.op == Op::Cardinality && side.args[0].op == Op::Bound(name);
        let size = match (&test.op, &test.args[..]) {
            (Op::Eq | Op::AtMost, [size, count]) if is_count(count) => size,
            (Op::Eq, [count, size]) if is_count(count) => size,
            _ => return None,
        };
        let is_plain = subsets.op == Op::Powerset && subsets.free().is_empty() && size.free().is_empty();
        (is_plain && !subsets.is_ground()).then(|| BySize { base: subsets.args[0].clone(), size: size.clone() })
    }

    /// How many processes of its base a quorum leaves out.
    fn spare(&self) -> Expr {
        self.base.with(Op::Cardinality, []).with(Op::Minus, [self.size.clone()])
    }
}

/// That sets which leave out so many have a common member that has the [`factors`] of `within`. Their families must have one base.
fn fewer_than(families: &[&BySize], left_out: impl Iterator<Item = Expr>, within: &[(Expr, bool)]) -> Option<Expr> {
    let base = &families.first()?.base;
    let room = within.iter().fold(base.clone(), |all, (set, is_in)| {
        all.with(if *is_in { Op::Intersection } else { Op::Difference }, [set.clone()])
    });
    let spare = left_out.reduce(|sum, spare| sum.with(Op::Plus, [spare]))?;
    families.iter().all(|it| it.base.is_copy_of(base)).then(|| spare.with(Op::Less, [room.with(Op::Cardinality, [])]))
}

/// The sets that all members of `set` are in, and those that none is in. If not `is_in`, the same for all others.
fn factors(set: &Expr, is_in: bool) -> Vec<(Expr, bool)> {
    match (&set.op, is_in) {
        (Op::Intersection, true) | (Op::Union, false) => set.args.iter().flat_map(|it| factors(it, is_in)).collect(),
        (Op::Difference, true) => [factors(&set.args[0], true), factors(&set.args[1], false)].concat(),
        _ => vec![(set.clone(), is_in)],
    }
}

/// Adds a condition on sizes for each part of an assumption that says that quorums meet.
fn assumed(formula: &Expr, families: &[Family], bound: &[(Binder, BySize)], found: &mut Vec<Expr>) {
    let is_empty = |set: &Expr| set.op == Op::Enumeration && set.args.is_empty();
    let common = match (&formula.op, &formula.args[..]) {
        (Op::And, parts) => return parts.iter().for_each(|part| assumed(part, families, bound, found)),
        (&Op::Forall(name), [set, body]) => {
            let family = families.iter().find(|it| set.op == Op::Constant(it.constant));
            let family = family.map(|it| it.sets.clone()).or_else(|| BySize::written(set));
            return family.into_iter().for_each(|it| assumed(body, families, &[bound, &[(name, it)]].concat(), found));
        }
        (Op::Not, [inner]) if inner.op == Op::Eq && is_empty(&inner.args[1]) => factors(&inner.args[0], true),
        _ => return,
    };
    let family = |set: &Expr| bound.iter().find(|(name, _)| set.op == Op::Bound(*name)).map(|(_, family)| family);
    let within = Vec::from_iter(common.iter().filter(|(set, _)| family(set).is_none()).cloned());
    let [met, taken] = [true, false].map(|is_in| {
        let is_named = |name: Binder| common.iter().any(|(set, own)| set.op == Op::Bound(name) && *own == is_in);
        Vec::from_iter(bound.iter().filter(|(name, _)| is_named(*name)).map(|(_, family)| family))
    });
    if !met.is_empty() && within.iter().all(|(set, _)| set.free().is_empty()) {
        let left_out = met.iter().map(|it| it.spare()).chain(taken.iter().map(|it| it.size.clone()));
        found.extend(fewer_than(&[&met[..], &taken].concat(), left_out, &within));
    }
}

/// What can be `said` of the groups of `least` or more of some families, for each such group that is part of no other.
/// If three always meet, that need not be said of two of them.
pub fn widest_groups<T>(families: usize, least: usize, said: impl Fn(&[usize]) -> Option<T>) -> Vec<T> {
    let groups = (least..=MOST_MEETING).flat_map(|size| multisets(families, size));
    let (groups, all): (Vec<Vec<usize>>, Vec<T>) =
        groups.filter_map(|group| said(&group).map(|it| (group, it))).unzip();
    let is_part = |group: &[usize], other: &[usize]| {
        (0..other.len()).any(|at| [&other[..at], &other[at + 1..]].concat() == group)
    };
    let is_widest = |group: &[usize]| !groups.iter().any(|other| is_part(group, other));
    groups.iter().zip(all).filter(|(group, _)| is_widest(group)).map(|(_, it)| it).collect()
}

/// The conditions on their sizes: what the assumptions say, or else what the example shows.
pub fn conditions(spec: &Spec, families: &[Family]) -> Vec<Expr> {
    let mut found = Vec::new();
    spec.assumptions.iter().for_each(|assumption| assumed(assumption, families, &[], &mut found));
    let always_meets = |group: &[usize]| {
        let spare = |family: &Family| {
            let (least, sets) = family.example.as_ref()?;
            let all = Value::set(sets.concat()).members().len();
            Some((if family.is_subtracted { *least } else { all.saturating_sub(*least) }, all))
        };
        let each = group.iter().map(|&at| spare(&families[at])).collect::<Option<Vec<_>>>();
        each.is_some_and(|each| each.iter().map(|it| it.0).sum::<usize>() < each[0].1)
    };
    let condition = |group: &[usize]| {
        let group: Vec<&Family> = group.iter().map(|&at| &families[at]).collect();
        let spare = |it: &&Family| if it.is_subtracted { it.sets.size.clone() } else { it.sets.spare() };
        fewer_than(&Vec::from_iter(group.iter().map(|it| &it.sets)), group.iter().map(spare), &[])
    };
    let shown = |group: &[usize]| always_meets(group).then(|| condition(group))?;
    let mut all = if found.is_empty() { widest_groups(families.len(), 2, shown) } else { found };
    // A quorum that need meet no other is still not empty, if none of the example is.
    let is_loose = |it: &&Family| all.iter().all(|other| !other.constants().contains(&it.constant));
    let loose = families.iter().filter(is_loose).filter(|it| it.example.as_ref().is_some_and(|(least, _)| *least > 0));
    let has_member =
        |it: &Family| Expr::literal(Value::Int(0), it.sets.base.place).with(Op::Less, [it.sets.size.clone()]);
    all.extend(Vec::from_iter(loose.map(has_member)));
    all
}
