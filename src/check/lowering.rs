//! The automaton of a property, for those who ask the engine themselves. If it is lowered lazily, it may have runs
//! that take something for granted, and is then refined.

use super::input::frontend::Compiled;
use super::job::Job;
use super::prepared::Prepared;
use super::refine::{Inquiry, Settled};
use super::results::{Answer, Origin, show_params};
use super::unbounded::{exact_pinnings, sizes_to_search};
use super::verify::Manner;
use crate::automaton::run::{Instance, Run};
use crate::automaton::{Automaton, Union};
use crate::lower::lazy::{Abstraction, Subject};
use crate::source::{Budget, Error};
use crate::system::value::Sizes;
use crate::system::{self, replay::replay};
use std::sync::Arc;

pub struct Lowering<'a> {
    job: &'a Job,
    index: usize,
    compiled: Compiled,
    lazy: Option<(&'a Subject, Abstraction<'a>, Union)>,
    /// Runs of the system that have broken the property, with some values of the unknowns.
    runs: Vec<system::run::Run>,
}

impl<'a> Lowering<'a> {
    pub fn new(job: &'a Job, index: usize, budget: &Budget) -> Result<Self, Error> {
        // A whole automaton needs no refinement, so each of its runs says more.
        let (frontend, runs) = (&job.model.frontend, Vec::new());
        let Some(subject) = frontend.lazy(index, budget).filter(|_| !frontend.is_small(index, budget)) else {
            return Ok(Lowering { job, index, compiled: frontend.compile(index, budget)?, lazy: None, runs });
        };
        let mut abstraction = job.best_abstraction(index, subject, budget)?;
        let union = abstraction.union(budget)?;
        let compiled = Compiled { automaton: union.automaton.clone(), property: 0 };
        Ok(Lowering { job, index, compiled, lazy: Some((subject, abstraction, union)), runs })
    }

    /// It has every run of the model, and none of the options' assumptions.
    pub fn automaton(&self) -> (Arc<Automaton>, usize) {
        (self.compiled.automaton.clone(), self.compiled.property)
    }

    /// Tracks all that the guards of a run read, so that it is a run at other sizes too only where they hold. Says
    /// whether that has changed the automaton.
    pub fn refine(&mut self, unknowns: &[i64], run: &Run, budget: &Budget) -> Result<bool, Error> {
        let Some((_, abstraction, union)) = &mut self.lazy else { return Ok(false) };
        let mut is_refined = false;
        for (case, own) in union.project(run) {
            let followed = abstraction.follow(case, &own, unknowns)?;
            is_refined |= abstraction.refine(case, &followed, false) || abstraction.refine(case, &followed, true);
        }
        if is_refined {
            *union = abstraction.union(budget)?;
            self.compiled.automaton = union.automaton.clone();
        }
        Ok(is_refined)
    }

    /// Whether a run breaks the property with these unknowns, unless it is lowered whole. No one automaton suits all
    /// values, so each is verified by itself, if none of the earlier runs will do. `instance` has its assumptions.
    pub fn is_broken(
        &mut self,
        unknowns: &[i64],
        instance: &Automaton,
        budget: &Budget,
    ) -> Option<Result<bool, Error>> {
        let subject = self.lazy.as_ref()?.0;
        let (system, job) = (&subject.system, self.job.with_unknowns(unknowns));
        let replays = |run: &mut system::run::Run| {
            run.unknowns = unknowns.to_vec();
            Instance::new(instance, &run.params).is_some()
                && replay(system, &system.properties[self.index], run, budget).is_ok()
        };
        if self.runs.iter_mut().any(replays) {
            return Some(Ok(true));
        }
        Some(job.verify(self.index, budget, Manner::Quick).and_then(|report| match report.answer {
            Answer::Unknown(reason) => Err(Error::new(reason)),
            Answer::Broken(found) => {
                self.runs.extend(found.system_run.filter(|_| subject.made_with.is_none()));
                Ok(true)
            }
            Answer::Proved { .. } | Answer::Exhausted { .. } => Ok(false),
        }))
    }

    /// Shows that the model has a run of the same size that breaks the property, or says why it cannot.
    pub fn confirm(&self, unknowns: &[i64], run: &Run, budget: &Budget) -> Result<(), Error> {
        let (job, index) = (self.job, self.index);
        let Some((open, ..)) = self.lazy else {
            return job.narrate(index, unknowns, run, budget).map(drop).map_err(|doubt| Error::new(doubt.to_string()));
        };
        let inquiry = Inquiry { job, index, unknowns, at: Some(&run.params), system: &open.system };
        let has_run = |subject: &Subject| -> Result<bool, Error> {
            Ok(matches!(
                inquiry.settle_first(subject, index, &exact_pinnings(subject, index), budget)?.1,
                Settled::Broken(_)
            ))
        };
        let all = sizes_to_search(job, open).concat();
        if all.is_empty() && has_run(open)? {
            return Ok(());
        }
        for sizes in all {
            if has_run(&job.model.frontend.resized(index, sizes, budget)?)? {
                return Ok(());
            }
        }
        let size = show_params(&open.signature.symbols.named(&run.params));
        Err(Error::new(format!("the automaton has a counterexample at {size}, but none was found in the model")))
    }
}

impl Job {
    /// One automaton with the selected properties. Each that is lowered lazily has its own locations in it.
    pub(super) fn lower_all(&self, budget: &Budget) -> Result<Arc<Automaton>, Error> {
        let (frontend, mut whole, mut parts) = (&self.model.frontend, Vec::new(), Vec::new());
        for &index in &self.selected {
            let job = self.made_for(index);
            let Some(subject) = job.model.frontend.lazy(index, budget) else {
                match job.model.is_made_for_one {
                    true => parts.push(job.model.frontend.automaton(&[index], budget)?),
                    false => whole.push(index),
                }
                continue;
            };
            let mut abstraction = job.best_abstraction(index, subject, budget)?;
            if self.unknowns.len() < subject.system.unknowns.len() {
                abstraction.track_all()?;
            }
            for case in 0..abstraction.cases() {
                parts.push(abstraction.automaton(case, budget)?);
            }
        }
        if !whole.is_empty() || parts.is_empty() {
            parts.push(frontend.automaton(&whole, budget)?);
        }
        Ok(Union::new(&parts)?.automaton)
    }

    /// The automaton that is lowered as `origin` says, with no search. With a run of that, it also says whether
    /// the model has one like it.
    pub fn lower_again(
        &self,
        index: usize,
        origin: &Origin,
        run: Option<&Run>,
        budget: &Budget,
    ) -> Result<Option<(Prepared, bool)>, Error> {
        let Some(open) = self.model.frontend.lazy(index, budget) else { return Ok(None) };
        let resize = |(rounds, values)| {
            let sizes = super::options::Options { rounds, values, ..self.model.options.clone() }.sizes()?;
            self.model.frontend.resized(index, Sizes { siblings: None, ..sizes }, budget)
        };
        let fixed = origin.sizes.map(resize).transpose()?;
        let mut abstraction = Abstraction::of_recipe(fixed.as_ref().unwrap_or(open), index, &origin.recipe, budget)?;
        let union = abstraction.union(budget)?;
        let replays = |(case, own): (usize, Run)| {
            let followed = abstraction.follow(case, &own, &self.unknowns);
            let inquiry = Inquiry { job: self, index, unknowns: &self.unknowns, at: None, system: &open.system };
            followed.and_then(|it| inquiry.realise(&abstraction, (case, &it), &own, budget)).is_ok()
        };
        let is_real = run.is_some_and(|run| abstraction.is_exact() && union.project(run).into_iter().any(replays));
        Ok(Some((Prepared { automaton: self.constrain(union.automaton.clone())?, property: 0 }, is_real)))
    }
}
