//! A shape in the form in which it is compared: points along its center lines, with their
//! directions, stretched to fill a unit square.

use kurbo::{Line, Point};

use crate::baseline::bounds_of;
use crate::center_lines::length;

const SAMPLE_COUNT: usize = 56;
const ZONES_PER_SIDE: usize = 4;
const SUMMARY_LENGTH: usize = ZONES_PER_SIDE * ZONES_PER_SIDE * 4;
/// A slimmer shape is not stretched to the full square, or a bar would become a block.
const MIN_PROPORTION: f64 = 0.38;
/// With this, lines at 45 degrees to each other differ as much as lines 0.18 apart.
const DIRECTION_WEIGHT: f64 = 0.13;

#[derive(Clone)]
pub(crate) struct Pattern {
    /// For each sample: x, y, and the cosine and sine of twice its angle, since a line has no sense.
    samples: [[f32; SAMPLE_COUNT]; 4],
    /// How much line of each of four directions lies in each zone, as a unit vector.
    summary: [f32; SUMMARY_LENGTH],
    /// The width's share of the width and height together.
    wideness: f32,
}

impl Pattern {
    /// The lines have y upward. `None` if they have no length.
    pub fn new(lines: &[Line]) -> Option<Self> {
        let bounds = bounds_of(lines.iter().flat_map(|line| [line.p0, line.p1]));
        let width = bounds.width().max(MIN_PROPORTION * bounds.height());
        let height = bounds.height().max(MIN_PROPORTION * bounds.width());
        if !(width > 0.0 && height > 0.0 && bounds.is_finite()) {
            return None;
        }
        let center = bounds.center();
        let stretch = |point: Point| {
            Point::new((point.x - center.x) / width + 0.5, (point.y - center.y) / height + 0.5)
        };
        let total: f64 = lines.iter().map(|line| length(stretch(line.p1) - stretch(line.p0))).sum();
        let mut pattern = Self {
            samples: [[0.0; SAMPLE_COUNT]; 4],
            summary: [0.0; SUMMARY_LENGTH],
            wideness: (bounds.width() / (bounds.width() + bounds.height())) as f32,
        };
        let (mut count, mut covered) = (0, 0.0);
        for line in lines {
            let (start, step) = (stretch(line.p0), stretch(line.p1) - stretch(line.p0));
            let line_length = length(step);
            while count < SAMPLE_COUNT {
                let distance = (count as f64 + 0.5) * total / SAMPLE_COUNT as f64 - covered;
                if distance >= line_length {
                    break;
                }
                let unit = step / line_length;
                let (cosine, sine) = (unit.x * unit.x - unit.y * unit.y, 2.0 * unit.x * unit.y);
                pattern.add_sample(count, start + unit * distance, cosine, sine);
                count += 1;
            }
            covered += line_length;
        }
        let sum: f32 = pattern.summary.iter().sum();
        pattern.summary = pattern.summary.map(|amount| (amount / sum).sqrt());
        (count == SAMPLE_COUNT).then_some(pattern)
    }

    fn add_sample(&mut self, index: usize, point: Point, cosine: f64, sine: f64) {
        let values = [point.x, point.y, cosine * DIRECTION_WEIGHT, sine * DIRECTION_WEIGHT];
        for (samples, value) in self.samples.iter_mut().zip(values) {
            samples[index] = value as f32;
        }
        let shares = |place: f64| {
            let place = place.clamp(0.0, 0.9999) * (ZONES_PER_SIDE - 1) as f64;
            [(place as usize, 1.0 - place.fract()), (place as usize + 1, place.fract())]
        };
        for (column, x_share) in shares(point.x) {
            for (row, y_share) in shares(point.y) {
                for (direction, amount) in [cosine, sine, -cosine, -sine].into_iter().enumerate() {
                    let amount = (amount + 0.25).max(0.0).powi(2) * x_share * y_share;
                    self.summary[(row * ZONES_PER_SIDE + column) * 4 + direction] += amount as f32;
                }
            }
        }
    }

    /// A quick measure, from 0 for equal shapes to 1, that picks the shapes worth comparing.
    pub fn rough_distance(&self, other: &Self) -> f32 {
        let mut sums = [0.0; 8];
        for (own, others) in self.summary.chunks_exact(8).zip(other.summary.chunks_exact(8)) {
            for lane in 0..8 {
                sums[lane] += own[lane] * others[lane];
            }
        }
        1.0 - sums.iter().sum::<f32>() + (self.wideness - other.wideness).powi(2)
    }

    /// About how far the lines of each shape are from those of the other, in units of their size.
    /// The worst place counts extra, since one short stroke tells 8 from 3, 6 and 9.
    pub fn distance(&self, other: &Self) -> f32 {
        let mut own_nearest = [f32::MAX; SAMPLE_COUNT];
        let mut others_nearest = [f32::MAX; SAMPLE_COUNT];
        let [xs, ys, cosines, sines] = &other.samples;
        for (own, own_nearest) in own_nearest.iter_mut().enumerate() {
            let [x, y, cosine, sine] = [0, 1, 2, 3].map(|value| self.samples[value][own]);
            let mut squares = [0.0; SAMPLE_COUNT];
            for at in 0..SAMPLE_COUNT {
                let (dx, dy, dc, ds) =
                    (xs[at] - x, ys[at] - y, cosines[at] - cosine, sines[at] - sine);
                squares[at] = dx * dx + dy * dy + dc * dc + ds * ds;
                others_nearest[at] = lesser(others_nearest[at], squares[at]);
            }
            let mut lanes = [f32::MAX; 8];
            for chunk in squares.chunks_exact(8) {
                for lane in 0..8 {
                    lanes[lane] = lesser(lanes[lane], chunk[lane]);
                }
            }
            *own_nearest = lanes.into_iter().fold(f32::MAX, lesser);
        }
        let squares = || own_nearest.iter().chain(&others_nearest).copied();
        let mean = squares().sum::<f32>() / (2 * SAMPLE_COUNT) as f32;
        let worst = squares().fold(0.0, f32::max);
        let proportion = 0.25 * (self.wideness - other.wideness);
        (0.85 * mean + 0.08 * worst + proportion * proportion).sqrt()
    }
}

/// Unlike `f32::min`, this compiles to one vector instruction.
fn lesser(first: f32, second: f32) -> f32 {
    if first < second { first } else { second }
}
