//! Decides a property, and makes the evidence that a folder will hold.

use super::run::StoredRun;
use super::stored::{self, Stored};
use crate::check::{Answer, Job, Manner, PropertyReport};
use crate::engine::{Outcome, Question, Want};
use crate::kernel::certificate::Certificate;
use crate::kernel::obligation::{Obligation, obligations};
use crate::source::{Budget, Error};

/// The evidence for one property.
pub enum Certified {
    Proof {
        automaton: Stored,
        certificates: Vec<Certificate>,
        obligations: Vec<Obligation>,
    },
    Run {
        automaton: Stored,
        run: StoredRun,
    },
    /// The verdict is unknown, or its run was found with no automaton.
    Nothing,
}

/// A property whose evidence cannot be made within its budget is unknown.
pub fn certify(job: &Job, index: usize) -> Result<(PropertyReport, Certified), Error> {
    let budget = job.model.budget();
    let mut report = job.verify(index, &budget, Manner::Reproducible)?;
    if report.reason().is_some() {
        return Ok((report, Certified::Nothing));
    }
    let decided = report.clone();
    let certified =
        job.supervise(&budget, move |job, budget| evidence(job, &decided, budget)).unwrap_or_else(|error| {
            report.answer =
                Answer::Unknown(format!("it was decided, but the evidence could not be written down: {error}"));
            Certified::Nothing
        });
    Ok((report, certified))
}

fn evidence(job: &Job, report: &PropertyReport, budget: &Budget) -> Result<Certified, Error> {
    let (Some(prepared), stuttering) = (&report.prepared, job.model.options.stuttering) else {
        return Ok(Certified::Nothing);
    };
    let automaton = Stored::of(prepared)?;
    let (copy, property) = (&*automaton.prepared.automaton, automaton.prepared.property());
    let changed = || Error::new("the printed automaton has another verdict; please report this");
    match (&report.answer, report.counterexample().and_then(|found| found.run.as_ref())) {
        (Answer::Proved { certificates, .. }, _) => {
            let question = Question::new(copy, &property.formula, stuttering, Want::Any);
            let certificates = match stored::is_same(prepared, &automaton.prepared) {
                true => certificates.clone(),
                false => match budget.isolate(|| question.decide(budget))? {
                    Outcome::Holds(certificates) => certificates,
                    Outcome::Unknown(reason) => return Err(Error::new(reason.to_string())),
                    Outcome::Violated { .. } => return Err(changed()),
                },
            };
            let obligations =
                obligations(copy, property, stuttering, &certificates).map_err(|why| Error::new(why.to_string()))?;
            Ok(Certified::Proof { automaton, certificates, obligations })
        }
        (_, Some(run)) => {
            crate::automaton::run::replay(copy, &property.formula, run, stuttering).map_err(|_| changed())?;
            Ok(Certified::Run { run: StoredRun::new(copy, run), automaton })
        }
        _ => Ok(Certified::Nothing),
    }
}
