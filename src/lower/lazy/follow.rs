//! Follows each process of an automaton's run through the local states, on the path that takes least for granted.

use super::balance::left_out;
use super::case::{Case, Lowered};
use super::may::fact::{Cond, Fact, FactId, Linear, Sending, Shape, facts_among};
use super::product::{Link, Part};
use super::tracking::Flags;
use crate::automaton::run::{Config, Run, Step};
use crate::automaton::{ConfigVar, Update};
use crate::logic::Var;
use crate::source::Error;
use crate::system::value::Family;
use rustc_hash::FxHashMap;
use std::cmp::{Ordering, Reverse};
use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, BinaryHeap};
use std::ops::Range;

/// Processes that do just the same in one part.
#[derive(Clone)]
pub struct Cohort {
    pub part: usize,
    /// By their numbers, which are the same in all parts.
    pub members: Range<usize>,
    pub start: usize,
    /// The edges that they take, each with the index of the run's step that it belongs to.
    pub path: Vec<(usize, (usize, usize, usize))>,
}

pub struct Followed {
    pub(super) cohorts: Vec<Cohort>,
    /// The facts to track next: the most pressing of those that the run has taken for granted. If there is none,
    /// the run is real as far as the classes can tell.
    pub(super) lacking: BTreeSet<FactId>,
    /// All that its guards read. If it is no run of the system after all, one of these may be to blame.
    pub(super) read: BTreeSet<FactId>,
    /// A Byzantine process could stand in for all that is lacking.
    pub is_forgeable: bool,
}

/// Which facts are tracked first. Many proofs need none of the later kinds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    AfterThePin,
    AtThePin,
    /// A loose number of senders has counted one of them twice.
    CountedTwice,
    /// With no Byzantine process, it is the leader who keeps a round to one value.
    PinnedLeader,
    BeforeThePin,
    Leader,
    /// A loose number of processes has missed that some have come or gone, or a balance a debit.
    Outdated,
    /// One Byzantine process would do in its place.
    Forgeable,
    ForgeableLeader,
}

type Lacks = Vec<(Urgency, FactId)>;

fn cost(lacks: &Lacks) -> usize {
    lacks.iter().map(|(urgency, _)| if *urgency < Urgency::Forgeable { 8 } else { 1 }).sum()
}

/// Some processes, where they started, and the steps of the run that they have taken.
#[derive(Clone)]
struct History {
    members: Range<usize>,
    start: usize,
    steps: Vec<usize>,
}

struct Follower<'f, 'a> {
    case: &'f Case<'a>,
    lowered: &'f Lowered,
    run: &'f Run,
    unknowns: &'f [i64],
    derived: Vec<i64>,
    /// The configuration before each step.
    moments: Vec<Config>,
}

impl Case<'_> {
    /// `run` is one of the automaton that was lowered last.
    pub fn follow(&self, run: &Run, unknowns: &[i64]) -> Result<Followed, Error> {
        let lost = || Error::new("a process of the automaton's run cannot be followed through its local states");
        let lowered = self.lowered.as_ref().ok_or_else(lost)?;
        let derived = self.interpreter.symbols.derived_values(&run.params, unknowns).ok_or_else(lost)?;
        let (moments, mut histories) = histories(lowered, run).ok_or_else(lost)?;
        // The step after the last is that in which a process rests.
        histories.iter_mut().filter(|_| self.interpreter.is_liveness).for_each(|it| it.steps.push(run.steps.len()));
        let follower = Follower { case: self, lowered, run, unknowns, derived, moments };
        let (mut cohorts, mut lacks, mut read) = (Vec::new(), Lacks::new(), BTreeSet::new());
        // The first to do so has made way for the others.
        lacks.extend(
            histories
                .iter()
                .filter_map(|it| follower.counted_twice(it))
                .min()
                .map(|(_, id)| (Urgency::CountedTwice, id)),
        );
        for history in histories {
            let index = lowered.assembly.locations[history.start].0;
            let part = &lowered.product.parts[index];
            let (start, links) = follower.cheapest(part, &history)?.ok_or_else(lost)?;
            let (mut node, mut sent) = (part.starts[start].node, Vec::new());
            for &(step, link) in &links {
                let edge = &lowered.product.controls[link.origin.0].edges[link.origin.1][link.origin.2];
                let guard = &self.catalogue.guards[edge.guard];
                // That a process sends one of several messages only once makes its states fewer, so it is tracked at
                // once. A leader may act in any round at any time, so its flags would stay.
                let is_leaders = guard.vars().any(|var| matches!(self.interpreter.fact(var), Some(Fact::Leads(_))));
                lacks.extend(
                    follower
                        .lacks(guard, &part.nodes[node].flags, step, is_leaders.then_some(&sent))
                        .unwrap_or_default(),
                );
                read.extend(facts_among(guard.vars()));
                sent.extend(&self.catalogue.effects[edge.effect].sent);
                node = link.to;
            }
            for guard in
                part.rest_guards(&lowered.product.controls, &part.nodes[node]).map(|it| &self.catalogue.guards[it])
            {
                lacks.extend(
                    follower.lacks(guard, &part.nodes[node].flags, run.steps.len(), Some(&sent)).unwrap_or_default(),
                );
                read.extend(facts_among(guard.vars()));
            }
            let path = links.into_iter().map(|(step, link)| (step, link.origin)).collect();
            cohorts.push(Cohort { part: index, members: history.members, start, path });
        }
        if lacks.is_empty() {
            lacks.extend(self.loose_in_goal().into_iter().map(|id| (Urgency::Outdated, id)));
        }
        let first = lacks.iter().map(|&(urgency, _)| urgency).min();
        let lacking = lacks.into_iter().filter(|&(urgency, _)| Some(urgency) == first).map(|(_, fact)| fact).collect();
        Ok(Followed { cohorts, lacking, read, is_forgeable: first >= Some(Urgency::Forgeable) })
    }
}

/// The configuration before each step and after the last, and who has taken which.
fn histories(lowered: &Lowered, run: &Run) -> Option<(Vec<Config>, Vec<History>)> {
    let (mut waiting, mut next) = (Vec::new(), vec![0; lowered.product.parts.len()]);
    for (start, (&size, (part, _))) in run.initial.locations.iter().zip(&lowered.assembly.locations).enumerate() {
        let members = next[*part]..next[*part] + usize::try_from(size).ok()?;
        next[*part] = members.end;
        waiting.push(Vec::from_iter((size > 0).then_some(History { members, start, steps: Vec::new() })));
    }
    let (mut config, mut moments) = (run.initial.clone(), Vec::new());
    for (index, step) in run.steps.iter().enumerate() {
        let rule = lowered.automaton.rules.get(step.rule.0)?;
        moments.push(config.clone());
        // On a loop, the same processes go round again.
        let mut left = usize::try_from(step.times.min(config.locations[rule.from.0])).ok()?;
        let mut moved = Vec::new();
        while left > 0 {
            let mut history: History = waiting[rule.from.0].pop()?;
            if history.members.len() > left {
                let middle = history.members.start + left;
                waiting[rule.from.0].push(History { members: middle..history.members.end, ..history.clone() });
                history.members.end = middle;
            }
            left -= history.members.len();
            history.steps.push(index);
            moved.push(history);
        }
        waiting[rule.to.0].extend(moved);
        config.locations[rule.from.0] -= step.times;
        config.locations[rule.to.0] += step.times;
        for (id, update) in &rule.updates {
            let Update::Add(amount) = update else { return None };
            config.counters[id.0] = amount.checked_mul(step.times)?.checked_add(config.counters[id.0])?;
        }
    }
    moments.push(config);
    Some((moments, waiting.concat()))
}

/// A start of a part, and the links from it, each with its step of the run.
type Path<'f> = (usize, Vec<(usize, &'f Link)>);

impl<'f> Follower<'f, '_> {
    /// The first step at which a loose fact counts these processes again, and that fact.
    fn counted_twice(&self, history: &History) -> Option<(usize, FactId)> {
        let mut counted = BTreeSet::new();
        let is_loose = |id: &FactId| {
            self.case.loose.contains(id) && matches!(self.case.interpreter.facts[id.0], Fact::Senders(..))
        };
        history.steps.iter().find_map(|&index| {
            let Step { rule, times } = *self.run.steps.get(index)?;
            let repeats = times > self.moments[index].locations[self.lowered.automaton.rule(rule).from.0];
            let mut raised = self.lowered.assembly.updates[rule.0].iter().map(|&(id, _)| id);
            raised.find(|id| is_loose(id) && (!counted.insert(*id) || repeats)).map(|id| (index, id))
        })
    }

    /// Dijkstra's search over a node and the number of the history's steps that are done. Before a step, the
    /// process may take any links that change no counter.
    fn cheapest(&self, part: &'f Part, history: &History) -> Result<Option<Path<'f>>, Error> {
        let (product, assembly) = (&self.lowered.product, &self.lowered.assembly);
        let (mut queue, mut trail, mut done) = (BinaryHeap::new(), Vec::new(), FxHashMap::default());
        let mut costs = FxHashMap::default();
        for &start in &assembly.locations[history.start].1 {
            queue.push(Reverse((0, history.steps.len(), trail.len(), part.starts[start].node)));
            trail.push((Err(start), None));
        }
        while let Some(Reverse((spent, left, here, node))) = queue.pop() {
            self.case.interpreter.budget.check()?;
            let Entry::Vacant(entry) = done.entry((node, left)) else { continue };
            entry.insert(());
            let Some(&step) = history.steps.get(history.steps.len() - left) else {
                let (mut links, mut at) = (Vec::new(), Ok(here));
                while let Ok(index) = at {
                    links.extend(trail[index].1);
                    at = trail[index].0;
                }
                links.reverse();
                return Ok(at.err().map(|start| (start, links)));
            };
            let update = self.run.steps.get(step).map_or(&[][..], |step| &assembly.updates[step.rule.0]);
            let flags = &part.nodes[node].flags;
            let mut offer = |cost: usize, left: usize, node: usize, link| {
                queue.push(Reverse((spent + cost, left, trail.len(), node)));
                trail.push((Ok(here), link));
            };
            if step == self.run.steps.len() {
                let guards =
                    part.rest_guards(&product.controls, &part.nodes[node]).map(|it| &self.case.catalogue.guards[it]);
                let price: Option<usize> = guards.map(|it| self.lacks(it, flags, step, None).map(|it| cost(&it))).sum();
                price.into_iter().for_each(|price| offer(price, left - 1, node, None));
            } else if update.is_empty() {
                offer(0, left - 1, node, None);
            }
            for link in &part.links[node] {
                let own = &product.labels.all[link.label].update;
                if own.is_empty() || own == update {
                    let guard = product.controls[link.origin.0].edges[link.origin.1][link.origin.2].guard;
                    let price = costs.entry((guard, product.labels.all[link.label].guard, step)).or_insert_with(|| {
                        self.lacks(&self.case.catalogue.guards[guard], flags, step, Some(&[])).map(|lacks| cost(&lacks))
                    });
                    let left = left - usize::from(!own.is_empty());
                    price.iter().for_each(|&price| offer(price, left, link.to, Some((step, link))));
                }
            }
        }
        Ok(None)
    }

    /// The facts on which a guard rests that are not tracked, or `None` if the tracked ones make it false. `sent` is
    /// what the process has sent on its path, if that may settle a test of it.
    fn lacks(&self, guard: &Cond, flags: &Flags, step: usize, sent: Option<&[&Sending]>) -> Option<Lacks> {
        let each = |parts: &'_ [Cond]| Vec::from_iter(parts.iter().map(|part| self.lacks(part, flags, step, sent)));
        let atom = match guard {
            Cond::And(parts) => return each(parts).into_iter().collect::<Option<Vec<_>>>().map(|all| all.concat()),
            Cond::Or(parts) => return each(parts).into_iter().flatten().min_by_key(cost),
            Cond::Atom(atom) => atom,
        };
        let tracking = &self.lowered.product.tracking;
        let values: Option<FxHashMap<_, _>> =
            atom.vars().map(|var| Some((var, self.value(atom, var, flags, step, sent)?))).collect();
        if values.is_some_and(|values| atom.eval(|var| values[&var]) >= 0) {
            return Some(Vec::new());
        }
        if !tracking.knows(atom) {
            let untracked = facts_among(atom.vars()).filter(|id| !tracking.facts.contains(id));
            return Some(untracked.map(|id| (self.urgency(atom), id)).collect());
        }
        let debits = left_out(&self.case.interpreter, &self.case.loose, atom);
        let outdated = facts_among(atom.vars()).filter(|&id| debits.contains(&id) || self.missed(id, step) != 0);
        Some(Lacks::from_iter(outdated.map(|id| (Urgency::Outdated, id)))).filter(|it| !it.is_empty())
    }

    /// What the value of a loose number of processes has left out before a step.
    fn missed(&self, fact: FactId, step: usize) -> i64 {
        let assembly = &self.lowered.assembly;
        let Some(&change) = assembly.ignored.get(&fact) else { return 0 };
        let steps = self.run.steps[..step].iter().filter(|it| assembly.updates[it.rule.0].contains(&(fact, change)));
        steps.fold(0, |sum: i64, it| sum.saturating_add(change * it.times))
    }

    /// A value that a run of the system can have for a variable of the atom, or one that is worse for the atom.
    fn value(
        &self,
        atom: &Linear,
        var: Var<FactId>,
        flags: &Flags,
        step: usize,
        sent: Option<&[&Sending]>,
    ) -> Option<i64> {
        let Var::State(id) = var else { return Some(self.constant(var)) };
        let (config, Lowered { product, assembly, .. }) = (&self.moments[step], self.lowered);
        if let Some(flag) = product.tracking.flag(var) {
            return Some(flags[flag].into());
        } else if let Some(term) = assembly.values.get(&id) {
            let value = term.eval(|var| match var {
                Var::State(ConfigVar::Counter(id)) => config.counters[id.0],
                Var::State(ConfigVar::Location(id)) => config.locations[id.0],
                _ => self.constant(var.cast()),
            });
            return (value + i128::from(self.missed(id, step))).try_into().ok();
        }
        // An office that is not tracked goes to a Byzantine process, if there is one.
        let has_byzantine = self.case.interpreter.subject.byzantine.eval(|var| self.constant(var.cast())) > 0;
        match &self.case.interpreter.facts[id.0] {
            Fact::Senders(..) | Fact::Sendings(..) if atom.coefficient(var) > 0 => Some(0),
            Fact::Sent(messages) => Some(sent?.iter().any(|sending| messages.take_in(sending)).into()),
            Fact::Byzantine(_) => Some(has_byzantine.into()),
            Fact::Leads(_) if has_byzantine => Some(0),
            _ => None,
        }
    }

    fn constant(&self, var: Var<FactId>) -> i64 {
        match var {
            Var::Param(id) => self.run.params[id.0],
            Var::Unknown(id) => self.unknowns[id.0],
            Var::Derived(id) => self.derived[id.0],
            Var::State(_) => 0,
        }
    }

    fn urgency(&self, atom: &Linear) -> Urgency {
        let (interpreter, pin) = (&self.case.interpreter, self.case.interpreter.domain.pin);
        let facts = || facts_among(atom.vars()).map(|id| &interpreter.facts[id.0]);
        let rank = |shape: &Shape| {
            let mut fields = shape.fields.iter().zip(&interpreter.system.messages[shape.message.0].fields);
            fields.find(|(_, sort)| matches!(sort.family(), Some(Family::Rounds | Family::Blocks)))?.0.as_ref()?.rank()
        };
        let shapes = facts().flat_map(|fact| match fact {
            Fact::Senders(of, _) | Fact::Sendings(of, _) | Fact::Sent(of) => &of.shapes[..],
            _ => &[],
        });
        let has_byzantine = interpreter.subject.has_byzantine();
        match facts().find_map(Fact::office) {
            Some(_) if has_byzantine => Urgency::ForgeableLeader,
            Some(office) if office.as_ref().is_none_or(|class| class.rank() == pin) => Urgency::PinnedLeader,
            Some(_) => Urgency::Leader,
            None if has_byzantine
                && facts().all(|it| matches!(it, Fact::Sendings(..)))
                && !atom.vars().all(Var::is_state) =>
            {
                Urgency::Forgeable
            }
            None => match shapes.filter_map(rank).min().zip(pin).map(|(rank, pin)| rank.cmp(&pin)) {
                Some(Ordering::Less) => Urgency::BeforeThePin,
                Some(Ordering::Equal) => Urgency::AtThePin,
                _ => Urgency::AfterThePin,
            },
        }
    }
}
