//! Callouts as drawings print them. The expected readings follow ASME Y14.5 and ISO 129-1.

use hextag_callout::{CalloutDefaults, DecimalMarks, parse_drawn_callout};
use hextag_model::Unit;

/// Each line of `cases` has a callout, `=>`, and its count and facets, or `refused`.
fn assert_callouts(unit: &str, cases: &str) {
    let unit = Unit::from_name(unit).unwrap();
    let defaults = CalloutDefaults { unit: &unit, decimal_marks: DecimalMarks::default() };
    let mut failures = Vec::new();
    for (text, expected) in cases.lines().filter_map(|line| line.trim().split_once(" => ")) {
        let actual = parse_drawn_callout(text, defaults).map_or("refused".to_owned(), |callout| {
            let facets: Vec<_> =
                callout.facets.iter().map(|facet| format!("{} {facet}", facet.kind)).collect();
            format!("{}: {}", callout.repeat_count.unwrap_or(1), facets.join("; "))
        });
        if actual != expected {
            failures.push(format!("{text} => {actual}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn counts_in_every_habit() {
    assert_callouts(
        "mm",
        "
        4 x 10 => 4: length 10
        2x 45° => 2: angle 45°
        2-2.8 => 2: length 2.8
        3-30° => 3: angle 30°
        R5 x4 => 4: radius R5
        ⌀5 4 OFF => 4: diameter ⌀5
        4x ⌀5 THRU 4x ⌴ ⌀9 => 4: diameter ⌀5 THRU; diameter ⌀9 COUNTERBORE
        2 COPLANAR SURFACES ⌓|1|A => 2: surface_profile ⌓ | 1 | A
        4X ⌀5 THRU 2X ⌴ ⌀9 => refused
        ",
    );
}

#[test]
fn words_and_marks_are_kept_unless_they_change_the_value() {
    assert_callouts(
        "mm",
        "
        Ⓟ40±0.1 => 1: length 40 ±0.1 Ⓟ
        □120°±1° => 1: angle 120° ±1° □
        ALL FILLETS R2 => 1: radius R2 ALL FILLETS
        12±0.1(pin to edge) => 1: length 12 ±0.1 pin to edge
        12±0.1 (PIN_EDGE) => 1: length 12 ±0.1 PIN_EDGE
        ⌀3.2 FOR M3 => 1: diameter ⌀3.2 FOR M3
        2 ±0.1 SHEET GAUGE 14 => 1: length 2 ±0.1; note SHEET GAUGE 14
        10 OR LESS => refused
        5 Nm => refused
        ⌀10 H7/g6 => refused
        2X PLUG XH-3 => refused
        ",
    );
}

#[test]
fn holes_and_chamfers() {
    assert_callouts(
        "mm",
        "
        ⌀4.20 ↧12.40 M5 - 6H ↧10 => 1: diameter ⌀4.20; depth ↧12.40; thread M5 - 6H; depth ↧10
        ⌀5 M6 => 1: diameter ⌀5; thread M6
        ⌀20 M6 => 1: diameter ⌀20 M6
        ⌀5,5 -10 DEEP => 1: diameter ⌀5.5; depth ↧10
        M5x0.8 - 6H x 8 => 1: thread M5x0.8 - 6H; depth ↧8
        ⌀5,5 THRU DIN 974 - ⌀10 X 5,4 => 1: diameter ⌀5.5 THRU, DIN 974; diameter ⌀10; depth ↧5.4
        ⌀5THRU⌴8↧4 => 1: diameter ⌀5 THRU; diameter ⌀8 COUNTERBORE; depth ↧4
        2 x 30° => 1: length 2; angle 30°
        (0.5x45°) => 1: length (0.5); angle (45°)
        1x45° ±0.1 => refused
        0.5 X 45° MAX => refused
        M8 - 16 DEEP => 1: thread M8; depth ↧16
        ",
    );
}

#[test]
fn tolerances_and_second_units() {
    assert_callouts(
        "mm",
        "
        ⌀10 H7 +0.02/0 => 1: diameter ⌀10 +0.02/0 H7
        1 +0.5 => 1: length 1 +0.5/0
        10-0.1 => 1: length 10 0/-0.1
        √N7 => 1: surface_texture Ra 1.6 um MAX
        ",
    );
    assert_callouts(
        "in",
        "
        [25.40] 1.000 => 1: length 1.000
        ⌀.250 THRU [6.35] => 1: diameter ⌀.250 THRU
        .500 +.005 => refused
        ",
    );
}
