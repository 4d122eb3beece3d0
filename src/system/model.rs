//! A system: identical processes that broadcast messages, and count those that they receive.
//!
//! Once a message is sent, each process, the sender too, may receive it at any time, once, and never
//! forgets it. In a *fair* run, every message of a process that is neither Byzantine nor crashes
//! arrives everywhere, and a process that always has some rule enabled takes some rule.

use super::expr::{Binder, Expr, Pattern, VariableId};
use super::value::{Sort, Value, tuples};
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
    /// one such process: if no correct process is, a Byzantine one is.
    pub leader: Option<VariableId>,
    pub variables: Vec<Variable>,
    pub messages: Vec<Message>,
    pub choices: Vec<(String, Sort)>,
    /// More conditions on the first state.
    pub inits: Vec<Expr>,
    pub rules: Vec<Rule>,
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
    /// Without one it may start with any value.
    pub initial: Option<Expr>,
    pub span: Span,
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

/// Each sees what those before it have assigned and sent.
#[derive(Clone, Debug)]
pub enum Statement {
    Assign(VariableId, Expr),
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

impl Rule {
    /// Each way to give values to the parameters.
    pub fn arguments(&self) -> impl Iterator<Item = Vec<Value>> {
        let sizes = self.parameters.iter().map(|parameter| parameter.sort.values().len()).collect();
        tuples(sizes).map(|picks| {
            self.parameters.iter().zip(picks).map(|(each, pick)| each.sort.values()[pick].clone()).collect()
        })
    }
}
