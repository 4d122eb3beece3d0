//! Puts the firings of a model in an order in which they can happen. It asks no solver.

use crate::automaton::run::{Config, Instance, Run, Step};
use crate::automaton::{Cond, Linear, Rule, RuleId};
use crate::kernel::encode::Encoding;
use crate::kernel::flow::{Kind, Segment};
use crate::kernel::slice::Slice;
use crate::smt::Model;
use rustc_hash::FxHashSet;

/// How many dead ends the search for one segment's order may meet.
const MAX_DEAD_ENDS: usize = 200;

/// The most steps of one segment. Only a cycle that must turn many times comes near it.
const MAX_STEPS: usize = 200_000;

/// A run with the model's firings, which has yet to be replayed. Failing that, the atoms that
/// were in the way.
pub fn schedule<'a>(encoding: &Encoding<'a, '_>, model: &Model) -> Result<Run, Vec<&'a Linear>> {
    let slice = encoding.slice;
    let instance = Instance::new(slice.automaton, &encoding.frame.param_values(model)).ok_or_else(Vec::new)?;
    let (mut prefix, mut cycle) = (Vec::new(), Vec::new());
    let (looped, straight): (Vec<_>, Vec<_>) = encoding.segments.iter().partition(|segment| segment.kind == Kind::Loop);
    for segment in &straight {
        prefix.extend(Order::new(&instance, slice, segment, model).find()?);
    }
    if let Some(recurring) = &slice.case.recurring {
        // Staying put is the plainest loop, where it will do.
        let anchor = straight.last().map_or(&encoding.initial, |segment| &segment.end).config(model);
        let mut idle = slice.idle.iter().flat_map(|group| &group.rules);
        let idle = idle.find(|&&id| instance.fire(slice.automaton.rule(id), &anchor).is_some());
        if recurring.iter().all(|cond| instance.holds(cond, &anchor)) && (idle.is_some() || slice.stuttering) {
            cycle.extend(idle.map(|&rule| Step { rule, times: 1 }));
        } else {
            for segment in looped {
                cycle.extend(Order::new(&instance, slice, segment, model).find()?);
            }
        }
    }
    let cycle = slice.case.recurring.as_ref().map(|_| cycle.as_slice());
    Ok(Run::new(instance.params, encoding.initial.config(model), &prefix, cycle))
}

/// A depth-first search for the order of one segment.
struct Order<'a, 'i> {
    instance: &'i Instance<'a>,
    invariant: &'a Cond,
    /// The rules that fire, in the order in which they are tried.
    rules: Vec<(RuleId, &'a Rule)>,
    /// Their guards' atoms and the invariant's.
    atoms: Vec<&'a Linear>,
    has_cycle: bool,
    is_loop: bool,
    start: State,
    end: Config,
}

#[derive(Clone)]
struct State {
    config: Config,
    /// How often each rule has yet to fire.
    left: Vec<i64>,
}

impl<'a, 'i> Order<'a, 'i> {
    fn new(instance: &'i Instance<'a>, slice: &Slice<'a>, segment: &Segment<'a>, model: &Model) -> Self {
        let fired = segment.fired.iter().map(|&(id, count)| ((id, slice.automaton.rule(id)), model.get(count)));
        let mut fired: Vec<_> = fired.filter(|&(_, count)| count > 0).collect();
        fired.sort_by_key(|&((id, rule), _)| {
            (slice.component[rule.from.0], !slice.on_cycle(rule), rule.from != rule.to, id)
        });
        let (rules, left): (Vec<_>, _) = fired.into_iter().unzip();
        Order {
            instance,
            invariant: segment.invariant,
            atoms: rules.iter().flat_map(|(_, rule)| rule.guard.atoms()).chain(segment.invariant.atoms()).collect(),
            has_cycle: rules.iter().any(|(_, rule)| slice.on_cycle(rule)),
            is_loop: segment.kind == Kind::Loop,
            rules,
            start: State { config: segment.start.config(model), left },
            end: segment.end.config(model),
        }
    }

    fn find(&self) -> Result<Vec<Step>, Vec<&'a Linear>> {
        let (mut dead, mut blame) = (FxHashSet::default(), None);
        let mut path = vec![(self.start.clone(), self.choices(&self.start), None)];
        while let Some((state, choices, _)) = path.last_mut() {
            if state.config == self.end && (!self.is_loop || state.left.iter().all(|&count| count == 0)) {
                return Ok(path.into_iter().filter_map(|(.., step)| step).collect());
            }
            let Some((index, times)) = choices.pop() else {
                blame.get_or_insert_with(|| self.blame(state));
                dead.extend(path.pop().map(|(state, ..)| state.left));
                if dead.len() > MAX_DEAD_ENDS {
                    break;
                }
                continue;
            };
            let (id, rule) = self.rules[index];
            let Some(config) = self.instance.apply(rule, times, &state.config) else { continue };
            let mut next = State { config, left: state.left.clone() };
            next.left[index] -= times;
            if self.instance.holds(self.invariant, &next.config)
                && !dead.contains(&next.left)
                && self.strands_nothing(&next)
            {
                let choices = self.choices(&next);
                path.push((next, choices, Some(Step { rule: id, times })));
            }
            if path.len() > MAX_STEPS {
                break;
            }
        }
        Err(blame.unwrap_or_default())
    }

    /// What can fire next, the most promising last. Firing one time less than is possible leaves a
    /// process behind for a cycle, or stops just short of a flip; that waits until all else is done.
    fn choices(&self, state: &State) -> Vec<(usize, i64)> {
        let (mut harmless, mut short, mut harmful) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (_, rule)) in self.rules.iter().enumerate() {
            let present = state.config.locations[rule.from.0];
            if state.left[index] == 0 || present == 0 || !self.instance.holds(&rule.guard, &state.config) {
                continue;
            }
            let most = if rule.from == rule.to { state.left[index] } else { state.left[index].min(present) };
            let lowered = self
                .atoms
                .iter()
                .copied()
                .filter(|term| rule.slope(term) < 0 && self.instance.eval(term, &state.config) >= 0);
            let times = self.instance.stretch(rule, most, lowered.clone(), &state.config);
            let harms = lowered
                .into_iter()
                .any(|term| self.instance.eval(term, &state.config) + rule.slope(term) * i128::from(times) < 0);
            if harms { &mut harmful } else { &mut harmless }.push((index, times));
            short.extend((times > 1).then_some((index, times - 1)));
        }
        harmless.into_iter().chain(short).chain(harmful).rev().collect()
    }

    /// Whether processes can still get to every rule that must fire. If guards are steady, that is
    /// all that an order needs. A cycle without updates may be left out, except from the loop.
    fn strands_nothing(&self, state: &State) -> bool {
        if !self.has_cycle {
            return true;
        }
        let mut reached: Vec<bool> = state.config.locations.iter().map(|&count| count > 0).collect();
        let mut waiting: Vec<&Rule> =
            self.rules.iter().zip(&state.left).filter(|(_, left)| **left > 0).map(|(r, _)| r.1).collect();
        while let Some(index) = waiting.iter().position(|rule| reached[rule.from.0]) {
            reached[waiting.swap_remove(index).to.0] = true;
        }
        waiting.iter().all(|rule| rule.updates.is_empty() && !self.is_loop)
    }

    /// The false atoms in the guards of rules that a process is waiting for.
    fn blame(&self, state: &State) -> Vec<&'a Linear> {
        let waiting = self
            .rules
            .iter()
            .zip(&state.left)
            .filter(|((_, rule), left)| **left > 0 && state.config.locations[rule.from.0] > 0);
        let atoms = waiting.flat_map(|((_, rule), _)| rule.guard.atoms());
        atoms.filter(|term| self.instance.eval(term, &state.config) < 0).collect()
    }
}
