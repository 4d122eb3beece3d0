//! Lets a process leave the last round, in a system that is made for a property with a good round.
//!
//! Elsewhere a step that goes past the last round cannot be taken. That would keep a process in the good round against
//! its own rules, and so prove progress that the protocol does not make. Here the step is taken: what it sends or stores
//! for a later round is dropped, and the round after the last stands for all the later ones.

use super::expr::{compare, connect, literal};
use super::resolver::Resolver;
use crate::logic::Relation;
use crate::system::expr::{Connective, Expr, ExprKind};
use crate::system::model::Statement;
use crate::system::value::{Family, Sort, Value};

fn is_rounds(sort: &Sort) -> bool {
    sort.family() == Some(Family::Rounds)
}

fn at_most(round: &Expr, last: i64) -> Option<Expr> {
    let is_plain = matches!(round.meaning(), ExprKind::Literal(value) if value.rank().is_none_or(|it| it <= last));
    (!is_plain).then(|| compare(round.clone(), Relation::Le, literal(Value::Int(last), &round.span)))
}

fn only_if(tests: impl Iterator<Item = Expr>, statement: Statement) -> Statement {
    match tests.reduce(|left, right| connect(left, Connective::And, right)) {
        Some(test) => Statement::If(test, vec![statement], Vec::new()),
        None => statement,
    }
}

impl Resolver<'_> {
    pub fn unblocked(&self, statement: Statement) -> Statement {
        let Some(beyond) = self.sizes.rounds.filter(|_| self.good.is_some()).map(|it| it as i64) else {
            return statement;
        };
        let within =
            |(round, sort): (&Option<Expr>, &Sort)| at_most(round.as_ref().filter(|_| is_rounds(sort))?, beyond - 1);
        match &statement {
            Statement::Broadcast(pattern) => {
                let fields = pattern.fields.iter().zip(&self.system.messages[pattern.message.0].fields);
                only_if(fields.filter_map(within), statement.clone())
            }
            Statement::Assign(id, index, value) => {
                let variable = &self.system.variables[id.0];
                let is_kept_round =
                    matches!(value.meaning(), ExprKind::Variable(it) if is_rounds(&self.system.variables[it.0].sort));
                let held = match at_most(value, beyond).filter(|_| is_rounds(&variable.sort) && !is_kept_round) {
                    Some(fits) => {
                        let (span, last) = (&value.span, literal(Value::Int(beyond), &value.span));
                        let now = index.clone().map_or(ExprKind::Variable(*id), |index| ExprKind::Entry(*id, index));
                        // A process leaves only once. It would else seem to be busy for ever.
                        let has_left = compare(Expr::new(now, span), Relation::Eq, last.clone());
                        let leave = Statement::Assign(*id, index.clone(), last);
                        Statement::If(connect(fits, Connective::Or, has_left), vec![statement.clone()], vec![leave])
                    }
                    None => statement.clone(),
                };
                only_if(variable.index.iter().filter_map(|sort| within((index, sort))), held)
            }
            Statement::If(..) => statement,
        }
    }
}
