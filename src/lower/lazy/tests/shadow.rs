//! Follows a run of the system through the automaton of one case, step by step.

use super::measure::Measure;
use super::walk::Walk;
use crate::automaton::run::{Config, Instance, Run, Step, replay};
use crate::automaton::{ConfigVar, CounterId, RuleId, Var};
use crate::lower::lazy::case::{Case, Lowered};

use crate::lower::lazy::may::fact::{Chosen, Fact, FactId};
use crate::lower::lazy::product::Part;
use crate::lower::lazy::tracking::Flag;
use crate::system::eval::Local;

use crate::system::run::Payload;

use indexmap::IndexMap;
use std::ops::RangeInclusive;

/// No more shadows than this are kept. To drop one can only make the test fail.
const MAX_SHADOWS: usize = 300;

/// One way in which the automaton has kept up so far.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Shadow {
    /// For each correct process, its node in each part.
    nodes: Vec<Vec<usize>>,
    config: Config,
    /// The truths of the property's conditions, whenever one has changed.
    history: Vec<Vec<bool>>,
}

pub struct Shadowed {
    /// In some way, it has taken a pinned step, if the case asks for one.
    pub is_pinned: bool,
    /// In some way, it is a counterexample of the automaton.
    pub breaks_the_property: bool,
}

struct Follower<'f, 'a> {
    case: &'f Case<'a>,
    lowered: &'f Lowered,
    instance: Instance<'f>,
    measure: &'f Measure<'f>,
}

/// The error is the number of steps that the automaton could take, counting its start as one.
pub fn shadow(case: &Case, measure: &Measure, walk: &Walk) -> Result<Shadowed, usize> {
    let lowered = case.lowered.as_ref().unwrap();
    let instance = Instance::new(&lowered.automaton, &walk.run.params).unwrap();
    let follower = Follower { case, lowered, instance, measure };
    let (initial, first, steps) = follower.start(walk).ok_or(0usize)?;
    let mut shadows = IndexMap::from([(first, steps)]);
    for (at, scene) in walk.scenes.iter().enumerate() {
        let range = |&id: &FactId| {
            let (least, most) = measure.range(&case.interpreter.facts[id.0], &walk.scenes[0], scene).into_inner();
            // Only a lower bound that leaves out those who come can fall below 0.
            (id, if lowered.assembly.ignored.get(&id) == Some(&1) { i64::MIN } else { least }..=most)
        };
        let ranges: Vec<_> = lowered.assembly.values.keys().map(range).collect();
        if let Some(step) = at.checked_sub(1).map(|before| &walk.run.moves[before]) {
            let [before, local] = [&walk.scenes[at - 1], scene].map(|it| &it.0[step.group].as_ref().unwrap().local);
            let next = shadows.iter().flat_map(|(shadow, steps)| {
                let options = follower.options(shadow, step.group, [before, local]).into_iter();
                options.map(move |(next, taken)| (next, steps.iter().copied().chain(taken).collect()))
            });
            shadows = next.collect();
        }
        shadows.retain(|shadow, _| follower.agrees(&shadow.config, &ranges));
        shadows.truncate(MAX_SHADOWS);
        if shadows.is_empty() {
            return Err(at);
        }
    }
    // A case that no counterexample can be in does not count its pinned steps.
    let pinned = lowered.assembly.values.keys().filter(|id| case.interpreter.facts[id.0] == Fact::Pinned);
    let pinned: Vec<_> = pinned.map(|&id| (id, 1..=i64::MAX)).collect();
    let breaks = |steps: &Vec<Step>| {
        let run = Run::new(walk.run.params.clone(), initial.clone(), steps, None);
        replay(&lowered.automaton, &lowered.automaton.properties[0].formula, &run, false).is_ok()
    };
    Ok(Shadowed {
        is_pinned: shadows.keys().any(|it| follower.agrees(&it.config, &pinned)),
        breaks_the_property: shadows.values().any(breaks),
    })
}

impl Follower<'_, '_> {
    fn agrees(&self, config: &Config, ranges: &[(FactId, RangeInclusive<i64>)]) -> bool {
        let value = |id| self.instance.eval(&self.lowered.assembly.values[id], config) as i64;
        ranges.iter().all(|(id, range)| range.contains(&value(id)))
    }

    fn fits(&self, part: &Part, node: usize, local: &Local) -> bool {
        self.lowered.product.slots(part, &part.nodes[node]).all(|(id, slot)| self.measure.has(slot, id, local))
    }

    /// The first configuration, and the moves that bring each process from its start to its node's location.
    fn start(&self, walk: &Walk) -> Option<(Config, Shadow, Vec<Step>)> {
        let Lowered { product, assembly, automaton } = self.lowered;
        let mut config = Config { locations: vec![0; assembly.locations.len()], counters: Vec::new() };
        let (mut nodes, mut moves) = (Vec::new(), Vec::new());
        for (process, member) in walk.scenes[0].correct() {
            nodes.push(Vec::new());
            for (index, part) in product.parts.iter().enumerate() {
                let holds = |flag: usize| matches!(&product.tracking.flags[flag], Flag::Leads(office) if self.measure.holder(office) == process);
                let start = part.starts.iter().position(|start| {
                    part.offices.iter().all(|&flag| start.offices[flag] == holds(flag))
                        && self.fits(part, start.node, &member.local)
                })?;
                let place = assembly.locations.iter().position(|(of, all)| *of == index && all.contains(&start))?;
                config.locations[place] += 1;
                nodes[process].push(part.starts[start].node);
                moves.push((place, assembly.places[index][part.starts[start].node]));
            }
        }
        config.counters = vec![0; automaton.symbols.state.counters.len()];
        for counter in 0..config.counters.len() {
            config.counters[counter] = self.first_value(Var::State(ConfigVar::Counter(CounterId(counter))), &config)?;
        }
        automaton.inits.iter().all(|init| self.instance.holds(init, &config)).then_some(())?;
        let mut shadow = Shadow { nodes, config: config.clone(), history: Vec::new() };
        self.observe(&mut shadow);
        let steps = moves.into_iter().filter_map(|(from, to)| self.fire(&mut shadow, from, to, &[])).collect();
        Some((config, shadow, steps))
    }

    /// A choice is as the run has it. Any other counter has one value that the first condition on it allows.
    fn first_value(&self, counter: Var, config: &Config) -> Option<i64> {
        let owner = self.lowered.assembly.values.iter().find(|(_, term)| term.vars().any(|var| var == counter));
        if let Some(Fact::Choice(Chosen::Declared(id, index), classes)) =
            owner.map(|(id, _)| &self.case.interpreter.facts[id.0])
        {
            return Some(self.measure.chosen(*id, index.as_ref(), classes));
        }
        let init = self.lowered.automaton.inits.iter().find(|init| init.vars().any(|var| var == counter))?;
        let allows =
            |&value: &i64| init.holds(|var| if var == counter { value } else { self.instance.value(var, config) });
        (0..=self.measure.run.params[0]).find(allows)
    }

    fn observe(&self, shadow: &mut Shadow) {
        let conditions = self.lowered.automaton.properties[0].formula.states().into_iter();
        shadow.history.push(conditions.map(|cond| self.instance.holds(cond, &shadow.config)).collect());
        shadow.history.dedup();
    }

    /// Fires the rule that stands for a link, unless that changes nothing.
    fn fire(&self, shadow: &mut Shadow, from: usize, to: usize, update: &[(FactId, i64)]) -> Option<Step> {
        (from != to || !update.is_empty()).then_some(())?;
        let mut rules = self.lowered.automaton.rules.iter().zip(&self.lowered.assembly.updates);
        let rule = rules.position(|(rule, own)| (rule.from.0, rule.to.0, &own[..]) == (from, to, update));
        let rule = RuleId(rule.expect("each link has a rule"));
        shadow.config = self.instance.fire(self.lowered.automaton.rule(rule), &shadow.config).expect("it is enabled");
        self.observe(shadow);
        Some(Step { rule, times: 1 })
    }

    /// The ways to follow a step of a process: by one link of one part, or by none. Those that send most of its new
    /// messages come first.
    fn options(&self, shadow: &Shadow, process: usize, [before, local]: [&Local; 2]) -> Vec<(Shadow, Option<Step>)> {
        let (Lowered { product, assembly, .. }, nodes) = (self.lowered, &shadow.nodes[process]);
        let behind = Vec::from_iter((0..nodes.len()).filter(|&at| !self.fits(&product.parts[at], nodes[at], local)));
        let mut options = Vec::from_iter(behind.is_empty().then(|| (0, shadow.clone(), None)));
        for (index, part) in product.parts.iter().enumerate().filter(|(at, _)| behind.iter().all(|it| it == at)) {
            for link in &part.links[nodes[index]] {
                let (label, (control, state, edge)) = (&product.labels.all[link.label], link.origin);
                let effect = &self.case.catalogue.effects[product.controls[control].edges[state][edge].effect];
                let guard = || assembly.translate(&product.labels.guards[label.guard]).unwrap();
                if self.fits(part, link.to, local)
                    && effect
                        .sent
                        .iter()
                        .all(|sending| local.sent.iter().any(|it| self.measure.is_sending(it, sending)))
                    && self.instance.holds(&guard(), &shadow.config)
                {
                    let (mut next, places) = (shadow.clone(), &assembly.places[index]);
                    next.nodes[process][index] = link.to;
                    let step = self.fire(&mut next, places[nodes[index]], places[link.to], &label.update);
                    let is_sent =
                        |payload: &&Payload| effect.sent.iter().any(|it| self.measure.is_sending(payload, it));
                    options.push((local.sent.difference(&before.sent).filter(is_sent).count(), next, step));
                }
            }
        }
        options.sort_by_key(|(news, ..)| std::cmp::Reverse(*news));
        options.into_iter().map(|(_, next, step)| (next, step)).collect()
    }
}
