//! Forgets which set a variable holds, and keeps which family that was picked from.
//!
//! After `\E Q \in Quorums : backers' = [backers EXCEPT ![p] = Q]` the entry has the number of the family. A test of it is
//! true if it is so of all quorums, false if of none, and else open. So each behaviour becomes one of the new
//! specification, and a proof carries over. A run does not.

use super::expr::{Binder, Expr, Level, Op, Scope, has_part};
use super::spec::Spec;
use super::value::Value;

/// No quantifier of the text has this name, or a later one.
const FIRST_NAME: Binder = Binder::MAX / 2;

/// One variable that is being rewritten.
struct Rewriter {
    variable: usize,
    /// Whether the sets are its entries, and not its value.
    has_entries: bool,
    /// The families that it is given members of. A literal is a family with one member.
    families: Vec<Expr>,
}

/// The set of each name that an action has picked.
type Picks = Scope<Binder, Expr>;

/// The specification in which each variable that allows it holds only a number. There may be no such variable.
pub fn forgetting(spec: &Spec, property: usize) -> Option<Spec> {
    let mut parts = [spec.init.clone(), spec.next.clone(), spec.checks[property].formula.clone().ok()?];
    let mut is_new = false;
    for (variable, has_entries) in (0..spec.variables.len()).flat_map(|it| [(it, false), (it, true)]) {
        if let Some(new) = (Rewriter { variable, has_entries, families: Vec::new() }).all(&parts) {
            (parts, is_new) = (new, true);
        }
    }
    let ([init, next, formula], mut spec) = (parts, spec.clone());
    spec.checks[property].formula = Ok(formula);
    is_new.then_some(Spec { init, next, ..spec })
}

fn is_family(set: &Expr) -> bool {
    let has_sets = |set: &Expr| set.op == Op::Powerset;
    (has_sets(set) || (matches!(set.op, Op::Filter(_)) && has_sets(&set.args[0])))
        && set.level == Level::Constant
        && set.free().is_empty()
}

fn with_args(expr: &Expr, image: impl FnMut((usize, &Expr)) -> Option<Expr>) -> Option<Expr> {
    Some(Expr::new(expr.op.clone(), expr.args.iter().enumerate().map(image).collect::<Option<Vec<_>>>()?, expr.place))
}

impl Rewriter {
    /// The first round only lists the families, so that each test of the second knows them all.
    fn all(mut self, [init, next, formula]: &[Expr; 3]) -> Option<[Expr; 3]> {
        let mut actions =
            || Some((self.action(init, false, &Picks::default())?, self.action(next, true, &Picks::default())?));
        let (init, next) = actions().and_then(|_| actions())?;
        self.families.iter().any(is_family).then_some([init, next, self.tests(formula)?])
    }

    fn is_it(&self, expr: &Expr) -> bool {
        expr.op == Op::Variable(self.variable)
    }

    fn is_read(&self, expr: &Expr) -> bool {
        if self.has_entries { expr.op == Op::Apply && self.is_it(&expr.args[0]) } else { self.is_it(expr) }
    }

    fn is_written(&self, action: &Expr, is_step: bool) -> bool {
        has_part([action], |part| part.target(is_step) == Some(self.variable))
    }

    fn number(&mut self, family: &Expr) -> Expr {
        let known = self.families.iter().position(|other| other.is_copy_of(family));
        self.families.extend(known.is_none().then(|| family.clone()));
        Expr::literal(Value::Int(known.unwrap_or(self.families.len() - 1) as i64), family.place)
    }

    /// An action, or the initial predicate. Of two equations for one new value, the second is a test. Numbers can differ
    /// where the sets are equal, so there must be no second.
    fn action(&mut self, expr: &Expr, is_step: bool, picks: &Picks) -> Option<Expr> {
        let is_target = expr.args.first().is_some_and(|it| it.target(is_step) == Some(self.variable));
        let can_assign = expr.level >= if is_step { Level::Action } else { Level::State };
        match (&expr.op, &expr.args[..]) {
            (Op::Eq, [target, value]) if is_target => Some(target.with(Op::Eq, [self.whole(value, is_step, picks)?])),
            (Op::In, [target, family]) if is_target && !self.has_entries && is_family(family) => {
                Some(family.with(Op::Exists(FIRST_NAME), [target.with(Op::Eq, [self.number(family)])]))
            }
            _ if !can_assign => self.tests(expr),
            (Op::And, parts) if parts.iter().filter(|it| self.is_written(it, is_step)).count() > 1 => None,
            (Op::And | Op::Or, _) => with_args(expr, |(_, part)| self.action(part, is_step, picks)),
            (Op::Named(_), [body, ..]) => Some(self.action(body, is_step, picks)?.with(expr.op.clone(), [])),
            (Op::If, _) => {
                with_args(expr, |(at, it)| if at > 0 { self.action(it, is_step, picks) } else { self.tests(it) })
            }
            (&Op::Exists(name), [set, body]) => {
                let body = self.action(body, is_step, &picks.with(name, set.clone()))?;
                Some(Expr::new(expr.op.clone(), [self.tests(set)?, body], expr.place))
            }
            _ => self.tests(expr),
        }
    }

    /// What the variable is given.
    fn whole(&mut self, value: &Expr, is_step: bool, picks: &Picks) -> Option<Expr> {
        match (&value.op, &value.args[..]) {
            _ if is_step && self.is_it(value) => Some(value.clone()),
            _ if !self.has_entries => self.set(value, picks),
            (Op::Function(_), [domain, entry]) => {
                Some(self.tests(domain)?.with(value.op.clone(), [self.set(entry, picks)?]))
            }
            (Op::Except(_), [old, key, entry]) if is_step && self.is_it(old) => {
                Some(old.with(value.op.clone(), [self.tests(key)?, self.set(entry, picks)?]))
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

    /// An expression that reads the variable only in tests, each of which is asked of a family.
    fn tests(&self, expr: &Expr) -> Option<Expr> {
        let is_test = expr.level == Level::State
            && matches!(expr.op, Op::Eq | Op::Less | Op::AtMost | Op::In | Op::Subset | Op::Exists(_) | Op::Forall(_));
        if !expr.any(&|op| *op == Op::Variable(self.variable)) {
            return Some(expr.clone());
        } else if self.is_it(expr) || expr.op == Op::Prime {
            return None;
        }
        let (outer, mut read) = (expr.free(), None);
        expr.walk(&mut |part| {
            let is_plain = || part.args.iter().skip(1).all(|key| !key.any(&|op| *op == Op::Variable(self.variable)));
            if is_test && self.is_read(part) && is_plain() && part.free().iter().all(|it| outer.contains(it)) {
                read.get_or_insert(part.clone());
            }
        });
        let Some(read) = read else { return with_args(expr, |(_, part)| self.tests(part)) };
        let mut name = FIRST_NAME + 1;
        expr.walk(&mut |part| {
            name = name.max(if let Op::Bound(it) = part.op { it } else { part.op.binder().unwrap_or(0) } + 1)
        });
        let member = Expr::new(Op::Bound(name), [], read.place);
        let test = self.tests(&expr.map(&|part| part.is_copy_of(&read).then(|| member.clone())))?;
        let open = Expr::new(Op::Unsupported("only the family of this set is followed".into()), [], read.place);
        let case = |(number, family): (i64, &Expr)| {
            let [all, some] = [Op::Forall(name), Op::Exists(name)].map(|op| family.with(op, [test.clone()]));
            let has_it = read.with(Op::Eq, [Expr::literal(Value::Int(number), read.place)]);
            has_it.with(Op::And, [all.with(Op::Or, [some.with(Op::And, [open.clone()])])])
        };
        Some(Expr::new(Op::Or, (0..).zip(&self.families).map(case), expr.place))
    }
}
