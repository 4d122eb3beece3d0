//! The limit on nesting, and threads whose stacks hold it.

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
