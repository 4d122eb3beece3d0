//! The value of an expression on a state that is laid out.

use super::layout::{Kind, Layout, field_types};
use super::sym::{Env, State, Sym, recast};
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::hub::logic::{Doubt, Formula, Known, Part, Sum, Term, close};
use crate::lang::tla::problem::Place;
use crate::lang::tla::spec::{Constant, Slot, Spec};
use crate::lang::tla::value::Value;
use crate::source::Budget;
use std::cell::Cell;
use std::sync::Arc;

/// The most expressions that are read in one pass. All after that is unknown.
const MAX_WORK: usize = 3_000_000;

pub struct Evaluator<'a> {
    pub spec: &'a Spec,
    pub layout: &'a Layout,
    pub budget: &'a Budget,
    pub types: Vec<(Value, Expr)>,
    work: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    pub fn new(spec: &'a Spec, layout: &'a Layout, budget: &'a Budget) -> Self {
        Evaluator { spec, layout, budget, types: field_types(spec), work: Cell::new(0) }
    }

    pub fn known(&self) -> Known {
        Known::new(self.spec.last_round().map_or(0, |(least, _)| least))
    }

    pub fn state(&self) -> State {
        (0..self.spec.variables.len()).map(|variable| Some(self.read(variable, &[]))).collect()
    }

    /// The value of a spot.
    pub fn read(&self, at: usize, indices: &[Term]) -> Sym {
        let spot = &self.layout[at];
        let doubt =
            Doubt::at(self.spec.variables[spot.variable].place, "this variable holds a value that is not followed");
        match &spot.kind {
            Kind::Empty => Sym::Unknown(doubt),
            Kind::Function(entries) => {
                let item = |&entry: &usize| {
                    let inner = Some(&self.layout[entry]).filter(|it| it.entry.is(true))?;
                    Some((inner.keys.last()?.value(&mut std::iter::empty())?, self.read(entry, indices)))
                };
                let items = entries.iter().map(item).collect::<Option<Vec<_>>>();
                items.map_or_else(|| Sym::Stored(at, indices.into()), Sym::table)
            }
            Kind::Set(_) => Sym::Stored(at, indices.into()),
            Kind::Index(index) => indices[*index].clone().into(),
            Kind::Cell(shapes) => Sym::cases(shapes.iter().enumerate().map(|(number, shape)| {
                let mut leaves =
                    self.layout.payloads(at, number).into_iter().map(|it| Term::Payload(it, indices.into()));
                (self.layout.has_shape(at, number, indices), self.of_shape(shape, &mut leaves, doubt))
            })),
        }
    }

    pub fn truth(&self, expr: &Expr, env: &Env) -> Formula {
        let other = Doubt::fault(expr.place, "this can be neither TRUE nor FALSE");
        self.eval(expr, env).test(&mut |it| if let Sym::Truth(truth) = it { truth.clone() } else { other.into() })
    }

    /// Whether the work or the budget is used up.
    pub fn is_spent(&self) -> bool {
        self.work.set(self.work.get() + 1);
        if self.work.get().is_multiple_of(1024) && self.budget.check().is_err() {
            self.work.set(MAX_WORK);
        }
        self.work.get() >= MAX_WORK
    }

    pub fn eval(&self, expr: &Expr, env: &Env) -> Sym {
        let (args, place) = (&expr.args, expr.place);
        if self.is_spent() {
            return Sym::fault(place, TOO_LARGE);
        }
        if let Some(truth) =
            matches!(expr.op, Op::Eq | Op::Less | Op::AtMost).then(|| self.with_extreme(expr, env)).flatten()
        {
            return Sym::Truth(truth);
        }
        let (value, truth) = (|at: usize| self.eval(&args[at], env), |at: usize| self.truth(&args[at], env));
        let lazy = |count: usize| {
            let body = args.get(count).map(|body| (body.clone(), env.clone()));
            Sym::Lazy(expr.op.clone(), (0..count).map(value).collect(), body)
        };
        let unary = |result: &dyn Fn(&Sym) -> Sym| {
            let operand = value(0);
            self.strict(&[&operand], result(&operand.without_faults()), place)
        };
        let binary = |result: &dyn Fn(&Sym, &Sym) -> Sym| {
            let (left, right) = (value(0), value(1));
            self.strict(&[&left, &right], result(&left.without_faults(), &right.without_faults()), place)
        };
        match expr.op {
            Op::Literal(ref literal) => literal.into(),
            Op::Constant(constant) => match self.spec.constants[constant].1 {
                Constant::Number(param) => Sym::Number(Part::Param(param).into()),
                Constant::LastRound { .. } => Sym::Number(Part::LastRound.into()),
                Constant::Process(_) => Sym::Item(Term::Named(constant)),
                _ => lazy(0),
            },
            Op::Variable(variable) => {
                let stored = env.now.get(variable).cloned().flatten();
                let stored = stored.map(|it| if it.is_sample() { Sym::Unknown(Doubt::OPEN) } else { it });
                stored.unwrap_or_else(|| Sym::fault(place, "this is read before it is given a value"))
            }
            Op::Bound(binder) => env.names.get(&binder).expect("a bound name is in scope").clone(),
            Op::Named(_) => value(0),
            Op::Prime => self.eval(&args[0], &Env { now: env.next.clone(), chosen: Default::default(), ..env.clone() }),
            Op::Not => Sym::Truth(!truth(0)),
            Op::And | Op::Or => Sym::Truth(Formula::join(expr.op == Op::And, (0..args.len()).map(truth))),
            Op::Implies => Sym::Truth(Formula::any((0..2).map(|at| truth(at).signed(at == 1)))),
            Op::Stuttering => Sym::Truth(truth(0) | self.truth(&args[1].unchanged(), env)),
            Op::Eq => binary(&|left, right| Sym::Truth(self.equal(left, right, place))),
            Op::Less | Op::AtMost => {
                binary(&|low, high| Sym::Truth(self.at_most(low, i64::from(expr.op == Op::Less), high, place)))
            }
            Op::Plus | Op::Minus | Op::Times | Op::Div | Op::Mod | Op::Power => binary(&|left, right| {
                let [left, right] = [left, right].map(|it| {
                    if matches!(expr.op, Op::Div | Op::Mod | Op::Power) { it.as_numbers() } else { it.clone() }
                });
                left.map(&mut |a| {
                    right.map(&mut |b| self.compute(&expr.op, self.number(a, place), self.number(b, place), place))
                })
            }),
            Op::If => {
                let test = truth(0);
                let branches = [(test.clone(), 1), (!test, 2)].into_iter().filter(|(cond, _)| !cond.is(false));
                Sym::cases(Vec::from_iter(branches.map(|(cond, at)| (cond, value(at)))))
            }
            Op::Undefined(reason) => Sym::fault(place, reason),
            Op::Unsupported(_) => Sym::Unknown(Doubt::at(place, "")),
            Op::Exists(binder) | Op::Forall(binder) => {
                let is_some = expr.op == Op::Exists(binder);
                let each = self.elements(&value(0), place).into_iter().map(|it| {
                    close(
                        &it.bound,
                        it.passing(|value| self.truth(&args[1], &env.with(binder, value.clone())).signed(is_some)),
                    )
                });
                Sym::Truth(Formula::any(each).signed(is_some))
            }
            Op::Choose(_) => self.choose(expr, env),
            Op::Filter(_) | Op::Image(_) => lazy(1),
            Op::Powerset => unary(&|set| Sym::Lazy(Op::Powerset, [set.clone()].into(), None)),
            Op::Functions => {
                binary(&|keys, values| Sym::Lazy(Op::Functions, [keys.clone(), values.clone()].into(), None))
            }
            Op::Function(binder) => match self.listed(&value(0), place) {
                Some(keys) => {
                    Sym::table(keys.iter().map(|key| (key.clone(), self.eval(&args[1], &env.with(binder, key.into())))))
                }
                None => lazy(1),
            },
            Op::Except(_) => self.except(expr, &value(0), &value(1), env),
            Op::In => unary(&|element| Sym::Truth(self.contains(&value(1), element, place))),
            Op::Subset => unary(&|small| Sym::Truth(self.is_subset(small, &value(1), place))),
            Op::Cardinality => unary(&|set| set.map(&mut |set| self.cardinality(set, place))),
            Op::IsFinite
                if args[0].level == Level::Constant
                    && !args[0].any(&|op| op.is_infinite() || matches!(op, Op::Unsupported(_))) =>
            {
                unary(&|_| Sym::Truth(true.into()))
            }
            Op::IsFinite => unary(&|_| Sym::Unknown(Doubt::at(place, "it is not known whether this set is finite"))),
            Op::Table(ref keys) => Sym::table(keys.iter().cloned().zip((0..args.len()).map(value))),
            Op::Apply => {
                let (function, key) = (value(0), value(1));
                let result = self.apply(&function, &key, place);
                // Of a function, only the entry that is asked for is worked out. Of a record, all are.
                let is_whole = matches!(args[0].op, Op::Table(_)) || function.may_be_unknown();
                if is_whole { self.strict(&[&function, &key], result, place) } else { result }
            }
            Op::Domain => unary(&|function| self.domain(function, place)),
            Op::Always | Op::Eventually | Op::Fair { .. } => {
                Sym::fault(place, "a temporal formula has no value in a state")
            }
            _ => lazy(args.len()),
        }
    }

    fn except(&self, expr: &Expr, function: &Sym, key: &Sym, env: &Env) -> Sym {
        let (binder, body, place) = (expr.op.binder().expect("it names the old value"), &expr.args[2], expr.place);
        let new = |old: &Sym| self.eval(body, &env.with(binder, old.clone()));
        let result = function.map(&mut |function| match function {
            Sym::Table(items) => {
                let item = |(own, old): &(Value, Sym)| {
                    let is_it = self.equal(key, &own.into(), place);
                    let new = (!is_it.is(false)).then(|| (is_it.clone(), new(old)));
                    (own.clone(), Sym::cases(new.into_iter().chain([(!is_it, old.clone())])))
                };
                Sym::table(items.iter().map(item))
            }
            _ => Sym::Lazy(expr.op.clone(), [function.clone(), key.clone()].into(), Some((body.clone(), env.clone()))),
        });
        match function.may_be_unknown() {
            true => self.strict(&[key, &new(&Sym::Unknown(Doubt::OPEN))], result, place),
            false => result,
        }
    }

    pub fn number(&self, value: &Sym, place: Place) -> Sum {
        Part::Unknown(match self.as_member(value) {
            Sym::Number(sum) => return sum,
            Sym::Item(term) if self.can_be_number(&term) => {
                Doubt::at(place, "this orders or computes with a process or a value")
            }
            _ => Doubt::fault(place, "this can be no number"),
        })
        .into()
    }

    /// That `low + gap <= high`.
    pub fn at_most(&self, low: &Sym, gap: i64, high: &Sym, place: Place) -> Formula {
        let doubt = Doubt::at(
            place,
            "this compares a number that is stored with a count, a parameter or a sum of such numbers",
        );
        low.test(&mut |low| {
            high.test(&mut |high| {
                self.number(high, place).plus(-1, &self.number(low, place)).plus(-1, &gap.into()).compare(doubt)
            })
        })
    }

    fn compute(&self, op: &Op, a: Sum, b: Sum, place: Place) -> Sym {
        let quotient = |divisor: i64| Sum::from(Part::Quotient(Arc::new(a.clone()), divisor));
        let first = self.spec.examples.first_in_a_row().filter(|_| self.leader().is_none());
        let result = match (op, a.as_number(), b.as_number()) {
            (Op::Plus, ..) => a.plus(1, &b),
            (Op::Minus, ..) => a.plus(-1, &b),
            (Op::Times, Some(factor), _) if factor != 0 || b.is_of_parameters() => b.times(factor),
            (Op::Times, _, Some(factor)) if factor != 0 || a.is_of_parameters() => a.times(factor),
            (Op::Div | Op::Mod, _, Some(..=0)) => {
                return Sym::fault(place, "this divides by a number that is not positive");
            }
            (Op::Div, Some(a), Some(b)) => a.div_euclid(b).into(),
            (Op::Mod, Some(a), Some(b)) => a.rem_euclid(b).into(),
            (Op::Power, Some(0), Some(0)) => return Sym::fault(place, NO_POWER),
            (Op::Power, Some(a), Some(b @ 0..=20)) if a.checked_pow(b as u32).is_some() => a.pow(b as u32).into(),
            (Op::Div, _, Some(divisor)) if a.can_be_divided() => quotient(divisor),
            (Op::Mod, _, Some(divisor)) if a.is_of_parameters() => a.clone().plus(-divisor, &quotient(divisor)),
            (Op::Mod, ..)
                if first.is_some()
                    && self.is_number_of_processes(&b)
                    && a.as_round().is_some_and(|it| it.split().1 >= 0) =>
            {
                Part::Turn(a.as_round().expect("it is one")).into()
            }
            _ => {
                let doubt = a.doubt(
                    b.doubt(Doubt::at(place, "this is not linear, or divides a count or a number that is stored")),
                );
                let number = Sym::Number(Part::Unknown(doubt).into());
                let is_positive = |sum: &Sum| sum.clone().plus(-1, &1.into()).is_natural();
                let (has_value, why) = match op {
                    Op::Div | Op::Mod => (is_positive(&b), "this divides by a number that is not positive"),
                    Op::Power => {
                        let has_base = is_positive(&a) | is_positive(&a.clone().times(-1));
                        (is_positive(&b) | (b.clone().is_natural() & has_base), NO_POWER)
                    }
                    _ => return number,
                };
                return Sym::cases([(has_value.clone(), number), (!has_value, Sym::fault(place, why))]);
            }
        };
        match Vec::from_iter(&result.parts)[..] {
            [(Part::Turn(round), 1)] if Some(result.constant) == first => {
                Sym::Item(Term::Leader(Arc::new(round.clone())))
            }
            _ => Sym::Number(result),
        }
    }

    /// The one function from rounds to processes that is followed. Without one, that is the remainder of the round.
    fn leader(&self) -> Option<usize> {
        self.spec.constants.iter().position(|(_, constant)| matches!(constant, Constant::Leaders(..)))
    }

    /// Whether it is the size of the one set of processes that has all others, which are then numbered in a row.
    fn is_number_of_processes(&self, number: &Sum) -> bool {
        let all = self.size_of_regions(u64::MAX);
        let is_equated = |assumption: &Expr| {
            let sides = || assumption.args.iter().map(|side| self.eval(side, &Env::default()));
            let has = |sum: &Sum| sides().any(|side| matches!(side, Sym::Number(own) if own == *sum));
            assumption.op == Op::Eq && has(number) && has(&all)
        };
        *number == all || self.spec.assumptions.iter().any(is_equated)
    }

    pub fn domain(&self, function: &Sym, place: Place) -> Sym {
        function.map(&mut |function| match function {
            Sym::Table(items) => self.keys(items),
            Sym::Lazy(Op::Function(_), args, _) => args[0].clone(),
            Sym::Uniform(both) | Sym::Mapping(both, _) => both[0].clone(),
            Sym::Lazy(Op::Except(_), args, _) => self.domain(&args[0], place),
            Sym::Lazy(Op::Merge, args, _) => {
                Sym::Lazy(Op::Union, args.iter().map(|it| self.domain(it, place)).collect(), None)
            }
            Sym::Lazy(Op::Constant(constant), ..) => match &self.spec.constants[*constant].1 {
                Constant::Leaders(rounds, _) => self.eval(rounds, &Env::default()),
                _ => Sym::fault(place, NO_FUNCTION),
            },
            _ if self.is_function(function) => Sym::Lazy(Op::Domain, [function.clone()].into(), None),
            _ => Sym::fault(place, NO_FUNCTION),
        })
    }

    pub fn is_function(&self, value: &Sym) -> bool {
        match value {
            Sym::Stored(spot, _) => matches!(self.layout[*spot].kind, Kind::Function(_)),
            Sym::Lazy(Op::Constant(constant), ..) => matches!(self.spec.constants[*constant].1, Constant::Leaders(..)),
            _ => matches!(
                value,
                Sym::Table(_)
                    | Sym::Uniform(_)
                    | Sym::Mapping(..)
                    | Sym::Lazy(Op::Function(_) | Op::Except(_) | Op::Merge, ..)
            ),
        }
    }

    pub fn apply(&self, function: &Sym, key: &Sym, place: Place) -> Sym {
        function.map(&mut |function| {
            key.map(&mut |key| {
                let is_in = self.contains(&self.domain(function, place), key, place);
                let value = (!is_in.is(false)).then(|| (is_in.clone(), self.at(function, key, place)));
                Sym::cases(value.into_iter().chain([(!is_in, Sym::fault(place, OUTSIDE))]))
            })
        })
    }

    /// What a function has at a key that is in its domain.
    pub fn at(&self, function: &Sym, key: &Sym, place: Place) -> Sym {
        let either = |test: Formula, yes: &dyn Fn() -> Sym, no: &dyn Fn() -> Sym| {
            let branches = [(test.clone(), yes), (!test, no)].into_iter().filter(|(cond, _)| !cond.is(false));
            Sym::cases(Vec::from_iter(branches.map(|(cond, value)| (cond, value()))))
        };
        function.map(&mut |function| match function {
            _ if key.as_slot() == Some(Slot::Another) => Sym::Unknown(Doubt::OPEN),
            Sym::Table(items) => {
                Sym::cases(items.iter().map(|(own, it)| (self.equal(key, &own.into(), place), it.clone())))
            }
            Sym::Uniform(both) => both[1].clone(),
            Sym::Mapping(both, doubt) => match self.listed(&both[1], place).filter(|all| !all.is_empty()) {
                Some(all) => Sym::cases(all.iter().map(|value| ((*doubt).into(), value.into()))),
                None => Sym::Unknown(*doubt),
            },
            Sym::Lazy(Op::Function(binder), _, Some((body, env))) => self.eval(body, &env.with(*binder, key.clone())),
            Sym::Lazy(Op::Except(binder), args, Some((body, env))) => {
                let old = || self.at(&args[0], key, place);
                either(self.equal(key, &args[1], place), &|| self.eval(body, &env.with(*binder, old())), &old)
            }
            Sym::Lazy(Op::Merge, args, _) => {
                let is_first = self.contains(&self.domain(&args[0], place), key, place);
                either(is_first, &|| self.at(&args[0], key, place), &|| self.at(&args[1], key, place))
            }
            Sym::Lazy(Op::Constant(constant), ..) if Some(*constant) != self.leader() => {
                Sym::Unknown(Doubt::at(place, "only one function from rounds to processes is followed"))
            }
            Sym::Lazy(Op::Constant(_), ..) => key.map(&mut |key| match self.number(key, place).as_round() {
                Some(round) => either(
                    Formula::less(&round, &Term::Number(0)),
                    &|| Sym::Unknown(Doubt::at(place, "the leader of a round below 0 is not followed")),
                    &|| Sym::Item(Term::Leader(Arc::new(round.clone()))),
                ),
                None => Sym::Unknown(Doubt::at(place, "the leader is asked for something that is no round")),
            }),
            Sym::Stored(spot, indices) => {
                let Kind::Function(entries) = &self.layout[*spot].kind else { return Sym::fault(place, NO_FUNCTION) };
                let mut cases = Vec::new();
                for (cond, shape, leaves) in key.forms() {
                    let entry = |&entry: &usize| {
                        let (fits, terms) = recast(&shape, &leaves, self.layout[entry].keys.last()?)?;
                        Some((cond.clone() & fits, self.read(entry, &[indices, &terms[..]].concat())))
                    };
                    let found: Vec<_> = entries.iter().filter_map(entry).collect();
                    // A literal can be in the domain as one of the example's processes or values.
                    let rest = cond.clone() & !Formula::any(found.iter().map(|(fits, _)| fits.clone()));
                    let doubt = Doubt::at(place, "it is not known which entry this is");
                    let may_be_in = !self
                        .contains(
                            &self.domain(function, place),
                            &self.of_shape(&shape, &mut leaves.into_iter(), doubt),
                            place,
                        )
                        .is(false);
                    cases.extend((may_be_in && found.is_empty()).then_some((rest, Sym::Unknown(doubt))));
                    cases.extend(found);
                }
                Sym::cases(cases)
            }
            _ => Sym::fault(place, NO_FUNCTION),
        })
    }
}

const NO_FUNCTION: &str = "this can be no function";
const NO_POWER: &str = "this has a negative exponent, or is 0^0";
const OUTSIDE: &str = "this can be outside the domain of its function";
pub const TOO_LARGE: &str = "the specification is too large to translate";
