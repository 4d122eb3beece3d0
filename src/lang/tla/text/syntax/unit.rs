//! Modules, and the declarations and definitions in them.

use super::lexer::{Class, Token};
use super::operators::Fixity;
use super::parser::{Parsed, Parser};
use super::{Binding, Claim, Declaration, Definition, Form, Instance, Module, Name, Node, Unit};

impl Parser<'_> {
    pub(super) fn module(&mut self) -> Parsed<Module> {
        self.expect("----")?;
        self.expect("MODULE")?;
        let name = self.name()?;
        self.expect("----")?;
        let extends = if self.eat("EXTENDS") { self.list(Self::name)? } else { Vec::new() };
        let mut units = Vec::new();
        while !self.eat("====") {
            if self.peek().class == Class::End {
                return Err(self.expected("`====`").help("a module ends with a line of `====`"));
            }
            let start = self.peek().place.start;
            units.extend(self.unit()?.map(|unit| (start, unit)));
        }
        Ok(Module { name, extends, units, comments: Vec::new(), end: self.previous().place.end })
    }

    /// A rule of dashes, `USE` and `HIDE` give no unit.
    pub fn unit(&mut self) -> Parsed<Option<Unit>> {
        Ok(Some(if self.peek().is("----") && self.ahead(1).is("MODULE") {
            Unit::Module(self.nested(Self::module)?)
        } else if self.eat("----") {
            return Ok(None);
        } else if self.eat_any(&["USE", "HIDE"]) {
            return self.facts().map(|()| None);
        } else if self.eat_any(&["CONSTANT", "CONSTANTS"]) {
            Unit::Constants(self.list(Self::declaration)?)
        } else if self.eat_any(&["VARIABLE", "VARIABLES"]) {
            Unit::Variables(self.list(Self::name)?)
        } else if self.eat_any(&["ASSUME", "ASSUMPTION"]) {
            Unit::Claim(Claim::Assumption, self.claim_name(), self.expression()?)
        } else if self.eat("AXIOM") {
            Unit::Claim(Claim::Axiom, self.claim_name(), self.expression()?)
        } else if self.eat_any(&["THEOREM", "LEMMA", "PROPOSITION", "COROLLARY"]) {
            let theorem = Unit::Claim(Claim::Theorem, self.claim_name(), self.statement()?);
            self.proof(None)?;
            theorem
        } else if self.eat("LOCAL") {
            Unit::Local(Box::new(self.definition_or_instance()?))
        } else if self.eat("RECURSIVE") {
            Unit::Recursive(self.list(Self::declaration)?)
        } else {
            self.definition_or_instance()?
        }))
    }

    fn claim_name(&mut self) -> Option<Name> {
        (self.peek().class == Class::Name && self.ahead(1).is("==")).then(|| (self.any_name(), self.take()).0)
    }

    /// The definitions of a `LET`.
    pub(super) fn definitions(&mut self) -> Parsed<Vec<Unit>> {
        let mut units = Vec::new();
        while units.is_empty() || !self.ahead(0).is("IN") {
            if self.eat("RECURSIVE") {
                units.push(Unit::Recursive(self.list(Self::declaration)?));
            } else if self.eat("LOCAL") || self.at_definition() {
                units.push(self.definition()?);
            } else {
                return Err(self.expected(if units.is_empty() { "a definition" } else { "a definition or `IN`" }));
            }
        }
        Ok(units)
    }

    pub(super) fn declaration(&mut self) -> Parsed<Declaration> {
        let fixity = |token: &Token| token.operator().map(|op| op.fixity);
        if self.eat("_") {
            let Some(fixity) = fixity(self.peek()).filter(|&fixity| fixity != Fixity::Prefix) else {
                return Err(self.expected("an operator"));
            };
            let name = self.any_name();
            let arity = if fixity == Fixity::Postfix { 1 } else { self.expect("_").map(|()| 2)? };
            return Ok(Declaration { name, arity });
        } else if fixity(self.peek()) == Some(Fixity::Prefix) {
            let name = self.any_name();
            return self.expect("_").map(|()| Declaration { name, arity: 1 });
        }
        let (name, mut arity) = (self.name()?, 0);
        if self.eat("(") {
            arity = self.list(|parser| parser.expect("_"))?.len();
            self.expect(")")?;
        }
        Ok(Declaration { name, arity })
    }

    /// How far ahead the brackets that open at `from` are closed, or `from` if that is not near.
    fn past_brackets(&self, from: usize) -> usize {
        /// Far more tokens than the head of any definition has. It keeps parsing linear.
        const NEAR: usize = 2_000;
        let mut open = 0;
        let closed = |&count: &usize| {
            let token = self.ahead(count);
            open += i64::from(token.is_any(&["(", "["])) - i64::from(token.is_any(&[")", "]", "]_"]));
            open <= 0 || token.is_last()
        };
        (from..NEAR).find(closed).map_or(from, |count| count + 1)
    }

    /// Whether parentheses open here, and more arguments or an `!` follow them.
    pub(super) fn more_after_parentheses(&self) -> bool {
        let count = self.past_brackets(0);
        count > 0 && self.ahead(count).is_any(&["(", "!"])
    }

    /// Whether the unit that is being read cannot go on, since the next one starts here.
    pub(super) fn at_unit(&self) -> bool {
        let starts = ["====", "----", "CONSTANT", "CONSTANTS", "VARIABLE", "VARIABLES", "ASSUME", "THEOREM", "LOCAL"];
        self.ahead(0).class == Class::End || self.ahead(0).is_any(&starts) || self.at_definition()
    }

    /// Whether the head of a definition starts here.
    pub(super) fn at_definition(&self) -> bool {
        let [first, second, third] = [0, 1, 2].map(|count| self.ahead(count));
        let end = match second.operator() {
            _ if first.is("-.") => 2,
            _ if first.class != Class::Name => return false,
            _ if second.is_any(&["(", "["]) => self.past_brackets(1),
            Some(op) if op.is_infix() && third.class == Class::Name => 3,
            Some(op) if op.fixity == Fixity::Postfix => 2,
            _ => 1,
        };
        self.ahead(end).is("==")
    }

    pub(super) fn definition_or_instance(&mut self) -> Parsed<Unit> {
        if self.peek().is("INSTANCE") {
            self.instance(None, Vec::new())
        } else if self.at_definition() || (self.peek().class == Class::Name && self.ahead(1).is("[")) {
            self.definition()
        } else if self.peek().class == Class::Name && self.ahead(1).is_any(&["=", ":="]) {
            Err(self.ahead(1).is_not("`==`"))
        } else if self.peek().is("EXTENDS") {
            Err(self.peek().place.problem("EXTENDS must come first in a module, and only once"))
        } else {
            Err(self.expected("an operator, or the next definition"))
        }
    }

    fn definition(&mut self) -> Parsed<Unit> {
        let plain = |name| Declaration { name, arity: 0 };
        let (mut name, mut parameters, mut bounds) = (self.any_name(), Vec::new(), None);
        if &*name.text == "-." {
            parameters.push(plain(self.name()?));
        } else if let Some(op) = self.peek().operator() {
            parameters.push(plain(std::mem::replace(&mut name, self.any_name())));
            if op.is_infix() {
                parameters.push(plain(self.name()?));
            }
        } else if self.eat("(") {
            parameters = self.list(Self::declaration)?;
            self.expect(")")?;
        } else if self.eat("[") {
            bounds = Some(self.bounds()?);
            self.expect("]")?;
        }
        self.expect("==")?;
        if bounds.is_none() && self.peek().is("INSTANCE") {
            return self.instance(Some(name), parameters);
        }
        let (mut body, is_function) = (self.expression()?, bounds.is_some());
        if let Some((bounds, sets)) = bounds {
            body = self.node(Form::Binding(Binding::Function, bounds), sets.into_iter().chain([body]), name.place)?;
        }
        Ok(Unit::Definition(Definition { name, parameters, body, is_function }))
    }

    fn instance(&mut self, name: Option<Name>, parameters: Vec<Declaration>) -> Parsed<Unit> {
        let (start, module) = (self.take().place, self.name()?);
        let substitutions = if self.eat("WITH") { self.list(Self::substitution)? } else { Vec::new() };
        let place = start.to(self.previous().place);
        Ok(Unit::Instance(Instance { name, parameters, module, substitutions, place }))
    }

    fn substitution(&mut self) -> Parsed<(Name, Node)> {
        let name = if self.peek().operator().is_some() { self.any_name() } else { self.name()? };
        self.expect("<-")?;
        // No expression starts with one of these, so it is the operator itself.
        let token = self.peek();
        let is_operator = token.class == Class::Symbol && token.operator().is_some_and(|op| op.is_infix());
        if is_operator && !token.is("-") && !self.ahead(1).is("(") {
            let place = token.place;
            return Ok((name, Node::new(Form::Symbol(self.any_name()), [], place)));
        }
        Ok((name, self.argument()?))
    }
}
