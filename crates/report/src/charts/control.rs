//! A control chart: its tracks (location and spread) one above the other, with the parts' serial
//! numbers along the x axis.

use hextag_measurement::SampledPart;
use hextag_stats::{ChartKind, ChartTrack, ControlChart, RunRule};

use super::axis::{
    Axis, AxisLabel, decimal_places_for_step, draw_bottom_ticks, draw_grid_lines, format_rounded,
    max_label_width, min_and_max,
};
use super::serials::{SerialShortener, truncate_start};
use super::thinning::{POINTS_PER_PIXEL, thin_points};
use super::{
    BLUE, FRAME_PEN, HALF_CAP_HEIGHT, HEADING_STYLE, ORANGE, SLATE, SMALL_STYLE, VERMILION,
    draw_centered_text, draw_legend_label, legend_y,
};
use crate::document::{Color, Pen, VectorDrawing};

const VALUE_PEN: Pen = Pen { width: 0.55, color: BLUE };
/// Points less than a pixel apart form a solid band. It is pale, so that the lines over it still
/// show.
const CROWDED_VALUE_PEN: Pen = Pen { width: 0.75, color: Color(0x8FBFDF) };
const CENTER_LINE_PEN: Pen = Pen { width: 0.5, color: SLATE };
const LIMIT_PEN: Pen = Pen { width: 0.7, color: VERMILION };
/// The space above each track, for its name.
const TITLE_HEIGHT: f32 = 13.0;
/// The space below the last track, for the serial numbers and the legend.
const FOOTER_HEIGHT: f32 = 32.0;
/// Points that are closer than this have no dots.
const MIN_DOT_PITCH: f32 = 3.0;
/// Of the signals in a column this wide, only the highest and the lowest are marked.
const MARKER_COLUMN_WIDTH: f32 = 4.0;
const CROWDED_MARKER_COLUMN_WIDTH: f32 = 20.0;
const MAX_LOT_SPANS: usize = 12;

pub(crate) struct ControlChartPlot<'a> {
    pub chart: &'a ControlChart,
    /// The part on which each value was measured. The chart's subgroups are ranges of indexes into
    /// this list.
    pub parts: Vec<&'a SampledPart>,
    pub serial_shortener: SerialShortener<'a>,
    /// The unit or meaning of the values in a chart of variables, such as `mm`.
    pub value_caption: &'a str,
}

#[derive(Clone, Copy)]
enum Marker {
    Dot,
    RunRule,
    BeyondLimits,
}

/// One track, with its axis and its labels.
struct TrackPanel<'a> {
    track: &'a ChartTrack,
    name: &'static str,
    y_axis: Axis,
    ticks: Vec<AxisLabel>,
    /// The labels of the control limits and the center line, at their right ends.
    line_labels: Vec<AxisLabel>,
}

/// Consecutive subgroups from one lot.
struct LotSpan {
    left: f32,
    right: f32,
    label: String,
}

pub(crate) struct ChartNames {
    pub chart: &'static str,
    pub location_track: &'static str,
    /// Empty for an attribute chart, which has only one track.
    pub spread_track: &'static str,
}

pub(crate) fn chart_names(kind: ChartKind) -> ChartNames {
    let [chart, location_track, spread_track] = match kind {
        ChartKind::Individuals => ["I-MR", "Individual values", "Moving ranges"],
        ChartKind::MeanAndRange => ["Xbar-R", "Subgroup means", "Subgroup ranges"],
        ChartKind::MeanAndStdDev => ["Xbar-s", "Subgroup means", "Subgroup standard deviations"],
        ChartKind::FractionDefective => ["p", "Fraction defective (p)", ""],
        ChartKind::Defectives => ["np", "Number defective (np)", ""],
        ChartKind::Defects => ["c", "Failed results (c)", ""],
        ChartKind::DefectsPerUnit => ["u", "Failed results per part (u)", ""],
    };
    ChartNames { chart, location_track, spread_track }
}

impl Marker {
    fn draw(self, drawing: &mut VectorDrawing, [x, y]: [f32; 2]) {
        let outline = Some(Pen { width: 0.4, color: Color::BLACK });
        match self {
            Self::Dot => {
                let corners =
                    (0..8_u8).map(|corner| (f32::from(corner) * 45.0).to_radians().sin_cos());
                let corners = corners.map(|(u, v)| [x + 1.3 * u, y + 1.3 * v]).collect();
                drawing.draw_polygon(corners, None, Some(BLUE));
            }
            Self::RunRule => {
                let corners = vec![[x, y - 3.0], [x + 2.7, y + 1.8], [x - 2.7, y + 1.8]];
                drawing.draw_polygon(corners, outline, Some(ORANGE));
            }
            Self::BeyondLimits => {
                drawing.draw_rectangle([x - 2.2, y - 2.2], [4.4; 2], outline, Some(VERMILION))
            }
        }
    }
}

impl<'a> TrackPanel<'a> {
    fn new(
        track: &'a ChartTrack,
        name: &'static str,
        bottom_and_top: [f32; 2],
        kind: ChartKind,
    ) -> Self {
        let limits = (0..track.points.len()).flat_map(|point| track.control_limits_at(point));
        let value_range = min_and_max(limits.chain(track.points.iter().copied()));
        let y_axis = Axis::covering(value_range, 0.08, bottom_and_top);
        let last_point = track.points.len().saturating_sub(1);
        let [lower, upper] = track.control_limits_at(last_point);
        let center = track.center_at(last_point);
        let center_y = y_axis.position_of(center);
        let decimal_places = decimal_places_for_step(track.sigma_at(last_point)) + 1;
        let label = |position, name: &str, value| AxisLabel {
            position,
            text: format!("{name} {}", format_rounded(value, decimal_places)),
        };
        let line_labels = vec![
            label(y_axis.position_of(upper).min(center_y - SMALL_STYLE.size), "UCL", upper),
            label(center_y, "CL", center),
            label(y_axis.position_of(lower).max(center_y + SMALL_STYLE.size), "LCL", lower),
        ];
        let is_count = matches!(kind, ChartKind::Defectives | ChartKind::Defects);
        let ticks = y_axis.ticks(13.0, if is_count { 1.0 } else { 0.0 });
        Self { track, name, y_axis, ticks, line_labels }
    }

    /// `x_of` converts the index of a point to a position. It is also called with half indexes, for
    /// the edges between points.
    fn draw_points_and_limits(&self, drawing: &mut VectorDrawing, x_of: impl Fn(f64) -> f32) {
        let track = self.track;
        let pitch = x_of(1.0) - x_of(0.0);
        let is_crowded = pitch < POINTS_PER_PIXEL;
        let values = track.points.iter().enumerate();
        let points: Vec<_> = values
            .map(|(index, value)| [x_of(index as f64), self.y_axis.position_of(*value)])
            .collect();
        drawing.draw_line(
            thin_points(&points, POINTS_PER_PIXEL),
            if is_crowded { CROWDED_VALUE_PEN } else { VALUE_PEN },
        );
        drawing
            .draw_line(self.stepped_line(&x_of, |point| track.center_at(point)), CENTER_LINE_PEN);
        for side in 0..2 {
            drawing.draw_dashed_line(
                self.stepped_line(&x_of, |point| track.control_limits_at(point)[side]),
                LIMIT_PEN,
            );
        }
        if pitch >= MIN_DOT_PITCH {
            for point in &points {
                Marker::Dot.draw(drawing, *point);
            }
        }

        // Only the most serious rule of each point is marked. That rule sorts first.
        let mut signals: Vec<_> =
            track.signals.iter().map(|signal| (signal.point_index, signal.rule)).collect();
        signals.sort_unstable();
        signals.dedup_by_key(|(point, _)| *point);
        let column_width =
            if is_crowded { CROWDED_MARKER_COLUMN_WIDTH } else { MARKER_COLUMN_WIDTH };
        for (marker, is_beyond_limits) in [(Marker::RunRule, false), (Marker::BeyondLimits, true)] {
            let marked_points: Vec<_> = signals
                .iter()
                .filter(|(_, rule)| (*rule == RunRule::BeyondLimits) == is_beyond_limits)
                .map(|(point, _)| points[*point])
                .collect();
            for point in thin_points(&marked_points, column_width) {
                marker.draw(drawing, point);
            }
        }
    }

    /// A horizontal line that steps wherever `level_at` changes from one point to the next.
    fn stepped_line(
        &self,
        x_of: impl Fn(f64) -> f32,
        level_at: impl Fn(usize) -> f64,
    ) -> Vec<[f32; 2]> {
        let levels: Vec<_> = (0..self.track.points.len()).map(level_at).collect();
        let mut corners = Vec::new();
        let mut start = -0.5;
        for run in levels.chunk_by(PartialEq::eq) {
            let end = start + run.len() as f64;
            let y = self.y_axis.position_of(run[0]);
            corners.extend([[x_of(start), y], [x_of(end), y]]);
            start = end;
        }
        thin_points(&corners, POINTS_PER_PIXEL)
    }
}

impl ControlChartPlot<'_> {
    fn first_part(&self, subgroup_index: usize) -> &SampledPart {
        self.parts[self.chart.value_indexes_by_subgroup[subgroup_index].start]
    }

    /// The shortened serial number of a subgroup's first part.
    pub fn serial_label(&self, subgroup_index: usize) -> String {
        self.serial_shortener.shorten(&self.first_part(subgroup_index).serial)
    }

    pub fn draw(&self, mut drawing: VectorDrawing) -> VectorDrawing {
        let ControlChart {
            kind,
            value_indexes_by_subgroup: subgroups,
            location_track: location,
            spread_track: spread,
            ..
        } = self.chart;
        let names = chart_names(*kind);
        let bottom = drawing.height - FOOTER_HEIGHT;
        let location_bottom = if spread.is_some() { 0.6 * bottom } else { bottom };
        let mut panels = vec![TrackPanel::new(
            location,
            names.location_track,
            [location_bottom, TITLE_HEIGHT],
            *kind,
        )];
        if let Some(spread) = spread {
            let top = location_bottom + TITLE_HEIGHT;
            panels.push(TrackPanel::new(spread, names.spread_track, [bottom, top], *kind));
        }
        let left = max_label_width(panels.iter().flat_map(|panel| &panel.ticks)) + 5.0;
        let right = drawing.width
            - max_label_width(panels.iter().flat_map(|panel| &panel.line_labels))
            - 4.0;
        let x_axis =
            Axis { low: -0.5, high: subgroups.len() as f64 - 0.5, end_positions: [left, right] };
        let lots = self.lot_spans(&x_axis);
        for panel in &panels {
            let [bottom, top] = panel.y_axis.end_positions;
            let title = if spread.is_some() && !self.value_caption.is_empty() {
                format!("{}, {}", panel.name, self.value_caption)
            } else {
                panel.name.to_owned()
            };
            drawing.draw_text([left, top - 4.0], &title, HEADING_STYLE);
            draw_grid_lines(&mut drawing, &panel.ticks, [left, right]);
            for lot in lots.iter().skip(1) {
                drawing.draw_line(vec![[lot.left, bottom], [lot.left, top]], FRAME_PEN);
            }
            drawing.draw_rectangle(
                [left, top],
                [right - left, bottom - top],
                Some(FRAME_PEN),
                None,
            );
            for label in &panel.line_labels {
                drawing.draw_text(
                    [right + 3.0, label.position + HALF_CAP_HEIGHT],
                    &label.text,
                    SMALL_STYLE,
                );
            }
            // There is no moving range at the first value.
            let first_subgroup = (subgroups.len() - panel.track.points.len()) as f64;
            panel.draw_points_and_limits(&mut drawing, |point| {
                x_axis.position_of(first_subgroup + point)
            });
        }
        self.draw_serial_labels(&mut drawing, &x_axis, bottom);
        for lot in &lots {
            if SMALL_STYLE.text_width(&lot.label) + 2.0 < lot.right - lot.left {
                draw_centered_text(
                    &mut drawing,
                    [lot.left.midpoint(lot.right), bottom + 18.5],
                    &lot.label,
                    SMALL_STYLE,
                );
            }
        }
        self.draw_legend(&mut drawing, left);
        drawing
    }

    /// Returns no spans if there would be too many to show, or if a subgroup mixes lots.
    fn lot_spans(&self, x_axis: &Axis) -> Vec<LotSpan> {
        let subgroups = &self.chart.value_indexes_by_subgroup;
        let mixes_lots = subgroups.iter().any(|subgroup| {
            self.parts[subgroup.clone()].windows(2).any(|pair| pair[0].lot != pair[1].lot)
        });
        let lots: Vec<_> = (0..subgroups.len())
            .map(|subgroup_index| self.first_part(subgroup_index).lot.as_deref())
            .collect();
        let runs = lots.chunk_by(PartialEq::eq);
        if mixes_lots || runs.clone().count() > MAX_LOT_SPANS {
            return Vec::new();
        }
        let mut spans = Vec::new();
        let mut start = -0.5;
        for run in runs {
            let end = start + run.len() as f64;
            let label = run[0].map_or(String::new(), |lot| format!("Lot {}", truncate_start(lot)));
            spans.push(LotSpan {
                left: x_axis.position_of(start),
                right: x_axis.position_of(end),
                label,
            });
            start = end;
        }
        spans
    }

    /// Labels every subgroup, or every 2nd, 5th, 10th and so on, as densely as the labels fit.
    fn draw_serial_labels(&self, drawing: &mut VectorDrawing, x_axis: &Axis, bottom: f32) {
        let subgroup_count = self.chart.value_indexes_by_subgroup.len();
        let label = |subgroup_index: usize| AxisLabel {
            position: x_axis.position_of(subgroup_index as f64),
            text: self.serial_label(subgroup_index),
        };
        let steps = (0..10).flat_map(|power| [1, 2, 5].map(|factor| factor * 10_usize.pow(power)));
        for step in steps.filter(|step| subgroup_count / step <= 60) {
            let labels: Vec<_> = (0..subgroup_count).step_by(step).map(label).collect();
            if labels
                .windows(2)
                .all(|pair| pair[1].position - pair[0].position > max_label_width(pair) + 8.0)
            {
                draw_bottom_ticks(drawing, &labels, bottom);
                return;
            }
        }
    }

    fn draw_legend(&self, drawing: &mut VectorDrawing, mut x: f32) {
        let y = legend_y(drawing);
        drawing.draw_dashed_line(vec![[x, y], [x + 12.0, y]], LIMIT_PEN);
        x = draw_legend_label(drawing, x, "Control limits");
        for (marker, label) in
            [(Marker::BeyondLimits, "Beyond limits"), (Marker::RunRule, "Run rule")]
        {
            marker.draw(drawing, [x + 9.0, y]);
            x = draw_legend_label(drawing, x, label);
        }
        let axis_note =
            if self.chart.value_indexes_by_subgroup.iter().all(|subgroup| subgroup.len() == 1) {
                "X axis: serial number"
            } else {
                "X axis: subgroup's first serial number"
            };
        draw_legend_label(drawing, x - 10.0, axis_note);
    }
}
