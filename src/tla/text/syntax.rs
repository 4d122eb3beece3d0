//! The syntax tree of a module: tree-sitter's, without comments and proofs.

use crate::source::{Error, Position, Source, Span};
use std::ops::ControlFlow;
use std::rc::Rc;

/// The deepest nesting in a module.
pub const MAX_NESTING: usize = 1_000;

/// The grammar's scanner keeps the open lists and proofs in a fixed buffer, and aborts if that
/// overflows. So these are checked before it runs.
const MAX_BULLETS: usize = 100;
const MAX_LEVELS: usize = 50;

/// The largest module, in bytes.
const MAX_MODULE_BYTES: usize = 2 << 20;

/// Where something is written: an index into the files that were read, and a range of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Place {
    pub fn span(self) -> Span {
        self.start..self.end
    }

    /// Its position, if it is in the main module.
    pub fn position(self, files: &[Source]) -> Option<Position> {
        (self.file == 0).then(|| files[0].position(self.start))
    }
}

/// Why a piece of the text cannot be used, before it is turned into an [`Error`].
#[derive(Clone, Debug)]
pub struct Problem {
    pub place: Place,
    pub message: String,
    pub help: Option<String>,
}

impl Problem {
    pub fn new(place: Place, message: impl Into<String>) -> Problem {
        Problem { place, message: message.into(), help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Problem {
        Problem { help: Some(help.into()), ..self }
    }

    pub fn report(self, files: &[Source]) -> Error {
        let error = files[self.place.file].error(self.place.span(), self.message);
        self.help.into_iter().fold(error, Error::with_help)
    }
}

pub type Node = Rc<Tree>;

#[derive(Debug)]
pub struct Tree {
    pub kind: &'static str,
    pub field: Option<&'static str>,
    pub named: bool,
    pub place: Place,
    /// The text of a leaf or a string.
    pub text: String,
    pub children: Vec<Node>,
}

impl Tree {
    /// The children that are not punctuation.
    pub fn parts(&self) -> Vec<&Node> {
        const MARKS: [&str; 13] = [
            "def_eq",
            "set_in",
            "gets",
            "all_map_to",
            "maps_to",
            "langle_bracket",
            "rangle_bracket",
            "rangle_bracket_sub",
            "case_box",
            "case_arrow",
            "label_as",
            "bullet_conj",
            "bullet_disj",
        ];
        self.children.iter().filter(|child| child.named && !MARKS.contains(&child.kind)).collect()
    }

    pub fn all(&self, kind: &str) -> impl Iterator<Item = &Node> {
        self.children.iter().filter(move |child| child.kind == kind)
    }

    pub fn first(&self, kind: &str) -> Option<&Node> {
        self.all(kind).next()
    }

    pub fn fields(&self, field: &str) -> impl Iterator<Item = &Node> {
        self.children.iter().filter(move |child| child.named && child.field == Some(field))
    }

    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::new(self.place, message)
    }

    /// The name that a definition or a declaration introduces. An operator symbol goes by its kind,
    /// so that `\oplus` and `(+)` are one name, after a mark that no identifier has.
    pub fn name(&self) -> String {
        match self.kind {
            "prefix_op_symbol" | "infix_op_symbol" | "postfix_op_symbol" => self.children[0].name(),
            "identifier" | "identifier_ref" => self.text.clone(),
            _ => self.fields("name").next().map_or_else(|| format!("\\{}", self.kind), |name| name.name()),
        }
    }
}

/// A parsed module.
pub struct Module {
    pub name: String,
    pub place: Place,
    /// Without the translation of the algorithm.
    pub units: Vec<Node>,
    pub algorithm: Option<Node>,
    pub has_translation: bool,
}

pub fn parse(source: &Source, file: usize) -> Result<Module, Problem> {
    let text = source.text.as_str();
    let at = |start, end| Place { file, start, end };
    if text.len() > MAX_MODULE_BYTES {
        return Err(Problem::new(at(0, 0), format!("the module is too large: the limit is {MAX_MODULE_BYTES} bytes")));
    }
    let no_module = || {
        Problem::new(at(0, 0), "there is no module here").help("start with `---- MODULE Name ----` and end with `====`")
    };
    if !text.contains("MODULE") {
        return Err(no_module());
    }
    if let Some(offset) = too_many_bullets(text) {
        let message = format!("bulleted lists nest too deeply here: the limit is {MAX_BULLETS}");
        return Err(Problem::new(at(offset, offset + 2), message));
    }
    if let Some(offset) = too_many_levels(text) {
        return Err(Problem::new(
            at(offset, offset + 1),
            format!("proofs nest too deeply here: the limit is {MAX_LEVELS}"),
        ));
    }
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_tlaplus::LANGUAGE.into()).expect("the grammar suits the library");
    // Recovery from errors can take quadratic time. The budget counts the parser's own steps.
    let (mut budget, mut reached) = (2_000 + text.len() / 10, 0);
    let mut progress = |state: &tree_sitter::ParseState| {
        (budget, reached) = (budget.saturating_sub(1), state.current_byte_offset());
        if budget == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let options = tree_sitter::ParseOptions::new().progress_callback(&mut progress);
    let mut bytes = in_sequence(text);
    drop_semicolons_before_branches(text, &mut bytes);
    let tree = parser.parse_with_options(&mut |at, _| bytes.get(at..).unwrap_or(&[]), None, Some(options));
    let tree = tree.ok_or_else(|| Problem::new(at(reached, reached), "syntax error at or before this place"))?;
    let mut reader = Reader { text, file, algorithm: None, translation: Vec::new() };
    let root = reader.convert(tree.root_node(), None, 0)?;
    let module = root.first("module").ok_or_else(no_module)?;
    let translation = match (&reader.algorithm, &reader.translation[..]) {
        (Some(_), &[begin, end, ..]) => begin..end,
        _ => 0..0,
    };
    let units = module.parts().into_iter().filter(|unit| !translation.contains(&unit.place.start)).cloned().collect();
    let name = module.fields("name").next().unwrap_or(module);
    let (algorithm, has_translation) = (reader.algorithm, !translation.is_empty());
    Ok(Module { name: name.text.clone(), place: name.place, units, algorithm, has_translation })
}

/// The text with `;` for each `||` between assignments, which the grammar would take for an operator.
fn in_sequence(text: &str) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (at, _) in text.match_indices("||") {
        let next: String = text[at + 2..].chars().take(300).take_while(|&c| c != ';').collect();
        if next.split_once(":=").is_some_and(|(target, _)| !target.contains("||") && !target.contains("==")) {
            bytes[at..at + 2].copy_from_slice(b"; ");
        }
    }
    bytes
}

/// Blanks the `;` in `if (c) x := 1; else ..` and before `or`, which the grammar does not expect.
fn drop_semicolons_before_branches(text: &str, bytes: &mut [u8]) {
    // Where the `;` is, if that is the last thing so far outside comments.
    let (mut last, mut offset) = (None, 0);
    for line in text.split_inclusive('\n') {
        let code = line.split("\\*").next().unwrap_or(line);
        for (at, c) in code.char_indices().filter(|(_, c)| !c.is_whitespace()) {
            let word = || code[at..].split(|c: char| !c.is_alphanumeric() && c != '_').next();
            if let Some(semicolon) = last.filter(|_| matches!(word(), Some("else" | "or"))) {
                bytes[semicolon] = b' ';
            }
            last = (c == ';').then_some(offset + at);
        }
        offset += line.len();
    }
}

/// Undoes [`in_sequence`]: adds an assignment to the one with which `statement` ends.
fn join_assignments(statement: &mut Node, next: &Node) -> Option<()> {
    let statement = Rc::get_mut(statement).filter(|_| next.kind == "pcal_assign")?;
    if statement.kind != "pcal_assign" {
        return join_assignments(statement.children.last_mut()?, next);
    }
    statement.children.extend(next.children.iter().cloned());
    Some(())
}

/// Where proofs might be open at more levels than the limit. `<+>` opens one, and `QED` closes it.
fn too_many_levels(text: &str) -> Option<usize> {
    let (mut numbered, mut open) = (std::collections::BTreeSet::new(), 0_usize);
    text.match_indices(['<', 'Q']).map(|(offset, _)| offset).find(|&offset| {
        let rest = &text[offset + 1..];
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        numbered.extend(
            after.starts_with('>').then(|| &rest[..rest.len() - after.len()]).filter(|_| !after.starts_with(">>")),
        );
        open = (open + usize::from(rest.starts_with("+>"))).saturating_sub(rest.starts_with("ED").into());
        numbered.len() + open > MAX_LEVELS
    })
}

/// Where lists might be open at more columns than the limit. A bullet closes the lists to its right.
fn too_many_bullets(text: &str) -> Option<usize> {
    let (mut open, mut offset): (Vec<usize>, usize) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let mut after_operand = false;
        let mut chars = line.char_indices().peekable();
        open.retain(|&column| line.trim().is_empty() || column < line.len() - line.trim_start().len());
        while let Some((column, c)) = chars.next() {
            let pair = matches!((c, chars.peek()), ('/', Some((_, '\\'))) | ('\\', Some((_, '/'))));
            if pair || c == '∧' || c == '∨' {
                chars.next_if(|_| pair);
                open.extend((!after_operand).then_some(column));
                if open.len() > MAX_BULLETS {
                    return Some(offset + column);
                }
                after_operand = false;
            } else if !c.is_whitespace() {
                let keyword = ["IF", "THEN", "ELSE", "IN", "CASE"]
                    .iter()
                    .any(|word| line[..column + c.len_utf8()].ends_with(word));
                after_operand = !keyword
                    && (c.is_alphanumeric() || ")]}\"'_".contains(c) || line[..column].ends_with('>') && c == '>');
            }
        }
        offset += line.len();
    }
    None
}

struct Reader<'a> {
    text: &'a str,
    file: usize,
    algorithm: Option<Node>,
    /// Where the comments that open and close a translation are.
    translation: Vec<usize>,
}

impl Reader<'_> {
    fn place(&self, node: tree_sitter::Node) -> Place {
        Place { file: self.file, start: node.start_byte(), end: node.end_byte() }
    }

    /// Points at the first thing in a broken node that the parser could not place.
    fn syntax_error(&self, mut node: tree_sitter::Node) -> Problem {
        while let Some(inner) = node.children(&mut node.walk()).find(|child| child.has_error()) {
            node = inner;
        }
        if node.is_missing() {
            let what = match node.kind() {
                "double_line" => "`====`".into(),
                "identifier_ref" => "an expression".into(),
                kind => format!("`{kind}`"),
            };
            return Problem::new(self.place(node), format!("syntax error: {what} is missing"));
        }
        // An error that spans whole definitions starts with those that are in order.
        let whole = |child: &tree_sitter::Node| child.is_extra() || child.kind().ends_with("_definition");
        let children: Vec<_> = node.children(&mut node.walk()).collect();
        let after = children.iter().rposition(whole).map_or(0, |last| last + 1);
        let culprit = children.get(after).or(children.last()).copied().unwrap_or(node);
        let problem = Problem::new(self.place(culprit), "syntax error at or after this place");
        if self.text.contains("====") { problem } else { problem.help("a module ends with a line of `====`") }
    }

    fn convert(&mut self, node: tree_sitter::Node, field: Option<&'static str>, depth: usize) -> Result<Node, Problem> {
        let place = self.place(node);
        if node.is_error() || node.is_missing() {
            return Err(self.syntax_error(node));
        }
        if depth > MAX_NESTING {
            return Err(Problem::new(place, format!("this is nested too deeply: the limit is {MAX_NESTING}")));
        }
        let mut children = Vec::new();
        let mut cursor = node.walk();
        let mut more = !matches!(node.kind(), "theorem" | "use_or_hide" | "string") && cursor.goto_first_child();
        while more {
            let child = cursor.node();
            match child.kind() {
                "comment" | "block_comment" => self.comment(child, depth)?,
                _ => children.push(self.convert(child, cursor.field_name(), depth + 1)?),
            }
            if let [.., before, mark, next] = &mut children[..]
                && mark.kind == ";"
                && mark.text == "|"
            {
                join_assignments(before, next)
                    .ok_or_else(|| mark.problem("`||` must stand between two assignments"))?;
                children.truncate(children.len() - 2);
            }
            more = cursor.goto_next_sibling();
        }
        if node.kind() == "theorem" {
            // A broken proof may have swallowed definitions, but only a missing name can come of that.
            node.children(&mut node.walk())
                .filter(|child| child.is_extra())
                .try_for_each(|c| self.comment(c, depth))?;
        }
        let text = if children.is_empty() { self.text.get(place.span()).unwrap_or("") } else { "" }.to_owned();
        Ok(Rc::new(Tree { kind: node.kind(), field, named: node.is_named(), place, text, children }))
    }

    fn comment(&mut self, node: tree_sitter::Node, depth: usize) -> Result<(), Problem> {
        let text = self.text.get(node.byte_range()).unwrap_or("");
        let marker = ["BEGIN TRANSLATION", "END TRANSLATION"].get(self.translation.len());
        if marker.is_some_and(|marker| text.trim_start_matches(['\\', '*', ' ']).starts_with(marker)) {
            self.translation.push(node.start_byte());
        }
        if node.kind() == "block_comment" && node.has_error() {
            return Err(self.syntax_error(node));
        }
        let algorithm = node.children(&mut node.walk()).find(|child| child.kind() == "pcal_algorithm");
        if let (Some(algorithm), None) = (algorithm, &self.algorithm) {
            self.algorithm = Some(self.convert(algorithm, None, depth + 1)?);
        }
        Ok(())
    }
}
