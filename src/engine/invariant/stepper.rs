//! One step of an automaton in a solver, and the largest set of candidates that it keeps.

use crate::automaton::{Automaton, Linear};
use crate::kernel::frame::{Frame, Point};
use crate::kernel::goal::Case;
use crate::kernel::induction;
use crate::smt::{Prop, Query, Solver, Stop};
use crate::source::Budget;

pub struct Stepper<'a> {
    pub case: &'a Case,
    pub frame: Frame<'a>,
    pub solver: Solver<'a>,
    pub before: Point,
    /// It may be the same as `before`.
    pub after: Point,
}

impl<'a> Stepper<'a> {
    pub fn new(automaton: &'a Automaton, case: &'a Case, budget: &'a Budget) -> Result<Self, Stop> {
        let mut frame = induction::frame(automaton, case, Query::default());
        let before = frame.point(String::new(), |_| false);
        let after = induction::step(&mut frame, &before);
        let mut solver = Solver::new(budget);
        solver.load(&frame.query)?;
        Ok(Stepper { case, frame, solver, before, after })
    }

    pub fn all<'t>(&self, terms: impl IntoIterator<Item = &'t Linear>, point: &Point) -> Prop {
        Prop::all(terms.into_iter().map(|term| self.frame.atom(term, point)))
    }

    /// That `before` is at this cut, given the facts of the phases before it.
    pub fn at_cut(&self, cut: usize, facts: &[Vec<Linear>]) -> Prop {
        let earlier = match cut.checked_sub(1) {
            Some(phase) => self.all(&facts[phase], &self.before),
            None => Prop::all(self.frame.automaton.inits.iter().map(|cond| self.frame.holds(cond, &self.before))),
        };
        Prop::all([earlier, self.frame.holds(&self.case.cuts[cut].now, &self.before)])
    }

    pub fn excludes_goal(&mut self, facts: &[Vec<Linear>]) -> Result<bool, Stop> {
        Ok(self.solver.check_with(&self.at_cut(facts.len(), facts))?.is_none())
    }

    /// For each phase, what is `known` of it, and the most candidates that hold at its cut and after each step.
    pub fn strongest(&mut self, candidates: &[Linear], known: &[Vec<Linear>]) -> Result<Vec<Vec<Linear>>, Stop> {
        let mut facts = Vec::new();
        for phase in 0..self.case.cuts.len() - 1 {
            let known = known.get(phase).map_or(&[][..], Vec::as_slice);
            let mut left: Vec<_> = candidates.iter().filter(|term| !known.contains(term)).collect();
            for is_step in [false, true] {
                loop {
                    let (given, point) = match is_step {
                        false => (self.at_cut(phase, &facts), &self.before),
                        true => (self.all(known.iter().chain(left.iter().copied()), &self.before), &self.after),
                    };
                    let fails = Prop::all([given, self.all(left.iter().copied(), point).negated()]);
                    let Some(model) = self.solver.check_with(&fails)? else { break };
                    left.retain(|term| self.frame.is_true(term, point, &model));
                }
            }
            facts.push(known.iter().chain(left).cloned().collect());
        }
        Ok(facts)
    }
}
