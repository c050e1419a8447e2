//! Recognizes a text that was typed in the GDT font and has lost it, as in a CSV file.
//!
//! The letters have ordinary meanings too: `r` is a radius, `d` a diameter and `t` a thickness. So
//! they are read as symbols only where the rest of the text fits nothing else.

use hextag_model::{CharacteristicFamily, CharacteristicKind, Requirement, Unit, ZoneShape};

use crate::number::leading_digits;
use crate::symbol_font::{GDT_FRAME_LETTERS, SymbolFont};

/// After a letter, a larger number is more likely a size than a tolerance zone.
const MAX_ZONE_MM: f64 = 3.0;
const MAX_FORM_ZONE_MM: f64 = 0.5;
/// `c 0.2` may be a chamfer, but no chamfer is this small.
const MAX_FLATNESS_INCHES: f64 = 0.005;
const MAX_FLATNESS_MM: f64 = 0.09;

/// The text with its letters as the font's symbols, if that changes it.
pub(crate) fn decode_as_gdt_font(text: &str) -> Option<String> {
    if !text.contains(|c: char| c.is_ascii_lowercase()) {
        return None;
    }
    Some(SymbolFont::Gdt.decode_whole_text(text)).filter(|symbols| symbols != text)
}

/// Whether `text` can only have meant `first_facet`, which was parsed from its `symbols`.
pub(crate) fn is_font_evident(
    text: &str,
    symbols: &str,
    first_facet: &Requirement,
    default_unit: &Unit,
) -> bool {
    let after_count = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let start = after_count.strip_prefix(['X', 'x']).filter(|_| after_count != text);
    let start = start.unwrap_or(text).trim_start_matches([' ', '|']);
    if let Some(zone) = first_facet.zone()
        && start.starts_with(|c| GDT_FRAME_LETTERS.contains(c))
    {
        let size_mm = zone.unit.to_millimeters(&zone.size);
        if first_facet.kind.family() != CharacteristicFamily::Form {
            let is_frame = !zone.datums.is_empty() || zone.shape != ZoneShape::Width;
            return size_mm <= MAX_ZONE_MM && (is_frame || text.contains('|'));
        }
        return match first_facet.kind {
            _ if text.contains('|') => true,
            CharacteristicKind::Flatness if zone.unit.name() == "in" => {
                zone.size.to_f64() <= MAX_FLATNESS_INCHES
            }
            CharacteristicKind::Flatness => size_mm <= MAX_FLATNESS_MM,
            _ => size_mm <= MAX_FORM_ZONE_MM,
        };
    }
    if symbols.matches('⌀').count() > text.matches('⌀').count() {
        // `n6` may be a fit, and `n 5` the size of a sample.
        let after_letter = start.strip_prefix('n').unwrap_or(".");
        let is_whole_number = !leading_digits(after_letter.trim()).contains(['.', ',']);
        let has_only_digits_after = after_letter.bytes().all(|byte| byte.is_ascii_digit());
        return !(is_whole_number && (has_only_digits_after || after_letter.starts_with(' ')));
    }
    // Metric lists name a coordinate with a lowercase `x`.
    start.starts_with("x ") && default_unit.name() == "in"
        || text.contains("v ⌀")
        || text.contains("w ⌀")
}
