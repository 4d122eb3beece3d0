//! Shares the time for one property among the readings of a TLA+ specification.
//!
//! Each reading first gets a short turn, so that one which does not end cannot hold up one that is quick. Hunts for a
//! run come in between, and get longer as the hope for a proof fades.

use super::input::readings::{LISTED, Method, Reading};
use super::options::Options;
use indexmap::IndexMap;
use std::collections::VecDeque;
use std::time::Duration;

/// The time for the reading of a model that has just one size.
const LISTED_TIME: Duration = Duration::from_secs(60);

/// A first turn is measured in slices. A slice is this part of the time limit, or of the usual limit if that is longer.
const SLICES: u32 = 40;
const SLICES_OF_A_TURN: u32 = 2;

/// How many steps a hunt tries: before a short turn of the hub, before any other, and after those if they were slow.
const HUNTED_STEPS: [usize; 3] = [3_000, 30_000, 600_000];

/// A hunt ends early if it tries fewer steps than this in a slice.
const STEPS_OF_A_SLICE: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Short,
    /// A search of the model's own size, before the readings whose time has run out get more.
    Search,
    Long,
    /// A search for a deep run at small sizes, that tries so many steps.
    Hunt(usize),
}

pub struct Turn {
    pub task: Task,
    pub reading: Reading,
    pub time: Duration,
    /// See [`Job::haste`](super::job::Job::haste).
    pub haste: Option<Duration>,
    /// No reading that has to hurry comes after it.
    pub is_last: bool,
}

pub struct Turns {
    waiting: VecDeque<(Task, Reading)>,
    slice: Duration,
    /// It has the rounds and the values of the example, and if possible any size.
    hunting_ground: Reading,
    /// The steps of the longest hunt so far.
    hunted: usize,
    /// Whether a reading that can give a run has had a turn.
    has_begun: bool,
    /// How long each short turn took that ran out of time.
    spent: IndexMap<Reading, Duration>,
}

/// Whether the readings before it need not hurry. Few specifications have a use for these devices.
fn can_wait(&(task, reading): &(Task, Reading)) -> bool {
    (task, reading) == (Task::Long, LISTED)
        || (task == Task::Short && matches!(reading.method, Method::Identified | Method::Forgetful | Method::Sourced))
}

impl Turns {
    /// Only a property of safety is hunted for.
    pub fn new(order: &[Reading], timeout: Duration, is_safety: bool) -> Turns {
        let sized = || order.iter().copied().filter(|it| !it.only_proves() && *it != LISTED);
        Turns {
            waiting: order.iter().map(|&it| (if it == LISTED { Task::Long } else { Task::Short }, it)).collect(),
            slice: timeout.max(Options::default().timeout) / SLICES,
            hunting_ground: sized().rfind(|it| !it.is_ground()).or(sized().next()).unwrap_or(LISTED),
            hunted: if is_safety { 0 } else { usize::MAX },
            has_begun: false,
            spent: IndexMap::new(),
        }
    }

    /// The next one, when so much time has `elapsed` and so much is `left`.
    pub fn next(&mut self, elapsed: Duration, left: Duration) -> Option<Turn> {
        let steps = self.steps_to_hunt(elapsed);
        if steps > self.hunted {
            self.hunted = steps;
            self.waiting.push_front((Task::Hunt(steps), self.hunting_ground));
        }
        let (task, reading) = self.waiting.pop_front()?;
        let is_last = self.waiting.iter().all(can_wait);
        // What can only prove must not hold up the search of the model's own size.
        let task = if task == Task::Short && is_last && reading.device().is_none() { Task::Long } else { task };
        let time = match task {
            Task::Short => (left / 2).min(self.slice * SLICES_OF_A_TURN),
            Task::Hunt(steps) => (left / 2).min(self.slice * steps.div_ceil(STEPS_OF_A_SLICE) as u32),
            Task::Long if reading == LISTED => left.min(LISTED_TIME),
            Task::Long if is_last => left - left / 10,
            Task::Long | Task::Search => left / 2,
        };
        if task == Task::Long && self.spent.get(&reading).is_some_and(|&before| before >= time) {
            return self.next(elapsed, left);
        }
        let haste = (task == Task::Short).then(|| self.slice / if self.has_begun { 6 } else { 2 });
        self.has_begun |= reading.device().is_none();
        Some(Turn { task, reading, time, haste, is_last })
    }

    /// Gives a reading another turn, since its short one has run out after this time.
    pub fn repeat(&mut self, reading: Reading, spent: Duration) {
        self.spent.insert(reading, spent);
        let listed = (self.waiting.back() == Some(&(Task::Long, LISTED))).then(|| self.waiting.pop_back()).flatten();
        let search = (Task::Search, LISTED);
        self.waiting.extend(listed.filter(|_| !self.waiting.contains(&search)).map(|_| search));
        self.waiting.extend([(Task::Long, reading)].into_iter().chain(listed));
    }

    /// Whether this reading would have the next short turn.
    pub fn is_next(&self, reading: Reading) -> bool {
        self.waiting.front() == Some(&(Task::Short, reading))
    }

    /// How many steps should have been hunted for before the next turn.
    fn steps_to_hunt(&self, elapsed: Duration) -> usize {
        let [brief, usual, long] = HUNTED_STEPS;
        match self.waiting.front() {
            Some(_) if elapsed < self.slice / 16 || !self.has_begun => 0,
            Some((Task::Short, reading)) if !reading.is_ground() => brief,
            Some((Task::Short, _)) => usual,
            _ if elapsed < self.slice => usual,
            _ => long,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::input::readings::DECLARED;
    use crate::lang::tla::Breadth;

    const WIDE: Reading = Reading { breadth: Breadth::Values, method: Method::Open, is_bounded: false };
    const NARROW: Reading = Reading { breadth: Breadth::Rounds, method: Method::Open, is_bounded: true };

    /// The tasks if each turn fails: at once, or else after all its time.
    fn tasks(is_safety: bool, is_slow: bool) -> Vec<(Task, Reading)> {
        let (timeout, mut elapsed) = (Options::default().timeout, Duration::ZERO);
        let mut turns = Turns::new(&[WIDE, NARROW, DECLARED, LISTED], timeout, is_safety);
        let take = || {
            let Turn { task, reading, time, .. } = turns.next(elapsed, timeout - elapsed)?;
            elapsed += if is_slow { time } else { Duration::ZERO };
            (is_slow && task == Task::Short).then(|| turns.repeat(reading, time));
            Some((task, reading))
        };
        std::iter::from_fn(take).collect()
    }

    #[test]
    fn quick_readings_are_not_held_up_by_a_hunt() {
        let readings = [(Task::Short, WIDE), (Task::Short, NARROW), (Task::Long, DECLARED), (Task::Long, LISTED)];
        assert_eq!(tasks(false, false), readings);
        assert_eq!(tasks(true, false), [&readings[..], &[(Task::Hunt(HUNTED_STEPS[1]), NARROW)]].concat());
    }

    #[test]
    fn slow_readings_all_get_a_short_turn_before_the_long_hunt_and_their_long_turns() {
        let [brief, usual, long] = HUNTED_STEPS.map(|steps| (Task::Hunt(steps), NARROW));
        let [wide, narrow, declared] = [WIDE, NARROW, DECLARED].map(|reading| (Task::Short, reading));
        let first = [wide, brief, narrow, usual, declared, long, (Task::Search, LISTED), (Task::Long, WIDE)];
        assert_eq!(tasks(true, true)[..first.len()], first);
    }
}
