//! What the Byzantine processes send in a behaviour: at first all that they can, and then only what is needed.

use super::view::{View, keys};
use crate::lang::tla::concrete::Aim;
use crate::lang::tla::concrete::behaviour::Behaviour;
use crate::lang::tla::concrete::instance::{Env, State};
use crate::lang::tla::hub::meaning::{Deed, Layout, Machine};
use crate::lang::tla::value::{Value, product};

/// The most rows of one relation that are forged, the most steps that forge them, and the most replays without some.
const MAX_ROWS: usize = 2_000;
const MAX_STEPS: usize = 200;
const MAX_TRIES: usize = 150;

/// So many steps that forge something are compared.
const COMPARED: usize = 1_100;

/// An element of the set that some keys lead to in a variable.
#[derive(Clone)]
struct Row {
    variable: usize,
    keys: Vec<Value>,
    element: Value,
}

impl Row {
    fn is_in(&self, state: &State) -> bool {
        let set = self.keys.iter().try_fold(&state[self.variable], |value, key| value.at(key));
        matches!(set, Some(Value::Set(elements)) if elements.binary_search(&self.element).is_ok())
    }

    fn added_to(&self, state: &State) -> Option<State> {
        fn added(value: &Value, keys: &[Value], element: &Value) -> Option<Value> {
            match (value, keys) {
                (Value::Set(elements), []) => Some(Value::set(elements.iter().chain([element]).cloned())),
                (Value::Map(entries), [key, rest @ ..]) => Some(Value::map(
                    [(key.clone(), added(value.at(key)?, rest, element)?)].into_iter().chain(entries.iter().cloned()),
                )),
                _ => None,
            }
        }
        let mut state = state.clone();
        state[self.variable] = added(&state[self.variable], &self.keys, &self.element)?;
        Some(state)
    }
}

/// The rows that can be there with no correct process having sent them, and some more.
fn rows(view: &View) -> Vec<Row> {
    let (storage, mut found) = (&view.plan.storage, Vec::new());
    for (&id, relation) in storage.relations.iter().filter(|(_, it)| !it.ceiling.is(false)) {
        let spot = &storage.layout[Layout::spot_of(id)];
        let column = |at: usize| match storage.faulty.filter(|_| Some(at) == relation.owner) {
            _ if relation.same[at] != at => vec![Value::Bool(false)],
            Some(region) => view.instance.regions[region].clone(),
            None => view.all(relation.columns[at].sort),
        };
        let all = product(&Vec::from_iter((0..relation.columns.len()).map(column)), MAX_ROWS).unwrap_or_default();
        found.extend(all.iter().filter_map(|row| {
            let row: Vec<Value> = relation.same.iter().map(|&at| row[at].clone()).collect();
            let (indices, leaves) = row.split_at(spot.indices.len());
            let element = storage.layout.shape_of(id).value(&mut leaves.iter().cloned())?;
            Some(Row { variable: spot.variable, keys: keys(spot, indices)?, element })
        }));
    }
    found
}

/// The start of a behaviour that has as many of these rows as it can, and as few of the `banned` ones.
fn flooded(view: &View, machine: &Machine, first: &State, rows: &[Row], banned: &[Row]) -> Behaviour {
    let (instance, mut behaviour) =
        (view.instance, Behaviour { initial: first.clone(), steps: Vec::new(), loop_start: None });
    for row in rows {
        let is_initial = |state: &State| instance.holds(&instance.spec.init, &Env::default(), state).unwrap_or(false);
        if let Some(more) = row.added_to(&behaviour.initial).filter(is_initial) {
            behaviour.initial = more;
        }
    }
    let count = |state: &State| rows.iter().filter(|row| row.is_in(state)).count();
    let is_forged = |deed: Deed| matches!(deed, Deed::Add(id) if view.plan.storage.relations.get(&id).is_some_and(|it| !it.ceiling.is(false)));
    for it in machine.moves.iter().filter(|it| it.changes.iter().any(|change| is_forged(change.deed))) {
        while behaviour.steps.len() < MAX_STEPS {
            let (last, so_far) = (behaviour.last(), count(behaviour.last()));
            let is_wanted =
                |state: &State| count(state) > so_far && banned.iter().all(|row| !row.is_in(state) || row.is_in(last));
            let steps =
                view.steps(last, &Aim { path: &it.path, is_wanted: &is_wanted, enough: COMPARED, backwards: false });
            let Some(step) = steps.unwrap_or_default().into_iter().rev().max_by_key(|step| count(&step.state)) else {
                break;
            };
            behaviour.steps.push(step);
        }
    }
    behaviour
}

/// What `attempt` makes of a start with few rows, if it makes anything of one with all or with none.
pub fn with_fewest(
    view: &View,
    machine: &Machine,
    first: State,
    attempt: &dyn Fn(Behaviour) -> Option<Behaviour>,
) -> Option<Behaviour> {
    let (mut kept, mut banned) = (rows(view), Vec::new());
    let mut best = match attempt(flooded(view, machine, &first, &[], &[])) {
        None if !kept.is_empty() => attempt(flooded(view, machine, &first, &kept, &[]))?,
        plain => return plain,
    };
    kept.retain(|row| row.is_in(best.last()));
    let (mut size, mut at) = (kept.len().div_ceil(2), 0);
    for _ in 0..MAX_TRIES {
        if at >= kept.len() && size <= 1 {
            break;
        } else if at >= kept.len() {
            (size, at) = (size.div_ceil(2), 0);
        }
        let mut rest = kept.clone();
        let without: Vec<Row> = rest.drain(at..kept.len().min(at + size)).chain(banned.clone()).collect();
        match attempt(flooded(view, machine, &first, &rest, &without)) {
            Some(shorter) => (best, kept, banned) = (shorter, rest, without),
            None => at += size,
        }
    }
    Some(best)
}
