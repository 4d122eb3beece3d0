//! Checks one claim of a proof folder, in two links: the stored automaton is proved, and it is the
//! model's automaton. Where this release makes another automaton of the model, it decides the claim again.

use super::evidence::{Examiner, Fitted, Objection, failed};
use super::manifest::{Evidence, Proof, PropertyEntry};
use super::stored::{self, Stored};
use crate::automaton::run::Run;
use crate::check::{
    ALL_CONFIGURATIONS, Answer, Coverage, Job, Manner, Origin, Prepared, PropertyReport, Status, show_params,
};
use crate::kernel::obligation::obligations;
use crate::source::{Budget, Error};
use std::collections::BTreeMap;

/// The most states that are searched for a violation of which the folder has only the size.
const MAX_STATES: usize = 2_000_000;

const ANOTHER_AUTOMATON: &str = "this release makes another automaton of the model than the evidence is about";

/// What is known of the two links. `None` is a link that was not checked.
#[derive(Clone, Default)]
pub struct Links {
    /// The file of the automaton. Format 1 has none, and its evidence is checked against the model's.
    pub file: Option<String>,
    /// The solver has refuted its obligations, or its run replays.
    pub is_proved: Option<bool>,
    pub is_the_models: Option<bool>,
    pub is_decided_again: bool,
}

pub struct Confirmed {
    /// What was confirmed, and how.
    pub message: String,
    pub coverage: Option<Coverage>,
}

/// Evidence that has been checked in full.
pub enum Established {
    /// In these words of the solver.
    Proof(String),
    Run(Run),
}

impl Evidence {
    fn proof(&self) -> Option<&Proof> {
        if let Evidence::Proof(proof) = self { Some(proof) } else { None }
    }
}

impl Examiner<'_> {
    fn establish(&self, fitted: Fitted) -> Result<Established, Objection> {
        match fitted {
            Fitted::Obligations(scripts) => self.solve(&scripts).map(Established::Proof),
            Fitted::Run(run) => Ok(Established::Run(run)),
        }
    }

    /// The first link, for a proof or a run in format 2.
    pub fn check_automaton(
        &self,
        entry: &PropertyEntry,
        links: &mut Links,
    ) -> Result<(Prepared, Established), Objection> {
        let place = entry.automaton.as_ref().ok_or_else(|| failed("the manifest names no automaton for it"))?;
        links.file = Some(place.file.clone());
        let checked = self.automaton(place).and_then(|automaton| {
            let fitted = self.fit(&automaton, entry.evidence.proof(), self.files(&entry.evidence)?)?;
            Ok((automaton, self.establish(fitted)?))
        });
        links.is_proved = checked
            .as_ref()
            .map_or_else(|objection| (objection.status == Status::Failed).then_some(false), |_| Some(true));
        checked
    }
}

/// One property of a model in a proof folder.
pub struct Claim<'a> {
    pub examiner: &'a Examiner<'a>,
    pub job: &'a Job,
    pub index: usize,
    pub entry: &'a PropertyEntry,
    pub format: u32,
}

impl Claim<'_> {
    pub fn check(&self, links: &mut Links) -> Result<Confirmed, Objection> {
        let established = match &self.entry.evidence {
            Evidence::None(reason) => {
                return Err(Objection { status: Status::Unknown, message: format!("unknown: {reason}") });
            }
            Evidence::Size(size) => return self.search(size),
            _ if self.format == 1 => self.in_format_1(links)?,
            _ => self.in_format_2(links)?,
        };
        let coverage = self.entry.evidence.proof().map(|proof| self.check_scope(proof)).transpose()?;
        let how = match established {
            Some(Established::Proof(words)) => Some(words),
            Some(Established::Run(run)) => self.narrate(run)?,
            None => None,
        };
        links.is_decided_again = how.is_none();
        let how = how.map_or_else(|| self.decide_again(), Ok)?;
        let covers: String =
            coverage.iter().map(|coverage| format!("{}{}; ", coverage.covers, coverage.remarks())).collect();
        Ok(Confirmed { message: covers + &how, coverage })
    }

    /// The evidence, if it is about the model's automaton. The first link must hold in any case.
    fn in_format_2(&self, links: &mut Links) -> Result<Option<Established>, Objection> {
        let (automaton, established) = self.examiner.check_automaton(self.entry, links)?;
        let (index, origin, is_proof) = (self.index, self.origin(), self.entry.evidence.proof().is_some());
        let is_same = self.supervise(move |job, budget| {
            let own = match origin {
                // A proof with some rounds is none for all.
                Some(Origin { sizes: Some(_), .. }) if is_proof => None,
                Some(origin) => job.lower_again(index, &origin, None, budget)?.map(|(own, _)| own),
                None if job.model.frontend.is_small(index, budget)
                    || job.model.frontend.lazy(index, budget).is_none() =>
                {
                    Some(job.share(&job.model.frontend.compile(index, budget)?)?.0)
                }
                None => None,
            };
            own.map_or(Ok(false), |own| Ok(stored::is_same(&automaton, &Stored::of(&own)?.prepared)))
        })?;
        links.is_the_models = Some(is_same);
        Ok(is_same.then_some(established))
    }

    /// The same for a folder with no automata. If the user wrote the automaton, no release makes another.
    fn in_format_1(&self, links: &mut Links) -> Result<Option<Established>, Objection> {
        let (evidence, examiner) = (&self.entry.evidence, self.examiner);
        let (files, own) = (examiner.files(evidence)?, self.with_automaton(|_, own, _| Ok(own))?);
        match examiner.fit(&own, evidence.proof(), files.clone()) {
            Ok(fitted) => examiner
                .establish(fitted)
                .map(Some)
                .inspect(|_| (links.is_proved, links.is_the_models) = (Some(true), Some(true))),
            Err(objection) if self.job.model.is_automaton || objection.status == Status::Unknown => Err(objection),
            Err(_) => {
                links.is_the_models = Some(false);
                // They prove nothing about today's automaton, but no release has written one that is not refuted.
                evidence.proof().map_or(Ok(None), |_| examiner.solve_foreign(&files).map(|_| None))
            }
        }
    }

    fn origin(&self) -> Option<Origin> {
        self.entry.automaton.as_ref()?.lowering.clone()
    }

    fn supervise<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Job, &Budget) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        self.job.supervise(&self.job.model.budget(), work)
    }

    /// Hands `work` the automaton that this release makes of the model.
    fn with_automaton<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Job, Prepared, &Budget) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let index = self.index;
        self.supervise(move |job, budget| work(job, job.prepare(index, budget)?, budget))
    }

    /// The manifest must say of a proof just what the model gives.
    fn check_scope(&self, proof: &Proof) -> Result<Coverage, Objection> {
        let (index, format) = (self.index, self.format);
        let (coverage, covers) = self.with_automaton(move |job, own, budget| {
            let coverage = job.coverage(index, &job.lower_roughly(index, budget)?, budget)?;
            let parameters = || own.parameters_covered().unwrap_or_else(|| ALL_CONFIGURATIONS.into());
            let covers = if format == 1 { parameters() } else { coverage.covers.clone() };
            Ok((coverage, covers))
        })?;
        if proof.covers != covers {
            return Err(failed(format!("the manifest says `{}`, and the obligations are {covers}", proof.covers)));
        }
        let stated = (proof.general.as_ref(), proof.fixed.as_ref());
        if stated == (Some(&coverage.general), Some(&coverage.fixed_values()))
            || (format == 1 && stated == (None, None))
        {
            return Ok(coverage);
        }
        let (general, fixed) = (coverage.general.join(", "), serde_json::Value::from(coverage.fixed_values()));
        Err(failed(format!("the manifest misstates what is covered: `general` is [{general}], and `fixed` is {fixed}")))
    }

    /// Replays a run of the model's automaton on the model, and says so if that works.
    fn narrate(&self, run: Run) -> Result<Option<String>, Error> {
        let (index, origin) = (self.index, self.origin());
        self.supervise(move |job, budget| {
            let size = show_params(&job.model.outline().signature.symbols.named(&run.params));
            let replays = match origin {
                Some(origin) => {
                    job.lower_again(index, &origin, Some(&run), budget)?.is_some_and(|(_, is_real)| is_real)
                }
                None => job.narrate(index, &job.unknowns, &run, budget).is_ok(),
            };
            Ok(replays.then(|| format!("at {size}; the run replays")))
        })
    }

    fn search(&self, size: &BTreeMap<String, i64>) -> Result<Confirmed, Objection> {
        let names = &self.job.model.outline().signature.symbols.params;
        let params: Vec<i64> = names.iter().filter_map(|name| size.get(name).copied()).collect();
        self.job.check_size(&params)?;
        let message = match self.job.explore(self.index, &params, MAX_STATES)?.answer {
            Answer::Broken(found) => {
                format!("at {}; exhaustive search finds the run again", show_params(found.parameters()))
            }
            Answer::Unknown(message) => return Err(Objection { status: Status::Unknown, message }),
            _ => return Err(failed("exhaustive search finds no such run at the size in the manifest")),
        };
        Ok(Confirmed { message, coverage: None })
    }

    /// Decides the claim on today's automaton, and has the solver check a proof of it.
    fn decide_again(&self) -> Result<String, Objection> {
        let PropertyReport { answer, prepared, .. } =
            self.job.verify(self.index, &self.job.model.budget(), Manner::Reproducible)?;
        match (answer, self.entry.evidence.proof().is_some()) {
            (Answer::Proved { certificates, .. }, true) => {
                let own = prepared.ok_or_else(|| failed("the new proof has no automaton"))?;
                let scripts = self.supervise(move |job, _| {
                    let all = obligations(&own.automaton, own.property(), job.model.options.stuttering, &certificates);
                    let all = all.map_err(|why| Error::new(why.to_string()))?.into_iter();
                    Ok(all.map(|each| (format!("the new obligation {}", each.node), each.script)).collect::<Vec<_>>())
                })?;
                Ok(format!("proved again, since {ANOTHER_AUTOMATON}; {}", self.examiner.solve(&scripts)?))
            }
            (Answer::Broken(found), false) => Ok(format!(
                "at {}; found again, since {ANOTHER_AUTOMATON}; the run replays",
                show_params(found.parameters())
            )),
            (Answer::Broken(found), true) => Err(failed(format!(
                "{ANOTHER_AUTOMATON}, and finds a run that breaks it at {}",
                show_params(found.parameters())
            ))),
            (Answer::Unknown(reason), _) => Err(Objection {
                status: Status::Unknown,
                message: format!("{ANOTHER_AUTOMATON}, and cannot decide the property: {reason}"),
            }),
            _ => Err(failed(format!("{ANOTHER_AUTOMATON}, and proves that no run breaks it"))),
        }
    }
}
