//! Where the tests find files.

use std::io::Write;
use std::path::{Path, PathBuf};

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Says that a test is skipped. The harness would hide what `eprintln!` prints.
pub fn skip(why: &str) {
    std::io::stderr().write_all(format!("skipped: {why}\n").as_bytes()).unwrap();
}

/// A file of the public corpus, if that is beside the project.
pub fn corpus(name: &str) -> Option<PathBuf> {
    let path = Some(repository("../shared/corpus").join(name)).filter(|path| path.exists());
    if path.is_none() {
        skip(&format!("there is no ../shared/corpus/{name}"));
    }
    path
}
