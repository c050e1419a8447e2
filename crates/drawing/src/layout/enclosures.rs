//! Finds the small circle, triangle or other symbol that is drawn around a number or a letter.

use std::f64::consts::TAU;

use hextag_sheet::RectGrid;
use kurbo::{Point, Rect, Vec2};

use super::line_work::LineWork;
use super::rects::grid_of;
use crate::text_run::TextRun;

const RAY_COUNT: usize = 16;
/// How far from the middle of the text its symbol may reach, in heights of the text.
const MAX_RADIUS: f64 = 3.2;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum EnclosureShape {
    Circle,
    /// The mark of an inspection dimension, or half of a balloon that also has a quantity.
    Oval,
    Triangle,
    Rectangle,
    /// A hexagon, a diamond or a flag.
    Polygon,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Enclosure {
    pub shape: EnclosureShape,
    pub bounds: Rect,
}

pub(super) struct EnclosureFinder<'a> {
    line_work: &'a LineWork,
    polyline_indexes: Vec<usize>,
    index: RectGrid,
}

struct RayHit {
    point: Point,
    /// The unit vector along the side that was hit.
    side: Vec2,
    side_length: f64,
}

impl<'a> EnclosureFinder<'a> {
    pub fn new(line_work: &'a LineWork) -> Self {
        let all = &line_work.polylines.all;
        let max_extent = 4.0 * MAX_RADIUS * line_work.text_height;
        let polyline_indexes: Vec<usize> =
            (0..all.len()).filter(|&index| all[index].extent() < max_extent).collect();
        let all_bounds = polyline_indexes.iter().map(|&index| all[index].bounds);
        let index = grid_of(line_work.sheet_size, all_bounds);
        Self { line_work, polyline_indexes, index }
    }

    pub fn around(&self, run: &TextRun) -> Option<Enclosure> {
        let (center, reach) = (run.bounds.center(), MAX_RADIUS * run.cap_height);
        let area = Rect::from_center_size(center, (2.0 * reach, 2.0 * reach));
        let polylines = &self.line_work.polylines;
        let mut sides = Vec::new();
        for (index, bounds) in self.index.overlapping(area) {
            if area.contains_rect(bounds) {
                let polyline = &polylines.all[self.polyline_indexes[index]];
                sides.extend(polylines.points_of(polyline).windows(2));
            }
        }
        let mut hits = Vec::new();
        for ray in 0..RAY_COUNT {
            // The rays are turned off the axes, where the pieces of a circle meet.
            let direction = Vec2::from_angle(TAU * (ray as f64 + 0.3) / RAY_COUNT as f64);
            hits.push(first_hit(center, direction, &sides)?);
        }
        let bounds = hits.iter().fold(run.bounds, |bounds, hit| bounds.union_pt(hit.point));
        let is_centered = bounds.center().distance(center) < 0.8 * run.cap_height;
        // A dimension that stands inside a small hole has its line in there too.
        let inside = bounds.inset(-0.2 * bounds.size().min_side());
        (is_centered && !self.line_work.has_arrowed_line_in(inside))
            .then(|| Enclosure { shape: shape_of(&hits, bounds), bounds })
    }
}

fn first_hit(origin: Point, direction: Vec2, sides: &[&[Point]]) -> Option<RayHit> {
    let mut nearest: Option<(f64, Vec2)> = None;
    for side in sides {
        let (step, offset) = (side[1] - side[0], side[0] - origin);
        let divisor = direction.cross(step);
        let (distance, fraction) =
            (offset.cross(step) / divisor, offset.cross(direction) / divisor);
        if distance > 0.0
            && (-0.02..=1.02).contains(&fraction)
            && nearest.is_none_or(|(other, _)| distance < other)
        {
            nearest = Some((distance, step));
        }
    }
    nearest.map(|(distance, step)| RayHit {
        point: origin + direction * distance,
        side: step.normalize(),
        side_length: step.hypot(),
    })
}

fn shape_of(hits: &[RayHit], bounds: Rect) -> EnclosureShape {
    let mut directions: Vec<Vec2> = Vec::new();
    for hit in hits {
        if directions.iter().all(|direction| direction.cross(hit.side).abs() > 0.1) {
            directions.push(hit.side);
        }
    }
    let is_upright = |direction: &Vec2| direction.x.abs().min(direction.y.abs()) < 0.05;
    let has_long_sides = hits.iter().all(|hit| hit.side_length > 0.75 * bounds.size().min_side());
    match directions.len() {
        _ if hits.iter().filter(|hit| is_upright(&hit.side)).count() >= RAY_COUNT * 3 / 4 => {
            EnclosureShape::Rectangle
        }
        3 if has_long_sides => EnclosureShape::Triangle,
        ..=4 => EnclosureShape::Polygon,
        _ if bounds.size().max_side() < 1.15 * bounds.size().min_side() => EnclosureShape::Circle,
        _ => EnclosureShape::Oval,
    }
}
