//! Checks a proof folder against its models. It believes nothing in the folder.

use super::claim::{Claim, Confirmed, Fault, failed};
use super::manifest::{self, Evidence, Manifest, ModelEntry, PropertyEntry};
use super::solver::Program;
use crate::check::{Coverage, Job, Model, Status, Verdict};
use crate::source::Error;
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// What came of one property, or of one model that could not be checked at all.
pub struct Checked {
    pub model: String,
    pub property: Option<String>,
    /// [`Status::Passed`] if the evidence was confirmed.
    pub status: Status,
    /// What was confirmed, or what is wrong.
    pub message: String,
    /// What a proof that was confirmed covers.
    pub coverage: Option<Coverage>,
    pub seconds: f64,
}

pub struct Recheck {
    folder: PathBuf,
    manifest: Manifest,
}

impl Recheck {
    /// Takes the folder, or its manifest.
    pub fn open(folder: &Path) -> Result<Recheck, Error> {
        let folder = folder.parent().filter(|_| folder.is_file() && folder.ends_with(manifest::NAME)).unwrap_or(folder);
        let this = Recheck { folder: folder.into(), manifest: Manifest::read(folder)? };
        if this.count() == 0 {
            Err(Error::new("the manifest lists no property").in_file(&folder.display().to_string()))
        } else {
            Ok(this)
        }
    }

    /// How many properties the manifest lists.
    pub fn count(&self) -> usize {
        self.manifest.models.iter().map(|model| model.properties.len()).sum()
    }

    /// `tick` is called as each property is done.
    pub fn run(&self, program: &Program, tick: &(dyn Fn() + Sync)) -> Vec<Checked> {
        self.manifest
            .models
            .par_iter()
            .with_max_len(1)
            .flat_map_iter(|entry| self.model(entry, program, tick))
            .collect()
    }

    fn model(&self, entry: &ModelEntry, program: &Program, tick: &(dyn Fn() + Sync)) -> Vec<Checked> {
        let path = self.folder.join(&entry.path);
        let checked = |property: Option<&str>, began: Instant, result: Result<Confirmed, Fault>| {
            let (status, message, coverage) = match result {
                Ok(Confirmed { message, coverage }) => (Status::Passed, message, coverage),
                Err((status, message)) => (status, message, None),
            };
            Checked {
                model: path.display().to_string(),
                property: property.map(Into::into),
                status,
                message,
                coverage,
                seconds: began.elapsed().as_secs_f64(),
            }
        };
        let began = Instant::now();
        let model = match Model::read(&path, &self.manifest.options.options()) {
            Ok(model) if manifest::fingerprint(&model, self.manifest.encoding) == entry.sha256 => model,
            Ok(_) => {
                return vec![checked(
                    None,
                    began,
                    Err(failed("the model has changed since the proof was written, so the proof is stale")),
                )];
            }
            Err(error) => return vec![checked(None, began, Err(failed(error)))],
        };
        let job = match Job::new(&model) {
            Ok(job) => job,
            Err(error) => return vec![checked(None, began, Err(failed(error)))],
        };
        let each = entry.properties.par_iter().with_max_len(1).map(|property| {
            let (began, result) = (Instant::now(), self.property(&job, property, program));
            tick();
            checked(Some(&property.name), began, result)
        });
        let mut results: Vec<_> = each.collect();
        // A shard has only some of the properties. Any other proof must have all that it was asked for.
        let asked = job
            .selected
            .iter()
            .map(|&index| job.headings[index].name.as_str())
            .filter(|_| self.manifest.options.shard.is_none());
        for name in asked.filter(|name| entry.properties.iter().all(|property| property.name != *name)) {
            results.push(checked(
                Some(name),
                Instant::now(),
                Err(failed("the model has this property, and the manifest leaves it out")),
            ));
        }
        results
    }

    fn property(&self, job: &Job, entry: &PropertyEntry, program: &Program) -> Result<Confirmed, Fault> {
        let index = job.headings.iter().position(|heading| heading.name == entry.name);
        let index = index.ok_or_else(|| failed("the model has no such property"))?;
        let verdict = entry.evidence.verdict(job.headings[index].role);
        if verdict.to_string() != entry.verdict {
            return Err(failed(format!("the manifest says `{}`, and its evidence is for `{verdict}`", entry.verdict)));
        }
        let claim = Claim { job, index, program, folder: &self.folder, encoding: self.manifest.encoding };
        let confirmed = match &entry.evidence {
            Evidence::None(reason) => return Err((Status::Unknown, format!("{}: {reason}", Verdict::Unknown))),
            Evidence::Run(file) => claim.counterexample(file)?,
            Evidence::Proof(proof) => claim.proof(proof)?,
        };
        Ok(Confirmed { message: format!("{verdict} {}", confirmed.message), ..confirmed })
    }
}
