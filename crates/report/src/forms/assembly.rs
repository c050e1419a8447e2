//! The record of assembly: each actual part with its tags and UUIDs (MBC §5.12.1.4, Table 6).

use hextag_measurement::{InspectedPart, InstanceResult};

use super::fields::PartIdentity;
use super::outcome::InstanceOutcome;
use super::results::{self, ResultLayout};
use super::strings::text_or_blank;
use super::verdicts::{outcome_counts_text, verdict_cell};
use super::{InspectionReport, callouts};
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
/// If nothing was measured, the record has only this many of the columns.
const UNMEASURED_COLUMN_COUNT: usize = 6;

pub(super) fn form_section(report: &InspectionReport, assembly: &InspectedPart) -> Section {
    let report_header = &assembly.report_header;
    let PartIdentity { number, name, revision } = PartIdentity::from_part(assembly);
    let parts = || [assembly].into_iter().chain(report.component_parts);
    let is_measured = parts()
        .flat_map(|part| &part.instance_results)
        .any(|result| !result.measurements.is_empty());
    let columns = &COLUMNS[..if is_measured { COLUMNS.len() } else { UNMEASURED_COLUMN_COUNT }];
    let mut rows = Vec::new();
    for part in parts() {
        rows.extend(
            part.instance_results.iter().map(|result| instance_row(part, result, is_measured)),
        );
        if part.instance_results.is_empty() {
            let mut cells = Vec::from(identity_cells(part));
            cells.push(results::small_text_cell(["None".into()]));
            cells.resize(columns.len(), Cell::default());
            rows.push(cells);
        }
    }
    let mut page_header = vec![Row::with_equal_widths([
        Cell::field("Assembly", name),
        Cell::field("Product ID", number),
        Cell::field("Revision", revision),
        Cell::field("Serial Number", &assembly.serial),
        Cell::field("Organization", text_or_blank(&report_header.organization)),
        Cell::field("Report Number", text_or_blank(&report_header.report_number)),
    ])];
    // A part with nothing to verify has no verdict to give.
    let judged_parts = || {
        parts().filter(|part| {
            is_measured && part.instance_results.iter().any(InstanceResult::is_required)
        })
    };
    page_header.extend(report.overall_verdict_row(judged_parts(), None));
    let verdict_rows = judged_parts().map(|part| {
        let [name, number, serial] = identity_cells(part);

        Row::with_weights([
            (58.0, name),
            (52.0, number),
            (46.0, serial),
            (60.0, verdict_cell(part.verdict()).centered()),
            (547.0, Cell::text(outcome_counts_text(part))),
        ])
    });
    let verdict_rows: Vec<_> = verdict_rows.collect();
    let mut blocks = vec![Block::table(columns, rows)];
    if !verdict_rows.is_empty() {
        blocks.push(Block::row_group(verdict_rows));
    }
    blocks.push(report.closing_block(std::slice::from_ref(assembly), Vec::new()));
    Section {
        sheet_name: report.sheet_name("Record", assembly),
        title: "Record of Assembly".into(),
        page_header,
        blocks,
    }
}

fn identity_cells(part: &InspectedPart) -> [Cell; 3] {
    let PartIdentity { number, name, .. } = PartIdentity::from_part(part);
    [name, number, &part.serial].map(Cell::text)
}

/// Each row names its part, so that a page or a filtered sheet can be read alone.
fn instance_row(part: &InspectedPart, result: &InstanceResult, is_measured: bool) -> Vec<Cell> {
    let uuid = result.characteristic.instance_uuid(result.instance).to_string();
    let requirement_cells = [
        callouts::designator_cell(result),
        results::small_text_cell([uuid]),
        callouts::requirement_cell(result),
    ];
    let cells = identity_cells(part).into_iter().chain(requirement_cells);
    if !is_measured {
        return cells.collect();
    }
    let outcome = InstanceOutcome::from_result(result);
    outcome.tint_row(cells.chain([
        results::limits_cell(result),
        results::results_cell(result, ResultLayout::SinglePart),
        outcome.to_cell(),
        results::small_text_cell(results::remarks_with_nonconformances(
            result,
            ResultLayout::SinglePart,
        )),
    ]))
}
