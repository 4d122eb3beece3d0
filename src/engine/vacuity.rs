//! Finds out when a proof says less than it seems to.

use super::question::{Outcome, Question, Want};
use crate::automaton::ConfigVar::Counter;
use crate::automaton::{Automaton, Cond, CounterId, Ltl, Var, abridged};
use crate::kernel::frame::Frame;
use crate::kernel::goal::{self, Cut};
use crate::kernel::induction;
use crate::smt::{Prop, Query, Solver, Stop, Sum};
use crate::source::Budget;
use rustc_hash::FxHashSet;

/// The search behind one warning visits dozens of schemas of a small automaton, and one of a large.
const EFFORT: Want = Want::AnyWithin(400);

/// How many premises of one property are checked.
const MAX_PREMISES: usize = 16;

/// What a look at the assumptions and the initial conditions shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Start {
    NoParameters,
    NoConfiguration,
    /// There is an initial configuration. These counters have more than one value in them.
    Open(Vec<CounterId>),
}

pub fn start(automaton: &Automaton, budget: &Budget) -> Result<Start, Stop> {
    let mut frame = Frame::new(automaton, Query::default(), [].into_iter());
    let zero = automaton.starts_zero();
    let one = frame.initial(|var| zero.contains(&var));
    let mut solver = Solver::new(budget);
    solver.load(&frame.query)?;
    if solver.check()?.is_none() {
        let assumed = Frame::new(automaton, Query::default(), [].into_iter());
        return Ok(if Solver::is_unsatisfiable(&assumed.query, budget)? {
            Start::NoParameters
        } else {
            Start::NoConfiguration
        });
    }
    let mut open = Vec::new();
    if one.counters.iter().any(Option::is_some) {
        let other = frame.initial(|var| zero.contains(&var));
        solver.load(&frame.query)?;
        let pairs = one.locations.iter().zip(&other.locations);
        solver.require(&Prop::all(pairs.map(|(a, b)| Sum::from_iter(*a).equals(Sum::from_iter(*b)))));
        for id in (0..one.counters.len()).map(CounterId).filter(|id| one.counters[id.0].is_some()) {
            let differs = one.sum(Var::State(Counter(id))).below(other.sum(Var::State(Counter(id))));
            open.extend(solver.check_with(&differs)?.map(|_| id));
        }
    }
    Ok(Start::Open(open))
}

/// Whether the formula is true of every sequence of configurations, whatever the rules and `inits` are.
pub fn is_trivial(automaton: &Automaton, formula: &Ltl, budget: &Budget) -> bool {
    let refuted = |case: &goal::Case| -> Result<bool, Stop> {
        let moments = induction::finite(case).cuts;
        let mut frame = Frame::new(automaton, Query::default(), moments.iter().map(|cut| &cut.now));
        for Cut { now, .. } in &moments {
            let read: FxHashSet<Var> = now.vars().collect();
            let point = frame.point(String::new(), |var| !read.contains(&var));
            frame.require(now, &point);
        }
        Solver::is_unsatisfiable(&frame.query, budget)
    };
    goal::cases(automaton, formula, false).is_ok_and(|cases| cases.iter().all(|case| refuted(case) == Ok(true)))
}

/// A condition under which a configuration has all that the formula waits for from there on.
fn awaited(formula: &Ltl) -> Cond {
    match formula {
        Ltl::Eventually(inner) => inner.as_cond().unwrap_or(Cond::FALSE),
        Ltl::Implies(_, conclusion) => awaited(conclusion),
        Ltl::And(parts) if formula.is_liveness() => Cond::all(parts.iter().filter(|it| it.is_liveness()).map(awaited)),
        Ltl::Or(parts) => Cond::any(parts.iter().map(awaited)),
        _ => Cond::FALSE,
    }
}

/// Whether every initial configuration already has what the formula waits for.
pub fn waits_for_nothing(automaton: &Automaton, formula: &Ltl, budget: &Budget) -> bool {
    let missing = awaited(formula).negated();
    missing != Cond::TRUE && {
        let mut frame = Frame::new(automaton, Query::default(), [&missing].into_iter());
        let first = frame.initial(|_| false);
        frame.require(&missing, &first);
        Solver::is_unsatisfiable(&frame.query, budget) == Ok(true)
    }
}

/// A premise, and what a run must satisfy to meet it where it stands.
struct Premise {
    text: Ltl,
    met: Ltl,
    /// The premise that this one stands under.
    outer: Option<usize>,
}

fn premises(formula: &Ltl, place: &dyn Fn(Ltl) -> Ltl, outer: Option<usize>, found: &mut Vec<Premise>) {
    let mut under = |text: Ltl, conclusions: &[&Ltl]| {
        if found.len() < MAX_PREMISES {
            let index = Some(found.len());
            found.push(Premise { met: place(text.clone()), text: text.clone(), outer });
            for conclusion in conclusions {
                premises(conclusion, &|inner| place(Ltl::And(vec![text.clone(), inner])), index, found);
            }
        }
    };
    match formula {
        Ltl::Implies(premise, conclusion) => under((**premise).clone(), &[conclusion]),
        // `!p || []q` is how generated files write an implication.
        Ltl::Or(parts) if formula.as_cond().is_none() => {
            let negation = |part: &Ltl| match part {
                Ltl::State(cond) => Some(Ltl::State(cond.negated())),
                Ltl::Not(inner) => Some((**inner).clone()),
                _ => None,
            };
            let conclusions: Vec<_> =
                parts.iter().filter(|part| !matches!(part, Ltl::State(_) | Ltl::Not(_))).collect();
            match parts.iter().filter_map(negation).collect::<Vec<_>>() {
                texts if texts.is_empty() || conclusions.is_empty() => {}
                texts => under(<[Ltl; 1]>::try_from(texts).map_or_else(Ltl::And, |[only]| only), &conclusions),
            }
        }
        Ltl::And(parts) => parts.iter().for_each(|part| premises(part, place, outer, found)),
        Ltl::Always(inner) => premises(inner, &|met| place(met.eventually()), outer, found),
        _ => {}
    }
}

/// The first premise of the formula that no run meets, as text.
pub fn unmet_premise(automaton: &Automaton, formula: &Ltl, stuttering: bool, budget: &Budget) -> Option<String> {
    let mut found = Vec::new();
    // `[] true` asks for an infinite run, as a counterexample to liveness is.
    let kind: Vec<_> = formula.is_liveness().then(|| Ltl::State(Cond::TRUE).always()).into_iter().collect();
    premises(formula, &|met| Ltl::And([&kind[..], &[met]].concat()), None, &mut found);
    let unmet = |&index: &usize| {
        let never = found[index].met.clone().negated();
        matches!(Question::new(automaton, &never, stuttering, EFFORT).decide(budget), Outcome::Holds(_))
    };
    // A run that meets an inner premise meets those around it, so the innermost are asked first.
    let innermost =
        (0..found.len()).filter(|&index| found.iter().all(|other| other.outer != Some(index))).find(unmet)?;
    let outermost = std::iter::successors(Some(innermost), |&index| found[index].outer.filter(unmet)).last()?;
    Some(abridged(&automaton.spoken().show_ltl(&found[outermost].text)))
}

/// The parameters of a run that breaks the formula by halting, if one is found.
pub fn broken_by_halting(automaton: &Automaton, formula: &Ltl, budget: &Budget) -> Option<Vec<i64>> {
    let mut may_stay = vec![false; automaton.symbols.state.locations.len()];
    for rule in automaton.rules.iter().filter(|rule| rule.is_idle() && rule.guard == Cond::TRUE) {
        may_stay[rule.from.0] = true;
    }
    if !formula.is_liveness() || !may_stay.contains(&false) {
        return None;
    }
    match Question::new(automaton, formula, true, EFFORT).decide(budget) {
        Outcome::Violated { run, .. } => Some(run.params),
        _ => None,
    }
}
