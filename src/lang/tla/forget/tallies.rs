//! Follows a set that each process fills and empties again, as a candidate does with the votes of its term.
//!
//! A number of that process serves as its *clock*. The entry becomes a record: `added` has each element that ever went
//! in, paired with the time, and `since` is the time at which the set was last begun anew. As long as no clock goes
//! back, the real set has only elements that were added from `since` until now. So the property also claims that no
//! clock does. Any variable would do for the clock, and a poor choice costs only the answer.

use super::rewriter::{Parts, Picks, Rewriter, first_value, item, open, unused_name, with_args};
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::value::Value;

const ADDED: &str = "added";
const SINCE: &str = "since";

struct Tally {
    variable: usize,
    clock: Expr,
    /// The time that all processes start with.
    start: Expr,
}

pub fn rewritten(variable: usize, parts: &Parts) -> Option<Parts> {
    let (processes, _) = first_entries(&parts[0], variable).filter(|(_, first)| first.op == Op::Enumeration)?;
    let mut tally = clocks(variable, &parts[1]).into_iter().find_map(|clock| {
        let (domain, start) = first_entries(&parts[0], clock)?;
        let fits = domain.is_copy_of(&processes) && matches!(start.op, Op::Literal(Value::Int(_)));
        fits.then(|| Tally { variable, clock: Expr::new(Op::Variable(clock), [], start.place), start })
    })?;
    let [init, next, formula] = tally.parts(parts)?;
    let name = unused_name(&processes);
    let [now, then] = tally.times(&Expr::new(Op::Bound(name), [], processes.place));
    let step = processes.with(Op::Forall(name), [now.with(Op::AtMost, [then])]).with(Op::Stuttering, [tally.clock]);
    Some([init, next, formula.with(Op::And, [step.with(Op::Always, [])])])
}

/// The `P` and the `e` of a conjunct `x = [p \in P |-> e]`, where `P` is constant.
fn first_entries(init: &Expr, variable: usize) -> Option<(Expr, Expr)> {
    let value = first_value(init, variable)?;
    let fits = matches!(value.op, Op::Function(_)) && value.args[0].level == Level::Constant;
    fits.then(|| (value.args[0].clone(), value.args[1].clone()))
}

/// The variable, the key and the new entry of `x' = [x EXCEPT ![key] = entry]`, with `x[key]` in place of `@`.
fn update(expr: &Expr) -> Option<(usize, Expr, Expr)> {
    let (Op::Eq, [target, value]) = (&expr.op, &expr.args[..]) else { return None };
    let (&Op::Except(name), [old, key, entry]) = (&value.op, &value.args[..]) else { return None };
    let variable = target.target(true).filter(|&it| old.op == Op::Variable(it))?;
    let entry = entry.map(&|part| (part.op == Op::Bound(name)).then(|| old.with(Op::Apply, [key.clone()])));
    Some((variable, key.clone(), entry))
}

/// The variables in which a process stores something that is no literal, in a step in which it begins the set anew.
fn clocks(variable: usize, next: &Expr) -> Vec<usize> {
    let mut found = Vec::new();
    next.walk(&mut |action| {
        if action.op != Op::And {
            return;
        }
        let updates = Vec::from_iter(action.conjuncts().iter().filter_map(update));
        let begins = |(own, _, entry): &&(usize, Expr, Expr)| {
            *own == variable && !entry.any(&|op| *op == Op::Variable(variable))
        };
        let Some((_, process, _)) = updates.iter().find(begins) else { return };
        let ticks =
            updates.iter().filter(|(_, key, entry)| key.is_copy_of(process) && !matches!(entry.op, Op::Literal(_)));
        found.extend(ticks.map(|(clock, ..)| *clock));
    });
    found
}

fn record(added: Expr, since: Expr) -> Expr {
    added.with(Op::Table([ADDED, SINCE].map(Value::text).into()), [since])
}

/// Each element of a set, paired with a time.
fn paired(set: &Expr, time: &Expr) -> Expr {
    let name = unused_name(set).max(unused_name(time));
    let pair = time.with(Op::Table([1, 2].map(Value::Int).into()), [Expr::new(Op::Bound(name), [], set.place)]);
    set.with(Op::Image(name), [pair])
}

impl Tally {
    /// What the clock of a process shows before a step, and after it.
    fn times(&self, process: &Expr) -> [Expr; 2] {
        [self.clock.clone(), self.clock.with(Op::Prime, [])].map(|clock| clock.with(Op::Apply, [process.clone()]))
    }

    /// Whether its form shows that it is a set. Every entry is read as one, and a value that is left open may be none.
    fn is_set(&self, entry: &Expr) -> bool {
        match entry.op {
            Op::Enumeration | Op::Filter(_) | Op::Image(_) | Op::Union | Op::Intersection | Op::Difference => true,
            Op::If => entry.args[1..].iter().all(|branch| self.is_set(branch)),
            Op::Apply => self.is_it(&entry.args[0]),
            _ => false,
        }
    }

    /// A set that has all the elements of the new entry that the `old` one lacks.
    fn new_elements(&self, entry: &Expr, old: &Expr) -> Option<Expr> {
        match entry.op {
            _ if entry.is_copy_of(old) => Some(Expr::new(Op::Enumeration, [], entry.place)),
            Op::Union => with_args(entry, |(_, part)| self.new_elements(part, old)),
            Op::Difference if self.is_in(&entry.args[0]) => self.new_elements(&entry.args[0], old),
            Op::If => with_args(entry, |(at, it)| if at > 0 { self.new_elements(it, old) } else { self.reading(it) }),
            _ => self.reading(entry),
        }
    }
}

impl Rewriter for Tally {
    fn variable(&self) -> usize {
        self.variable
    }

    fn assignment(&mut self, expr: &Expr, is_step: bool, _: &Picks) -> Option<Expr> {
        let (Op::Eq, [target, value]) = (&expr.op, &expr.args[..]) else { return None };
        if is_step && self.is_it(value) {
            return Some(expr.clone());
        } else if let (false, Op::Function(_), [domain, entry]) =
            (is_step || self.is_in(value), &value.op, &value.args[..])
        {
            let entry = record(paired(entry, &self.start), self.start.clone());
            return Some(target.with(Op::Eq, [domain.with(value.op.clone(), [entry])]));
        }
        let (_, key, entry) = update(expr).filter(|(_, key, entry)| !self.is_in(key) && self.is_set(entry))?;
        let old = value.args[0].with(Op::Apply, [key.clone()]);
        let [now, then] = self.times(&key);
        let (time, since) =
            if self.is_in(&entry) { (now, item(&old, Value::text(SINCE))) } else { (then.clone(), then) };
        let added = item(&old, Value::text(ADDED)).with(Op::Union, [paired(&self.new_elements(&entry, &old)?, &time)]);
        Some(target.with(Op::Eq, [value.args[0].with(value.op.clone(), [key, record(added, since)])]))
    }

    fn reading(&self, expr: &Expr) -> Option<Expr> {
        match (&expr.op, &expr.args[..]) {
            _ if !self.is_in(expr) => Some(expr.clone()),
            (Op::Apply, [whole, key]) if self.is_it(whole) && !self.is_in(key) => {
                let (first, place) = (unused_name(expr), expr.place);
                let part = |name, at| item(&Expr::new(Op::Bound(name), [], place), Value::Int(at));
                let ([now, _], time) = (self.times(key), part(first, 1));
                let is_past = time.with(Op::AtMost, [now]);
                let is_recent = item(expr, Value::text(SINCE)).with(Op::AtMost, [time]).with(Op::And, [is_past]);
                let recent = item(expr, Value::text(ADDED)).with(Op::Filter(first), [is_recent]);
                let open = open("it is only followed what this set can have", expr);
                Some(recent.with(Op::Image(first + 1), [part(first + 1, 2)]).with(Op::Intersection, [open]))
            }
            (Op::Variable(_) | Op::Prime, _) => None,
            _ => with_args(expr, |(_, part)| self.reading(part)),
        }
    }
}
