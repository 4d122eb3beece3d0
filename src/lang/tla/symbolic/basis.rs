//! Finds the sets of processes and the assumptions, and runs the translation on them.

use super::emit::Emitter;
use super::logic::TermId;
use super::moves::CounterGuess;
use super::sym::Sym;
use super::{Model, Outcome, Range, Regions, Stop, eval, rebuild, world};
use crate::automaton::run::Run;
use crate::automaton::{Automaton, ConfigVar};
use crate::check::input::tav::Compiler;
use crate::lang::tla::concrete::{Behaviour, Instance};
use crate::lang::tla::expr::{Expr, Op};
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::{Constant, Region, Spec};
use crate::lang::tla::value::Value;
use crate::logic::bdd::{self, Bdd};
use crate::logic::{Cond, Linear, Overflow, ParamId, Signature, Symbols, Var};
use crate::source::Error;
use std::sync::Arc;

/// The most ranges that can name sets of processes.
const MAX_RANGES: usize = 8;

/// What the translations of all properties start from.
#[derive(Default)]
pub struct Basis {
    pub signature: Signature<ConfigVar>,
    pub caveats: Vec<String>,
    ranges: Vec<Range>,
    counter_guess: CounterGuess,
}

/// Whether `cut` is at most `other`, given `known`, for some sizes or for all.
fn precedes(model: &Model, known: Bdd, cut: &Linear<TermId>, other: &Linear<TermId>) -> bool {
    model.refuted(known & !model.at_most(cut, other))
}

/// A model with no processes, and what the assumptions say in it. One that takes a range for a set
/// of processes says nothing there, since that reading is exact only once the range's bounds are in order.
fn without_ranges(spec: &Spec) -> (Model<'_>, Bdd) {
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
    let probe = Model::new(spec, Vec::new(), vec![(String::new(), Linear::default())]);
    let truths = spec.assumptions.iter().filter_map(|each| probe.truth(&counted(each), &eval::Env::default()).ok());
    let assumed = Bdd::all(truths.map(|truth| !truth.no));
    (probe, assumed)
}

impl Basis {
    /// Reads the assumptions and finds the sets of processes. It refuses a specification whose
    /// actions cannot be translated.
    pub fn new(spec: &Spec) -> Result<Basis, Error> {
        Basis::default().with_model(spec, |model, basis| Emitter::new(model).map(|_| basis))
    }

    /// The regions in order, with the cuts between them.
    fn regions(&self, spec: &Spec) -> Outcome<(Vec<Linear<TermId>>, Regions)> {
        if self.ranges.is_empty() {
            let name = |region: &Region| {
                region.inside.iter().map(|&set| &*spec.constants[set].0.name).collect::<Vec<_>>().join(" ")
            };
            let mut regions: Vec<_> = spec.regions.iter().map(|region| (name(region), region.size.cast())).collect();
            regions.extend(regions.is_empty().then(|| (String::new(), Linear::default())));
            return Ok((Vec::new(), regions));
        }
        let (probe, assumed) = without_ranges(spec);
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

    /// Builds the model and hands it to `work`, with the basis that it needed.
    fn with_model<T>(&self, spec: &Spec, work: impl Fn(&mut Model, Basis) -> Outcome<T>) -> Result<T, Error> {
        let mut basis = Basis { ranges: self.ranges.clone(), counter_guess: self.counter_guess, ..Basis::default() };
        loop {
            let attempt = || {
                let (cuts, regions) = basis.regions(spec)?;
                let mut model = Model::new(spec, cuts, regions);
                let found = basis.complete(&model)?;
                model.counter_guess = basis.counter_guess;
                model.build().map_err(|stop| {
                    if matches!(stop, Stop::Range(_)) || model.counter_guess != CounterGuess::Used {
                        stop
                    } else {
                        Stop::WrongGuess
                    }
                })?;
                let result = work(&mut model, found);
                if model.overflowed.get() {
                    Err(spec.next.problem(format!("{Overflow}, in this action or a property")).into())
                } else {
                    result
                }
            };
            let too_large = || {
                spec.next
                    .problem("the specification has too many cases to translate")
                    .help("use fewer kinds of message, or smaller sets of values")
            };
            match bdd::scope(attempt).unwrap_or_else(|| Err(too_large().into())) {
                Ok(result) => return Ok(result),
                Err(Stop::Range(range)) => basis.ranges.push(*range),
                Err(Stop::WrongGuess) => basis.counter_guess = CounterGuess::Off,
                Err(Stop::Refused(problem) | Stop::Early(problem)) => return Err(problem.report(&spec.files)),
            }
        }
    }

    /// Adds the assumptions: the specification's, and that no set of processes has a negative size.
    fn complete(&self, model: &Model) -> Outcome<Basis> {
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
    fn check_ranges(&self, model: &Model, needed: &[Linear<TermId>]) -> Outcome<()> {
        let Some(last) = self.ranges.last() else { return Ok(()) };
        let (spec, (probe, assumed)) = (model.spec, without_ranges(model.spec));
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
    pub fn sizes(&self, spec: &Spec, sets: &[&Expr]) -> (Vec<Option<Linear<TermId>>>, Option<Linear<TermId>>) {
        let measure = || {
            let (cuts, regions) = self.regions(spec).ok()?;
            let model = Model::new(spec, cuts, regions);
            let size = |set: &&Expr| match model.eval(&set.with(Op::Cardinality, []), &eval::Env::default()) {
                Ok(Sym::Int(size)) if size.vars().all(|var| matches!(var, Var::Param(_))) => Some(size),
                _ => None,
            };
            let all = Linear::combine(model.sizes.iter().map(|size| (1, size))).ok();
            Some((sets.iter().map(size).collect(), all.filter(|_| !spec.regions.is_empty() || !self.ranges.is_empty())))
        };
        bdd::scope(measure).flatten().unwrap_or_else(|| (vec![None; sets.len()], None))
    }

    /// Hands `work` the protocol with these properties, and what its parts stand for.
    fn with_protocol<T>(
        &self,
        spec: &Spec,
        checks: &[usize],
        work: impl Fn(&Emitter, Compiler) -> T,
    ) -> Result<T, Error> {
        self.with_model(spec, |model, basis| {
            if let (true, Some(range)) =
                (basis.signature.assumptions != self.signature.assumptions, basis.ranges.last())
            {
                return Err(Problem::new(range.place, "it is not known that this range has a size of at least 0")
                    .help("ASSUME it")
                    .into());
            }
            let mut emitter = Emitter::new(model)?;
            checks.iter().try_for_each(|&check| emitter.add_property(&spec.checks[check], true))?;
            Ok(work(&emitter, self.compiler(&emitter)))
        })
    }

    fn compiler(&self, emitter: &Emitter) -> Compiler {
        let signature = Signature { symbols: emitter.model.symbols.borrow().cast(), ..self.signature.cast() };
        Compiler::new(crate::system::ground::model::Protocol { signature, ..emitter.protocol.clone() })
    }

    pub fn automaton(&self, spec: &Spec, checks: &[usize]) -> Result<Arc<Automaton>, Error> {
        let all: Vec<usize> = (0..checks.len()).collect();
        self.with_protocol(spec, checks, |_, compiler| {
            compiler.automaton(&all).map_err(|error| error.in_file(&spec.files[0].name))
        })?
    }

    pub fn check_translation(&self, spec: &Spec, check: usize) -> Result<(), Error> {
        self.with_protocol(spec, &[check], |_, _| ())
    }

    /// An automaton whose first configurations stand for all states, reachable or not.
    pub fn all_states(&self, spec: &Spec, check: usize) -> Option<Arc<Automaton>> {
        let (check, formula) = (&spec.checks[check], spec.checks[check].formula.as_ref().ok()?);
        let build = |model: &mut Model, _| {
            if !model.open_up(formula) {
                return Ok(None);
            }
            let mut emitter = Emitter::new(model)?;
            emitter.add_property(check, false)?;
            Ok(self.compiler(&emitter).automaton(&[0]).ok())
        };
        self.with_model(spec, build).ok()?
    }

    /// A behaviour of the specification that follows a run of the property's automaton, and breaks the property.
    pub fn rebuild<'a>(&self, spec: &'a Spec, check: usize, run: &Run) -> Result<(Instance<'a>, Behaviour), String> {
        let follow = |emitter: &Emitter, compiler: Compiler| {
            let formula = spec.checks[check].formula.as_ref().expect("it has been translated");
            rebuild::rebuild(spec, emitter, &run.params, &compiler.replay(0, &[], run)?, formula)
        };
        self.with_protocol(spec, &[check], follow).map_err(|error| error.to_string())?
    }

    /// The processes of an instance, in order.
    pub fn processes(&self, instance: &Instance, params: &[i64]) -> Vec<Value> {
        let at = |term: &Linear<TermId>| world::at(term, params);
        let first = self.ranges.iter().map(|range| at(&range.before) + 1).min().unwrap_or(1);
        let numbers = (first..=self.ranges.iter().map(|range| at(&range.last)).max().unwrap_or(0)).map(Value::Int);
        instance.regions.concat().into_iter().chain(numbers).collect()
    }
}
