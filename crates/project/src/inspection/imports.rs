//! The files that have been added to a results store, and removing and restoring them.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_store::{StoreChange, StoredImport, undo_imports};

use super::stored_results::StoredResults;
use crate::codes;
use crate::error::{Error, ErrorKind};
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
    /// Why its values replace failed ones.
    pub replacement_reason: Option<String>,
}

impl ResultsImport {
    fn new(import: StoredImport) -> Self {
        let StoredImport {
            id,
            file_path: file,
            sha256,
            time,
            user,
            measurement_count,
            undo_time,
            replacement_reason,
            ..
        } = import;
        Self { id, file, sha256, time, user, measurement_count, undo_time, replacement_reason }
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

    /// Removes the measurements of some imports from all verdicts and lists. The store keeps them.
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

    /// Brings back imports that [`Self::undo_results`] removed, and returns them.
    ///
    /// Each of `names` is the number of an import, or a file or folder as it was added. With none, it is the import that was removed last.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// project.undo_results("flange.hextag.json", &["flange-results.qif"])?;
    /// project.restore_results("flange.hextag.json", &["flange-results.qif"])?;
    /// assert_eq!(project.results_summary("flange.hextag.json", &Default::default())?.parts.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn restore_results(
        &self,
        ledger: impl AsRef<Path>,
        names: &[impl AsRef<str>],
    ) -> Result<Vec<ResultsImport>, Error> {
        let names: Vec<_> = names.iter().map(AsRef::as_ref).collect();
        self.open_results(ledger.as_ref())?.restore_named_imports(&names)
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

    /// Those of `candidates` that have one of `names`, or with no names, the last of them.
    pub(super) fn select_imports(
        &self,
        candidates: &[ResultsImport],
        names: &[&str],
        purpose: &str,
    ) -> Result<Vec<ResultsImport>, Error> {
        let not_found_error = |message: String| {
            Error::not_found(codes::UNKNOWN_IMPORT, message)
                .in_file(&self.store_path)
                .with_advice("look it up in the list of results files", [Action::ListImports])
        };
        let mut imports = Vec::new();
        if names.is_empty() {
            imports.extend(candidates.last().cloned());
        }
        for name in names.iter().filter(|name| !name.is_empty()) {
            let count_before = imports.len();
            imports.extend(candidates.iter().filter(|import| import.matches_name(name)).cloned());
            if imports.len() == count_before {
                return Err(not_found_error(format!("there is no import {name} {purpose}")));
            }
        }
        imports.sort_by_key(|import| import.id);
        imports.dedup_by_key(|import| import.id);
        if imports.is_empty() {
            return Err(not_found_error(format!("there is no import {purpose}")));
        }
        Ok(imports)
    }

    fn restore_named_imports(&self, names: &[&str]) -> Result<Vec<ResultsImport>, Error> {
        let mut removed_imports = self.read_imports()?;
        removed_imports.retain(|import| import.undo_time.is_some());
        removed_imports.sort_by(|a, b| a.undo_time.cmp(&b.undo_time));
        let mut imports = self.select_imports(&removed_imports, names, "to restore")?;
        for (index, import) in imports.iter().enumerate() {
            let is_named_twice = imports[..index].iter().any(|other| other.sha256 == import.sha256);
            let obstacle = if is_named_twice {
                Some("the same file was added twice")
            } else {
                self.obstacle_to_restoring(import)?
            };
            if let Some(obstacle) = obstacle {
                let message = format!(
                    "{} (import {}) cannot be restored: {obstacle}",
                    import.file, import.id
                );
                return Err(Error::new(ErrorKind::Refused, codes::NOT_RESTORABLE, message)
                    .with_advice(
                        "add the file again if its values are missing",
                        [Action::AddResults],
                    ));
            }
        }
        self.edit(|transaction| {
            let mut stored_imports = transaction.imports()?;
            stored_imports.retain(|stored| imports.iter().any(|import| import.id == stored.id));
            Ok(stored_imports
                .iter()
                .map(|stored| StoreChange::RestoreResults(stored.into()))
                .collect())
        })?;
        for import in &mut imports {
            import.undo_time = None;
        }
        Ok(imports)
    }

    fn obstacle_to_restoring(&self, import: &ResultsImport) -> Result<Option<&'static str>, Error> {
        self.with_read_transaction(|transaction| {
            let serials = transaction.serials_of_import(import.id)?;
            // Such an overrule would cover values that its author did not see.
            let is_overruled_since = transaction.overrules()?.iter().any(|overrule| {
                overrule.last_import_id >= import.id
                    && import.undo_time.as_ref().is_some_and(|time| overrule.time >= *time)
                    && serials.iter().any(|serial| serial.eq_ignore_ascii_case(&overrule.serial))
            });
            Ok(if serials.is_empty() {
                Some("an earlier hextag deleted its values when it was removed")
            } else if transaction.is_file_imported(&import.sha256)? {
                Some("it has been added again since")
            } else {
                is_overruled_since
                    .then_some("one of its parts has been overruled since it was removed")
            })
        })
    }

    fn undo_named_imports(&self, names: &[&str]) -> Result<UndoneResults, Error> {
        let mut active_imports = self.read_imports()?;
        active_imports.retain(|import| import.undo_time.is_none());
        let imports = self.select_imports(&active_imports, names, "to undo")?;

        let ids: Vec<_> = imports.iter().map(|import| import.id).collect();
        let affected_ids = self.with_store(|store| undo_imports(store, &ids))?;
        self.bill.project.note_write();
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
