//! A run of an automaton, in sentences.

use crate::automaton::ConfigVar::Counter;
use crate::automaton::run::{Config, Instance, Run, Step, Trace, replay};
use crate::automaton::{Comparison, Cond, CounterId, Linear, LocationId, Ltl, Var, abridged};
use crate::check::Prepared;
use crate::source::count;
use indexmap::IndexSet;

/// The most facts, or alternatives of a formula, that an explanation lists.
const MAX_LISTED: usize = 4;

pub struct Narrative {
    pub initial: String,
    /// One for each step of the run.
    pub steps: Vec<String>,
    /// For each step, where its rule is written.
    pub lines: Vec<Option<usize>>,
    /// What broke, and for an infinite run who is stuck where.
    pub conclusion: Vec<String>,
}

/// What to say where the loop of a run starts. It is empty if the run `halts`.
pub fn loop_mark(halts: bool) -> &'static str {
    if halts { "then the run halts: nothing more happens" } else { "then, again and again:" }
}

fn processes(n: i64) -> String {
    count(n, "process", "processes")
}

/// `None` if the run is not a counterexample, which a replayed one is.
pub fn narrate(prepared: &Prepared, run: &Run) -> Option<Narrative> {
    let instance = Instance::new(&prepared.automaton, &run.params)?;
    let trace = replay(&prepared.automaton, prepared.formula(), run, true).ok()?;
    let teller = Teller { instance, trace };
    let (mut config, mut steps) = (run.initial.clone(), Vec::new());
    for &step in &run.steps {
        let next = teller.instance.after(step, &config)?;
        steps.push(teller.step(step, &config, &next));
        config = next;
    }
    let mut conclusion = Vec::new();
    if let Some(start) = run.loop_start {
        conclusion.extend(teller.stuck(&run.steps[start..], &config));
    }
    teller.broken(prepared.formula(), 0, &mut conclusion);
    let lines = run.steps.iter().map(|step| Some(prepared.automaton.rule(step.rule).position?.line)).collect();
    Some(Narrative { initial: teller.initial(&run.initial), steps, lines, conclusion })
}

struct Teller<'a> {
    instance: Instance<'a>,
    trace: Trace,
}

impl Teller<'_> {
    fn values(&self, vars: impl Iterator<Item = Var>, config: &Config) -> String {
        let symbols = &self.instance.automaton.symbols;
        let each: Vec<_> =
            vars.map(|var| format!("{} = {}", symbols.show_var(var), self.instance.value(var, config))).collect();
        each.join(", ")
    }

    fn initial(&self, config: &Config) -> String {
        let places =
            config.locations.iter().zip(&self.instance.automaton.symbols.state.locations).filter(|(n, _)| **n > 0);
        let places: Vec<_> = places.map(|(&n, name)| format!("{} in {name}", processes(n))).collect();
        let counters =
            (0..config.counters.len()).filter(|&i| config.counters[i] != 0).map(|i| Var::State(Counter(CounterId(i))));
        let counters = self.values(counters, config);
        let places = if places.is_empty() { "no process".into() } else { places.join(", ") };
        if counters.is_empty() { places } else { format!("{places}; {counters}") }
    }

    /// An atom that is true, with the numbers that make it so.
    fn fact(&self, term: &Linear, config: &Config) -> String {
        let symbols = &self.instance.automaton.symbols;
        let Comparison { left, relation, right } = symbols.comparison(term);
        let (name, value, bound) =
            (symbols.show_term(&left), self.instance.eval(&left, config), self.instance.eval(&right, config));
        match relation {
            "==" | "!=" => format!("{name} = {value}"),
            _ => format!("{name} = {value} {relation} {bound}"),
        }
    }

    /// Enough true atoms to make the condition true.
    fn facts(&self, cond: &Cond, config: &Config) -> Vec<String> {
        match cond {
            Cond::Atom(term) => vec![self.fact(term, config)],
            Cond::And(parts) => parts.iter().flat_map(|part| self.facts(part, config)).collect(),
            Cond::Or(parts) => parts
                .iter()
                .find(|part| self.instance.holds(part, config))
                .map_or(Vec::new(), |part| self.facts(part, config)),
        }
    }

    fn because(&self, cond: &Cond, config: &Config) -> String {
        let facts: IndexSet<_> = self.facts(cond, config).into_iter().collect();
        let more = facts.len().saturating_sub(MAX_LISTED);
        let more = (more > 0).then(|| count(more, "more such fact", "more such facts"));
        let facts: Vec<_> = facts.into_iter().take(MAX_LISTED).chain(more).collect();
        if facts.is_empty() { String::new() } else { format!(", because {}", abridged(&facts.join(" and "))) }
    }

    fn step(&self, step: Step, before: &Config, after: &Config) -> String {
        let automaton = self.instance.automaton;
        let (rule, [from, to]) = (automaton.rule(step.rule), automaton.ends(step.rule));
        let who = match step.times {
            times if times > 1 && rule.from == rule.to => format!("1 process, {times} times"),
            times => processes(times),
        };
        let changed = self.values(rule.updates.iter().map(|&(id, _)| Var::State(Counter(id))), after);
        let changed = if changed.is_empty() { changed } else { format!("; now {changed}") };
        let place = rule.position.map_or(String::new(), |at| format!(", line {}", at.line));
        format!("{who}: {from} -> {to}{place}{}{changed}", self.because(&rule.guard, before))
    }

    /// The processes that the loop never moves, and what keeps them.
    fn stuck(&self, cycle: &[Step], config: &Config) -> Vec<String> {
        let automaton = self.instance.automaton;
        let moving = cycle.iter().map(|step| automaton.rule(step.rule)).filter(|rule| rule.from != rule.to);
        let moving: IndexSet<_> = moving.map(|rule| rule.from).collect();
        let resting =
            (0..config.locations.len()).map(LocationId).filter(|id| config.locations[id.0] > 0 && !moving.contains(id));
        let sentence = |id: LocationId| {
            let exits: Vec<_> = automaton.rules.iter().filter(|rule| rule.from == id && rule.to != id).collect();
            let (who, name) = (
                count(config.locations[id.0], "process is", "processes are"),
                &automaton.symbols.state.locations[id.0],
            );
            let closed = Cond::all(exits.iter().map(|rule| rule.guard.negated()));
            match self.trace.configs[self.trace.back..].iter().all(|(_, config)| self.instance.holds(&closed, config)) {
                true if exits.is_empty() => format!("{who} in {name} for ever, and no rule leaves it"),
                true => format!("{who} stuck in {name} for ever{}", self.because(&closed, config)),
                false => format!("{who} stuck in {name} for ever: a rule could lead on, but nothing forces that"),
            }
        };
        resting.map(sentence).collect()
    }

    /// Says why `formula` is false at a position of the trace.
    fn broken(&self, formula: &Ltl, position: usize, said: &mut Vec<String>) {
        let text = |formula: &Ltl| abridged(&self.instance.automaton.symbols.show_ltl(formula));
        let (step, config) = &self.trace.configs[position];
        let when = if *step == 0 { "at the start".into() } else { format!("after step {step}") };
        let is_false = |part: &&Ltl| !self.trace.truth(&self.instance, part)[position];
        match (formula.as_cond(), formula) {
            (Some(whole), _) => {
                let cond = whole.conjuncts().iter().find(|it| !self.instance.holds(it, config)).unwrap_or(&whole);
                let part = if *cond == whole { text(formula) } else { text(&Ltl::State(cond.clone())) };
                said.push(format!("{when}, `{part}` is false{}", self.because(&cond.negated(), config)))
            }
            (_, Ltl::Implies(premise, rest)) => {
                said.extend(premise.as_cond().map(|_| format!("{when}, `{}` is true", text(premise))));
                self.broken(rest, position, said);
            }
            (_, Ltl::And(parts)) => {
                parts.iter().find(is_false).into_iter().for_each(|part| self.broken(part, position, said))
            }
            (_, Ltl::Or(parts)) => {
                // What the run does says more than what one state lacks.
                let (plain, temporal): (Vec<_>, Vec<_>) = parts.iter().partition(|part| part.as_cond().is_some());
                let told = if parts.len() <= MAX_LISTED { parts.iter().collect() } else { temporal };
                told.iter().take(MAX_LISTED).for_each(|part| self.broken(part, position, said));
                let others = parts.len() - told.len().min(MAX_LISTED);
                let example = plain.first().map_or(String::new(), |part| format!(", such as `{}`", text(part)));
                let others = (others > 0).then(|| count(others, "other alternative is", "other alternatives are"));
                said.extend(others.map(|others| format!("{when}, {others} false{example}")));
            }
            (_, Ltl::Always(inner)) => {
                let truth = self.trace.truth(&self.instance, inner);
                let first = (position..truth.len()).chain(self.trace.back..position).find(|&at| !truth[at]);
                self.broken(inner, first.unwrap_or(position), said);
            }
            (_, Ltl::Eventually(inner)) if *step == 0 => said.push(format!("`{}` never happens", text(inner))),
            (_, Ltl::Eventually(inner)) => said.push(format!("{when}, `{}` never happens", text(inner))),
            (_, Ltl::Not(inner)) => said.push(format!("{when}, `{}` is true", text(inner))),
            (_, Ltl::State(_)) => {}
        }
    }
}
