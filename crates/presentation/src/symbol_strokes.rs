//! The tolerancing symbols as strokes, since no font has them all.

/// The drawing of one symbol. A capital letter is 10 units tall. The origin is the left end of the
/// baseline, and y runs down.
pub struct Glyph {
    pub symbol: char,
    pub width: u8,
    /// The strokes, as SVG path data.
    pub svg_path: &'static str,
    /// The text inside the symbol, such as the M of Ⓜ.
    pub inner_text: &'static str,
}

const fn stroked_glyph(symbol: char, width: u8, path: &'static str) -> Glyph {
    Glyph { symbol, width, svg_path: path, inner_text: "" }
}

const fn circled_letter(symbol: char, letters: &'static str) -> Glyph {
    Glyph {
        symbol,
        width: 16,
        svg_path: "M1.6 -5a6.4 6.4 0 1 0 12.8 0a6.4 6.4 0 1 0 -12.8 0",
        inner_text: letters,
    }
}

pub const TOLERANCING_GLYPHS: &[Glyph] = &[
    stroked_glyph('⌀', 12, "M1.7 -5a4.3 4.3 0 1 0 8.6 0a4.3 4.3 0 1 0 -8.6 0M2.5 1.2L9.5 -11.2"),
    stroked_glyph(
        '⌖',
        17,
        "M3.9 -5a4.6 4.6 0 1 0 9.2 0a4.6 4.6 0 1 0 -9.2 0M1.2 -5h14.6M8.5 2.3v-14.6",
    ),
    stroked_glyph('⏤', 18, "M1.5 -5h15"),
    stroked_glyph('⏥', 19, "M1.5 -0.5h11l5 -9h-11z"),
    stroked_glyph('○', 15, "M1.5 -5a6 6 0 1 0 12 0a6 6 0 1 0 -12 0"),
    stroked_glyph(
        '⌭',
        20,
        "M5.7 -5a4.3 4.3 0 1 0 8.6 0a4.3 4.3 0 1 0 -8.6 0M1.3 1.5l7.5 -13M11.2 1.5l7.5 -13",
    ),
    stroked_glyph('⟂', 17, "M1.5 1h14M8.5 1v-12"),
    stroked_glyph('∥', 17, "M2 1l7 -12M8 1l7 -12"),
    stroked_glyph('∠', 17, "M15.5 0h-14l14 -9"),
    stroked_glyph(
        '◎',
        16,
        "M1.5 -5a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0 -13 0M4.2 -5a3.8 3.8 0 1 0 7.6 0a3.8 3.8 0 1 0 -7.6 0",
    ),
    stroked_glyph('⌯', 19, "M1.5 -5h16M5 -8.5h9M5 -1.5h9"),
    stroked_glyph('⌓', 19, "M1.5 -1a8 8 0 0 1 16 0z"),
    stroked_glyph('⌒', 19, "M1.5 -1a8 8 0 0 1 16 0"),
    stroked_glyph('↗', 14, "M1.5 1l11 -12l-2 6l-3.7 -3.4l5.7 -2.6"),
    stroked_glyph(
        '⌰',
        22,
        "M20.5 -11l-11 12h-8l11 -12l-2 6l-3.7 -3.4l5.7 -2.6M20.5 -11l-2 6l-3.7 -3.4z",
    ),
    stroked_glyph('⌲', 21, "M0.5 -5h20M3 -9.5v9l15 -4.5z"),
    stroked_glyph('⌳', 19, "M2 -9v8h15z"),
    stroked_glyph('↧', 13, "M1.5 -10h10M6.5 -10v10l-3 -4.5M6.5 0l3 -4.5"),
    stroked_glyph('⌴', 17, "M1.5 -9v9h14v-9"),
    stroked_glyph('⌵', 17, "M1.5 -8l7 8l7 -8"),
    stroked_glyph('□', 13, "M2 -0.5h9v-9h-9z"),
    stroked_glyph('▷', 13, "M2 0v-10l9 5z"),
    stroked_glyph('↔', 22, "M1.5 -5h19M6 -7.5l-4.5 2.5l4.5 2.5M16 -7.5l4.5 2.5l-4.5 2.5"),
    stroked_glyph('⟨', 6, "M5 -11.5l-3.5 6.5l3.5 6.5"),
    stroked_glyph('⟩', 6, "M1 -11.5l3.5 6.5l-3.5 6.5"),
    circled_letter('Ⓐ', "A"),
    circled_letter('Ⓒ', "C"),
    circled_letter('Ⓔ', "E"),
    circled_letter('Ⓕ', "F"),
    circled_letter('Ⓖ', "G"),
    circled_letter('Ⓘ', "I"),
    circled_letter('Ⓛ', "L"),
    circled_letter('Ⓜ', "M"),
    circled_letter('Ⓝ', "N"),
    circled_letter('Ⓟ', "P"),
    circled_letter('Ⓡ', "R"),
    circled_letter('Ⓢ', "S"),
    circled_letter('Ⓣ', "T"),
    circled_letter('Ⓤ', "U"),
    circled_letter('Ⓧ', "X"),
];
