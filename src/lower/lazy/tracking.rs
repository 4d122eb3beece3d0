//! What the tracked facts make of guards and effects. An atom with a fact that is not tracked may be true.
//!
//! A process keeps a *flag* for each tracked fact about itself, and for each number of senders that must count it once.

use super::control::Catalogue;
use super::may::fact::{Among, Cond, Fact, FactId, Linear, Messages, Office, facts_among};
use super::may::interpreter::Interpreter;
use crate::logic::Var;
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub type Flags = FixedBitSet;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Flag {
    Sent(Messages),
    Leads(Office),
    Doomed,
}

/// How an effect raises one counter.
pub struct Rise {
    pub fact: FactId,
    pub amount: i64,
    /// Each of these flags must be as it says.
    pub needs: Vec<(usize, bool)>,
}

pub struct Impact {
    pub sets: Flags,
    pub rises: Vec<Rise>,
    /// The flags that the rises read.
    pub reads: Flags,
}

pub struct Tracking {
    pub facts: BTreeSet<FactId>,
    pub flags: IndexSet<Flag>,
    /// For the facts that are a flag.
    flag_of: FxHashMap<FactId, usize>,
    /// For each effect.
    pub impacts: Vec<Impact>,
    /// For each guard, what is left of it.
    pub guards: Vec<Cond>,
}

impl Fact<'_> {
    pub fn office(&self) -> Option<&Office> {
        match self {
            Fact::Senders(_, among) | Fact::Sendings(_, among) => among.office.as_ref().map(|(office, _)| office),
            Fact::Leads(office) | Fact::Byzantine(office) => Some(office),
            _ => None,
        }
    }

    /// Whether it tells the processes that crash at some time from the others.
    fn foresees_crashes(&self) -> bool {
        match self {
            Fact::Senders(_, among) | Fact::Sendings(_, among) => among.is_reliable,
            other => *other == Fact::Doomed,
        }
    }
}

impl Tracking {
    pub fn new(
        interpreter: &Interpreter,
        catalogue: &Catalogue,
        tracked: &BTreeSet<FactId>,
        loose: &BTreeSet<FactId>,
    ) -> Tracking {
        let (fact, mut flags) = (|id: &FactId| &interpreter.facts[id.0], IndexSet::new());
        for (id, fact) in tracked.iter().map(|id| (id, fact(id))) {
            flags.extend(fact.office().cloned().map(Flag::Leads));
            flags.extend(fact.foresees_crashes().then_some(Flag::Doomed));
            if let Fact::Senders(messages, _) | Fact::Sent(messages) = fact
                && !loose.contains(id)
            {
                flags.insert(Flag::Sent(messages.clone()));
            }
        }
        // Whoever holds a tracked office is known, and so is whether that is a Byzantine process.
        let (mut facts, mut flag_of) = (tracked.clone(), FxHashMap::default());
        for (id, fact) in (0..).map(FactId).zip(&interpreter.facts) {
            let flag = match fact {
                Fact::Leads(office) | Fact::Byzantine(office) => flags.get_index_of(&Flag::Leads(office.clone())),
                Fact::Doomed => flags.get_index_of(&Flag::Doomed),
                Fact::Sent(messages) if tracked.contains(&id) => flags.get_index_of(&Flag::Sent(messages.clone())),
                _ => None,
            };
            facts.extend(flag.map(|_| id));
            flag_of.extend(flag.filter(|_| !matches!(fact, Fact::Byzantine(_))).map(|flag| (id, flag)));
        }
        let mut tracking = Tracking { facts, flags, flag_of, impacts: Vec::new(), guards: Vec::new() };
        for effect in &catalogue.effects {
            let times = |messages: &Messages| effect.sent.iter().filter(|it| messages.take_in(it)).count() as i64;
            let place = |flag: Flag| tracking.flags.get_index_of(&flag).expect("a tracked fact has its flags");
            let rise = |id: &FactId| {
                let (amount, once, among) = match fact(id) {
                    Fact::Senders(messages, among) => {
                        (times(messages).min(1), (!loose.contains(id)).then_some(messages), among)
                    }
                    Fact::Sendings(messages, among) => (times(messages), None, among),
                    Fact::Pinned => (effect.is_pinned.into(), None, &Among::ALL),
                    _ => return None,
                };
                let once = once.map(|messages| (Flag::Sent(messages.clone()), false));
                let needs =
                    once.into_iter().chain(among.office.clone().map(|(office, holds)| (Flag::Leads(office), holds)));
                let needs = needs.chain(among.is_reliable.then_some((Flag::Doomed, false)));
                (amount > 0).then(|| Rise {
                    fact: *id,
                    amount,
                    needs: needs.map(|(flag, it)| (place(flag), it)).collect(),
                })
            };
            let rises: Vec<Rise> = tracked.iter().filter_map(rise).collect();
            let is_set = |&at: &usize| matches!(&tracking.flags[at], Flag::Sent(messages) if times(messages) > 0);
            let sets = tracking.set((0..tracking.flags.len()).filter(is_set));
            let reads = tracking.set(rises.iter().flat_map(|rise| &rise.needs).map(|&(flag, _)| flag));
            tracking.impacts.push(Impact { sets, rises, reads });
        }
        let kept = |atom: &Linear| if tracking.knows(atom) { Cond::Atom(atom.clone()) } else { Cond::TRUE };
        tracking.guards = catalogue.guards.iter().map(|guard| guard.map(kept)).collect();
        tracking
    }

    pub fn set(&self, flags: impl IntoIterator<Item = usize>) -> Flags {
        let mut set = Flags::with_capacity(self.flags.len());
        set.extend(flags);
        set
    }

    pub fn knows(&self, atom: &Linear) -> bool {
        facts_among(atom.vars()).all(|id| self.facts.contains(&id))
    }

    pub fn flag(&self, var: Var<FactId>) -> Option<usize> {
        if let Var::State(id) = var { self.flag_of.get(&id).copied() } else { None }
    }

    /// The flags that a condition reads.
    pub fn tested(&self, cond: &Cond) -> Flags {
        self.set(cond.vars().filter_map(|var| self.flag(var)))
    }

    /// What is left of a condition in a process with these flags. An atom that has a flag has nothing else.
    pub fn given(&self, cond: &Cond, flags: &Flags) -> Cond {
        cond.map(|atom| match atom.vars().find_map(|var| self.flag(var)) {
            Some(flag) => (atom.eval(|_| flags[flag].into()) >= 0).into(),
            None => Cond::Atom(atom.clone()),
        })
    }
}
