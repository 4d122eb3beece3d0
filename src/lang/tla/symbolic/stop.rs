//! Why an evaluation does not finish.

use super::logic::TermId;
use super::sym::MAX_CASES;
use crate::lang::tla::expr::Expr;
use crate::lang::tla::problem::{Place, Problem};
use crate::logic::Linear;

/// Why an evaluation did not finish.
pub enum Stop {
    Refused(Problem),
    /// A variable has no value yet, and another conjunct may give it one.
    Early(Problem),
    /// This range turns out to be a set of processes, so the translation must start again.
    Range(Box<Range>),
    /// It must start again without [`CounterGuess`].
    WrongGuess,
}

pub type Outcome<T> = Result<T, Stop>;

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Stop {
        Stop::Refused(problem)
    }
}

pub fn refuse<T>(expr: &Expr, message: impl Into<String>, help: &str) -> Outcome<T> {
    Err(expr.problem(message).help(help).into())
}

/// The numbers after `before`, up to `last`, as processes.
#[derive(Clone)]
pub struct Range {
    pub before: Linear<TermId>,
    pub last: Linear<TermId>,
    pub place: Place,
}

pub fn too_many<T>(expr: &Expr) -> Outcome<T> {
    refuse(expr, format!("this has too many cases: the limit is {MAX_CASES}"), "use smaller sets of values")
}
