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
/// The unit square in whole numbers, so small that the square of any distance fits in 16 bits.
const SAMPLE_SCALE: f64 = 120.0;
const SUMMARY_SCALE: f64 = 10_000.0;

#[derive(Clone)]
pub(crate) struct Pattern {
    /// For each sample: x, y, and the cosine and sine of twice its angle, since a line has no sense.
    samples: [[i16; SAMPLE_COUNT]; 4],
    /// How much line of each of four directions lies in each zone, as a unit vector.
    summary: [i16; SUMMARY_LENGTH],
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
            samples: [[0; SAMPLE_COUNT]; 4],
            summary: [0; SUMMARY_LENGTH],
            wideness: (bounds.width() / (bounds.width() + bounds.height())) as f32,
        };
        let mut amounts = [0.0; SUMMARY_LENGTH];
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
                let point = start + unit * distance;
                let values = [point.x, point.y, cosine * DIRECTION_WEIGHT, sine * DIRECTION_WEIGHT];
                for (samples, value) in pattern.samples.iter_mut().zip(values) {
                    samples[count] = (value * SAMPLE_SCALE).round() as i16;
                }
                add_to_zones(&mut amounts, point, cosine, sine);
                count += 1;
            }
            covered += line_length;
        }
        let sum: f64 = amounts.iter().sum();
        pattern.summary =
            amounts.map(|amount| ((amount / sum).sqrt() * SUMMARY_SCALE).round() as i16);
        (count == SAMPLE_COUNT).then_some(pattern)
    }

    /// A quick measure, from 0 for equal shapes to 1, that picks the shapes worth comparing.
    pub fn rough_distance(&self, other: &Self) -> f32 {
        let mut likeness: i32 = 0;
        for (own, others) in self.summary.iter().zip(&other.summary) {
            likeness = likeness.wrapping_add(i32::from(*own) * i32::from(*others));
        }
        let proportion = self.wideness - other.wideness;
        1.0 - likeness as f32 / (SUMMARY_SCALE * SUMMARY_SCALE) as f32 + proportion * proportion
    }

    /// About how far the lines of each shape are from those of the other, in units of their size.
    /// The worst place counts extra, since one short stroke tells 8 from 3, 6 and 9.
    pub fn distance(&self, other: &Self) -> f32 {
        let mut own_nearest = [i16::MAX; SAMPLE_COUNT];
        let mut others_nearest = [i16::MAX; SAMPLE_COUNT];
        let [xs, ys, cosines, sines] = &self.samples;
        let [other_xs, other_ys, other_cosines, other_sines] = &other.samples;
        // Nothing overflows here, and checks would keep the loop from using vector instructions.
        let square = |a: i16, b: i16| a.wrapping_sub(b).wrapping_mul(a.wrapping_sub(b));
        for own in 0..SAMPLE_COUNT {
            let mut nearest = i16::MAX;
            for at in 0..SAMPLE_COUNT {
                let sum = square(xs[own], other_xs[at])
                    .wrapping_add(square(ys[own], other_ys[at]))
                    .wrapping_add(square(cosines[own], other_cosines[at]))
                    .wrapping_add(square(sines[own], other_sines[at]));
                others_nearest[at] = others_nearest[at].min(sum);
                nearest = nearest.min(sum);
            }
            own_nearest[own] = nearest;
        }
        let (mut total, mut worst) = (0, 0);
        for (own, others) in own_nearest.into_iter().zip(others_nearest) {
            total += i32::from(own) + i32::from(others);
            worst = worst.max(own).max(others);
        }
        let mean = total as f32 / (2 * SAMPLE_COUNT) as f32;
        let squared =
            (0.85 * mean + 0.08 * f32::from(worst)) / (SAMPLE_SCALE * SAMPLE_SCALE) as f32;
        let proportion = 0.25 * (self.wideness - other.wideness);
        (squared + proportion * proportion).sqrt()
    }
}

/// Shares a sample among the four zones around it, and the directions near its own.
fn add_to_zones(amounts: &mut [f64; SUMMARY_LENGTH], point: Point, cosine: f64, sine: f64) {
    let shares = |place: f64| {
        let place = place.clamp(0.0, 0.9999) * (ZONES_PER_SIDE - 1) as f64;
        let (zone, rest) = (place as usize, place - (place as usize) as f64);
        [(zone, 1.0 - rest), (zone + 1, rest)]
    };
    let nearness = [cosine, sine, -cosine, -sine].map(|along| (along + 0.25).max(0.0));
    for (column, x_share) in shares(point.x) {
        for (row, y_share) in shares(point.y) {
            for (direction, near) in nearness.into_iter().enumerate() {
                amounts[(row * ZONES_PER_SIDE + column) * 4 + direction] +=
                    near * near * x_share * y_share;
            }
        }
    }
}
