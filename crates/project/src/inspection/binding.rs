//! Noticing a ledger that was made again, put back or renamed, and binding its results to it afresh.

use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_ledger::Ledger;
use hextag_store::{Binding, ResultsStore, StoreError, bind_afresh, check_binding};

use super::store_file::store_error;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::paths::results_store_path;
use crate::project::Project;

const MAX_LISTED_TAGS: usize = 8;

/// What [`Project::bind_results`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BoundResults {
    /// The store's former path, if it was renamed to follow its ledger.
    pub former_store_path: Option<PathBuf>,
    /// How many instances had their measurements bound to a new UUID.
    pub instance_count: usize,
    /// A warning about the measurements that are still of no characteristic in the ledger.
    pub warnings: Vec<Diagnostic>,
}

impl Project {
    /// Checks that a ledger's results store can be read, and belongs to the ledger.
    ///
    /// It fails as any call that reads the results would. It returns a warning if an older copy of
    /// the ledger seems to have been put back.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// assert!(project.check_results_store("flange.hextag.json")?.is_empty());
    ///
    /// std::fs::write(folder.path().join("flange.results.db"), "")?;
    /// let error = project.check_results_store("flange.hextag.json").unwrap_err();
    /// assert_eq!(error.diagnostic().code(), "results/store-damaged");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check_results_store(&self, ledger: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        Ok(self.open_results(ledger.as_ref())?.binding_warnings)
    }

    /// Binds stored results to a ledger that was renamed, or made again with new UUIDs.
    ///
    /// A measurement follows its tag only if the requirement and the features are the same.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// std::fs::remove_file(folder.path().join("flange.hextag.json"))?;
    /// project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// assert!(project.results_summary("flange.hextag.json", &Default::default()).is_err());
    ///
    /// assert_eq!(project.bind_results("flange.hextag.json")?.instance_count, 11);
    /// assert_eq!(project.results_summary("flange.hextag.json", &Default::default())?.parts.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn bind_results(&self, ledger: impl AsRef<Path>) -> Result<BoundResults, Error> {
        let ledger_path = ledger.as_ref();
        let ledger = self.open_ledger(ledger_path)?;
        let store_path = results_store_path(ledger_path);
        let former_store_path = self.store_under_former_name(ledger_path, &ledger);
        if let Some(former_path) = &former_store_path {
            // Opening it finishes or rolls back any write, whose journal would not be renamed.
            drop(self.open_store(former_path, &ledger)?);
            let renamed = self.files().rename(former_path, &store_path);
            renamed.map_err(|error| {
                Error::io(codes::FILE_UNWRITABLE, "rename the file", former_path, error)
            })?;
            self.note_write();
        }

        let store = self.open_store(&store_path, &ledger)?;
        let in_store = |error| store_error(&store_path, error);
        let instance_count = bind_afresh(&store, &ledger).map_err(in_store)?;
        if instance_count > 0 {
            self.note_write();
        }
        let warnings = match read_binding(&store, &ledger).map_err(in_store)? {
            Binding::OtherLedger => {
                let message =
                    "none of the stored measurements has a tag and a requirement of this ledger";
                return Err(Error::new(ErrorKind::Refused, codes::STORE_OF_OTHER_LEDGER, message)
                    .in_file(&store_path)
                    .with_advice(
                        "put back the store's own ledger, or move the store to another folder",
                        [],
                    ));
            }
            Binding::LedgerPutBack { lost_tags } if !lost_tags.is_empty() => {
                vec![put_back_warning(ledger_path, &lost_tags)]
            }
            _ => Vec::new(),
        };
        Ok(BoundResults { former_store_path, instance_count, warnings })
    }

    /// Refuses a ledger whose store still has the ledger's former name.
    pub(super) fn require_store_not_left_behind(
        &self,
        ledger_path: &Path,
        ledger: &Ledger,
    ) -> Result<(), Error> {
        let Some(former_path) = self.store_under_former_name(ledger_path, ledger) else {
            return Ok(());
        };
        let message = format!(
            "the ledger has been renamed, and its results are still in {}",
            former_path.file_name().unwrap_or_default().display()
        );
        Err(Error::new(ErrorKind::Refused, codes::STORE_LEFT_BEHIND, message)
            .in_file(ledger_path)
            .with_advice("bind the results to it, which renames the store", [Action::BindResults]))
    }
}

fn read_binding(store: &dyn ResultsStore, ledger: &Ledger) -> Result<Binding, StoreError> {
    check_binding(&*store.begin_read()?, ledger)
}

/// Refuses the store of another ledger. Returns the warnings about one that can be used.
pub(super) fn require_own_store(
    store: &dyn ResultsStore,
    ledger: &Ledger,
    ledger_path: &Path,
) -> Result<Vec<Diagnostic>, Error> {
    let store_path = results_store_path(ledger_path);
    match read_binding(store, ledger).map_err(|error| store_error(&store_path, error))? {
        Binding::Intact => Ok(Vec::new()),
        Binding::LedgerPutBack { lost_tags } => Ok(vec![put_back_warning(ledger_path, &lost_tags)]),
        Binding::OtherLedger => {
            let message = format!(
                "the results in {} belong to another ledger: this one has none of their UUIDs, \
                 so it was made again or replaced",
                store_path.file_name().unwrap_or_default().display()
            );
            let advice = "put back the former ledger, move the store to another folder to start \
                          afresh, or bind the results to this ledger by their tags and requirements";
            Err(Error::new(ErrorKind::Refused, codes::STORE_OF_OTHER_LEDGER, message)
                .in_file(ledger_path)
                .with_advice(advice, [Action::BindResults]))
        }
    }
}

fn put_back_warning(ledger_path: &Path, lost_tags: &[String]) -> Diagnostic {
    let message = if lost_tags.is_empty() {
        "the ledger lacks edits that it had when results were last stored, so an older copy may \
         have been put back; new results are bound to it as it is now"
            .to_owned()
    } else {
        format!(
            "the ledger no longer has the requirements that were measured as {}, so an older copy \
             may have been put back; those values do not count, a failure among them holds its \
             part, and new results are bound to the ledger as it is now",
            abbreviated_list(lost_tags.iter(), MAX_LISTED_TAGS)
        )
    };
    Diagnostic::warning(codes::LEDGER_PUT_BACK, message)
        .in_file(ledger_path)
        .with_advice("if that was not meant, put back the newer ledger", [])
}
