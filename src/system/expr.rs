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
    /// The same for a variable with an index. Outside the index's sort it has its first value.
    Entry(VariableId, Expr),
    /// With its index, if it has one. Outside the index's sort it is the first value of its own.
    Choice(ChoiceId, Option<Expr>),
    Bound(BinderId),
    /// The use of a definition, with its arguments put in. It means what its body does.
    Defined {
        body: Expr,
        arguments: usize,
    },
    If(Expr, Expr, Expr),
    Not(Expr),
    Connect(Expr, Connective, Expr),
    Compare(Expr, Relation, Expr),
    Compute(Expr, Operator, Expr),
    Round {
        up: bool,
        number: Expr,
    },
    /// The parent of a block.
    Parent(Expr),
    /// The round of a block, or `none` for the genesis block.
    RoundOf(Expr),
    /// The first block is the second, or descends from it.
    Extends(Expr, Expr),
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
    /// The distinguished process, of this index if it has one, is Byzantine or has crashed. So it is if there is none.
    FaultyLeader(Option<Expr>),
    /// The process has broadcast a message that matches one of the patterns.
    Sent(Vec<Pattern>),
    /// How often correct processes have broadcast a matching message, with each repeat. A shared variable is kept so.
    /// Only lazy lowering gives it a meaning, so a run of such a system is replayed on the model that it was made from.
    Times(Vec<Pattern>),
    /// How many matching messages the process has received, or from how many `distinct` senders.
    Received {
        patterns: Vec<Pattern>,
        distinct: bool,
        from: Senders,
        /// The index of the distinguished process that `from` speaks of.
        index: Option<Expr>,
    },
    /// The process holds a certificate: it has `made` one itself, or it has been `shown` one and one is possible.
    Holds {
        /// It only gets truer as more is received. But for the certificate's arguments, it is the same for all.
        made: Expr,
        /// A count of senders. Its first pattern is the certificate itself, and the others are the messages that
        /// carry it. A correct process sends one of those only if it holds the certificate.
        shown: Expr,
    },
    /// A certificate can be made: its condition is true of all that has been sent, and all that can be forged.
    Possible(Expr),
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
    pub filter: Option<Filter>,
}

/// A condition on the fields of a message. It reads nothing but the process's variables and bound names.
#[derive(Clone, Debug)]
pub struct Filter {
    /// A name for some of the fields that match any value, with the place of each.
    pub names: Vec<(usize, Binder)>,
    pub test: Expr,
}

impl Pattern {
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        self.fields.iter().flatten().chain(self.filter.iter().map(|filter| &filter.test))
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: &Span) -> Expr {
        Expr { kind: Box::new(kind), span: span.clone() }
    }

    /// The conditions that `and` joins in it, through any definitions.
    pub fn conjuncts(&self) -> Vec<&Expr> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            match next.meaning() {
                ExprKind::Connect(left, Connective::And, right) => pending.extend([right, left]),
                _ => found.push(next),
            }
        }
        found
    }

    /// What it is, through any definitions.
    pub fn meaning(&self) -> &ExprKind {
        if let ExprKind::Defined { body, .. } = &*self.kind { body.meaning() } else { &self.kind }
    }

    /// The expressions that it is made of.
    pub fn parts(&self) -> Vec<&Expr> {
        use ExprKind::*;
        match &*self.kind {
            Literal(_) | Constant(_) | Variable(_) | Bound(_) => Vec::new(),
            Choice(_, index) | FaultyLeader(index) => index.iter().collect(),
            Entry(_, a) | Not(a) | Parent(a) | RoundOf(a) | Always(a) | Eventually(a) => vec![a],
            Possible(a) => vec![a],
            Holds { made, shown } => vec![made, shown],
            Defined { body: a, .. } | Round { number: a, .. } | Census { test: a, .. } => vec![a],
            Forall(_, a) | Exists(_, a) | Choose(_, a) => vec![a],
            Connect(a, _, b) | Compare(a, _, b) | Compute(a, _, b) | Extends(a, b) => vec![a, b],
            If(a, b, c) => vec![a, b, c],
            Sent(patterns) | Times(patterns) => patterns.iter().flat_map(Pattern::parts).collect(),
            Received { patterns, index, .. } => patterns.iter().flat_map(Pattern::parts).chain(index).collect(),
        }
    }

    /// Itself and all that is in it, from left to right.
    pub fn all(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.parts().into_iter().rev())))
    }

    /// The whole number that is written here.
    pub fn as_literal(&self) -> Option<i64> {
        if let ExprKind::Literal(Value::Int(number)) = self.meaning() { Some(*number) } else { None }
    }

    /// Whether the formula, or its negation if not `positive`, has `eventually` once negations are pushed in.
    pub fn promises(&self, positive: bool) -> bool {
        match self.meaning() {
            ExprKind::Always(inner) => !positive || inner.promises(positive),
            ExprKind::Eventually(inner) => positive || inner.promises(positive),
            ExprKind::Not(inner) => inner.promises(!positive),
            ExprKind::Forall(_, inner) | ExprKind::Exists(_, inner) => inner.promises(positive),
            ExprKind::Connect(left, connective, right) => {
                right.promises(positive) || left.promises(positive != (*connective == Connective::Implies))
            }
            _ => false,
        }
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
