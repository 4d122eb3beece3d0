//! The numbers that a guard can ask about a run, once a process's variables are known.

use super::class::{Class, Item, Label};
use crate::logic::var::{StateVar, index_type};
use crate::logic::{self, Var};
use crate::system::expr::{BinderId, ChoiceId, Expr, MessageId, Senders};
use crate::system::run::Choosing;
use std::hash::{Hash, Hasher};

index_type!(
    /// A fact of one case.
    FactId
);

impl StateVar for FactId {
    type Names = ();
}

pub type Cond = logic::Cond<FactId>;
pub type Linear = logic::Linear<FactId>;

/// The facts that a term or a condition mentions.
pub fn facts_among(vars: impl Iterator<Item = Var<FactId>>) -> impl Iterator<Item = FactId> {
    vars.filter_map(|var| if let Var::State(id) = var { Some(id) } else { None })
}

/// A place in the system. Two that are written alike are not the same.
#[derive(Debug)]
pub struct Place<'a, T>(pub &'a T);

impl<T> Clone for Place<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Place<'_, T> {}

impl<T> PartialEq for Place<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for Place<'_, T> {}

impl<T> Hash for Place<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

/// Which way a number errs. A lower bound is tested on the most that it can be, and an upper bound on the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Most,
    Least,
}

/// The messages of one kind whose fields are in these classes. `None` is any value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    pub message: MessageId,
    pub fields: Vec<Option<Class>>,
}

/// A message that is sent, by the classes of its fields.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sending {
    pub message: MessageId,
    pub fields: Vec<Class>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Messages {
    /// Sorted, and without repeats.
    pub shapes: Vec<Shape>,
    /// Whether a message that only may have one of the shapes counts.
    pub side: Side,
}

impl Messages {
    /// Messages with exact fields are the same on both sides, so one counter can serve both.
    pub fn shared(self) -> Messages {
        let is_plain = |class: &Class| class.is_exact() && !matches!(class, Class::Block(_));
        let is_exact = self.shapes.iter().flat_map(|shape| shape.fields.iter().flatten()).all(is_plain);
        Messages { side: if is_exact { Side::Most } else { self.side }, ..self }
    }

    pub fn take_in(&self, sending: &Sending) -> bool {
        let fits = |(wanted, field): (&Option<Class>, &Class)| {
            wanted
                .iter()
                .all(|wanted| if self.side == Side::Most { field.meets(wanted) } else { field.is_within(wanted) })
        };
        self.shapes
            .iter()
            .any(|shape| shape.message == sending.message && shape.fields.iter().zip(&sending.fields).all(fits))
    }
}

/// The exact index of a distinguished process, if it has one.
pub type Office = Option<Class>;

/// Which of the correct processes count.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Among {
    /// Only the holder of an office, or only the others.
    pub office: Option<(Office, bool)>,
    /// Only those that never crash.
    pub is_reliable: bool,
}

impl Among {
    pub const ALL: Among = Among { office: None, is_reliable: false };
}

/// A test of one process.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test<'a> {
    /// With the classes of the names that it reads. `passes` is false if the processes that fail it are counted.
    Written { test: Place<'a, Expr>, bound: Vec<(BinderId, Class)>, passes: bool, including_crashed: bool },
    /// It has crashed, and holds the office if there is one.
    Crashed(Option<Office>),
}

/// Something that a run settles once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Chosen {
    /// With its exact index, if it has one.
    Declared(ChoiceId, Option<Class>),
    FromSet(Choosing),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fact<'a> {
    /// How many correct processes have sent one of the messages.
    Senders(Messages, Among),
    /// How often one has been sent by a correct process. Nobody needs to remember anything for this.
    Sendings(Messages, Among),
    /// 1 if the process itself has sent one.
    Sent(Messages),
    /// 1 if the process itself holds the office.
    Leads(Office),
    /// 1 if a Byzantine process does.
    Byzantine(Office),
    /// 1 if the process itself crashes at some time of the run.
    Doomed,
    /// 1 if each process may take no more steps, or go round a cycle for ever. Only a goal asks for this.
    Rest,
    /// Which of these classes is chosen.
    Choice(Chosen, Vec<Class>),
    /// How many correct processes pass a test, now or at the start.
    Processes { test: Test<'a>, side: Side, at_start: bool },
    /// How often a pinned step has been taken in the pinned round, with the pinned value.
    Pinned,
    /// A number that is replaced by the second term where it must be large, and by the first where it must be small.
    /// Two such numbers can differ although their terms are the same, so each has its place.
    Between(Linear, Linear, Place<'a, Expr>),
    /// How many messages the process has received. This is eliminated from every guard.
    Received(Count),
}

/// What is known of one field of some messages.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Field {
    Any,
    /// Every member of the class.
    In(Class),
    /// Just this member of a summary.
    Is(Item),
}

impl From<Item> for Field {
    fn from(item: Item) -> Field {
        if item.class.is_exact() { Field::In(item.class) } else { Field::Is(item) }
    }
}

impl Field {
    pub fn class(&self) -> Option<&Class> {
        match self {
            Field::Any => None,
            Field::In(class) | Field::Is(Item { class, .. }) => Some(class),
        }
    }

    pub fn is_one_value(&self) -> bool {
        matches!(self, Field::Is(_)) || self.class().is_some_and(Class::is_exact)
    }

    /// Whether it surely has all the values of the other.
    fn covers(&self, other: &Field) -> bool {
        match (self, other) {
            (Field::Any, _) => true,
            (Field::In(class), _) => other.class().is_some_and(|other| other.is_within(class)),
            (Field::Is(item), Field::Is(other)) => item.is_surely(other),
            (Field::Is(_), _) => false,
        }
    }
}

/// Some messages that a pattern may match.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Match {
    pub message: MessageId,
    pub fields: Vec<Field>,
    /// It matches all of them.
    pub is_sure: bool,
}

impl Match {
    pub fn covers(&self, other: &Match) -> bool {
        self.is_sure && self.message == other.message && self.fields.iter().zip(&other.fields).all(|(a, b)| a.covers(b))
    }

    pub fn may_meet(&self, other: &Match) -> bool {
        let meet = |(a, b): (&Field, &Field)| a.class().zip(b.class()).is_none_or(|(a, b)| a.meets(b));
        self.message == other.message && self.fields.iter().zip(&other.fields).all(meet)
    }

    pub fn is_one_message(&self) -> bool {
        self.fields.iter().all(Field::is_one_value)
    }
}

/// The classes of the matches: all that they may take in, or only those that they take in whole.
pub fn messages<'m>(matches: impl IntoIterator<Item = &'m Match>, side: Side) -> Messages {
    let is_whole = |it: &Match| it.is_sure && !it.fields.iter().any(|field| matches!(field, Field::Is(_)));
    let shape =
        |it: &Match| Shape { message: it.message, fields: it.fields.iter().map(|f| f.class().cloned()).collect() };
    let mut shapes: Vec<Shape> =
        matches.into_iter().filter(|it| side == Side::Most || is_whole(it)).map(shape).collect();
    shapes.sort();
    shapes.dedup();
    Messages { shapes, side }
}

/// A receive count. Two that are equal have the same value within one step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    pub matches: Vec<Match>,
    /// A sender counts once, and not once for each message.
    pub is_distinct: bool,
    pub from: Senders,
    /// The index of the distinguished process that `from` speaks of.
    pub index: Option<Item>,
    /// Where the rest does not say just which messages it counts: which expression it is.
    pub origin: Option<Label>,
}
