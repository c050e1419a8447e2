//! Saying that unread annotations are not requirements.

use std::path::Path;

use crate::error::Error;
use crate::ledger_guard::{LedgerEditor, LedgerGuard};
use crate::project::Project;

/// Which unread annotations [`Project::dismiss_unread`] is about.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum UnreadSelection {
    /// All that nobody has added or dismissed yet.
    All,
    /// Those with these ids.
    Ids(Vec<String>),
}

/// What [`Project::dismiss_unread`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DismissedAnnotations {
    /// The ids of the annotations that were dismissed.
    pub annotation_ids: Vec<String>,
    /// How many unread annotations are still open.
    pub remaining_count: usize,
}

impl Project {
    /// Records that unread annotations are not requirements, and why.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let all = hextag::UnreadSelection::All;
    /// let dismissed = project.dismiss_unread("flange.hextag.json", &all, "checked against the drawing")?;
    /// assert_eq!(dismissed.remaining_count, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn dismiss_unread(
        &self,
        ledger: impl AsRef<Path>,
        annotations: &UnreadSelection,
        reason: &str,
    ) -> Result<DismissedAnnotations, Error> {
        LedgerGuard::lock(self, ledger.as_ref())?
            .edit(|editor| editor.dismiss_unread(annotations, reason))
    }
}

impl LedgerEditor<'_> {
    pub fn dismiss_unread(
        &mut self,
        annotations: &UnreadSelection,
        reason: &str,
    ) -> Result<DismissedAnnotations, Error> {
        let annotation_ids = match annotations {
            UnreadSelection::Ids(ids) => ids.clone(),
            UnreadSelection::All => self
                .ledger
                .bill
                .unresolved_unread_annotations()
                .map(|unread| unread.annotation_id.clone())
                .collect(),
        };
        if !annotation_ids.is_empty() {
            self.ledger
                .dismiss_unread(&annotation_ids, reason)
                .map_err(|refusal| Error::refused(self.path, refusal))?;
        }
        Ok(DismissedAnnotations {
            annotation_ids,
            remaining_count: self.ledger.bill.unresolved_unread_annotations().count(),
        })
    }
}
