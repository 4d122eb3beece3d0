//! The grammar of TLA+, as SANY has it: from text to a tree, with no name looked up yet.

mod brackets;
mod expression;
mod lexer;
mod operators;
mod parser;
mod proof;
mod tree;
mod unit;

pub use lexer::{Class, Lexer, Token, column_after};
pub use parser::{MAX_NESTING, Parser};
pub use tree::*;

use crate::lang::tla::problem::{Place, Problem};
use crate::source::Source;

/// The largest file of modules, in bytes.
const MAX_MODULE_BYTES: usize = 2 << 20;

/// Where the first `---- MODULE` at or after `from` starts. Text outside modules can be anything.
pub fn next_header(text: &str, from: usize) -> Option<usize> {
    text[from..].match_indices("MODULE").find_map(|(at, _)| {
        let dashes = text[from..from + at].trim_end_matches(|c| c == ' ' || lexer::is_no_break_space(c));
        dashes.ends_with("----").then(|| from + dashes.trim_end_matches('-').len())
    })
}

/// Parses the module whose header starts at `start`, or else the first in the file.
pub fn module(source: &Source, file: usize, start: Option<usize>) -> Result<Module, Problem> {
    let top = Place { file, start: 0, end: 0 };
    if source.text.len() > MAX_MODULE_BYTES {
        return Err(top.problem(format!("the module is too large: the limit is {MAX_MODULE_BYTES} bytes")));
    }
    let start = start.or_else(|| next_header(&source.text, 0)).ok_or_else(|| {
        top.problem("there is no module here").help("start with `---- MODULE Name ----` and end with `====`")
    })?;
    let mut lexer = Lexer::new(source, file, start..source.text.len());
    let (mut tokens, mut open) = (Vec::new(), 0);
    loop {
        let token = lexer.token();
        open += i64::from(token.is("MODULE") && tokens.last().is_some_and(|last: &Token| last.is("----")));
        open -= i64::from(token.is("===="));
        let is_last = token.is_last() || (token.is("====") && open <= 0);
        tokens.push(token);
        if is_last {
            break;
        }
    }
    let mut module = Parser::new(&tokens).module()?;
    module.comments = lexer.comments;
    Ok(module)
}
