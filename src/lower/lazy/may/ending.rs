//! The goal of a liveness property, as one of safety.
//!
//! Late enough in a fair run, every process rests or goes round a cycle. What is `always` true from some moment on is
//! true then too. So the goal asks for a finite run that ends in such a state.

use super::conditions::join;
use super::fact::{Cond, Fact};
use super::interpreter::{Interpreter, Scope};
use crate::logic::Ltl;
use crate::source::Error;
use crate::system::expr::{Connective, Expr, ExprKind};
use crate::system::value::combinations;

/// With more ways than this, it is forgotten which beginning goes with which end.
const MAX_WAYS: usize = 16;

/// One way for a formula to have its truth: what happens in a finite part of the run, and what is true in the end.
type Way = (Ltl<Cond>, Cond);

impl<'a> Interpreter<'a> {
    /// Unless the run `halts`, what is true again and again need not be true at any one late moment.
    pub fn may_end(
        &mut self,
        formula: &'a Expr,
        truth: bool,
        halts: bool,
        scope: &mut Scope,
    ) -> Result<Ltl<Cond>, Error> {
        let rest = self.is_set(Fact::Rest, true);
        let ended = |(finite, end): Way| then(finite, &Ltl::State(Cond::all([rest.clone(), end])).eventually());
        Ok(Ltl::Or(self.ways(formula, truth, halts, scope)?.into_iter().map(ended).collect()))
    }

    fn ways(&mut self, formula: &'a Expr, truth: bool, halts: bool, scope: &mut Scope) -> Result<Vec<Way>, Error> {
        let mut later = Scope { at_start: false, ..scope.clone() };
        Ok(match formula.meaning() {
            _ if !formula.is_temporal() => {
                vec![(self.may_ever(formula, truth, scope)?, Cond::TRUE)]
            }
            ExprKind::Not(inner) => self.ways(inner, !truth, halts, scope)?,
            kind @ (ExprKind::Always(inner) | ExprKind::Eventually(inner))
                if matches!(kind, ExprKind::Always(_)) == truth =>
            {
                let now = Ltl::State(self.in_the_end(inner, truth, false, scope)?);
                vec![(now, self.in_the_end(inner, truth, halts, &mut later)?)]
            }
            ExprKind::Always(inner) | ExprKind::Eventually(inner) => {
                let ways = self.ways(inner, truth, halts, &mut later)?.into_iter();
                ways.map(|(finite, end)| (finite.eventually(), end)).collect()
            }
            _ => match self
                .operands(formula, truth, scope, |it, part, truth, scope| it.ways(part, truth, halts, scope))?
            {
                (false, each) => each.concat(),
                (true, each) => each.into_iter().fold(vec![(Ltl::State(Cond::TRUE), Cond::TRUE)], both),
            },
        })
    }

    /// A condition that is true at every late moment, if the formula has this truth at every late moment. If the run
    /// is not known to halt, it is true at any moment at which the formula has this truth.
    fn in_the_end(&mut self, formula: &'a Expr, truth: bool, halts: bool, scope: &mut Scope) -> Result<Cond, Error> {
        Ok(match formula.meaning() {
            _ if !formula.is_temporal() => self.may(formula, truth, scope).and_then(|it| self.finish(&it))?,
            ExprKind::Not(inner) => self.in_the_end(inner, !truth, halts, scope)?,
            kind @ (ExprKind::Always(inner) | ExprKind::Eventually(inner)) => {
                match matches!(kind, ExprKind::Always(_)) == truth || halts {
                    true => self.in_the_end(inner, truth, halts, scope)?,
                    false => Cond::TRUE,
                }
            }
            _ => {
                let of = |it: &mut Self, part, truth, scope: &mut Scope| it.in_the_end(part, truth, halts, scope);
                self.operands(formula, truth, scope, of).map(|(needs_all, parts)| join(needs_all, parts))?
            }
        })
    }

    /// What `of` makes of each operand of a connective or a quantifier, and whether all must have their truth.
    fn operands<T>(
        &mut self,
        formula: &'a Expr,
        truth: bool,
        scope: &mut Scope,
        mut of: impl FnMut(&mut Self, &'a Expr, bool, &mut Scope) -> Result<T, Error>,
    ) -> Result<(bool, Vec<T>), Error> {
        self.budget.check()?;
        match &*formula.kind {
            ExprKind::Defined { body, .. } => self.operands(body, truth, scope, of),
            ExprKind::Connect(left, connective, right) => {
                let left = of(self, left, truth != (*connective == Connective::Implies), scope)?;
                Ok(((*connective == Connective::And) == truth, vec![left, of(self, right, truth, scope)?]))
            }
            ExprKind::Forall(binder, body) | ExprKind::Exists(binder, body) => {
                let (needs_all, items) = self.range(formula, binder, truth, scope);
                let each = items.into_iter().map(|it| scope.with(binder.id, it, |scope| of(self, body, truth, scope)));
                Ok((needs_all, each.collect::<Result<_, _>>()?))
            }
            _ => unreachable!("nothing else is temporal"),
        }
    }
}

/// The ways to take one of each.
fn both(first: Vec<Way>, mut second: Vec<Way>) -> Vec<Way> {
    if first.len() * second.len() > MAX_WAYS {
        let (finite, ends): (Vec<_>, Vec<_>) = second.into_iter().unzip();
        second = vec![(Ltl::Or(finite), Cond::any(ends))];
    }
    let joined = |pair: Vec<Way>| {
        let (finite, ends): (Vec<_>, Vec<_>) = pair.into_iter().unzip();
        (Ltl::And(finite), Cond::all(ends))
    };
    combinations(vec![first, second]).map(joined).collect()
}

/// The formula, with the `end` after each thing that it asks for.
fn then(finite: Ltl<Cond>, end: &Ltl<Cond>) -> Ltl<Cond> {
    match finite {
        _ if finite.as_cond().is_some() => Ltl::And(vec![finite, end.clone()]),
        Ltl::Eventually(inner) => then(*inner, end).eventually(),
        Ltl::Or(parts) => Ltl::Or(parts.into_iter().map(|part| then(part, end)).collect()),
        Ltl::And(parts) => Ltl::And(
            parts.into_iter().map(|part| if part.as_cond().is_some() { part } else { then(part, end) }).collect(),
        ),
        _ => unreachable!("negations have been pushed in"),
    }
}
