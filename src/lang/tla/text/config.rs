//! TLC's configuration file.

use super::syntax::{Class, Lexer, Name, Node, Parser, Token};
use crate::lang::tla::problem::Problem;
use crate::lang::tla::value::Value;
use crate::source::{Source, nearest};

/// One line of the section `CONSTANTS`.
#[derive(Clone, Debug)]
pub struct Setting {
    pub name: Name,
    /// The `[M]` that says in which module the definition is.
    pub module: Option<Name>,
    pub to: Replacement,
}

#[derive(Clone, Debug)]
pub enum Replacement {
    /// `c = value`, or `F(a, b) = value` with those arguments.
    Value(Vec<Value>, Value),
    /// `c <- definition`.
    Definition(Name),
    /// `c = e` on the command line, where `e` is more than a `.cfg` can say. It has the text of that too.
    Expression(Name, Node),
}

#[derive(Clone, Debug, Default)]
pub struct Config {
    pub specification: Option<Name>,
    pub init: Option<Name>,
    pub next: Option<Name>,
    /// The invariants, marked `true`, and the properties, in the file's order.
    pub checks: Vec<(Name, bool)>,
    pub settings: Vec<Setting>,
    /// A step is taken only from a state that satisfies these.
    pub constraints: Vec<Name>,
    /// The definitions that steer TLC's search or its output, and leave the behaviours as they are.
    pub unused: Vec<Name>,
}

const KEYWORDS: [&str; 18] = [
    "CONSTANT",
    "CONSTANTS",
    "SPECIFICATION",
    "INIT",
    "NEXT",
    "INVARIANT",
    "INVARIANTS",
    "PROPERTY",
    "PROPERTIES",
    "CONSTRAINT",
    "CONSTRAINTS",
    "ACTION_CONSTRAINT",
    "ACTION_CONSTRAINTS",
    "SYMMETRY",
    "VIEW",
    "ALIAS",
    "POSTCONDITION",
    "CHECK_DEADLOCK",
];

pub fn parse(source: &Source, file: usize) -> Result<Config, Problem> {
    let tokens = Lexer::new(source, file, 0..source.text.len()).all();
    let (mut parser, mut config) = (Parser::new(&tokens), Config::default());
    while parser.peek().class != Class::End {
        let keyword = parser.take();
        let mut once =
            |slot: &mut Option<Name>| match slot.replace(word(&mut parser).ok_or_else(|| parser.expected("a name"))?) {
                Some(_) => Err(keyword.place.problem(format!("{} is given twice", keyword.text))),
                None => Ok(()),
            };
        match &*keyword.text {
            text if !keyword.is_any(&KEYWORDS) => {
                let hint = nearest(text, KEYWORDS).map(|near| format!("did you mean `{near}`?"));
                return Err(hint.into_iter().fold(keyword.is_not("a keyword such as INVARIANT"), Problem::help));
            }
            "SPECIFICATION" => once(&mut config.specification)?,
            "INIT" => once(&mut config.init)?,
            "NEXT" => once(&mut config.next)?,
            "SYMMETRY" | "VIEW" | "ALIAS" | "POSTCONDITION" => config.unused.extend(words(&mut parser)),
            "CHECK_DEADLOCK" if parser.eat_any(&["TRUE", "FALSE"]) => {}
            "CHECK_DEADLOCK" => return Err(parser.expected("TRUE or FALSE")),
            "INVARIANT" | "INVARIANTS" => config.checks.extend(words(&mut parser).map(|name| (name, true))),
            "PROPERTY" | "PROPERTIES" => config.checks.extend(words(&mut parser).map(|name| (name, false))),
            "CONSTRAINT" | "CONSTRAINTS" => config.constraints.extend(words(&mut parser)),
            "CONSTANT" | "CONSTANTS" => {
                while is_word(parser.peek()) || parser.peek().operator().is_some() {
                    config.settings.push(setting(&mut parser, source)?);
                }
            }
            text => {
                if let Some(name) = word(&mut parser) {
                    let problem = name.place.problem(format!("{text} cuts behaviours short, which tav does not do"));
                    return Err(problem.help("remove it, or make it a conjunct of the next-state action"));
                }
            }
        }
    }
    Ok(config)
}

/// A text that is one line of the section `CONSTANTS`, or else gives a name any expression of TLA+.
pub fn parse_setting(source: &Source, file: usize) -> Result<Setting, Problem> {
    let line = as_line(source, file);
    let Some(at) = source.text.find('=').filter(|_| line.is_err()) else { return line };
    let [left, right] = [0..at, at + 1..source.text.len()].map(|part| Lexer::new(source, file, part).all());
    let mut parser = Parser::new(&left);
    let Some(name) = word(&mut parser).filter(|_| parser.peek().class == Class::End) else { return line };
    let node = Parser::new(&right).only_expression()?;
    let text = Name::new(source.text[at + 1..].trim(), node.place);
    Ok(Setting { name, module: None, to: Replacement::Expression(text, node) })
}

fn as_line(source: &Source, file: usize) -> Result<Setting, Problem> {
    let tokens = Lexer::new(source, file, 0..source.text.len()).all();
    let mut parser = Parser::new(&tokens);
    if !is_word(parser.peek()) {
        return Err(parser.expected("the name of a constant"));
    }
    let setting = setting(&mut parser, source)?;
    if parser.peek().class == Class::End { Ok(setting) } else { Err(parser.expected("nothing more")) }
}

/// The keywords of TLA+ are ordinary words here.
fn is_word(token: &Token) -> bool {
    matches!(token.class, Class::Name | Class::Keyword) && !token.is_any(&KEYWORDS)
}

fn word(parser: &mut Parser) -> Option<Name> {
    is_word(parser.peek()).then(|| parser.any_name())
}

fn words(parser: &mut Parser) -> impl Iterator<Item = Name> {
    std::iter::from_fn(|| word(parser))
}

fn setting(parser: &mut Parser, source: &Source) -> Result<Setting, Problem> {
    let mut name = parser.any_name();
    while parser.eat("!") {
        let last = parser.name()?;
        name = Name::new(&format!("{}!{}", name.text, last.text), name.place.to(last.place));
    }
    let mut arguments = Vec::new();
    if parser.eat("(") {
        arguments = parser.list(|parser| value(parser, source))?;
        parser.expect(")")?;
    }
    let is_definition = arguments.is_empty() && parser.eat("<-");
    if !is_definition && !parser.eat("=") {
        return Err(parser.expected("`=` or `<-`"));
    }
    let mut module = None;
    if parser.eat("[") {
        module = Some(parser.name()?);
        parser.expect("]")?;
    }
    let to = match is_definition {
        true => Replacement::Definition(word(parser).ok_or_else(|| parser.expected("the name of a definition"))?),
        false => Replacement::Value(arguments, value(parser, source)?),
    };
    Ok(Setting { name, module, to })
}

fn value(parser: &mut Parser, source: &Source) -> Result<Value, Problem> {
    if parser.eat("{") {
        let read = |parser: &mut Parser| parser.list(|parser| value(parser, source));
        let elements = if parser.peek().is("}") { Vec::new() } else { parser.nested(read)? };
        return if parser.eat("}") { Ok(Value::set(elements)) } else { Err(parser.expected("`,` or `}`")) };
    }
    let sign = if parser.eat("-") { "-" } else { "" };
    let token = parser.peek().clone();
    let value = match token.class {
        Class::Number => Value::Int(
            format!("{sign}{}", token.text)
                .parse()
                .map_err(|_| token.place.problem("this is no integer of 64 bits"))?,
        ),
        _ if !sign.is_empty() => return Err(parser.expected("a number")),
        // TLC undoes no escape here.
        Class::Text => Value::text(&source.text[token.place.start + 1..token.place.end - 1]),
        _ if token.is_any(&["TRUE", "FALSE"]) => Value::Bool(token.is("TRUE")),
        _ if is_word(&token) => Value::Name((*token.text).into()),
        _ => return Err(parser.expected("a value")),
    };
    parser.take();
    Ok(value)
}
