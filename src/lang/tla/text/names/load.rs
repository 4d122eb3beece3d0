//! Finds the module that a name stands for.

use super::program::{Meaning, Module, Resolver};
use super::standard;
use super::table::{Names, SymbolId};
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::spec::HELPERS_FILE;
use crate::lang::tla::text::pluscal;
use crate::lang::tla::text::syntax::{self, Class, Lexer, Name};
use crate::source::Source;
use std::path::Path;
use std::rc::Rc;

/// How many modules one specification may have.
const MAX_MODULES: usize = 200;

impl Resolver {
    pub(super) fn load_main(&mut self) -> Result<(), Problem> {
        self.program.language = self.builtins(standard::LANGUAGE, Place::default())?;
        let written = syntax::module(&self.program.files[0], 0, None)?;
        (self.program.name, self.main_end) = (Some(written.name.clone()), written.end);
        let stem = Path::new(&self.program.files[0].name).file_stem().unwrap_or_default();
        if *stem != *written.name.text {
            let message = format!("TLC reads this module only from a file named {}.tla", written.name.text);
            self.program.warn(written.name.place, message);
        }
        self.outermost(written).map(drop)
    }

    fn builtins(&mut self, list: &'static str, place: Place) -> Result<Names, Problem> {
        let mut names = Names::default();
        for (text, parameters) in standard::operators(list) {
            names.table.insert(text.into(), self.symbol(&Name::new(text, place), parameters, Meaning::Builtin)?);
        }
        Ok(names)
    }

    /// The module of this name. As in TLC, a file beside the main one comes first, then one in the other
    /// folders, then the standard modules, and then a module that follows the main one in its file.
    pub(super) fn load(&mut self, name: &Name) -> Result<Rc<Module>, Problem> {
        let inner = self.here.inner.iter().rev().find(|(other, _)| *other == name.text).map(|(_, module)| module);
        if let Some(known) = inner.or_else(|| self.program.modules.get(&name.text)) {
            return Ok(known.clone());
        } else if self.loading.contains(&name.text) {
            return Err(name.place.problem(format!("the module {} uses itself", name.text)));
        } else if self.program.modules.len() + self.loading.len() >= MAX_MODULES {
            return Err(name.place.problem(format!("there are too many modules: the limit is {MAX_MODULES}")));
        }
        let outer = std::mem::take(&mut self.here);
        let module = self.search(name);
        self.here = outer;
        module
    }

    fn search(&mut self, name: &Name) -> Result<Rc<Module>, Problem> {
        let (file, mut names) = (format!("{}.tla", name.text), Names::default());
        let beside = Path::new(&self.program.files[0].name).with_file_name(&file);
        let elsewhere = self.includes.iter().map(|folder| folder.join(&file));
        if let Some(path) = [beside].into_iter().chain(elsewhere).find(|path| path.exists()) {
            let file = self.program.files.len();
            self.program.files.push(Source::read(&path).map_err(|error| name.place.problem(error.to_string()))?);
            let written = syntax::module(&self.program.files[file], file, None)?;
            if written.name.text != name.text {
                return Err(written.name.place.problem(format!("the module in this file must be named {}", name.text)));
            }
            return self.outermost(written);
        } else if let Some((base, list)) = standard::module(&name.text) {
            if let Some(base) = base {
                names = self.load(&Name::new(base, name.place))?.exports.clone();
            }
            names.table.extend(self.builtins(list, name.place)?.table);
        } else if let Some(start) = self.further_module(&name.text) {
            return self.outermost(syntax::module(&self.program.files[0], 0, Some(start))?);
        } else {
            // It may hold only lemmas. A name that is needed from it is reported where it is used.
            names.unread.push(name.text.clone());
            if !standard::is_library(&name.text) {
                let message = format!("there is no {}.tla beside the file, so that module is skipped", name.text);
                self.program.warn(name.place, message);
            }
        }
        let module = Rc::new(Module { exports: names.clone(), names, ..Module::default() });
        self.program.modules.insert(name.text.clone(), module.clone());
        Ok(module)
    }

    /// What one of these library modules means by a name, if tav knows.
    pub(super) fn helper(&mut self, name: &Name, modules: &[Rc<str>]) -> Result<Option<SymbolId>, Problem> {
        let text = if &*name.text == ":=" { "becomes" } else { &name.text };
        let is_defined = |name: &String| standard::HELPERS.split(['\n', '(', ' ']).any(|word| word == name);
        let Some(wanted) = modules.iter().map(|module| format!("{module}_{text}")).find(is_defined) else {
            return Ok(None);
        };
        if self.helpers.is_none() {
            let (file, outer) = (self.program.files.len(), std::mem::take(&mut self.here));
            self.program.files.push(Source::new(HELPERS_FILE, standard::HELPERS));
            let module = self.module(&syntax::module(&self.program.files[file], file, None)?);
            (self.here, self.helpers) = (outer, Some(module?));
        }
        Ok(self.helpers.as_ref().and_then(|helpers| helpers.exports.get(&wanted)))
    }

    /// Where a module of this name starts, after the main one in its file.
    fn further_module(&self, name: &str) -> Option<usize> {
        const KEYWORD: &str = "MODULE";
        let source = &self.program.files[0];
        let mut from = self.main_end;
        loop {
            let start = syntax::next_header(&source.text, from)?;
            from = start + source.text[start..].find(KEYWORD)? + KEYWORD.len();
            let found = Lexer::new(source, 0, from..source.text.len()).token();
            if found.class == Class::Name && found.is(name) {
                return Some(start);
            }
        }
    }

    /// Resolves a module that is not inside another.
    fn outermost(&mut self, mut written: syntax::Module) -> Result<Rc<Module>, Problem> {
        let name = written.name.clone();
        if let Some((place, message)) = pluscal::complete(&mut written, &self.program.files[name.place.file])? {
            self.program.warn(place, message);
        }
        self.loading.push(name.text.clone());
        let module = Rc::new(self.module(&written)?);
        self.loading.pop();
        // TLC has its own code for the operators of the standard modules, whatever a file of that name says.
        for (text, parameters) in
            standard::module(&name.text).into_iter().flat_map(|(_, list)| standard::operators(list))
        {
            if let Some(symbol) = module.names.get(text).map(|id| &mut self.program.symbols[id.0])
                && symbol.name.place.file == name.place.file
                && symbol.parameters == parameters
            {
                symbol.meaning = Meaning::Builtin;
            }
        }
        self.program.modules.insert(name.text, module.clone());
        Ok(module)
    }
}
