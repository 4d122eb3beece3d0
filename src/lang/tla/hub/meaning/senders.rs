//! Turns a number of messages into a number of senders, where each process sends only one of them.
//!
//! `Cardinality({m \in msgs : m.type = "1b" /\ m.bal = b})` counts promises that can differ in what they report. Once
//! rounds are merged, one acceptor could make up that number alone. But it promises once for each ballot, as its own
//! ballot only rises, so the number is that of the acceptors who have promised. No formula changes its truth.

use super::effects::{Change, Deed};
use super::layout::{Kind, Layout};
use super::machine::{Machine, Move};
use crate::lang::tla::hub::logic::{Atom, Count, Formula, Node, Predicate, Sort, Sum, Term, Var, if_member, renamed};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::value::Value;
use std::collections::{BTreeMap, BTreeSet};

/// For some relations, the column of the sender, and then those of a *key*, such as the ballot.
type Keyed = BTreeMap<usize, Vec<usize>>;

/// A row, and the names in it that range over all their values.
type Row<'f> = (&'f Atom, Vec<Var>);

fn sender(count: &Count) -> Option<Var> {
    let processes = Vec::from_iter(count.vars.iter().copied().filter(|var| var.sort == Sort::Process));
    <[Var; 1]>::try_from(processes).ok().map(|[var]| var)
}

/// Rows of which one is there whenever the test is true. Each has all the `counted` names for columns.
fn rows<'f>(test: &'f Formula, counted: &[Var], hidden: &[Var]) -> Option<Vec<Row<'f>>> {
    match test.node() {
        Node::Atom(atom, true) if matches!(atom.predicate, Predicate::Has(_) | Predicate::Holds(..)) => {
            let has_all = counted.iter().all(|&var| atom.args.contains(&var.into()));
            has_all.then(|| vec![(atom, [counted, hidden].concat())])
        }
        Node::Exists(var, body) if !counted.contains(var) => rows(body, counted, &[hidden, &[*var]].concat()),
        Node::All(parts) => parts.iter().find_map(|part| rows(part, counted, hidden)),
        Node::Any(parts) => {
            Some(parts.iter().map(|it| rows(it, counted, hidden)).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

/// The relations that some counts are of, if none comes twice. The key has what is the same in all that they count.
fn keyed(counts: &[&Count]) -> Option<Keyed> {
    let mut all = Vec::new();
    for count in counts {
        let sender = Term::from(sender(count)?);
        all.extend(rows(&count.test, &count.vars, &[])?.into_iter().map(|row| (sender.clone(), row)));
    }
    let is_fixed = |term: &&Term| {
        all.iter().all(|(_, (atom, bound))| atom.args.contains(term) && term.vars().all(|var| !bound.contains(&var)))
    };
    let key = Vec::from_iter(all.first()?.1.0.args.iter().filter(is_fixed));
    let columns = |(sender, (atom, _)): &(Term, Row)| {
        let column = |term: &Term| atom.args.iter().position(|other| other == term);
        Some((atom.relation()?, [sender].into_iter().chain(key.iter().copied()).map(column).collect::<Option<_>>()?))
    };
    all.iter().map(columns).collect::<Option<Keyed>>().filter(|keyed| keyed.len() == all.len())
}

/// What a cell holds, as a number. Any other literal is below all numbers.
fn height(shape: &Shape, leaves: &[Term]) -> Option<Term> {
    match shape {
        Shape::Literal(Value::Int(number)) => Some(Term::Number(*number)),
        _ => leaves.first().cloned(),
    }
}

fn is_below(low: Option<&Term>, high: Option<&Term>) -> Formula {
    low.zip(high).map_or(high.is_some().into(), |(low, high)| Formula::less(low, high))
}

impl Machine {
    /// The same formula, with senders in the place of messages where that can be shown.
    pub(super) fn with_senders(&self, formula: &Formula) -> Formula {
        formula.map(&mut |part, _| {
            let Node::Natural(sum) = part.node() else { return None };
            let factors = BTreeSet::from_iter(sum.counts().filter(|(it, _)| it.vars.len() > 1).map(|(_, it)| it));
            let merged = factors.into_iter().fold(sum.clone(), |sum, factor| self.merged(&sum, factor).unwrap_or(sum));
            (merged != *sum).then(|| merged.is_natural())
        })
    }

    /// One count of senders in the place of all those with this factor.
    fn merged(&self, sum: &Sum, factor: i64) -> Option<Sum> {
        let counts = Vec::from_iter(sum.counts().filter(|(_, own)| *own == factor).map(|(count, _)| count));
        keyed(&counts).filter(|keyed| self.is_sent_once(keyed))?;
        let name = Var::new(Sort::Process);
        let has_sent = |count: &&Count| {
            let (own, fields): (Vec<Var>, Vec<Var>) = count.vars.iter().partition(|var| var.sort == Sort::Process);
            Formula::exists_all(&fields, count.test.at(&own, &[name.into()]))
        };
        let rest = counts.iter().fold(sum.clone(), |rest, count| rest.with(count, &0.into()));
        Some(rest.plus(factor, &Sum::count(vec![name], Formula::any(counts.iter().map(has_sent)))))
    }

    /// Whether no state has two rows of these relations with one sender and one key.
    fn is_sent_once(&self, keyed: &Keyed) -> bool {
        // Each row that a move adds, as its sender and its key.
        let (mut added, key) = (Vec::new(), |change: &Change| {
            let Deed::Add(relation) = change.deed else { return None };
            Some(Vec::from_iter(keyed.get(&relation)?.iter().map(|&column| change.terms[column].clone())))
        });
        for it in &self.moves {
            let own = Vec::from_iter(it.changes.iter().filter_map(|change| Some((it, change, key(change)?))));
            let is_alone = |at: usize| {
                let others = Formula::any(own[..at].iter().map(|(_, other, _)| other.cond.clone()));
                own[at].1.vars.is_empty() && self.cannot(it, own[at].1, others)
            };
            if !(0..own.len()).all(is_alone) {
                return false;
            }
            added.extend(own);
        }
        let is_new = |(it, change, key): &(&Move, &Change, Vec<Term>)| {
            keyed.iter().all(|(&relation, columns)| self.rules_out(it, change, (relation, columns), key))
        };
        let follows = |clock: usize, at: usize| {
            added.iter().all(|(it, change, key)| self.moves_up(clock, (it, change), &key[0], &key[at]))
        };
        let has_clock = || {
            let places = 1..keyed.values().next().map_or(0, Vec::len);
            let mut clocks = (0..self.layout.spots.len()).filter(|&cell| self.is_clock(cell));
            clocks.any(|clock| places.clone().any(|at| follows(clock, at)))
        };
        self.seeds.iter().all(|seed| key(seed).is_none()) && (added.iter().all(is_new) || has_clock())
    }

    /// Whether it is plain that the formula is false whenever the move makes the change.
    fn cannot(&self, it: &Move, change: &Change, formula: Formula) -> bool {
        self.known.clone().simplify(&(it.guard.clone() & change.cond.clone() & formula)).is(false)
    }

    /// Whether the guard says that the relation has no row with these terms in these columns.
    fn rules_out(&self, it: &Move, change: &Change, (relation, columns): (usize, &[usize]), terms: &[Term]) -> bool {
        let indices = self.layout[Layout::spot_of(relation)].indices.iter().map(|index| index.sort);
        let sorts = indices.chain(self.layout.shape_of(relation).leaves());
        let mut args = Vec::from_iter(sorts.map(|sort| Term::from(Var::new(sort))));
        columns.iter().zip(terms).for_each(|(&column, term)| args[column] = term.clone());
        let (row, is_row) =
            (Atom { predicate: Predicate::Has(relation), args }, |it: &Atom| it.predicate == Predicate::Has(relation));
        self.cannot(it, change, if_member(&renamed(&it.guard), &row, &is_row))
    }

    /// Whether it is a number that each process has, and that no move lowers.
    fn is_clock(&self, cell: usize) -> bool {
        let spot = &self.layout[cell];
        let is_number = |shape: &Shape| matches!(shape, Shape::Round | Shape::Literal(_));
        let keeps = |it: &Move, change: &Change| match change.deed {
            Deed::Set(own, shape) if own == cell => {
                let new = height(&spot.shapes()[shape], &change.terms[1..]);
                self.cannot(it, change, self.reads(cell, &change.terms[0], &|old| is_below(new.as_ref(), old)))
            }
            _ => true,
        };
        matches!(&spot.kind, Kind::Cell(shapes) if shapes.contains(&Shape::Round) && shapes.iter().all(is_number))
            && matches!(spot.indices[..], [index] if index.sort == Sort::Process)
            && self.moves.iter().all(|it| it.changes.iter().all(|change| keeps(it, change)))
    }

    /// That the clock of a process passes a test.
    fn reads(&self, clock: usize, process: &Term, test: &dyn Fn(Option<&Term>) -> Formula) -> Formula {
        let indices = std::slice::from_ref(process);
        Formula::any(self.layout[clock].shapes().iter().enumerate().map(|(at, shape)| {
            let leaves = self.layout.payloads(clock, at).into_iter().map(|it| Term::Payload(it, indices.into()));
            self.layout.has_shape(clock, at, indices) & test(height(shape, &Vec::from_iter(leaves)).as_ref())
        }))
    }

    /// Whether the clock of the process is below the round before the change, and not below it afterwards.
    fn moves_up(&self, clock: usize, (it, change): (&Move, &Change), process: &Term, round: &Term) -> bool {
        let reaches = |other: &Change| match other.deed {
            Deed::Set(cell, shape) if cell == clock && other.vars.is_empty() && other.terms[0] == *process => {
                let new = height(&self.layout[clock].shapes()[shape], &other.terms[1..]);
                other.cond.clone() & !is_below(new.as_ref(), Some(round))
            }
            _ => false.into(),
        };
        round.sort() == Sort::Round
            && self.cannot(it, change, self.reads(clock, process, &|old| !is_below(old, Some(round))))
            && self.cannot(it, change, !Formula::any(it.changes.iter().map(reaches)))
    }
}
