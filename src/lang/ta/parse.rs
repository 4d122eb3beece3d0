//! Text to syntax.

use super::syntax::{Binary, Declared, Expr, ExprId, ExprKind, File, Property, Rule, Unary, Update};
use super::token::Token;
use crate::logic::{Relation, Role};
use crate::source::{Error, Errors, MAX_DEPTH, Source, Span};
use logos::Logos;

/// The most names, numbers and operators in the expressions of one file.
const MAX_EXPRS: usize = 12_000_000;

const HEADERS: [&str; 5] = ["skel", "thresholdAutomaton", "threshAuto", "ta", "TA"];
const SECTIONS: [&str; 12] = [
    "local",
    "shared",
    "parameters",
    "unknowns",
    "define",
    "assumptions",
    "assume",
    "locations",
    "inits",
    "rules",
    "specifications",
    "spec",
];

/// The words that an editor offers.
pub const KEYWORDS: &str =
    "local shared parameters unknowns define assumptions locations inits rules specifications when do unchanged reset";

/// Binding strengths. `!`, `[]` and `<>` take a comparison, and unary minus takes no operator at all.
const COMPARISON: u8 = 4;
const OPERAND: u8 = 7;

pub fn file(source: &Source) -> Result<File, Error> {
    let (file, errors) = readable_part(source)?;
    errors.finish().map(|()| file)
}

/// The file without the statements that have errors.
pub fn readable_part(source: &Source) -> Result<(File, Errors), Error> {
    let mut parser = Parser::new(source)?;
    let mut parsed = parser.automaton();
    // An earlier error may have taken a brace with it.
    if parser.errors.is_empty() {
        parsed = parsed.and_then(|()| parser.expect(Token::End, "the end of the file").map(drop));
    }
    parser.errors.keep(parsed)?;
    Ok((parser.file, parser.errors))
}

/// A text that is one expression.
pub fn expression(source: &Source) -> Result<(File, ExprId), Error> {
    let mut parser = Parser::new(source)?;
    let expr = parser.expr(0)?;
    parser.eat(Token::Semicolon)?;
    let help = match parser.text() {
        "and" | "," => Some("write `&&`"),
        "or" => Some("write `||`"),
        _ => None,
    };
    parser.expect(Token::End, "an operator").map_err(|error| help.into_iter().fold(error, Error::with_help))?;
    parser.errors.finish().map(|()| (parser.file, expr))
}

struct Parser<'a> {
    source: &'a Source,
    lexer: logos::Lexer<'a, Token>,
    token: Token,
    span: Span,
    /// Where the token before this one ended.
    previous_end: usize,
    /// An annotation in a comment just before this token.
    annotation: Option<(Span, Role)>,
    depth: usize,
    /// How many braces are open before this token.
    braces: usize,
    file: File,
    errors: Errors,
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source) -> Result<Self, Error> {
        let (lexer, file) = (Token::lexer(&source.text), File::default());
        let (previous_end, depth, braces, annotation, errors) = Default::default();
        let mut parser = Parser {
            source,
            lexer,
            token: Token::End,
            span: 0..0,
            previous_end,
            annotation,
            depth,
            braces,
            file,
            errors,
        };
        parser.advance()?;
        Ok(parser)
    }

    /// Notes an error after which the parser can go on from where it is.
    fn note(&mut self, error: Error) -> Result<(), Error> {
        self.errors.keep::<()>(Err(error)).map(drop)
    }

    /// Moves to the next token, and gives the span of this one.
    fn advance(&mut self) -> Result<Span, Error> {
        if let Some((span, _)) = self.annotation.take() {
            self.note(self.source.error(span, "this annotation must stand just before a property"))?;
        }
        self.braces += usize::from(self.token == Token::OpenBrace);
        self.braces = self.braces.saturating_sub(usize::from(self.token == Token::CloseBrace));
        self.previous_end = self.span.end;
        loop {
            let (token, span) = match self.lexer.next() {
                None => (Token::End, self.previous_end..self.previous_end),
                Some(Ok(Token::Comment)) => {
                    self.comment().or_else(|error| self.note(error))?;
                    continue;
                }
                Some(Ok(token)) => (token, self.lexer.span()),
                Some(Err(())) => (Token::Bad, self.bad_token()?),
            };
            self.token = token;
            return Ok(std::mem::replace(&mut self.span, span));
        }
    }

    /// The place of a character that starts no token. After a comment that is never closed there is nothing to read.
    fn bad_token(&self) -> Result<Span, Error> {
        let start = self.lexer.span().start;
        let rest = self.source.text.get(start..).unwrap_or_default();
        if rest.starts_with("/*") {
            return Err(self.source.error(start..start + 1, "this comment is never closed").finally());
        }
        Ok(start..start + rest.chars().next().map_or(0, char::len_utf8))
    }

    /// Annotations are comments, so that other tools still read the file.
    fn comment(&mut self) -> Result<(), Error> {
        let text = self.lexer.slice().trim_matches(|c: char| c == '/' || c == '*' || c.is_whitespace());
        let mut words = text.split(|c: char| c.is_whitespace() || c == ':' || c == ',').filter(|word| !word.is_empty());
        let span = self.lexer.span();
        let role = match (words.next(), words.next()) {
            (Some("@witness"), _) => Role::Witness,
            (Some("@expect"), Some("violated")) => Role::ExpectedViolation,
            (Some("@expect"), _) => return Err(self.source.error(span, "expected `@expect violated`")),
            _ => return Ok(()),
        };
        match self.annotation.replace((span.clone(), role)) {
            Some(_) => Err(self.source.error(span, "a property takes one annotation")),
            None => Ok(()),
        }
    }

    fn text(&self) -> &'a str {
        self.source.text.get(self.span.clone()).unwrap_or_default()
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found = match self.token {
            Token::End => "the end of the input".into(),
            Token::Bad => {
                return self
                    .source
                    .error(self.span.clone(), format!("unexpected character `{}`", self.text().escape_debug()));
            }
            _ => format!("`{:.60}`", self.text()),
        };
        self.source.error(self.span.clone(), format!("expected {expected}, found {found}"))
    }

    fn eat(&mut self, token: Token) -> Result<bool, Error> {
        Ok(self.token == token && self.advance().map(|_| true)?)
    }

    fn eat_word(&mut self, word: &str) -> Result<bool, Error> {
        Ok(self.text() == word && self.eat(Token::Name)?)
    }

    fn expect(&mut self, token: Token, expected: &str) -> Result<Span, Error> {
        if self.token == token { self.advance() } else { Err(self.unexpected(expected)) }
    }

    /// Ends a statement. The last one of a block needs no semicolon.
    fn end_statement(&mut self) -> Result<(), Error> {
        if self.token == Token::CloseBrace || self.eat(Token::Semicolon)? {
            Ok(())
        } else if self.token != Token::Bad && self.source.text[self.previous_end..self.span.start].contains('\n') {
            self.note(self.source.error(self.previous_end..self.previous_end, "expected `;` at the end of this line"))
        } else {
            Err(self.unexpected("`;`"))
        }
    }

    fn block(&mut self, mut item: impl FnMut(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        self.expect(Token::OpenBrace, "`{`")?;
        while !self.eat(Token::CloseBrace)? {
            if self.token == Token::End {
                return if self.errors.is_empty() { Err(self.unexpected("`}`")) } else { Ok(()) };
            } else if !self.eat(Token::Semicolon)? {
                let (start, braces) = (self.span.start, self.braces);
                if let Err(error) = item(self) {
                    self.note(error)?;
                    self.skip(start, braces)?;
                }
            }
        }
        Ok(())
    }

    /// Goes to the end of a statement with an error. It starts at this offset, within so many braces.
    fn skip(&mut self, start: usize, braces: usize) -> Result<(), Error> {
        let ends = |token| matches!(token, Token::Semicolon | Token::CloseBrace);
        while self.token != Token::End && !(ends(self.token) && self.braces == braces) {
            let closes = self.token == Token::CloseBrace;
            self.annotation = None;
            self.advance()?;
            if closes && self.braces == braces {
                break;
            }
        }
        let skipped = self.source.text.get(start..self.previous_end).unwrap_or_default();
        self.errors.excuse(skipped.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
        Ok(())
    }

    fn section(&mut self, item: impl FnMut(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        if self.eat(Token::OpenParen)? {
            self.eat(Token::Number)?;
            self.expect(Token::CloseParen, "`)`")?;
        }
        self.block(item)
    }

    fn names(&mut self) -> Result<Vec<Span>, Error> {
        let mut names = Vec::new();
        while self.token == Token::Name {
            names.push(self.advance()?);
            if !self.eat(Token::Comma)? {
                break;
            }
        }
        Ok(names)
    }

    fn automaton(&mut self) -> Result<(), Error> {
        if !HEADERS.contains(&self.text()) {
            return Err(self.unexpected("`skel NAME {` or `ta NAME {`").suggesting(self.text(), HEADERS));
        }
        self.advance()?;
        self.file.name = self.expect(Token::Name, "the automaton's name")?;
        self.block(Self::item)?;
        self.eat(Token::Semicolon).map(drop)
    }

    fn item(&mut self) -> Result<(), Error> {
        let word = self.text();
        if !SECTIONS.contains(&word) {
            return Err(self.unexpected("a declaration or a section").suggesting(word, SECTIONS));
        }
        self.advance()?;
        match word {
            "local" => self.declare(Declared::Local),
            "shared" => self.declare(Declared::Counter),
            "parameters" => self.declare(Declared::Param),
            "unknowns" => self.declare(Declared::Unknown),
            "define" => {
                let name = self.expect(Token::Name, "a name")?;
                self.expect(Token::Eq, "`==`")?;
                let body = self.statement()?;
                self.file.declarations.push((name, Declared::Define(body)));
                Ok(())
            }
            "assumptions" | "assume" => self.section(|p| p.statement().map(|expr| p.file.assumptions.push(expr))),
            "inits" => self.section(|p| p.statement().map(|expr| p.file.inits.push(expr))),
            "locations" => self.section(Self::location),
            "rules" => self.section(Self::rule),
            _ => self.section(Self::property),
        }
    }

    fn declare(&mut self, kind: Declared) -> Result<(), Error> {
        let names = self.names()?;
        self.file.declarations.extend(names.into_iter().map(|name| (name, kind)));
        self.end_statement()
    }

    fn statement(&mut self) -> Result<ExprId, Error> {
        let expr = self.expr(0)?;
        self.end_statement()?;
        Ok(expr)
    }

    /// The values in brackets are those of the local variables, which nothing reads.
    fn location(&mut self) -> Result<(), Error> {
        let name = self.expect(Token::Name, "a location's name")?;
        self.file.declarations.push((name, Declared::Location));
        if self.eat(Token::Colon)? && !self.eat(Token::Always)? {
            self.expect(Token::OpenBracket, "`[`")?;
            while matches!(self.token, Token::Number | Token::Minus | Token::Semicolon | Token::Comma) {
                self.advance()?;
            }
            self.expect(Token::CloseBracket, "`]`")?;
        }
        self.end_statement()
    }

    fn rule(&mut self) -> Result<(), Error> {
        if !matches!(self.token, Token::Number | Token::Name) {
            return Err(self.unexpected("a rule, such as `0: A -> B when (true) do {};`"));
        }
        let id = self.advance()?;
        self.expect(Token::Colon, "`:` after the rule's id")?;
        let from = self.expect(Token::Name, "a location")?;
        self.expect(Token::Arrow, "`->`")?;
        let to = self.expect(Token::Name, "a location")?;
        let guard = if self.eat_word("when")? { Some(self.expr(0)?) } else { None };
        let mut updates = Vec::new();
        if self.eat_word("do")? {
            self.block(|parser| parser.update(&mut updates))?;
        } else if !matches!(self.token, Token::Semicolon | Token::CloseBrace) {
            let expected = if guard.is_some() { "`do` or `;`" } else { "`when`, `do` or `;`" };
            return Err(self.unexpected(expected).suggesting(self.text(), ["when", "do"]));
        }
        self.file.rules.push(Rule { id, from, to, guard, updates });
        Ok(())
    }

    fn update(&mut self, updates: &mut Vec<(Span, Update)>) -> Result<(), Error> {
        let word = self.text();
        let name = self.expect(Token::Name, "an update, such as `x' == x + 1`")?;
        if matches!(word, "unchanged" | "reset") && self.eat(Token::OpenParen)? {
            let update = if word == "reset" { Update::Reset } else { Update::Unchanged };
            updates.extend(self.names()?.into_iter().map(|name| (name, update)));
            self.expect(Token::CloseParen, "`)`")?;
            return self.end_statement();
        }
        self.expect(Token::Prime, "`'` after the counter").map_err(|e| e.suggesting(word, ["unchanged", "reset"]))?;
        if !self.eat(Token::Assign)? {
            self.expect(Token::Eq, "`==` or `:=`")?;
        }
        updates.push((name, Update::To(self.statement()?)));
        Ok(())
    }

    fn property(&mut self) -> Result<(), Error> {
        let role = self.annotation.take().map_or(Role::Claim, |(_, role)| role);
        let name = self.expect(Token::Name, "a property's name")?;
        self.expect(Token::Colon, "`:` after the property's name")?;
        let formula = self.statement()?;
        self.file.properties.push(Property { name, formula, role });
        Ok(())
    }

    fn node(&mut self, start: usize, kind: ExprKind) -> Result<ExprId, Error> {
        if self.file.exprs.len() >= MAX_EXPRS {
            let message = format!("the file is too large: the limit is {MAX_EXPRS} names, numbers and operators");
            return Err(self.source.error(self.span.clone(), message).finally());
        }
        // The limit on a file's size keeps offsets and ids within 32 bits.
        self.file.exprs.push(Expr { kind, start: start as u32, end: self.previous_end as u32 });
        Ok(self.file.exprs.len() as ExprId - 1)
    }

    /// An expression whose operators bind at least as tightly as `weakest`. All group from the left.
    fn expr(&mut self, weakest: u8) -> Result<ExprId, Error> {
        let start = self.span.start;
        let mut left = self.operand()?;
        let mut last = None;
        while let Some((op, strength)) = infix(self.token).filter(|&(_, strength)| strength >= weakest) {
            let at = self.advance()?;
            match (last.replace(op), op) {
                (Some(Binary::Implies), Binary::Implies) => self.file.chained_arrows.push(at),
                (Some(Binary::Or), Binary::Implies) => self.file.arrows_after_or.push(at),
                (Some(Binary::Compare(_)), Binary::Compare(_)) => {
                    let error = self.source.error(at, "comparisons cannot be chained");
                    return Err(error.with_help("write `a < b && b < c`"));
                }
                _ => {}
            }
            let right = self.expr(strength + 1)?;
            left = self.node(start, ExprKind::Binary(op, left, right))?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<ExprId, Error> {
        let start = self.span.start;
        let kind = match self.token {
            Token::Name => self.advance().map(|_| ExprKind::Name)?,
            Token::Number => self.advance().map(|_| ExprKind::Number)?,
            Token::Minus => ExprKind::Unary(Unary::Minus, self.nested(OPERAND)?),
            Token::Not => ExprKind::Unary(Unary::Not, self.nested(COMPARISON)?),
            Token::Always => ExprKind::Unary(Unary::Always, self.nested(COMPARISON)?),
            Token::Eventually => ExprKind::Unary(Unary::Eventually, self.nested(COMPARISON)?),
            Token::OpenParen => {
                let inner = self.nested(0)?;
                return self.expect(Token::CloseParen, "`)`").map(|_| inner);
            }
            _ => return Err(self.unexpected("an expression")),
        };
        self.node(start, kind)
    }

    /// The expression after a prefix operator or an opening parenthesis.
    fn nested(&mut self, weakest: u8) -> Result<ExprId, Error> {
        let opening = self.advance()?;
        if self.depth >= MAX_DEPTH {
            return Err(self.source.too_deep(opening));
        }
        self.depth += 1;
        let inner = self.expr(weakest);
        self.depth -= 1;
        inner
    }
}

fn infix(token: Token) -> Option<(Binary, u8)> {
    let compare = |relation| (Binary::Compare(relation), COMPARISON);
    Some(match token {
        Token::Arrow => (Binary::Implies, 1),
        Token::Or => (Binary::Or, 2),
        Token::And => (Binary::And, 3),
        Token::Eq => compare(Relation::Eq),
        Token::Ne => compare(Relation::Ne),
        Token::Lt => compare(Relation::Lt),
        Token::Le => compare(Relation::Le),
        Token::Gt => compare(Relation::Gt),
        Token::Ge => compare(Relation::Ge),
        Token::Plus => (Binary::Plus, 5),
        Token::Minus => (Binary::Minus, 5),
        Token::Star => (Binary::Times, 6),
        Token::Slash => (Binary::Divide, 6),
        _ => return None,
    })
}
