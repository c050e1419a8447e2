//! Reads a whole drawing.

use hextag_diagnostic::Diagnostic;
use hextag_glyphs::{GlyphCorrections, recognize_glyphs};
use hextag_model::{Model, ReviewReason, Unit};
use hextag_sheet::Sheet;

use crate::codes;
use crate::drawn_scale::find_view_scales;
use crate::ignored_text::{IgnoredText, NumberCounts};
use crate::layout::read_layout;
use crate::model_builder::ModelBuilder;
use crate::part_identity::{identify_part, several_parts_warning};
use crate::text_runs::find_text_runs;
use crate::units::{SheetUnit, UnitDoubt, UnitEvidence, choose_decimal_marks, choose_units};
use crate::upright_sheet::turn_upright;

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
    pub number_counts: NumberCounts,
    /// The unit of lengths on each of the sheets.
    pub length_units: Vec<Unit>,
}

pub fn read_drawing(mut sheets: Vec<Sheet>, options: &DrawingOptions) -> DrawingReading {
    recognize_glyphs(&mut sheets, &options.glyph_corrections);
    let (mut layouts, mut placements, mut evidence) = (Vec::new(), Vec::new(), Vec::new());
    for sheet in &sheets {
        let (sheet, placement) = turn_upright(sheet);
        let mut layout = read_layout(&sheet, &find_text_runs(&sheet));
        let view_scales = find_view_scales(&layout);
        // A value that is not to scale is the designer's choice, unless it may have been misread.
        for &index in view_scales.iter().flat_map(|view| &view.off_scale_items) {
            let item = &mut layout.items[index];
            if item.is_read_by_shape {
                item.review.get_or_insert(ReviewReason::UncertainCharacter);
            }
        }
        evidence.push(UnitEvidence::new(&layout, &view_scales, &sheet));
        layouts.push(layout);
        placements.push(placement);
    }
    let units = match &options.length_unit {
        Some(unit) => vec![SheetUnit { unit: unit.clone(), doubt: None }; sheets.len()],
        None => choose_units(&evidence),
    };
    let mut builder = ModelBuilder::new(&layouts, choose_decimal_marks(&evidence));
    for (index, sheet) in sheets.iter().enumerate() {
        builder.add_sheet(&layouts[index], placements[index], &units[index]);
        builder.add_unread_contents(sheet, &layouts[index], placements[index], &units[index]);
    }
    builder.mark_referenced_datums();
    let ModelBuilder { mut model, ignored_texts, number_counts, .. } = builder;
    model.part = identify_part(&layouts);
    model.warnings.extend(several_parts_warning(&layouts));
    model.warnings.extend(unit_warning(&model, &units));
    let length_units = units.into_iter().map(|sheet_unit| sheet_unit.unit).collect();
    DrawingReading { model, sheets, ignored_texts, number_counts, length_units }
}

fn unit_warning(model: &Model, units: &[SheetUnit]) -> Option<Diagnostic> {
    let mut callouts =
        model.annotations.iter().filter_map(|annotation| annotation.sheet_callout.as_ref());
    callouts.find(|callout| callout.review == Some(ReviewReason::AssumedUnit))?;
    let (unit, doubt) = units.iter().find_map(|unit| Some((&unit.unit, unit.doubt?)))?;
    let name = if *unit == Unit::inch() { "inches" } else { "millimeters" };
    let cause = match doubt {
        UnitDoubt::NotStated => "the drawing does not state its unit",
        UnitDoubt::Contradicted => "the unit that the drawing states does not fit its dimensions",
    };
    let warning = Diagnostic::warning(
        codes::UNIT_ASSUMED,
        format!("{cause}, so lengths were read in {name}"),
    );
    Some(warning.with_advice("say which unit the drawing is in", []))
}

#[cfg(test)]
mod tests;
