//! Implausible values are kept, with a warning.

use super::*;

#[test]
fn an_impossible_dimension_has_a_warning() {
    const DIAMETER: &str = "DIMENSIONAL_SIZE(#31,'diameter')";
    let with_values = |entity, value, unit, [lower, upper]: [&str; 2]| {
        dimension(
            entity,
            &[110],
            &(measure(110, "", value, unit) + &plus_minus(lower, upper, unit)),
        )
    };
    let limits = measure(110, "nominal value", "8.", 1)
        + &measure(111, "lower limit", "-0.1", 1)
        + &measure(112, "upper limit", "0.1", 1);
    let unattached = "#60=SHAPE_ASPECT('','',#11,.T.);";
    let cases = [
        (sized(DIAMETER, "10."), "far from the 8 mm that Hole 1 has in the model"),
        (with_values(DIAMETER, "8.", 3, ["-0.1", "0.1"]), "a factor of 25.4"),
        (sized("DIMENSIONAL_LOCATION('','',#20,#21)", "15."), "far from the 10 mm"),
        (diameter(20), "only to a plane"),
        (
            with_values("ANGULAR_SIZE(#31,'',.SMALL.)", "90.", 2, ["-0.5", "0.5"]),
            "more than a full turn",
        ),
        (dimension(DIAMETER, &[110, 111, 112], &limits), "outside its limits"),
        (with_values(DIAMETER, "8.", 1, ["0.1", "0.1"]), "limits are equal"),
        (diameter(60) + unattached, "it is attached to no face or edge"),
        (
            sized("DIMENSIONAL_LOCATION('','',#60,#31)", "5.") + unattached,
            "one of its ends is attached to no",
        ),
    ];
    for (records, warning) in cases {
        let bill = read(&records);
        let messages = texts(&bill["warnings"], "message");
        assert!(
            matches!(messages[..], [only] if only.contains(warning)),
            "{warning}: {messages:?}"
        );
    }
    let plausible = read(&with_values(DIAMETER, "8.", 1, ["0.1", "0.2"]));
    assert_eq!(plausible["warnings"], serde_json::json!([]));
    let range = measure(110, "upper limit", "0.004", 1)
        + "#111=DESCRIPTIVE_REPRESENTATION_ITEM('','range rank order size');";
    assert_eq!(read(&dimension(DIAMETER, &[110, 111], &range))["warnings"], serde_json::json!([]));
}
