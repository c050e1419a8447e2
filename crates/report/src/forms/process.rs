//! The report on a process: a summary, and then a page for each series, the worst first.

mod figures;
mod page;

use std::io::{self, Write};

use hextag_model::{Bill};
use hextag_measurement::{Series, Statistics, Verdict};
use hextag_stats::Rule;

use super::fields::{day, distinct, stated};
use super::{callouts, marking, paper};
use crate::document::{Block, Cell, Document, Item, Medium, Row, Section, Tone};
use crate::terminal::first_of;
use crate::{PpkBand, count, index_text};

/// More names than this are counted.
const MAX_NAMED: usize = 8;

#[derive(Debug, Clone, Copy)]
pub struct ProcessReport<'a> {
    pub bill: &'a Bill,
    pub statistics: &'a Statistics,
    /// How the measurements were chosen and grouped.
    pub scope: &'a str,
    /// What a reader must know of the whole.
    pub cautions: &'a [String],
}

impl ProcessReport<'_> {
    pub fn write(&self, medium: Medium, out: &mut dyn Write) -> io::Result<()> {
        let mut ranked: Vec<_> = self.statistics.series.iter().collect();
        ranked.sort_by(|a, b| {
            let class = |it: &Series| (!it.is_current, it.count(Verdict::Fail) == 0);
            let ppk = |it: &Series| it.ppk().unwrap_or(f64::INFINITY);
            class(a).cmp(&class(b)).then(ppk(a).total_cmp(&ppk(b)))
        });
        let head = self.head();
        let pages = (1..).zip(&ranked).map(|(rank, series)| Section {
            name: format!("{rank} {}", series.tag),
            title: format!("{rank}. {}: {}", series.tag, callouts::kind_name(&series.requirement)),
            head: vec![head.clone()],
            blocks: page::blocks(rank, series, self.statistics),
        });
        let summary = Section {
            name: "Summary".to_owned(),
            title: "Process Capability: Summary".to_owned(),
            head: vec![head.clone()],
            blocks: self.summary(&ranked),
        };
        let whole = self.statistics.chart_of_parts.as_ref().map(|chart| Section {
            name: "Whole parts".to_owned(),
            title: "Whole Parts".to_owned(),
            head: vec![head.clone()],
            blocks: vec![page::of_parts(chart, self.statistics)],
        });
        let part = &self.bill.part;
        Document {
            title: distinct(["Process capability", stated(&part.number), stated(&part.name)])
                .join(", "),
            marking: marking([self.bill].into_iter()),
            paper: paper(ranked.iter().map(|series| &series.requirement)),
            sections: [summary].into_iter().chain(whole).chain(pages).collect(),
        }
        .write(medium, out)
    }

    fn head(&self) -> Row {
        let (part, parts) = (&self.bill.part, &self.statistics.parts);
        let days = || parts.iter().filter_map(|part| part.time.as_deref()).map(day);
        let days = distinct(days().min().into_iter().chain(days().max())).join(" to ");
        let lots = distinct(parts.iter().map(|part| stated(&part.lot)));
        Row::new([
            (2.0, Cell::field("Part Number", stated(&part.number))),
            (2.0, Cell::field("Part Name", stated(&part.name))),
            (1.0, Cell::field("Revision", stated(&part.revision))),
            (1.0, Cell::field("Parts", parts.len().to_string())),
            (2.0, Cell::field("Lots", some_of(&lots))),
            (2.0, Cell::field("Measured", days)),
        ])
    }

    fn summary(&self, ranked: &[&Series]) -> Vec<Block> {
        let current = || ranked.iter().filter(|series| series.is_current);
        let tally = |label: &str, number: usize, tone| {
            let tone = if number > 0 { tone } else { Tone::Plain };
            (1.0, Cell::field(label, format!("{number} of {}", current().count())).toned(tone))
        };
        let within = |band| current().filter(|series| PpkBand::of(series) == band).count();
        let failing = current().filter(|series| series.count(Verdict::Fail) > 0).count();
        let tallies = [tally("With failed parts", failing, Tone::Alarm)]
            .into_iter()
            .chain(PpkBand::ALL.map(|it| tally(it.name(), within(Some(it)), tone(Some(it)))))
            .chain([tally("No index", within(None), Tone::Plain)])
            .chain([(5.0, Cell::field("Scope", self.scope))]);
        let cautions = notes("Cautions", self.cautions, Tone::Warning);
        let interval = format!("Ppk's {} interval", figures::percent(self.statistics.confidence));
        let columns = [
            ("No.", 24.0),
            ("Tag", 60.0),
            ("Requirement", 150.0),
            ("n", 34.0),
            ("Failed", 32.0),
            ("Mean", 62.0),
            ("Cp\nwithin", 36.0),
            ("Cpk\nwithin", 36.0),
            ("Pp\noverall", 36.0),
            ("Ppk\noverall", 36.0),
            (&interval, 64.0),
            ("Notes", 190.0),
        ];
        vec![
            Block::group([Row::new(tallies)].into_iter().chain(cautions)),
            Block::table(&columns, (1..).zip(ranked).map(|(rank, it)| line(rank, it))),
        ]
    }
}

fn line(rank: usize, series: &Series) -> Vec<Cell> {
    let (within, overall) = (series.analysis.capability, series.analysis.performance);
    let [cp, cpk, pp, ppk] = [within.potential, within.least, overall.potential, overall.least]
        .map(|index| figure(index.ok().map(|index| index_text(index.value))));
    let failed = series.count(Verdict::Fail);
    let remarks = [
        superseded(series),
        series.is_share.then(|| "with bonus".to_owned()),
        series.measured().next().is_none().then(|| "no measured values".to_owned()),
        (!series.excluded.is_empty()).then(|| format!("{} excluded", series.excluded.len())),
    ];
    // A slow drift widens no moving range, and may cross no control limit.
    let signals = series.analysis.chart.iter().flat_map(|chart| &chart.location.signals);
    let runs = signals.filter(|signal| signal.rule != Rule::BeyondLimits).count();
    let runs = (runs > 0).then(|| count(runs, "run-rule signal"));
    let remarks: Vec<_> =
        remarks.into_iter().flatten().chain(series.cautions()).chain(runs).collect();
    let about = [callouts::kind_name(&series.requirement), some_of(&series.features)];
    let features = Item::Note(distinct(about).join("; "));
    vec![
        figure(Some(rank.to_string())),
        Cell::of(callouts::tag(series.tag.clone())).centred(),
        Cell::of(callouts::callout(&series.requirement).into_iter().chain([features])),
        figure(Some(series.observations.len().to_string())),
        figure(Some(failed.to_string())).toned(if failed > 0 { Tone::Alarm } else { Tone::Plain }),
        figure(series.description.ok().map(|it| figures::value(it.mean, series))),
        cp,
        cpk,
        pp,
        ppk.toned(tone(PpkBand::of(series))),
        figure(overall.least.ok().map(|index| index.interval.map(index_text).join(" to "))),
        Cell::of([Item::Note(remarks.join("; "))]),
    ]
}

/// A number in a workbook, where it is one. What is lacking is a dash.
fn figure(text: Option<String>) -> Cell {
    let text = text.unwrap_or_else(|| "–".to_owned());
    let number = text.parse().ok().filter(|_| !text.contains('e'));
    Cell::of([number.map_or(Item::Text(text), |number| Item::Number(number, ""))]).centred()
}

fn tone(band: Option<PpkBand>) -> Tone {
    match band {
        Some(PpkBand::Low) => Tone::Alarm,
        Some(PpkBand::Marginal) => Tone::Warning,
        Some(PpkBand::Good) => Tone::Strong,
        None => Tone::Plain,
    }
}

fn superseded(series: &Series) -> Option<String> {
    (!series.is_current).then(|| match series.revisions.len() {
        0 => "no longer the requirement".to_owned(),
        _ => format!("as it was in revision {}", series.revisions.join(", ")),
    })
}

fn notes(label: &str, lines: &[String], tone: Tone) -> Option<Row> {
    (!lines.is_empty()).then(|| Row::even([Cell::field(label, lines.join("\n")).toned(tone)]))
}

fn some_of(names: &[impl AsRef<str>]) -> String {
    first_of(names.iter().map(AsRef::as_ref), MAX_NAMED)
}
