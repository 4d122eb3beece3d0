//! Cuts text into tokens, and gives each the column that SANY gives it.

use super::operators::{self, Operator};
use crate::lang::tla::problem::{Place, Problem};
use crate::source::{Source, Span};
use std::rc::Rc;

const KEYWORDS: &str = "ACTION ASSUME ASSUMPTION AXIOM BY CASE CHOOSE CONSTANT CONSTANTS COROLLARY DEF DEFINE DEFS \
    DOMAIN ELSE ENABLED EXCEPT EXTENDS HAVE HIDE IF IN INSTANCE LAMBDA LEMMA LET LOCAL MODULE NEW OBVIOUS OMITTED ONLY \
    OTHER PICK PROOF PROPOSITION PROVE QED RECURSIVE STATE SUBSET SUFFICES TAKE TEMPORAL THEN THEOREM UNCHANGED UNION \
    USE VARIABLE VARIABLES WITH WITNESS";

const TAB_STOP: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    Keyword,
    /// An operator or punctuation. Its text is its first spelling.
    Symbol,
    /// A symbol that can start a list. `\land` and `\lor` cannot.
    Bullet,
    /// Its text is in decimal.
    Number,
    /// Its text is without quotes and escapes.
    Text,
    /// The number of a step of a proof, such as `<1>a.`.
    Step,
    /// What cannot be read. Its text is the cause, which is reported if the parser gets this far.
    Bad,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub class: Class,
    pub text: Rc<str>,
    pub place: Place,
    /// Counted from 1. It decides where a bulleted list ends.
    pub column: usize,
    /// Whether it is written with other characters than ASCII's.
    pub is_unicode: bool,
}

impl Token {
    /// Whether it is this word or symbol.
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text && !matches!(self.class, Class::Text | Class::Bad)
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn is_last(&self) -> bool {
        matches!(self.class, Class::Bad | Class::End)
    }

    pub fn operator(&self) -> Option<&'static Operator> {
        matches!(self.class, Class::Symbol | Class::Bullet | Class::Keyword).then(|| operators::operator(&self.text))?
    }

    /// Another token in the place of this one.
    pub fn instead(&self, class: Class, text: &str) -> Token {
        Token { class, text: text.into(), ..*self }
    }

    /// The error for finding this where `what` must stand.
    pub fn is_not(&self, what: &str) -> Problem {
        self.place.problem(match self.class {
            Class::Bad => self.text.to_string(),
            Class::End => format!("expected {what}, and the text ends here"),
            Class::Text => format!("expected {what}, found a string"),
            _ => format!("expected {what}, found `{:.60}`", self.text),
        })
    }
}

/// Text that is pasted from a web page has these for spaces.
pub fn is_no_break_space(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{2007}' | '\u{202f}')
}

/// SANY counts the units of UTF-16, so an emoji takes two columns.
pub fn column_after(column: usize, c: char) -> usize {
    match c {
        '\n' => 1,
        '\t' => column.next_multiple_of(TAB_STOP) + 1,
        _ => column + c.len_utf16(),
    }
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn prefix(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// The class, the text and the length of a token.
type Found<'a> = (Class, std::borrow::Cow<'a, str>, usize);

pub struct Lexer<'a> {
    source: &'a Source,
    file: usize,
    rest: Span,
    column: usize,
    /// The end of the last token.
    last: usize,
    /// The comments so far.
    pub comments: Vec<Span>,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source, file: usize, span: Span) -> Self {
        let line = source.text[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let mut lexer = Lexer { source, file, rest: line..span.end, column: 1, last: span.start, comments: Vec::new() };
        lexer.skip(span.start - line);
        lexer
    }

    /// All tokens, up to the end or to one that is bad.
    pub fn all(mut self) -> Vec<Token> {
        let mut tokens = vec![self.token()];
        while tokens.last().is_some_and(|token| !token.is_last()) {
            tokens.push(self.token());
        }
        tokens
    }

    /// Moves on by some bytes.
    fn skip(&mut self, length: usize) {
        let start = self.rest.start;
        for (offset, c) in self.source.text[start..start + length].char_indices() {
            if !self.source.continues_broken_character(start + offset) {
                self.column = column_after(self.column, c);
            }
        }
        self.rest.start += length;
    }

    pub fn token(&mut self) -> Token {
        let source = self.source;
        let (class, text, length) = loop {
            let rest = &source.text[self.rest.clone()];
            let spaces = prefix(rest, |c| matches!(c, ' ' | '\t' | '\n') || is_no_break_space(c));
            if spaces > 0 {
                self.skip(spaces);
            } else if rest.starts_with("\\*") || rest.starts_with("(*") {
                let Some(length) = comment(rest) else { break (Class::Bad, "this comment is never closed".into(), 2) };
                self.comments.push(self.rest.start..self.rest.start + length);
                self.skip(length);
            } else {
                break found(rest);
            }
        };
        let start = if class == Class::End { self.last } else { self.rest.start };
        let place = Place { file: self.file, start, end: start + length };
        let is_unicode = !source.text[place.span()].is_ascii();
        let token = Token { class, text: text.into(), place, column: self.column, is_unicode };
        self.skip(length);
        self.last = place.end;
        token
    }
}

/// The length of the comment that `text` starts with. Comments in brackets nest.
fn comment(text: &str) -> Option<usize> {
    if text.starts_with('\\') {
        return Some(prefix(text, |c| c != '\n'));
    }
    let (mut at, mut open) = (2, 1);
    while open > 0 {
        match text.as_bytes()[at..] {
            [] => return None,
            [b'(', b'*', ..] => (open, at) = (open + 1, at + 2),
            [b'*', b')', ..] => (open, at) = (open - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn found(text: &str) -> Found<'_> {
    let Some(first) = text.chars().next() else { return (Class::End, "".into(), 0) };
    let special = match first {
        '"' => Some(string(text)),
        '-' | '=' => {
            Some(prefix(text, |c| c == first)).filter(|&n| n >= 4).map(|n| (Class::Symbol, text[..4].into(), n))
        }
        '\\' => number_with_base(text),
        '<' => step(text),
        'ℕ' => Some((Class::Name, "Nat".into(), first.len_utf8())),
        'ℤ' => Some((Class::Name, "Int".into(), first.len_utf8())),
        'ℝ' => Some((Class::Name, "Real".into(), first.len_utf8())),
        _ => word(text),
    };
    special.unwrap_or_else(|| match operators::symbol_at(text) {
        Some((length, name @ ("/\\" | "\\/"))) if !text.starts_with("\\l") => (Class::Bullet, name.into(), length),
        Some((length, name)) => (Class::Symbol, name.into(), length),
        None => (Class::Bad, strange(first).into(), first.len_utf8()),
    })
}

fn strange(c: char) -> String {
    match c {
        '“' | '”' | '„' | '‟' | '«' | '»' => {
            format!("{c} is a curly quote; a string needs the straight one, \"")
        }
        '‘' | '’' | '′' | '´' => format!("{c} is a curly quote; a prime is the straight one, '"),
        '‐'..='―' | '−' => format!("{c} is a dash; write `-`"),
        _ if c.is_ascii_graphic() || c.is_alphabetic() => format!("`{c}` cannot stand outside a comment or a string"),
        _ => format!("the character U+{:04X} cannot stand outside a comment or a string", u32::from(c)),
    }
}

/// A name, a keyword or a number. A name can start with digits.
fn word(text: &str) -> Option<Found<'_>> {
    let word = &text[..prefix(text, is_word)];
    if word.starts_with("WF_") || word.starts_with("SF_") {
        return Some((Class::Keyword, word[..3].into(), 3));
    }
    if word.contains(|c: char| c.is_ascii_alphabetic()) {
        let is_keyword = word.starts_with(char::is_uppercase) && KEYWORDS.split(' ').any(|keyword| keyword == word);
        return Some((if is_keyword { Class::Keyword } else { Class::Name }, word.into(), word.len()));
    }
    let digits = |text| prefix(text, |c| c.is_ascii_digit());
    let whole = Some(digits(text)).filter(|&length| length > 0)?;
    let fraction = text[whole..].strip_prefix('.').map(digits).filter(|&length| length > 0);
    let length = whole + fraction.map_or(0, |length| length + 1);
    Some((Class::Number, text[..length].into(), length))
}

/// `\b101`, `\o17` or `\h1F`.
fn number_with_base(text: &str) -> Option<Found<'_>> {
    let base = match text.as_bytes().get(1)?.to_ascii_lowercase() {
        b'b' => 2,
        b'o' => 8,
        b'h' => 16,
        _ => return None,
    };
    let length = Some(prefix(&text[2..], |c| c.is_digit(base))).filter(|&length| length > 0)?;
    let value = u128::from_str_radix(&text[2..2 + length], base).unwrap_or(u128::MAX);
    Some((Class::Number, value.to_string().into(), 2 + length))
}

fn step(text: &str) -> Option<Found<'_>> {
    let level = if text[1..].starts_with(['+', '*']) { 1 } else { prefix(&text[1..], |c| c.is_ascii_digit()) };
    let name = text[1 + level..].strip_prefix('>').filter(|_| level > 0)?;
    let length = text.len() - name.trim_start_matches(is_word).trim_start_matches('.').len();
    Some((Class::Step, text[..length].into(), length))
}

fn string(text: &str) -> Found<'_> {
    let (mut value, mut chars) = (String::new(), text.char_indices().skip(1));
    while let Some((at, c)) = chars.next().filter(|&(_, c)| c != '\n') {
        value.push(match c {
            '"' => return (Class::Text, value.into(), at + 1),
            '\\' => match chars.next().and_then(|(_, c)| "ntrf\\\"'".find(c)) {
                Some(index) => ['\n', '\t', '\r', '\x0c', '\\', '"', '\''][index],
                None => return (Class::Bad, r#"in a string, `\` must stand before one of n t r f \ ""#.into(), at + 1),
            },
            _ => c,
        });
    }
    let curly = if value.contains(['“', '”']) { ": a curly quote does not end it" } else { "" };
    (Class::Bad, format!("this string is not closed on its line{curly}").into(), 1)
}
