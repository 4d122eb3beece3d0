//! A system as far as it has been written from a specification, with the text that its spans point into.

use super::problem::Place;
use super::spec::Spec;
use crate::source::{Source, Span};
use crate::system::build::{node, number};
use crate::system::expr::{Census, ChoiceId, Expr, ExprKind, MessageId, VariableId};
use crate::system::model::{Choice, Message, System, Variable};
use crate::system::value::Sort;
use indexmap::IndexSet;

#[derive(Clone)]
pub struct Draft {
    pub system: System,
    file: String,
    /// The main module, with a line more for each test of processes.
    text: String,
    tests: usize,
}

impl Draft {
    /// One with the parameters and one process. A specification has no fairness but what it states.
    pub fn new(spec: &Spec) -> Draft {
        let system =
            System { params: spec.params.clone(), is_fair: false, ..System::new(spec.name.clone(), number(1)) };
        Draft { system, file: spec.files[0].name.clone(), text: spec.files[0].text.clone(), tests: 0 }
    }

    pub fn source(&self) -> Source {
        Source::new(&self.file, &self.text)
    }

    /// The place, if it is in the main module.
    pub fn span(place: Place) -> Span {
        if place.file == 0 { place.span() } else { 0..0 }
    }

    /// A name that no variable, choice or message has yet.
    fn fresh(&self, wanted: String) -> String {
        let System { variables, choices, messages, .. } = &self.system;
        let (variables, choices) = (variables.iter().map(|it| &it.name), choices.iter().map(|it| &it.name));
        let taken: Vec<_> = variables.chain(choices).chain(messages.iter().map(|it| &it.name)).collect();
        unlike(wanted, |name| taken.contains(&name))
    }

    pub fn variable(&mut self, name: String, sort: Sort, index: Option<Sort>, initial: Option<Expr>) -> VariableId {
        self.system.variables.push(Variable { name: self.fresh(name), sort, index, initial, span: 0..0 });
        VariableId(self.system.variables.len() - 1)
    }

    pub fn choice(&mut self, name: String, sort: Sort) -> ChoiceId {
        self.system.choices.push(Choice { name: self.fresh(name), sort, index: None });
        ChoiceId(self.system.choices.len() - 1)
    }

    pub fn message(&mut self, name: String, fields: Vec<Sort>) -> MessageId {
        self.system.messages.push(Message { name: self.fresh(name), fields, span: 0..0 });
        MessageId(self.system.messages.len() - 1)
    }

    /// The test gets a line of the text, which names it in a proof.
    pub fn census(&mut self, question: Census, mut test: Expr) -> Expr {
        let System { variables, messages, .. } = &self.system;
        let names = test.all().flat_map(|part| match &*part.kind {
            ExprKind::Variable(id) | ExprKind::Entry(id, _) => vec![variables[id.0].name.as_str()],
            ExprKind::Sent(patterns) => patterns.iter().map(|it| messages[it.message.0].name.as_str()).collect(),
            _ => Vec::new(),
        });
        let names = Vec::from_iter(IndexSet::<&str>::from_iter(names)).join(", ").replace(char::is_control, " ");
        let start = self.text.len() + 1;
        self.tests += 1;
        self.text += &format!("\ntest {} of {names}", self.tests);
        test.span = start..self.text.len();
        node(ExprKind::Census { question, test, including_crashed: true })
    }
}

/// The name, with a number after it if it is taken.
pub fn unlike(wanted: String, is_taken: impl Fn(&String) -> bool) -> String {
    let mut names = [wanted.clone()].into_iter().chain((2..).map(|number| format!("{wanted} {number}")));
    names.find(|name| !is_taken(name)).expect("the numbers do not run out")
}
