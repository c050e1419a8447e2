//! A document as a workbook: a sheet for each section, set up to print.

mod formats;
mod printing;

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::ops::Range;

use rust_xlsxwriter::{
    Format, FormatAlign, FormatBorder, IgnoreError, Image, ObjectMovement, Workbook, Worksheet,
    XlsxError,
};

use super::font::sanitize_text;
use super::typeset::{CELL_PADDING_POINTS, CellLayout, RowLayout, wrap_lines};
use super::{
    BLOCK_GAP_POINTS, CellItem, Document, Emphasis, Paper, ROWS_KEPT_WITH_CLOSING_BLOCKS, Row,
    Section, TextStyle, VectorDrawing, raster,
};
use crate::sheets::{save_workbook, write_text_cell};
use formats::{bordered_format, font_format};

/// A sheet is larger than a page, to be read on a screen, and is printed to fit.
const SHEET_ZOOM_FACTOR: f32 = 1.2;
const PIXELS_PER_POINT: f32 = SHEET_ZOOM_FACTOR * 96.0 / 72.0;
/// A spreadsheet shows text in its own font, so rows are made taller by this factor.
const ROW_HEIGHT_FACTOR: f32 = 1.04;
/// A taller row is split, because Excel allows at most 409 points after the zoom.
const MAX_ROW_HEIGHT_POINTS: f32 = 300.0;
/// More pictures than this would make a workbook too slow to open. Such a workbook gets only the
/// cells' text.
const MAX_PICTURES: usize = 10_000;
/// The gap around a picture, in pixels. Programs place pictures a little differently, and a picture
/// must not hide a border.
const PICTURE_INSET_PIXELS: u32 = 3;

/// Cells with the same key look the same, and so share one picture.
#[derive(Clone, PartialEq, Eq, Hash)]
struct PictureKey {
    text: String,
    /// The width and the height, in pixels.
    size: [u32; 2],
    emphasis: Emphasis,
}

type PictureByKey = HashMap<PictureKey, Image>;

/// The columns that a cell covers. `end` is the first column after the cell.
#[derive(Clone, Copy)]
struct ColumnSpan {
    first: u16,
    end: u16,
}

struct SheetWriter<'a> {
    sheet: &'a mut Worksheet,
    /// The edges of the columns, in pixels from the left.
    column_edges: Vec<u32>,
    /// The index of the row that is being written.
    row: u32,
    /// The height of each row that has been written, in pixels.
    row_heights: Vec<u32>,
    /// Ranges of rows that a page break should not split.
    unbroken_ranges: Vec<Range<u32>>,
    picture_by_key: Option<&'a mut PictureByKey>,
}

pub(super) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let cells = document.sections.iter().flat_map(all_rows).flat_map(|row| &row.cells);
    let items = cells.flat_map(|(_, cell)| &cell.items);
    let drawing_count = items.filter(|item| matches!(item, CellItem::Drawing(_))).count();
    let mut picture_by_key = (drawing_count <= MAX_PICTURES).then(PictureByKey::new);
    let mut used_names = HashSet::new();
    let add_sheets = |workbook: &mut Workbook| {
        // Column widths are counted in this font's digits, and every system has Arial or a
        // font with the same metrics.
        workbook.set_default_format(
            &Format::new().set_font_name("Arial").set_font_size(10),
            17,
            64,
        )?;
        for section in &document.sections {
            let name = unique_sheet_name(&section.sheet_name, &mut used_names);
            let writer = SheetWriter {
                sheet: workbook.add_worksheet().set_name(name)?,
                column_edges: column_edges(section, document.paper),
                row: 0,
                row_heights: Vec::new(),
                unbroken_ranges: Vec::new(),
                picture_by_key: picture_by_key.as_mut(),
            };
            writer.write_section(document, section)?;
        }
        Ok(())
    };
    save_workbook(add_sheets, out)
}

fn all_rows(section: &Section) -> impl Iterator<Item = &Row> {
    let block_rows =
        section.blocks.iter().flat_map(|block| block.column_headings.iter().chain(&block.rows));
    section.page_header.iter().chain(block_rows)
}

/// Returns a name that Excel accepts, and that no other sheet has.
fn unique_sheet_name(wanted_name: &str, used_names: &mut HashSet<String>) -> String {
    let sanitize = |character: char| {
        let is_allowed =
            character.len_utf16() == 1 && character.is_alphanumeric() || " .-_".contains(character);
        if is_allowed { character } else { '_' }
    };
    let base_name: String = wanted_name.chars().map(sanitize).take(24).collect();
    let mut name = base_name.clone();
    let mut number = 1;
    while !used_names.insert(name.to_lowercase()) {
        number += 1;
        name = format!("{base_name} ({number})");
    }
    name
}

/// The row with the most cells gives the sheet its columns, so that no cell of a table is merged.
fn column_edges(section: &Section, paper: Paper) -> Vec<u32> {
    let mut column_edges = vec![0];
    if let Some(row) = all_rows(section).min_by_key(|row| Reverse(row.cells.len())) {
        let mut right = 0.0;
        for (fraction, _) in &row.cells {
            right += fraction * paper.content_width() * PIXELS_PER_POINT;
            column_edges.push(right.round() as u32);
        }
    }
    column_edges
}

impl SheetWriter<'_> {
    fn write_section(mut self, document: &Document, section: &Section) -> Result<(), XlsxError> {
        for (column, edge_pair) in (0..).zip(self.column_edges.windows(2)) {
            self.sheet.set_column_width_pixels(column, edge_pair[1] - edge_pair[0])?;
        }
        if let Some(marking) = &document.security_marking {
            self.write_banner(marking, Emphasis::Bold.text_style(), FormatAlign::Center)?;
        }
        self.write_banner(&section.title, TextStyle::TITLE, FormatAlign::Left)?;
        // The rows that each page repeats may end after the title, after the header, or after the
        // headings of a table that is the section's first block and its only table.
        let mut repeatable_row_counts = vec![self.row];
        for row in &section.page_header {
            self.write_row(row)?;
        }
        repeatable_row_counts.push(self.row);
        let table_count = section.blocks.iter().filter(|block| block.is_table()).count();
        // From each of these rows to the end of the section, there should be no page break.
        let mut unbroken_ending_first_rows = Vec::new();
        for (block_index, block) in section.blocks.iter().enumerate() {
            self.end_row((BLOCK_GAP_POINTS * PIXELS_PER_POINT) as u32)?;
            let block_start = self.row;
            if let Some(column_headings) = &block.column_headings {
                self.write_row(column_headings)?;
                if block_index == 0 && table_count == 1 {
                    repeatable_row_counts.push(self.row);
                }
            }
            let precedes_closing_blocks =
                section.last_table_if_blocks_follow() == Some(block_index);
            for (row_index, row) in block.rows.iter().enumerate() {
                if precedes_closing_blocks
                    && row_index + ROWS_KEPT_WITH_CLOSING_BLOCKS >= block.rows.len()
                {
                    let includes_headings =
                        row_index == 0 && repeatable_row_counts.last() != Some(&self.row);
                    unbroken_ending_first_rows.push(if includes_headings {
                        block_start
                    } else {
                        self.row
                    });
                }
                self.write_row(row)?;
            }
            if !block.is_table() {
                self.unbroken_ranges.push(block_start..self.row);
            }
        }
        self.unbroken_ranges
            .extend(unbroken_ending_first_rows.into_iter().map(|start| start..self.row));
        let last_column = self.column_edges.len() as u16 - 2;
        let repeated_row_count =
            printing::repeated_row_count(&repeatable_row_counts, &self.row_heights);
        let repeats_headings = repeatable_row_counts.get(2) == Some(&repeated_row_count);
        if repeats_headings {
            self.sheet.set_freeze_panes(repeated_row_count, 0)?;
        }
        printing::set_up_pages(
            self.sheet,
            document.paper,
            &self.row_heights,
            repeated_row_count,
            &self.unbroken_ranges,
        )?;
        self.sheet
            .set_screen_gridlines(false)
            .set_print_area(0, 0, self.row - 1, last_column)?
            .ignore_error_range(0, 0, self.row - 1, last_column, IgnoreError::NumberStoredAsText)?;
        Ok(())
    }

    fn end_row(&mut self, pixels: u32) -> Result<(), XlsxError> {
        self.sheet.set_row_height_pixels(self.row, pixels)?;
        self.row_heights.push(pixels);
        self.row += 1;
        Ok(())
    }

    fn write_merged_text(
        &mut self,
        ColumnSpan { first, end }: ColumnSpan,
        text: &str,
        format: &Format,
    ) -> Result<(), XlsxError> {
        if end > first + 1 {
            self.sheet.merge_range(self.row, first, self.row, end - 1, "", format)?;
        }
        write_text_cell(self.sheet, self.row, first, text, format)
    }

    /// Writes text across the full width of the sheet.
    fn write_banner(
        &mut self,
        text: &str,
        style: TextStyle,
        align: FormatAlign,
    ) -> Result<(), XlsxError> {
        let format =
            font_format(style).set_text_wrap().set_align(align).set_align(FormatAlign::Top);
        let column_count = self.column_edges.len() - 1;
        let available_width = self.column_edges[column_count] as f32 / PIXELS_PER_POINT
            * formats::usable_width_fraction(text);
        for lines in wrap_lines(&sanitize_text(text), style, available_width).chunks(20) {
            let text: String = lines.iter().map(|line| line.text.as_str()).collect();
            let height =
                lines.iter().map(|line| line.height()).sum::<f32>() + 2.0 * CELL_PADDING_POINTS[1];
            self.write_merged_text(
                ColumnSpan { first: 0, end: column_count as u16 },
                &text,
                &format,
            )?;
            self.end_row((height * ROW_HEIGHT_FACTOR * PIXELS_PER_POINT) as u32)?;
        }
        Ok(())
    }

    /// Ends each cell at the nearest column edge that leaves a column for each cell after it.
    fn column_spans(&self, row: &Row) -> Vec<ColumnSpan> {
        let column_count = self.column_edges.len() - 1;
        let mut spans = Vec::with_capacity(row.cells.len());
        let mut first = 0;
        let mut right = 0.0;
        for (index, (fraction, _)) in row.cells.iter().enumerate() {
            right += fraction * self.column_edges[column_count] as f32;
            let possible_ends = first + 1..=column_count + index + 1 - row.cells.len();
            let end = possible_ends
                .min_by_key(|&end| self.column_edges[end].abs_diff(right as u32))
                .unwrap_or(column_count);
            spans.push(ColumnSpan { first: first as u16, end: end as u16 });
            first = end;
        }
        spans
    }

    fn write_row(&mut self, row: &Row) -> Result<(), XlsxError> {
        let spans = self.column_spans(row);
        let cells = row.cells.iter().zip(&spans).map(|((_, cell), &ColumnSpan { first, end })| {
            let pixels =
                self.column_edges[usize::from(end)] - self.column_edges[usize::from(first)];
            let text: String = cell.items.iter().map(CellItem::to_text).collect();
            CellLayout::new(
                cell,
                pixels as f32 / PIXELS_PER_POINT,
                formats::usable_width_fraction(&text),
            )
        });
        let mut cells: Vec<_> = cells.collect();
        // Labels have a row of their own, so that a field's value is a cell that can be typed in.
        let label_height = cells.iter().map(CellLayout::label_height).fold(0.0, f32::max);
        if label_height > 0.0 {
            for (layout, &span) in cells.iter_mut().zip(&spans) {
                let style =
                    layout.label.drain(..).next().map_or(TextStyle::LABEL, |line| line.style);
                let format =
                    bordered_format(layout.cell, style).set_border_bottom(FormatBorder::None);
                let label = layout.cell.label.as_deref().unwrap_or_default();
                self.write_merged_text(
                    span,
                    label,
                    &format.set_text_wrap().set_align(FormatAlign::Top),
                )?;
            }
            self.end_row(((label_height + CELL_PADDING_POINTS[1]) * PIXELS_PER_POINT) as u32)?;
        }
        let mut remaining_layout = RowLayout::from_cells(cells, row.min_height - label_height);
        loop {
            let top_layout = remaining_layout.split_off_top(MAX_ROW_HEIGHT_POINTS);
            let pixels = (top_layout.height() * ROW_HEIGHT_FACTOR * PIXELS_PER_POINT).ceil() as u32;
            for (layout, &span) in top_layout.cells.iter().zip(&spans) {
                self.write_cell_contents(layout, span, pixels, label_height > 0.0)?;
            }
            self.end_row(pixels)?;
            if remaining_layout.is_empty() {
                return Ok(());
            }
        }
    }

    /// `has_label` says that the row above holds the label, with no border between the two.
    fn write_cell_contents(
        &mut self,
        layout: &CellLayout,
        span: ColumnSpan,
        height_pixels: u32,
        has_label: bool,
    ) -> Result<(), XlsxError> {
        let cell = layout.cell;
        let text = layout.text();
        let has_drawing = layout.lines.iter().any(|line| line.drawing.is_some());
        let has_picture =
            has_drawing && self.picture_by_key.is_some() && TextStyle::BODY.has_glyphs_for(&text);
        let style = if has_picture {
            // The text under a picture is small, so that none of it shows around the picture.
            cell.emphasis.text_style().scaled(0.8)
        } else {
            layout.lines.front().map_or(cell.emphasis.text_style(), |line| line.style)
        };
        let is_top_aligned = layout.is_top_aligned(height_pixels as f32 / PIXELS_PER_POINT);
        let vertical_align =
            if is_top_aligned { FormatAlign::Top } else { FormatAlign::VerticalCenter };
        let mut format = bordered_format(cell, style).set_align(vertical_align);
        if has_label {
            format = format.set_border_top(FormatBorder::None);
        }
        let wrapping_format = format.clone().set_text_wrap();
        self.write_merged_text(span, &text, &wrapping_format)?;
        let runs = formats::rich_text_runs(layout);
        if runs.len() > 1 && !has_picture {
            let runs: Vec<_> = runs.iter().map(|(format, text)| (format, text.as_str())).collect();
            self.sheet.write_rich_string_with_format(
                self.row,
                span.first,
                &runs,
                &wrapping_format,
            )?;
        }
        // The continuation of a split row has no text, and must not repeat the number.
        let number = if text.is_empty() { None } else { formats::number_with_format(cell) };
        if let Some((value, number_format)) = number {
            let format = format.set_num_format(number_format).set_shrink();
            self.sheet.write_number_with_format(self.row, span.first, value, &format)?;
        }
        if has_picture {
            self.insert_picture(layout, text, span.first, height_pixels)?;
        }
        Ok(())
    }

    /// Covers a cell with a picture of its contents.
    fn insert_picture(
        &mut self,
        layout: &CellLayout,
        text: String,
        column: u16,
        height_pixels: u32,
    ) -> Result<(), XlsxError> {
        let Some(picture_by_key) = self.picture_by_key.as_mut() else { return Ok(()) };
        let width_pixels = (layout.width * PIXELS_PER_POINT).round() as u32;
        let size = [width_pixels, height_pixels].map(|pixels| pixels - 2 * PICTURE_INSET_PIXELS);
        let key = PictureKey { text, size, emphasis: layout.cell.emphasis };
        if !picture_by_key.contains_key(&key) {
            let [width, height] = size.map(|pixels| pixels as f32 / PIXELS_PER_POINT);
            let mut drawing = VectorDrawing::new(width, height, "");
            let top_left = [-(PICTURE_INSET_PIXELS as f32) / PIXELS_PER_POINT; 2];
            layout.paint(&mut drawing, top_left, height_pixels as f32 / PIXELS_PER_POINT);
            let Some(png) = raster::render_png(&drawing, key.emphasis.background()) else {
                return Ok(());
            };
            let picture = Image::new_from_buffer(&png)?
                .set_scale_to_size(size[0], size[1], false)
                .set_object_movement(ObjectMovement::MoveAndSizeWithCells)
                .set_alt_text(key.text.chars().take(200).collect::<String>());
            picture_by_key.insert(key.clone(), picture);
        }
        self.sheet
            .insert_image_with_offset(
                self.row,
                column,
                &picture_by_key[&key],
                PICTURE_INSET_PIXELS,
                PICTURE_INSET_PIXELS,
            )
            .map(drop)
    }
}
