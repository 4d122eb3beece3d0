//! From one run to a region: the points at which the same rules, fired in the same order but any
//! number of times, break the same formula.
//!
//! The run is cut into blocks, in each of which one rule fires and no atom changes. An atom is linear
//! in the number of firings, so it holds throughout a block if it holds at the end where it is least.

use super::lower::Lowering;
use super::space::Axes;
use crate::automaton::ConfigVar::{self, Counter, Location};
use crate::automaton::run::{self, Instance, Run};
use crate::automaton::{Automaton, Cond, CounterId, Linear, LocationId, Ltl, Rule, RuleId, Symbols, Update, Var};
use crate::logic::project::guided::{BoundInteger, Inequalities, value};
use crate::logic::{self, ArithmeticError, Overflow};
use std::collections::BTreeMap;

/// A run of more blocks than this stands only for its own point.
const MAX_BLOCKS: usize = 400;

/// A replayed run that breaks a property.
pub struct Violation<'a> {
    /// The automaton that the run is of, and the property's position in it.
    pub automaton: &'a Automaton,
    pub property: usize,
    pub stuttering: bool,
    pub run: Run,
}

impl Violation<'_> {
    fn formula(&self) -> &Ltl {
        &self.automaton.properties[self.property].formula
    }

    /// Drops the steps that the violation does not need, since their guards would narrow the region.
    pub fn trimmed(mut self) -> Self {
        let prefix = self.run.loop_start.unwrap_or(self.run.steps.len());
        for index in (0..prefix).rev().filter(|_| prefix <= MAX_BLOCKS) {
            let mut shorter = self.run.clone();
            shorter.steps.remove(index);
            shorter.loop_start = shorter.loop_start.map(|start| start - 1);
            if run::replay(self.automaton, self.formula(), &shorter, self.stuttering).is_ok() {
                self.run = shorter;
            }
        }
        self
    }

    /// Parameters, the run's among them, at each of which some run breaks the property.
    /// `symbols` extends the automaton's.
    pub fn params(&self, symbols: &mut Symbols) -> Result<Cond, Overflow> {
        let region = self.generalise(self.automaton, None, symbols, &self.run.params);
        region.map_or_else(|| Axes::Params.only(&self.run.params), Ok)
    }

    /// Values for the unknowns of `template`, among them `unknowns`, which gave the automaton, with
    /// each of which some run breaks the property.
    pub fn unknowns(&self, template: &Automaton, unknowns: &[i64], symbols: &mut Symbols) -> Result<Cond, Overflow> {
        let lowering = Lowering::new(&template.symbols, &self.run.params, unknowns);
        self.generalise(template, Some(lowering), symbols, unknowns).map_or_else(|| Axes::Unknowns.only(unknowns), Ok)
    }

    fn generalise(
        &self,
        template: &Automaton,
        lowering: Option<Lowering>,
        symbols: &mut Symbols,
        point: &[i64],
    ) -> Option<Cond> {
        let (blocks, back) = self.blocks()?;
        // Regions of unknowns are many and nobody reads them, and quotients make their union hard to solve.
        let system = Inequalities::new(symbols, point, lowering.is_none());
        let mut pattern = Pattern { system, lowering, positions: Vec::new(), back };
        pattern.follow(template, &self.run, &blocks).ok()?;
        let formula = template.properties[self.property].formula.try_map(&mut |cond| pattern.lower(cond)).ok()?;
        let mut needs = vec![Need::default(); pattern.positions.len()];
        needs[0].first = true;
        pattern.justify(&formula, false, needs).ok()?;
        for (&id, &value) in pattern.lowering.iter().flat_map(|lowering| &lowering.pinned) {
            pattern.system.require_zero(Linear::from(Var::Unknown(id)).with_constant(-value).cast());
        }
        let region = pattern.system.project().ok()?;
        region.holds(|var| value(symbols, point, var)).then_some(region)
    }

    /// Each block's rule and number of firings, and the first block of the loop. Where the run
    /// ends, that is the number of blocks.
    fn blocks(&self) -> Option<(Vec<(RuleId, i64)>, usize)> {
        let instance = Instance::new(self.automaton, &self.run.params)?;
        let watched: Vec<&Linear> = self.formula().states().into_iter().flat_map(Cond::atoms).collect();
        let (mut blocks, mut back, mut config) = (Vec::new(), None, self.run.initial.clone());
        for (index, step) in self.run.steps.iter().enumerate() {
            back = back.or((self.run.loop_start == Some(index)).then_some(blocks.len()));
            let (rule, mut left) = (self.automaton.rule(step.rule), step.times);
            while left > 0 {
                let times = instance.stretch(rule, left, rule.guard.atoms().chain(watched.iter().copied()), &config);
                config = instance.apply(rule, times, &config).filter(|_| blocks.len() < MAX_BLOCKS)?;
                blocks.push((step.rule, times));
                left -= times;
            }
        }
        let back = back.unwrap_or(blocks.len());
        Some((blocks, back))
    }
}

/// The run cannot be generalised.
struct Unfit;

impl From<Overflow> for Unfit {
    fn from(_: Overflow) -> Self {
        Unfit
    }
}

impl From<ArithmeticError> for Unfit {
    fn from(_: ArithmeticError) -> Self {
        Unfit
    }
}

/// A term for each location and counter.
type Symbolic = BTreeMap<Var, Counted>;

/// A term over the constants, the first configuration and the number of firings in each block.
type Counted = logic::Linear<BoundInteger>;

fn at(term: &Linear, config: &Symbolic) -> Result<Counted, Overflow> {
    term.translate(|var| config[&Var::State(var)].clone())
}

/// The configurations from which the firings of one block start, or the one in which the run ends.
/// Outside the loop there may be none. `first` is then the configuration that follows.
#[derive(Default)]
struct Position {
    first: Symbolic,
    last: Symbolic,
    /// What one firing adds.
    step: BTreeMap<Var, i64>,
    /// What one round adds, if the position is in the loop.
    drift: BTreeMap<Var, i64>,
}

/// Where in a position a formula must hold.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Need {
    first: bool,
    throughout: bool,
}

impl Need {
    const FIRST: Need = Need { first: true, throughout: false };
    const THROUGHOUT: Need = Need { first: false, throughout: true };
}

struct Pattern<'a, 'l> {
    system: Inequalities<'a, ConfigVar>,
    lowering: Option<Lowering<'l>>,
    positions: Vec<Position>,
    /// The position that follows the last.
    back: usize,
}

impl Pattern<'_, '_> {
    fn lower(&mut self, cond: &Cond) -> Result<Cond, ArithmeticError> {
        self.lowering.as_ref().map_or_else(|| Ok(cond.clone()), |lowering| lowering.cond(cond, self.system.symbols))
    }

    /// Requires that the blocks are a run.
    fn follow(&mut self, template: &Automaton, run: &Run, blocks: &[(RuleId, i64)]) -> Result<(), Unfit> {
        let locations =
            run.initial.locations.iter().enumerate().map(|(i, &n)| (Var::State(Location(LocationId(i))), n));
        let counters = run.initial.counters.iter().enumerate().map(|(i, &n)| (Var::State(Counter(CounterId(i))), n));
        let mut config: Symbolic = locations.chain(counters).map(|(var, n)| (var, self.system.natural(n))).collect();
        let start = Position { first: config.clone(), ..Position::default() };
        for cond in template.assumptions.iter().chain(&template.inits) {
            let cond = self.lower(cond)?;
            let terms = self.implicant(&cond, &start, Need::FIRST).ok_or(Unfit)?;
            self.system.require_all(terms);
        }
        for (index, &(id, times)) in blocks.iter().enumerate() {
            let rule = template.rule(id);
            if rule.sets() && times > 1 {
                return Err(Unfit);
            }
            // The loop keeps its counts, so that each round adds the same numbers.
            let fixed = index >= self.back || rule.sets();
            let times = if fixed { Counted::number(times.into())? } else { self.system.natural(times) };
            config = self.fire(rule, &times, config)?;
        }
        if self.back == blocks.len() {
            self.positions.push(Position { first: config.clone(), last: config, ..Position::default() });
        } else {
            self.close_loop(&config)?;
        }
        for (index, &(id, _)) in blocks.iter().enumerate() {
            let guard = self.lower(&template.rule(id).guard)?;
            self.require_at(&guard, index, Need::THROUGHOUT)?;
        }
        Ok(())
    }

    /// Adds the position of one block, and gives the configuration after it.
    fn fire(&mut self, rule: &Rule, times: &Counted, first: Symbolic) -> Result<Symbolic, Unfit> {
        let (mut last, mut next) = (first.clone(), first.clone());
        let step: BTreeMap<_, _> = first.keys().map(|&var| (var, rule.change(var))).filter(|&(_, n)| n != 0).collect();
        for (var, &change) in &step {
            let after = Counted::combine([(1, &first[var]), (change, times)])?;
            last.insert(*var, after.minus(&Counted::number(change.into())?)?);
            if change < 0 {
                self.system.require(after.clone());
            }
            next.insert(*var, after);
        }
        if rule.from == rule.to {
            self.system.require(first[&Var::State(Location(rule.from))].minus(&1.into())?);
        }
        for (counter, update) in &rule.updates {
            let Update::Set(term) = update else { continue };
            let lowered = self.lowering.as_ref().map(|lowering| lowering.term(term, self.system.symbols));
            let value = at(lowered.transpose()?.as_ref().unwrap_or(term), &first)?;
            self.system.require(value.clone());
            next.insert(Var::State(Counter(*counter)), value);
        }
        self.positions.push(Position { first, last, step, drift: BTreeMap::new() });
        Ok(next)
    }

    /// A round adds what it adds in the replayed run, so later rounds do too, as they do there.
    fn close_loop(&mut self, end: &Symbolic) -> Result<(), Unfit> {
        let mut drift = BTreeMap::new();
        for (&var, start) in &self.positions[self.back].first {
            let difference = end[&var].minus(start)?;
            let amount = Counted::number(self.system.eval(&difference))?;
            self.system.require_zero(difference.minus(&amount)?);
            drift.insert(var, amount.constant());
        }
        self.positions[self.back..].iter_mut().for_each(|position| position.drift = drift.clone());
        Ok(())
    }

    fn require_at(&mut self, cond: &Cond, index: usize, need: Need) -> Result<(), Unfit> {
        let terms = self.implicant(cond, &self.positions[index], need).ok_or(Unfit)?;
        self.system.require_all(terms);
        Ok(())
    }

    /// Terms that are at least 0 in the replayed run, and then make `cond` hold where it is needed.
    fn implicant(&self, cond: &Cond, position: &Position, need: Need) -> Option<Vec<Counted>> {
        match cond {
            Cond::Atom(term) => {
                let falls = |by: &BTreeMap<Var, i64>| term.slope(|var| by.get(&var).copied().unwrap_or(0)) < 0;
                let at_last = need.throughout && falls(&position.step);
                let ends = [(need.first || !at_last, &position.first), (at_last, &position.last)];
                let holds = |term: &Counted| self.system.eval(term) >= 0;
                let terms = ends.iter().filter(|end| end.0).map(|end| at(term, end.1).ok().filter(holds));
                terms.collect::<Option<_>>().filter(|_| !falls(&position.drift))
            }
            Cond::And(parts) => {
                let each = parts.iter().map(|part| self.implicant(part, position, need));
                Some(each.collect::<Option<Vec<_>>>()?.concat())
            }
            // What says least about the point leaves the largest region.
            Cond::Or(parts) => parts
                .iter()
                .filter_map(|part| self.implicant(part, position, need))
                .min_by_key(|terms| terms.iter().flat_map(Counted::vars).filter(|var| !var.is_state()).count()),
        }
    }

    fn truth(&self, formula: &Ltl, positive: bool) -> Vec<bool> {
        let holds = |cond: &Cond, index: usize| {
            cond.decide(&|term| at(term, &self.positions[index].first).is_ok_and(|term| self.system.eval(&term) >= 0))
        };
        formula.on_lasso(self.positions.len(), self.back, &holds).into_iter().map(|truth| truth == positive).collect()
    }

    /// Requires the formula, or its negation if not `positive`, wherever it is needed, for the
    /// reasons that make it so in the replayed run.
    fn justify(&mut self, formula: &Ltl, positive: bool, needs: Vec<Need>) -> Result<(), Unfit> {
        let needed: Vec<usize> = (0..needs.len()).filter(|&index| needs[index] != Need::default()).collect();
        let Some(&earliest) = needed.first() else { return Ok(()) };
        let mut inner_needs = vec![Need::default(); needs.len()];
        let (parts, conjunction): (Vec<(&Ltl, bool)>, bool) = match formula {
            Ltl::State(cond) => {
                let cond = if positive { cond.clone() } else { cond.negated() };
                return needed.into_iter().try_for_each(|index| self.require_at(&cond, index, needs[index]));
            }
            Ltl::Not(inner) => return self.justify(inner, !positive, needs),
            Ltl::Always(inner) | Ltl::Eventually(inner) => {
                if matches!(formula, Ltl::Always(_)) == positive {
                    inner_needs[earliest.min(self.back)..].fill(Need::THROUGHOUT);
                } else {
                    // The last moment serves all before it, and the whole loop if it is in the loop.
                    let last = self.truth(inner, positive).iter().rposition(|&truth| truth).ok_or(Unfit)?;
                    if last < self.back && needed.iter().any(|&index| index > last) {
                        return Err(Unfit);
                    }
                    inner_needs[last] = Need { first: true, throughout: last < self.back && needs[last].throughout };
                }
                return self.justify(inner, positive, inner_needs);
            }
            Ltl::And(parts) | Ltl::Or(parts) => {
                (parts.iter().map(|part| (part, positive)).collect(), matches!(formula, Ltl::And(_)) == positive)
            }
            Ltl::Implies(premise, rest) => (vec![(premise, !positive), (rest, positive)], !positive),
        };
        let mut open = needs;
        for (part, positive) in parts {
            let mut share = open.clone();
            if !conjunction {
                for (index, truth) in self.truth(part, positive).into_iter().enumerate() {
                    (if truth { &mut open } else { &mut share })[index] = Need::default();
                }
            }
            self.justify(part, positive, share)?;
        }
        if conjunction || open == inner_needs { Ok(()) } else { Err(Unfit) }
    }
}
