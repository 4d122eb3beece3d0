//! A text as the editor has it, and places in it as the protocol counts them: from 0, and in units of UTF-16.

use crate::lang::symbol::Symbol;
use crate::lang::{ta, tav};
use crate::source::{self, Source, Span};
use lsp_types::{Location, Position, Range, Uri};
use std::path::Path;
use std::sync::OnceLock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Protocol,
    Automaton,
    Specification,
}

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub language: Language,
    /// Its name is the file's path, with the extension of its language.
    pub source: Source,
    symbols: OnceLock<Vec<Symbol>>,
}

impl Document {
    /// The editor's name for the language counts only if the file's extension says nothing.
    pub fn new(uri: Uri, language: &str, version: i32, text: &str) -> Document {
        let path = percent_encoding::percent_decode_str(uri.path().as_str()).decode_utf8_lossy().into_owned();
        let path = if cfg!(windows) { path.trim_start_matches('/').into() } else { path };
        let (extension, name) = match Path::new(&path).extension().map(|it| it.to_string_lossy().to_lowercase()) {
            Some(known) if ["tav", "ta", "eta", "tla"].contains(&known.as_str()) => (known, path),
            _ if language.starts_with("tla") => ("tla".into(), path + ".tla"),
            _ if language == "ta" => ("ta".into(), path + ".ta"),
            _ => ("tav".into(), path + ".tav"),
        };
        let language = match extension.as_str() {
            "tav" => Language::Protocol,
            "tla" => Language::Specification,
            _ => Language::Automaton,
        };
        Document { uri, version, language, source: Source::new(name, text), symbols: OnceLock::new() }
    }

    pub fn edited(&self, version: i32, text: &str) -> Document {
        let (uri, source) = (self.uri.clone(), Source::new(&self.source.name, text));
        Document { uri, version, language: self.language, source, symbols: OnceLock::new() }
    }

    /// It needs a deep stack.
    pub fn symbols(&self) -> &[Symbol] {
        self.symbols.get_or_init(|| match self.language {
            Language::Protocol => tav::symbols(&self.source),
            Language::Automaton => ta::symbols(&self.source),
            Language::Specification => Vec::new(),
        })
    }

    pub fn text(&self, span: &Span) -> &str {
        &self.source.text[span.clone()]
    }

    /// A place past the end of its line is that end.
    pub fn offset(&self, at: Position) -> usize {
        let (line, mut units) = (self.source.line(at.line as usize + 1), 0);
        let is_past = |&(_, c): &(usize, char)| {
            units += c.len_utf16();
            units > at.character as usize
        };
        self.text(&line).char_indices().find(is_past).map_or(line.end, |(offset, _)| line.start + offset)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.source.position(offset).line;
        let before = self.text(&(self.source.line(line).start..offset));
        Position::new(line as u32 - 1, before.encode_utf16().count() as u32)
    }

    pub fn range(&self, span: &Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn location(&self, span: &Span) -> Location {
        Location::new(self.uri.clone(), self.range(span))
    }

    /// So many characters from a place, or else the word there.
    pub fn span_at(&self, at: source::Position, width: Option<usize>) -> Span {
        let line = self.source.line(at.line);
        let offset = |column| self.text(&line).char_indices().nth(column).map_or(line.end, |(it, _)| line.start + it);
        let start = offset(at.column - 1);
        start..width.map_or_else(|| self.word_at(start).end, |width| offset(at.column - 1 + width))
    }

    /// A line without its indentation.
    pub fn content_of(&self, line: usize) -> Span {
        let line = self.source.line(line);
        line.end - self.text(&line).trim_start().len()..line.end
    }

    /// The word that an offset is in or at the end of. It may be empty.
    pub fn word_at(&self, offset: usize) -> Span {
        let ((before, after), is_letter) =
            (self.source.text.split_at(offset), |c: char| c.is_ascii_alphanumeric() || c == '_');
        before.trim_end_matches(is_letter).len()..self.source.text.len() - after.trim_start_matches(is_letter).len()
    }
}
