//! The edits of a ledger that was made from a drawing.

mod renumber;
mod reread;

use hextag_diagnostic::Diagnostic;
use hextag_model::{SheetPoint, UnreadResolution};

use crate::codes;
use crate::history::LedgerAction;
use crate::ledger::{Ledger, ModelFile};

impl Ledger {
    /// Moves the balloon of the characteristic at `index`. That changes no requirement.
    pub fn move_balloon(&mut self, index: usize, center: SheetPoint) -> Result<(), Diagnostic> {
        let characteristic = &mut self.bill.characteristics[index];
        let tag = characteristic.tag.clone();
        let Some(callout) = characteristic.sheet_callout().filter(|_| characteristic.is_active())
        else {
            let message = format!("<{tag}> has no balloon on the drawing");
            return Err(Diagnostic::error(codes::NO_SUCH_ANNOTATION, message));
        };
        let balloon = Some(center.rounded());
        if callout.balloon != balloon {
            characteristic.edit_sheet_callouts(|callout| callout.balloon = balloon);
            self.record(LedgerAction::MoveAnnotation { tag, is_balloon: true });
        }
        Ok(())
    }

    /// Names the model that is shown beside the drawing, or with `None` removes it.
    pub fn attach_model(&mut self, model: Option<ModelFile>) {
        if model != self.attached_model {
            let model_path = model.as_ref().map(|model| model.path.clone());
            self.attached_model = model;
            self.record(LedgerAction::AttachModel { model_path });
        }
    }

    /// A model that a drawing replaces as the source stays there to look at.
    pub(crate) fn attached_model_after_revision(&self, new_file: &ModelFile) -> Option<ModelFile> {
        let old_file = &self.model_file;
        if !new_file.is_drawing {
            None
        } else if old_file.is_drawing
            || old_file.path.is_empty()
            || self.bill.sheet_callouts().next().is_some()
        {
            self.attached_model.clone()
        } else {
            Some(old_file.clone())
        }
    }

    /// The file that has the part's shape.
    pub fn shape_file(&self) -> &ModelFile {
        self.attached_model.as_ref().unwrap_or(&self.model_file)
    }

    /// Text that a removed callout stood for is unread again, so that nothing is lost with it.
    pub(crate) fn reopen_unread_callouts(&mut self, index: usize) {
        let tag = self.bill.characteristics[index].tag.clone();
        let resolution = Some(UnreadResolution::Added { tag });
        for unread in &mut self.bill.unread_annotations {
            if unread.sheet_callout.is_some() && unread.resolution == resolution {
                unread.resolution = None;
            }
        }
    }
}
