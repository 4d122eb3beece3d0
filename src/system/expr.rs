//! The expressions of a system. Names are resolved, and quantifiers and parameters are not written out.

use super::value::{Sort, Value};
use crate::logic::var::{NoState, index_type};
use crate::logic::{Relation, Var};
use crate::source::Span;

index_type!(
    /// A variable of a process.
    VariableId
);

index_type!(
    /// A kind of message.
    MessageId
);

index_type!(
    /// A value that is arbitrary, but the same for all processes and for the whole run.
    ChoiceId
);

index_type!(
    /// A parameter of a rule, or a name that a quantifier binds. No two in a system have the same.
    BinderId
);

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Box<ExprKind>,
    pub span: Span,
}

/// Numbers are exact fractions.
#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Value),
    /// A parameter or an unknown.
    Constant(Var<NoState>),
    /// The variable of the process that takes the step, or that a census tests.
    Variable(VariableId),
    Choice(ChoiceId),
    Bound(BinderId),
    /// The use of a definition, with its arguments put in. It means what its body does.
    Defined {
        body: Expr,
        arguments: usize,
    },
    Not(Expr),
    Connect(Expr, Connective, Expr),
    Compare(Expr, Relation, Expr),
    Compute(Expr, Operator, Expr),
    Round {
        up: bool,
        number: Expr,
    },
    Always(Expr),
    Eventually(Expr),
    Forall(Binder, Expr),
    Exists(Binder, Expr),
    /// One fixed, unknown function of the set of values that pass the test. It gives a member of that
    /// set, or any value of the sort if the set is empty.
    Choose(Binder, Expr),
    /// A question about the correct processes, as they are before the step.
    Census {
        question: Census,
        test: Expr,
        including_crashed: bool,
    },
    /// The distinguished process is Byzantine, or has crashed.
    FaultyLeader,
    /// The process has broadcast a message that matches one of the patterns.
    Sent(Vec<Pattern>),
    /// How many matching messages the process has received, or from how many `distinct` senders.
    Received {
        patterns: Vec<Pattern>,
        distinct: bool,
        from: Senders,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Implies,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Over,
}

/// Whether all, some or none of the processes pass a test, or how many do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Census {
    All,
    Some,
    None,
    Count,
}

impl Census {
    pub fn word(self) -> &'static str {
        ["all", "some", "none", "count"][self as usize]
    }
}

/// A name that ranges over a sort.
#[derive(Clone, Debug)]
pub struct Binder {
    pub id: BinderId,
    pub sort: Sort,
    /// Where the sort is written.
    pub span: Span,
}

/// The messages of one kind whose fields have these values. `None` matches any.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub message: MessageId,
    pub fields: Vec<Option<Expr>>,
}

impl Expr {
    /// What it is, through any definitions.
    pub fn meaning(&self) -> &ExprKind {
        if let ExprKind::Defined { body, .. } = &*self.kind { body.meaning() } else { &self.kind }
    }

    /// Whether it speaks of more than one state. Only a property can, and only through Boolean operators.
    pub fn is_temporal(&self) -> bool {
        match self.meaning() {
            ExprKind::Always(_) | ExprKind::Eventually(_) => true,
            ExprKind::Not(inner) | ExprKind::Forall(_, inner) | ExprKind::Exists(_, inner) => inner.is_temporal(),
            ExprKind::Connect(left, _, right) => right.is_temporal() || left.is_temporal(),
            _ => false,
        }
    }
}

/// Whose messages a count takes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Senders {
    All,
    Leader,
    /// All but the leader.
    Others,
}
