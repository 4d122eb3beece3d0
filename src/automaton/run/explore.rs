//! Exhaustive search of an automaton at one size.

use super::config::{Config, Run, Step};
use super::initial::Initial;
use super::instance::Instance;
use super::replay::replay;
use crate::automaton::model::{Automaton, Update};
use crate::automaton::vars::ConfigVar::{Counter, Location};
use crate::automaton::vars::{Cond, Ltl, RuleId, Var};
use crate::logic::search::{Explored, GaveUp, Graph, Move, Path, Size, search};
use crate::source::Error;

/// The most numbers that the stored configurations may hold.
const MAX_CELLS: usize = 200_000_000;

/// Beyond this the search gives up, long before the value of a term could overflow.
const MAX_COUNTER: i64 = 1 << 42;

struct Space<'a> {
    instance: &'a Instance<'a>,
    /// For each counter, a value from which on no atom tells its values apart.
    caps: Vec<Option<i64>>,
    may_halt: bool,
}

impl Graph for Space<'_> {
    type State = Config;
    type Label = Option<RuleId>;
    type Predicate = Cond;

    fn moves(&self, config: &Config) -> Result<Vec<Move<Self>>, GaveUp> {
        let automaton = self.instance.automaton;
        let mut moves = Vec::new();
        let too_large = || Error::new("a counter grows too large");
        for id in automaton.rule_ids().filter(|&id| self.instance.is_enabled(automaton.rule(id), config)) {
            let mut to = self.instance.apply(automaton.rule(id), 1, config).ok_or_else(too_large)?;
            to.counters
                .iter_mut()
                .zip(&self.caps)
                .for_each(|(value, cap)| *value = cap.map_or(*value, |cap| cap.min(*value)));
            if to.counters.iter().any(|&value| value > MAX_COUNTER) {
                return Err(too_large().into());
            }
            moves.push(Move { label: Some(id), to, owes: 0 });
        }
        moves.extend(self.may_halt.then(|| Move { label: None, to: config.clone(), owes: 0 }));
        Ok(moves)
    }

    fn holds(&self, cond: &Cond, config: &Config) -> Result<bool, GaveUp> {
        Ok(self.instance.holds(cond, config))
    }
}

/// Searches for a run that breaks `formula`, and replays the one that it finds.
pub fn explore(automaton: &Automaton, formula: &Ltl, size: &Size) -> Explored<Run> {
    let Some(instance) = Instance::new(automaton, &size.params) else {
        return Explored::gave_up(Error::new("the parameters break the assumptions"));
    };
    let initial = Initial::new(&instance);
    let symbols = &automaton.symbols;
    let (locations, counters) = initial.bounds.split_at(symbols.state.locations.len());

    // What has no bound is sampled: a run found so is real, but finding none says nothing.
    let sample = size.params.iter().fold(2_i64, |sum, &n| sum.saturating_add(n));
    let mut bounds: Vec<_> = locations.iter().map(|bound| bound.unwrap_or(sample)).collect();
    let caps = caps(&instance, formula, bounds.iter().map(|&n| i128::from(n)).sum());
    let counters: Vec<_> = counters.iter().zip(&caps).map(|(bound, cap)| bound.or(*cap)).collect();
    bounds.extend(counters.iter().map(|bound| bound.unwrap_or(sample)));
    let names = symbols.state.locations.iter().chain(&symbols.state.counters);
    let open = locations.iter().chain(&counters).zip(names).find(|(bound, _)| bound.is_none());

    let max_states = size.max_states.min(MAX_CELLS / (bounds.len() + 10));
    let space = Space { instance: &instance, caps, may_halt: size.stuttering && formula.is_liveness() };
    let size = Size { max_states, ..size.clone() };
    let mut explored = search(&space, initial.configs(bounds, &size.budget), formula, &size).and_then(|path| {
        let run = run(&size.params, path);
        let replayed = replay(automaton, formula, &run, size.stuttering);
        replayed.map_err(|fault| Error::new(format!("the run that was found does not replay: {fault}")))?;
        Ok(run)
    });
    if let (Ok(None), Some((_, name))) = (&explored.found, open) {
        explored.found = Err(Error::new(format!("`inits` sets no bound on `{name}`")).into());
    }
    explored
}

fn run(params: &[i64], path: Path<Space>) -> Run {
    let fired = |steps: &[(Option<RuleId>, Config)]| -> Vec<Step> {
        steps.iter().filter_map(|(rule, _)| rule.map(|rule| Step { rule, times: 1 })).collect()
    };
    let (prefix, cycle) = path.steps.split_at(path.loop_start.unwrap_or(path.steps.len()));
    Run::new(params.to_vec(), path.initial, &fired(prefix), path.loop_start.map(|_| fired(cycle)).as_deref())
}

/// A counter has a cap if nothing lowers or copies it, and no atom weighs it against another counter.
fn caps(instance: &Instance, formula: &Ltl, processes: i128) -> Vec<Option<i64>> {
    let automaton = instance.automaton;
    let mut caps = vec![Some(0); automaton.symbols.state.counters.len()];
    let counter = |&(var, c): &(Var, i64)| if let Var::State(Counter(id)) = var { Some((id.0, c)) } else { None };
    for (id, update) in automaton.rules.iter().flat_map(|rule| &rule.updates) {
        match update {
            Update::Add(amount) if *amount < 0 => caps[id.0] = None,
            Update::Add(_) => {}
            Update::Set(term) => term.terms().iter().filter_map(counter).for_each(|(read, _)| caps[read] = None),
        }
    }
    let guards = automaton.rules.iter().map(|rule| &rule.guard);
    for term in guards.chain(&automaton.inits).chain(formula.states()).flat_map(Cond::atoms) {
        let counters: Vec<_> = term.terms().iter().filter_map(counter).collect();
        let one_way = counters.iter().all(|(_, c)| c.signum() == counters[0].1.signum());
        let fixed = term.eval(|var| if var.is_state() { 0 } else { instance.value(var, &Config::default()) });
        let weights =
            term.terms().iter().filter(|(var, _)| matches!(var, Var::State(Location(_)))).map(|(_, c)| c.abs());
        let rest = fixed.abs() + i128::from(weights.max().unwrap_or(0)) * processes;
        for &(id, c) in &counters {
            let needed = i64::try_from(rest / i128::from(c.abs()) + 1).ok().filter(|_| one_way);
            caps[id] = caps[id].zip(needed).map(|(a, b)| a.max(b));
        }
    }
    caps
}
