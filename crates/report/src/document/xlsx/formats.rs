//! The fonts, borders and number formats of a workbook's cells.

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder};

use super::SHEET_ZOOM_FACTOR;
use crate::document::typeset::{BORDER_PEN, CellLayout};
use crate::document::{Cell, CellItem, Emphasis, TextStyle};
use crate::sheets::fixed_point_format;

/// A spreadsheet stores this many digits of a number exactly.
const MAX_EXACT_DIGITS: usize = 15;

/// The fraction of a cell's width that `text` may fill. Arial's capitals are wider than those of
/// the font that text is measured in.
pub(super) fn usable_width_fraction(text: &str) -> f32 {
    let capital_count = text.chars().filter(|letter| letter.is_uppercase()).count();
    0.95 - 0.16 * capital_count as f32 / text.chars().count().max(1) as f32
}

/// Also marks the cell as text, so that it stays text when someone edits it.
pub(super) fn font_format(style: TextStyle) -> Format {
    let format = Format::new()
        .set_font_name("Arial")
        .set_font_size((style.size * SHEET_ZOOM_FACTOR * 2.0).round() / 2.0)
        .set_font_color(Color::RGB(style.color.0))
        .set_num_format("@");
    if style.is_bold { format.set_bold() } else { format }
}

pub(super) fn bordered_format(cell: &Cell, style: TextStyle) -> Format {
    let format = font_format(style)
        .set_border(FormatBorder::Thin)
        .set_border_color(Color::RGB(BORDER_PEN.color.0));
    let format = if cell.is_centered {
        format.set_align(FormatAlign::Center)
    } else {
        format.set_align(FormatAlign::Left).set_indent(1)
    };
    match cell.emphasis {
        Emphasis::Plain | Emphasis::Bold => format,
        emphasis => format.set_background_color(Color::RGB(emphasis.background().0)),
    }
}

/// Splits a cell's text into runs that have one style each.
pub(super) fn rich_text_runs(layout: &CellLayout) -> Vec<(Format, String)> {
    let mut runs: Vec<(TextStyle, String)> = Vec::new();
    for line in &layout.lines {
        match runs.last_mut() {
            Some((style, text)) if *style == line.style => *text += &line.text,
            _ => runs.push((line.style, line.text.clone())),
        }
    }
    if let Some((_, last_text)) = runs.last_mut().filter(|(_, last_text)| last_text.ends_with('\n'))
    {
        last_text.pop();
    }
    let runs = runs.into_iter().filter(|(_, text)| !text.is_empty());
    runs.map(|(style, text)| (font_format(style), text)).collect()
}

/// If a cell is one number that a spreadsheet stores exactly, returns that number and the format
/// that shows the same digits.
pub(super) fn number_with_format(cell: &Cell) -> Option<(f64, String)> {
    let [CellItem::Number(number, suffix)] = &cell.items[..] else { return None };
    let text = number.to_string();
    if text.bytes().filter(u8::is_ascii_digit).count() > MAX_EXACT_DIGITS {
        return None;
    }
    let digits = fixed_point_format(number.decimal_places() as usize);
    let suffix = if suffix.is_empty() { String::new() } else { format!("\"{suffix}\"") };
    Some((text.parse().ok()?, digits + &suffix))
}
