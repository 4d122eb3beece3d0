//! A language server on standard input and output.

mod checking;
mod diagnostics;
mod document;
mod keywords;
mod navigation;
mod server;

pub use server::serve;
