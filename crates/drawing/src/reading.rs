//! Reads a whole drawing.

use std::sync::Arc;

use hextag_callout::parse_callout_or_note;
use hextag_glyphs::{GlyphCorrections, recognize_glyphs};
use hextag_model::{Annotation, MeasurementSite, Model, SheetCallout, SheetRect, Unit};
use hextag_sheet::Sheet;

use crate::callouts::find_callouts;
use crate::ignored_text::IgnoredText;
use crate::text_runs::find_text_runs;

/// What a person has said about a drawing.
#[derive(Debug, Clone, Default)]
pub struct DrawingOptions {
    /// The unit of lengths, in place of what the drawing states.
    pub length_unit: Option<Unit>,
    pub glyph_corrections: GlyphCorrections,
}

#[derive(Debug)]
pub struct DrawingReading {
    /// Its annotations are in reading order, and each has a `sheet_callout`.
    pub model: Model,
    /// The sheets, with their glyphs recognized.
    pub sheets: Vec<Sheet>,
    pub ignored_texts: Vec<IgnoredText>,
}

pub fn read_drawing(mut sheets: Vec<Sheet>, options: &DrawingOptions) -> DrawingReading {
    recognize_glyphs(&mut sheets, &options.glyph_corrections);
    let unit = options.length_unit.clone().unwrap_or_else(Unit::millimeter);
    let mut model = Model::default();
    for sheet in &sheets {
        let runs = find_text_runs(sheet);
        let free_run_indexes: Vec<usize> = (0..runs.len()).collect();
        for callout in find_callouts(sheet, &runs, &free_run_indexes) {
            let parsed = parse_callout_or_note(&callout.text, &unit);
            let id = format!("callout-{}", model.annotations.len() + 1);
            let sites = vec![MeasurementSite::default(); parsed.repeat_count];
            let mut annotation = Annotation::new(id, 0, parsed.facets, sites);
            let bounds = callout.bounds;
            annotation.sheet_callout = Some(Arc::new(SheetCallout {
                sheet_number: sheet.number,
                bounds: SheetRect {
                    left: bounds.x0,
                    top: bounds.y0,
                    right: bounds.x1,
                    bottom: bounds.y1,
                },
                text: callout.text,
                review: callout.review,
                ..SheetCallout::default()
            }));
            model.annotations.push(annotation);
        }
    }
    DrawingReading { model, sheets, ignored_texts: Vec::new() }
}
