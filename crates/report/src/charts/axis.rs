//! An axis with round ticks. Values stay `f64` until they become positions, so that 1000000.001
//! keeps its digits.

use super::{FRAME_PEN, GRID_PEN, HALF_CAP_HEIGHT, SMALL_STYLE, VectorDrawing, draw_centered_text};

/// Doubles cannot tell apart ticks that are closer than this fraction of their value.
const MIN_RELATIVE_STEP: f64 = 1e-13;

#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub low: f64,
    pub high: f64,
    /// The positions in the drawing of `low` and `high`.
    pub end_positions: [f32; 2],
}

/// Text at a position along an axis.
pub(super) struct AxisLabel {
    pub position: f32,
    pub text: String,
}

/// The smallest and the largest of the finite values.
pub(super) fn min_and_max(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let finite_values = values.into_iter().filter(|value| value.is_finite());
    finite_values.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)])
}

/// Rounds `min_step` up to 1, 2 or 5 times a power of ten.
pub(super) fn round_step_up(min_step: f64) -> f64 {
    let power = 10_f64.powf(min_step.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power);
    steps.find(|step| *step >= min_step * (1.0 - 1e-6)).unwrap_or(10.0 * power)
}

/// The number of decimal places that shows the first significant digit of `step`.
pub(super) fn decimal_places_for_step(step: f64) -> usize {
    (-(step.log10() + 1e-6).floor()).clamp(0.0, 15.0) as usize
}

/// Drops the sign of a zero, and uses an exponent for a number that is too long for a label.
pub(crate) fn format_rounded(value: f64, decimal_places: usize) -> String {
    let text = if value.abs() < 1e15 {
        format!("{value:.decimal_places$}")
    } else {
        format!("{value:.4e}")
    };
    match text.strip_prefix('-') {
        Some(digits) if digits.bytes().all(|digit| matches!(digit, b'0' | b'.')) => {
            digits.to_owned()
        }
        _ => text,
    }
}

impl Axis {
    /// An axis that covers `low` to `high`, and a further `margin` times that span at each end.
    pub fn covering([low, high]: [f64; 2], margin: f64, end_positions: [f32; 2]) -> Self {
        let padding = ((high - low) * margin).max(low.abs().max(high.abs()) * MIN_RELATIVE_STEP);
        let padding = if padding > 0.0 || high > low { padding } else { 1.0 };
        Self { low: low - padding, high: high + padding, end_positions }
    }

    pub fn position_of(&self, value: f64) -> f32 {
        let fraction = (value - self.low) / (self.high - self.low);
        let fraction = if fraction.is_nan() { 0.5 } else { fraction.clamp(0.0, 1.0) };
        self.end_positions[0] + fraction as f32 * (self.end_positions[1] - self.end_positions[0])
    }

    /// Returns ticks that are at least `min_distance` apart in the drawing, and `min_step` apart in
    /// value.
    pub fn ticks(&self, min_distance: f32, min_step: f64) -> Vec<AxisLabel> {
        let max_steps =
            f64::from((self.end_positions[1] - self.end_positions[0]).abs() / min_distance)
                .max(2.0);
        let step = round_step_up(((self.high - self.low) / max_steps).max(min_step));
        let first_multiple = (self.low / step).ceil();
        let values = (0..=max_steps as u32).map(|index| (first_multiple + f64::from(index)) * step);
        values
            .take_while(|value| *value <= self.high)
            .map(|value| AxisLabel {
                position: self.position_of(value),
                text: format_rounded(value, decimal_places_for_step(step)),
            })
            .collect()
    }
}

pub(super) fn max_label_width<'a>(labels: impl IntoIterator<Item = &'a AxisLabel>) -> f32 {
    labels.into_iter().map(|label| SMALL_STYLE.text_width(&label.text)).fold(0.0, f32::max)
}

/// Draws a faint line for each tick of a vertical axis, with the tick's label to its left.
pub(super) fn draw_grid_lines(
    drawing: &mut VectorDrawing,
    ticks: &[AxisLabel],
    [left, right]: [f32; 2],
) {
    for AxisLabel { position: y, text } in ticks {
        drawing.draw_line(vec![[left, *y], [right, *y]], GRID_PEN);
        drawing.draw_text(
            [left - 3.0 - SMALL_STYLE.text_width(text), y + HALF_CAP_HEIGHT],
            text,
            SMALL_STYLE,
        );
    }
}

/// Draws a short mark for each tick of a horizontal axis at `y`, with the tick's label below it.
pub(super) fn draw_bottom_ticks(drawing: &mut VectorDrawing, ticks: &[AxisLabel], y: f32) {
    for AxisLabel { position: x, text } in ticks {
        drawing.draw_line(vec![[*x, y], [*x, y + 2.0]], FRAME_PEN);
        draw_centered_text(drawing, [*x, y + 9.0], text, SMALL_STYLE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_keep_their_digits() {
        let axis = Axis::covering([1_000_000.000_5, 1_000_000.003_5], 0.0, [0.0, 300.0]);
        let ticks = axis.ticks(80.0, 0.0);
        let labels: Vec<_> = ticks.iter().map(|tick| &tick.text).collect();
        assert_eq!(labels, ["1000000.001", "1000000.002", "1000000.003"]);
        assert!((ticks[0].position - 50.0).abs() < 0.1 && (ticks[2].position - 250.0).abs() < 0.1);
        assert_eq!([format_rounded(-0.0004, 3), format_rounded(-0.004, 3)], ["0.000", "-0.004"]);
    }
}
