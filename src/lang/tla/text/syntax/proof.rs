//! Theorems and their proofs. A proof is parsed only to find where it ends.

use super::lexer::{Class, Token};
use super::parser::{Parsed, Parser};
use super::{Form, Node};

const LEVELS: [&str; 5] = ["CONSTANT", "VARIABLE", "STATE", "ACTION", "TEMPORAL"];

/// The level of a step, unless it is `<+>` or `<*>`.
fn level(step: &Token) -> Option<usize> {
    step.text[1..].split('>').next()?.parse().ok()
}

impl Parser<'_> {
    /// An expression, or `ASSUME ... PROVE ...`.
    pub(super) fn statement(&mut self) -> Parsed<Node> {
        let start = self.peek().place;
        if self.ahead(1).is("::") && self.ahead(2).is("ASSUME") {
            self.at += 2;
        }
        if !self.eat("ASSUME") {
            return self.expression();
        }
        let (mut declared, mut args) = (Vec::new(), Vec::new());
        self.list(|parser| {
            if !(parser.eat("NEW") | parser.eat_any(&LEVELS)) {
                return parser.nested(Self::statement).map(|premise| args.push(premise));
            }
            let declaration = parser.declaration()?;
            if parser.eat("\\in") {
                args.push(parser.expression()?);
            }
            declared.push((args.len(), declaration));
            Ok(())
        })?;
        self.expect("PROVE")?;
        args.push(self.expression()?);
        self.node(Form::Sequent(declared), args, start)
    }

    /// The proof of a theorem, or of a step at the level `outer`, if there is one.
    pub(super) fn proof(&mut self, outer: Option<usize>) -> Parsed<()> {
        let is_announced = self.eat("PROOF");
        if self.eat("BY") {
            return self.facts();
        } else if self.eat_any(&["OBVIOUS", "OMITTED"]) {
            return Ok(());
        }
        let first = self.peek().clone();
        let starts = first.class == Class::Step
            && (is_announced || outer.is_none() || first.text.starts_with("<+") || level(&first) > outer);
        if !starts {
            return if is_announced { Err(self.expected("a proof")) } else { Ok(()) };
        }
        let own = level(&first).unwrap_or(outer.map_or(0, |outer| outer.saturating_add(1)));
        loop {
            let step = self.peek();
            if step.class != Class::Step || level(step).is_some_and(|level| level != own) {
                return Err(self.expected(&format!("a step <{own}>, since the proof has no QED yet")));
            }
            self.take();
            let is_last = self.eat("QED");
            if !is_last {
                self.step()?;
            }
            self.nested(|parser| parser.proof(Some(own)))?;
            if is_last {
                return Ok(());
            }
        }
    }

    fn step(&mut self) -> Parsed<()> {
        if self.eat_any(&["USE", "HIDE"]) {
            self.facts()
        } else if self.eat("DEFINE") || self.at_definition() || self.peek().is("INSTANCE") {
            self.definition_or_instance()?;
            while self.at_definition() {
                self.definition_or_instance()?;
            }
            Ok(())
        } else if self.eat_any(&["HAVE", "WITNESS", "TAKE"]) {
            self.list(Self::expression).map(drop)
        } else if self.eat("PICK") {
            self.list(Self::expression)?;
            self.expect(":")?;
            self.expression().map(drop)
        } else {
            self.eat_any(&["SUFFICES", "CASE"]);
            self.statement().map(drop)
        }
    }

    /// What follows `BY`, `USE` or `HIDE`.
    pub(super) fn facts(&mut self) -> Parsed<()> {
        let fact = |parser: &mut Self| {
            if parser.eat("MODULE") { parser.name().map(drop) } else { parser.argument().map(drop) }
        };
        self.eat("ONLY");
        if !self.peek().is_any(&["DEF", "DEFS"]) {
            self.list(fact)?;
        }
        if self.eat_any(&["DEF", "DEFS"]) {
            self.list(Self::defined_name)?;
        }
        Ok(())
    }

    /// A name after `DEF`, which may be an operator symbol.
    fn defined_name(&mut self) -> Parsed<()> {
        self.eat("MODULE");
        loop {
            if self.peek().operator().is_some() {
                self.take();
            } else {
                self.name()?;
            }
            if self.eat("(") {
                self.list(Self::argument)?;
                self.expect(")")?;
            }
            if !self.eat("!") {
                return Ok(());
            }
        }
    }
}
