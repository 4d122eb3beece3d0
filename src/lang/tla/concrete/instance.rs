//! A specification with a value for each constant.

use crate::lang::tla::expr::{Binder, Expr, Scope};
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::{Constant, Spec};
use crate::lang::tla::value::Value;
use crate::logic::Var;
use crate::source::Budget;
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// The most elements of a set, and the most steps from one state.
pub const MAX_ELEMENTS: usize = 1 << 18;

pub type State = Vec<Value>;

pub type Env = Scope<Binder, Value>;

/// A specification with a value for each constant.
#[derive(Clone)]
pub struct Instance<'a> {
    pub spec: &'a Spec,
    pub constants: Vec<Value>,
    /// The processes of each of [`Spec::regions`].
    pub regions: Vec<Vec<Value>>,
    /// What `CHOOSE` takes from these sets. From any other it takes the first element.
    pub choices: FxHashMap<Value, Value>,
    budget: Budget,
    /// How many expressions may be evaluated before the budget is checked again.
    credit: Cell<u32>,
}

/// One fairness condition, with values for its bound names.
pub struct Duty<'a> {
    pub fairness: &'a crate::lang::tla::spec::Fairness,
    pub env: Env,
}

impl Duty<'_> {
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.env.iter().map(|(_, value)| value)
    }
}

impl<'a> Instance<'a> {
    /// The distinguished processes are still to be chosen.
    pub fn new(spec: &'a Spec, params: &[i64], budget: &Budget) -> Result<Self, Problem> {
        // Names are padded so that they sort by number, and differ from all model values.
        let sizes = spec
            .constants
            .iter()
            .filter_map(|(_, c)| if let Constant::Processes(size) = *c { Some(params[size]) } else { None });
        let width = sizes.max().unwrap_or(0).to_string().len();
        let names = (1..).map(|i| Value::Name(format!("p{i:0width$}").into()));
        let mut names = names.filter(|name| !spec.model_values.contains(name));
        let mut regions: Vec<Vec<Value>> = Vec::new();
        for region in &spec.regions {
            let size = region.size.eval(|var| if let Var::Param(param) = var { params[param.0] } else { 0 });
            let size = usize::try_from(size).ok().filter(|&size| size <= MAX_ELEMENTS);
            let place = spec.constants[region.inside[0]].0.place;
            let size = size.ok_or_else(|| Problem::new(place, "the sets of processes cannot have these sizes"))?;
            regions.push(names.by_ref().take(size).collect());
        }
        let value = |(c, (_, constant)): (usize, &(_, Constant))| match *constant {
            Constant::Number(param) => Value::Int(params[param]),
            _ => {
                let inside = spec.regions.iter().zip(&regions).filter(|(region, _)| region.inside.contains(&c));
                Value::set(inside.flat_map(|(_, processes)| processes).cloned())
            }
        };
        let constants = spec.constants.iter().enumerate().map(value).collect();
        Ok(Instance { constants, regions, ..Instance::bare(spec, budget) })
    }

    /// One in which no constant has a value.
    pub(super) fn bare(spec: &'a Spec, budget: &Budget) -> Self {
        let (constants, regions, choices, credit) = Default::default();
        Instance { spec, constants, regions, choices, budget: budget.clone(), credit }
    }

    /// Fails from the moment at which the budget is found to be exhausted. A false conjunct can hide
    /// such a failure, so whoever made the instance checks the budget before it believes a result.
    pub(super) fn spend(&self, expr: &Expr) -> Result<(), Problem> {
        const BETWEEN_CHECKS: u32 = 200;
        if self.credit.get() == 0 {
            self.budget.check().map_err(|exhausted| expr.problem(exhausted.to_string()))?;
            self.credit.set(BETWEEN_CHECKS);
        }
        self.credit.set(self.credit.get() - 1);
        Ok(())
    }
}
