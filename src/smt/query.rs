//! A query, and its SMT-LIB text. Z3 is given the same items that the text shows.

use super::term::{Prop, Sum, Sym};
use crate::source::printable;
use std::fmt::{self, Write};

/// A query with this many items is large.
pub(super) const USUAL_SIZE: usize = 2_000;

#[derive(Debug)]
pub(super) enum Item {
    Comment(String),
    Integer {
        natural: bool,
    },
    Sum(Sum),
    /// The sum if the formula holds, and else 0.
    When(Prop, Sum),
    Prop(Prop),
    Assert(Prop),
}

/// Declarations and assertions, in order. A [`Sym`] is the position of its item.
#[derive(Debug, Default)]
pub struct Query {
    pub(super) items: Vec<Item>,
    /// A name for each item, kept only if the query is to be printed.
    names: Option<Vec<String>>,
}

impl Query {
    /// A query that keeps names and comments, and so can be printed.
    pub fn readable() -> Query {
        Query { items: Vec::new(), names: Some(Vec::new()) }
    }

    pub fn is_large(&self) -> bool {
        self.items.len() >= USUAL_SIZE
    }

    fn push(&mut self, item: Item, name: impl FnOnce() -> String) -> Sym {
        if let Some(names) = &mut self.names {
            names.push(name());
        }
        self.items.push(item);
        Sym(self.items.len() - 1)
    }

    pub fn comment(&mut self, text: impl FnOnce() -> String) {
        if self.names.is_some() {
            self.push(Item::Comment(text()), String::new);
        }
    }

    pub fn integer(&mut self, name: impl FnOnce() -> String) -> Sym {
        self.push(Item::Integer { natural: false }, name)
    }

    pub fn natural(&mut self, name: impl FnOnce() -> String) -> Sym {
        self.push(Item::Integer { natural: true }, name)
    }

    /// The quotient, rounded down: an integer, perhaps negative, that leaves a remainder below the divisor.
    pub fn quotient(&mut self, dividend: Sum, divisor: i64, name: impl FnOnce() -> String) -> Sym {
        let quotient = self.integer(name);
        let remainder = dividend.plus(-i128::from(divisor), quotient);
        self.require(Prop::all([remainder.clone().at_least(0), remainder.below(divisor)]));
        quotient
    }

    /// A name for the sum, unless it is short.
    pub fn define(&mut self, sum: Sum, name: impl FnOnce() -> String) -> Sum {
        if sum.terms.len() <= 1 { sum } else { self.push(Item::Sum(sum), name).into() }
    }

    /// The sum if `cond` holds, and else 0.
    pub fn when(&mut self, cond: Prop, sum: Sum, name: impl FnOnce() -> String) -> Sum {
        match cond.as_bool() {
            Some(true) => sum,
            Some(false) => Sum::default(),
            None => self.push(Item::When(cond, sum), name).into(),
        }
    }

    pub fn name(&mut self, prop: Prop, name: impl FnOnce() -> String) -> Prop {
        if prop.as_bool().is_some() { prop } else { Prop::Named(self.push(Item::Prop(prop), name)) }
    }

    pub fn require(&mut self, prop: Prop) {
        match prop {
            Prop::All(parts) => parts.into_iter().for_each(|part| self.require(part)),
            other => drop(self.push(Item::Assert(other), String::new)),
        }
    }

    /// A complete QF_LIA script.
    pub fn to_smtlib(&self) -> String {
        let mut printer =
            Printer { names: (0..self.items.len()).map(|i| self.symbol(i)).collect(), text: String::new() };
        printer.script(&self.items).expect("writing to a string cannot fail");
        printer.text
    }

    /// Names come from users. One that is not a plain symbol of SMT-LIB is replaced.
    fn symbol(&self, index: usize) -> String {
        let plain = |name: &&String| {
            name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "_.@->".contains(c))
        };
        self.names.as_ref().map(|names| &names[index]).filter(plain).cloned().unwrap_or_else(|| format!("x!{index}"))
    }
}

struct Printer {
    names: Vec<String>,
    text: String,
}

impl Printer {
    fn script(&mut self, items: &[Item]) -> fmt::Result {
        self.text += "(set-logic QF_LIA)\n";
        for (index, item) in items.iter().enumerate() {
            let name = &self.names[index];
            let line = match item {
                Item::Comment(text) => text.lines().map(|line| format!("\n; {}", printable(line))).collect(),
                Item::Integer { natural: false } => format!("(declare-const {name} Int)"),
                Item::Integer { natural: true } => format!("(declare-const {name} Int) (assert (>= {name} 0))"),
                Item::Sum(sum) => format!("(define-fun {name} () Int {})", self.sum(sum)),
                Item::When(cond, sum) => {
                    format!("(define-fun {name} () Int (ite {} {} 0))", self.prop(cond), self.sum(sum))
                }
                Item::Prop(prop) => format!("(define-fun {name} () Bool {})", self.prop(prop)),
                Item::Assert(prop) => format!("(assert {})", self.prop(prop)),
            };
            writeln!(self.text, "{line}")?;
        }
        writeln!(self.text, "\n(check-sat)")
    }

    /// The terms of the given sign, made positive.
    fn side(&self, sum: &Sum, sign: i128) -> String {
        let scaled = |&(Sym(index), c): &(Sym, i128)| match c * sign {
            1 => Some(self.names[index].clone()),
            c => (c > 0).then(|| format!("(* {c} {})", self.names[index])),
        };
        let constant = (sum.constant * sign > 0).then(|| sum.constant.abs().to_string());
        match sum.terms.iter().filter_map(scaled).chain(constant).collect::<Vec<_>>().as_slice() {
            [] => "0".into(),
            [only] => only.clone(),
            parts => format!("(+ {})", parts.join(" ")),
        }
    }

    fn sum(&self, sum: &Sum) -> String {
        match self.side(sum, -1) {
            negative if negative == "0" => self.side(sum, 1),
            negative => format!("(- {} {negative})", self.side(sum, 1)),
        }
    }

    fn prop(&self, prop: &Prop) -> String {
        let list =
            |op, parts: &[Prop]| format!("({op} {})", parts.iter().map(|p| self.prop(p)).collect::<Vec<_>>().join(" "));
        match (prop.as_bool(), prop) {
            (Some(truth), _) => truth.to_string(),
            (_, Prop::Natural(sum)) => format!("(>= {} {})", self.side(sum, 1), self.side(sum, -1)),
            (_, Prop::Zero(sum)) => format!("(= {} {})", self.side(sum, 1), self.side(sum, -1)),
            (_, Prop::Named(Sym(index))) => self.names[*index].clone(),
            (_, Prop::Not(inner)) => format!("(not {})", self.prop(inner)),
            (_, Prop::All(parts)) => list("and", parts),
            (_, Prop::Any(parts)) => list("or", parts),
            (_, Prop::Implies(pair)) => format!("(=> {} {})", self.prop(&pair.0), self.prop(&pair.1)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_comments_stay_text() {
        let mut query = Query::readable();
        query.comment(|| "a\r(assert false)\n(assert false)".into());
        let x = query.integer(|| "x Int) (assert false".into());
        query.require(Sum::from(x).plus(-2, 3).at_least(Sum::from(x).plus(1, x)));
        let expected = "(set-logic QF_LIA)\n\n; a\u{fffd}(assert false)\n; (assert false)\n(declare-const x!1 Int)\n\
                        (assert (>= x!1 (+ x!1 x!1 6)))\n\n(check-sat)\n";
        assert_eq!(query.to_smtlib(), expected);
    }
}
