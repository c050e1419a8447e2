//! The single part data report of ASME Y14.45, as MBC 10.9.4.5.1 shows it.

use std::collections::BTreeSet;

use hextag_model::{Acceptance, Control, Family, Kind, Zone};
use hextag_measurement::{Inspected, Judged, Line};

use super::fields::{Identity, stated};
use super::outcome::Outcome;
use super::{Report, callouts, results};
use crate::document::{Block, Cell, Item, Row, Section};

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

const METHODS: &str = "A: attribute (pass or fail) data. B: variable data. C: further variable \
    data, such as location components or surface deviations, which is not judged. \
    Acceptance limits include any bonus tolerance, and no guard band.";

pub(super) fn form(report: &Report, part: &Inspected) -> Section {
    let (paper, Identity { number, name, revision }) = (&part.paperwork, Identity::of(part));
    let head = vec![
        Row::even([
            Cell::field("Part #", number),
            Cell::field("Drawing #", stated(&paper.drawing_number)),
            Cell::field("Drawing Revision", stated(&paper.drawing_revision)),
            Cell::field("3D CAD Model #", report.model_name),
            Cell::field("3D CAD Model Revision", revision),
        ]),
        Row::even([
            Cell::field("Part Name", name),
            Cell::field("Part Serial #", &part.serial),
            Cell::field("Inspection Plan #", stated(&paper.inspection_plan)),
            Cell::field("Report #", stated(&paper.report_number)),
            Cell::field("Organization", stated(&paper.organization)),
        ]),
        report.summary(part),
    ];
    let rows = part.lines.iter().flat_map(|line| [row(line)].into_iter().chain(components(line)));
    let types: BTreeSet<_> = part.lines.iter().map(|it| type_of(it.requirement().kind)).collect();
    let types: Vec<_> = types.iter().map(|(code, name)| format!("{code}: {name}.")).collect();
    let key = Row::even([
        Cell::field("Characteristic Types", types.join(" ")),
        Cell::field("Methods", METHODS),
    ]);
    Section {
        name: report.tab("Y14.45", part),
        title: "ASME Y14.45 Single Part Data Report".to_owned(),
        head,
        blocks: vec![
            Block::table(&COLUMNS, rows),
            report.closing(std::slice::from_ref(part), vec![key]),
        ],
    }
}

fn row(line: &Line) -> Vec<Cell> {
    let (outcome, requirement) = (Outcome::of(line), line.requirement());
    let has_number = |it: &Judged| [&it.value, &it.details.min, &it.details.max] != [&None; 3];
    let is_variable = match outcome {
        Outcome::Pass | Outcome::Fail => line.results.iter().any(has_number),
        _ => !matches!(requirement.control, Control::Text(_)),
    };
    let symbols = callouts::tag(line.characteristic.tag.to_string())
        .chain(callouts::criticalities(line))
        .chain(callouts::reporting(line));
    outcome.tint([
        Cell::text(line.tag()).centred(),
        Cell::text(type_of(requirement.kind).0).centred(),
        Cell::text(if is_variable { "B" } else { "A" }).centred(),
        results::notes(callouts::location(line)),
        Cell::of(symbols).centred(),
        Cell::of(callouts::callout(requirement)),
        results::limits(line),
        results::results(line, false),
        outcome.saying(match outcome {
            Outcome::Informative => "N/A",
            Outcome::Pass => "Y",
            Outcome::Undecided | Outcome::Unmeasured => "OPEN",
            Outcome::Fail => "N",
        }),
        results::devices(line),
        Cell::text(results::nonconformances(line).join("\n")).centred(),
        results::notes(results::remarks(line, false)),
    ])
}

/// Method C. A location has a number and each axis at it a letter: `4-01Y`, `4-01Z`, `4-02Y`.
fn components(line: &Line) -> Vec<Vec<Cell>> {
    let requirement = line.requirement();
    let is_profile = requirement.kind.family() == Family::Profile;
    let bounds = requirement
        .zone()
        .filter(|_| is_profile)
        .map_or_else(Acceptance::default, Zone::deviations);
    let what = if is_profile { "Deviation" } else { "Location component" };
    let what = format!("{what} for {}", callouts::kind_name(requirement).to_lowercase());
    let unit = requirement.unit().map_or("", |unit| unit.name());
    let (mut rows, mut location) = (Vec::new(), 0);
    for result in &line.results {
        let mut axes: Vec<&str> = Vec::new();
        for (name, value) in &result.details.components {
            let is_axis = name.len() == 1 && name.bytes().all(|it| it.is_ascii_alphabetic());
            if !is_axis || axes.is_empty() || axes.contains(&name.as_str()) {
                location += 1;
                axes.clear();
            }
            axes.extend(is_axis.then_some(name.as_str()));
            let (axis, comment) = if is_axis { (name.as_str(), "") } else { ("", name.as_str()) };
            let mut cells = vec![Cell::default(); COLUMNS.len()];
            cells[0] = Cell::text(format!("{}-{location:02}{axis}", line.tag())).centred();
            cells[2] = Cell::text("C").centred();
            cells[5] = results::notes([format!("{what}, {unit}")]);
            cells[7] = Cell::of([Item::Number(requirement.show(value, &bounds), "")]).centred();
            cells[11] = results::notes([comment.to_owned()]);
            rows.push(cells);
        }
    }
    rows
}

/// An abbreviation, and its meaning for the key that the report prints.
fn type_of(kind: Kind) -> (&'static str, &'static str) {
    match (kind, kind.family()) {
        (Kind::Straightness, _) => ("STR", "straightness"),
        (Kind::Flatness, _) => ("FLT", "flatness"),
        (Kind::Circularity, _) => ("CIR", "circularity"),
        (Kind::Cylindricity, _) => ("CYL", "cylindricity"),
        (Kind::Perpendicularity, _) => ("PER", "perpendicularity"),
        (Kind::Parallelism, _) => ("PAR", "parallelism"),
        (Kind::Concentricity | Kind::Coaxiality, _) => ("CON", "concentricity or coaxiality"),
        (Kind::Symmetry, _) => ("SYM", "symmetry"),
        (Kind::LineProfile, _) => ("PRL", "profile of a line"),
        (Kind::CircularRunout, _) => ("CRN", "circular runout"),
        (Kind::Radius | Kind::SphericalRadius, _) => ("RAD", "radius"),
        (Kind::Angle | Kind::AngleBetween | Kind::AngleFrom | Kind::AngularCoordinate, _) => {
            ("ANL", "angle")
        }
        (_, Family::Form) => ("FRM", "other form"),
        (_, Family::Orientation) => ("ANG", "angularity"),
        (_, Family::Location) => ("POS", "position"),
        (_, Family::Profile) => ("PRS", "profile of a surface"),
        (_, Family::Runout) => ("TRN", "total runout"),
        (_, Family::Size(_)) => ("SIZ", "size"),
        (_, Family::Between(_) | Family::From(_)) => ("DIS", "distance"),
        (_, Family::Thread) => ("THD", "thread"),
        (_, Family::SurfaceTexture) => ("TEX", "surface texture"),
        (_, Family::Weld) => ("WLD", "weld"),
        (_, Family::UserDefined(_)) => ("OTH", "other quantity"),
        (_, Family::Attribute) => ("ATT", "note or attribute"),
    }
}
