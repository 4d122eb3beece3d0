//! A specification, read and resolved: what the evaluators work on.

use super::expr::{Binder, Expr, Op};
use super::problem::{Place, Problem};
use super::value::Value;
use crate::logic::var::NoState;
use crate::logic::{Heading, Linear, Role};
use crate::source::{Budget, Error, Position, Source, Warning};
use crate::system::extent::Fixed;
use indexmap::IndexMap;
use std::mem::discriminant;

/// The names of the texts that are no files: tav's own library modules, and a `--const`.
pub const HELPERS_FILE: &str = "(the library modules)";
pub const SETTING_FILE: &str = "--const";

#[derive(Clone)]
pub struct Spec {
    pub name: String,
    /// The first is the main module.
    pub files: Vec<Source>,
    pub params: Vec<String>,
    /// Those that the `.cfg` fixes have been replaced by their values.
    pub constants: Vec<(Declared, Constant)>,
    /// The constant sets of processes, cut into disjoint pieces.
    pub regions: Vec<Region>,
    /// The model values of the fixed constants.
    pub model_values: Vec<Value>,
    pub examples: Examples,
    /// The sets from which a step picks the process that takes it.
    pub actors: Vec<Expr>,
    /// The constant expressions that have a name and are used.
    pub named: Vec<(String, Expr)>,
    /// What the `.cfg` gives a value.
    pub fixed: Vec<(String, Fixed)>,
    pub variables: Vec<Declared>,
    pub assumptions: Vec<Expr>,
    /// More of them, about quorums, rounds, values and leaders. A run must satisfy them. A proof uses only those about
    /// a [quorum system](Constant::Quorums).
    pub side_conditions: Vec<Expr>,
    /// It includes what is assumed of distinguished processes.
    pub init: Expr,
    pub next: Expr,
    pub fairness: Vec<Fairness>,
    pub checks: Vec<Check>,
    pub caveats: Vec<String>,
    pub warnings: Vec<Warning>,
    /// The budget for the constant expressions that are evaluated as it is read.
    pub reading: Budget,
}

/// What the `.cfg` gives the constants that a proof leaves open.
#[derive(Clone, Default)]
pub struct Examples {
    /// The elements of the sets of processes. A proof takes processes to be unlike all other values.
    /// That covers sets like these only if no value of their kind is compared with a process.
    pub processes: Vec<Value>,
    /// The values that index a variable beside the processes, such as a single process of PlusCal.
    /// The verdict states that they are not among them.
    pub others: Vec<Value>,
    /// The parameters that have a value, with it.
    pub parameters: Vec<(usize, i64)>,
    /// The sets of values that the model has no example of. They may overlap others.
    pub invented: Vec<usize>,
    /// The sets of values that the text defines as ranges. A longer range has each greater number.
    pub ranges: Vec<usize>,
    /// Whether the processes of a run are named like `processes`, which is so unless the main module declares them.
    pub are_copied: bool,
    /// The text computes with the numbers of the processes, and leaves it to the model which set has which.
    pub can_trade_numbers: bool,
}

impl Examples {
    /// Whether some process is not a model value, and so can be written down elsewhere.
    pub fn are_plain(&self) -> bool {
        self.processes.iter().any(|example| !matches!(example, Value::Name(_)))
    }

    /// The least process, if they are all numbers.
    pub fn first_number(&self) -> Option<i64> {
        let numbers = self.processes.iter().map(|it| if let Value::Int(number) = it { Some(*number) } else { None });
        numbers.collect::<Option<Vec<_>>>()?.into_iter().min()
    }

    /// The same, if they also have no gap.
    pub fn first_in_a_row(&self) -> Option<i64> {
        let has_all =
            |&first: &i64| (first..).take(self.processes.len()).all(|it| self.processes.contains(&Value::Int(it)));
        self.first_number().filter(has_all)
    }

    /// Whether a larger set of the same kind could have this value, which is no model value. With no
    /// example, the processes could be numbers or strings.
    pub fn are_like(&self, value: &Value) -> bool {
        match value {
            Value::Name(_) => false,
            Value::Int(_) | Value::Text(_) if self.processes.is_empty() => true,
            _ => self.processes.iter().any(|example| discriminant(example) == discriminant(value)),
        }
    }

    /// Whether a proof has to reckon with this value being a process.
    pub fn may_include(&self, value: &Value) -> bool {
        self.processes.contains(value) || (self.are_like(value) && !self.others.contains(value))
    }
}

#[derive(Clone)]
pub struct Declared {
    pub name: String,
    pub place: Place,
}

#[derive(Clone)]
pub enum Constant {
    /// A natural number: this parameter.
    Number(usize),
    /// A set of processes, whose size is this parameter.
    Processes(usize),
    /// Any one process of this set.
    Process(Expr),
    /// Any function from the first set, of rounds, to the second, of processes.
    Leaders(Expr, Expr),
    /// Any number from `least` on, at which the rounds end. Its name can be that of the set of them.
    LastRound {
        least: i64,
        example: i64,
        names_set: bool,
        /// By how much the last round is above what the text has by this name.
        shift: i64,
    },
    /// Any set that is not empty, of which these are an example. Its members are unlike all other values.
    Values(Vec<Value>),
    /// The same, where a rewriting has picked one member to follow. See [`Slot`].
    Slots(Vec<Value>),
    /// Any family of subsets of this set of processes that is not empty. Only a rewriting can give it a meaning.
    Quorums(Expr),
    Fixed,
}

/// What is known of a member of [`Constant::Slots`]. In an expression that constant is the set of the others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Followed,
    /// Any one of the others, and not always the same.
    Another,
}

impl Slot {
    /// No model value has this name.
    fn name(self) -> &'static str {
        if self == Slot::Followed { "(this slot)" } else { "(another slot)" }
    }

    pub fn value(self) -> Value {
        Value::Name(self.name().into())
    }

    pub fn of(value: &Value) -> Option<Slot> {
        [Slot::Followed, Slot::Another]
            .into_iter()
            .find(|it| matches!(value, Value::Name(name) if **name == *it.name()))
    }

    pub fn is_another(value: &Value) -> bool {
        Slot::of(value) == Some(Slot::Another)
    }
}

#[derive(Clone)]
pub struct Region {
    /// The constants that it is a subset of. It is disjoint from the others.
    pub inside: Vec<usize>,
    pub size: Linear<NoState>,
}

/// `WF` or `SF`, for all values of some bound names.
#[derive(Clone)]
pub struct Fairness {
    pub bounds: Vec<(Binder, Expr)>,
    pub action: Expr,
    pub subscript: Expr,
    pub strong: bool,
}

/// A property. An invariant stands under `[]`.
#[derive(Clone)]
pub struct Check {
    pub name: String,
    pub place: Place,
    /// One that cannot be read does not stop the others.
    pub formula: Result<Expr, Problem>,
}

impl Spec {
    /// The position of a place in the main module.
    pub fn position(&self, place: Place) -> Option<Position> {
        place.position(&self.files)
    }

    /// The files that it was read from, but for the main one.
    pub fn other_files(&self) -> Vec<Source> {
        self.files[1..].iter().filter(|file| ![HELPERS_FILE, SETTING_FILE].contains(&&*file.name)).cloned().collect()
    }

    pub fn formula(&self, property: usize) -> Result<&Expr, Error> {
        self.checks[property].formula.as_ref().map_err(|problem| problem.clone().report(&self.files))
    }

    /// The least that the last round can be, and what it is in the example.
    pub fn last_round(&self) -> Option<(i64, i64)> {
        self.constants.iter().find_map(|(_, constant)| match *constant {
            Constant::LastRound { least, example, .. } => Some((least, example)),
            _ => None,
        })
    }

    /// The sets of processes, each with the parameter for its size.
    pub fn sets(&self) -> impl Iterator<Item = (usize, usize)> {
        let each = self.constants.iter().enumerate();
        each.filter_map(|(c, (_, it))| if let Constant::Processes(size) = it { Some((c, *size)) } else { None })
    }

    /// The sets of values, each with its example.
    pub fn values(&self) -> impl Iterator<Item = (usize, &[Value])> {
        let each = self.constants.iter().enumerate();
        each.filter_map(|(c, (_, it))| if let Constant::Values(example) = it { Some((c, &example[..])) } else { None })
    }

    /// The set of processes that a constant is a quorum system of, if it is one.
    pub fn quorum_base(&self, constant: usize) -> Option<&Expr> {
        if let Constant::Quorums(base) = &self.constants[constant].1 { Some(base) } else { None }
    }

    /// The first family of quorums that is not given by size.
    pub fn quorum_system(&self) -> Option<&Declared> {
        (0..self.constants.len()).find(|&c| self.quorum_base(c).is_some()).map(|c| &self.constants[c].0)
    }

    /// Refuses such a family, for the translations that cannot follow it.
    pub fn check_quorums(&self) -> Result<(), Error> {
        let Some(it) = self.quorum_system() else { return Ok(()) };
        let message =
            format!("`{}` is not read as all sets of some size, so only that its sets meet is followed", it.name);
        Err(it.place.problem(message).report(&self.files))
    }

    /// Whether the behaviours or this property have a `CHOOSE`.
    pub fn chooses(&self, property: usize) -> bool {
        let fair = self
            .fairness
            .iter()
            .flat_map(|each| each.bounds.iter().map(|(_, set)| set).chain([&each.action, &each.subscript]));
        let mut all = [&self.init, &self.next].into_iter().chain(fair).chain(&self.checks[property].formula);
        all.any(|expr| expr.any(&|op| matches!(op, Op::Choose(_))))
    }

    /// The operators that are not read, in the behaviours and in a property, each with the reason.
    pub fn unread(&self, property: usize) -> IndexMap<Place, String> {
        let mut found = IndexMap::new();
        for root in [&self.init, &self.next].into_iter().chain(&self.checks[property].formula) {
            root.walk(&mut |it| found.extend(it.unsupported().map(|why| (it.place, why.to_owned()))));
        }
        found
    }

    /// Whether the property has a part `[][A]_v`.
    pub fn speaks_of_steps(&self, property: usize) -> bool {
        self.checks[property].formula.iter().any(|formula| formula.any(&|op| *op == Op::Stuttering))
    }

    pub fn headings(&self) -> Vec<Heading> {
        let heading = |check: &Check| Heading {
            name: check.name.clone(),
            liveness: check.formula.as_ref().is_ok_and(|formula| formula.promises(true)),
            role: Role::Claim,
            position: self.position(check.place),
        };
        self.checks.iter().map(heading).collect()
    }
}
