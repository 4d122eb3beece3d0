//! Tells the places where an action gives a variable its value from those where it reads it.

use crate::lang::tla::expr::{Binder, Expr, Level, Op, Scope, has_part};
use crate::lang::tla::value::Value;

/// No quantifier of the text has this name, or a later one.
const FIRST_NAME: Binder = Binder::MAX / 2;

/// The initial predicate, the next-state action and the property.
pub type Parts = [Expr; 3];

/// The set of each name that an action has picked.
pub type Picks = Scope<Binder, Expr>;

/// A name that the expression neither reads nor binds.
pub fn unused_name(expr: &Expr) -> Binder {
    let mut last = FIRST_NAME;
    expr.walk(&mut |part| {
        last = last.max(if let Op::Bound(it) = part.op { it } else { part.op.binder().unwrap_or(0) })
    });
    last + 1
}

/// The `e` of a conjunct `x = e` of the initial predicate.
pub fn first_value(init: &Expr, variable: usize) -> Option<Expr> {
    let is_it = |part: &Expr| part.op == Op::Eq && part.args[0].op == Op::Variable(variable);
    Some(init.conjuncts().into_iter().find(is_it)?.args[1].clone())
}

pub fn is_empty_function(expr: &Expr) -> bool {
    match (&expr.op, &expr.args[..]) {
        (Op::Function(_), [domain, _]) => domain.op == Op::Enumeration && domain.args.is_empty(),
        (op, args) => matches!(op, Op::Table(_)) && args.is_empty(),
    }
}

pub fn item(table: &Expr, key: Value) -> Expr {
    table.with(Op::Apply, [Expr::literal(key, table.place)])
}

/// Any value, in place of an expression.
pub fn open(reason: &str, instead: &Expr) -> Expr {
    Expr::new(Op::Unsupported(reason.into()), [], instead.place)
}

pub fn with_args(expr: &Expr, image: impl FnMut((usize, &Expr)) -> Option<Expr>) -> Option<Expr> {
    Some(Expr::new(expr.op.clone(), expr.args.iter().enumerate().map(image).collect::<Option<Vec<_>>>()?, expr.place))
}

/// Each method gives `None` where the text does something to the variable that cannot be rewritten.
pub trait Rewriter {
    fn variable(&self) -> usize;

    /// What takes the place of `x' = e` or `x' \in e`, or of the same in the initial predicate.
    fn assignment(&mut self, expr: &Expr, is_step: bool, picks: &Picks) -> Option<Expr>;

    /// What takes the place of an expression that may read the variable.
    fn reading(&self, expr: &Expr) -> Option<Expr>;

    /// The same for the set that an action picks from.
    fn range(&self, set: &Expr) -> Option<Expr> {
        self.reading(set)
    }

    fn is_it(&self, expr: &Expr) -> bool {
        expr.op == Op::Variable(self.variable())
    }

    fn is_in(&self, expr: &Expr) -> bool {
        expr.any(&|op| *op == Op::Variable(self.variable()))
    }

    fn parts(&mut self, [init, next, formula]: &Parts) -> Option<Parts> {
        let none = Picks::default();
        Some([self.action(init, false, &none)?, self.action(next, true, &none)?, self.reading(formula)?])
    }

    /// Of two equations for one new value, the second is a test. The rewritten values can differ where the old ones
    /// are equal, so there must be no second.
    fn action(&mut self, expr: &Expr, is_step: bool, picks: &Picks) -> Option<Expr> {
        let variable = Some(self.variable());
        let is_target = |part: &Expr| part.target(is_step) == variable;
        let can_assign = expr.level >= if is_step { Level::Action } else { Level::State };
        match (&expr.op, &expr.args[..]) {
            (Op::Eq | Op::In, [target, _]) if is_target(target) => self.assignment(expr, is_step, picks),
            _ if !can_assign => self.reading(expr),
            (Op::And, parts) if parts.iter().filter(|it| has_part([*it], is_target)).count() > 1 => None,
            (Op::And | Op::Or, _) => with_args(expr, |(_, part)| self.action(part, is_step, picks)),
            (Op::Named(_), [body, ..]) => Some(self.action(body, is_step, picks)?.with(expr.op.clone(), [])),
            (Op::If, _) => {
                with_args(expr, |(at, it)| if at > 0 { self.action(it, is_step, picks) } else { self.reading(it) })
            }
            (&Op::Exists(name), [set, body]) => {
                let body = self.action(body, is_step, &picks.with(name, set.clone()))?;
                Some(Expr::new(expr.op.clone(), [self.range(set)?, body], expr.place))
            }
            _ => self.reading(expr),
        }
    }
}
