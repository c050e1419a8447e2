//! Wraps the cells of a row into lines, and splits a row that is too tall.

use std::collections::VecDeque;

use super::drawing::Point;
use super::font::CAP_HEIGHT_EMS;
use super::{Cell, CellItem, Color, Pen, Row, TextStyle, VectorDrawing};

/// The horizontal and the vertical space between a cell's border and its contents.
pub(super) const CELL_PADDING_POINTS: Point = [3.0, 2.2];
pub(super) const BORDER_PEN: Pen = Pen { width: 0.4, color: Color(0x59636E) };
pub(super) const SMALL_TEXT_SCALE: f32 = 0.87;
/// The height of a line, as a multiple of the font size.
const LINE_SPACING_FACTOR: f32 = 1.25;
/// The space above and below a drawing.
const DRAWING_CLEARANCE: f32 = 0.5;
/// A drawing or a number that is scaled down further than this is illegible.
const MIN_LEGIBLE_SCALE: f32 = 0.6;
const MAX_DRAWING_HEIGHT: f32 = 260.0;
/// In a taller row, cells start at the top and are not centered.
const MAX_CENTERED_HEIGHT: f32 = 70.0;

#[derive(Clone)]
pub(super) struct TextLine<'a> {
    /// Includes the space or line break that ends the line, so that the lines join to give the
    /// cell's text.
    pub text: String,
    pub style: TextStyle,
    /// A drawing that is shown in place of the text, and its scale.
    pub drawing: Option<(&'a VectorDrawing, f32)>,
}

pub(super) struct CellLayout<'a> {
    pub cell: &'a Cell,
    pub width: f32,
    pub label: Vec<TextLine<'a>>,
    pub lines: VecDeque<TextLine<'a>>,
}

pub(super) struct RowLayout<'a> {
    pub cells: Vec<CellLayout<'a>>,
    min_height: f32,
}

/// The scale at which a drawing or a number fits in `available_width`, if it is then still legible.
pub(super) fn scale_to_fit([width, height]: Point, available_width: f32) -> Option<f32> {
    let scale = (available_width / width).min(1.0);
    (scale >= MIN_LEGIBLE_SCALE).then(|| scale.min(MAX_DRAWING_HEIGHT / height))
}

/// Breaks at spaces, and inside a word only if it is wider than a line.
pub(super) fn wrap_lines(
    text: &str,
    style: TextStyle,
    available_width: f32,
) -> Vec<TextLine<'static>> {
    let mut lines = Vec::new();
    let mut end_line = |text: &mut String| {
        lines.push(TextLine { text: std::mem::take(text), style, drawing: None });
    };
    let mut line = String::new();
    let mut used_width = 0.0;
    let words = text.split_inclusive([' ', '\n']).flat_map(|word| {
        // A line may break after a hyphen in a UUID, but never after the minus sign of a number.
        let is_compound = word.starts_with(char::is_alphanumeric)
            && !word.contains('/')
            && style.text_width(word) > available_width;
        word.split_inclusive(move |character| is_compound && character == '-')
    });
    for word in words {
        let width = style.text_width(word.trim_end_matches([' ', '\n']));
        if used_width > 0.0 && used_width + width > available_width {
            end_line(&mut line);
            used_width = 0.0;
        }
        for character in word.chars() {
            let advance = if character == '\n' { 0.0 } else { style.advance_width(character) };
            if used_width > 0.0
                && used_width + advance > available_width + 0.01
                && !matches!(character, ' ' | '\n')
            {
                end_line(&mut line);
                used_width = 0.0;
            }
            line.push(character);
            used_width += advance;
            if character == '\n' {
                end_line(&mut line);
                used_width = 0.0;
            }
        }
    }
    if !line.is_empty() {
        end_line(&mut line);
    }
    lines
}

impl TextLine<'_> {
    pub fn height(&self) -> f32 {
        let drawing_height =
            self.drawing.map(|(drawing, scale)| drawing.height * scale + 2.0 * DRAWING_CLEARANCE);
        drawing_height.unwrap_or(self.style.size * LINE_SPACING_FACTOR)
    }

    /// Paints the line in a space that is `available_width` wide, starting at that space's top left
    /// corner.
    pub fn paint(
        &self,
        page: &mut VectorDrawing,
        [left, top]: Point,
        available_width: f32,
        is_centered: bool,
    ) {
        let left_edge =
            |width: f32| left + if is_centered { (available_width - width) / 2.0 } else { 0.0 };
        if let Some((drawing, scale)) = self.drawing {
            return page.insert_drawing(
                drawing,
                [left_edge(drawing.width * scale), top + DRAWING_CLEARANCE],
                scale,
            );
        }
        let text = self.text.trim_end_matches([' ', '\n']);
        let baseline = top + self.style.size * (LINE_SPACING_FACTOR + CAP_HEIGHT_EMS) / 2.0;
        page.draw_text([left_edge(self.style.text_width(text)), baseline], text, self.style);
    }
}

impl<'a> CellLayout<'a> {
    /// Wraps text to `usable_width_fraction` of the width. That is below 1 where the text will be shown
    /// in another font.
    pub fn new(cell: &'a Cell, width: f32, usable_width_fraction: f32) -> Self {
        let available_width = width - 2.0 * CELL_PADDING_POINTS[0];
        let style = cell.emphasis.text_style();
        let mut lines = VecDeque::new();
        for item in &cell.items {
            let text = item.to_text() + "\n";
            let (size, drawing) = match item {
                CellItem::Number(..) => {
                    (Some([style.text_width(text.trim_end()), style.size]), None)
                }
                CellItem::Drawing(drawing) => {
                    (Some([drawing.width, drawing.height]), Some(drawing))
                }
                CellItem::Text(_) | CellItem::SmallText(_) => (None, None),
            };
            if let Some(scale) = size.and_then(|size| scale_to_fit(size, available_width)) {
                let drawing = drawing.map(|drawing| (drawing, scale));
                lines.push_back(TextLine { text, style: style.scaled(scale), drawing });
            } else {
                let factor =
                    if matches!(item, CellItem::SmallText(_)) { SMALL_TEXT_SCALE } else { 1.0 };
                lines.extend(wrap_lines(
                    &text,
                    style.scaled(factor),
                    available_width * usable_width_fraction,
                ));
            }
        }
        let color = if style.color == Color::WHITE { style.color } else { TextStyle::LABEL.color };
        let label = cell.label.as_deref().unwrap_or_default();
        Self {
            cell,
            width,
            label: wrap_lines(
                label,
                TextStyle { color, ..TextStyle::LABEL },
                available_width * usable_width_fraction,
            ),
            lines,
        }
    }

    pub fn label_height(&self) -> f32 {
        self.label.iter().map(TextLine::height).sum()
    }

    /// Even an empty cell has room for one line.
    pub fn content_height(&self) -> f32 {
        self.lines
            .iter()
            .map(TextLine::height)
            .sum::<f32>()
            .max(TextStyle::BODY.size * LINE_SPACING_FACTOR)
    }

    pub fn text(&self) -> String {
        let text: String = self.lines.iter().map(|line| line.text.as_str()).collect();
        text.strip_suffix('\n').unwrap_or(&text).to_owned()
    }

    pub fn is_top_aligned(&self, height: f32) -> bool {
        self.cell.label.is_some() || height > MAX_CENTERED_HEIGHT
    }

    /// Paints the cell's contents, without its background or its borders.
    pub fn paint(&self, page: &mut VectorDrawing, [left, top]: Point, height: f32) {
        let top_margin = if self.is_top_aligned(height) {
            CELL_PADDING_POINTS[1]
        } else {
            (height - self.content_height()) / 2.0
        };
        let mut y = top + top_margin;
        for line in self.label.iter().chain(&self.lines) {
            let available_width = self.width - 2.0 * CELL_PADDING_POINTS[0];
            line.paint(
                page,
                [left + CELL_PADDING_POINTS[0], y],
                available_width,
                self.cell.is_centered,
            );
            y += line.height();
        }
    }
}

impl<'a> RowLayout<'a> {
    pub fn new(row: &'a Row, width: f32) -> Self {
        let cells =
            row.cells.iter().map(|(fraction, cell)| CellLayout::new(cell, fraction * width, 1.0));
        Self::from_cells(cells.collect(), row.min_height)
    }

    pub fn from_cells(cells: Vec<CellLayout<'a>>, min_height: f32) -> Self {
        Self { cells, min_height }
    }

    pub fn height(&self) -> f32 {
        let content_heights =
            self.cells.iter().map(|cell| cell.label_height() + cell.content_height());
        content_heights
            .map(|height| height + 2.0 * CELL_PADDING_POINTS[1])
            .fold(self.min_height, f32::max)
    }

    /// Removes and returns the lines that fit in `height`, and at least one line of each cell.
    pub fn split_off_top(&mut self, height: f32) -> Self {
        let mut top_cells = Vec::with_capacity(self.cells.len());
        for cell in &mut self.cells {
            let mut remaining_height = height - 2.0 * CELL_PADDING_POINTS[1] - cell.label_height();
            let mut line_count = 0;
            for line in &cell.lines {
                remaining_height -= line.height();
                if remaining_height < 0.0 && line_count > 0 {
                    break;
                }
                line_count += 1;
            }
            let lines = cell.lines.drain(..line_count).collect();
            top_cells.push(CellLayout {
                cell: cell.cell,
                width: cell.width,
                label: cell.label.clone(),
                lines,
            });
        }
        Self::from_cells(top_cells, std::mem::take(&mut self.min_height))
    }

    pub fn is_empty(&self) -> bool {
        self.cells.iter().all(|cell| cell.lines.is_empty())
    }

    /// Paints the row and returns its height.
    pub fn paint(&self, page: &mut VectorDrawing, [mut left, top]: Point) -> f32 {
        let height = self.height();
        for cell in &self.cells {
            let background = cell.cell.emphasis.background();
            let background_fill = (background != Color::WHITE).then_some(background);
            page.draw_rectangle(
                [left, top],
                [cell.width, height],
                Some(BORDER_PEN),
                background_fill,
            );
            cell.paint(page, [left, top], height);
            left += cell.width;
        }
        height
    }
}
