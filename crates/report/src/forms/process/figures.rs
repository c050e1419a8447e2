//! One series' figures. Those from the within sigma and those from the overall have a row each.

use hextag_measurement::{Series, Verdict};
use hextag_stats::{ChartKind, Description, Figure, Index, Indices, Lack};

use super::{figure, tone};
use crate::charts::number;
use crate::document::{Block, Cell, Item, Row, Tone};
use crate::{PpkBand, index_text, places_of};

/// Those of a share of the allowed zone.
pub(super) const SHARE_PLACES: usize = 4;

pub(super) fn value(value: f64, series: &Series) -> String {
    number(value, places_of(series))
}

pub(super) fn percent(share: f64) -> String {
    format!("{}%", (share * 1e5).round() / 1e3)
}

fn between([low, high]: [String; 2]) -> String {
    format!("{low} to {high}")
}

/// Of the values themselves, even where the indices are of shares.
pub(super) fn description(series: &Series, confidence: f64) -> Row {
    let failed = series.count(Verdict::Fail);
    let sides = series.outside.into_iter().zip(["below", "above"]).filter(|(count, _)| *count > 0);
    let sides = sides.map(|(count, side)| format!("{count} {side}")).reduce(|a, b| a + ", " + &b);
    let sides = sides.map_or(String::new(), |sides| format!(" ({sides})"));
    let field = |label: &str, text: Option<String>| Cell {
        label: Some(label.to_owned()),
        is_centred: false,
        ..figure(text)
    };
    let of = |get: fn(Description) -> Figure| {
        Some(value(series.description.and_then(get).ok()?, series))
    };
    let interval = series.description.and_then(|it| it.mean_interval(confidence));
    let interval = interval.ok().map(|ends| between(ends.map(|end| value(end, series))));
    let normality = series.analysis.normality.ok().map(|test| match test.p_value {
        ..0.001 => "p < 0.001".to_owned(),
        p => format!("p = {p:.3}"),
    });
    let expected = series.analysis.expected_outside.ok().map(|share| match share * 1e6 {
        ..1.0 => "under 1 ppm".to_owned(),
        ppm @ ..1e4 => format!("{ppm:.0} ppm"),
        _ => format!("{:.1}%", share * 100.0),
    });
    let failures = field("Failed", Some(format!("{failed}{sides}")));
    Row::new([
        (0.9, field("n", Some(series.observations.len().to_string()))),
        (1.8, failures.toned(if failed > 0 { Tone::Alarm } else { Tone::Plain })),
        (1.3, field("Mean", of(|it| Ok(it.mean)))),
        (1.9, field(&format!("Mean's {} Interval", percent(confidence)), interval)),
        (0.8, field("Std Dev", of(|it| it.std_dev))),
        (0.9, field("Min", of(|it| Ok(it.min)))),
        (0.9, field("Max", of(|it| Ok(it.max)))),
        (1.7, field("Normality (Anderson–Darling)", normality)),
        (1.6, field("Expected Outside, If Normal", expected)),
    ])
}

pub(super) fn indices(series: &Series, confidence: f64) -> Block {
    let analysis = &series.analysis;
    let index = |name: String, index: Figure<Index>| {
        Cell::of([Item::Text(index.map_or(format!("{name} –"), |Index { value, interval }| {
            format!("{name} {}  ({})", index_text(value), between(interval.map(index_text)))
        }))])
    };
    let row = |name: String, letter: char, sigma: Figure, indices: Indices, tone| {
        let places = if series.is_share { SHARE_PLACES } else { places_of(series) + 1 };
        vec![
            Cell::text(name),
            figure(sigma.ok().map(|sigma| number(sigma, places))),
            index(format!("{letter}p"), indices.potential),
            index(format!("{letter}pk"), indices.least).toned(tone),
            index(format!("{letter}pkL"), indices.lower),
            index(format!("{letter}pkU"), indices.upper),
        ]
    };
    let source = analysis.chart.as_ref().map_or("", |chart| match chart.kind {
        ChartKind::Individuals => ", from moving ranges",
        ChartKind::MeanAndRange => ", from subgroup ranges",
        _ => ", from subgroup deviations",
    });
    let (within, overall) = (analysis.within_sigma, analysis.description.and_then(|it| it.std_dev));
    let rows = [
        row(format!("Within{source}"), 'C', within, analysis.capability, Tone::Plain),
        row("Overall".into(), 'P', overall, analysis.performance, tone(PpkBand::of(series))),
    ];
    let headings = ["Spread alone", "Nearer limit", "Lower limit", "Upper limit"]
        .map(|name| format!("{name} ({} interval)", percent(confidence)));
    let sigma = if series.is_share { "Sigma of the share" } else { "Sigma" };
    let columns = [("Variation", 1.1), (sigma, 0.7)].into_iter();
    let columns: Vec<_> = columns.chain(headings.iter().map(|name| (name.as_str(), 1.0))).collect();
    Block::table(&columns, rows)
}

/// Each reason once, after the figures that it is the reason for.
pub(super) fn lacking(series: &Series) -> Option<String> {
    let analysis = &series.analysis;
    let (within, overall) = (analysis.capability, analysis.performance);
    let lacks = [
        ("Cp", within.potential.err()),
        ("Cpk", within.least.err()),
        ("CpkL", within.lower.err()),
        ("CpkU", within.upper.err()),
        ("Pp", overall.potential.err()),
        ("Ppk", overall.least.err()),
        ("PpkL", overall.lower.err()),
        ("PpkU", overall.upper.err()),
        ("test of normality", analysis.normality.err()),
    ];
    let mut reasons: Vec<(Lack, Vec<&str>)> = Vec::new();
    for (name, lack) in lacks.into_iter().filter_map(|(name, lack)| Some((name, lack?))) {
        match reasons.iter_mut().find(|(known, _)| *known == lack) {
            Some((_, names)) => names.push(name),
            None => reasons.push((lack, vec![name])),
        }
    }
    let each = reasons.iter().map(|(lack, names)| format!("No {}: {lack}.", names.join(", ")));
    (!reasons.is_empty()).then(|| each.collect::<Vec<_>>().join(" "))
}
