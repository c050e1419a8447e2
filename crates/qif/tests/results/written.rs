//! Results are unchanged after they are written by `write_results` and read back.

use std::collections::BTreeSet;

use hextag_mbc::Uuid;
use hextag_measurement::{
    EvaluatedMeasurement, InspectedPart, InstanceResult, MaterialRecord, ReportHeader,
    ReportedStatus, Traceability, Verdict,
};
use hextag_model::{Bill, Characteristic, Facet, Instance, LifecycleState, TagClass};
use hextag_qif::QifWriteOptions;

use super::*;

/// One tag for each annotation of a model.
pub fn bill_from(source: &QifSource) -> Bill {
    let model = hextag_qif::read_model(source).unwrap();
    let characteristic = |(number, annotation): (u32, &hextag_model::Annotation)| {
        let facets = annotation.facets.iter().map(|requirement| Facet {
            annotation_id: annotation.id.clone(),
            name: annotation.name.clone(),
            source_uuid: None,
            saved_view: None,
            sheet_callout: None,
            requirement: requirement.clone(),
        });
        let facets_and_sites = (0..facets.len())
            .flat_map(|facet| annotation.sites.iter().map(move |site| (facet, site)));
        let instances = (1..).zip(facets_and_sites).map(|(nth, (facet, site))| Instance {
            extension: format!(".{nth}").parse().unwrap(),
            facet_index: facet,
            features: site.features.clone(),
            ..Instance::default()
        });
        Characteristic {
            tag: format!("PC{number}").parse().unwrap(),
            uuid: format!("{number:08}-1d34-4a57-8c90-2e6f7a1b3d45").parse().unwrap(),
            tag_class: TagClass::Product,
            lifecycle_state: LifecycleState::Draft,
            released_revision: None,
            requirement_origin: hextag_model::RequirementOrigin::Model,
            augmentations: Default::default(),
            aliases: Vec::new(),
            instances: instances.collect(),
            facets: facets.collect(),
            former_instances: Vec::new(),
            correction: None,
            size_ties: Vec::new(),
            balloon_reference: Default::default(),
        }
    };
    let characteristics = (1..).zip(&model.annotations).map(characteristic).collect();
    Bill { part: model.part, characteristics, ..Bill::default() }
}

fn some_text(text: &str) -> Option<String> {
    Some(text.to_owned())
}

/// A part that has every field, and a failure with every detail on each instance.
pub fn inspected_part(bill: &Bill) -> InspectedPart<'_> {
    let instance_result = |characteristic, instance| {
        let mut instance_result =
            InstanceResult { characteristic, instance, measurements: Vec::new(), remark: None };
        let is_number = instance_result.requirement().unit().is_some();
        let numeric = |text| if is_number { number(text) } else { None };
        let details = MeasurementDetails {
            min: numeric("-0.010"),
            max: numeric("0.3"),
            feature_size: numeric("8.02"),
            bonus: numeric("0.12"),
            text_result: if is_number { None } else { some_text("<scratched> & dented") },
            nonconformance_number: some_text("NC 12"),
            comment: some_text("burr"),
            traceability: Traceability {
                time: some_text("2025-03-04T05:06:07+01:00"),
                device: some_text("Plug"),
                operator: some_text("Night shift"),
            },
            ..MeasurementDetails::default()
        };
        let (value, bonus) = (numeric("0.250"), details.bonus.clone());
        instance_result.measurements.push(EvaluatedMeasurement {
            value,
            bonus,
            details,
            verdict: Verdict::Fail,
            ..EvaluatedMeasurement::default()
        });
        instance_result
    };
    let instance_results = bill.characteristics.iter().flat_map(|characteristic| {
        characteristic
            .instances
            .iter()
            .map(move |instance| instance_result(characteristic, instance))
    });
    let report_header = ReportHeader {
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
        material: vec![MaterialRecord { name: "Steel".into(), ..MaterialRecord::default() }],
        ..ReportHeader::default()
    };
    let traceability = Traceability {
        time: some_text("2025-03-04"),
        device: some_text("CMM"),
        operator: some_text("Day shift"),
    };
    InspectedPart {
        bill,
        serial: "Nº <1>".into(),
        lot: some_text("L4"),
        traceability,
        report_header,
        unmatched_count: 0,
        unmeasured_grouped_face_count: 0,
        holds: Vec::new(),
        overruled_holds: Vec::new(),
        warnings: Vec::new(),
        instance_results: instance_results.collect(),
    }
}

pub fn write(bill: &Bill, parts: &[InspectedPart]) -> String {
    let reserved = &BTreeSet::new();
    let options = QifWriteOptions {
        qpid: Uuid::NIL,
        created_at: "2025-03-05T00:00:00Z",
        reserved_tag_numbers: reserved,
        retired_characteristics: &[],
        output_folder: Path::new(""),
        files: &hextag_files::DiskFiles::default(),
    };
    let mut out = Vec::new();
    hextag_qif::write_results(bill, parts, &options, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

/// Writes `part`, and checks that all of it comes back.
pub fn round_trip(name: &str, part: &InspectedPart) -> String {
    let written_text = write(part.bill, std::slice::from_ref(part));
    let results = read_results(&written_text);
    let [inspection] = &results.inspections[..] else { panic!("{name}") };
    assert_eq!(
        (inspection.serial.as_ref(), &inspection.lot),
        (Some(&part.serial), &part.lot),
        "{name}"
    );
    assert_eq!(
        (&inspection.traceability, &inspection.report_header),
        (&part.traceability, &part.report_header),
        "{name}"
    );
    assert_eq!(inspection.measurements.len(), part.instance_results.len(), "{name}");
    for (reported, instance_result) in inspection.measurements.iter().zip(&part.instance_results) {
        let (measured_item, result) =
            (&results.items[reported.item_index], &instance_result.measurements[0]);
        let digits = |value: &Option<Decimal>| value.as_ref().map(Decimal::to_string);
        assert_eq!(
            measured_item.uuids[0],
            instance_result.characteristic.instance_uuid(instance_result.instance).to_string(),
            "{name}"
        );
        assert_eq!(
            (&measured_item.balloon_labels[0], measured_item.characteristic_kind),
            (&instance_result.tag(), Some(instance_result.requirement().kind)),
            "{name}"
        );
        assert_eq!(digits(&reported.value), digits(&result.value), "{name}");
        assert_eq!(reported.unit.as_ref(), instance_result.requirement().unit(), "{name}");
        assert_eq!(
            (&details(reported), reported.reported_status),
            (&result.details, Some(ReportedStatus::Fail)),
            "{name}"
        );
    }
    written_text
}

/// A model of each kind, and one of a note.
pub fn models() -> Vec<(&'static str, String)> {
    let product = r#"<NoteSet n="1"><Note id="70"><Text>DEBURR</Text></Note></NoteSet>"#.to_owned();
    let others = [
        ("Note", QifSketch { product, ..QifSketch::default() }.to_qif()),
        ("flange", hextag_samples::flange()),
    ];
    hextag_samples::document_per_characteristic_type().into_iter().chain(others).collect()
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
    let bill = bill_from(&open(&plate("Diameter", SIZE_TOLERANCE, "").to_qif()));
    let mut part = inspected_part(&bill);
    part.instance_results[0].measurements[0].value = number("8.333333333333333333333333333336");
    assert!(round_trip("long", &part).contains(">8.33333333333333333</Value>"));
}

#[test]
fn what_has_no_verdict_does_not_pass() {
    let bill = bill_from(&open(&hextag_samples::flange()));
    let mut part = inspected_part(&bill);
    for instance_result in &mut part.instance_results[1..] {
        instance_result.measurements.clear();
    }
    part.instance_results[0].measurements[0].verdict = Verdict::NoVerdict;
    let inspection = read_results(&write(&bill, &[part])).inspections.remove(0);
    let statuses: Vec<_> = inspection
        .measurements
        .iter()
        .map(|reported| reported.reported_status)
        .chain([inspection.reported_status])
        .collect();
    assert_eq!(statuses, [Some(ReportedStatus::Indeterminate); 2]);
}

#[test]
fn a_signed_deviation_is_not_written_as_the_size_of_a_zone() {
    let bill = bill_from(&open(&plate("SurfaceProfile", ZONE_TOLERANCE, "").to_qif()));
    let mut part = inspected_part(&bill);
    part.instance_results[0].measurements[0] = EvaluatedMeasurement {
        value: number("0.3"),
        is_signed_profile_deviation: true,
        ..EvaluatedMeasurement::default()
    };
    let reported =
        read_results(&write(&bill, &[part])).inspections.remove(0).measurements.remove(0);
    let MeasurementDetails { min, max, .. } = details(&reported);
    assert_eq!([reported.value, min, max], [None, number("0.3"), number("0.3")]);
}
