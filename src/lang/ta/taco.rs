//! Finds the places that TACO reads in another way than ByMC and tav do.

use super::resolve::Resolver;
use super::syntax::{Binary, ExprId, ExprKind, File};
use super::{build, parse};
use crate::automaton::Symbols;
use crate::source::{Source, Span, Warning};

/// Generated files repeat one guard thousands of times.
const MOST: usize = 100;

const ARROW: &str = "`a || b -> c` is read as `(a || b) -> c`, as ByMC reads it, and TACO reads `a || (b -> c)`; \
    add parentheses to say which is meant";
const FRACTION: &str = "`/` rounds down here, as in ByMC, and TACO divides exactly, which makes this another \
    condition; multiply it out to say which is meant";

pub fn differences(source: &Source) -> Vec<Warning> {
    let Ok(file) = parse::file(source) else { return Vec::new() };
    let warning =
        |message: &str, span: &Span| Warning { position: Some(source.position(span.start)), message: message.into() };
    let arrows = file.arrows_after_or.iter().take(MOST).map(|span| warning(ARROW, span));
    fractions(source, &file).iter().map(|span| warning(FRACTION, span)).chain(arrows).collect()
}

/// The comparisons that rounding changes. It does not change `x > N / 2`, and does change `x >= N / 2`.
fn fractions(source: &Source, file: &File) -> Vec<Span> {
    if !file.exprs.iter().any(|expr| matches!(expr.kind, ExprKind::Binary(Binary::Divide, ..))) {
        return Vec::new();
    }
    let is_comparison = |&id: &usize| matches!(file.exprs[id].kind, ExprKind::Binary(Binary::Compare(_), ..));
    let comparisons: Vec<usize> = (0..file.exprs.len()).filter(is_comparison).collect();
    let [rounded, exact] = [false, true].map(|divides_exactly| {
        let mut symbols = Symbols::default();
        let mut resolver = Resolver::new(source, &file.exprs, &mut symbols);
        resolver.divides_exactly = divides_exactly;
        // The file has been read, so its declarations are in order.
        file.declarations
            .iter()
            .for_each(|(span, declared)| drop(build::declare(source, &mut resolver, span, *declared)));
        let shown = |&id: &usize| resolver.cond(id as ExprId).ok().map(|cond| resolver.symbols.show_cond(&cond));
        comparisons.iter().map(shown).collect::<Vec<_>>()
    });
    let differing = (0..comparisons.len()).filter(|&index| rounded[index] != exact[index]);
    differing.take(MOST).map(|index| file.exprs[comparisons[index]].span()).collect()
}
