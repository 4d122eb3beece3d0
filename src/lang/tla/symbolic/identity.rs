//! Keeps processes apart from all other values. The translation takes a process to equal nothing
//! else, so wherever the two meet it must be sure of that, or refuse.

use super::evaluator::{Env, Evaluator};
use super::logic::TermId;
use super::stop::{Outcome, refuse};
use super::sym::{Shapes, Sym, hole, holes};
use crate::lang::tla::expr::Expr;
use crate::lang::tla::spec::Constant;
use crate::lang::tla::value::Value;
use crate::logic::bdd::Bdd;
use crate::logic::{Linear, Var};

pub fn asymmetric<T>(expr: &Expr) -> Outcome<T> {
    refuse(
        expr,
        "this orders processes, computes with them or picks one by its number, so they are not interchangeable",
        "only compare, count and index by processes; for a special one, declare a constant with `ASSUME Leader \\in Proc`",
    )
}

fn spelt_out<T>(expr: &Expr) -> Outcome<T> {
    refuse(
        expr,
        "this depends on which numbers, strings or other values the processes are",
        "give sets of processes model values in the .cfg, as in `P = {p1, p2}`; for a special one, declare a constant with `ASSUME Leader \\in P`",
    )
}

/// A constant that is taken for a number, and then compared with something else, may not be one.
pub fn not_a_number<T>(expr: &Expr) -> Outcome<T> {
    refuse(
        expr,
        "this compares a constant that is taken for a number with something that is no number",
        "give the constant a value in the .cfg, or ASSUME only that it is a process",
    )
}

pub fn is_parameter(number: &Linear<TermId>) -> bool {
    matches!(number.terms(), [(Var::Param(_), 1)]) && number.constant() == 0
}

impl<'d> Evaluator<'d> {
    /// Whether processes are numbers in ranges, and this may be one of them.
    pub fn may_be_in_range(&self, number: &Linear<TermId>) -> bool {
        self.cuts.first().is_some_and(|before| self.at_most(number, before) != Bdd::TRUE)
    }

    /// Refuses a value without cases that meets a process in `expr`, and may be one.
    pub fn no_process(&self, expr: &Expr, value: &Sym<'d>) -> Outcome<()> {
        let examples = &self.spec.examples;
        let may_be = match value {
            _ if self.spec.regions.is_empty() => false,
            Sym::Int(number) => {
                number.as_number().map_or(examples.are_like(&Value::Int(0)), |n| examples.may_include(&Value::Int(n)))
            }
            Sym::Word(word) => examples.may_include(word),
            Sym::Bool(_) => examples.are_like(&Value::Bool(true)),
            Sym::Set(_) => examples.are_like(&Value::set([])),
            _ => false,
        };
        match value {
            Sym::Int(number) if self.may_be_in_range(number) => asymmetric(expr),
            Sym::Int(number) if is_parameter(number) && !examples.are_plain() => not_a_number(expr),
            _ if may_be => spelt_out(expr),
            _ => Ok(()),
        }
    }

    /// Refuses to ask whether a process is a number or a string, unless the `.cfg` says that it is neither.
    pub fn only_model_values(&self, expr: &Expr) -> Outcome<()> {
        let examples = &self.spec.examples;
        if !self.cuts.is_empty() {
            asymmetric(expr)
        } else if examples.processes.is_empty() || examples.are_plain() {
            spelt_out(expr)
        } else {
            Ok(())
        }
    }

    /// Refuses shapes that differ only in that one has a process where the other has what may be one.
    pub fn keep_apart(&self, expr: &Expr, a: &Shapes<'d>, b: &Shapes<'d>) -> Outcome<()> {
        /// Whether the shapes agree, but for the values that they have against a hole.
        fn meet<'v>(a: &'v Value, b: &'v Value, against: &mut Vec<&'v Value>) -> bool {
            match (a, b) {
                _ if a == b => true,
                (Value::Map(a), Value::Map(b)) => {
                    a.len() == b.len() && a.iter().zip(b.iter()).all(|(x, y)| x.0 == y.0 && meet(&x.1, &y.1, against))
                }
                (process, other) | (other, process) if *process == hole() && holes(other) == 0 => {
                    against.push(other);
                    true
                }
                _ => false,
            }
        }
        if self.cuts.is_empty() && !self.spec.examples.are_plain() && !self.spec.examples.processes.is_empty() {
            return Ok(());
        }
        for (a, b) in [(a, b), (b, a)] {
            for (x, y) in a.keys().filter(|x| holes(x) > 0).flat_map(|x| b.keys().map(move |y| (x, y))) {
                let mut against = Vec::new();
                if meet(x, y, &mut against) {
                    // They are apart if any one of those values is sure to be no process.
                    let each = against.into_iter().map(|value| self.no_process(expr, &self.constant(value)));
                    each.reduce(Result::or).unwrap_or(Ok(()))?;
                }
            }
        }
        Ok(())
    }

    /// Refuses a constant that is taken for a process, and may be something else.
    pub fn check_distinguished(&self) -> Outcome<()> {
        for (declared, constant) in &self.spec.constants {
            let Constant::Process(set) = constant else { continue };
            if self.eval(set, &Env::default())?.shapes().1.keys().any(|shape| *shape != hole()) {
                let message = format!("`{}` is taken for a process, but this set has other values", declared.name);
                return refuse(
                    set,
                    message,
                    "ASSUME that it is a process, and check the other case with a value in the .cfg",
                );
            }
        }
        Ok(())
    }
}
