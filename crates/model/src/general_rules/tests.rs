//! The expected values are those of the published tables that `docs/general-tolerances.md` names.

use super::*;
use crate::{
    CharacteristicKind, Control, Decimal, Dimension, MaterialSide, Requirement, UncertaintyCause,
    Unit,
};
use StandardTable::*;

const ISO_CLASSES: [StandardTable; 4] =
    [Iso2768Fine, Iso2768Medium, Iso2768Coarse, Iso2768VeryCoarse];

fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn look_up(
    table: StandardTable,
    kind: CharacteristicKind,
    nominal: Decimal,
    context: &DimensionContext,
) -> Option<GeneralTolerance> {
    let is_angle = kind == CharacteristicKind::Angle;
    let rule = GeneralRule {
        subject: if is_angle { RuleSubject::Angle } else { RuleSubject::Length },
        condition: RuleCondition::Always,
        tolerance: RuleTolerance::Table(table),
        unit: None,
        text: table.name().to_owned(),
    };
    let unit = Unit::from_name(if is_angle { "deg" } else { "mm" }).unwrap();
    let dimension = Dimension::new(unit, Some(nominal), None);
    let rules = GeneralRules { rules: vec![rule], ..GeneralRules::default() };
    rules.tolerance_for(&Requirement::new(kind, Control::Dimension(dimension.into())), context)
}

/// Each row has the first and the last size of a range, and then a cell for each of `classes`.
fn assert_table(rows: &str, classes: &[StandardTable], context: &DimensionContext) {
    for row in rows.lines() {
        let cells: Vec<_> = row.split_whitespace().collect();
        assert_eq!(cells.len(), 2 + classes.len());
        for (&class, &cell) in classes.iter().zip(&cells[2..]) {
            for &size in &cells[..2] {
                let tolerance_found =
                    look_up(class, CharacteristicKind::Length, number(size), context);
                let tolerance_found = tolerance_found.map(|tolerance_found| {
                    (-&tolerance_found.deviations.lower, tolerance_found.deviations.upper)
                });
                let expected = (cell != "-").then(|| (number(cell), number(cell)));
                assert_eq!(tolerance_found, expected, "{class:?} at {size}");
            }
        }
    }
}

#[test]
fn linear_dimensions_at_both_ends_of_every_range() {
    let rows = "\
        0         0.4999  -     -    -    -    -     -
        0.5       3       0.05  0.1  0.2  -    0.05  0.1
        3.0001    6       0.05  0.1  0.3  0.5  0.05  0.1
        6.0001    30      0.1   0.2  0.5  1    0.1   0.2
        30.0001   120     0.15  0.3  0.8  1.5  0.15  0.3
        120.0001  400     0.2   0.5  1.2  2.5  0.2   0.5
        400.0001  1000    0.3   0.8  2    4    0.3   0.8
        1000.0001 2000    0.5   1.2  3    6    0.5   1.2
        2000.0001 4000    -     2    4    8    0.8   -
        4000.0001 90000   -     -    -    -    -     -";
    let classes = [&ISO_CLASSES[..], &[Din7168Fine, Din7168Medium]].concat();
    assert_table(rows, &classes, &DimensionContext::default());
}

#[test]
fn chamfers_at_both_ends_of_every_range() {
    let rows = "\
        0       0.4999  -    -    -    -
        0.5     3       0.2  0.2  0.4  0.4
        3.0001  6       0.5  0.5  1    1
        6.0001  90000   1    1    2    2";
    assert_table(rows, &ISO_CLASSES, &DimensionContext { is_chamfer: true, ..Default::default() });
}

#[test]
fn angles_at_both_ends_of_every_range() {
    for (sides, minutes) in [
        ([0.1, 10.0], [60.0, 60.0, 90.0, 180.0]),
        ([10.001, 50.0], [30.0, 30.0, 60.0, 120.0]),
        ([50.001, 120.0], [20.0, 20.0, 30.0, 60.0]),
        ([120.001, 400.0], [10.0, 10.0, 15.0, 30.0]),
        ([400.001, 90000.0], [5.0, 5.0, 10.0, 20.0]),
    ] {
        for (class, minutes) in ISO_CLASSES.into_iter().zip(minutes) {
            for side in sides {
                let context =
                    DimensionContext { max_shorter_side_mm: Some(side), ..Default::default() };
                let tolerance_found =
                    look_up(class, CharacteristicKind::Angle, number("30"), &context);
                let found_minutes = tolerance_found.unwrap().deviations.upper.to_f64() * 60.0;
                assert!((found_minutes - minutes).abs() < 1e-9, "{class:?} at {side}");
            }
        }
    }
}

#[test]
fn an_angle_of_unknown_length_gets_the_tightest_column() {
    let context = DimensionContext::default();
    let tolerance_found =
        look_up(Iso2768Coarse, CharacteristicKind::Angle, number("30"), &context).unwrap();
    assert_eq!(tolerance_found.deviations.upper, number("0.166666666667"));
    let uncertainty = tolerance_found.uncertainty.unwrap();
    assert_eq!(uncertainty.cause, UncertaintyCause::ShorterSide);
    assert_eq!(uncertainty.widest.upper, number("1.5"));
}

#[test]
fn only_an_external_radius_is_surely_a_broken_edge() {
    let radius = |material_side| {
        let context = DimensionContext { material_side, ..Default::default() };
        let tolerance_found =
            look_up(Iso2768Medium, CharacteristicKind::Radius, number("5"), &context);
        let GeneralTolerance { deviations, uncertainty, .. } = tolerance_found.unwrap();
        (deviations.upper, uncertainty.map(|uncertainty| uncertainty.tightest.upper))
    };
    assert_eq!(radius(Some(MaterialSide::External)), (number("0.5"), None));
    assert_eq!(radius(Some(MaterialSide::Internal)), (number("0.1"), None));
    assert_eq!(radius(None), (number("0.5"), Some(number("0.1"))));
}

#[test]
fn the_geometric_classes() {
    let classes = [GeometricClass::H, GeometricClass::K, GeometricClass::L];
    for (lengths, cells) in [
        ([0.1, 10.0], ["0.02", "0.05", "0.1"]),
        ([10.001, 30.0], ["0.05", "0.1", "0.2"]),
        ([30.001, 100.0], ["0.1", "0.2", "0.4"]),
        ([100.001, 300.0], ["0.2", "0.4", "0.8"]),
        ([300.001, 1000.0], ["0.3", "0.6", "1.2"]),
        ([1000.001, 3000.0], ["0.4", "0.8", "1.6"]),
    ] {
        for (class, cell) in classes.into_iter().zip(cells) {
            assert_eq!(
                lengths.map(|length| class.flatness_for(length)),
                [(); 2].map(|()| Some(number(cell)))
            );
            assert_eq!(class.flatness_for(3000.001), None);
        }
    }
    let values = [
        (["0.2", "0.3", "0.4", "0.5"], ["0.5", "0.5", "0.5", "0.5"], "0.1"),
        (["0.4", "0.6", "0.8", "1"], ["0.6", "0.6", "0.8", "1"], "0.2"),
        (["0.6", "1", "1.5", "2"], ["0.6", "1", "1.5", "2"], "0.5"),
    ];
    let line = |name: &str, [a, b, c, d]: [&str; 4]| {
        format!("{name}: {a} up to 100, {b} up to 300, {c} up to 1000, {d} up to 3000 mm")
    };
    for (class, (perpendicularity, symmetry, runout)) in classes.into_iter().zip(values) {
        let expected = [
            line("Perpendicularity", perpendicularity),
            line("Symmetry", symmetry),
            format!("Circular runout: {runout} mm"),
        ];
        assert_eq!(class.table_lines()[1..], expected);
    }
}
