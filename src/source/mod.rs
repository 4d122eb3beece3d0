//! The text of an input file, places in it, and errors that point at them.

mod error;
mod text;

pub use error::Error;
pub use text::{count, file_stem, nearest, printable};

use std::io::Read;
use std::ops::Range;
use std::path::Path;

/// The largest input file, in bytes.
pub const MAX_FILE_BYTES: u64 = 32 << 20;

/// The deepest nesting of an expression. Code that recurses over one runs on a stack that
/// [`with_deep_stack`] provides.
pub const MAX_DEPTH: usize = 5_000;

/// The stack of every thread that reads or verifies. It is address space, touched only as needed.
pub const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on a stack that holds the deepest input that the readers accept.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        thread.expect("the system can start a thread").join().unwrap_or_else(|p| std::panic::resume_unwind(p))
    })
}

/// A range of bytes in a [`Source`].
pub type Span = Range<usize>;

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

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

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self.text.get(self.line_starts[line - 1]..offset);
        Position { line, column: before.map_or(0, |text| text.chars().count()) + 1 }
    }
}
