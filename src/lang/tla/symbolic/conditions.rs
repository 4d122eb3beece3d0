//! The formulas of a machine as expressions of the system.

use super::decoder::Shared;
use super::emit::{Emitter, Written};
use super::fairness::Rest;
use super::logic::{FieldId, Proposition, Term, TermId, Who};
use super::stop::{Outcome, refuse};
use crate::logic::arithmetic::essential;
use crate::logic::bdd::Bdd;
use crate::logic::{Cond, Derived, Linear, Relation, Var};
use crate::system::build::{all, any, compare, compute, is_plainly, node, not, number, truth};
use crate::system::expr::{Census, Expr, ExprKind, Operator};
use std::collections::BTreeSet;

impl<'d> Emitter<'_, 'd> {
    /// `f` as a condition of the system, right wherever `known` holds.
    pub fn cond(&mut self, f: Bdd<'d>, known: Bdd<'d>) -> Outcome<Expr> {
        let (model, atoms) = (self.model, f.atoms());
        let mut fields = BTreeSet::new();
        for &id in &atoms {
            if let Proposition::Bit { field, who, .. } = model.atom(id) {
                self.add_field(field, Bdd::TRUE)?;
                fields.insert((field, who));
            }
        }
        let known = known & Bdd::all(fields.into_iter().map(|(field, who)| model.coded(field, who)));
        let mut cases = Vec::new();
        for cube in f.cover(known.project(|id| atoms.contains(&id))) {
            let Some(terms) = essential(&model.symbols.borrow(), model.inequalities(&cube)) else { continue };
            let mut parts = Vec::new();
            for (id, is_true) in cube {
                let test = match model.atom(id) {
                    Proposition::Bit { field, value, who: Some(Who::Me) } => self.variables[&field].is(value),
                    Proposition::Bit { field, value, who: None } => self.shared_is(field, value)?,
                    Proposition::Holds(_) => continue,
                    _ => return self.stuck(),
                };
                parts.push(if is_true { test } else { not(test) });
            }
            for term in terms {
                parts.push(self.is_natural(&term)?);
            }
            cases.push(all(parts));
        }
        Ok(any(cases))
    }

    /// How many processes pass a test of [`Who::Me`], among those of which `known` holds.
    pub fn processes(&mut self, test: Bdd<'d>, known: Bdd<'d>) -> Outcome<Expr> {
        if !self.counts.contains_key(&[test, known]) {
            let passes = all([self.cond(test, known)?, self.is_environment(false)]);
            let count = if is_plainly(&passes, false) { number(0) } else { self.draft.census(Census::Count, passes) };
            self.counts.insert([test, known], count);
        }
        Ok(self.counts[&[test, known]].clone())
    }

    /// The same as [`Self::cond`], for the environment to read or for a process.
    pub fn cond_of(&mut self, is_of_environment: bool, f: Bdd<'d>, known: Bdd<'d>) -> Outcome<Expr> {
        let outer = std::mem::replace(&mut self.is_of_environment, is_of_environment);
        let cond = self.cond(f, known);
        self.is_of_environment = outer;
        cond
    }

    /// It reads only numbers of processes that never fall, which schemas need.
    fn shared_is(&mut self, field: FieldId, value: usize) -> Outcome<Expr> {
        let (start, order) = match self.shared[&field].clone() {
            Shared::Ordered { start, order } => (start, order),
            Shared::Held(variable) if self.is_of_environment => return Ok(variable.is(value)),
            Shared::Held(_) => {
                let layers = self.held.iter().flat_map(|held| held.layers(self.model.code(field, value, None)));
                let each = Vec::from_iter(layers).into_iter().map(|[entered, left]| {
                    Ok(all([self.some(Written::Layer(entered))?, not(self.some(Written::Layer(left))?)]))
                });
                return each.collect::<Outcome<Vec<_>>>().map(any);
            }
        };
        let started = start.id.map_or(truth(start.first[0] == value), |choice| {
            compare(node(ExprKind::Choice(choice, None)), Relation::Eq, start.literal(value))
        });
        let flags = order.into_iter().skip_while(|entry| entry.0 != value).map(|(_, flag)| flag);
        let mut rest = flags.map(|flag| flag.map_or(Ok(truth(false)), |flag| self.some(Written::Flag(flag))));
        let reached = any([started, rest.next().expect("the order has each value")?]);
        [Ok(reached)].into_iter().chain(rest.map(|later| later.map(not))).collect::<Outcome<Vec<_>>>().map(all)
    }

    fn some(&mut self, written: Written<'d>) -> Outcome<Expr> {
        if !self.written.contains_key(&written) {
            let test = match written {
                Written::Flag(flag) => node(ExprKind::Variable(flag)),
                Written::Layer(states) => {
                    let known = self.held.as_ref().map_or(Bdd::TRUE, |held| held.states);
                    all([self.is_environment(true), self.cond_of(true, states, known)?])
                }
            };
            let some = if is_plainly(&test, false) { test } else { self.draft.census(Census::Some, test) };
            self.written.insert(written, some);
        }
        Ok(self.written[&written].clone())
    }

    fn stuck<T>(&self) -> Outcome<T> {
        refuse(
            &self.model.spec.next,
            "a condition of this action or of the property relates processes in a way that counts cannot express",
            "let it count processes by their own state",
        )
    }

    fn is_natural(&mut self, term: &Linear<TermId>) -> Outcome<Expr> {
        Ok(compare(self.sum(term)?, Relation::Ge, number(0)))
    }

    /// A condition on the parameters.
    pub fn assumption(&mut self, cond: &Cond<TermId>) -> Outcome<Expr> {
        let mut each = |parts: &[Cond<TermId>]| parts.iter().map(|it| self.assumption(it)).collect::<Outcome<Vec<_>>>();
        match cond {
            Cond::And(parts) => each(parts).map(all),
            Cond::Or(parts) => each(parts).map(any),
            Cond::Atom(term) => self.is_natural(term),
        }
    }

    pub fn sum(&mut self, term: &Linear<TermId>) -> Outcome<Expr> {
        term.terms().iter().try_fold(number(term.constant()), |sum, &(var, factor)| {
            Ok(compute(sum, Operator::Plus, compute(number(factor), Operator::Times, self.quantity(var)?)))
        })
    }

    fn quantity(&mut self, var: Var<TermId>) -> Outcome<Expr> {
        let model = self.model;
        match (var, model.term(var).zip(model.test_of(var, Who::Me))) {
            (Var::Param(param), _) => Ok(node(ExprKind::Constant(Var::Param(param)))),
            (Var::Derived(id), _) => {
                let derived = model.symbols.borrow().derived[id.0].clone();
                let Derived::Quotient { dividend, divisor } = derived else { return self.stuck() };
                let number = compute(self.sum(&dividend)?, Operator::Over, number(divisor));
                Ok(node(ExprKind::Round { up: false, number }))
            }
            (_, Some((Term::Count { .. }, test)))
                if model.term_uses(var).whos.is_empty()
                    && test.atoms().into_iter().all(|id| model.is_bit_of(id, Who::Me)) =>
            {
                self.processes(test, Bdd::TRUE)
            }
            _ => self.stuck(),
        }
    }

    /// A condition that holds, from some point on, in every fair behaviour.
    pub fn fairness(&mut self) -> Outcome<Expr> {
        let model = self.model;
        let Rest { restless, unsettled, spins, separate } = model.rest(&self.guards)?;
        let (reachable, mine) = (model.reachable.get(), |id: usize| model.is_bit_of(id, Who::Me));
        let mut duties = vec![self.cond(!unsettled, Bdd::TRUE)?];
        // One cube at a time, so that each count speaks of few fields.
        let atoms = restless.atoms();
        for cube in restless.cover(reachable.project(|id| atoms.contains(&id))) {
            let (own, others): (Vec<_>, Vec<_>) = cube.into_iter().partition(|&(id, _)| mine(id));
            let (own, others) = (model.diagrams.cube(own), model.diagrams.cube(others));
            let may_spin = if separate { spins.project(mine) } else { Bdd::FALSE };
            for own in [own & may_spin, own & !may_spin].into_iter().filter(|&own| own & reachable != Bdd::FALSE) {
                let excused = (spins & may_spin & own & reachable).project(|id| !mine(id));
                let nobody = compare(self.processes(own, reachable)?, Relation::Le, number(0));
                duties.push(any([nobody, self.cond(!others, Bdd::TRUE)?, self.cond(excused, Bdd::TRUE)?]));
            }
        }
        let anyone = if separate { Bdd::FALSE } else { model.tidy(model.exists(Who::Me, spins)) };
        Ok(any([all(duties), self.cond(anyone, Bdd::TRUE)?]))
    }
}
