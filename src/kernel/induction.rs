//! Proofs by inductive invariant. They need nothing to be monotone.
//!
//! A run that fits a case passes its cuts in order. Each invariant holds at its cut, given the one before,
//! and every step keeps it. So the last holds at the last cut, which it rules out.

use super::certificate::{Clauses, NamedTerm};
use super::frame::{Frame, Point};
use super::goal::{Case, Cut};
use super::uncovered::Uncovered;
use crate::automaton::ConfigVar::{Counter, Location};
use crate::automaton::{Automaton, Cond, CounterId, Linear, LocationId, Update, Var};
use crate::logic::ParamId;
use crate::smt::{Prop, Query, Sum, Sym};
use indexmap::{IndexMap, IndexSet};

/// The name of the constant in a [`NamedTerm`].
pub const ONE: &str = "1";

/// A case of finite runs that some beginning of each run of `case` fits. What holds from a cut on holds at the cut,
/// and what holds again and again does so once more after the last.
pub fn finite(case: &Case) -> Case {
    let Some(recurring) = &case.recurring else { return case.clone() };
    let settled = &case.cuts.last().expect("a case has a first cut").invariant;
    let moments = case.cuts.iter().map(|cut| (&cut.now, &cut.invariant));
    let cuts = moments
        .chain(recurring.iter().map(|now| (now, settled)))
        .map(|(now, invariant)| Cut { now: Cond::all([now.clone(), invariant.clone()]), invariant: Cond::TRUE });
    Case { cuts: cuts.collect(), recurring: None }
}

/// Every condition that a step or the case reads. A value that a rule assigns stands as an atom.
fn conditions(automaton: &Automaton, case: &Case) -> Vec<Cond> {
    let values = automaton.rules.iter().flat_map(|rule| &rule.updates).filter_map(|(_, update)| match update {
        Update::Set(value) => Some(Cond::Atom(value.clone())),
        Update::Add(_) => None,
    });
    let read = automaton.rules.iter().map(|rule| &rule.guard).chain(case.cuts.iter().map(|cut| &cut.now));
    read.cloned().chain(values).collect()
}

pub fn frame<'a>(automaton: &'a Automaton, case: &Case, query: Query) -> Frame<'a> {
    Frame::new(automaton, query, conditions(automaton, case).iter())
}

/// The locations, and then the counters.
pub fn state_vars(automaton: &Automaton) -> impl Iterator<Item = Var> + use<> {
    let names = &automaton.symbols.state;
    let locations = (0..names.locations.len()).map(|id| Location(LocationId(id)));
    locations.chain((0..names.counters.len()).map(|id| Counter(CounterId(id)))).map(Var::State)
}

/// The invariants as conditions. They may speak of what [`frame`] declares, and of a configuration.
pub fn read(automaton: &Automaton, case: &Case, invariants: &[Clauses]) -> Result<Vec<Cond>, Uncovered> {
    let (symbols, conds) = (&automaton.symbols, conditions(automaton, case));
    let used = conds.iter().chain(&automaton.assumptions).chain(&automaton.inits).flat_map(Cond::vars);
    let params = (0..symbols.params.len()).map(|id| Var::Param(ParamId(id)));
    let vars: IndexSet<Var> = params.chain(state_vars(automaton)).chain(used).collect();
    let names: IndexMap<String, Var> = vars.into_iter().map(|var| (symbols.show_var(var), var)).collect();
    let atom = |term: &NamedTerm| {
        let var = |name: &String| names.get(name).copied().ok_or_else(|| Uncovered::NoSuchName { name: name.clone() });
        let terms = term.iter().filter(|(name, _)| *name != ONE).map(|(name, &c)| Ok((var(name)?, i128::from(c))));
        let constant = term.get(ONE).copied().unwrap_or(0).into();
        let term = Linear::new(terms.collect::<Result<Vec<_>, _>>()?, constant);
        term.map(Cond::atom).map_err(|_| Uncovered::HugeInvariant)
    };
    let clause = |atoms: &Vec<NamedTerm>| atoms.iter().map(atom).collect::<Result<Vec<_>, _>>().map(Cond::any);
    invariants.iter().map(|all| all.iter().map(clause).collect::<Result<Vec<_>, _>>().map(Cond::all)).collect()
}

/// The configuration after each rule has fired so often. A rule that sets a counter must be the only one
/// that fires, and fire once. Like every configuration it has no negative number.
pub fn after(frame: &mut Frame, before: &Point, fired: &[Sym], label: String) -> Point {
    let (automaton, after) = (frame.automaton, frame.point(label, |_| false));
    let mut changes: IndexMap<Var, _> =
        state_vars(automaton).map(|var| (var, (before.sum(var), Sum::default()))).collect();
    for (rule, &count) in automaton.rules.iter().zip(fired) {
        changes[&Var::State(Location(rule.from))].0.terms.push((count, -1));
        changes[&Var::State(Location(rule.to))].0.terms.push((count, 1));
        for (counter, update) in &rule.updates {
            let var = Var::State(Counter(*counter));
            match update {
                Update::Add(amount) => changes[&var].0.terms.push((count, (*amount).into())),
                Update::Set(value) => {
                    changes[&var].1.terms.push((count, 1));
                    let is_set = after.sum(var).equals(frame.value(value, before));
                    frame.query.require(Sum::from(count).at_least(1).implies(is_set));
                }
            }
        }
    }
    for (var, (total, setters)) in changes {
        frame.query.require(setters.at_most(0).implies(after.sum(var).equals(total)));
    }
    after
}

/// The configuration after one step from `before`, or after none.
pub fn step(frame: &mut Frame, before: &Point) -> Point {
    let automaton = frame.automaton;
    frame.query.comment(|| "At most one rule fires. FROM->TO.i is 1 if that is rule i.".into());
    let mut fired = Vec::new();
    for (id, rule) in automaton.rule_ids().zip(&automaton.rules) {
        let count = frame.query.natural(|| format!("{}.{}", automaton.ends(id).join("->"), id.0));
        let enabled = [before.sum(Var::State(Location(rule.from))).at_least(1), frame.holds(&rule.guard, before)];
        frame.query.require(Sum::from(count).at_least(1).implies(Prop::all(enabled)));
        fired.push(count);
    }
    frame.query.require(fired.iter().copied().collect::<Sum>().at_most(1));
    frame.query.comment(|| "The configuration after that step.".into());
    after(frame, before, &fired, "after".into())
}

/// The queries, each with its name, that are all unsatisfiable only if no run fits the case.
pub fn queries(
    automaton: &Automaton,
    case: &Case,
    invariants: &[Clauses],
    new: fn() -> Query,
) -> Result<Vec<(String, Query)>, Uncovered> {
    if invariants.len() + 1 != case.cuts.len() {
        return Err(Uncovered::Invariants { needed: case.cuts.len() - 1, given: invariants.len() });
    }
    let (invariants, mut queries) = (read(automaton, case, invariants)?, Vec::new());
    let within = |invariant: &Cond| {
        let mut frame = frame(automaton, case, new());
        frame.query.comment(|| "Any configuration in which the invariant holds.".into());
        let point = frame.point("before".into(), |_| false);
        frame.require(invariant, &point);
        (frame, point)
    };
    let fails = |mut frame: Frame, invariant: &Cond, point: &Point| {
        frame.query.comment(|| "The invariant that should hold here does not.".into());
        frame.require(&invariant.negated(), point);
        frame.query
    };
    for (index, cut) in case.cuts.iter().enumerate() {
        let (mut frame, point) = index.checked_sub(1).map(|before| within(&invariants[before])).unwrap_or_else(|| {
            let mut frame = frame(automaton, case, new());
            let point = frame.initial(|_| false);
            (frame, point)
        });
        frame.query.comment(|| format!("To break the property, here: {}", automaton.symbols.show_cond(&cut.now)));
        frame.require(&cut.now, &point);
        let Some(invariant) = invariants.get(index) else {
            queries.push(("goal".into(), frame.query));
            break;
        };
        queries.push((format!("start{}", index + 1), fails(frame, invariant, &point)));
        let (mut frame, before) = within(invariant);
        let after = step(&mut frame, &before);
        queries.push((format!("step{}", index + 1), fails(frame, invariant, &after)));
    }
    Ok(queries)
}

/// The queries that are all unsatisfiable only if the lemmas hold throughout each run that starts as the case says.
pub fn lemma_queries(
    automaton: &Automaton,
    case: &Case,
    lemmas: &Clauses,
    new: fn() -> Query,
) -> Result<Vec<(String, Query)>, Uncovered> {
    let cuts = vec![case.cuts[0].clone(), Cut { now: Cond::FALSE, invariant: Cond::TRUE }];
    let mut queries = queries(automaton, &Case { cuts, recurring: None }, std::slice::from_ref(lemmas), new)?;
    // The last is about the goal, and there is none here.
    queries.pop();
    Ok(queries)
}

/// The case with lemmas added to its last cut. If they always hold, the same runs fit it.
pub fn given(automaton: &Automaton, case: &Case, lemmas: &Clauses) -> Result<Case, Uncovered> {
    let (mut given, lemmas) = (case.clone(), read(automaton, case, std::slice::from_ref(lemmas))?);
    let last = given.cuts.last_mut().expect("a case has a first cut");
    last.now = Cond::all([last.now.clone()].into_iter().chain(lemmas));
    Ok(given)
}
