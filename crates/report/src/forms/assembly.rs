//! The record of assembly: each actual part with its tags and UUIDs (MBC 5.12.1.4, Table 6).

use hextag_measurement::{Inspected, Line};

use super::fields::{Identity, counts, stated, verdict};
use super::outcome::Outcome;
use super::{Report, callouts, results};
use crate::document::{Block, Cell, Row, Section};

const COLUMNS: [(&str, f32); 10] = [
    ("Product Name", 58.0),
    ("Product ID", 52.0),
    ("Product Serial Number", 46.0),
    ("PC Tag", 60.0),
    ("PC UUID", 92.0),
    ("Requirement", 145.0),
    ("Limits", 80.0),
    ("Result", 72.0),
    ("Verdict", 58.0),
    ("Comments", 100.0),
];
/// Those that a record has when nothing was measured.
const UNMEASURED_COLUMNS: usize = 6;

pub(super) fn record(report: &Report, assembly: &Inspected) -> Section {
    let (paper, Identity { number, name, revision }) =
        (&assembly.paperwork, Identity::of(assembly));
    let parts = || [assembly].into_iter().chain(report.components);
    let is_measured = parts().flat_map(|part| &part.lines).any(|line| !line.results.is_empty());
    let columns = &COLUMNS[..if is_measured { COLUMNS.len() } else { UNMEASURED_COLUMNS }];
    let rows = parts().flat_map(|part| {
        let mut rows: Vec<_> = part.lines.iter().map(|it| row(part, it, is_measured)).collect();
        if rows.is_empty() {
            rows.push(named(part).into_iter().chain([results::notes(["None".into()])]).collect());
            rows[0].resize(columns.len(), Cell::default());
        }
        rows
    });
    let mut head = vec![Row::even([
        Cell::field("Assembly", name),
        Cell::field("Product ID", number),
        Cell::field("Revision", revision),
        Cell::field("Serial Number", &assembly.serial),
        Cell::field("Organization", stated(&paper.organization)),
        Cell::field("Report Number", stated(&paper.report_number)),
    ])];
    // A part with nothing to verify has no verdict to give.
    let judged = || parts().filter(|part| is_measured && part.lines.iter().any(Line::is_required));
    head.extend(report.overall(judged(), None));
    let summaries = judged().map(|part| {
        let (word, tone) = verdict(part.verdict());
        let [name, number, serial] = named(part);
        let word = Cell::text(word).toned(tone).centred();
        Row::new([
            (58.0, name),
            (52.0, number),
            (46.0, serial),
            (60.0, word),
            (547.0, Cell::text(counts(part))),
        ])
    });
    let summaries: Vec<_> = summaries.collect();
    let mut blocks = vec![Block::table(columns, rows)];
    blocks.extend((!summaries.is_empty()).then(|| Block::group(summaries)));
    blocks.push(report.closing(std::slice::from_ref(assembly), Vec::new()));
    Section {
        name: report.tab("Record", assembly),
        title: "Record of Assembly".into(),
        head,
        blocks,
    }
}

fn named(part: &Inspected) -> [Cell; 3] {
    let Identity { number, name, .. } = Identity::of(part);
    [name, number, &part.serial].map(Cell::text)
}

/// Each row names its part, so that a page or a filtered sheet can be read alone.
fn row(part: &Inspected, line: &Line, is_measured: bool) -> Vec<Cell> {
    let uuid = line.characteristic.instance_uuid(line.instance).to_string();
    let own = [callouts::designator(line), results::notes([uuid]), callouts::requirement(line)];
    let cells = named(part).into_iter().chain(own);
    if !is_measured {
        return cells.collect();
    }
    let outcome = Outcome::of(line);
    outcome.tint(cells.chain([
        results::limits(line),
        results::results(line, false),
        outcome.cell(),
        results::notes(results::all_remarks(line, false)),
    ]))
}
