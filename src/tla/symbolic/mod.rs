//! Translates a specification into a protocol, by evaluating it on a symbolic state.
//!
//! `sym`, `eval` and `sets` give each expression a value in the formulas of `logic`. `layout`,
//! `action`, `effects` and `moves` find the fields of a process and how steps change them. `hidden`
//! eliminates received messages, and `emit`, `fairness` and `property` write the protocol.

mod action;
mod arithmetic;
mod bdd;
mod effects;
mod emit;
mod eval;
mod fairness;
mod hidden;
mod identity;
mod layout;
mod logic;
mod moves;
mod property;
mod rebuild;
mod sets;
mod sym;
mod world;

use super::concrete::{Behaviour, Instance};
use super::expr::Binder;
use super::expr::Expr;
use super::spec::{Constant, Spec};
use super::text::syntax::{Place, Problem};
use super::value::Value;
use crate::automaton::{Automaton, Symbols};
use crate::formula::Cond;
use crate::frontend::Signature;
use crate::linear::{Linear, Overflow, ParamId, Var};
use crate::protocol::Compiler;
use crate::run::Run;
use crate::source::Error;
use bdd::Bdd;
use emit::Emitter;
use indexmap::IndexMap;
use layout::{Form, Kind, Slot};
use logic::{Atom, FieldId, Logic};
use moves::Haste;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::sync::Arc;

/// The most ranges that can name sets of processes.
const MAX_RANGES: usize = 8;

/// Why an evaluation did not finish.
enum Stop {
    Refused(Problem),
    /// A variable has no value yet, and another conjunct may give it one.
    Early(Problem),
    /// This range turns out to be a set of processes, so the translation must start again.
    Range(Box<Range>),
    /// It must start again without [`Haste`].
    Hasty,
}

type Outcome<T> = Result<T, Stop>;

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Stop {
        Stop::Refused(problem)
    }
}

fn refuse<T>(expr: &Expr, message: impl Into<String>, help: &str) -> Outcome<T> {
    Err(expr.problem(message).help(help).into())
}

/// The name and the size of each region.
type Regions = Vec<(String, Linear)>;

/// The numbers after `before`, up to `last`, as processes.
#[derive(Clone)]
struct Range {
    before: Linear,
    last: Linear,
    place: Place,
}

/// A specification as one process with finite fields, in any number of copies.
struct Model<'a> {
    spec: &'a Spec,
    logic: Logic,
    /// If processes are numbers: the last before each region, and the last of all.
    cuts: Vec<Linear>,
    /// The flags of the constants that are processes, and all flags that exactly one process has.
    distinguished: IndexMap<usize, FieldId>,
    named: RefCell<Vec<FieldId>>,
    /// For each set, the field that says what `CHOOSE` takes from it.
    choices: RefCell<IndexMap<Value, FieldId>>,
    slots: Vec<Slot>,
    haste: Haste,
    kinds: Vec<Kind>,
    written: BTreeSet<FieldId>,
    /// The initial predicate, and what it says of each process.
    init: Bdd,
    initial: Bdd,
    /// A test that each process always passes. It is `TRUE` until the moves are known.
    reachable: Cell<Bdd>,
    /// The same for the fields that are no process's own.
    shared: Bdd,
    moves: Vec<moves::Move>,
    /// Holds wherever the next-state action might have no value.
    fault: Bdd,
    /// The quantifiers that pick the process that moves, and those that pick another.
    actors: RefCell<BTreeSet<Binder>>,
    peers: RefCell<BTreeSet<Binder>>,
}

impl std::ops::Deref for Model<'_> {
    type Target = Logic;

    fn deref(&self) -> &Logic {
        &self.logic
    }
}

impl<'a> Model<'a> {
    fn new(spec: &'a Spec, cuts: Vec<Linear>, regions: Regions) -> Self {
        let mut logic = Logic::default();
        logic.symbols.get_mut().params = spec.params.clone();
        let (names, sizes): (Vec<_>, Vec<_>) =
            regions.into_iter().map(|(name, size)| (Value::Name(name.into()), size)).unzip();
        logic.add_field(String::new(), names, true);
        logic.sizes = sizes;
        let slot = |variable: &super::spec::Declared| Slot {
            name: variable.name.clone(),
            place: variable.place,
            owned: false,
            starts: 0,
            form: Form::Unset,
        };
        let (distinguished, named, choices, kinds, written, moves, actors, peers, haste) = Default::default();
        let (slots, reachable) = (spec.variables.iter().map(slot).collect(), Cell::new(Bdd::TRUE));
        let (init, initial, fault) = (Bdd::TRUE, Bdd::TRUE, Bdd::FALSE);
        let mut model = Model {
            spec,
            logic,
            cuts,
            distinguished,
            named,
            choices,
            slots,
            haste,
            kinds,
            written,
            init,
            initial,
            reachable,
            shared: Bdd::TRUE,
            moves,
            fault,
            actors,
            peers,
        };
        for (index, (declared, constant)) in spec.constants.iter().enumerate() {
            if let Constant::Process(_) = constant {
                model.distinguished.insert(index, model.add_name(declared.name.clone()));
            }
        }
        model
    }

    fn add_name(&self, name: String) -> FieldId {
        let flag = self.add_flag(name, true);
        self.named.borrow_mut().push(flag);
        flag
    }

    /// The `ASSUME`s, as conditions on the parameters.
    fn assumptions(&self) -> Outcome<(Bdd, Vec<Cond>)> {
        let mut all = Vec::new();
        for assumption in &self.spec.assumptions {
            let sym::Truth { yes: truth, no } = self.truth(assumption, &eval::Env::default())?;
            if !truth
                .atoms()
                .into_iter()
                .all(|id| matches!(self.atom(id), Atom::Holds(term) if !term.vars().any(Var::is_state)))
            {
                return refuse(
                    assumption,
                    "this assumption is not about sizes and parameters alone",
                    "make it a conjunct of the initial predicate",
                );
            }
            if truth == Bdd::FALSE {
                return refuse(
                    assumption,
                    "this assumption is false, or has no value",
                    "check the constants in the .cfg",
                );
            }
            if !self.refuted(!truth & !no) {
                return refuse(
                    assumption,
                    "it cannot be told exactly for which sizes this assumption holds",
                    "write it without a quantifier over numbers, as in `N % 3 = 1`",
                );
            }
            all.push(truth);
        }
        // One that follows from the others, such as `N \in Nat`, would only lengthen each verdict.
        let mut kept = Vec::new();
        while let Some(first) = (!all.is_empty()).then(|| all.remove(0)) {
            kept.extend((!self.refuted(Bdd::all(all.iter().chain(&kept).copied()) & !first)).then_some(first));
        }
        let case = |cube: bdd::Cube| Cond::all(self.inequalities(&cube).into_iter().map(Cond::atom));
        let conds = kept.iter().map(|truth| Cond::any(truth.cover(Bdd::TRUE).into_iter().map(case))).collect();
        Ok((Bdd::all(kept), conds))
    }
}

/// What the translations of all properties start from.
#[derive(Default)]
pub struct Basis {
    pub signature: Signature,
    pub caveats: Vec<String>,
    ranges: Vec<Range>,
    haste: Haste,
}

/// Whether `cut` is at most `other`, given `known`, for some sizes or for all.
fn precedes(model: &Model, known: Bdd, cut: &Linear, other: &Linear) -> bool {
    model.refuted(known & !model.at_most(cut, other))
}

impl Basis {
    /// Reads the assumptions and finds the sets of processes. It refuses a specification whose
    /// actions cannot be translated.
    pub fn new(spec: &Spec) -> Result<Basis, Error> {
        Basis::default().with_model(spec, |model, basis| Emitter::new(model).map(|_| basis))
    }

    /// The regions in order, with the cuts between them.
    fn regions(&self, spec: &Spec) -> Outcome<(Vec<Linear>, Regions)> {
        if self.ranges.is_empty() {
            let name = |region: &super::spec::Region| {
                region.inside.iter().map(|&set| &*spec.constants[set].0.name).collect::<Vec<_>>().join(" ")
            };
            let mut regions: Vec<_> = spec.regions.iter().map(|region| (name(region), region.size.clone())).collect();
            regions.extend(regions.is_empty().then(|| (String::new(), Linear::default())));
            return Ok((Vec::new(), regions));
        }
        // Assumptions that speak of the ranges themselves cannot order them.
        let probe = Model::new(spec, Vec::new(), vec![(String::new(), Linear::default())]);
        let assumed =
            spec.assumptions.iter().filter_map(|assumption| probe.truth(assumption, &eval::Env::default()).ok());
        let known = Bdd::all(
            assumed
                .map(|truth| truth.yes)
                .chain(self.ranges.iter().map(|range| probe.at_most(&range.before, &range.last))),
        );
        let mut cuts: Vec<Linear> = Vec::new();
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
        let region =
            |(index, ends): (usize, &[Linear])| (format!("range {}", index + 1), probe.exact(ends[1].minus(&ends[0])));
        let regions = cuts.windows(2).enumerate().map(region).collect();
        Ok((cuts, regions))
    }

    /// Builds the model and hands it to `work`, with the basis that it needed.
    fn with_model<T>(&self, spec: &Spec, work: impl Fn(&mut Model, Basis) -> Outcome<T>) -> Result<T, Error> {
        let mut basis = Basis { ranges: self.ranges.clone(), haste: self.haste, ..Basis::default() };
        loop {
            let attempt = || {
                let (cuts, regions) = basis.regions(spec)?;
                let mut model = Model::new(spec, cuts, regions);
                let found = basis.complete(&model)?;
                model.haste = basis.haste;
                model.build().map_err(|stop| {
                    if matches!(stop, Stop::Range(_)) || model.haste != Haste::Used { stop } else { Stop::Hasty }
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
                Err(Stop::Hasty) => basis.haste = Haste::Off,
                Err(Stop::Refused(problem) | Stop::Early(problem)) => return Err(problem.report(&spec.files)),
            }
        }
    }

    /// Adds the assumptions: the specification's, and that no set of processes has a negative size.
    fn complete(&self, model: &Model) -> Outcome<Basis> {
        let (spec, (known, mut assumptions)) = (model.spec, model.assumptions()?);
        let mut needed: Vec<Linear> = model.sizes.clone();
        for (set, (_, constant)) in spec.constants.iter().enumerate() {
            let Constant::Processes(param) = *constant else { continue };
            let parts =
                spec.regions.iter().filter(|region| region.inside.contains(&set)).map(|region| (1, &region.size));
            let excess = model
                .exact(Linear::combine(parts.chain([(-1, &Var::Param(ParamId(param)).into())]).collect::<Vec<_>>()));
            needed.extend([excess.negated(), excess]);
        }
        needed.retain(|size| !model.refuted(known & !model.holds(size.clone())));
        // The sizes of constant sets obey these by their nature. Ranges need not.
        let symbols: Symbols = model.symbols.borrow().clone();
        let stated = needed.iter().filter(|_| !model.cuts.is_empty());
        let caveats =
            stated.map(|size| format!("only where {}", symbols.show_cond(&Cond::atom(size.clone())))).collect();
        assumptions.extend(needed.into_iter().map(Cond::atom));
        let each = assumptions.iter().map(|cond| cond.try_map(&mut |term| symbols.atom(term.clone())));
        let assumptions = each.collect::<Result<_, _>>().map_err(|cause| spec.init.problem(cause.to_string()))?;
        Ok(Basis {
            signature: Signature { symbols, assumptions, ..Signature::default() },
            caveats,
            ranges: self.ranges.clone(),
            haste: self.haste,
        })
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
        let signature = Signature { symbols: emitter.model.symbols.borrow().clone(), ..self.signature.clone() };
        Compiler::new(crate::protocol::model::Protocol { signature, ..emitter.protocol.clone() })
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
        let at = |term: &Linear| world::at(term, params);
        let first = self.ranges.iter().map(|range| at(&range.before) + 1).min().unwrap_or(1);
        let numbers = (first..=self.ranges.iter().map(|range| at(&range.last)).max().unwrap_or(0)).map(Value::Int);
        instance.regions.concat().into_iter().chain(numbers).collect()
    }
}
