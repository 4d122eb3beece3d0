//! Forgets which set a variable holds, and keeps which family that was picked from.
//!
//! After `\E Q \in Quorums : backers' = [backers EXCEPT ![p] = Q]` the entry has the number of the family. A test of it is
//! true if it is so of all quorums, false if of none, and else open.

use super::rewriter::{Parts, Picks, Rewriter, open, unused_name, with_args};
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::value::Value;

/// A variable that holds what a step has picked.
struct Holder {
    variable: usize,
    /// Whether the sets are its entries, and not its value.
    has_entries: bool,
    /// The families that it is given members of. A literal is a family with one member.
    families: Vec<Expr>,
}

pub fn rewritten(variable: usize, parts: &Parts) -> Option<Parts> {
    [false, true].into_iter().find_map(|has_entries| {
        let mut holder = Holder { variable, has_entries, families: Vec::new() };
        // The first pass only lists the families, so that each test of the second knows them all.
        holder.parts(parts)?;
        holder.parts(parts).filter(|_| holder.families.iter().any(is_family))
    })
}

fn is_family(set: &Expr) -> bool {
    let has_sets = |set: &Expr| set.op == Op::Powerset;
    (has_sets(set) || (matches!(set.op, Op::Filter(_)) && has_sets(&set.args[0])))
        && set.level == Level::Constant
        && set.free().is_empty()
        && !set.is_open()
}

impl Holder {
    fn is_read(&self, expr: &Expr) -> bool {
        if self.has_entries { expr.op == Op::Apply && self.is_it(&expr.args[0]) } else { self.is_it(expr) }
    }

    fn number(&mut self, family: &Expr) -> Expr {
        let known = self.families.iter().position(|other| other.is_copy_of(family));
        self.families.extend(known.is_none().then(|| family.clone()));
        Expr::literal(Value::Int(known.unwrap_or(self.families.len() - 1) as i64), family.place)
    }

    /// What the variable is given.
    fn whole(&mut self, value: &Expr, is_step: bool, picks: &Picks) -> Option<Expr> {
        match (&value.op, &value.args[..]) {
            _ if is_step && self.is_it(value) => Some(value.clone()),
            _ if !self.has_entries => self.set(value, picks),
            (Op::Function(_), [domain, entry]) => {
                Some(self.reading(domain)?.with(value.op.clone(), [self.set(entry, picks)?]))
            }
            (Op::Except(_), [old, key, entry]) if is_step && self.is_it(old) => {
                Some(old.with(value.op.clone(), [self.reading(key)?, self.set(entry, picks)?]))
            }
            _ => None,
        }
    }

    /// The number for one set that is stored.
    fn set(&mut self, value: &Expr, picks: &Picks) -> Option<Expr> {
        match value.op {
            Op::Bound(name) => Some(self.number(picks.get(&name).filter(|it| is_family(it))?)),
            Op::Enumeration if value.args.is_empty() => Some(self.number(&value.with(Op::Enumeration, []))),
            _ => None,
        }
    }
}

impl Rewriter for Holder {
    fn variable(&self) -> usize {
        self.variable
    }

    fn assignment(&mut self, expr: &Expr, is_step: bool, picks: &Picks) -> Option<Expr> {
        let (target, right) = (&expr.args[0], &expr.args[1]);
        if expr.op == Op::Eq {
            return Some(target.with(Op::Eq, [self.whole(right, is_step, picks)?]));
        }
        let fits = !self.has_entries && is_family(right);
        fits.then(|| right.with(Op::Exists(unused_name(right)), [target.with(Op::Eq, [self.number(right)])]))
    }

    /// An expression that reads the variable only in tests, each of which is asked of a family.
    fn reading(&self, expr: &Expr) -> Option<Expr> {
        let is_test = expr.level == Level::State
            && matches!(expr.op, Op::Eq | Op::Less | Op::AtMost | Op::In | Op::Subset | Op::Exists(_) | Op::Forall(_));
        if !self.is_in(expr) {
            return Some(expr.clone());
        } else if self.is_it(expr) || expr.op == Op::Prime {
            return None;
        }
        let (outer, mut read) = (expr.free(), None);
        expr.walk(&mut |part| {
            let is_plain = || part.args.iter().skip(1).all(|key| !self.is_in(key) && !key.is_open());
            if is_test && self.is_read(part) && is_plain() && part.free().iter().all(|it| outer.contains(it)) {
                read.get_or_insert(part.clone());
            }
        });
        let Some(read) = read else { return with_args(expr, |(_, part)| self.reading(part)) };
        let name = unused_name(expr);
        let member = Expr::new(Op::Bound(name), [], read.place);
        let test = self.reading(&expr.map(&|part| part.is_copy_of(&read).then(|| member.clone())))?;
        let open = open("only the family of this set is followed", &read);
        let case = |(number, family): (i64, &Expr)| {
            let [all, some] = [Op::Forall(name), Op::Exists(name)].map(|op| family.with(op, [test.clone()]));
            let has_it = read.with(Op::Eq, [Expr::literal(Value::Int(number), read.place)]);
            has_it.with(Op::And, [all.with(Op::Or, [some.with(Op::And, [open.clone()])])])
        };
        Some(Expr::new(Op::Or, (0..).zip(&self.families).map(case), expr.place))
    }
}
