//! Chooses a place for each balloon on a sheet.
//!
//! Places are tried on rings around the callout, from the nearest outward. One that covers text or
//! a balloon is never taken while there is another. Distances and costs are in letter heights.

use hextag_sheet::Sheet;
use kurbo::{Line, ParamCurve, Point, Rect, Vec2};

use crate::balloon::{Balloon, BalloonShape};
use crate::surroundings::{Surroundings, gap_between};

/// The gaps between a callout and its balloon that are tried.
const RING_GAPS: [f64; 16] =
    [0.45, 0.9, 1.6, 2.4, 3.4, 4.6, 6.0, 8.0, 11.0, 15.0, 20.0, 28.0, 40.0, 56.0, 80.0, 120.0];
const MAX_STEPS_PER_HALF_SIDE: f64 = 12.0;
const MAX_GAP_WITHOUT_LEADER: f64 = 1.2;

const LINE_COST: f64 = 22.0;
const LEADER_COST: f64 = 1.0;
const OTHER_CALLOUT_COST: f64 = 3.0;
const OBSTRUCTED_LEADER_COST: f64 = 9.0;
const COVERED_LEADER_COST: f64 = 9.0;
/// The balloons that have a place this good take it before the others look further away.
const GOOD_COST: f64 = 1.8;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct BalloonRequest {
    pub callout_bounds: Rect,
    pub label: String,
    /// The criticality's designator, such as `CR`.
    pub criticality: Option<String>,
    /// The center of a balloon that must stay where it is, whatever it covers.
    pub fixed_center: Option<Point>,
    /// The center of a balloon that stays unless it would cover text or another balloon there.
    pub preferred_center: Option<Point>,
}

/// Gives one balloon for each request, in the same order. `sheet` has its glyphs recognized.
///
/// Only the centers need to be stored: given as `fixed_center`, they give the same balloons again.
pub fn place_balloons(
    sheet: &Sheet,
    requests: &[BalloonRequest],
    shape: BalloonShape,
) -> Vec<Balloon> {
    if requests.is_empty() {
        return Vec::new();
    }
    let callouts: Vec<Rect> = requests.iter().map(|request| request.callout_bounds.abs()).collect();
    let surroundings = Surroundings::new(sheet, &callouts);
    let mut balloons = Vec::new();
    for request in requests {
        balloons.push(Balloon {
            sheet_number: sheet.number,
            text_height: surroundings.text_height,
            shape,
            label: request.label.clone(),
            criticality: request.criticality.clone(),
            ..Balloon::default()
        });
    }
    let extents = balloons.iter().map(Balloon::bounds).collect();
    let is_placed = vec![false; requests.len()];
    let mut placer = Placer { surroundings, callouts, extents, balloons, is_placed };

    placer.place_remaining(|_, index| requests[index].fixed_center);
    placer.place_remaining(|placer, index| {
        let center = requests[index].preferred_center?;
        placer.surroundings.is_free(placer.bounds_at(index, center)).then_some(center)
    });
    placer.place_remaining(|placer, index| placer.best_center(index, GOOD_COST));
    placer.place_remaining(|placer, index| {
        let best_center = placer.best_center(index, f64::INFINITY);
        Some(best_center.unwrap_or_else(|| placer.center_on_full_sheet(index, sheet)))
    });
    placer.balloons
}

struct Placer {
    surroundings: Surroundings,
    callouts: Vec<Rect>,
    /// The bounds of each balloon with its center at the origin.
    extents: Vec<Rect>,
    balloons: Vec<Balloon>,
    is_placed: Vec<bool>,
}

/// How a balloon at some place relates to its callout.
struct Attachment {
    /// From the balloon's center line to the callout.
    line: Line,
    is_near_other_callout: bool,
    needs_leader: bool,
}

impl Placer {
    fn place_remaining(&mut self, find_center: impl Fn(&Self, usize) -> Option<Point>) {
        for index in 0..self.balloons.len() {
            if self.is_placed[index] {
                continue;
            }
            let Some(center) = find_center(self, index) else { continue };
            let bounds = self.bounds_at(index, center);
            let attachment = self.attachment(index, bounds);
            let balloon = &mut self.balloons[index];
            balloon.center = center;
            if attachment.needs_leader {
                balloon.leader = leader_from_outline(balloon, attachment.line);
            }
            self.surroundings.add_balloon(bounds, balloon.leader);
            self.is_placed[index] = true;
        }
    }

    fn bounds_at(&self, index: usize, center: Point) -> Rect {
        self.extents[index] + center.to_vec2()
    }

    fn best_center(&self, index: usize, mut cost_to_beat: f64) -> Option<Point> {
        let text_height = self.surroundings.text_height;
        let extent = self.extents[index];
        let areas = self.surroundings.callout_areas(index);
        let mut ends = vec![*areas.first()?, *areas.last()?];
        ends.dedup();
        let mut best_center = None;
        for gap in RING_GAPS {
            if gap >= cost_to_beat {
                break;
            }
            for end in &ends {
                let ring = Rect::new(
                    end.x0 - extent.x1,
                    end.y0 - extent.y1,
                    end.x1 - extent.x0,
                    end.y1 - extent.y0,
                );
                let ring = ring.inflate(gap * text_height, gap * text_height);
                for (center, side_cost) in places_on_ring(ring, 0.6 * text_height) {
                    let bounds = self.bounds_at(index, center);
                    let line_cost = LINE_COST * self.surroundings.line_density.within(bounds);
                    let cost = gap + side_cost + line_cost;
                    if cost >= cost_to_beat || !self.surroundings.is_free(bounds) {
                        continue;
                    }
                    let cost = cost + self.attachment_cost(index, bounds);
                    if cost < cost_to_beat {
                        cost_to_beat = cost;
                        best_center = Some(center);
                    }
                }
            }
        }
        best_center
    }

    /// With no free place left, a balloon is still better than none.
    fn center_on_full_sheet(&self, index: usize, sheet: &Sheet) -> Point {
        let (callout, extent) = (self.callouts[index], self.extents[index]);
        let x = (callout.x0 - extent.x1).min(sheet.size.width - extent.x1).max(-extent.x0);
        let y = callout.center().y.min(sheet.size.height - extent.y1).max(-extent.y0);
        Point::new(x, y)
    }

    fn attachment_cost(&self, index: usize, bounds: Rect) -> f64 {
        let attachment = self.attachment(index, bounds);
        let mut cost = 0.0;
        if attachment.is_near_other_callout {
            cost += OTHER_CALLOUT_COST;
        }
        if attachment.needs_leader {
            cost += LEADER_COST;
            if self.surroundings.is_obstructed(attachment.line, self.callouts[index]) {
                cost += OBSTRUCTED_LEADER_COST;
            }
        }
        if self.surroundings.covers_leader(bounds) {
            cost += COVERED_LEADER_COST;
        }
        cost
    }

    fn attachment(&self, index: usize, bounds: Rect) -> Attachment {
        let text_height = self.surroundings.text_height;
        // The eye follows a balloon's center line, so one that is level with a note belongs to it
        // although the notes above and below are close.
        let center_line = Rect::new(bounds.x0, bounds.center().y, bounds.x1, bounds.center().y);
        let mut area = self.callouts[index];
        let mut distance = f64::INFINITY;
        for &candidate in self.surroundings.callout_areas(index) {
            if gap_between(center_line, candidate) < distance {
                distance = gap_between(center_line, candidate);
                area = candidate;
            }
        }
        let doubtful_distance = (1.6 * distance + 0.5 * text_height).min(3.5 * text_height);
        let is_near_other_callout = self.surroundings.has_other_callout_near(
            center_line,
            doubtful_distance,
            self.callouts[index],
        );

        let start = nearest_point(center_line.inflate(-0.9 * text_height, 0.0), area.center());
        // A leader ends at a side of the callout, since a corner may be shared with a neighbor.
        let inset = (area.size().min_side() / 2.0).min(text_height);
        let target = nearest_point(area.inflate(-inset, -inset), start);
        let is_far = gap_between(bounds, area) > MAX_GAP_WITHOUT_LEADER * text_height;
        Attachment {
            line: Line::new(start, entry_point(Line::new(start, target), area)),
            is_near_other_callout,
            needs_leader: is_far || is_near_other_callout,
        }
    }
}

/// Each place with its cost. The middle of the left side is best, where a reader's eye starts.
fn places_on_ring(ring: Rect, min_step: f64) -> Vec<(Point, f64)> {
    let half_across = Vec2::new(ring.width() / 2.0, 0.0);
    let half_down = Vec2::new(0.0, ring.height() / 2.0);
    let sides = [
        (-half_across, half_down, 0.0),
        (half_across, half_down, 0.15),
        (-half_down, half_across, 0.4),
        (half_down, half_across, 0.5),
    ];
    let mut places = Vec::new();
    for (offset, half_side, side_cost) in sides {
        let steps =
            (half_side.length() / min_step).ceil().clamp(1.0, MAX_STEPS_PER_HALF_SIDE) as i32;
        for step in -steps..=steps {
            let fraction = f64::from(step) / f64::from(steps);
            let place = ring.center() + offset + half_side * fraction;
            // Hundredths of a point survive being stored as text.
            let place = ((place.to_vec2() * 100.0).round() / 100.0).to_point();
            places.push((place, side_cost + 1.2 * fraction.abs()));
        }
    }
    places
}

fn nearest_point(rect: Rect, point: Point) -> Point {
    Point::new(point.x.max(rect.x0).min(rect.x1), point.y.max(rect.y0).min(rect.y1))
}

/// Where a line that ends within `rect` enters it.
fn entry_point(line: Line, rect: Rect) -> Point {
    let nearest = nearest_point(rect, line.p0) - line.p0;
    let direction = line.p1 - line.p0;
    // `max` passes over the NaN of a line that is parallel to an axis.
    line.eval(0.0_f64.max(nearest.x / direction.x).max(nearest.y / direction.y).min(1.0))
}

/// The part of `line` that lies beyond the balloon's outline.
fn leader_from_outline(balloon: &Balloon, line: Line) -> Option<Line> {
    let mut last_crossing = None;
    for part in balloon.parts() {
        for segment in part.outline.segments() {
            for crossing in segment.intersect_line(line) {
                last_crossing = Some(crossing.line_t.max(last_crossing.unwrap_or(0.0)));
            }
        }
    }
    Some(Line::new(line.eval(last_crossing?), line.p1))
}
