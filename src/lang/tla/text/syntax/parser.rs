//! A position in a list of tokens, and the rule by which columns end a bulleted list.

use super::lexer::{Class, Token};
use super::tree::{Form, Name, Node};
use crate::lang::tla::problem::{Place, Problem};

/// The deepest nesting in a module.
pub const MAX_NESTING: usize = 1_000;

pub type Parsed<T> = Result<T, Problem>;

pub struct Parser<'a> {
    tokens: &'a [Token],
    pub(super) at: usize,
    /// The column of the innermost open list, or 0. A token at it or to its left is not part of the item.
    pub(super) margin: usize,
    depth: usize,
    /// What stands for a token that is past the end or outside the item.
    nothing: Token,
}

impl<'a> Parser<'a> {
    /// There must be at least one token.
    pub fn new(tokens: &'a [Token]) -> Self {
        let last = &tokens[tokens.len() - 1];
        let place = Place { start: last.place.end, ..last.place };
        Parser { tokens, at: 0, margin: 0, depth: 0, nothing: Token { place, ..last.instead(Class::End, "") } }
    }

    /// The token so many places ahead, wherever it stands.
    pub fn ahead(&self, count: usize) -> &Token {
        self.tokens.get(self.at + count).unwrap_or(&self.nothing)
    }

    /// The next token, if it is part of the list item that is being read.
    pub fn peek(&self) -> &Token {
        Some(self.ahead(0)).filter(|token| token.column > self.margin).unwrap_or(&self.nothing)
    }

    /// The token that was last taken.
    pub fn previous(&self) -> &Token {
        self.tokens.get(self.at.saturating_sub(1)).unwrap_or(&self.nothing)
    }

    pub fn take(&mut self) -> Token {
        let token = self.ahead(0).clone();
        self.at += 1;
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().is(text);
        self.at += usize::from(found);
        found
    }

    pub fn eat_any(&mut self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.eat(text))
    }

    pub fn expected(&self, what: &str) -> Problem {
        let next = self.ahead(0);
        if next.column <= self.margin && !next.is_last() && !next.is("====") {
            let message =
                format!("expected {what}, but the list item ends here, since this is not right of its bullet");
            return next.place.problem(message).help("indent it; a tab moves to the next multiple of 8 columns");
        }
        let previous = self.previous();
        if previous.class == Class::Text && previous.text.contains(['“', '”']) {
            return previous.place.problem("a curly quote does not end a string; write the straight one, \"");
        }
        next.is_not(what)
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes the bracket that closes `opening`. Where a definition ends first, the fault is at the opening one.
    pub fn close(&mut self, opening: &Token, text: &str) -> Parsed<()> {
        if !self.peek().is(text) && self.at_unit() {
            return Err(opening.place.problem(format!("this `{}` is never closed", opening.text)));
        }
        self.expect(text)
    }

    pub fn name(&mut self) -> Parsed<Name> {
        if self.peek().class == Class::Name { Ok(self.any_name()) } else { Err(self.expected("a name")) }
    }

    /// The next token as a name, whatever it is.
    pub fn any_name(&mut self) -> Name {
        let Token { text, place, .. } = self.take();
        Name { text, place }
    }

    /// One or more, with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads something that stands inside something else.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_NESTING {
            return Err(too_deep(self.ahead(0).place));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// The expression that runs from `start` to here.
    pub(super) fn node(&self, form: Form, args: impl IntoIterator<Item = Node>, start: Place) -> Parsed<Node> {
        let node = Node::new(form, args, start.to(self.previous().place));
        if node.depth > MAX_NESTING { Err(too_deep(start)) } else { Ok(node) }
    }
}

fn too_deep(place: Place) -> Problem {
    place.problem(format!("this is nested too deeply: the limit is {MAX_NESTING}"))
}
