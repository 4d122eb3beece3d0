//! Writes a plan as a system of the hub.
//!
//! `declarations` has its variables, messages and choices, `formulas` its expressions, and `rules` its statements.

mod declarations;
mod formulas;
mod rules;
mod writer;

use super::logic::{Formula, Sum};
use super::meaning::{Goal, Machine};
use super::plan::{Plan, Storage, assumed};
use crate::lang::tla::draft::Draft;
use crate::lang::tla::spec::Spec;
use crate::logic::Role;
use crate::system::build::{join, node, truth};
use crate::system::expr::{Connective, Expr, ExprKind, VariableId};
use crate::system::model::Claim;
use std::collections::BTreeMap;
use writer::Writer;
pub use writer::{Bounds, Slots, tag};

pub struct Written {
    /// All its claims are parts of the one property.
    pub draft: Draft,
    /// The variables or the choices of each cell, the variable of each flag, and the variable for a process's region.
    pub(super) cells: BTreeMap<usize, Slots>,
    pub(super) flags: BTreeMap<usize, VariableId>,
    pub(super) region: Option<VariableId>,
}

/// A system that has only the parameters and the assumptions.
pub fn constants(spec: &Spec, machine: &Machine) -> Written {
    let storage = Storage::new(spec, machine, &[]);
    Writer::new(spec, &storage, Bounds::default(), &assumed(spec, machine)).finish()
}

pub fn system(spec: &Spec, machine: &Machine, (plan, property): (&Plan, usize), bounds: Bounds) -> Written {
    let (storage, check) = (&plan.storage, &spec.checks[property]);
    let some = storage.size(storage.correct()).plus(-1, &Sum::from(1)).is_natural();
    let assumed = assumed(spec, machine) & if plan.needs_a_process() { some } else { Formula::from(true) };
    let mut writer = Writer::new(spec, storage, bounds, &assumed);
    writer.declare(plan);
    let init = writer.formula(&plan.init, true);
    writer.draft.system.inits.push(init);
    plan.rules.iter().for_each(|rule| writer.rule(rule));
    let goals: Vec<Expr> = plan.goals.iter().map(|goal| writer.goal(goal)).collect();
    let goals = if goals.is_empty() { vec![truth(false)] } else { goals };
    let span = Draft::span(check.place);
    let claim = |goal| Claim {
        name: check.name.clone(),
        role: Role::Claim,
        formula: node(ExprKind::Not(goal)),
        span: span.clone(),
    };
    writer.draft.system.properties = goals.into_iter().map(claim).collect();
    writer.finish()
}

impl Writer<'_> {
    fn goal(&mut self, goal: &Goal) -> Expr {
        match goal {
            Goal::Now(formula) => self.formula(formula, true),
            Goal::Later(inner) => node(ExprKind::Eventually(self.goal(inner))),
            Goal::All(parts) | Goal::Any(parts) => {
                let parts = parts.iter().map(|part| self.goal(part)).collect();
                join(if matches!(goal, Goal::All(_)) { Connective::And } else { Connective::Or }, parts)
            }
            Goal::Exists(var, inner) => {
                let (binder, body) = self.binding(*var, |writer| writer.goal(inner));
                node(ExprKind::Exists(binder, body))
            }
        }
    }

    fn finish(self) -> Written {
        Written { draft: self.draft, cells: self.cells, flags: self.flags, region: self.region }
    }
}
