use super::Walked;
use super::documents::*;
use crate::support::{Folder, ids};

#[test]
fn a_standalone_document_is_matched_by_name_and_never_by_id() {
    let names = [(11, "B"), (12, "Z"), (13, "C"), (14, "C")];
    let item = |(id, name)| {
        format!(
            "<DiameterCharacteristicItem id='{id}'><Name>{name}</Name></DiameterCharacteristicItem>"
        )
    };
    let items = wrap("Characteristics", wrap("CharacteristicItems", names.map(item).concat()));
    let measured =
        [11, 12, 13].map(|id| measurement(&wrap("CharacteristicItemId", id), "PASS", "25"));
    let folder = Folder::with_model(plan(&measure("ABC")));
    folder.write("r.qif", document("mm", &(items + &section(&run(&measured.concat(), ""), ""))));
    let outline_run = Walked::run(&folder, &["m.qif", "r.qif"]);
    assert_eq!((outline_run.left_out(), outline_run.unasked()), (vec!["A", "C"], vec!["Z", "C"]));
}

#[test]
fn a_uuid_outranks_a_name() {
    let uuid = "<CharacteristicDesignator><UUID>0a1b2c3d-1111-4222-8333-444455556666</UUID>\
                </CharacteristicDesignator>";
    let item = format!(
        "<DiameterCharacteristicItem id='1'><Name>A</Name>{uuid}</DiameterCharacteristicItem>"
    );
    let measured = run(&measurement(&wrap("CharacteristicItemId", 1), "PASS", "25"), "");
    let body = wrap("Characteristics", wrap("CharacteristicItems", item)) + &section(&measured, "");
    let folder = Folder::with_model(
        plan(&measure("AB")).replace("<Name>B</Name>", &format!("<Name>B</Name>{uuid}")),
    );
    folder.write("r.qif", document("mm", &body));
    assert_eq!(Walked::run(&folder, &["m.qif", "r.qif"]).left_out(), ["A"]);
}

#[test]
fn results_may_be_in_the_plan_or_lead_to_it() {
    let measured =
        section(&run(&measurement(&wrap("CharacteristicItemId", 11), "PASS", "25"), ""), "");
    let folder = Folder::with_model(plan(&measure("AB")));
    folder
        .write("both.qif", plan(&measure("AB")).replace("</Plan>", &format!("</Plan>{measured}")));
    folder.write("r.qif", results("B"));
    assert_eq!(Walked::run(&folder, &["both.qif"]).left_out(), ["B"]);
    assert_eq!(Walked::run(&folder, &["r.qif"]).left_out(), ["A"]);
    assert_eq!(Walked::run(&folder, &["m.qif", "r.qif", "r.qif"]).unasked(), [""; 0]);
}

#[test]
fn one_part_is_followed() {
    let runs = [("A", 2), ("B", 3)]
        .map(|(letter, id)| run(&measurements(letter), &ids("ActualComponentIds", &[id])));
    let part = |id| {
        format!("<ActualComponent id='{id}'><SerialNumber>S{id}</SerialNumber></ActualComponent>")
    };
    let parts = wrap("ActualComponentSets", wrap("ActualComponentSet", [2, 3].map(part).concat()));
    let folder = Folder::with_model(plan(&measure("AB")));
    folder.write("r.qif", document("mm", &(LINK.to_owned() + &section(&runs.concat(), &parts))));
    assert_eq!(Walked::run(&folder, &["m.qif", "r.qif", "--serial", "S3"]).left_out(), ["A"]);
    let error = folder.error(&["outline", "m.qif", "r.qif"]);
    assert!(error.contains("2 parts: S2, S3") && error.contains("--serial"), "{error}");
    assert!(folder.error(&["outline", "m.qif", "r.qif", "--serial", "S9"]).contains("number S9"));
}

#[test]
fn measured_values_are_in_the_units_of_the_plan() {
    let excess =
        parameter("Arithmetic", "Diameter", 6) + &parameter("Arithmetic", "TargetValue", 3);
    let steps = group("Ordered", &[measure("A"), set("N", &wrap("Minus", excess))], "");
    let feature = "<MeasuredFeatures><CircleFeatureMeasurement id='9'><FeatureItemId xId='5'>1\
                   </FeatureItemId><Diameter>1</Diameter></CircleFeatureMeasurement></MeasuredFeatures>";
    let folder = Folder::with_model(plan(&steps));
    folder.write(
        "r.qif",
        document("inch", &(LINK.to_owned() + &section(&run(&measurements("A"), feature), ""))),
    );
    let outline_run = Walked::run(&folder, &["m.qif", "r.qif"]);
    // 25.4 mm - 25 mm.
    assert_eq!(outline_run.0["variables"][0]["value"].as_str().unwrap().parse(), Ok(0.4));
}

#[test]
fn the_holes_of_a_pattern_are_one_measurement_that_fails_if_any_does() {
    let hole = |(id, name)| {
        format!(
            "<CircleFeatureMeasurement id='{id}'><FeatureName>{name}</FeatureName></CircleFeatureMeasurement>"
        )
    };
    let holes = wrap("MeasuredFeatures", [(8, "H1"), (9, "H2")].map(hole).concat());
    let measured = [(8, "PASS"), (9, "FAIL"), (8, "PASS")].map(|(hole, status)| {
        let item = "<CharacteristicItemId xId='11'>1</CharacteristicItemId>";
        measurement(&(ids("FeatureMeasurementIds", &[hole]) + item), status, "25")
    });
    let steps = group("Ordered", &[measure("A"), when(&fails('A'), "<Halt/>", "")], "");
    let folder = Folder::with_model(plan(&steps));
    folder.write(
        "r.qif",
        document("mm", &(LINK.to_owned() + &section(&run(&measured.concat(), &holes), ""))),
    );
    let outline_run = Walked::run(&folder, &["m.qif", "r.qif"]);
    assert_eq!((outline_run.ending(), outline_run.unasked()), (("halted", 1), vec!["A"]));
}

#[test]
fn a_point_profiles_second_zero_is_a_measurement_only_with_another_status() {
    for (status, unasked) in [("PASS", vec![]), ("FAIL", vec!["A"])] {
        let item = "<CharacteristicItemId xId='11'>1</CharacteristicItemId>";
        let measured = measurement(item, status, "0.1") + &measurement(item, "PASS", "0");
        let results = document("mm", &(LINK.to_owned() + &section(&run(&measured, ""), "")));
        let as_point = |text: String| text.replace("DiameterChar", "PointProfileChar");
        let folder = Folder::with_model(as_point(plan(&measure("A"))));
        folder.write("r.qif", as_point(results));
        assert_eq!(Walked::run(&folder, &["m.qif", "r.qif"]).unasked(), unasked);
    }
}
