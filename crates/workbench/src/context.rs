//! The state that every call is given.

use std::path::Path;
use std::sync::Arc;

use hextag_project::front::SceneCache;
use hextag_project::{CheckOptions, Project, Stage};

use crate::Result;
use crate::document_cache::DocumentCache;
use crate::progress::{Job, Jobs};

/// What all calls share. Several run at once.
pub struct Workbench {
    /// This project cannot reach a file outside the served folder.
    pub project: Project,
    pub check_options: CheckOptions,
    pub scenes: SceneCache,
    pub documents: DocumentCache,
    pub jobs: Jobs,
}

impl Workbench {
    pub fn open(folder: &Path) -> Result<Self> {
        Ok(Self {
            project: Project::in_folder(folder)?,
            // A team's settings may be above the folder, so this one read is not confined to it.
            check_options: Project::new().find_check_options(folder)?,
            scenes: SceneCache::default(),
            documents: DocumentCache::default(),
            jobs: Jobs::default(),
        })
    }
}

/// One call's view of the workbench.
pub struct Context<'a> {
    /// This project reports its progress to `job`.
    pub project: Project,
    pub job: Arc<Job>,
    pub workbench: &'a Workbench,
}

impl<'a> Context<'a> {
    pub fn new(workbench: &'a Workbench, job_id: String) -> Self {
        let job = Arc::new(workbench.jobs.start(job_id));
        let library_job = job.clone();
        let project = workbench.project.clone().with_progress(move |progress| {
            let stage = match progress.stage {
                Stage::CheckingFiles => "Checking",
                Stage::ReadingResults => "Reading the files",
                Stage::JudgingParts => "Evaluating the parts",
                _ => "Working",
            };
            library_job.report(stage, progress.done, progress.total);
        });
        Self { project, job, workbench }
    }
}
