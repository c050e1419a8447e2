//! The first article inspection report of AS9102 Revision C, with its field numbers.

use hextag_measurement::{ActualComponent, Inspected, Line, PartVerdict, Verdict};
use hextag_model::{Listing};

use super::fields::{Identity, signature, stated};
use super::outcome::Outcome;
use super::{Report, callouts, results};
use crate::document::{Block, Cell, Row, Section};

pub(super) fn forms(report: &Report, part: &Inspected) -> [Section; 3] {
    let Identity { number, name, .. } = Identity::of(part);
    let identity = Row::even([
        Cell::field("1. Part Number", number),
        Cell::field("2. Part Name", name),
        Cell::field("3. Serial Number", &part.serial),
        Cell::field("4. FAIR Identifier", stated(&part.paperwork.report_number)),
    ]);
    let summary = report.summary(part);
    let form = |number: u8, title: &str, blocks| Section {
        name: report.tab(&format!("Form {number}"), part),
        title: format!("AS9102 Rev C Form {number}: {title}"),
        head: [&identity].into_iter().chain((number == 3).then_some(&summary)).cloned().collect(),
        blocks,
    };
    [
        form(1, "Part Number Accountability", part_numbers(report, part)),
        form(
            2,
            "Product Accountability – Materials, Special Processes, and Functional Testing",
            product(part),
        ),
        form(
            3,
            "Characteristic Accountability, Verification, and Compatibility Evaluation",
            vec![characteristics(part)],
        ),
    ]
}

/// Two boxes to tick. With `None`, that is left to whoever signs.
fn choice(label: &str, [first, second]: [&str; 2], is_first: Option<bool>) -> Cell {
    let tick = |side| if is_first == Some(side) { '☒' } else { '☐' };
    Cell::field(label, format!("{} {first}      {} {second}", tick(true), tick(false)))
}

/// With empty rows up to `least`, to be filled in.
fn list<const N: usize>(columns: [(&str, f32); N], rows: Vec<[&str; N]>, least: usize) -> Block {
    let blanks = std::iter::repeat_n([""; N], least.saturating_sub(rows.len()));
    Block::table(&columns, rows.into_iter().chain(blanks).map(|row| row.map(Cell::text).into()))
}

fn part_numbers(report: &Report, part: &Inspected) -> Vec<Block> {
    let (paper, revision) = (&part.paperwork, Identity::of(part).revision);
    // A part that has no drawing is defined by its model.
    let (drawing, drawing_revision) = match &paper.drawing_number {
        Some(number) => (number.as_str(), stated(&paper.drawing_revision)),
        None => (report.model_name, paper.drawing_revision.as_deref().unwrap_or(revision)),
    };
    let index = index(part);
    let fields = [
        Row::even([
            Cell::field("5. Part Revision Level", revision),
            Cell::field("6. Drawing Number", drawing),
            Cell::field("7. Drawing Revision Level", drawing_revision),
            Cell::field("8. Additional Changes", stated(&paper.additional_changes)),
        ]),
        Row::even([
            Cell::field("9. Manufacturing Process Reference", stated(&paper.process_reference)),
            Cell::field("10. Organization Name", stated(&paper.organization)),
            Cell::field("11. Supplier Code", stated(&paper.supplier_code)),
            Cell::field("12. Purchase Order Number", stated(&paper.purchase_order)),
        ]),
        Row::even([
            choice("13. Detail / Assembly", ["Detail", "Assembly"], Some(index.is_empty())),
            choice("14. Full / Partial FAI", ["Full FAI", "Partial FAI"], Some(!report.is_partial)),
            Cell::field("Baseline Part Number (including revision level)", stated(&paper.baseline)),
            Cell::field("Reason for Full / Partial FAI", stated(&paper.reason)),
        ]),
    ];
    let columns = ["15. Part Number", "16. Part Name", "17. Part Type", "18. FAIR Identifier"];
    let label = "19. Does FAIR Contain a Documented Nonconformance(s)?";
    let prepared = paper.prepared_by.iter().map(|name| format!("Prepared by {name}"));
    let customer = paper.customer.iter().map(|name| format!("Customer: {name}"));
    let comments: Vec<_> = paper.comments.iter().cloned().chain(customer).chain(prepared).collect();
    let approvals = [
        Row::even([choice(label, ["Yes", "No"], has_nonconformance(part))]),
        signature("20. FAIR Verified By", "21. Date"),
        signature("22. FAIR Reviewed/Approved By", "23. Date"),
        signature("24. Customer Approval", "25. Date"),
    ];
    let summary = Report { cautions: &[], ..*report }.summary(part);
    vec![
        Block::group(fields),
        list(columns.map(|heading| (heading, 1.0)), index, 3),
        Block::group([summary].into_iter().chain(report.caution_row()).chain(approvals)),
        Block::group(
            [Row::even([Cell::field("26. Comments", comments.join("\n"))]).at_least(40.0)],
        ),
    ]
}

/// An inspection that is not complete cannot say that there is none.
fn has_nonconformance(part: &Inspected) -> Option<bool> {
    let is_open = |line: &Line| {
        line.is_required() && line.verdict() == Verdict::Fail
            || !results::nonconformances(line).is_empty()
    };
    let mut sources = part.paperwork.material.iter();
    let is_unapproved = sources.any(|it| it.customer_approval.trim().eq_ignore_ascii_case("no"));
    let has_one = is_unapproved || part.lines.iter().any(is_open);
    (has_one || part.verdict() == PartVerdict::Pass).then_some(has_one)
}

/// The bill's parts, with what the paperwork says of each, and then those that only it has.
fn index<'a>(part: &'a Inspected) -> Vec<[&'a str; 4]> {
    let (listings, actuals) = (&part.bill.components, &part.paperwork.component);
    let is_same = |listing: &Listing, actual: &ActualComponent| match &listing.part.number {
        Some(number) if !actual.number.is_empty() => *number == actual.number,
        _ => [&actual.number, &actual.name].iter().any(|it| *it == listing.part.key()),
    };
    let row = |actual: &'a ActualComponent| {
        [&actual.number, &actual.name, &actual.part_type, &actual.report_number].map(String::as_str)
    };
    let mut rows = Vec::new();
    for listing in listings {
        let mut own: Vec<_> = actuals.iter().filter(|it| is_same(listing, it)).map(row).collect();
        own.resize(own.len().max(1), [""; 4]);
        rows.extend(own.into_iter().map(|[number, name, kind, report]| {
            let known = &listing.part;
            [
                known.number.as_deref().unwrap_or(number),
                known.name.as_deref().unwrap_or(name),
                kind,
                report,
            ]
        }));
    }
    let others = actuals.iter().filter(|it| !listings.iter().any(|listing| is_same(listing, it)));
    rows.extend(others.map(row));
    // Two serial numbers of one part share its report.
    rows.dedup();
    rows
}

fn product(part: &Inspected) -> Vec<Block> {
    let materials = part.paperwork.material.iter().map(|it| {
        [
            &it.name,
            &it.specification,
            &it.code,
            &it.supplier,
            &it.customer_approval,
            &it.certificate,
        ]
        .map(String::as_str)
    });
    let tests = part.paperwork.functional_test.iter();
    let tests = tests.map(|it| [&it.procedure, &it.acceptance_report].map(String::as_str));
    let columns = [
        ("5. Material or Process Name", 4.0),
        ("6. Specification Number", 4.0),
        ("7. Code", 1.5),
        ("8. Supplier", 2.5),
        ("9. Customer Approval Verification", 1.5),
        ("10. Certificate of Conformance Number", 2.5),
    ];
    let of_tests =
        [("11. Functional Test Procedure Number", 1.0), ("12. Acceptance Report Number", 1.0)];
    vec![
        list(columns, materials.collect(), 8),
        list(of_tests, tests.collect(), 3),
        Block::group([Row::even([Cell::field("13. Comments", "")]).at_least(50.0)]),
    ]
}

fn characteristics(part: &Inspected) -> Block {
    let columns = [
        ("5. Char. No.", 62.0),
        ("6. Reference Location", 72.0),
        ("7. Characteristic Designator", 62.0),
        ("8. Requirement", 150.0),
        ("", 82.0),
        ("9. Results", 72.0),
        ("", 56.0),
        ("10. Designed / Qualified Tooling", 54.0),
        ("11. Nonconformance Number", 70.0),
        ("12. Additional Data / Comments", 106.0),
    ];
    let rows = part.lines.iter().map(|line| {
        let outcome = Outcome::of(line);
        outcome.tint([
            Cell::of(callouts::tag(line.tag())).centred(),
            results::notes(callouts::location(line)),
            Cell::of(callouts::criticalities(line)).centred(),
            callouts::requirement(line),
            results::limits(line),
            results::results(line, false),
            outcome.cell(),
            results::devices(line),
            Cell::text(results::nonconformances(line).join("\n")).centred(),
            results::notes(results::remarks(line, false)),
        ])
    });
    Block::table(&columns, rows)
}
