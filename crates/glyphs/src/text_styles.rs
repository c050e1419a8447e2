//! What the texts that were read say about the others of a drawing.

use kurbo::Vec2;

use crate::baseline::Baseline;
use crate::figure::Pen;
use crate::row::{Cell, Row};

/// The pens and cap heights of a drawing's texts.
#[derive(Default)]
pub(crate) struct TextStyles {
    styles: Vec<(Pen, f64)>,
    directions: Vec<Vec2>,
    /// The directions of texts that lean, and their slants.
    pub slants: Vec<(Vec2, f64)>,
    /// Whether some text has digits about as wide as they are high.
    pub has_wide_digits: bool,
    /// Whether some text has a plain stroke for 1.
    pub has_stroke_for_one: bool,
}

impl TextStyles {
    pub fn add(&mut self, row: &Row) {
        let Some(pen) = row.pen else { return };
        if !self.has(pen, row.baseline.cap_height, 0.01) && self.styles.len() < 200 {
            self.styles.push((pen, row.baseline.cap_height));
        }
        let Baseline { direction, slant, .. } = row.baseline;
        if self.directions.len() < 200 && !self.has_direction(direction) {
            self.directions.push(direction);
        }
        let is_new =
            |known: &(Vec2, f64)| known.0.dot(direction) < 0.998 || (known.1 - slant).abs() > 0.1;
        if slant != 0.0 && self.slants.len() < 24 && self.slants.iter().all(is_new) {
            self.slants.push((direction, slant));
        }
        self.has_wide_digits |=
            row.cells.iter().any(|cell| cell.is_one_of("235689") && cell.bounds.width() > 0.85);
        self.has_stroke_for_one |= row.cells.windows(2).any(|pair| {
            let is_digit = |cell: &Cell| cell.is_one_of("2346789");
            (pair[0].is_bar() && is_digit(&pair[1])) && pair[1].bounds.x0 - pair[0].bounds.x1 < 0.7
        });
    }

    pub fn has_direction(&self, direction: Vec2) -> bool {
        self.directions.iter().any(|known| known.dot(direction) > 0.998)
    }

    pub fn has(&self, pen: Pen, cap_height: f64, tolerance: f64) -> bool {
        let mut same_pen = self.styles.iter().filter(|style| style.0.width == pen.width);
        same_pen.any(|style| (cap_height / style.1 - 1.0).abs() <= tolerance)
    }
}
