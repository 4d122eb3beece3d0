//! The first layout: one that holds every state that the initial predicate allows.

use super::evaluator::Env;
use super::layout::Layout;
use super::logic::Who;
use super::slot::{Form, Member, Slot, SlotId};
use super::stop::{Outcome, Stop, refuse, too_many};
use super::sym::{MAX_CASES, Map, Sym, filling, holes};
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::value::{Value, product};
use crate::logic::Var;
use crate::logic::bdd::Bdd;
use std::collections::{BTreeMap, BTreeSet};

impl<'d> Layout<'d> {
    /// Lays out the variables that a part of the initial predicate restricts to known values, and adds
    /// them to `known`. The predicate itself says later which of those values occur.
    pub fn lay_out(&mut self, init: &Expr, env: &Env<'_, 'd>, known: &mut BTreeSet<usize>) -> Outcome<()> {
        let state: Vec<_> =
            (0..self.spec.variables.len()).map(|v| known.contains(&v).then(|| self.value(v, None))).collect();
        let env = &Env { bound: env.bound.clone(), now: &state, next: &[] };
        let open = |i: usize| init.args.get(i)?.target(false).filter(|variable| !known.contains(variable));
        let (variable, samples) = match (&init.op, open(0), open(1)) {
            _ if init.level == Level::Constant || known.len() == state.len() => return Ok(()),
            (Op::And, ..) => {
                // An equation says more than a membership, and a conjunct may need a later one.
                let mut parts = init.conjuncts();
                parts.sort_by_key(|part| part.op != Op::Eq);
                loop {
                    let (before, mut refusal) = (known.len(), None);
                    for part in &parts {
                        match self.lay_out(part, env, known) {
                            Ok(()) | Err(Stop::Early(_)) => {}
                            Err(Stop::Refused(problem)) => refusal = refusal.or(Some(problem)),
                            Err(other) => return Err(other),
                        }
                        if known.len() > before {
                            break;
                        }
                    }
                    if known.len() == before {
                        return refusal.filter(|_| before < state.len()).map_or(Ok(()), |problem| Err(problem.into()));
                    }
                }
            }
            (Op::Or | Op::If | Op::Exists(_), ..) => {
                let cases: Vec<_> = match init.op {
                    Op::Exists(binder) => self
                        .pick(&init.args[0], env)?
                        .1
                        .into_iter()
                        .map(|e| (&init.args[1], env.with(binder, e.value)))
                        .collect(),
                    _ => init.args[usize::from(init.op == Op::If)..].iter().map(|case| (case, env.clone())).collect(),
                };
                let mut common: Option<BTreeSet<usize>> = None;
                for (case, env) in cases {
                    let mut here = known.clone();
                    self.lay_out(case, &env, &mut here)?;
                    common = Some(common.map_or(here.clone(), |common| &common & &here));
                }
                known.extend(common.unwrap_or_default());
                return Ok(());
            }
            (Op::Eq | Op::Subset, Some(variable), _) => (variable, vec![self.eval(&init.args[1], env)?]),
            (Op::Eq, _, Some(variable)) => (variable, vec![self.eval(&init.args[0], env)?]),
            (Op::In, Some(variable), _) => (variable, self.samples(&init.args[1], env)?),
            _ => return Ok(()),
        };
        if samples.is_empty() {
            return refuse(init, "this set is empty, so there is no initial state", "give the variable a value");
        }
        samples.iter().try_for_each(|sample| self.cover(variable, sample, None))?;
        known.insert(variable);
        Ok(())
    }

    /// Values such that a layout that holds them holds all elements of the set.
    fn samples(&self, set: &Expr, env: &Env<'_, 'd>) -> Outcome<Vec<Sym<'d>>> {
        match &set.op {
            Op::Filter(_) => self.samples(&set.args[0], env),
            Op::Powerset => Ok(vec![self.eval(&set.args[0], env)?]),
            Op::Functions => {
                let domain = self.eval(&set.args[0], env)?.shapes().1;
                self.samples(&set.args[1], env)?
                    .iter()
                    .map(|item| self.function(set, &domain, |_| Ok(item.clone())))
                    .collect()
            }
            Op::Tables(keys) => {
                let columns = set.args.iter().map(|column| self.samples(column, env)).collect::<Outcome<Vec<_>>>()?;
                let rows = product(&columns, MAX_CASES).map_or_else(|| too_many(set), Ok)?;
                Ok(rows.into_iter().map(|row| Sym::table(keys.iter().cloned().zip(row))).collect())
            }
            _ => Ok(self.pick(set, env)?.1.into_iter().map(|element| element.value).collect()),
        }
    }

    fn add_slot(&mut self, parent: SlotId, key: Option<&Value>) -> SlotId {
        let Slot { name, place, owned, .. } = self.slots[parent].clone();
        let name = key.map_or(name.clone(), |key| format!("{name}[{}]", key.label()));
        self.slots.push(Slot { name, place, owned: owned || key.is_none(), starts: 0, form: Form::Unset });
        self.slots.len() - 1
    }

    /// Makes the slot hold an initial value, and for a set its subsets too.
    fn cover(&mut self, slot: SlotId, value: &Sym<'d>, owner: Option<Who>) -> Outcome<()> {
        let this = self.slots[slot].clone();
        let is_plain = |value: &Sym<'d>| match value {
            Sym::Int(number) => number.as_number().is_some(),
            Sym::Map(map) => **map == Map::default(),
            _ => matches!(value, Sym::Bool(_) | Sym::Word(_)),
        };
        let form = match (&this.form, value) {
            (_, Sym::Cases(cases)) => return cases.iter().try_for_each(|(_, case)| self.cover(slot, case, owner)),
            (Form::Unset, _) if is_plain(value) => {
                let values = if matches!(value, Sym::Bool(_)) {
                    vec![Value::Bool(false), Value::Bool(true)]
                } else {
                    Vec::new()
                };
                Form::Scalar(self.add_field(this.name, values, this.owned))
            }
            (&Form::Scalar(field), _) if is_plain(value) => {
                for pattern in self.patterns(value).unwrap_or_default() {
                    self.slots[slot].starts = self.add_value(slot, field, pattern.shape)?;
                }
                return Ok(());
            }
            (_, Sym::Int(_) | Sym::Process(_)) if this.owned => return this.not_finite(),
            (Form::Unset, Sym::Int(start)) if !start.vars().any(Var::is_state) => {
                Form::Counter { start: start.clone(), tally: self.add_field(this.name, vec![Value::Int(0)], true) }
            }
            (Form::Counter { start, .. }, Sym::Int(again)) if start == again => return Ok(()),
            (_, Sym::Int(_)) => {
                return this.refuse("can start at many numbers", "start it at one value, or make it a constant");
            }
            (Form::Unset, Sym::Process(_)) => Form::Process(self.add_name(this.name)),
            (Form::Process(_), Sym::Process(_)) => return Ok(()),
            (Form::Unset, Sym::Set(_)) => Form::Set(BTreeMap::new()),
            (Form::Set(_), Sym::Set(shapes)) => {
                for (shape, &when) in shapes.iter() {
                    let whos: Vec<_> = (0..holes(shape)).map(|_| self.fresh()).collect();
                    let when = self.rename(when, &filling(&whos));
                    let Member::Pair(mut pair) =
                        self.member_mut(slot, shape, self.tied_hole(slot, owner, &whos, when)?).clone()
                    else {
                        continue;
                    };
                    let senders = pair.ends(owner, &whos).map(|end| self.unchanging(self.profile(when, end)));
                    let holder = usize::from(owner.is_none() && senders[0] != Bdd::TRUE);
                    let (end, kind) = *pair.singly.get_or_insert_with(|| (holder, self.add_kind(0)));
                    self.kinds[kind].senders |= senders[1 - end];
                    self.kinds[kind].holders = Bdd::TRUE;
                    *self.member_mut(slot, shape, None) = Member::Pair(pair);
                }
                return Ok(());
            }
            (_, Sym::Map(map)) if map.each.is_some() && this.owned => {
                return this.refuse(
                    "has a value for each pair of processes",
                    "use a set of messages, such as `<<sender, value>>`",
                );
            }
            (Form::Unset, Sym::Map(map)) => {
                let table = map.table.keys().map(|key| (key.clone(), self.add_slot(slot, Some(key)))).collect();
                let each = map.each.as_ref().map(|each| (self.at(each, Who::Me).0, self.add_slot(slot, None)));
                if each.is_some_and(|(domain, _)| self.unchanging(domain) != domain) {
                    return this.mixed();
                }
                Form::Map { table, each }
            }
            (Form::Map { table, each }, Sym::Map(map))
                if table.keys().eq(map.table.keys())
                    && each.map(|each| each.0) == map.each.as_ref().map(|each| self.at(each, Who::Me).0) =>
            {
                table.values().zip(map.table.values()).try_for_each(|(&inner, item)| self.cover(inner, item, owner))?;
                return each
                    .iter()
                    .zip(&map.each)
                    .try_for_each(|(&(_, inner), each)| self.cover(inner, &each.body, Some(each.who)));
            }
            _ => return this.mixed(),
        };
        self.slots[slot].form = form;
        self.cover(slot, value, owner)
    }
}
