//! Removes text that is drawn again on top of itself: to look bold, to be both filled and stroked,
//! or once for each band of a printed page.

use hextag_sheet::{Glyph, GlyphSource};
use rustc_hash::FxHashMap;

/// In cap heights. The narrowest glyphs that can stand side by side are further apart.
const MAX_OFFSET: f64 = 0.12;
const MAX_GLYPHS_COMPARED: usize = 16;

pub(crate) fn without_repeats(glyphs: Vec<Glyph>) -> Vec<Glyph> {
    let mut kept: Vec<Glyph> = Vec::with_capacity(glyphs.len());
    // Cells are a cap height or two wide. Each glyph is listed in all that are within its reach.
    let mut cells: FxHashMap<(u32, i64, i64), Vec<usize>> = FxHashMap::default();
    for glyph in glyphs {
        let cell_size = glyph.cap_height.log2().ceil().exp2();
        let cell = |coordinate: f64| (coordinate / cell_size).floor() as i64;
        let identity = identity(&glyph);
        let near = cells.get(&(identity, cell(glyph.origin.x), cell(glyph.origin.y)));
        let mut near = near.into_iter().flatten().rev().take(MAX_GLYPHS_COMPARED);
        if let Some(&index) = near.find(|&&index| is_repeat(&kept[index], &glyph)) {
            let rank = |glyph: &Glyph| (!is_hidden(glyph), !glyph.is_uncertain);
            if rank(&glyph) > rank(&kept[index]) {
                kept[index] = glyph;
            }
            continue;
        }
        let reach = MAX_OFFSET * glyph.cap_height;
        for column in cell(glyph.origin.x - reach)..=cell(glyph.origin.x + reach) {
            for row in cell(glyph.origin.y - reach)..=cell(glyph.origin.y + reach) {
                cells.entry((identity, column, row)).or_default().push(kept.len());
            }
        }
        kept.push(glyph);
    }
    kept
}

pub(crate) fn is_hidden(glyph: &Glyph) -> bool {
    matches!(glyph.source, GlyphSource::Font { is_hidden: true, .. })
}

/// The character, or else the code with a bit that no character has.
fn identity(glyph: &Glyph) -> u32 {
    match (glyph.character, &glyph.source) {
        (Some(character), _) => character.into(),
        (None, GlyphSource::Font { character_code, .. }) => character_code | 1 << 31,
        (None, GlyphSource::Paths) => u32::MAX,
    }
}

fn is_repeat(first: &Glyph, second: &Glyph) -> bool {
    // In a font of symbols, a letter's code may be anything.
    let is_same_font = match (&first.source, &second.source) {
        (
            GlyphSource::Font { font_name: first, .. },
            GlyphSource::Font { font_name: second, .. },
        ) => first == second,
        _ => false,
    };
    let has_hidden_copy = first.character.is_some() && is_hidden(first) != is_hidden(second);
    let is_digit = first.character.is_some_and(|character| character.is_ascii_digit());
    (is_same_font || has_hidden_copy || is_digit)
        && first.origin.distance(second.origin) < MAX_OFFSET * first.cap_height
        && first.direction.dot(second.direction) > 0.99
        && (first.cap_height / second.cap_height - 1.0).abs() < 0.1
}
