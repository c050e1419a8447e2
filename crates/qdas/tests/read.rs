//! Q-DAS files with K-fields and with lines of values.

use std::fs;
use std::path::PathBuf;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::DateOrder;
use hextag_measurement::{HoldKind, ReportedMeasurement, ReportedResults};
use hextag_model::Decimal;
use hextag_qdas::{codes, is_qdas, read_qdas};

fn read(bytes: impl AsRef<[u8]>) -> ReportedResults {
    assert!(is_qdas(bytes.as_ref()));
    read_qdas(bytes.as_ref(), None).unwrap()
}

fn read_error(bytes: impl AsRef<[u8]>) -> Diagnostic {
    assert!(is_qdas(bytes.as_ref()));
    read_qdas(bytes.as_ref(), None).unwrap_err()
}

/// Formats a reading's value, extremes, unit, verdict and faults. Missing ones are left out.
fn format_reading(reading: &ReportedMeasurement) -> String {
    let details = reading.details.as_deref().cloned().unwrap_or_default();
    let parts = [
        reading.value.as_ref().map(ToString::to_string),
        details.min.zip(details.max).map(|(min, max)| format!("{min}..{max}")),
        reading.unit.as_ref().map(ToString::to_string),
        reading.reported_status.map(|status| status.to_string()),
        details.text_result.map(|words| format!("'{words}'")),
        details.read_error.map(|_| "fault".to_owned()),
        details.exclusion_reason.map(|_| "excluded".to_owned()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Each reading as `serial tag value`.
fn list_readings(results: &ReportedResults) -> Vec<String> {
    let mut lines = Vec::new();
    for inspection in &results.inspections {
        let serial = inspection.serial.as_deref().unwrap_or("?");
        for reading in &inspection.measurements {
            let item = &results.items[reading.item_index];
            let name =
                item.balloon_labels.iter().chain(&item.names).next().map_or("?", String::as_str);
            lines.push(format!("{serial} {name} {}", format_reading(reading)));
        }
    }
    lines
}

/// Each item's limits as `lower..upper`.
fn list_limits(results: &ReportedResults) -> Vec<String> {
    let format_limit =
        |limit: Option<Decimal>| limit.map_or(String::new(), |limit| limit.to_string());
    results
        .items
        .iter()
        .map(|item| item.stated_limits.clone().unwrap_or_default())
        .map(|limits| [limits.lower, limits.upper].map(format_limit).join(".."))
        .collect()
}

/// Encodes a Q-DAS file in Windows-1252. `|` stands for the separator between characteristics, and
/// `~` for the one between fields.
fn qdas_file(text: &str) -> Vec<u8> {
    text.replace('|', "\u{F}")
        .replace('~', "\u{14}")
        .replace('\n', "\r\n")
        .chars()
        .map(|c| c as u8)
        .collect()
}

#[test]
fn k_fields() {
    let results = read(qdas_file(
        "K0100 2\nK1001 1A3456\nK1004 B\nK2142/0 µm\n\
         K2001/1 4.10\nK2002/1 Maß\nK2101/1 16\nK2112/1 -0,1\nK2113/1 0,3\n\
         K2001/2 5\nK2110/2 0\nK2120/2 2\nK2111/2 0.05\nK4073/3 Bore gauge\n\
         K0001/1 15,980\nK0014/1 007\nK0012/1 3\nK0001/2 0.01\nK0004/0 03/04/26/2:05:09pm\nK0006/0 #L1\n\
         K0001/1 16.4\nK0002/1 129\nK0001/2 0\nK0002/2 255\nK0055/0 008\nK0004/1/2 26-03-05/08:00:00\n",
    ));
    assert_eq!(
        list_readings(&results),
        ["007 4.10 15.980 um", "007 5 0.01 um", "008 4.10 16.4 um excluded"]
    );
    assert_eq!(
        (list_limits(&results), &*results.items[0].names[0]),
        (vec!["15.9..16.3".to_owned(), "..0.05".to_owned()], "Maß")
    );
    let [first, second] = &results.inspections[..] else { panic!() };
    let metadata = [
        &results.part.number,
        &first.revision,
        &first.lot,
        &first.traceability.time,
        &second.traceability.time,
    ];
    assert_eq!(
        metadata.map(|value| value.as_deref().unwrap()),
        ["1A3456", "B", "L1", "2026-03-04T14:05:09", "2026-03-05T08:00:00"]
    );
    assert_eq!(
        first.measurements[0].details.as_ref().unwrap().traceability.device.as_deref(),
        Some("Bore gauge")
    );
    assert_eq!(first.measurements[0].source_location, "line 15");
}

#[test]
fn lines_of_values() {
    let results = read(qdas_file(
        "K0100 2\nK2001 1|2\nK2004/2 1\n\
         1.59800E+0001~0~31.03.2026/14:05:00~~#L1|1000~0~0~0\nK0014/0 A\n\
         16.01|1000~1~0~0\nK0014/0 B\n\
         0~256|5000~2~0~0\nK0014/0 C\n\
         1x~0~~~#|\nK0014/0 D\n",
    ));
    let mut readings = list_readings(&results);
    readings.sort();
    assert_eq!(
        readings,
        ["A 1 15.98", "A 2 pass", "B 1 16.01", "B 2 fail", "C 2 excluded", "D 1 fault"]
    );
    let lot = |serial| {
        results
            .inspections
            .iter()
            .find(|inspection| inspection.serial.as_deref() == Some(serial))
            .unwrap()
            .lot
            .as_deref()
    };
    assert_eq!([lot("B"), lot("D")], [Some("L1"), None]);
}

#[test]
fn several_parts() {
    let results = read(qdas_file("K0100 2\nK1001/1 A\nK2001/1 1\nK1001/2 B\nK2001/2 1\n5|6\n"));
    let parts: Vec<_> =
        results.items.iter().map(|item| item.part_number_or_name.as_deref()).collect();
    assert_eq!((parts, results.part.number), (vec![Some("A"), Some("B")], None));
}

#[test]
fn a_value_with_no_characteristic_or_position_is_refused() {
    assert_eq!(read_error(qdas_file("K0100 1\nK2001/1 1\nK0001/2 5\n")).line(), Some(3));
    assert_eq!(read_error(qdas_file("K0100 1\nK2001/1 1\nK0001/1/9 5\n")).line(), Some(3));
    assert_eq!(read_error(qdas_file("K0100 1\nK2001/1 1\nK001/1 5\n")).line(), Some(3));
    assert!(read_error(qdas_file("5~0|6~0\n")).has_code(codes::UNKNOWN_CHARACTERISTIC));
    assert!(read_error(qdas_file("K0100 1\nK2001/1 1\n")).has_code(codes::NO_VALUES));
}

#[test]
fn a_value_finds_its_serial_number_among_very_many_parts() {
    let mut text: String = (1..=50_000).map(|n| format!("K1001/{n} P\nK2001/{n} {n}\n")).collect();
    text += "K2001/50001 50001\nK0001/50000 1.5\nK0014/50000 007\nK0001/50001 2.5\n";
    assert_eq!(list_readings(&read(text)), ["007 50000 1.5", "007 50001 2.5"]);
}

#[test]
fn values_for_every_characteristic_cannot_multiply_without_bound() {
    // 350 kB that ask for 100 million values.
    let descriptions: String =
        (1..=10_000).map(|n| format!("K2001/{n} {n}\nK0001/{n} 1\n")).collect();
    let error = read_error(descriptions + &"K0001/0 1\n".repeat(10_000));
    assert!(error.has_code(hextag_ingest::codes::TOO_LARGE), "{error}");
}

#[test]
fn a_date_with_the_day_first_asks_for_the_date_order() {
    let file = qdas_file("K0100 1\nK2001/1 1\nK0001/1 5\nK0004/1 31/03/26/08:00:00\n");
    let error = read_error(&file);
    assert!(error.has_code(codes::INVALID_DATE));
    assert_eq!(error.advice().unwrap().actions, [Action::SetDateOrder]);
    let results = read_qdas(&file, Some(DateOrder::DayFirst)).unwrap();
    assert_eq!(results.inspections[0].traceability.time.as_deref(), Some("2026-03-31T08:00:00"));
}

/// The kinds of the holds on the parts, and then of those on their values.
fn list_holds(results: &ReportedResults) -> Vec<HoldKind> {
    let part_holds = results.inspections.iter().flat_map(|inspection| &inspection.holds);
    let readings = results.inspections.iter().flat_map(|inspection| &inspection.measurements);
    let value_holds = readings.filter_map(|reading| reading.details.as_ref()?.hold.as_ref());
    part_holds.chain(value_holds).map(|hold| hold.kind).collect()
}

#[test]
fn the_axes_of_a_position_are_never_judged_as_the_position() {
    let axes = "K2002/2 X\nK2110/2 -0.7\nK2111/2 0.7\nK2002/3 Y\nK2101/3 20\n";
    for structure in [
        "K5111/1 1\nK5112/2 1\nK5103/1 2\nK5102/2 2\nK5102/2 3\n",
        "K2001/2 5.1\nK2001/3 5.2\nK2030/1 1\nK2031/2 1\nK2031/3 1\n",
        "K2001/2 5\nK2001/3 5\n",
    ] {
        // Deviations of 0.3 and 0.4 are 0.5 from the true position, which is a diameter of 1.
        for (values, expected, holds) in [
            ("0~256|0.3|20.4", "A 5 1", &[][..]),
            ("1.00|0.3|20.4", "A 5 1.00", &[]),
            ("0.50|0.3|20.4", "A 5 0.50", &[HoldKind::InconsistentRow]),
            ("0~256|0.3|0~255", "A 5 ", &[HoldKind::UnreadCell]),
            ("1.6|0.8|20", "A 5 1.6", &[HoldKind::StatedFailure]),
        ] {
            let text = format!("K2001/1 5\nK2008/1 2\n{axes}{structure}{values}\nK0014/0 A\n");
            let results = read(qdas_file(&text));
            assert_eq!(list_readings(&results), [expected], "{text}");
            assert_eq!(list_holds(&results), holds, "{text}");
        }
    }
    let lone_axes = read(qdas_file("K2001 5|5\nK2002 X|Y\n0.3|0.4\n"));
    assert_eq!(list_holds(&lone_axes), [HoldKind::UnreadCell; 2]);
}

#[test]
fn a_serial_number_goes_only_to_the_values_of_its_piece() {
    for (values, expected) in [
        ("K0001/1 1\nK0001/2 2\nK0014/0 A\nK0001/1 3\nK0014/0 B\n", ["A 1 1", "A 2 2", "B 1 3"]),
        (
            "K0001/1 1\nK0014/0 A\nK0001/2 2\nK0014/0 B\nK0001/2 3\nK0014/0 C\n",
            ["A 1 1", "B 2 2", "C 2 3"],
        ),
        ("K0014/0 A\nK0001/1 1\nK0001/2 2\nK0014/0 B\nK0001/1 3\n", ["A 1 1", "A 2 2", "B 1 3"]),
        (
            "K0001/1 1\nK0001/2 2\nK0014/0 A\nK0001/1 3\nK0002/2 255\nK0014/0 B\n",
            ["A 1 1", "A 2 2", "B 1 3"],
        ),
    ] {
        let results = read(qdas_file(&format!("K2001 1|2\n{values}")));
        assert_eq!(list_readings(&results), expected, "{values}");
        assert_eq!(list_holds(&results), [], "{values}");
    }
}

#[test]
fn what_speaks_against_a_value_holds_it() {
    use HoldKind::*;
    let description =
        "K2001/1 1\nK2111/1 9\nK4223/1 Tool change\nK4223/2 Scrap\nK0001/1 8\nK0014/1 A\n";
    for (fields, expected) in [
        ("K0005/1 0\nK0009/1 first off", &[][..]),
        ("K0005/1 1", &[]),
        ("K0005/1 1,2", &[StatedFailure]),
        ("K0005/1 7", &[UnclearVerdict]),
        ("K0009/1 Teil n.i.O.", &[StatedFailure]),
        ("K0054/1 NOK", &[StatedFailure]),
        ("K0014/1 B", &[UnclearSerial]),
        ("K0002/1 129", &[]),
        ("K0002/1 290", &[UnclearVerdict]),
        ("K0001/1 9.5\nK0014/1 A\nK0002/1 129", &[StatedFailure]),
        ("K0001/1 9.5", &[StatedFailure]),
        ("K2001/2 2\nK2004/2 1\nK0020/2 5000\nK0021/2 2", &[StatedFailure]),
    ] {
        assert_eq!(
            list_holds(&read(qdas_file(&format!("{description}{fields}\n")))),
            expected,
            "{fields}"
        );
    }
    let with_count = read(qdas_file("K2001/1 1\nK0001/1 9.5\nK0021/1 0\n"));
    assert_eq!(list_readings(&with_count), ["? 1 9.5"]);
}

#[test]
fn a_file_that_overwrites_a_value_or_its_description_is_refused() {
    for fields in ["K0001/1/1 9", "K2001/1 2", "K1001 Q"] {
        let error = read_error(qdas_file(&format!("K1001 P\nK2001/1 1\nK0001/1 8\n{fields}\n")));
        assert!(error.has_code(codes::CONTRADICTION), "{fields}: {error}");
    }
}

const FRAGMENTS: [&str; 16] = [
    "K0001/1 ", "K0004/1 ", "K0021/0 ", "\u{14}", "\u{F}", "\n", "\n", "1", "25", ".", ",", "/",
    "-", ":", " ", "ä",
];

proptest::proptest! {
    #[test]
    fn no_text_makes_the_reader_panic(
        words in proptest::collection::vec(proptest::sample::select(&FRAGMENTS[..]), 0..30),
    ) {
        if let Ok(results) = read_qdas(format!("K2001/1 1\n{}", words.concat()).as_bytes(), None) {
            let mut readings = results.inspections.iter().flat_map(|inspection| &inspection.measurements);
            assert!(readings.all(|reading| reading.item_index < results.items.len()));
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_qdas_value_is_a_reading() {
    let corpus =
        PathBuf::from(std::env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS is not set"));
    let files: Vec<_> = fs::read_dir(corpus.join("tables/qdas"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(files.len() >= 12);
    for path in files {
        let bytes = fs::read(&path).unwrap();
        let count = |line: &str| match line.get(..5) {
            Some("K0001" | "K0021") => 1,
            _ if line.starts_with(|c: char| c.is_ascii_digit()) => line.split('\u{F}').count(),
            _ => 0,
        };
        let expected: usize = String::from_utf8_lossy(&bytes).lines().map(count).sum();
        if expected == 0 {
            assert!(read_error(&bytes).has_code(codes::NO_VALUES), "{path:?}");
        } else {
            let actual: usize = read(&bytes)
                .inspections
                .iter()
                .map(|inspection| inspection.measurements.len())
                .sum();
            assert_eq!(actual, expected, "{path:?}");
        }
    }
}
