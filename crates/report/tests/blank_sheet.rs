//! A blank sheet, filled in, reads back with each row's identity.

use std::io::{Cursor, Read, Write};
use std::sync::Arc;

use hextag_callout::parse_callout_or_note;
use hextag_measurement::{ReportedResults, ReportedStatus};
use hextag_model::{
    Bill, Characteristic, Facet, Feature, Instance, LifecycleState, Part, RequirementOrigin,
    TagClass, Unit,
};
use hextag_report::write_blank_sheet;
use hextag_table::{ResultImportOptions, codes, read_results};

const UUID_PREFIX: &str = "c83f6f4b-585f-4111-a986-3b61be52541";

/// Of this bill's characteristics, only the first three need verifying.
fn bill() -> Bill {
    let rows = [
        ("⌀1.250 ±0.005", TagClass::Product, LifecycleState::Released),
        ("⌖|⌀0.2|A", TagClass::Product, LifecycleState::Draft),
        ("=DEBURR()", TagClass::Product, LifecycleState::Draft),
        ("10 ±1", TagClass::Product, LifecycleState::Retired),
        ("11 ±1", TagClass::General, LifecycleState::Draft),
        ("12 BSC", TagClass::Product, LifecycleState::Draft),
    ];
    let characteristics = (1..).zip(rows).map(|(number, (text, class, state))| {
        let requirement =
            parse_callout_or_note(text, &Unit::from_name("in").unwrap()).facets.remove(0);
        let feature = Arc::new(Feature { name: format!("Hole {number}"), ..Feature::default() });
        Characteristic {
            tag: format!("PC00{number}").parse().unwrap(),
            uuid: format!("{UUID_PREFIX}{number}").parse().unwrap(),
            tag_class: class,
            lifecycle_state: state,
            released_revision: None,
            requirement_origin: RequirementOrigin::Model,
            augmentations: Default::default(),
            aliases: Vec::new(),
            facets: vec![Facet {
                annotation_id: number.to_string(),
                name: None,
                source_uuid: None,
                saved_view: None,
                sheet_callout: None,
                requirement,
            }],
            instances: vec![Instance { features: vec![feature], ..Instance::default() }],
            former_instances: Vec::new(),
            correction: None,
            size_ties: Vec::new(),
            balloon_reference: Default::default(),
        }
    });
    let [number, name, revision, marking] =
        ["1A3456", "Flange", "B", "Proprietary; date: on file"].map(|text| Some(text.to_owned()));
    let part = Part { number, name, revision, security_marking: marking, ..Part::default() };
    Bill { part, characteristics: characteristics.collect(), ..Bill::default() }
}

fn blank_sheet(serials: &[&str], is_workbook: bool) -> Vec<u8> {
    let serials: Vec<_> = serials.iter().map(ToString::to_string).collect();
    let mut bytes = Vec::new();
    write_blank_sheet(&bill(), &serials, is_workbook, &mut bytes).unwrap();
    bytes
}

/// Types each text into its cell, such as `G12`, and reads the sheet back.
fn read_filled_sheet(
    serials: &[&str],
    is_workbook: bool,
    entries: &[(&str, &str)],
) -> ReportedResults {
    let bytes = blank_sheet(serials, is_workbook);
    let bytes = if is_workbook {
        type_into_workbook(&bytes, entries)
    } else {
        type_into_csv(&bytes, entries)
    };
    read_results(&bytes, &ResultImportOptions::default()).unwrap()
}

fn type_into_csv(bytes: &[u8], entries: &[(&str, &str)]) -> Vec<u8> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(bytes);
    let mut writer = csv::Writer::from_writer(Vec::new());
    for (row, record) in (1..).zip(reader.records()) {
        let record = record.unwrap();
        let cells = ('A'..).zip(&record).map(|(column, text)| {
            entries
                .iter()
                .find(|(cell, _)| *cell == format!("{column}{row}"))
                .map_or(text, |(_, entry)| entry)
        });
        writer.write_record(cells).unwrap();
    }
    writer.into_inner().unwrap()
}

fn type_into_workbook(bytes: &[u8], entries: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut out = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).unwrap();
        let mut xml = String::new();
        member.read_to_string(&mut xml).unwrap();
        assert!(!xml.contains("<f>"), "a text became a formula");
        for (cell, text) in entries {
            if let Some(start) = xml.find(&format!("<c r=\"{cell}\"")) {
                let end = start + xml[start..].find("/>").unwrap() + 2;
                xml.replace_range(
                    start..end,
                    &format!("<c r=\"{cell}\" t=\"inlineStr\"><is><t>{text}</t></is></c>"),
                );
            }
        }
        let name = String::from_utf8_lossy(member.name_raw()).into_owned();
        out.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        out.write_all(xml.as_bytes()).unwrap();
    }
    out.finish().unwrap().into_inner()
}

#[test]
fn a_filled_sheet_reads_back() {
    let entries = [
        ("G7", "L1"),
        ("G8", "2026-03-31"),
        ("G9", "QA-1"),
        ("H10", "CMM"),
        ("G12", "1,251"),
        ("G13", "0,08"),
        ("G14", "OK"),
        ("H12", "1,249"),
    ];
    for is_workbook in [false, true] {
        let results = read_filled_sheet(&["007", "=8"], is_workbook, &entries);
        assert_eq!(
            (results.part.number.as_deref(), results.part.revision.as_deref()),
            (Some("1A3456"), Some("B"))
        );
        assert!(results.warnings.is_empty(), "{:?}", results.warnings);
        let [first, second] = &results.inspections[..] else { panic!("{results:?}") };
        let details = [first, second].map(|inspection| {
            let traceability = &inspection.traceability;
            [
                &inspection.serial,
                &inspection.lot,
                &traceability.time,
                &traceability.operator,
                &traceability.device,
            ]
            .map(|field| field.as_deref().unwrap_or(""))
        });
        assert_eq!(details, [["007", "L1", "2026-03-31", "QA-1", ""], ["=8", "", "", "", "CMM"]]);
        for (number, measurement) in (1..).zip(&first.measurements) {
            let item = &results.items[measurement.item_index];
            assert_eq!(item.balloon_labels, [format!("PC00{number}")]);
            assert_eq!(item.uuids[0].to_lowercase(), format!("{UUID_PREFIX}{number}"));
        }
        assert_eq!(first.measurements[0].value, "1.251".parse().ok());
        assert_eq!(first.measurements[0].unit, Unit::from_name("in"));
        assert_eq!(first.measurements[2].reported_status, Some(ReportedStatus::Pass));
        assert_eq!(results.items[0].stated_limits.as_ref().unwrap().upper, "1.255".parse().ok());
        assert_eq!(second.measurements.len(), 1);
    }
}

#[test]
fn serial_numbers_may_be_written_in_or_left_out() {
    for is_workbook in [false, true] {
        let serials = |printed_serials: &[&str], entries| -> Vec<_> {
            read_filled_sheet(printed_serials, is_workbook, entries)
                .inspections
                .into_iter()
                .map(|inspection| inspection.serial)
                .collect()
        };
        assert_eq!(serials(&[], &[("H6", "A1"), ("H12", "1.25")]), [Some("A1".to_owned())]);
        assert_eq!(serials(&[], &[("G12", "1.25")]), [None]);
        assert_eq!(serials(&["0042"], &[("G12", "1.25")]), [Some("0042".to_owned())]);
        let error =
            read_results(&blank_sheet(&["1", "2"], is_workbook), &ResultImportOptions::default())
                .unwrap_err();
        assert!(error.has_code(codes::NO_RESULTS), "{error}");
    }
}

#[test]
fn only_what_must_be_verified_has_a_row_and_text_stays_text() {
    let csv = String::from_utf8(blank_sheet(&["=8"], false)).unwrap();
    let tags: Vec<_> =
        csv.lines().filter(|line| line.starts_with("PC")).map(|line| &line[..5]).collect();
    assert_eq!(tags, ["PC001", "PC002", "PC003"]);
    assert!(csv.contains(",'=8,") && csv.contains(",'=DEBURR(),"), "{csv}");
}
