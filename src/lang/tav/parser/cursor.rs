//! A place in the tokens, and the forms that all parts of the grammar share.

use crate::lang::symbol::{SymbolKind, SymbolList};
use crate::lang::tav::lexer::{self, Token};
use crate::lang::tav::syntax::Word;
use crate::source::{Error, Errors, MAX_DEPTH, Source, Span};

pub type Parsed<T> = Result<T, Error>;

pub struct Parser<'a> {
    pub source: &'a Source,
    pub tokens: Vec<Token<'a>>,
    pub at: usize,
    depth: usize,
    pub errors: Errors,
    pub symbols: SymbolList,
}

impl<'a> Parser<'a> {
    /// It has no tokens yet.
    pub fn new(source: &'a Source) -> Self {
        Parser {
            source,
            tokens: Vec::new(),
            at: 0,
            depth: 0,
            errors: Errors::default(),
            symbols: SymbolList::default(),
        }
    }

    pub fn peek(&self) -> &Token<'a> {
        &self.tokens[self.at]
    }

    pub fn second(&self) -> &'a str {
        self.tokens.get(self.at + 1).map_or("", |token| token.text)
    }

    /// Whether a name, a colon and one of these words come next, as a rule starts.
    pub fn is_at_keyword_after_name(&self, words: &[&str]) -> bool {
        self.second() == ":" && self.tokens.get(self.at + 2).is_some_and(|token| words.contains(&token.text))
    }

    /// Takes the next token, which is not the end.
    pub fn next(&mut self) -> Word<'a> {
        let Token { text, span, .. } = self.peek().clone();
        self.at += 1;
        Word { text, span }
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.at += usize::from(found);
        found
    }

    pub fn span_from(&self, token: usize) -> Span {
        self.tokens[token].span.start..self.tokens[self.at - 1].span.end
    }

    pub fn unexpected(&self, wanted: &str) -> Error {
        let token = self.peek();
        let found = match token.kind {
            lexer::Kind::End => "the end of the file".into(),
            _ if token.is_keyword() => format!("the keyword `{}`", token.text),
            _ => format!("`{}`", &token.text[..token.text.len().min(40)]),
        };
        let error = self.source.error(token.span.clone(), format!("expected {wanted}, found {found}"));
        if token.text == "=" { error.with_help("to compare, write `==`") } else { error }
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn name(&mut self) -> Parsed<Word<'a>> {
        let token = self.peek();
        let is_name = token.kind == lexer::Kind::Word && !token.is_keyword() && token.text != "_";
        if is_name { Ok(self.next()) } else { Err(self.unexpected("a name")) }
    }

    /// A name that is declared here.
    pub fn new_name(&mut self, kind: SymbolKind) -> Parsed<Word<'a>> {
        self.name().inspect(|name| self.symbols.add(kind, name.span.clone()))
    }

    pub fn number(&mut self) -> Parsed<Word<'a>> {
        if self.peek().kind == lexer::Kind::Number { Ok(self.next()) } else { Err(self.unexpected("a number")) }
    }

    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list in parentheses, if there is one.
    pub fn arguments<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Option<Vec<T>>> {
        if !self.eat("(") {
            return Ok(None);
        }
        let items = self.list(item)?;
        self.expect(")").map(|()| Some(items))
    }

    pub fn deeper(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.source.too_deep(self.peek().span.clone()));
        }
        Ok(())
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        self.deeper()?;
        let parsed = parse(self);
        self.depth = depth;
        parsed
    }

    pub fn block<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let open = self.peek().span.clone();
        self.expect("{")?;
        let mut items = Vec::new();
        while !self.eat("}") {
            if self.peek().kind == lexer::Kind::End {
                return Err(self.source.error(open, "this brace is never closed"));
            } else if !self.eat(";") {
                items.push(self.nested(&item)?);
            }
        }
        Ok(items)
    }
}
