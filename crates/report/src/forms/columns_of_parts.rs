//! The forms that have a column for each part: PPAP's dimensional results, and MBC 5.18.2's matrix.

use hextag_measurement::{Inspected, Line, Paperwork};

use super::fields::{Identity, counts, day, distinct, stated, verdict};
use super::outcome::Outcome;
use super::{Report, callouts, results};
use crate::document::{Block, Cell, Item, Row, Section, Style};

/// The most parts on a page, and the width of each one's column.
const PPAP_PARTS: usize = 5;
const MATRIX_PARTS: usize = 6;
const PART_WIDTH: f32 = 52.0;

const KEY: &str = "FAIL: outside its limits. NO DATA: not measured. ?: measured, but undecided.";

pub(super) fn ppap(report: &Report) -> Vec<Section> {
    let title = "Production Part Approval: Dimensional Test Results";
    sections(report, PPAP_PARTS, "PPAP", title, |parts| {
        let Identity { number, name, revision } = Identity::of(&parts[0]);
        let all = |label, field: fn(&Paperwork) -> &Option<String>| {
            let each = parts.iter().map(|part| stated(field(&part.paperwork)));
            Cell::field(label, distinct(each).join(", "))
        };
        let head = vec![
            Row::even([
                all("Organization", |paper| &paper.organization),
                all("Supplier / Vendor Code", |paper| &paper.supplier_code),
                all("Inspection Facility", |paper| &paper.facility),
                all("Report Number", |paper| &paper.report_number),
            ]),
            Row::even([
                Cell::field("Part Number", number),
                Cell::field("Part Name", name),
                Cell::field("Design Record Change Level", revision),
                all("Engineering Change Documents", |paper| &paper.additional_changes),
            ]),
        ];
        let before = [
            ("Item", 62.0),
            ("Dimension / Specification", 145.0),
            ("Specification / Limits", 84.0),
            ("Test Date", 48.0),
            ("Qty. Tested", 34.0),
        ];
        let after = [("OK", 32.0), ("Not OK", 24.0), ("Comments", 107.0)];
        (head, table(parts, &before, &after, |lines| ppap_row(parts, lines)))
    })
}

fn ppap_row(parts: &[Inspected], lines: &[&Line]) -> Vec<Cell> {
    let outcome = worst(lines);
    let times = lines.iter().flat_map(|line| &line.results);
    let mut days = distinct(times.map(|it| day(stated(&it.details.circumstances.time)).to_owned()));
    days.sort();
    let tested = lines.iter().filter(|line| !line.results.is_empty()).count();
    let before = [
        callouts::designator(lines[0]),
        callouts::located(lines[0]),
        results::common_limits(lines),
        results::notes(days).centred(),
        Cell::of([Item::Number(hextag_model::Decimal::new(tested as i64, 0), "")]).centred(),
    ];
    let [ok, not_ok] = match outcome {
        Outcome::Informative => [outcome.saying("N/A"), Cell::default()],
        Outcome::Pass => [outcome.saying("X"), Cell::default()],
        Outcome::Undecided | Outcome::Unmeasured => [outcome.saying("OPEN"), Cell::default()],
        Outcome::Fail => [Cell::default(), outcome.saying("X")],
    };
    let own = lines.iter().map(|line| results::results(line, true));
    outcome.tint(before.into_iter().chain(own).chain([ok, not_ok, comments(parts, lines)]))
}

pub(super) fn matrix(report: &Report) -> Vec<Section> {
    sections(report, MATRIX_PARTS, "Results", "Measurement Results by Serial Number", |parts| {
        let Identity { number, name, revision } = Identity::of(&parts[0]);
        let head = vec![Row::even([
            Cell::field("Product ID", number),
            Cell::field("Product Name", name),
            Cell::field("Revision", revision),
            Cell::field("Model", report.model_name),
        ])];
        let before =
            [("PC Tag", 62.0), ("PC UUID", 88.0), ("Requirement", 135.0), ("Limits", 84.0)];
        let row = |lines: &[&Line]| {
            let uuid = lines[0].characteristic.instance_uuid(lines[0].instance).to_string();
            let before = [
                callouts::designator(lines[0]),
                results::notes([uuid]),
                callouts::located(lines[0]),
                results::common_limits(lines),
            ];
            let own = lines.iter().map(|line| results::results(line, true));
            before.into_iter().chain(own).chain([comments(parts, lines)]).collect()
        };
        (head, table(parts, &before, &[("Comments", 100.0)], row))
    })
}

/// A section for each group of parts. The groups are as even as `most` allows.
fn sections(
    report: &Report,
    most: usize,
    name: &str,
    title: &str,
    form: impl Fn(&[Inspected]) -> (Vec<Row>, Block),
) -> Vec<Section> {
    let whole = report.parts.len();
    let size = whole.div_ceil(whole.div_ceil(most));
    let groups = report.parts.chunks(size).enumerate().map(|(number, parts)| {
        let (first, last) = (number * size + 1, number * size + parts.len());
        let (name, title) = if whole > size {
            (
                format!("{name} {first}-{last}"),
                format!("{title} (parts {first} to {last} of {whole})"),
            )
        } else {
            (name.to_owned(), title.to_owned())
        };
        let (mut head, table) = form(parts);
        // Of all the parts, so that no group of good ones passes for the whole.
        head.extend(report.overall(report.parts.iter(), Some(KEY)));
        let verdicts = parts.iter().map(|part| {
            let (word, tone) = verdict(part.verdict());
            let lot = part.lot.iter().map(|lot| format!(", lot {lot}")).collect::<String>();
            Row::new([
                (2.0, Cell::text(format!("Serial number {}{lot}", part.serial))),
                (1.0, Cell::text(word).toned(tone).centred()),
                (5.0, Cell::text(counts(part))),
            ])
        });
        let blocks = vec![table, Block::group(verdicts), report.closing(parts, Vec::new())];
        Section { name, title, head, blocks }
    });
    groups.collect()
}

fn table(
    parts: &[Inspected],
    before: &[(&str, f32)],
    after: &[(&str, f32)],
    row: impl Fn(&[&Line]) -> Vec<Cell>,
) -> Block {
    let serials: Vec<_> = parts.iter().map(heading).collect();
    let width = PART_WIDTH * if parts.len() < 3 { 1.5 } else { 1.0 };
    let own = serials.iter().map(|serial| (serial.as_str(), width));
    let columns: Vec<_> = before.iter().copied().chain(own).chain(after.iter().copied()).collect();
    let across = |number| parts.iter().map(|part| &part.lines[number]).collect::<Vec<_>>();
    Block::table(&columns, (0..parts[0].lines.len()).map(|number| row(&across(number))))
}

/// A serial number that is too long for each page to repeat is whole under the table.
fn heading(part: &Inspected) -> String {
    let mut heading = "S/N ".to_owned();
    for letter in part.serial.chars() {
        if Style::BODY.width(&heading) > 6.0 * PART_WIDTH {
            return heading + "…";
        }
        heading.push(if letter.is_whitespace() { ' ' } else { letter });
    }
    heading
}

fn worst(lines: &[&Line]) -> Outcome {
    lines.iter().map(|line| Outcome::of(line)).max().unwrap_or(Outcome::Unmeasured)
}

/// Each remark once, after the serial numbers that it is about unless it is about all.
fn comments(parts: &[Inspected], lines: &[&Line]) -> Cell {
    let each: Vec<_> = lines.iter().map(|line| results::all_remarks(line, true)).collect();
    results::notes(distinct(each.iter().flatten()).into_iter().map(|remark| {
        let about = parts.iter().zip(&each).filter(|(_, own)| own.contains(remark));
        let serials: Vec<_> = about.map(|(part, _)| part.serial.as_str()).collect();
        if serials.len() == parts.len() {
            remark.clone()
        } else {
            format!("{}: {remark}", serials.join(", "))
        }
    }))
}
