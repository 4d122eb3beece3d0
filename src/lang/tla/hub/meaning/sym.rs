//! The value of an expression, for any number of processes, rounds and values.

use crate::lang::tla::expr::{Binder, Expr, Op, Scope};
use crate::lang::tla::hub::logic::{Bound, Doubt, Formula, Part, SetId, Sort, Sum, Term, Var};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::problem::Place;
use crate::lang::tla::spec::Slot;
use crate::lang::tla::value::Value;
use std::rc::Rc;

/// A value with more cases than this is not followed.
const MAX_CASES: usize = 512;

#[derive(Clone)]
pub enum Sym {
    /// A string or a model value.
    Atom(Value),
    Truth(Formula),
    Number(Sum),
    /// A process, or a member of a set of values.
    Item(Term),
    /// A function with these keys, which are sorted.
    Table(Rc<[(Value, Sym)]>),
    /// Just one of the conditions is true.
    Cases(Rc<[(Formula, Sym)]>),
    /// An operator that gives a set or a function, on these arguments. Its body, if it has one, is still to be read.
    Lazy(Op, Rc<[Sym]>, Option<(Expr, Env)>),
    /// The function or the set in a spot, at these indices.
    Stored(usize, Rc<[Term]>),
    /// Some subset of a set.
    Subset(SetId, Rc<Sym>),
    /// Some set whose elements have the shapes of this field.
    Held(SetId, usize),
    /// A function that has one value all over its domain. It stands for all functions into some set, where only the
    /// shapes of the first state are wanted.
    Uniform(Rc<[Sym; 2]>),
    /// Some function from the first set to the second.
    Mapping(Rc<[Sym; 2]>, Doubt),
    Unknown(Doubt),
}

pub type State = Rc<[Option<Sym>]>;

/// What an expression is read under.
#[derive(Clone, Default)]
pub struct Env {
    pub names: Scope<Binder, Sym>,
    pub now: State,
    pub next: State,
    /// The `CHOOSE`s that have a value for the whole step.
    pub chosen: Rc<[(Expr, Sym)]>,
}

impl Env {
    pub fn with(&self, binder: Binder, value: Sym) -> Env {
        Env { names: self.names.with(binder, value), ..self.clone() }
    }

    pub fn choosing(&self, choice: &Expr, value: Sym) -> Env {
        Env { chosen: [&self.chosen[..], &[(choice.clone(), value)]].concat().into(), ..self.clone() }
    }
}

/// Some elements of a set: the value, for each way to give values to the names so that the condition is true.
#[derive(Clone)]
pub struct Elements {
    pub bound: Vec<Bound>,
    pub cond: Formula,
    pub value: Sym,
    /// If the value is a row of a relation, the conjunct that says so.
    pub row: Option<Formula>,
}

impl Elements {
    pub fn one(value: Sym) -> Elements {
        Elements { bound: Vec::new(), cond: true.into(), value, row: None }
    }

    pub fn unknown(doubt: Doubt) -> Elements {
        Elements { cond: doubt.into(), ..Elements::one(Sym::Unknown(doubt)) }
    }

    /// The condition, and that a test is true of the value. Where the set has no value, the test is not read.
    pub fn passing(&self, test: impl FnOnce(&Sym) -> Formula) -> Formula {
        if self.is_fault() { self.cond.clone() } else { self.cond.clone() & test(&self.value) }
    }

    pub fn is_fault(&self) -> bool {
        matches!(self.value, Sym::Unknown(Doubt { is_fault: true, .. }))
            && self.cond.conjuncts().iter().any(|part| part.size() == 1 && part.has_own_fault())
    }

    pub fn for_each(self, vars: Vec<Var>) -> Elements {
        Elements { bound: vars.into_iter().map(Bound::Var).chain(self.bound).collect(), ..self }
    }

    /// These, for each of some others.
    pub fn inside(self, outer: &Elements) -> Elements {
        Elements { bound: [&outer.bound[..], &self.bound].concat(), row: None, ..self.given(outer.cond.clone()) }
    }

    pub fn given(self, cond: Formula) -> Elements {
        Elements { cond: cond & self.cond, ..self }
    }
}

/// That a value has this shape and these leaves, under a condition.
pub type Form = (Formula, Shape, Vec<Term>);

type Typing<'a> = dyn Fn(&Value, &Sym) -> Vec<(Formula, Shape)> + 'a;

impl From<&Value> for Sym {
    fn from(value: &Value) -> Sym {
        match value {
            Value::Bool(truth) => Sym::Truth((*truth).into()),
            Value::Int(number) => Sym::Number((*number).into()),
            Value::Text(_) | Value::Name(_) => Sym::Atom(value.clone()),
            Value::Set(elements) => Sym::Lazy(Op::Enumeration, elements.iter().map(Sym::from).collect(), None),
            Value::Map(entries) => Sym::Table(entries.iter().map(|(key, item)| (key.clone(), item.into())).collect()),
        }
    }
}

impl From<Term> for Sym {
    fn from(term: Term) -> Sym {
        if term.sort() == Sort::Round { Sym::Number((&term).into()) } else { Sym::Item(term) }
    }
}

impl Sym {
    pub fn fault(place: Place, reason: &'static str) -> Sym {
        Sym::Unknown(Doubt::fault(place, reason))
    }

    pub fn cases(cases: impl IntoIterator<Item = (Formula, Sym)>) -> Sym {
        let mut flat = Vec::new();
        for (cond, value) in cases {
            match value {
                _ if cond.is(true) => return value,
                Sym::Cases(inner) => {
                    flat.extend(inner.iter().map(|(own, it)| (cond.clone() & own.clone(), it.clone())))
                }
                value => flat.push((cond, value)),
            }
        }
        flat.retain(|(cond, _)| !cond.is(false));
        let truth =
            |(cond, it): &(Formula, Sym)| if let Sym::Truth(it) = it { Some(cond.clone() & it.clone()) } else { None };
        match (&flat[..], flat.iter().map(truth).collect::<Option<Vec<_>>>()) {
            // There is no such state, so any value will do.
            ([], _) => Sym::Unknown(Doubt::OPEN),
            ([(cond, only)], _) if !cond.has_doubt() => only.clone(),
            (_, Some(truths)) => Sym::Truth(Formula::any(truths)),
            _ if flat.len() > MAX_CASES => Sym::Unknown(Doubt { is_fault: true, ..Doubt::OPEN }),
            _ => Sym::Cases(flat.into()),
        }
    }

    /// What `image` gives in each of its cases.
    pub fn map(&self, image: &mut dyn FnMut(&Sym) -> Sym) -> Sym {
        match self {
            Sym::Cases(cases) => {
                Sym::cases(Vec::from_iter(cases.iter().map(|(cond, it)| (cond.clone(), it.map(image)))))
            }
            Sym::Unknown(_) => self.clone(),
            _ => image(self),
        }
    }

    /// That it passes a test, which sees no cases and nothing unknown.
    pub fn test(&self, test: &mut dyn FnMut(&Sym) -> Formula) -> Formula {
        match self {
            Sym::Cases(cases) => {
                Formula::any(Vec::from_iter(cases.iter().map(|(cond, it)| cond.clone() & it.test(test))))
            }
            Sym::Unknown(doubt) => (*doubt).into(),
            _ => test(self),
        }
    }

    /// Whether it stands for other values too, so that nothing can be concluded from it.
    pub fn is_sample(&self) -> bool {
        matches!(self, Sym::Uniform(_))
            || matches!(self, Sym::Table(items) if items.iter().any(|(_, it)| it.is_sample()))
    }

    /// Whether, in some case, it has a value that is not followed.
    pub fn may_be_unknown(&self) -> bool {
        match self {
            Sym::Cases(cases) => cases.iter().any(|(_, it)| it.may_be_unknown()),
            _ => matches!(self, Sym::Unknown(doubt) if !doubt.is_fault),
        }
    }

    /// The same with any number for what is not followed, so that an operator can ask whether it suits.
    pub fn as_numbers(&self) -> Sym {
        match self {
            Sym::Cases(cases) => Sym::Cases(cases.iter().map(|(cond, it)| (cond.clone(), it.as_numbers())).collect()),
            Sym::Unknown(doubt) if !doubt.is_fault => Sym::Number(Part::Unknown(*doubt).into()),
            _ => self.clone(),
        }
    }

    pub fn as_number(&self) -> Option<i64> {
        if let Sym::Number(sum) = self { sum.as_number() } else { None }
    }

    /// Its value, if that is the same in all states.
    pub fn as_value(&self) -> Option<Value> {
        match self {
            // Even the slot that is followed can be equal to a literal.
            Sym::Atom(value) => Slot::of(value).is_none().then(|| value.clone()),
            Sym::Truth(truth) => [false, true].into_iter().find(|&it| truth.is(it)).map(Value::Bool),
            Sym::Number(sum) => sum.as_number().map(Value::Int),
            Sym::Table(items) => items
                .iter()
                .map(|(key, it)| Some((key.clone(), it.as_value()?)))
                .collect::<Option<Vec<_>>>()
                .map(Value::map),
            Sym::Lazy(Op::Enumeration, items, _) => {
                items.iter().map(Sym::as_value).collect::<Option<Vec<_>>>().map(Value::set)
            }
            _ => None,
        }
    }

    /// The shapes that it can have. Where it has no value, the condition has a fault.
    pub fn forms(&self) -> Vec<Form> {
        self.forms_with(None, &|_, _| vec![(true.into(), Shape::Unknown)])
    }

    /// The same in a `field`, if it is in one. `typed` gives the shapes of what a field holds that is not followed.
    pub fn forms_with(&self, field: Option<&Value>, typed: &Typing) -> Vec<Form> {
        let plain = |shape| vec![(true.into(), shape, Vec::new())];
        let unknown =
            |doubt: Doubt| vec![(if doubt.is_fault { doubt.into() } else { true.into() }, Shape::Unknown, Vec::new())];
        match self {
            Sym::Truth(truth) => {
                let each =
                    [false, true].map(|it| (truth.clone().signed(it), Shape::Literal(Value::Bool(it)), Vec::new()));
                each.into_iter().filter(|(cond, ..)| !cond.is(false)).collect()
            }
            Sym::Number(sum) => match sum.as_round() {
                Some(Term::Number(number)) => plain(Shape::Literal(Value::Int(number))),
                Some(round) if round.split().1 >= -8 => {
                    let below = (round.split().1..0).map(|number| {
                        (Formula::equal(&round, &Term::Number(number)), Shape::Literal(Value::Int(number)), Vec::new())
                    });
                    below
                        .chain([(!Formula::less(&round, &Term::Number(0)), Shape::Round, vec![round.clone()])])
                        .collect()
                }
                _ => unknown(sum.doubt(Doubt::OPEN)),
            },
            Sym::Item(term) => {
                let shape = if let Sort::Member(set) = term.sort() { Shape::Member(set) } else { Shape::Process };
                vec![(true.into(), shape, vec![term.clone()])]
            }
            Sym::Table(items) => {
                let mut all = vec![(Formula::from(true), Vec::new(), Vec::new())];
                for (key, item) in items.iter() {
                    let forms = item.forms_with(Some(key), typed);
                    if all.len() * forms.len() > MAX_CASES {
                        return unknown(Doubt { is_fault: true, ..Doubt::OPEN });
                    }
                    let pairs = all.iter().flat_map(|so_far| forms.iter().map(move |form| (so_far, form)));
                    let joined = pairs.map(|((cond, shapes, terms), (own, shape, more))| {
                        (
                            cond.clone() & own.clone(),
                            [&shapes[..], &[(key.clone(), shape.clone())]].concat(),
                            [&terms[..], more].concat(),
                        )
                    });
                    all = joined.filter(|(cond, ..)| !cond.is(false)).collect();
                }
                all.into_iter().map(|(cond, items, terms)| (cond, Shape::Table(items), terms)).collect()
            }
            Sym::Cases(cases) => {
                let each = cases.iter().flat_map(|(cond, it)| {
                    it.forms_with(field, typed).into_iter().map(move |(own, a, b)| (cond.clone() & own, a, b))
                });
                each.filter(|(cond, ..)| !cond.is(false)).collect()
            }
            Sym::Unknown(doubt) => unknown(*doubt),
            Sym::Atom(value) => plain(Shape::Literal(value.clone())),
            _ => match (self.as_value(), field) {
                (None, Some(key)) => {
                    let each = typed(key, self).into_iter().filter(|(cond, _)| !cond.is(false));
                    each.map(|(cond, shape)| (cond, shape, Vec::new())).collect()
                }
                (value, _) => plain(value.map_or(Shape::Unknown, Shape::Literal)),
            },
        }
    }
}

/// When a value of one shape, with these leaves, has another shape too, and its leaves then.
pub fn recast(shape: &Shape, leaves: &[Term], target: &Shape) -> Option<(Formula, Vec<Term>)> {
    let (mut leaves, mut conds, mut terms) = (leaves.iter(), Vec::new(), Vec::new());
    for (own, other) in shape.ends().into_iter().zip(target.ends()).take_while(|_| shape.outline() == target.outline())
    {
        match (own, other) {
            (Shape::Literal(Value::Int(number)), Shape::Round) => terms.push(Term::Number(*number)),
            (Shape::Round, Shape::Literal(Value::Int(number))) => {
                conds.push(Formula::equal(leaves.next()?, &Term::Number(*number)))
            }
            _ if own != other => return None,
            _ => terms.extend(own.sort().and_then(|_| leaves.next()).cloned()),
        }
    }
    (shape.outline() == target.outline()).then(|| (Formula::all(conds), terms))
}
