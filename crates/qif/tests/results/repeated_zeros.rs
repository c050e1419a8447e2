//! A plan's outline and the results agree on which 0 only repeats a point's deviation.

use super::*;

const PLAN: &str =
    "<Plan><UnorderedPlanRoot><Steps><MeasureEvaluateAll/></Steps></UnorderedPlanRoot></Plan>";

fn deviation(hole: u32, component: u32, value: &str) -> String {
    let body = format!("<ActualComponentId>{component}</ActualComponentId><Value>{value}</Value>");
    measurement("PointProfile", &[hole], &body)
}

/// How often part A2 was measured: by the results, and by the outline, which counts the
/// measurements of the feature that has the most.
fn counts_for_a2(measurements: &[String]) -> (usize, usize) {
    let components = r#"<ActualComponentSets><ActualComponentSet>
        <ActualComponent id="81"><SerialNumber>A1</SerialNumber></ActualComponent>
        <ActualComponent id="82"><SerialNumber>A2</SerialNumber></ActualComponent>
        </ActualComponentSet></ActualComponentSets>"#;
    let run = measurement_run(measurements, &id_list("ActualComponentIds", &[81, 82]));
    let sketch = QifSketch {
        trailing_elements: PLAN.to_owned() + &results_section(&run, components),
        ..plate("PointProfile", ZONE_TOLERANCE, "")
    };
    let source = open(&sketch.to_qif());
    let inspections = hextag_qif::read_results(&source).unwrap().inspections;
    let a2 =
        inspections.iter().find(|inspection| inspection.serial.as_deref() == Some("A2")).unwrap();
    let distinct_measurements =
        a2.measurements.iter().filter(|reported| !details(reported).is_duplicate_entry);
    let outline = hextag_qif::read_plan_outline(&source, &[], Some("A2")).unwrap();
    let item = outline.program.items.iter().position(|item| !item.is_feature).unwrap();
    (distinct_measurements.count(), outline.measurements.unwrap().by_item[item].len())
}

#[test]
fn a_zero_after_the_same_point_is_not_a_measurement() {
    assert_eq!(counts_for_a2(&[deviation(61, 82, "0.02"), deviation(61, 82, "0")]), (1, 1));
}

#[test]
fn a_zero_on_another_part_is_a_measurement() {
    assert_eq!(counts_for_a2(&[deviation(61, 81, "0.02"), deviation(61, 82, "0")]), (1, 1));
}

#[test]
fn a_zero_on_another_feature_is_a_measurement() {
    let measurements =
        [deviation(61, 82, "0.02"), deviation(62, 82, "0"), deviation(62, 82, "0.03")];
    assert_eq!(counts_for_a2(&measurements), (3, 2));
}
