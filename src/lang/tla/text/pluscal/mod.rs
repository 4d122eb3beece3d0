//! PlusCal. A translation that is in the file is the specification, as it is for TLC. A file without
//! one gets the definitions that the translator would write, and is then read like any other.
//!
//! The translator treats expressions as lists of tokens, and so does this: `parse` and `macros`
//! give an [`Algorithm`], `labels` and `rename` complete it, and `translate` and `step` write its
//! definitions. `stale` compares those with a translation that is in the file.

mod algorithm;
mod labels;
mod macros;
mod options;
mod parse;
mod rename;
mod stale;
mod step;
mod tokens;
mod translate;

pub use algorithm::{ALL_PROCESSES, DEFAULT_VALUE};

use super::syntax::{Class, Lexer, Module, Token, Unit};
use crate::lang::tla::problem::{Place, Problem};
use crate::source::{Source, Span};
use algorithm::Tokens;
use options::Options;

/// Gives a module the translation of its algorithm, if it has one and needs it. The result is a warning.
pub fn complete(module: &mut Module, source: &Source) -> Result<Option<(Place, String)>, Problem> {
    let file = module.name.place.file;
    let tokens_in = |comment: &Span| Some((algorithm_in(source, file, comment)?, comment.end));
    let Some((tokens, after_algorithm)) = module.comments.iter().find_map(tokens_in) else { return Ok(None) };
    let marker = |words: &str, from: usize| {
        let is_it = |comment: &&Span| comment.start >= from && source.text[(*comment).clone()].contains(words);
        module.comments.iter().find(is_it).map(|comment| comment.start)
    };
    let marked = marker("BEGIN TRANSLATION", 0).and_then(|begin| Some(begin..marker("END TRANSLATION", begin)?));
    let is_marked = |offset: &usize| marked.as_ref().is_some_and(|marked| marked.contains(offset));
    let defines = |word: &str| module.units.iter().flat_map(|(_, unit)| unit.names()).any(|name| *name.text == *word);
    let options = Options::read(source, file);
    if module.units.iter().any(|(offset, _)| is_marked(offset)) || (defines("Init") && defines("Next")) {
        // Labels may have been added by an option on the translator's command line.
        let expected = options.and_then(|options| translation(&tokens, &Options { add_labels: true, ..options }));
        let differing = expected.ok().and_then(|expected| stale::first_difference(&expected, module));
        let warning = |name| {
            format!(
                "the translation is out of date: its `{name}` is not what this algorithm gives. Like TLC, tav reads the translation"
            )
        };
        return Ok(differing.map(|name| (tokens[0].place, warning(name))));
    }
    let at = marked.map_or(after_algorithm, |marked| marked.start);
    let index = module.units.partition_point(|(offset, _)| *offset < at);
    module.units.splice(index..index, translation(&tokens, &options?)?.into_iter().map(|unit| (at, unit)));
    Ok(None)
}

/// The tokens from `--algorithm` or `--fair algorithm` to the end of the comment, without the dashes.
fn algorithm_in(source: &Source, file: usize, comment: &Span) -> Option<Tokens> {
    let text = source.text[comment.clone()].strip_prefix("(*")?.strip_suffix("*)")?;
    let start = text.find("--algorithm").into_iter().chain(text.find("--fair")).min()?;
    let mut tokens =
        Lexer::new(source, file, comment.start + "(*".len() + start + "--".len()..comment.end - "*)".len()).all();
    for token in tokens.iter_mut().filter(|token| token.class == Class::Text) {
        token.text = tokens::without_tabs(source, token);
    }
    // A comment can mention these words without being an algorithm.
    let head = &tokens[usize::from(tokens[0].is("fair"))..];
    let openings = ["{", "variable", "variables", "define", "macro", "procedure", "process", "fair", "begin"];
    (head[0].is("algorithm") && head.get(2)?.is_any(&openings)).then_some(tokens)
}

fn translation(tokens: &[Token], options: &Options) -> Result<Vec<Unit>, Problem> {
    let mut algorithm = parse::algorithm(tokens)?;
    labels::complete(&mut algorithm, options)?;
    rename::apart(&mut algorithm)?;
    translate::units(&algorithm, options)
}
