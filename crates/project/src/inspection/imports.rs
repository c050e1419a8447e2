//! The files that have been added to a results store, and removing them again.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_store::{StoredImport, undo_imports};

use super::stored_results::StoredResults;
use crate::codes;
use crate::error::Error;
use crate::project::Project;

/// One results file in a store.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ResultsImport {
    /// Its number in the store.
    pub id: i64,
    /// The file, as it was named when it was added.
    pub file: String,
    /// The SHA-256 of its content.
    pub sha256: String,
    /// When it was added, in ISO 8601.
    pub time: String,
    /// Who added it.
    pub user: Option<String>,
    /// How many measurements it added.
    pub measurement_count: i64,
    /// When it was removed again, in ISO 8601.
    pub undo_time: Option<String>,
}

impl ResultsImport {
    fn new(import: StoredImport) -> Self {
        let StoredImport { id, file_path: file, sha256, time, user, measurement_count, undo_time } =
            import;
        Self { id, file, sha256, time, user, measurement_count, undo_time }
    }

    /// `name` is the number of an import, or a file or folder as it was added.
    fn matches_name(&self, name: &str) -> bool {
        match name.parse::<i64>() {
            Ok(id) => id == self.id,
            Err(_) => Path::new(&self.file).starts_with(name),
        }
    }
}

/// What [`Project::undo_results`] removed.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct UndoneResults {
    /// The imports, as they were before.
    pub imports: Vec<ResultsImport>,
    /// A warning for each other file that had some of the same measurements, which are now removed too.
    pub warnings: Vec<Diagnostic>,
}

impl Project {
    /// The files that have been added to a ledger's results store, including those that were removed again.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// let imports = project.results_imports("flange.hextag.json")?;
    /// assert_eq!((imports[0].file.as_str(), imports[0].measurement_count), ("flange-results.qif", 33));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn results_imports(&self, ledger: impl AsRef<Path>) -> Result<Vec<ResultsImport>, Error> {
        self.open_results(ledger.as_ref())?.read_imports()
    }

    /// Removes the measurements of some imports, and keeps the record that they were made.
    ///
    /// Each of `names` is the number of an import, or a file or folder as it was added. With none, the last import is removed.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// project.undo_results("flange.hextag.json", &["flange-results.qif"])?;
    /// assert!(project.results_summary("flange.hextag.json", &Default::default())?.parts.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn undo_results(
        &self,
        ledger: impl AsRef<Path>,
        names: &[impl AsRef<str>],
    ) -> Result<UndoneResults, Error> {
        let names: Vec<_> = names.iter().map(AsRef::as_ref).collect();
        self.open_results(ledger.as_ref())?.undo_named_imports(&names)
    }
}

impl StoredResults {
    pub fn read_imports(&self) -> Result<Vec<ResultsImport>, Error> {
        Ok(self
            .with_read_transaction(|transaction| transaction.imports())?
            .into_iter()
            .map(ResultsImport::new)
            .collect())
    }

    fn undo_named_imports(&self, names: &[&str]) -> Result<UndoneResults, Error> {
        let mut active_imports = self.read_imports()?;
        active_imports.retain(|import| import.undo_time.is_none());
        let not_found_error = |message: String| {
            Error::not_found(codes::UNKNOWN_IMPORT, message)
                .in_file(&self.store_path)
                .with_advice("look it up in the list of results files", [Action::ListImports])
        };
        let mut imports = Vec::new();
        if names.is_empty() {
            imports.extend(active_imports.last().cloned());
        }
        for name in names.iter().filter(|name| !name.is_empty()) {
            let count_before = imports.len();
            imports
                .extend(active_imports.iter().filter(|import| import.matches_name(name)).cloned());
            if imports.len() == count_before {
                return Err(not_found_error(format!("there is no import {name} to undo")));
            }
        }
        imports.sort_by_key(|import| import.id);
        imports.dedup_by_key(|import| import.id);
        if imports.is_empty() {
            return Err(not_found_error("there is no import to undo".to_owned()));
        }

        let ids: Vec<_> = imports.iter().map(|import| import.id).collect();
        let affected_ids = self.with_store(|store| undo_imports(store, &ids))?;
        let mut warnings = Vec::new();
        for ResultsImport { id, file, .. } in
            active_imports.iter().filter(|import| affected_ids.contains(&import.id))
        {
            let message =
                format!("{file} has some of these measurements too, and they are now removed");
            let advice = format!("to keep them, remove that file (import {id}) and add it again");
            warnings.push(
                Diagnostic::warning(codes::SHARED_MEASUREMENTS_REMOVED, message)
                    .with_advice(advice, [Action::UndoImport]),
            );
        }
        Ok(UndoneResults { imports, warnings })
    }
}
