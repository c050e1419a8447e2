//! One letter, digit or symbol on a sheet.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Point, Rect, Vec2};

#[derive(Debug, Clone)]
pub struct Glyph {
    /// `None` if neither the file nor the glyph's shape says what it is.
    pub character: Option<char>,
    /// The start of the glyph's baseline.
    pub origin: Point,
    /// The unit vector along the baseline, in the direction of reading.
    pub direction: Vec2,
    /// The height of a digit or a capital letter in this glyph's font and size.
    pub cap_height: f64,
    /// How far the glyph reaches along its baseline.
    pub advance: f64,
    /// The upright rectangle around the glyph.
    pub bounds: Rect,
    pub source: GlyphSource,
    /// Whether `character` is a guess, which a person should check.
    pub is_uncertain: bool,
    /// The same for all equal shapes in a drawing, if `character` was sought by the shape.
    pub shape_id: Option<u64>,
    pub layer_name: Option<Arc<str>>,
}

#[derive(Debug, Clone)]
pub enum GlyphSource {
    /// Text that the file sets in a font.
    Font {
        font_name: Option<Arc<str>>,
        character_code: u32,
        /// In the font's space: 1,000 units to the em, with y upward. Empty if the font is missing.
        outline: Arc<BezPath>,
        /// From the font's space to the sheet's.
        transform: Affine,
        /// Hidden text lies under strokes or over a scan, and may not say what is seen.
        is_hidden: bool,
    },
    /// Paths that were recognized by their shape.
    Paths,
}
