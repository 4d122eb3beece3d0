//! Evaluates expressions on concrete states.
//!
//! The order of conjuncts does not matter: one that is false decides, even if another has no value.

use super::instance::{Env, Instance, MAX_ELEMENTS};
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::problem::Problem;
use crate::lang::tla::value::{Value, product};
use std::sync::Arc;

/// How many constant sets, such as a family of quorums, an instance keeps.
const MOST_SETS: usize = 256;

/// The values of the variables and of the primed variables, as far as they are known.
#[derive(Clone, Copy, Default)]
pub struct Frame<'a> {
    pub now: &'a [Option<Value>],
    pub next: &'a [Option<Value>],
}

pub struct Failure {
    pub problem: Problem,
    /// A variable has no value yet, and another conjunct may give it one.
    pub early: bool,
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Failure { problem, early: false }
    }
}

fn fail<T>(expr: &Expr, message: impl Into<String>) -> Result<T, Failure> {
    Err(expr.problem(message).into())
}

pub fn too_large(expr: &Expr) -> Problem {
    expr.problem(format!("this has too many elements to list at this size: the limit is {MAX_ELEMENTS}"))
}

/// Whether some of `truths` is `wanted`.
fn some(wanted: bool, truths: impl Iterator<Item = Result<bool, Failure>>) -> Result<bool, Failure> {
    let mut failed: Option<Failure> = None;
    for truth in truths {
        match truth {
            Ok(truth) if truth == wanted => return Ok(true),
            Err(failure) if failed.is_none() || failure.early => failed = Some(failure),
            _ => {}
        }
    }
    failed.map_or(Ok(false), Err)
}

fn every(truths: impl Iterator<Item = Result<bool, Failure>>) -> Result<bool, Failure> {
    some(false, truths).map(|found| !found)
}

/// All subsets, the smaller first.
pub fn subsets(elements: &[Value], expr: &Expr) -> Result<Vec<Vec<Value>>, Problem> {
    if elements.len() > MAX_ELEMENTS.ilog2() as usize {
        return Err(too_large(expr));
    }
    let subset =
        |mask: usize| elements.iter().enumerate().filter(|(i, _)| mask >> i & 1 == 1).map(|(_, e)| e.clone()).collect();
    let mut all: Vec<Vec<Value>> = (0..1 << elements.len()).map(subset).collect();
    all.sort_by_key(Vec::len);
    Ok(all)
}

impl Instance<'_> {
    pub fn truth(&self, expr: &Expr, env: &Env, frame: Frame) -> Result<bool, Failure> {
        match self.eval(expr, env, frame)? {
            Value::Bool(truth) => Ok(truth),
            other => fail(expr, format!("expected TRUE or FALSE, found {other}")),
        }
    }

    fn number(&self, expr: &Expr, env: &Env, frame: Frame) -> Result<i64, Failure> {
        match self.eval(expr, env, frame)? {
            Value::Int(number) => Ok(number),
            other => fail(expr, format!("expected a number, found {other}")),
        }
    }

    pub fn elements(&self, expr: &Expr, env: &Env, frame: Frame) -> Result<Arc<[Value]>, Failure> {
        match self.eval(expr, env, frame)? {
            Value::Set(elements) => Ok(elements),
            other => fail(expr, format!("expected a set, found {other}")),
        }
    }

    fn entries(&self, expr: &Expr, env: &Env, frame: Frame) -> Result<Arc<[(Value, Value)]>, Failure> {
        match self.eval(expr, env, frame)? {
            Value::Map(entries) => Ok(entries),
            other => fail(expr, format!("expected a function, found {other}")),
        }
    }

    /// Whether all of `values` are in the set, which is not listed if that can be avoided.
    fn includes(&self, set: &Expr, values: &[Value], env: &Env, frame: Frame) -> Result<bool, Failure> {
        let inner = |i: usize, values: &[Value]| self.includes(&set.args[i], values, env, frame);
        let one = |i: usize, value: &Value| inner(i, std::slice::from_ref(value));
        let member = |value: &Value| match (&set.op, value) {
            (Op::Naturals, Value::Int(0..)) | (Op::Integers, Value::Int(_)) | (Op::Strings, Value::Text(_)) => Ok(true),
            (Op::Range, Value::Int(n)) => {
                Ok((self.number(&set.args[0], env, frame)?..=self.number(&set.args[1], env, frame)?).contains(n))
            }
            (Op::Powerset, Value::Set(elements)) => inner(0, elements),
            (Op::Functions, Value::Map(entries)) => {
                let (keys, values): (Vec<_>, Vec<_>) = entries.iter().cloned().unzip();
                Ok(*self.elements(&set.args[0], env, frame)? == keys && inner(1, &values)?)
            }
            (Op::Sequences, _) => value.items().map_or(Ok(false), |items| inner(0, &Vec::from_iter(items.cloned()))),
            (Op::Tables(keys), Value::Map(entries)) if entries.iter().map(|(key, _)| key).eq(keys) => {
                every(entries.iter().enumerate().map(|(i, (_, value))| one(i, value)))
            }
            (Op::Union, _) => some(true, (0..2).map(|i| one(i, value))),
            (Op::Intersection, _) => every((0..2).map(|i| one(i, value))),
            (Op::Difference, _) => Ok(one(0, value)? && !one(1, value)?),
            (&Op::Filter(binder), _) => {
                Ok(one(0, value)? && self.truth(&set.args[1], &env.with(binder, value.clone()), frame)?)
            }
            _ => Ok(false),
        };
        match set.op {
            Op::Naturals | Op::Integers | Op::Strings | Op::Range | Op::Powerset | Op::Functions | Op::Tables(_) => {}
            Op::Sequences | Op::Union | Op::Intersection | Op::Difference | Op::Filter(_) => {}
            _ => {
                let elements = self.elements(set, env, frame)?;
                return Ok(values.iter().all(|value| elements.binary_search(value).is_ok()));
            }
        }
        every(values.iter().map(member))
    }

    pub fn eval(&self, expr: &Expr, env: &Env, frame: Frame) -> Result<Value, Failure> {
        self.spend(expr)?;
        let is_built =
            matches!(expr.op, Op::Filter(_) | Op::Image(_) | Op::Powerset | Op::Functions | Op::Tables(_) | Op::Union);
        if !is_built || !expr.is_settled() {
            return self.work_out(expr, env, frame);
        } else if let Some((_, set)) = self.sets.borrow().get(&expr.address()) {
            return Ok(set.clone());
        }
        let (set, mut sets) = (self.work_out(expr, env, frame)?, self.sets.borrow_mut());
        // A caller can make a new expression for each step.
        if sets.len() < MOST_SETS {
            sets.insert(expr.address(), (expr.clone(), set.clone()));
        }
        Ok(set)
    }

    fn work_out(&self, expr: &Expr, env: &Env, frame: Frame) -> Result<Value, Failure> {
        let args = &expr.args;
        let value = |i: usize| self.eval(&args[i], env, frame);
        let truth = |i: usize| self.truth(&args[i], env, frame);
        let number = |i: usize| self.number(&args[i], env, frame);
        let set = |i: usize| self.elements(&args[i], env, frame);
        let values = || (0..args.len()).map(value).collect::<Result<Vec<_>, _>>();
        let test = |binder, element: &Value| self.truth(&args[1], &env.with(binder, element.clone()), frame);
        let keep = |keep: &dyn Fn(&Value) -> Result<bool, Failure>| -> Result<Arc<[Value]>, Failure> {
            set(0)?.iter().filter_map(|e| keep(e).map(|kept| kept.then(|| e.clone())).transpose()).collect()
        };
        let tables = |keys: &[Value], columns: &[Arc<[Value]>]| -> Result<Value, Failure> {
            let rows = product(columns, MAX_ELEMENTS).ok_or_else(|| too_large(expr))?;
            Ok(Value::set(rows.into_iter().map(|row| Value::Map(keys.iter().cloned().zip(row).collect()))))
        };
        Ok(match expr.op {
            Op::Literal(ref value) => value.clone(),
            Op::Constant(constant) => self.constants()[constant].clone(),
            Op::Variable(variable) => frame.now.get(variable).cloned().flatten().ok_or_else(|| {
                let problem = expr.problem(format!("`{}` is not given a value", self.spec.variables[variable].name));
                Failure { problem, early: true }
            })?,
            Op::Bound(binder) => env.get(&binder).expect("a bound name is in scope").clone(),
            Op::Named(_) => value(0)?,
            Op::Prime => self.eval(&args[0], env, Frame { now: frame.next, next: &[] })?,
            Op::Not => Value::Bool(!truth(0)?),
            Op::And => Value::Bool(every((0..args.len()).map(truth))?),
            Op::Or => Value::Bool(some(true, (0..args.len()).map(truth))?),
            Op::Implies => Value::Bool(some(true, (0..2).map(|i| Ok(truth(i)? == (i == 1))))?),
            Op::Eq => Value::Bool(value(0)? == value(1)?),
            Op::Less => Value::Bool(number(0)? < number(1)?),
            Op::AtMost => Value::Bool(number(0)? <= number(1)?),
            Op::Plus | Op::Minus | Op::Times | Op::Div | Op::Mod | Op::Power => {
                let (a, b) = (number(0)?, number(1)?);
                let result = match expr.op {
                    Op::Plus => a.checked_add(b),
                    Op::Minus => a.checked_sub(b),
                    Op::Times => a.checked_mul(b),
                    Op::Div => (b > 0).then(|| a.div_euclid(b)),
                    Op::Mod => (b > 0).then(|| a.rem_euclid(b)),
                    _ => u32::try_from(b).ok().filter(|_| (a, b) != (0, 0)).and_then(|b| a.checked_pow(b)),
                };
                Value::Int(result.ok_or_else(|| expr.problem(format!("this has no 64-bit value for {a} and {b}")))?)
            }
            Op::If => value(if truth(0)? { 1 } else { 2 })?,
            Op::Undefined(reason) => return fail(expr, reason),
            Op::Unsupported(ref reason) => return fail(expr, &**reason),
            // One number can decide it, and else it has no value here.
            Op::Exists(binder) | Op::Forall(binder) if args[0].op == Op::Naturals && self.horizon.is_some() => {
                let (wanted, numbers) =
                    (expr.op == Op::Exists(binder), (0..=self.horizon.unwrap_or(0)).map(Value::Int));
                some(wanted, numbers.map(|number| test(binder, &number)).chain([set(0).map(|_| !wanted)]))?;
                Value::Bool(wanted)
            }
            Op::Exists(binder) => Value::Bool(some(true, set(0)?.iter().map(|element| test(binder, element)))?),
            Op::Forall(binder) => Value::Bool(every(set(0)?.iter().map(|element| test(binder, element)))?),
            Op::Choose(binder) => {
                let candidates = keep(&|element| test(binder, element))?;
                self.has_chosen.set(self.has_chosen.get() || (candidates.len() > 1 && expr.level > Level::Constant));
                let usual = if self.takes_last { candidates.last() } else { candidates.first() };
                let chosen = self.choices.get(&Value::Set(candidates.clone())).or(usual);
                chosen.ok_or_else(|| expr.problem("there is nothing to choose from"))?.clone()
            }
            Op::Filter(binder) => Value::Set(keep(&|element| test(binder, element))?),
            Op::Image(binder) | Op::Function(binder) => {
                let domain = set(0)?;
                let image = domain.iter().map(|element| self.eval(&args[1], &env.with(binder, element.clone()), frame));
                let image = image.collect::<Result<Vec<_>, _>>()?;
                if expr.op == Op::Image(binder) {
                    Value::set(image)
                } else {
                    Value::Map(domain.iter().cloned().zip(image).collect())
                }
            }
            Op::In => Value::Bool(self.includes(&args[1], &[value(0)?], env, frame)?),
            Op::Subset => Value::Bool(self.includes(&args[1], &set(0)?, env, frame)?),
            Op::Enumeration => Value::set(values()?),
            Op::Union => Value::set(set(0)?.iter().chain(set(1)?.iter()).cloned()),
            Op::Intersection | Op::Difference => {
                let listed = set(1).ok();
                let within = |element: &Value| match &listed {
                    Some(listed) => Ok(listed.binary_search(element).is_ok()),
                    None => self.includes(&args[1], std::slice::from_ref(element), env, frame),
                };
                Value::Set(keep(&|element| Ok(within(element)? == (expr.op == Op::Intersection)))?)
            }
            Op::Flatten => {
                let mut all = Vec::new();
                for member in set(0)?.iter() {
                    let Value::Set(elements) = member else {
                        return fail(expr, format!("expected a set, found {member}"));
                    };
                    all.extend_from_slice(elements);
                }
                Value::set(all)
            }
            Op::Range => match (number(0)?, number(1)?) {
                (low, high) if high.saturating_sub(low) >= MAX_ELEMENTS as i64 => return Err(too_large(expr).into()),
                (low, high) => Value::Set((low..=high).map(Value::Int).collect()),
            },
            Op::Naturals | Op::Integers | Op::Strings | Op::Sequences => {
                return fail(expr, "this set is infinite, and cannot be listed");
            }
            Op::Powerset => Value::set(subsets(&set(0)?, expr)?.into_iter().map(|subset| Value::Set(subset.into()))),
            Op::Functions => {
                let keys = set(0)?;
                tables(&keys, &vec![set(1)?; keys.len()])?
            }
            Op::Tables(ref keys) => tables(keys, &(0..args.len()).map(set).collect::<Result<Vec<_>, _>>()?)?,
            Op::Cardinality => Value::Int(set(0)?.len() as i64),
            Op::IsFinite => set(0).map(|_| Value::Bool(true))?,
            Op::Table(ref keys) => Value::Map(keys.iter().cloned().zip(values()?).collect()),
            // As in TLC, only the entry that is asked for is worked out, so that a function can be recursive.
            Op::Apply if matches!(args[0].op, Op::Function(_)) => {
                let (key, [domain, body]) = (value(1)?, [0, 1].map(|at| &args[0].args[at]));
                if !self.includes(domain, std::slice::from_ref(&key), env, frame)? {
                    return fail(expr, format!("{key} is not in the domain of this function"));
                }
                self.eval(body, &env.with(args[0].op.binder().expect("it binds a name"), key), frame)?
            }
            Op::Apply => {
                let (function, key) = (value(0)?, value(1)?);
                function
                    .at(&key)
                    .ok_or_else(|| expr.problem(format!("{key} is not in the domain of this function")))?
                    .clone()
            }
            Op::Domain => Value::Set(self.entries(&args[0], env, frame)?.iter().map(|(key, _)| key.clone()).collect()),
            Op::Except(binder) => {
                let (mut entries, key) = (self.entries(&args[0], env, frame)?.to_vec(), value(1)?);
                if let Some((_, old)) = entries.iter_mut().find(|(other, _)| *other == key) {
                    *old = self.eval(&args[2], &env.with(binder, old.clone()), frame)?;
                }
                Value::Map(entries.into())
            }
            Op::Merge => {
                Value::map([self.entries(&args[0], env, frame)?, self.entries(&args[1], env, frame)?].concat())
            }
            Op::Stuttering => Value::Bool(truth(0)? || self.truth(&args[1].unchanged(), env, frame)?),
            Op::Always | Op::Eventually | Op::Fair { .. } => return Err(expr.not_temporal().into()),
        })
    }
}
