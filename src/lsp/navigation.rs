//! Hover, go to definition, the outline and completion.

use super::document::Document;
use super::keywords;
use crate::automaton::abridged;
use crate::lang::symbol::{Symbol, SymbolKind};
use lsp_types::{
    CompletionItem, CompletionItemKind, DocumentSymbol, Hover, HoverContents, Location, MarkupContent, MarkupKind,
    Position,
};
use rustc_hash::FxHashSet;

/// The most lines of a declaration that a hover shows.
const MAX_LINES: usize = 12;

/// The most entries of an outline, or of a list of completions.
const MAX_ENTRIES: usize = 5_000;

/// The symbols that a name at this offset can mean: first the nearest before it.
fn in_sight(document: &Document, offset: usize) -> impl Iterator<Item = &Symbol> {
    let all = document.symbols();
    let (before, after) = all.split_at(all.partition_point(|symbol| symbol.name.start <= offset));
    before.iter().rev().chain(after).filter(move |symbol| match symbol.kind {
        SymbolKind::Bound => (symbol.name.start..=symbol.whole.end).contains(&offset),
        SymbolKind::Rule | SymbolKind::Property => false,
        _ => true,
    })
}

fn symbol_at(document: &Document, offset: usize) -> Option<&Symbol> {
    let word = document.text(&document.word_at(offset));
    let own = document.symbols().iter().find(|symbol| (symbol.name.start..=symbol.name.end).contains(&offset));
    own.or_else(|| in_sight(document, offset).find(|symbol| document.text(&symbol.name) == word))
}

pub fn definition(document: &Document, at: Position) -> Option<Location> {
    symbol_at(document, document.offset(at)).map(|symbol| document.location(&symbol.name))
}

pub fn hover(document: &Document, at: Position) -> Option<Hover> {
    let (offset, language) = (document.offset(at), document.language);
    let word = document.word_at(offset);
    let value = match symbol_at(document, offset) {
        // An indented block is code, whatever is in it.
        Some(symbol) => declaration(document, symbol).iter().map(|line| format!("    {line}\n")).collect(),
        None => keywords::meaning(language, document.text(&word))?.into(),
    };
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(document.range(&word)) })
}

/// The lines that declare a symbol, after the comment that stands just above them.
fn declaration(document: &Document, symbol: &Symbol) -> Vec<String> {
    let (source, text) = (&document.source, |line| document.text(&document.source.line(line)));
    let span = if matches!(symbol.kind, SymbolKind::Bound | SymbolKind::Role) { &symbol.name } else { &symbol.whole };
    let (first, last) = (source.position(span.start).line, source.position(span.end).line);
    let comments =
        (1..first).rev().take_while(|&line| text(line).trim_start().starts_with("//")).take(MAX_LINES).count();
    let indentation = &text(first)[..text(first).len() - text(first).trim_start().len()];
    let lines = (first - comments..=last.min(first + MAX_LINES)).map(text);
    lines.map(|line| abridged(line.strip_prefix(indentation).unwrap_or(line))).collect()
}

fn kinds(kind: SymbolKind) -> (lsp_types::SymbolKind, CompletionItemKind) {
    use {CompletionItemKind as Item, lsp_types::SymbolKind as Entry};
    match kind {
        SymbolKind::Parameter => (Entry::CONSTANT, Item::CONSTANT),
        SymbolKind::Type => (Entry::ENUM, Item::ENUM),
        SymbolKind::Value => (Entry::ENUM_MEMBER, Item::ENUM_MEMBER),
        SymbolKind::Message => (Entry::EVENT, Item::EVENT),
        SymbolKind::Variable | SymbolKind::Bound => (Entry::VARIABLE, Item::VARIABLE),
        SymbolKind::Definition => (Entry::FUNCTION, Item::FUNCTION),
        SymbolKind::Role => (Entry::CLASS, Item::CLASS),
        SymbolKind::Rule => (Entry::METHOD, Item::METHOD),
        SymbolKind::Property => (Entry::PROPERTY, Item::PROPERTY),
    }
}

pub fn outline(document: &Document) -> Vec<DocumentSymbol> {
    #[expect(deprecated, reason = "the field must be given")]
    let entry = |symbol: &Symbol| DocumentSymbol {
        name: document.text(&symbol.name).into(),
        detail: None,
        kind: kinds(symbol.kind).0,
        tags: None,
        deprecated: None,
        range: document.range(&(symbol.whole.start.min(symbol.name.start)..symbol.whole.end.max(symbol.name.end))),
        selection_range: document.range(&symbol.name),
        children: None,
    };
    document.symbols().iter().filter(|symbol| symbol.kind != SymbolKind::Bound).take(MAX_ENTRIES).map(entry).collect()
}

pub fn completions(document: &Document, at: Position) -> Vec<CompletionItem> {
    let item = |label: &str, kind, detail| CompletionItem {
        label: label.into(),
        kind: Some(kind),
        detail,
        ..Default::default()
    };
    let named = in_sight(document, document.offset(at)).take(MAX_ENTRIES).map(|symbol| {
        let line = document.content_of(document.source.position(symbol.name.start).line);
        item(document.text(&symbol.name), kinds(symbol.kind).1, Some(abridged(document.text(&line))))
    });
    let meaning = |word| keywords::meaning(document.language, word).map(str::to_owned);
    let words =
        keywords::all(document.language).into_iter().map(|it| item(it, CompletionItemKind::KEYWORD, meaning(it)));
    let mut seen = FxHashSet::default();
    named.chain(words).filter(|item| seen.insert(item.label.clone())).collect()
}
