//! Adding results files to the store.

mod earlier_reading;
mod layouts;
mod read_file;
mod settings;
mod store_files;
mod stored_layouts;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic};
use hextag_model::natural_sort_key;

use super::summary::ResultsSummary;
use crate::codes;
use crate::doubts::doubt_warnings;
use crate::error::{Error, ErrorKind, warnings_in_file};
use crate::formats::RESULTS_READERS;
use crate::project::Project;
use read_file::ListedFile;
pub use settings::ImportSettings;
use store_files::store_files;

/// What [`Project::add_results`] did.
#[derive(Debug)]
#[non_exhaustive]
pub struct AddedResults {
    /// What became of each file.
    pub files: Vec<AddedFile>,
    /// The verdicts of the parts that have new measurements.
    pub summary: ResultsSummary,
    /// Notes about the call as a whole.
    pub notes: Vec<Diagnostic>,
}

/// What became of one results file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct AddedFile {
    /// The file.
    pub path: PathBuf,
    /// The number of its import. `None` if nothing of it was stored.
    pub import_id: Option<i64>,
    /// How many of its measurements were stored.
    pub measurement_count: usize,
    /// How many of those match no instance, and are not marked to be ignored.
    pub unmatched_count: usize,
    /// How many of its measurements the store already had.
    pub duplicate_count: usize,
    /// Whether it was skipped, because it was found in a folder and has no measurements.
    pub is_skipped: bool,
    /// Why it could not be read.
    pub error: Option<Diagnostic>,
    /// What a person should look at in it.
    pub warnings: Vec<Diagnostic>,
}

impl AddedResults {
    /// How many measurements were stored.
    pub fn measurement_count(&self) -> usize {
        self.files.iter().map(|file| file.measurement_count).sum()
    }

    /// How many of those match no instance, and are not marked to be ignored.
    pub fn unmatched_count(&self) -> usize {
        self.files.iter().map(|file| file.unmatched_count).sum()
    }

    /// How many measurements the store already had.
    pub fn duplicate_count(&self) -> usize {
        self.files.iter().map(|file| file.duplicate_count).sum()
    }
}

impl Project {
    /// Adds QIF Results, CSV, xlsx or Q-DAS files, or folders of them, to a ledger's results store.
    ///
    /// A file that cannot be read has its error in [`AddedFile::error`]. The call fails only if no file has any measurement.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let settings = hextag::ImportSettings::default();
    /// let added = project.add_results("flange.hextag.json", &["flange-results.qif"], &settings)?;
    /// assert_eq!((added.measurement_count(), added.unmatched_count()), (33, 0));
    /// assert_eq!(added.summary.part_count_with(hextag::PartVerdict::Fail), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_results(
        &self,
        ledger: impl AsRef<Path>,
        paths: &[impl AsRef<Path>],
        settings: &ImportSettings,
    ) -> Result<AddedResults, Error> {
        let paths: Vec<_> = paths.iter().map(AsRef::as_ref).collect();
        store_and_summarize(self, ledger.as_ref(), &paths, settings)
    }

    fn list_results_files(&self, paths: &[&Path]) -> Result<Vec<ListedFile>, Error> {
        let endings: Vec<_> =
            RESULTS_READERS.iter().flat_map(|reader| reader.file_endings()).copied().collect();
        let mut files = Vec::new();
        for &path in paths {
            if self.files().is_folder(path) {
                for file in self.find_files(path, &endings) {
                    files.push(ListedFile { path: file?, is_named_by_user: false });
                }
            } else {
                files.push(ListedFile { path: path.to_owned(), is_named_by_user: true });
            }
        }
        Ok(files)
    }
}

fn store_and_summarize(
    project: &Project,
    ledger: &Path,
    paths: &[&Path],
    settings: &ImportSettings,
) -> Result<AddedResults, Error> {
    settings.require_known_roles()?;
    let listed_files = project.list_results_files(paths)?;
    let results = project.open_results_for_writing(ledger)?;
    let advice =
        "the files added before this error are stored: add the same files again to store the rest";
    let mut has_stored_file = false;
    let (files, serials) =
        store_files(project, &results, &listed_files, settings, &mut |_| has_stored_file = true)
            .map_err(|error| if has_stored_file { error.with_advice(advice, []) } else { error })?;
    let mut added = AddedResults { files, summary: ResultsSummary::default(), notes: Vec::new() };
    if added.measurement_count() + added.duplicate_count() == 0 {
        return Err(nothing_added_error(added.files));
    }
    if added.duplicate_count() > 0 && settings.would_change_stored_values() {
        added.notes.push(
            Diagnostic::note(
                codes::OPTION_IGNORED,
                "import settings do not change what is already stored",
            )
            .with_advice("remove the file first, and then add it again", [Action::UndoImport]),
        );
    }
    if !serials.is_empty() {
        let mut serials = Vec::from_iter(serials);
        serials.sort_by_cached_key(|serial| natural_sort_key(serial));
        added.summary = results.summarize_added(ledger, serials)?;
        added.notes.extend(added.summary.no_unit_note());
        added.notes.extend(warnings_in_file(ledger, doubt_warnings(&results.ledger().bill)));
    } else {
        added.summary.warnings.clone_from(&results.binding_warnings);
    }
    Ok(added)
}

/// Only stores the files: it judges no part, and a file that cannot be read is never an error of the call.
/// `on_stored` is told of each file as soon as it is safely stored.
///
/// Returns what became of each file, and the serial numbers that have new measurements.
pub fn store_results(
    project: &Project,
    ledger: &Path,
    paths: &[&Path],
    settings: &ImportSettings,
    on_stored: &mut dyn FnMut(&Path),
) -> Result<(Vec<AddedFile>, BTreeSet<String>), Error> {
    settings.require_known_roles()?;
    let listed_files = project.list_results_files(paths)?;
    let results = project.open_results_for_writing(ledger)?;
    store_files(project, &results, &listed_files, settings, on_stored)
}

/// The last file's error, with those of the other files as related.
fn nothing_added_error(files: Vec<AddedFile>) -> Error {
    let mut errors: Vec<_> = files.into_iter().filter_map(|file| file.error).collect();
    let last_error = errors.pop().unwrap_or_else(|| {
        Diagnostic::error(codes::NO_MEASUREMENTS, "none of the files has measurements")
    });
    let kind = if last_error.has_code(codes::FILE_UNREADABLE) {
        ErrorKind::Io
    } else if last_error.has_code(codes::RESULTS_OF_OTHER_PART) {
        ErrorKind::Refused
    } else {
        ErrorKind::InvalidFile
    };
    Error::from_diagnostic(kind, last_error).with_related(errors)
}
