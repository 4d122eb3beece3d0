//! Eliminates variables from a conjunction of atoms, after Fourier and Motzkin.

use crate::logic::linear::{Linear, Overflow};
use crate::logic::symbols::{Derived, Symbols};
use crate::logic::var::{StateVar, Var};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The steps, each about one comparison of two atoms, that may go into showing an atom redundant.
const SIMPLIFYING_STEPS: usize = 20_000;

/// Longer conjunctions are left as they are.
const MAX_SIMPLIFIED: usize = 24;

/// How many steps an elimination may still take. It is exponential, and a count of steps, unlike a
/// time, gives the same answer on every machine.
pub struct Effort(pub usize);

/// Why an elimination has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooHard {
    #[error(transparent)]
    Overflow(#[from] Overflow),
    #[error("the elimination takes too many steps")]
    Steps,
}

impl Effort {
    pub fn spend(&mut self, steps: usize) -> Result<(), TooHard> {
        self.0.checked_sub(steps).map(|left| self.0 = left).ok_or(TooHard::Steps)
    }
}

/// Atoms that hold if some values of `vars` satisfy `atoms`.
///
/// The converse holds too if each pair of bounds that is combined has a coefficient of 1 on one
/// side: then an integer lies between the bounds whenever a rational does.
pub fn project<S: StateVar>(
    atoms: Vec<Linear<S>>,
    vars: Vec<Var<S>>,
    effort: &mut Effort,
) -> Result<Vec<Linear<S>>, TooHard> {
    shadow_of(Shadow::Real, atoms, vars, effort)
}

/// Which way a projection errs where it is not exact.
#[derive(Clone, Copy, PartialEq)]
pub enum Shadow {
    /// It may hold with no solution.
    Real,
    /// It holds only if each pair of bounds is so far apart that an integer lies between them.
    Dark,
}

pub fn shadow_of<S: StateVar>(
    shadow: Shadow,
    atoms: Vec<Linear<S>>,
    mut vars: Vec<Var<S>>,
    effort: &mut Effort,
) -> Result<Vec<Linear<S>>, TooHard> {
    let mut atoms = strongest(atoms, effort)?;
    loop {
        let cost = |var: Var<S>| {
            let count = |test: fn(i64) -> bool| atoms.iter().filter(|atom| test(atom.coefficient(var))).count();
            (count(|c| c > 1) * count(|c| c < -1), count(|c| c > 0) * count(|c| c < 0))
        };
        let Some(cheapest) = (0..vars.len()).min_by_key(|&i| cost(vars[i])) else { return Ok(atoms) };
        let var = vars.remove(cheapest);
        let uppers: Vec<Linear<S>> = atoms.extract_if(.., |atom| atom.coefficient(var) < 0).collect();
        let lowers: Vec<Linear<S>> = atoms
            .extract_if(.., |atom| atom.coefficient(var) > 0)
            .chain(var.is_natural().then(|| var.into()))
            .collect();
        for lower in &lowers {
            effort.spend(uppers.iter().map(|upper| upper.terms().len() + lower.terms().len()).sum())?;
            for upper in &uppers {
                atoms.push(pair(shadow, var, lower, upper)?);
            }
        }
        atoms = strongest(atoms, effort)?;
    }
}

/// An atom without `var` that says that it fits between two of its bounds. Between `a*x >= l` and
/// `b*x <= u` there is an integer if `a*u - b*l >= (a - 1)*(b - 1)`, and only if `a*u - b*l >= 0`.
pub fn pair<S: StateVar>(
    shadow: Shadow,
    var: Var<S>,
    lower: &Linear<S>,
    upper: &Linear<S>,
) -> Result<Linear<S>, Overflow> {
    let (a, b) = (lower.coefficient(var), -upper.coefficient(var));
    let gap = if shadow == Shadow::Dark { i128::from(a - 1) * i128::from(b - 1) } else { 0 };
    Linear::combine([(b, lower), (a, upper), (-1, &Linear::number(gap)?)])
}

/// Leaves out atoms that follow from the others and from `known`, as far as projection shows it.
pub fn essential<S: StateVar>(
    mut atoms: Vec<Linear<S>>,
    known: &[Linear<S>],
    symbols: &Symbols<S>,
    effort: &mut Effort,
) -> Result<Vec<Linear<S>>, TooHard> {
    atoms.retain(|atom| !known.iter().any(|known| implies(known, atom)));
    if atoms.len() <= MAX_SIMPLIFIED {
        for index in (0..atoms.len()).rev() {
            let (mut denial, mut share) = ([&atoms[..], known].concat(), Effort(SIMPLIFYING_STEPS));
            denial[index] = atoms[index].complement();
            if is_contradiction(denial, symbols, &mut share) == Ok(true) {
                atoms.remove(index);
            }
            effort.spend(SIMPLIFYING_STEPS - share.0)?;
        }
    }
    Ok(atoms)
}

pub fn is_contradiction<S: StateVar>(
    mut atoms: Vec<Linear<S>>,
    symbols: &Symbols<S>,
    effort: &mut Effort,
) -> Result<bool, TooHard> {
    for var in atoms.iter().flat_map(Linear::vars).collect::<BTreeSet<Var<S>>>() {
        if let Var::Derived(id) = var
            && let Derived::Quotient { dividend, divisor } = &symbols.derived[id.0]
        {
            let remainder = dividend.minus(&Linear::from(var).times(*divisor)?)?;
            atoms.extend([Linear::number(i128::from(*divisor) - 1)?.minus(&remainder)?, remainder]);
        }
    }
    // Of natural variables with the same coefficients everywhere, one can stand for their sum.
    let mut columns = FxHashSet::default();
    let mut is_new = |var: Var<S>| columns.insert(atoms.iter().map(|atom| atom.coefficient(var)).collect::<Vec<_>>());
    let all: BTreeSet<Var<S>> = atoms.iter().flat_map(Linear::vars).collect();
    let vars: Vec<Var<S>> = all.into_iter().filter(|&var| !var.is_natural() || is_new(var)).collect();
    let without_repeats = |atom: &Linear<S>| atom.substitute(|var| (!vars.contains(&var)).then(Linear::default));
    let atoms = atoms.iter().map(without_repeats).collect::<Result<_, _>>()?;
    Ok(!project(atoms, vars, effort)?.is_empty())
}

/// Whether `strong >= 0` gives `weak >= 0`, because they differ by a sum of natural variables.
pub fn implies<S: StateVar>(strong: &Linear<S>, weak: &Linear<S>) -> bool {
    let grows = |var: Var<S>| {
        let gain = weak.coefficient(var) - strong.coefficient(var);
        gain == 0 || (gain > 0 && var.is_natural())
    };
    weak.constant() >= strong.constant() && weak.terms().iter().rev().chain(strong.terms()).all(|&(var, _)| grows(var))
}

/// The atoms that no other implies.
fn strongest<S: StateVar>(atoms: Vec<Linear<S>>, effort: &mut Effort) -> Result<Vec<Linear<S>>, TooHard> {
    let mut kept: Vec<Linear<S>> = Vec::new();
    for atom in atoms.into_iter().map(Linear::reduced) {
        effort.spend(kept.len() + atom.terms().len())?;
        if !implies(&Linear::default(), &atom) && !kept.iter().any(|other| implies(other, &atom)) {
            kept.retain(|other| !implies(&atom, other));
            kept.push(atom);
        }
    }
    Ok(kept)
}
