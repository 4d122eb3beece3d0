//! After a syntax error, finds the next declaration or rule, so that one reading shows all errors.

use super::cursor::{Parsed, Parser};
use crate::lang::tav::lexer::Kind;

/// The words that start a declaration. Only `define` also stands inside braces.
pub const DECLARATIONS: &str = "parameters unknown assume processes distinguished type message choice define initially \
    process property witness expect certificate role";

impl Parser<'_> {
    /// Parses one declaration, or one part of a block if `is_inside`. If that has an error, it is noted and skipped.
    pub fn part<T>(&mut self, is_inside: bool, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        let (start, symbols) = (self.at, self.symbols.all.len());
        let parsed = parse(self).and_then(|parsed| {
            let is_cut_short = self.peek().kind == Kind::Foreign && !self.starts_line();
            if is_cut_short { Err(self.unexpected("the end of the line")) } else { Ok(parsed) }
        });
        if parsed.as_ref().is_err_and(|error| !error.is_final()) {
            self.skip(start, is_inside);
            let words = || self.tokens[start..self.at].iter().map(|token| token.text);
            let declares = words().any(|it| matches!(it, "var" | "input" | "define"))
                || !words().any(|it| matches!(it, "upon" | "property" | "witness"));
            self.errors.excuse(words().filter(|&it| declares || it == "timeout"));
        }
        if self.at > start {
            self.symbols.close(symbols, self.span_from(start));
        }
        // The lexer has said what is wrong with such a token.
        let is_foreign = || self.tokens[start..self.at].iter().any(|token| token.kind == Kind::Foreign);
        match parsed {
            Err(error) if !error.is_final() && is_foreign() => Ok(None),
            parsed => self.errors.keep(parsed),
        }
    }

    /// The declarations or rules between braces.
    pub fn parts<T>(&mut self, parse: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let (open, mut parts) = (self.peek().span.clone(), Vec::new());
        self.expect("{")?;
        while !self.eat("}") {
            if self.is_past_all_braces() {
                // An earlier error may have taken the closing brace with it.
                if self.errors.is_empty() {
                    self.errors.keep::<()>(Err(self.source.error(open, "this brace is never closed")))?;
                }
                break;
            } else if !self.eat(";") {
                parts.extend(self.part(true, |parser| parser.nested(&parse))?);
            }
        }
        Ok(parts)
    }

    fn starts_line(&self) -> bool {
        let before = self.at.checked_sub(1).map_or(0, |at| self.tokens[at].span.end);
        self.source.text[before..self.peek().span.start].contains('\n')
    }

    /// Whether the file ends here, or a line starts that cannot stand inside braces.
    fn is_past_all_braces(&self) -> bool {
        let word = self.peek().text;
        let is_declaration = word != "define" && DECLARATIONS.split(' ').any(|it| it == word);
        self.peek().kind == Kind::End || (is_declaration && !matches!(self.second(), ":" | "=") && self.starts_line())
    }

    /// Goes on from an error in the part that begins at the token `start`.
    fn skip(&mut self, start: usize, is_inside: bool) {
        let step = |text: &str| i64::from(text == "{") - i64::from(text == "}");
        let (failed, mut depth) = (self.at, self.tokens[start..self.at].iter().map(|it| step(it.text)).sum::<i64>());
        while self.peek().kind != Kind::End {
            let word = self.peek().text;
            let is_member = matches!(word, "var" | "input" | "for" | "upon" | "timeout")
                || self.is_at_keyword_after_name(&["upon", "timeout"]);
            // A rule's `upon` may have a line of its own.
            let is_member = is_member && (word != "upon" || self.at == 0 || self.tokens[self.at - 1].text != ":");
            let is_next = (word == "define" || (is_inside && is_member)) && (depth <= 0 || self.at == failed);
            let closes = is_inside && word == "}" && depth <= 0;
            if self.at > start && (closes || self.is_past_all_braces() || (is_next && self.starts_line())) {
                return;
            }
            depth += step(self.next().text);
        }
    }
}
