//! The item, segment and features that each measurement is matched to.

use hextag_measurement::{MeasuredItem, ReportedStatus};
use hextag_model::CharacteristicKind;

use super::*;

const UUID: &str = "0b9f2c6e-1d34-4a57-8c90-2e6f7a1b3d45";

fn plate_with_measured_diameters(holes: &[&[u32]]) -> QifSketch {
    let measurements =
        holes.iter().map(|holes| measurement("Diameter", holes, "<Value>8.10</Value>"));
    let sketch =
        plate("Diameter", SIZE_TOLERANCE, "<Name>Bolt holes</Name><TargetValue>8</TargetValue>");
    with_measurements(sketch, &measurements.collect::<Vec<_>>())
}

fn feature_names(measured_item: &MeasuredItem) -> Vec<&str> {
    measured_item.features.iter().map(|feature| feature.name.as_str()).collect()
}

#[test]
fn a_measured_item_is_an_item_on_the_features_that_were_measured() {
    let results =
        read_results(&plate_with_measured_diameters(&[&[62], &[63], &[62], &[]]).to_qif());
    let item_indexes: Vec<_> =
        results.inspections[0].measurements.iter().map(|reported| reported.item_index).collect();
    assert_eq!(item_indexes, [0, 1, 0, 2]);
    assert_eq!(
        results.items.iter().flat_map(feature_names).collect::<Vec<_>>(),
        ["Hole 2", "Hole 3", "Hole 1"]
    );
    let measured_item = &results.items[0];
    assert_eq!(measured_item.balloon_labels, ["7"]);
    assert_eq!(measured_item.names, ["First", "Bolt holes"]);
    assert_eq!(
        (measured_item.characteristic_kind, measured_item.features[0].id.as_str()),
        (Some(CharacteristicKind::Diameter), "")
    );
    assert_eq!(measured_item.features[0].position.unwrap().0, [50.0, 30.0, 5.0]);
    let stated_limits = measured_item.stated_limits.clone().unwrap();
    assert_eq!(
        [stated_limits.lower, stated_limits.nominal, stated_limits.upper],
        ["7.9", "8", "8.2"].map(number)
    );
}

#[test]
fn a_measured_item_does_not_depend_on_ids() {
    let text = plate_with_measured_diameters(&[&[62]]).to_qif();
    let renumbered_text = ["42", "52", "62", "101", "102"].iter().fold(text.clone(), |text, id| {
        text.replace(&format!("\"{id}\""), &format!("\"9{id}\""))
            .replace(&format!(">{id}<"), &format!(">9{id}<"))
    });
    assert_eq!(read_results(&text).items, read_results(&renumbered_text).items);
}

#[test]
fn an_instance_tag_comes_first_and_applies_only_to_its_feature() {
    let hextag_attributes = format!(
        r#"<Attributes><AttributeStr name="MBC_PC_TAG" value="PC007.1"/>
        <AttributeStr name="MBC_PC_UUID" value="{UUID}.1"/></Attributes><Name>First"#
    );
    let results = read_results(
        &plate_with_measured_diameters(&[&[61], &[62]])
            .to_qif()
            .replace("<Name>First", &hextag_attributes),
    );
    assert_eq!(results.items[0].uuids, [format!("{UUID}.1")]);
    assert_eq!(results.items[0].balloon_labels, ["PC007.1", "7"]);
    assert!(results.items[1].uuids.is_empty() && results.items[1].balloon_labels.is_empty());
}

#[test]
fn version_2_is_read_as_version_3_is() {
    let renames = [
        ("qif3", "qif2"),
        ("CharacteristicMeasurement", "CharacteristicActual"),
        ("FeatureMeasurement", "FeatureActual"),
        ("<MeasuredFeatures>", "<MeasuredFeatures><FeatureActuals>"),
        ("</MeasuredFeatures>", "</FeatureActuals></MeasuredFeatures>"),
        ("<Results><MeasurementResultsSet>", "<MeasurementsResults>"),
        ("</MeasurementResultsSet></Results>", "</MeasurementsResults>"),
        ("CharacteristicDesignator", "KeyCharacteristic"),
        (">PASS<", ">BASIC<"),
        ("First</Name>", &format!("First</Name><QPId> {} </QPId>", UUID.to_uppercase())),
    ];
    let results = read_results(
        &renames
            .iter()
            .fold(plate_with_measured_diameters(&[&[62]]).to_qif(), |text, (new, old)| {
                text.replace(new, old)
            }),
    );
    assert_eq!(
        (&results.items[0].uuids[0][..], &results.items[0].balloon_labels[0][..]),
        (UUID, "7")
    );
    assert_eq!(feature_names(&results.items[0]), ["Hole 2"]);
    let reported = &results.inspections[0].measurements[0];
    assert_eq!(
        (&reported.value, reported.reported_status),
        (&number("8.1"), Some(ReportedStatus::Basic))
    );
}

#[test]
fn a_measured_feature_without_an_item_has_its_name() {
    let text = plate_with_measured_diameters(&[&[62]]).to_qif();
    let text = text.replace("<FeatureItemId>52</FeatureItemId>", "<FeatureName>CIR9</FeatureName>");
    assert_eq!(feature_names(&read_results(&text).items[0]), ["CIR9"]);
}

#[test]
fn each_segment_is_a_measured_item_distinct_from_the_first() {
    let row = |ordinal, aspect, body: &str| {
        format!(
            "<{ordinal}CompositeSegmentPosition{aspect}>{body}</{ordinal}CompositeSegmentPosition{aspect}>"
        )
    };
    let second = "<ToleranceValue>0.2</ToleranceValue>\
        <CharacteristicDesignator><Designator>8</Designator></CharacteristicDesignator>";
    let definition = ZONE_TOLERANCE.to_owned()
        + &row("Second", "Definition", second)
        + &row("Third", "Definition", "<ToleranceValue>0.1</ToleranceValue>");
    let failed_row = "<Value>0.25</Value><Status><CharacteristicStatusEnum>FAIL</CharacteristicStatusEnum></Status>";
    let values = "<Value>0.4</Value>".to_owned()
        + &row("Second", "Measurement", failed_row)
        + &row("Third", "Measurement", "<Value>0.05</Value>");
    let sketch = with_measurements(
        plate("Position", &definition, ""),
        &[measurement("Position", &[61], &values)],
    );
    let results = read_results(&sketch.to_qif());
    let rows = results.inspections[0].measurements.iter().map(|reported| {
        let measured_item = &results.items[reported.item_index];
        let limit = measured_item.stated_limits.clone().unwrap().upper.unwrap();
        let value = reported.value.as_ref().unwrap();
        format!(
            "{:?} {:?} {value}/{limit} {:?}",
            measured_item.balloon_labels, measured_item.names, reported.reported_status
        )
    });
    assert_eq!(
        rows.collect::<Vec<_>>(),
        [
            r#"["7"] ["First"] 0.4/0.5 Some(Pass)"#,
            r#"["8"] ["First segment 2"] 0.25/0.2 Some(Fail)"#,
            r#"[] ["First segment 3"] 0.05/0.1 None"#,
        ]
    );
}

#[test]
fn an_item_may_be_in_a_linked_plan() {
    let plan = plate("Diameter", SIZE_TOLERANCE, "<TargetValue>8</TargetValue>").to_qif();
    let linked_measurement = measurement("Diameter", &[], "<Value>0.0081</Value>")
        .replace("<CharacteristicItemId>102", r#"<CharacteristicItemId xId="102">1"#);
    let text = format!(
        r#"<QIFDocument xmlns="http://qifstandards.org/xsd/qif3"><ExternalQIFReferences>
        <ExternalQIFDocument id="1"><QPId>3d6f1c52-8a47-4b0e-9c35-71e2a4d8b690</QPId><URI>plan.qif</URI>
        </ExternalQIFDocument></ExternalQIFReferences>{}</QIFDocument>"#,
        results_section(&measurement_run(&[linked_measurement], ""), "")
    );
    let source = QifSource::open_with_loader(Path::new("a.qif"), text.clone().into(), &|_| {
        Ok(plan.clone().into())
    });
    let results = hextag_qif::read_results(&source.unwrap()).unwrap();
    let measured_item = &results.items[0];
    assert_eq!(
        (&measured_item.balloon_labels[0][..], feature_names(measured_item)),
        ("7", vec!["Hole 1"])
    );
    // The plan's units are not those of the results (QIF 3.0 §5.18.3).
    assert_eq!(measured_item.stated_limits.clone().unwrap().unit.unwrap().name(), "mm");
    assert_eq!(measured_item.format_default_unit.as_ref().unwrap().name(), "m");
    assert_eq!(results.inspections[0].measurements[0].unit, None);

    let reported = &read_results(&text).inspections[0].measurements[0];
    assert!(details(reported).read_error.unwrap().contains("needs linked document 1: plan.qif"));
    assert_eq!(reported.value, number("0.0081"));
}

#[test]
fn what_cannot_be_read_is_kept_with_its_fault() {
    for (good, bad, fault) in [
        ("ItemId>102", "ItemId>999", "characteristic item 999, which is not in the file"),
        ("<Id>62", "<Id>69", "measured feature 69, which is not in the file"),
        ("FeatureItemId>52", "FeatureItemId>59", "feature item 59"),
        ("FeatureNominalId>42", "FeatureNominalId>49", "feature nominal 49"),
        (">8.10<", ">8,10<", "`8,10` is not a decimal number"),
        ("<Value>", r#"<Value linearUnit="ell">"#, "a unit that the file does not declare"),
        (">PASS<", ">GOOD<", "`GOOD`, which QIF does not define"),
        (
            "DiameterCharacteristicMeasurement",
            "RadiusCharacteristicMeasurement",
            "a different type",
        ),
    ] {
        let results =
            read_results(&plate_with_measured_diameters(&[&[62]]).to_qif().replace(good, bad));
        let [reported] = &results.inspections[0].measurements[..] else { panic!("{bad}") };
        assert!(
            details(reported).read_error.is_some_and(|message| message.contains(fault)),
            "{reported:?}"
        );
    }
}
