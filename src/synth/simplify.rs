//! Writes a set of parameters as a person would.
//!
//! Only the points of the space count, so whatever the assumptions say is left unsaid. The solver
//! confirms each form, and the rest is heuristics.

use super::space::{Axes, Space};
use crate::automaton::{Cond, Derived, Linear, Symbols, Var};
use crate::logic::project::guided::value;
use crate::smt::Stop;
use indexmap::{IndexMap, IndexSet};
use std::cmp::Reverse;

/// A set of samples, a bit for each.
type Samples = u128;

/// How many conjunctions the search for the best one may look at, once it has one.
const MAX_TRIES: usize = 5_000;

/// How far the constant of a known atom is moved to make new ones.
const SHIFT: i64 = 2;

/// How hard an atom is to read.
fn atom_cost(term: &Linear) -> usize {
    let each = |&(var, c): &(Var, i64)| 2 + usize::from(c.abs() > 1) + if var.is_natural() { 0 } else { 30 };
    // Both `>=` and `>` need no constant.
    12 + term.terms().iter().map(each).sum::<usize>() + usize::from(!(-1..=0).contains(&term.constant()))
}

fn cost(cond: &Cond) -> usize {
    cond.atoms().map(atom_cost).sum()
}

/// The same union of conjunctions, without the atoms and the conjunctions that it does not need.
pub fn prune(space: &mut Space, mut cubes: Vec<Cond>) -> Result<Vec<Cond>, Stop> {
    let whole = Cond::any(cubes.iter().cloned());
    for cube in &mut cubes {
        let mut atoms = cube.conjuncts().to_vec();
        atoms.sort_by_key(cost);
        for index in (0..atoms.len()).rev() {
            let atom = atoms.remove(index);
            if !space.within(&Cond::all(atoms.iter().cloned()), &whole)? {
                atoms.insert(index, atom);
            }
        }
        *cube = Cond::all(atoms);
    }
    cubes.sort_by_key(cost);
    for index in (0..cubes.len()).rev() {
        let cube = cubes.remove(index);
        if !space.within(&cube, &Cond::any(cubes.iter().cloned()))? {
            cubes.insert(index, cube);
        }
    }
    Ok(cubes)
}

/// The shortest form of `set` that is found. It may use atoms like those of `hints`.
pub fn simplify(space: &mut Space, set: &Cond, hints: &[Cond]) -> Result<Cond, Stop> {
    let atoms = vocabulary(&space.symbols, hints.iter().chain([set]).flat_map(Cond::atoms));
    let mut points = Vec::new();
    let mut forms = Vec::new();
    // A second pass knows the points of the other form too, and often does better.
    for outside in [true, false, true, false] {
        let flip = |cond: &Cond| if outside { cond.negated() } else { cond.clone() };
        forms.extend(learn(space, &flip(set), &atoms, &mut points)?.as_ref().map(flip));
    }
    let forms = forms.into_iter().chain([set.clone()]);
    Ok(arranged(forms.min_by_key(cost).expect("the set is a form of itself")))
}

/// Orders the parts so that the halves of an equation are neighbours, and upper bounds on the first
/// parameter come last: it counts the processes as a rule, so they are about degenerate sizes.
fn arranged(cond: Cond) -> Cond {
    let order = |parts: Vec<Cond>| {
        let mut parts: Vec<_> = parts.into_iter().map(arranged).collect();
        let is_corner = |term: &Linear| term.coefficient(Axes::Params.var(0)) < 0;
        parts.sort();
        let all = parts.clone();
        parts.sort_by_key(|part| match part {
            Cond::Atom(term) => {
                let row = term.clone().with_constant(0);
                let opposed =
                    all.iter().flat_map(Cond::atoms).any(|other| other.clone().with_constant(0) == row.negated());
                (is_corner(term) && !opposed, 1, Reverse(term.terms().len()), row.negated().max(row))
            }
            _ => (false, part.atoms().count(), Reverse(0), Linear::default()),
        });
        parts
    };
    match cond {
        Cond::And(parts) => Cond::And(order(parts)),
        Cond::Or(parts) => Cond::Or(order(parts)),
        atom => atom,
    }
}

/// The known atoms, their neighbours, bounds on single parameters, and all their negations, cheapest first.
fn vocabulary<'a>(symbols: &Symbols, known: impl Iterator<Item = &'a Linear>) -> Vec<Linear> {
    let mut seeds: IndexSet<Linear> = known.cloned().collect();
    seeds.extend(seeds.iter().filter_map(|term| unrounded(symbols, term)).collect::<Vec<_>>());
    // Where a parameter is 0, an atom need not mention it.
    let without = |term: &Linear, var| term.part(|other| other != var).with_constant(term.constant()).reduced();
    let shorter = seeds.iter().flat_map(|term| term.vars().map(move |var| without(term, var)));
    seeds.extend(shorter.filter(|term| term.as_number().is_none()).collect::<Vec<_>>());
    seeds.extend((0..symbols.params.len()).map(|index| Linear::from(Axes::Params.var(index)).with_constant(-2)));
    let shifted =
        seeds.iter().flat_map(|term| (-SHIFT..=SHIFT).map(|by| term.clone().with_constant(term.constant() + by)));
    let atoms: IndexSet<_> = shifted.flat_map(|term| [term.complement(), term]).collect();
    let mut atoms: Vec<_> = atoms.into_iter().collect();
    atoms.sort_by_key(|term| (atom_cost(term), term.constant().abs()));
    atoms
}

/// The atom with its quotients read as exact. Regions that differ in a remainder often join along it.
fn unrounded(symbols: &Symbols, term: &Linear) -> Option<Linear> {
    let Some(&(var @ Var::Derived(id), c)) = term.terms().last() else { return Some(term.clone().reduced()) };
    let Derived::Quotient { dividend, divisor } = &symbols.derived[id.0] else { return None };
    let rest = term.part(|other| other != var).with_constant(term.constant());
    unrounded(symbols, &Linear::combine([(*divisor, &rest), (c, dividend)]).ok()?)
}

/// The condition for each remainder of its quotient, if it has just one, by 2 or 3. Each comes with
/// words for its case.
pub fn by_remainder(space: &mut Space, cond: &Cond) -> Result<Vec<(String, Cond)>, Stop> {
    let quotients: IndexSet<Var> = cond.vars().filter(|var| !var.is_natural()).collect();
    let (Some(&var @ Var::Derived(id)), 1) = (quotients.first(), quotients.len()) else { return Ok(Vec::new()) };
    let Derived::Quotient { dividend, divisor: divisor @ ..=3 } = space.symbols.derived[id.0].clone() else {
        return Ok(Vec::new());
    };
    let (subject, mut cases) = (dividend.clone().with_constant(0), Vec::new());
    for remainder in 0..divisor {
        let multiple =
            dividend.clone().with_constant(dividend.constant() - (remainder + dividend.constant()).rem_euclid(divisor));
        let case = cond.try_map(&mut |term| {
            let rest = term.part(|other| other != var).with_constant(term.constant());
            Linear::combine([(divisor, &rest), (term.coefficient(var), &multiple)]).map(Cond::atom)
        });
        let case = case.map_err(|_| Stop::Huge)?;
        let words = match (divisor, remainder) {
            (2, 0) => "even".into(),
            (2, _) => "odd".into(),
            _ => format!("{remainder} modulo {divisor}"),
        };
        cases.push((format!("{} is {words}", space.symbols.show_term(&subject)), simplify(space, &case, &[])?));
    }
    Ok(cases)
}

/// A short union of conjunctions that equals `set`. It is fitted to `points`, which gain a point
/// at which it is wrong until there is none, or there are too many.
fn learn(space: &mut Space, set: &Cond, atoms: &[Linear], points: &mut Vec<Vec<i64>>) -> Result<Option<Cond>, Stop> {
    while points.len() <= Samples::BITS as usize {
        let samples = |cond: &Cond| -> Samples {
            let bit = |point: &Vec<i64>| Samples::from(cond.holds(|var| value(&space.symbols, point, var)));
            points.iter().enumerate().map(|(index, point)| bit(point) << index).sum()
        };
        let mut literals = IndexMap::new();
        for term in atoms {
            literals.entry(samples(&Cond::Atom(term.clone()))).or_insert(term);
        }
        let literals = literals.into_iter().map(|(holds, term)| Literal { holds, term, cost: atom_cost(term) });
        let (inside, outside) = (samples(set), samples(&set.negated()));
        let Some(guess) = cover(&literals.collect::<Vec<_>>(), inside, outside) else { break };
        let known = points.len();
        for wrong in [[guess.clone(), set.negated()], [guess.negated(), set.clone()]] {
            points.extend(space.find(&Cond::all(wrong))?);
        }
        if points.len() == known {
            return Ok(Some(guess));
        }
    }
    points.truncate(Samples::BITS as usize / 2);
    Ok(None)
}

struct Literal<'a> {
    term: &'a Linear,
    holds: Samples,
    cost: usize,
}

fn meet(cube: &[&Literal]) -> Samples {
    cube.iter().fold(Samples::MAX, |samples, literal| samples & literal.holds)
}

/// A union of conjunctions that has the samples `inside` and none of those `outside`.
fn cover(literals: &[Literal], inside: Samples, outside: Samples) -> Option<Cond> {
    let join = |cubes: &[Vec<&Literal>]| cubes.iter().fold(0, |samples, cube| samples | meet(cube));
    let mut cubes = Vec::new();
    while let wanted @ 1.. = inside & !join(&cubes) {
        let mut search = CubeSearch { literals, wanted, outside, best: None, tries: 0 };
        search.extend(&mut Vec::new());
        cubes.push(search.best?);
    }
    for index in (0..cubes.len()).rev() {
        let cube = cubes.remove(index);
        if inside & !join(&cubes) != 0 {
            cubes.insert(index, cube);
        }
    }
    Some(Cond::any(cubes.iter().map(|cube| Cond::all(cube.iter().map(|literal| Cond::atom(literal.term.clone()))))))
}

/// Branch and bound for the conjunction that has the most wanted samples for its cost, and none outside.
struct CubeSearch<'a> {
    literals: &'a [Literal<'a>],
    wanted: Samples,
    outside: Samples,
    best: Option<Vec<&'a Literal<'a>>>,
    tries: usize,
}

impl<'a> CubeSearch<'a> {
    /// It never grows as a conjunction does. The square favours few large conjunctions over many small ones.
    fn merit(&self, cube: &[&Literal]) -> f64 {
        let cost: usize = cube.iter().map(|literal| literal.cost).sum();
        f64::from((meet(cube) & self.wanted).count_ones().pow(2)) / (1 + cost) as f64
    }

    fn extend(&mut self, cube: &mut Vec<&'a Literal<'a>>) {
        if self.merit(cube) <= self.best.as_ref().map_or(0.0, |best| self.merit(best)) {
            return;
        }
        let (kept, wrong) = (meet(cube) & self.wanted, meet(cube) & self.outside);
        if wrong == 0 {
            self.best = Some(cube.clone());
            return;
        }
        self.tries += 1;
        let mut options: Vec<_> = self.literals.iter().filter(|l| l.holds >> wrong.trailing_zeros() & 1 == 0).collect();
        options.sort_by_key(|l| (Reverse((l.holds & kept).count_ones()), (l.holds & wrong).count_ones()));
        for literal in options.into_iter().filter(|literal| literal.holds & kept != 0) {
            if self.tries > MAX_TRIES {
                return;
            }
            cube.push(literal);
            self.extend(cube);
            cube.pop();
        }
    }
}
