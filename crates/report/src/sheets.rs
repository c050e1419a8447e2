//! What every workbook has in common: headings, text that stays text, and a page set up to print.

use std::io::{self, Write};

use hextag_model::{Part};
use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

/// The most that a cell holds.
const MAX_CHARACTERS: usize = 32_767;
/// In points.
pub(crate) const LINE_HEIGHT: f64 = 15.0;
const PADDING: f64 = 3.0;
pub(crate) const MAX_ROW_HEIGHT: f64 = 409.0;

pub(crate) fn save(
    build: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>,
    mut out: impl Write,
) -> io::Result<()> {
    let mut workbook = Workbook::new();
    out.write_all(
        &build(&mut workbook).and_then(|()| workbook.save_to_buffer()).map_err(io::Error::other)?,
    )
}

pub(crate) fn cell_format() -> Format {
    Format::new()
        .set_border(FormatBorder::Thin)
        .set_border_color(Color::RGB(0xC8CDD3))
        .set_align(FormatAlign::Top)
}

/// Marked as text, a cell stays text when someone edits it.
pub(crate) fn text_format() -> Format {
    cell_format().set_text_wrap().set_num_format("@")
}

pub(crate) fn start_sheet<'a>(
    workbook: &'a mut Workbook,
    name: &str,
    columns: &[(&str, u8)],
    part: &Part,
) -> Result<&'a mut Worksheet, XlsxError> {
    let heading = text_format()
        .set_bold()
        .set_font_color(Color::White)
        .set_background_color(Color::RGB(0x1F3A5F));
    let sheet = workbook.add_worksheet().set_name(name)?;
    for (column, &(title, width)) in (0..).zip(columns) {
        sheet
            .write_string_with_format(0, column, title, &heading)?
            .set_column_width(column, width)?;
    }
    // Bold headings are wider, and a filter's button covers their ends.
    let lines = columns.iter().map(|&(title, width)| lines(title, width.saturating_sub(1)));
    make_room(sheet, 0, lines.max().unwrap_or(1))?;
    sheet.set_header(format!(
        "&L{}&C{}&R&A",
        escaped(&crate::terminal::title(part)),
        marking(part)
    ));
    sheet.set_footer(footer("", part));
    sheet
        .set_landscape()
        .set_margins(0.4, 0.4, 0.7, 0.7, 0.3, 0.3)
        .set_print_fit_to_pages(1, 0)
        .set_repeat_rows(0, 0)?;
    Ok(sheet)
}

pub(crate) fn write_text(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    text: &str,
    format: &Format,
) -> Result<(), XlsxError> {
    match text.char_indices().nth(MAX_CHARACTERS - 1) {
        Some((end, _)) => {
            sheet.write_string_with_format(row, column, format!("{}…", &text[..end]), format)
        }
        None => sheet.write_string_with_format(row, column, text, format),
    }
    .map(drop)
}

/// How many lines `text` takes in a column that is `width` digits wide.
pub(crate) fn lines(text: &str, width: u8) -> usize {
    let width = usize::from(width).max(1);
    let of_paragraph = |paragraph: &str| {
        let (mut lines, mut used) = (1, 0);
        for word in paragraph.split(' ').map(UnicodeWidthStr::width) {
            if used > 0 && used + word > width {
                (lines, used) = (lines + 1, 0);
            }
            let overflow = word.saturating_sub(1) / width;
            (lines, used) = (lines + overflow, used + word - overflow * width + 1);
        }
        lines
    };
    text.split('\n').map(of_paragraph).sum()
}

/// Not every program grows a row to fit its wrapped text when it opens the file.
pub(crate) fn make_room(sheet: &mut Worksheet, row: u32, lines: usize) -> Result<(), XlsxError> {
    if lines > 1 {
        sheet.set_row_height(row, (LINE_HEIGHT * lines as f64 + PADDING).min(MAX_ROW_HEIGHT))?;
    }
    Ok(())
}

/// A sheet that has only text.
pub(crate) fn add_sheet<const N: usize>(
    workbook: &mut Workbook,
    name: &str,
    columns: &[(&str, u8); N],
    part: &Part,
    rows: impl Iterator<Item = [String; N]>,
) -> Result<(), XlsxError> {
    let (sheet, format) = (start_sheet(workbook, name, columns, part)?, text_format());
    for (row, texts) in (1..).zip(rows) {
        (0..)
            .zip(&texts)
            .try_for_each(|(column, text)| write_text(sheet, row, column, text, &format))?;
        let needed = texts.iter().zip(columns).map(|(text, &(_, width))| lines(text, width));
        make_room(sheet, row, needed.max().unwrap_or(1))?;
    }
    Ok(())
}

/// In a page header `&` begins a code, and the whole has room for 255 characters.
fn escaped(text: &str) -> String {
    text.chars().take(55).collect::<String>().replace('&', "&&")
}

fn marking(part: &Part) -> String {
    escaped(part.marking.as_deref().unwrap_or_default())
}

pub(crate) fn footer(remark: &str, part: &Part) -> String {
    format!("&L{remark}&C{}&RPage &P of &N", marking(part))
}
