//! Finds a set that has all atoms that can flip on the way to the last cut.

use crate::automaton::run::{Config, Instance};
use crate::kernel::encode::Encoding;
use crate::kernel::flips::{first_flip, shut};
use crate::kernel::slice::{AtomIndex, Slice};
use crate::smt::{Model, Query, Solver, Stop};
use crate::source::Budget;

/// Once there are more than so many open atoms for each shut one, all are opened. The last queries take the longest.
const OPEN_FOR_EACH_SHUT: usize = 8;

/// A set for which the kernel's query was unsatisfiable.
pub fn can_flip(slice: &Slice, budget: &Budget) -> Result<Vec<AtomIndex>, Stop> {
    let (mut open, mut solver) = (Vec::new(), Solver::new(budget));
    loop {
        let mut shut = shut(slice, &open);
        if open.len() > OPEN_FOR_EACH_SHUT * shut.len() {
            open.extend(std::mem::take(&mut shut));
        }
        let (encoding, moment) = first_flip(slice, &shut, Query::default());
        solver = solver.successor();
        solver.load(&encoding.frame.query)?;
        let Some(model) = solver.check()? else {
            tracing::debug!(open = open.len(), shut = shut.len(), "found the atoms that can flip");
            open.sort_unstable();
            return Ok(open);
        };
        let furthest = furthest(&encoding, moment.config(&model), &model);
        let is_true = |&atom: &AtomIndex| {
            let term = &slice.atoms[atom];
            encoding.frame.is_true(term, &moment, &model)
                || furthest.as_ref().is_some_and(|(instance, config)| instance.eval(term, config) >= 0)
        };
        open.extend(shut.into_iter().filter(is_true));
    }
}

/// Goes on with the firings of the last segment, as far as their guards allow. That opens in one query what would
/// take a query for each wave of guards.
fn furthest<'a>(encoding: &Encoding<'a, '_>, mut config: Config, model: &Model) -> Option<(Instance<'a>, Config)> {
    let automaton = encoding.slice.automaton;
    let instance = Instance::new(automaton, &encoding.frame.param_values(model))?;
    let fired = encoding.segments.last()?.fired.iter().map(|&(id, count)| (automaton.rule(id), model.get(count)));
    let mut left: Vec<_> = fired.filter(|&(_, count)| count > 0).collect();
    // A cycle with one process on it could take as many rounds as it has firings.
    for _ in 0..2 * left.len() {
        for (rule, count) in &mut left {
            let present = config.locations[rule.from.0];
            if *count > 0 && present > 0 && instance.holds(&rule.guard, &config) {
                let times = if rule.from == rule.to { *count } else { present.min(*count) };
                (config, *count) = (instance.apply(rule, times, &config)?, *count - times);
            }
        }
    }
    Some((instance, config))
}
