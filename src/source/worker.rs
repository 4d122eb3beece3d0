//! Runs work on a thread that can be left behind, so that a limit holds whatever the work does.
//!
//! Each stage checks its budget, and stops by itself. This covers what cannot, such as one long call
//! of the solver: a moment after the limit, the caller stops waiting.

use super::budget::{Budget, Exhausted, Limit};
use super::memory;
use super::stack::{deep_thread, with_deep_stack};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

/// How often a caller that waits looks at the budget.
const POLL: Duration = Duration::from_millis(10);

/// How long work may take to stop by itself, and to hand over what it has found.
const GRACE: Duration = Duration::from_millis(400);

struct Worker {
    tasks: Sender<Box<dyn FnOnce() + Send>>,
    thread: JoinHandle<()>,
}

thread_local! {
    /// A worker is kept between tasks, since its solver context takes longer to make than most queries.
    static IDLE: Cell<Option<Worker>> = const { Cell::new(None) };
    static IS_SUPERVISED: Cell<bool> = const { Cell::new(false) };
}

/// Whether another thread will report for this one if it never returns.
pub fn is_supervised() -> bool {
    IS_SUPERVISED.get()
}

impl Worker {
    fn start() -> std::io::Result<Worker> {
        let (tasks, received) = channel::<Box<dyn FnOnce() + Send>>();
        let thread = deep_thread().spawn(move || {
            IS_SUPERVISED.set(true);
            received.into_iter().for_each(|task| task());
        })?;
        Ok(Worker { tasks, thread })
    }
}

impl Budget {
    /// The result of `work`, on a deep stack, unless it is still at it when the budget has run out.
    pub fn supervise<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Result<T, Exhausted> {
        if is_supervised() {
            return Ok(work(self));
        }
        let worker = IDLE.take().map_or_else(Worker::start, Ok).map_err(|_| self.out_of_memory())?;
        let (budget, (sender, receiver)) = (self.clone(), channel());
        let task = move || drop(sender.send(catch_unwind(AssertUnwindSafe(|| work(&budget)))));
        worker.tasks.send(Box::new(task)).expect("a worker outlives its tasks");
        let result = self.wait(&receiver)?;
        if self.check().is_err_and(|exhausted| exhausted.limit == Limit::Memory) {
            // Its solver context keeps what it has allocated.
            drop(worker.tasks);
            let _ = worker.thread.join();
            memory::release();
        } else {
            IDLE.set(Some(worker));
        }
        Ok(result.unwrap_or_else(|panic| resume_unwind(panic)))
    }

    fn wait<T>(&self, receiver: &Receiver<T>) -> Result<T, Exhausted> {
        loop {
            match (receiver.recv_timeout(POLL), self.check()) {
                (Ok(message), _) => return Ok(message),
                (_, Ok(())) => {}
                (_, Err(exhausted)) if exhausted.limit == Limit::Cancelled => return Err(exhausted),
                (_, Err(exhausted)) => return receiver.recv_timeout(GRACE).map_err(|_| exhausted),
            }
        }
    }

    /// Runs `work` in a new thread, which has a solver context of its own. Which model Z3 finds depends
    /// on what its context has seen, so only then is the result the same whatever was done before.
    /// The caller, or whoever waits for the caller, must be supervised.
    pub fn isolate<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, Exhausted> {
        let work = || {
            IS_SUPERVISED.set(true);
            work()
        };
        with_deep_stack(work).map_err(|_| self.out_of_memory())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_ignores_its_budget_is_left_behind() {
        let (release, blocked) = channel::<()>();
        let stuck = Budget::ample().share(Duration::ZERO).supervise(move |_| blocked.recv());
        assert_eq!(stuck.map_err(|exhausted| exhausted.limit), Err(Limit::Time));
        assert_eq!(Budget::ample().supervise(|_| 7), Ok(7));
        drop(release);
    }
}
