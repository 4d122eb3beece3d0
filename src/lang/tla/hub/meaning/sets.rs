//! The elements of a set, whether it has a value, and how many it has.

use super::eval::{Evaluator, TOO_LARGE};
use super::layout::{Kind, Layout};
use super::slots;
use super::sym::{Elements, Sym, recast};
use crate::lang::tla::expr::Op;
use crate::lang::tla::hub::logic::{
    Atom, Bound, Doubt, Finite, Formula, Node, Part, Predicate, SetId, Sort, Sum, Term, Var, close,
};
use crate::lang::tla::hub::shape::{Shape, admit};
use crate::lang::tla::problem::Place;
use crate::lang::tla::spec::{Constant, Slot};
use crate::lang::tla::value::{Value, product};
use crate::logic;

/// A range of up to so many numbers is listed, and so are the subsets of up to so many literals.
const FEW: i64 = 4;

/// The most kinds of element that a product of sets may have, and the most literals that are counted one by one.
const MAX_PARTS: usize = 2_000;
const MAX_COUNTED: usize = 10;

/// Some values of a set: the names, the condition on them, the shape and its leaves.
type Counted = (Vec<Bound>, Formula, Shape, Vec<Term>);

const UNLISTED: &str = "the elements of this set cannot be told apart";
const NO_SET: &str = "this can be no set";

impl Evaluator<'_> {
    /// That a process is in the regions with these bits.
    pub fn in_regions(&self, bits: u64, process: &Term) -> Formula {
        let count = self.spec.regions.len();
        Formula::among(Finite::Region, bits & ((1 << count) - 1), count, vec![process.clone()])
    }

    pub fn size_of_regions(&self, bits: u64) -> Sum {
        let chosen = self.spec.regions.iter().enumerate().filter(|(at, _)| bits >> at & 1 == 1);
        let terms = chosen.flat_map(|(_, region)| region.size.terms().iter());
        terms.fold(Sum::default(), |sum, &(var, factor)| match var {
            logic::Var::Param(param) => sum.plus(factor, &Part::Param(param.0).into()),
            _ => sum,
        })
    }

    /// Its elements, if they are the same few literals in all states.
    pub fn listed(&self, set: &Sym, place: Place) -> Option<Vec<Value>> {
        let literal = |it: Elements| it.value.as_value().filter(|_| it.bound.is_empty() && it.cond.is(true));
        let Value::Set(values) =
            Value::set(self.elements(set, place).into_iter().map(literal).collect::<Option<Vec<_>>>()?)
        else {
            return None;
        };
        Some(values.to_vec())
    }

    pub fn elements(&self, set: &Sym, place: Place) -> Vec<Elements> {
        let mut all = match set {
            _ if self.is_spent() => {
                vec![Elements::unknown(Doubt::fault(place, TOO_LARGE))]
            }
            Sym::Cases(cases) => cases
                .iter()
                .flat_map(|(cond, it)| self.elements(it, place).into_iter().map(|it| it.given(cond.clone())))
                .collect(),
            Sym::Unknown(doubt) => vec![Elements::unknown(*doubt)],
            Sym::Stored(spot, indices) if self.is_set(set) => {
                let rows = |(number, shape): (usize, &Shape)| {
                    let doubt = Doubt::at(
                        self.spec.variables[self.layout[*spot].variable].place,
                        "this variable holds elements that are not followed",
                    );
                    let it = self.any_of(shape, doubt);
                    let args = indices.iter().cloned().chain(Bound::split(&it.bound).0.into_iter().map(Term::from));
                    let row = Formula::atom(Predicate::Has(Layout::relation(*spot, number)), args.collect());
                    Elements { cond: row.clone(), row: Some(row), ..it }
                };
                self.layout[*spot].shapes().iter().enumerate().map(rows).collect()
            }
            Sym::Subset(id, whole) => self.elements(whole, place).into_iter().map(|it| within(*id, it)).collect(),
            &Sym::Held(id, field) => self.held_elements(id, field, place),
            Sym::Lazy(op, args, body) if self.is_set(set) => match (op, body) {
                (&Op::Filter(binder), Some((test, env))) => {
                    let each = self.elements(&args[0], place).into_iter();
                    each.map(|it| Elements {
                        cond: it.passing(|value| self.truth(test, &env.with(binder, value.clone()))),
                        ..it
                    })
                    .collect()
                }
                (&Op::Image(binder), Some((body, env))) => {
                    let each = self.elements(&args[0], place).into_iter();
                    let images = |it: Elements| match it.is_fault() {
                        true => vec![Elements { row: None, ..it }],
                        false => {
                            let each = self.with_extremes_named(body, &env.with(binder, it.value.clone()));
                            each.into_iter().map(|image| image.inside(&it)).collect()
                        }
                    };
                    each.flat_map(images).collect()
                }
                _ => self.built(op, args, place),
            },
            _ => vec![Elements::unknown(Doubt::fault(place, NO_SET))],
        };
        all.retain(|it| !it.cond.is(false));
        all
    }

    /// Values that between them have, in each place, all that the elements of a set can have there.
    pub fn samples(&self, set: &Sym, place: Place) -> Vec<Elements> {
        let found = match set {
            Sym::Lazy(Op::Functions, args, _) => {
                // There is a function from the empty set, whatever its values would have to be.
                let has_none = self.for_all(&args[0], place, &|_| false.into());
                let uniform = |it: Elements| Elements {
                    cond: it.cond.clone() | has_none.clone(),
                    value: Sym::Uniform([args[0].clone(), it.value.clone()].into()),
                    row: None,
                    ..it
                };
                let mut values = self.samples(&args[1], place);
                values.extend(values.is_empty().then(|| Elements::one(Sym::Truth(false.into())).given(false.into())));
                Some(values.into_iter().map(uniform).filter(|it| !it.cond.is(false)).collect())
            }
            Sym::Lazy(Op::Tables(keys), args, _) => {
                tables(keys, &Vec::from_iter(args.iter().map(|it| self.samples(it, place))))
            }
            Sym::Lazy(Op::Filter(_) | Op::Difference, args, _) => {
                Some(self.samples(&args[0], place)).filter(|all| all.iter().any(|it| it.value.is_sample()))
            }
            _ => None,
        };
        found.unwrap_or_else(|| self.elements(set, place))
    }

    /// The elements of a set that is built with an operator that binds no name.
    fn built(&self, op: &Op, args: &[Sym], place: Place) -> Vec<Elements> {
        let of = |at: usize| self.elements(&args[at], place).into_iter();
        let unlisted = || vec![Elements::unknown(Doubt::at(place, UNLISTED))];
        let tables = |keys: &[Value], columns: &[Vec<Elements>]| tables(keys, columns).unwrap_or_else(unlisted);
        match op {
            Op::Enumeration => args.iter().cloned().map(Elements::one).collect(),
            Op::Union => united(of(0).chain(of(1))),
            Op::Intersection | Op::Difference => {
                let test = |it: &Elements| self.contains(&args[1], &it.value, place).signed(*op == Op::Intersection);
                of(0).map(|it| Elements { cond: it.cond.clone() & test(&it), ..it }).collect()
            }
            Op::Flatten => {
                let inner = |outer: Elements| {
                    let each = self.elements(&outer.value, place).into_iter();
                    each.map(move |it| it.inside(&outer))
                };
                of(0).flat_map(inner).collect()
            }
            &Op::Constant(constant) if Some(constant) == self.slots() => vec![slots::others()],
            &Op::Constant(constant) => {
                let is_processes = matches!(self.spec.constants[constant].1, Constant::Processes(_));
                let it = self.any_of(&if is_processes { Shape::Process } else { Shape::Member(constant) }, Doubt::OPEN);
                let inside =
                    self.spec.regions.iter().enumerate().filter(|(_, region)| region.inside.contains(&constant));
                match &it.value {
                    Sym::Item(process) if is_processes => {
                        vec![Elements {
                            cond: self.in_regions(inside.map(|(at, _)| 1 << at).sum(), process),
                            ..it.clone()
                        }]
                    }
                    _ => vec![it],
                }
            }
            Op::Naturals => vec![self.any_of(&Shape::Round, Doubt::OPEN)],
            Op::Range => match (args[0].as_number(), args[1].as_number(), least(&args[0])) {
                (Some(low), Some(high), _) if high.saturating_sub(low) < FEW => {
                    (low..=high).map(|number| Elements::one(Sym::Number(number.into()))).collect()
                }
                (.., Some(least @ -64..)) => {
                    let negative = (least..0).map(|number| Elements::one(Sym::Number(number.into())));
                    let is_in = |it: &Elements| {
                        self.at_most(&args[0], 0, &it.value, place) & self.at_most(&it.value, 0, &args[1], place)
                    };
                    negative
                        .chain([self.any_of(&Shape::Round, Doubt::OPEN)])
                        .map(|it| Elements { cond: is_in(&it), ..it })
                        .collect()
                }
                _ => unlisted(),
            },
            Op::Powerset => match self.listed(&args[0], place).filter(|all| all.len() as i64 <= FEW) {
                Some(all) => {
                    let subset = |bits: usize| {
                        all.iter().enumerate().filter(move |(at, _)| bits >> at & 1 == 1).map(|it| it.1.clone())
                    };
                    (0..1 << all.len()).map(|bits| Elements::one((&Value::set(subset(bits))).into())).collect()
                }
                None => {
                    let id = SetId::fresh();
                    vec![Elements {
                        bound: vec![Bound::Set(id)],
                        ..Elements::one(Sym::Subset(id, args[0].clone().into()))
                    }]
                }
            },
            Op::Tables(keys) => tables(keys, &Vec::from_iter((0..args.len()).map(|at| of(at).collect()))),
            Op::Functions => match self.listed(&args[0], place) {
                Some(keys) => tables(&keys, &Vec::from_iter(keys.iter().map(|_| of(1).collect()))),
                None => {
                    let [has_no_key, has_no_value] = [0, 1].map(|at| self.for_all(&args[at], place, &|_| false.into()));
                    let any = Sym::Mapping([args[0].clone(), args[1].clone()].into(), Doubt::at(place, UNLISTED));
                    vec![Elements::one(any).given(has_no_key | !has_no_value)]
                }
            },
            Op::Domain => {
                let Sym::Stored(spot, indices) = &args[0] else { return unlisted() };
                let Kind::Function(entries) = &self.layout[*spot].kind else { return unlisted() };
                let keys = |entry: &super::layout::Spot| {
                    let it = self.any_of(entry.keys.last().expect("an entry has a key"), Doubt::OPEN);
                    let terms: Vec<Term> =
                        indices.iter().cloned().chain(Bound::split(&it.bound).0.into_iter().map(Term::from)).collect();
                    Elements { cond: entry.entry.instance(&entry.indices, &terms), ..it }
                };
                entries.iter().map(|&entry| keys(&self.layout[entry])).collect()
            }
            _ => unlisted(),
        }
    }

    pub fn contains(&self, set: &Sym, element: &Sym, place: Place) -> Formula {
        set.test(&mut |set| {
            let has = |set: &Sym, element: &Sym| self.contains(set, element, place);
            match set {
                Sym::Lazy(Op::Union, args, _) => Formula::any(args.iter().map(|it| has(it, element))),
                Sym::Lazy(Op::Flatten, args, _) if matches!(args[0], Sym::Lazy(Op::Enumeration, ..)) => {
                    Formula::any(self.elements(&args[0], place).iter().map(|it| has(&it.value, element)))
                }
                Sym::Lazy(Op::Intersection, args, _) => Formula::all(args.iter().map(|it| has(it, element))),
                Sym::Lazy(Op::Difference, args, _) => has(&args[0], element) & !has(&args[1], element),
                Sym::Lazy(Op::Enumeration, items, _) => {
                    Formula::any(items.iter().map(|it| self.equal(it, element, place)))
                }
                &Sym::Lazy(Op::Constant(constant), ..) if Some(constant) == self.slots() => element.test(&mut |it| {
                    let other = slots::others();
                    if it.as_slot() == Some(Slot::Another) {
                        true.into()
                    } else {
                        other.cond & self.equal(&other.value, it, place)
                    }
                }),
                Sym::Lazy(Op::Filter(binder), args, Some((test, env))) => element.test(&mut |element| {
                    Some(has(&args[0], element))
                        .filter(|it| !it.is(false))
                        .map_or(false.into(), |it| it & self.truth(test, &env.with(*binder, element.clone())))
                }),
                Sym::Lazy(
                    op @ (Op::Naturals
                    | Op::Integers
                    | Op::Strings
                    | Op::Sequences
                    | Op::Range
                    | Op::Powerset
                    | Op::Functions
                    | Op::Tables(_)),
                    args,
                    _,
                ) => element.test(&mut |element| self.is_of_type(op, args, &self.as_member(element), place)),
                _ => Formula::any(
                    self.elements(set, place)
                        .into_iter()
                        .map(|it| close(&it.bound, it.cond & self.equal(&it.value, element, place))),
                ),
            }
        })
    }

    /// Whether a value is in a set whose elements are not listed for this.
    fn is_of_type(&self, op: &Op, args: &[Sym], value: &Sym, place: Place) -> Formula {
        let doubt = Doubt::at(place, "this asks whether a process or a value is a number or a string");
        match (op, value) {
            (Op::Naturals | Op::Integers | Op::Range, Sym::Item(term)) if self.can_be_number(term) => doubt.into(),
            (Op::Strings, Sym::Item(_)) => doubt.into(),
            (Op::Strings, Sym::Atom(Value::Text(_))) => true.into(),
            (Op::Integers, Sym::Number(_)) => self.at_most(value, 0, value, place),
            (Op::Naturals, Sym::Number(_)) => self.at_most(&Sym::Number(0.into()), 0, value, place),
            (Op::Range, Sym::Number(_)) => {
                self.at_most(&args[0], 0, value, place) & self.at_most(value, 0, &args[1], place)
            }
            (Op::Powerset, _) if self.is_set(value) => self.is_subset(value, &args[0], place),
            (Op::Functions, _) if self.is_function(value) => {
                let fits = |key: &Sym| self.contains(&args[1], &self.at(value, key, place), place);
                let by_type = match value {
                    Sym::Mapping(both, _) => self.is_subset(&both[1], &args[1], place),
                    _ => false.into(),
                };
                self.equal(&self.domain(value, place), &args[0], place)
                    & (by_type | self.for_all(&args[0], place, &fits))
            }
            (Op::Sequences, _) if self.is_function(value) => {
                let ends =
                    [Sym::Number(1.into()), self.domain(value, place).map(&mut |it| self.cardinality(it, place))];
                self.is_of_type(
                    &Op::Functions,
                    &[Sym::Lazy(Op::Range, ends.into(), None), args[0].clone()],
                    value,
                    place,
                )
            }
            (Op::Tables(keys), _) if self.is_function(value) => {
                let has_keys = self.equal(&self.domain(value, place), &(&Value::set(keys.clone())).into(), place);
                let fits = keys
                    .iter()
                    .zip(args)
                    .map(|(key, set)| self.contains(set, &self.at(value, &key.into(), place), place));
                Formula::all([has_keys].into_iter().chain(fits))
            }
            _ => false.into(),
        }
    }

    pub fn cardinality(&self, set: &Sym, place: Place) -> Sym {
        if let Sym::Lazy(Op::Range, ends, _) = set
            && let [Sym::Number(low), Sym::Number(high)] = &ends[..]
        {
            let has_some = self.at_most(&ends[0], 0, &ends[1], place);
            let size = Sym::Number(high.clone().plus(-1, low).plus(1, &1.into()));
            return Sym::cases([(!has_some.clone(), Sym::Number(0.into())), (has_some, size)]);
        }
        if matches!(set, Sym::Lazy(op, ..) if op.is_infinite()) {
            return Sym::fault(place, "this counts an infinite set");
        }
        // The faults are kept apart, so that no count has one.
        let (mut found, mut shapes, mut faults) = (Vec::new(), Vec::new(), Vec::new());
        for it in self.elements(set, place) {
            for (cond, shape, terms) in it.value.forms() {
                let cond = it.cond.clone() & cond;
                faults.push(close(&it.bound, cond.faults()));
                let cond = cond.without_faults();
                if !cond.is(false) {
                    admit(&mut shapes, &shape);
                    found.push((it.bound.clone(), cond, shape, terms));
                }
            }
        }
        self.unless(&Formula::any(faults), self.count(&found, &shapes, place))
    }

    /// How many different values there are. Each has one of the shapes.
    fn count(&self, found: &[Counted], shapes: &[Shape], place: Place) -> Sym {
        let is_same = |a: &Shape, b: &Shape| {
            let [first, second] = [a, b].map(|it| self.any_of(it, Doubt::OPEN).value);
            a.is_known() && b.is_known() && a.outline() != b.outline() && !self.equal(&first, &second, place).is(false)
        };
        let has_items = |shape: &&Shape| {
            shape.leaves().iter().any(|sort| *sort != Sort::Round)
                || shape.ends().iter().any(|it| it.as_slot().is_some())
        };
        if shapes.iter().filter(has_items).any(|own| shapes.iter().any(|other| is_same(own, other))) {
            return Sym::Unknown(Doubt::at(place, "this counts a process or a value beside something that it may be"));
        }
        let mut sum = Sum::default();
        for target in shapes {
            let vars: Vec<Var> = target.leaves().into_iter().map(Var::new).collect();
            let is_it = |(bound, cond, shape, terms): &Counted| {
                let (_, terms) = recast(shape, terms, target).filter(|_| target.covers(shape))?;
                Some(close(
                    bound,
                    cond.clone() & Formula::all_equal(&Vec::from_iter(vars.iter().map(|&it| it.into())), &terms),
                ))
            };
            let test = self.known().simplify(&Formula::any(found.iter().filter_map(is_it)));
            // How many values are not followed is not known, unless there is none.
            let more = match (&vars[..], test.node()) {
                _ if test.is(false) => 0.into(),
                _ if !target.is_known() => {
                    Part::Unknown(Doubt::at(place, "this counts values that are not followed")).into()
                }
                ([], _) if test.is(true) => 1.into(),
                ([only], _) if only.sort == Sort::Process && test.is(true) => self.size_of_regions(u64::MAX),
                (
                    [only],
                    Node::Atom(Atom { predicate: Predicate::Among { of: Finite::Region, bits, .. }, args }, _),
                ) if *args == [(*only).into()] => self.size_of_regions(*bits),
                _ => Sum::count(vars, test),
            };
            sum = sum.plus(1, &more);
        }
        if sum.counts().filter(|(count, _)| count.vars.is_empty()).count() > MAX_COUNTED {
            return Sym::Unknown(Doubt::at(place, "this counts too many literals one by one"));
        }
        Sym::Number(sum)
    }
}

/// The functions that have, at each key, an element of its column.
fn tables(keys: &[Value], columns: &[Vec<Elements>]) -> Option<Vec<Elements>> {
    let row = |row: Vec<Elements>| Elements {
        bound: row.iter().flat_map(|it| it.bound.clone()).collect(),
        cond: Formula::all(row.iter().map(|it| it.cond.clone())),
        ..Elements::one(Sym::Table(keys.iter().cloned().zip(row.into_iter().map(|it| it.value)).collect()))
    };
    Some(product(columns, MAX_PARTS)?.into_iter().map(row).collect())
}

/// The same elements, with one name for all that are just processes.
fn united(all: impl Iterator<Item = Elements>) -> Vec<Elements> {
    let process = |it: &Elements| match (&it.bound[..], &it.value, &it.row) {
        ([Bound::Var(var)], Sym::Item(term), None) if var.sort == Sort::Process && term.as_var() == Some(*var) => {
            Some(term.clone())
        }
        _ => None,
    };
    let mut found: Vec<Elements> = Vec::new();
    for it in all {
        match process(&it).zip(found.iter_mut().find_map(|first| Some((process(first)?, first)))) {
            Some((own, (name, first))) => first.cond = first.cond.clone() | it.cond.replace(&own, &name),
            None => found.push(it),
        }
    }
    found
}

/// Those of some elements that a subset has. One that is neither a row nor followed may be in it or not.
fn within(set: SetId, it: Elements) -> Elements {
    if it.is_fault() {
        return it;
    }
    // Where a row stands for several elements, the subset has the row if it has one of them.
    if let Some(row) = it.row.as_ref().filter(|row| it.cond.conjuncts().contains(row))
        && let Node::Atom(atom, true) = row.node()
        && let Predicate::Has(relation) = atom.predicate
    {
        let rest = it.cond.conjuncts().iter().filter(|part| *part != row).cloned();
        let cond = Formula::all(rest) & Formula::atom(Predicate::Holds(set, relation), atom.args.clone());
        return Elements { cond, row: None, ..it };
    }
    let is_in = it.value.forms().into_iter().map(|(cond, shape, terms)| {
        let (_, terms) = recast(&shape, &terms, &shape.outline()).expect("a shape has its outline");
        cond & if shape.is_known() {
            Formula::atom(Predicate::In(set, shape.outline()), terms)
        } else {
            Doubt::OPEN.into()
        }
    });
    Elements { cond: it.cond.clone() & Formula::any(is_in), row: None, ..it }
}

/// A number that it is never below.
fn least(number: &Sym) -> Option<i64> {
    match number {
        Sym::Cases(cases) => cases.iter().map(|(_, it)| least(it)).collect::<Option<Vec<_>>>()?.into_iter().min(),
        Sym::Number(sum) => Sum { constant: 0, ..sum.clone() }.is_never_negative().then_some(sum.constant),
        Sym::Unknown(doubt) if doubt.is_fault => Some(0),
        _ => None,
    }
}
