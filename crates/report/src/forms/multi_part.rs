//! The forms that have a column for each part: PPAP's dimensional results, and the matrix of
//! MBC §5.18.2.

use hextag_measurement::{InspectedPart, InstanceResult};
use hextag_model::Decimal;

use super::fields::{PartIdentity, report_header_values};
use super::outcome::InstanceOutcome;
use super::results::{self, ResultLayout};
use super::strings::{date_of, distinct_nonempty, text_or_blank};
use super::verdicts::{outcome_counts_text, verdict_cell};
use super::{InspectionReport, callouts};
use crate::document::{Block, Cell, CellItem, Row, Section, TextStyle};

/// Each form has room on a page for this many parts.
const MAX_PPAP_PARTS: usize = 5;
const MAX_MATRIX_PARTS: usize = 6;
const PART_COLUMN_WIDTH: f32 = 52.0;

const LEGEND: &str =
    "FAIL: out of tolerance. NO DATA: not measured. ?: measured, but undecided (see comments).";

pub(super) fn ppap_sections(report: &InspectionReport) -> Vec<Section> {
    let title = "Production Part Approval: Dimensional Test Results";
    grouped_sections(report, MAX_PPAP_PARTS, "PPAP", title, |parts| {
        let PartIdentity { number, name, revision } = PartIdentity::from_part(&parts[0]);
        let report_header_field = |label, get_field| {
            Cell::field(label, report_header_values(parts, get_field).join(", "))
        };
        let page_header = vec![
            Row::with_equal_widths([
                report_header_field("Organization", |report_header| &report_header.organization),
                report_header_field("Supplier / Vendor Code", |report_header| {
                    &report_header.supplier_code
                }),
                report_header_field("Inspection Facility", |report_header| &report_header.facility),
                report_header_field("Report Number", |report_header| &report_header.report_number),
            ]),
            Row::with_equal_widths([
                Cell::field("Part Number", number),
                Cell::field("Part Name", name),
                Cell::field("Design Record Change Level", revision),
                report_header_field("Engineering Change Documents", |report_header| {
                    &report_header.additional_changes
                }),
            ]),
        ];
        let leading_columns = [
            ("Item", 62.0),
            ("Dimension / Specification", 145.0),
            ("Specification / Limits", 84.0),
            ("Test Date", 48.0),
            ("Qty. Tested", 34.0),
        ];
        let trailing_columns = [("OK", 32.0), ("Not OK", 24.0), ("Comments", 107.0)];
        (
            page_header,
            results_table(parts, &leading_columns, &trailing_columns, |part_results| {
                ppap_row(parts, part_results)
            }),
        )
    })
}

fn ppap_row(parts: &[InspectedPart], part_results: &[&InstanceResult]) -> Vec<Cell> {
    let outcome = worst_outcome(part_results);
    let measurements = part_results.iter().flat_map(|result| &result.measurements);
    let mut dates = distinct_nonempty(measurements.map(|measurement| {
        date_of(text_or_blank(&measurement.details.traceability.time)).to_owned()
    }));
    dates.sort();
    let tested_count = part_results.iter().filter(|result| !result.measurements.is_empty()).count();
    let leading_cells = [
        callouts::designator_cell(part_results[0]),
        callouts::requirement_and_location_cell(part_results[0]),
        results::common_limits_cell(part_results),
        results::small_text_cell(dates).centered(),
        Cell::from_items([CellItem::Number(Decimal::new(tested_count as i64, 0), "")]).centered(),
    ];
    let [ok, not_ok] = match outcome {
        InstanceOutcome::InformationOnly => [outcome.cell_with_text("N/A"), Cell::default()],
        InstanceOutcome::Pass => [outcome.cell_with_text("X"), Cell::default()],
        InstanceOutcome::Undecided | InstanceOutcome::Unmeasured => {
            [outcome.cell_with_text("OPEN"), Cell::default()]
        }
        InstanceOutcome::Fail => [Cell::default(), outcome.cell_with_text("X")],
    };
    let result_cells = part_results
        .iter()
        .map(|result| results::results_cell(result, ResultLayout::ColumnPerPart));
    outcome.tint_row(leading_cells.into_iter().chain(result_cells).chain([
        ok,
        not_ok,
        comments_cell(parts, part_results),
    ]))
}

pub(super) fn matrix_sections(report: &InspectionReport) -> Vec<Section> {
    grouped_sections(
        report,
        MAX_MATRIX_PARTS,
        "Results",
        "Measurement Results by Serial Number",
        |parts| {
            let PartIdentity { number, name, revision } = PartIdentity::from_part(&parts[0]);
            let page_header = vec![Row::with_equal_widths([
                Cell::field("Product ID", number),
                Cell::field("Product Name", name),
                Cell::field("Revision", revision),
                Cell::field("Model", report.model_file_name),
            ])];
            let leading_columns =
                [("PC Tag", 62.0), ("PC UUID", 88.0), ("Requirement", 135.0), ("Limits", 84.0)];
            let row = |part_results: &[&InstanceResult]| {
                let uuid = part_results[0]
                    .characteristic
                    .instance_uuid(part_results[0].instance)
                    .to_string();
                let leading_cells = [
                    callouts::designator_cell(part_results[0]),
                    results::small_text_cell([uuid]),
                    callouts::requirement_and_location_cell(part_results[0]),
                    results::common_limits_cell(part_results),
                ];
                let result_cells = part_results
                    .iter()
                    .map(|result| results::results_cell(result, ResultLayout::ColumnPerPart));
                leading_cells
                    .into_iter()
                    .chain(result_cells)
                    .chain([comments_cell(parts, part_results)])
                    .collect()
            };
            (page_header, results_table(parts, &leading_columns, &[("Comments", 100.0)], row))
        },
    )
}

/// Divides the parts into even groups of at most `max_parts`, and makes a section for each group.
/// `page_header_and_table` makes the header and the table of results for one group.
fn grouped_sections(
    report: &InspectionReport,
    max_parts: usize,
    sheet_name: &str,
    title: &str,
    page_header_and_table: impl Fn(&[InspectedPart]) -> (Vec<Row>, Block),
) -> Vec<Section> {
    let part_count = report.parts.len();
    let group_size = part_count.div_ceil(part_count.div_ceil(max_parts));
    let mut sections = Vec::new();
    for (index, parts) in report.parts.chunks(group_size).enumerate() {
        let mut sheet_name = sheet_name.to_owned();
        let mut title = title.to_owned();
        if part_count > group_size {
            let first = index * group_size + 1;
            let last = index * group_size + parts.len();
            sheet_name += &format!(" {first}-{last}");
            title += &format!(" (parts {first} to {last} of {part_count})");
        }
        let (mut page_header, table) = page_header_and_table(parts);
        // The verdict covers all parts, so that a page of good parts is not taken for the whole result.
        page_header.extend(report.overall_verdict_row(report.parts.iter(), Some(LEGEND)));
        let verdicts = Block::row_group(parts.iter().map(part_verdict_row));
        let blocks = vec![table, verdicts, report.closing_block(parts, Vec::new())];
        sections.push(Section { sheet_name, title, page_header, blocks });
    }
    sections
}

fn part_verdict_row(part: &InspectedPart) -> Row {
    let lot = part.lot.as_ref().map_or(String::new(), |lot| format!(", lot {lot}"));
    Row::with_weights([
        (2.0, Cell::text(format!("Serial number {}{lot}", part.serial))),
        (1.0, verdict_cell(part.verdict()).centered()),
        (5.0, Cell::text(outcome_counts_text(part))),
    ])
}

/// A table with a column for each part. `make_row` receives one instance's result from each part.
fn results_table(
    parts: &[InspectedPart],
    leading_columns: &[(&str, f32)],
    trailing_columns: &[(&str, f32)],
    make_row: impl Fn(&[&InstanceResult]) -> Vec<Cell>,
) -> Block {
    let headings: Vec<_> = parts.iter().map(serial_heading).collect();
    let width = PART_COLUMN_WIDTH * if parts.len() < 3 { 1.5 } else { 1.0 };
    let part_columns = headings.iter().map(|text| (text.as_str(), width));
    let columns: Vec<_> = leading_columns
        .iter()
        .copied()
        .chain(part_columns)
        .chain(trailing_columns.iter().copied())
        .collect();
    let part_results_at =
        |index| parts.iter().map(|part| &part.instance_results[index]).collect::<Vec<_>>();
    Block::table(
        &columns,
        (0..parts[0].instance_results.len()).map(|index| make_row(&part_results_at(index))),
    )
}

/// Truncates a serial number that is too long to repeat on each page. It appears in full under the
/// table.
fn serial_heading(part: &InspectedPart) -> String {
    let mut heading = "S/N ".to_owned();
    for character in part.serial.chars() {
        if TextStyle::BODY.text_width(&heading) > 6.0 * PART_COLUMN_WIDTH {
            return heading + "…";
        }
        heading.push(if character.is_whitespace() { ' ' } else { character });
    }
    heading
}

fn worst_outcome(part_results: &[&InstanceResult]) -> InstanceOutcome {
    part_results
        .iter()
        .map(|result| InstanceOutcome::from_result(result))
        .max()
        .unwrap_or(InstanceOutcome::Unmeasured)
}

/// Lists each remark once. If a remark applies to only some parts, their serial numbers precede it.
fn comments_cell(parts: &[InspectedPart], part_results: &[&InstanceResult]) -> Cell {
    let remarks_by_part: Vec<_> = part_results
        .iter()
        .map(|result| results::remarks_with_nonconformances(result, ResultLayout::ColumnPerPart))
        .collect();
    let mut notes = Vec::new();
    for remark in distinct_nonempty(remarks_by_part.iter().flatten()) {
        let serials: Vec<_> = parts
            .iter()
            .zip(&remarks_by_part)
            .filter(|(_, remarks)| remarks.contains(remark))
            .map(|(part, _)| part.serial.as_str())
            .collect();
        if serials.len() == parts.len() {
            notes.push(remark.clone());
        } else {
            notes.push(format!("{}: {remark}", serials.join(", ")));
        }
    }
    results::small_text_cell(notes)
}
