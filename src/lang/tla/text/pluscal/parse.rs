//! Parses an algorithm, in the syntax with braces or in that with `begin` and `end`.

use super::algorithm::{Action, Algorithm, Choice, Label, Process, Statement, Strength, Tokens, Variable, all};
use super::macros::Macro;
use super::tokens;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::text::syntax::{Class, MAX_NESTING, Name, Parser, Token};

type Parsed<T> = Result<T, Problem>;

struct Reader<'a> {
    parser: Parser<'a>,
    has_braces: bool,
    macros: Vec<Macro>,
    /// How many tokens the macros have given, and how deep the statement being read is.
    expanded: usize,
    depth: usize,
}

pub fn algorithm(tokens: &[Token]) -> Parsed<Algorithm> {
    let mut parser = Parser::new(tokens);
    let is_fair = parser.eat("fair");
    parser.expect("algorithm")?;
    let (name, has_braces) = (parser.name()?, parser.eat("{"));
    let mut reader = Reader { parser, has_braces, macros: Vec::new(), expanded: 0, depth: 0 };
    let (globals, definitions) = (reader.variables()?, reader.definitions()?);
    while reader.parser.eat("macro") {
        reader.declare_macro()?;
    }
    if reader.parser.peek().is("procedure") {
        let problem = reader.parser.peek().place.problem("procedures are not supported");
        return Err(problem.help("use a macro"));
    }
    let mut processes = Vec::new();
    while reader.parser.peek().is_any(&["fair", "process"]) {
        processes.push(reader.process()?);
    }
    if processes.is_empty() {
        let body = reader.body("algorithm")?;
        processes.push(Process { name: name.clone(), identity: None, fairness: None, variables: Vec::new(), body });
    } else if !has_braces {
        reader.end("algorithm")?;
    }
    if has_braces {
        reader.parser.expect("}")?;
    }
    Ok(Algorithm { name, is_fair, globals, definitions, processes })
}

impl Reader<'_> {
    fn expression(&mut self) -> Parsed<Tokens> {
        tokens::expression(&mut self.parser)
    }

    fn end(&mut self, what: &str) -> Parsed<()> {
        if !self.parser.eat("end") {
            return Err(self.parser.expected(&format!("`end {what}`")));
        }
        self.parser.expect(what)
    }

    /// Reads something that the syntax with braces puts in parentheses.
    fn head<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if !self.has_braces {
            return read(self);
        }
        self.parser.expect("(")?;
        let inner = read(self)?;
        self.parser.expect(")").map(|()| inner)
    }

    fn choice(&mut self) -> Parsed<Choice> {
        let is_set = self.parser.eat("\\in");
        if !is_set && !self.parser.eat("=") {
            return Err(self.parser.expected("`=` or `\\in`"));
        }
        Ok(Choice { is_set, tokens: self.expression()? })
    }

    fn variables(&mut self) -> Parsed<Vec<Variable>> {
        const AFTER: [&str; 7] = ["begin", "{", "define", "macro", "procedure", "process", "fair"];
        let mut variables = Vec::new();
        let mut more = self.parser.eat_any(&["variable", "variables"]);
        while more {
            let name = self.parser.name()?;
            let first = if self.parser.peek().is_any(&["=", "\\in"]) { Some(self.choice()?) } else { None };
            variables.push(Variable { name, first });
            let is_separated = self.parser.eat_any(&[";", ","]);
            more = !self.parser.peek().is_any(&AFTER);
            if more && !is_separated {
                return Err(self.parser.expected("`;`"));
            }
        }
        Ok(variables)
    }

    fn definitions(&mut self) -> Parsed<Tokens> {
        let start = self.parser.peek().clone();
        if !self.parser.eat("define") {
            return Ok(Vec::new());
        }
        if self.has_braces {
            self.parser.expect("{")?;
        }
        let (mut tokens, mut open) = (Vec::new(), 0);
        loop {
            let token = self.parser.take();
            open += i64::from(token.is("{")) - i64::from(token.is("}"));
            if if self.has_braces { open < 0 } else { token.is("end") && self.parser.eat("define") } {
                self.parser.eat(";");
                return Ok(tokens);
            } else if token.class == Class::End {
                return Err(start.place.problem("this `define` is never closed"));
            } else if token.class == Class::Bad {
                return Err(token.is_not("a definition"));
            }
            tokens.push(token);
        }
    }

    /// `(a, b)`, which may be empty.
    fn arguments<T>(&mut self, item: impl FnMut(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.parser.expect("(")?;
        let items = if self.parser.peek().is(")") { Vec::new() } else { self.parser.list(item)? };
        self.parser.expect(")").map(|()| items)
    }

    fn declare_macro(&mut self) -> Parsed<()> {
        let (name, parameters) = (self.parser.name()?, self.arguments(|parser| parser.name())?);
        let body = self.body("macro")?;
        if let Some(label) = all(&body).into_iter().find_map(|statement| statement.label.as_ref()) {
            return Err(label.name.place.problem("a macro cannot have a label in it"));
        } else if self.macros.iter().any(|other| other.name.text == name.text) {
            return Err(name.place.problem(format!("there is already a macro `{}`", name.text)));
        }
        self.macros.push(Macro { name, parameters, body });
        Ok(())
    }

    fn process(&mut self) -> Parsed<Process> {
        let is_fair = self.parser.eat("fair");
        let fairness = is_fair.then(|| if self.parser.eat("+") { Strength::Strong } else { Strength::Weak });
        self.parser.expect("process")?;
        let (name, identity) = self.head(|this| Ok((this.parser.name()?, Some(this.choice()?))))?;
        // The text that names a single process takes the place of `self`.
        identity.iter().filter(|choice| !choice.is_set).try_for_each(|choice| tokens::check_movable(&choice.tokens))?;
        Ok(Process { name, identity, fairness, variables: self.variables()?, body: self.body("process")? })
    }

    /// The statements of a macro, a process or an algorithm.
    fn body(&mut self, of: &str) -> Parsed<Vec<Statement>> {
        let opening = if self.has_braces { "{" } else { "begin" };
        self.parser.expect(opening)?;
        let body = self.sequence()?;
        if body.is_empty() {
            return Err(self.parser.expected("a statement"));
        }
        if self.has_braces { self.parser.expect("}") } else { self.end(of) }?;
        self.parser.eat(";");
        Ok(body)
    }

    /// Statements with `;` between them.
    fn sequence(&mut self) -> Parsed<Vec<Statement>> {
        let ends: &[&str] = if self.has_braces { &["}"] } else { &["end", "else", "elsif", "or"] };
        let mut block = Vec::new();
        while !self.parser.peek().is_any(ends) {
            block.extend(self.labelled()?);
            if !self.parser.eat(";") && !self.parser.peek().is_any(ends) {
                let problem = self.parser.expected("`;`");
                let after_brace = self.parser.previous().is("}");
                return Err(if after_brace {
                    problem.help("a `}` needs one too, before the next statement")
                } else {
                    problem
                });
            }
        }
        Ok(block)
    }

    /// One statement. It gives several if it is in braces, or calls a macro.
    fn labelled(&mut self) -> Parsed<Vec<Statement>> {
        let mut label = None;
        if self.parser.peek().class == Class::Name && self.parser.ahead(1).is(":") {
            let name = (self.parser.any_name(), self.parser.take()).0;
            if ["Done", "Error"].contains(&&*name.text) {
                return Err(name.place.problem(format!("`{}` cannot be a label", name.text)));
            }
            label = Some(Label { name, mark: ['+', '-'].into_iter().find(|mark| self.parser.eat(&mark.to_string())) });
        }
        let mut block = self.nested(if label.is_some() { Self::labelled } else { Self::statement })?;
        if let Some(second) = label.and_then(|label| block[0].label.replace(label)) {
            return Err(second.name.place.problem("this statement has two labels"));
        }
        Ok(block)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.check_depth(1)?;
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn check_depth(&self, more: usize) -> Parsed<()> {
        /// A statement is a few levels of its translation.
        const LIMIT: usize = MAX_NESTING / 5;
        match self.depth + more {
            ..=LIMIT => Ok(()),
            _ => Err(self
                .parser
                .previous()
                .place
                .problem(format!("statements nest too deeply here: the limit is {LIMIT}"))),
        }
    }

    fn statement(&mut self) -> Parsed<Vec<Statement>> {
        let start = self.parser.peek().clone();
        if start.is("{") && self.has_braces {
            self.parser.take();
            let block = self.sequence()?;
            return if block.is_empty() {
                Err(self.parser.expected("a statement"))
            } else {
                self.parser.expect("}").map(|()| block)
            };
        } else if start.class != Class::Name {
            return Err(self.parser.expected("a statement"));
        }
        let keywords =
            ["if", "while", "either", "with", "await", "when", "print", "assert", "skip", "goto", "call", "return"];
        let mut blocks = Vec::new();
        let action = match &*start.text {
            _ if !self.parser.eat_any(&keywords) && self.parser.ahead(1).is("(") && !start.is_any(&keywords) => {
                return self.call();
            }
            "if" => return self.conditional(&start).map(|statement| vec![statement]),
            "with" => return self.with(&start),
            "while" => {
                let test = self.head(Self::expression)?;
                blocks.push(self.enclosed("while")?);
                Action::While(test)
            }
            "either" => {
                while blocks.is_empty() || self.eat_branch("or") {
                    blocks.push(self.branch()?);
                }
                if blocks.len() == 1 {
                    return Err(start.place.problem("this `either` has no `or`"));
                } else if !self.has_braces {
                    self.end("either")?;
                }
                Action::Either
            }
            "await" | "when" => Action::Await(self.expression()?),
            "print" => Action::Print(self.expression()?),
            "assert" => Action::Assert(self.expression()?),
            "skip" => Action::Skip,
            "goto" if self.parser.peek().class == Class::Text => Action::Goto(self.parser.any_name()),
            "goto" => Action::Goto(self.parser.name()?),
            "call" | "return" => return Err(start.place.problem("procedures are not supported").help("use a macro")),
            _ => self.assignments()?,
        };
        Ok(vec![Statement { label: None, action, blocks, place: start.place.to(self.parser.previous().place) }])
    }

    fn branch(&mut self) -> Parsed<Vec<Statement>> {
        if self.has_braces { self.labelled() } else { self.sequence() }
    }

    /// Takes `else` or `or`, and a `;` before it.
    fn eat_branch(&mut self, word: &str) -> bool {
        if self.parser.ahead(1).is(word) {
            self.parser.eat(";");
        }
        self.parser.eat(word)
    }

    /// The body of a `while` or a `with`.
    fn enclosed(&mut self, by: &str) -> Parsed<Vec<Statement>> {
        if self.has_braces {
            return self.labelled();
        }
        self.parser.expect("do")?;
        let block = self.sequence()?;
        if block.is_empty() { Err(self.parser.expected("a statement")) } else { self.end(by).map(|()| block) }
    }

    /// What follows `if` or `elsif`.
    fn conditional(&mut self, start: &Token) -> Parsed<Statement> {
        let test = self.head(Self::expression)?;
        if !self.has_braces {
            self.parser.expect("then")?;
        }
        let (then, next) = (self.branch()?, self.parser.peek().clone());
        let other = if !self.has_braces && self.parser.eat("elsif") {
            vec![self.nested(|this| this.conditional(&next))?]
        } else {
            let other = if self.eat_branch("else") { self.branch()? } else { Vec::new() };
            if !self.has_braces {
                self.end("if")?;
            }
            other
        };
        Ok(Statement { label: None, action: Action::If(test), blocks: vec![then, other], place: start.place })
    }

    /// A `with` of several names is one `with` inside another.
    fn with(&mut self, start: &Token) -> Parsed<Vec<Statement>> {
        let choices = self.head(|this| {
            let mut choices: Vec<(Name, Choice)> = Vec::new();
            while choices.is_empty() || (this.parser.eat_any(&[";", ","]) && !this.parser.peek().is_any(&[")", "do"])) {
                choices.push((this.parser.name()?, this.choice()?));
            }
            Ok(choices)
        })?;
        self.check_depth(choices.len())?;
        self.depth += choices.len() - 1;
        let body = self.enclosed("with")?;
        self.depth -= choices.len() - 1;
        let around = |body, (name, choice)| {
            vec![Statement { label: None, action: Action::With(name, choice), blocks: vec![body], place: start.place }]
        };
        Ok(choices.into_iter().rfold(body, around))
    }

    fn assignments(&mut self) -> Parsed<Action> {
        let mut pairs = Vec::new();
        while pairs.is_empty() || self.parser.eat("||") {
            let left = self.expression()?;
            if let Some(equals) = left.iter().find(|token| token.is("=")).filter(|_| !self.parser.peek().is(":=")) {
                return Err(equals.is_not("`:=`"));
            }
            self.parser.expect(":=")?;
            pairs.push([left, self.expression()?]);
        }
        Ok(Action::Assign(pairs))
    }

    fn call(&mut self) -> Parsed<Vec<Statement>> {
        fn depth(block: &[Statement]) -> usize {
            1 + block.iter().flat_map(|statement| &statement.blocks).map(|inner| depth(inner)).max().unwrap_or(0)
        }
        let (name, arguments) = (self.parser.name()?, self.arguments(tokens::expression)?);
        let Some(called) = self.macros.iter().find(|known| known.name.text == name.text) else {
            return Err(name.place.problem(format!("no macro `{}` is defined above", name.text)));
        };
        self.check_depth(depth(&called.body))?;
        called.expand(&name, &arguments, &mut self.expanded)
    }
}
