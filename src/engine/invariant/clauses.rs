//! Finds disjunctions that make an invariant inductive, by property-directed reachability (Bradley's IC3).
//!
//! States are told apart only by the truth of some predicates, so the search ends. A lemma at level `n` rules
//! out some states of one phase for runs of up to `n` steps, where passing a cut is a step too.

use super::stepper::Stepper;
use crate::automaton::Linear;
use crate::smt::{Prop, Stop, Sum, Sym};

/// For each phase, which is the part of a run after one cut, a conjunction of disjunctions.
pub type Invariants = Vec<Vec<Vec<Linear>>>;

/// The states of a phase in which some atoms are true.
#[derive(Clone)]
struct Cube {
    phase: usize,
    atoms: Vec<Linear>,
}

struct LemmaSearch<'s, 'a> {
    stepper: &'s mut Stepper<'a>,
    predicates: Vec<Linear>,
    /// The phase and the level of the state before the step.
    phase: Sym,
    level: Sym,
    lemmas: Vec<(Cube, usize)>,
    queries_left: usize,
}

/// For each phase, the clauses with which its `facts` are inductive and rule out the last cut.
pub fn search(
    stepper: &mut Stepper,
    facts: &[Vec<Linear>],
    predicates: Vec<Linear>,
    queries_left: usize,
) -> Result<Option<Invariants>, Stop> {
    let [phase, level] = [(); 2].map(|()| stepper.frame.query.natural(String::new));
    stepper.solver.load(&stepper.frame.query)?;
    let start = Prop::all([is(phase, 0), stepper.at_cut(0, facts)]);
    stepper.solver.require(&is(level, 0).implies(start));
    for (index, facts) in facts.iter().enumerate() {
        stepper.solver.require(&is(phase, index).implies(stepper.all(facts, &stepper.before)));
    }
    let mut search = LemmaSearch { stepper, predicates, phase, level, lemmas: Vec::new(), queries_left };
    let goal = Cube { phase: facts.len(), atoms: Vec::new() };
    for top in 1.. {
        if !search.block(&goal, top)? {
            break;
        } else if let Some(level) = search.propagate(top)? {
            let clause = |(cube, _): &(Cube, usize)| cube.atoms.iter().map(Linear::complement).collect();
            let of = |phase| {
                search.lemmas.iter().filter(|(cube, own)| cube.phase == phase && *own > level).map(clause).collect()
            };
            return Ok(Some((0..facts.len()).map(of).collect()));
        }
    }
    tracing::debug!(search.queries_left, lemmas = search.lemmas.len(), "found no invariant");
    Ok(None)
}

fn is(switch: Sym, value: usize) -> Prop {
    Sum::from(switch).equals(value as i64)
}

impl LemmaSearch<'_, '_> {
    /// A state of the level below from which one step leads into the cube, and whether it is initial.
    fn predecessor(&mut self, cube: &Cube, level: usize) -> Result<Option<(Cube, bool)>, Stop> {
        self.queries_left = self.queries_left.saturating_sub(1);
        let stepper = &mut *self.stepper;
        let (inside, below) = (stepper.all(&cube.atoms, &stepper.before), is(self.level, level - 1));
        let arrives = stepper.all(&cube.atoms, &stepper.after);
        let by_a_rule = Prop::all([is(self.phase, cube.phase), below.clone(), inside.clone().negated(), arrives]);
        let at_the_cut = match cube.phase.checked_sub(1) {
            Some(phase) => {
                let now = stepper.frame.holds(&stepper.case.cuts[cube.phase].now, &stepper.before);
                Prop::all([is(self.phase, phase), below, now, inside])
            }
            None => Prop::all([is(self.level, 0), inside]),
        };
        let Some(model) = stepper.solver.check_with(&Prop::any([at_the_cut, by_a_rule]))? else { return Ok(None) };
        let literal = |term: &Linear| match stepper.frame.is_true(term, &stepper.before, &model) {
            true => term.clone(),
            false => term.complement(),
        };
        let atoms = self.predicates.iter().map(literal).collect();
        Ok(Some((Cube { phase: model.get(self.phase) as usize, atoms }, model.get(self.level) == 0)))
    }

    /// Adds lemmas until one rules out the cube at this level. It fails if the predicates do not suffice.
    fn block(&mut self, cube: &Cube, level: usize) -> Result<bool, Stop> {
        while let Some((before, is_initial)) = self.predecessor(cube, level)? {
            if is_initial || self.queries_left == 0 || !self.block(&before, level - 1)? {
                return Ok(false);
            }
        }
        let cube = self.widened(cube.clone(), level)?;
        let is_inside =
            |other: &Cube| other.phase == cube.phase && cube.atoms.iter().all(|it| other.atoms.contains(it));
        self.lemmas.retain(|(other, own)| *own > level || !is_inside(other));
        self.assert(&cube, level);
        self.lemmas.push((cube, level));
        Ok(self.queries_left > 0)
    }

    /// Drops the atoms that the cube does not need to be out of reach, many at a time at first.
    fn widened(&mut self, mut cube: Cube, level: usize) -> Result<Cube, Stop> {
        let mut stride = cube.atoms.len();
        while stride > 0 {
            let mut start = 0;
            while start < cube.atoms.len() && self.queries_left > 0 {
                let mut wider = cube.clone();
                wider.atoms.drain(start..cube.atoms.len().min(start + stride));
                match self.predecessor(&wider, level)? {
                    None => cube = wider,
                    Some(_) => start += stride,
                }
            }
            stride = if stride == 1 { 0 } else { stride.div_ceil(2) };
        }
        Ok(cube)
    }

    fn assert(&mut self, cube: &Cube, level: usize) {
        let applies = Prop::all([is(self.phase, cube.phase), Sum::from(self.level).at_most(level as i64)]);
        let inside = self.stepper.all(&cube.atoms, &self.stepper.before);
        self.stepper.solver.require(&applies.implies(inside.negated()));
    }

    /// Raises each lemma as far as it holds. If that leaves a level with none, those above it are inductive.
    fn propagate(&mut self, top: usize) -> Result<Option<usize>, Stop> {
        for level in 1..top {
            for index in 0..self.lemmas.len() {
                let (cube, own) = self.lemmas[index].clone();
                if own == level && self.predecessor(&cube, level + 1)?.is_none() {
                    self.assert(&cube, level + 1);
                    self.lemmas[index].1 += 1;
                }
            }
            if self.lemmas.iter().all(|(_, own)| *own != level) {
                return Ok(Some(level));
            }
        }
        Ok(None)
    }
}
