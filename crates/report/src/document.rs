//! A printed document, described once for PDF, HTML and workbooks: sections of rows of cells.
//!
//! Lengths are in points. A cell holds text, numbers and vector drawings, so a chart is a cell too.

mod cell;
mod color;
mod drawing;
mod font;
mod html;
mod pages;
mod pdf;
mod raster;
mod typeset;
mod xlsx;

use std::io::{self, Write};

pub(crate) use cell::{Cell, CellItem, Emphasis};
pub(crate) use color::Color;
pub(crate) use drawing::{Pen, VectorDrawing};
pub(crate) use font::{CAP_HEIGHT_EMS, TextStyle};

const PAGE_MARGIN_POINTS: f32 = 28.0;
/// The vertical space between blocks.
const BLOCK_GAP_POINTS: f32 = 6.0;
/// A section's closing blocks are those after its last table, such as the signature. This many of
/// that table's last rows stay on the same page as the closing blocks, so that nobody signs a page
/// that has no results.
const ROWS_KEPT_WITH_CLOSING_BLOCKS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DocumentFormat {
    Workbook,
    Pdf,
    Html,
}

/// Every page is in landscape orientation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paper {
    A4,
    Letter,
}

pub(crate) struct Document {
    pub title: String,
    /// A security or export-control marking, which is printed on every page.
    pub security_marking: Option<String>,
    pub paper: Paper,
    pub sections: Vec<Section>,
}

/// One form. It starts a new page, and is one sheet of a workbook.
pub(crate) struct Section {
    pub sheet_name: String,
    pub title: String,
    /// The rows that are repeated under the title on each page, such as the part's number and name.
    pub page_header: Vec<Row>,
    pub blocks: Vec<Block>,
}

/// Consecutive rows of a section, which form either a table or a group.
///
/// A table has column headings, and may continue on the next page. A group has no column headings,
/// and stays on one page if it fits.
pub(crate) struct Block {
    /// The row that names a table's columns. It is `None` in a group.
    pub column_headings: Option<Row>,
    pub rows: Vec<Row>,
}

#[derive(Clone)]
pub(crate) struct Row {
    /// Each pair is a fraction of the page's width, and the cell that takes that width.
    pub cells: Vec<(f32, Cell)>,
    /// The row is at least this tall, for example to leave room for a signature.
    pub min_height: f32,
}

impl Paper {
    fn size_points(self) -> [f32; 2] {
        match self {
            Self::A4 => [841.9, 595.3],
            Self::Letter => [792.0, 612.0],
        }
    }

    /// The width between the margins.
    fn content_width(self) -> f32 {
        self.size_points()[0] - 2.0 * PAGE_MARGIN_POINTS
    }
}

impl Document {
    pub fn write(&self, format: DocumentFormat, out: &mut dyn Write) -> io::Result<()> {
        match format {
            DocumentFormat::Workbook => xlsx::write(self, out),
            DocumentFormat::Pdf => pdf::write(self, out),
            DocumentFormat::Html => out.write_all(html::render(self).as_bytes()),
        }
    }
}

impl Section {
    /// Returns the index in `blocks` of the last table, if closing blocks follow that table.
    fn last_table_if_blocks_follow(&self) -> Option<usize> {
        let last_table = self.blocks.iter().rposition(Block::is_table)?;
        (last_table + 1 < self.blocks.len()).then_some(last_table)
    }
}

impl Row {
    /// The cells share the width in proportion to their weights.
    pub fn with_weights(cells: impl IntoIterator<Item = (f32, Cell)>) -> Self {
        let mut cells: Vec<_> = cells.into_iter().collect();
        let total_weight: f32 = cells.iter().map(|(weight, _)| weight).sum();
        for (weight, _) in &mut cells {
            *weight /= total_weight;
        }
        Self { cells, min_height: 0.0 }
    }

    pub fn with_equal_widths(cells: impl IntoIterator<Item = Cell>) -> Self {
        Self::with_weights(cells.into_iter().map(|cell| (1.0, cell)))
    }

    pub fn with_min_height(self, min_height: f32) -> Self {
        Self { min_height, ..self }
    }
}

impl Block {
    fn is_table(&self) -> bool {
        self.column_headings.is_some()
    }

    /// Makes a group: rows that have no column headings, and that stay on one page if they fit.
    pub fn row_group(rows: impl IntoIterator<Item = Row>) -> Self {
        Self { column_headings: None, rows: rows.into_iter().collect() }
    }

    /// Makes a table. Each of `columns` is a heading and a relative width. If a column's heading is
    /// empty, the heading to its left spans that column too.
    pub fn table(columns: &[(&str, f32)], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        let mut column_headings: Vec<(f32, Cell)> = Vec::new();
        for &(heading, weight) in columns {
            match column_headings.last_mut() {
                Some((previous_weight, _)) if heading.is_empty() => *previous_weight += weight,
                _ => column_headings.push((
                    weight,
                    Cell::text(heading).with_emphasis(Emphasis::Heading).centered(),
                )),
            }
        }
        let weights = || columns.iter().map(|&(_, weight)| weight);
        let rows = rows.into_iter().map(|cells| Row::with_weights(weights().zip(cells))).collect();
        Self { column_headings: Some(Row::with_weights(column_headings)), rows }
    }
}
