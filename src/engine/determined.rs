//! Finds the quantities that have one value in all initial configurations, such as a parameter
//! that an assumption pins down.

use crate::automaton::{Automaton, Linear};
use crate::kernel::frame::Frame;
use crate::smt::{Prop, Query, Solver, Stop, Sum};
use crate::source::Budget;

/// For each term over the parameters and the first configuration, its value if it has just one.
pub fn values(automaton: &Automaton, terms: &[Linear], budget: &Budget) -> Result<Vec<Option<i64>>, Stop> {
    let (mut solver, sums) = start(automaton, terms, budget)?;
    let Some(first) = solver.check()? else { return Ok(vec![None; terms.len()]) };
    let mut values: Vec<Option<i64>> = sums.iter().map(|sum| first.eval(sum).try_into().ok()).collect();
    // Each further model rules out at least one of them.
    while values.iter().any(Option::is_some) {
        let each = sums.iter().zip(&values).filter_map(|(sum, value)| Some((sum.clone(), Sum::from((*value)?))));
        let differs = Prop::any(each.flat_map(|(sum, value)| [sum.clone().below(value.clone()), value.below(sum)]));
        let Some(other) = solver.check_with(&differs)? else { break };
        for (sum, value) in sums.iter().zip(&mut values) {
            *value = value.filter(|&value| other.eval(sum) == value.into());
        }
    }
    Ok(values)
}

/// Whether the term is at most `bound` in all initial configurations.
pub fn is_at_most(automaton: &Automaton, term: &Linear, bound: i64, budget: &Budget) -> Result<bool, Stop> {
    let (mut solver, sums) = start(automaton, std::slice::from_ref(term), budget)?;
    Ok(solver.check_with(&Sum::from(bound).below(sums[0].clone()))?.is_none())
}

/// The largest value of the term in an initial configuration, if it is from 0 to `limit`.
pub fn largest(automaton: &Automaton, term: &Linear, limit: i64, budget: &Budget) -> Result<Option<i64>, Stop> {
    let (mut solver, sums) = start(automaton, std::slice::from_ref(term), budget)?;
    let mut exceeds = |bound: i64| solver.check_with(&Sum::from(bound).below(sums[0].clone())).map(|it| it.is_some());
    if exceeds(limit)? || !exceeds(-1)? {
        return Ok(None);
    }
    let (mut low, mut high) = (-1, limit);
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if exceeds(middle)? { &mut low } else { &mut high }) = middle;
    }
    Ok(Some(high))
}

fn start<'a>(automaton: &Automaton, terms: &[Linear], budget: &'a Budget) -> Result<(Solver<'a>, Vec<Sum>), Stop> {
    let (mut frame, zero) = (Frame::new(automaton, Query::default(), [].into_iter()), automaton.starts_zero());
    let point = frame.initial(|var| zero.contains(&var));
    let mut solver = Solver::new(budget);
    solver.load(&frame.query)?;
    Ok((solver, terms.iter().map(|term| frame.value(term, &point)).collect()))
}
