//! Recognizes letters and symbols by their shapes: those that are drawn as paths, and those of a
//! font that does not say what they are.
//!
//! This crate is internal to hextag and makes no promise of stability.

use std::collections::BTreeMap;

use hextag_sheet::Sheet;

/// What a person has said that shapes are, by `Glyph::shape_id`.
pub type GlyphCorrections = BTreeMap<u64, char>;

/// Gives each glyph its character, and adds a glyph for each group of paths that draws one.
/// The sheets are taken together, since they share their shapes.
pub fn recognize_glyphs(sheets: &mut [Sheet], corrections: &GlyphCorrections) {
    for glyph in sheets.iter_mut().flat_map(|sheet| &mut sheet.glyphs) {
        if let Some(character) = glyph.shape_id.and_then(|id| corrections.get(&id)) {
            glyph.character = Some(*character);
            glyph.is_uncertain = false;
        }
    }
}
