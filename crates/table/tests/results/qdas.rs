use crate::{list_limits, list_readings, read, read_error};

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
    let parts: Vec<_> = results.items.iter().map(|subject| subject.part_key.as_deref()).collect();
    assert_eq!((parts, results.part.number), (vec![Some("A"), Some("B")], None));
}

#[test]
fn a_value_with_no_characteristic_or_position_is_refused() {
    assert_eq!(read_error(qdas_file("K0100 1\nK2001/1 1\nK0001/2 5\n")).line, Some(3));
    assert_eq!(read_error(qdas_file("K0100 1\nK2001/1 1\nK0001/1/9 5\n")).line, Some(3));
    assert_eq!(read_error(qdas_file("K0100 1\nK2001/1 1\nK001/1 5\n")).line, Some(3));
    assert!(read_error(qdas_file("5~0|6~0\n")).message.contains(".dfd"));
    assert!(read_error(qdas_file("K0100 1\nK2001/1 1\n")).holds_no_results);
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
    let described: String = (1..=10_000).map(|n| format!("K2001/{n} {n}\nK0001/{n} 1\n")).collect();
    let error = read_error(described + &"K0001/0 1\n".repeat(10_000));
    assert!(error.message.ends_with("that are for every characteristic (/0)"), "{error}");
}
