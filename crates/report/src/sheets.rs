//! What every workbook has in common: headings, text that stays text, and a page set up to print.

use std::io::{self, Write};

use hextag_model::Part;
use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use crate::part_title::part_title;

/// Excel's limit on the length of a cell's text.
const MAX_CELL_CHARACTERS: usize = 32_767;
/// Row heights are in points.
pub(crate) const LINE_HEIGHT_POINTS: f64 = 15.0;
const ROW_PADDING_POINTS: f64 = 3.0;
pub(crate) const MAX_ROW_HEIGHT_POINTS: f64 = 409.0;

pub(crate) fn save_workbook(
    add_sheets: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>,
    mut out: impl Write,
) -> io::Result<()> {
    let mut workbook = Workbook::new();
    add_sheets(&mut workbook).map_err(io::Error::other)?;
    out.write_all(&workbook.save_to_buffer().map_err(io::Error::other)?)
}

pub(crate) fn cell_format() -> Format {
    Format::new()
        .set_border(FormatBorder::Thin)
        .set_border_color(Color::RGB(0xC8CDD3))
        .set_align(FormatAlign::Top)
}

/// Marks a cell as text, so that it stays text when someone edits it.
pub(crate) fn text_format() -> Format {
    cell_format().set_text_wrap().set_num_format("@")
}

pub(crate) fn heading_format() -> Format {
    text_format().set_bold().set_font_color(Color::White).set_background_color(Color::RGB(0x1F3A5F))
}

/// Excel's number format for a fixed number of decimal places, such as `0.000`.
pub(crate) fn fixed_point_format(decimal_places: usize) -> String {
    if decimal_places == 0 { "0".to_owned() } else { format!("0.{}", "0".repeat(decimal_places)) }
}

/// Adds a sheet with a row of headings, set up to print. Each column is a heading and a width.
pub(crate) fn add_sheet_with_headings<'a>(
    workbook: &'a mut Workbook,
    name: &str,
    columns: &[(&str, u8)],
    part: &Part,
) -> Result<&'a mut Worksheet, XlsxError> {
    let format = heading_format();
    let sheet = workbook.add_worksheet().set_name(name)?;
    for (column, &(heading, width)) in (0..).zip(columns) {
        sheet
            .write_string_with_format(0, column, heading, &format)?
            .set_column_width(column, width)?;
    }
    // Bold headings are wider, and a filter's button covers their ends.
    let line_counts = columns
        .iter()
        .map(|&(heading, width)| wrapped_line_count(heading, width.saturating_sub(1)));
    fit_row_height(sheet, 0, line_counts.max().unwrap_or(1))?;
    sheet.set_header(format!(
        "&L{}&C{}&R&A",
        escape_for_header(&part_title(part)),
        escaped_marking(part)
    ));
    sheet.set_footer(page_footer("", part));
    sheet
        .set_landscape()
        .set_margins(0.4, 0.4, 0.7, 0.7, 0.3, 0.3)
        .set_print_fit_to_pages(1, 0)
        .set_repeat_rows(0, 0)?;
    Ok(sheet)
}

/// Writes a text cell. Text that is too long for Excel is cut off with an ellipsis.
pub(crate) fn write_text_cell(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    text: &str,
    format: &Format,
) -> Result<(), XlsxError> {
    match text.char_indices().nth(MAX_CELL_CHARACTERS - 1) {
        Some((end, _)) => {
            sheet.write_string_with_format(row, column, format!("{}…", &text[..end]), format)
        }
        None => sheet.write_string_with_format(row, column, text, format),
    }
    .map(drop)
}

/// How many lines `text` takes in a column that is `width` digits wide.
pub(crate) fn wrapped_line_count(text: &str, width: u8) -> usize {
    let width = usize::from(width).max(1);
    let mut line_count = 0;
    for paragraph in text.split('\n') {
        line_count += 1;
        let mut used_width = 0;
        for word_width in paragraph.split(' ').map(UnicodeWidthStr::width) {
            if used_width > 0 && used_width + word_width > width {
                line_count += 1;
                used_width = 0;
            }
            let extra_lines = word_width.saturating_sub(1) / width;
            line_count += extra_lines;
            used_width += word_width - extra_lines * width + 1;
        }
    }
    line_count
}

/// Not every program grows a row to fit its wrapped text when it opens the file.
pub(crate) fn fit_row_height(
    sheet: &mut Worksheet,
    row: u32,
    line_count: usize,
) -> Result<(), XlsxError> {
    if line_count > 1 {
        sheet.set_row_height(
            row,
            (LINE_HEIGHT_POINTS * line_count as f64 + ROW_PADDING_POINTS)
                .min(MAX_ROW_HEIGHT_POINTS),
        )?;
    }
    Ok(())
}

pub(crate) fn add_text_sheet<const N: usize>(
    workbook: &mut Workbook,
    name: &str,
    columns: &[(&str, u8); N],
    part: &Part,
    rows: impl Iterator<Item = [String; N]>,
) -> Result<(), XlsxError> {
    let sheet = add_sheet_with_headings(workbook, name, columns, part)?;
    let format = text_format();
    for (row, texts) in (1..).zip(rows) {
        for (column, text) in (0..).zip(&texts) {
            write_text_cell(sheet, row, column, text, &format)?;
        }
        let line_counts =
            texts.iter().zip(columns).map(|(text, &(_, width))| wrapped_line_count(text, width));
        fit_row_height(sheet, row, line_counts.max().unwrap_or(1))?;
    }
    Ok(())
}

/// In a page header or footer `&` begins a code, and all sections together may have 255 characters.
fn escape_for_header(text: &str) -> String {
    text.chars().take(55).collect::<String>().replace('&', "&&")
}

fn escaped_marking(part: &Part) -> String {
    escape_for_header(part.security_marking.as_deref().unwrap_or_default())
}

pub(crate) fn page_footer(remark: &str, part: &Part) -> String {
    format!("&L{remark}&C{}&RPage &P of &N", escaped_marking(part))
}
