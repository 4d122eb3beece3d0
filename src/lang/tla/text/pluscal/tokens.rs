//! What the translator does to an expression: it finds its end, and replaces names in it.

use super::algorithm::Tokens;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::text::syntax::{Class, Lexer, Node, Parser, Token, column_after};
use crate::source::Source;
use std::rc::Rc;

/// The words and symbols of PlusCal that no expression has outside brackets.
const DELIMITERS: &str = "; , || := assert await begin call define do either else elsif end goto if macro or print \
    procedure process return skip then variable variables when while with";

pub fn opens(token: &Token) -> bool {
    token.is_any(&["(", "[", "{", "<<"])
}

pub fn closes(token: &Token) -> bool {
    token.is_any(&[")", "]", "]_", "}", ">>", ">>_"])
}

/// Takes the tokens of one expression.
pub fn expression(parser: &mut Parser) -> Result<Tokens, Problem> {
    let (mut tokens, mut open): (Tokens, Tokens) = Default::default();
    // The quantifiers whose `:` is still to come. Until then, a comma is theirs.
    let mut binders = 0_usize;
    loop {
        let (token, next) = (parser.ahead(0), parser.ahead(1));
        let is_closing = closes(token);
        if let Some(bracket) = open.last().filter(|_| token.class == Class::End || token.is(";")) {
            return Err(bracket.place.problem(format!("this `{}` is never closed", bracket.text)));
        } else if token.class == Class::Bad {
            return Err(parser.expected("an expression"));
        }
        let is_field = tokens.last().is_some_and(|last| last.is("."));
        let is_delimiter =
            DELIMITERS.split(' ').any(|word| token.is(word)) || (token.is("fair") && next.is_any(&["process", "+"]));
        let is_own = is_field || (token.is(",") && binders > 0);
        if open.is_empty() && (is_closing || token.is_last() || (is_delimiter && !is_own)) {
            return if tokens.is_empty() { Err(parser.expected("an expression")) } else { Ok(tokens) };
        }
        if opens(token) {
            open.push(token.clone());
        } else if is_closing {
            open.pop();
        } else if open.is_empty() {
            // The translator does not count `\forall` and `\exists`.
            binders += usize::from(token.is_any(&["\\A", "\\E"]) && token.place.span().len() < "\\forall".len());
            binders = binders.saturating_sub(token.is(":").into());
        }
        tokens.push(parser.take());
    }
}

pub fn parse(tokens: &[Token]) -> Result<Node, Problem> {
    Parser::new(tokens).only_expression()
}

/// Replaces each name for which `image` gives tokens. The name of a record's field is left alone.
pub fn replace(tokens: &[Token], mut image: impl FnMut(&Token) -> Option<Tokens>) -> Tokens {
    let is_field = |index: usize| {
        let (before, after) = (index.checked_sub(1).map(|index| &tokens[index]), tokens.get(index + 1));
        before.is_some_and(|before| {
            before.is(".") || (before.is_any(&["[", ","]) && after.is_some_and(|after| after.is_any(&["|->", ":"])))
        })
    };
    let each = tokens.iter().enumerate().flat_map(|(index, token)| {
        let new = (token.class == Class::Name && !is_field(index)).then(|| image(token)).flatten();
        new.unwrap_or_else(|| vec![token.clone()])
    });
    each.collect()
}

/// Refuses to move an expression that has a line which starts left of its first token. The translator
/// then moves only the first line, so that bulleted lists in it and around it end in other places.
pub fn check_movable(tokens: &[Token]) -> Result<(), Problem> {
    let Some(hanging) = tokens.iter().find(|token| token.column < tokens[0].column) else { return Ok(()) };
    let message = "a line that starts left of its expression is not supported here: the translator would misplace it";
    Err(hanging.place.problem(message).help("indent it at least as far as the start of the expression"))
}

/// An expression moved to the column of `at`. Its own lists keep their shape, and no list around it ends.
pub fn moved(tokens: &[Token], at: &Token) -> Tokens {
    let leftmost = tokens.iter().map(|token| token.column).min().unwrap_or(0);
    tokens.iter().map(|token| Token { column: token.column - leftmost + at.column, ..token.clone() }).collect()
}

/// An expression between two brackets, at the column of `at`.
pub fn bracketed([opening, closing]: [&str; 2], tokens: &[Token], at: &Token) -> Tokens {
    let [opening, closing] = [opening, closing].map(|bracket| vec![at.instead(Class::Symbol, bracket)]);
    [opening, moved(tokens, at), closing].concat()
}

/// The text of a string once the translator has put spaces for the tabs of its line.
pub fn without_tabs(source: &Source, string: &Token) -> Rc<str> {
    let (mut spaced, mut column) = (String::new(), string.column);
    for c in source.text[string.place.span()].chars() {
        let next = column_after(column, c);
        spaced.extend(if c == '\t' { vec![' '; next - column] } else { vec![c] });
        column = next;
    }
    let spaced = Source::new("", &spaced);
    Lexer::new(&spaced, 0, 0..spaced.text.len()).token().text
}
