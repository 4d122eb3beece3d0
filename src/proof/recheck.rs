//! Checks a proof folder against its models. It believes nothing in the folder.

use super::claim::{Claim, Confirmed, Links};
use super::evidence::{Examiner, Objection, failed};
use super::manifest::{self, Evidence, Manifest, ModelEntry, PropertyEntry};
use super::solver::Program;
use crate::check::{Coverage, Job, Model, Options, Status};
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
    pub links: Links,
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

    /// The options that the folder was proved with. They limit what it shows.
    pub fn options(&self) -> Vec<String> {
        self.manifest.options.flags()
    }

    /// `limits` has the budget, and `tick` is called as each property is done.
    pub fn run(&self, program: &Program, limits: &Options, tick: &(dyn Fn() + Sync)) -> Vec<Checked> {
        let examiner =
            Examiner { folder: &self.folder, program, options: self.manifest.options.options(&self.folder, limits) };
        self.manifest
            .models
            .par_iter()
            .with_max_len(1)
            .flat_map_iter(|entry| self.model(entry, &examiner, tick))
            .collect()
    }

    fn model(&self, entry: &ModelEntry, examiner: &Examiner, tick: &(dyn Fn() + Sync)) -> Vec<Checked> {
        let (path, began) = (self.folder.join(&entry.path), Instant::now());
        let checked = |property: Option<&str>, began: Instant, result: Result<Confirmed, Objection>, links| {
            let (status, message, coverage) = match result {
                Ok(Confirmed { message, coverage }) => (Status::Passed, message, coverage),
                Err(Objection { status, message }) => (status, message, None),
            };
            let (model, property, seconds) =
                (path.display().to_string(), property.map(Into::into), began.elapsed().as_secs_f64());
            Checked { model, property, status, message, coverage, links, seconds }
        };
        let job = match self.job(&path, entry, &examiner.options) {
            Ok(job) => job,
            Err(objection) => return vec![checked(None, began, Err(objection), self.without_model(entry, examiner))],
        };
        let each = entry.properties.par_iter().with_max_len(1).map(|property| {
            let (began, mut links) = (Instant::now(), Links::default());
            let result = self.property(&job, property, examiner, &mut links);
            tick();
            checked(Some(&property.name), began, result, links)
        });
        let mut results: Vec<_> = each.collect();
        // A shard has only some of the properties. Any other proof must have all that it was asked for.
        let asked = job
            .selected
            .iter()
            .map(|&index| job.headings[index].name.as_str())
            .filter(|_| self.manifest.options.shard.is_none());
        for name in asked.filter(|name| entry.properties.iter().all(|property| property.name != *name)) {
            let objection = failed("the model has this property, and the manifest leaves it out");
            results.push(checked(Some(name), Instant::now(), Err(objection), Links::default()));
        }
        results
    }

    fn job(&self, path: &Path, entry: &ModelEntry, options: &Options) -> Result<Job, Objection> {
        let model = Model::read(path, options)?;
        if manifest::fingerprint(&model, self.manifest.format) != entry.sha256 {
            return Err(failed("the model has changed since the proof was written, so the proof is stale"));
        }
        Ok(Job::new(&model)?)
    }

    /// The first link of all of a model's claims together, which needs nothing but the folder.
    fn without_model(&self, entry: &ModelEntry, examiner: &Examiner) -> Links {
        let has_evidence = |property: &&PropertyEntry| {
            property.automaton.is_some() && matches!(property.evidence, Evidence::Proof(_) | Evidence::Run(_))
        };
        let is_proved = |property: &PropertyEntry| {
            let mut links = Links::default();
            let _ = examiner.check_automaton(property, &mut links);
            links.is_proved
        };
        // One that is unknown is the least, and then one that fails.
        Links {
            is_proved: entry.properties.iter().filter(has_evidence).map(is_proved).min().flatten(),
            ..Links::default()
        }
    }

    fn property(
        &self,
        job: &Job,
        entry: &PropertyEntry,
        examiner: &Examiner,
        links: &mut Links,
    ) -> Result<Confirmed, Objection> {
        let index = job.headings.iter().position(|heading| heading.name == entry.name);
        let index = index.ok_or_else(|| failed("the model has no such property"))?;
        let verdict = entry.evidence.verdict(job.headings[index].role);
        if verdict.to_string() != entry.verdict {
            return Err(failed(format!("the manifest says `{}`, and its evidence is for `{verdict}`", entry.verdict)));
        }
        let is_decided = !matches!(entry.evidence, Evidence::None(_));
        let job =
            &if is_decided { job.in_reading(entry.reading, &job.model.budget())?.made_for(index) } else { job.clone() };
        let confirmed = Claim { examiner, job, index, entry, format: self.manifest.format }.check(links)?;
        Ok(Confirmed { message: format!("{verdict} {}", confirmed.message), ..confirmed })
    }
}
