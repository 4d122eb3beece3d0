//! The names that are in force at a place, and the one lookup.

use super::program::{Meaning, Resolver, Symbol};
use super::standard;
use super::table::SymbolId;
use crate::lang::tla::expr::Level;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::text::syntax::Name;
use std::rc::Rc;

/// The most symbols in a specification, with each definition counted once for each instance.
const MAX_SYMBOLS: usize = 500_000;

impl Resolver {
    /// The meaning of a name here.
    pub(super) fn find(&self, name: &str) -> Option<SymbolId> {
        self.here.names.get(name).or_else(|| self.program.language.get(name))
    }

    /// The error for a name that has no meaning here.
    pub(super) fn undefined(&self, name: &Name) -> Problem {
        let shown = if &*name.text == "-." { "-" } else { &name.text };
        let problem = name.place.problem(format!("`{shown}` is not defined"));
        let is_further_down = self.here.written.iter().any(|other| other.text == name.text);
        match standard::home(&name.text) {
            _ if is_further_down => problem.help("a name must be defined above its uses; recursion is not supported"),
            Some(module) => problem.help(format!("add {module} to EXTENDS")),
            None if shown == "self" => {
                problem.help("only a process of a set has `self`, and not in a set of first values")
            }
            None => self.here.names.advise(&name.text, problem),
        }
    }

    /// Makes a symbol that is in no scope yet.
    pub(super) fn symbol(
        &mut self,
        name: &Name,
        parameters: Vec<usize>,
        meaning: Meaning,
    ) -> Result<SymbolId, Problem> {
        if self.program.symbols.len() >= MAX_SYMBOLS {
            let message = format!("there are too many names, with those of each instance: the limit is {MAX_SYMBOLS}");
            return Err(name.place.problem(message));
        }
        let level = match &meaning {
            Meaning::Variable => Level::State,
            Meaning::Defined(_, body) => body.level,
            Meaning::Instantiated(_, original) => self.program[*original].level,
            _ => Level::Constant,
        };
        let (name, is_nested) = (name.clone(), self.here.is_nested);
        self.program.symbols.push(Symbol {
            name,
            parameters,
            level,
            meaning,
            is_nested,
            has_context: false,
            is_recursive: false,
        });
        Ok(SymbolId(self.program.symbols.len() - 1))
    }

    /// Puts a symbol in scope under its own name, which must be new.
    pub(super) fn introduce(&mut self, id: SymbolId) -> Result<SymbolId, Problem> {
        let name = &self.program[id].name;
        match self.find(&name.text) {
            Some(other) => Err(self.clash(name, other)),
            None => {
                self.here.names.table.insert(name.text.clone(), id);
                Ok(id)
            }
        }
    }

    pub(super) fn clash(&self, name: &Name, other: SymbolId) -> Problem {
        let other = &self.program[self.program.original(other)];
        let (source, text) = (&self.program.files[other.name.place.file], &name.text);
        let first = match (&other.meaning, standard::home(text)) {
            (Meaning::Builtin, Some(module)) => format!("in the module {module}"),
            (Meaning::Builtin, None) => "as a part of TLA+".into(),
            _ => format!("in line {} of {}", source.position(other.name.place.start).line, source.name),
        };
        name.place.problem(format!("`{text}` is defined twice: first {first}")).help("TLA+ lets no name hide another")
    }

    /// Puts in scope a symbol that `by` brings from another module. Of two definitions that take
    /// the same number of arguments, SANY keeps the first.
    pub(super) fn import(&mut self, text: &Rc<str>, id: SymbolId, by: &Name) -> Result<(), Problem> {
        let first = *self.here.names.table.entry(text.clone()).or_insert(id);
        let [old, new] = [first, id].map(|id| &self.program[self.program.original(id)]);
        let is_declared = |symbol: &Symbol| matches!(symbol.meaning, Meaning::Constant | Meaning::Variable);
        if first == id || (std::ptr::eq(old, new) && !old.has_context) {
            return Ok(());
        }
        if is_declared(old)
            || is_declared(new)
            || self.program[first].parameters.len() != self.program[id].parameters.len()
        {
            return Err(self.clash(&Name { text: text.clone(), place: by.place }, first));
        }
        let message =
            format!("`{text}` is defined already, so as in TLC its definition in {} is not used here", by.text);
        self.program.warn(by.place, message);
        Ok(())
    }

    /// Reads something inside an expression. The names that it introduces end with it.
    pub(super) fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Problem>) -> Result<T, Problem> {
        let (size, was_nested) = (self.here.names.table.len(), std::mem::replace(&mut self.here.is_nested, true));
        let result = read(self);
        self.here.names.table.truncate(size);
        self.here.is_nested = was_nested;
        result
    }
}
