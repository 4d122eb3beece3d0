//! Reads a file or an assumption.

use super::syntax::Declared;
use super::{build, parse, resolve};
use crate::automaton::{Automaton, Cond, Signature, Symbols};
use crate::lang::symbol::{Symbol, SymbolKind};
use crate::source::{Error, Source, Span, Warning};

/// A .ta file that has been read.
pub struct File {
    pub automaton: Automaton,
    pub signature: Signature,
    pub warnings: Vec<Warning>,
}

pub fn read(source: &Source) -> Result<File, Error> {
    let (file, errors) = parse::readable_part(source)?;
    let chained = |span: &Span| Warning {
        position: Some(source.position(span.start)),
        message: "`a -> b -> c` is read as `(a -> b) -> c`, as ByMC reads it; add parentheses to say which is meant"
            .into(),
    };
    let mut warnings = file.chained_arrows.iter().take(100).map(chained).collect();
    let (automaton, signature) = build::automaton(source, &file, &mut warnings, errors)?;
    Ok(File { automaton, signature, warnings })
}

/// The declaration of each is its line.
pub fn symbols(source: &Source) -> Vec<Symbol> {
    let Ok((file, _)) = parse::readable_part(source) else { return Vec::new() };
    let declared = file.declarations.into_iter().map(|(name, declared)| match declared {
        Declared::Local | Declared::Counter => (SymbolKind::Variable, name),
        Declared::Param | Declared::Unknown => (SymbolKind::Parameter, name),
        Declared::Location => (SymbolKind::Value, name),
        Declared::Define(_) => (SymbolKind::Definition, name),
    });
    let rules = file.rules.into_iter().map(|rule| (SymbolKind::Rule, rule.id.start..rule.to.end));
    let properties = file.properties.into_iter().map(|property| (SymbolKind::Property, property.name));
    let symbol = |(kind, name): (_, Span)| Symbol { kind, whole: source.lines_around(&name), name };
    let mut all = Vec::from_iter(declared.chain(rules).chain(properties).map(symbol));
    all.sort_by_key(|symbol| symbol.name.start);
    all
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
