//! The metrics of Helvetica Bold, in which balloons are lettered. Every PDF viewer has that font.

pub const CAP_HEIGHT_IN_EMS: f64 = 0.718;

/// In thousandths of an em, from A to Z.
const CAPITAL_WIDTHS: [u16; 26] = [
    722, 722, 722, 722, 667, 611, 778, 722, 278, 556, 722, 611, 833, 722, 778, 667, 778, 722, 667,
    611, 722, 667, 944, 667, 667, 611,
];

const SMALL_LETTER_WIDTHS: [u16; 26] = [
    556, 611, 556, 611, 556, 333, 611, 611, 278, 278, 556, 278, 889, 611, 611, 611, 611, 389, 556,
    333, 611, 556, 778, 556, 556, 500,
];

/// The width of `text` as a multiple of the height of its capitals.
pub(crate) fn label_width(text: &str) -> f64 {
    let mut width = 0.0;
    for character in text.chars() {
        width += f64::from(match character {
            'A'..='Z' => CAPITAL_WIDTHS[character as usize - 'A' as usize],
            'a'..='z' => SMALL_LETTER_WIDTHS[character as usize - 'a' as usize],
            '0'..='9' | '_' => 556,
            ' ' | '.' | ',' | '/' => 278,
            '-' | ':' | '(' | ')' => 333,
            _ => 778,
        });
    }
    width / 1000.0 / CAP_HEIGHT_IN_EMS
}
