//! Makes a run of the system out of one that has been followed through the local states.
//!
//! The rounds and values must be fixed, so that their classes are exact. It is left to find the blocks, and the
//! messages that each step receives.

use super::case::Case;
use super::control::Edge;
use super::follow::Followed;
use super::forest::Forest;
use super::may::class::{Class, Slot};
use super::may::fact::{Chosen, Fact};
use super::tracking::Flag;
use crate::automaton::{self, ConfigVar, Var};
use crate::source::{Budget, Error, Stage};
use crate::system::eval::{Local, View};
use crate::system::expr::MessageId;
use crate::system::fault::Fault;
use crate::system::model::{Claim, System};
use crate::system::post::{Offer, hindering};
use crate::system::replay::replay;
use crate::system::run::{Action, Choosing, Group, Horizon, Move, Run};
use crate::system::scene::{Scene, receive};
use crate::system::settle::settle;
use crate::system::value::{Family, Value};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::ops::Range;

/// Up to so many processes, each is a group by itself.
const FEW: usize = 40;

/// The most processes of a run.
const MAX_PROCESSES: usize = 1_000_000;

/// How many more steps than the run has are tried, in the search for its blocks.
const SPARE_STEPS: usize = 2_000;

/// One edge that one group takes, and the variables after it.
struct Task<'r> {
    group: usize,
    edge: &'r Edge,
    slots: &'r [Slot],
}

struct Search<'r, 'a> {
    case: &'r Case<'a>,
    system: &'r System,
    claim: &'r Claim,
    budget: &'r Budget,
    hindering: FxHashSet<MessageId>,
    tasks: Vec<Task<'r>>,
    run: Run,
    steps_left: usize,
    /// Why the first attempt has failed.
    fault: Option<Fault>,
}

impl Case<'_> {
    /// A run of `system` that breaks the claim, and has been replayed there. That is the case's own system, or the
    /// same with more rounds and values.
    pub fn realise(
        &self,
        followed: &Followed,
        (from, unknowns): (&automaton::run::Run, &[i64]),
        (system, claim): (&System, &Claim),
        budget: &Budget,
    ) -> Result<Run, Error> {
        budget.enter(Stage::Replaying)?;
        let mut forest = Forest::default();
        let (run, tasks) = self.tasks(followed, (from, unknowns), system, &mut forest)?;
        let scene = Scene::start(system, &run);
        let (steps_left, hindering) = (tasks.len() + SPARE_STEPS, hindering(system));
        let mut search = Search { case: self, system, claim, budget, hindering, tasks, run, steps_left, fault: None };
        for invents_parents in [false, true] {
            search.steps_left = steps_left;
            if search.go_on(0, &scene, &Forest { invents_parents, ..forest.clone() })? {
                return Ok(search.run);
            }
        }
        Err(search.fault.unwrap_or(Fault::NoValue).into())
    }

    /// The steps of a run, which is not replayed, and in which nothing is received.
    pub fn script(&self, followed: &Followed, from: &automaton::run::Run) -> Result<Run, Error> {
        let (mut run, tasks) = self.tasks(followed, (from, &[]), self.interpreter.system, &mut Forest::default())?;
        for Task { group, edge, .. } in tasks {
            let value =
                |class: &Class| if let Class::One(value) = class { Ok(value.clone()) } else { Err(Fault::NoValue) };
            let (rule, classes) = edge.deed.as_ref().ok_or(Fault::NoValue)?;
            let action = Action::Rule(*rule, classes.iter().map(value).collect::<Result<_, _>>()?);
            run.moves.push(Move { group, received: Vec::new(), action: Some(action) });
        }
        Ok(run)
    }

    /// A run with no moves yet, and what its groups are to do, in order.
    fn tasks(
        &self,
        followed: &Followed,
        (from, unknowns): (&automaton::run::Run, &[i64]),
        system: &System,
        forest: &mut Forest,
    ) -> Result<(Run, Vec<Task<'_>>), Fault> {
        let product = &self.lowered.as_ref().ok_or(Fault::NoValue)?.product;
        let mut run =
            Run { params: from.params.clone(), unknowns: unknowns.to_vec(), horizon: self.horizon(), ..Run::default() };
        let groups = self.start(followed, from, system, &mut run, forest)?;
        let mut tasks = Vec::new();
        for cohort in &followed.cohorts {
            for (group, _) in groups.iter().enumerate().filter(|(_, it)| cohort.members.contains(&it.start)) {
                tasks.extend(cohort.path.iter().map(|&(step, (control, state, edge))| {
                    let (control, edge) = (&product.controls[control], &product.controls[control].edges[state][edge]);
                    (step, Task { group, edge, slots: &control.states[edge.to] })
                }));
            }
        }
        tasks.sort_by_key(|(step, task)| (*step, task.group));
        Ok((run, tasks.into_iter().map(|(_, task)| task).collect()))
    }

    fn horizon(&self) -> Horizon {
        let sorts =
            self.interpreter.system.families.iter().filter(|(_, it)| matches!(it.family(), Some(Family::Values(_))));
        let values = sorts.map(|(_, sort)| sort.values().len()).max();
        Horizon { rounds: self.interpreter.domain.numbered as usize, values: values.unwrap_or(0), blocks: Vec::new() }
    }

    /// Gives the run its groups, leaders and choices. The result has the numbers of each group's members.
    fn start(
        &self,
        followed: &Followed,
        from: &automaton::run::Run,
        system: &System,
        run: &mut Run,
        forest: &mut Forest,
    ) -> Result<Vec<Range<usize>>, Fault> {
        let (lowered, blank) = (self.lowered.as_ref().ok_or(Fault::NoValue)?, run.clone());
        let (product, view) = (&lowered.product, View::of(system, &blank, &[]));
        let size = |number| usize::try_from(view.whole(number)?).map_err(|_| Fault::NegativeSize);
        let (all, byzantine) = (size(&system.processes)?, system.faults.byzantine.as_ref().map_or(Ok(0), size)?);
        let correct = all.checked_sub(byzantine).ok_or(Fault::NegativeSize)?;
        if all > MAX_PROCESSES {
            return Err(Fault::TooManyProcesses { processes: all as i128, limit: MAX_PROCESSES });
        }
        let fallback = if byzantine > 0 { correct } else { 0 };
        let ends =
            followed.cohorts.iter().map(|cohort| cohort.members.end).chain([0, correct, all, all.min(fallback + 1)]);
        let cuts: BTreeSet<usize> = ends.chain((0..all).take_while(|_| all <= FEW)).collect();
        let groups: Vec<_> = cuts.iter().zip(cuts.iter().skip(1)).map(|(&start, &end)| start..end).collect();
        let mut member = |class: &Class| {
            let (value, grown) =
                forest.members(class, self.interpreter.domain.pin).into_iter().next().ok_or(Fault::NoValue)?;
            *forest = grown;
            Ok::<_, Fault>(value)
        };

        let firsts = system
            .variables
            .iter()
            .map(|it| it.initial.as_ref().map_or(Ok(it.sort.first()), |e| view.value(e, &mut Vec::new())));
        let firsts = firsts.collect::<Result<Vec<_>, _>>()?;
        let mut offices = Vec::new();
        for (group, members) in groups.iter().enumerate() {
            let mut values = firsts.clone();
            for cohort in followed.cohorts.iter().filter(|cohort| cohort.members.contains(&members.start)) {
                let (part, start) = (&product.parts[cohort.part], &product.parts[cohort.part].starts[cohort.start]);
                for (id, slot) in product.slots(part, &part.nodes[start.node]) {
                    if let (Slot::Item(item), None) = (slot, &system.variables[id].initial) {
                        values[id] = member(&item.class)?;
                    }
                }
                offices.extend(start.offices.ones().map(|flag| (flag, group)));
            }
            run.groups.push(Group { size: members.len(), initial: (members.start < correct).then_some(values) });
        }
        let can_lead = |(members, group): (&Range<usize>, &Group)| {
            members.start >= fallback && group.size == 1 && group.initial.iter().all(|it| system.role_of(it).is_none())
        };
        let mut leader = groups.iter().zip(&run.groups).position(can_lead).filter(|_| system.leader.is_some());
        for (flag, holder) in offices {
            match &product.tracking.flags[flag] {
                Flag::Leads(Some(index)) => _ = run.leaders.insert(member(index)?, holder),
                Flag::Leads(None) => leader = Some(holder),
                Flag::Sent(_) | Flag::Doomed => {}
            }
        }
        if let Some((id, class)) = system.good.zip(self.interpreter.domain.good.as_ref()) {
            run.choices.insert(Choosing::Declared(id, None), member(class)?);
        }
        leader.into_iter().for_each(|leader| run.appoint(system, leader));
        for (id, term) in &lowered.assembly.values {
            let (Fact::Choice(what, classes), Some(Var::State(ConfigVar::Counter(counter)))) =
                (&self.interpreter.facts[id.0], term.vars().next())
            else {
                continue;
            };
            let choosing = match what {
                Chosen::Declared(id, index) => Choosing::Declared(*id, index.as_ref().map(&mut member).transpose()?),
                Chosen::FromSet(choosing) => choosing.clone(),
            };
            run.choices.insert(
                choosing,
                member(classes.get(from.initial.counters[counter.0] as usize).ok_or(Fault::NoValue)?)?,
            );
        }
        Ok(groups)
    }
}

impl Search<'_, '_> {
    /// Whether the tasks from this one on can be done so that the run replays. It goes back where a block was a poor choice.
    fn go_on(&mut self, next: usize, scene: &Scene, forest: &Forest) -> Result<bool, Error> {
        self.budget.check()?;
        self.run.horizon.blocks = forest.blocks.clone();
        let Some(task @ &Task { group, edge, .. }) = self.tasks.get(next) else {
            let fault = self.finish().err();
            self.steps_left = self.steps_left.saturating_sub(self.tasks.len());
            self.fault = self.fault.take().or(fault.clone());
            return Ok(fault.is_none());
        };
        let member = scene.0[group].as_ref().ok_or(Fault::NoValue)?;
        let is_done = self.fits(task, &member.local, forest);
        if is_done && self.go_on(next + 1, scene, forest)? {
            return Ok(true);
        }
        for (action, forest) in self.actions(edge, forest) {
            let Some(left) = self.steps_left.checked_sub(1) else { break };
            (self.steps_left, self.run.horizon.blocks) = (left, forest.blocks.clone());
            let (step, local) = match self.attempt(&self.tasks[next], scene, &action, &forest) {
                Ok(found) => found,
                Err(fault) => {
                    self.fault.get_or_insert(fault);
                    continue;
                }
            };
            let (mut after, mut member) = (scene.clone(), member.clone());
            receive(&mut member.inbox, step.received.iter());
            member.local = local;
            after.0[group] = Some(member);
            self.run.moves.push(step);
            if self.go_on(next + 1, &after, &forest)? {
                return Ok(true);
            }
            self.run.moves.pop();
        }
        Ok(false)
    }

    /// Replays the run, and takes it with a fair end if it needs one.
    fn finish(&mut self) -> Result<(), Fault> {
        if !self.claim.is_liveness() {
            return replay(self.system, self.claim, &self.run, self.budget);
        }
        let fair = settle(self.system, &self.run, self.budget)?;
        replay(self.system, self.claim, &fair, self.budget).map(|()| self.run = fair)
    }

    fn actions(&self, edge: &Edge, forest: &Forest) -> Vec<(Action, Forest)> {
        let Some((rule, classes)) = &edge.deed else { return vec![(Action::Crash, forest.clone())] };
        let extend = |(given, forest): (Vec<Value>, Forest), class| {
            let members = forest.members(class, self.case.interpreter.domain.pin).into_iter();
            members.map(move |(value, forest)| ([&given[..], &[value]].concat(), forest))
        };
        let lists = classes.iter().fold(vec![(Vec::new(), forest.clone())], |lists, class| {
            lists.into_iter().flat_map(|list| extend(list, class)).take(SPARE_STEPS).collect()
        });
        lists.into_iter().map(|(arguments, forest)| (Action::Rule(*rule, arguments), forest)).collect()
    }

    /// The move with which the group does its task by this action, and its state after that.
    fn attempt(&self, task: &Task, scene: &Scene, action: &Action, forest: &Forest) -> Result<(Move, Local), Fault> {
        let (member, population) =
            (scene.0[task.group].as_ref().ok_or(Fault::NoValue)?, scene.population(&self.run, None));
        let offer = Offer::new(View::of(self.system, &self.run, &population), scene, member, action, &self.hindering);
        for chosen in offer.choices() {
            self.budget.check()?;
            if let Some(local) =
                offer.outcome(chosen.iter().chain(&offer.harmless))?.filter(|it| self.fits(task, it, forest))
            {
                return Ok((
                    Move { group: task.group, received: offer.trimmed(&chosen, &local)?, action: Some(action.clone()) },
                    local,
                ));
            }
        }
        Err(Fault::Disabled { rule: action.show(self.system) })
    }

    /// Whether a process is where the task leaves it, and has sent what that sends.
    fn fits(&self, task: &Task, local: &Local, forest: &Forest) -> bool {
        let has = |(id, slot): (usize, &Slot)| match slot {
            Slot::Unknown => true,
            Slot::Item(item) => forest.has(&item.class, &local.values[id]),
            Slot::Table(table) => {
                let own = || local.entries.iter().filter(move |((variable, _), _)| variable.0 == id);
                let is_there = |(index, classes): (&Class, &BTreeSet<Class>)| {
                    own().any(|((_, key), value)| {
                        forest.has(index, key) && classes.iter().any(|it| forest.has(it, value))
                    })
                };
                table.iter().all(is_there)
                    && own().all(|((_, key), _)| table.keys().any(|index| forest.has(index, key)))
            }
        };
        task.slots.iter().enumerate().all(has)
            && self.case.catalogue.effects[task.edge.effect].sent.iter().all(|sending| {
                let mut alike = local.sent.iter().filter(|payload| payload.message == sending.message);
                alike.any(|payload| {
                    sending.fields.iter().zip(&payload.fields).all(|(class, value)| forest.has(class, value))
                })
            })
    }
}
