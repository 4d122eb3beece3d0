//! Turns the next-state action into moves of one process, growing the layout until they fit.

use super::action::Case;
use super::effects::{Effects, Growth};
use super::evaluator::Env;
use super::logic::{FieldId, Proposition, TermId, Who};
use super::machine::{CounterGuess, MAX_NUMBERS, Machine, Move, body};
use super::slot::{Broadcast, Form, Member, SlotId};
use super::stop::{Outcome, Stop, too_many};
use super::sym::MAX_CASES;
use crate::lang::tla::value::Value;
use crate::logic::bdd::Bdd;
use crate::logic::{Linear, Var};
use std::collections::BTreeSet;

/// A case of the next-state action, read.
struct ReadCase<'d> {
    case: Case<'d>,
    acts: bool,
    effects: Effects<'d>,
    moves: Vec<Move<'d>>,
}

impl<'d> Machine<'d> {
    /// Finds the layout, the moves and the reachable local states. Each round reads the action with
    /// the layout so far; when no reachable state asks for more, the layout holds every reachable
    /// state of the specification, by induction over its steps.
    pub fn build(&mut self) -> Outcome<()> {
        let (spec, mut known) = (self.spec, BTreeSet::new());
        self.check_distinguished()?;
        self.layout.lay_out(&spec.init, &Env::default(), &mut known)?;
        if let Some(variable) = (0..spec.variables.len()).find(|variable| !known.contains(variable)) {
            return self.slots[variable]
                .refuse("is not given a first value", "write `x = ...` or `x \\in ...` in the initial predicate");
        }
        let first_senders: Vec<Bdd<'d>> = self.kinds.iter().map(|kind| kind.senders).collect();
        loop {
            let state = self.state();
            self.init = !self.truth(&spec.init, &Env { now: &state, ..Env::default() })?.no;
            self.initial = self.initial_states();
            let steps =
                self.cases(&spec.next, &state)?.iter().map(|case| self.step(case)).collect::<Outcome<Vec<_>>>()?;
            self.moves = steps.iter().flat_map(|step| step.moves.clone()).collect();
            let reachable = self.closure(self.initial);
            self.shared = self.shared_states();
            let shared = self.shared;
            self.moves.retain(|step| {
                !step.writes.is_empty()
                    && step.guard & shared != Bdd::FALSE
                    && (!step.acts || step.local & reachable != Bdd::FALSE)
            });
            let before = self.written.len();
            self.layout.written.extend(self.moves.iter().flat_map(|step| &step.writes).map(|&(field, _)| field));
            let mut grown = self.written.len() > before;

            let (mut senders, mut holders): (Vec<Bdd<'d>>, Vec<Bdd<'d>>) =
                self.kinds.iter().map(|kind| (kind.senders, kind.holders)).unzip();
            let can = |step: &ReadCase<'d>, when: Bdd<'d>| {
                let when = step.case.guard.yes & when & shared;
                when != Bdd::FALSE && (!step.acts || self.profile(when, Who::Me) & reachable != Bdd::FALSE)
            };
            let mut growth = Vec::new();
            for step in steps.iter().filter(|step| can(step, Bdd::TRUE)) {
                growth.extend(
                    step.effects
                        .growth
                        .iter()
                        .filter(|(when, ..)| can(step, *when))
                        .map(|(_, slot, what)| (*slot, what.clone())),
                );
                for arrival in &step.effects.arrivals {
                    let after = Bdd::any(step.moves.iter().map(|own| self.after(own, arrival.senders)));
                    holders[arrival.kind] |= arrival.holders;
                    senders[arrival.kind] |= if arrival.own { after } else { arrival.senders };
                }
            }
            for (kind, senders) in senders.into_iter().enumerate() {
                let senders = self.closure(senders);
                grown |= std::mem::replace(&mut self.layout.kinds[kind].senders, senders) != senders;
                grown |= std::mem::replace(&mut self.layout.kinds[kind].holders, holders[kind]) != holders[kind];
            }

            tracing::debug!(moves = self.moves.len(), growth = growth.len(), "read the action");
            if growth.is_empty() && !grown {
                self.reachable.set(reachable);
                return self.finish(&steps);
            }
            for (slot, what) in growth {
                // A new value changes what the bits of its field mean.
                if let (Growth::Value(..) | Growth::Number, Form::Scalar(field) | Form::Counter { tally: field, .. }) =
                    (&what, &self.slots[slot].form)
                {
                    let field = *field;
                    for kind in 0..self.kinds.len() {
                        if self.all_uses(self.kinds[kind].senders).fields.contains(&field)
                            || self.field(field).values.len() == 1
                        {
                            self.layout.kinds[kind].senders = first_senders.get(kind).copied().unwrap_or(Bdd::FALSE);
                        }
                    }
                }
                self.grow(slot, what)?;
            }
        }
    }

    /// The fields of the layout, each with a test of the processes in which it may start at any value.
    pub fn layout_fields(&self) -> Vec<(FieldId, Bdd<'d>)> {
        let mut fields = vec![(super::logic::REGION, Bdd::TRUE)];
        fields.extend(self.distinguished.values().map(|&flag| (flag, Bdd::TRUE)));
        (0..self.spec.variables.len()).for_each(|variable| self.fields_of(variable, Bdd::TRUE, &mut fields));
        fields
    }

    fn initial_states(&self) -> Bdd<'d> {
        let me = Some(Who::Me);
        let local = self.layout_fields().into_iter().filter(|&(field, _)| self.field(field).local);
        let each = local.map(|(field, domain)| domain.ite(self.coded(field, me), self.code(field, 0, me)));
        Bdd::all(each) & self.profile(self.anonymous(self.init), Who::Me)
    }

    /// The values that the shared fields can have together.
    fn shared_states(&self) -> Bdd<'d> {
        let is_shared = |id: usize| matches!(self.atom(id), Proposition::Bit { who: None, .. });
        let fields = self.layout_fields().into_iter().filter(|&(field, _)| !self.field(field).local);
        let mut states = self.init.project(is_shared) & Bdd::all(fields.map(|(field, _)| self.coded(field, None)));
        let guards: Vec<_> = self.moves.iter().map(|step| step.guard.project(is_shared)).collect();
        loop {
            let after = |states, (step, &guard)| states | self.overwrite(states & guard, step, None);
            let more = self.moves.iter().zip(&guards).fold(states, after);
            if std::mem::replace(&mut states, more) == more {
                return states;
            }
        }
    }

    /// The local states to which a move leads from those that pass `test`.
    pub fn after(&self, step: &Move<'d>, test: Bdd<'d>) -> Bdd<'d> {
        self.overwrite(test & step.local, step, Some(Who::Me))
    }

    /// `states` with what a move writes to the fields of `who`, or to the shared ones.
    fn overwrite(&self, states: Bdd<'d>, step: &Move<'d>, who: Option<Who>) -> Bdd<'d> {
        let writes = || step.writes.iter().filter(|&&(field, _)| self.fields.borrow()[field].local == who.is_some());
        let kept = states.project(|id| !writes().any(|(field, _)| self.uses(id).fields.contains(field)));
        kept & Bdd::all(writes().map(|&(field, value)| self.code(field, value, who)))
    }

    /// The local states that the moves can reach from those that pass `test`.
    pub fn closure(&self, mut test: Bdd<'d>) -> Bdd<'d> {
        loop {
            let more =
                self.moves.iter().filter(|step| step.acts).fold(test, |test, step| test | self.after(step, test));
            if more == test {
                return test;
            }
            test = more;
        }
    }

    /// Finds the process that takes a case: the first of those it speaks of that accounts for all changes.
    fn step(&self, case: &Case<'d>) -> Outcome<ReadCase<'d>> {
        let named: Vec<_> = self.named.borrow().iter().map(|&flag| Some((Who::Named(flag), None))).collect();
        let mut refusal = None;
        for actor in case.whos.iter().copied().map(Some).chain([None]).chain(named) {
            let (case, acts) =
                (actor.map_or_else(|| case.clone(), |(who, _)| self.taken_by(case, who)), actor.is_some());
            match self.effects(&case, acts) {
                Ok(effects) => {
                    self.actors.borrow_mut().extend(actor.and_then(|(_, binder)| binder));
                    self.peers.borrow_mut().extend(case.whos.iter().filter_map(|&(_, binder)| binder));
                    return Ok(ReadCase { moves: self.split(&case, acts, &effects)?, case, acts, effects });
                }
                Err(Stop::Refused(problem)) => refusal = refusal.or(Some(problem)),
                Err(stop) => return Err(stop),
            }
        }
        // The effects name the variable. The action says where.
        let mut problem = refusal.expect("some actor was tried");
        problem.place = body(&case.origin).place;
        Err(problem.into())
    }

    /// For some values of the other processes that a case speaks of.
    pub fn closed(&self, case: &Case<'d>, f: Bdd<'d>) -> Bdd<'d> {
        self.for_some(&case.whos.iter().map(|&(who, _)| who).collect::<Vec<_>>(), f)
    }

    fn split(&self, case: &Case<'d>, acts: bool, effects: &Effects<'d>) -> Outcome<Vec<Move<'d>>> {
        let lacking = effects.growth.iter().map(|&(when, ..)| when);
        // What the layout lacks is left out until it has grown. Conditions on other processes wait too.
        let mine = |when: &Bdd<'d>| self.all_uses(*when).whos.iter().all(|&who| !matches!(who, Who::Fresh(_)));
        let mut ways = vec![(case.guard.yes & !effects.undefined & !Bdd::any(lacking.filter(mine)), Vec::new())];
        for (&field, values) in &effects.writes {
            let kept = !Bdd::any(values.values().copied());
            let options = || values.iter().map(|(&value, &when)| (when, Some((field, value)))).chain([(kept, None)]);
            let each = ways.iter().flat_map(|(guard, writes)| {
                options().map(move |(when, write)| (*guard & when, [&writes[..], write.as_slice()].concat()))
            });
            ways = each.filter(|(guard, _)| *guard != Bdd::FALSE).collect();
            if ways.len() > MAX_CASES {
                return too_many(&case.origin);
            }
        }
        let each = ways.into_iter().map(|(guard, writes)| {
            let guard = self.closed(case, guard);
            let local = if acts { self.profile(guard, Who::Me) } else { Bdd::TRUE };
            Move { name: case.name(), origin: case.origin.clone(), acts, guard, local, writes }
        });
        Ok(each.collect())
    }

    fn grow(&mut self, slot: SlotId, growth: Growth<'d>) -> Outcome<()> {
        let this = self.slots[slot].clone();
        match (growth, &this.form) {
            (Growth::Value(field, value), Form::Scalar(_) | Form::Counter { .. }) => {
                let is_own = matches!(this.form, Form::Scalar(own) | Form::Counter { tally: own, .. } if own == field);
                let gained = if is_own { self.add_value(slot, field, value)? - this.starts } else { 0 };
                if let Form::Counter { .. } = this.form {
                    if gained > MAX_NUMBERS {
                        return this.refuse(
                            "is a shared number to which one process can add without end",
                            "let each process add to it only a few times",
                        );
                    }
                } else if gained > if self.counter_guess == CounterGuess::Off { MAX_NUMBERS } else { 1 }
                    && self.field(field).values.iter().all(|value| matches!(value, Value::Int(_)))
                {
                    self.counter_guess =
                        if self.counter_guess == CounterGuess::Off { CounterGuess::Off } else { CounterGuess::Used };
                    return self.grow(slot, Growth::Number);
                }
            }
            (Growth::Number, &Form::Scalar(field)) => {
                let (1, &Value::Int(start @ 0..)) = (this.starts, &self.field(field).values[0]) else {
                    return this.refuse("counts, and does not start at one natural number", "start it at 0");
                };
                self.layout.slots[slot].form = if this.owned {
                    Form::Received(self.layout.add_kind(start))
                } else {
                    let tally = self.add_field(this.name, vec![Value::Int(0)], true);
                    Form::Counter { start: self.exact(Linear::number(start.into())), tally }
                };
            }
            (Growth::Shape { shape, tied }, _) => {
                if let Member::Flag(flag) = *self.layout.member_mut(slot, &shape, tied) {
                    self.layout.written.insert(flag);
                }
            }
            (Growth::Broadcast { shape, from, audience }, _) => {
                let Member::Pair(mut pair) = self.layout.member_mut(slot, &shape, None).clone() else { return Ok(()) };
                if !pair.broadcasts.iter().any(|other| (other.from, other.audience) == (from, audience)) {
                    let flag = self.add_flag(self.element_name(slot, &shape), true);
                    self.layout.written.insert(flag);
                    pair.broadcasts.push(Broadcast { from, audience, flag });
                }
                *self.layout.member_mut(slot, &shape, None) = Member::Pair(pair);
            }
            (Growth::Singly { shape, holder }, _) => {
                let Member::Pair(mut pair) = self.layout.member_mut(slot, &shape, None).clone() else { return Ok(()) };
                pair.singly.get_or_insert_with(|| (holder, self.layout.add_kind(0)));
                *self.layout.member_mut(slot, &shape, None) = Member::Pair(pair);
            }
            // The slot has become a number in this round.
            (Growth::Value(..) | Growth::Number, _) => {}
        }
        Ok(())
    }

    /// Checks what the layout took for granted, and collects where the action has no value.
    fn finish(&mut self, steps: &[ReadCase<'d>]) -> Outcome<()> {
        for (index, slot) in self.slots.clone().into_iter().enumerate() {
            let changes = |test: Bdd<'d>| !self.all_uses(test).fields.is_disjoint(&self.written);
            match &slot.form {
                Form::Map { each: Some((domain, _)), .. } if changes(*domain) => return slot.mixed(),
                Form::Set(members)
                    if members
                        .values()
                        .any(|m| matches!(m, Member::Pair(p) if p.broadcasts.iter().any(|b| changes(b.audience)))) =>
                {
                    return slot.refuse("gains messages for a set of processes that changes", "send to all processes");
                }
                &Form::Received(kind) => self.bound(index, kind, steps)?,
                _ => {}
            }
        }
        for ReadCase { case, acts, effects, .. } in steps {
            let fault = self.closed(case, !case.guard.no & (!case.guard.yes | effects.undefined));
            let fault = self.settle(fault, Who::Me, &case.origin)?;
            let fault = if *acts { self.tidy(self.exists(Who::Me, fault)) } else { fault };
            self.fault |= fault;
        }
        Ok(())
    }

    /// Finds terms that a process's count of messages never exceeds: it starts below them, they never
    /// fall, and no step takes it past them. It must never fall either, so that it settles.
    fn bound(&mut self, slot: SlotId, kind: usize, steps: &[ReadCase<'d>]) -> Outcome<()> {
        let (old, reachable) = (self.received(kind, Who::Me), self.reachable.get());
        let updates = steps.iter().flat_map(|step| {
            step.effects.counts.iter().map(|(own, when, new)| (*own, step.case.guard.yes & *when, new))
        });
        let updates: Vec<_> = updates.filter(|&(own, when, _)| own == kind && when & reachable != Bdd::FALSE).collect();
        let never_falls = |&(var, factor): &(Var<TermId>, i64)| {
            let uses = self.term_uses(var);
            let stays = |test: Bdd<'d>| {
                self.moves.iter().filter(|step| step.acts).all(|step| self.after(step, test & reachable).implies(test))
            };
            let is_plain = uses.whos.is_empty() && uses.picks.is_empty() && uses.kinds.is_empty();
            is_plain && self.test_of(var, Who::Me).is_none_or(|test| stays(test ^ (factor < 0).into()))
        };
        let mut bounds = indexmap::IndexSet::new();
        for &(_, when, new) in &updates {
            let slacks = when
                .atoms()
                .into_iter()
                .filter_map(|id| if let Proposition::Holds(term) = self.atom(id) { Some(term) } else { None });
            let slacks = slacks.flat_map(|term| [term.complement(), term]).chain([Linear::default()]);
            bounds.extend(
                slacks.map(|slack| self.exact(new.plus(&slack))).filter(|bound| bound.terms().iter().all(never_falls)),
            );
        }
        let start = self.exact(Linear::number(self.kinds[kind].start.into()));
        bounds.retain(|bound| {
            let keeps = |&(_, when, new): &(_, Bdd<'d>, &Linear<TermId>)| {
                self.refuted(when & self.at_most(&old, bound) & !self.at_most(new, bound))
            };
            self.refuted(!self.at_most(&start, bound)) && updates.iter().all(keeps)
        });
        self.layout.kinds[kind].bounds = bounds.into_iter().collect();
        let rises = |&(_, when, new): &(_, Bdd<'d>, &Linear<TermId>)| {
            self.refuted(when & self.received_bounds(kind, Who::Me) & !self.at_most(&old, new))
        };
        let counts =
            |bound: &Linear<TermId>| self.counter_guess == CounterGuess::Off || bound.vars().any(Var::is_state);
        if !self.kinds[kind].bounds.iter().any(counts) || !updates.iter().all(rises) {
            return self.slots[slot].refuse(
                "is a number with no small range, and not a count of received messages",
                &format!("give it at most {MAX_NUMBERS} values, or let it only grow, up to what has been sent, as in `n[p] < sent + F`"),
            );
        }
        Ok(())
    }
}
