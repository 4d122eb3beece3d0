//! A system that has passed its checks, with what the lowering needs to know of it.

use crate::logic::Linear;
use crate::logic::Signature;
use crate::logic::var::NoState;
use crate::lower::ground::constants;
use crate::source::{Error, Source};
use crate::system::expr::{Binder, BinderId, Expr, ExprKind};
use crate::system::model::{Claim, System};
use crate::system::typing::{self, Usage};
use crate::system::value::{Family, Sizes};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Subject {
    pub system: System,
    /// The text that its spans point into.
    pub source: Arc<Source>,
    pub usage: Usage,
    /// If it was made from another model, for one property: the sizes that it was made with. All its claims are then
    /// parts of that property.
    pub made_with: Option<Sizes>,
    pub signature: Signature<NoState>,
    pub correct: Linear<NoState>,
    pub byzantine: Linear<NoState>,
    /// For a name that ranges over blocks, how often the text takes its parent in a row.
    ancestors: FxHashMap<BinderId, usize>,
}

impl Subject {
    pub fn new(system: System, source: Arc<Source>) -> Result<Subject, Error> {
        // Its proofs of liveness rest on the fairness of the rules.
        if !system.is_fair && system.properties.iter().any(Claim::is_liveness) {
            return Err(Error::new("a property that states its own fairness cannot be lowered lazily"));
        }
        let (protocol, usage) = (constants(&system, &source)?, typing::check(&system, &source)?);
        let mut ancestors = FxHashMap::default();
        for expr in system.expressions().flat_map(Expr::all).filter(|expr| matches!(*expr.kind, ExprKind::Parent(_))) {
            let (mut inner, mut depth) = (expr, 0);
            while let ExprKind::Parent(block) = inner.meaning() {
                (inner, depth) = (block, depth + 1);
            }
            if let ExprKind::Bound(id) = inner.meaning() {
                let known: &mut usize = ancestors.entry(*id).or_default();
                *known = depth.max(*known);
            }
        }
        let (correct, byzantine) = (protocol.correct.cast(), protocol.byzantine.cast());
        Ok(Subject {
            signature: protocol.signature.cast(),
            correct,
            byzantine,
            system,
            source,
            usage,
            made_with: None,
            ancestors,
        })
    }

    /// The claims that all hold just if a property does.
    pub fn claims(&self, property: usize) -> &[Claim] {
        if self.made_with.is_some() { &self.system.properties } else { &self.system.properties[property..=property] }
    }

    /// How many blocks on the way to the genesis block the classes of this name tell apart.
    pub fn depth(&self, binder: &Binder) -> usize {
        1 + self.ancestors.get(&binder.id).copied().unwrap_or(0).min(MAX_ANCESTORS)
    }

    /// The family of an expression's values, if they have one.
    pub fn family(&self, expr: &Expr) -> Option<Family> {
        match expr.meaning() {
            ExprKind::Variable(id) | ExprKind::Entry(id, _) => self.system.variables[id.0].sort.family(),
            ExprKind::Choice(id, _) => self.system.choices[id.0].sort.family(),
            ExprKind::Bound(id) => self.usage.binders[id].family(),
            ExprKind::RoundOf(_) => Some(Family::Rounds),
            ExprKind::Parent(_) => Some(Family::Blocks),
            ExprKind::Compute(a, _, b) | ExprKind::If(_, a, b) => self.family(a).or_else(|| self.family(b)),
            _ => None,
        }
    }

    pub fn has_byzantine(&self) -> bool {
        self.byzantine.as_number() != Some(0)
    }
}

/// Further ancestors are known only by what may be true of them.
const MAX_ANCESTORS: usize = 3;
