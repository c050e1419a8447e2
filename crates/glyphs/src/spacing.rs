//! Finds the spaces in a row of drawn letters, and gives each glyph the width that a font would.

use std::ops::Range;

use kurbo::{Point, Rect};
use rustc_hash::FxHashMap;

use crate::row::{Cell, Row};
use crate::row_growth::median;
use crate::shape::is_symbol;
use crate::straight_lines::StraightLines;

/// How the letters of one font are set, in cap heights.
#[derive(Clone, Copy)]
pub(crate) struct Spacing {
    /// Between the ink of two wide letters in a word.
    letter_gap: f64,
    pub digit_width: f64,
}

const USUAL_SPACING: Spacing = Spacing { letter_gap: 0.14, digit_width: 0.62 };

/// The spacing of each row. Short rows take that of all rows with their pen and size.
pub(crate) fn measure_spacings(rows: &[Row]) -> Vec<Spacing> {
    let mut by_style: FxHashMap<_, [Vec<f64>; 2]> = FxHashMap::default();
    let mut by_row = Vec::new();
    for row in rows {
        let is_wide = |cell: &Cell| cell.is(char::is_alphanumeric) && !is_narrow(cell);
        let (mut gaps, mut widths) = (Vec::new(), Vec::new());
        if row.pen.is_some() {
            for pair in row
                .cells
                .windows(2)
                .filter(|pair| pair.iter().all(is_wide) && !pair[1].follows_wall)
            {
                gaps.push(pair[1].bounds.x0 - pair[0].bounds.x1);
            }
            let digits = row.cells.iter().filter(|cell| cell.is_one_of("02356789SEPRB"));
            widths.extend(digits.map(|cell| cell.bounds.width()));
        }
        let all = by_style.entry(row.style()).or_default();
        all[0].extend(&gaps);
        all[1].extend(&widths);
        by_row.push([gaps, widths]);
    }
    let low_median = |gaps: &mut Vec<f64>| {
        gaps.sort_by(f64::total_cmp);
        gaps.get(gaps.len() * 2 / 5)
            .map(|gap| gap.clamp(0.05, if gaps.len() > 20 { 0.8 } else { 0.5 }))
    };
    let mut style_spacings = FxHashMap::default();
    for (style, [mut gaps, mut widths]) in by_style {
        let letter_gap = low_median(&mut gaps).unwrap_or(USUAL_SPACING.letter_gap);
        let digit_width = median(&mut widths).unwrap_or(USUAL_SPACING.digit_width);
        style_spacings.insert(style, Spacing { letter_gap, digit_width });
    }
    let mut spacings = Vec::new();
    for (row, [mut gaps, mut widths]) in rows.iter().zip(by_row) {
        let mut spacing = style_spacings[&row.style()];
        if gaps.len() >= 5 {
            spacing.letter_gap = low_median(&mut gaps).unwrap_or(spacing.letter_gap);
        }
        spacing.digit_width = median(&mut widths).unwrap_or(spacing.digit_width);
        spacings.push(spacing);
    }
    spacings
}

/// Marks the cells that a frame's wall parts from the one before, however near they stand.
pub(crate) fn find_walls(row: &mut Row, lines: &StraightLines) {
    if row.cells.len() < 2 {
        return;
    }
    let lines = lines.around(&row.baseline, Rect::new(row.start(), -1.3, row.end(), 2.3));
    for wall in lines.walls(-0.1, 1.1) {
        let position = row.cells.partition_point(|cell| cell.bounds.x0 < wall + 0.04);
        let (floor, ceiling) = lines.floor_and_ceiling(Point::new(wall - 0.02, 0.5));
        if (1..row.cells.len()).contains(&position)
            && row.cells[position - 1].bounds.x1 < wall - 0.04
            && row.cells[position].bounds.x0 - row.cells[position - 1].bounds.x1 > 0.22
            && floor > -1.3
            && ceiling < 2.3
        {
            row.cells[position].follows_wall = true;
        }
    }
}

fn is_narrow(cell: &Cell) -> bool {
    cell.is_one_of("1Iijl.,:;'()[]") || cell.bounds.width() < 0.25
}

impl Spacing {
    /// Where the box of a cell's glyph begins and ends.
    fn box_of(self, cell: &Cell) -> Range<f64> {
        let spare = ((self.digit_width - cell.bounds.width()) / 2.0).max(0.0);
        // Digits all have one width, and so have all letters of the fonts with wide gaps.
        let margin = if cell.glyph_index.is_some() {
            return cell.bounds.x0..cell.bounds.x1;
        } else if (cell.is_one_of("1") && !cell.is_bar()) || self.letter_gap > 0.27 {
            spare
        } else if cell.is_one_of("1") {
            spare.min(0.12)
        } else if is_narrow(cell) {
            spare.min(0.05)
        } else {
            0.0
        };
        let margin = margin + self.letter_gap / 2.0;
        cell.bounds.x0 - margin..cell.bounds.x1 + margin
    }

    fn has_space_between(self, first: &Cell, second: &Cell) -> bool {
        let gap = self.box_of(second).start - self.box_of(first).end;
        // A space in a number would make two of it.
        let is_numeric = |cell: &Cell| {
            (cell.may_be_digit() && cell.bounds.width() < 0.9) || cell.is_one_of(".,")
        };
        let is_in_number = is_numeric(first) && is_numeric(second) && !first.is_one_of("OIl");
        second.follows_wall || gap > if is_in_number { 0.3 } else { 0.21 }
    }

    /// A small gap between two digits may be the place of a decimal point that was not found.
    pub fn doubt_gaps_in_numbers(self, cells: &mut [Cell]) {
        for at in 1..cells.len() {
            let is_digit = |cell: &Cell| cell.is(|character| character.is_ascii_digit());
            let gap = self.box_of(&cells[at]).start - self.box_of(&cells[at - 1]).end;
            let is_fraction = cells[at..].iter().take(3).any(|cell| cell.is_one_of("/"));
            if is_digit(&cells[at - 1])
                && is_digit(&cells[at])
                && (0.3..0.6 + self.letter_gap).contains(&gap)
                && !is_fraction
                && !cells[at].follows_wall
            {
                cells[at - 1].is_uncertain = true;
                cells[at].is_uncertain = true;
            }
        }
    }

    /// The positions of the cells of each word.
    pub fn words(self, cells: &[Cell]) -> Vec<Range<usize>> {
        let mut words = Vec::new();
        let mut start = 0;
        for word in cells.chunk_by(|first, second| !self.has_space_between(first, second)) {
            words.push(start..start + word.len());
            start += word.len();
        }
        words
    }

    /// The box of each cell. Those of a word touch, and words are a plain space apart.
    pub fn boxes(self, cells: &[Cell]) -> Vec<Range<f64>> {
        let mut boxes: Vec<_> = cells.iter().map(|cell| self.box_of(cell)).collect();
        for at in 1..cells.len() {
            let (first, second) = (&cells[at - 1], &cells[at]);
            let gap = boxes[at].start - boxes[at - 1].end;
            if second.follows_wall {
                (boxes[at - 1].end, boxes[at].start) = (first.bounds.x1, second.bounds.x0);
                continue;
            }
            let max_space = if first.is(is_symbol) || second.is(is_symbol) { 1.7 } else { 1.1 };
            let wanted_gap = if gap > max_space {
                continue;
            } else if self.has_space_between(first, second) {
                gap.clamp(0.3, 0.9)
            } else {
                0.0
            };
            let change = gap - wanted_gap;
            match (first.glyph_index, second.glyph_index) {
                (Some(_), Some(_)) => {}
                (Some(_), None) => boxes[at].start -= change,
                (None, Some(_)) => boxes[at - 1].end += change,
                (None, None) => {
                    boxes[at - 1].end += change / 2.0;
                    boxes[at].start -= change / 2.0;
                }
            }
        }
        boxes
    }
}
