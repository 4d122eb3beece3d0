//! Finds the least set of atoms that can flip on the way to the last cut.

use crate::kernel::flips::{first_flip, shut};
use crate::kernel::slice::{AtomIndex, Slice};
use crate::smt::{Query, Solver, Stop};
use crate::source::Budget;

/// Once there are more than so many open atoms for each shut one, all are opened. The last queries take the longest.
const OPEN_FOR_EACH_SHUT: usize = 3;

/// The set for which the kernel's query was unsatisfiable. It is all atoms, or else each in it has had a run of its
/// own, so the set does not depend on which runs the solver finds.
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
        open.extend(shut.into_iter().filter(|&atom| encoding.frame.is_true(&slice.atoms[atom], &moment, &model)));
    }
}
