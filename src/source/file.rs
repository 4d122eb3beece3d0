//! The text of an input file.

use super::error::{Error, Excerpt};
use super::position::{Position, Span};
use super::stack::MAX_DEPTH;
use super::text::visible;
use std::io::Read;
use std::path::Path;

/// The largest input file, in bytes.
pub const MAX_FILE_BYTES: u64 = 32 << 20;

/// An input, decoded.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it: a path, or an option such as `--assume`.
    pub name: String,
    /// Without a byte-order mark, and with `\n` for every line ending.
    pub text: String,
    line_starts: Vec<usize>,
    /// The offsets of the stray bytes that follow the first of a UTF-8 sequence that was cut short.
    broken: Vec<usize>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Source {
        let text = text.trim_start_matches('\u{feff}');
        let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() };
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Source { name: name.into(), text, line_starts, broken: Vec::new() }
    }

    pub fn read(path: &Path) -> Result<Source, Error> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::new(format!("cannot read the file: {cause}")).in_file(&name))?;
        Source::decode(name, &bytes)
    }

    /// Reads UTF-16 after its byte-order mark, and else UTF-8, taking stray bytes as Latin-1.
    pub fn decode(name: String, bytes: &[u8]) -> Result<Source, Error> {
        let refuse = |cause: String| Err(Error::new(cause).in_file(&name));
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return refuse(format!("the file is too large: the limit is {} MB", MAX_FILE_BYTES >> 20));
        }
        let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
            String::from_utf16_lossy(&rest.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect::<Vec<_>>())
        };
        let mut broken = Vec::new();
        let text = match bytes {
            [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
            [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
            _ => bytes.utf8_chunks().fold(String::new(), |mut text, chunk| {
                text.push_str(chunk.valid());
                for (index, &byte) in chunk.invalid().iter().enumerate() {
                    broken.extend((index > 0).then_some(text.len()));
                    text.push(char::from(byte));
                }
                text
            }),
        };
        if text.contains('\0') {
            return refuse("this is a binary file, not a model".into());
        }
        let mut source = Source::new(&name, &text);
        // The text has lost its byte-order mark, and a byte at each CRLF.
        let mark = text.len() - text.trim_start_matches('\u{feff}').len();
        let pairs: Vec<usize> =
            text.match_indices("\r\n").map(|(at, _)| at).take_while(|_| !broken.is_empty()).collect();
        source.broken = broken.iter().map(|&at| at - mark - pairs.partition_point(|&pair| pair < at)).collect();
        if source.text.trim().is_empty() { refuse("the file is empty".into()) } else { Ok(source) }
    }

    /// Whether a decoder that replaces bad UTF-8, as Java's does, has one character for the one at
    /// this offset and the one before it.
    pub fn continues_broken_character(&self, offset: usize) -> bool {
        self.broken.binary_search(&offset).is_ok()
    }

    /// The bytes of a line, counted from 1, without its ending. Past the last line there are none.
    pub fn line(&self, line: usize) -> Span {
        let start = self.line_starts.get(line.saturating_sub(1)).map_or(self.text.len(), |&start| start);
        start..self.line_starts.get(line.max(1)).map_or(self.text.len(), |next| next - 1)
    }

    /// The whole lines that a span lies in.
    pub fn lines_around(&self, span: &Span) -> Span {
        let line = |offset| self.line(self.line_starts.partition_point(|&start| start <= offset));
        line(span.start).start..line(span.end).end
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self.text.get(self.line_starts[line - 1]..offset);
        Position { line, column: before.map_or(0, |text| text.chars().count()) + 1 }
    }
}

impl Source {
    /// The error for nesting past [`MAX_DEPTH`].
    pub fn too_deep(&self, span: Span) -> Error {
        self.error(span, format!("this is nested too deeply: the limit is {MAX_DEPTH} levels")).finally()
    }

    /// An error that shows the line in which `span` starts.
    pub fn error(&self, span: Span, message: impl Into<String>) -> Error {
        /// How many characters to show on each side: generated files have very long lines.
        const CONTEXT: usize = 60;
        let start = (0..=span.start.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0);
        let position = self.position(start);
        let before = &self.text[self.line_starts[position.line - 1]..start];
        let hidden = (position.column - 1).saturating_sub(CONTEXT);
        let mut line = if hidden > 0 { "...".to_owned() } else { String::new() };
        line.extend(before.chars().skip(hidden).map(visible));
        let from = line.len();
        let mut to = from;
        for (offset, c) in self.text[start..].char_indices().take_while(|&(_, c)| c != '\n').take(2 * CONTEXT) {
            line.push(visible(c));
            if start + offset < span.end {
                to = line.len();
            }
        }
        let line = line.replace("##[", "# [");
        Error::new(message).in_file(&self.name).showing(Excerpt { position, line, marked: from..to })
    }
}
