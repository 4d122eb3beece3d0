//! The facts of one case so far, and what an expression is read under.

use super::class::{Class, Item, Label, Slot};
use super::domain::Domain;
use super::fact::{Cond, Fact, FactId, Linear, Place, Sending};
use super::reads::{Reads, reads};
use super::subject::Subject;
use crate::logic::{Symbols, Var};
use crate::source::{Budget, Error};
use crate::system::expr::{BinderId, Expr, VariableId};
use crate::system::model::{Statement, System};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::sync::Arc;

pub struct Interpreter<'a> {
    pub subject: &'a Subject,
    pub system: &'a System,
    pub domain: Domain,
    /// The property is one of liveness, so a step must say whether it can be taken for ever.
    pub is_liveness: bool,
    pub budget: Budget,
    pub facts: IndexSet<Fact<'a>, FxBuildHasher>,
    pub symbols: Symbols<FactId>,
    labels: IndexSet<Source<'a>, FxBuildHasher>,
    reads: FxHashMap<Place<'a, Expr>, Arc<Reads>>,
    /// What the costly conditions have come to.
    pub known: FxHashMap<(Label, bool), Cond>,
    /// What guards have come to without their receive counts.
    pub eliminated: FxHashMap<Cond, Cond>,
}

#[derive(Clone, Default)]
pub struct Scope {
    /// For each variable of the system.
    pub slots: Vec<Slot>,
    pub bound: Vec<(BinderId, Item)>,
    /// What earlier statements of the step have sent.
    pub sent: Vec<Sending>,
    /// It speaks of the first state.
    pub at_start: bool,
    pub hearing: Hearing,
}

/// What a process has surely received.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub enum Hearing {
    #[default]
    Nothing,
    /// Every message of a process that never fails, and these certificates.
    AllThatMust(Arc<[Sending]>),
    /// Every message that has been sent, or that can be forged.
    Everything,
}

/// Something that has one value within a step.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Source<'a> {
    /// As it is before the step.
    Variable(VariableId),
    /// A name that is bound once for the whole step, or for the whole property.
    Parameter(BinderId),
    /// What a statement stores.
    Stored(Place<'a, Statement>),
    /// An expression, or the witness of a quantifier, with all that it reads.
    Read(Place<'a, Expr>, Vec<Slot>, Vec<Sending>, bool, Hearing),
    Shifted(Item, i64),
    Parent(Item),
    RoundOf(Item),
}

impl<'a> Interpreter<'a> {
    pub fn new(subject: &'a Subject, domain: Domain, budget: &Budget) -> Self {
        let (facts, labels, reads, known, eliminated) = Default::default();
        let (system, symbols, budget) = (&subject.system, subject.signature.symbols.cast(), budget.clone());
        Interpreter {
            subject,
            system,
            domain,
            is_liveness: false,
            budget,
            facts,
            symbols,
            labels,
            reads,
            known,
            eliminated,
        }
    }

    pub fn error(&self, expr: &Expr, cause: impl ToString) -> Error {
        self.subject.source.error(expr.span.clone(), cause.to_string())
    }

    /// The term that stands for a fact.
    pub fn term(&mut self, fact: Fact<'a>) -> Linear {
        match &fact {
            Fact::Senders(messages, _) | Fact::Sendings(messages, _) | Fact::Sent(messages)
                if messages.shapes.is_empty() =>
            {
                0.into()
            }
            Fact::Received(count) if count.matches.is_empty() => 0.into(),
            Fact::Byzantine(_) if !self.subject.has_byzantine() => 0.into(),
            _ => Var::State(FactId(self.facts.insert_full(fact).0)).into(),
        }
    }

    pub fn fact(&self, var: Var<FactId>) -> Option<&Fact<'a>> {
        if let Var::State(id) = var { Some(&self.facts[id.0]) } else { None }
    }

    /// The condition that a fact is 0, or that it is not.
    pub fn is_set(&mut self, fact: Fact<'a>, truth: bool) -> Cond {
        let is_zero = Cond::atom(self.term(fact).negated());
        if truth { is_zero.negated() } else { is_zero }
    }

    pub fn label(&mut self, source: Source<'a>) -> Label {
        Label(self.labels.insert_full(source).0)
    }

    pub fn item(&mut self, class: Class, source: Source<'a>) -> Item {
        if class.is_exact() { class.into() } else { Item::labelled(class, self.label(source)) }
    }

    /// An item that is a function of another. It can be known again only if that can.
    pub fn derived(&mut self, class: Class, from: &Item, source: impl FnOnce(Item) -> Source<'a>) -> Item {
        if from.has_identity() { self.item(class, source(from.clone())) } else { class.into() }
    }

    pub fn reads(&mut self, expr: &'a Expr) -> Arc<Reads> {
        self.reads.entry(Place(expr)).or_insert_with(|| Arc::new(reads(self.system, expr))).clone()
    }

    /// The variables and bound names that an expression reads.
    pub fn inputs(&mut self, expr: &'a Expr, scope: &Scope) -> Vec<Slot> {
        let reads = self.reads(expr);
        let bound =
            scope.bound.iter().filter(|(id, _)| reads.binders.contains(id)).map(|(_, item)| Slot::Item(item.clone()));
        reads.variables.iter().map(|id| scope.slots[id.0].clone()).chain(bound).collect()
    }

    /// A label for the expression as it is read here.
    pub fn occasion(&mut self, expr: &'a Expr, scope: &Scope) -> Label {
        let sent = if self.reads(expr).sent.is_empty() { Vec::new() } else { scope.sent.clone() };
        let source = Source::Read(Place(expr), self.inputs(expr, scope), sent, scope.at_start, scope.hearing.clone());
        self.label(source)
    }
}

impl Scope {
    pub fn value(&self, id: BinderId) -> Option<&Item> {
        self.bound.iter().rfind(|(other, _)| *other == id).map(|(_, item)| item)
    }

    /// Runs `work` with one more name bound.
    pub fn with<T>(&mut self, id: BinderId, item: Item, work: impl FnOnce(&mut Scope) -> T) -> T {
        self.bound.push((id, item));
        let result = work(self);
        self.bound.pop();
        result
    }
}
