//! Exhaustive search of a system at one size. It writes nothing out, so it takes systems that have no ground protocol,
//! and it is slower than the search of one.
//!
//! A message that can only help counts as received once it is sent. Of the others a process receives a least set
//! when it moves, since it can always catch up later.
//!
//! For liveness, a message that a fair run may withhold is one of those others. Each fair run *settles*: from some
//! moment on nothing is sent, nobody crashes, and all that must arrive has arrived. Only then can it loop or halt.

use super::eval::{Bindings, Local, View, temporal};
use super::expr::{ChoiceId, Expr, ExprKind, MessageId, VariableId};
use super::fault::Fault;
use super::model::{Claim, System};
use super::post::{MAX_CHOICE, Offer, hindering};
use super::run::{self, Action, Choosing, Delivery, Group, Run};
use super::scene::{Member, Scene, receive};
use super::settle::duty;
use super::value::{Value, combinations, multisets};
use crate::logic::search::{Explored, GaveUp, Graph, Move, Path, Size, search};
use rustc_hash::FxHashSet;
use std::cell::RefCell;

/// The most processes, and the most first states of one.
const MAX_PROCESSES: usize = 500;
const MAX_STARTS: usize = 4_096;

/// The fairness condition that no move meets until the run has settled. Lower bits are processes.
const UNSETTLED: usize = 127;

/// All sorts must be listed. The run has yet to be replayed.
pub fn explore(system: &System, claim: &Claim, size: &Size) -> Explored<Run> {
    let blank = Run { params: size.params.clone(), unknowns: size.unknowns.clone(), ..Run::default() };
    let settings = match settings(system, &blank) {
        Ok(settings) => settings,
        Err(reason) => return Explored::gave_up(reason),
    };
    let mut parts = Vec::new();
    let formula = temporal(&claim.formula, &blank.horizon, &mut Vec::new(), &mut parts);
    let formula = if claim.sought() { formula.negated() } else { formula };
    let (is_liveness, settings_so_far) = (formula.is_liveness(), RefCell::default());
    let space =
        StateSpace { system, size, parts, is_liveness, hindering: hindering(system), settings: settings_so_far };
    let initial = settings.take_while(|_| size.budget.check().is_ok()).filter_map(|setting| {
        let scene = Scene::start(system, &setting);
        let population = scene.population(&setting, None);
        let is_met = |init| View::of(system, &setting, &population).truth(init, &mut Vec::new()) != Ok(false);
        system.inits.iter().all(is_met).then_some(())?;
        space.settings.borrow_mut().push(setting);
        Some(State { setting: space.settings.borrow().len() - 1, scene, is_settled: false })
    });
    search(&space, initial, &formula, size).and_then(|path| Ok(space.run(path)?))
}

/// The runs without a move: each way to give out inputs, to name the leaders, and to make the choices.
fn settings<'a>(system: &'a System, blank: &'a Run) -> Result<impl Iterator<Item = Run> + 'a, GaveUp> {
    let view = View::of(system, blank, &[]);
    let byzantine = system.faults.byzantine.as_ref().map_or(Ok(0), |number| view.whole(number))?;
    let (all, correct) = view.whole(&system.processes).map(|all| (all as usize, all - byzantine))?;
    if byzantine < 0 || correct < 0 {
        return Err(GaveUp::NoInitialState(Fault::NegativeSize.into()));
    } else if all > MAX_PROCESSES {
        return Err(GaveUp::TooMany { what: "processes", limit: MAX_PROCESSES });
    }
    let mut firsts = Vec::new();
    for (id, variable) in system.variables.iter().enumerate() {
        firsts.push(match &variable.initial {
            Some(initial) => vec![view.value(initial, &mut Vec::new())?],
            None if system.leader.is_some_and(|flag| flag.0 == id) => vec![Value::Bool(false)],
            None => variable.sort.values().to_vec(),
        });
    }
    let mut starts: Vec<Vec<Value>> = combinations(firsts.clone()).take(MAX_STARTS + 1).collect();
    if starts.len() > MAX_STARTS {
        return Err(GaveUp::TooMany { what: "initial states of a process", limit: MAX_STARTS });
    }
    // Nothing reads the inputs that a process has for other roles than its own.
    let is_role = |id| system.roles.as_ref().is_some_and(|roles| roles.variable.0 == id);
    starts.retain(|start| {
        (0..start.len()).all(|id| is_role(id) || system.uses(start, VariableId(id)) || start[id] == firsts[id][0])
    });
    let indices =
        system.leader.map(|flag| system.variables[flag.0].index.as_ref().map_or(&[][..], |sort| sort.values()));
    let (choosings, options): (Vec<_>, Vec<_>) = choices(system).into_iter().unzip();
    let leaders = vec![Vec::from_iter(0..all); indices.map_or(0, |indices| indices.len().max(1))];
    let combined = multisets(starts.len(), correct as usize).flat_map(move |picks| {
        let options = options.clone();
        combinations(leaders.clone())
            .flat_map(move |leaders| combinations(options.clone()).map(move |chosen| (leaders.clone(), chosen)))
            .map(move |rest| (picks.clone(), rest))
    });
    Ok(combined.map(move |(picks, (leaders, chosen))| {
        let group = |at: usize| Group { size: 1, initial: picks.get(at).map(|&pick| starts[pick].clone()) };
        let mut run = Run { groups: (0..all).map(group).collect(), ..blank.clone() };
        run.leaders = indices.into_iter().flatten().cloned().zip(leaders.iter().copied()).collect();
        run.choices = choosings.iter().cloned().zip(chosen).collect();
        leaders.first().into_iter().for_each(|&first| run.appoint(system, first));
        run
    }))
}

/// All that a run settles once, with the options for each.
fn choices(system: &System) -> indexmap::IndexMap<Choosing, Vec<Value>> {
    let mut found = indexmap::IndexMap::new();
    for (id, choice) in system.choices.iter().enumerate() {
        let indices =
            choice.index.as_ref().map_or(vec![None], |sort| sort.values().iter().cloned().map(Some).collect());
        found.extend(
            indices.into_iter().map(|at| (Choosing::Declared(ChoiceId(id), at), choice.sort.values().to_vec())),
        );
    }
    for expr in system.expressions().flat_map(Expr::all) {
        let ExprKind::Choose(binder, _) = &*expr.kind else { continue };
        for subset in combinations(binder.sort.values().iter().map(|value| vec![None, Some(value.clone())]).collect()) {
            match subset.into_iter().flatten().collect::<Vec<_>>() {
                none if none.is_empty() => {
                    found.insert(Choosing::Failing(binder.sort.clone()), binder.sort.values().to_vec())
                }
                some => found.insert(Choosing::among(some.clone()), some),
            };
        }
    }
    found
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// An index into the settings.
    setting: usize,
    scene: Scene,
    is_settled: bool,
}

struct StateSpace<'a> {
    system: &'a System,
    size: &'a Size,
    parts: Vec<(&'a Expr, Bindings)>,
    is_liveness: bool,
    hindering: FxHashSet<MessageId>,
    settings: RefCell<Vec<Run>>,
}

impl StateSpace<'_> {
    fn offer<'v>(&self, view: View<'v>, scene: &Scene, member: &'v Member, action: &'v Action) -> Offer<'v> {
        let can_fail = |sender: usize| self.system.faults.crashes.is_some() || scene.0[sender].is_none();
        Offer::new(view, scene, member, action, &self.hindering).withholding(|it| self.is_liveness && can_fail(it))
    }

    /// The states in which an action can leave a process, each with a least set of the messages that can do harm.
    fn outcomes(&self, offer: &Offer) -> Result<Vec<(Vec<Delivery>, Local)>, GaveUp> {
        let only_helps = offer.risky().iter().all(|(_, payload)| !self.hindering.contains(&payload.message));
        if only_helps
            && !offer.risky().is_empty()
            && offer.outcome(offer.risky().iter().chain(&offer.harmless))?.is_none()
        {
            return Ok(Vec::new());
        } else if !offer.is_small() {
            return Err(GaveUp::TooMany { what: "deliveries for a process to choose among", limit: MAX_CHOICE });
        }
        let mut found: Vec<(Vec<Delivery>, Local)> = Vec::new();
        for chosen in offer.choices() {
            self.size.budget.check()?;
            let covers = |fewer: &[Delivery]| fewer.iter().all(|it| chosen.contains(it));
            if only_helps && found.iter().any(|(fewer, _)| covers(fewer)) {
                continue;
            }
            let Some(local) = offer.outcome(chosen.iter().chain(&offer.harmless))? else { continue };
            if !found.iter().any(|(fewer, other)| *other == local && covers(fewer)) {
                found.push((chosen, local));
            }
        }
        Ok(found)
    }

    /// What one process can do, and its state after each.
    fn moves_of(
        &self,
        view: View,
        state: &State,
        group: usize,
        has_duty: bool,
    ) -> Result<Vec<(run::Move, Member)>, GaveUp> {
        let (member, mut moves) = (state.scene.0[group].as_ref().ok_or(Fault::NoValue)?, Vec::new());
        let mut add = |received: Vec<Delivery>, action: Option<&Action>, local: Local| {
            let mut inbox = member.inbox.clone();
            receive(&mut inbox, received.iter());
            moves.push((run::Move { group, received, action: action.cloned() }, Member { local, inbox }));
        };
        for action in view.run.actions(self.system).chain((!state.is_settled).then_some(Action::Crash)) {
            let offer = self.offer(view, &state.scene, member, &action);
            for (received, local) in self.outcomes(&offer)? {
                if !state.is_settled || local.sent == member.local.sent {
                    add(received, Some(&action), local);
                }
            }
            // A message that no fair run owes it may yet come, and spare it a step.
            let hindering = offer.risky().iter().filter(|(_, payload)| self.hindering.contains(&payload.message));
            hindering.filter(|_| has_duty).for_each(|it| add(vec![it.clone()], None, member.local.clone()));
        }
        Ok(moves)
    }

    /// The moves in which all that must arrive does.
    fn arrivals(&self, scene: &Scene) -> Vec<run::Move> {
        let each =
            scene.correct().map(|(group, it)| run::Move { group, received: scene.owed(self.system, it), action: None });
        each.filter(|step| !step.received.is_empty()).collect()
    }

    /// The run of a path, with only the harmless messages that its steps need.
    fn run(&self, path: Path<Self>) -> Result<Run, Fault> {
        let State { setting, mut scene, .. } = path.initial;
        let mut run = self.settings.borrow()[setting].clone();
        for (index, (label, next)) in path.steps.into_iter().enumerate() {
            run.loop_start = run.loop_start.or((path.loop_start == Some(index)).then_some(run.moves.len()));
            let steps = match label {
                Some(run::Move { group, received, action: Some(action) }) => {
                    let (member, after) =
                        scene.0[group].as_ref().zip(next.scene.0[group].as_ref()).ok_or(Fault::NoValue)?;
                    let population = scene.population(&run, None);
                    let offer = self.offer(View::of(self.system, &run, &population), &scene, member, &action);
                    vec![run::Move { group, received: offer.trimmed(&received, &after.local)?, action: Some(action) }]
                }
                Some(delivery) => vec![delivery],
                None => self.arrivals(&scene),
            };
            steps.iter().try_for_each(|step| scene.take(self.system, &run, step))?;
            run.moves.extend(steps);
        }
        Ok(run)
    }
}

impl Graph for StateSpace<'_> {
    type State = State;
    /// With none, the run settles, or nothing happens.
    type Label = Option<run::Move>;
    type Predicate = usize;

    fn moves(&self, state: &State) -> Result<Vec<Move<Self>>, GaveUp> {
        let (run, scene, mut moves) = (&self.settings.borrow()[state.setting], &state.scene, Vec::new());
        if self.is_liveness && scene.0.len() > UNSETTLED {
            return Err(GaveUp::TooMany { what: "processes to be fair to", limit: UNSETTLED });
        }
        let population = scene.population(run, None);
        let (view, mut waiting) = (View::of(self.system, run, &population), u128::from(!state.is_settled) << UNSETTLED);
        for (group, member) in scene.correct().filter(|_| state.is_settled) {
            waiting |= u128::from(duty(view, member)?.is_some()) << group;
        }
        for (group, _) in scene.correct() {
            let own = if state.is_settled { 1 << group } else { 0 };
            for (label, member) in self.moves_of(view, state, group, waiting & own != 0)? {
                let (mut to, owes) = (state.clone(), if label.action.is_some() { waiting & !own } else { waiting });
                to.scene.0[group] = Some(member);
                moves.push(Move { label: Some(label), to, owes });
            }
        }
        if self.is_liveness {
            let mut to = State { is_settled: true, ..state.clone() };
            self.arrivals(scene).iter().try_for_each(|step| to.scene.take(self.system, run, step))?;
            moves.push(Move { label: None, to, owes: waiting });
        }
        Ok(moves)
    }

    fn holds(&self, &part: &usize, State { setting, scene, .. }: &State) -> Result<bool, GaveUp> {
        let (run, (expr, bound)) = (&self.settings.borrow()[*setting], &self.parts[part]);
        Ok(View::of(self.system, run, &scene.population(run, None)).truth(expr, &mut bound.clone())?)
    }
}
