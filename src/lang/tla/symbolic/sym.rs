//! Symbolic values: what an expression is worth in every state, at every size, at once.
//!
//! A process is only ever a [`Who`], and nothing here can order two or compute with one. That is
//! what makes a specification that evaluates symmetric in its processes.

use super::logic::{Logic, TermId, Who};
use crate::lang::tla::value::{Value, product};
use crate::logic::Linear;
use crate::logic::arithmetic::indicator;
use crate::logic::bdd::Bdd;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The most cases of one value, and the most shapes in one set.
pub const MAX_CASES: usize = 2_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Sym<'d> {
    Bool(Bdd<'d>),
    Int(Linear<TermId>),
    /// A string or a model value.
    Word(Value),
    Process(Who),
    Set(Rc<Shapes<'d>>),
    Map(Rc<Map<'d>>),
    /// Disjoint cases, none of which has cases itself. Outside them it has no value.
    Cases(Rc<[(Bdd<'d>, Sym<'d>)]>),
}

/// A set, by the shapes of its elements: values with a hole for each process. With each goes the
/// condition, on `Who::Hole(0)` and so on, under which it is an element.
pub type Shapes<'d> = BTreeMap<Value, Bdd<'d>>;

/// A function, whose domain may have plain values and processes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Map<'d> {
    pub table: BTreeMap<Value, Sym<'d>>,
    pub each: Option<Each<'d>>,
}

/// `[who \in domain |-> body]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Each<'d> {
    pub who: Who,
    pub domain: Bdd<'d>,
    pub body: Sym<'d>,
}

/// Where a formula is true and where it is false. Elsewhere it has no value.
#[derive(Clone, Copy, Debug)]
pub struct Truth<'d> {
    pub yes: Bdd<'d>,
    pub no: Bdd<'d>,
}

/// One way in which a value can be an element of a set.
#[derive(Clone)]
pub struct Pattern<'d> {
    pub when: Bdd<'d>,
    pub shape: Value,
    pub whos: Vec<Who>,
}

pub fn hole() -> Value {
    Value::Name("".into())
}

pub fn holes(shape: &Value) -> usize {
    match shape {
        Value::Name(name) => name.is_empty().into(),
        Value::Map(entries) => entries.iter().map(|(_, item)| holes(item)).sum(),
        _ => 0,
    }
}

/// Pairs that turn the holes into these processes.
pub fn filling(whos: &[Who]) -> Vec<(Who, Who)> {
    whos.iter().enumerate().map(|(i, &who)| (Who::Hole(i), who)).collect()
}

impl<'d> From<Bdd<'d>> for Truth<'d> {
    fn from(yes: Bdd<'d>) -> Truth<'d> {
        Truth { yes, no: !yes }
    }
}

impl<'d> std::ops::Not for Truth<'d> {
    type Output = Truth<'d>;

    fn not(self) -> Truth<'d> {
        Truth { yes: self.no, no: self.yes }
    }
}

impl<'d> Truth<'d> {
    pub const UNDEFINED: Truth<'d> = Truth { yes: Bdd::FALSE, no: Bdd::FALSE };
    pub const TRUE: Truth<'d> = Truth { yes: Bdd::TRUE, no: Bdd::FALSE };
    pub const FALSE: Truth<'d> = Truth { yes: Bdd::FALSE, no: Bdd::TRUE };

    pub fn and(self, other: Truth<'d>) -> Truth<'d> {
        Truth { yes: self.yes & other.yes, no: self.no | other.no }
    }

    pub fn or(self, other: Truth<'d>) -> Truth<'d> {
        !(!self).and(!other)
    }

    /// It has no value outside `defined`.
    pub fn within(self, defined: Bdd<'d>) -> Truth<'d> {
        Truth { yes: self.yes & defined, no: self.no & defined }
    }

    /// Joins truths that have values in disjoint cases.
    pub fn beside(self, other: Truth<'d>) -> Truth<'d> {
        Truth { yes: self.yes | other.yes, no: self.no | other.no }
    }
}

impl<'d> From<Truth<'d>> for Sym<'d> {
    fn from(truth: Truth<'d>) -> Sym<'d> {
        Sym::Bool(truth.yes).within(truth.yes | truth.no)
    }
}

impl<'d> Sym<'d> {
    pub fn undefined() -> Sym<'d> {
        Sym::Cases([].into())
    }

    pub fn set(mut shapes: Shapes<'d>) -> Sym<'d> {
        shapes.retain(|_, when| *when != Bdd::FALSE);
        Sym::Set(Rc::new(shapes))
    }

    pub fn table(entries: impl IntoIterator<Item = (Value, Sym<'d>)>) -> Sym<'d> {
        Sym::Map(Rc::new(Map { table: entries.into_iter().collect(), each: None }))
    }

    pub fn cases(&self) -> Vec<(Bdd<'d>, Sym<'d>)> {
        if let Sym::Cases(cases) = self { cases.to_vec() } else { vec![(Bdd::TRUE, self.clone())] }
    }

    pub fn within(self, defined: Bdd<'d>) -> Sym<'d> {
        if defined == Bdd::TRUE {
            return self;
        }
        let cases = self.cases().into_iter().map(|(when, value)| (when & defined, value));
        Sym::Cases(cases.filter(|(when, _)| *when != Bdd::FALSE).collect())
    }

    pub fn truth(&self) -> Truth<'d> {
        let each = self.cases().into_iter().filter_map(|(when, value)| match value {
            Sym::Bool(yes) => Some(Truth::from(yes).within(when)),
            _ => None,
        });
        each.fold(Truth::UNDEFINED, Truth::beside)
    }

    /// Where the value is a set, and that set. Joining cases leaves at most one.
    pub fn shapes(&self) -> (Bdd<'d>, Rc<Shapes<'d>>) {
        let set = self
            .cases()
            .into_iter()
            .find_map(|(when, value)| if let Sym::Set(shapes) = value { Some((when, shapes)) } else { None });
        set.unwrap_or_else(|| (Bdd::FALSE, Rc::default()))
    }
}

impl<'d> Logic<'d> {
    /// A shape, with these processes in its holes.
    pub fn lift(&self, shape: &Value, whos: &mut impl Iterator<Item = Who>) -> Sym<'d> {
        match shape {
            Value::Bool(truth) => Sym::Bool((*truth).into()),
            Value::Int(number) => Sym::Int(self.exact(Linear::number((*number).into()))),
            Value::Name(name) if name.is_empty() => Sym::Process(whos.next().expect("each hole has a process")),
            Value::Text(_) | Value::Name(_) => Sym::Word(shape.clone()),
            Value::Set(elements) => Sym::set(elements.iter().map(|element| (element.clone(), Bdd::TRUE)).collect()),
            Value::Map(entries) => Sym::table(entries.iter().map(|(key, item)| (key.clone(), self.lift(item, whos)))),
        }
    }

    pub fn constant(&self, value: &Value) -> Sym<'d> {
        self.lift(value, &mut std::iter::empty())
    }

    /// The value as shapes, unless it has a part that is neither finite nor a process.
    pub fn patterns(&self, value: &Sym<'d>) -> Option<Vec<Pattern<'d>>> {
        let plain = |when, shape| Pattern { when, shape, whos: Vec::new() };
        let mut patterns = match value {
            Sym::Bool(yes) => vec![plain(!*yes, Value::Bool(false)), plain(*yes, Value::Bool(true))],
            Sym::Int(term) => vec![plain(Bdd::TRUE, Value::Int(term.as_number()?))],
            Sym::Word(word) => vec![plain(Bdd::TRUE, word.clone())],
            Sym::Process(who) => vec![Pattern { when: Bdd::TRUE, shape: hole(), whos: vec![*who] }],
            Sym::Set(shapes) if shapes.keys().all(|shape| holes(shape) == 0) => {
                let sides = |(shape, &when): (&Value, &Bdd<'d>)| {
                    [(when, Some(shape.clone())), (!when, None)]
                        .into_iter()
                        .filter(|side| side.0 != Bdd::FALSE)
                        .collect()
                };
                let rows = product(&shapes.iter().map(sides).collect::<Vec<Vec<_>>>(), MAX_CASES)?.into_iter();
                rows.map(|row| {
                    plain(
                        Bdd::all(row.iter().map(|side| side.0)),
                        Value::set(row.into_iter().filter_map(|side| side.1)),
                    )
                })
                .collect()
            }
            Sym::Map(map) if map.each.is_none() => {
                let columns = map.table.values().map(|item| self.patterns(item)).collect::<Option<Vec<_>>>()?;
                let join = |row: Vec<Pattern<'d>>| Pattern {
                    when: Bdd::all(row.iter().map(|item| item.when)),
                    whos: row.iter().flat_map(|item| item.whos.clone()).collect(),
                    shape: Value::Map(map.table.keys().cloned().zip(row.into_iter().map(|item| item.shape)).collect()),
                };
                product(&columns, MAX_CASES)?.into_iter().map(join).collect()
            }
            Sym::Cases(cases) => {
                let each = cases.iter().map(|(when, case)| {
                    Some(self.patterns(case)?.into_iter().map(|p| Pattern { when: p.when & *when, ..p }))
                });
                each.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect()
            }
            Sym::Set(_) | Sym::Map(_) => return None,
        };
        patterns.retain(|pattern| pattern.when != Bdd::FALSE);
        Some(patterns)
    }

    /// The value that is each of these in its case. The cases must be disjoint.
    pub fn join(&self, cases: impl IntoIterator<Item = (Bdd<'d>, Sym<'d>)>) -> Sym<'d> {
        let mut joined: Vec<(Bdd<'d>, Sym<'d>)> = Vec::new();
        for (when, value) in cases.into_iter().flat_map(|(when, value)| value.within(when).cases()) {
            let blend = |(i, (before, other)): (usize, &(Bdd<'d>, Sym<'d>))| {
                Some((i, self.blend(when, &value, *before, other)?))
            };
            match joined.iter().enumerate().find_map(blend) {
                Some((i, blended)) => joined[i] = (joined[i].0 | when, blended),
                None => joined.push((when, value)),
            }
        }
        if matches!(joined[..], [(when, _)] if when == Bdd::TRUE) {
            joined.remove(0).1
        } else {
            Sym::Cases(joined.into())
        }
    }

    /// One value that is `a` where `when` holds and `b` where `before` does, if they are of one kind.
    fn blend(&self, when: Bdd<'d>, a: &Sym<'d>, before: Bdd<'d>, b: &Sym<'d>) -> Option<Sym<'d>> {
        Some(match (a, b) {
            _ if a == b => a.clone(),
            (Sym::Bool(a), Sym::Bool(b)) => Sym::Bool(when.ite(*a, *b)),
            (Sym::Set(a), Sym::Set(b)) => {
                let member = |set: &Shapes<'d>, shape| set.get(shape).copied().unwrap_or(Bdd::FALSE);
                Sym::set(
                    a.keys()
                        .chain(b.keys())
                        .map(|shape| (shape.clone(), when.ite(member(a, shape), member(b, shape))))
                        .collect(),
                )
            }
            (Sym::Int(a), Sym::Int(b)) => {
                let (step, [id]) = (a.minus(b).ok()?.as_number()?, Vec::from_iter(when.atoms()).try_into().ok()?);
                let test =
                    self.inequalities(&[(id, when == self.diagrams.atom(id))]).pop().filter(|_| before == !when)?;
                let one_if = |test: &Linear<TermId>| indicator(&mut self.symbols.borrow_mut(), test);
                let one = one_if(&test).or_else(|| Linear::from(1).minus(&one_if(&test.complement())?).ok())?;
                Sym::Int(Linear::combine([(1, b), (step, &one)]).ok()?)
            }
            (Sym::Map(a), Sym::Map(b)) if a.table.keys().eq(b.table.keys()) && a.each.is_some() == b.each.is_some() => {
                let both = |x: Sym<'d>, y: Sym<'d>| self.join([(when, x), (!when, y)]);
                let table =
                    a.table.iter().zip(b.table.values()).map(|((key, x), y)| (key.clone(), both(x.clone(), y.clone())));
                let each = a.each.as_ref().zip(b.each.as_ref()).map(|(x, y)| {
                    let who = self.fresh();
                    let (x, y) = (self.at(x, who), self.at(y, who));
                    Each { who, domain: when.ite(x.0, y.0), body: both(x.1, y.1) }
                });
                Sym::Map(Rc::new(Map { table: table.collect(), each }))
            }
            _ => return None,
        })
    }

    /// Whether a process is in the domain, and its value.
    pub fn at(&self, each: &Each<'d>, who: Who) -> (Bdd<'d>, Sym<'d>) {
        (self.rename(each.domain, &[(each.who, who)]), self.rename_in(&each.body, each.who, who))
    }

    pub fn rename_in(&self, value: &Sym<'d>, from: Who, to: Who) -> Sym<'d> {
        let (formula, inner) = (|f: Bdd<'d>| self.rename(f, &[(from, to)]), |value| self.rename_in(value, from, to));
        match value {
            Sym::Bool(yes) => Sym::Bool(formula(*yes)),
            Sym::Int(term) => Sym::Int(self.rename_term(term, &[(from, to)])),
            Sym::Process(who) if *who == from => Sym::Process(to),
            Sym::Word(_) | Sym::Process(_) => value.clone(),
            Sym::Set(shapes) => Sym::set(shapes.iter().map(|(shape, when)| (shape.clone(), formula(*when))).collect()),
            Sym::Map(map) => {
                let each = map.each.as_ref().map(|each| match each.who == from {
                    true => each.clone(),
                    false => Each { who: each.who, domain: formula(each.domain), body: inner(&each.body) },
                });
                Sym::Map(Rc::new(Map {
                    table: map.table.iter().map(|(key, item)| (key.clone(), inner(item))).collect(),
                    each,
                }))
            }
            Sym::Cases(cases) => self.join(cases.iter().map(|(when, case)| (formula(*when), inner(case)))),
        }
    }

    pub fn domain(&self, map: &Map<'d>) -> Shapes<'d> {
        let processes = map.each.iter().map(|each| (hole(), self.rename(each.domain, &[(each.who, Who::Hole(0))])));
        map.table.keys().map(|key| (key.clone(), Bdd::TRUE)).chain(processes).collect()
    }
}
