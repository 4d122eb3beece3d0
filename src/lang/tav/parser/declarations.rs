//! The declarations of a file, with their rules and statements.

use super::cursor::{Parsed, Parser};
use super::recovery::DECLARATIONS;
use crate::lang::symbol::{Symbol, SymbolKind};
use crate::lang::tav::lexer::{self, KEYWORDS};
use crate::lang::tav::syntax::*;
use crate::logic::Role;
use crate::source::{Errors, Source};

/// What could be parsed of a text.
pub struct Reading<'a> {
    /// Without the parts that have errors. If the parser could not go on, it is all the errors.
    pub file: Parsed<File<'a>>,
    pub errors: Errors,
    pub symbols: Vec<Symbol>,
}

impl<'a> Reading<'a> {
    /// The file, if it has no errors.
    pub fn whole(self) -> Parsed<File<'a>> {
        self.file.and_then(|file| self.errors.finish().map(|()| file))
    }
}

pub fn parse(source: &Source) -> Reading<'_> {
    let mut parser = Parser::new(source);
    let file = parser.file().map_err(|error| parser.errors.with(error));
    Reading { file, errors: parser.errors, symbols: parser.symbols.all }
}

impl<'a> Parser<'a> {
    fn file(&mut self) -> Parsed<File<'a>> {
        self.tokens = lexer::tokens(self.source, &mut self.errors)?;
        self.expect("protocol")?;
        let mut file = File { name: self.name()?, items: Vec::new() };
        while self.peek().kind != lexer::Kind::End {
            file.items.extend(self.part(false, Self::declaration)?.into_iter().flatten());
        }
        Ok(file)
    }

    fn declaration(&mut self) -> Parsed<Vec<Item<'a>>> {
        let (word, mut items) = (self.peek().text, Vec::new());
        if self.eat(";") {
            return Ok(items);
        } else if !DECLARATIONS.split(' ').any(|keyword| keyword == word) {
            let error = self.unexpected("a declaration");
            return Err(match word {
                "var" | "input" | "upon" | "for" => error.with_help("this belongs inside `process { }`"),
                _ => error.suggesting(word, DECLARATIONS.split(' ')),
            });
        }
        self.next();
        match word {
            "parameters" => items.push(Item::Parameters(self.list(|p| p.new_name(SymbolKind::Parameter))?)),
            "unknown" => items.push(Item::Unknowns(self.list(|p| p.new_name(SymbolKind::Parameter))?)),
            "assume" => items.push(Item::Assume(self.list(Self::expr)?)),
            "initially" => items.push(Item::Initially(self.list(Self::expr)?)),
            "processes" => items.push(self.processes()?),
            "distinguished" => items.push(Item::Distinguished(self.indexed()?)),
            "type" => items.push(Item::Type(self.binder(SymbolKind::Type, "=")?)),
            "choice" => items.push(Item::Choice(self.indexed()?, self.expect(":").and_then(|()| self.ty())?)),
            "define" => items.push(self.definition()?),
            "message" => {
                let messages = self
                    .list(|p| Ok((p.new_name(SymbolKind::Message)?, p.arguments(Self::field)?.unwrap_or_default())))?;
                let address = Address { from: self.roles_after("from")?, to: self.roles_after("to")? };
                items.extend(messages.into_iter().map(|(name, fields)| Item::Message(name, fields, address.clone())))
            }
            "certificate" => items.push(self.certificate()?),
            "role" => {
                let name = self.new_name(SymbolKind::Role)?;
                let identity = self
                    .eat("(")
                    .then(|| self.binder(SymbolKind::Variable, ":").and_then(|it| self.expect(")").map(|()| it)));
                items.push(Item::Role(name, identity.transpose()?, self.parts(Self::member)?))
            }
            "process" => items.extend(self.parts(Self::member)?),
            _ => {
                if word == "expect" {
                    self.expect("violated")?;
                }
                let role = match word {
                    "expect" => Role::ExpectedViolation,
                    "witness" => Role::Witness,
                    _ => Role::Claim,
                };
                let (name, setting) = (self.new_name(SymbolKind::Property)?, self.setting()?);
                self.expect(":")?;
                items.push(Item::Property(name, role, setting, self.expr()?));
            }
        }
        Ok(items)
    }

    fn field(&mut self) -> Parsed<Type<'a>> {
        let ty = self.ty()?;
        if self.peek().text == ":" {
            return Err(self
                .unexpected("`,` or `)`")
                .with_help("a field has only a type, as in `message Vote(Round)`"));
        }
        Ok(ty)
    }

    /// As in `from writer or reader`.
    fn roles_after(&mut self, word: &str) -> Parsed<Vec<Word<'a>>> {
        let mut roles = Vec::new();
        while self.eat(if roles.is_empty() { word } else { "or" }) {
            roles.push(if self.peek().text == "process" { self.next() } else { self.name()? });
        }
        Ok(roles)
    }

    fn certificate(&mut self) -> Parsed<Item<'a>> {
        let (name, parameters) = (
            self.new_name(SymbolKind::Definition)?,
            self.arguments(|p| p.binder(SymbolKind::Bound, ":"))?.unwrap_or_default(),
        );
        let (condition, mut carriers) = (self.expect("=").and_then(|()| self.expr())?, Vec::new());
        if self.eat("carried") {
            carriers = self.expect("by").and_then(|()| self.list(Self::pattern))?;
        }
        Ok(Item::Certificate(Certificate { name, parameters, condition, carriers }))
    }

    fn setting(&mut self) -> Parsed<Setting<'a>> {
        let (mut setting, mut separator) = (Setting::default(), "for");
        while self.eat(std::mem::replace(&mut separator, ",")) {
            if setting.good.is_none() && self.eat("good") {
                let name = self.new_name(SymbolKind::Bound)?;
                let more = self.eat("to").then(|| self.expect(name.text).and_then(|()| self.expect("+")));
                setting.good = Some((name, more.map(|it| it.and_then(|()| self.number())).transpose()?));
                continue;
            }
            let wanted = "`3 rounds`, `2 values` or `good r`, each at most once";
            let size = match self.second() {
                "round" | "rounds" => &mut setting.rounds,
                "value" | "values" => &mut setting.values,
                _ => return Err(self.unexpected(wanted)),
            };
            if size.is_some() {
                return Err(self.unexpected(wanted));
            }
            *size = Some(self.number()?);
            self.next();
        }
        Ok(setting)
    }

    fn processes(&mut self) -> Parsed<Item<'a>> {
        let (all, mut byzantine, mut crashes) = (self.expr()?, None, None);
        while self.eat(",") {
            if byzantine.is_none() && self.eat("byzantine") {
                byzantine = Some(self.expr()?);
            } else if crashes.is_none() && self.eat("crashes") {
                crashes = Some(self.expr()?);
            } else {
                return Err(self.unexpected("`byzantine` or `crashes`, each at most once"));
            }
        }
        Ok(Item::Processes { all, byzantine, crashes })
    }

    fn definition(&mut self) -> Parsed<Item<'a>> {
        let (name, parameters) = (
            self.new_name(SymbolKind::Definition)?,
            self.arguments(|p| p.new_name(SymbolKind::Bound))?.unwrap_or_default(),
        );
        self.expect("=")?;
        Ok(Item::Define(Definition { name, parameters, body: self.expr()? }))
    }

    fn member(&mut self) -> Parsed<Item<'a>> {
        if self.eat("input") {
            let help = "only a `var` can have an index";
            let has_index = self.second() == "(";
            self.binder(SymbolKind::Variable, ":")
                .map(Item::Input)
                .map_err(|error| if has_index { error.with_help(help) } else { error })
        } else if self.eat("var") {
            let (name, ty) = (self.indexed()?, self.eat(":").then(|| self.ty()).transpose()?);
            self.expect("=").map_err(|e| e.with_help("a variable that may start with any value is an `input`"))?;
            Ok(Item::Var(name, ty, self.expr()?))
        } else if self.eat("define") {
            self.definition()
        } else {
            self.rules().map(Item::Rules)
        }
    }

    fn rules(&mut self) -> Parsed<Rules<'a>> {
        if self.eat("for") {
            let binder = self.binders()?;
            let inner =
                if self.peek().text == "{" { self.parts(Self::rules)? } else { vec![self.nested(Self::rules)?] };
            return Ok(Rules::For(binder, inner));
        }
        let name = (self.second() == ":").then(|| self.new_name(SymbolKind::Rule)).transpose()?;
        self.eat(":");
        let start = self.at;
        let timeout = (self.peek().text == "timeout").then(|| self.timeout()).transpose()?;
        if timeout.is_some() && self.peek().text == "{" {
            let span = self.span_from(start);
            let guard = Expr { kind: Box::new(Kind::Word(Word { text: "true", span: span.clone() })), span };
            return Ok(Rules::One { name, timeout, guard, body: self.block(Self::statement)? });
        } else if !self.eat("upon") {
            let error = self.unexpected("a rule, such as `name: upon condition { ... }`");
            return Err(error.suggesting(self.peek().text, KEYWORDS.split(' ').filter(|&k| k != self.peek().text)));
        }
        Ok(Rules::One { name, timeout, guard: self.expr()?, body: self.block(Self::statement)? })
    }

    fn timeout(&mut self) -> Parsed<Timeout<'a>> {
        let word = self.next();
        let round = self.eat("(").then(|| self.expr().and_then(|round| self.expect(")").map(|()| round)));
        Ok((word, round.transpose()?))
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        if self.eat("broadcast") {
            Ok(Statement::Broadcast(Pattern { name: self.name()?, values: self.arguments(Self::expr)?, filter: None }))
        } else if self.eat("if") {
            let (test, then) = (self.expr()?, self.block(Self::statement)?);
            let otherwise = match self.eat("else") {
                true if self.peek().text == "if" => vec![self.nested(Self::statement)?],
                true => self.block(Self::statement)?,
                false => Vec::new(),
            };
            Ok(Statement::If(test, then, otherwise))
        } else if self.second() == "=" || self.is_at_entry() {
            let (name, index) = (self.name()?, self.arguments(Self::expr)?.unwrap_or_default());
            self.expect("=")?;
            Ok(Statement::Assign(name, index, self.expr()?))
        } else if self.second() == "==" {
            Err(self
                .source
                .error(self.tokens[self.at + 1].span.clone(), "a statement cannot compare")
                .with_help("to assign, write `=`"))
        } else if self.eat("forward") {
            Ok(Statement::Forward(self.name()?, self.arguments(Self::expr)?.unwrap_or_default()))
        } else {
            let error = self.unexpected("`broadcast`, `if`, an assignment or `}`");
            Err(match (self.peek().text, self.second()) {
                (name, sign @ ("+" | "-")) => error.with_help(format!("to count, write `{name} = {name} {sign} 1`")),
                ("send", _) => error.with_help("every message goes to all: write `broadcast`"),
                (word, _) => error.suggesting(word, ["broadcast", "forward"]),
            })
        }
    }

    /// Whether a name, parentheses and `=` come next.
    fn is_at_entry(&self) -> bool {
        let mut depth = 0;
        let closing = self.tokens.iter().skip(self.at + 1).position(|token| {
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
            depth <= 0
        });
        self.second() == "(" && closing.is_some_and(|length| self.tokens[self.at + length + 2].text == "=")
    }
}
