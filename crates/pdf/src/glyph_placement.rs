//! Turns a font's glyph, or the text of an annotation, into glyphs on a sheet.

use std::sync::Arc;

use hextag_sheet::{Glyph, GlyphSource};
use kurbo::{Affine, Point, Rect, Vec2};

use crate::font_table::FontGlyph;

/// The cap height and the advance that are assumed for text that has no font.
const ASSUMED_CAP_HEIGHT: f64 = 700.0;
const ASSUMED_ADVANCE: f64 = 600.0;

/// Gives one glyph for each letter of a ligature, and none for a glyph of no size.
/// `transform` is from the space of the glyph's outline to the sheet's.
pub(crate) fn place_glyph(
    font_glyph: &FontGlyph,
    character_code: u32,
    transform: Affine,
    is_hidden: bool,
) -> impl Iterator<Item = Glyph> {
    let part_count = font_glyph.characters.len().max(1);
    let advance = font_glyph.advance / part_count as f64;
    (0..part_count).filter_map(move |index| {
        let transform = transform * Affine::translate((index as f64 * advance, 0.0));
        let mut origin = transform * Point::ZERO;
        let baseline = transform * Point::new(1.0, 0.0) - origin;
        let upward = transform * Point::new(0.0, font_glyph.cap_height) - origin;
        let direction = baseline.normalize();
        // y grows downward, so this is positive for text that is not mirrored.
        let height = upward.cross(direction);
        if !height.is_normal() || !origin.is_finite() {
            return None;
        }
        // Mirrored text keeps its order of reading, and is given as if turned over its center line.
        // What is stacked in it changes places by that, so a person must check it.
        let is_mirrored = height < 0.0;
        if is_mirrored {
            origin += Vec2::new(direction.y, -direction.x) * height;
        }
        let cell = Rect::new(0.0, 0.0, advance, font_glyph.cap_height);
        Some(Glyph {
            character: font_glyph.characters.get(index).copied(),
            origin,
            direction,
            cap_height: height.abs(),
            advance: advance * baseline.length(),
            bounds: transform.transform_rect_bbox(cell),
            source: GlyphSource::Font {
                font_name: font_glyph.font_name.clone(),
                character_code,
                outline: if part_count == 1 {
                    Arc::clone(&font_glyph.outline)
                } else {
                    Arc::default()
                },
                transform,
                is_hidden,
            },
            is_uncertain: is_mirrored,
            shape_id: None,
            layer_name: None,
        })
    })
}

/// Hidden glyphs of equal width that fill `bounds`. Nothing says which way the text runs, so it is
/// taken to run upward in a box that is too narrow for it, as a vertical dimension does.
pub(crate) fn place_stroke_text(text: &str, bounds: Rect) -> Vec<Glyph> {
    let text = text.trim();
    let count = text.chars().count() as f64;
    let is_vertical = count > 1.0 && bounds.height() > 1.25 * bounds.width();
    let (across, up) = (1.0 / (count * ASSUMED_ADVANCE), 1.0 / ASSUMED_CAP_HEIGHT);
    let (width, height) = (bounds.width(), bounds.height());
    let line = Affine::new(if is_vertical {
        [0.0, -height * across, -width * up, 0.0, bounds.x1, bounds.y1]
    } else {
        [width * across, 0.0, 0.0, -height * up, bounds.x0, bounds.y1]
    });
    let mut glyphs = Vec::new();
    for (index, character) in text.chars().enumerate() {
        let font_glyph = FontGlyph {
            font_name: None,
            characters: vec![character],
            outline: Arc::default(),
            ink_bounds: None,
            advance: ASSUMED_ADVANCE,
            cap_height: ASSUMED_CAP_HEIGHT,
            is_flipped: false,
            is_incomplete: false,
        };
        let transform = line * Affine::translate((index as f64 * ASSUMED_ADVANCE, 0.0));
        glyphs.extend(place_glyph(&font_glyph, character.into(), transform, true));
    }
    glyphs
}
