//! A model with its options applied: which properties to check, under which assumptions.

use super::coverage::Coverage;
use super::input::frontend::Compiled;
use super::model::Model;
use super::prepared::{Prepared, conditions};
use super::results::{Answer, PropertyReport, Report};
use crate::automaton::{Automaton, Cond, Instantiation, Linear, Symbols, Var};
use crate::engine::vacuity::Start;
use crate::lang::ta;
use crate::logic::{Heading, Relation};
use crate::source::{Budget, Error, Source, Warning, with_deep_stack};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// An automaton that several properties may share, so that it is worked on once.
pub struct Shared {
    compiled: Arc<Automaton>,
    automaton: OnceLock<Result<Arc<Automaton>, Error>>,
    pub start: OnceLock<Start>,
    pub coverage: OnceLock<Coverage>,
}

/// Its clones share what has been worked out, so that each can go to a thread of its own.
#[derive(Clone)]
pub struct Job {
    pub model: Arc<Model>,
    pub headings: Arc<[Heading]>,
    /// The properties asked for, as indices into `headings`.
    pub selected: Vec<usize>,
    /// Empty for a template whose unknowns are left open.
    pub unknowns: Vec<i64>,
    /// If another reading of the model is waiting: the time for all that comes after the first try at a proof.
    pub haste: Option<Duration>,
    shared: Arc<Mutex<Vec<Arc<Shared>>>>,
}

impl Job {
    /// A job for a model whose unknowns, if it has any, all have values.
    pub fn new(model: &Model) -> Result<Self, Error> {
        let job = Job::open(model)?;
        let unknowns = &model.outline().signature.symbols.unknowns;
        if job.unknowns.len() == unknowns.len() {
            return Ok(job);
        }
        let missing: Vec<_> = unknowns.iter().filter(|name| job.value_of(name).is_none()).cloned().collect();
        let help = format!("find values with `tav synth`, or give them with `--param {}=0`", missing[0]);
        Err(job.error(format!("this is a template, with the unknowns {}", missing.join(", "))).with_help(help))
    }

    /// A job that may leave unknowns open.
    pub fn open(model: &Model) -> Result<Self, Error> {
        let (options, headings) = (&model.options, &model.outline().headings[..]);
        let (selected, unknowns, shared) = (options.select(headings), Vec::new(), Arc::default());
        let mut job =
            Job { model: Arc::new(model.share()), headings: headings.into(), selected, unknowns, haste: None, shared };
        let names: Vec<&str> = job.headings.iter().map(|heading| heading.name.as_str()).collect();
        if let Some(name) = options.specs.iter().find(|name| !names.contains(&name.as_str())) {
            return Err(job
                .error(format!("there is no property `{name}`; {}", listed("properties", &names)))
                .suggesting(name, names));
        }
        let mut symbols = model.outline().signature.symbols.clone();
        if !options.assumptions.is_empty() || !options.params.is_empty() {
            // Reading an assumption takes a deep stack, and no time to speak of.
            with_deep_stack(|| job.assumed(&mut symbols)).map_err(|_| model.budget().out_of_memory())??;
        }
        job.unknowns =
            symbols.unknowns.iter().map(|name| job.value_of(name)).collect::<Option<_>>().unwrap_or_default();
        Ok(job)
    }

    /// The same job with values for the unknowns that it leaves open.
    pub fn with_unknowns(&self, values: &[i64]) -> Job {
        Job { unknowns: values.to_vec(), shared: Arc::default(), ..self.clone() }
    }

    /// The job in which a property is decided. It is another if the property states its own sizes or good rounds.
    pub fn made_for(&self, index: usize) -> Job {
        let Some((frontend, sizes)) = self.model.frontend.made_for(index) else { return self.clone() };
        let mut model = self.model.read_as(frontend);
        (model.options.rounds, model.options.values, model.is_made_for_one) = (sizes.rounds, sizes.values, true);
        Job { model: Arc::new(model), shared: Arc::default(), ..self.clone() }
    }

    pub(super) fn with_haste(self, haste: Option<Duration>) -> Job {
        Job { haste, ..self }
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
    pub fn automaton(&self, budget: &Budget) -> Result<Arc<Automaton>, Error> {
        let automaton = self.supervise(budget, |job, budget| job.constrain(job.lower_all(budget)?));
        automaton.map_err(|error| error.in_file(&self.model.source.name))
    }

    /// Runs `work` so that it cannot outlast the budget.
    pub fn supervise<T: Send + 'static>(
        &self,
        budget: &Budget,
        work: impl FnOnce(&Job, &Budget) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let job = self.clone();
        budget.supervise(move |budget| work(&job, budget))?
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

    pub fn prepare(&self, index: usize, budget: &Budget) -> Result<Prepared, Error> {
        self.made_for(index).supervise(budget, move |job, budget| Ok(job.share(&job.lower_roughly(index, budget)?)?.0))
    }

    /// What limits every verdict, in words.
    pub(super) fn caveats(&self) -> Vec<String> {
        let mut caveats = self.model.outline().extent.limits();
        if self.model.divides_exactly && self.model.options.assumptions.iter().any(|text| text.contains('/')) {
            caveats.push("`/` rounds down in --assume".into());
        }
        caveats
    }

    /// What limits the results of the selected properties that state their own sizes, each with the property's name.
    pub fn own_caveats(&self) -> Vec<String> {
        let (common, mut own) = (self.caveats(), Vec::new());
        for &index in &self.selected {
            let caveats = self.made_for(index).caveats().into_iter().filter(|it| !common.contains(it));
            own.extend(caveats.map(|caveat| format!("for {}, {caveat}", self.headings[index].name)));
        }
        own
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

    /// Times the work, and keeps it within the budget. A fault in tav itself costs this one answer, and
    /// not the others.
    pub(super) fn guarded(
        &self,
        index: usize,
        budget: &Budget,
        work: impl FnOnce(&Job, &Budget, &mut PropertyReport) -> Result<Answer, Error> + Send + 'static,
    ) -> Result<PropertyReport, Error> {
        let (began, heading) = (Instant::now(), &self.headings[index]);
        let span = tracing::info_span!("property", file = %crate::source::printable(&self.model.source.name), name = heading.name);
        let mut report = PropertyReport::unknown(heading.clone(), "tav met an internal error; please report it".into());
        let inner_span = span.clone();
        let finished = self.supervise(budget, move |job, budget| {
            let _span = inner_span.entered();
            match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(job, budget, &mut report))) {
                Ok(answer) => report.answer = answer?,
                // The solver's bindings panic where it has no memory left.
                Err(_) => budget.check()?,
            }
            Ok(report)
        });
        let mut report = match finished {
            Err(error) if error.is_exhausted() => PropertyReport::unknown(heading.clone(), error.message().into()),
            finished => finished?,
        };
        match &mut report.answer {
            Answer::Unknown(reason) => *reason = budget.explain(reason),
            Answer::Broken(found) if found.fixed.is_empty() => found.fixed = self.model.outline().extent.sized.clone(),
            _ => {}
        }
        report.caveats = self.model.is_made_for_one.then(|| self.caveats());
        report.seconds = began.elapsed().as_secs_f64();
        span.in_scope(|| tracing::info!(verdict = %report.verdict(), seconds = report.seconds));
        Ok(report)
    }

    pub fn report(&self, results: Vec<Result<PropertyReport, Error>>) -> Report {
        let path = self.model.source.name.clone();
        let properties = match results.into_iter().collect::<Result<Vec<_>, _>>() {
            Ok(properties) => properties,
            Err(error) => return Report::failed(path, error),
        };
        let own: Vec<&Vec<String>> =
            properties.iter().filter(|it| it.reading.is_some()).flat_map(|it| &it.caveats).collect();
        let caveats: indexmap::IndexSet<_> = own.iter().copied().flatten().cloned().collect();
        let caveats = if own.is_empty() { self.caveats() } else { caveats.into_iter().collect() };
        let warnings = self.model.outline().warnings.clone();
        let source = Some(self.model.source.clone());
        let mut report = Report { path, source, caveats, warnings, properties: Vec::new(), error: None };
        report.add_warnings(properties.iter().flat_map(|property| &property.warnings));
        report.properties = properties;
        report
    }
}

fn listed(what: &str, names: &[&str]) -> String {
    if names.is_empty() { format!("the model has no {what}") } else { format!("the {what} are {}", names.join(", ")) }
}
