//! A ground protocol: one process, its messages and the faults.
//!
//! Every condition here is over [`Protocol::quantities`]. No derived variable depends on one.

use crate::logic::var::StateVar;
use crate::logic::{Cond, Linear, Property, Signature, Var};
use crate::source::Position;
use crate::system::expr::Senders;
use indexmap::IndexSet;
use std::collections::BTreeSet;

/// An index into [`Protocol::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VarId(pub usize);

/// An index into [`Protocol::quantities`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QuantityId(pub usize);

impl StateVar for QuantityId {
    type Names = ();
}

/// The state of one process: for each variable, an index into its values.
pub type Local = Vec<usize>;

/// Identical processes that broadcast messages and count those they receive.
///
/// A message is a variable that the sender sets to 1. From then on each process, the sender too,
/// may receive it at any time, once, and never forgets it. A Byzantine process has no state: any
/// message may be received from it at any time.
#[derive(Clone, Debug)]
pub struct Protocol {
    pub name: String,

    pub signature: Signature<QuantityId>,
    /// How many processes run the rules, such as `N - F`. Those that crash later are among them.
    pub correct: Linear<QuantityId>,
    /// How many more are Byzantine from the start.
    pub byzantine: Linear<QuantityId>,
    /// A variable with two values that no rule assigns, and that is 1 in the distinguished process.
    /// There is exactly one such process: if no correct process is, a Byzantine one is.
    pub leader: Option<VarId>,
    pub variables: Vec<Variable>,
    /// Values that are arbitrary, but the same for all processes and for the whole run.
    pub choices: Vec<Choice>,
    pub quantities: IndexSet<Quantity>,
    /// More conditions on the first state, over [`Quantity::Processes`] and [`Quantity::Choice`].
    pub inits: Vec<Cond<QuantityId>>,
    pub rules: Vec<Rule>,
    /// A local condition on a sender: if it is true in the end, a fair run delivers all that the
    /// sender has sent. It must not change for ever. `FALSE` says that delivery is not fair.
    pub reliable: Cond<QuantityId>,
    /// Over [`Quantity::Processes`] and [`Quantity::Choice`], and without fairness.
    pub properties: Vec<Property<Cond<QuantityId>>>,
}

/// A finite variable, of which each process has its own.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// What each value is called. A flag has `false` and `true`, in this order.
    pub values: Vec<String>,
    /// The values with which a process may start.
    pub initial: Vec<usize>,
    /// A flag that says "has broadcast the message `name`". It starts at 0, and rules only set it.
    pub is_message: bool,
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub name: String,
    pub values: Vec<String>,
}

/// A natural number that conditions can mention. One that has only `Local` is a *local condition*.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    /// The index of the value of the process's own variable.
    Local(VarId),
    /// The index of the value of one of [`Protocol::choices`].
    Choice(usize),
    /// How many of the `correct` processes, crashed or not, satisfy a local condition.
    Processes(Cond<QuantityId>),
    /// From how many distinct senders the process has received at least one of the messages.
    Received { messages: BTreeSet<VarId>, from: Senders },
}

/// One atomic step of one process. A step that would change nothing is never taken.
#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub guard: Cond<QuantityId>,
    /// At most one for each variable.
    pub assigns: Vec<(VarId, usize)>,
    /// In a fair run, a process that always has some fair rule enabled takes some fair rule.
    pub fair: bool,
    pub position: Option<Position>,
}

impl Protocol {
    /// A protocol with no processes, and reliable delivery.
    pub fn new(name: String) -> Protocol {
        Protocol {
            name,
            signature: Signature::default(),
            correct: Linear::default(),
            byzantine: Linear::default(),
            leader: None,
            variables: Vec::new(),
            choices: Vec::new(),
            quantities: IndexSet::new(),
            inits: Vec::new(),
            rules: Vec::new(),
            reliable: Cond::TRUE,
            properties: Vec::new(),
        }
    }

    pub fn add_variable(&mut self, name: String, values: Vec<String>, initial: Vec<usize>) -> VarId {
        self.variables.push(Variable { name, values, initial, is_message: false });
        VarId(self.variables.len() - 1)
    }

    /// A variable whose values are `false` and `true`.
    pub fn add_flag(&mut self, name: String, initial: Vec<usize>) -> VarId {
        self.add_variable(name, vec!["false".into(), "true".into()], initial)
    }

    pub fn add_message(&mut self, name: String) -> VarId {
        let message = self.add_flag(name, vec![0]);
        self.variables[message.0].is_message = true;
        message
    }

    /// The term that stands for a quantity.
    pub fn term(&mut self, quantity: Quantity) -> Linear<QuantityId> {
        Var::State(QuantityId(self.quantities.insert_full(quantity).0)).into()
    }

    /// The local condition that `var` has this value.
    pub fn is(&mut self, var: VarId, value: usize) -> Cond<QuantityId> {
        let values = self.variables[var.0].values.len();
        has_index(&self.term(Quantity::Local(var)), value, values)
    }

    /// The condition that a choice has this value.
    pub fn chose(&mut self, choice: usize, value: usize) -> Cond<QuantityId> {
        let values = self.choices[choice].values.len();
        has_index(&self.term(Quantity::Choice(choice)), value, values)
    }

    /// What a variable of a term stands for, unless it is a parameter, an unknown or derived.
    pub fn quantity(&self, var: Var<QuantityId>) -> Option<&Quantity> {
        let Var::State(id) = var else { return None };
        Some(&self.quantities[id.0])
    }
}

/// `term == index`, for a term that is below `values`.
fn has_index(term: &Linear<QuantityId>, index: usize, values: usize) -> Cond<QuantityId> {
    let above = Linear::new(term.vars().map(|var| (var, 1)), -(index as i128)).expect("an index is small");
    let at_most = if index + 1 < values { Cond::atom(above.negated()) } else { Cond::TRUE };
    Cond::all([Cond::atom(above), at_most])
}

/// A run of a protocol, with real message sets. Each of its processes can stand for several that do
/// just the same, one after another.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The first state of each correct process. They are numbered from 0, and the Byzantine ones follow.
    pub initial: Vec<Local>,
    /// For each process, correct or Byzantine, how many it stands for.
    pub sizes: Vec<usize>,
    /// The distinguished process, correct or Byzantine.
    pub leader: Option<usize>,
    /// An index into the values of each choice.
    pub choices: Vec<usize>,
    pub moves: Vec<Move>,
    /// For an infinite run, the first move of the part that repeats, in which nothing is received.
    /// It is the number of moves if the run halts.
    pub loop_start: Option<usize>,
}

/// A correct process receives messages, and then takes a rule or none.
#[derive(Clone, Debug)]
pub struct Move {
    pub process: usize,
    /// The sender and the message, for each that the process did not have before.
    pub received: Vec<(usize, VarId)>,
    /// An index into [`Protocol::rules`].
    pub rule: Option<usize>,
}
