//! How much of any rectangle on a sheet is taken by lines.

use hextag_sheet::{PathPaint, Sheet};
use kurbo::{ParamCurve, Point, Rect, Shape};

const MAX_CELLS_PER_SIDE: f64 = 1000.0;

const PICTURE_WEIGHT: u32 = 1;
const LINE_WEIGHT: u32 = 4;
/// A small shape may be an arrowhead, a symbol, or a letter that was not recognized.
const SMALL_SHAPE_WEIGHT: u32 = 16;

pub(crate) struct LineDensity {
    cell_size: f64,
    column_count: usize,
    row_count: usize,
    /// The total weight of the cells up to and including each. The first row and column are empty.
    sums: Vec<u32>,
}

impl LineDensity {
    pub fn new(sheet: &Sheet, text_height: f64) -> Self {
        let cell_size = (text_height / 3.0).max(sheet.size.max_side() / MAX_CELLS_PER_SIDE);
        let column_count = (sheet.size.width / cell_size) as usize + 2;
        let row_count = (sheet.size.height / cell_size) as usize + 2;
        let sums = vec![0; column_count * row_count];
        let mut density = Self { cell_size, column_count, row_count, sums };
        density.mark_pictures(sheet);
        density.mark_paths(sheet, text_height);
        for row in 1..row_count {
            let mut row_sum = 0;
            for index in row * column_count + 1..(row + 1) * column_count {
                row_sum += density.sums[index];
                density.sums[index] = row_sum + density.sums[index - column_count];
            }
        }
        density
    }

    /// 0 for an empty rectangle, and 1 for one with a line through every cell.
    pub fn within(&self, rect: Rect) -> f64 {
        let (left, top) = self.cell(rect.origin());
        let (right, bottom) = self.cell(Point::new(rect.x1, rect.y1));
        let sum =
            |column: usize, row: usize| f64::from(self.sums[row * self.column_count + column]);
        let weight = sum(right, bottom) - sum(left - 1, bottom) - sum(right, top - 1)
            + sum(left - 1, top - 1);
        weight / f64::from(LINE_WEIGHT) / (rect.area() / self.cell_size.powi(2)).max(1.0)
    }

    fn mark_pictures(&mut self, sheet: &Sheet) {
        // Pictures may be stacked on each other without end.
        let mut remaining_area = 4.0 * sheet.size.area();
        for image in &sheet.images {
            remaining_area -= image.area();
            if remaining_area < 0.0 {
                return;
            }
            let (left, top) = self.cell(image.origin());
            let (right, bottom) = self.cell(Point::new(image.x1, image.y1));
            for row in top..=bottom {
                self.sums[row * self.column_count..][left..=right.max(left)].fill(PICTURE_WEIGHT);
            }
        }
    }

    fn mark_paths(&mut self, sheet: &Sheet, text_height: f64) {
        for path in &sheet.paths {
            let size = path.bounds.size();
            // A long line of a symbol, such as the bar of a surface finish, is beyond its bounds.
            if path.is_part_of_glyph && size.max_side() < 2.5 * text_height {
                continue;
            }
            let is_small = size.max_side() < 2.5 * text_height
                && (path.paint == PathPaint::Fill || path.path.elements().len() > 2);
            let weight = if is_small { SMALL_SHAPE_WEIGHT } else { LINE_WEIGHT };
            for segment in path.path.segments() {
                let extent = segment.bounding_box().size();
                let steps = (extent.width + extent.height) / self.cell_size;
                let steps = steps.min(4.0 * MAX_CELLS_PER_SIDE) as u32 + 1;
                for step in 0..=steps {
                    let (column, row) = self.cell(segment.eval(f64::from(step) / f64::from(steps)));
                    let cell = &mut self.sums[row * self.column_count + column];
                    *cell = weight.max(*cell);
                }
            }
        }
    }

    fn cell(&self, point: Point) -> (usize, usize) {
        let column = ((point.x / self.cell_size) as usize).min(self.column_count - 2);
        let row = ((point.y / self.cell_size) as usize).min(self.row_count - 2);
        (column + 1, row + 1)
    }
}
