//! Sees that a recursion over a set computes its greatest or its least element, and says that with `CHOOSE`.
//!
//! Unrolling follows a recursion only over a few elements, and the highest ballot in a quorum is one of any number.

use crate::lang::tla::expr::{Binder, Expr, Op};
use crate::lang::tla::value::Value;

/// One level of a recursion, with a name for itself and one for each argument.
pub struct Recursion<'a> {
    /// A call is this name, applied to one argument after another.
    pub itself: Binder,
    pub parameters: &'a [Binder],
    pub body: &'a Expr,
}

fn bound(name: Binder, at: &Expr) -> Expr {
    Expr::new(Op::Bound(name), [], at.place)
}

/// The test of an `IF` with no negation before it, and the two branches for that.
fn branches(expr: &Expr) -> Option<[&Expr; 3]> {
    let (Op::If, [test, yes, no]) = (&expr.op, &expr.args[..]) else { return None };
    Some(if test.op == Op::Not { [&test.args[0], no, yes] } else { [test, yes, no] })
}

/// If it is the greater or the lesser of these two numbers: whether it is the greater.
fn is_greater_of(expr: &Expr, pair: [&Expr; 2]) -> Option<bool> {
    let [test, yes, no] = branches(expr)?;
    let (Op::Less | Op::AtMost, [low, high]) = (&test.op, &test.args[..]) else { return None };
    let are = |a: &Expr, b: &Expr, [c, d]: [&Expr; 2]| a.is_copy_of(c) && b.is_copy_of(d);
    (are(low, high, pair) || are(high, low, pair)).then_some(())?;
    [(true, [high, low]), (false, [low, high])].into_iter().find(|(_, order)| are(yes, no, *order)).map(|it| it.0)
}

/// The body of a function on the subsets of a set, if this applies it to that set. That is how such a recursion starts.
pub fn at_whole_set(expr: &Expr) -> Option<Expr> {
    let (Op::Apply, [function, set]) = (&expr.op, &expr.args[..]) else { return None };
    let (&Op::Function(name), [domain, body]) = (&function.op, &function.args[..]) else { return None };
    let is_whole = domain.op == Op::Powerset && domain.args[0].is_copy_of(set);
    // A prime would reach the set, and an unrolled recursion would copy it too often.
    let is_plain = !body.any(&|op| matches!(op, Op::Prime | Op::Stuttering | Op::Function(_)));
    (is_whole && is_plain).then(|| body.map(&|part| (part.op == Op::Bound(name)).then(|| set.clone())))
}

impl Recursion<'_> {
    /// The same value with no recursion. `own` and `rival` are names that are not in use.
    pub fn as_extreme(&self, [own, rival]: [Binder; 2]) -> Option<Expr> {
        let [test, base, step] = branches(self.body)?;
        let (Op::Eq, [set, empty]) = (&test.op, &test.args[..]) else { return None };
        let Op::Bound(name) = set.op else { return None };
        let at = self.parameters.iter().position(|&other| other == name)?;
        let is_plain = !base.free().iter().any(|it| [name, self.itself].contains(it));
        (empty.op == Op::Enumeration && empty.args.is_empty() && is_plain).then_some(())?;

        let element = set.with(Op::Choose(own), [Expr::literal(Value::Bool(true), set.place)]);
        let mut args: Vec<Expr> = self.parameters.iter().map(|&name| bound(name, set)).collect();
        args[at] = set.with(Op::Difference, [element.with(Op::Enumeration, [])]);
        let is_greatest =
            is_greater_of(step, [&element, &self.call(&args)]).or_else(|| self.carries(step, base, &element, args))?;

        let all = set.with(Op::Union, [base.with(Op::Enumeration, [])]);
        let [low, high] = if is_greatest { [rival, own] } else { [own, rival] }.map(|name| bound(name, step));
        let is_extreme = all.with(Op::Forall(rival), [low.with(Op::AtMost, [high])]);
        Some(test.with(Op::If, [base.clone(), all.with(Op::Choose(own), [is_extreme])]))
    }

    fn call(&self, args: &[Expr]) -> Expr {
        args.iter().fold(bound(self.itself, self.body), |callee, arg| callee.with(Op::Apply, [arg.clone()]))
    }

    /// If the step is a call that passes on the best element so far, in the argument that `base` is: whether that is
    /// the greatest.
    fn carries(&self, step: &Expr, base: &Expr, element: &Expr, mut args: Vec<Expr>) -> Option<bool> {
        let at = self.parameters.iter().position(|&name| base.op == Op::Bound(name))?;
        let callee = (at + 1..args.len()).try_fold(step, |call, _| call.args.first())?;
        args[at] = callee.args.get(1)?.clone();
        is_greater_of(&args[at], [base, element]).filter(|_| step.is_copy_of(&self.call(&args)))
    }
}
