//! Errors that point at a place in an input.

use super::budget::Exhausted;
use super::position::{Position, Span};
use super::text::{nearest, printable};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::fmt;
use std::sync::OnceLock;

/// Input that tav cannot use: the file, the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    file: Option<String>,
    excerpt: Option<Excerpt>,
    help: Option<String>,
    /// Nothing is wrong with the input, as far as is known: the budget ran out.
    is_exhausted: bool,
    /// Nothing after it is worth reading, as when the input is past a limit.
    is_final: bool,
    /// The name that should have been declared, if that is the cause.
    missing: Option<String>,
    /// The later errors of the same input.
    others: Vec<Error>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub position: Position,
    pub line: String,
    pub marked: Span,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error(Box::new(Details {
            message: printable(&message.into()),
            file: None,
            excerpt: None,
            help: None,
            is_exhausted: false,
            is_final: false,
            missing: None,
            others: Vec::new(),
        }))
    }

    /// Names the file, unless the error names one already.
    pub(crate) fn in_file(mut self, name: &str) -> Error {
        self.0.file.get_or_insert_with(|| printable(name));
        self
    }

    pub(super) fn showing(mut self, excerpt: Excerpt) -> Error {
        self.0.excerpt = Some(excerpt);
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Error {
        self.0.help = Some(printable(&help.into()));
        self
    }

    /// Adds "did you mean" if one of the candidates is near `name`.
    pub(crate) fn suggesting<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Error {
        match nearest(name, candidates) {
            Some(near) => self.with_help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.0.is_exhausted
    }

    pub(crate) fn finally(mut self) -> Error {
        self.0.is_final = true;
        self
    }

    pub(crate) fn is_final(&self) -> bool {
        self.0.is_final || self.0.is_exhausted
    }

    pub(crate) fn for_want_of(mut self, name: &str) -> Error {
        self.0.missing = Some(name.into());
        self
    }

    pub(crate) fn missing(&self) -> Option<&str> {
        self.0.missing.as_deref()
    }

    /// The first in the text, with the others. Of several at one place, it keeps the one that comes first here.
    pub(crate) fn together(errors: impl IntoIterator<Item = Error>) -> Option<Error> {
        let apart = |mut error: Error| {
            let others = std::mem::take(&mut error.0.others);
            [error].into_iter().chain(others)
        };
        let mut all = Vec::from_iter(errors.into_iter().flat_map(apart));
        all.sort_by_key(|error| error.position().map(|at| (at.line, at.column)));
        all.dedup_by_key(|error| error.position());
        let mut all = all.into_iter();
        let mut first = all.next()?;
        first.0.others = all.collect();
        Some(first)
    }

    /// This error, and the later ones of the same input.
    pub fn all(&self) -> impl Iterator<Item = &Error> {
        [self].into_iter().chain(&self.0.others)
    }

    pub(crate) fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    pub(crate) fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// How many characters it is about, as far as its line goes.
    pub(crate) fn width(&self) -> usize {
        let marked = self.0.excerpt.as_ref().and_then(|excerpt| excerpt.line.get(excerpt.marked.clone()));
        marked.map_or(0, |text| text.chars().count())
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in the file the cause is, if it has a place.
    pub fn position(&self) -> Option<Position> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.position)
    }

    /// The error for a terminal: with its source line, and with colours that the stream may strip.
    pub(crate) fn render(&self) -> String {
        let title = self.headline();
        let mut group = annotate_snippets::Group::with_title(Level::ERROR.primary_title(&title));
        if let Some(Excerpt { position, line, marked }) = &self.0.excerpt {
            let mark = AnnotationKind::Primary.span(marked.clone());
            group = group.element(Snippet::source(line).line_start(position.line).annotation(mark));
        }
        if let Some(help) = &self.0.help {
            group = group.element(Level::HELP.message(help));
        }
        Renderer::styled().term_width(220).render(&[group])
    }

    fn headline(&self) -> String {
        match (&self.0.file, self.position()) {
            (Some(file), Some(Position { line, column })) => format!("{file}:{line}:{column}: {}", self.message()),
            (Some(file), None) => format!("{file}: {}", self.message()),
            (None, _) => self.message().to_owned(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.0.help.iter().try_for_each(|help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Error {}

impl From<Exhausted> for Error {
    fn from(exhausted: Exhausted) -> Error {
        let mut error = Error::new(exhausted.to_string());
        error.0.is_exhausted = true;
        error
    }
}

/// Something that deserves a look but does not stop the check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The place in the model's file.
    pub position: Option<Position>,
    /// What to look at, and why.
    pub message: String,
}

/// The result of `compute`, which is kept unless it only says that some budget ran out.
pub fn cached<T>(cell: &OnceLock<Result<T, Error>>, compute: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    let result = match cell.get() {
        Some(known) => known,
        None => match compute() {
            Err(error) if error.is_exhausted() => return Err(error),
            result => cell.get_or_init(|| result),
        },
    };
    result.as_ref().map_err(Error::clone)
}
