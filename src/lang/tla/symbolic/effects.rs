//! Reads the new values of one case of an action as changes to the fields of one process.

use super::action::Case;
use super::layout::Layout;
use super::logic::{FieldId, Proposition, REGION, TermId, Who};
use super::slot::{Form, Member, Pair, Slot, SlotId};
use super::stop::Outcome;
use super::sym::{Sym, filling, holes};
use crate::lang::tla::value::Value;
use crate::logic::Linear;
use crate::logic::bdd::Bdd;
use indexmap::IndexMap;
use std::collections::BTreeSet;

/// What a slot lacks to hold a new value.
#[derive(Clone, PartialEq)]
pub enum Growth<'d> {
    Value(FieldId, Value),
    /// It is a number with no small range.
    Number,
    Shape {
        shape: Value,
        tied: Option<usize>,
    },
    Broadcast {
        shape: Value,
        from: usize,
        audience: Bdd<'d>,
    },
    Singly {
        shape: Value,
        holder: usize,
    },
}

/// A process takes in messages whose senders pass a test of [`Who::Me`].
pub struct Arrival<'d> {
    pub kind: usize,
    pub senders: Bdd<'d>,
    pub holders: Bdd<'d>,
    /// The sender is the process that moves, and passes the test before the step.
    pub own: bool,
}

/// Each condition here is on the state before the step, and holds together with the case's guard.
pub struct Effects<'d> {
    /// The new values of the fields that can change, and when.
    pub writes: IndexMap<FieldId, IndexMap<usize, Bdd<'d>>>,
    pub arrivals: Vec<Arrival<'d>>,
    /// A count of messages of the process, and when it takes which new value.
    pub counts: Vec<(usize, Bdd<'d>, Linear<TermId>)>,
    pub growth: Vec<(Bdd<'d>, SlotId, Growth<'d>)>,
    pub undefined: Bdd<'d>,
}

struct EffectReader<'a, 'd> {
    model: &'a Layout<'d>,
    guard: Bdd<'d>,
    /// Whether [`Who::Me`] takes the step. Otherwise no process does.
    acts: bool,
    effects: Effects<'d>,
}

impl<'d> Layout<'d> {
    pub fn effects(&self, case: &Case<'d>, acts: bool) -> Outcome<Effects<'d>> {
        let (arrivals, counts, growth) = Default::default();
        let effects = Effects { writes: IndexMap::new(), arrivals, counts, growth, undefined: Bdd::FALSE };
        let mut reader = EffectReader { model: self, guard: case.guard.yes, acts, effects };
        for (variable, value) in case
            .next
            .iter()
            .enumerate()
            .filter(|(variable, _)| case.guard.yes != Bdd::FALSE && !case.kept.contains(variable))
        {
            let name = &self.slots[variable].name;
            let missing = || {
                case.origin
                    .problem(format!("this does not always give `{name}'` a value"))
                    .help(format!("add `UNCHANGED {name}`"))
            };
            reader.store(variable, value.as_ref().ok_or_else(missing)?, None, Bdd::TRUE)?;
        }
        let changes = |field, cases: &IndexMap<usize, Bdd<'d>>| {
            let who = self.field(field).local.then_some(Who::Me);
            Bdd::any(cases.iter().map(|(&value, &when)| when & !self.is(field, value, who)))
        };
        let mut effects = reader.effects;
        effects
            .writes
            .retain(|&field, cases| self.merged(case.guard.yes & changes(field, cases), Who::Me) != Bdd::FALSE);
        Ok(effects)
    }
}

impl<'d> EffectReader<'_, 'd> {
    /// The guard and `f`, with what the guard's quantifiers say of these processes.
    fn given(&self, f: Bdd<'d>, whos: &[Who]) -> Bdd<'d> {
        let model = self.model;
        let f = self.guard & f;
        if f == Bdd::FALSE {
            return f;
        }
        // No other process has the name that this one has.
        let names = model.named.borrow();
        let mine = names
            .iter()
            .map(|&flag| Who::Named(flag))
            .filter(|&name| self.acts && self.guard.implies(model.same(name, Who::Me)));
        let unique =
            mine.flat_map(|name| whos.iter().map(move |&who| !(model.same(who, name) ^ model.same(who, Who::Me))));
        f & Bdd::all(whos.iter().map(|&who| model.facts(self.guard, who)).chain(unique))
    }

    fn possible(&self, f: Bdd<'d>, whos: &[Who]) -> bool {
        self.model.merged(self.given(f, whos), Who::Me) != Bdd::FALSE
    }

    fn only_mine(&self, slot: &Slot<Bdd<'d>>, changes: Bdd<'d>, who: Who) -> Outcome<()> {
        let mine = if self.acts { self.model.same(who, Who::Me) } else { Bdd::FALSE };
        match self.possible(changes & !mine, &[who]) {
            true => slot.refuse(
                "changes for several processes in one step",
                "let a step change only one process's entries, and add only its messages",
            ),
            false => Ok(()),
        }
    }

    fn grow(&mut self, when: Bdd<'d>, slot: SlotId, growth: Growth<'d>) {
        self.effects.growth.push((when, slot, growth));
    }

    /// The field of `who`, or a shared one, takes each value in its case.
    fn assign(&mut self, slot: SlotId, field: FieldId, who: Option<Who>, cases: Vec<(Bdd<'d>, Value)>) -> Outcome<()> {
        let (model, values) = (self.model, self.model.field(field).values);
        for (mut when, value) in cases {
            let index = values.iter().position(|other| *other == value);
            if let Some(who) = who {
                self.only_mine(
                    &model.slots[slot],
                    when & !index.map_or(Bdd::FALSE, |i| model.is(field, i, Some(who))),
                    who,
                )?;
                when = if self.acts { model.rename(when, &[(who, Who::Me)]) } else { Bdd::FALSE };
            }
            match index {
                Some(index) => {
                    *self.effects.writes.entry(field).or_default().entry(index).or_insert(Bdd::FALSE) |= when
                }
                None => self.grow(when, slot, Growth::Value(field, value)),
            }
        }
        Ok(())
    }

    fn flag(&mut self, slot: SlotId, flag: FieldId, who: Option<Who>, within: Bdd<'d>, set: Bdd<'d>) -> Outcome<()> {
        self.assign(slot, flag, who, vec![(within & set, Value::Bool(true)), (within & !set, Value::Bool(false))])
    }

    /// The slot takes `value` where `within` holds.
    fn store(&mut self, slot: SlotId, value: &Sym<'d>, owner: Option<Who>, within: Bdd<'d>) -> Outcome<()> {
        let (model, this) = (self.model, &self.model.slots[slot]);
        let whos = Vec::from_iter(owner);
        let lacks = |defined: Bdd<'d>| model.for_some(&whos, within & !defined);
        match (&this.form, value) {
            _ if self.guard & within == Bdd::FALSE => {}
            (_, Sym::Cases(cases)) => {
                self.effects.undefined |= lacks(Bdd::any(cases.iter().map(|case| case.0)));
                cases.iter().try_for_each(|(when, case)| self.store(slot, case, owner, within & *when))?;
            }
            (Form::Scalar(_), Sym::Int(number)) if number.as_number().is_none() => {
                self.grow(within, slot, Growth::Number)
            }
            (&Form::Scalar(field), _) => {
                let patterns =
                    model.patterns(value).filter(|patterns| patterns.iter().all(|pattern| pattern.whos.is_empty()));
                let patterns = patterns.map_or_else(|| this.not_finite(), Ok)?;
                self.effects.undefined |= lacks(Bdd::any(patterns.iter().map(|pattern| pattern.when)));
                self.assign(
                    slot,
                    field,
                    owner,
                    patterns.into_iter().map(|pattern| (within & pattern.when, pattern.shape)).collect(),
                )?;
            }
            (Form::Counter { start, tally }, Sym::Int(new)) => {
                let Some(step) = model.exact(new.minus(&model.total(start, *tally))).as_number() else {
                    return this.refuse(
                        "is a shared number that a step sets, or changes by a varying amount",
                        "only add constants to it, or give it a few values",
                    );
                };
                if step != 0 && !self.acts {
                    return this.refuse(
                        "is a shared number that changes in a step of no process",
                        "count with a step of the process that is counted",
                    );
                }
                let sums = model.amounts(*tally).into_iter().enumerate().filter(|_| step != 0);
                let sums =
                    sums.map(|(i, amount)| (within & model.is(*tally, i, Some(Who::Me)), Value::Int(amount + step)));
                self.assign(slot, *tally, Some(Who::Me), sums.collect())?;
            }
            (&Form::Received(kind), Sym::Int(new)) => {
                let who = owner.expect("a process has received them");
                let mine = model.rename_term(new, &[(who, Who::Me)]);
                if *new != model.received(kind, who) {
                    self.only_mine(this, within, who)?;
                    self.effects.counts.push((kind, model.rename(within, &[(who, Who::Me)]), mine));
                }
            }
            (&Form::Process(flag), &Sym::Process(new)) => {
                if self.possible(within & !model.same(new, Who::Named(flag)), &[]) {
                    return this.refuse(
                        "names another process after a step",
                        "choose it in the initial predicate and leave it unchanged, or use a set of processes",
                    );
                }
            }
            (Form::Set(members), Sym::Set(shapes)) => {
                for shape in members.keys().chain(shapes.keys()).collect::<BTreeSet<_>>() {
                    let inside: Vec<_> = (0..holes(shape)).map(|_| model.fresh()).collect();
                    let new = model.rename(shapes.get(shape).copied().unwrap_or(Bdd::FALSE), &filling(&inside));
                    match members.get(shape) {
                        Some(member) if new == model.member(member, owner, &inside) => {}
                        Some(&Member::Flag(flag)) => {
                            self.flag(slot, flag, owner.or(inside.first().copied()), within, new)?
                        }
                        Some(Member::Pair(pair)) => self.relate(slot, shape, pair, (owner, &inside), within, new)?,
                        None => {
                            let when = self.given(within & new, &inside);
                            let tied = model.tied_hole(slot, owner, &inside, when)?;
                            self.grow(model.merged(when, Who::Me), slot, Growth::Shape { shape: shape.clone(), tied });
                        }
                    }
                }
            }
            (Form::Map { table, each }, Sym::Map(map))
                if table.keys().eq(map.table.keys()) && each.is_some() == map.each.is_some() =>
            {
                table
                    .values()
                    .zip(map.table.values())
                    .try_for_each(|(&inner, item)| self.store(inner, item, owner, within))?;
                for (&(domain, inner), each) in each.iter().zip(&map.each) {
                    let who = model.fresh();
                    let (domain, (new_domain, body)) = (model.rename(domain, &[(Who::Me, who)]), model.at(each, who));
                    if self.possible(within & (domain ^ new_domain), &[who]) {
                        return this.mixed();
                    }
                    self.store(inner, &body, Some(who), within & domain)?;
                }
            }
            _ => return this.mixed(),
        }
        Ok(())
    }

    /// The elements of one shape that relate two processes are those for which `new` holds.
    fn relate(
        &mut self,
        slot: SlotId,
        shape: &Value,
        pair: &Pair<Bdd<'d>>,
        (owner, inside): (Option<Who>, &[Who]),
        within: Bdd<'d>,
        new: Bdd<'d>,
    ) -> Outcome<()> {
        let (model, this) = (self.model, &self.model.slots[slot]);
        let (ends, old) = (pair.ends(owner, inside), model.member(&Member::Pair(pair.clone()), owner, inside));
        let tie = pair.tied.map(|hole| (inside[hole], ends[0]));
        if tie.is_some_and(|(hole, owner)| self.possible(within & new & !model.same(hole, owner), &ends)) {
            return this.refuse(
                "has elements that relate more than two processes",
                "let a process keep only messages to itself",
            );
        }
        let [old, new] = [old, new].map(|f| model.rename(f, tie.as_slice()));
        if self.possible(within & old & !new, &ends) {
            return this
                .refuse("loses messages", "leave messages in the set, and record elsewhere what a process has done");
        }
        let grown = within & new & !old;
        if !self.possible(grown, &ends) {
            return Ok(());
        }
        let mine = (0..2).find(|&end| self.acts && !self.possible(grown & !model.same(ends[end], Who::Me), &ends));
        if let Some((from, audiences)) =
            mine.and_then(|from| Some((from, self.audiences(ends[from], ends[1 - from], [within, old, new])?)))
        {
            for (when, audience) in audiences {
                match pair.broadcasts.iter().find(|other| (other.from, other.audience) == (from, audience)) {
                    Some(broadcast) => {
                        self.assign(slot, broadcast.flag, Some(Who::Me), vec![(when, Value::Bool(true))])?
                    }
                    None => self.grow(when, slot, Growth::Broadcast { shape: shape.clone(), from, audience }),
                }
            }
            return Ok(());
        }
        let grown = self.given(grown, &ends);
        let Some((holder, kind)) = pair.singly else {
            // Where a step depends on what the other end has done, it receives. Else it sends.
            let reads =
                |end: usize| !model.all_uses(model.profile(grown, ends[end])).fields.is_disjoint(&model.written);
            let holder = mine.filter(|_| owner.is_none()).map_or(0, |end| if reads(1 - end) { end } else { 1 - end });
            self.grow(model.merged(grown, Who::Me), slot, Growth::Singly { shape: shape.clone(), holder });
            return Ok(());
        };
        let sender = ends[1 - holder];
        let own = if self.acts { model.same(sender, Who::Me) } else { Bdd::FALSE };
        let others = model.merged(grown & !own, sender) != Bdd::FALSE;
        let is_constant =
            |id| model.uses(id).fields.iter().all(|field| *field == REGION || model.named.borrow().contains(field));
        let holders = model.profile(grown, ends[holder]).project(is_constant);
        self.effects.arrivals.push(Arrival { kind, holders, senders: model.profile(grown, sender), own: !others });
        Ok(())
    }

    /// If `sender` adds the elements for whole classes of processes: when, and for which.
    fn audiences(&self, sender: Who, other: Who, formulas: [Bdd<'d>; 3]) -> Option<Vec<(Bdd<'d>, Bdd<'d>)>> {
        let model = self.model;
        let [within, old, new] = formulas.map(|f| model.rename(f, &[(sender, Who::Me)]));
        let fixed = |id: usize| match model.atom(id) {
            Proposition::Bit { field, .. } => {
                !model.written.contains(&field) && model.unchanging(model.bit(field, 1, Some(Who::Me))) != Bdd::TRUE
            }
            atom => atom == Proposition::Same(Who::Me, other),
        };
        let kept = old.atoms();
        let added = within & new.substitute(|id| (kept.contains(&id) && !fixed(id)).then_some(Bdd::FALSE));
        if self.possible(within & (new ^ (old | added)), &[other]) {
            return None;
        }
        let cases = added.split(|id| model.uses(id).whos.contains(&other)).into_iter();
        let cases = cases.filter(|&(when, audience)| audience != Bdd::FALSE && when & self.guard != Bdd::FALSE);
        cases
            .map(|(when, audience)| {
                audience
                    .atoms()
                    .into_iter()
                    .all(fixed)
                    .then(|| (when, model.rename(audience, &[(other, Who::Hole(0))])))
            })
            .collect()
    }
}
