//! Loads a module and those that it uses, and keeps what each name in them stands for.

use super::config::{Config, Name, Setting};
use super::pluscal::{Algorithm, Part};
use super::syntax::{self, Node, Place, Problem};
use crate::frontend::Warning;
use crate::source::{self, Source};
use crate::tla::expr::{Expr, Op, Scope};
use crate::tla::spec::Declared;
use crate::tla::value::Value;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::Path;
use std::rc::Rc;

/// How many modules one specification may load, instances included.
const MAX_MODULES: usize = 200;

/// Modules that come with TLC, TLAPS and Apalache. Their operators are built in, or not supported.
const STANDARD: [&str; 19] = [
    "Naturals",
    "Integers",
    "Reals",
    "Sequences",
    "FiniteSets",
    "Bags",
    "TLC",
    "TLCExt",
    "Randomization",
    "Apalache",
    "TLAPS",
    "Functions",
    "FiniteSetsExt",
    "SequencesExt",
    "FunctionTheorems",
    "FiniteSetTheorems",
    "SequenceTheorems",
    "NaturalsInduction",
    "WellFoundedInduction",
];

/// What a name stands for.
#[derive(Clone)]
pub enum Entry {
    Expr(Expr),
    /// A definition or a `LAMBDA`, expanded at each use.
    Operator(Node, Context),
    /// An expression that is read only if it is used.
    Text(Node, Context),
    /// `c <- name`, looked up in the main module.
    Alias(String, Place),
    /// `I == INSTANCE M`, with the names of that instance.
    Instance(usize),
    /// A definition that the translation of an algorithm would have.
    Translated(Rc<Algorithm>, Part),
    /// Refused if it is used.
    Unusable(Problem),
}

/// Where an expression stands.
#[derive(Clone, Default)]
pub struct Context {
    /// An index into [`Modules::tables`].
    pub table: usize,
    /// The file of the module whose `LOCAL` names are in scope.
    pub file: usize,
    pub locals: Scope<String, Entry>,
    /// In an algorithm: what its variables read as at this point of the step. As in its
    /// translation, a definition is not affected: it reads the state before the step.
    pub variables: Scope<usize, Expr>,
}

impl Context {
    /// The top level of a module.
    pub fn top(table: usize, file: usize) -> Context {
        Context { table, file, ..Context::default() }
    }

    pub fn with(&self, name: impl Into<String>, entry: Entry) -> Context {
        Context { locals: self.locals.with(name.into(), entry), ..self.clone() }
    }
}

#[derive(Default)]
pub struct Modules {
    /// The first is the main module.
    pub files: Vec<Source>,
    pub name: String,
    pub place: Place,
    /// The names of the main module, and then those of each instance.
    pub tables: Vec<IndexMap<String, Entry>>,
    pub constants: Vec<Declared>,
    pub variables: Vec<Declared>,
    pub assumptions: Vec<(Node, Context)>,
    pub warnings: Vec<Warning>,
    pub caveats: IndexSet<String>,
    /// Modules that are neither standard nor beside the file.
    pub missing: Vec<String>,
    pub binders: usize,
    /// How many nodes have been made, and how deep the expansion in progress is.
    pub work: usize,
    pub depth: usize,
    /// The definitions that are being expanded.
    pub expanding: Vec<Place>,
    /// For a table and a file other than the main one, the names that are `LOCAL` to it.
    private: FxHashMap<(usize, usize), IndexMap<String, Entry>>,
    /// The instances in which some constant or variable may stand for something of another name.
    substituted: FxHashSet<usize>,
    /// The modules that are written inside others.
    inner: Vec<String>,
    /// The sets that a `CHOOSE` avoids, each as its operators and their numbers of arguments, and the values chosen.
    pub outsiders: Vec<(Vec<(Op, usize)>, Value)>,
    loaded: Vec<(usize, String)>,
    loading: Vec<String>,
    parsed: FxHashMap<String, Rc<syntax::Module>>,
}

/// How the constants and variables of an instantiated module are replaced.
struct Substitution {
    given: FxHashMap<String, Entry>,
    outer: Context,
    place: Place,
}

impl Modules {
    /// Reads the main module, which is the first file.
    pub fn load(&mut self) -> Result<(), Problem> {
        let module = syntax::parse(&self.files[0], 0)?;
        (self.name, self.place) = (module.name.clone(), module.place);
        self.tables.push(IndexMap::new());
        self.loading.push(module.name.clone());
        self.include(&module, 0, None)
    }

    pub fn warn(&mut self, place: Place, message: String) {
        self.warnings.push(Warning { position: place.position(&self.files), message });
    }

    pub fn lookup(&self, name: &str, context: &Context) -> Option<Entry> {
        let local = context.locals.iter().find(|(other, _)| *other == name).map(|(_, entry)| entry);
        let private = || self.private.get(&(context.table, context.file))?.get(name);
        local.or_else(private).or_else(|| self.tables[context.table].get(name)).cloned()
    }

    pub fn unknown(&self, name: &str, place: Place, table: usize) -> Problem {
        // The `.cfg` and the command line can only name what the module has.
        let outside = place == self.place || self.files[place.file].name.ends_with(".cfg");
        let what = if outside {
            "is not defined in the module"
        } else {
            "is not defined, or is an operator that tav does not support"
        };
        let problem = Problem::new(place, format!("`{name}` {what}"));
        match (source::nearest(name, self.tables[table].keys().map(String::as_str)), self.missing.first()) {
            (Some(near), _) => problem.help(format!("did you mean `{near}`?")),
            (_, Some(module)) => problem.help(format!("there is no {module}.tla beside the file")),
            _ if outside => problem,
            _ => problem.help("define it with sets, functions and Cardinality"),
        }
    }

    /// Applies the `.cfg` to definitions, and its `<-` to constants. Returns the constants' values.
    pub fn configure(&mut self, config: &Config) -> Result<Vec<Option<Value>>, Problem> {
        let mut values = vec![None; self.constants.len()];
        for (name, setting) in &config.settings {
            let constant = self.constants.iter().position(|constant| constant.name == name.text);
            let entry = match (setting, constant) {
                (Setting::Value(value), Some(constant)) => {
                    values[constant] = Some(value.clone());
                    continue;
                }
                // This only declares a model value.
                (Setting::Value(Value::Name(own)), _) if **own == name.text && !self.tables[0].contains_key(&**own) => {
                    continue;
                }
                _ if !self.tables[0].contains_key(&name.text) => return Err(self.unknown(&name.text, name.place, 0)),
                (Setting::Value(value), None) => Entry::Expr(Expr::literal(value.clone(), name.place)),
                (Setting::Definition(other), _) => Entry::Alias(other.text.clone(), other.place),
            };
            match setting {
                Setting::Value(Value::Name(own)) if **own == name.text => {}
                Setting::Value(value) => _ = self.caveats.insert(format!("{} is {value}", name.text)),
                Setting::Definition(other) => _ = self.caveats.insert(format!("{} is {}", name.text, other.text)),
            }
            if let Some(Entry::Operator(replaced, _)) = self.tables[0].insert(name.text.clone(), entry) {
                self.refuse_in_instances(name, replaced.place);
            }
        }
        Ok(values)
    }

    /// Whether an override reaches into an instance depends on how TLC has built that. So there the definition is refused.
    fn refuse_in_instances(&mut self, name: &Name, definition: Place) {
        let copies =
            self.tables[1..].iter_mut().chain(self.private.values_mut()).filter_map(|table| table.get_mut(&name.text));
        for copy in copies.filter(|copy| matches!(copy, Entry::Operator(node, _) if node.place == definition)) {
            let problem =
                Problem::new(name.place, format!("`{}` is replaced here, and used inside an INSTANCE", name.text));
            *copy = Entry::Unusable(problem.help("use EXTENDS, or make it a constant of that module"));
        }
    }

    pub fn define(&mut self, table: usize, name: String, place: Place, entry: Entry) -> Result<(), Problem> {
        match self.tables[table].insert(name.clone(), entry) {
            Some(_) => Err(Problem::new(place, format!("`{name}` is defined twice"))),
            None => Ok(()),
        }
    }

    pub fn declare_variable(&mut self, table: usize, name: &str, place: Place) -> Result<usize, Problem> {
        let variable = self.variables.len();
        self.variables.push(Declared { name: name.into(), place });
        self.define(table, name.into(), place, Entry::Expr(Expr::new(Op::Variable(variable), [], place)))?;
        Ok(variable)
    }

    fn include(&mut self, module: &syntax::Module, table: usize, with: Option<&Substitution>) -> Result<(), Problem> {
        for unit in &module.units {
            self.unit(unit, table, with)?;
        }
        let Some(algorithm) = &module.algorithm else { return Ok(()) };
        if with.is_some() {
            return Err(algorithm
                .problem("an algorithm cannot be instantiated")
                .help("use EXTENDS in place of INSTANCE"));
        }
        if module.has_translation {
            self.warn(algorithm.place, "tav reads the algorithm itself, and skips its translation".into());
        }
        self.declare_algorithm(algorithm, table)
    }

    pub fn definition(&mut self, unit: &Node, table: usize) -> Result<(), Problem> {
        self.unit(unit, table, None)
    }

    fn unit(&mut self, unit: &Node, table: usize, with: Option<&Substitution>) -> Result<(), Problem> {
        let context = Context::top(table, unit.place.file);
        match unit.kind {
            "extends" => unit.parts().into_iter().try_for_each(|name| self.extend(name, table, with))?,
            "local_definition" if unit.place.file == 0 => self.unit(unit.parts()[0], table, with)?,
            "local_definition" => {
                // What is defined while the module's own names stand in for the table joins those.
                let own = self.private.remove(&(table, unit.place.file)).unwrap_or_default();
                let shared = std::mem::replace(&mut self.tables[table], own);
                self.unit(unit.parts()[0], table, with)?;
                self.private.insert((table, unit.place.file), std::mem::replace(&mut self.tables[table], shared));
            }
            "module" => self.inner.push(unit.name()),
            "constant_declaration" | "variable_declaration" => {
                for declared in unit.parts() {
                    let (name, place) = (declared.name(), declared.place);
                    let entry = match with {
                        Some(with) => with.given.get(&name).cloned().unwrap_or_else(|| {
                            let leaf = syntax::Tree {
                                kind: "identifier_ref",
                                field: None,
                                named: true,
                                place: with.place,
                                text: name.clone(),
                                children: Vec::new(),
                            };
                            Entry::Text(Rc::new(leaf), with.outer.clone())
                        }),
                        None if unit.kind == "variable_declaration" => {
                            self.declare_variable(table, &name, place)?;
                            continue;
                        }
                        None if declared.kind == "identifier" => {
                            self.constants.push(Declared { name: name.clone(), place });
                            Entry::Expr(Expr::new(Op::Constant(self.constants.len() - 1), [], place))
                        }
                        None => Entry::Unusable(
                            declared
                                .problem("this constant operator has no definition")
                                .help("give it one with `<-` in the .cfg"),
                        ),
                    };
                    self.define(table, name, place, entry)?;
                }
            }
            "operator_definition" | "function_definition" => {
                self.define(table, unit.name(), unit.place, Entry::Operator(unit.clone(), context))?;
            }
            "assumption" => {
                let body = (*unit.parts().last().expect("an assumption has a body")).clone();
                if unit.fields("name").next().is_some() {
                    self.define(table, unit.name(), unit.place, Entry::Text(body.clone(), context.clone()))?;
                }
                // As in TLC, the assumptions of an instance are not assumed here.
                self.assumptions.extend(with.is_none().then_some((body, context)));
            }
            "module_definition" if unit.fields("parameter").next().is_some() => {
                let problem = unit.problem("an instance with parameters is not supported").help("substitute with WITH");
                self.define(table, unit.name(), unit.place, Entry::Unusable(problem))?;
            }
            "module_definition" => {
                let inner = self.instantiate(unit.parts()[1], context)?;
                self.define(table, unit.name(), unit.place, Entry::Instance(inner))?;
            }
            "instance" => {
                let inner = self.instantiate(unit, context)?;
                self.import(inner, table, unit.place)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives `table` the definitions of the instance `inner`. One that it has already, with the same meaning, is no clash.
    fn import(&mut self, inner: usize, table: usize, place: Place) -> Result<(), Problem> {
        for (name, entry) in self.tables[inner].clone() {
            match (&entry, self.tables[table].get(&name)) {
                (Entry::Operator(new, a), Some(Entry::Operator(old, b)))
                    if new.place == old.place
                        && (self.stands_alone(a.file)
                            || ![a, b].iter().any(|home| self.substituted.contains(&home.table))) => {}
                (Entry::Operator(_, home), _) if home.table >= inner => self.define(table, name, place, entry)?,
                (Entry::Instance(_), _) => self.define(table, name, place, entry)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// The units of a module other than the main one.
    fn units_of(&self, file: usize) -> Option<&[Node]> {
        self.parsed.values().find(|module| module.place.file == file).map(|module| &module.units[..])
    }

    /// Whether a module has no constants and no variables, and uses only standard modules.
    fn stands_alone(&self, file: usize) -> bool {
        let is_standard = |unit: &Node| unit.parts().iter().all(|name| STANDARD.contains(&name.text.as_str()));
        let is_plain = |unit: &Node| match unit.kind {
            "extends" | "instance" => is_standard(unit),
            "local_definition" => unit.parts()[0].kind == "operator_definition" || is_standard(unit.parts()[0]),
            kind => !matches!(kind, "constant_declaration" | "variable_declaration" | "module_definition"),
        };
        self.units_of(file).is_some_and(|units| units.iter().all(is_plain))
    }

    fn instantiate(&mut self, instance: &Node, outer: Context) -> Result<usize, Problem> {
        let given = instance.all("substitution").map(|pair| pair.parts());
        let given: FxHashMap<_, _> =
            given.map(|pair| (pair[0].name(), Entry::Text(pair[1].clone(), outer.clone()))).collect();
        let table = self.tables.len();
        // A constant that is not given stands for what has its name, which may be a `LOCAL` definition.
        let has_own_names =
            self.units_of(outer.file).is_some_and(|units| units.iter().any(|unit| unit.kind == "local_definition"));
        if !given.is_empty() || self.substituted.contains(&outer.table) || has_own_names {
            self.substituted.insert(table);
        }
        self.tables.push(IndexMap::new());
        self.extend(instance.parts()[0], table, Some(&Substitution { given, outer, place: instance.place }))?;
        Ok(table)
    }

    fn extend(&mut self, name: &Node, table: usize, with: Option<&Substitution>) -> Result<(), Problem> {
        let key = (table, name.text.clone());
        if self.loading.contains(&name.text) {
            return Err(name.problem(format!("the module {} uses itself", name.text)));
        }
        if self.inner.contains(&name.text) {
            return Err(name.problem("a module inside another is not supported").help("give it a file of its own"));
        }
        if STANDARD.contains(&name.text.as_str()) || self.loaded.contains(&key) {
            return Ok(());
        }
        if self.loaded.len() >= MAX_MODULES {
            return Err(name.problem(format!("too many modules: the limit is {MAX_MODULES}")));
        }
        self.loaded.push(key);
        let path = Path::new(&self.files[0].name).with_file_name(format!("{}.tla", name.text));
        if !path.exists() {
            // It may hold only lemmas. A name that is needed from it is reported where it is used.
            self.warn(name.place, format!("there is no {}.tla beside the file, so that module is skipped", name.text));
            self.missing.push(name.text.clone());
            return Ok(());
        }
        if !self.parsed.contains_key(&name.text) {
            self.files.push(Source::read(&path).map_err(|error| name.problem(error.to_string()))?);
            let file = self.files.len() - 1;
            self.parsed.insert(name.text.clone(), Rc::new(syntax::parse(&self.files[file], file)?));
        }
        self.loading.push(name.text.clone());
        self.include(&self.parsed[&name.text].clone(), table, with)?;
        self.loading.pop();
        Ok(())
    }
}
