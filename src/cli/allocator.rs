//! The system's allocator, except that a refusal ends in "unknown" and not in an abort.
//!
//! The budget stops work before memory runs out, but one large request can come between two of its looks.

use super::{output, signals};
use crate::check::Status;
use crate::source::memory;
use crate::source::worker::is_supervised;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Mutex;

/// The allocator of the `tav` program.
pub struct Allocator;

/// Address space that is held back, so that there is some with which to report.
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// Prepares for a cap on address space, if there is one. It must come before any thread is started.
pub fn prepare() {
    let Some(cap) = memory::address_space() else { return };
    // Each further arena would take 64 MB of it.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call has no precondition.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
    let reserve = Vec::with_capacity((cap / 32).min(32 << 20) as usize);
    drop(RESERVE.lock().map(|mut held| *held = reserve));
}

fn or_give_up(allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if !block.is_null() {
        return block;
    }
    memory::note_refusal();
    drop(RESERVE.lock().map(|mut reserve| std::mem::take(&mut *reserve)));
    // An allocator may neither fail nor unwind. The supervisor sees that the budget is over, and reports.
    while is_supervised() {
        std::thread::sleep(std::time::Duration::MAX);
    }
    let block = allocate();
    if block.is_null() {
        output::last_words("error: the memory limit was reached\n");
        signals::exit(Status::Unknown.code().into());
    }
    block
}

// SAFETY: each call is passed on to the system's allocator as it is, and a failed one changes nothing.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_give_up(|| unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_give_up(|| unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_give_up(|| unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
