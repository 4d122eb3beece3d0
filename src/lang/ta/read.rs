//! Reads a file or an assumption.

use super::{build, parse, resolve};
use crate::automaton::{Automaton, Cond, Signature, Symbols};
use crate::source::{Error, Source, Span, Warning};

/// A .ta file that has been read.
pub struct File {
    pub automaton: Automaton,
    pub signature: Signature,
    pub warnings: Vec<Warning>,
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
    Ok(File { automaton, signature, warnings })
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

/// The automaton in `text`, for tests.
#[cfg(test)]
pub fn parse(text: &str) -> Automaton {
    read(&Source::new("test.ta", text)).unwrap_or_else(|error| panic!("{error}\n{text}")).automaton
}
