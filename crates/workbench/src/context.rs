//! The state that every call is given.

use std::path::Path;
use std::sync::Arc;

use hextag_project::front::{DrawingCache, SceneCache};
use hextag_project::{CheckOptions, ProgressStage, Project};

use crate::Result;
use crate::document_cache::DocumentCache;
use crate::progress::{Job, RunningJobs};

/// What all calls share. Several run at once.
pub struct Workbench {
    /// This project cannot reach a file outside the served folder.
    pub project: Project,
    pub check_options: CheckOptions,
    pub scene_cache: SceneCache,
    pub drawing_cache: DrawingCache,
    pub document_cache: DocumentCache,
    pub jobs: RunningJobs,
}

impl Workbench {
    pub fn open(folder: &Path) -> Result<Self> {
        Ok(Self {
            project: Project::in_folder(folder)?,
            // A team's settings may be above the folder, so this one read is not confined to it.
            check_options: Project::new().find_check_options(folder)?,
            scene_cache: SceneCache::default(),
            drawing_cache: DrawingCache::default(),
            document_cache: DocumentCache::default(),
            jobs: RunningJobs::default(),
        })
    }
}

/// One call's view of the workbench.
pub struct CallContext<'a> {
    /// This project reports its progress to `job`.
    pub project: Project,
    pub job: Arc<Job>,
    pub workbench: &'a Workbench,
}

impl<'a> CallContext<'a> {
    pub fn new(workbench: &'a Workbench, job_id: String) -> Self {
        let job = Arc::new(workbench.jobs.start(job_id));
        let library_job = job.clone();
        let project = workbench.project.clone().with_progress(move |progress| {
            let stage = match progress.stage {
                ProgressStage::CheckingFiles => "Checking",
                ProgressStage::ReadingResults => "Reading the files",
                ProgressStage::JudgingParts => "Evaluating the parts",
                ProgressStage::WaitingForLock => {
                    "Waiting for another program that is using this part"
                }
                _ => "Working",
            };
            library_job.report_progress(stage, progress.done_count, progress.total_count);
        });
        Self { project, job, workbench }
    }
}
