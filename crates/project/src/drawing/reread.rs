//! Reading a ledger's drawing again, with a corrected glyph or unit.

use std::path::Path;

use hextag_model::DrawingSettings;

use super::balloons::place_missing_balloons;
use super::cache::DrawingCache;
use super::edited::EditedDrawing;
use super::open::Drawing;
use crate::codes;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;
use crate::model_file::OpenModel;
use crate::project::Project;
use crate::values::Unit;

impl Project {
    /// Says which character a shape is, and reads every callout that has that shape again.
    ///
    /// Tags and UUIDs stay, and the stored parts of this revision are judged again.
    /// [`Drawing::glyph_shapes`] gives the ids of shapes.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("plate.pdf", &hextag::TagOptions::new())?;
    /// let ledger = "plate.hextag.json";
    /// let hole = hextag::SheetArea::new(1, hextag_samples::PLATE_HOLE_BOX);
    /// for shape in project.open_drawing(ledger)?.glyph_shapes(hole)?.iter().take(1) {
    ///     project.correct_glyph(ledger, &shape.shape_id, '⌀', "as printed")?;
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn correct_glyph(
        &self,
        ledger: impl AsRef<Path>,
        shape_id: &str,
        character: char,
        reason: &str,
    ) -> Result<EditedDrawing, Error> {
        self.edit_drawing(ledger.as_ref(), |editor, drawings| {
            editor.correct_glyph(shape_id, character, reason, drawings)
        })
    }

    /// Says what unit the drawing's lengths are in, and reads it again. Tags and UUIDs stay.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("plate.pdf", &hextag::TagOptions::new())?;
    /// project.set_drawing_unit("plate.hextag.json", &"in".parse()?, "asked the designer")?;
    /// let bill = project.open_bill("plate.hextag.json")?;
    /// assert_eq!(bill.find("PC001")[0].characteristic.instances().next().unwrap().unit().unwrap().name(), "in");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_drawing_unit(
        &self,
        ledger: impl AsRef<Path>,
        unit: &Unit,
        reason: &str,
    ) -> Result<EditedDrawing, Error> {
        self.edit_drawing(ledger.as_ref(), |editor, drawings| {
            editor.set_drawing_unit(unit, reason, drawings)
        })
    }
}

impl LedgerEditor<'_> {
    pub fn correct_glyph(
        &mut self,
        shape_id: &str,
        character: char,
        reason: &str,
        drawings: &DrawingCache,
    ) -> Result<EditedDrawing, Error> {
        if character.is_control() {
            let message = "a glyph cannot be a control character";
            return Err(Error::invalid_request(codes::INVALID_VALUE, message));
        }
        let drawing = self.drawing(drawings)?;
        let mut glyphs = drawing.reading()?.sheets.iter().flat_map(|sheet| &sheet.glyphs);
        let parsed_id = u64::from_str_radix(shape_id.trim(), 16).ok();
        let Some(id) = parsed_id.filter(|&id| glyphs.any(|glyph| glyph.shape_id == Some(id)))
        else {
            let message = format!("the drawing has no shape with the id {shape_id}");
            return Err(Error::not_found(codes::UNKNOWN_SHAPE, message).in_file(self.path));
        };
        let mut settings = self.ledger.bill.drawing_settings.clone();
        settings.glyph_corrections.insert(id, character);
        self.reread(&settings, format!("the shape {id:016x} as `{character}`"), reason, drawings)
    }

    pub fn set_drawing_unit(
        &mut self,
        unit: &Unit,
        reason: &str,
        drawings: &DrawingCache,
    ) -> Result<EditedDrawing, Error> {
        let mut settings = self.ledger.bill.drawing_settings.clone();
        settings.length_unit = Some(unit.require_length()?);
        self.reread(&settings, format!("its lengths in {unit}"), reason, drawings)
    }

    fn reread(
        &mut self,
        settings: &DrawingSettings,
        correction: String,
        reason: &str,
        drawings: &DrawingCache,
    ) -> Result<EditedDrawing, Error> {
        let event_count_before = self.event_count();
        let Drawing { path, document } = self.drawing(drawings)?;
        if document.settings() == settings {
            return Ok(self.edited_drawing(event_count_before, Vec::new()));
        }
        let drawing = Drawing { path, document: document.with_settings(settings) };
        let document = Box::new(drawing.document.clone());
        let model = OpenModel { path: drawing.path.clone(), document }.read_part_model()?;
        let apply = |editor: &mut Self| {
            let result = editor.ledger.reread_drawing(model, correction, reason);
            result.map_err(|refusal| Error::refused(editor.path, refusal))
        };
        let ((), warnings) = self.with_verdict_changes(apply, &|_| false)?;
        place_missing_balloons(&mut self.ledger.bill, &drawing)?;
        drawings.insert(&self.ledger, drawing);
        Ok(self.edited_drawing(event_count_before, warnings))
    }
}
