//! The initial configurations of an automaton at one size.

use super::config::Config;
use super::instance::Instance;
use crate::automaton::vars::ConfigVar::{Counter, Location};
use crate::automaton::vars::{Cond, Linear, Var};
use crate::source::Budget;

/// The least and the greatest value of each location, and then of each counter.
type Ranges = Vec<(i64, i64)>;

pub struct Initial<'a> {
    instance: &'a Instance<'a>,
    inits: Cond,
    /// The greatest value that `inits` allows for each location and counter, where there is one.
    pub bounds: Vec<Option<i64>>,
}

impl<'a> Initial<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        let symbols = &instance.automaton.symbols;
        let inits = Cond::all(instance.automaton.inits.iter().cloned());
        let mut this = Initial {
            instance,
            inits,
            bounds: vec![None; symbols.state.locations.len() + symbols.state.counters.len()],
        };
        let known = |bounds: &[Option<i64>]| bounds.iter().flatten().count();
        loop {
            let mut bounds = this.bounds.clone();
            this.tighten(&this.inits, &mut bounds);
            let progress = known(&bounds) > known(&this.bounds);
            this.bounds = bounds;
            if !progress {
                return this;
            }
        }
    }

    fn slot(&self, var: Var) -> Option<usize> {
        match var {
            Var::State(Location(id)) => Some(id.0),
            Var::State(Counter(id)) => Some(self.instance.automaton.symbols.state.locations.len() + id.0),
            _ => None,
        }
    }

    /// The greatest value of `term`, given the end of each variable's range that makes it greatest.
    fn greatest(&self, term: &Linear, end: impl Fn(usize, bool) -> Option<i64>) -> Option<i128> {
        term.terms().iter().try_fold(i128::from(term.constant()), |sum, &(var, c)| {
            let value = match self.slot(var) {
                Some(slot) => end(slot, c > 0)?,
                None => self.instance.value(var, &Config::default()),
            };
            Some(sum + i128::from(c) * i128::from(value))
        })
    }

    fn tighten(&self, cond: &Cond, bounds: &mut [Option<i64>]) {
        match cond {
            Cond::Atom(term) => {
                let Some(room) = self.greatest(term, |slot, upper| if upper { bounds[slot] } else { Some(0) }) else {
                    return;
                };
                for (slot, c) in
                    term.terms().iter().filter_map(|&(var, c)| Some((self.slot(var).filter(|_| c < 0)?, c)))
                {
                    let most = i64::try_from((room / i128::from(-c)).max(0)).ok();
                    bounds[slot] = bounds[slot].into_iter().chain(most).min();
                }
            }
            Cond::And(parts) => parts.iter().for_each(|part| self.tighten(part, bounds)),
            Cond::Or(parts) => {
                let mut widest = vec![Some(0); bounds.len()];
                for part in parts {
                    let mut narrowed = bounds.to_vec();
                    self.tighten(part, &mut narrowed);
                    widest.iter_mut().zip(narrowed).for_each(|(a, b)| *a = a.zip(b).map(|(a, b)| a.max(b)));
                }
                bounds.copy_from_slice(&widest);
            }
        }
    }

    /// The initial configurations within `bounds`, found by halving ranges. It ends early if the budget does.
    pub fn configs(&self, bounds: Vec<i64>, budget: &Budget) -> impl Iterator<Item = Config> {
        let mut pending: Vec<Ranges> = vec![bounds.into_iter().map(|most| (0, most)).collect()];
        std::iter::from_fn(move || {
            while budget.check().is_ok() {
                let mut ranges = pending.pop()?;
                let end = |slot: usize, upper| Some(if upper { ranges[slot].1 } else { ranges[slot].0 });
                if !self.inits.decide(&|term| self.greatest(term, end) >= Some(0)) {
                    continue;
                }
                let Some(slot) = ranges.iter().position(|(least, most)| least < most) else {
                    let mut locations: Vec<_> = ranges.into_iter().map(|(value, _)| value).collect();
                    let counters = locations.split_off(self.instance.automaton.symbols.state.locations.len());
                    return Some(Config { locations, counters });
                };
                let (least, most) = ranges[slot];
                let middle = least + (most - least) / 2;
                ranges[slot] = (middle + 1, most);
                pending.push(ranges.clone());
                ranges[slot] = (least, middle);
                pending.push(ranges);
            }
            None
        })
    }
}
