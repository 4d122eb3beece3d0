//! The names that are visible at some place, each with its symbol.

use super::standard;
use crate::lang::tla::problem::Problem;
use crate::source;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

/// TLA+ lets no name hide another, so one table serves for all that is in scope.
#[derive(Clone, Default)]
pub struct Names {
    pub table: IndexMap<Rc<str>, SymbolId, FxBuildHasher>,
    /// Modules that give names too, of which tav has no text.
    pub unread: Vec<Rc<str>>,
}

impl Names {
    pub fn get(&self, name: &str) -> Option<SymbolId> {
        self.table.get(name).copied()
    }

    pub fn add_unread(&mut self, other: &Names) {
        for module in &other.unread {
            if !self.unread.contains(module) {
                self.unread.push(module.clone());
            }
        }
    }

    /// Adds a hint to the error for a name that is not here.
    pub fn advise(&self, name: &str, problem: Problem) -> Problem {
        let missing = self.unread.iter().find(|module| !standard::is_library(module));
        match (source::nearest(name, self.table.keys().map(|name| &**name)), missing) {
            (Some(near), _) if near.starts_with(char::is_alphanumeric) => {
                problem.help(format!("did you mean `{near}`?"))
            }
            (_, Some(module)) => problem.help(format!("there is no {module}.tla beside the file")),
            _ => problem,
        }
    }
}

/// An index into [`Program::symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(pub(super) usize);
