//! Questions about conjunctions of atoms `term >= 0`.

use super::linear::Linear;
use super::project::shadow::{self, Effort};
use super::symbols::{Derived, Symbols};
use super::var::{StateVar, Var};

/// The steps that one question may take.
pub const STEPS: usize = 2_000_000;

/// Whether no integers satisfy the atoms. `false` may also mean that it is not known.
pub fn refuted<S: StateVar>(symbols: &Symbols<S>, atoms: &[Linear<S>]) -> bool {
    shadow::is_contradiction(atoms.to_vec(), symbols, &mut Effort(STEPS / 100)) == Ok(true)
}

/// The atoms without those that the others imply, or `None` if they contradict each other.
pub fn essential<S: StateVar>(symbols: &Symbols<S>, mut atoms: Vec<Linear<S>>) -> Option<Vec<Linear<S>>> {
    // Of two that imply each other, the shorter stays.
    atoms.sort_by_key(|atom| atom.terms().len());
    (!refuted(symbols, &atoms))
        .then(|| shadow::essential(atoms.clone(), &[], symbols, &mut Effort(STEPS)).unwrap_or(atoms))
}

/// For `test >= 0` that bounds a remainder, a term that is 1 if it holds and else 0.
///
/// With `r = a - k * (a / k)` and `0 < c < k`, `r >= c` is `(a + k - c) / k - a / k`. So the usual
/// definition of a quotient rounded up, by cases on the remainder, becomes one quotient.
pub fn indicator<S: StateVar>(symbols: &mut Symbols<S>, test: &Linear<S>) -> Option<Linear<S>> {
    let (var, dividend, divisor, rest) = test.vars().find_map(|var| {
        let Var::Derived(id) = var else { return None };
        let Derived::Quotient { dividend, divisor } = symbols.derived[id.0].clone() else { return None };
        let rest = Linear::combine([(1, test), (-1, &dividend), (divisor, &var.into())]).ok()?.as_number()?;
        Some((var, dividend, divisor, rest))
    })?;
    let shifted = dividend.plus(&Linear::number((divisor + rest).into()).ok()?).ok()?;
    (-divisor..=0).contains(&rest).then(|| symbols.floor(shifted, divisor).ok()?.minus(&var.into()).ok())?
}
