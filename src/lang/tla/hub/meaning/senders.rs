//! Turns a number of messages into a number of senders, where each process sends only one of them.
//!
//! `Cardinality({m \in msgs : m.type = "1b" /\ m.bal = b})` counts promises that can differ in what they report. Once
//! rounds are merged, one acceptor could make up that number alone. But it promises once for each ballot, as its own
//! ballot only rises, so the number is that of the acceptors who have promised. No formula changes its truth.

use super::effects::{Change, Deed};
use super::machine::{Machine, Move};
use super::registers::is_below;
use crate::lang::tla::hub::logic::{Atom, Count, Formula, Node, Predicate, Sort, Sum, Term, Var, if_member, renamed};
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
            let mut clocks = self.registers(Sort::Round).filter(|&cell| self.only_rises(cell));
            clocks.any(|clock| places.clone().any(|at| follows(clock, at)))
        };
        self.seeds.iter().all(|seed| key(seed).is_none()) && (added.iter().all(is_new) || has_clock())
    }

    /// Whether the guard says that the relation has no row with these terms in these columns.
    fn rules_out(&self, it: &Move, change: &Change, (relation, columns): (usize, &[usize]), terms: &[Term]) -> bool {
        let mut args = Vec::from_iter(self.layout.columns(relation).into_iter().map(Term::from));
        columns.iter().zip(terms).for_each(|(&column, term)| args[column] = term.clone());
        let (row, is_row) =
            (Atom { predicate: Predicate::Has(relation), args }, |it: &Atom| it.predicate == Predicate::Has(relation));
        self.cannot(it, change, if_member(&renamed(&it.guard), &row, &is_row))
    }

    /// Whether no move lowers it.
    fn only_rises(&self, clock: usize) -> bool {
        self.moves.iter().all(|it| {
            self.stores(it, clock).into_iter().all(|(change, new)| {
                self.cannot(it, change, self.before(clock, &change.terms[0], &|old| is_below(new.as_ref(), old)))
            })
        })
    }

    /// Whether the clock of the process is below the round before the change, and not below it afterwards.
    fn moves_up(&self, clock: usize, (it, change): (&Move, &Change), process: &Term, round: &Term) -> bool {
        let is_behind = |time: Option<&Term>| is_below(time, Some(round));
        round.sort() == Sort::Round
            && self.cannot(it, change, self.before(clock, process, &|time| !is_behind(time)))
            && self.after(it, clock, process, &is_behind).into_iter().all(|way| self.cannot(it, change, way))
    }
}
