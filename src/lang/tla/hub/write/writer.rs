//! A plan as far as it has been written, and the names that are in scope.

use crate::lang::tla::draft::Draft;
use crate::lang::tla::hub::logic::{Formula, Sort as Kind, Var};
use crate::lang::tla::hub::meaning::Layout;
use crate::lang::tla::hub::plan::{Joint, Storage};
use crate::lang::tla::spec::Spec;
use crate::system::build::number;
use crate::system::expr::{Binder, BinderId, MessageId, VariableId};
use crate::system::value::{Family, Sizes, Sort, Value};
use std::collections::BTreeMap;

/// How far the rounds and the values go.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    /// Without one, any round may be past the last, and any may not be.
    pub last_round: Option<i64>,
    /// Those of the system's types.
    pub sizes: Sizes,
}

/// The variables of a local cell, or the choices that are the first value of a shared one.
#[derive(Clone, Default)]
pub struct Slots {
    /// It has one if it has several shapes. Its values are in the order of those.
    pub tag: Option<usize>,
    /// For each shape and leaf but a process.
    pub payloads: BTreeMap<(usize, usize), usize>,
}

/// The messages that say that a shared cell takes one of its shapes, and that it gives it up.
#[derive(Clone, Copy, Default)]
pub struct Turns {
    pub enter: Option<MessageId>,
    pub leave: Option<MessageId>,
    /// Once it has been given up, it is never taken again.
    pub is_once: bool,
}

pub struct Writer<'a> {
    pub spec: &'a Spec,
    pub storage: &'a Storage,
    pub bounds: Bounds,
    pub draft: Draft,
    pub cells: BTreeMap<usize, Slots>,
    pub turns: BTreeMap<(usize, usize), Turns>,
    /// The shared cells that are kept together, and the turns of each of their phases.
    pub phases: (Joint, Vec<Turns>),
    pub messages: BTreeMap<usize, MessageId>,
    pub flags: BTreeMap<usize, VariableId>,
    pub region: Option<VariableId>,
    /// The names in scope, and how many there have been.
    pub scope: Vec<(Var, BinderId)>,
    binders: usize,
    /// The process whose variables can be read here.
    pub subject: Option<Var>,
    /// Whether a receive count may be written where it is only asked to be large.
    pub may_receive: bool,
    /// Only the parameters can be read here.
    pub is_constant: bool,
}

/// The value of the tag for one shape of a cell.
pub fn tag(layout: &Layout, cell: usize, shape: usize) -> Value {
    Value::Name(format!("{}#{shape}", layout[cell].shapes()[shape].label()).into())
}

impl<'a> Writer<'a> {
    pub fn new(spec: &'a Spec, storage: &'a Storage, bounds: Bounds, assumed: &Formula) -> Self {
        let (cells, turns, phases, messages, flags, region, scope, binders, subject) = Default::default();
        let mut writer = Writer {
            spec,
            storage,
            bounds,
            draft: Draft::new(spec),
            cells,
            turns,
            phases,
            messages,
            flags,
            region,
            scope,
            binders,
            subject,
            may_receive: true,
            is_constant: true,
        };
        writer.draft.system.assumptions = vec![writer.formula(assumed, true)];
        writer.draft.system.processes = writer.sum(&storage.size(u64::MAX), true).unwrap_or(number(1));
        writer.draft.system.faults.byzantine =
            storage.faulty.and_then(|region| writer.sum(&storage.size(1 << region), true));
        writer.is_constant = false;
        writer
    }

    pub fn sort(&mut self, kind: Kind) -> Sort {
        let (family, name) = match kind {
            Kind::Member(set) => {
                let number = self.spec.values().position(|(other, _)| other == set).expect("it is a set of values");
                (Family::Values(number), self.spec.constants[set].0.name.as_str())
            }
            Kind::Identity => (Family::Values(self.spec.values().count()), "Identity"),
            Kind::Round | Kind::Process => (Family::Rounds, "Round"),
        };
        // A number of identities would bound the number of processes.
        let sort = Sort::of(family, name, if kind == Kind::Identity { Sizes::default() } else { self.bounds.sizes });
        if self.draft.system.families.iter().all(|(_, other)| *other != sort) {
            self.draft.system.families.push((name.into(), sort.clone()));
        }
        sort
    }

    /// Puts a name in scope.
    pub fn bind(&mut self, var: Var) -> Binder {
        self.binders += 1;
        self.scope.push((var, BinderId(self.binders)));
        Binder { id: BinderId(self.binders), sort: self.sort(var.sort), span: 0..0 }
    }

    pub fn binding<T>(&mut self, var: Var, work: impl FnOnce(&mut Self) -> T) -> (Binder, T) {
        let result = (self.bind(var), work(self));
        self.scope.pop();
        result
    }
}
