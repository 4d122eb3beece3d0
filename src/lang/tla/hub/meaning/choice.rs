//! The value of a `CHOOSE`.

use super::eval::Evaluator;
use super::sym::{Elements, Env, Sym};
use crate::lang::tla::expr::{Binder, Expr, Op};
use crate::lang::tla::hub::logic::{Bound, Doubt, Formula, Solved, Term, Var, close, solve};

/// What `CHOOSE` can take: a value, for each way to give values to the names so that the condition is true.
pub type Candidate = (Vec<Var>, Formula, Sym);

pub const NO_CHOICE: &str = "there can be nothing to choose from";

impl Evaluator<'_> {
    /// `expr` is a `CHOOSE`.
    pub fn candidates(&self, expr: &Expr, env: &Env) -> Vec<Candidate> {
        let (binder, mut found) = (expr.op.binder().expect("it binds a name"), Vec::new());
        let doubt = Doubt::at(expr.place, "this chooses a value that is not followed");
        for it in self.elements(&self.eval(&expr.args[0], env), expr.place) {
            let cond = it.cond & self.truth(&expr.args[1], &env.with(binder, it.value.clone()));
            let (vars, sets) = Bound::split(&it.bound);
            if it.bound.is_empty() {
                found.extend((!cond.is(false)).then_some((vars, cond, it.value)));
                continue;
            }
            for (own, shape, terms) in it.value.forms() {
                let problem = Solved { vars: vars.clone(), cond: close(&sets, cond.clone() & own), terms };
                let value = |terms: Vec<Term>| Sym::of_shape(&shape, &mut terms.into_iter(), doubt);
                found.extend(
                    solve(&mut self.known(), problem).into_iter().map(|it| (it.vars, it.cond, value(it.terms))),
                );
            }
        }
        found
    }

    /// Which of several it takes is left open, anew for each use.
    pub(super) fn choose(&self, expr: &Expr, env: &Env) -> Sym {
        if let Some((_, value)) = env.chosen.iter().find(|(other, _)| other.is_copy_of(expr)) {
            return value.clone();
        }
        let candidates = self.candidates(expr, env);
        if candidates.iter().any(|(vars, _, value)| !vars.is_empty() || matches!(value, Sym::Unknown(_))) {
            let any = Sym::Unknown(Doubt::at(expr.place, "CHOOSE is followed here only if it has a few candidates"));
            if !candidates.iter().all(is_followed) {
                return any;
            }
            let none = self.has_no_candidate(expr, &candidates, env);
            return Sym::cases([(!none.clone(), any), (none, Sym::fault(expr.place, NO_CHOICE))]);
        }
        let conds = || candidates.iter().map(|(_, cond, _)| cond.clone());
        let each = candidates.iter().enumerate().map(|(at, (_, cond, value))| {
            let rivals = Formula::any(conds().enumerate().filter(|(other, _)| *other != at).map(|(_, cond)| cond));
            (cond.clone() & (!rivals | Doubt::OPEN.into()), value.clone())
        });
        Sym::cases(Vec::from_iter(each.chain([(!Formula::any(conds()), Sym::fault(expr.place, NO_CHOICE))])))
    }

    pub fn has_no_candidate(&self, choice: &Expr, candidates: &[Candidate], env: &Env) -> Formula {
        let possible = match is_extreme(choice) {
            true => self.elements(&self.eval(&choice.args[0], env), choice.place),
            false => candidates.iter().cloned().map(as_elements).collect(),
        };
        !Formula::any(possible.into_iter().map(|it| close(&it.bound, it.cond)))
    }
}

/// A choice whose test is not followed stays any value. TLA+ makes that of it with no candidate too.
pub fn is_followed((_, cond, _): &Candidate) -> bool {
    cond.doubts().iter().all(|doubt| doubt.is_fault)
}

pub fn as_elements((vars, cond, value): Candidate) -> Elements {
    Elements { bound: vars.into_iter().map(Bound::Var).collect(), cond, ..Elements::one(value) }
}

/// Whether it chooses an element of a finite set that is the greatest, or the least, by some measure.
fn is_extreme(choice: &Expr) -> bool {
    let (&Op::Choose(own), [set, test]) = (&choice.op, &choice.args[..]) else { return false };
    let (&Op::Forall(other), [rivals, order]) = (&test.op, &test.args[..]) else { return false };
    let renamed = |side: &Expr| {
        side.map(&|part| (part.op == Op::Bound(other)).then(|| Expr::new(Op::Bound(own), [], part.place)))
    };
    let is_only = |side: &Expr, absent: Binder| !side.free().contains(&absent);
    let is_measure = |a: &Expr, b: &Expr| is_only(a, own) && is_only(b, other) && renamed(a).is_copy_of(b);
    rivals.is_copy_of(set)
        && !set.any(&|op| matches!(op, Op::Naturals | Op::Integers))
        && order.op == Op::AtMost
        && (is_measure(&order.args[0], &order.args[1]) || is_measure(&order.args[1], &order.args[0]))
}
