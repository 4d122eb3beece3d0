//! A system: identical processes that broadcast messages, and count those that they receive.
//!
//! Once a message is sent, each process, the sender too, may receive it at any time, once, and never
//! forgets it. In a *fair* run, every message of a process that is neither Byzantine nor crashes
//! arrives everywhere, and a process that always has some rule enabled takes some rule.

use super::expr::{Binder, ChoiceId, Expr, ExprKind, MessageId, Pattern, VariableId};
use super::roles::Roles;
use super::value::{Family, Sort, Value};
use crate::logic::Role;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct System {
    pub name: String,
    pub params: Vec<String>,
    pub unknowns: Vec<String>,
    /// The resilience condition.
    pub assumptions: Vec<Expr>,
    /// The named constant expressions, which synthesis shows with the values that it finds.
    pub constants: Vec<(String, Expr)>,
    /// How many processes there are, with the faulty ones.
    pub processes: Expr,
    pub faults: Faults,
    /// A flag that no rule assigns, and that is true in the distinguished process. There is exactly
    /// one such process: if no correct process is, a Byzantine one is. If the flag has an index,
    /// that is so for each value of the index.
    pub leader: Option<VariableId>,
    /// The processes of other kinds, if there are any. They are among the `processes`.
    pub roles: Option<Roles>,
    /// The choice of the first good round, if the system is made for a property that has one.
    pub good: Option<ChoiceId>,
    pub variables: Vec<Variable>,
    pub messages: Vec<Message>,
    pub choices: Vec<Choice>,
    /// The types that are `rounds`, `values` or `blocks`, with their names.
    pub families: Vec<(String, Sort)>,
    /// More conditions on the first state.
    pub inits: Vec<Expr>,
    pub rules: Vec<Rule>,
    /// If not, a process may stop at any time, and a property has what it assumes of the steps as a premise.
    pub is_fair: bool,
    pub properties: Vec<Claim>,
}

#[derive(Clone, Debug, Default)]
pub struct Faults {
    /// How many processes are Byzantine. They have no state: any message may be received from them.
    pub byzantine: Option<Expr>,
    pub crashes: Option<Crashes>,
}

/// A process that is not Byzantine may crash at any time, and then takes no more steps.
#[derive(Clone, Debug)]
pub struct Crashes {
    /// The flag that it sets.
    pub flag: VariableId,
    /// How many may do so.
    pub limit: Expr,
}

/// A variable of which each process has its own.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub sort: Sort,
    /// If it has one, there is a value for each index. Only a leader's flag then has no first value.
    pub index: Option<Sort>,
    /// Without one it may start with any value.
    pub initial: Option<Expr>,
    pub span: Span,
}

/// A value, or one for each index, that is arbitrary but the same for all processes and for the whole run.
#[derive(Clone, Debug)]
pub struct Choice {
    pub name: String,
    pub sort: Sort,
    pub index: Option<Sort>,
}

/// A kind of message.
#[derive(Clone, Debug)]
pub struct Message {
    pub name: String,
    pub fields: Vec<Sort>,
    pub span: Span,
}

/// One atomic step of one process, for any values of the parameters. A step that would change nothing
/// is never taken.
#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    /// Rules that are written under one `for` have the same binder.
    pub parameters: Vec<Binder>,
    pub guard: Expr,
    pub body: Vec<Statement>,
    pub span: Span,
}

/// Each sees what those before it have assigned and sent. A step in which one would store or send a value
/// outside its sort cannot be taken.
#[derive(Clone, Debug)]
pub enum Statement {
    /// The variable, its index if it has one, and the value.
    Assign(VariableId, Option<Expr>, Expr),
    /// The pattern gives every field.
    Broadcast(Pattern),
    If(Expr, Vec<Statement>, Vec<Statement>),
}

/// A property of the fair runs. A witness has the formula that some run should satisfy.
#[derive(Clone, Debug)]
pub struct Claim {
    pub name: String,
    pub role: Role,
    pub formula: Expr,
    pub span: Span,
}

/// The name of the step in which a process crashes.
pub const CRASH: &str = "crash";

impl System {
    /// One with no processes, and nothing declared.
    pub fn new(name: String, processes: Expr) -> System {
        System {
            name,
            params: Vec::new(),
            unknowns: Vec::new(),
            assumptions: Vec::new(),
            constants: Vec::new(),
            processes,
            faults: Faults::default(),
            leader: None,
            roles: None,
            good: None,
            variables: Vec::new(),
            messages: Vec::new(),
            choices: Vec::new(),
            families: Vec::new(),
            inits: Vec::new(),
            rules: Vec::new(),
            is_fair: true,
            properties: Vec::new(),
        }
    }

    /// Whether a Byzantine process can send such a message. It cannot pass for a role.
    pub fn can_forge(&self, message: MessageId) -> bool {
        self.roles.as_ref().is_none_or(|roles| !roles.messages.contains(&message))
    }

    /// The role of the process with these variables, as in `reader(a)`.
    pub fn role_of(&self, values: &[Value]) -> Option<String> {
        self.roles.as_ref()?.title(values)
    }

    /// Whether the process with these variables has a use for this one.
    pub fn uses(&self, values: &[Value], variable: VariableId) -> bool {
        self.roles.as_ref().is_none_or(|roles| roles.owner(variable) == values[roles.variable.0])
    }

    /// Those of its rules, first state and properties.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let properties = self.properties.iter().map(|claim| &claim.formula);
        self.rules.iter().flat_map(Rule::expressions).chain(&self.inits).chain(properties)
    }

    /// Whether its rounds and values have sizes. Its blocks need none.
    pub fn is_fixed(&self) -> bool {
        self.families.iter().all(|(_, sort)| !sort.is_open() || sort.family() == Some(Family::Blocks))
    }

    /// The name and the size of each of its `families` that has one.
    pub fn sizes(&self) -> Vec<(String, usize)> {
        let fixed = self.families.iter().filter(|(_, sort)| !sort.is_open());
        fixed.map(|(name, sort)| (name.clone(), sort.values().len())).collect()
    }

    /// Whether some type has no size.
    pub fn is_open(&self) -> bool {
        self.families.iter().any(|(_, sort)| sort.is_open())
    }
}

impl Rule {
    /// Its statements, with those in branches.
    pub fn statements(&self) -> Vec<&Statement> {
        self.body.iter().flat_map(Statement::all).collect()
    }

    /// Whether it counts messages of this kind.
    pub fn counts(&self, message: MessageId) -> bool {
        self.expressions().flat_map(Expr::all).any(|part| match &*part.kind {
            ExprKind::Received { patterns, .. } => patterns.iter().any(|pattern| pattern.message == message),
            _ => false,
        })
    }

    /// The guard, and the expressions of all its statements.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        [&self.guard].into_iter().chain(self.statements().into_iter().flat_map(Statement::parts))
    }
}

impl Statement {
    /// Itself and the statements in its branches.
    pub fn all(&self) -> Vec<&Statement> {
        let Statement::If(_, then, otherwise) = self else { return vec![self] };
        [self].into_iter().chain(then.iter().chain(otherwise).flat_map(Statement::all)).collect()
    }

    /// Its own expressions, without those in its branches.
    pub fn parts(&self) -> Vec<&Expr> {
        match self {
            Statement::Assign(_, index, value) => index.iter().chain([value]).collect(),
            Statement::Broadcast(pattern) => pattern.parts().collect(),
            Statement::If(test, ..) => vec![test],
        }
    }
}

impl Claim {
    /// The truth that the formula has in a counterexample, or in the example of a witness.
    pub fn sought(&self) -> bool {
        self.role == Role::Witness
    }

    /// Whether only an infinite run can have that.
    pub fn is_liveness(&self) -> bool {
        self.formula.promises(!self.sought())
    }
}
