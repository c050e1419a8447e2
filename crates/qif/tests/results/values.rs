//! The numbers and words of a measurement.

use hextag_measurement::ReportedStatus;

use super::*;

const INCH: &str = "<PMILinearUnit><UnitName>inch</UnitName>\
    <UnitConversion><Factor>0.0254</Factor></UnitConversion></PMILinearUnit></PrimaryUnits>";

fn one_measurement(kind: &str, definition: &str, body: &str) -> QifSketch {
    with_measurements(plate(kind, definition, ""), &[measurement(kind, &[61], body)])
}

fn position(condition: &str) -> QifSketch {
    let definition = format!("{ZONE_TOLERANCE}<MaterialCondition>{condition}</MaterialCondition>");
    one_measurement("Position", &definition, "<Value>0.02</Value><Bonus>0.004</Bonus>")
}

#[test]
fn a_plain_measurement_has_its_digits_and_its_line_and_no_details() {
    let sketch = one_measurement(
        "Diameter",
        SIZE_TOLERANCE,
        "<NonConformanceDesignator>NA</NonConformanceDesignator><Value>8.10</Value>",
    );
    let reported = &read_measurements(&sketch)[0];
    let line = sketch.to_qif().lines().position(|line| line.contains(r#"id="70""#)).unwrap() + 1;
    assert_eq!(reported.source_location, format!("line {line}"));
    assert_eq!(reported.value.as_ref().unwrap().to_string(), "8.10");
    assert_eq!((reported.unit.as_ref().unwrap().name(), &reported.details), ("mm", &None));
}

#[test]
fn a_values_unit_attribute_overrides_the_pmi_unit() {
    let mut sketch = one_measurement(
        "Diameter",
        SIZE_TOLERANCE,
        r#"<Value>0.32</Value><MaxValue linearUnit="mm">8.255</MaxValue>"#,
    );
    sketch.units = sketch.units.replace("</PrimaryUnits>", INCH);
    let reported = &read_measurements(&sketch)[0];
    assert_eq!(
        (reported.unit.as_ref().unwrap().name(), details(reported).max),
        ("in", number("0.325"))
    );

    let results = read_results(
        &QifSketch {
            units: String::new(),
            ..one_measurement("Diameter", SIZE_TOLERANCE, "<Value>8</Value>")
        }
        .to_qif(),
    );
    let measured_item = &results.items[0];
    assert_eq!(
        (
            &results.inspections[0].measurements[0].unit,
            &measured_item.stated_limits.as_ref().unwrap().unit
        ),
        (&None, &None)
    );
    assert_eq!(measured_item.format_default_unit.as_ref().unwrap().name(), "m");
}

#[test]
fn a_size_is_taken_only_where_it_can_earn_a_bonus() {
    let size = |sketch: &QifSketch| details(&read_measurements(sketch)[0]).feature_size;
    assert_eq!(size(&position("REGARDLESS")), None);
    assert_eq!(size(&position("LEAST")), number("8.01"));
    assert_eq!(details(&read_measurements(&position("MAXIMUM"))[0]).bonus, number("0.004"));

    // A feature is in the primary unit, and its characteristic in that of PMI (QIF 3.0 §5.18.2).
    let mut mixed = position("MAXIMUM");
    mixed.units = mixed.units.replace("</PrimaryUnits>", INCH);
    mixed.trailing_elements = mixed.trailing_elements.replace("8.01", "8.128");
    assert_eq!(size(&mixed), number("0.32"));

    let mut scaled = position("MAXIMUM");
    scaled.product = "<Header><ScaleCoefficient>2</ScaleCoefficient></Header>".into();
    assert_eq!(size(&scaled), number("4.005"));
    scaled.trailing_elements = scaled.trailing_elements.replace("8.01", "4.005");
    assert_eq!(size(&scaled), number("4.005"));
}

#[test]
fn the_extremes_of_a_profile_are_signed_deviations() {
    let extremes = |body| {
        let details = details(
            &read_measurements(&one_measurement("SurfaceProfile", ZONE_TOLERANCE, body))[0],
        );
        (details.min, details.max, details.component_deviations.len())
    };
    let worst = "<WorstPositiveDeviation>0.2</WorstPositiveDeviation>\
        <WorstNegativeDeviation>0.05</WorstNegativeDeviation>\
        <PointDeviations><PointDeviation><Deviation>0.2</Deviation></PointDeviation></PointDeviations>";
    assert_eq!(extremes(worst), (number("0.05"), number("0.2"), 1));
    assert_eq!(
        extremes("<MaxValue>0.2</MaxValue><MinValue>-0.1</MinValue>"),
        (number("-0.1"), number("0.2"), 0)
    );
    assert_eq!(extremes("<MaxValue>0.4</MaxValue><MinValue>0.3</MinValue>"), (None, None, 2));
}

#[test]
fn an_overall_flatness_is_not_its_value_per_unit() {
    let reported = &read_measurements(&one_measurement(
        "Flatness",
        ZONE_TOLERANCE,
        "<Value>0.1</Value><MaxFlatness>0.6</MaxFlatness>",
    ))[0];
    assert_eq!(reported.value, number("0.6"));
    assert_eq!(
        details(reported).component_deviations,
        [("per unit".to_owned(), number("0.1").unwrap())]
    );
}

#[test]
fn only_the_zero_after_a_points_deviation_is_a_repeat() {
    let points =
        [(61, "0.1"), (61, "0"), (62, "0"), (62, "0"), (62, "0"), (63, "0.1"), (63, "0.2")];
    let measurements = |kind| {
        points.map(|(hole, value)| measurement(kind, &[hole], &format!("<Value>{value}</Value>")))
    };
    let repeated_zeros = |kind| {
        let reported_list = read_measurements(&with_measurements(
            plate(kind, ZONE_TOLERANCE, ""),
            &measurements(kind),
        ));
        (0..reported_list.len())
            .filter(|&index| details(&reported_list[index]).is_duplicate_entry)
            .collect::<Vec<_>>()
    };
    assert_eq!((repeated_zeros("PointProfile"), repeated_zeros("Flatness")), (vec![1, 3], vec![]));
}

#[test]
fn an_attribute_without_a_status_is_looked_up() {
    let lists = "<PassValues><StringValue>red</StringValue></PassValues>\
        <FailValues><StringValue>blue</StringValue></FailValues>";
    let kind = "UserDefinedAttribute";
    let colors =
        ["red", "blue", "0"].map(|word| measurement(kind, &[], &format!("<Value>{word}</Value>")));
    let mut sketch = with_measurements(plate(kind, "", lists), &colors);
    assert_eq!(read_measurements(&sketch)[1].reported_status, Some(ReportedStatus::Pass));
    sketch.trailing_elements = sketch.trailing_elements.replace(">PASS<", ">UNDEFINED<");
    let reported_list = read_measurements(&sketch);
    let statuses: Vec<_> =
        reported_list.iter().filter_map(|reported| reported.reported_status).collect();
    assert_eq!(statuses, [ReportedStatus::Pass, ReportedStatus::Fail, ReportedStatus::Undefined]);
    assert_eq!(
        (&reported_list[2].value, details(&reported_list[2]).text_result.as_deref()),
        (&None, Some("0"))
    );
}

#[test]
fn threads_textures_and_welds_keep_what_was_measured() {
    let thread =
        &read_measurements(&one_measurement("Thread", "", "<PitchDiameter>7.1</PitchDiameter>"))[0];
    assert_eq!((&thread.value, thread.reported_status), (&None, Some(ReportedStatus::Pass)));
    assert_eq!(
        details(thread).component_deviations,
        [("pitch diameter".to_owned(), number("7.1").unwrap())]
    );
    let limit = "<RoughnessAverage>0.0016</RoughnessAverage>";
    let texture = one_measurement(
        "SurfaceTexture",
        limit,
        "<RoughnessAverageValue>0.0012</RoughnessAverageValue>",
    );
    assert_eq!(read_measurements(&texture)[0].value, number("0.0012"));
    let weld = one_measurement(
        "WeldEdge",
        "",
        "<SideParameters><Size>5</Size><Length>40</Length></SideParameters>",
    );
    assert_eq!(details(&read_measurements(&weld)[0]).text_result.unwrap(), "size 5; length 40");
}

#[test]
fn a_study_may_exclude_a_measurement() {
    let body = "<TimeStamp>2025-03-04T05:06:07Z</TimeStamp><NonConformanceDesignator>NC-4</NonConformanceDesignator>";
    let both =
        [measurement("Diameter", &[], body), measurement("Diameter", &[], "").replace("70", "71")];
    let mut sketch = with_measurements(plate("Diameter", SIZE_TOLERANCE, ""), &both);
    sketch.trailing_elements += "<Statistics><DiameterCharacteristicStats><MeasuredIds><Exclusions><Exclusion><Id>70</Id>\
        <Reason><ExclusionReasonEnum>FLIER</ExclusionReasonEnum></Reason>\
        </Exclusion></Exclusions></MeasuredIds></DiameterCharacteristicStats></Statistics>";
    let reported_list = read_measurements(&sketch);
    let first = details(&reported_list[0]);
    assert_eq!(
        [first.exclusion_reason, first.nonconformance_number, first.traceability.time]
            .map(Option::unwrap),
        ["flier", "NC-4", "2025-03-04T05:06:07Z"]
    );
    assert_eq!(reported_list[1].details, None);
}
