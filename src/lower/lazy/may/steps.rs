//! What a rule may do in one state of a process's variables.

use super::class::{Class, Item, Slot};
use super::fact::{Cond, Place, Sending};
use super::interpreter::{Interpreter, Scope, Source};
use super::pace::{Pace, climbs, rise};
use super::terms::Options;
use crate::source::Error;
use crate::system::expr::{Binder, Expr, VariableId};
use crate::system::model::{Rule, Statement};
use crate::system::value::{Sort, Value, combinations};
use std::sync::Arc;

/// A statement whose executions are pinned. It happens in a round, and perhaps with a value. Both are read as they
/// are before the step. Where one of them is outside its sort, the statement is like any other.
#[derive(Clone)]
pub struct Event<'a> {
    pub statement: Place<'a, Statement>,
    pub round: (&'a Expr, &'a Sort),
    pub value: Option<(&'a Expr, &'a Sort)>,
    /// The names of which the guard asks that they exist, and that these two read.
    pub witnesses: Vec<&'a Binder>,
}

/// A rule with the statements that matter.
pub struct Excerpt<'a, 'e> {
    pub rule: &'a Rule,
    pub is_kept: &'e dyn Fn(&'a Statement) -> bool,
    pub events: Vec<&'e Event<'a>>,
}

/// One way through a rule.
#[derive(Clone)]
pub struct Step {
    pub arguments: Vec<Class>,
    pub guard: Cond,
    pub slots: Vec<Slot>,
    pub sent: Vec<Sending>,
    /// It has an event of the pinned round and value.
    pub is_pinned: bool,
    /// These two are only for liveness. The second has certificates that the process holds if it takes the step.
    pub pace: Pace,
    pub held: Vec<Sending>,
}

#[derive(Clone)]
pub struct Path {
    pub guard: Cond,
    pub scope: Scope,
    is_pinned: bool,
    pace: Pace,
    /// It has surely raised a variable.
    pub has_risen: bool,
    /// It has come to a value outside its sort, so the step cannot be taken.
    pub is_refused: bool,
}

impl Path {
    pub fn new(guard: Cond, scope: Scope) -> Path {
        Path { guard, scope, is_pinned: false, pace: Pace::Plain, has_risen: false, is_refused: false }
    }

    /// The path with each of the options that is possible on it.
    fn fork<T>(&self, options: Options<T>) -> Vec<(Path, T)> {
        let each = options.into_iter().map(|(cond, it)| (Cond::all([self.guard.clone(), cond]), it));
        each.filter(|(guard, _)| *guard != Cond::FALSE)
            .map(|(guard, it)| (Path { guard, ..self.clone() }, it))
            .collect()
    }
}

impl<'a> Interpreter<'a> {
    /// A variable's slot at the start of a step.
    pub fn slot(&mut self, id: VariableId, class: Class) -> Slot {
        Slot::Item(self.item(class, Source::Variable(id)))
    }

    pub fn steps(&mut self, excerpt: &Excerpt<'a, '_>, slots: &[Slot]) -> Result<Vec<Step>, Error> {
        let (rule, mut steps) = (excerpt.rule, Vec::new());
        let mut binders: Vec<&Binder> = rule.parameters.iter().collect();
        for witness in excerpt.events.iter().flat_map(|event| &event.witnesses) {
            binders.extend(binders.iter().all(|other| other.id != witness.id).then_some(*witness));
        }
        let options =
            binders.iter().map(|binder| self.parameter(binder).into_iter().map(|it| (binder.id, it)).collect());
        let mut scope = Scope { slots: slots.to_vec(), ..Scope::default() };
        for bound in combinations(options.collect()) {
            self.budget.check()?;
            scope.bound = bound;
            let guard = self.may(&rule.guard, true, &mut scope)?;
            if guard == Cond::FALSE {
                continue;
            }
            let arguments: Vec<Class> =
                scope.bound[..rule.parameters.len()].iter().map(|(_, it)| it.class.clone()).collect();
            let held = if self.is_liveness { self.held_under(&rule.guard, &mut scope)? } else { Vec::new() };
            for path in self.run(excerpt, &rule.body, Path::new(guard, scope.clone()), &scope)? {
                if path.is_refused {
                    continue;
                }
                let (is_pinned, pace) = (path.is_pinned, if self.is_liveness { path.pace } else { Pace::Plain });
                let (guard, Scope { slots, mut sent, .. }) = (self.finish(&path.guard)?, path.scope);
                let relabel =
                    |(id, slot)| if let Slot::Item(it) = slot { self.slot(VariableId(id), it.class) } else { slot };
                let slots = slots.into_iter().enumerate().map(relabel).collect();
                sent.sort();
                let step =
                    Step { arguments: arguments.clone(), guard, slots, sent, is_pinned, pace, held: held.clone() };
                steps.extend((step.guard != Cond::FALSE).then_some(step));
            }
        }
        Ok(steps)
    }

    /// What a name may be that is bound once, for a whole step or property.
    pub fn parameter(&mut self, binder: &Binder) -> Vec<Item> {
        let classes = self.domain.classes(&binder.sort, self.subject.depth(binder));
        classes.into_iter().map(|class| self.item(class, Source::Parameter(binder.id))).collect()
    }

    /// Each way through some statements.
    pub fn run(
        &mut self,
        excerpt: &Excerpt<'a, '_>,
        body: &'a [Statement],
        start: Path,
        before: &Scope,
    ) -> Result<Vec<Path>, Error> {
        let mut paths = vec![start];
        for statement in body.iter().filter(|statement| (excerpt.is_kept)(statement)) {
            if let Some(event) = excerpt.events.iter().find(|event| event.statement == Place(statement)) {
                let options = self.pinned(event, before)?;
                let each = paths.iter().flat_map(|path| path.fork(options.clone()));
                paths = each.map(|(path, is_it)| Path { is_pinned: path.is_pinned || is_it, ..path }).collect();
            }
            for path in std::mem::take(&mut paths) {
                self.budget.check()?;
                paths.extend(if path.is_refused {
                    vec![path]
                } else {
                    self.execute(excerpt, statement, path, before)?
                });
            }
        }
        Ok(paths)
    }

    /// Whether the event is of the pinned round and value. None is of an earlier round, since the pinned one is
    /// the least that has one. Where no round is pinned, there is no event at all.
    fn pinned(&mut self, event: &Event<'a>, before: &Scope) -> Result<Options<bool>, Error> {
        let (scope, first) =
            (&mut before.clone(), Some(Item::from(self.domain.value.clone().unwrap_or_else(Value::none))));
        let rounds = self.members(event.round.0, event.round.1, scope)?;
        // Where no value is pinned, an event with any value is the pinned one.
        let value = event.value.filter(|_| self.domain.value.is_some() || self.domain.pin.is_none());
        let values = value.map_or(Ok(vec![(Cond::TRUE, first.clone())]), |(it, sort)| self.members(it, sort, scope))?;
        let mut options = Vec::new();
        for ((when, round), (with, value)) in rounds.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let rank = round.as_ref().filter(|_| value.is_some()).and_then(|round| round.class.rank());
            if rank.is_none_or(|rank| self.domain.pin.is_some_and(|pin| rank >= pin)) {
                options.push((
                    Cond::all([when.clone(), with.clone()]),
                    rank.is_some() && rank == self.domain.pin && *value == first,
                ));
            }
        }
        Ok(options)
    }

    fn execute(
        &mut self,
        excerpt: &Excerpt<'a, '_>,
        statement: &'a Statement,
        mut path: Path,
        before: &Scope,
    ) -> Result<Vec<Path>, Error> {
        let mut paths = Vec::new();
        match statement {
            Statement::Assign(id, index, expr) => {
                let variable = &self.system.variables[id.0];
                let values = self.stored(expr, &variable.sort, &mut path, &mut paths)?;
                let indices = match index.as_ref().zip(variable.index.as_ref()) {
                    Some((index, sort)) => self
                        .stored(index, sort, &mut path, &mut paths)?
                        .into_iter()
                        .map(|(c, it)| (c, Some(it)))
                        .collect(),
                    None => vec![(Cond::TRUE, None)],
                };
                for (path, value) in path.fork(values) {
                    for (mut path, index) in path.fork(indices.clone()) {
                        if self.is_liveness {
                            self.note_pace(excerpt.rule, *id, (index.as_ref(), &value), &mut path);
                        }
                        match index {
                            _ if path.scope.slots[id.0] == Slot::Unknown => {}
                            Some(index) => self.store(*id, index.class.coarse(), &value, &mut path.scope)?,
                            None if value.has_identity() => path.scope.slots[id.0] = Slot::Item(value.clone()),
                            None => {
                                let item = self.item(value.class.clone(), Source::Stored(Place(statement)));
                                path.scope.slots[id.0] = Slot::Item(item)
                            }
                        }
                        paths.push(path);
                    }
                }
            }
            Statement::Broadcast(pattern) => {
                let sorts = &self.system.messages[pattern.message.0].fields;
                let fields = pattern
                    .fields
                    .iter()
                    .flatten()
                    .zip(sorts)
                    .map(|(it, sort)| self.stored(it, sort, &mut path, &mut paths));
                let options = combinations(fields.collect::<Result<_, _>>()?).map(|fields| {
                    let (conds, items): (Vec<_>, Vec<Item>) = fields.into_iter().unzip();
                    (Cond::all(conds), items.into_iter().map(|item| item.class).collect())
                });
                for (mut path, fields) in path.fork::<Vec<Class>>(options.collect()) {
                    if !fields.iter().all(|class| self.domain.is_finite(class)) {
                        path.pace = path.pace.max(Pace::Unseen);
                    }
                    path.scope.sent.push(Sending { message: pattern.message, fields });
                    paths.push(path);
                }
            }
            Statement::If(test, then, otherwise) => {
                let (yes, no) = (self.may(test, true, &mut path.scope)?, self.may(test, false, &mut path.scope)?);
                for (path, branch) in path.fork(vec![(yes, then), (no, otherwise)]) {
                    paths.extend(self.run(excerpt, branch, path, before)?);
                }
            }
        }
        Ok(paths)
    }

    fn note_pace(&self, rule: &Rule, id: VariableId, (index, value): (Option<&Item>, &Item), path: &mut Path) {
        let is_exact = index.into_iter().chain([value]).all(|item| item.class.is_exact());
        let is_round = index.is_none() && matches!(value.class, Class::Round { .. });
        path.has_risen |= is_round && rise(rule, id) == Some(true);
        path.pace = path.pace.max(match is_exact {
            _ if is_round && self.domain.is_finite(&value.class) && climbs(self.system, rule, id) => Pace::Climbing,
            true => Pace::Plain,
            false => Pace::Unseen,
        });
    }

    /// A value that is assigned or sent. A step cannot be taken with a round outside its sort, as past the last of
    /// the fixed rounds, and such a path is added to the `refused`. To leave a type that lists its values is a mistake.
    fn stored(
        &mut self,
        expr: &'a Expr,
        sort: &Sort,
        path: &mut Path,
        refused: &mut Vec<Path>,
    ) -> Result<Options<Item>, Error> {
        let options = self.members(expr, sort, &mut path.scope)?;
        if sort.family().is_none() && options.iter().any(|(_, it)| it.is_none()) {
            return Err(self.error(expr, format!("expected a value of {sort}, but this can be outside it")));
        }
        let outside = options.iter().filter(|(_, item)| item.is_none()).map(|(cond, _)| (cond.clone(), ()));
        refused.extend(path.fork(outside.collect()).into_iter().map(|(path, ())| Path { is_refused: true, ..path }));
        Ok(options.into_iter().filter_map(|(cond, item)| Some((cond, item?))).collect())
    }

    /// The entry of an exact index is replaced. In a summary, the other entries keep their values.
    fn store(&mut self, id: VariableId, index: Class, value: &Item, scope: &mut Scope) -> Result<(), Error> {
        let first = self.first_values(id)?.into_iter().collect();
        let Slot::Table(table) = &mut scope.slots[id.0] else { unreachable!("a slice has all that its rules write") };
        let table = Arc::make_mut(table);
        let mut classes = table.remove(&index).unwrap_or_else(|| Clone::clone(&first));
        if index.is_exact() {
            classes.clear();
        }
        classes.insert(value.class.clone());
        table.extend((classes != first).then_some((index, classes)));
        Ok(())
    }
}
