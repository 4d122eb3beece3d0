//! Finds the sets of processes and the assumptions, and runs the translation on them.

use super::decoder::at;
use super::evaluator::{Env, Evaluator, Regions};
use super::logic::TermId;
use super::machine::{CounterGuess, Machine};
use super::stop::{Outcome, Range, Stop};
use super::sym::Sym;
use crate::lang::tla::concrete::instance::Instance;
use crate::lang::tla::expr::{Expr, Op};
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::{Constant, Region, Spec};
use crate::lang::tla::value::Value;
use crate::logic::bdd::{Bdd, Manager, TooLarge};
use crate::logic::var::NoState;
use crate::logic::{Cond, Linear, ParamId, Signature, Symbols, Var};
use crate::source::{Budget, Error, Stage};

/// The most ranges that can name sets of processes.
const MAX_RANGES: usize = 8;

/// What the translations of all properties start from.
#[derive(Default)]
pub struct Basis {
    pub signature: Signature<NoState>,
    pub caveats: Vec<String>,
    ranges: Vec<Range>,
    counter_guess: CounterGuess,
}

/// Whether `cut` is at most `other`, given `known`, for some sizes or for all.
fn precedes<'d>(model: &Evaluator<'d>, known: Bdd<'d>, cut: &Linear<TermId>, other: &Linear<TermId>) -> bool {
    model.refuted(known & !model.at_most(cut, other))
}

/// A model with no processes, and what the assumptions say in it. One that takes a range for a set
/// of processes says nothing there, since that reading is exact only once the range's bounds are in order.
fn without_ranges<'d>(spec: &'d Spec, diagrams: &'d Manager) -> (Evaluator<'d>, Bdd<'d>) {
    /// Writes each `Cardinality(a..b)` as a number. It is 0, and not negative, where `b` is far below `a`.
    fn counted(expr: &Expr) -> Expr {
        let args: Vec<_> = expr.args.iter().map(counted).collect();
        let (Op::Cardinality, Some((Op::Range, [low, high]))) =
            (&expr.op, args.first().map(|set| (&set.op, &set.args[..])))
        else {
            return Expr::new(expr.op.clone(), args, expr.place);
        };
        let number = |number| Expr::literal(Value::Int(number), expr.place);
        let size = high.with(Op::Minus, [low.clone()]).with(Op::Plus, [number(1)]);
        low.with(Op::AtMost, [high.clone()]).with(Op::If, [size, number(0)])
    }
    let probe = Evaluator::new(spec, diagrams, Vec::new(), vec![(String::new(), Linear::default())]);
    let truths = spec.assumptions.iter().filter_map(|each| probe.truth(&counted(each), &Env::default()).ok());
    let assumed = Bdd::all(truths.map(|truth| !truth.no));
    (probe, assumed)
}

impl Basis {
    /// The regions in order, with the cuts between them.
    fn regions(&self, spec: &Spec, diagrams: &Manager) -> Outcome<(Vec<Linear<TermId>>, Regions)> {
        if self.ranges.is_empty() {
            let name = |region: &Region| {
                region.inside.iter().map(|&set| &*spec.constants[set].0.name).collect::<Vec<_>>().join(" ")
            };
            let mut regions: Vec<_> = spec.regions.iter().map(|region| (name(region), region.size.cast())).collect();
            regions.extend(regions.is_empty().then(|| (String::new(), Linear::default())));
            return Ok((Vec::new(), regions));
        }
        let (probe, assumed) = without_ranges(spec, diagrams);
        let known = assumed & Bdd::all(self.ranges.iter().map(|range| probe.at_most(&range.before, &range.last)));
        let mut cuts: Vec<Linear<TermId>> = Vec::new();
        for (range, cut) in self.ranges.iter().flat_map(|range| [(range, &range.before), (range, &range.last)]) {
            if cuts.contains(cut) {
                continue;
            }
            let at = cuts.iter().take_while(|other| precedes(&probe, known, other, cut)).count();
            if self.ranges.len() > MAX_RANGES || !cuts[at..].iter().all(|other| precedes(&probe, known, cut, other)) {
                let problem = Problem::new(
                    range.place,
                    "it is not known how this range lies among the other ranges of processes",
                );
                return Err(problem.help("ASSUME how their bounds compare, as in `F <= N`").into());
            }
            cuts.insert(at, cut.clone());
        }
        let region = |(index, ends): (usize, &[Linear<TermId>])| {
            (format!("range {}", index + 1), probe.exact(ends[1].minus(&ends[0])))
        };
        let regions = cuts.windows(2).enumerate().map(region).collect();
        Ok((cuts, regions))
    }

    /// Builds the machine and hands it to `work`, with the basis that it needed.
    pub(super) fn with_machine<T>(
        &self,
        spec: &Spec,
        budget: &Budget,
        work: impl Fn(&Machine, Basis) -> Outcome<T>,
    ) -> Result<T, Error> {
        budget.enter(Stage::Translating)?;
        let mut basis = Basis { ranges: self.ranges.clone(), counter_guess: self.counter_guess, ..Basis::default() };
        loop {
            let attempt = |diagrams: &Manager| {
                let (cuts, regions) = basis.regions(spec, diagrams)?;
                let mut machine = Machine::new(Evaluator::new(spec, diagrams, cuts, regions), basis.counter_guess);
                let found = basis.complete(&machine)?;
                match machine.build() {
                    Err(Stop::Refused(_) | Stop::Early(_)) if machine.counter_guess == CounterGuess::Used => {
                        Err(Stop::WrongGuess)
                    }
                    built => built.and_then(|()| machine.unless_overflowed(work(&machine, found))),
                }
            };
            match Manager::run(budget, attempt).map_err(|cause| too_large(spec, cause))? {
                Ok(result) => return Ok(result),
                Err(Stop::Range(range)) => basis.ranges.push(*range),
                Err(Stop::WrongGuess) => basis.counter_guess = CounterGuess::Off,
                Err(Stop::Refused(problem) | Stop::Early(problem)) => return Err(problem.report(&spec.files)),
            }
        }
    }

    /// Refuses a basis that a property has needed, if it assumes more than this one.
    pub(super) fn check_no_narrower(&self, needed: &Basis) -> Outcome<()> {
        let Some(range) = needed.ranges.last().filter(|_| needed.signature.assumptions != self.signature.assumptions)
        else {
            return Ok(());
        };
        Err(range.place.problem("it is not known that this range has a size of at least 0").help("ASSUME it").into())
    }

    /// Adds the assumptions: the specification's, and that no set of processes has a negative size.
    fn complete(&self, model: &Evaluator) -> Outcome<Basis> {
        let (spec, (known, mut assumptions)) = (model.spec, model.assumptions()?);
        let mut needed: Vec<Linear<TermId>> = model.sizes.clone();
        for (set, (_, constant)) in spec.constants.iter().enumerate() {
            let Constant::Processes(param) = *constant else { continue };
            let parts =
                spec.regions.iter().filter(|region| region.inside.contains(&set)).map(|region| (1, &region.size));
            let excess = model
                .exact(Linear::combine(parts.chain([(-1, &Var::Param(ParamId(param)).into())]).collect::<Vec<_>>()))
                .cast();
            needed.extend([excess.negated(), excess]);
        }
        needed.retain(|size| !model.refuted(known & !model.holds(size.clone())));
        self.check_ranges(model, &needed)?;
        // The sizes of constant sets obey these by their nature. Ranges need not.
        let symbols: Symbols<TermId> = model.symbols.borrow().clone();
        let stated = needed.iter().filter(|_| !model.cuts.is_empty());
        let caveats =
            stated.map(|size| format!("only where {}", symbols.cast().show_cond(&Cond::atom(size.cast())))).collect();
        assumptions.extend(needed.into_iter().map(Cond::atom));
        let each = assumptions.iter().map(|cond| cond.try_map(&mut |term| symbols.atom(term.clone())));
        let assumptions = each.collect::<Result<_, _>>().map_err(|cause| spec.init.problem(cause.to_string()))?;
        Ok(Basis {
            signature: Signature { symbols, assumptions, ..Signature::default() }.cast(),
            caveats,
            ranges: self.ranges.clone(),
            counter_guess: self.counter_guess,
        })
    }

    /// A proof covers the sizes at which no region of numbers is negative, and its verdict states
    /// those of the conditions that are `needed`. This refuses where that would hide something.
    fn check_ranges(&self, model: &Evaluator, needed: &[Linear<TermId>]) -> Outcome<()> {
        let Some(last) = self.ranges.last() else { return Ok(()) };
        let (spec, (probe, assumed)) = (model.spec, without_ranges(model.spec, model.diagrams));
        let stated = assumed & Bdd::all(needed.iter().map(|size| probe.holds(size.clone())));
        for (size, ends) in model.sizes.iter().zip(model.cuts.windows(2)) {
            let example = size.substitute(|var| {
                let (_, value) =
                    spec.examples.parameters.iter().find(|(param, _)| var == Var::Param(ParamId(*param)))?;
                Linear::number((*value).into()).ok()
            });
            let cause = if needed.contains(size) && example.is_ok_and(|size| size.as_number().is_some_and(|n| n < 0)) {
                "at the values in the .cfg the bounds of this range are the wrong way round, and no proof covers that"
            } else if !probe.refuted(stated & !probe.holds(size.clone())) {
                "the bounds of this range can be the wrong way round, and an ASSUME speaks of it as a set"
            } else {
                continue;
            };
            let range =
                self.ranges.iter().find(|range| range.last == ends[1] || range.before == ends[0]).unwrap_or(last);
            let order = model.symbols.borrow().cast().show_cond(&Cond::atom(size.cast()));
            return Err(range.place.problem(cause).help(format!("ASSUME `{order}`")).into());
        }
        Ok(())
    }

    /// The size of each of these sets, where it is a sum of parameters, and the number of processes
    /// if they come from a constant or a range.
    pub fn sizes(
        &self,
        spec: &Spec,
        sets: &[&Expr],
        budget: &Budget,
    ) -> (Vec<Option<Linear<TermId>>>, Option<Linear<TermId>>) {
        let measure = |diagrams: &Manager| {
            let (cuts, regions) = self.regions(spec, diagrams).ok()?;
            let model = Evaluator::new(spec, diagrams, cuts, regions);
            let size = |set: &&Expr| match model.eval(&set.with(Op::Cardinality, []), &Env::default()) {
                Ok(Sym::Int(size)) if size.vars().all(|var| matches!(var, Var::Param(_))) => Some(size),
                _ => None,
            };
            let all = Linear::combine(model.sizes.iter().map(|size| (1, size))).ok();
            Some((sets.iter().map(size).collect(), all.filter(|_| !spec.regions.is_empty() || !self.ranges.is_empty())))
        };
        Manager::run(budget, measure).ok().flatten().unwrap_or_else(|| (vec![None; sets.len()], None))
    }

    /// The processes of an instance, in order.
    pub fn processes(&self, instance: &Instance, params: &[i64]) -> Vec<Value> {
        let at = |term: &Linear<TermId>| at(term, params);
        let first = self.ranges.iter().map(|range| at(&range.before) + 1).min().unwrap_or(1);
        let numbers = (first..=self.ranges.iter().map(|range| at(&range.last)).max().unwrap_or(0)).map(Value::Int);
        instance.regions.concat().into_iter().chain(numbers).collect()
    }
}

pub(super) fn too_large(spec: &Spec, cause: TooLarge) -> Error {
    let TooLarge::Exhausted(exhausted) = cause else {
        let problem = spec.next.problem("the specification has too many cases to translate");
        return problem.help("use fewer kinds of message, or smaller sets of values").report(&spec.files);
    };
    exhausted.into()
}
