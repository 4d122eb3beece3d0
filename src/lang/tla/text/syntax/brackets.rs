//! The expressions that stand in brackets: sets, tuples, functions, records and steps.

use super::lexer::{Class, Token};
use super::parser::{Parsed, Parser};
use super::{Binding, Bound, Form, Node};

impl Parser<'_> {
    pub(super) fn bracketed(&mut self) -> Parsed<Node> {
        let opening = self.take();
        let (form, args) = match &*opening.text {
            "(" => {
                let inner = self.expression()?;
                self.close(&opening, ")")?;
                (Form::Parentheses, vec![inner])
            }
            "{" => {
                let set = self.set()?;
                self.close(&opening, "}")?;
                set
            }
            "<<" => self.tuple(&opening)?,
            _ => {
                let (form, args) = self.square()?;
                if !matches!(form, Form::MayStutter) {
                    self.close(&opening, "]")?;
                }
                (form, args)
            }
        };
        self.node(form, args, opening.place)
    }

    fn tuple(&mut self, opening: &Token) -> Parsed<(Form, Vec<Node>)> {
        let mut items = if self.peek().is(">>") { Vec::new() } else { self.list(Self::expression)? };
        if items.len() == 1 && self.eat(">>_") {
            items.push(self.subscript(false)?);
            return Ok((Form::MustChange, items));
        }
        self.close(opening, ">>")?;
        Ok((Form::Tuple, items))
    }

    /// The names before an `\in`, if they come next. It takes nothing.
    fn bound_ahead(&mut self) -> Option<Bound> {
        let start = self.at;
        let bound = self.bound().ok().filter(|_| self.peek().is("\\in"));
        self.at = start;
        bound
    }

    /// `{x \in S : e}` is a filter, even where it could be read as the image of `x \in S`.
    fn set(&mut self) -> Parsed<(Form, Vec<Node>)> {
        if self.peek().is("}") {
            return Ok((Form::Set, Vec::new()));
        }
        let start = self.peek().place;
        let first = if let Some(bound) = self.bound_ahead().filter(|bound| bound.is_tuple || bound.names.len() == 1) {
            let element = self.at;
            self.bound()?;
            let (member, set) = (self.any_name(), self.expression()?);
            if self.eat(":") {
                return Ok((Form::Binding(Binding::Filter, vec![bound]), vec![set, self.expression()?]));
            }
            // As in SANY, all that follows the `\in` is then the set, as if it stood in parentheses.
            let end = std::mem::replace(&mut self.at, element);
            let element = self.subscript(false)?;
            self.at = end;
            self.node(Form::Use(member), [element, set], start)?
        } else {
            self.expression()?
        };
        if self.eat(":") {
            if first.head() == Some("\\in") {
                return Err(start.problem("this could be a filter or an image").help("put it in parentheses"));
            }
            let (bounds, mut args) = self.bounds()?;
            args.push(first);
            return Ok((Form::Binding(Binding::Image, bounds), args));
        }
        let rest = if self.eat(",") { self.list(Self::expression)? } else { Vec::new() };
        Ok((Form::Set, [first].into_iter().chain(rest).collect()))
    }

    fn square(&mut self) -> Parsed<(Form, Vec<Node>)> {
        let is_field = matches!(self.peek().class, Class::Name | Class::Keyword);
        if let Some(mark) = ["|->", ":"].into_iter().find(|mark| is_field && self.ahead(1).is(mark)) {
            let fields = self.list(|parser| {
                let name = parser.field()?;
                parser.expect(mark)?;
                Ok((name, parser.expression()?))
            })?;
            let (names, values) = fields.into_iter().unzip();
            return Ok((if mark == ":" { Form::Records(names) } else { Form::Record(names) }, values));
        }
        if self.bound_ahead().is_some() {
            let (bounds, mut args) = self.bounds()?;
            self.expect("|->")?;
            args.push(self.expression()?);
            return Ok((Form::Binding(Binding::Function, bounds), args));
        }
        let mut args = vec![self.expression()?];
        let form = if self.eat("->") {
            args.push(self.expression()?);
            Form::Functions
        } else if self.eat("]_") {
            args.push(self.subscript(false)?);
            Form::MayStutter
        } else if self.eat("EXCEPT") {
            Form::Except(self.list(|parser| parser.change(&mut args))?)
        } else {
            return Err(self.expected("`EXCEPT`, `->` or `]_`"));
        };
        Ok((form, args))
    }

    /// Adds the keys and the value of `![a].b = e`, and gives the number of keys.
    fn change(&mut self, args: &mut Vec<Node>) -> Parsed<usize> {
        let before = args.len();
        self.expect("!")?;
        while let Some(key) = self.selector()? {
            args.push(key);
        }
        if args.len() == before {
            return Err(self.expected("`[` or `.`"));
        }
        self.expect("=")?;
        args.push(self.expression()?);
        Ok(args.len() - before - 1)
    }
}
