//! Resolves a module, one declaration or definition after another.

use super::program::{Meaning, Module, Resolver, Symbol, Term};
use super::table::{Names, SymbolId};
use crate::lang::tla::expr::Level;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::text::syntax::{self, Claim, Declaration, Definition, Name, Node, Unit};
use std::rc::Rc;

impl Resolver {
    /// Reads a module in the present surroundings, which it leaves as they were.
    pub(super) fn module(&mut self, written: &syntax::Module) -> Result<Module, Problem> {
        let outer = self.here.clone();
        self.here.written = written.units.iter().flat_map(|(_, unit)| unit.names()).cloned().collect();
        let mut module = Module::default();
        for name in &written.extends {
            self.extend(name, &mut module)?;
        }
        let mut own = Vec::new();
        for (_, unit) in &written.units {
            let names = self.unit(unit, &mut module)?;
            own.extend(unit.names().iter().filter_map(|name| names.get(&name.text)));
            if !matches!(unit, Unit::Local(_)) {
                module.exports.add_unread(&names);
                module.exports.table.extend(names.table);
            }
        }
        self.check_announced(&own)?;
        let has_context = !self.program.declarations(&self.here.names).is_empty();
        own.into_iter().for_each(|id| self.program.symbols[id.0].has_context = has_context);
        module.names = std::mem::replace(&mut self.here, outer).names;
        Ok(module)
    }

    fn extend(&mut self, name: &Name, module: &mut Module) -> Result<(), Problem> {
        let base = self.load(name)?;
        for (text, &id) in &base.exports.table {
            self.import(text, id, name)?;
            module.exports.table.entry(text.clone()).or_insert(id);
        }
        self.here.names.add_unread(&base.exports);
        module.exports.add_unread(&base.exports);
        module.inherited.extend(&base.inherited);
        for assumption in &base.assumptions {
            if !module.assumptions.iter().any(|other| Rc::ptr_eq(&other.1, &assumption.1)) {
                module.assumptions.push(assumption.clone());
            }
        }
        Ok(())
    }

    /// Reads the definitions of a `LET`.
    pub(super) fn definitions(&mut self, units: &[Unit]) -> Result<(), Problem> {
        let mut own = Vec::new();
        for unit in units {
            own.extend(self.unit(unit, &mut Module::default())?.table.into_values());
        }
        self.check_announced(&own)
    }

    fn check_announced(&self, symbols: &[SymbolId]) -> Result<(), Problem> {
        match symbols.iter().map(|&id| &self.program[id]).find(|symbol| matches!(symbol.meaning, Meaning::Announced)) {
            Some(symbol) => {
                Err(symbol.name.place.problem(format!("`{}` is RECURSIVE, and never defined", symbol.name.text)))
            }
            None => Ok(()),
        }
    }

    /// Puts the names of a unit in scope, and gives them. Its claims are added to `module`.
    fn unit(&mut self, unit: &Unit, module: &mut Module) -> Result<Names, Problem> {
        let mut declare = |list: &mut dyn Iterator<Item = (&Name, usize)>, meaning: Meaning| {
            list.map(|(name, arity)| self.declare(name, arity, meaning.clone())).collect::<Result<Vec<_>, _>>()
        };
        let symbols = match unit {
            Unit::Constants(list) => declare(&mut list.iter().map(|each| (&each.name, each.arity)), Meaning::Constant)?,
            Unit::Recursive(list) => {
                declare(&mut list.iter().map(|each| (&each.name, each.arity)), Meaning::Announced)?
            }
            Unit::Variables(names) => declare(&mut names.iter().map(|name| (name, 0)), Meaning::Variable)?,
            Unit::Definition(definition) => vec![self.define(definition)?],
            Unit::Claim(claim, name, body) => self.claim(*claim, name, body, module)?.into_iter().collect(),
            Unit::Local(inner) => match &**inner {
                Unit::Instance(instance) => return self.instance(instance, true, module),
                inner => return self.unit(inner, module),
            },
            Unit::Instance(instance) => return self.instance(instance, false, module),
            Unit::Module(written) => {
                let inner = Rc::new(self.module(written)?);
                self.here.inner.push((written.name.text.clone(), inner));
                Vec::new()
            }
        };
        let table = symbols.into_iter().map(|id| (self.program[id].name.text.clone(), id)).collect();
        Ok(Names { table, unread: Vec::new() })
    }

    /// SANY lets a constant or a variable be declared again, and keeps the first.
    fn declare(&mut self, name: &Name, arity: usize, meaning: Meaning) -> Result<SymbolId, Problem> {
        let is_again = |first: &SymbolId| {
            let first = &self.program[*first];
            matches!(
                (&first.meaning, &meaning),
                (Meaning::Constant, Meaning::Constant) | (Meaning::Variable, Meaning::Variable)
            ) && first.parameters.len() == arity
        };
        if let Some(first) = self.find(&name.text).filter(is_again) {
            self.program.warn(name.place, format!("`{}` is declared twice", name.text));
            return Ok(first);
        }
        let id = self.symbol(name, vec![0; arity], meaning)?;
        self.introduce(id)
    }

    pub(super) fn parameters(&mut self, list: &[Declaration]) -> Result<Vec<SymbolId>, Problem> {
        list.iter().map(|each| self.declare(&each.name, each.arity, Meaning::Bound)).collect()
    }

    /// An operator with this body, which is in no scope yet.
    pub(super) fn operator(
        &mut self,
        name: &Name,
        parameters: &[Declaration],
        body: &Node,
    ) -> Result<SymbolId, Problem> {
        let meaning =
            self.scoped(|this| Ok(Meaning::Defined(this.parameters(parameters)?.into(), this.term(body)?)))?;
        self.symbol(name, parameters.iter().map(|parameter| parameter.arity).collect(), meaning)
    }

    fn define(&mut self, Definition { name, parameters, body, is_function }: &Definition) -> Result<SymbolId, Problem> {
        let mut announced = self.find(&name.text).filter(|&id| matches!(self.program[id].meaning, Meaning::Announced));
        if *is_function && announced.is_none() {
            announced = Some(self.declare(name, 0, Meaning::Announced)?);
        }
        if let Some(parameter) = parameters.iter().find(|parameter| parameter.name.text == name.text) {
            return Err(parameter.name.place.problem(format!("`{}` is the name of the definition itself", name.text)));
        }
        let Some(announced) = announced else {
            return self.operator(name, parameters, body).and_then(|id| self.introduce(id));
        };
        if self.program[announced].parameters.len() != parameters.len() {
            return Err(name.place.problem(format!("RECURSIVE gives `{}` another number of arguments", name.text)));
        }
        // `RECURSIVE` cannot say which arguments are operators.
        self.program.symbols[announced.0].parameters = parameters.iter().map(|parameter| parameter.arity).collect();
        self.operator(name, parameters, body)?;
        // The body mentions the symbol that was announced, so the definition takes its place.
        let defined = self.program.symbols.pop().expect("the definition is the last symbol");
        self.program.symbols[announced.0] = Symbol { is_recursive: true, ..defined };
        Ok(announced)
    }

    fn claim(
        &mut self,
        claim: Claim,
        name: &Option<Name>,
        body: &Node,
        module: &mut Module,
    ) -> Result<Option<SymbolId>, Problem> {
        let term: Rc<Term> = self.scoped(|this| this.term(body))?;
        if claim != Claim::Theorem {
            if term.level > Level::Constant {
                return Err(term.place.problem("an assumption can only speak of constants"));
            }
            module.assumptions.push((claim, term.clone()));
        }
        let Some(name) = name else { return Ok(None) };
        let id = self.symbol(name, Vec::new(), Meaning::Defined(Rc::new([]), term))?;
        self.introduce(id).map(Some)
    }
}
