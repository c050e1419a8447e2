//! Sharing independent jobs among threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// Fewer jobs than this do not repay a thread of their own.
const MIN_JOBS_PER_THREAD: usize = 16;

/// Runs `job` on each item, on up to `thread_count` threads. The results are in the order of
/// `items`.
pub(super) fn map<T: Sync, R: Send + Sync>(
    items: &[T],
    thread_count: usize,
    job: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let results: Vec<_> = items.iter().map(|_| OnceLock::new()).collect();
    let next_index = AtomicUsize::new(0);
    let work = || {
        loop {
            let index = next_index.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { break };
            results[index].get_or_init(|| job(item));
        }
    };
    thread::scope(|scope| {
        for _ in 1..thread_count.min(items.len() / MIN_JOBS_PER_THREAD) {
            // If the system refuses a thread, the other threads take its jobs.
            _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}
