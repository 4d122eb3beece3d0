//! The command line: arguments, files, threads, progress, output and exit status.

mod allocator;
mod args;
mod bound;
mod command;
mod compile;
mod draw;
mod explore;
mod files;
mod lint;
mod lsp;
mod mutate;
mod output;
mod partial;
mod prove;
mod publish;
mod recheck;
mod setup;
mod signals;
mod suite;
mod synth;
mod verify;

pub use allocator::Allocator;
pub use command::main;
