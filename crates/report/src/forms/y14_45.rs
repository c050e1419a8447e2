//! The single part data report of ASME Y14.45, as MBC §10.9.4.5.1 shows it.

use std::collections::BTreeSet;

use hextag_measurement::{EvaluatedMeasurement, InspectedPart, InstanceResult};
use hextag_model::{AcceptanceLimits, CharacteristicFamily, CharacteristicKind, Control};

use super::fields::PartIdentity;
use super::outcome::InstanceOutcome;
use super::results::{self, ResultLayout};
use super::strings::text_or_blank;
use super::{InspectionReport, callouts};
use crate::document::{Block, Cell, CellItem, Row, Section};

const COLUMNS: [(&str, f32); 12] = [
    ("Characteristic Identifier", 62.0),
    ("Char. Type", 26.0),
    ("ASME Y14.45 Method", 36.0),
    ("Reference Location", 58.0),
    ("Characteristic Designator", 60.0),
    ("Specification", 140.0),
    ("Calculated Acceptance Limit(s)", 83.0),
    ("Reported Value", 70.0),
    ("Accept (Y or N)", 36.0),
    ("Tooling / Equipment", 50.0),
    ("Nonconformance Number", 70.0),
    ("Comments", 94.0),
];

// The indexes in `COLUMNS` of the cells that a row of method C fills.
const IDENTIFIER_COLUMN: usize = 0;
const METHOD_COLUMN: usize = 2;
const SPECIFICATION_COLUMN: usize = 5;
const VALUE_COLUMN: usize = 7;
const COMMENTS_COLUMN: usize = 11;

const METHODS_LEGEND: &str = "A: attribute (pass or fail) data. B: variable data. C: further variable \
    data, such as location components or surface deviations, which is not judged. \
    Acceptance limits include any bonus tolerance and any guard band.";

pub(super) fn form_section(report: &InspectionReport, part: &InspectedPart) -> Section {
    let report_header = &part.report_header;
    let PartIdentity { number, name, revision } = PartIdentity::from_part(part);
    let page_header = vec![
        Row::with_equal_widths([
            Cell::field("Part #", number),
            Cell::field("Drawing #", text_or_blank(&report_header.drawing_number)),
            Cell::field("Drawing Revision", text_or_blank(&report_header.drawing_revision)),
            Cell::field("3D CAD Model #", report.model_file_name),
            Cell::field("3D CAD Model Revision", revision),
        ]),
        Row::with_equal_widths([
            Cell::field("Part Name", name),
            Cell::field("Part Serial #", &part.serial),
            Cell::field("Inspection Plan #", text_or_blank(&report_header.inspection_plan)),
            Cell::field("Report #", text_or_blank(&report_header.report_number)),
            Cell::field("Organization", text_or_blank(&report_header.organization)),
        ]),
        report.summary_row(part),
    ];
    let rows = part
        .instance_results
        .iter()
        .flat_map(|result| [result_row(result)].into_iter().chain(method_c_rows(result)));
    let types: BTreeSet<_> = part
        .instance_results
        .iter()
        .map(|result| characteristic_type(result.requirement().kind))
        .collect();
    let type_explanations: Vec<_> = types
        .iter()
        .map(|TypeAbbreviation { code, meaning }| format!("{code}: {meaning}."))
        .collect();
    let legend = Row::with_equal_widths([
        Cell::field("Characteristic Types", type_explanations.join(" ")),
        Cell::field("Methods", METHODS_LEGEND),
    ]);
    Section {
        sheet_name: report.sheet_name("Y14.45", part),
        title: "ASME Y14.45 Single Part Data Report".to_owned(),
        page_header,
        blocks: vec![
            Block::table(&COLUMNS, rows),
            report.closing_block(std::slice::from_ref(part), vec![legend]),
        ],
    }
}

fn result_row(result: &InstanceResult) -> Vec<Cell> {
    let outcome = InstanceOutcome::from_result(result);
    let requirement = result.requirement();
    let has_number = |measurement: &EvaluatedMeasurement| {
        measurement.value.is_some()
            || measurement.details.min.is_some()
            || measurement.details.max.is_some()
    };
    let is_variable = match outcome {
        InstanceOutcome::Pass | InstanceOutcome::Fail => result.measurements.iter().any(has_number),
        _ => !matches!(requirement.control, Control::Text(_)),
    };
    let symbols = [callouts::tag_symbol(&result.characteristic.tag.to_string())]
        .into_iter()
        .chain(callouts::criticality_symbols(result))
        .chain(callouts::data_reporting_symbols(result));
    outcome.tint_row([
        Cell::text(result.tag()).centered(),
        Cell::text(characteristic_type(requirement.kind).code).centered(),
        Cell::text(if is_variable { "B" } else { "A" }).centered(),
        results::small_text_cell(callouts::location_notes(result)),
        Cell::from_items(symbols).centered(),
        Cell::from_items(callouts::callout_items(requirement)),
        results::acceptance_limits_cell(result),
        results::results_cell(result, ResultLayout::SinglePart),
        outcome.cell_with_text(match outcome {
            InstanceOutcome::InformationOnly => "N/A",
            InstanceOutcome::Pass => "Y",
            InstanceOutcome::Undecided | InstanceOutcome::Unmeasured => "OPEN",
            InstanceOutcome::Fail => "N",
        }),
        results::devices_cell(result),
        Cell::text(results::nonconformance_numbers(result).join("\n")).centered(),
        results::small_text_cell(results::remarks_for(result, ResultLayout::SinglePart)),
    ])
}

/// The rows for method C, which reports location components and surface deviations. Each measured
/// location has a number, and each axis at that location has a letter: `4-01Y`, `4-01Z`, `4-02Y`.
fn method_c_rows(result: &InstanceResult) -> Vec<Vec<Cell>> {
    let requirement = result.requirement();
    let is_profile = requirement.kind.family() == CharacteristicFamily::Profile;
    let limits = match requirement.zone() {
        Some(zone) if is_profile => zone.deviation_limits(),
        _ => AcceptanceLimits::default(),
    };
    let value_name = if is_profile { "Deviation" } else { "Location component" };
    let description =
        format!("{value_name} for {}", callouts::kind_name(requirement).to_lowercase());
    let unit = requirement.unit().map_or("", |unit| unit.name());
    let mut rows = Vec::new();
    let mut location_number = 0;
    for measurement in &result.measurements {
        let mut axes: Vec<&str> = Vec::new();
        for (name, value) in &measurement.details.component_deviations {
            let is_axis = name.len() == 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
            if !is_axis || axes.is_empty() || axes.contains(&name.as_str()) {
                location_number += 1;
                axes.clear();
            }
            if is_axis {
                axes.push(name);
            }
            let (axis, comment) = if is_axis { (name.as_str(), "") } else { ("", name.as_str()) };
            let mut cells = vec![Cell::default(); COLUMNS.len()];
            cells[IDENTIFIER_COLUMN] =
                Cell::text(format!("{}-{location_number:02}{axis}", result.tag())).centered();
            cells[METHOD_COLUMN] = Cell::text("C").centered();
            cells[SPECIFICATION_COLUMN] =
                results::small_text_cell([format!("{description}, {unit}")]);
            cells[VALUE_COLUMN] = Cell::from_items([CellItem::Number(
                requirement.round_for_display(value, &limits),
                "",
            )])
            .centered();
            cells[COMMENTS_COLUMN] = results::small_text_cell([comment.to_owned()]);
            rows.push(cells);
        }
    }
    rows
}

/// An abbreviation, and its meaning for the report's legend.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TypeAbbreviation {
    code: &'static str,
    meaning: &'static str,
}

fn characteristic_type(kind: CharacteristicKind) -> TypeAbbreviation {
    let (code, meaning) = match (kind, kind.family()) {
        (CharacteristicKind::Straightness, _) => ("STR", "straightness"),
        (CharacteristicKind::Flatness, _) => ("FLT", "flatness"),
        (CharacteristicKind::Circularity, _) => ("CIR", "circularity"),
        (CharacteristicKind::Cylindricity, _) => ("CYL", "cylindricity"),
        (CharacteristicKind::Perpendicularity, _) => ("PER", "perpendicularity"),
        (CharacteristicKind::Parallelism, _) => ("PAR", "parallelism"),
        (CharacteristicKind::Concentricity | CharacteristicKind::Coaxiality, _) => {
            ("CON", "concentricity or coaxiality")
        }
        (CharacteristicKind::Symmetry, _) => ("SYM", "symmetry"),
        (CharacteristicKind::LineProfile, _) => ("PRL", "profile of a line"),
        (CharacteristicKind::CircularRunout, _) => ("CRN", "circular runout"),
        (CharacteristicKind::Radius | CharacteristicKind::SphericalRadius, _) => ("RAD", "radius"),
        (
            CharacteristicKind::Angle
            | CharacteristicKind::AngleBetween
            | CharacteristicKind::AngleFrom
            | CharacteristicKind::AngularCoordinate,
            _,
        ) => ("ANL", "angle"),
        (_, CharacteristicFamily::Form) => ("FRM", "other form"),
        (_, CharacteristicFamily::Orientation) => ("ANG", "angularity"),
        (_, CharacteristicFamily::Location) => ("POS", "position"),
        (_, CharacteristicFamily::Profile) => ("PRS", "profile of a surface"),
        (_, CharacteristicFamily::Runout) => ("TRN", "total runout"),
        (_, CharacteristicFamily::Size(_)) => ("SIZ", "size"),
        (_, CharacteristicFamily::BetweenFeatures(_) | CharacteristicFamily::FromOrigin(_)) => {
            ("DIS", "distance")
        }
        (_, CharacteristicFamily::Thread) => ("THD", "thread"),
        (_, CharacteristicFamily::SurfaceTexture) => ("TEX", "surface texture"),
        (_, CharacteristicFamily::Weld) => ("WLD", "weld"),
        (_, CharacteristicFamily::UserDefined(_)) => ("OTH", "other quantity"),
        (_, CharacteristicFamily::Attribute) => ("ATT", "note or attribute"),
    };
    TypeAbbreviation { code, meaning }
}
