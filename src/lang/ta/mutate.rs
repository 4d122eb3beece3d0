//! The ways to weaken the guards of an automaton.

use super::parse;
use super::syntax::{Binary, ExprKind, Unary};
use crate::lang::mutation::{Mutation, Mutations};
use crate::logic::Relation;
use crate::source::{Error, Source};

/// Each conjunct of a guard is dropped, and each comparison by order is made looser by 1.
pub fn mutations(source: &Source) -> Result<Vec<Mutation>, Error> {
    let (file, mut found) = (parse::file(source)?, Mutations::new(source));
    // Each with whether it helps the rule if it is true, and whether it is needed by itself.
    let mut pending = Vec::from_iter(file.rules.iter().filter_map(|rule| Some((rule.guard?, true, true))));
    while let Some((id, helps, is_conjunct)) = pending.pop() {
        let (expr, span) = (&file.exprs[id as usize], |id| file.exprs[id as usize].span());
        let joins = if helps { Binary::And } else { Binary::Or };
        let is_chain = matches!(expr.kind, ExprKind::Binary(op, ..) if op == joins);
        if is_conjunct && !is_chain && !matches!(&source.text[expr.span()], "true" | "1") {
            found.drop(expr.span(), helps)?;
        }
        match expr.kind {
            ExprKind::Binary(Binary::And | Binary::Or, a, b) => pending.extend([a, b].map(|it| (it, helps, is_chain))),
            ExprKind::Binary(Binary::Implies, a, b) => pending.extend([(a, !helps, false), (b, helps, false)]),
            ExprKind::Unary(Unary::Not, inner) => pending.push((inner, !helps, false)),
            ExprKind::Binary(Binary::Compare(relation), left, _)
                if !matches!(relation, Relation::Eq | Relation::Ne) =>
            {
                let up = matches!(relation, Relation::Gt | Relation::Ge) == helps;
                let verb = if up { "lower the threshold of" } else { "raise the bound of" };
                found.shift(span(left), up, [verb, "by 1"], &expr.span())?;
            }
            _ => {}
        }
    }
    Ok(found.sorted())
}
