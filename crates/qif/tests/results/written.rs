//! What `write_results` writes reads back the same.

use std::collections::BTreeSet;

use hextag_mbc::Uuid;
use hextag_model::{Bill, Characteristic, Class, Facet, Instance, State};
use hextag_measurement::{Circumstances, Inspected, Judged, Line, Material, Paperwork, Status, Verdict};
use hextag_qif::Stamp;

use super::*;

/// One tag for each annotation of a model.
pub fn bill_from(source: &Source) -> Bill {
    let model = hextag_qif::read(source).unwrap();
    let characteristic = |(number, annotation): (u32, &hextag_model::Annotation)| {
        let facets = annotation.facets.iter().map(|requirement| Facet {
            annotation_id: annotation.id.clone(),
            name: annotation.name.clone(),
            source_id: None,
            requirement: requirement.clone(),
        });
        let facets_and_sites = (0..facets.len())
            .flat_map(|facet| annotation.sites.iter().map(move |site| (facet, site)));
        let instances = (1..).zip(facets_and_sites).map(|(nth, (facet, site))| Instance {
            extension: format!(".{nth}").parse().unwrap(),
            facet,
            features: site.features.clone(),
            ..Instance::default()
        });
        Characteristic {
            tag: format!("PC{number}").parse().unwrap(),
            uuid: format!("{number:08}-1d34-4a57-8c90-2e6f7a1b3d45").parse().unwrap(),
            class: Class::Product,
            state: State::Draft,
            released: None,
            origin: hextag_model::Origin::Model,
            augmentations: Default::default(),
            aliases: Vec::new(),
            instances: instances.collect(),
            facets: facets.collect(),
            former_instances: Vec::new(),
        }
    };
    let characteristics = (1..).zip(&model.annotations).map(characteristic).collect();
    Bill { part: model.part, characteristics, ..Bill::default() }
}

fn some_text(text: &str) -> Option<String> {
    Some(text.to_owned())
}

/// A part that has every field, and a failure with every detail on each instance.
pub fn inspected_part(bill: &Bill) -> Inspected<'_> {
    let line = |characteristic, instance| {
        let mut line = Line { characteristic, instance, results: Vec::new(), remark: None };
        let is_number = line.requirement().unit().is_some();
        let numeric = |text| if is_number { number(text) } else { None };
        let details = Details {
            min: numeric("-0.010"),
            max: numeric("0.3"),
            size: numeric("8.02"),
            bonus: numeric("0.12"),
            words: if is_number { None } else { some_text("<scratched> & dented") },
            nonconformance: some_text("NC 12"),
            comment: some_text("burr"),
            circumstances: Circumstances {
                time: some_text("2025-03-04T05:06:07+01:00"),
                device: some_text("Plug"),
                operator: some_text("Night shift"),
            },
            ..Details::default()
        };
        let (value, bonus) = (numeric("0.250"), details.bonus.clone());
        line.results.push(Judged {
            value,
            bonus,
            details,
            verdict: Verdict::Fail,
            ..Judged::default()
        });
        line
    };
    let lines = bill.characteristics.iter().flat_map(|characteristic| {
        characteristic.instances.iter().map(move |instance| line(characteristic, instance))
    });
    let paperwork = Paperwork {
        part_number: some_text("1"),
        part_name: some_text("2"),
        part_revision: some_text("3"),
        report_number: some_text("4"),
        drawing_number: some_text("5"),
        drawing_revision: some_text("6"),
        additional_changes: some_text("7"),
        process_reference: some_text("8"),
        organization: some_text("9"),
        supplier_code: some_text("10"),
        customer: some_text("11"),
        purchase_order: some_text("12"),
        facility: some_text("13"),
        inspection_plan: some_text("14"),
        baseline: some_text("15"),
        reason: some_text("16"),
        prepared_by: some_text("17"),
        comments: some_text("18\n\"19\""),
        material: vec![Material { name: "Steel".into(), ..Material::default() }],
        ..Paperwork::default()
    };
    let circumstances = Circumstances {
        time: some_text("2025-03-04"),
        device: some_text("CMM"),
        operator: some_text("Day shift"),
    };
    Inspected {
        bill,
        serial: "Nº <1>".into(),
        lot: some_text("L4"),
        circumstances,
        paperwork,
        unmatched: 0,
        stray_failures: 0,
        cautions: Vec::new(),
        lines: lines.collect(),
    }
}

pub fn write(bill: &Bill, parts: &[Inspected]) -> String {
    let reserved = &BTreeSet::new();
    let stamp = Stamp {
        qpid: Uuid::NIL,
        time: "2025-03-05T00:00:00Z",
        reserved,
        retired: &[],
        folder: Path::new(""),
    };
    let mut out = Vec::new();
    hextag_qif::write_results(bill, parts, &stamp, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

/// Writes `part`, and checks that all of it comes back.
pub fn round_trip(name: &str, part: &Inspected) -> String {
    let written = write(part.bill, std::slice::from_ref(part));
    let results = read_results(&written);
    let [read_back] = &results.inspections[..] else { panic!("{name}") };
    assert_eq!(
        (read_back.serial.as_ref(), &read_back.lot),
        (Some(&part.serial), &part.lot),
        "{name}"
    );
    assert_eq!(
        (&read_back.circumstances, &read_back.paperwork),
        (&part.circumstances, &part.paperwork),
        "{name}"
    );
    assert_eq!(read_back.readings.len(), part.lines.len(), "{name}");
    for (reading, line) in read_back.readings.iter().zip(&part.lines) {
        let (subject, result) = (&results.subjects[reading.subject], &line.results[0]);
        let digits = |value: &Option<Decimal>| value.as_ref().map(Decimal::to_string);
        assert_eq!(
            subject.uuids[0],
            line.characteristic.instance_uuid(line.instance).to_string(),
            "{name}"
        );
        assert_eq!(
            (&subject.labels[0], subject.kind),
            (&line.tag(), Some(line.requirement().kind)),
            "{name}"
        );
        assert_eq!(digits(&reading.value), digits(&result.value), "{name}");
        assert_eq!(reading.unit.as_ref(), line.requirement().unit(), "{name}");
        assert_eq!(
            (&details(reading), reading.reported),
            (&result.details, Some(Status::Fail)),
            "{name}"
        );
    }
    written
}

/// A model of each kind, and one of a note.
pub fn models() -> Vec<(&'static str, String)> {
    let product = r#"<NoteSet n="1"><Note id="70"><Text>DEBURR</Text></Note></NoteSet>"#.to_owned();
    let others = [
        ("Note", Sketch { product, ..Sketch::default() }.qif()),
        ("flange", hextag_samples::flange()),
    ];
    hextag_samples::every_kind().into_iter().chain(others).collect()
}

#[test]
fn every_kind_reads_back_the_same() {
    for (name, model) in models() {
        let bill = bill_from(&open(&model));
        assert!(bill.instance_count() > 0, "{name}");
        round_trip(name, &inspected_part(&bill));
    }
}

#[test]
fn a_value_with_more_digits_than_a_schema_allows_is_kept_exactly() {
    let bill = bill_from(&open(&plate("Diameter", SIZE_TOLERANCE, "").qif()));
    let mut part = inspected_part(&bill);
    part.lines[0].results[0].value = number("8.333333333333333333333333333336");
    assert!(round_trip("long", &part).contains(">8.33333333333333333</Value>"));
}

#[test]
fn what_has_no_verdict_does_not_pass() {
    let bill = bill_from(&open(&hextag_samples::flange()));
    let mut part = inspected_part(&bill);
    for line in &mut part.lines[1..] {
        line.results.clear();
    }
    part.lines[0].results[0].verdict = Verdict::None;
    let read_back = read_results(&write(&bill, &[part])).inspections.remove(0);
    let statuses: Vec<_> = read_back
        .readings
        .iter()
        .map(|reading| reading.reported)
        .chain([read_back.reported])
        .collect();
    assert_eq!(statuses, [Some(Status::Indeterminate); 2]);
}

#[test]
fn a_signed_deviation_is_not_written_as_the_size_of_a_zone() {
    let bill = bill_from(&open(&plate("SurfaceProfile", ZONE_TOLERANCE, "").qif()));
    let mut part = inspected_part(&bill);
    part.lines[0].results[0] =
        Judged { value: number("0.3"), is_deviation: true, ..Judged::default() };
    let reading = read_results(&write(&bill, &[part])).inspections.remove(0).readings.remove(0);
    let Details { min, max, .. } = details(&reading);
    assert_eq!([reading.value, min, max], [None, number("0.3"), number("0.3")]);
}
