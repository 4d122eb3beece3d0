//! The classes of one case, and how they are ordered.

use super::chain::{Kinship, Link};
use super::class::{Class, Item};
use crate::logic::Relation;
use crate::system::value::{Family, Sort, Value};
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Domain {
    /// Each round below this one is a class of its own, and its number is its rank.
    pub numbered: i64,
    /// For each further class of rounds, whether it is exact. Two exact ones in a row hold rounds in a row, no two
    /// summaries are in a row, and the last is a summary. There is none if the rounds are fixed.
    pub later: Vec<bool>,
    /// A type of values, and how many of its members are pinned. They have the first numbers.
    pub values: Option<(Family, usize)>,
    /// The value of the pinned step.
    pub value: Option<Value>,
    /// The rank of the first pinned round.
    pub pin: Option<i64>,
    /// Whether a block of that round is pinned.
    pub has_block: bool,
    /// Each block is a class of its own. Their sort must list them.
    pub lists_blocks: bool,
    /// The class of the first good round.
    pub good: Option<Class>,
}

impl Domain {
    fn ranks(&self) -> std::ops::Range<i64> {
        0..self.numbered + self.later.len() as i64
    }

    pub fn is_summary(&self, rank: i64) -> bool {
        usize::try_from(rank - self.numbered).is_ok_and(|at| self.later.get(at) == Some(&false))
    }

    /// Whether the class has finitely many members in each run.
    pub fn is_finite(&self, class: &Class) -> bool {
        class.is_exact() || matches!(class, Class::Round { rank, .. } if rank + 1 < self.ranks().end)
    }

    /// The class of rounds with this rank. Below 0 it is a plain number.
    pub fn round(&self, rank: i64) -> Class {
        if rank < self.numbered {
            Class::One(Value::Int(rank))
        } else {
            Class::Round { rank, is_exact: !self.is_summary(rank) }
        }
    }

    /// Classes that between them have all members of the sort. Those of blocks have up to `depth` links.
    pub fn classes(&self, sort: &Sort, depth: usize) -> Vec<Class> {
        let mut classes: Vec<Class> = match sort.family() {
            Some(Family::Blocks) if !self.lists_blocks => {
                let links = [Link::GENESIS].into_iter().chain(self.ranks().flat_map(|rank| self.links(rank)));
                links.flat_map(|link| self.chains(link, depth)).map(|chain| Class::Block(chain.into())).collect()
            }
            Some(Family::Rounds) => self.ranks().map(|rank| self.round(rank)).collect(),
            Some(family) if sort.is_open() => {
                let pinned = self.values.filter(|(pinned, _)| *pinned == family).map_or(0, |(_, count)| count);
                family.members(pinned).map(Class::One).chain([Class::Other(family)]).collect()
            }
            _ => return sort.values().iter().cloned().map(Class::One).collect(),
        };
        classes.extend(sort.is_optional().then(|| Class::One(Value::none())));
        classes
    }

    /// The blocks of a round.
    fn links(&self, round: i64) -> impl Iterator<Item = Link> {
        let related = self.pin.filter(|&pin| self.has_block && round >= pin);
        let related = related.map(|pin| if round == pin { Kinship::Pinned } else { Kinship::Descends });
        related.into_iter().chain([Kinship::Apart]).map(move |kinship| Link { round, kinship })
    }

    fn chains(&self, link: Link, depth: usize) -> Vec<Vec<Link>> {
        if depth <= 1 || link.is_exact() {
            return vec![vec![link]];
        }
        let rests = self.parents(link).into_iter().flat_map(|parent| self.chains(parent, depth - 1));
        rests.map(|rest| [&[link], &rest[..]].concat()).collect()
    }

    /// What the parent of such a block may be.
    pub fn parents(&self, child: Link) -> Vec<Link> {
        let earlier = (0..child.round + i64::from(self.is_summary(child.round))).flat_map(|rank| self.links(rank));
        let fits = |parent: &Link| (parent.kinship != Kinship::Apart) == (child.kinship == Kinship::Descends);
        [Link::GENESIS].into_iter().chain(earlier).filter(fits).collect()
    }

    /// The ranks that a round of this rank may have once `shift` is added. A summary can be passed over, since it
    /// may be empty. Past the fixed rounds, the rank is the number.
    pub fn shifted(&self, rank: i64, shift: i64) -> BTreeSet<i64> {
        let (direction, mut ranks) = (shift.signum(), BTreeSet::from([rank]));
        for _ in 0..shift.abs() {
            let step = |&rank: &i64| {
                let next = rank + direction;
                let options = [(rank, self.is_summary(rank)), (next, true), (next + direction, self.is_summary(next))];
                options.into_iter().filter(|&(rank, may)| may && (self.later.is_empty() || rank < self.ranks().end))
            };
            let next = ranks.iter().flat_map(step).map(|(rank, _)| rank).collect();
            if std::mem::replace(&mut ranks, next) == ranks {
                break;
            }
        }
        ranks
    }

    /// The ranks that the round with this number may have.
    pub fn ranks_of(&self, number: i64) -> BTreeSet<i64> {
        if number < self.numbered || self.later.is_empty() {
            return [number].into();
        }
        self.shifted(self.numbered - 1, number - self.numbered + 1)
    }

    /// Whether the relation may hold between the two.
    pub fn may_relate(&self, a: &Item, relation: Relation, b: &Item) -> bool {
        let (less, equal, greater) = match relation {
            Relation::Eq => (false, true, false),
            Relation::Ne => (true, false, true),
            Relation::Lt => (true, false, false),
            Relation::Le => (true, true, false),
            Relation::Gt => (false, false, true),
            Relation::Ge => (false, true, true),
        };
        let is_round = |item: &Item| matches!(item.class, Class::Round { .. });
        if a.is_surely(b) {
            return equal;
        } else if less == greater && !is_round(a) && !is_round(b) {
            return !equal || a.class.meets(&b.class);
        }
        let ranks = |item: &Item, other: &Item| match item.class {
            Class::One(Value::Int(number)) if is_round(other) => self.ranks_of(number),
            _ => item.class.rank().into_iter().collect(),
        };
        let (left, right) = (ranks(a, b), ranks(b, a));
        let may = |(a_rank, b_rank): (&i64, &i64)| match a_rank.cmp(b_rank) {
            std::cmp::Ordering::Less => less,
            std::cmp::Ordering::Greater => greater,
            _ => equal || ((is_round(a) || is_round(b)) && self.is_summary(*a_rank)),
        };
        left.is_empty() || right.is_empty() || left.iter().flat_map(|a| right.iter().map(move |b| (a, b))).any(may)
    }

    /// Whether it may be `truth` that the first block is the second, or descends from it.
    pub fn may_extend(&self, block: Link, other: Link, truth: bool) -> bool {
        let is_related = |link: Link| link.kinship != Kinship::Apart;
        match other {
            Link::GENESIS => truth,
            Link { kinship: Kinship::Pinned, .. } => truth == is_related(block),
            _ if !truth => true,
            _ if is_related(other) => is_related(block) && other.round <= block.round,
            // Below a block that descends from the pinned one, only the ancestors of that are apart from it.
            _ if is_related(block) => self.pin.is_some_and(|pin| other.round < pin),
            _ => other.round <= block.round,
        }
    }
}
