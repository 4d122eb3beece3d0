//! Gives values to the unknowns of a template.

use super::model::{Automaton, Rule, Update};
use super::vars::{Cond, Derived, Linear, Property, Symbols, Var};
use crate::logic::ArithmeticError;
use crate::source::Error;
use std::sync::Arc;

/// Rewrites terms over a template's symbols into terms over symbols that have no unknowns.
pub struct Instantiation<'a> {
    pub symbols: Symbols,
    unknowns: &'a [i64],
    derived: Vec<Linear>,
}

impl<'a> Instantiation<'a> {
    pub fn new(template: &Symbols, unknowns: &'a [i64]) -> Result<Self, ArithmeticError> {
        let symbols = Symbols { unknowns: Vec::new(), derived: Default::default(), ..template.clone() };
        let mut this = Instantiation { symbols, unknowns, derived: Vec::new() };
        for &value in unknowns {
            Linear::number(value.into())?;
        }
        for derived in &template.derived {
            let image = match derived {
                Derived::Quotient { dividend, divisor } => this.symbols.floor(this.term(dividend)?, *divisor)?,
                Derived::Product { unknown, factor } => this.term(&(*factor).into())?.times(unknowns[unknown.0])?,
            };
            this.derived.push(image);
        }
        Ok(this)
    }

    pub fn term(&self, term: &Linear) -> Result<Linear, ArithmeticError> {
        Ok(term.substitute(|var| match var {
            Var::Unknown(id) => Some(Linear::default().with_constant(self.unknowns[id.0])),
            Var::Derived(id) => Some(self.derived[id.0].clone()),
            _ => None,
        })?)
    }

    pub fn cond(&self, cond: &Cond) -> Result<Cond, ArithmeticError> {
        cond.try_map(&mut |term| self.symbols.atom(self.term(term)?))
    }

    pub fn conds(&self, conds: &[Cond]) -> Result<Vec<Cond>, ArithmeticError> {
        conds.iter().map(|cond| self.cond(cond)).collect()
    }

    fn rule(&self, rule: &Rule) -> Result<Rule, ArithmeticError> {
        let mut updates = rule.updates.clone();
        for (counter, update) in &mut updates {
            if let Update::Set(value) = update {
                *update = Update::to(*counter, self.term(value)?);
            }
        }
        updates.retain(|(_, update)| *update != Update::Add(0));
        Ok(Rule { guard: self.cond(&rule.guard)?, updates, label: rule.label.clone(), ..*rule })
    }
}

impl Automaton {
    /// The automaton with these values for its unknowns. Rules keep their positions.
    pub fn instantiate(self: &Arc<Self>, unknowns: &[i64]) -> Result<Arc<Automaton>, Error> {
        if self.symbols.unknowns.is_empty() {
            return Ok(self.clone());
        }
        let with = Instantiation::new(&self.symbols, unknowns)?;
        let property = |p: &Property| {
            Ok(Property { formula: p.formula.try_map(&mut |cond| with.cond(cond))?, name: p.name.clone(), ..*p })
        };
        Ok(Arc::new(Automaton {
            phrases: self.phrases.clone(),
            name: self.name.clone(),
            assumptions: with.conds(&self.assumptions)?,
            inits: with.conds(&self.inits)?,
            rules: self.rules.iter().map(|rule| with.rule(rule)).collect::<Result<_, _>>()?,
            properties: self.properties.iter().map(property).collect::<Result<_, ArithmeticError>>()?,
            symbols: with.symbols,
        }))
    }
}
