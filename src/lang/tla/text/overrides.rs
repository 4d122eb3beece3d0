//! What the `.cfg` puts in the place of constants and definitions.
//!
//! TLC has two kinds of replacement. `X <- Y` replaces the symbol that the main module knows as `X`.
//! `X <- [M]Y` replaces the body of the definition, and so reaches every instance of it.

use super::config::{Config, Replacement, Setting};
use super::names::Names;
use super::names::program::{Meaning, Program};
use super::names::table::SymbolId;
use super::syntax::Name;
use crate::lang::tla::expr::Level;
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::value::Value;
use crate::source::count;
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub enum Override {
    /// The same value for all arguments.
    Value(Value, Place),
    /// A value for each list of arguments.
    Table(Vec<(Vec<Value>, Value)>, Place),
    Definition(SymbolId, Place),
}

#[derive(Default)]
pub struct Overrides {
    pub symbols: FxHashMap<SymbolId, Override>,
    pub bodies: FxHashMap<SymbolId, Override>,
}

/// The symbol that the `.cfg` or the command line names.
pub fn named(names: &Names, name: &Name) -> Result<SymbolId, Problem> {
    let missing =
        || names.advise(&name.text, name.place.problem(format!("`{}` is not defined in the module", name.text)));
    names.get(&name.text).ok_or_else(missing)
}

impl Overrides {
    pub fn new(program: &mut Program, config: &Config) -> Result<Overrides, Problem> {
        let mut overrides = Overrides::default();
        // In TLC `<-` wins over `=`, and of two alike the later wins.
        let mut settings: Vec<_> = config.settings.iter().collect();
        settings.sort_by_key(|setting| !matches!(setting.to, Replacement::Value(..)));
        for setting in settings {
            overrides.add(program, setting)?;
        }
        for replacement in overrides.symbols.values() {
            if let Override::Definition(other, place) = replacement
                && let Some(Override::Definition(..)) = overrides.symbols.get(other)
            {
                let name = &program[*other].name.text;
                return Err(place.problem(format!("`{name}` cannot stand both before and after a `<-`")));
            }
        }
        Ok(overrides)
    }

    fn add(&mut self, program: &mut Program, Setting { name, module, to }: &Setting) -> Result<(), Problem> {
        let main = program.main().clone();
        let written =
            if let Replacement::Expression(text, node) = to { Some(program.define(text, node)?) } else { None };
        let found = match module {
            None => named(&main.names, name),
            Some(module) => match program.modules.get(&module.text) {
                Some(home) => named(&home.names, name),
                None => Err(module.place.problem(format!("the specification has no module {}", module.text))),
            },
        };
        let id = match (found, to) {
            // This only declares a model value.
            (Err(_), Replacement::Value(_, Value::Name(own))) if **own == *name.text => return Ok(()),
            (Err(Problem { message, help, .. }), Replacement::Value(..)) => {
                let help = help.map(|help| format!("; {help}")).unwrap_or_default();
                program.warn(
                    name.place,
                    format!("{message}, so the value of `{}` in the .cfg is not used{help}", name.text),
                );
                return Ok(());
            }
            (found, _) => found?,
        };
        let symbol = &program[id];
        match program[program.original(id)].meaning {
            Meaning::Variable | Meaning::Instance => {
                return Err(name.place.problem(format!("`{}` is neither a constant nor a definition", name.text)));
            }
            Meaning::Constant if module.is_some() => {
                return Err(name.place.problem(format!("`{}` is a constant, so it takes no `[module]`", name.text)));
            }
            _ => {}
        }
        let (table, key) =
            if module.is_some() { (&mut self.bodies, program.original(id)) } else { (&mut self.symbols, id) };
        let takes = |given: usize| match program[key].parameters.len() {
            arity if arity == given => Ok(()),
            arity => {
                Err(name.place.problem(format!("`{}` takes {}", name.text, count(arity, "argument", "arguments"))))
            }
        };
        let replacement = match to {
            Replacement::Value(arguments, value) if arguments.is_empty() => Override::Value(value.clone(), name.place),
            Replacement::Value(arguments, value) => {
                takes(arguments.len())?;
                let rows = if let Some(Override::Table(rows, _)) = table.remove(&key) { rows } else { Vec::new() };
                Override::Table([rows, vec![(arguments.clone(), value.clone())]].concat(), name.place)
            }
            Replacement::Definition(other) | Replacement::Expression(other, _) => {
                let new = written.map_or_else(|| named(&main.names, other), Ok)?;
                takes(program[new].parameters.len())?;
                if program[key].parameters != program[new].parameters
                    || matches!(program[new].meaning, Meaning::Instance)
                {
                    return Err(other.place.problem(format!("`{}` cannot stand for `{}`", other.text, name.text)));
                }
                if matches!(symbol.meaning, Meaning::Constant) && program[new].level > Level::Constant {
                    return Err(other
                        .place
                        .problem(format!("`{}` is not constant, and `{}` is", other.text, name.text)));
                }
                Override::Definition(new, other.place)
            }
        };
        if table.insert(key, replacement).is_some() {
            program.warn(name.place, format!("the .cfg gives `{}` twice, and as in TLC only one counts", name.text));
        }
        Ok(())
    }
}
