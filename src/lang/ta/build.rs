//! Syntax to an automaton: declarations, rules and properties.

use super::resolve::{Meaning, Resolver};
use super::syntax::{self, Declared};
use crate::automaton::ConfigVar::{Counter, Location};
use crate::automaton::{
    Automaton, Cond, CounterId, Linear, LocationId, Property, Rule, Signature, Symbols, Update, Var,
};
use crate::logic::{ParamId, UnknownId};
use crate::source::{Error, Errors, Source, Span, Warning};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

pub fn automaton(
    source: &Source,
    file: &syntax::File,
    warnings: &mut Vec<Warning>,
    mut errors: Errors,
) -> Result<(Automaton, Signature), Error> {
    let mut symbols = Symbols::default();
    let mut resolver = Resolver::new(source, &file.exprs, &mut symbols);
    for (span, declared) in &file.declarations {
        errors.keep(declare(source, &mut resolver, span, *declared))?;
    }
    let (mut thresholds, mut assumptions, mut inits, mut rules) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (span, _) in file.declarations.iter().filter(|(_, declared)| matches!(declared, Declared::Define(_))) {
        thresholds
            .extend(errors.keep(resolver.check_define(span))?.flatten().map(|term| (resolver.text(span).into(), term)));
    }
    for &id in &file.assumptions {
        assumptions.extend(errors.keep(resolver.assumption(id))?);
    }
    for &id in &file.inits {
        inits.extend(errors.keep(resolver.cond(id))?);
    }
    for written in &file.rules {
        rules.extend(errors.keep(rule(source, &mut resolver, written, warnings))?);
    }
    let (mut properties, mut names) = (Vec::new(), FxHashSet::default());
    for written in &file.properties {
        let (name, position) = (resolver.text(&written.name), Some(source.position(written.name.start)));
        let formula = match names.insert(name) {
            true => resolver.formula(written.formula),
            false => Err(source.error(written.name.clone(), format!("there is already a property `{name:.60}`"))),
        };
        properties.extend(errors.keep(formula)?.map(|formula| Property {
            name: name.into(),
            formula,
            role: written.role,
            position,
        }));
    }
    errors.finish()?;
    let signature = Signature { symbols: symbols.clone(), assumptions: assumptions.clone(), thresholds };
    let name = source.text[file.name.clone()].into();
    Ok((Automaton { name, symbols, assumptions, inits, rules, properties, phrases: None }, signature))
}

pub fn declare(source: &Source, resolver: &mut Resolver, span: &Span, declared: Declared) -> Result<(), Error> {
    let name = resolver.text(span);
    if matches!(name, "true" | "false") {
        return Err(source.error(span.clone(), format!("`{name}` cannot be a name")));
    }
    if resolver.names.contains_key(name) {
        return Err(source.error(span.clone(), format!("`{name:.60}` is already declared")));
    }
    let add = |names: &mut Vec<String>| {
        names.push(name.into());
        names.len() - 1
    };
    let symbols = &mut *resolver.symbols;
    let meaning = match declared {
        Declared::Local => Meaning::Local,
        Declared::Define(body) => Meaning::Define(body),
        Declared::Counter => Meaning::Var(Var::State(Counter(CounterId(add(&mut symbols.state.counters))))),
        Declared::Param => Meaning::Var(Var::Param(ParamId(add(&mut symbols.params)))),
        Declared::Unknown => Meaning::Var(Var::Unknown(UnknownId(add(&mut symbols.unknowns)))),
        Declared::Location => Meaning::Var(Var::State(Location(LocationId(add(&mut symbols.state.locations))))),
    };
    resolver.names.insert(name, meaning);
    Ok(())
}

fn rule(
    source: &Source,
    resolver: &mut Resolver,
    written: &syntax::Rule,
    warnings: &mut Vec<Warning>,
) -> Result<Rule, Error> {
    let location = |var| if let Var::State(Location(id)) = var { Some(id) } else { None };
    let counter = |var| if let Var::State(Counter(id)) = var { Some(id) } else { None };
    let from = resolver.lookup(&written.from, "location", location)?;
    let to = resolver.lookup(&written.to, "location", location)?;
    let guard = written.guard.map_or(Ok(Cond::TRUE), |id| resolver.cond(id))?;
    let (mut updates, mut unchanged) = (BTreeMap::new(), Vec::new());
    for (span, update) in &written.updates {
        let id = resolver.lookup(span, "shared counter", counter)?;
        let update = match *update {
            syntax::Update::Unchanged => {
                unchanged.push((id, span));
                continue;
            }
            syntax::Update::Reset => Update::Set(Linear::default()),
            syntax::Update::To(expr) => {
                let value = resolver.term(expr)?;
                if value.vars().any(|var| resolver.symbols.is_state_quotient(var)) {
                    return Err(resolver.error(expr, "an update cannot divide counters or locations"));
                }
                Update::to(id, value)
            }
        };
        if updates.insert(id, update.clone()).is_some_and(|earlier| earlier != update) {
            return Err(source
                .error(span.clone(), format!("this rule gives `{:.60}` two different values", resolver.text(span))));
        }
    }
    updates.retain(|_, update| *update != Update::Add(0));
    // Published models do this, and mean the update.
    warnings.extend(unchanged.into_iter().filter(|(id, _)| updates.contains_key(id)).map(|(_, span)| Warning {
        position: Some(source.position(span.start)),
        message: format!(
            "this rule both updates `{:.60}` and lists it as unchanged; the update counts",
            resolver.text(span)
        ),
    }));
    let updates = updates.into_iter().collect();
    Ok(Rule { from, to, guard, updates, position: Some(source.position(written.id.start)), label: None })
}
