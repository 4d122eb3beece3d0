//! An automaton as a proof folder holds it.
//!
//! A certificate is about the automaton that is read back from the file, which may have the same
//! conditions in another form. So the kernel needs nothing but the folder.

use crate::automaton::Rule;
use crate::check::Prepared;
use crate::lang::ta;
use crate::source::{Error, Source};
use std::sync::Arc;

pub struct Stored {
    pub text: String,
    /// What the text reads as.
    pub prepared: Prepared,
}

impl Stored {
    pub fn of(prepared: &Prepared) -> Result<Stored, Error> {
        let text = ta::print(&prepared.automaton);
        let automaton = Arc::new(ta::read(&Source::new("the printed automaton", &text))?.automaton);
        Ok(Stored { text, prepared: Prepared { automaton, property: prepared.property } })
    }
}

/// The property of this name in a `.ta` file that is no template.
pub fn read(source: &Source, property: &str) -> Result<Prepared, Error> {
    let (automaton, refusal) = (ta::read(source)?.automaton, |cause: String| Error::new(cause).in_file(&source.name));
    if !automaton.symbols.unknowns.is_empty() {
        return Err(refusal("it has unknowns".into()));
    }
    let index = automaton.properties.iter().position(|other| other.name == property);
    Ok(Prepared {
        property: index.ok_or_else(|| refusal(format!("it has no property `{property}`")))?,
        automaton: Arc::new(automaton),
    })
}

/// Whether the two differ in nothing but comments, places in a file, and their other properties.
pub fn is_same(a: &Prepared, b: &Prepared) -> bool {
    let is_same_rule =
        |(a, b): (&Rule, &Rule)| (a.from, a.to, &a.guard, &a.updates) == (b.from, b.to, &b.guard, &b.updates);
    let ([left, right], [p, q]) = ([a, b].map(|each| &*each.automaton), [a, b].map(Prepared::property));
    (&left.symbols, &left.assumptions, &left.inits, left.rules.len())
        == (&right.symbols, &right.assumptions, &right.inits, right.rules.len())
        && left.symbols.derived.iter().eq(&right.symbols.derived)
        && left.rules.iter().zip(&right.rules).all(is_same_rule)
        && (&p.name, &p.formula, p.role) == (&q.name, &q.formula, q.role)
}
