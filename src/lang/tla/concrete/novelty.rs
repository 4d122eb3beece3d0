//! Tells how new a state is, so that a search can go first where it has been least.
//!
//! A state has *features*, such as "three processes have sent this message" or "one has this `pc`". They do not say
//! which processes. A state is as new as the two of its features that have least often been seen together.
//!
//! This only steers a search. No verdict depends on it being right, so two features may have one hash.

use super::instance::State;
use crate::lang::tla::value::Value;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::{BuildHasher, Hash};

/// How many counters there are.
const COUNTERS: u64 = 1 << 21;

/// A state with more features is told by just so many of them, since each two have a counter.
const MOST_FEATURES: usize = 200;

pub struct Memory {
    processes: FxHashSet<Value>,
    pairs: Vec<u8>,
    /// The features of each state, as one hash.
    wholes: FxHashSet<u64>,
}

fn hash(what: impl Hash) -> u64 {
    FxBuildHasher.hash_one(what)
}

impl Memory {
    pub fn new(processes: impl IntoIterator<Item = Value>) -> Memory {
        let (processes, pairs) = (processes.into_iter().collect(), vec![0; COUNTERS as usize]);
        Memory { processes, pairs, wholes: FxHashSet::default() }
    }

    /// Notes a state, and gives how often its rarest two features have been seen together. It gives nothing if an
    /// earlier state has just the same features, as one with other processes in the same roles does.
    pub fn note(&mut self, state: &State) -> Option<u8> {
        let mut counts = FxHashMap::default();
        state.iter().zip(0..).for_each(|(value, variable)| self.count(value, variable, &mut counts));
        let mut features = Vec::from_iter(counts.into_iter().map(hash));
        features.sort_unstable();
        self.wholes.insert(hash(&features)).then_some(())?;
        features.truncate(MOST_FEATURES);
        let mut least = if features.is_empty() { 0 } else { u8::MAX };
        for (at, a) in features.iter().enumerate() {
            for b in &features[..=at] {
                let seen = &mut self.pairs[(hash((a, b)) % COUNTERS) as usize];
                (least, *seen) = (least.min(*seen), seen.saturating_add(1));
            }
        }
        Some(least)
    }

    /// Counts what a value has. `path` stands for where it is.
    fn count(&self, value: &Value, path: u64, counts: &mut FxHashMap<u64, u32>) {
        match value {
            Value::Set(elements) => {
                for look in elements.iter().flat_map(|element| self.looks(element)) {
                    *counts.entry(hash((path, look))).or_default() += 1;
                }
            }
            Value::Map(entries) => {
                let is_of_processes = entries.iter().all(|(key, _)| self.processes.contains(key));
                for (key, item) in entries.iter() {
                    let key = if is_of_processes { 0 } else { self.anonymous(key) };
                    match item {
                        Value::Map(fields) if is_of_processes && fields.iter().all(|(_, it)| is_plain(it)) => {
                            *counts.entry(hash((path, self.anonymous(item)))).or_default() += 1
                        }
                        _ => self.count(item, hash((path, key)), counts),
                    }
                }
            }
            _ => *counts.entry(hash((path, self.anonymous(value)))).or_default() += 1,
        }
    }

    /// An element of a set without its sender. Where processes are numbers, that can be any of several fields.
    fn looks(&self, element: &Value) -> Vec<u64> {
        let may_be_sender = |value: &Value| matches!(value, Value::Int(_)) && self.processes.contains(value);
        match element {
            Value::Map(fields) if fields.iter().any(|(_, it)| may_be_sender(it)) => {
                let each = Vec::from_iter(fields.iter().map(|(key, it)| hash((key, self.anonymous(it)))));
                let whole = each.iter().fold(0, |all, field| all ^ field);
                fields.iter().zip(each).filter(|((_, it), _)| may_be_sender(it)).map(|(_, own)| whole ^ own).collect()
            }
            _ if may_be_sender(element) => vec![0, hash(element)],
            _ => vec![self.anonymous(element)],
        }
    }

    /// The same for all values that differ only in their processes, unless those are numbers.
    fn anonymous(&self, value: &Value) -> u64 {
        let sum = |parts: &mut dyn Iterator<Item = u64>| hash(parts.fold(0, u64::wrapping_add));
        match value {
            Value::Set(elements) => sum(&mut elements.iter().map(|it| hash((self.anonymous(it), 1)))),
            Value::Map(entries) => sum(&mut entries.iter().map(|(a, b)| hash((self.anonymous(a), self.anonymous(b))))),
            Value::Text(_) | Value::Name(_) if self.processes.contains(value) => 0,
            _ => hash(value),
        }
    }
}

/// Whether a value has a number above the ceiling, or a sequence that is longer.
pub fn exceeds(value: &Value, ceiling: i64) -> bool {
    match value {
        Value::Int(number) => *number > ceiling,
        Value::Set(elements) => elements.iter().any(|it| exceeds(it, ceiling)),
        Value::Map(entries) => entries.iter().any(|(key, item)| exceeds(key, ceiling) || exceeds(item, ceiling)),
        _ => false,
    }
}

fn is_plain(value: &Value) -> bool {
    !matches!(value, Value::Set(_) | Value::Map(_))
}
