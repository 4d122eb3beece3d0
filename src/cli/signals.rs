//! How the process ends: with a status, on Ctrl-C, or on SIGTERM. It leaves no solver running, and no
//! file half written.

use crate::proof::stop_solvers;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Makes a signal wait until the guard is dropped.
pub fn hold() -> MutexGuard<'static, ()> {
    static WRITING: Mutex<()> = Mutex::new(());
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process at once. Threads that were left behind may still be inside Z3, so its destructors must not run.
pub fn exit(code: i32) -> ! {
    stop_solvers();
    #[cfg(unix)]
    // SAFETY: the call has no precondition. All output is flushed as it is written.
    unsafe {
        libc::_exit(code)
    }
    #[cfg(not(unix))]
    std::process::exit(code)
}

/// If a handler cannot be set, its signal still ends the process.
pub fn end_on_signals() {
    let _ = ctrlc::set_handler(|| {
        let _nothing_is_written = hold();
        exit(130);
    });
    #[cfg(unix)]
    let _ = std::thread::Builder::new().spawn(|| {
        use signal_hook::consts::SIGTERM;
        use signal_hook::iterator::Signals;
        use signal_hook::low_level::emulate_default_handler;
        if Signals::new([SIGTERM]).is_ok_and(|mut signals| signals.forever().next().is_some()) {
            let _nothing_is_written = hold();
            stop_solvers();
            let _ = emulate_default_handler(SIGTERM);
        }
    });
}
