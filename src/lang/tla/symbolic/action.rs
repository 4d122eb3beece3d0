//! Splits an action into its cases, each with a guard and new values for the variables.

use super::evaluator::{Env, Evaluator};
use super::logic::Who;
use super::sets::Element;
use super::stop::{Outcome, Stop, too_many};
use super::sym::{MAX_CASES, Sym, Truth};
use crate::lang::tla::expr::{Binder, Expr, Level, Op, Scope};
use crate::logic::bdd::Bdd;
use std::collections::VecDeque;

/// One way through the disjunctions of an action.
#[derive(Clone)]
pub struct Case<'d> {
    pub guard: Truth<'d>,
    /// The new value of each variable, unless it is one of those that are plainly `kept`.
    pub next: Vec<Option<Sym<'d>>>,
    pub kept: Vec<usize>,
    /// The processes that `\E` picks, outermost first, with the binder if its value is just that process.
    pub whos: Vec<(Who, Option<Binder>)>,
    /// The innermost disjunct that is a named action, or else the innermost disjunct.
    pub origin: Expr,
}

type Todo<'e, 'd> = VecDeque<(&'e Expr, Scope<Binder, Sym<'d>>)>;

impl<'d> Case<'d> {
    pub fn name(&self) -> String {
        if let Op::Named(name) = &self.origin.op { name.to_string() } else { "Next".into() }
    }
}

impl<'d> Evaluator<'d> {
    pub fn cases(&self, action: &Expr, now: &[Option<Sym<'d>>]) -> Outcome<Vec<Case<'d>>> {
        let first = Case {
            guard: Truth::TRUE,
            next: vec![None; now.len()],
            kept: Vec::new(),
            whos: Vec::new(),
            origin: action.clone(),
        };
        let (mut pending, mut done) = (vec![(first, Todo::from([(action, Scope::default())]), 0)], Vec::new());
        while let Some((case, mut todo, waiting)) = pending.pop() {
            if done.len() > MAX_CASES {
                return too_many(action);
            }
            self.diagrams.spend(1);
            let Some((expr, bound)) = todo.pop_front() else {
                done.push(case);
                continue;
            };
            match self.conjunct(expr, &Env { bound: bound.clone(), now, next: &case.next }, &case) {
                Ok(ways) => {
                    let ways = ways.into_iter().rev().filter(|(case, _)| case.guard.no != Bdd::TRUE);
                    pending
                        .extend(ways.map(|(case, first)| (case, first.into_iter().chain(todo.clone()).collect(), 0)));
                }
                // The order of conjuncts does not matter: one that needs a later one waits for it.
                Err(Stop::Early(_)) if waiting <= todo.len() => {
                    todo.push_back((expr, bound));
                    pending.push((case, todo, waiting + 1));
                }
                Err(Stop::Early(_)) if case.guard.yes == Bdd::FALSE => done.push(case),
                Err(stop) => return Err(stop),
            }
        }
        for case in &mut done {
            case.kept = (0..now.len()).filter(|&variable| case.next[variable] == now[variable]).collect();
            case.kept.iter().for_each(|&variable| case.next[variable] = None);
        }
        Ok(done)
    }

    /// The ways to satisfy one conjunct, each with the conjuncts that it still needs.
    fn conjunct<'e>(
        &self,
        expr: &'e Expr,
        env: &Env<'_, 'd>,
        case: &Case<'d>,
    ) -> Outcome<Vec<(Case<'d>, Todo<'e, 'd>)>> {
        let args = &expr.args;
        let open = |i: usize| args.get(i)?.target(true).filter(|&variable| case.next[variable].is_none());
        let when = |truth: Truth<'d>| Case { guard: case.guard.and(truth), ..case.clone() };
        let then = |parts: &'e [Expr]| -> Todo<'e, 'd> { parts.iter().map(|part| (part, env.bound.clone())).collect() };
        // Where a test or a set has no value, neither has the action.
        let undefined = |defined: Bdd<'d>| (when(Truth { yes: Bdd::FALSE, no: defined }), Todo::new());
        let picking = |element: &Element<'d>, binder| {
            let mut case = when(element.member);
            let binder = matches!(element.value, Sym::Process(_)).then_some(binder).flatten();
            if case.whos.is_empty() && binder.is_some() && expr.args[1].any(&|op| matches!(op, Op::Named(_))) {
                case.origin = expr.args[1].clone();
            }
            case.whos.extend(element.whos.iter().map(|&who| (who, binder)));
            case
        };
        let assigning = |mut case: Case<'d>, variable: usize, value| {
            case.next[variable] = Some(value);
            (case, Todo::new())
        };
        Ok(match (&expr.op, open(0), open(1)) {
            _ if expr.level < Level::Action => vec![(when(self.truth(expr, env)?), Todo::new())],
            (Op::Named(_), ..) => {
                let origin = if matches!(case.origin.op, Op::Named(_)) { &case.origin } else { expr };
                vec![(Case { origin: origin.clone(), ..case.clone() }, then(&args[..1]))]
            }
            (Op::And, ..) => vec![(case.clone(), then(args))],
            (Op::Or, ..) => {
                let origin = |part: &Expr| {
                    if part.any(&|op| matches!(op, Op::Named(_))) { part.clone() } else { case.origin.clone() }
                };
                args.chunks(1).map(|part| (Case { origin: origin(&part[0]), ..case.clone() }, then(part))).collect()
            }
            (Op::If | Op::Implies, ..) => {
                let test = self.truth(&args[0], env)?;
                vec![
                    (when(test.yes.into()), then(&args[1..2])),
                    (when(test.no.into()), then(&args[2..])),
                    undefined(test.yes | test.no),
                ]
            }
            (&Op::Exists(binder), ..) => {
                let (defined, elements) = self.pick(&args[0], env)?;
                let each = elements
                    .into_iter()
                    .map(|e| (picking(&e, Some(binder)), [(&args[1], env.bound.with(binder, e.value))].into()));
                each.chain([undefined(defined)]).collect()
            }
            (Op::Eq, Some(variable), _) => vec![assigning(case.clone(), variable, self.eval(&args[1], env)?)],
            (Op::Eq, _, Some(variable)) => vec![assigning(case.clone(), variable, self.eval(&args[0], env)?)],
            (Op::In | Op::Subset, Some(variable), _) => {
                let set = if expr.op == Op::In { args[1].clone() } else { args[1].with(Op::Powerset, []) };
                let (defined, elements) = self.pick(&set, env)?;
                elements
                    .into_iter()
                    .map(|e| assigning(picking(&e, None), variable, e.value))
                    .chain([undefined(defined)])
                    .collect()
            }
            _ => vec![(when(self.truth(expr, env)?), Todo::new())],
        })
    }

    /// The case with `who` as [`Who::Me`], and so any other that it says is the same.
    pub fn taken_by(&self, case: &Case<'d>, who: Who) -> Case<'d> {
        let rename = |f: Bdd<'d>| self.rename(f, &[(who, Who::Me)]);
        let mut guard = Truth { yes: rename(case.guard.yes), no: rename(case.guard.no) };
        if let Who::Named(_) = who {
            guard = guard.and(self.same(Who::Me, who).into());
        }
        let next = case.next.iter().map(|value| Some(self.rename_in(value.as_ref()?, who, Who::Me))).collect();
        let whos = case.whos.iter().copied().filter(|&(other, _)| other != who).collect();
        let case = Case { guard, next, kept: case.kept.clone(), whos, origin: case.origin.clone() };
        let named =
            self.named.borrow().iter().map(|&flag| Who::Named(flag)).filter(|&other| other != who).collect::<Vec<_>>();
        let mentioned = |other: &Who| self.all_uses(guard.no).whos.contains(other) || !matches!(who, Who::Named(_));
        let mut others = case.whos.iter().map(|&(other, _)| other).chain(named.into_iter().filter(mentioned));
        match others.find(|&other| guard.no != Bdd::TRUE && (!guard.no).implies(self.same(other, Who::Me))) {
            Some(other) => self.taken_by(&case, other),
            None => case,
        }
    }
}
