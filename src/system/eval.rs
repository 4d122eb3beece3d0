//! The value of an expression in one state, and the effect of a rule. It expands nothing beforehand.

use super::expr::{Binder, BinderId, Census, Connective, Expr, ExprKind, Operator, Pattern, Senders};
use super::fault::Fault;
use super::model::{Rule, Statement, System};
use super::run::{Choosing, Payload, Run};
use super::value::Value;
use crate::logic::{Ltl, Relation, Var};
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};
use std::collections::{BTreeMap, BTreeSet};

/// The state of one correct process, without what it has received.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Local {
    pub values: Vec<Value>,
    pub sent: BTreeSet<Payload>,
}

/// For each message, the groups from whose members a process has received it.
pub type Inbox = BTreeMap<Payload, BTreeSet<usize>>;

/// The values of the names that are bound.
pub type Bindings = Vec<(BinderId, Value)>;

type Number = Ratio<i128>;

/// A whole number is always a value.
#[derive(PartialEq)]
enum Datum {
    Value(Value),
    Fraction(Number),
}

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
}

/// Runs `work` with one more name bound.
fn with<T>(bound: &mut Bindings, binder: &Binder, value: &Value, work: impl FnOnce(&mut Bindings) -> T) -> T {
    bound.push((binder.id, value.clone()));
    let result = work(bound);
    bound.pop();
    result
}

impl View<'_> {
    pub fn truth(&self, expr: &Expr, bound: &mut Bindings) -> Result<bool, Fault> {
        let Value::Bool(truth) = self.value(expr, bound)? else { return Err(Fault::NoValue) };
        Ok(truth)
    }

    pub fn value(&self, expr: &Expr, bound: &mut Bindings) -> Result<Value, Fault> {
        let Datum::Value(value) = self.eval(expr, bound)? else { return Err(Fault::NoValue) };
        Ok(value)
    }

    pub fn whole(&self, expr: &Expr) -> Result<i64, Fault> {
        let Value::Int(number) = self.value(expr, &mut Vec::new())? else { return Err(Fault::NoValue) };
        Ok(number)
    }

    fn number(&self, expr: &Expr, bound: &mut Bindings) -> Result<Number, Fault> {
        match self.eval(expr, bound)? {
            Datum::Value(Value::Int(number)) => Ok(Number::from(i128::from(number))),
            Datum::Fraction(number) => Ok(number),
            Datum::Value(_) => Err(Fault::NoValue),
        }
    }

    pub fn has_crashed(&self, local: &Local) -> bool {
        self.system.faults.crashes.as_ref().is_some_and(|crashes| local.values[crashes.flag.0] == Value::Bool(true))
    }

    fn eval(&self, expr: &Expr, bound: &mut Bindings) -> Result<Datum, Fault> {
        let truth = |truth| Datum::Value(Value::Bool(truth));
        let count = |count: usize| Datum::Value(Value::Int(count as i64));
        let number = |number: Number| match i64::try_from(number.to_integer()) {
            Ok(whole) if number.is_integer() => Datum::Value(Value::Int(whole)),
            _ => Datum::Fraction(number),
        };
        Ok(match expr.meaning() {
            ExprKind::Literal(value) => Datum::Value(value.clone()),
            ExprKind::Constant(Var::Param(id)) => Datum::Value(Value::Int(self.run.params[id.0])),
            ExprKind::Constant(Var::Unknown(id)) => Datum::Value(Value::Int(self.run.unknowns[id.0])),
            ExprKind::Variable(id) => Datum::Value(self.own.ok_or(Fault::NoValue)?.values[id.0].clone()),
            ExprKind::Choice(id) => Datum::Value(self.chosen(Choosing::Declared(*id))?),
            ExprKind::Bound(id) => {
                Datum::Value(bound.iter().rfind(|(other, _)| other == id).ok_or(Fault::NoValue)?.1.clone())
            }
            ExprKind::Not(inner) => truth(!self.truth(inner, bound)?),
            ExprKind::Connect(left, connective, right) => truth(match (connective, self.truth(left, bound)?) {
                (Connective::And, false) => false,
                (Connective::Or, true) | (Connective::Implies, false) => true,
                _ => self.truth(right, bound)?,
            }),
            ExprKind::Compare(left, relation, right) => truth(match relation {
                Relation::Eq => self.eval(left, bound)? == self.eval(right, bound)?,
                Relation::Ne => self.eval(left, bound)? != self.eval(right, bound)?,
                Relation::Lt => self.number(left, bound)? < self.number(right, bound)?,
                Relation::Le => self.number(left, bound)? <= self.number(right, bound)?,
                Relation::Gt => self.number(left, bound)? > self.number(right, bound)?,
                Relation::Ge => self.number(left, bound)? >= self.number(right, bound)?,
            }),
            ExprKind::Compute(left, operator, right) => {
                let (a, b) = (self.number(left, bound)?, self.number(right, bound)?);
                let result = match operator {
                    Operator::Plus => a.checked_add(&b),
                    Operator::Minus => a.checked_sub(&b),
                    Operator::Times => a.checked_mul(&b),
                    Operator::Over => a.checked_div(&b),
                };
                number(result.ok_or(Fault::Overflow)?)
            }
            ExprKind::Round { up: true, number: inner } => number(self.number(inner, bound)?.ceil()),
            ExprKind::Round { up: false, number: inner } => number(self.number(inner, bound)?.floor()),
            ExprKind::Forall(binder, body) => truth(self.passing(binder, body, bound)? == binder.sort.values()),
            ExprKind::Exists(binder, body) => truth(!self.passing(binder, body, bound)?.is_empty()),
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
                    Census::All => truth(failing == 0),
                    Census::Some => truth(passing > 0),
                    Census::None => truth(passing == 0),
                    Census::Count => count(passing),
                }
            }
            ExprKind::FaultyLeader => {
                let flag = self.system.leader.ok_or(Fault::NoValue)?;
                let leads = |local: &Local| local.values[flag.0] == Value::Bool(true) && !self.has_crashed(local);
                truth(!self.population.iter().any(|&(size, local)| size > 0 && leads(local)))
            }
            ExprKind::Sent(patterns) => {
                truth(self.own.ok_or(Fault::NoValue)?.sent.iter().any(self.matcher(patterns, bound)?))
            }
            ExprKind::Received { patterns, distinct, from } => {
                let (matches, inbox) = (self.matcher(patterns, bound)?, self.inbox.ok_or(Fault::NoValue)?);
                let counts = |group: &usize| {
                    *from == Senders::All || (self.run.leader == Some(*group)) == (*from == Senders::Leader)
                };
                let senders = inbox.iter().filter(|(payload, _)| matches(payload)).flat_map(|(_, groups)| groups);
                let mut senders: Vec<usize> = senders.copied().filter(counts).collect();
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

    /// The values of the binder's sort that pass the test.
    fn passing(&self, binder: &Binder, test: &Expr, bound: &mut Bindings) -> Result<Vec<Value>, Fault> {
        let mut passing = Vec::new();
        for value in binder.sort.values() {
            passing.extend(with(bound, binder, value, |bound| self.truth(test, bound))?.then(|| value.clone()));
        }
        Ok(passing)
    }

    fn chosen(&self, choosing: Choosing) -> Result<Value, Fault> {
        let options = match &choosing {
            Choosing::Declared(id) => self.system.choices[id.0].1.values(),
            Choosing::Among(sort) | Choosing::Failing(sort) => sort.values(),
        };
        let value = self.run.choices.get(&choosing).or(options.first());
        value.filter(|value| options.contains(value)).cloned().ok_or(Fault::NotInitial)
    }

    fn fields(&self, pattern: &Pattern, bound: &mut Bindings) -> Result<Vec<Option<Value>>, Fault> {
        pattern.fields.iter().map(|field| field.as_ref().map(|expr| self.value(expr, bound)).transpose()).collect()
    }

    /// A test of whether a message matches one of the patterns.
    fn matcher(&self, patterns: &[Pattern], bound: &mut Bindings) -> Result<impl Fn(&Payload) -> bool + use<>, Fault> {
        let each = patterns.iter().map(|pattern| Ok((pattern.message, self.fields(pattern, bound)?)));
        let wanted = each.collect::<Result<Vec<_>, Fault>>()?;
        Ok(move |payload: &Payload| {
            let fits = |(field, value): (&Option<Value>, &Value)| field.as_ref().is_none_or(|field| field == value);
            wanted
                .iter()
                .any(|(message, fields)| *message == payload.message && fields.iter().zip(&payload.fields).all(fits))
        })
    }

    /// The state of the process after the rule, if it is enabled with these arguments.
    pub fn step(&self, rule: &Rule, arguments: &[Value]) -> Result<Option<Local>, Fault> {
        let (own, parameters) = (self.own.ok_or(Fault::NoValue)?, || rule.parameters.iter().zip(arguments));
        let mut bound: Bindings = parameters().map(|(parameter, value)| (parameter.id, value.clone())).collect();
        let fits = arguments.len() == rule.parameters.len()
            && parameters().all(|(each, value)| each.sort.values().contains(value));
        if !fits || self.has_crashed(own) || !self.truth(&rule.guard, &mut bound)? {
            return Ok(None);
        }
        let mut next = own.clone();
        self.execute(&rule.body, &mut next, &mut bound)?;
        Ok((next != *own).then_some(next))
    }

    fn execute(&self, body: &[Statement], local: &mut Local, bound: &mut Bindings) -> Result<(), Fault> {
        for statement in body {
            let view = View { own: Some(local), ..*self };
            match statement {
                Statement::Assign(id, expr) => local.values[id.0] = view.value(expr, bound)?,
                Statement::Broadcast(pattern) => {
                    let fields =
                        view.fields(pattern, bound)?.into_iter().collect::<Option<_>>().ok_or(Fault::NoValue)?;
                    local.sent.insert(Payload { message: pattern.message, fields });
                }
                Statement::If(test, then, otherwise) => {
                    let branch = if view.truth(test, bound)? { then } else { otherwise };
                    self.execute(branch, local, bound)?;
                }
            }
        }
        Ok(())
    }
}

/// A formula with its temporal quantifiers written out. Each part about one state is added to `parts`,
/// and stands in it as its index.
pub fn temporal<'a>(formula: &'a Expr, bound: &mut Bindings, parts: &mut Vec<(&'a Expr, Bindings)>) -> Ltl<usize> {
    match formula.meaning() {
        _ if !formula.is_temporal() => {
            parts.push((formula, bound.clone()));
            Ltl::State(parts.len() - 1)
        }
        ExprKind::Not(inner) => temporal(inner, bound, parts).negated(),
        ExprKind::Always(inner) => temporal(inner, bound, parts).always(),
        ExprKind::Eventually(inner) => temporal(inner, bound, parts).eventually(),
        ExprKind::Connect(left, connective, right) => {
            let (left, right) = (temporal(left, bound, parts), temporal(right, bound, parts));
            match connective {
                Connective::And => Ltl::And(vec![left, right]),
                Connective::Or => Ltl::Or(vec![left, right]),
                Connective::Implies => left.implies(right),
            }
        }
        kind @ (ExprKind::Forall(binder, body) | ExprKind::Exists(binder, body)) => {
            let each = binder
                .sort
                .values()
                .iter()
                .map(|value| with(bound, binder, value, |bound| temporal(body, bound, parts)));
            if matches!(kind, ExprKind::Forall(..)) { Ltl::And(each.collect()) } else { Ltl::Or(each.collect()) }
        }
        _ => unreachable!("nothing else is temporal"),
    }
}
