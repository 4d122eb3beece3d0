//! A small change to a text that makes one guard weaker.

use crate::source::{Error, Source, Span};

/// The most changes to one model.
const MAX_MUTATIONS: usize = 1_000;

/// So many characters of a quoted part are shown.
const QUOTED: usize = 100;

#[derive(Clone, Debug)]
pub struct Mutation {
    pub span: Span,
    replacement: String,
    /// In words.
    pub change: String,
}

impl Mutation {
    pub fn apply(&self, text: &str) -> String {
        [&text[..self.span.start], &self.replacement, &text[self.span.end..]].concat()
    }
}

/// The changes to one text.
pub struct Mutations<'a> {
    source: &'a Source,
    all: Vec<Mutation>,
}

impl<'a> Mutations<'a> {
    pub fn new(source: &'a Source) -> Self {
        Mutations { source, all: Vec::new() }
    }

    /// Puts a truth in place of a condition.
    pub fn drop(&mut self, span: Span, truth: bool) -> Result<(), Error> {
        let change = format!("drop `{}`", self.quote(&span));
        self.add(Mutation { span, replacement: truth.to_string(), change })
    }

    /// Adds 1 to a number, or takes 1 from it. The words are about the text at `shown`.
    pub fn shift(&mut self, span: Span, up: bool, [before, after]: [&str; 2], shown: &Span) -> Result<(), Error> {
        let replacement = format!("(({}) {} 1)", &self.source.text[span.clone()], if up { '+' } else { '-' });
        let change = format!("{before} `{}` {after}", self.quote(shown));
        self.add(Mutation { span, replacement, change })
    }

    fn quote(&self, span: &Span) -> String {
        let words = self.source.text[span.clone()].split_whitespace().take(QUOTED);
        let text = Vec::from_iter(words).join(" ");
        text.char_indices().nth(QUOTED).map_or(text.clone(), |(end, _)| format!("{} ...", &text[..end]))
    }

    fn add(&mut self, mutation: Mutation) -> Result<(), Error> {
        if self.all.iter().any(|it| (&it.span, &it.replacement) == (&mutation.span, &mutation.replacement)) {
            return Ok(());
        } else if self.all.len() == MAX_MUTATIONS {
            let message = format!("there are too many changes to try: the limit is {MAX_MUTATIONS}");
            return Err(self.source.error(mutation.span, message));
        }
        self.all.push(mutation);
        Ok(())
    }

    /// In the order of the text.
    pub fn sorted(mut self) -> Vec<Mutation> {
        self.all.sort_by_key(|it| it.span.start);
        self.all
    }
}
