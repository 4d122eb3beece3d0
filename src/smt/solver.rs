//! Solves queries with Z3.

use super::core::{Answer, Core};
use super::query::{Item, Query, USUAL_SIZE};
use super::stop::Stop;
use super::term::{Prop, Sum, Sym};
use crate::source::Budget;
use std::cell::RefCell;
use std::time::Instant;
use z3::ast::{Bool, Int};

/// A value for each integer that a query declares.
#[derive(Clone, Debug)]
pub struct Model(Vec<i64>);

impl Model {
    pub fn get(&self, sym: Sym) -> i64 {
        self.0[sym.0]
    }

    /// The value of a sum of declared integers.
    pub fn eval(&self, sum: &Sum) -> i128 {
        sum.constant + sum.terms.iter().map(|&(sym, c)| c * i128::from(self.get(sym))).sum::<i128>()
    }
}

enum Loaded {
    Declared(Int),
    Defined(Int),
    Prop(Bool),
    Nothing,
}

/// Z3's two procedures for arithmetic. The older is faster on flows, but each of them wanders off
/// on some small queries that the other settles at once, so they take turns with growing effort.
const ARITHMETIC: [u32; 2] = [2, 6];

/// The effort of a first turn, in Z3's resource units, which do not depend on the machine or its load.
const FIRST_EFFORT: usize = 3_000_000;

/// A large query gets this much for each pair of items. The simplex method needs about 3 to follow one
/// path through all of them, and a turn that ends before that is wasted.
const EFFORT_PER_PAIR: usize = 5;

const LAST_TURN: u32 = 16;

thread_local! {
    /// Empty solvers that are set up for a first turn. Making one costs more than a small query.
    static SPARE: RefCell<Vec<Core>> = const { RefCell::new(Vec::new()) };
}

fn new_core(turn: u32, size: usize) -> Core {
    let first =
        if size < USUAL_SIZE { FIRST_EFFORT } else { size.saturating_mul(size).saturating_mul(EFFORT_PER_PAIR) };
    // An effort of 0 has no limit.
    let effort = u32::try_from(first.saturating_mul(1 << (turn / 2 * 2))).unwrap_or(0);
    let numbers = [(c"rlimit", effort), (c"arith.solver", ARITHMETIC[turn as usize % 2]), (c"random_seed", turn / 2)];
    // Z3 would otherwise swallow Ctrl-C, and go on to the next query.
    Core::new(&numbers, &[(c"ctrl_c", false), (c"auto_config", false)])
}

/// An incremental solver for a query that may grow.
pub struct Solver<'a> {
    budget: &'a Budget,
    /// With one scope open, which holds the first `given` of `asserted`.
    core: Option<Core>,
    given: usize,
    loaded: Vec<Loaded>,
    asserted: Vec<Bool>,
    turn: u32,
    /// Whether `core` is set up as the spare ones are.
    is_usual: bool,
}

impl Drop for Solver<'_> {
    fn drop(&mut self) {
        self.release_core();
    }
}

impl<'a> Solver<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Solver { budget, core: None, given: 0, loaded: Vec::new(), asserted: Vec::new(), turn: 0, is_usual: false }
    }

    /// Asks one query of a solver of its own.
    pub fn is_unsatisfiable(query: &Query, budget: &'a Budget) -> Result<bool, Stop> {
        let mut solver = Solver::new(budget);
        solver.load(query)?;
        Ok(solver.check()?.is_none())
    }

    /// An empty solver for a query much like this one's. It skips the turns that have not settled that.
    pub fn successor(&self) -> Self {
        let mut next = Solver::new(self.budget);
        next.turn = self.turn;
        next
    }

    /// Takes in what `query` has gained since the last call.
    pub fn load(&mut self, query: &Query) -> Result<(), Stop> {
        for (index, item) in query.items.iter().enumerate().skip(self.loaded.len()) {
            if index % 4096 == 4095 {
                self.budget.check()?;
            }
            let loaded = match item {
                Item::Comment(_) => Loaded::Nothing,
                Item::Integer { natural } => {
                    let int = Int::new_const(index as u32);
                    if *natural {
                        self.asserted.push(int.ge(number(0)));
                    }
                    Loaded::Declared(int)
                }
                Item::Sum(sum) => Loaded::Defined(self.sum(&sum.terms, sum.constant)),
                Item::When(cond, sum) => {
                    Loaded::Defined(self.prop(cond).ite(&self.sum(&sum.terms, sum.constant), &number(0)))
                }
                Item::Prop(prop) => Loaded::Prop(self.prop(prop)),
                Item::Assert(prop) => {
                    self.require(prop);
                    Loaded::Nothing
                }
            };
            self.loaded.push(loaded);
        }
        Ok(())
    }

    /// Asserts a formula over what has been loaded, for good.
    pub fn require(&mut self, prop: &Prop) {
        self.asserted.push(self.prop(prop));
    }

    /// A model, or `None` if there is none.
    pub fn check(&mut self) -> Result<Option<Model>, Stop> {
        self.check_with(&true.into())
    }

    /// [`Solver::check`] with one more formula, which is then forgotten.
    pub fn check_with(&mut self, extra: &Prop) -> Result<Option<Model>, Stop> {
        Ok(self.check_parts(extra, &[])?.ok())
    }

    /// [`Solver::check_with`] `extra` and all the `parts`. With no model, it gives the indices of enough parts for that.
    pub fn check_parts(&mut self, extra: &Prop, parts: &[Prop]) -> Result<Result<Model, Vec<usize>>, Stop> {
        self.check_until(LAST_TURN, extra, parts)
    }

    /// [`Solver::check_with`] for a query with many case splits, which gives up after `retries` further turns.
    /// The older procedure seldom settles a large one, so it gets no turn.
    pub fn check_briefly(&mut self, retries: u32, extra: &Prop) -> Result<Option<Model>, Stop> {
        if self.turn == 0 && self.loaded.len() >= USUAL_SIZE {
            self.release_core();
            self.turn = 1;
        }
        Ok(self.check_until(LAST_TURN.min(self.turn + retries), extra, &[])?.ok())
    }

    fn check_until(&mut self, last_turn: u32, extra: &Prop, parts: &[Prop]) -> Result<Result<Model, Vec<usize>>, Stop> {
        self.budget.count_query();
        let switches: Vec<_> = (0..parts.len()).map(|at| Bool::new_const(format!("part {at}"))).collect();
        let switched = switches.iter().zip(parts).map(|(switch, part)| switch.implies(self.prop(part)));
        let extra: Vec<_> =
            (extra.as_bool() != Some(true)).then(|| self.prop(extra)).into_iter().chain(switched).collect();
        while self.turn <= last_turn {
            self.budget.check()?;
            let began = Instant::now();
            // A core goes back into `self` only after an answer, so that one in doubt is never reused.
            let core = self.take_core()?;
            if !extra.is_empty() {
                core.push()?;
                extra.iter().try_for_each(|formula| core.assert(formula))?;
            }
            let answer = core.check(&switches, self.budget)?;
            tracing::trace!(?answer, items = self.loaded.len(), turn = self.turn, time = ?began.elapsed(), "query");
            let declared =
                self.loaded.iter().map(|loaded| if let Loaded::Declared(int) = loaded { Some(int) } else { None });
            let model = match answer {
                Answer::Unsat => Err(core.needed(&switches)?),
                Answer::Sat => Ok(Model(core.values(declared)?)),
                Answer::Unknown => {
                    self.turn += 1;
                    continue;
                }
            };
            if !extra.is_empty() {
                core.pop()?;
            }
            self.core = Some(core);
            return Ok(model);
        }
        Err(Stop::GaveUp("Z3 answered unknown".into()))
    }

    fn release_core(&mut self) {
        let reusable = self.core.take().filter(|core| self.is_usual && core.pop().is_ok());
        SPARE.with_borrow_mut(|spare| spare.extend(reusable));
    }

    /// A core that holds all that has been asserted.
    fn take_core(&mut self) -> Result<Core, Stop> {
        let core = match self.core.take() {
            Some(core) => core,
            None => {
                self.is_usual = self.turn == 0 && self.loaded.len() < USUAL_SIZE;
                let spare = self.is_usual.then(|| SPARE.with_borrow_mut(Vec::pop)).flatten();
                let core = spare.unwrap_or_else(|| new_core(self.turn, self.loaded.len()));
                core.push()?;
                self.given = 0;
                core
            }
        };
        self.asserted[self.given..].iter().try_for_each(|formula| core.assert(formula))?;
        self.given = self.asserted.len();
        Ok(core)
    }

    /// A model of `extra` in which `objective` is least, given one model and that none is below `floor`.
    /// Optima lie near the floor, so the bound gallops up from there before it bisects.
    pub fn minimise(&mut self, objective: &Sum, mut floor: i128, mut best: Model, extra: &Prop) -> Result<Model, Stop> {
        let mut stride = 1;
        while floor < best.eval(objective) {
            let bound = floor + (stride - 1).min((best.eval(objective) - floor) / 2);
            let within = objective.clone().at_most(Sum { terms: Vec::new(), constant: bound });
            match self.check_with(&Prop::all([within, extra.clone()]))? {
                Some(model) => best = model,
                None => (floor, stride) = (bound + 1, stride * 3),
            }
        }
        Ok(best)
    }

    fn sum(&self, terms: &[(Sym, i128)], constant: i128) -> Int {
        let scaled = |&(Sym(index), c): &(Sym, i128)| match &self.loaded[index] {
            Loaded::Declared(int) | Loaded::Defined(int) if c == 1 => int.clone(),
            Loaded::Declared(int) | Loaded::Defined(int) => Int::mul(&[number(c), int.clone()]),
            _ => unreachable!("a sum holds only integers"),
        };
        let constant = (constant != 0 || terms.is_empty()).then(|| number(constant));
        let parts: Vec<_> = terms.iter().map(scaled).chain(constant).collect();
        <[Int; 1]>::try_from(parts).map_or_else(|parts| Int::add(&parts), |[only]| only)
    }

    fn prop(&self, prop: &Prop) -> Bool {
        let each = |parts: &[Prop]| parts.iter().map(|part| self.prop(part)).collect::<Vec<_>>();
        match (prop.as_bool(), prop) {
            (Some(truth), _) => Bool::from_bool(truth),
            (_, Prop::Natural(sum)) => self.sum(&sum.terms, 0).ge(number(-sum.constant)),
            (_, Prop::Zero(sum)) => self.sum(&sum.terms, 0).eq(number(-sum.constant)),
            (_, Prop::Named(Sym(index))) => match &self.loaded[*index] {
                Loaded::Prop(formula) => formula.clone(),
                _ => unreachable!("only a formula is named as one"),
            },
            (_, Prop::Not(inner)) => self.prop(inner).not(),
            (_, Prop::All(parts)) => Bool::and(&each(parts)),
            (_, Prop::Any(parts)) => Bool::or(&each(parts)),
            (_, Prop::Implies(pair)) => self.prop(&pair.0).implies(self.prop(&pair.1)),
        }
    }
}

pub fn number(value: i128) -> Int {
    match i64::try_from(value) {
        Ok(small) => Int::from_i64(small),
        Err(_) => value.to_string().parse().expect("Z3 reads decimal numerals"),
    }
}

/// The version of the Z3 library in use.
pub fn version() -> &'static str {
    z3::full_version().trim_start_matches("Z3 ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_that_have_no_model_are_named_and_then_forgotten() {
        let (mut query, budget) = (Query::default(), Budget::ample());
        let [x, y] = [(); 2].map(|()| Sum::from(query.natural(String::new)));
        let mut solver = Solver::new(&budget);
        solver.load(&query).unwrap();
        let parts = [x.clone().at_least(3), y.clone().at_least(7), x.clone().at_most(y.clone().plus(-1, 9))];
        assert_eq!(solver.check_parts(&x.clone().at_most(2), &parts[..2]).unwrap().unwrap_err(), [0]);
        let model = solver.check_parts(&true.into(), &parts).unwrap().unwrap();
        assert!(model.eval(&x) >= 3 && model.eval(&y) >= model.eval(&x) + 9);
        assert!(solver.check_with(&x.at_most(0)).unwrap().is_some());
    }
}
