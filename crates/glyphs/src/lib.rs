//! Recognizes letters and symbols by their shapes: those that are drawn as paths, and those of a
//! font that does not say what they are.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod accents;
mod baseline;
mod center_lines;
mod circled_letters;
mod classifier;
mod context;
mod directions;
mod drafting_symbols;
mod drawn_glyphs;
mod figure;
mod figures;
mod font_glyphs;
mod frame_symbols;
mod grid;
mod hidden_text;
mod hollow_letters;
mod lettering;
mod marks;
mod pattern;
mod polygons;
mod punctuation;
mod row;
mod row_growth;
mod row_search;
mod shape;
mod shape_ids;
mod spacing;
mod straight_lines;
mod surface_finish;
mod templates;
mod text_styles;
mod unknown_rows;
mod workspace;

use std::collections::BTreeMap;

use hextag_sheet::Sheet;

pub use baseline::Baseline;
pub use grid::Grid;
pub use straight_lines::{LocalLines, StraightLines};

/// What a person has said that shapes are, by `Glyph::shape_id`.
pub type GlyphCorrections = BTreeMap<u64, char>;

/// Gives each glyph its character, and adds a glyph for each group of paths that draws one.
/// The sheets are taken together, since they share their shapes.
pub fn recognize_glyphs(sheets: &mut [Sheet], corrections: &GlyphCorrections) {
    font_glyphs::read_font_glyphs(sheets);
    let mut reader = drawn_glyphs::DrawnGlyphReader::new(sheets);
    for sheet in sheets.iter_mut() {
        reader.read(sheet);
        hidden_text::check_hidden_text(sheet);
    }
    for glyph in sheets.iter_mut().flat_map(|sheet| &mut sheet.glyphs) {
        if let Some(character) = glyph.shape_id.and_then(|id| corrections.get(&id)) {
            glyph.character = Some(*character);
            glyph.is_uncertain = false;
        }
    }
}
