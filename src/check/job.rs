//! A model with its options applied: which properties to check, under which assumptions.

use super::Kind;
use super::coverage::Coverage;
use super::input::frontend::Compiled;
use super::model::Model;
use super::results::{Answer, PropertyReport, Report, show_params};
use crate::automaton::run::Run;
use crate::automaton::{Automaton, Cond, Instantiation, Linear, Ltl, Symbols, Var};
use crate::engine::vacuity::Start;
use crate::lang::ta;
use crate::logic::{Heading, Relation};
use crate::smt::Budget;
use crate::source::{Error, Source, Warning};
use crate::system::story::Story;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Instant;

/// A property in an automaton that has the user's assumptions, and values for its unknowns.
#[derive(Clone)]
pub struct Prepared {
    pub automaton: Arc<Automaton>,
    pub property: usize,
}

impl Prepared {
    pub fn formula(&self) -> &Ltl {
        &self.automaton.properties[self.property].formula
    }
}

/// An automaton that several properties may share, so that it is worked on once.
pub struct Shared {
    compiled: Arc<Automaton>,
    automaton: OnceLock<Result<Arc<Automaton>, Error>>,
    pub start: OnceLock<Option<Start>>,
    coverage: OnceLock<Coverage>,
}

pub struct Job<'a> {
    pub model: &'a Model,
    pub headings: Vec<Heading>,
    /// The properties asked for, as indices into `headings`.
    pub selected: Vec<usize>,
    /// Empty for a template whose unknowns are left open.
    pub unknowns: Vec<i64>,
    shared: Mutex<Vec<Arc<Shared>>>,
}

impl<'a> Job<'a> {
    /// A job for a model whose unknowns, if it has any, all have values.
    pub fn new(model: &'a Model) -> Result<Self, Error> {
        let job = Job::open(model)?;
        let unknowns = &model.frontend.signature().symbols.unknowns;
        if job.unknowns.len() == unknowns.len() {
            return Ok(job);
        }
        let missing: Vec<_> = unknowns.iter().filter(|name| job.value_of(name).is_none()).cloned().collect();
        let help = format!("find values with `tav synth`, or give them with `--param {}=0`", missing[0]);
        Err(job.error(format!("this is a template, with the unknowns {}", missing.join(", "))).with_help(help))
    }

    /// A job that may leave unknowns open.
    pub fn open(model: &'a Model) -> Result<Self, Error> {
        let (options, headings) = (&model.options, model.frontend.headings());
        let asked = |heading: &Heading| {
            (options.specs.is_empty() || options.specs.contains(&heading.name))
                && options.only.is_none_or(|kind| kind == Kind::of(heading))
        };
        let selected = (0..headings.len()).filter(|&index| asked(&headings[index])).collect();
        let mut job = Job { model, headings, selected, unknowns: Vec::new(), shared: Mutex::default() };
        let names: Vec<&str> = job.headings.iter().map(|heading| heading.name.as_str()).collect();
        if let Some(name) = options.specs.iter().find(|name| !names.contains(&name.as_str())) {
            return Err(job
                .error(format!("there is no property `{name}`; {}", listed("properties", &names)))
                .suggesting(name, names));
        }
        let mut symbols = model.frontend.signature().symbols.clone();
        job.assumed(&mut symbols)?;
        job.unknowns =
            symbols.unknowns.iter().map(|name| job.value_of(name)).collect::<Option<_>>().unwrap_or_default();
        Ok(job)
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).in_file(&self.model.source.name)
    }

    pub(super) fn value_of(&self, name: &str) -> Option<i64> {
        self.model.options.params.iter().find(|(other, _)| other == name).map(|&(_, value)| value)
    }

    /// What `--assume` and `--param` add to the assumptions.
    pub fn assumed(&self, symbols: &mut Symbols) -> Result<Vec<Cond>, Error> {
        let options = &self.model.options;
        let mut conds = Vec::new();
        for text in &options.assumptions {
            conds.push(ta::read_assumption(
                &Source::new(format!("{}: --assume", self.model.source.name), text),
                symbols,
            )?);
        }
        for (name, value) in &options.params {
            let names: Vec<&str> = symbols.params.iter().chain(&symbols.unknowns).map(String::as_str).collect();
            let var = match symbols.constant_named(name) {
                Some(Var::Param(_)) if *value < 0 => {
                    Err(self.error(format!("the parameter `{name}` cannot be negative")))
                }
                Some(_) if self.value_of(name) != Some(*value) => {
                    Err(self.error(format!("`{name}` is given two values")))
                }
                Some(var) => Ok(var),
                None => Err(self
                    .error(format!("there is no parameter `{name}`; {}", listed("parameters", &names)))
                    .suggesting(name, names)),
            }?;
            let fixed =
                Linear::number((*value).into()).and_then(|value| Cond::compare(&var.into(), Relation::Eq, &value));
            conds.push(fixed.map_err(|cause| self.error(format!("--param {name}: {cause}")))?);
        }
        Ok(conds)
    }

    /// The automaton with the options' assumptions, and with values for its unknowns if all are given.
    pub fn constrain(&self, mut automaton: Arc<Automaton>) -> Result<Arc<Automaton>, Error> {
        let options = &self.model.options;
        if !options.assumptions.is_empty() || !options.params.is_empty() {
            let automaton = Arc::make_mut(&mut automaton);
            let more = self.assumed(&mut automaton.symbols)?;
            automaton.assumptions.extend(more);
        }
        if let Some(range) = self.broken_range(&automaton) {
            return Err(self.error(format!("the values of the unknowns break the assumption {range}")));
        }
        let instantiated = if self.unknowns.is_empty() { Ok(automaton) } else { automaton.instantiate(&self.unknowns) };
        instantiated.map_err(|error| error.in_file(&self.model.source.name))
    }

    /// An assumption that the values of the unknowns make false, whatever the parameters are.
    fn broken_range(&self, template: &Automaton) -> Option<String> {
        let with = (!self.unknowns.is_empty()).then(|| Instantiation::new(&template.symbols, &self.unknowns))?.ok()?;
        let broken =
            template.assumptions.iter().flat_map(Cond::conjuncts).find(|cond| with.cond(cond) == Ok(Cond::FALSE))?;
        Some(template.symbols.show_cond(broken))
    }

    /// One automaton with all the selected properties, constrained.
    pub fn automaton(&self) -> Result<Arc<Automaton>, Error> {
        self.constrain(
            self.model.frontend.automaton(&self.selected).map_err(|error| error.in_file(&self.model.source.name))?,
        )
    }

    pub fn share(&self, compiled: &Compiled) -> Result<(Prepared, Arc<Shared>), Error> {
        let mut all = self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        let index =
            all.iter().position(|shared| Arc::ptr_eq(&shared.compiled, &compiled.automaton)).unwrap_or_else(|| {
                all.push(Arc::new(Shared {
                    compiled: compiled.automaton.clone(),
                    automaton: OnceLock::new(),
                    start: OnceLock::new(),
                    coverage: OnceLock::new(),
                }));
                all.len() - 1
            });
        let shared = all[index].clone();
        drop(all);
        let automaton = shared.automaton.get_or_init(|| self.constrain(compiled.automaton.clone())).clone()?;
        Ok((Prepared { automaton, property: compiled.property }, shared))
    }

    pub fn prepare(&self, index: usize) -> Result<Prepared, Error> {
        Ok(self.share(&self.model.frontend.compile(index)?)?.0)
    }

    /// What a proof of the property covers, or why that could not be found.
    pub fn coverage(&self, compiled: &Compiled) -> Result<Result<Coverage, String>, Error> {
        let (prepared, shared) = self.share(compiled)?;
        if let Some(known) = shared.coverage.get() {
            return Ok(Ok(known.clone()));
        }
        let measured = self.measure(&prepared, &compiled.automaton, &Budget::until(self.model.options.deadline()));
        let stopped = |stop| format!("it could not be found which sizes a proof covers: {stop}");
        Ok(measured.map(|coverage| shared.coverage.get_or_init(|| coverage).clone()).map_err(stopped))
    }

    /// What limits every verdict, in words.
    pub(super) fn caveats(&self) -> Vec<String> {
        let mut caveats = self.model.frontend.extent().limits();
        if self.model.divides_exactly && self.model.options.assumptions.iter().any(|text| text.contains('/')) {
            caveats.push("`/` rounds down in --assume".into());
        }
        caveats
    }

    /// Replays a run of the property's automaton on the model itself, or says why it does not count.
    pub fn narrate(&self, index: usize, unknowns: &[i64], run: &Run) -> Result<Option<Story>, String> {
        let frontend = &self.model.frontend;
        frontend.narrate(index, unknowns, run).map_err(|why| {
            let size = show_params(&frontend.signature().symbols.named(&run.params));
            format!("the automaton has a counterexample at {size}, but it could not be replayed on the model: {why}")
        })
    }

    /// Fails if there is nothing to start from, and else gives the warnings about open counters.
    pub fn judge_start(&self, automaton: &Automaton, start: Option<&Start>) -> Result<Vec<Warning>, Error> {
        let open = |name| Warning {
            position: None,
            message: format!(
                "`inits` leaves the counter `{name}` open, so verdicts cover all its values; add `{name} == 0;` if it starts at 0"
            ),
        };
        match start {
            Some(Start::NoParameters) => {
                Err(self.error(format!("no parameters satisfy the assumptions {}", conditions(automaton))))
            }
            Some(Start::NoConfiguration) => {
                Err(self.error("there is no initial configuration: nothing satisfies the initial conditions"))
            }
            Some(Start::Open(counters)) if self.model.is_automaton => {
                Ok(counters.iter().map(|id| open(&automaton.symbols.state.counters[id.0])).collect())
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Times the work. A fault in tav itself costs this one answer, and not the others.
    pub(super) fn guarded(
        &self,
        index: usize,
        work: impl FnOnce(&mut PropertyReport) -> Result<Answer, Error>,
    ) -> Result<PropertyReport, Error> {
        let heading = self.headings[index].clone();
        let _span = tracing::info_span!("property", file = %crate::source::printable(&self.model.source.name), name = heading.name).entered();
        let began = Instant::now();
        let answer = Answer::Unknown("tav met an internal error; please report it".into());
        let mut report = PropertyReport { heading, answer, seconds: 0.0, prepared: None, warnings: Vec::new() };
        if let Ok(answer) = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(&mut report))) {
            report.answer = answer?;
        }
        report.seconds = began.elapsed().as_secs_f64();
        tracing::info!(verdict = %report.verdict(), seconds = report.seconds);
        Ok(report)
    }

    pub fn report(&self, results: Vec<Result<PropertyReport, Error>>) -> Report {
        let (path, frontend) = (self.model.source.name.clone(), &self.model.frontend);
        let properties = match results.into_iter().collect::<Result<Vec<_>, _>>() {
            Ok(properties) => properties,
            Err(error) => return Report::failed(path, error),
        };
        let (caveats, warnings) = (self.caveats(), frontend.warnings());
        let mut report = Report { path, caveats, warnings, properties: Vec::new(), error: None };
        report.add_warnings(properties.iter().flat_map(|property| &property.warnings));
        report.properties = properties;
        report
    }
}

fn listed(what: &str, names: &[&str]) -> String {
    if names.is_empty() { format!("the model has no {what}") } else { format!("the {what} are {}", names.join(", ")) }
}

/// The assumptions, as a list.
pub(super) fn conditions(automaton: &Automaton) -> String {
    let texts: indexmap::IndexSet<_> =
        automaton.assumptions.iter().flat_map(|cond| automaton.symbols.show_conjuncts(cond)).collect();
    texts.into_iter().collect::<Vec<_>>().join(", ")
}
