//! Eliminates receive counts: "some set of messages that the process can hold satisfies this".
//!
//! Every inbox obeys two kinds of bound. A count is at most its correct senders and the Byzantine ones. And a sender
//! that is in one count is in one of some others, or has sent a message that those may leave out. What is left of a
//! guard and these bounds, once the counts are projected away, only gets truer as more is sent.

use super::fact::{Among, Cond, Count, Fact, FactId, Field, Linear, Match, Side, messages};
use super::interpreter::Interpreter;
use crate::logic::Var;
use crate::logic::normal::{cases, tidy};
use crate::logic::project::shadow::{Effort, essential, project};
use crate::source::Error;
use crate::system::expr::{MessageId, Senders};
use std::collections::{BTreeMap, BTreeSet};

/// The effort for one guard.
const STEPS: usize = 20_000_000;

/// Up to so many counts with an upper bound cover another in every combination. More do so only one by one, all
/// together, and all but one.
const FEW: usize = 4;

type Counts = BTreeMap<Var<FactId>, Count>;

impl Interpreter<'_> {
    /// The guard without its receive counts, and in one form for all that are alike.
    pub fn finish(&mut self, guard: &Cond) -> Result<Cond, Error> {
        if let Some(known) = self.eliminated.get(guard) {
            return Ok(known.clone());
        }
        self.budget.check()?;
        let (counts, effort) = (self.counts(guard), &mut Effort(STEPS));
        let is_bounded = |var| guard.atoms().any(|atom| atom.coefficient(var) < 0);
        let bounded = counts.iter().filter(|&(&var, _)| is_bounded(var)).flat_map(|(_, count)| &count.matches);
        let bounded: BTreeSet<MessageId> = bounded.map(|it| it.message).collect();
        let is_tied =
            |var| counts.get(&var).is_some_and(|it| it.matches.iter().any(|it| bounded.contains(&it.message)));
        let rest = match guard {
            Cond::Atom(atom) => self.project(std::slice::from_ref(atom), effort)?,
            // Each atom that no upper bound has a part in is at its best with all that may arrive.
            _ => guard.try_map(&mut |atom| match atom.vars().any(is_tied) {
                true => Ok(Cond::Atom(atom.clone())),
                false => self.finish(&Cond::Atom(atom.clone())),
            })?,
        };
        let (mut ways, receives) = (Vec::new(), |cond: &Cond| cond.vars().any(is_tied));
        for case in cases(&rest, &receives, effort)? {
            let (open, closed): (Vec<_>, Vec<_>) = case.into_iter().partition(receives);
            let atoms: Vec<Linear> = open.iter().flat_map(Cond::atoms).cloned().collect();
            ways.push(Cond::all([Cond::all(closed), self.project(&atoms, effort)?]));
        }
        let result = sorted(tidy(&sorted(Cond::any(ways).map(|atom| Cond::atom(self.without_flags(atom))))));
        self.eliminated.insert(guard.clone(), result.clone());
        Ok(result)
    }

    fn counts(&self, cond: &Cond) -> Counts {
        let count = |var| if let Fact::Received(count) = self.fact(var)? { Some((var, count.clone())) } else { None };
        cond.vars().filter_map(count).collect()
    }

    /// A number of senders that is only asked whether it is 0 may count a sender more than once.
    fn without_flags(&mut self, atom: &Linear) -> Linear {
        let is_test =
            |atom: &Linear| atom.constant() == -1 && atom.terms().iter().all(|&(var, c)| var.is_natural() && c > 0);
        if !is_test(atom) && !is_test(&atom.complement()) {
            return atom.clone();
        }
        let image = |var| match self.fact(var)?.clone() {
            Fact::Senders(messages, among) => Some(self.term(Fact::Sendings(messages, among))),
            _ => None,
        };
        atom.substitute(image).unwrap_or_else(|_| atom.clone())
    }

    /// Eliminates the counts from a conjunction.
    fn project(&mut self, atoms: &[Linear], effort: &mut Effort) -> Result<Cond, Error> {
        let whole = Cond::all(atoms.iter().cloned().map(Cond::Atom));
        let counts = self.counts(&whole);
        if counts.is_empty() {
            return Ok(whole);
        }
        let with_sign = |sign: i64| -> Counts {
            let has = |var| atoms.iter().any(|atom| atom.coefficient(var).signum() == sign);
            counts.iter().filter(|&(&var, _)| has(var)).map(|(&var, count)| (var, count.clone())).collect()
        };
        let (wanted, bounded) = (with_sign(1), with_sign(-1));
        let each =
            atoms.iter().map(|atom| if bounded.is_empty() { Ok(atom.clone()) } else { self.symbols.divided(atom) });
        let (mut bounds, mut if_honest) = (each.collect::<Result<Vec<_>, _>>()?, Vec::new());
        for (&var, count) in &wanted {
            if count.is_distinct {
                bounds.extend(self.covers(var, count, &bounded)?);
            } else {
                let (most, is_endless) = self.most_messages(count)?;
                if is_endless { &mut if_honest } else { &mut bounds }.push(most.minus(&var.into())?);
            }
        }
        let mut shadow = |bounds: Vec<Linear>| -> Result<Cond, Error> {
            let mut atoms = project(bounds, counts.keys().copied().collect(), effort)?;
            if !bounded.is_empty() {
                atoms = essential(atoms, &[], &self.symbols, effort)?;
            }
            Ok(Cond::all(atoms.into_iter().map(|atom| self.symbols.atom(atom)).collect::<Result<Vec<_>, _>>()?))
        };
        if if_honest.is_empty() {
            return shadow(bounds);
        }
        let has_forger = Cond::atom(self.subject.byzantine.cast().negated()).negated();
        Ok(Cond::any([Cond::all([has_forger, shadow(bounds.clone())?]), shadow([bounds, if_honest].concat())?]))
    }

    /// The bounds on a number of distinct senders, as atoms.
    fn covers(&mut self, var: Var<FactId>, count: &Count, bounded: &Counts) -> Result<Vec<Linear>, Error> {
        let hears_them = |other: &Count| {
            let is_same_index = match (&other.index, &count.index) {
                (Some(a), Some(b)) => a.is_surely(b),
                _ => true,
            };
            other.from == Senders::All || (other.from == count.from && is_same_index)
        };
        let overlaps = |other: &Count| other.matches.iter().any(|a| count.matches.iter().any(|b| a.may_meet(b)));
        let others: Vec<_> =
            bounded.iter().filter(|&(&other, it)| other != var && hears_them(it) && overlaps(it)).collect();
        let tells_apart = |whole: &Match, at: usize| {
            let mut all = others.iter().flat_map(|(_, other)| &other.matches);
            all.any(|it| it.message == whole.message && it.fields[at] != Field::Any)
        };
        let parts: Vec<Match> =
            count.matches.iter().flat_map(|it| self.split(it, move |at| tells_apart(it, at))).collect();
        let mut bounds = Vec::new();
        for subset in subsets(others.len()) {
            let cover = || subset.iter().map(|&at| others[at]);
            let is_left = |part: &&Match| !cover().any(|(_, other)| other.matches.iter().any(|it| it.covers(part)));
            let left: Vec<&Match> =
                if subset.is_empty() { count.matches.iter().collect() } else { parts.iter().filter(is_left).collect() };
            let covered = Linear::sum(cover().map(|(&other, _)| other)).minus(&var.into())?;
            for most in self.most_senders(&left, count)? {
                bounds.push(most.plus(&covered)?);
            }
        }
        Ok(bounds)
    }

    /// Bounds on how many of the count's senders can have sent one of these. The first is the plainest.
    fn most_senders(&mut self, matches: &[&Match], count: &Count) -> Result<Vec<Linear>, Error> {
        if matches.is_empty() {
            return Ok(vec![0.into()]);
        }
        let (sent, can_forge) = (messages(matches.iter().copied(), Side::Most), self.can_forge(matches));
        let byzantine = if can_forge { self.subject.byzantine.cast() } else { Linear::default() };
        let mut bounds = vec![self.term(Fact::Senders(sent.clone(), Among::ALL)).plus(&byzantine)?];
        let (office, is_leader) =
            (count.index.as_ref().map(|index| index.class.clone()), count.from == Senders::Leader);
        bounds.extend(is_leader.then(|| 1.into()));
        if count.from != Senders::All && office.iter().all(|class| class.is_exact()) {
            let correct =
                self.term(Fact::Senders(sent, Among { office: Some((office.clone(), is_leader)), ..Among::ALL }));
            let leader = if can_forge { self.term(Fact::Byzantine(office)) } else { Linear::default() };
            bounds.push(correct.plus(&if is_leader { leader } else { byzantine.minus(&leader)? })?);
        }
        Ok(bounds)
    }

    /// A bound on a sum over messages, and whether a single Byzantine process can break it. That is so if the sum
    /// ranges over a summary, which has no end of messages to forge.
    fn most_messages(&mut self, count: &Count) -> Result<(Linear, bool), Error> {
        let (single, many): (Vec<&Match>, Vec<&Match>) = count.matches.iter().partition(|it| it.is_one_message());
        let mut most = self.term(Fact::Sendings(messages(many.iter().copied(), Side::Most), Among::ALL));
        for one in single {
            most = most.plus(&self.most_senders(&[one], count)?[0])?;
        }
        Ok((most, self.can_forge(&many) && self.subject.has_byzantine()))
    }

    pub fn can_forge(&self, matches: &[&Match]) -> bool {
        matches.iter().any(|it| self.system.can_forge(it.message))
    }
}

/// Sets of the numbers below `count`.
fn subsets(count: usize) -> Vec<Vec<usize>> {
    if count <= FEW {
        return (0..1usize << count).map(|set| (0..count).filter(|at| set >> at & 1 == 1).collect()).collect();
    }
    let without = |left_out| (0..count).filter(|&at| at != left_out).collect();
    [Vec::new()].into_iter().chain((0..count).map(|at| vec![at])).chain((0..=count).map(without)).collect()
}

/// The same condition with its parts in order.
pub fn sorted(cond: Cond) -> Cond {
    let each = |parts: Vec<Cond>| parts.into_iter().map(sorted).collect::<BTreeSet<_>>();
    match cond {
        Cond::Atom(_) => cond,
        Cond::And(parts) => Cond::all(each(parts)),
        Cond::Or(parts) => Cond::any(each(parts)),
    }
}
