//! Evaluates expressions to symbolic values.

use super::evaluator::{Env, Evaluator};
use super::identity::{asymmetric, is_parameter, not_a_number};
use super::logic::{TermId, Who};
use super::stop::{Outcome, Stop, refuse, too_many};
use super::sym::{Each, MAX_CASES, Map, Shapes, Sym, Truth, hole, holes};
use crate::lang::tla::expr::{Binder, Expr, Op};
use crate::lang::tla::spec::Constant;
use crate::lang::tla::value::Value;
use crate::logic::bdd::Bdd;
use crate::logic::{Linear, ParamId, Var};
use std::rc::Rc;

impl<'d> Evaluator<'d> {
    pub fn truth(&self, expr: &Expr, env: &Env<'_, 'd>) -> Outcome<Truth<'d>> {
        Ok(self.eval(expr, env)?.truth())
    }

    /// The conjunction of `parts`. Once it is false, the rest is not read.
    pub fn every(&self, parts: impl IntoIterator<Item = Outcome<Truth<'d>>>) -> Outcome<Truth<'d>> {
        let mut all = Truth::TRUE;
        for part in parts {
            all = all.and(part?);
            if all.no == Bdd::TRUE {
                break;
            }
        }
        Ok(all)
    }

    /// Applies `test` in each case of the value.
    pub fn by_cases(&self, value: &Sym<'d>, test: impl Fn(&Sym<'d>) -> Outcome<Truth<'d>>) -> Outcome<Truth<'d>> {
        value.cases().iter().try_fold(Truth::UNDEFINED, |all, (when, case)| Ok(all.beside(test(case)?.within(*when))))
    }

    /// Applies `step` in each case of the value.
    pub fn map_cases(
        &self,
        expr: &Expr,
        value: &Sym<'d>,
        step: impl Fn(&Sym<'d>) -> Outcome<Sym<'d>>,
    ) -> Outcome<Sym<'d>> {
        let cases = value.cases().iter().map(|(when, case)| Ok((*when, step(case)?))).collect::<Outcome<Vec<_>>>()?;
        if cases.iter().map(|(_, case)| case.cases().len()).sum::<usize>() > MAX_CASES {
            return too_many(expr);
        }
        Ok(self.join(cases))
    }

    /// Applies `step` in each case in which both arguments are numbers.
    pub fn numbers(
        &self,
        expr: &Expr,
        env: &Env<'_, 'd>,
        step: impl Fn(&Linear<TermId>, &Linear<TermId>) -> Outcome<Sym<'d>>,
    ) -> Outcome<Sym<'d>> {
        let (left, right) = (self.eval(&expr.args[0], env)?, self.eval(&expr.args[1], env)?);
        self.map_cases(expr, &left, |left| {
            self.map_cases(expr, &right, |right| match (left, right) {
                (Sym::Int(left), Sym::Int(right)) => step(left, right),
                (Sym::Process(_), _) | (_, Sym::Process(_)) => asymmetric(expr),
                _ => Ok(Sym::undefined()),
            })
        })
    }

    fn arithmetic(&self, expr: &Expr, a: &Linear<TermId>, b: &Linear<TermId>) -> Outcome<Sym<'d>> {
        let nonlinear = || refuse(expr, "this is not linear", "multiply and divide only by numbers");
        Ok(Sym::Int(match (&expr.op, a.as_number(), b.as_number()) {
            (Op::Less, ..) => return Ok(Sym::Bool(!self.at_most(b, a))),
            (Op::AtMost, ..) => return Ok(Sym::Bool(self.at_most(a, b))),
            (Op::Plus, ..) => self.exact(a.plus(b)),
            (Op::Minus, ..) => self.exact(a.minus(b)),
            (Op::Times, Some(factor), _) => self.exact(b.times(factor)),
            (Op::Times, _, Some(factor)) => self.exact(a.times(factor)),
            (Op::Div | Op::Mod, _, Some(..=0)) | (Op::Power, _, Some(..0)) | (Op::Power, Some(0), Some(0)) => {
                return Ok(Sym::undefined());
            }
            (Op::Div | Op::Mod, _, Some(divisor)) => {
                if a.vars().any(Var::is_state) {
                    return refuse(
                        expr,
                        "this divides a number that depends on the state",
                        "multiply the other side instead",
                    );
                }
                let quotient = self
                    .symbols
                    .borrow_mut()
                    .floor(a.clone(), divisor)
                    .map_err(|cause| expr.problem(cause.to_string()))?;
                if expr.op == Op::Div { quotient } else { self.exact(Linear::combine([(1, a), (-divisor, &quotient)])) }
            }
            (Op::Power, Some(base), Some(power)) => {
                let result = u32::try_from(power).ok().and_then(|power| i128::from(base).checked_pow(power));
                self.exact(Linear::number(result.unwrap_or(i128::MAX)))
            }
            _ => return nonlinear(),
        }))
    }

    pub fn equal(&self, expr: &Expr, left: &Sym<'d>, right: &Sym<'d>) -> Outcome<Truth<'d>> {
        let case = |left: &Sym<'d>, right: &Sym<'d>| {
            Ok(match (left, right) {
                (Sym::Bool(a), Sym::Bool(b)) => (!(*a ^ *b)).into(),
                (Sym::Int(a), Sym::Int(b)) => (self.at_most(a, b) & self.at_most(b, a)).into(),
                (Sym::Word(a), Sym::Word(b)) => Bdd::from(a == b).into(),
                (Sym::Process(a), Sym::Process(b)) => self.same(*a, *b).into(),
                (Sym::Process(_), other) | (other, Sym::Process(_)) => {
                    self.no_process(expr, other).map(|()| Truth::FALSE)?
                }
                (Sym::Int(number), _) | (_, Sym::Int(number)) if is_parameter(number) => return not_a_number(expr),
                (Sym::Set(a), Sym::Set(b)) => self.same_set(expr, a, b)?.into(),
                (Sym::Map(a), Sym::Map(b)) => {
                    let domains = self.same_set(expr, &self.domain(a), &self.domain(b))?;
                    let items = a.table.values().zip(b.table.values()).map(|(x, y)| self.equal(expr, x, y));
                    let each = a.each.iter().zip(&b.each).map(|(x, y)| {
                        let who = self.fresh();
                        let ((within, x), (_, y)) = (self.at(x, who), self.at(y, who));
                        Ok(!self.some_of(&[who], within, !self.equal(expr, &x, &y)?))
                    });
                    self.every([Ok(domains.into())].into_iter().chain(items).chain(each))?
                }
                _ => Truth::FALSE,
            })
        };
        self.by_cases(left, |left| self.by_cases(right, |right| case(left, right)))
    }

    /// `function[key]`, where the function has no cases.
    fn apply(&self, expr: &Expr, map: &Map<'d>, key: &Sym<'d>) -> Outcome<Sym<'d>> {
        self.map_cases(expr, key, |key| {
            let mut cases = Vec::new();
            for (other, item) in &map.table {
                cases.push((self.equal(expr, key, &self.constant(other))?.yes, item.clone()));
            }
            match (&map.each, key) {
                (Some(each), Sym::Process(who)) => cases.push(self.at(each, *who)),
                (Some(_), other) => self.no_process(expr, other)?,
                (None, _) => {}
            }
            Ok(self.join(cases))
        })
    }

    /// `[map EXCEPT ![key] = ...]`, where neither has cases.
    fn except(&self, expr: &Expr, binder: Binder, map: &Map<'d>, key: &Sym<'d>, env: &Env<'_, 'd>) -> Outcome<Sym<'d>> {
        let changed = |when: Bdd<'d>, old: Sym<'d>, kept: &Sym<'d>| -> Outcome<Sym<'d>> {
            let new = if when == Bdd::FALSE { old } else { self.eval(&expr.args[2], &env.with(binder, old))? };
            Ok(self.join([(when, new), (!when, kept.clone())]))
        };
        let (mut map, mut defined) = (map.clone(), Bdd::TRUE);
        for (other, item) in &mut map.table {
            let here = self.equal(expr, key, &self.constant(other))?;
            (*item, defined) = (changed(here.yes, item.clone(), item)?, defined & (here.yes | here.no));
        }
        match (&mut map.each, key) {
            (Some(each), &Sym::Process(who)) => {
                each.body = changed(self.same(each.who, who), self.at(each, who).1, &each.body)?
            }
            (Some(_), other) => self.no_process(expr, other)?,
            (None, _) => {}
        }
        Ok(Sym::Map(Rc::new(map)).within(defined))
    }

    /// The function on `domain` that has the value `body` at each element.
    pub fn function(
        &self,
        expr: &Expr,
        domain: &Shapes<'d>,
        body: impl Fn(Sym<'d>) -> Outcome<Sym<'d>>,
    ) -> Outcome<Sym<'d>> {
        let mut map = Map::default();
        for (shape, &when) in domain {
            if *shape == hole() {
                let who = self.fresh();
                map.each = Some(Each {
                    who,
                    domain: self.rename(when, &[(Who::Hole(0), who)]),
                    body: body(Sym::Process(who))?,
                });
            } else if holes(shape) > 0 {
                return refuse(
                    expr,
                    "this function takes a tuple or a record with a process in it",
                    "nest the functions: `[p \\in P |-> [v \\in V |-> ...]]`",
                );
            } else if when == Bdd::TRUE {
                map.table.insert(shape.clone(), body(self.constant(shape))?);
            } else {
                return refuse(
                    expr,
                    "the domain of this function depends on the state",
                    "give it a constant domain, and a value for \"none\"",
                );
            }
        }
        Ok(Sym::Map(Rc::new(map)))
    }

    /// `a @@ b`.
    fn merge(&self, expr: &Expr, a: &Map<'d>, b: &Map<'d>) -> Outcome<Sym<'d>> {
        self.union(expr, &mut self.domain(a), &self.domain(b))?;
        let who = self.fresh();
        let each = [a, b].into_iter().flat_map(|map| &map.each).map(|each| self.at(each, who));
        let each = each.reduce(|(first, x), (second, y)| (first | second, self.join([(first, x), (!first, y)])));
        let table = b.table.clone().into_iter().chain(a.table.clone()).collect();
        Ok(Sym::Map(Rc::new(Map { table, each: each.map(|(domain, body)| Each { who, domain, body }) })))
    }

    /// `CHOOSE` is a function of the set, of which nothing else is known.
    fn choose(&self, expr: &Expr, candidates: &Sym<'d>) -> Outcome<Sym<'d>> {
        let Some(sets) = self.patterns(candidates) else {
            return refuse(
                expr,
                "this CHOOSE picks among processes, messages or too many values",
                "choose among a few plain values, use `\\E` in the action, or declare a constant with `ASSUME Leader \\in Proc`",
            );
        };
        let mut cases = Vec::new();
        for set in sets {
            let Value::Set(values) = &set.shape else { continue };
            let add = || self.add_field(format!("choose {}", set.shape.label()), values.to_vec(), false);
            let field =
                (values.len() > 1).then(|| *self.choices.borrow_mut().entry(set.shape.clone()).or_insert_with(add));
            let chosen = |i| field.map_or(Bdd::TRUE, |field| self.is(field, i, None));
            cases.extend(values.iter().enumerate().map(|(i, value)| (set.when & chosen(i), self.constant(value))));
        }
        Ok(self.join(cases))
    }

    pub fn eval(&self, expr: &Expr, env: &Env<'_, 'd>) -> Outcome<Sym<'d>> {
        self.diagrams.spend(1);
        let args = &expr.args;
        let (value, truth) = (|i: usize| self.eval(&args[i], env), |i: usize| self.truth(&args[i], env));
        let of_map =
            |i: usize, step: &dyn Fn(&Map<'d>) -> Outcome<Sym<'d>>| {
                self.map_cases(expr, &value(i)?, |case| {
                    if let Sym::Map(map) = case { step(map) } else { Ok(Sym::undefined()) }
                })
            };
        Ok(match expr.op {
            Op::Literal(ref value) => self.constant(value),
            Op::Constant(constant) => match self.spec.constants[constant].1 {
                Constant::Number(param) => Sym::Int(Var::Param(ParamId(param)).into()),
                Constant::Process(_) => Sym::Process(Who::Named(self.distinguished[&constant])),
                _ => self.regions(|region| self.spec.regions[region].inside.contains(&constant)),
            },
            Op::Variable(variable) => env.now.get(variable).cloned().flatten().ok_or_else(|| {
                let name = &self.spec.variables[variable].name;
                let problem = expr.problem(format!("this reads `{name}'`, to which no conjunct gives a value"));
                Stop::Early(
                    problem.help(format!("write `{name}' = ...` as a conjunct, outside of any `\\A` or negation")),
                )
            })?,
            Op::Bound(binder) => env.bound.get(&binder).expect("a bound name is in scope").clone(),
            Op::Named(_) => value(0)?,
            Op::Prime => self.eval(&args[0], &Env { bound: env.bound.clone(), now: env.next, next: &[] })?,
            Op::Not => (!truth(0)?).into(),
            Op::And => self.every((0..args.len()).map(truth))?.into(),
            Op::Or => (!self.every((0..args.len()).map(|i| Ok(!truth(i)?)))?).into(),
            Op::Implies => (!self.every((0..2).map(|i| Ok(if i == 0 { truth(0)? } else { !truth(1)? })))?).into(),
            Op::Eq => self.equal(expr, &value(0)?, &value(1)?)?.into(),
            Op::Less | Op::AtMost | Op::Plus | Op::Minus | Op::Times | Op::Div | Op::Mod | Op::Power => {
                self.numbers(expr, env, |a, b| self.arithmetic(expr, a, b))?
            }
            Op::If => {
                let test = truth(0)?;
                let taken = [(test.yes, 1), (test.no, 2)].into_iter().filter(|&(when, _)| when != Bdd::FALSE);
                self.join(taken.map(|(when, i)| Ok((when, value(i)?))).collect::<Outcome<Vec<_>>>()?)
            }
            Op::Undefined(_) => Sym::undefined(),
            Op::Sequences => {
                return refuse(expr, "`Seq` is not supported", "say it with integers, sets, functions and Cardinality");
            }
            Op::Unsupported(ref reason) => return Err(expr.problem(&**reason).into()),
            Op::Exists(binder) => self.quantify(&args[0], env, &|x| self.truth(&args[1], &env.with(binder, x)))?.into(),
            Op::Forall(binder) => {
                (!self.quantify(&args[0], env, &|x| Ok(!self.truth(&args[1], &env.with(binder, x))?))?).into()
            }
            Op::Choose(binder) => {
                self.choose(expr, &self.eval(&args[0].with(Op::Filter(binder), [args[1].clone()]), env)?)?
            }
            Op::Function(binder) => {
                let (defined, domain) = value(0)?.shapes();
                self.function(expr, &domain, |x| self.eval(&args[1], &env.with(binder, x)))?.within(defined)
            }
            Op::Table(ref keys) => {
                let items = (0..args.len()).map(value).collect::<Outcome<Vec<_>>>()?;
                let defined = Bdd::all(items.iter().map(|item| Bdd::any(item.cases().iter().map(|case| case.0))));
                Sym::table(keys.iter().cloned().zip(items)).within(defined)
            }
            Op::Apply => of_map(0, &|map| self.apply(expr, map, &value(1)?))?,
            Op::Domain => of_map(0, &|map| Ok(Sym::set(self.domain(map))))?,
            Op::Except(binder) => {
                of_map(0, &|map| self.map_cases(expr, &value(1)?, |key| self.except(expr, binder, map, key, env)))?
            }
            Op::Merge => of_map(0, &|a| of_map(1, &|b| self.merge(expr, a, b)))?,
            Op::Stuttering => truth(0)?.or(self.truth(&args[1].unchanged(), env)?).into(),
            Op::Always | Op::Eventually | Op::Fair { .. } => return Err(expr.not_temporal().into()),
            _ => self.set_operation(expr, env)?,
        })
    }
}
