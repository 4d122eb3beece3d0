//! How much memory the process has, and how much the system will let it have.

use std::sync::LazyLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

/// The share of the system's limits that tav allows itself. The rest lets it stop and report.
const PERCENT: u64 = 80;

/// A measurement takes a system call, so one is trusted for this long.
const INTERVAL: Duration = Duration::from_millis(4);

/// The last measurement, in bytes.
static RESIDENT: AtomicU64 = AtomicU64::new(0);
static MAPPED: AtomicU64 = AtomicU64::new(0);

/// Whether the system has refused an allocation. The thread that asked never gives back what it has.
static IS_REFUSED: AtomicBool = AtomicBool::new(false);

/// Whether the process has more than `limit` bytes, or is close to its cap on address space.
pub fn is_past(limit: u64, now: Instant) -> bool {
    /// When the next measurement is due, in microseconds from `FIRST`.
    static DUE: AtomicU64 = AtomicU64::new(0);
    static FIRST: LazyLock<Instant> = LazyLock::new(Instant::now);
    let elapsed = now.saturating_duration_since(*FIRST);
    if elapsed.as_micros() as u64 >= DUE.load(Relaxed) && !IS_REFUSED.load(Relaxed) {
        measure();
        DUE.store((elapsed + INTERVAL).as_micros() as u64, Relaxed);
    }
    IS_REFUSED.load(Relaxed)
        || RESIDENT.load(Relaxed) > limit
        || address_space().is_some_and(|cap| MAPPED.load(Relaxed) > cap / 100 * PERCENT)
}

fn measure() {
    if let Some(usage) = memory_stats::memory_stats() {
        RESIDENT.store(usage.physical_mem as u64, Relaxed);
        MAPPED.store(usage.virtual_mem as u64, Relaxed);
    }
}

/// Ends every budget, now and later.
pub fn note_refusal() {
    IS_REFUSED.store(true, Relaxed);
}

/// Hands freed memory back to the system, so that it does not count against the next piece of work.
pub fn release() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call has no precondition.
    unsafe {
        libc::malloc_trim(0)
    };
    measure();
}

/// Most of what the machine has, or of what its container allows.
pub fn default_limit() -> u64 {
    static LIMIT: LazyLock<u64> = LazyLock::new(|| {
        let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
        let container = container.iter().filter_map(|path| std::fs::read_to_string(path).ok()?.trim().parse().ok());
        container.chain(system::installed()).min().map_or(u64::MAX, |bytes: u64| bytes / 100 * PERCENT)
    });
    *LIMIT
}

/// The cap that `ulimit -v` or `ulimit -d` has set, in bytes.
pub fn address_space() -> Option<u64> {
    static CAP: LazyLock<Option<u64>> = LazyLock::new(system::cap);
    *CAP
}

#[cfg(unix)]
mod system {
    pub fn installed() -> Option<u64> {
        // SAFETY: the call has no precondition.
        let [pages, size] = [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) });
        u64::try_from(pages).ok()?.checked_mul(size.try_into().ok()?)
    }

    pub fn cap() -> Option<u64> {
        let cap = |resource| {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: `limit` is a place for the answer.
            let is_known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
            (is_known && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as _)
        };
        [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(cap).min()
    }
}

#[cfg(not(unix))]
mod system {
    pub fn installed() -> Option<u64> {
        None
    }

    pub fn cap() -> Option<u64> {
        None
    }
}
