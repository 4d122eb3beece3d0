//! What expressions are evaluated in: the sets of processes, and the processes that have a name.

use super::logic::{FieldId, Logic, Proposition, TermId};
use super::stop::{Outcome, refuse};
use super::sym::{Sym, Truth};
use crate::lang::tla::expr::{Binder, Scope};
use crate::lang::tla::spec::{Constant, Spec};
use crate::lang::tla::value::Value;
use crate::logic::bdd::{Bdd, Cube, Manager};
use crate::logic::{Cond, Linear, Overflow, Var};
use indexmap::IndexMap;
use std::cell::{Cell, RefCell};

/// The name and the size of each region.
pub type Regions = Vec<(String, Linear<TermId>)>;

#[derive(Clone)]
pub struct Evaluator<'d> {
    pub spec: &'d Spec,
    pub logic: Logic<'d>,
    /// If processes are numbers: the last before each region, and the last of all.
    pub cuts: Vec<Linear<TermId>>,
    /// The flags of the constants that are processes, and all flags that exactly one process has.
    pub distinguished: IndexMap<usize, FieldId>,
    pub named: RefCell<Vec<FieldId>>,
    /// For each set, the field that says what `CHOOSE` takes from it.
    pub choices: RefCell<IndexMap<Value, FieldId>>,
    /// A test that each process always passes. It is `TRUE` until the moves are known.
    pub reachable: Cell<Bdd<'d>>,
}

impl<'d> std::ops::Deref for Evaluator<'d> {
    type Target = Logic<'d>;

    fn deref(&self) -> &Logic<'d> {
        &self.logic
    }
}

impl<'d> Evaluator<'d> {
    pub fn new(spec: &'d Spec, diagrams: &'d Manager, cuts: Vec<Linear<TermId>>, regions: Regions) -> Self {
        let (names, sizes) = regions.into_iter().map(|(name, size)| (Value::Name(name.into()), size)).unzip();
        let mut logic = Logic::new(diagrams, sizes);
        logic.symbols.get_mut().params = spec.params.clone();
        logic.add_field(String::new(), names, true);
        let (distinguished, named, choices) = Default::default();
        let mut model = Evaluator { spec, logic, cuts, distinguished, named, choices, reachable: Cell::new(Bdd::TRUE) };
        for (index, (declared, constant)) in spec.constants.iter().enumerate() {
            if let Constant::Process(_) = constant {
                model.distinguished.insert(index, model.add_name(declared.name.clone()));
            }
        }
        model
    }

    pub fn add_name(&self, name: String) -> FieldId {
        let flag = self.add_flag(name, true);
        self.named.borrow_mut().push(flag);
        flag
    }

    /// The result, unless some arithmetic on the way to it has overflowed.
    pub fn unless_overflowed<T>(&self, result: Outcome<T>) -> Outcome<T> {
        if self.overflowed.get() {
            Err(self.spec.next.problem(format!("{Overflow}, in this action or a property")).into())
        } else {
            result
        }
    }

    /// The `ASSUME`s, as conditions on the parameters.
    pub fn assumptions(&self) -> Outcome<(Bdd<'d>, Vec<Cond<TermId>>)> {
        let mut all = Vec::new();
        for assumption in &self.spec.assumptions {
            let Truth { yes: truth, no } = self.truth(assumption, &Env::default())?;
            if !truth
                .atoms()
                .into_iter()
                .all(|id| matches!(self.atom(id), Proposition::Holds(term) if !term.vars().any(Var::is_state)))
            {
                return refuse(
                    assumption,
                    "this assumption is not about sizes and parameters alone",
                    "make it a conjunct of the initial predicate",
                );
            }
            if truth == Bdd::FALSE {
                return refuse(
                    assumption,
                    "this assumption is false, or has no value",
                    "check the constants in the .cfg",
                );
            }
            if !self.refuted(!truth & !no) {
                return refuse(
                    assumption,
                    "it cannot be told exactly for which sizes this assumption holds",
                    "write it without a quantifier over numbers, as in `N % 3 = 1`",
                );
            }
            all.push(truth);
        }
        // One that follows from the others, such as `N \in Nat`, would only lengthen each verdict.
        let mut kept = Vec::new();
        while let Some(first) = (!all.is_empty()).then(|| all.remove(0)) {
            kept.extend((!self.refuted(Bdd::all(all.iter().chain(&kept).copied()) & !first)).then_some(first));
        }
        let case = |cube: Cube| Cond::all(self.inequalities(&cube).into_iter().map(Cond::atom));
        let conds = kept.iter().map(|truth| Cond::any(truth.cover(Bdd::TRUE).into_iter().map(case))).collect();
        Ok((Bdd::all(kept), conds))
    }
}

/// The values of the names in scope.
#[derive(Clone, Default)]
pub struct Env<'a, 'd> {
    pub bound: Scope<Binder, Sym<'d>>,
    pub now: &'a [Option<Sym<'d>>],
    pub next: &'a [Option<Sym<'d>>],
}

impl<'d> Env<'_, 'd> {
    pub fn with(&self, binder: Binder, value: Sym<'d>) -> Self {
        Env { bound: self.bound.with(binder, value), ..*self }
    }
}
