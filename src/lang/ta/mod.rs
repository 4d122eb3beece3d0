//! The .ta format of ByMC and TACO: text to automaton and back.

mod build;
pub mod parse;
mod print;
mod resolve;
mod syntax;
mod taco;
#[cfg(test)]
mod tests;
mod token;

pub use print::print;

use crate::automaton::run::{self, Run};
use crate::automaton::{Automaton, Cond, Signature, Symbols};
use crate::check::input::frontend::{Compiled, Explored, Frontend, Size, Triviality};
use crate::logic::Heading;
use crate::source::{Error, Source, Span, Warning};
use crate::system::extent::Extent;
use crate::system::story::Story;
use std::sync::Arc;

/// A .ta file that has been read.
pub struct File {
    pub automaton: Arc<Automaton>,
    signature: Signature,
    warnings: Vec<Warning>,
    source: Source,
    extent: Extent,
}

pub fn read(source: &Source) -> Result<File, Error> {
    let file = parse::file(source)?;
    let chained = |span: &Span| Warning {
        position: Some(source.position(span.start)),
        message: "`a -> b -> c` is read as `(a -> b) -> c`, as ByMC reads it; add parentheses to say which is meant"
            .into(),
    };
    let mut warnings = file.chained_arrows.iter().take(100).map(chained).collect();
    let (automaton, signature) = build::automaton(source, &file, &mut warnings)?;
    Ok(File { automaton: Arc::new(automaton), signature, warnings, source: source.clone(), extent: Extent::default() })
}

/// Reads a condition on the parameters and unknowns of `symbols`, which gains its quotients.
pub fn read_assumption(source: &Source, symbols: &mut Symbols) -> Result<Cond, Error> {
    let (file, expr) = parse::expression(source)?;
    let names: Vec<_> = symbols.params.iter().chain(&symbols.unknowns).cloned().collect();
    let vars: Vec<_> = names.iter().filter_map(|name| Some((name.as_str(), symbols.constant_named(name)?))).collect();
    let mut resolver = resolve::Resolver::new(source, &file.exprs, symbols);
    resolver.names.extend(vars.into_iter().map(|(name, var)| (name, resolve::Meaning::Var(var))));
    resolver.assumption(expr)
}

impl Frontend for File {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn headings(&self) -> Vec<Heading> {
        self.automaton.properties.iter().map(Heading::from).collect()
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn extent(&self) -> &Extent {
        &self.extent
    }

    fn lints(&self) -> Vec<Warning> {
        taco::differences(&self.source)
    }

    fn automaton(&self, properties: &[usize]) -> Result<Arc<Automaton>, Error> {
        let properties = properties.iter().map(|&i| self.automaton.properties[i].clone()).collect();
        Ok(Arc::new(Automaton { properties, ..Automaton::clone(&self.automaton) }))
    }

    fn compile(&self, property: usize) -> Result<Compiled, Error> {
        Ok(Compiled { automaton: self.automaton.clone(), property, triviality: Triviality::AskAutomaton })
    }

    fn narrate(&self, _: usize, _: &[i64], _: &Run) -> Result<Option<Story>, String> {
        Ok(None)
    }

    fn explore(&self, property: usize, size: &Size) -> Result<Explored, Error> {
        let automaton = self.automaton.instantiate(&size.unknowns)?;
        Ok(run::explore(&automaton, &automaton.properties[property].formula, size))
    }
}

/// The automaton in `text`, for tests.
#[cfg(test)]
pub fn parse(text: &str) -> Automaton {
    Arc::unwrap_or_clone(
        read(&Source::new("test.ta", text)).unwrap_or_else(|error| panic!("{error}\n{text}")).automaton,
    )
}
