//! The trait that the reader of each results format implements.

use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_files::Files;
use hextag_measurement::{KnownRequirements, ReportedResults};
use hextag_table::ResultImportOptions;

pub(crate) struct ResultsInput<'a> {
    pub path: &'a Path,
    pub bytes: Vec<u8>,
    /// Gives access to the documents that this one links to.
    pub files: &'a dyn Files,
    pub options: &'a ResultImportOptions,
    pub requirements: &'a dyn KnownRequirements,
}

pub(crate) trait ResultsReader {
    /// The extensions to look for in a folder, in lower case and with the dot. A file that the
    /// user names is recognized by its content.
    fn file_endings(&self) -> &'static [&'static str];

    /// For a format that splits one report over several files: all of those that `path` is one of,
    /// in the order in which they are joined and read.
    fn files_of_split_report(&self, _path: &Path, _files: &dyn Files) -> Option<Vec<PathBuf>> {
        None
    }

    fn recognizes(&self, bytes: &[u8]) -> bool;

    /// Whether its files have columns to which a user can give roles.
    fn reads_tables(&self) -> bool {
        false
    }

    fn read(&self, input: ResultsInput) -> Result<ReportedResults, Diagnostic>;

    /// Whether an error from [`Self::read`] only says that the file is something other than results.
    /// In a folder, such a file is skipped.
    fn is_not_results_error(&self, _error: &Diagnostic) -> bool {
        false
    }
}
