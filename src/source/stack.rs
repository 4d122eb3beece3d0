//! The limit on nesting, and threads whose stacks hold it.

use super::memory;
use std::thread::Builder;

/// The deepest nesting of an expression. Code that recurses over one runs on a [`deep_thread`].
pub const MAX_DEPTH: usize = 5_000;

/// The stack of such a thread is address space, touched only as needed. Under a cap on that, it gets
/// no more than an optimised build needs.
pub fn stack_bytes() -> usize {
    if memory::address_space().is_some() && !cfg!(debug_assertions) { 64 << 20 } else { 256 << 20 }
}

pub fn deep_thread() -> Builder {
    Builder::new().stack_size(stack_bytes())
}

/// Runs `work` on a stack that holds the deepest input that the readers accept, if the system has one.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        Ok(deep_thread().spawn_scoped(scope, work)?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
