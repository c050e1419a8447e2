//! A sheet's lines and shapes as lists of points, without its text.

use std::ops::Range;

use hextag_sheet::{DrawnPath, PathPaint, Sheet};
use kurbo::{CubicBez, ParamCurve, PathEl, Point, QuadBez, Rect};

/// A quarter of a circle in this many pieces is within 2% of its radius.
const PIECES_PER_CURVE: u32 = 4;
/// A path that is this light only masks what is under it.
const MIN_WHITE_LEVEL: u8 = 245;

/// One subpath.
pub(super) struct Polyline {
    point_range: Range<usize>,
    pub bounds: Rect,
    pub paint: PathPaint,
}

impl Polyline {
    pub fn extent(&self) -> f64 {
        self.bounds.width().max(self.bounds.height())
    }
}

#[derive(Default)]
pub(super) struct Polylines {
    points: Vec<Point>,
    pub all: Vec<Polyline>,
}

impl Polylines {
    pub fn new(sheet: &Sheet) -> Self {
        let mut polylines = Self::default();
        let page = sheet.size.to_rect();
        for path in &sheet.paths {
            let is_white = path.color.iter().all(|&level| level >= MIN_WHITE_LEVEL);
            if !path.is_part_of_glyph && !is_white && path.bounds.overlaps(page) {
                polylines.add_path(path);
            }
        }
        polylines
    }

    /// A closed polyline ends with its first point.
    pub fn points_of(&self, polyline: &Polyline) -> &[Point] {
        &self.points[polyline.point_range.clone()]
    }

    fn add_path(&mut self, path: &DrawnPath) {
        let mut start = self.points.len();
        for &element in path.path.elements() {
            let current = self.points.last().copied().unwrap_or_default();
            match element {
                PathEl::MoveTo(point) => {
                    start = self.end_polyline(start, path.paint);
                    self.points.push(point);
                }
                PathEl::LineTo(point) => self.points.push(point),
                PathEl::QuadTo(control, end) => self.add_curve(QuadBez::new(current, control, end)),
                PathEl::CurveTo(first, second, end) => {
                    self.add_curve(CubicBez::new(current, first, second, end));
                }
                PathEl::ClosePath => self.close(start),
            }
        }
        self.end_polyline(start, path.paint);
    }

    fn add_curve(&mut self, curve: impl ParamCurve) {
        for piece in 1..=PIECES_PER_CURVE {
            self.points.push(curve.eval(f64::from(piece) / f64::from(PIECES_PER_CURVE)));
        }
    }

    fn close(&mut self, start: usize) {
        if let Some(&first) = self.points.get(start)
            && self.points.last() != Some(&first)
        {
            self.points.push(first);
        }
    }

    /// Returns where the next polyline starts.
    fn end_polyline(&mut self, start: usize, paint: PathPaint) -> usize {
        if paint == PathPaint::Fill {
            self.close(start);
        }
        if let [first, rest @ ..] = &self.points[start..]
            && !rest.is_empty()
        {
            let mut bounds = Rect::from_points(*first, *first);
            for &point in rest {
                bounds = bounds.union_pt(point);
            }
            if bounds.is_finite() {
                self.all.push(Polyline { point_range: start..self.points.len(), bounds, paint });
            }
        }
        self.points.len()
    }
}
