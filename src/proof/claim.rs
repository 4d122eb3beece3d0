//! Checks the evidence for one property: the obligations of a proof, or a run.

use super::bundle::{self, File};
use super::manifest::{ENCODING, Proof, StoredRun};
use super::solver::{Program, Reply};
use crate::automaton::run::replay;
use crate::check::verify::Manner;
use crate::check::{ALL_CONFIGURATIONS, Answer, Coverage, Job, Prepared, Status, show_params};
use crate::kernel::schema::Tree;
use crate::source::{Source, count};
use std::path::Path;

pub type Fault = (Status, String);

pub fn failed(message: impl ToString) -> Fault {
    (Status::Failed, message.to_string())
}

pub struct Confirmed {
    /// What was confirmed, and how.
    pub message: String,
    pub coverage: Option<Coverage>,
}

/// One property of a model in a proof folder.
pub struct Claim<'a> {
    pub job: &'a Job,
    pub index: usize,
    pub program: &'a Program,
    pub folder: &'a Path,
    pub encoding: u32,
}

const AGAIN: &str = "this release translates the specification in another way than the one that wrote the folder";

impl Claim<'_> {
    /// Whether the model may have had another automaton when the folder was written. The evidence
    /// is then no use, but the claim can be decided again.
    fn may_be_outdated(&self) -> bool {
        self.encoding == 1 && !self.job.model.is_automaton
    }

    fn read(&self, file: &str) -> Result<String, Fault> {
        let path = self.folder.join(file);
        if !path.is_file() {
            return Err(failed(format!("{file} is missing")));
        }
        let bytes = std::fs::read(path).map_err(|cause| failed(format!("{file} cannot be read: {cause}")))?;
        Ok(Source::new(file, &String::from_utf8_lossy(&bytes)).text)
    }

    pub fn proof(&self, proof: &Proof) -> Result<Confirmed, Fault> {
        let compiled = self.job.model.frontend.compile(self.index, &self.job.model.budget()).map_err(failed)?;
        let prepared = self.job.share(&compiled).map_err(failed)?.0;
        let coverage = self.job.coverage(&compiled, &self.job.model.budget()).map_err(failed)?;
        self.check_scope(proof, &prepared, &coverage)?;
        let stored = proof.obligations.iter().map(|file| self.read(file)).collect::<Result<Vec<_>, _>>()?;
        let (scripts, how) = match self.obligations(&prepared, proof, &stored) {
            Ok(scripts) => (scripts, String::new()),
            Err(_) if self.may_be_outdated() => match self.decide_again()? {
                Answer::Proved { trees, .. } => {
                    (self.scripts(&prepared, &trees, ENCODING)?, format!("proved again, since {AGAIN}; "))
                }
                other => return Err(contradicted(&other)),
            },
            Err(fault) => return Err(fault),
        };
        self.solve(&scripts)?;
        let all = count(scripts.len(), "obligation", "obligations");
        let message =
            format!("{}{}; {how}{} says unsat to {all}", coverage.covers, coverage.remarks(), self.program.name);
        Ok(Confirmed { message, coverage: Some(coverage) })
    }

    /// The manifest must say of a proof just what the model gives.
    fn check_scope(&self, proof: &Proof, prepared: &Prepared, coverage: &Coverage) -> Result<(), Fault> {
        let covers = match self.encoding {
            1 => prepared.parameters_covered().unwrap_or_else(|| ALL_CONFIGURATIONS.into()),
            _ => coverage.covers.clone(),
        };
        if proof.covers != covers {
            return Err(failed(format!("the manifest says `{}`, and the obligations are {covers}", proof.covers)));
        }
        let stated = (proof.general.as_ref(), proof.fixed.as_ref());
        if stated == (Some(&coverage.general), Some(&coverage.fixed_values()))
            || (self.encoding == 1 && stated == (None, None))
        {
            return Ok(());
        }
        let (general, fixed) = (coverage.general.join(", "), serde_json::Value::from(coverage.fixed_values()));
        Err(failed(format!("the manifest misstates what is covered: `general` is [{general}], and `fixed` is {fixed}")))
    }

    fn scripts(&self, prepared: &Prepared, trees: &[Tree], encoding: u32) -> Result<Vec<File>, Fault> {
        let scripts = bundle::scripts(prepared, self.job.model.options.stuttering, trees, encoding);
        scripts.map_err(|why| failed(format!("the tree does not cover every schema: {why}")))
    }

    /// The stored files, if they are just the obligations that the model gives for the stored trees.
    fn obligations(&self, prepared: &Prepared, proof: &Proof, stored: &[String]) -> Result<Vec<File>, Fault> {
        let scripts = self.scripts(prepared, &proof.cases, self.encoding)?;
        if scripts.len() != stored.len() {
            let (leaves, listed) = (scripts.len(), stored.len());
            return Err(failed(format!("the tree has {leaves} leaves, and the manifest lists {listed} obligations")));
        }
        let pairs = proof.obligations.iter().zip(stored).zip(&scripts);
        let differing = pairs.filter(|((_, text), (_, script))| *text != script);
        combined(differing.map(|((file, _), _)| {
            failed(format!("{file} is not the obligation that the model gives for its schema"))
        }))?;
        Ok(proof.obligations.iter().cloned().zip(stored.iter().cloned()).collect())
    }

    fn solve(&self, scripts: &[File]) -> Result<(), Fault> {
        let solver = &self.program.name;
        combined(scripts.iter().filter_map(|(file, script)| match self.program.solve(script) {
            Reply::Unsat => None,
            Reply::Sat => Some(failed(format!("{file} is satisfiable, says {solver}"))),
            Reply::Other(what) => Some((Status::Unknown, format!("on {file}, {solver} {what}"))),
        }))
    }

    pub fn counterexample(&self, file: &str) -> Result<Confirmed, Fault> {
        let rejected = |why: &dyn std::fmt::Display| failed(format!("{file} is not a counterexample: {why}"));
        let stored: StoredRun = serde_json::from_str(&self.read(file)?).map_err(|cause| rejected(&cause))?;
        let (job, prepared) = (self.job, self.job.prepare(self.index, &self.job.model.budget()).map_err(failed)?);
        let replayed = || {
            let run =
                stored.run(&prepared.automaton).ok_or_else(|| rejected(&"its names and rules are not the model's"))?;
            replay(&prepared.automaton, prepared.formula(), &run, job.model.options.stuttering)
                .map_err(|fault| rejected(&fault))?;
            job.model
                .frontend
                .narrate(self.index, &job.unknowns, &run, &job.model.budget())
                .map_err(|why| rejected(&why))?;
            Ok(prepared.automaton.symbols.named(&run.params))
        };
        let message = match replayed() {
            Ok(size) => format!("at {}; the run replays", show_params(&size)),
            Err(_) if self.may_be_outdated() => match self.decide_again()? {
                Answer::Broken(found) => {
                    format!("at {}; found again, since {AGAIN}; the run replays", show_params(found.parameters()))
                }
                other => return Err(contradicted(&other)),
            },
            Err(fault) => return Err(fault),
        };
        Ok(Confirmed { message, coverage: None })
    }

    fn decide_again(&self) -> Result<Answer, Fault> {
        Ok(self.job.verify(self.index, &self.job.model.budget(), Manner::Reproducible).map_err(failed)?.answer)
    }
}

/// The fault of a claim for which this release finds another answer.
fn contradicted(answer: &Answer) -> Fault {
    match answer {
        Answer::Unknown(reason) => (Status::Unknown, format!("{AGAIN}, and cannot decide the property: {reason}")),
        Answer::Broken(found) => {
            failed(format!("{AGAIN}, and finds a run that breaks it at {}", show_params(found.parameters())))
        }
        _ => failed(format!("{AGAIN}, and proves that no run breaks it")),
    }
}

/// All the faults as one, with the worst status.
fn combined(faults: impl Iterator<Item = Fault>) -> Result<(), Fault> {
    faults
        .reduce(|(status, all), (other, message)| (status.max(other), format!("{all}; {message}")))
        .map_or(Ok(()), Err)
}
