//! What the names of a file stand for, as far as it has been read.

use super::syntax::{Address, Certificate, Definition, Expr, Word};
use crate::logic::Var;
use crate::logic::var::NoState;
use crate::source::{Error, Errors, Source, Span, Warning, count};
use crate::system::expansion::Expansion;
use crate::system::expr::{BinderId, ChoiceId, MessageId, VariableId};
use crate::system::extent::Extent;
use crate::system::model::System;
use crate::system::value::{Family, Sizes, Sort};
use indexmap::{IndexMap, IndexSet};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::rc::Rc;

/// The most names that a file declares.
const MAX_NAMES: usize = 1_000;

#[derive(Clone)]
pub enum Entity<'a> {
    Constant(Var<NoState>),
    Type(Sort),
    Value,
    Message(MessageId),
    Variable(VariableId),
    Choice(ChoiceId),
    Definition(&'a Definition<'a>),
    /// With the message that forwards it.
    Certificate(&'a Certificate<'a>, MessageId),
    Role,
}

/// What a property states for itself alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OwnSetting {
    pub rounds: Option<usize>,
    pub values: Option<usize>,
    pub has_good_round: bool,
}

pub struct Resolver<'a> {
    pub source: &'a Source,
    pub system: System,
    pub sizes: Sizes,
    /// The `values` that stay fixed even if `sizes` has no number of values.
    pub ordered: &'a BTreeSet<Family>,
    /// In the order of their declarations.
    pub names: IndexMap<&'a str, (Entity<'a>, Span)>,
    /// The definitions that were expanded, the messages that are broadcast, and the parameters that
    /// something other than an assumption mentions.
    pub used: IndexSet<&'a str>,
    pub has_processes: bool,
    pub binders: usize,
    pub expansion: Expansion,
    pub depth: usize,
    pub warnings: Vec<Warning>,
    pub errors: Errors,
    pub extent: Extent,
    /// The property that the system is made for, if it has good rounds, and how many more follow the first.
    pub good: Option<(usize, i64)>,
    /// For each property so far.
    pub settings: Vec<OwnSetting>,
    pub has_timeouts: bool,
    /// The role whose variables and rules are being read.
    pub acting: Option<&'a str>,
    /// The names of all roles, declared so far or not, and how many processes have one.
    pub roles: Vec<&'a Word<'a>>,
    pub members: i64,
    pub addresses: BTreeMap<MessageId, &'a Address<'a>>,
}

/// Where an expression stands, which decides what it may mention.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Assumption,
    Constant,
    Rule,
    /// A property, or `initially`.
    Global,
    /// The test of `all`, `some`, `none` or `count`.
    Census,
    /// The condition on the fields of a message.
    Filter,
    /// The condition of a certificate.
    Certificate,
    /// An argument of a certificate in a rule, or the round of a timeout.
    Argument,
}

#[derive(Clone)]
pub struct Scope<'a> {
    pub place: Place,
    /// A variable is that of the process which takes the step, and not of one that a census tests.
    pub is_own: bool,
    /// It is false in a certificate, which is the same for all processes.
    pub has_variables: bool,
    /// Messages are counted by the process that takes a step, so they must be addressed to it.
    pub is_in_rule: bool,
    bound: Option<Rc<Binding<'a>>>,
    /// Inside a definition, its index among the names. It can use only the definitions before it.
    pub horizon: usize,
}

pub struct Binding<'a> {
    pub name: &'a str,
    pub meaning: Meaning<'a>,
    outer: Option<Rc<Binding<'a>>>,
}

pub enum Meaning<'a> {
    Bound(BinderId),
    /// An argument of a definition. It is read where it is used, such as inside `all(..)`.
    Argument(&'a Expr<'a>, Scope<'a>),
    /// An argument of a certificate. It is read where it is written.
    Given(&'a Expr<'a>, Scope<'a>),
}

impl<'a> Scope<'a> {
    pub fn new(place: Place) -> Self {
        let (has_variables, is_in_rule) = (place != Place::Certificate, place == Place::Rule);
        Scope { place, is_own: true, has_variables, is_in_rule, bound: None, horizon: usize::MAX }
    }

    /// That of the body of the definition with this index.
    pub fn of_definition(horizon: usize) -> Self {
        Scope { horizon, ..Scope::new(Place::Rule) }
    }

    pub fn at(&self, place: Place) -> Self {
        let has_variables = self.has_variables && place != Place::Certificate;
        Scope { place, is_own: self.is_own && place != Place::Census, has_variables, ..self.clone() }
    }

    /// The same names, for an expression that stands where the other scope does.
    pub fn read_in(&self, other: &Scope) -> Self {
        Scope { bound: self.bound.clone(), horizon: self.horizon, ..*other }
    }

    pub fn with(&self, name: &'a str, meaning: Meaning<'a>) -> Self {
        Scope { bound: Some(Rc::new(Binding { name, meaning, outer: self.bound.clone() })), ..*self }
    }

    pub fn bindings(&self) -> impl Iterator<Item = &Binding<'a>> {
        std::iter::successors(self.bound.as_deref(), |binding| binding.outer.as_deref())
    }
}

impl<'a> Resolver<'a> {
    pub fn new(source: &'a Source, system: System, sizes: Sizes, ordered: &'a BTreeSet<Family>) -> Self {
        Resolver {
            source,
            system,
            sizes,
            ordered,
            names: IndexMap::new(),
            used: IndexSet::new(),
            has_processes: false,
            binders: 0,
            expansion: Expansion::default(),
            depth: 0,
            warnings: Vec::new(),
            errors: Errors::default(),
            extent: Extent::default(),
            good: None,
            settings: Vec::new(),
            has_timeouts: false,
            acting: None,
            roles: Vec::new(),
            members: 0,
            addresses: BTreeMap::new(),
        }
    }

    pub fn error(&self, span: &Span, message: impl Display) -> Error {
        self.source.error(span.clone(), message.to_string())
    }

    /// As [`Errors::keep`]. After an error, nothing of the expression that had it is left open.
    pub fn keep<T>(&mut self, result: Result<T, Error>) -> Result<Option<T>, Error> {
        self.depth = 0;
        let missing =
            result.as_ref().err().and_then(Error::missing).filter(|name| *name == "processes").map(str::to_owned);
        let kept = self.errors.keep(result);
        // Every rule needs the processes, and it is enough to say so once.
        self.errors.excuse(missing.as_deref());
        kept
    }

    pub fn warn(&mut self, span: &Span, message: String) {
        let warning = Warning { position: Some(self.source.position(span.start)), message };
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub fn spend(&mut self, span: &Span, work: usize) -> Result<(), Error> {
        self.expansion.spend(self.source, span, work)
    }

    pub fn check_new(&self, name: &Word) -> Result<(), Error> {
        let Some((_, first)) = self.names.get(name.text) else { return Ok(()) };
        let line = self.source.position(first.start).line;
        Err(self.error(&name.span, format!("`{}` is already declared, in line {line}", name.text)))
    }

    pub fn declare(&mut self, name: &Word<'a>, entity: Entity<'a>) -> Result<(), Error> {
        self.check_new(name)?;
        if self.names.len() == MAX_NAMES {
            return Err(self
                .error(&name.span, format!("there are too many names: the limit is {MAX_NAMES}"))
                .finally());
        }
        self.names.insert(name.text, (entity, name.span.clone()));
        Ok(())
    }

    /// The error for a name that is not `what` it must be here.
    pub fn not_a(&self, name: &Word, what: &str, fits: impl Fn(&Entity) -> bool) -> Error {
        let problem = if self.names.contains_key(name.text) { format!("not {what}") } else { "not declared".into() };
        let candidates = self.names.iter().filter(|(_, (entity, _))| fits(entity)).map(|(&name, _)| name);
        self.error(&name.span, format!("`{}` is {problem}", name.text))
            .suggesting(name.text, candidates)
            .for_want_of(name.text)
    }

    pub fn check_processes(&self, span: &Span) -> Result<(), Error> {
        let error = || self.error(span, "the processes must be declared before this").with_help("add `processes N`");
        if self.has_processes { Ok(()) } else { Err(error().for_want_of("processes")) }
    }

    pub fn check_arity(&self, name: &Word, wanted: usize, given: usize) -> Result<(), Error> {
        let error = || {
            self.error(&name.span, format!("`{}` takes {}, not {given}", name.text, count(wanted, "value", "values")))
        };
        if wanted == given { Ok(()) } else { Err(error()) }
    }

    /// Refuses `what` outside the places that are listed.
    pub fn allow(&self, span: &Span, what: &str, scope: &Scope, places: &[Place]) -> Result<(), Error> {
        let (problem, help) = match scope.place {
            place if places.contains(&place) => return Ok(()),
            Place::Assumption | Place::Constant => ("here", "this must be a constant"),
            Place::Filter => ("in a condition on fields", "such a condition reads only the process's variables"),
            Place::Certificate => {
                ("in a certificate", "a certificate only counts messages; give it a parameter for this")
            }
            Place::Argument => ("in this argument", "such an argument reads only the process's variables"),
            Place::Census => ("in a test of processes", "such a test reads only a process's variables and `sent(..)`"),
            _ if places.contains(&Place::Census) => {
                ("by itself in a property", "say of whom: `all(..)`, `some(..)` or `none(..)`")
            }
            _ => ("outside a rule", "let a rule record it in a variable, or count senders with `count(sent(..))`"),
        };
        Err(self.error(span, format!("`{what}` cannot be used {problem}")).with_help(help))
    }
}
