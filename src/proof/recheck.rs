//! Checks a proof folder against its models. It searches nothing, and believes nothing in the folder.

use super::bundle;
use super::manifest::{self, Evidence, Manifest, ModelEntry, PropertyEntry, StoredRun};
use super::solver::{Program, Reply};
use crate::check::{Job, Model, Prepared, Status, Verdict};
use crate::engine::Tree;
use crate::run::replay;
use crate::source::{Error, Source, count};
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
    pub seconds: f64,
}

pub struct Recheck {
    folder: PathBuf,
    manifest: Manifest,
}

type Fault = (Status, String);

fn failed(message: impl ToString) -> Fault {
    (Status::Failed, message.to_string())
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
        let checked = |property: Option<&str>, began: Instant, result: Result<String, Fault>| {
            let (status, message) = result.map_or_else(|fault| fault, |message| (Status::Passed, message));
            Checked {
                model: path.display().to_string(),
                property: property.map(Into::into),
                status,
                message,
                seconds: began.elapsed().as_secs_f64(),
            }
        };
        let began = Instant::now();
        let model = match Model::load(&path, &self.manifest.options.options()) {
            Ok(model) if manifest::fingerprint(&model) == entry.sha256 => model,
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

    fn property(&self, job: &Job, entry: &PropertyEntry, program: &Program) -> Result<String, Fault> {
        let index = job
            .headings
            .iter()
            .position(|heading| heading.name == entry.name)
            .ok_or_else(|| failed("the model has no such property"))?;
        let verdict = entry.evidence.verdict(job.headings[index].role);
        if verdict.to_string() != entry.verdict {
            return Err(failed(format!("the manifest says `{}`, and its evidence is for `{verdict}`", entry.verdict)));
        }
        let prepared = || job.prepare(index).map_err(failed);
        let detail = match &entry.evidence {
            Evidence::None(reason) => return Err((Status::Unknown, format!("{}: {reason}", Verdict::Unknown))),
            Evidence::Run(file) => self.counterexample(job, index, &prepared()?, file)?,
            Evidence::Proof { covers, cases, obligations } => {
                let prepared = prepared()?;
                if *covers != prepared.covers() {
                    return Err(failed(format!(
                        "the manifest says `{covers}`, and the obligations are {}",
                        prepared.covers()
                    )));
                }
                self.proof(job, &prepared, cases, obligations, program)?;
                let all = count(obligations.len(), "obligation", "obligations");
                format!("{covers}; {} says unsat to {all}", program.name)
            }
        };
        Ok(format!("{verdict} {detail}"))
    }

    fn read(&self, file: &str) -> Result<String, Fault> {
        let path = self.folder.join(file);
        if !path.is_file() {
            return Err(failed(format!("{file} is missing")));
        }
        let bytes = std::fs::read(path).map_err(|cause| failed(format!("{file} cannot be read: {cause}")))?;
        Ok(Source::new(file, &String::from_utf8_lossy(&bytes)).text)
    }

    fn proof(
        &self,
        job: &Job,
        prepared: &Prepared,
        cases: &[Tree],
        files: &[String],
        program: &Program,
    ) -> Result<(), Fault> {
        let scripts = bundle::scripts(prepared, job.model.options.stuttering, cases);
        let scripts = scripts.map_err(|why| failed(format!("the tree does not cover every schema: {why}")))?;
        if scripts.len() != files.len() {
            return Err(failed(format!(
                "the tree has {} leaves, and the manifest lists {} obligations",
                scripts.len(),
                files.len()
            )));
        }
        let check = |(file, (_, script)): (&String, &bundle::File)| {
            if self.read(file)? != *script {
                return Err(failed(format!("{file} is not the obligation that the model gives for its schema")));
            }
            match program.solve(script) {
                Reply::Unsat => Ok(()),
                Reply::Sat => Err(failed(format!("{file} is satisfiable, says {}", program.name))),
                Reply::Other(what) => Err((Status::Unknown, format!("on {file}, {} {what}", program.name))),
            }
        };
        let faults: Vec<Fault> = files.iter().zip(&scripts).filter_map(|pair| check(pair).err()).collect();
        match faults.iter().map(|&(status, _)| status).max() {
            Some(status) => {
                Err((status, faults.into_iter().map(|(_, message)| message).collect::<Vec<_>>().join("; ")))
            }
            None => Ok(()),
        }
    }

    fn counterexample(&self, job: &Job, index: usize, prepared: &Prepared, file: &str) -> Result<String, Fault> {
        let rejected = |why: &dyn std::fmt::Display| failed(format!("{file} is not a counterexample: {why}"));
        let stored: StoredRun = serde_json::from_str(&self.read(file)?).map_err(|cause| rejected(&cause))?;
        let run =
            stored.run(&prepared.automaton).ok_or_else(|| rejected(&"its names and rules are not the model's"))?;
        replay(&prepared.automaton, prepared.formula(), &run, job.model.options.stuttering)
            .map_err(|fault| rejected(&fault))?;
        job.model.frontend.narrate(index, &job.unknowns, &run).map_err(|why| rejected(&why))?;
        Ok(format!("at {}; the run replays", crate::check::show_params(&prepared.automaton.symbols.named(&run.params))))
    }
}
