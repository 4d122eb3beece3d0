//! All values of a template's unknowns with which every property passes.

use super::lower::Lowering;
use super::pattern::Violation;
use super::space::{Axes, Space};
use crate::automaton::{Automaton, Cond, Instantiation, Linear, Var};
use crate::check::{self, Job, NOTHING, Status};
use crate::engine::vacuity::{self, Start};
use crate::engine::{Outcome, Question};
use crate::logic::project::guided::value;
use crate::logic::{MAX_NUMBER, Role};
use crate::smt::Stop;
use crate::source::{Budget, Error, Warning};
use std::sync::Arc;

/// Where there is no bound, the range doubles this often from the first that has a candidate.
const DOUBLINGS: u32 = 8;

/// Where there is no bound, the search ends after this many solutions and undecided candidates.
const MAX_ENDLESS: usize = 32;

/// One question to the engine may take this part of the time, so that the others get theirs.
const PATIENCE: u32 = 4;

/// What the search has found. Values are in the order of the unknowns.
#[derive(Clone, Debug, Default)]
pub struct Synthesis {
    /// In order.
    pub solutions: Vec<Vec<i64>>,
    /// The candidates that were neither proved nor refuted, in order, and why.
    pub undecided: Vec<(Vec<i64>, String)>,
    /// Why some candidates have not been looked at.
    pub unfinished: Option<String>,
    pub candidates: usize,
    pub warnings: Vec<Warning>,
}

impl Synthesis {
    /// Nothing is known yet.
    pub fn open() -> Synthesis {
        Synthesis { unfinished: Some(super::STOPPED.into()), ..Synthesis::default() }
    }

    pub fn is_complete(&self) -> bool {
        self.unfinished.is_none() && self.undecided.is_empty()
    }

    pub fn status(&self) -> Status {
        match (self.is_complete(), self.solutions.is_empty()) {
            (false, _) => Status::Unknown,
            (true, true) => Status::Failed,
            (true, false) => Status::Passed,
        }
    }
}

/// The model's named thresholds with these values for the unknowns, as names and formulas.
pub fn thresholds(job: &Job, values: &[i64]) -> Vec<(String, String)> {
    let signature = &job.model.outline().signature;
    let Ok(with) = Instantiation::new(&signature.symbols, values) else { return Vec::new() };
    let show = |(name, term): &(String, Linear)| Some((name.clone(), with.symbols.show_term(&with.term(term).ok()?)));
    signature.thresholds.iter().filter_map(show).collect()
}

/// Searches, and tells `progress` all that it learns. The job must leave the unknowns open.
pub fn synthesise(job: &Job, budget: &Budget, progress: &dyn Fn(&Synthesis)) -> Result<Synthesis, Error> {
    let symbols = &job.model.outline().signature.symbols;
    if symbols.unknowns.is_empty() {
        let help = "declare them with `unknowns` in a .ta file or `unknown` in a .tav file, or use `tav verify`";
        return Err(job.error("the model has no unknowns").with_help(help));
    }
    let jobs: Vec<Job> = job.selected.iter().map(|&index| job.made_for(index)).collect();
    let (mut goals, mut result) = (Vec::new(), Synthesis::open());
    for (&index, own) in job.selected.iter().zip(&jobs) {
        match check::Lowering::new(own, index, budget) {
            Ok(lowering) => {
                let (template, property) = lowering.automaton();
                goals.push(Goal { index, template: job.constrain(template)?, property, lowering })
            }
            Err(error) => return Ok(Synthesis { unfinished: Some(error.to_string()), ..result }),
        }
    }
    goals.sort_by_key(Goal::is_temporal);
    let template = goals.first().ok_or_else(|| job.error(NOTHING))?.template.clone();

    let mut space = Space::new(symbols.clone(), Axes::Unknowns, budget);
    let lowering = Lowering::new(&template.symbols, &[], &[]);
    let mentions = |cond: &Cond, test: fn(Var) -> bool| cond.vars().any(|var| template.symbols.depends(var, &test));
    let (mixed, ranges): (Vec<_>, Vec<_>) =
        template.assumptions.iter().flat_map(Cond::conjuncts).partition(|cond| mentions(cond, Var::is_natural));
    let mut ranged = Vec::new();
    for range in ranges {
        let range = lowering.cond(range, &mut space.symbols).map_err(|cause| job.error(cause.to_string()))?;
        space.restrict(&range);
        ranged.push(range);
    }
    if space.find(&Cond::TRUE) == Ok(None) {
        return Err(job.error("no values of the unknowns satisfy the assumptions"));
    }
    let start_varies =
        mixed.into_iter().chain(&template.inits).any(|cond| mentions(cond, |var| matches!(var, Var::Unknown(_))));
    if let (false, Ok(Some(values))) = (start_varies, space.find(&Cond::TRUE)) {
        let instance = template.instantiate(&values).map_err(|error| error.in_file(&job.model.source.name))?;
        result.warnings = job.judge_start(&instance, vacuity::start(&instance, budget).ok().as_ref())?;
    }

    let mut search = CandidateSearch { job, budget, goals, space, ranged, start_varies, result };
    search.result.unfinished = search.run(progress).unwrap_or_else(|stop| Some(stop.to_string()));
    Ok(search.result)
}

/// The candidates at which `side`, an unknown or its negative, is more than `radius`.
fn beyond(side: &Linear, radius: i64) -> Cond {
    Cond::atom(side.clone().with_constant(-radius - 1))
}

/// A property, and the template that it is about.
struct Goal<'a> {
    index: usize,
    lowering: check::Lowering<'a>,
    template: Arc<Automaton>,
    property: usize,
}

impl Goal<'_> {
    fn is_temporal(&self) -> bool {
        self.template.properties[self.property].formula.as_cond().is_none()
    }
}

/// What became of a candidate, or of one of its properties.
enum Judgement {
    Passed,
    /// It fails, as all of this region do.
    Refuted(Cond),
    Undecided(String),
}

struct CandidateSearch<'a> {
    job: &'a Job,
    budget: &'a Budget,
    /// Those about the start come first, as they are quick and exclude most. Then the last to refute a candidate.
    goals: Vec<Goal<'a>>,
    /// The candidates that are left.
    space: Space<'a>,
    /// What the assumptions say of the unknowns alone.
    ranged: Vec<Cond>,
    /// Whether it depends on the unknowns that there are parameters with an initial configuration.
    start_varies: bool,
    result: Synthesis,
}

impl CandidateSearch<'_> {
    /// Judges candidates until none is left, or says why it stops before.
    fn run(&mut self, progress: &dyn Fn(&Synthesis)) -> Result<Option<String>, Stop> {
        let mut open = Vec::new();
        for unknown in (0..self.space.symbols.unknowns.len()).map(|index| Linear::from(Axes::Unknowns.var(index))) {
            for side in [unknown.clone(), unknown.negated()] {
                open.extend(self.space.find(&beyond(&side, MAX_NUMBER))?.map(|_| side));
            }
        }
        let (mut radius, mut doublings) = (1, 0);
        loop {
            let near = Cond::any(open.iter().map(|side| beyond(side, radius))).negated();
            let found = self.result.solutions.len() + self.result.undecided.len();
            let enough = !open.is_empty() && found >= MAX_ENDLESS;
            if let Some(values) = self.space.find(&near)?.filter(|_| !enough) {
                self.judge(values)?;
                progress(&self.result);
            } else if self.space.find(&Cond::TRUE)?.is_none() {
                return Ok(None);
            } else if enough || doublings == DOUBLINGS || radius > MAX_NUMBER / 2 {
                return self.endless(&open, radius).map(Some);
            } else {
                doublings += u32::from(self.result.candidates > 0);
                radius *= 2;
            }
        }
    }

    /// Names an unknown that lacks a bound, if possible one that still has candidates past `radius`.
    fn endless(&mut self, open: &[Linear], radius: i64) -> Result<String, Stop> {
        let mut blamed = &open[0];
        for side in open.iter().rev() {
            if self.space.find(&beyond(side, radius))?.is_some() {
                blamed = side;
            }
        }
        let (var, sign) = blamed.terms()[0];
        let name = self.space.symbols.show_var(var);
        let (end, relation) = if sign > 0 { ("upper", "<=") } else { ("lower", ">=") };
        Ok(format!("`{name}` has no {end} bound; give it one, as in --assume \"{name} {relation} {}\"", sign * radius))
    }

    /// Files the candidate, and takes it out of the space.
    fn judge(&mut self, values: Vec<i64>) -> Result<(), Stop> {
        let only = Axes::Unknowns.only(&values).map_err(|_| Stop::Huge)?;
        let mut judgement = Judgement::Passed;
        for position in 0..self.goals.len() {
            match self.check(position, &values, &only)? {
                Judgement::Passed => {}
                undecided @ Judgement::Undecided(_) => judgement = undecided,
                refuted => {
                    judgement = refuted;
                    self.goals[..=position].rotate_right(1);
                    self.goals.sort_by_key(Goal::is_temporal);
                    break;
                }
            }
        }
        self.result.candidates += 1;
        let region = match judgement {
            Judgement::Refuted(region) => {
                let symbols = &self.space.symbols;
                self.result.undecided.retain(|(other, _)| {
                    !self.job.model.is_automaton || !region.holds(|var| value(symbols, other, var))
                });
                Cond::all(region.conjuncts().iter().filter(|part| !self.ranged.contains(part)).cloned())
            }
            Judgement::Passed => {
                self.result.solutions.push(values.clone());
                self.result.solutions.sort();
                only
            }
            Judgement::Undecided(reason) => {
                self.budget.check()?;
                self.result.undecided.push((values.clone(), reason));
                self.result.undecided.sort();
                only
            }
        };
        tracing::debug!(?values, region = self.space.symbols.show_cond(&region), "excluded");
        self.space.restrict(&region.negated());
        Ok(())
    }

    /// Decides one property as `verify` would. `only` is the set of this one candidate.
    fn check(&mut self, position: usize, values: &[i64], only: &Cond) -> Result<Judgement, Stop> {
        let (Goal { index, template, property, lowering }, options) =
            (&mut self.goals[position], &self.job.model.options);
        let heading = &self.job.headings[*index];
        let undecided = |reason: String| Ok(Judgement::Undecided(format!("`{}` is unknown: {reason}", heading.name)));
        self.budget.check()?;
        let budget = self.budget.share(options.timeout / PATIENCE);
        let automaton = match template.instantiate(values) {
            Ok(automaton) => automaton,
            Err(error) => return undecided(error.to_string()),
        };
        if self.start_varies && position == 0 && !matches!(vacuity::start(&automaton, self.budget)?, Start::Open(_)) {
            return Ok(Judgement::Refuted(only.clone()));
        }
        match lowering.is_broken(values, &automaton, &budget) {
            Some(Ok(is_broken)) if is_broken == (heading.role == Role::Claim) => {
                return Ok(Judgement::Refuted(only.clone()));
            }
            Some(Ok(_)) => return Ok(Judgement::Passed),
            Some(Err(doubt)) => return undecided(doubt.to_string()),
            None => {}
        }
        let (formula, stuttering) = (&automaton.properties[*property].formula, options.stuttering);
        let run = match Question::new(&automaton, formula, stuttering, super::wanted(self.job)).decide(&budget) {
            Outcome::Unknown(reason) => return undecided(reason.to_string()),
            Outcome::Holds(_) if heading.role == Role::Claim => return Ok(Judgement::Passed),
            Outcome::Holds(_) => return Ok(Judgement::Refuted(only.clone())),
            Outcome::Violated { run, .. } => run,
        };
        if let Err(doubt) = lowering.confirm(values, &run, self.budget) {
            return undecided(doubt.to_string());
        } else if heading.role != Role::Claim {
            return Ok(Judgement::Passed);
        }
        let violation = Violation { automaton: &automaton, property: *property, stuttering, run }.trimmed();
        let region = violation.unknowns(template, values, &mut self.space.symbols);
        Ok(Judgement::Refuted(region.unwrap_or_else(|_| only.clone())))
    }
}
