//! Whether two formulas are the same but for the names that they bind.

use super::term::{Term, Var};
use super::types::{Formula, Node, Part, Sum};

impl Formula {
    /// Whether it is a copy of the other if `sign`, and else of its negation. This can miss two whose parts stand in
    /// another order, and no formula with a doubt is a copy of any.
    pub fn is_copy_of(&self, other: &Formula, sign: bool) -> bool {
        self.size() == other.size() && self.free().eq(other.free()) && formulas(self, other, sign, &mut Vec::new())
    }
}

/// `names` has the two names of each quantifier around them, the innermost last.
fn formulas(a: &Formula, b: &Formula, sign: bool, names: &mut Vec<(Var, Var)>) -> bool {
    match (a.node(), b.node(), sign) {
        (Node::Atom(..), Node::Atom(..), false) => formulas(a, &b.negated(), true, names),
        (Node::Atom(a, own), Node::Atom(b, other), true) => {
            own == other && a.predicate == b.predicate && all(&a.args, &b.args, |a, b| terms(a, b, names))
        }
        (Node::All(a), Node::All(b), true)
        | (Node::Any(a), Node::Any(b), true)
        | (Node::All(a), Node::Any(b), false)
        | (Node::Any(a), Node::All(b), false) => all(a, b, |a, b| formulas(a, b, sign, names)),
        (Node::Exists(own, a), Node::Exists(other, b), true)
        | (Node::Forall(own, a), Node::Forall(other, b), true)
        | (Node::Exists(own, a), Node::Forall(other, b), false)
        | (Node::Forall(own, a), Node::Exists(other, b), false) => under(&[*own], &[*other], (a, b, sign), names),
        (Node::Natural(a), Node::Natural(b), true) => sums(a, b, names),
        (Node::Natural(a), Node::Natural(b), false) => sums(a, &b.complement(), names),
        _ => false,
    }
}

fn all<T>(a: &[T], b: &[T], mut are_alike: impl FnMut(&T, &T) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_alike(a, b))
}

fn under(own: &[Var], other: &[Var], (a, b, sign): (&Formula, &Formula, bool), names: &mut Vec<(Var, Var)>) -> bool {
    let outer = names.len();
    names.extend(own.iter().copied().zip(other.iter().copied()));
    let are_alike = all(own, other, |a, b| a.sort == b.sort) && formulas(a, b, sign, names);
    names.truncate(outer);
    are_alike
}

fn sums(a: &Sum, b: &Sum, names: &mut Vec<(Var, Var)>) -> bool {
    let parts = |(a, own): &(&Part, &i64), (b, other): &(&Part, &i64)| match (a, b) {
        _ if own != other => false,
        (Part::Count(a), Part::Count(b)) => {
            a.counting == b.counting && under(&a.vars, &b.vars, (&a.test, &b.test, true), names)
        }
        _ => a == b && matches!(a, Part::Param(_) | Part::Quotient(..)),
    };
    a.constant == b.constant && all(&Vec::from_iter(&a.parts), &Vec::from_iter(&b.parts), parts)
}

fn terms(a: &Term, b: &Term, names: &[(Var, Var)]) -> bool {
    match (a, b) {
        (Term::Var(a), Term::Var(b)) => {
            names.iter().rfind(|(own, other)| own == a || other == b).map_or(a == b, |pair| *pair == (*a, *b))
        }
        (Term::Shift(a, own), Term::Shift(b, other)) => own == other && terms(a, b, names),
        (Term::Payload(own, a), Term::Payload(other, b)) => own == other && all(a, b, |a, b| terms(a, b, names)),
        (Term::Leader(a), Term::Leader(b)) => terms(a, b, names),
        _ => a == b,
    }
}
