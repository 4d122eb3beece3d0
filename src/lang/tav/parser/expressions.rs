//! Types, binders, patterns and expressions.

use super::cursor::{Parsed, Parser};
use crate::lang::symbol::SymbolKind;
use crate::lang::tav::lexer;
use crate::lang::tav::syntax::*;
use crate::logic::Relation;

/// The binary operators, loosest first. `not`, `always` and `eventually` bind tighter than `and`.
const LEVELS: [&[&str]; 6] =
    [&["implies"], &["or"], &["and"], &["==", "!=", "<", "<=", ">", ">="], &["+", "-"], &["*", "/"]];
const COMPARISON: usize = 3;
const RELATIONS: [Relation; 6] = [Relation::Eq, Relation::Ne, Relation::Lt, Relation::Le, Relation::Gt, Relation::Ge];

impl<'a> Parser<'a> {
    pub fn binder(&mut self, kind: SymbolKind, separator: &str) -> Parsed<Binder<'a>> {
        let name = self.new_name(kind)?;
        self.expect(separator)?;
        Ok((name, self.ty()?))
    }

    pub fn indexed(&mut self) -> Parsed<Indexed<'a>> {
        let name = self.new_name(SymbolKind::Variable)?;
        let index = self.eat("(").then(|| self.ty().and_then(|ty| self.expect(")").map(|()| ty)));
        Ok((name, index.transpose()?))
    }

    /// As in `v, w in Value, r in Round where r > 0`.
    pub fn binders(&mut self) -> Parsed<Binders<'a>> {
        let mut names = Vec::new();
        for (alike, ty) in
            self.list(|p| Ok((p.list(|p| p.new_name(SymbolKind::Bound))?, p.expect("in").and_then(|()| p.ty())?)))?
        {
            names.extend(alike.into_iter().map(|name| (name, ty.clone())));
        }
        names.iter().skip(1).try_for_each(|_| self.deeper())?;
        Ok(Binders { names, bounds: self.condition_after_where()? })
    }

    /// `where` is no keyword, so it can also be the name of the next rule, or a variable that is assigned.
    fn condition_after_where(&mut self) -> Parsed<Option<Expr<'a>>> {
        (!matches!(self.second(), ":" | "=") && self.eat("where")).then(|| self.expr()).transpose()
    }

    pub fn ty(&mut self) -> Parsed<Type<'a>> {
        let start = self.at;
        let base = if self.eat("{") {
            let values = self.list(|p| {
                if p.peek().kind == lexer::Kind::Number { p.number() } else { p.new_name(SymbolKind::Value) }
            })?;
            self.expect("}")?;
            Base::Listed(values)
        } else if self.peek().kind == lexer::Kind::Number {
            let first = self.next();
            self.expect("..")?;
            Base::Range(first, self.number()?)
        } else if self.peek().text == "bool" {
            Base::Named(self.next())
        } else {
            Base::Named(self.name().map_err(|_| self.unexpected("a type"))?)
        };
        Ok(Type { base, optional: self.eat("?"), span: self.span_from(start) })
    }

    pub fn pattern(&mut self) -> Parsed<Pattern<'a>> {
        Ok(Pattern { name: self.name()?, values: self.arguments(Self::expr)?, filter: self.condition_after_where()? })
    }

    pub fn expr(&mut self) -> Parsed<Expr<'a>> {
        self.above(0)
    }

    /// An expression whose operators are at `level` or tighter.
    fn above(&mut self, level: usize) -> Parsed<Expr<'a>> {
        self.nested(|p| {
            let (start, temporal) = (p.at, |text| matches!(text, "always" | "eventually"));
            let (mut left, mut previous) = (p.operand()?, None);
            while let Some(found) = (level..LEVELS.len()).find(|&l| LEVELS[l].contains(&p.peek().text)) {
                if previous == Some(COMPARISON) && found == COMPARISON {
                    return Err(p
                        .source
                        .error(p.peek().span.clone(), "comparisons do not chain")
                        .with_help("use `and`"));
                }
                // People read `always a or b` in both ways, so neither is chosen for them.
                if previous.is_none() && temporal(p.tokens[start].text) && !temporal(p.second()) {
                    let (word, operator) = (p.tokens[start].text, p.peek().text);
                    let error =
                        p.source.error(p.peek().span.clone(), format!("it is not clear how far `{word}` reaches"));
                    return Err(
                        error.with_help(format!("write `{word} (a {operator} b)` or `({word} a) {operator} b`"))
                    );
                }
                p.deeper()?;
                let operator = p.next().text;
                let right = p.above(if operator == "implies" { found } else { found + 1 })?;
                let kind = match LEVELS[COMPARISON].iter().position(|&other| other == operator) {
                    Some(index) => Kind::Compare(left, RELATIONS[index], right),
                    None => Kind::Binary(left, operator, right),
                };
                (left, previous) = (Expr { kind: Box::new(kind), span: p.span_from(start) }, Some(found));
            }
            Ok(left)
        })
    }

    fn operand(&mut self) -> Parsed<Expr<'a>> {
        let start = self.at;
        let mut operand = self.simple_operand()?;
        while self.eat(".") {
            self.deeper()?;
            let kind = Box::new(Kind::Field(operand, self.name()?));
            operand = Expr { kind, span: self.span_from(start) };
        }
        Ok(operand)
    }

    fn simple_operand(&mut self) -> Parsed<Expr<'a>> {
        let (start, token) = (self.at, self.peek().clone());
        let kind = match token.text {
            "(" => {
                self.next();
                let inner = self.expr()?;
                return self.expect(")").map(|()| inner);
            }
            "not" | "always" | "eventually" => Kind::Unary(self.next().text, self.above(COMPARISON)?),
            "-" => Kind::Unary(self.next().text, self.above(LEVELS.len())?),
            "forall" | "exists" | "choose" => {
                let (how, binder) = (self.next().text, self.binders()?);
                self.expect(":")?;
                Kind::Bind(how, binder, self.expr()?)
            }
            "if" => {
                self.next();
                let (test, then) = (self.expr()?, self.expect("then").and_then(|()| self.expr())?);
                Kind::If(test, then, self.expect("else").and_then(|()| self.expr())?)
            }
            "true" | "false" | "crashed" | "_" => Kind::Word(self.next()),
            "none" if self.second() != "(" => Kind::Word(self.next()),
            "ceil" | "floor" | "faulty" | "all" | "some" | "none" | "count" | "received" | "senders" | "sent" => {
                let how = self.next().text;
                self.expect("(")?;
                let kind = self.builtin(how)?;
                self.expect(")")?;
                kind
            }
            _ if token.kind == lexer::Kind::Number => Kind::Word(self.next()),
            _ if self.is_at_keyword_after_name(&["upon"]) => {
                return Err(self.unexpected("an expression before this rule"));
            }
            _ => {
                let name = self.name().map_err(|_| self.unexpected("an expression"))?;
                let arguments = self.arguments(Self::expr).map_err(|error| match self.peek().text {
                    "from" | "except" | "where" => error.suggesting(name.text, ["received", "senders", "sent"]),
                    _ => error,
                });
                match arguments? {
                    Some(arguments) => Kind::Call(name, arguments),
                    None => Kind::Word(name),
                }
            }
        };
        Ok(Expr { kind: Box::new(kind), span: self.span_from(start) })
    }

    /// What stands between the parentheses of a built-in function.
    fn builtin(&mut self, how: &'a str) -> Parsed<Kind<'a>> {
        Ok(match how {
            "ceil" | "floor" | "faulty" => Kind::Unary(how, self.expr()?),
            "received" | "senders" | "sent" => {
                let patterns = self.list(Self::pattern)?;
                let filtered = how != "sent" && matches!(self.peek().text, "from" | "except");
                Kind::Mail {
                    how,
                    patterns,
                    among: if filtered { Some((self.next().text, self.nested(Self::operand)?)) } else { None },
                }
            }
            _ => {
                let (test, including_crashed) = (self.expr()?, self.eat(","));
                if including_crashed {
                    self.expect("including")?;
                    self.expect("crashed")?;
                }
                Kind::Census { how, test, including_crashed }
            }
        })
    }
}
