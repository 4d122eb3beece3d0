//! A variable that starts as an empty sequence, or has one for each key, and what a step gives it.

use super::rewriter::{Rewriter, first_value, is_empty_function};
use crate::lang::tla::expr::{Expr, Op};

#[derive(Clone, Copy)]
pub struct Sequences {
    pub variable: usize,
    /// How many keys lead from the variable to a sequence.
    pub depth: usize,
}

impl Sequences {
    pub fn of(variable: usize, init: &Expr) -> Option<Sequences> {
        let (mut first, mut depth) = (first_value(init, variable)?, 0);
        while !is_empty_function(&first) {
            (first, depth) = (first.args.get(1).filter(|_| matches!(first.op, Op::Function(_)))?.clone(), depth + 1);
        }
        Some(Sequences { variable, depth })
    }

    /// Whether it is the variable with so many keys, which do not read it.
    pub fn is_entry(self, expr: &Expr, keys: usize) -> bool {
        let is_it = |op: &Op| *op == Op::Variable(self.variable);
        match keys.checked_sub(1) {
            Some(fewer) => expr.op == Op::Apply && self.is_entry(&expr.args[0], fewer) && !expr.args[1].any(&is_it),
            None => is_it(&expr.op),
        }
    }

    pub fn is_one(self, expr: &Expr) -> bool {
        self.is_entry(expr, self.depth)
    }
}

/// The side of an equation that passes the test, if the other is the empty sequence.
pub fn said_empty(expr: &Expr, test: impl Fn(&Expr) -> bool) -> Option<&Expr> {
    let (Op::Eq, [a, b]) = (&expr.op, &expr.args[..]) else { return None };
    [(a, b), (b, a)].into_iter().find(|(own, other)| test(own) && is_empty_function(other)).map(|(own, _)| own)
}

/// It keeps something else in the place of each sequence.
pub trait Keeper: Rewriter {
    fn sequences(&self) -> Sequences;

    /// What it keeps of a sequence that is built anew.
    fn kept(&self, sequence: &Expr) -> Option<Expr>;

    /// What takes the place of a value from which so many keys lead to a sequence.
    fn whole(&self, value: &Expr, keys: usize) -> Option<Expr> {
        let (own, depth) = (self.sequences(), self.sequences().depth);
        match (&value.op, &value.args[..]) {
            _ if own.is_entry(value, depth - keys) => Some(value.clone()),
            (Op::If, [test, yes, no]) if keys > 0 || !self.is_in(test) => {
                Some(self.reading(test)?.with(Op::If, [self.whole(yes, keys)?, self.whole(no, keys)?]))
            }
            (&Op::Except(name), [old, key, entry]) if keys > 0 && !self.is_in(key) => {
                let entry = entry.with_name(name, &old.with(Op::Apply, [key.clone()]));
                Some(self.whole(old, keys)?.with(value.op.clone(), [key.clone(), self.whole(&entry, keys - 1)?]))
            }
            (Op::Apply, [changed, key]) if matches!(changed.op, Op::Except(_)) && keys < depth => {
                Some(self.whole(changed, keys + 1)?.with(Op::Apply, [self.reading(key)?]))
            }
            (Op::Function(_), [domain, entry]) if keys > 0 => {
                Some(self.reading(domain)?.with(value.op.clone(), [self.whole(entry, keys - 1)?]))
            }
            _ => (keys == 0).then(|| self.kept(value))?,
        }
    }

    /// What takes the place of `x' = e`.
    fn stored(&self, assignment: &Expr) -> Option<Expr> {
        let (Op::Eq, [target, value]) = (&assignment.op, &assignment.args[..]) else { return None };
        Some(target.with(Op::Eq, [self.whole(value, self.sequences().depth)?]))
    }
}
