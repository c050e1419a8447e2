//! Numbering a drawing's balloons in reading order.

use std::path::Path;

use hextag_diagnostic::Action;

use super::cache::DrawingCache;
use super::edited::EditedDrawing;
use super::reading_order::indexes_in_reading_order;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::ledger_guard::LedgerEditor;
use crate::project::Project;

impl Project {
    /// Numbers the balloons in reading order, with no gaps. Each characteristic keeps its UUID.
    ///
    /// A number may then mean another callout than before. So this is refused once the ledger has
    /// been released or revised, or has results.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("plate.pdf", &hextag::TagOptions::new())?;
    /// project.remove_callouts("plate.hextag.json", &["PC001"], None)?;
    /// project.renumber_callouts("plate.hextag.json", None)?;
    /// assert_eq!(project.open_bill("plate.hextag.json")?.callouts()[0].tag, "PC001");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn renumber_callouts(
        &self,
        ledger: impl AsRef<Path>,
        reason: Option<&str>,
    ) -> Result<EditedDrawing, Error> {
        self.edit_drawing(ledger.as_ref(), |editor, drawings| {
            editor.renumber_callouts(reason, drawings)
        })
    }
}

impl LedgerEditor<'_> {
    pub fn renumber_callouts(
        &mut self,
        reason: Option<&str>,
        drawings: &DrawingCache,
    ) -> Result<EditedDrawing, Error> {
        let event_count_before = self.event_count();
        self.require_no_results()?;
        let drawing = self.drawing(drawings)?;
        let ordered_indexes =
            indexes_in_reading_order(&self.ledger.bill, &drawing.reading()?.model);
        self.ledger
            .renumber_in_order(&ordered_indexes, reason)
            .map_err(|refusal| Error::refused(self.path, refusal))?;
        Ok(self.edited_drawing(event_count_before, Vec::new()))
    }

    /// Measuring programs and inspection sheets name the balloons by their numbers.
    fn require_no_results(&self) -> Result<(), Error> {
        if !self.project.files().exists(&crate::paths::results_store_path(self.path)) {
            return Ok(());
        }
        let message = "parts have been measured by these balloons, so they keep their numbers";
        Err(Error::new(ErrorKind::Refused, codes::BALLOONS_IN_USE, message)
            .in_file(self.path)
            .with_advice(
                "give single characteristics numbers that were never used",
                [Action::Renumber],
            ))
    }
}
