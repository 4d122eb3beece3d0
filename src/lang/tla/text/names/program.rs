//! The modules of a specification, with a symbol for every use of a name.

use super::table::{Names, SymbolId};
use crate::lang::tla::expr::{Level, Op};
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::text::syntax::{Claim, Name, Node};
use crate::source::{Source, Warning};
use indexmap::IndexMap;
use std::path::PathBuf;
use std::rc::Rc;

pub struct Symbol {
    pub name: Name,
    /// For each parameter, how many arguments it takes in turn.
    pub parameters: Vec<usize>,
    /// Its level where its arguments are constants.
    pub level: Level,
    pub meaning: Meaning,
    /// Whether it is made inside an expression, and so can mention bound names.
    pub is_nested: bool,
    /// Whether the module in which it is first defined has constants or variables.
    pub has_context: bool,
    /// Whether its definition can mention it.
    pub is_recursive: bool,
}

#[derive(Clone)]
pub enum Meaning {
    Constant,
    Variable,
    /// A parameter of a definition, or a name that a quantifier binds.
    Bound,
    /// An operator of the language or of a standard module.
    Builtin,
    /// A definition, with its parameters.
    Defined(Rc<[SymbolId]>, Rc<Term>),
    /// What `RECURSIVE` announces, until it is defined.
    Announced,
    /// A definition of another module, as an `INSTANCE` gives it.
    Instantiated(Rc<Instantiation>, SymbolId),
    /// The `I` of `I == INSTANCE M`. Its definitions have names such as `I!Op`.
    Instance,
}

pub struct Instantiation {
    /// `I!`, or nothing.
    pub prefix: String,
    pub parameters: Vec<SymbolId>,
    /// What each constant and variable of the module stands for.
    pub substitutions: Vec<(SymbolId, Rc<Term>)>,
}

/// An expression whose names are resolved.
pub struct Term {
    pub head: Head,
    pub args: Vec<Rc<Term>>,
    pub place: Place,
    /// At least this. The arguments of definitions are not counted.
    pub level: Level,
}

pub enum Head {
    /// A symbol, applied to the arguments.
    Apply(SymbolId),
    /// An operator that is passed to another.
    Operator(SymbolId),
    Op(Op),
    /// An operator whose last argument can mention the symbol.
    Bind(fn(usize) -> Op, SymbolId),
    /// `<<A>>_v`.
    MustChange,
    /// `CHOOSE v : v \notin S`, with `S` for its argument.
    Outside,
    /// It is TLA+, but tav cannot read it. That matters only if it is used.
    Unsupported(Problem),
    /// TLC could not read it either. That too matters only if it is used.
    Mistake(Problem),
}

/// A module, resolved.
#[derive(Default)]
pub struct Module {
    /// All that it can mention at its end.
    pub names: Names,
    /// What a module that extends it gets.
    pub exports: Names,
    /// Its own `ASSUME`s and `AXIOM`s, and those of the modules that it extends. As in TLC, those of
    /// an instance do not count.
    pub assumptions: Vec<(Claim, Rc<Term>)>,
    /// Those of the instances that have no name, each as a definition.
    pub inherited: Vec<SymbolId>,
}

/// A specification's modules.
#[derive(Default)]
pub struct Program {
    /// The first has the main module.
    pub files: Vec<Source>,
    pub symbols: Vec<Symbol>,
    /// The operators of the language itself.
    pub language: Names,
    /// The modules that are not inside others. The main one is the last.
    pub modules: IndexMap<Rc<str>, Rc<Module>>,
    pub warnings: Vec<Warning>,
    pub name: Option<Name>,
}

impl std::ops::Index<SymbolId> for Program {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0]
    }
}

impl Program {
    /// Reads the module in `source`, and those that it uses.
    pub fn read(source: &Source, includes: &[PathBuf]) -> Result<Program, crate::source::Error> {
        let mut resolver = Resolver { includes: includes.to_vec(), ..Resolver::default() };
        resolver.program.files.push(source.clone());
        match resolver.load_main() {
            Ok(()) => Ok(resolver.program),
            Err(problem) => Err(problem.report(&resolver.program.files)),
        }
    }

    /// A symbol for an expression that is read as if it stood at the end of the main module.
    pub fn define(&mut self, name: &Name, node: &Node) -> Result<SymbolId, Problem> {
        let here = Surroundings { names: self.main().names.clone(), ..Surroundings::default() };
        let main = self.modules.len() - 1;
        let mut resolver = Resolver { program: std::mem::take(self), here, ..Resolver::default() };
        let defined = resolver.operator(name, &[], node);
        *self = resolver.program;
        // An `INSTANCE` in it can have added modules.
        self.modules.move_index(main, self.modules.len() - 1);
        defined
    }

    /// The name in the header of the main module.
    pub fn name(&self) -> &Name {
        self.name.as_ref().expect("the main module has been read")
    }

    pub fn main(&self) -> &Rc<Module> {
        self.modules.last().expect("the main module has been read").1
    }

    pub fn warn(&mut self, place: Place, message: impl Into<String>) {
        let warning = Warning { position: place.position(&self.files), message: message.into() };
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The constants and variables among these names.
    pub fn declarations(&self, names: &Names) -> Vec<SymbolId> {
        let is_declared = |id: &SymbolId| matches!(self[*id].meaning, Meaning::Constant | Meaning::Variable);
        names.table.values().copied().filter(is_declared).collect()
    }

    /// The definition that a symbol stands for, through all instances.
    pub fn original(&self, id: SymbolId) -> SymbolId {
        match self[id].meaning {
            Meaning::Instantiated(_, inner) => self.original(inner),
            _ => id,
        }
    }
}

/// The work of reading a [`Program`].
#[derive(Default)]
pub struct Resolver {
    pub program: Program,
    /// The modules that are being read, outermost first.
    pub loading: Vec<Rc<str>>,
    /// The offset after the main module. Others can follow it in its file.
    pub main_end: usize,
    pub here: Surroundings,
    /// More folders of modules.
    pub includes: Vec<PathBuf>,
    /// What tav knows of the library modules, once it is needed.
    pub helpers: Option<Module>,
}

/// The refusal of a `CHOOSE v : v \notin S` whose `S` can differ from one use to the next.
pub fn not_one_set(place: Place) -> Problem {
    let problem = place.problem("this CHOOSE has no bound, and what it avoids is not one constant set");
    problem.help("give its definition a model value in the .cfg, as in `None = None`")
}

/// The module that is being read, as far as it has been read.
#[derive(Clone, Default)]
pub struct Surroundings {
    pub names: Names,
    /// The modules that are written inside this one, or inside those around it.
    pub inner: Vec<(Rc<str>, Rc<Module>)>,
    /// All the names that the module defines, also further down.
    pub written: Rc<[Name]>,
    /// What `@` stands for.
    pub old_value: Option<SymbolId>,
    /// Whether this is inside an expression.
    pub is_nested: bool,
}
