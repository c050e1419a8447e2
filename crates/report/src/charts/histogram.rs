//! A histogram with its limits, and a normal curve for each sigma.

use std::f64::consts::TAU;

use hextag_stats::{ProcessAnalysis, StatsResult};

use super::axis::{
    Axis, draw_bottom_ticks, draw_grid_lines, format_rounded, max_label_width, min_and_max,
};
use super::bins::Bins;
use super::{
    BLUE, FRAME_PEN, HEADING_STYLE, SLATE, SMALL_STYLE, VERMILION, draw_centered_text,
    draw_legend_label, legend_y,
};
use crate::document::{Color, Pen, TextStyle, VectorDrawing};

const BAR_COLOR: Color = Color(0xC5DDEE);
const LIMIT_PEN: Pen = Pen { width: 1.1, color: VERMILION };
const OVERALL_PEN: Pen = Pen { width: 1.0, color: BLUE };
const WITHIN_PEN: Pen = Pen { width: 0.8, color: SLATE };
/// A limit that is further from the data than this many times the data's width is left off the
/// axis, since it would leave the curves no room.
const MAX_LIMIT_DISTANCE_DATA_WIDTHS: f64 = 4.0;
/// A normal curve extends this many sigmas to each side of the mean.
const CURVE_HALF_WIDTH_SIGMAS: f64 = 3.5;
const CURVE_SEGMENT_COUNT: u8 = 56;

/// `analysis` must have at least one value. A limit is labeled with at most `decimal_places`
/// decimal places.
pub(crate) fn draw_histogram(
    mut drawing: VectorDrawing,
    analysis: &ProcessAnalysis,
    value_caption: &str,
    decimal_places: usize,
) -> VectorDrawing {
    // The values, the limits and the mean are all offsets from `input.origin`.
    let input = &analysis.input;
    let limits = input.specification;
    let bins = Bins::from_values(&input.values_less_origin, limits);
    let area = input.values_less_origin.len() as f64 * bins.width;
    let mean =
        analysis.descriptive_statistics.map_or(0.0, |statistics| statistics.mean) - input.origin;
    // A normal curve is drawn only if Ppk could be computed.
    let curve_sigma = |sigma: StatsResult| match sigma {
        Ok(sigma) if sigma > 0.0 && analysis.performance.for_nearer_limit.is_ok() => Some(sigma),
        _ => None,
    };
    let overall_sigma =
        curve_sigma(analysis.descriptive_statistics.and_then(|statistics| statistics.std_dev));
    let within_sigma = curve_sigma(analysis.within_sigma);
    let tails =
        overall_sigma.into_iter().flat_map(|sigma| [mean - 3.0 * sigma, mean + 3.0 * sigma]);
    let [low, high] = min_and_max(tails.chain([bins.start, bins.edge_at(bins.value_counts.len())]));
    let is_near = |limit: &f64| {
        overall_sigma.is_none()
            || (low - limit).max(limit - high) <= MAX_LIMIT_DISTANCE_DATA_WIDTHS * (high - low)
    };
    let near_limits = [limits.lower, limits.upper].into_iter().flatten().filter(is_near);
    let value_range =
        min_and_max(near_limits.chain([low, high])).map(|offset| input.origin + offset);

    let top = 29.0;
    let bottom = drawing.height - 32.0;
    let peak_height = |sigma: f64| area / (sigma * TAU.sqrt());
    let tallest_bar = bins.value_counts.iter().max().map_or(1.0, |count| *count as f64);
    // A drift can make the within curve so tall that it would flatten the bars.
    let peaks = overall_sigma
        .into_iter()
        .chain(within_sigma)
        .map(|sigma| peak_height(sigma).min(3.0 * tallest_bar));
    let y_axis = Axis {
        low: 0.0,
        high: 1.06 * peaks.fold(tallest_bar, f64::max),
        end_positions: [bottom, top],
    };
    let y_ticks = y_axis.ticks(24.0, 1.0);
    let left = max_label_width(&y_ticks) + 5.0;
    let right = drawing.width - 3.0;
    let mut x_axis = Axis::covering(value_range, 0.06, [left, right]);
    if limits.is_geometric && limits.lower.is_none() && bins.start + input.origin > -1e-9 {
        x_axis.low = x_axis.low.max(0.0);
    }
    let x_of = |offset: f64| x_axis.position_of(input.origin + offset);

    drawing.draw_text([0.0, 8.0], "Histogram", HEADING_STYLE);
    draw_grid_lines(&mut drawing, &y_ticks, [left, right]);
    for (bin, count) in bins.value_counts.iter().enumerate().filter(|(_, count)| **count > 0) {
        // One value among thousands must still show.
        let height = (bottom - y_axis.position_of(*count as f64)).max(1.2);
        let [bar_left, bar_right] = [bin, bin + 1].map(|edge| x_of(bins.edge_at(edge)));
        let pen = Pen { width: 0.35, color: BLUE };
        drawing.draw_rectangle(
            [bar_left, bottom - height],
            [(bar_right - bar_left).max(1.0), height],
            Some(pen),
            Some(BAR_COLOR),
        );
    }
    let curve = |sigma: f64| -> Vec<_> {
        let z_scores = (0..=CURVE_SEGMENT_COUNT).map(|segment| {
            CURVE_HALF_WIDTH_SIGMAS
                * (2.0 * f64::from(segment) / f64::from(CURVE_SEGMENT_COUNT) - 1.0)
        });
        z_scores
            .filter(|z| (x_axis.low..=x_axis.high).contains(&(input.origin + mean + z * sigma)))
            .map(|z| {
                [
                    x_of(mean + z * sigma),
                    y_axis.position_of(peak_height(sigma) * (-z * z / 2.0).exp()),
                ]
            })
            .collect()
    };
    let mut legend_x = left;
    let y = legend_y(&drawing);
    if let Some(sigma) = overall_sigma {
        drawing.draw_line(curve(sigma), OVERALL_PEN);
        drawing.draw_line(vec![[legend_x, y], [legend_x + 12.0, y]], OVERALL_PEN);
        legend_x = draw_legend_label(&mut drawing, legend_x, "Normal, overall sigma");
    }
    if let Some(sigma) = within_sigma {
        drawing.draw_dashed_line(curve(sigma), WITHIN_PEN);
        drawing.draw_dashed_line(vec![[legend_x, y], [legend_x + 12.0, y]], WITHIN_PEN);
        draw_legend_label(&mut drawing, legend_x, "Normal, within sigma");
    }
    drawing.draw_rectangle([left, top], [right - left, bottom - top], Some(FRAME_PEN), None);

    let mut previous_label_end = f32::MIN;
    for (name, limit) in [("LSL", limits.lower), ("USL", limits.upper)] {
        let Some(limit) = limit else { continue };
        let mut label = format!(
            "{name} {}",
            without_trailing_zeros(format_rounded(input.origin + limit, decimal_places))
        );
        if !is_near(&limit) {
            label = if limit < low { format!("← {label}") } else { format!("{label} →") };
        }
        let style = TextStyle { is_bold: true, ..SMALL_STYLE };
        let width = style.text_width(&label);
        let label_left = (x_of(limit) - width / 2.0).min(drawing.width - width).max(0.0);
        let baseline = top - if label_left < previous_label_end + 3.0 { 12.0 } else { 4.5 };
        drawing.draw_text([label_left, baseline], &label, style);
        previous_label_end = label_left + width;
        if is_near(&limit) {
            drawing.draw_line(vec![[x_of(limit), top - 3.0], [x_of(limit), bottom]], LIMIT_PEN);
        }
    }
    let tick_distance = max_label_width(&x_axis.ticks(24.0, 0.0)) + 9.0;
    draw_bottom_ticks(&mut drawing, &x_axis.ticks(tick_distance, 0.0), bottom);
    draw_centered_text(
        &mut drawing,
        [left.midpoint(right), bottom + 18.5],
        value_caption,
        SMALL_STYLE,
    );
    drawing
}

fn without_trailing_zeros(number: String) -> String {
    if number.contains('.') && !number.contains('e') {
        number.trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        number
    }
}
