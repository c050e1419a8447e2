//! Keeping a part's model with the ledger of its drawing, so that it is there to look at.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_files::folder_of;

use super::edited::EditedDrawing;
use super::open::drawing_needed_error;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::ledger_guard::{LedgerEditor, LedgerGuard};
use crate::project::Project;

impl Project {
    /// Shows `model` on the 3D page of a drawing's ledger, or with `None` no model.
    ///
    /// The drawing stays the source of every requirement.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("plate.pdf", &hextag::TagOptions::new())?;
    /// project.attach_model("plate.hextag.json", Some("flange.qif".as_ref()))?;
    /// project.export("plate.hextag.json", "shape.stl", &Default::default())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn attach_model(
        &self,
        ledger: impl AsRef<Path>,
        model: Option<&Path>,
    ) -> Result<EditedDrawing, Error> {
        LedgerGuard::lock(self, ledger.as_ref())?.edit(|editor| editor.attach_model(model))
    }
}

impl LedgerEditor<'_> {
    pub fn attach_model(&mut self, model_path: Option<&Path>) -> Result<EditedDrawing, Error> {
        let event_count_before = self.event_count();
        if !self.ledger.model_file.is_drawing {
            return Err(drawing_needed_error(self.path));
        }
        let Some(path) = model_path else {
            self.ledger.attach_model(None);
            return Ok(self.edited_drawing(event_count_before, Vec::new()));
        };
        let model = self.project.open_model(path)?;
        if model.document.read_shape().bodies.is_empty() {
            return Err(Error::new(
                ErrorKind::InvalidFile,
                codes::NO_SHAPE,
                "this file has no shape to show",
            )
            .in_file(path)
            .with_advice("choose the part's model, in STEP or QIF", []));
        }
        let mut warnings = Vec::new();
        if model.read_uninterpreted_model()?.has_annotations() {
            let message = "the model has requirements of its own, which are not in the ledger";
            warnings.push(
                Diagnostic::warning(codes::ATTACHED_MODEL_HAS_PMI, message)
                    .in_file(path)
                    .with_advice("if the drawing lacks any that must be inspected, add them", []),
            );
        }
        let reference = model.ledger_reference(folder_of(self.path), self.project.files());
        self.ledger.attach_model(Some(reference));
        Ok(self.edited_drawing(event_count_before, warnings))
    }
}
