//! Verifies a model again with each guard made weaker, to find the checks that no property depends on.

use super::job::Job;
use super::model::Model;
use super::options::Options;
use super::results::{Answer, PropertyReport, Report};
use super::verify::Manner;
use crate::lang::mutation::Mutation;
use crate::lang::{ta, tav};
use crate::logic::Role;
use crate::source::{Error, with_deep_stack};
use rayon::prelude::*;
use std::time::Duration;

/// Unless a time is given, each property of a changed model gets so many times what the slowest took before, and at
/// least `LEAST_TIME`.
const PATIENCE: f64 = 10.0;
const LEAST_TIME: Duration = Duration::from_secs(20);

pub enum Fate {
    /// All the properties still hold.
    Survives,
    /// This one is violated.
    Killed(Box<PropertyReport>),
    /// None is violated, and this one is not proved.
    Unknown(Box<PropertyReport>),
    /// The changed text is no model, as when it has lost the test that makes a value fit.
    Refused,
}

pub struct Mutant {
    pub line: usize,
    pub change: String,
    pub fate: Fate,
}

/// A model with its verdicts, and the changes to try.
pub struct Trial<'a> {
    model: &'a Model,
    pub before: Report,
    pub mutations: Vec<Mutation>,
    /// They ask for the properties that hold, with those of safety first.
    options: Options,
}

impl<'a> Trial<'a> {
    /// Witnesses and expected violations are left out: a weaker guard keeps their runs.
    pub fn new(model: &'a Model, is_time_given: bool) -> Result<Self, Error> {
        let job = Job::new(model)?;
        if model.readings.is_some() {
            return Err(job.error("only the guards of a .tav or a .ta file can be changed"));
        }
        let list = if model.is_automaton { ta::mutations } else { tav::mutations };
        let mutations = with_deep_stack(|| list(&model.source)).map_err(|_| model.budget().out_of_memory())??;
        let claims = job.selected.par_iter().with_max_len(1).filter(|&&it| job.headings[it].role == Role::Claim);
        let mut before = job.report(claims.map(|&index| job.verify(index, &model.budget(), Manner::Quick)).collect());
        before.error.take().map_or(Ok(()), Err)?;
        let mut holding = Vec::from_iter(before.properties.iter().filter(|property| property.passed()));
        if holding.is_empty() {
            let error = job.error("no property holds, so none could notice a change");
            return Err(error.with_help("run `tav verify` first"));
        }
        holding.sort_by_key(|property| property.heading.liveness);
        let slowest = holding.iter().map(|property| property.seconds).fold(0.0, f64::max);
        let timeout = Duration::from_secs_f64(slowest * PATIENCE).max(LEAST_TIME);
        let options = Options {
            specs: holding.iter().map(|property| property.name().into()).collect(),
            timeout: if is_time_given { model.options.timeout } else { timeout },
            ..model.options.clone()
        };
        Ok(Trial { model, before, mutations, options })
    }

    pub fn try_one(&self, mutation: &Mutation) -> Result<Mutant, Error> {
        let source = &self.model.source;
        let fate = match Model::from_text(&source.name, &mutation.apply(&source.text), &self.options) {
            Ok(changed) => self.fate(&changed)?,
            Err(error) if error.is_exhausted() => return Err(error),
            Err(_) => Fate::Refused,
        };
        Ok(Mutant { line: source.position(mutation.span.start).line, change: mutation.change.clone(), fate })
    }

    fn fate(&self, changed: &Model) -> Result<Fate, Error> {
        let (job, mut fate) = (Job::new(changed)?, Fate::Survives);
        let index = |name: &String| job.headings.iter().position(|heading| heading.name == *name);
        for index in self.options.specs.iter().filter_map(index) {
            let report = job.verify(index, &changed.budget(), Manner::Quick)?;
            match (&report.answer, &fate) {
                (Answer::Broken(_), _) => return Ok(Fate::Killed(Box::new(report))),
                (Answer::Unknown(_), Fate::Survives) => fate = Fate::Unknown(Box::new(report)),
                _ => {}
            }
        }
        Ok(fate)
    }
}
