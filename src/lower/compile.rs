//! Compiles a ground protocol to a threshold automaton that has every run of it.

use super::amount::Amount;
use super::counters::{Counter, Counters};
use super::fairness;
use super::merge::{self, Merged};
use super::names::{Names, describe, phrase};
use super::phases::count_phases;
use super::receive::{Moment, Receiver};
use super::slice::Slice;
use super::space::{self, Space, location, sum};
use crate::automaton::{Automaton, Cond, ConfigNames, CounterId, Linear, LocationId, Ltl, Property, Rule, Symbols};
use crate::logic::{self, Overflow, Relation};
use crate::source::{Budget, Error, Stage};
use crate::system::expr::Senders;
use crate::system::ground::model::{Protocol, QuantityId};
use indexmap::IndexMap;
use std::sync::Arc;

/// The most local states of [`all_states`].
const MAX_FREE_STATES: usize = 2_000;

/// An automaton, and what its parts stand for.
pub struct Compilation {
    pub automaton: Arc<Automaton>,
    pub slice: Slice,
    pub space: Space,
    /// For each location, its states in `space`.
    pub locations: Vec<Vec<usize>>,
    /// For each rule, its edges in `space`. The self-loops that let a run halt have none.
    pub rules: Vec<Vec<usize>>,
    /// The choices that the automaton reads, and the counters that hold them.
    pub choices: Vec<(usize, CounterId)>,
}

/// The slice of some properties, and the conditions that they and the first state observe.
fn sliced<'p>(protocol: &'p Protocol, properties: &[usize]) -> (Slice, Vec<&'p logic::Cond<QuantityId>>) {
    let formulas = || properties.iter().map(|&index| &protocol.properties[index].formula);
    let observed: Vec<_> = formulas().flat_map(|formula| formula.states()).chain(&protocol.inits).collect();
    (Slice::new(protocol, &observed, formulas().any(|formula| formula.is_liveness())), observed)
}

pub fn has_at_most(protocol: &Protocol, property: usize, states: usize, budget: &Budget) -> bool {
    let (slice, observed) = sliced(protocol, &[property]);
    Space::within(protocol, &slice, &observed, states, budget).is_ok_and(|space| space.is_some())
}

/// One automaton with these properties. It relies on none of the protocol's assumptions.
pub fn compile(protocol: &Protocol, properties: &[usize], budget: &Budget) -> Result<Compilation, Error> {
    budget.enter(Stage::Lowering)?;
    let (slice, observed) = sliced(protocol, properties);
    let space = Space::new(protocol, &slice, &observed, budget)?;
    let properties = properties.iter().map(|&index| &protocol.properties[index]);

    let mut receiver = Receiver::new(protocol, &space, budget);
    let guards = space.edges.iter().map(|edge| receiver.possible(edge.from, &edge.guard, Moment::Any));
    let guards: Vec<_> = guards.collect::<Result<_, _>>()?;
    let mut counters = Counters::new(protocol, &space);
    let monotone = guards.iter().map(|guard| {
        budget.check()?;
        counters.monotone(guard, &receiver.symbols)
    });
    let monotone: Vec<Cond> = monotone.collect::<Result<_, _>>()?;
    let fair = match slice.liveness {
        true => fairness::settled(protocol, &space, &guards, &mut receiver, &mut counters)?,
        false => Cond::TRUE,
    };
    let mut inits = populations(protocol, &space)?;
    for among in [Senders::Leader, Senders::Others] {
        inits.push(counters.with_choices(&logic::Cond::atom(receiver.byzantine(among)?))?);
    }

    let (mut symbols, sender_names): (Symbols, _) = (receiver.symbols.cast(), receiver.names);
    let mut observe = |cond: &logic::Cond<QuantityId>| {
        Ok::<_, Error>(counters.with_choices(&space.count_processes(protocol, cond)?)?)
    };
    for init in &protocol.inits {
        inits.push(space.at_start(&observe(init)?)?);
    }
    let mut automaton = Automaton { assumptions: protocol.signature.cast().assumptions, ..Automaton::default() };
    for property in properties {
        let mut formula = with_first_state(&space, property.formula.try_map(&mut observe)?)?;
        if formula.is_liveness() && fair != Cond::TRUE {
            formula = Ltl::State(fair.clone()).always().eventually().implies(formula);
        }
        automaton.properties.push(Property {
            name: property.name.clone(),
            formula,
            role: property.role,
            position: property.position,
        });
    }
    automaton.inits = [inits, counters.inits()?].concat();
    let edges: Vec<usize> = (0..guards.len()).filter(|&edge| monotone[edge] != Cond::FALSE).collect();
    for &index in &edges {
        let (edge, guard) = (&space.edges[index], monotone[index].clone());
        let (from, to, rule) = (LocationId(edge.from), LocationId(edge.to), &protocol.rules[edge.rule]);
        let (updates, label) = (counters.updates(index), Some(rule.name.clone()));
        automaton.rules.push(Rule { from, to, guard, updates, position: rule.position, label });
    }

    let kinds: Vec<_> = space.states.iter().map(|state| (state.part, state.initial)).collect();
    let Merged { locations, mut rules } = merge::merge(&mut automaton, &kinds)?;
    rules.iter_mut().flatten().for_each(|rule| *rule = edges[*rule]);
    let (mut names, mut phrases) = (Names::new(&symbols), ConfigNames::default());
    for (index, states) in locations.iter().enumerate() {
        symbols.state.locations.push(names.fresh("loc", &describe(protocol, &space, states)));
        phrases.locations.push(phrase(protocol, &space, states));
        if !space.states[states[0]].initial {
            automaton.inits.push(Cond::all_zero([location(index)]));
        }
    }
    if slice.liveness {
        // An infinite run must fire rules, also where there is no correct process.
        let clock = Linear::from(location(locations.len()));
        automaton.inits.push(Cond::compare(&clock, Relation::Eq, &1.into())?);
        symbols.state.locations.push(names.fresh("loc", "clock"));
        phrases.locations.push("1".into());
    }
    for from in (0..symbols.state.locations.len()).map(LocationId) {
        automaton.rules.push(Rule { from, to: from, guard: Cond::TRUE, updates: vec![], position: None, label: None });
        rules.push(Vec::new());
    }
    let mut choices = Vec::new();
    for (index, counter) in counters.all.iter().enumerate() {
        symbols.state.counters.push(match counter {
            Counter::Entered(states) => {
                phrases.counters.push(phrase(protocol, &space, states));
                let words =
                    sender_names.get(&sum(states)).cloned().unwrap_or_else(|| describe(protocol, &space, states));
                names.fresh("n", &words)
            }
            Counter::Crossed(edges) => {
                let crossing = space.crossings().get_index_of(edges).map(|id| logic::Var::State(Amount::Crossed(id)));
                let words = crossing.and_then(|it| sender_names.get(&it.into())).map_or("some", String::as_str);
                phrases.counters.push(format!("count(sent({}))", words.replace("_or_", ", ")));
                names.fresh("n", words)
            }
            Counter::Choice(choice) => {
                choices.push((*choice, CounterId(index)));
                phrases.counters.push(format!("index({})", protocol.choices[*choice].name));
                names.fresh("c", &protocol.choices[*choice].name)
            }
        });
    }
    automaton.inits.retain(|init| *init != Cond::TRUE);
    automaton.phrases = Some(phrases);
    (automaton.name, automaton.symbols) = (names.fresh("Proc", &protocol.name), symbols);
    // Most proofs of liveness need monotone guards. Each part has all processes, and the clock is one more.
    if slice.liveness {
        let total = protocol.correct.cast().times(space.parts.len() as i64)?.plus(&1.into())?;
        count_phases(&mut automaton, &mut names, &total)?;
    }
    Ok(Compilation { automaton: Arc::new(automaton), slice, space, locations, rules, choices })
}

/// Leaves out empty locations where the formula speaks of the first state, so that more can be merged.
fn with_first_state(space: &Space, formula: Ltl) -> Result<Ltl, Overflow> {
    let each = |parts: Vec<Ltl>| parts.into_iter().map(|part| with_first_state(space, part)).collect::<Result<_, _>>();
    Ok(match formula {
        Ltl::State(cond) => Ltl::State(space.at_start(&cond)?),
        Ltl::Not(inner) => with_first_state(space, *inner)?.negated(),
        Ltl::And(parts) => Ltl::And(each(parts)?),
        Ltl::Or(parts) => Ltl::Or(each(parts)?),
        Ltl::Implies(premise, rest) => with_first_state(space, *premise)?.implies(with_first_state(space, *rest)?),
        temporal @ (Ltl::Always(_) | Ltl::Eventually(_)) => temporal,
    })
}

/// Each part starts with every correct process in it, and agrees with the first part on how many
/// have each value of the variables that the two share.
fn populations(protocol: &Protocol, space: &Space) -> Result<Vec<Cond>, Overflow> {
    let mut inits = Vec::new();
    let first = &space.parts[0];
    for (index, part) in space.parts.iter().enumerate() {
        let shared = &part.vars & &first.vars;
        let initial = |part: &space::Part| part.states.clone().filter(|&s| space.states[s].initial).collect::<Vec<_>>();
        if index == 0 || shared.is_empty() {
            inits.push(Cond::compare(&sum(&initial(part)), Relation::Eq, &protocol.correct.cast())?);
            continue;
        }
        let mut alike = IndexMap::<Vec<usize>, [Vec<usize>; 2]>::new();
        for (side, part) in [part, first].into_iter().enumerate() {
            for state in initial(part) {
                let values = shared.iter().map(|var| space.states[state].local[var.0]).collect();
                alike.entry(values).or_default()[side].push(state);
            }
        }
        for [here, there] in alike.values() {
            inits.push(Cond::compare(&sum(here), Relation::Eq, &sum(there))?);
        }
    }
    Ok(inits)
}

/// An automaton whose initial locations stand for all local states, reachable or not, and whose
/// first property is this one.
pub fn all_states(protocol: &Protocol, property: usize, budget: &Budget) -> Result<Arc<Automaton>, Error> {
    let mut open = Protocol { rules: Vec::new(), inits: Vec::new(), ..protocol.clone() };
    open.variables.iter_mut().for_each(|variable| variable.initial = (0..variable.values.len()).collect());
    if !has_at_most(&open, property, MAX_FREE_STATES, budget) {
        return Err(Error::new("a process has too many states to take them all"));
    }
    Ok(compile(&open, &[property], budget)?.automaton)
}
