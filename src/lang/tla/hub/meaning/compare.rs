//! When two values are equal.

use super::eval::Evaluator;
use super::sym::Sym;
use crate::lang::tla::hub::logic::{Doubt, Formula, Part, Sort, Sum, Term, close};
use crate::lang::tla::problem::Place;
use crate::lang::tla::spec::{Constant, Slot};
use crate::lang::tla::value::Value;

const GUESSED: &str = "this constant is taken for a number, and is compared with something else";

/// Whether it is just a parameter, which the text may not mean to be a number at all.
fn is_guess(number: &Sum) -> bool {
    number.constant == 0 && matches!(Vec::from_iter(&number.parts)[..], [(Part::Param(_), 1)])
}

impl Evaluator<'_> {
    /// What the example has for the sort of a process or a value.
    fn examples(&self, term: &Term) -> &[Value] {
        match term.sort() {
            Sort::Member(constant) => match &self.spec.constants[constant].1 {
                Constant::Values(example) | Constant::Slots(example) => example,
                _ => &[],
            },
            _ => &self.spec.examples.processes,
        }
    }

    pub fn can_be_number(&self, term: &Term) -> bool {
        self.examples(term).is_empty() || self.examples(term).iter().any(|example| matches!(example, Value::Int(_)))
    }

    /// A process or a value is unlike everything else. That is left open where the example says otherwise, so that
    /// the example is always among what a proof covers.
    fn is_item(&self, term: &Term, other: &Sym, place: Place) -> Formula {
        let may_be = match (other, other.as_value()) {
            (Sym::Item(other), _) if other.sort() == term.sort() => return Formula::equal(term, other),
            (Sym::Item(other), _) => {
                let is_invented =
                    |it: &Term| matches!(it.sort(), Sort::Member(set) if self.spec.examples.invented.contains(&set));
                let are_values = ![term, other].iter().any(|it| it.sort() == Sort::Process);
                (are_values && (is_invented(term) || is_invented(other)))
                    || self.examples(term).iter().any(|it| self.examples(other).contains(it))
            }
            (_, Some(literal @ (Value::Int(_) | Value::Text(_)))) if self.examples(term).is_empty() => {
                !self.spec.examples.others.contains(&literal)
            }
            (_, Some(Value::Int(number))) if term.sort() == Sort::Process && self.can_be_number(term) => {
                let first = self.spec.examples.first_number().unwrap_or(i64::MIN);
                number >= first && !self.spec.examples.others.contains(&Value::Int(number))
            }
            (_, Some(number @ Value::Int(_))) if matches!(term.sort(), Sort::Member(set) if self.spec.examples.ranges.contains(&set)) => {
                self.examples(term).iter().any(|example| *example <= number)
            }
            (_, Some(literal)) => self.examples(term).contains(&literal),
            (Sym::Number(number), _) if is_guess(number) => return Doubt::at(place, GUESSED).into(),
            (Sym::Number(_), _) => self.can_be_number(term),
            _ => false,
        };
        if may_be {
            Doubt::at(place, "this tells one process, or one value, from the others").into()
        } else {
            false.into()
        }
    }

    pub fn equal(&self, left: &Sym, right: &Sym, place: Place) -> Formula {
        left.test(&mut |a| {
            right.test(&mut |b| match (a, b) {
                _ if a.as_slot().or(b.as_slot()).is_some() => match a.as_slot().zip(b.as_slot()) {
                    Some((a, b)) => a.equals(b),
                    None => self.equal(&self.as_member(a), &self.as_member(b), place),
                },
                (Sym::Item(term), other) | (other, Sym::Item(term)) => self.is_item(term, other, place),
                (Sym::Number(number), Sym::Atom(_)) | (Sym::Atom(_), Sym::Number(number)) if is_guess(number) => {
                    Doubt::at(place, GUESSED).into()
                }
                (Sym::Atom(a), Sym::Atom(b)) => (a == b).into(),
                (Sym::Truth(a), Sym::Truth(b)) => (a.clone() & b.clone()) | (!a.clone() & !b.clone()),
                (Sym::Number(x), Sym::Number(y)) => match x.as_round().zip(y.as_round()) {
                    Some((x, y)) => Formula::equal(&x, &y),
                    None => self.at_most(a, 0, b, place) & self.at_most(b, 0, a, place),
                },
                (Sym::Table(a), Sym::Table(b)) if a.iter().map(|it| &it.0).eq(b.iter().map(|it| &it.0)) => {
                    Formula::all(a.iter().zip(b.iter()).map(|(a, b)| self.equal(&a.1, &b.1, place)))
                }
                (Sym::Table(a), Sym::Table(b)) if !a.iter().chain(b.iter()).any(|it| Slot::is_another(&it.0)) => {
                    false.into()
                }
                (Sym::Stored(a, first), Sym::Stored(b, second)) if (a, first) == (b, second) => true.into(),
                _ if self.is_function(a) && self.is_function(b) => {
                    let (domain, other) = (self.domain(a, place), self.domain(b, place));
                    let same = |key: &Sym| self.equal(&self.at(a, key, place), &self.at(b, key, place), place);
                    Formula::all([true, false].into_iter().map(|is_first| match is_first {
                        true => self.equal(&domain, &other, place),
                        false => self.for_all(&domain, place, &same),
                    }))
                }
                _ if self.is_set(a) && self.is_set(b) => self.is_subset(a, b, place) & self.is_subset(b, a, place),
                _ => false.into(),
            })
        })
    }

    pub fn is_set(&self, value: &Sym) -> bool {
        matches!(value, Sym::Lazy(..) | Sym::Stored(..) | Sym::Subset(..) | Sym::Held(..)) && !self.is_function(value)
    }

    pub fn for_all(&self, set: &Sym, place: Place, test: &dyn Fn(&Sym) -> Formula) -> Formula {
        !Formula::any(self.elements(set, place).into_iter().map(|it| close(&it.bound, it.cond & !test(&it.value))))
    }

    pub fn is_subset(&self, small: &Sym, large: &Sym, place: Place) -> Formula {
        self.for_all(small, place, &|element| self.contains(large, element, place))
    }
}
