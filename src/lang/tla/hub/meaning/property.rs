//! Turns a property of safety into the goal of a run that breaks it.

use super::eval::Evaluator;
use super::goal::Goal;
use super::pairs::Pair;
use super::sym::Env;
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::hub::logic::close;
use crate::lang::tla::problem::Problem;

impl Evaluator<'_> {
    /// What a run has if the formula has this truth in it. If `env` has a next state, that is any later one, in a
    /// doubled layout.
    pub fn goal(&self, formula: &Expr, truth: bool, env: &Env) -> Result<Goal, Problem> {
        let (args, part) = (&formula.args, |at: usize, truth: bool| self.goal(&formula.args[at], truth, env));
        let join = |is_all: bool, parts| if is_all { Goal::All(parts) } else { Goal::Any(parts) };
        Ok(match formula.op {
            _ if formula.level <= Level::State => Goal::Now(self.truth(formula, env).signed(truth)),
            Op::Not => part(0, !truth)?,
            Op::And | Op::Or => join(
                (formula.op == Op::And) == truth,
                (0..args.len()).map(|at| part(at, truth)).collect::<Result<_, _>>()?,
            ),
            Op::Implies => join(!truth, vec![part(0, !truth)?, part(1, truth)?]),
            Op::Always if !truth && args[0].op == Op::Stuttering && !env.next.is_empty() => {
                let goal = Pair(self.layout.spots.len() / 2).goal(&!self.truth(&args[0], env), &mut self.known());
                goal.ok_or_else(|| formula.problem("this is not about counts at two times"))?
            }
            Op::Always if !truth && args[0].op == Op::Stuttering => {
                let broken = self.cases(&self.spec.next, true)?.into_iter().map(|case| {
                    let env = Env { next: case.env.next, ..env.clone() };
                    close(
                        &case.bound,
                        self.known().simplify(&(case.guard.without_faults() & !self.truth(&args[0], &env))),
                    )
                });
                Goal::Later(Box::new(Goal::Any(broken.map(Goal::Now).collect())))
            }
            Op::Always | Op::Eventually if truth == (formula.op == Op::Eventually) => {
                Goal::Later(Box::new(part(0, truth)?))
            }
            Op::Forall(binder) | Op::Exists(binder)
                if args[0].level == Level::Constant && truth == (formula.op == Op::Exists(binder)) =>
            {
                let each = self.elements(&self.eval(&args[0], env), formula.place).into_iter().map(|it| {
                    let inner = self.goal(&args[1], truth, &env.with(binder, it.value))?;
                    inner
                        .closed(&it.bound, &it.cond)
                        .ok_or_else(|| formula.problem("this follows one process from state to state"))
                });
                Goal::Any(each.collect::<Result<_, _>>()?)
            }
            _ => return Err(formula.problem("this is no property of safety that is built with `[]` and `[][A]_v`")),
        })
    }
}
