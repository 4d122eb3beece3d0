//! Decides whether a run is a run of an automaton, and breaks a formula. Every "violated" rests on this.

use super::config::{Config, Run, Step};
use super::instance::Instance;
use crate::automaton::model::{Automaton, Rule, Update};
use crate::automaton::vars::ConfigVar::Counter;
use crate::automaton::vars::{Cond, Linear, Ltl, Var};

/// The most numbers that the configurations of one replay may hold.
const MAX_CELLS: usize = 30_000_000;

/// Why a run is not a counterexample.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("the parameters break the assumptions")]
    Parameters,
    #[error("the first configuration is not initial")]
    NotInitial,
    #[error("step {0} is not enabled")]
    Disabled(usize),
    #[error("a liveness property is broken only by an infinite run")]
    Finite,
    #[error("the run halts, and runs that halt do not count")]
    Halts,
    #[error("the loop cannot repeat for ever")]
    OpenLoop,
    #[error("the run satisfies the property")]
    Satisfied,
    #[error("the run is too long to replay")]
    TooLong,
}

/// The configurations of a run at which an atom of the formula may differ from the one before.
#[derive(Debug)]
pub struct Trace {
    /// Each with the number of the step, from 1, that led to it.
    pub configs: Vec<(usize, Config)>,
    /// The position that follows the last.
    pub back: usize,
}

impl Trace {
    /// The truth of `formula` at each position.
    pub fn truth(&self, instance: &Instance, formula: &Ltl) -> Vec<bool> {
        formula
            .on_lasso(self.configs.len(), self.back, &|cond, position| instance.holds(cond, &self.configs[position].1))
    }
}

pub fn replay(automaton: &Automaton, formula: &Ltl, run: &Run, stuttering: bool) -> Result<Trace, Fault> {
    let instance = Instance::new(automaton, &run.params).ok_or(Fault::Parameters)?;
    let Config { locations, counters } = &run.initial;
    let symbols = &automaton.symbols;
    if (locations.len(), counters.len()) != (symbols.state.locations.len(), symbols.state.counters.len())
        || locations.iter().chain(counters).any(|&n| n < 0)
        || !automaton.inits.iter().all(|cond| instance.holds(cond, &run.initial))
    {
        return Err(Fault::NotInitial);
    }
    match run.loop_start {
        None if formula.is_liveness() => return Err(Fault::Finite),
        Some(start) if start > run.steps.len() => return Err(Fault::OpenLoop),
        Some(_) if run.halts() && formula.is_liveness() && !stuttering => return Err(Fault::Halts),
        _ => {}
    }

    // Firings that change no atom are taken together. The formula has no "next", so it cannot tell.
    let watched: Vec<&Linear> = formula.states().into_iter().flat_map(Cond::atoms).collect();
    let (mut configs, mut back) = (Vec::new(), None);
    let (mut reached_by, mut config) = (0, run.initial.clone());
    for (index, step) in run.steps.iter().enumerate() {
        if run.loop_start == Some(index) {
            back = Some(configs.len());
        }
        let rule = automaton.rules.get(step.rule.0).filter(|_| step.times > 0).ok_or(Fault::Disabled(index))?;
        let mut left = step.times;
        while left > 0 {
            let times = instance.stretch(rule, left, rule.guard.atoms().chain(watched.iter().copied()), &config);
            let next = instance.apply(rule, times, &config).filter(|_| instance.holds(&rule.guard, &config));
            configs.push((reached_by, std::mem::replace(&mut config, next.ok_or(Fault::Disabled(index))?)));
            reached_by = index + 1;
            left -= times;
            if configs.len() * (locations.len() + counters.len() + 10) > MAX_CELLS {
                return Err(Fault::TooLong);
            }
        }
    }
    match (back, run.loop_start) {
        (Some(back), Some(start)) => {
            let rules: Vec<_> = run.steps[start..].iter().map(|step| automaton.rule(step.rule)).collect();
            if !repeats(&instance, &rules, &watched, &configs[back..], &config) {
                return Err(Fault::OpenLoop);
            }
        }
        _ => configs.push((reached_by, config)),
    }
    let trace = Trace { back: back.unwrap_or(configs.len() - 1), configs };
    if trace.truth(&instance, formula)[0] { Err(Fault::Satisfied) } else { Ok(trace) }
}

/// A finite counterexample up to the firing that makes it one. Any other run is left as it is.
pub fn up_to_violation(automaton: &Automaton, formula: &Ltl, run: Run) -> Run {
    let prefix = |mut firings: i128| {
        let shortened = run.steps.iter().map(|step| {
            let times = i128::from(step.times).min(firings);
            firings -= times;
            Step { times: times as i64, ..*step }
        });
        Run { steps: shortened.take_while(|step| step.times > 0).collect(), ..run.clone() }
    };
    let breaks = |firings| replay(automaton, formula, &prefix(firings), false).is_ok();
    let (mut too_few, mut enough) = (-1, run.steps.iter().map(|step| i128::from(step.times)).sum());
    if run.loop_start.is_some() || enough == 0 || !breaks(enough - 1) {
        return run;
    }
    while enough - too_few > 1 {
        let middle = (too_few + enough) / 2;
        *if breaks(middle) { &mut enough } else { &mut too_few } = middle;
    }
    prefix(enough)
}

/// Whether every later round of the loop looks like the first, which passed `round` and led to `end`.
/// Counters may grow from round to round, if that only pushes atoms further the way they already are.
fn repeats(instance: &Instance, rules: &[&Rule], watched: &[&Linear], round: &[(usize, Config)], end: &Config) -> bool {
    let start = &round[0].1;
    let drift = |var| instance.value(var, end) - instance.value(var, start);
    let settled = |term: &Linear| match term.slope(drift) {
        0 => true,
        slope => round.iter().all(|(_, config)| (instance.eval(term, config) >= 0) == (slope > 0)),
    };
    let sets_alike = |rule: &&Rule| {
        rule.updates.iter().all(|(counter, update)| match update {
            Update::Add(_) => true,
            Update::Set(term) => drift(Var::State(Counter(*counter))) == 0 && term.slope(drift) == 0,
        })
    };
    end.locations == start.locations
        && end.counters.iter().zip(&start.counters).all(|(end, start)| end >= start)
        && rules.iter().all(sets_alike)
        && rules.iter().flat_map(|rule| rule.guard.atoms()).chain(watched.iter().copied()).all(settled)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::vars::RuleId;

    const MODEL: &str = "ta M { shared x; parameters N; assume { N >= 2; } locations { A; B; }
        inits { A == N; B == 0; x == 0; }
        rules { 0: A -> B when (x < N - 1) do { x' == x + 1; }; 1: B -> B when (x < 9) do { x' == x + 1; };
                2: B -> B do { x' == x + 1; }; 3: A -> A; }
        spec { few: [](B != 2); leave: <>(A == 0); small: <>(x >= 50); } }";

    fn check(property: usize, n: i64, steps: &[(usize, i64)], loop_start: Option<usize>) -> Result<(), Fault> {
        let automaton = crate::lang::ta::read::parse(MODEL);
        let steps = steps.iter().map(|&(rule, times)| Step { rule: RuleId(rule), times }).collect();
        let initial = Config { locations: vec![n.min(1 << 50), 0], counters: vec![0] };
        replay(
            &automaton,
            &automaton.properties[property].formula,
            &Run { params: vec![n], initial, steps, loop_start },
            false,
        )
        .map(drop)
    }

    #[test]
    fn a_violation_in_the_middle_of_a_long_step_is_seen() {
        assert_eq!(check(0, 1 << 40, &[(0, (1 << 40) - 1)], None), Ok(()));
    }

    #[test]
    fn a_run_is_cut_at_the_firing_that_breaks_the_property() {
        let (automaton, step) = (crate::lang::ta::read::parse(MODEL), |rule, times| Step { rule: RuleId(rule), times });
        let initial = Config { locations: vec![9, 0], counters: vec![0] };
        let run = Run { params: vec![9], initial, steps: vec![step(3, 1), step(0, 7), step(2, 5)], loop_start: None };
        assert_eq!(up_to_violation(&automaton, &automaton.properties[0].formula, run).steps, [step(3, 1), step(0, 2)]);
    }

    #[test]
    fn runs_that_are_not_counterexamples_are_rejected() {
        assert_eq!(check(0, 1, &[], None), Err(Fault::Parameters));
        assert_eq!(check(0, 1 << 51, &[(0, 2)], None), Err(Fault::NotInitial));
        assert_eq!(check(0, 3, &[(0, 3)], None), Err(Fault::Disabled(0)), "the last firing breaks the guard");
        assert_eq!(check(0, 3, &[(2, 1), (0, 2)], None), Err(Fault::Disabled(0)), "nobody is in B");
        assert_eq!(check(0, 3, &[(0, 2), (9, 1)], None), Err(Fault::Disabled(1)));
        assert_eq!(check(0, 3, &[(0, 2), (3, -1)], None), Err(Fault::Disabled(1)));
        assert_eq!(check(0, 3, &[(0, 1)], None), Err(Fault::Satisfied));
        assert_eq!(check(1, 3, &[(0, 1)], None), Err(Fault::Finite));
        assert_eq!(check(1, 3, &[(0, 1)], Some(1)), Err(Fault::Halts));
        assert_eq!(check(1, 3, &[(0, 1)], Some(0)), Err(Fault::OpenLoop));
        assert_eq!(check(1, 3, &[(0, 1)], Some(2)), Err(Fault::OpenLoop));
    }

    #[test]
    fn a_loop_may_grow_a_counter_only_if_no_atom_will_flip() {
        assert_eq!(check(1, 3, &[(0, 1), (2, 1)], Some(1)), Ok(()));
        assert_eq!(check(1, 3, &[(0, 1), (1, 1)], Some(1)), Err(Fault::OpenLoop), "the guard will close");
        assert_eq!(check(2, 3, &[(0, 1), (2, 1)], Some(1)), Err(Fault::OpenLoop), "x will reach 50");
        assert_eq!(check(2, 3, &[(3, 1)], Some(0)), Ok(()));
    }
}
