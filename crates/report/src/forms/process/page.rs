//! One series' page: what it is, its figures, its charts and its exclusions.

use std::collections::BTreeMap;

use hextag_measurement::{Observation, SampledPart, Series, Statistics};
use hextag_stats::{Chart, Figure};

use super::{figure, figures, notes, some_of, superseded};
use crate::charts::{ControlChart, ShortSerials, histogram, names_of};
use crate::document::{Block, Cell, Drawing, Item, Row, Tone};
use crate::forms::callouts;
use crate::forms::fields::{sentence, stated};
use crate::{limits, places_of};

/// These fit across A4, and shrink a little on US Letter.
const HISTOGRAM_WIDTH: f32 = 262.0;
const CHART_WIDTH: f32 = 511.0;
const WHOLE_WIDTH: f32 = 779.0;
const HEIGHT: f32 = 250.0;
const ATTRIBUTE_HEIGHT: f32 = 170.0;
/// On each side of a drawing in its cell.
const PADDING: f32 = 3.0;

/// Of one rule's signals, more runs than this are only counted.
const MAX_RUNS: usize = 5;

const SHARE: &str = "The indices and charts are of each value's share of the zone that its part was \
    allowed, bonus included. The limit is 1.";

/// `rank` tells this page's drawings from those of another series with the same tag.
pub(super) fn blocks(rank: usize, series: &Series, statistics: &Statistics) -> Vec<Block> {
    let name = format!("{}, no. {rank}", series.tag);
    let part = |observation: &Observation| &statistics.parts[observation.part as usize];
    let cautions: Vec<_> = superseded(series).into_iter().chain(series.cautions()).collect();
    let cautions = (!cautions.is_empty()).then(|| sentence(&cautions.join("; ")) + ".");
    let top = [identity(series), figures::description(series, statistics.confidence)];
    let cautions = notes("Cautions", cautions.as_slice(), Tone::Warning);
    let mut blocks = vec![Block::group(top.into_iter().chain(cautions))];
    if series.measured().next().is_some() {
        blocks.push(figures::indices(series, statistics.confidence));
        blocks.push(of_variables(&name, series, series.measured().map(part).collect()));
    }
    let all = || series.observations.iter().map(part).collect();
    blocks.extend(series.attribute_chart.iter().map(|chart| of_attributes(&name, chart, all())));
    if !series.excluded.is_empty() {
        let rows = series.excluded.iter().map(|it| {
            let value = it.observation.offset.map(|it| figures::value(series.origin + it, series));
            let SampledPart { serial, lot, .. } = part(&it.observation);
            vec![Cell::text(serial), Cell::text(stated(lot)), figure(value), Cell::text(&it.reason)]
        });
        let columns =
            [("Excluded Serial Number", 1.2), ("Lot", 1.0), ("Value", 1.0), ("Reason", 5.0)];
        blocks.push(Block::table(&columns, rows));
    }
    blocks
}

pub(super) fn of_parts(chart: &Figure<Chart>, statistics: &Statistics) -> Block {
    of_attributes("whole parts", chart, statistics.parts.iter().collect())
}

fn identity(series: &Series) -> Row {
    let labelled = |label: &str, cell| Cell { label: Some(label.to_owned()), ..cell };
    let bonus = if series.is_share { ", plus bonus" } else { "" };
    Row::new([
        (0.9, labelled("Tag", Cell::of(callouts::tag(series.tag.clone())))),
        (2.4, labelled("Requirement", Cell::of(callouts::callout(&series.requirement)))),
        (1.9, Cell::field("Limits", limits(&series.requirement) + bonus)),
        (1.9, Cell::field("Features", some_of(&series.features))),
        (1.0, Cell::field("Revisions", some_of(&series.revisions))),
        (2.3, labelled("UUID", Cell::of([Item::Note(series.uuid.clone())]))),
    ])
}

fn of_variables(name: &str, series: &Series, parts: Vec<&SampledPart>) -> Block {
    let (quantity, places) = match series.is_share {
        true => ("share of the allowed zone", figures::SHARE_PLACES),
        false => (series.requirement.unit().map_or("", |unit| unit.name()), places_of(series)),
    };
    let blank = Drawing::new(HISTOGRAM_WIDTH, HEIGHT, format!("Histogram of {name}"));
    let bars = Cell::of([Item::Drawn(histogram(blank, &series.analysis, quantity, places))]);
    let (chart, signals) =
        control(name, &series.analysis.chart, parts, quantity, [CHART_WIDTH, HEIGHT]);
    let share = series.is_share.then(|| SHARE.to_owned());
    let remarks: Vec<_> = share.into_iter().chain(figures::lacking(series)).collect();
    let charts = [(HISTOGRAM_WIDTH, bars), (CHART_WIDTH, chart)];
    let charts = Row::new(charts.map(|(width, cell)| (width + 2.0 * PADDING, cell)));
    Block::group([charts].into_iter().chain(signals).chain(notes("Notes", &remarks, Tone::Plain)))
}

fn of_attributes(name: &str, chart: &Figure<Chart>, parts: Vec<&SampledPart>) -> Block {
    let (chart, signals) = control(name, chart, parts, "", [WHOLE_WIDTH, ATTRIBUTE_HEIGHT]);
    Block::group([Row::even([chart])].into_iter().chain(signals))
}

/// The chart or why there is none, and its signals in words.
fn control(
    name: &str,
    chart: &Figure<Chart>,
    parts: Vec<&SampledPart>,
    quantity: &str,
    [width, height]: [f32; 2],
) -> (Cell, Option<Row>) {
    let serials = ShortSerials::among(parts.iter().map(|part| part.serial.as_str()));
    let chart = match chart {
        Ok(chart) => ControlChart { chart, parts, serials, quantity },
        Err(lack) => return (Cell::text(format!("No control chart: {lack}.")), None),
    };
    let Chart { kind, subgroups, location, spread, .. } = chart.chart;
    let [title, first, second] = names_of(*kind);
    let tracks = [(first, location)].into_iter().chain(spread.iter().map(|track| (second, track)));
    let lines = tracks.map(|(name, track)| {
        let mut points: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for signal in &track.signals {
            let subgroup = subgroups.len() - track.points.len() + signal.point;
            points.entry(signal.rule).or_default().push(subgroup);
        }
        let each =
            points.iter().map(|(rule, own)| format!("{} at {}", rule.name(), runs(&chart, own)));
        let said = each.reduce(|all, one| all + "; " + &one);
        format!("{name}: {}.", said.as_deref().unwrap_or("none"))
    });
    let signals = notes("Signals", &lines.collect::<Vec<_>>(), Tone::Plain);
    let drawing = chart.draw(Drawing::new(width, height, format!("{title} chart of {name}")));
    (Cell::of([Item::Drawn(drawing)]), signals)
}

/// `2002, 2007 to 2013 and 40 more`.
fn runs(chart: &ControlChart, subgroups: &[usize]) -> String {
    let runs: Vec<_> = subgroups.chunk_by(|a, b| a + 1 == *b).take(MAX_RUNS).collect();
    let named = runs.iter().map(|run| match run {
        [first, .., last] => format!("{} to {}", chart.serial(*first), chart.serial(*last)),
        _ => chart.serial(run[0]),
    });
    let named = named.collect::<Vec<_>>().join(", ");
    match subgroups.len() - runs.iter().map(|run| run.len()).sum::<usize>() {
        0 => named,
        rest => format!("{named} and {rest} more"),
    }
}
