//! Writes `ENABLED A` as a state predicate.
//!
//! As in TLC, the action is read conjunct by conjunct. The first `x' = e` or `x' \in S` gives `x'` its value, and that
//! takes its place in the conjuncts that are left.

use crate::lang::tla::expr::{Binder, Expr, Level, Op, Scope};

/// The most nodes that are looked at. What follows a disjunction is written out once for each disjunct.
const MAX_WORK: usize = 200_000;

/// The new value of each variable that has one.
type Values = Scope<usize, Expr>;

struct Guard<'a> {
    fresh: &'a mut dyn FnMut() -> Binder,
    work: usize,
}

/// There is none if the action reads a new value that it does not give, or has a part that is not read.
pub fn guard_of(action: &Expr, fresh: &mut dyn FnMut() -> Binder) -> Option<Expr> {
    (!action.is_open()).then_some(())?;
    Guard { fresh, work: 0 }.of(vec![action.clone()], &Values::default(), action)
}

/// The expression with its value for each primed variable, if all have one.
fn unprimed(expr: &Expr, values: &Values, is_primed: bool) -> Option<Expr> {
    match expr.op {
        Op::Variable(variable) if is_primed => values.get(&variable).cloned(),
        Op::Prime => unprimed(&expr.args[0], values, true),
        Op::Named(_) => unprimed(&expr.args[0], values, is_primed),
        Op::Stuttering => unprimed(&without_brackets(expr), values, is_primed),
        _ if expr.level < if is_primed { Level::State } else { Level::Action } => Some(expr.clone()),
        _ => {
            let args = expr.args.iter().map(|arg| unprimed(arg, values, is_primed)).collect::<Option<Vec<_>>>()?;
            Some(Expr::new(expr.op.clone(), args, expr.place))
        }
    }
}

fn without_brackets(step: &Expr) -> Expr {
    step.args[0].with(Op::Or, [step.args[1].unchanged()])
}

impl Guard<'_> {
    /// That all of these conjuncts of the `whole` action can be true. The last is read first.
    fn of(&mut self, mut todo: Vec<Expr>, values: &Values, whole: &Expr) -> Option<Expr> {
        let (mut values, mut parts, mut waiting) = (values.clone(), Vec::new(), 0);
        while let Some(part) = todo.pop() {
            self.work += part.size;
            (self.work <= MAX_WORK && waiting <= todo.len()).then_some(())?;
            let args = &part.args;
            let open = |at: usize| args.get(at)?.target(true).filter(|variable| values.get(variable).is_none());
            let then = |more: Option<&Expr>| [&todo[..], &Vec::from_iter(more.cloned())].concat();
            if let Some(test) = unprimed(&part, &values, false) {
                self.work += test.size;
                parts.push(test);
                waiting = 0;
                continue;
            }
            // What is read here and now.
            let at = usize::from(matches!(part.op, Op::Eq | Op::In | Op::Subset) && open(0).is_some());
            let rest = match (&part.op, open(0).or(open(1)), unprimed(&args[at], &values, false)) {
                (Op::And, ..) => {
                    todo.extend(args.iter().rev().cloned());
                    continue;
                }
                (Op::Named(_) | Op::Stuttering, ..) => {
                    todo.push(if part.op == Op::Stuttering { without_brackets(&part) } else { args[0].clone() });
                    continue;
                }
                (Op::Eq, Some(variable), Some(value)) => {
                    (values, waiting) = (values.with(variable, value), 0);
                    continue;
                }
                (Op::In | Op::Subset, Some(variable), Some(set)) if at == 1 => {
                    let set = if part.op == Op::In { set } else { set.with(Op::Powerset, []) };
                    let name = (self.fresh)();
                    let values = values.with(variable, Expr::new(Op::Bound(name), [], part.place));
                    set.with(Op::Exists(name), [self.of(then(None), &values, whole)?])
                }
                // The other conjuncts come under the quantifier, so it gets a name that they do not have.
                (&Op::Exists(old), _, Some(set)) => {
                    let name = (self.fresh)();
                    let body = args[1].with_name(old, &Expr::new(Op::Bound(name), [], part.place));
                    set.with(Op::Exists(name), [self.of(then(Some(&body)), &values, whole)?])
                }
                (Op::If | Op::Implies, _, Some(test)) => {
                    let [yes, no] = [1, 2].map(|at| self.of(then(args.get(at)), &values, whole));
                    test.with(Op::If, [yes?, no?])
                }
                (Op::Or, ..) => {
                    let each = args.iter().map(|case| self.of(then(Some(case)), &values, whole));
                    Expr::new(Op::Or, each.collect::<Option<Vec<_>>>()?, part.place)
                }
                _ => {
                    todo.insert(0, part.clone());
                    waiting += 1;
                    continue;
                }
            };
            parts.push(rest);
            break;
        }
        Some(Expr::new(Op::And, parts, whole.place))
    }
}
