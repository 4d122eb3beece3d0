//! Lists the initial states of an instance, and the steps of an action from a state.

use super::eval::{Failure, Frame, subsets, too_large};
use super::instance::{Duty, Env, Instance, MAX_ELEMENTS, State};
use crate::lang::tla::expr::{Binder, Expr, Level, Op};
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::value::{Value, product};
use indexmap::IndexMap;
use std::collections::VecDeque;

/// How many conjuncts may be read in the search for the steps from one state.
const MAX_WORK: usize = 20_000_000;

/// Up to this many elements, a guide leaves all subsets in.
const FEW: usize = 6;

/// Past so many subsets, a search with an aim tries only the least and the greatest.
const AIMED_SUBSETS: usize = 2_000;

#[derive(Clone)]
pub struct Step<S = State> {
    /// The action and its arguments.
    pub name: String,
    /// The values of the action's quantifiers, outermost first.
    pub picks: Vec<Value>,
    /// Where the action is defined, if it has a name.
    pub place: Option<Place>,
    pub state: S,
}

impl<S> Step<S> {
    /// The same step with another state, and the state that it had.
    pub fn with<T>(self, state: T) -> (Step<T>, S) {
        (Step { name: self.name, picks: self.picks, place: self.place, state }, self.state)
    }
}

/// A step that need not say what becomes of every variable.
pub type Partial = Step<Vec<Option<Value>>>;

impl Partial {
    pub fn allows(&self, state: &State) -> bool {
        self.state.iter().zip(state).all(|(own, value)| own.as_ref().is_none_or(|own| own == value))
    }
}

/// Narrows the search. What is found with a guide is a true step, but others are missed.
pub struct Guide<'a> {
    /// Whether a quantifier may take a value.
    pub admits: &'a dyn Fn(Binder, &Value) -> bool,
    /// Elements of one kind are taken to be interchangeable.
    pub kind: &'a dyn Fn(&Value) -> u64,
}

/// A search for a few steps that have some effect.
pub struct Aim<'a> {
    /// Of a disjunction that has one of these, no other disjunct is tried.
    pub path: &'a [Expr],
    pub is_wanted: &'a dyn Fn(&State) -> bool,
    pub enough: usize,
    /// The last disjunct and the last element are tried first.
    pub backwards: bool,
}

/// One way through the disjunctions of an action.
#[derive(Clone)]
struct Branch<'e> {
    todo: VecDeque<(&'e Expr, Env)>,
    assigned: Vec<Option<Value>>,
    picks: Vec<Value>,
    name: Option<(&'e Expr, Env)>,
    /// Whether the next action to be entered names the step.
    naming: bool,
    /// Something had no value. That matters only if no other conjunct is false.
    fault: Option<Problem>,
}

struct StepFinder<'a> {
    instance: &'a Instance<'a>,
    /// None for an initial predicate.
    from: Option<Vec<Option<Value>>>,
    guide: Option<&'a Guide<'a>>,
    aim: Option<&'a Aim<'a>>,
    found: Vec<Partial>,
    work: usize,
}

impl Instance<'_> {
    fn solve(
        &self,
        action: &Expr,
        env: &Env,
        from: Option<&State>,
        (guide, aim): (Option<&Guide>, Option<&Aim>),
    ) -> Result<Vec<Partial>, Problem> {
        let from = from.map(|state| state.iter().cloned().map(Some).collect());
        let mut search = StepFinder { instance: self, from, guide, aim, found: Vec::new(), work: 0 };
        let (todo, assigned) = ([(action, env.clone())].into(), vec![None; self.spec.variables.len()]);
        search.follow(Branch { todo, assigned, picks: Vec::new(), name: None, naming: true, fault: None })?;
        Ok(search.found)
    }

    fn complete(&self, action: &Expr, step: Partial) -> Result<Step, Problem> {
        let each = step.state.into_iter().zip(&self.spec.variables);
        let missing = |name| action.problem(format!("this does not always give `{name}` a value"));
        let state =
            each.map(|(value, variable)| value.ok_or_else(|| missing(&variable.name))).collect::<Result<_, _>>()?;
        Ok(Step { name: step.name, picks: step.picks, place: step.place, state })
    }

    pub fn initial_states(&self) -> Result<Vec<State>, Problem> {
        let found = self.solve(&self.spec.init, &Env::default(), None, (None, None))?;
        found.into_iter().map(|step| Ok(self.complete(&self.spec.init, step)?.state)).collect()
    }

    /// Some steps of an action from a state, or some states that satisfy a predicate.
    pub fn aimed(&self, action: &Expr, from: Option<&State>, guide: &Guide, aim: &Aim) -> Result<Vec<Step>, Problem> {
        let found = self.solve(action, &Env::default(), from, (Some(guide), Some(aim)))?;
        found.into_iter().map(|step| self.complete(action, step)).collect()
    }

    /// The steps of the next-state action that change something.
    pub fn steps(&self, from: &State, guide: Option<&Guide>) -> Result<Vec<Step>, Problem> {
        let found = self.solve(&self.spec.next, &Env::default(), Some(from), (guide, None))?;
        let steps = found.into_iter().map(|step| self.complete(&self.spec.next, step));
        steps.filter(|step| !step.as_ref().is_ok_and(|step| step.state == *from)).collect()
    }

    /// The steps of a fair action that change its subscript. Without a guide, it is enabled if there is one.
    pub fn fair_steps(&self, duty: &Duty, from: &State, guide: Option<&Guide>) -> Result<Vec<Partial>, Problem> {
        self.changing(duty, from, (guide, None))
    }

    /// The step of the next-state action that takes the last way of a fair action, if there is one. It lists no others.
    pub fn last_fair_step(&self, duty: &Duty, from: &State, guide: &Guide) -> Result<Option<Step>, Problem> {
        let aim = Aim { path: &[], is_wanted: &|state| state != from, enough: 1, backwards: true };
        let Some(fair) = self.changing(duty, from, (Some(guide), Some(&aim)))?.pop() else { return Ok(None) };
        let is_wanted = |state: &State| state != from && fair.allows(state);
        Ok(self.aimed(&self.spec.next, Some(from), guide, &Aim { is_wanted: &is_wanted, ..aim })?.pop())
    }

    fn changing(
        &self,
        duty: &Duty,
        from: &State,
        narrowing: (Option<&Guide>, Option<&Aim>),
    ) -> Result<Vec<Partial>, Problem> {
        let now: Vec<_> = from.iter().cloned().map(Some).collect();
        let subscript =
            |now: &[Option<Value>]| self.eval(&duty.fairness.subscript, &duty.env, Frame { now, next: &[] });
        let before = subscript(&now).map_err(|failure| failure.problem)?;
        let mut steps = Vec::new();
        for mut step in self.solve(&duty.fairness.action, &duty.env, Some(from), narrowing)? {
            if subscript(&step.state).map_err(|failure| failure.problem)? != before {
                step.picks.splice(0..0, duty.env.iter().map(|(_, value)| value.clone()));
                steps.push(step);
            }
        }
        Ok(steps)
    }
}

impl StepFinder<'_> {
    fn frame<'s>(&'s self, assigned: &'s [Option<Value>]) -> Frame<'s> {
        match &self.from {
            Some(now) => Frame { now, next: assigned },
            None => Frame { now: assigned, next: &[] },
        }
    }

    fn follow(&mut self, mut branch: Branch) -> Result<(), Problem> {
        if self.aim.is_some_and(|aim| self.found.len() >= aim.enough) {
            return Ok(());
        }
        let mut waiting = 0;
        while let Some((expr, env)) = branch.todo.pop_front() {
            self.work += 1;
            if self.work > MAX_WORK || self.found.len() > MAX_ELEMENTS {
                return Err(expr.problem("there are too many cases here to list at this size"));
            }
            match self.conjunct(expr, &env, &mut branch) {
                Ok(None) => waiting = 0,
                Ok(Some(cases)) if self.aim.is_some_and(|aim| aim.backwards) => {
                    return cases.into_iter().rev().try_for_each(|case| self.follow(case));
                }
                Ok(Some(cases)) => return cases.into_iter().try_for_each(|case| self.follow(case)),
                Err(Failure { problem, early: true }) if waiting > branch.todo.len() => {
                    return Err(branch.fault.unwrap_or(problem));
                }
                Err(Failure { early: true, .. }) => {
                    waiting += 1;
                    branch.todo.push_back((expr, env));
                }
                Err(Failure { problem, .. }) => branch.fault = branch.fault.or(Some(problem)),
            }
        }
        if let Some(fault) = branch.fault {
            return Err(fault);
        }
        let state = || branch.assigned.iter().cloned().collect::<Option<State>>();
        let is_new = || self.found.iter().all(|step| step.state != branch.assigned);
        if self.aim.is_some_and(|aim| state().is_some_and(|state| !(aim.is_wanted)(&state)) || !is_new()) {
            return Ok(());
        }
        let name = match branch.name.as_ref().map(|(named, env)| (&named.op, &named.args[1..], env)) {
            Some((Op::Named(name), [], _)) => name.to_string(),
            Some((Op::Named(name), args, env)) => {
                let value = |arg| self.instance.eval(arg, env, self.frame(&branch.assigned));
                let args: Vec<_> =
                    args.iter().map(|arg| value(arg).map_or_else(|_| "_".into(), |v| v.to_string())).collect();
                format!("{name}({})", args.join(", "))
            }
            _ => "Next".into(),
        };
        let place = branch.name.map(|(named, _)| named.args[0].place);
        self.found.push(Step { name, picks: branch.picks, place, state: branch.assigned });
        Ok(())
    }

    /// Reads one conjunct. Returns the branches that replace this one, unless it simply goes on.
    fn conjunct<'e>(
        &self,
        expr: &'e Expr,
        env: &Env,
        branch: &mut Branch<'e>,
    ) -> Result<Option<Vec<Branch<'e>>>, Failure> {
        let (instance, args, primed) = (self.instance, &expr.args, self.from.is_some());
        let frame = self.frame(&branch.assigned);
        let assigns = expr.level >= if primed { Level::Action } else { Level::State };
        let open = |i: usize| args.get(i)?.target(primed).filter(|&variable| branch.assigned[variable].is_none());
        let case = |change: &dyn Fn(&mut Branch<'e>)| {
            let mut case = branch.clone();
            change(&mut case);
            case
        };
        match (&expr.op, open(0), open(1)) {
            (Op::Named(_), ..) => {
                if std::mem::take(&mut branch.naming) {
                    branch.name = Some((expr, env.clone()));
                    branch.naming = matches!(args[0].op, Op::Named(_));
                }
                branch.todo.push_front((&args[0], env.clone()));
            }
            (Op::And, ..) if assigns => args.iter().rev().for_each(|part| branch.todo.push_front((part, env.clone()))),
            (Op::Or, ..) if assigns => {
                let is_aimed = |part: &Expr| self.aim.is_some_and(|aim| aim.path.iter().any(|other| other.is(part)));
                let each = args.iter().filter(|part| is_aimed(part) || !args.iter().any(is_aimed)).map(|part| {
                    case(&|case| {
                        case.todo.push_front((part, env.clone()));
                        case.naming = leads_to_name(part);
                    })
                });
                return Ok(Some(each.collect()));
            }
            (Op::If | Op::Implies, ..) if assigns => {
                let taken = args.get(if instance.truth(&args[0], env, frame)? { 1 } else { 2 });
                taken.into_iter().for_each(|taken| branch.todo.push_front((taken, env.clone())));
            }
            (&Op::Exists(binder), ..) if assigns => {
                let values = self.candidates(binder, expr, env, frame)?;
                let each = values.iter().filter(|value| self.guide.is_none_or(|guide| (guide.admits)(binder, value)));
                let each = each.map(|value| {
                    case(&|case| {
                        case.todo.push_front((&args[1], env.with(binder, value.clone())));
                        case.picks.push(value.clone());
                        case.naming |= case.picks.len() == 1 && leads_to_name(&args[1]);
                    })
                });
                return Ok(Some(each.collect()));
            }
            (Op::Eq, Some(variable), _) => branch.assigned[variable] = Some(instance.eval(&args[1], env, frame)?),
            (Op::Eq, _, Some(variable)) => branch.assigned[variable] = Some(instance.eval(&args[0], env, frame)?),
            (Op::In | Op::Subset, Some(variable), _) => {
                let set = if expr.op == Op::In { args[1].clone() } else { args[1].with(Op::Powerset, []) };
                let values = instance.elements(&set, env, frame)?;
                return Ok(Some(
                    values.iter().map(|value| case(&|case| case.assigned[variable] = Some(value.clone()))).collect(),
                ));
            }
            _ if !instance.truth(expr, env, frame)? => return Ok(Some(Vec::new())),
            _ => {}
        }
        Ok(None)
    }

    /// The values of `\E x \in S`. Of `SUBSET S`, those that the body's `x \subseteq A` and
    /// `B \subseteq x` rule out are never listed.
    fn candidates(&self, binder: Binder, expr: &Expr, env: &Env, frame: Frame) -> Result<Vec<Value>, Failure> {
        let (set, bound) = (&expr.args[0], Op::Bound(binder));
        if let (Op::Naturals, Some(last)) = (&set.op, self.instance.horizon.filter(|_| self.aim.is_some())) {
            return Ok((0..=last).map(Value::Int).collect());
        } else if set.op != Op::Powerset {
            return Ok(self.instance.elements(set, env, frame)?.to_vec());
        }
        let (mut free, mut needed) = (self.instance.elements(&set.args[0], env, frame)?.to_vec(), Vec::new());
        for part in expr.args[1].conjuncts().iter().filter(|part| part.op == Op::Subset) {
            let side = |i: usize| {
                let bounds = part.args[1 - i].op == bound && !part.args[i].any(&|op| *op == bound);
                bounds.then(|| self.instance.elements(&part.args[i], env, frame).ok()).flatten()
            };
            needed.extend(side(0).iter().flat_map(|lower| lower.iter().cloned()));
            side(1).into_iter().for_each(|upper| free.retain(|element| upper.binary_search(element).is_ok()));
        }
        if !needed.iter().all(|element| free.binary_search(element).is_ok()) {
            return Ok(Vec::new());
        }
        free.retain(|element| !needed.contains(element));
        let extras = match self.guide {
            Some(guide) if free.len() > FEW => {
                let mut kinds = IndexMap::<u64, Vec<Value>>::new();
                free.into_iter().for_each(|element| kinds.entry((guide.kind)(&element)).or_default().push(element));
                // Every other kind is taken from its far end, so that two messages can have distinct senders.
                kinds.values_mut().rev().step_by(2).for_each(|kind| kind.reverse());
                let prefixes: Vec<Vec<_>> =
                    kinds.values().map(|kind| (0..=kind.len()).map(|n| &kind[..n]).collect()).collect();
                let extremes = || self.aim.map(|_| vec![Vec::new(), kinds.values().map(Vec::as_slice).collect()]);
                let mut extras: Vec<_> =
                    product(&prefixes, if self.aim.is_some() { AIMED_SUBSETS } else { MAX_ELEMENTS })
                        .or_else(extremes)
                        .ok_or_else(|| too_large(set))?
                        .iter()
                        .map(|row| row.concat())
                        .collect();
                extras.sort_by_key(Vec::len);
                extras
            }
            _ => subsets(&free, set)?,
        };
        Ok(extras.into_iter().map(|extra| Value::set(needed.iter().cloned().chain(extra))).collect())
    }
}

/// Whether a case of an action is itself a named action, perhaps after a guard.
fn leads_to_name(case: &Expr) -> bool {
    match case.op {
        Op::Exists(_) => leads_to_name(&case.args[1]),
        Op::And => {
            matches!(&case.args.iter().filter(|part| part.level == Level::Action).collect::<Vec<_>>()[..], [only] if leads_to_name(only))
        }
        _ => matches!(case.op, Op::Named(_)),
    }
}
