//! The handle that every call goes through.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hextag_diagnostic::ActionWording;
use hextag_files::{DiskFiles, Files};

use crate::codes;
use crate::error::{Error, ErrorKind};

/// Access to models, ledgers and results. It has one method for each of hextag's commands.
///
/// It is cheap to clone, and may be shared between threads.
///
/// ```
/// # let folder = hextag_samples::example_folder();
/// let project = hextag::Project::in_folder(&folder)?;
/// let tagged = project.tag("flange.qif", &hextag::TagOptions::new())?;
/// assert_eq!(tagged.bill().characteristics().len(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Project {
    files: Arc<dyn Files>,

    on_progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) action_wording: ActionWording,
    has_written: Arc<AtomicBool>,
}

// A project changes only one flag in memory, so a panic cannot leave it half changed.
impl UnwindSafe for Project {}
impl RefUnwindSafe for Project {}

/// How far a long call has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub stage: ProgressStage,
    /// How many files or parts are done.
    pub done_count: usize,
    /// How many there are, as far as that is known.
    pub total_count: usize,
}

/// The work that a [`Progress`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProgressStage {
    /// Checking files against the standards.
    CheckingFiles,
    /// Reading results files into the store.
    ReadingResults,
    /// Judging stored parts.
    JudgingParts,
    /// Waiting for another process that has locked a ledger or its results. Both counts are 0.
    WaitingForLock,
}

impl Project {
    /// A project that can reach any file. Relative paths start at the current folder.
    pub fn new() -> Self {
        Self::with_files(Arc::new(DiskFiles::default()))
    }

    /// A project whose relative paths start at `folder`, and which reads and writes no model,
    /// ledger, result or report outside it, even if a link in a file leads there.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// let error = project.open_bill("../secret.qif").unwrap_err();
    /// assert_eq!(error.kind(), hextag::ErrorKind::Io);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn in_folder(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let files = DiskFiles::confined_to(folder).map_err(|error| {
            let message = format!("could not open the folder: {error}");
            Error::new(ErrorKind::Io, codes::FOLDER_UNREADABLE, message)
                .in_file(folder)
                .with_advice("choose a folder that exists; it may be empty", [])
                .with_source(error)
        })?;
        Ok(Self::with_files(Arc::new(files)))
    }

    /// Calls `on_progress` during long calls, possibly from several threads.
    #[must_use]
    pub fn with_progress(self, on_progress: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Arc::new(on_progress)), ..self }
    }

    pub(crate) fn report_waiting(&self) {
        self.report_progress(ProgressStage::WaitingForLock, 0, 0);
    }

    pub(crate) fn note_write(&self) {
        self.has_written.store(true, Ordering::Relaxed);
    }

    pub(crate) fn report_progress(&self, stage: ProgressStage, done: usize, total: usize) {
        if let Some(on_progress) = &self.on_progress {
            on_progress(Progress { stage, done_count: done, total_count: total });
        }
    }

    pub(crate) fn read_file(&self, path: &Path) -> Result<Vec<u8>, Error> {
        self.files.read(path).map_err(|error| Error::unreadable(path, error))
    }
}

/// For the command line and the workbench. These are not part of the promised API.
#[doc(hidden)]
impl Project {
    pub fn with_files(files: Arc<dyn Files>) -> Self {
        Self { files, on_progress: None, action_wording: |_, _| None, has_written: Arc::default() }
    }

    /// Sets how the actions in advice are named in text and JSON, such as by a flag.
    #[must_use]
    pub fn with_action_wording(self, action_wording: ActionWording) -> Self {
        Self { action_wording, ..self }
    }

    /// Whether this project or a clone of it has saved a file, or changed a results store.
    pub fn has_written(&self) -> bool {
        self.has_written.load(Ordering::Relaxed)
    }

    pub fn files(&self) -> &dyn Files {
        &*self.files
    }
}

impl Default for Project {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Project {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Project").finish_non_exhaustive()
    }
}
