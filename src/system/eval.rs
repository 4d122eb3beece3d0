//! The value of an expression in one state, and the effect of a rule. It expands nothing beforehand.

use super::block::Block;
use super::datum::{Datum, Number, any_is};
use super::expr::{
    Binder, BinderId, Census, ChoiceId, Connective, Expr, ExprKind, Operator, Pattern, Senders, VariableId,
};
use super::fault::Fault;
use super::model::{Rule, Statement, System};
use super::run::{Choosing, Horizon, Payload, Run};
use super::value::{Family, Value};
use crate::logic::{Ltl, Relation, Var};
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};
use std::collections::{BTreeMap, BTreeSet};

/// The state of one correct process, without what it has received.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Local {
    /// For a variable with an index, its value at each index that `entries` leaves out.
    pub values: Vec<Value>,
    pub entries: BTreeMap<(VariableId, Value), Value>,
    pub sent: BTreeSet<Payload>,
}

impl Local {
    pub fn store(&mut self, variable: VariableId, index: Value, value: Value) {
        if value == self.values[variable.0] {
            self.entries.remove(&(variable, index));
        } else {
            self.entries.insert((variable, index), value);
        }
    }
}

/// For each message, the groups from whose members a process has received it.
pub type Inbox = BTreeMap<Payload, BTreeSet<usize>>;

/// The values of the names that are bound.
pub type Bindings = Vec<(BinderId, Datum)>;

/// All that an expression can read.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub system: &'a System,
    pub run: &'a Run,
    /// The correct processes: how many are in each of some states.
    pub population: &'a [(usize, &'a Local)],
    /// The process that takes the step, or that a census tests.
    pub own: Option<&'a Local>,
    pub inbox: Option<&'a Inbox>,
    /// Counts are read as if all had been received that has been sent, or that can be forged.
    pub is_fullest: bool,
}

/// Runs `work` with one more name bound.
pub(super) fn with<T>(bound: &mut Bindings, binder: &Binder, value: Datum, work: impl FnOnce(&mut Bindings) -> T) -> T {
    bound.push((binder.id, value));
    let result = work(bound);
    bound.pop();
    result
}

fn count(count: usize) -> Datum {
    Datum::Value(Value::Int(count as i64))
}

/// The parameters of a rule, bound to these arguments.
pub fn bindings(rule: &Rule, arguments: &[Value]) -> Bindings {
    rule.parameters
        .iter()
        .zip(arguments)
        .map(|(parameter, value)| (parameter.id, Datum::Value(value.clone())))
        .collect()
}

impl View<'_> {
    pub fn truth(&self, expr: &Expr, bound: &mut Bindings) -> Result<bool, Fault> {
        let Value::Bool(truth) = self.value(expr, bound)? else { return Err(Fault::NoValue) };
        Ok(truth)
    }

    pub fn value(&self, expr: &Expr, bound: &mut Bindings) -> Result<Value, Fault> {
        self.eval(expr, bound)?.value()
    }

    pub fn whole(&self, expr: &Expr) -> Result<i64, Fault> {
        let Value::Int(number) = self.value(expr, &mut Vec::new())? else { return Err(Fault::NoValue) };
        Ok(number)
    }

    fn block(&self, expr: &Expr, bound: &mut Bindings) -> Result<Block, Fault> {
        // `none` is taken for the genesis block, so that every expression has a value.
        Ok(if let Value::Block(block) = self.value(expr, bound)? { block } else { Block::genesis() })
    }

    pub fn has_crashed(&self, local: &Local) -> bool {
        self.system.faults.crashes.as_ref().is_some_and(|crashes| local.values[crashes.flag.0] == Value::Bool(true))
    }

    pub(super) fn eval(&self, expr: &Expr, bound: &mut Bindings) -> Result<Datum, Fault> {
        let horizon = &self.run.horizon;
        Ok(match expr.meaning() {
            ExprKind::Literal(value) => Datum::Value(value.clone()),
            ExprKind::Constant(Var::Param(id)) => Datum::Value(Value::Int(self.run.params[id.0])),
            ExprKind::Constant(Var::Unknown(id)) => Datum::Value(Value::Int(self.run.unknowns[id.0])),
            ExprKind::Variable(id) => Datum::Value(self.own.ok_or(Fault::NoValue)?.values[id.0].clone()),
            ExprKind::Entry(id, index) => {
                Datum::Value(self.entry(self.own.ok_or(Fault::NoValue)?, *id, &self.eval(index, bound)?)?)
            }
            ExprKind::Choice(id, None) => Datum::Value(self.chosen(Choosing::Declared(*id, None))?),
            ExprKind::Choice(id, Some(index)) => Datum::Value(self.chosen_at(*id, &self.eval(index, bound)?)?),
            ExprKind::Bound(id) => bound.iter().rfind(|(other, _)| other == id).ok_or(Fault::NoValue)?.1.clone(),
            ExprKind::If(test, then, otherwise) => {
                self.eval(if self.truth(test, bound)? { then } else { otherwise }, bound)?
            }
            ExprKind::Not(inner) => (!self.truth(inner, bound)?).into(),
            ExprKind::Connect(left, connective, right) => {
                let (decisive, turns_left) = (*connective != Connective::And, *connective == Connective::Implies);
                let sides = [(left, turns_left), (right, false)].into_iter();
                (any_is(decisive, sides.map(|(side, turns)| Ok(self.truth(side, bound)? != turns)))? == decisive).into()
            }
            ExprKind::Compare(left, relation, right) => {
                let (a, b) = (self.eval(left, bound)?, self.eval(right, bound)?);
                Datum::from(match relation {
                    Relation::Eq => horizon.are_equal(&a, &b)?,
                    Relation::Ne => !horizon.are_equal(&a, &b)?,
                    Relation::Lt => horizon.order(&a, &b)?.is_lt(),
                    Relation::Le => horizon.order(&a, &b)?.is_le(),
                    Relation::Gt => horizon.order(&a, &b)?.is_gt(),
                    Relation::Ge => horizon.order(&a, &b)?.is_ge(),
                })
            }
            ExprKind::Compute(left, operator, right) => {
                compute(self.eval(left, bound)?, *operator, self.eval(right, bound)?)?
            }
            ExprKind::Round { up: true, number } => self.eval(number, bound)?.number()?.ceil().into(),
            ExprKind::Round { up: false, number } => self.eval(number, bound)?.number()?.floor().into(),
            ExprKind::Parent(block) => Datum::Value(Value::Block(self.block(block, bound)?.parent())),
            ExprKind::RoundOf(block) => {
                Datum::Value(self.block(block, bound)?.round().map_or_else(Value::none, Value::Int))
            }
            ExprKind::Extends(block, other) => {
                let block = self.block(block, bound)?;
                match self.eval(other, bound)? {
                    // It is one of the block's ancestors only if one of those is beyond the horizon.
                    beyond @ Datum::Beyond { .. } => {
                        let line = std::iter::successors(Some(block), |it| it.round().map(|_| it.parent()));
                        any_is(true, line.map(|it| horizon.is(&beyond, &Value::Block(it))))?.into()
                    }
                    _ => block.extends(&self.block(other, bound)?).into(),
                }
            }
            kind @ (ExprKind::Forall(binder, body) | ExprKind::Exists(binder, body)) => {
                let (decisive, range) = (matches!(kind, ExprKind::Exists(..)), horizon.range(binder.id, &binder.sort));
                let truths = range.into_iter().map(|each| with(bound, binder, each, |bound| self.truth(body, bound)));
                (any_is(decisive, truths)? == decisive).into()
            }
            ExprKind::Choose(binder, test) => Datum::Value(match self.passing(binder, test, bound)? {
                none if none.is_empty() => self.chosen(Choosing::Failing(binder.sort.clone()))?,
                some => self.chosen(Choosing::among(some))?,
            }),
            ExprKind::Census { question, test, including_crashed } => {
                let (mut passing, mut failing) = (0, 0);
                for &(size, local) in
                    self.population.iter().filter(|(_, local)| *including_crashed || !self.has_crashed(local))
                {
                    let passes = View { own: Some(local), inbox: None, ..*self }.truth(test, bound)?;
                    *(if passes { &mut passing } else { &mut failing }) += size;
                }
                match question {
                    Census::All => (failing == 0).into(),
                    Census::Some => (passing > 0).into(),
                    Census::None => (passing == 0).into(),
                    Census::Count => count(passing),
                }
            }
            ExprKind::FaultyLeader(index) => {
                let flag = self.system.leader.ok_or(Fault::NoValue)?;
                let index = index.as_ref().map(|index| self.eval(index, bound)).transpose()?;
                let alive = self.population.iter().filter(|&&(size, local)| size > 0 && !self.has_crashed(local));
                let leads = alive.map(|(_, local)| match &index {
                    Some(index) => Ok(self.entry(local, flag, index)? == Value::Bool(true)),
                    None => Ok(local.values[flag.0] == Value::Bool(true)),
                });
                (!any_is(true, leads)?).into()
            }
            ExprKind::Sent(patterns) => {
                let sent = self.own.ok_or(Fault::NoValue)?.sent.iter().map(|payload| (payload, ()));
                (!self.matching(patterns, sent, bound)?.is_empty()).into()
            }
            ExprKind::Times(_) => return Err(Fault::NoValue),
            ExprKind::Possible(made) => View { is_fullest: true, ..*self }.truth(made, bound)?.into(),
            ExprKind::Holds { made, shown } => {
                let is_shown = !self.is_fullest && self.is_shown(shown, bound)?;
                View { is_fullest: self.is_fullest || is_shown, ..*self }.truth(made, bound)?.into()
            }
            ExprKind::Received { patterns, from, index, .. } if self.is_fullest => {
                count(self.signers(patterns, (*from, index.as_ref()), bound)?)
            }
            ExprKind::Received { patterns, distinct, from, index } => {
                let leader = index.as_ref().map_or(Ok(self.run.leader), |index| self.leader(index, bound))?;
                let counts =
                    |group: &usize| *from == Senders::All || (leader == Some(*group)) == (*from == Senders::Leader);
                let senders = self.matching(patterns, self.inbox.ok_or(Fault::NoValue)?.iter(), bound)?;
                let mut senders: Vec<usize> = senders.into_iter().flatten().copied().filter(counts).collect();
                if *distinct {
                    senders.sort_unstable();
                    senders.dedup();
                }
                count(senders.into_iter().map(|group| self.run.groups[group].size).sum())
            }
            ExprKind::Constant(_) | ExprKind::Defined { .. } | ExprKind::Always(_) | ExprKind::Eventually(_) => {
                return Err(Fault::NoValue);
            }
        })
    }

    pub(super) fn entry(&self, local: &Local, id: VariableId, index: &Datum) -> Result<Value, Fault> {
        let (horizon, sort) = (&self.run.horizon, self.system.variables[id.0].index.as_ref().ok_or(Fault::NoValue)?);
        if self.system.leader == Some(id) && !horizon.is_in(index, sort)? {
            return Ok(Value::Bool(false));
        }
        let own = local.entries.iter().filter(|((variable, _), _)| *variable == id);
        Ok(horizon.look_up(index, own.map(|((_, key), value)| (key, value)))?.unwrap_or(&local.values[id.0]).clone())
    }

    /// The group of the distinguished process of an index. Outside the index's sort there is none.
    pub(super) fn leader(&self, index: &Expr, bound: &mut Bindings) -> Result<Option<usize>, Fault> {
        let sort = self.system.leader.and_then(|flag| self.system.variables[flag.0].index.as_ref());
        let (horizon, index) = (&self.run.horizon, self.eval(index, bound)?);
        if !horizon.is_in(&index, sort.ok_or(Fault::NoValue)?)? {
            return Ok(None);
        }
        Ok(horizon.look_up(&index, self.run.leaders.iter())?.copied().or(self.run.leader))
    }

    /// The values of the binder's sort that pass the test.
    fn passing(&self, binder: &Binder, test: &Expr, bound: &mut Bindings) -> Result<Vec<Value>, Fault> {
        let mut passing = Vec::new();
        for each in self.run.horizon.range(binder.id, &binder.sort) {
            if with(bound, binder, each.clone(), |bound| self.truth(test, bound))? {
                passing.push(each.value()?);
            }
        }
        Ok(passing)
    }

    fn chosen(&self, choosing: Choosing) -> Result<Value, Fault> {
        let sort = match &choosing {
            Choosing::Declared(id, _) => &self.system.choices[id.0].sort,
            Choosing::Among(sort) | Choosing::Failing(sort) => sort,
        };
        let value = self.run.choices.get(&choosing).cloned().unwrap_or_else(|| sort.first());
        if sort.contains(&value) { Ok(value) } else { Err(Fault::NotInitial) }
    }

    fn chosen_at(&self, id: ChoiceId, index: &Datum) -> Result<Value, Fault> {
        let (horizon, choice) = (&self.run.horizon, &self.system.choices[id.0]);
        let listed = self.run.choices.keys().filter_map(|choosing| match choosing {
            Choosing::Declared(other, Some(key)) if *other == id => Some((key, choosing)),
            _ => None,
        });
        match horizon.look_up(index, listed)? {
            Some(choosing) if horizon.is_in(index, choice.index.as_ref().ok_or(Fault::NoValue)?)? => {
                self.chosen(choosing.clone())
            }
            _ => Ok(choice.sort.first()),
        }
    }

    /// Whether a message that shows a certificate has arrived. The first pattern is that of the certificate itself: if
    /// that cannot have `none` where one is asked for, no message shows it.
    fn is_shown(&self, shown: &Expr, bound: &mut Bindings) -> Result<bool, Fault> {
        let ExprKind::Received { patterns, .. } = shown.meaning() else { return Err(Fault::NoValue) };
        for (argument, sort) in
            patterns[0].fields.iter().flatten().zip(&self.system.messages[patterns[0].message.0].fields)
        {
            if !sort.is_optional() && self.value(argument, bound)?.is_none() {
                return Ok(false);
            }
        }
        Ok(self.value(shown, bound)? != Value::Int(0))
    }

    /// What is noted with each message that matches one of the patterns.
    pub(super) fn matching<'p, T>(
        &self,
        patterns: &[Pattern],
        messages: impl Iterator<Item = (&'p Payload, T)>,
        bound: &mut Bindings,
    ) -> Result<Vec<T>, Fault> {
        let mut wanted = Vec::new();
        for pattern in patterns {
            let fields =
                pattern.fields.iter().map(|field| field.as_ref().map(|expr| self.eval(expr, bound)).transpose());
            wanted.push((pattern, fields.collect::<Result<Vec<_>, _>>()?));
        }
        let mut found = Vec::new();
        for (payload, noted) in messages {
            let alike = wanted.iter().filter(|(pattern, _)| pattern.message == payload.message);
            if any_is(true, alike.map(|(pattern, fields)| self.matches(pattern, fields, payload, bound)))? {
                found.push(noted);
            }
        }
        Ok(found)
    }

    fn matches(
        &self,
        pattern: &Pattern,
        fields: &[Option<Datum>],
        payload: &Payload,
        bound: &mut Bindings,
    ) -> Result<bool, Fault> {
        let given = fields.iter().zip(&payload.fields).filter_map(|(field, value)| Some((field.as_ref()?, value)));
        if any_is(false, given.map(|(field, value)| self.run.horizon.is(field, value)))? {
            return Ok(false);
        }
        let Some(filter) = &pattern.filter else { return Ok(true) };
        let outer = bound.len();
        bound.extend(filter.names.iter().map(|(at, name)| (name.id, Datum::Value(payload.fields[*at].clone()))));
        let passes = self.truth(&filter.test, bound);
        bound.truncate(outer);
        passes
    }

    /// The state of the process after the rule, if it is enabled with these arguments.
    pub fn step(&self, rule: &Rule, arguments: &[Value]) -> Result<Option<Local>, Fault> {
        let (own, mut bound) = (self.own.ok_or(Fault::NoValue)?, bindings(rule, arguments));
        let fits = arguments.len() == rule.parameters.len()
            && rule.parameters.iter().zip(arguments).all(|(each, value)| each.sort.contains(value));
        if !fits || self.has_crashed(own) || !self.truth(&rule.guard, &mut bound)? {
            return Ok(None);
        }
        let mut next = own.clone();
        Ok((self.execute(&rule.body, &mut next, &mut bound)? && next != *own).then_some(next))
    }

    /// Whether the body of a rule would change something, or `None` if a value would fall outside its sort. The guard
    /// is not read.
    pub fn would_change(&self, rule: &Rule, arguments: &[Value]) -> Result<Option<bool>, Fault> {
        let (own, mut bound) = (self.own.ok_or(Fault::NoValue)?, bindings(rule, arguments));
        let mut next = own.clone();
        Ok(self.execute(&rule.body, &mut next, &mut bound)?.then(|| next != *own))
    }

    /// It is false if a value falls outside its sort.
    fn execute(&self, body: &[Statement], local: &mut Local, bound: &mut Bindings) -> Result<bool, Fault> {
        for statement in body {
            let view = View { own: Some(local), ..*self };
            match statement {
                Statement::Assign(id, index, expr) => {
                    let (variable, value) = (&self.system.variables[id.0], view.value(expr, bound)?);
                    match index.as_ref().map(|index| view.value(index, bound)).transpose()? {
                        _ if !variable.sort.contains(&value) => return Ok(false),
                        None => local.values[id.0] = value,
                        Some(index) if variable.index.iter().all(|sort| sort.contains(&index)) => {
                            local.store(*id, index, value)
                        }
                        Some(_) => return Ok(false),
                    }
                }
                Statement::Broadcast(Pattern { message, fields, .. }) => {
                    let fields = fields.iter().map(|field| view.value(field.as_ref().ok_or(Fault::NoValue)?, bound));
                    let payload = Payload { message: *message, fields: fields.collect::<Result<_, _>>()? };
                    if !payload.is_well_formed(self.system) {
                        return Ok(false);
                    }
                    local.sent.insert(payload);
                }
                Statement::If(test, then, otherwise) => {
                    let branch = if view.truth(test, bound)? { then } else { otherwise };
                    if !self.execute(branch, local, bound)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }
}

fn compute(a: Datum, operator: Operator, b: Datum) -> Result<Datum, Fault> {
    match (a, operator, b) {
        (Datum::Beyond { binder, family: family @ Family::Rounds, shift }, Operator::Plus | Operator::Minus, other)
        | (other, Operator::Plus, Datum::Beyond { binder, family: family @ Family::Rounds, shift }) => {
            let Value::Int(number) = other.value()? else { return Err(Fault::Undetermined) };
            let shift = if operator == Operator::Plus { shift.checked_add(number) } else { shift.checked_sub(number) };
            Ok(Datum::Beyond { binder, family, shift: shift.ok_or(Fault::Overflow)? })
        }
        (a, _, b) => {
            let (a, b): (Number, Number) = (a.number()?, b.number()?);
            let result = match operator {
                Operator::Plus => a.checked_add(&b),
                Operator::Minus => a.checked_sub(&b),
                Operator::Times => a.checked_mul(&b),
                Operator::Over => a.checked_div(&b),
            };
            result.map(Datum::from).ok_or(Fault::Overflow)
        }
    }
}

/// A formula with its temporal quantifiers written out. Each part about one state is added to `parts`,
/// and stands in it as its index.
pub fn temporal<'a>(
    formula: &'a Expr,
    horizon: &Horizon,
    bound: &mut Bindings,
    parts: &mut Vec<(&'a Expr, Bindings)>,
) -> Ltl<usize> {
    let mut of = |inner: &'a Expr, bound: &mut Bindings| temporal(inner, horizon, bound, parts);
    match formula.meaning() {
        _ if !formula.is_temporal() => {
            parts.push((formula, bound.clone()));
            Ltl::State(parts.len() - 1)
        }
        ExprKind::Not(inner) => of(inner, bound).negated(),
        ExprKind::Always(inner) => of(inner, bound).always(),
        ExprKind::Eventually(inner) => of(inner, bound).eventually(),
        ExprKind::Connect(left, connective, right) => {
            let (left, right) = (of(left, bound), of(right, bound));
            match connective {
                Connective::And => Ltl::And(vec![left, right]),
                Connective::Or => Ltl::Or(vec![left, right]),
                Connective::Implies => left.implies(right),
            }
        }
        kind @ (ExprKind::Forall(binder, body) | ExprKind::Exists(binder, body)) => {
            let range = horizon.range(binder.id, &binder.sort).into_iter();
            let each = range.map(|value| with(bound, binder, value, |bound| of(body, bound)));
            if matches!(kind, ExprKind::Forall(..)) { Ltl::And(each.collect()) } else { Ltl::Or(each.collect()) }
        }
        _ => unreachable!("nothing else is temporal"),
    }
}
