//! A control chart: its tracks one above the other, over the parts' serial numbers.

use hextag_measurement::{SampledPart};
use hextag_stats::{Chart, ChartKind, Rule, Track};

use super::axis::{Axis, extremes, number, places_for, rule, widest};
use super::serials::{ShortSerials, shortened};
use super::thinning::{PIXEL, thinned};
use super::{
    BLUE, FRAME, HALF_LETTER, HEADING, ORANGE, SLATE, SMALL, VERMILION, explain, key_line,
    write_centred,
};
use crate::document::{Colour, Drawing, Pen};

const VALUES: Pen = Pen { width: 0.55, colour: BLUE };
/// Points that fill their pixels make a band, which must not drown the lines over it.
const CROWD: Pen = Pen { width: 0.75, colour: Colour(0x8FBFDF) };
const CENTRE: Pen = Pen { width: 0.5, colour: SLATE };
const LIMIT: Pen = Pen { width: 0.7, colour: VERMILION };
/// Above each track, for its name, and below the last, for the serial numbers and the key.
const HEAD: f32 = 13.0;
const FOOT: f32 = 32.0;
/// Points that are closer than this have no dots.
const MIN_DOT_PITCH: f32 = 3.0;
/// Of the signals in a column this wide, only the highest and the lowest are marked.
const MARK_PITCH: f32 = 4.0;
const CROWDED_MARK_PITCH: f32 = 20.0;
const MAX_LOTS: usize = 12;

pub(crate) struct ControlChart<'a> {
    pub chart: &'a Chart,
    /// The part of each value that the chart's subgroups index.
    pub parts: Vec<&'a SampledPart>,
    pub serials: ShortSerials<'a>,
    /// What a chart of variables is of, such as `mm`.
    pub quantity: &'a str,
}

#[derive(Clone, Copy)]
enum Marker {
    Value,
    Pattern,
    Beyond,
}

/// One track, with its scale and its labels.
struct Panel<'a> {
    track: &'a Track,
    name: &'static str,
    up: Axis,
    ticks: Vec<(f32, String)>,
    /// Those of its lines, where they end.
    labels: Vec<(f32, String)>,
}

/// What a chart and its two tracks are called.
pub(crate) fn names_of(kind: ChartKind) -> [&'static str; 3] {
    match kind {
        ChartKind::Individuals => ["I-MR", "Individual values", "Moving ranges"],
        ChartKind::MeanAndRange => ["Xbar-R", "Subgroup means", "Subgroup ranges"],
        ChartKind::MeanAndDeviation => ["Xbar-s", "Subgroup means", "Subgroup standard deviations"],
        ChartKind::ShareDefective => ["p", "Share of parts that failed (p)", ""],
        ChartKind::Defectives => ["np", "Parts that failed (np)", ""],
        ChartKind::Defects => ["c", "Failed results (c)", ""],
        ChartKind::DefectsPerUnit => ["u", "Failed results for each part (u)", ""],
    }
}

impl Marker {
    fn draw(self, drawing: &mut Drawing, [x, y]: [f32; 2]) {
        let edge = Some(Pen { width: 0.4, colour: Colour::BLACK });
        match self {
            Self::Value => {
                let corners = (0..8_u8).map(|nth| (f32::from(nth) * 45.0).to_radians().sin_cos());
                let corners = corners.map(|(u, v)| [x + 1.3 * u, y + 1.3 * v]).collect();
                drawing.polygon(corners, None, Some(BLUE));
            }
            Self::Pattern => {
                let corners = vec![[x, y - 3.0], [x + 2.7, y + 1.8], [x - 2.7, y + 1.8]];
                drawing.polygon(corners, edge, Some(ORANGE));
            }
            Self::Beyond => drawing.rectangle([x - 2.2, y - 2.2], [4.4; 2], edge, Some(VERMILION)),
        }
    }
}

impl<'a> Panel<'a> {
    fn new(track: &'a Track, name: &'static str, ends: [f32; 2], kind: ChartKind) -> Self {
        let limits = (0..track.points.len()).flat_map(|at| track.limits(at));
        let up = Axis::over(extremes(limits.chain(track.points.iter().copied())), 0.08, ends);
        let last = track.points.len().saturating_sub(1);
        let ([lower, upper], places) = (track.limits(last), places_for(track.sigma(last)) + 1);
        let middle = up.place(track.centre(last));
        let labels = [
            (up.place(upper).min(middle - SMALL.size), "UCL", upper),
            (middle, "CL", track.centre(last)),
            (up.place(lower).max(middle + SMALL.size), "LCL", lower),
        ];
        let labels =
            labels.map(|(y, name, value)| (y, format!("{name} {}", number(value, places))));
        let is_count = matches!(kind, ChartKind::Defectives | ChartKind::Defects);
        let ticks = up.ticks(13.0, if is_count { 1.0 } else { 0.0 });
        Self { track, name, up, ticks, labels: labels.into() }
    }

    /// `x` gives the place of a point, and of the edges half a step to each side of it.
    fn plot(&self, drawing: &mut Drawing, x: impl Fn(f64) -> f32) {
        let (track, pitch) = (self.track, x(1.0) - x(0.0));
        let stepped = |level: &dyn Fn(usize) -> f64| {
            let levels: Vec<_> = (0..track.points.len()).map(level).collect();
            let (mut points, mut at) = (Vec::new(), -0.5);
            for run in levels.chunk_by(PartialEq::eq) {
                let ends = [at, at + run.len() as f64];
                points.extend(ends.map(|end| [x(end), self.up.place(run[0])]));
                at = ends[1];
            }
            thinned(&points, PIXEL)
        };
        let place = |(at, value): (usize, &f64)| [x(at as f64), self.up.place(*value)];
        let points: Vec<_> = track.points.iter().enumerate().map(place).collect();
        let is_crowded = pitch < PIXEL;
        drawing.line(thinned(&points, PIXEL), if is_crowded { CROWD } else { VALUES });
        drawing.line(stepped(&|at| track.centre(at)), CENTRE);
        (0..2).for_each(|end| drawing.dashed(stepped(&|at| track.limits(at)[end]), LIMIT));
        if pitch >= MIN_DOT_PITCH {
            points.iter().for_each(|point| Marker::Value.draw(drawing, *point));
        }
        let mut signals: Vec<_> = track.signals.iter().map(|it| (it.point, it.rule)).collect();
        // The gravest rule of each point is its first.
        signals.sort_unstable();
        signals.dedup_by_key(|(point, _)| *point);
        for (marker, is_beyond) in [(Marker::Pattern, false), (Marker::Beyond, true)] {
            let own = signals.iter().filter(|(_, rule)| (*rule == Rule::BeyondLimits) == is_beyond);
            let own: Vec<_> = own.map(|(point, _)| points[*point]).collect();
            let column = if is_crowded { CROWDED_MARK_PITCH } else { MARK_PITCH };
            thinned(&own, column).into_iter().for_each(|point| marker.draw(drawing, point));
        }
    }
}

impl ControlChart<'_> {
    /// The first part of a subgroup.
    fn part(&self, subgroup: usize) -> &SampledPart {
        self.parts[self.chart.subgroups[subgroup].start]
    }

    pub fn serial(&self, subgroup: usize) -> String {
        self.serials.of(&self.part(subgroup).serial)
    }

    pub fn draw(&self, mut drawing: Drawing) -> Drawing {
        let Chart { kind, subgroups, location, spread, .. } = self.chart;
        let ([_, first, second], bottom) = (names_of(*kind), drawing.height - FOOT);
        let split = if spread.is_some() { 0.6 * bottom } else { bottom };
        let mut panels = vec![Panel::new(location, first, [split, HEAD], *kind)];
        panels
            .extend(spread.iter().map(|it| Panel::new(it, second, [bottom, split + HEAD], *kind)));
        let ends @ [left, right] = [
            widest(panels.iter().flat_map(|panel| &panel.ticks)) + 5.0,
            drawing.width - widest(panels.iter().flat_map(|panel| &panel.labels)) - 4.0,
        ];
        let across = Axis { low: -0.5, high: subgroups.len() as f64 - 0.5, ends };
        let lots = self.lots(&across);
        for panel in &panels {
            let [low, high] = panel.up.ends;
            let quantity = Some(self.quantity).filter(|it| !it.is_empty() && spread.is_some());
            let name = quantity.map_or(panel.name.into(), |it| format!("{}, {it}", panel.name));
            drawing.write([left, high - 4.0], &name, HEADING);
            rule(&mut drawing, &panel.ticks, ends);
            for ([x, _], _) in lots.iter().skip(1) {
                drawing.line(vec![[*x, low], [*x, high]], FRAME);
            }
            drawing.rectangle([left, high], [right - left, low - high], Some(FRAME), None);
            for (y, text) in &panel.labels {
                drawing.write([right + 3.0, y + HALF_LETTER], text, SMALL);
            }
            // There is no moving range at the first value.
            let skipped = (subgroups.len() - panel.track.points.len()) as f64;
            panel.plot(&mut drawing, |at| across.place(skipped + at));
        }
        self.name_parts(&mut drawing, &across, bottom);
        for ([from, to], name) in lots.iter().filter(|([a, b], it)| SMALL.width(it) + 2.0 < b - a) {
            write_centred(&mut drawing, [from.midpoint(*to), bottom + 18.5], name, SMALL);
        }
        self.key(&mut drawing, left);
        drawing
    }

    /// Where each run of one lot begins and ends, if there are few and no subgroup mixes them.
    fn lots(&self, across: &Axis) -> Vec<([f32; 2], String)> {
        let subgroups = &self.chart.subgroups;
        let is_mixed = subgroups
            .iter()
            .any(|own| self.parts[own.clone()].windows(2).any(|pair| pair[0].lot != pair[1].lot));
        let lots: Vec<_> = (0..subgroups.len()).map(|at| self.part(at).lot.as_deref()).collect();
        let runs = lots.chunk_by(PartialEq::eq);
        if is_mixed || runs.clone().count() > MAX_LOTS {
            return Vec::new();
        }
        let placed = runs.scan(-0.5, |at, run| {
            let ends = [std::mem::replace(at, *at + run.len() as f64), *at];
            let name = run[0].map_or(String::new(), |lot| format!("Lot {}", shortened(lot)));
            Some((ends.map(|end| across.place(end)), name))
        });
        placed.collect()
    }

    fn name_parts(&self, drawing: &mut Drawing, across: &Axis, bottom: f32) {
        let count = self.chart.subgroups.len();
        let label = |at: usize| (across.place(at as f64), self.serial(at));
        let fits = |labels: &Vec<(f32, String)>| {
            labels.windows(2).all(|pair| pair[1].0 - pair[0].0 > widest(pair) + 8.0)
        };
        let steps = (0..10).flat_map(|power| [1, 2, 5].map(|factor| factor * 10_usize.pow(power)));
        let few = steps.filter(|step| count / step <= 60);
        let labels = few.map(|step| (0..count).step_by(step).map(label).collect()).find(fits);
        for (x, text) in labels.unwrap_or_default() {
            drawing.line(vec![[x, bottom], [x, bottom + 2.0]], FRAME);
            write_centred(drawing, [x, bottom + 9.0], &text, SMALL);
        }
    }

    fn key(&self, drawing: &mut Drawing, mut x: f32) {
        let y = key_line(drawing);
        drawing.dashed(vec![[x, y], [x + 12.0, y]], LIMIT);
        x = explain(drawing, x, "Control limits");
        for (marker, words) in [(Marker::Beyond, "Beyond them"), (Marker::Pattern, "Run rule")] {
            marker.draw(drawing, [x + 9.0, y]);
            x = explain(drawing, x, words);
        }
        let axis = match self.chart.subgroups.iter().all(|own| own.len() == 1) {
            true => "Across: serial number",
            false => "Across: each subgroup's first serial number",
        };
        explain(drawing, x - 10.0, axis);
    }
}
