//! An open drawing, whatever its format. It is read once, when that is first needed.

use std::sync::{Arc, OnceLock};

use hextag_diagnostic::Diagnostic;
use hextag_drawing::{DrawingOptions, DrawingReading};
use hextag_model::{DrawingSettings, SheetCallout, Unit, UnreadAnnotation};
use hextag_pdf::PdfFile;
use hextag_sheet::Sheet;

use crate::codes;

/// What each format of drawings provides.
pub(crate) trait DrawingFormat: Send + Sync {
    fn format_name(&self) -> &'static str;

    /// The file as it is on disk. A ledger keeps the hash of this.
    fn file_bytes(&self) -> &[u8];

    /// The pages that are shown and ballooned.
    fn pdf(&self) -> &PdfFile;

    fn read(&self, options: &DrawingOptions) -> Result<DrawingReading, Diagnostic>;
}

#[derive(Clone)]
pub(crate) struct DrawingDocument {
    format: Arc<dyn DrawingFormat>,
    settings: DrawingSettings,
    reading: Arc<OnceLock<Result<DrawingReading, Diagnostic>>>,
}

impl DrawingDocument {
    pub fn new(format: impl DrawingFormat + 'static) -> Self {
        Self { format: Arc::new(format), settings: Default::default(), reading: Arc::default() }
    }

    pub fn with_settings(&self, settings: &DrawingSettings) -> Self {
        if *settings == self.settings {
            return self.clone();
        }
        Self { format: self.format.clone(), settings: settings.clone(), reading: Arc::default() }
    }

    pub fn format(&self) -> &dyn DrawingFormat {
        &*self.format
    }

    pub fn settings(&self) -> &DrawingSettings {
        &self.settings
    }

    pub fn options(&self) -> DrawingOptions {
        DrawingOptions {
            length_unit: self.settings.length_unit.clone(),
            glyph_corrections: self.settings.glyph_corrections.clone(),
        }
    }

    pub fn reading(&self) -> Result<&DrawingReading, Diagnostic> {
        self.reading.get_or_init(|| self.read()).as_ref().map_err(Clone::clone)
    }

    pub fn sheet(&self, number: u32) -> Result<&Sheet, Diagnostic> {
        let sheets = &self.reading()?.sheets;
        sheets.iter().find(|sheet| sheet.number == number).ok_or_else(|| {
            let message = format!("there is no sheet {number}: the drawing has {}", sheets.len());
            Diagnostic::error(codes::UNKNOWN_SHEET, message)
        })
    }

    pub fn has_sure_unit_other_than(&self, unit: &Unit) -> bool {
        let Ok(reading) = self.reading() else { return false };
        let mut warnings = reading.model.warnings.iter();
        !reading.model.annotations.is_empty()
            && !warnings.any(|warning| warning.has_code(hextag_drawing::codes::UNIT_ASSUMED))
            && !reading.length_units.contains(unit)
    }

    fn read(&self) -> Result<DrawingReading, Diagnostic> {
        let mut reading = self.format.read(&self.options())?;
        let model = &mut reading.model;
        model.drawing_settings = self.settings.clone();
        if model.annotations.is_empty() && model.unread_annotations.is_empty() {
            model.unread_annotations.extend(reading.sheets.iter().map(nothing_read_entry));
        }
        let read_callouts = model.annotations.iter_mut().map(|one| &mut one.sheet_callout);
        let unread_callouts = model.unread_annotations.iter_mut().map(|one| &mut one.sheet_callout);
        for callout in read_callouts.chain(unread_callouts).flatten() {
            Arc::make_mut(callout).round_coordinates();
        }
        Ok(reading)
    }
}

/// An empty list must never look like a drawing that requires nothing.
fn nothing_read_entry(sheet: &Sheet) -> UnreadAnnotation {
    let reason = "nothing was read on this sheet; add its callouts, and then dismiss this";
    let id = format!("sheet-{}", sheet.number);
    let callout = SheetCallout {
        sheet_number: sheet.number,
        bounds: [0.0, 0.0, sheet.size.width, sheet.size.height].into(),
        ..SheetCallout::default()
    };
    UnreadAnnotation {
        sheet_callout: Some(Arc::new(callout)),
        ..UnreadAnnotation::new(id, None, 0, codes::NOTHING_READ, reason)
    }
}
