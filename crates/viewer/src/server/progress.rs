//! How far each call has got, for the page to ask while it waits.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

#[derive(Default)]
pub(super) struct Jobs(Mutex<FxHashMap<String, Value>>);

/// One call's. It is forgotten when the call ends.
pub struct Progress<'a> {
    jobs: &'a Jobs,
    job: String,
}

impl Jobs {
    fn states(&self) -> MutexGuard<'_, FxHashMap<String, Value>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn start(&self, job: String) -> Progress<'_> {
        Progress { jobs: self, job }
    }

    pub fn state(&self, job: &str) -> Value {
        self.states().get(job).cloned().unwrap_or_default()
    }
}

impl Progress<'_> {
    pub fn stage(&self, doing: &str) {
        self.count(doing, 0, 0);
    }

    pub fn count(&self, doing: &str, done: usize, total: usize) {
        let state = json!({ "doing": doing, "done": done, "total": total });
        self.jobs.states().insert(self.job.clone(), state);
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.jobs.states().remove(&self.job);
    }
}
