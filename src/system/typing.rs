//! Checks that each expression of a system fits its place, without writing anything out.

use super::expr::{Binder, BinderId, Census, Expr, ExprKind, Operator, Pattern};
use super::model::{Statement, System};
use super::value::{Family, Sizes, Sort, Value};
use crate::logic::{ArithmeticError, Relation, Var};
use crate::source::{Error, Source};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The most that can be added to a round, or taken from it.
const MAX_SHIFT: i64 = 64;

/// The most ways to give values to the names that are bound at one place.
const MAX_WIDTH: usize = 10_000_000;

/// The most values among which `choose` picks: there is a choice for each subset.
pub const MAX_CANDIDATES: usize = 4;

/// What the text does with the types that have no size of their own.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    /// The numbers that it writes for rounds.
    pub rounds: BTreeSet<i64>,
    /// The `values` that it orders or chooses from. Their members are not all alike.
    pub ordered: BTreeSet<Family>,
    pub binders: FxHashMap<BinderId, Sort>,
}

/// What a number depends on. A later one outranks an earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Basis {
    Text,
    Variables,
    Unknowns,
    Parameters,
    Counts,
}

#[derive(Clone)]
enum Type {
    Truth,
    Formula,
    Number(Basis),
    Member(Sort),
}

impl Type {
    fn of(sort: &Sort) -> Type {
        if sort.is_boolean() { Type::Truth } else { Type::Member(sort.clone()) }
    }

    fn family(&self) -> Option<Family> {
        if let Type::Member(sort) = self { sort.family() } else { None }
    }

    fn is_none(&self) -> bool {
        matches!(self, Type::Member(sort) if sort.family().is_none() && sort.values().iter().all(Value::is_none))
    }

    /// What it depends on, if it is a number or its sort lists only numbers and `none`.
    fn basis(&self) -> Option<Basis> {
        match self {
            Type::Number(basis) => Some(*basis),
            Type::Member(sort) if sort.family().is_none() => {
                sort.values().iter().all(|value| value.rank().is_some()).then_some(Basis::Variables)
            }
            _ => None,
        }
    }

    fn is_numeric(&self) -> bool {
        self.basis().is_some() || self.family() == Some(Family::Rounds)
    }

    /// Whether one of its values can be of this sort.
    fn meets(&self, sort: &Sort) -> bool {
        let lists = |test: fn(&Value) -> bool| sort.values().iter().any(test);
        match self {
            _ if self.is_none() => sort.is_optional(),
            _ if sort.family() == Some(Family::Rounds) => self.is_numeric(),
            _ if sort.family().or(self.family()).is_some() => sort.family() == self.family(),
            Type::Truth => lists(|value| matches!(value, Value::Bool(_))),
            Type::Number(_) => lists(|value| matches!(value, Value::Int(_))),
            Type::Member(own) => own.values().iter().any(|value| sort.contains(value)),
            Type::Formula => false,
        }
    }

    fn show(&self) -> String {
        match self {
            Type::Truth => "a condition".into(),
            Type::Formula => "a formula with `always` or `eventually`".into(),
            Type::Number(_) => "a number".into(),
            Type::Member(sort) => format!("a value of {sort}"),
        }
    }
}

/// `source` is the text that the system's spans point into.
pub fn check(system: &System, source: &Source) -> Result<Usage, Error> {
    let rounds = system.families.iter().map(|(_, sort)| sort).find(|sort| sort.family() == Some(Family::Rounds));
    let rounds = rounds.cloned().unwrap_or_else(|| Sort::of(Family::Rounds, Family::Rounds.word(), Sizes::default()));
    let mut checker = Checker { system, source, rounds, usage: Usage::default(), tests: Vec::new(), width: 1 };
    for variable in &system.variables {
        variable.initial.iter().try_for_each(|initial| checker.stored(initial, &variable.sort))?;
    }
    system.inits.iter().try_for_each(|init| checker.condition(init))?;
    for rule in &system.rules {
        checker.binding(&rule.parameters, |checker| {
            checker.condition(&rule.guard)?;
            checker.behind(&rule.guard, |checker| checker.body(&rule.body))
        })?;
    }
    system.properties.iter().try_for_each(|claim| checker.formula(&claim.formula).map(drop))?;
    Ok(checker.usage)
}

struct Checker<'a> {
    system: &'a System,
    source: &'a Source,
    rounds: Sort,
    usage: Usage,
    /// The conditions that decide whether this place is reached.
    tests: Vec<&'a Expr>,
    /// In how many ways the names here can be bound.
    width: usize,
}

impl<'a> Checker<'a> {
    fn error(&self, expr: &Expr, message: impl ToString) -> Error {
        self.source.error(expr.span.clone(), message.to_string())
    }

    fn mismatch(&self, expr: &Expr, wanted: &str, found: &Type) -> Error {
        self.error(expr, format!("expected {wanted}, found {}", found.show()))
    }

    fn binding<'b, T>(
        &mut self,
        binders: impl IntoIterator<Item = &'b Binder>,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let outer = self.width;
        for Binder { id, sort, span } in binders {
            self.usage.binders.insert(*id, sort.clone());
            // An open sort has a few classes.
            self.width *= if sort.is_open() || sort.family() == Some(Family::Blocks) { 4 } else { sort.values().len() };
            if self.width > MAX_WIDTH {
                let message = format!("the names that are bound here have too many cases: the limit is {MAX_WIDTH}");
                return Err(self.source.error(span.clone(), message));
            }
        }
        let result = work(self);
        self.width = outer;
        result
    }

    fn behind<T>(&mut self, test: &'a Expr, work: impl FnOnce(&mut Self) -> T) -> T {
        self.tests.push(test);
        let result = work(self);
        self.tests.pop();
        result
    }

    /// Whether some test on the way here reads a name that the expression does.
    fn is_tested(&self, expr: &Expr) -> bool {
        let name = |part: &Expr| match *part.kind {
            ExprKind::Variable(id) | ExprKind::Entry(id, _) => Some((0, id.0)),
            ExprKind::Bound(id) => Some((1, id.0)),
            ExprKind::Choice(id, _) => Some((2, id.0)),
            _ => None,
        };
        let names: BTreeSet<_> = expr.all().filter_map(name).collect();
        let mut pending = self.tests.clone();
        // To hold a certificate is no test of its arguments, and may be only the duty of what is sent.
        let parts = std::iter::from_fn(|| {
            pending.pop().inspect(|it| {
                pending.extend(it.parts().into_iter().filter(|_| !matches!(*it.kind, ExprKind::Holds { .. })))
            })
        });
        parts.filter_map(name).any(|it| names.contains(&it))
    }

    fn body(&mut self, body: &'a [Statement]) -> Result<(), Error> {
        let system = self.system;
        body.iter().try_for_each(|statement| match statement {
            Statement::Assign(id, index, value) => {
                let variable = &system.variables[id.0];
                index.iter().zip(&variable.index).try_for_each(|(index, sort)| self.stored(index, sort))?;
                self.stored(value, &variable.sort)
            }
            Statement::Broadcast(Pattern { message, fields, .. }) => (fields.iter().flatten())
                .zip(&system.messages[message.0].fields)
                .try_for_each(|(field, sort)| self.stored(field, sort)),
            Statement::If(test, then, otherwise) => {
                self.condition(test)?;
                self.behind(test, |checker| checker.body(then).and_then(|()| checker.body(otherwise)))
            }
        })
    }

    /// A value that is assigned or sent. If it can be `none` where that does not fit, a test must stand before it.
    fn stored(&mut self, expr: &'a Expr, sort: &Sort) -> Result<(), Error> {
        if let ExprKind::If(test, then, otherwise) = expr.meaning() {
            self.condition(test)?;
            return self
                .behind(test, |checker| checker.stored(then, sort).and_then(|()| checker.stored(otherwise, sort)));
        }
        match self.member(expr, sort)? {
            Type::Member(own) if own.is_optional() && !sort.is_optional() && !self.is_tested(expr) => Err(self
                .error(expr, format!("expected a value of {sort}, but this can be `none`"))
                .with_help("test it first")),
            _ => Ok(()),
        }
    }

    fn member(&mut self, expr: &'a Expr, sort: &Sort) -> Result<Type, Error> {
        let found = self.infer(expr)?;
        let wanted = if sort.is_boolean() { "`true` or `false`".into() } else { format!("a value of {sort}") };
        match expr.meaning() {
            _ if !found.meets(sort) || found.basis() > Some(Basis::Variables) => {
                Err(self.mismatch(expr, &wanted, &found))
            }
            ExprKind::Literal(value) if sort.family().is_none() && !sort.contains(value) => {
                Err(self.error(expr, format!("expected {wanted}, but this can be `{value}`")))
            }
            _ => {
                self.note_round(expr, sort.family());
                Ok(found)
            }
        }
    }

    fn note_round(&mut self, expr: &Expr, beside: Option<Family>) {
        if beside == Some(Family::Rounds) {
            self.usage.rounds.extend(expr.as_literal());
        }
    }

    fn formula(&mut self, expr: &'a Expr) -> Result<Type, Error> {
        match self.infer(expr)? {
            found @ (Type::Truth | Type::Formula) => Ok(found),
            found @ Type::Number(_) => {
                Err(self.mismatch(expr, "a condition", &found).with_help("compare it, as in `>= 1`"))
            }
            found => Err(self.mismatch(expr, "a condition", &found).with_help("compare it with `==`")),
        }
    }

    fn condition(&mut self, expr: &'a Expr) -> Result<(), Error> {
        match self.formula(expr)? {
            Type::Truth => Ok(()),
            found => Err(self.mismatch(expr, "a condition", &found)),
        }
    }

    fn block(&mut self, expr: &'a Expr) -> Result<Type, Error> {
        let found = self.infer(expr)?;
        if found.family() == Some(Family::Blocks) { Ok(found) } else { Err(self.mismatch(expr, "a block", &found)) }
    }

    fn index(&mut self, index: Option<&'a Expr>, sort: Option<&Sort>) -> Result<(), Error> {
        index.zip(sort).map_or(Ok(()), |(index, sort)| self.member(index, sort).map(drop))
    }

    fn patterns(&mut self, patterns: &'a [Pattern]) -> Result<(), Error> {
        for Pattern { message, fields, filter } in patterns {
            for (field, sort) in fields.iter().zip(&self.system.messages[message.0].fields) {
                self.index(field.as_ref(), Some(sort))?;
            }
            if let Some(filter) = filter {
                self.binding(filter.names.iter().map(|(_, name)| name), |checker| checker.condition(&filter.test))?;
            }
        }
        Ok(())
    }

    fn infer(&mut self, expr: &'a Expr) -> Result<Type, Error> {
        let system = self.system;
        let leaders = system.leader.and_then(|flag| system.variables[flag.0].index.as_ref());
        Ok(match expr.meaning() {
            ExprKind::Literal(Value::Bool(_)) => Type::Truth,
            ExprKind::Literal(Value::Int(_)) => Type::Number(Basis::Text),
            ExprKind::Literal(Value::Block(_)) => {
                let blocks = system.families.iter().find(|(_, sort)| sort.family() == Some(Family::Blocks));
                Type::of(&blocks.expect("only a model with blocks has a genesis block").1)
            }
            ExprKind::Literal(name) => Type::Member([name.clone()].into_iter().collect()),
            ExprKind::Constant(Var::Unknown(_)) => Type::Number(Basis::Unknowns),
            ExprKind::Constant(_) => Type::Number(Basis::Parameters),
            ExprKind::Variable(id) => Type::of(&system.variables[id.0].sort),
            ExprKind::Entry(id, index) => {
                self.index(Some(index), system.variables[id.0].index.as_ref())?;
                Type::of(&system.variables[id.0].sort)
            }
            ExprKind::Choice(id, index) => {
                self.index(index.as_ref(), system.choices[id.0].index.as_ref())?;
                Type::of(&system.choices[id.0].sort)
            }
            ExprKind::Bound(id) => Type::of(&self.usage.binders[id]),
            ExprKind::Defined { body, .. } => self.infer(body)?,
            ExprKind::If(test, then, otherwise) => {
                self.condition(test)?;
                self.behind(test, |checker| checker.either(then, otherwise))?
            }
            ExprKind::Not(inner) => self.formula(inner)?,
            ExprKind::Always(inner) | ExprKind::Eventually(inner) => self.formula(inner).map(|_| Type::Formula)?,
            ExprKind::Connect(left, _, right) => {
                match (self.formula(left)?, self.behind(left, |checker| checker.formula(right))?) {
                    (Type::Truth, Type::Truth) => Type::Truth,
                    _ => Type::Formula,
                }
            }
            ExprKind::Compare(left, relation, right) => {
                self.compare(expr, left, *relation, right).map(|()| Type::Truth)?
            }
            ExprKind::Compute(left, operator, right) => self.compute(expr, left, *operator, right)?,
            ExprKind::Round { up, number } => match self.infer(number).map(|found| (found.basis(), found))? {
                (Some(Basis::Counts), _) => {
                    let error =
                        self.error(number, format!("`{}` cannot round a count", if *up { "ceil" } else { "floor" }));
                    return Err(error.with_help("compare the fraction itself: division is exact"));
                }
                (basis, found) => Type::Number(basis.ok_or_else(|| self.mismatch(number, "a number", &found))?),
            },
            ExprKind::Parent(block) => self.block(block)?,
            ExprKind::RoundOf(block) => self.block(block).map(|_| Type::Member(self.rounds.optional()))?,
            ExprKind::Extends(block, other) => {
                self.block(block).and_then(|_| self.block(other)).map(|_| Type::Truth)?
            }
            ExprKind::Forall(binder, body) | ExprKind::Exists(binder, body) => {
                self.binding([binder], |checker| checker.formula(body))?
            }
            ExprKind::Choose(binder, test) => {
                match binder.sort.family() {
                    Some(family @ Family::Values(_)) => _ = self.usage.ordered.insert(family),
                    Some(family) => {
                        return Err(self.error(expr, format!("`choose` cannot pick among {}", family.word())));
                    }
                    None => {}
                }
                if binder.sort.values().len() > MAX_CANDIDATES {
                    let message = format!("`choose` can pick among at most {MAX_CANDIDATES} values");
                    return Err(self.source.error(binder.span.clone(), message));
                }
                self.binding([binder], |checker| checker.condition(test)).map(|()| Type::of(&binder.sort))?
            }
            ExprKind::Census { question, test, .. } => {
                self.condition(test)?;
                if test.all().any(|part| matches!(*part.kind, ExprKind::Constant(_))) {
                    let error = self.error(test, "a test of processes cannot depend on the parameters");
                    return Err(error.with_help(format!("move that part out of `{}(..)`", question.word())));
                }
                if *question == Census::Count { Type::Number(Basis::Counts) } else { Type::Truth }
            }
            ExprKind::FaultyLeader(index) => self.index(index.as_ref(), leaders).map(|()| Type::Truth)?,
            ExprKind::Sent(patterns) => self.patterns(patterns).map(|()| Type::Truth)?,
            ExprKind::Possible(made) => self.condition(made).map(|()| Type::Truth)?,
            ExprKind::Holds { made, shown } => {
                self.infer(shown).and_then(|_| self.condition(made)).map(|()| Type::Truth)?
            }
            ExprKind::Times(patterns) => self.patterns(patterns).map(|()| Type::Number(Basis::Counts))?,
            ExprKind::Received { patterns, index, .. } => {
                self.index(index.as_ref(), leaders)?;
                self.patterns(patterns).map(|()| Type::Number(Basis::Counts))?
            }
        })
    }

    /// The type of an `if`.
    fn either(&mut self, then: &'a Expr, otherwise: &'a Expr) -> Result<Type, Error> {
        let (a, b) = (self.infer(then)?, self.infer(otherwise)?);
        self.note_round(then, b.family());
        self.note_round(otherwise, a.family());
        let listed = |ty: &Type| match ty {
            Type::Member(sort) if sort.family().is_none() => Some(sort.values().to_vec()),
            Type::Truth => Some(Sort::boolean().values().to_vec()),
            _ => None,
        };
        Ok(match (&a, &b) {
            (Type::Truth, Type::Truth) => Type::Truth,
            (Type::Member(sort), other) | (other, Type::Member(sort))
                if sort.family().is_some()
                    && other.meets(&sort.optional())
                    && other.basis() <= Some(Basis::Variables) =>
            {
                let is_optional = matches!(other, Type::Member(other) if other.is_optional());
                Type::Member(if is_optional { sort.optional() } else { sort.clone() })
            }
            _ => match (listed(&a).zip(listed(&b)), a.basis().zip(b.basis())) {
                (Some((a, b)), _) => {
                    let mut values = Vec::from_iter(a.into_iter().chain(b).collect::<BTreeSet<_>>());
                    values.sort_by_key(Value::is_none);
                    Type::Member(values.into_iter().collect())
                }
                (_, Some((a, b))) => Type::Number(a.max(b).max(Basis::Variables)),
                _ => return Err(self.mismatch(otherwise, &a.show(), &b)),
            },
        })
    }

    fn compare(&mut self, whole: &Expr, left: &'a Expr, relation: Relation, right: &'a Expr) -> Result<(), Error> {
        let (a, b) = (self.infer(left)?, self.infer(right)?);
        self.note_round(left, b.family());
        self.note_round(right, a.family());
        if a.is_numeric() && b.is_numeric() && !a.is_none() && !b.is_none() {
            return Ok(());
        } else if matches!(relation, Relation::Eq | Relation::Ne) {
            let can_be_equal = match (&a, &b) {
                (Type::Truth, Type::Truth) => true,
                (Type::Member(first), Type::Member(second)) => a.meets(second) || b.meets(first),
                (Type::Member(sort), other) | (other, Type::Member(sort)) => other.meets(sort),
                _ => false,
            };
            let error = || self.error(whole, format!("these are never equal: {} and {}", a.show(), b.show()));
            return if can_be_equal { Ok(()) } else { Err(error()) };
        }
        match (a.family(), b.family()) {
            (Some(family @ Family::Values(_)), Some(other)) if family == other => _ = self.usage.ordered.insert(family),
            _ if !a.is_numeric() => return Err(self.mismatch(left, "a number", &a)),
            _ if !b.is_numeric() => return Err(self.mismatch(right, "a number", &b)),
            _ => {}
        }
        Ok(())
    }

    fn compute(&mut self, whole: &Expr, left: &'a Expr, operator: Operator, right: &'a Expr) -> Result<Type, Error> {
        let (a, b) = (self.infer(left)?, self.infer(right)?);
        if [&a, &b].iter().any(|ty| ty.family() == Some(Family::Rounds)) {
            let shift = right.as_literal().or(left.as_literal().filter(|_| operator == Operator::Plus));
            return match (operator, shift) {
                (Operator::Minus, Some(1..=MAX_SHIFT)) if !self.is_tested(left) => Err(self
                    .error(whole, "this can be below round 0")
                    .with_help("put it behind a test, as in `r > 0 and ..` or `r == 0 or ..`")),
                (Operator::Plus | Operator::Minus, Some(..=MAX_SHIFT)) => Ok(Type::Member(self.rounds.clone())),
                _ => {
                    Err(self
                        .error(whole, format!("a round can only be compared, or moved by a number up to {MAX_SHIFT}")))
                }
            };
        }
        let a = a.basis().ok_or_else(|| self.mismatch(left, "a number", &a))?;
        let b = b.basis().ok_or_else(|| self.mismatch(right, "a number", &b))?;
        match (operator, a.min(b), a.max(b)) {
            (Operator::Over, ..) if b > Basis::Variables => Err(self.error(whole, ArithmeticError::Divisor)),
            (Operator::Times, low, high)
                if low > Basis::Variables && (low, high) != (Basis::Unknowns, Basis::Parameters) =>
            {
                Err(self.error(whole, ArithmeticError::NotLinear))
            }
            (.., high) => Ok(Type::Number(high)),
        }
    }
}
