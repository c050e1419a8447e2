//! Text that stands together on one baseline.

use kurbo::{Point, Rect, Vec2};

/// Words or numbers on one baseline, with no wide gap and no drawn line between them.
#[derive(Debug, Clone)]
pub(crate) struct TextRun {
    /// A glyph that is not known is U+FFFD.
    pub text: String,
    /// Indexes into the sheet's glyphs, in the order of reading.
    pub glyph_indexes: Vec<usize>,
    /// The start of the baseline.
    pub origin: Point,
    /// The unit vector along the baseline.
    pub direction: Vec2,
    pub length: f64,
    pub cap_height: f64,
    pub bounds: Rect,
    /// Whether any of its characters is a guess.
    pub is_uncertain: bool,
}
