//! The plainest expressions, for a reader that writes a system in place of parsing one. They have no place in a text.

use super::expr::{Connective, Expr, ExprKind, Operator};
use super::value::Value;
use crate::logic::Relation;

pub fn node(kind: ExprKind) -> Expr {
    Expr { kind: Box::new(kind), span: 0..0 }
}

pub fn literal(value: Value) -> Expr {
    node(ExprKind::Literal(value))
}

pub fn truth(truth: bool) -> Expr {
    literal(Value::Bool(truth))
}

pub fn number(number: i64) -> Expr {
    literal(Value::Int(number))
}

pub fn compare(left: Expr, relation: Relation, right: Expr) -> Expr {
    node(ExprKind::Compare(left, relation, right))
}

pub fn compute(left: Expr, operator: Operator, right: Expr) -> Expr {
    node(ExprKind::Compute(left, operator, right))
}

/// Whether it is just this truth.
pub fn is_plainly(expr: &Expr, truth: bool) -> bool {
    matches!(*expr.kind, ExprKind::Literal(Value::Bool(own)) if own == truth)
}

pub fn not(inner: Expr) -> Expr {
    match *inner.kind {
        ExprKind::Literal(Value::Bool(own)) => truth(!own),
        _ => node(ExprKind::Not(inner)),
    }
}

/// A balanced tree, so that many parts need no deep stack.
pub fn join(connective: Connective, mut parts: Vec<Expr>) -> Expr {
    if parts.len() <= 1 {
        return parts.pop().unwrap_or_else(|| truth(connective == Connective::And));
    }
    let right = parts.split_off(parts.len() / 2);
    node(ExprKind::Connect(join(connective, parts), connective, join(connective, right)))
}

/// The conjunction, without the parts that are plainly true.
pub fn all(parts: impl IntoIterator<Item = Expr>) -> Expr {
    folded(Connective::And, parts.into_iter().collect())
}

/// The disjunction, without the parts that are plainly false.
pub fn any(parts: impl IntoIterator<Item = Expr>) -> Expr {
    folded(Connective::Or, parts.into_iter().collect())
}

fn folded(connective: Connective, mut parts: Vec<Expr>) -> Expr {
    let neutral = connective == Connective::And;
    if parts.iter().any(|part| is_plainly(part, !neutral)) {
        return truth(!neutral);
    }
    parts.retain(|part| !is_plainly(part, neutral));
    join(connective, parts)
}
