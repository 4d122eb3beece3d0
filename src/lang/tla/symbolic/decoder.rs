//! What the variables of a translated system stand for in the specification.

use super::logic::{Field, FieldId, Proposition, TermId};
use super::slot::Form;
use crate::lang::tla::expr::Binder;
use crate::lang::tla::value::Value;
use crate::logic::bdd::Detached;
use crate::logic::{Linear, Relation, Symbols, Var};
use crate::system::build::{compare, literal, node};
use crate::system::expr::{ChoiceId, Expr, ExprKind, VariableId};
use crate::system::model::Statement;
use crate::system::value::{self as hub, Sort};
use indexmap::IndexMap;
use std::collections::BTreeSet;

/// A variable or a choice whose sort has the values of a field, in their order.
#[derive(Clone)]
pub struct Listed<Id> {
    pub id: Id,
    pub sort: Sort,
    /// The values at which the field can start.
    pub first: Vec<usize>,
}

impl<Id> Listed<Id> {
    pub fn literal(&self, value: usize) -> Expr {
        literal(self.sort.values()[value].clone())
    }

    /// Which of the field's values this is. What a run leaves open is a first one.
    pub fn index(&self, value: Option<&hub::Value>) -> usize {
        self.sort.values().iter().position(|other| Some(other) == value).unwrap_or(self.first[0])
    }
}

impl Listed<VariableId> {
    pub fn assign(&self, value: usize) -> Statement {
        Statement::Assign(self.id, None, self.literal(value))
    }

    pub fn is(&self, value: usize) -> Expr {
        compare(node(ExprKind::Variable(self.id)), Relation::Eq, self.literal(value))
    }
}

/// How a field that is no process's own is kept.
#[derive(Clone)]
pub enum Shared {
    /// It has the last of its values that any process has written.
    Ordered {
        /// Its first value is a choice, if it can start at several.
        start: Listed<Option<ChoiceId>>,
        /// Its values, in an order in which no step goes back, and for each a flag of the processes that have
        /// written it.
        order: Vec<(usize, Option<VariableId>)>,
    },
    /// Only the environment writes it, and has it for a variable of its own.
    Held(Listed<VariableId>),
}

/// The value of a term that has only parameters.
pub fn at(term: &Linear<TermId>, params: &[i64]) -> i64 {
    term.eval(|var| if let Var::Param(param) = var { params[param.0] } else { 0 })
        .clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

/// A test of one or two processes.
pub type Test = Detached<Proposition>;

/// What a rule of the system does.
pub struct DecodedMove {
    pub name: String,
    pub writes: Vec<(FieldId, usize)>,
    /// The kinds of message that its guard reads.
    pub reads: BTreeSet<usize>,
}

/// A copy of what the translation knew when it wrote a system. The fields are those of its layers.
pub struct Decoder {
    /// The form of each slot. The first are the variables.
    pub forms: Vec<Form<Test>>,
    pub variable_count: usize,
    pub fields: Vec<Field>,
    /// For each kind of message, the first value of its count, and the test that its senders pass.
    pub kinds: Vec<(i64, Test)>,
    pub moves: Vec<DecodedMove>,
    pub symbols: Symbols<TermId>,
    pub cuts: Vec<Linear<TermId>>,
    pub distinguished: IndexMap<usize, FieldId>,
    pub choices: IndexMap<Value, FieldId>,
    pub actors: BTreeSet<Binder>,
    pub peers: BTreeSet<Binder>,
    pub variables: IndexMap<FieldId, Listed<VariableId>>,
    pub shared: IndexMap<FieldId, Shared>,
    pub environment: Option<VariableId>,
}
