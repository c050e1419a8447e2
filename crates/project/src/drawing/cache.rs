//! The drawings that were opened last, so that an edit does not read its drawing again.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use hextag_ledger::Ledger;

use super::open::Drawing;
use crate::error::Error;
use crate::project::Project;

/// Enough for two revisions side by side, in two windows.
const MAX_DRAWINGS: usize = 4;

#[derive(Default)]
pub struct DrawingCache {
    /// Each has its hash. The newest comes first.
    drawings: Mutex<VecDeque<(String, Drawing)>>,
}

impl DrawingCache {
    /// The drawing that the ledger at `path` was made from, with that ledger's settings.
    pub(crate) fn for_ledger(
        &self,
        project: &Project,
        ledger: &Ledger,
        path: &Path,
    ) -> Result<Drawing, Error> {
        let lock = || self.drawings.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted = |(hash, drawing): &&(String, Drawing)| {
            *hash == ledger.model_file.sha256
                && *drawing.document.settings() == ledger.bill.drawing_settings
        };
        if let Some((_, drawing)) = lock().iter().find(is_wanted) {
            return Ok(drawing.clone());
        }
        let drawing = project.open_ledger_drawing(ledger, path)?;
        self.insert(ledger, drawing.clone());
        Ok(drawing)
    }

    pub(super) fn insert(&self, ledger: &Ledger, drawing: Drawing) {
        let mut drawings = self.drawings.lock().unwrap_or_else(PoisonError::into_inner);
        drawings.push_front((ledger.model_file.sha256.clone(), drawing));
        drawings.truncate(MAX_DRAWINGS);
    }
}
