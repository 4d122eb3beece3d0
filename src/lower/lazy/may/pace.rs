//! Whether a process can take a step again and again.

use crate::logic::Relation;
use crate::system::expr::{Expr, ExprKind, Operator, VariableId};
use crate::system::model::{Rule, Statement, System};

/// A later one outranks an earlier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pace {
    /// If it leaves the classes of the variables as they are, it can only send one of finitely many messages.
    #[default]
    Plain,
    /// It may change something for ever that the classes do not show.
    Unseen,
    /// It raises a variable that never falls, and leaves it below some round. That can happen only so often.
    Climbing,
}

/// Whether a statement of the rule surely raises its variable, and no step of the system lowers that.
pub fn climbs(system: &System, rule: &Rule, id: VariableId) -> bool {
    rise(rule, id) == Some(true) && system.rules.iter().all(|rule| rise(rule, id).is_some())
}

/// Whether the rule's assignment to a variable makes it larger, or only no smaller. `None` if it may be neither.
pub fn rise(rule: &Rule, id: VariableId) -> Option<bool> {
    let assigned = rule.statements().into_iter().filter_map(|statement| match statement {
        Statement::Assign(own, _, value) if *own == id => Some(value),
        _ => None,
    });
    let is_it = |expr: &Expr| matches!(expr.meaning(), ExprKind::Variable(own) if *own == id);
    let value = match Vec::from_iter(assigned)[..] {
        [] => return Some(false),
        [value] => value.meaning(),
        _ => return None,
    };
    let name = match value {
        ExprKind::Compute(old, Operator::Plus, number) if is_it(old) => return number.as_literal().map(|it| it > 0),
        ExprKind::Bound(name) => name,
        _ => return None,
    };
    let is_new = |expr: &Expr| matches!(expr.meaning(), ExprKind::Bound(own) if own == name);
    let bounds = rule.guard.conjuncts().into_iter().filter_map(|conjunct| match conjunct.meaning() {
        ExprKind::Compare(old, relation @ (Relation::Lt | Relation::Le), new)
        | ExprKind::Compare(new, relation @ (Relation::Gt | Relation::Ge), old)
            if is_it(old) && is_new(new) =>
        {
            Some(matches!(relation, Relation::Lt | Relation::Gt))
        }
        _ => None,
    });
    bounds.max()
}
