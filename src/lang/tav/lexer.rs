//! Splits `.tav` text into tokens.

use crate::source::{Error, Errors, Source, Span};
use logos::Logos;

/// Words that cannot be names.
pub const KEYWORDS: &str = "all always and assume bool broadcast byzantine ceil choice choose count crashed crashes \
    define distinguished else eventually except exists expect false faulty floor for forall from if implies in \
    including initially input message none not or parameters process processes property protocol received senders \
    sent some true type unknown upon var violated witness";

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
pub enum Kind {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[0-9]+")]
    Number,
    #[regex(r"==|!=|<=|>=|\.\.|[-+*/<>=(){},:;?.]")]
    Sign,
    #[regex(r"&&?|\|\|?|!|->|=>|\[\]|<>|:=|#|/\*|[0-9]+[A-Za-z_][A-Za-z0-9_]*|[0-9]+\.[0-9]+")]
    Foreign,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_keyword(&self) -> bool {
        self.kind == Kind::Word && KEYWORDS.split(' ').any(|keyword| keyword == self.text)
    }
}

/// The tokens of the text, and then one of kind `End`. Each that is `Foreign` has been noted as an error.
pub fn tokens<'a>(source: &'a Source, errors: &mut Errors) -> Result<Vec<Token<'a>>, Error> {
    let mut tokens = Vec::new();
    for (kind, span) in Kind::lexer(&source.text).spanned() {
        let rest = source.text.get(span.start..).unwrap_or_default();
        if rest.starts_with("/*") {
            return Err(errors.with(source.error(span, "this comment is never closed")));
        }
        let Ok(kind) = kind else {
            let character = rest.chars().next().unwrap_or_default();
            let message = format!("unexpected character `{}`", character.escape_debug());
            errors.keep::<()>(Err(source.error(span.clone(), message)))?;
            tokens.push(Token { kind: Kind::Foreign, text: "\u{fffd}", span });
            continue;
        };
        let text = &source.text[span.clone()];
        if kind == Kind::Foreign {
            let help = match text {
                "&" | "&&" => "write `and`",
                "|" | "||" => "write `or`",
                "!" => "write `not`",
                "->" | "=>" => "write `implies`",
                "[]" => "write `always`",
                "<>" => "write `eventually`, or `!=` to compare",
                ":=" => "write `=`",
                "#" => "a comment starts with `//`",
                _ if text.contains('.') => "write a fraction, such as `3/2`",
                _ => "a product needs `*`, as in `3*T`",
            };
            let error = source.error(span.clone(), format!("unexpected `{}`", &text[..text.len().min(40)]));
            errors.keep::<()>(Err(error.with_help(help)))?;
        }
        tokens.push(Token { kind, text, span });
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token { kind: Kind::End, text: "", span: end..end });
    Ok(tokens)
}
