//! The lettering: DejaVu Sans Condensed, with our own strokes for the tolerancing symbols.

use std::sync::LazyLock;

use kurbo::BezPath;
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::color::Color;
use hextag_presentation::{Glyph, TOLERANCING_GLYPHS};

/// The height of a capital, in ems.
pub(crate) const CAP_HEIGHT_EMS: f32 = 0.73;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct TextStyle {
    pub size: f32,
    pub is_bold: bool,
    pub color: Color,
}

pub(super) struct Font {
    pub file_bytes: &'static [u8],
    pub face: Face<'static>,
    /// A cache of [`Self::find_glyph`] for ASCII characters.
    ascii_glyphs: Vec<Option<(GlyphId, f32)>>,
}

static FONTS: LazyLock<[Font; 2]> = LazyLock::new(|| {
    [dejavu::sans_condensed::regular(), dejavu::sans_condensed::bold()].map(|file_bytes| {
        let face = Face::parse(file_bytes, 0).expect("the font is built in");
        let mut font = Font { file_bytes, face, ascii_glyphs: Vec::new() };
        font.ascii_glyphs = ('\0'..='~').map(|character| font.find_glyph(character)).collect();
        font
    })
});

impl Font {
    pub fn for_weight(is_bold: bool) -> &'static Self {
        &FONTS[usize::from(is_bold)]
    }

    /// Returns the character's glyph and its advance in ems, if the font can show it.
    pub fn find_glyph(&self, character: char) -> Option<(GlyphId, f32)> {
        if let Some(&cached_glyph) = self.ascii_glyphs.get(character as usize) {
            return cached_glyph;
        }
        // Hebrew and Arabic would come out backward, since nothing here shapes text.
        let is_right_to_left = matches!(character, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}');
        if is_right_to_left {
            return None;
        }
        let id = self.face.glyph_index(character)?;
        let advance =
            f32::from(self.face.glyph_hor_advance(id)?) / f32::from(self.face.units_per_em());
        Some((id, advance))
    }
}

impl TextStyle {
    pub const BODY: Self = Self { size: 7.5, is_bold: false, color: Color::BLACK };
    pub const LABEL: Self = Self { size: 6.2, is_bold: true, color: Color(0x39434F) };
    pub const TITLE: Self = Self { size: 11.0, is_bold: true, color: Color::BLACK };

    pub fn scaled(self, factor: f32) -> Self {
        Self { size: self.size * factor, ..self }
    }

    pub fn text_width(self, text: &str) -> f32 {
        text.chars().map(|character| self.advance_width(character)).sum()
    }

    pub(super) fn advance_width(self, character: char) -> f32 {
        match (tolerancing_glyph(character), Font::for_weight(self.is_bold).find_glyph(character)) {
            (Some(symbol), _) => f32::from(symbol.width) * self.size * CAP_HEIGHT_EMS / 10.0,
            (None, Some((_, advance))) => advance * self.size,
            (None, None) => self.text_width(&code_point_label(character)),
        }
    }

    /// The outlines of the letters of `text`, to be filled. `origin` is the left end of the baseline.
    pub(super) fn text_outline(self, text: &str, origin: [f32; 2]) -> BezPath {
        let font = Font::for_weight(self.is_bold);
        let scale = self.size / f32::from(font.face.units_per_em());
        let mut builder = GlyphPathBuilder { path: BezPath::new(), origin, scale };
        for (id, advance) in text.chars().filter_map(|character| font.find_glyph(character)) {
            font.face.outline_glyph(id, &mut builder);
            builder.origin[0] += advance * self.size;
        }
        builder.path
    }

    /// Whether there is a glyph for each character of `text`.
    pub(super) fn has_glyphs_for(self, text: &str) -> bool {
        let font = Font::for_weight(self.is_bold);
        text.chars().all(|character| {
            character == '\n'
                || tolerancing_glyph(character).is_some()
                || font.find_glyph(character).is_some()
        })
    }
}

/// Builds a path from glyph outlines. It converts from the font's units, where y runs up, to the
/// drawing's.
struct GlyphPathBuilder {
    path: BezPath,
    origin: [f32; 2],
    scale: f32,
}

impl GlyphPathBuilder {
    fn point(&self, x: f32, y: f32) -> kurbo::Point {
        let [left, baseline] = self.origin;
        kurbo::Point::new((left + x * self.scale).into(), (baseline - y * self.scale).into())
    }
}

impl OutlineBuilder for GlyphPathBuilder {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.point(x1, y1), self.point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.curve_to(self.point(x1, y1), self.point(x2, y2), self.point(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}

pub(super) fn tolerancing_glyph(character: char) -> Option<&'static Glyph> {
    if character.is_ascii() {
        None
    } else {
        TOLERANCING_GLYPHS.iter().find(|glyph| glyph.symbol == character)
    }
}

/// The text that stands in for a character that cannot be printed, such as `[U+7532]`.
pub(super) fn code_point_label(character: char) -> String {
    format!("[U+{:04X}]", u32::from(character))
}

/// Turns every line break into `\n`. Spells out control characters, and the directional controls
/// that could reorder digits.
pub(super) fn sanitize_text(text: &str) -> String {
    let mut sanitized_text = String::with_capacity(text.len());
    for character in text.replace("\r\n", "\n").chars() {
        match character {
            '\n' | '\r' | '\u{2028}' | '\u{2029}' => sanitized_text.push('\n'),
            '\t' => sanitized_text.push(' '),
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}' => {
                sanitized_text += &code_point_label(character);
            }
            _ if character.is_control() => sanitized_text += &code_point_label(character),
            _ => sanitized_text.push(character),
        }
    }
    sanitized_text
}
