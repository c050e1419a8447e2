//! How far each call has come. The page asks for this while it waits.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::Serialize;

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct JobProgress {
    #[serde(rename = "doing")]
    stage: &'static str,
    done: usize,
    /// It is 0 if the amount of work is unknown.
    total: usize,
}

/// The progress of the running calls, by the id that the page gave each.
#[derive(Clone, Default)]
pub struct RunningJobs(Arc<Mutex<HashMap<String, JobProgress>>>);

/// One running call. Its progress is forgotten when it is dropped.
pub struct Job {
    jobs: RunningJobs,
    id: String,
}

impl RunningJobs {
    pub fn start(&self, id: String) -> Job {
        Job { jobs: self.clone(), id }
    }

    pub fn progress_of(&self, id: &str) -> Option<JobProgress> {
        self.lock().get(id).copied()
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<String, JobProgress>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job {
    pub fn begin_stage(&self, stage: &'static str) {
        self.report_progress(stage, 0, 0);
    }

    pub fn report_progress(&self, stage: &'static str, done: usize, total: usize) {
        self.jobs.lock().insert(self.id.clone(), JobProgress { stage, done, total });
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.jobs.lock().remove(&self.id);
    }
}
