//! Lays a section out on pages. Each page is a drawing.

use super::font::sanitize_text;
use super::typeset::{RowLayout, wrap_lines};
use super::{
    BLOCK_GAP_POINTS, Block, Cell, Document, Emphasis, PAGE_MARGIN_POINTS,
    ROWS_KEPT_WITH_CLOSING_BLOCKS, Row, Section, TextStyle, VectorDrawing,
};

/// The space beside the title for a sheet number, such as `Sheet 10 of 12`.
const SHEET_NUMBER_WIDTH: f32 = 70.0;
/// A longer marking or a taller header is printed in full only once, to leave room for the content.
const MAX_MARKING_LINES: usize = 8;
const MAX_REPEATED_HEADER_HEIGHT: f32 = 170.0;
/// A row that is too tall for any page starts on the current page if this much height remains.
const MIN_SPLIT_HEIGHT: f32 = 60.0;

struct Paginator {
    /// What every page starts with: the marking, the title and the header.
    template: VectorDrawing,
    /// The top and the bottom of the area for content.
    top: f32,
    bottom: f32,
    width: f32,
    finished_pages: Vec<VectorDrawing>,
    page: VectorDrawing,
    /// Where the next row goes on `page`.
    y: f32,
}

/// The last rows of a table, which share a page with the blocks that close the section.
#[derive(Clone, Copy)]
struct TableEnding {
    first_row: usize,
    /// The height from the top of that row to the end of the section.
    height: f32,
}

pub(super) fn paginate(document: &Document, section: &Section) -> Vec<VectorDrawing> {
    let [page_width, page_height] = document.paper.size_points();
    let width = document.paper.content_width();
    let mut template = VectorDrawing::new(page_width, page_height, "");
    let mut top = PAGE_MARGIN_POINTS - BLOCK_GAP_POINTS;
    let mut unrepeated_rows = Vec::new();
    if let Some(marking) = &document.security_marking {
        let mut lines = wrap_lines(&sanitize_text(marking), Emphasis::Bold.text_style(), width);
        if lines.len() > MAX_MARKING_LINES {
            lines.truncate(MAX_MARKING_LINES);
            lines[MAX_MARKING_LINES - 1].text = "(the full marking starts on sheet 1)".into();
            unrepeated_rows.push(Row::with_equal_widths([Cell::field("Marking", marking)]));
        }
        for line in lines {
            line.paint(&mut template, [PAGE_MARGIN_POINTS, top], width, true);
            top += line.height();
        }
    }
    let title_baseline = top + TextStyle::TITLE.size;
    for line in wrap_lines(&section.title, TextStyle::TITLE, width - SHEET_NUMBER_WIDTH) {
        line.paint(&mut template, [PAGE_MARGIN_POINTS, top + 1.0], width, false);
        top += line.height();
    }
    top += 4.0;
    let page_header = lay_out_rows(&section.page_header, width);
    if total_height(&page_header) > MAX_REPEATED_HEADER_HEIGHT {
        unrepeated_rows.extend(section.page_header.iter().cloned());
    } else {
        for row in &page_header {
            top += row.paint(&mut template, [PAGE_MARGIN_POINTS, top]);
        }
        top += BLOCK_GAP_POINTS;
    }

    let mut paginator = Paginator {
        page: template.clone(),
        template,
        top,
        bottom: page_height - PAGE_MARGIN_POINTS,
        width,
        finished_pages: Vec::new(),
        y: top,
    };
    paginator.add_block(&Block::row_group(unrepeated_rows), None);
    let block_height =
        |block: &Block| BLOCK_GAP_POINTS + total_height(&lay_out_rows(&block.rows, width));
    for (index, block) in section.blocks.iter().enumerate() {
        let closing_height = (section.last_table_if_blocks_follow() == Some(index))
            .then(|| section.blocks[index + 1..].iter().map(block_height).sum());
        paginator.add_block(block, closing_height);
    }
    paginator.finish_page();

    let mut pages = paginator.finished_pages;
    let count = pages.len();
    for (number, page) in (1..).zip(&mut pages) {
        let text = format!("Sheet {number} of {count}");
        page.draw_text(
            [PAGE_MARGIN_POINTS + width - TextStyle::BODY.text_width(&text), title_baseline],
            &text,
            TextStyle::BODY,
        );
    }
    pages
}

fn lay_out_rows(rows: &[Row], width: f32) -> Vec<RowLayout<'_>> {
    rows.iter().map(|row| RowLayout::new(row, width)).collect()
}

fn total_height(rows: &[RowLayout]) -> f32 {
    rows.iter().map(RowLayout::height).sum()
}

/// Keeps as many of the last rows as fit on one page together with the closing blocks.
fn table_ending(rows: &[RowLayout], closing_height: f32, max_height: f32) -> Option<TableEnding> {
    (rows.len().saturating_sub(ROWS_KEPT_WITH_CLOSING_BLOCKS)..rows.len())
        .map(|first_row| TableEnding {
            first_row,
            height: closing_height + total_height(&rows[first_row..]),
        })
        .find(|ending| ending.height <= max_height)
}

impl Paginator {
    fn finish_page(&mut self) {
        self.finished_pages.push(std::mem::replace(&mut self.page, self.template.clone()));
        self.y = self.top;
    }

    /// Starts a new page, and repeats a table's headings on it.
    fn continue_on_new_page(&mut self, column_headings: Option<&RowLayout>) {
        self.finish_page();
        if let Some(column_headings) = column_headings {
            self.paint_row(column_headings);
        }
    }

    fn paint_row(&mut self, row: &RowLayout) {
        self.y += row.paint(&mut self.page, [PAGE_MARGIN_POINTS, self.y]);
    }

    /// `closing_height` is the height of the blocks that must share a page with this block's last rows.
    fn add_block(&mut self, block: &Block, closing_height: Option<f32>) {
        if block.rows.is_empty() && !block.is_table() {
            return;
        }
        let column_headings =
            block.column_headings.as_ref().map(|row| RowLayout::new(row, self.width));
        let column_headings = column_headings.as_ref();
        let rows = lay_out_rows(&block.rows, self.width);
        let headings_height = column_headings.map_or(0.0, RowLayout::height);
        let max_height = self.bottom - self.top - headings_height;
        let ending = closing_height.and_then(|height| table_ending(&rows, height, max_height));

        // A table needs room for its first row, and a group needs room for all its rows.
        let start_height = match ending {
            Some(TableEnding { first_row: 0, height }) => height,
            _ if column_headings.is_some() => rows.first().map_or(0.0, RowLayout::height),
            _ => total_height(&rows),
        };
        let needed_height = if start_height > max_height { MIN_SPLIT_HEIGHT } else { start_height };
        if self.y + headings_height + needed_height > self.bottom {
            self.finish_page();
        }
        if let Some(column_headings) = column_headings {
            self.paint_row(column_headings);
        }
        for (index, row) in rows.into_iter().enumerate() {
            let ending_overflows = ending.is_some_and(|ending| {
                ending.first_row == index && self.y + ending.height > self.bottom
            });
            if index > 0 && ending_overflows {
                self.continue_on_new_page(column_headings);
            }
            self.add_row(row, column_headings, max_height);
        }
        self.y += BLOCK_GAP_POINTS;
    }

    /// Moves a row that does not fit to the next page. A row taller than `max_height` is split.
    fn add_row(
        &mut self,
        mut row: RowLayout,
        column_headings: Option<&RowLayout>,
        max_height: f32,
    ) {
        while self.y + row.height() > self.bottom {
            let remaining_height = self.bottom - self.y;
            if row.height() > max_height
                && remaining_height >= MIN_SPLIT_HEIGHT.min(max_height - 1.0)
            {
                self.paint_row(&row.split_off_top(remaining_height));
                if row.is_empty() {
                    break;
                }
                if let Some(first_cell) = row.cells.first_mut().filter(|cell| cell.lines.is_empty())
                {
                    first_cell.lines.extend(
                        wrap_lines("(continued)", TextStyle::LABEL, first_cell.width).drain(..1),
                    );
                }
            }
            self.continue_on_new_page(column_headings);
            if row.height() <= max_height {
                break;
            }
        }
        self.paint_row(&row);
    }
}
