use super::*;

fn rule(element: &str, condition: &str, amount: &str, value: &str) -> String {
    xml_element(
        element,
        &format!("{condition}{}", xml_element("ThenPoints", &xml_element(amount, value))),
    )
}

fn rule_sets(first_match: &[String], maximum: &[String]) -> RuleSet {
    let sets = xml_element("IfThenElseFeatureRules", &first_match.join("\n"))
        + &xml_element("MaxFeatureRules", &maximum.join("\n"));
    read_rules(&xml_element("FeatureRules", &sets))
}

fn values(list: &[hextag_plan::equipment::WithRule<String>]) -> Vec<&str> {
    list.iter().map(|word| word.value.as_str()).collect()
}

#[test]
fn the_first_match_decides_and_is_named() {
    let rules = rule_sets(
        &[
            rule("IfThenCylinderRule name=\"datums\"", "<FeatureIsDatum/>", "NumberOfPoints", "8"),
            rule("IfThenCylinderRule", "", "NumberOfPoints", "30"),
            rule("Else", "", "MinPoints", "11"),
        ],
        &[],
    );
    let points_and_rule = |scenario: Scenario| {
        scenario.probing(&rules).point_count.map(|points| (points.value, points.rule_name)).unwrap()
    };
    assert_eq!(
        points_and_rule(Scenario { is_datum: true, ..Scenario::hole() }),
        (8, "datums (line 1)".into())
    );
    assert_eq!(points_and_rule(Scenario::hole()), (30, "IfThenCylinderRule (line 2)".into()));
    assert_eq!(
        points_and_rule(Scenario::position_on(FeatureType::Plane)),
        (11, "Else (line 3)".into())
    );
}

#[test]
fn the_largest_of_all_matches_and_both_sets_is_taken() {
    let maximum = [
        rule("IfThenSurfaceRule", "", "MinPoints", "6"),
        rule("IfThenPlaneRule", "", "MinPointDensity", "0.01"),
        rule("IfThenCurveRule", "", "PointDensity", "0.5"),
        rule("Else", "", "MinPoints", "50"),
    ];
    let rules = rule_sets(&[rule("IfThenSphereRule", "", "NumberOfPoints", "25")], &maximum);
    let plane = |area| Scenario::position_on(FeatureType::Plane).with_area(area).points(&rules);
    assert_eq!([plane(100.0), plane(700.0), plane(701.0)], [6, 7, 8]);
    assert_eq!(Scenario::position_on(FeatureType::Line).with_length(41.0).points(&rules), 21);
    assert_eq!(
        [FeatureType::Sphere, FeatureType::Cone, FeatureType::Point]
            .map(|feature_type| Scenario::position_on(feature_type).points(&rules)),
        [25, 6, 50]
    );
}

#[test]
fn an_arc_is_told_from_a_circle_by_its_length() {
    let first_match = [
        rule("IfThenCircleRule", "", "MinPoints", "8"),
        rule("IfThenCircularArcRule", "", "MinPoints", "4"),
    ];
    let rules = rule_sets(&first_match, &[]);
    assert_eq!(
        [Scenario::arc().points(&rules), Scenario::arc().with_length(125.6).points(&rules)],
        [4, 8]
    );
}

#[test]
fn rules_that_cannot_be_applied_give_warnings() {
    let first_match = [
        rule("IfThenPlaneRule", "", "PointDensity", "1"),
        rule("IfThenConeRule", "", "NumberOfPoints", "4"),
        rule("IfThenCylinderRule", "", "MinPoints", "3"),
        rule("IfThenEllipseRule", "", "MinPoints", "12"),
    ];
    let rules = rule_sets(&first_match, &[]);
    let plane = Scenario::position_on(FeatureType::Plane).probing(&rules);
    assert!(
        plane.point_count.unwrap().is_default()
            && plane.warnings[0].has_code(hextag_plan::codes::DENSITY_NOT_APPLIED)
    );
    let cone = Scenario::position_on(FeatureType::Cone).probing(&rules);
    assert!(
        cone.point_count.unwrap().value == 4
            && cone.warnings[0].has_code(hextag_plan::codes::TOO_FEW_POINTS)
    );
    assert!(cone.warnings[0].message().to_string().contains("needs at least 6"));
    // A cylinder has five degrees of freedom.
    assert_eq!(Scenario::hole().points(&rules), 5);
    assert_eq!(rules.warnings.iter().map(|warning| warning.line()).collect::<Vec<_>>(), [Some(4)]);
}

#[test]
fn with_no_rules_every_feature_has_a_default() {
    use FeatureType::*;
    for feature_type in
        [Plane, Slab, Cylinder, PartialCylinder, Cone, Circle, Torus, Sphere, Line, Point, Other]
    {
        let probing = Scenario::position_on(feature_type).probing(&RuleSet::default());
        assert!(
            probing.point_count.is_some_and(|points| points.is_default() && points.value > 0),
            "{feature_type:?}"
        );
        assert_eq!(probing.strategies.len(), 1);
    }
    assert_eq!(
        Scenario { feature: None, ..Scenario::hole() }.probing(&RuleSet::default()),
        ProbingPlan::default()
    );
}

#[test]
fn requirements_on_one_feature_are_joined() {
    let then = |strategy, algorithm| {
        xml_element("ThenPointStrategy", &xml_element("UserDefinedStrategy", strategy))
            + &xml_element(
                "ThenFittingAlgorithm",
                &xml_element("SubstituteFeatureAlgorithmEnum", algorithm),
            )
    };
    let kind_is = |kind| format!("<CharacteristicIs val=\"{kind}\"/>");
    let maximum = [
        rule(
            "IfThenCylinderRule",
            &(kind_is("DIAMETER") + &then("rings", "MAXINSCRIBED")),
            "NumberOfPoints",
            "8",
        ),
        rule(
            "IfThenCylinderRule",
            &(kind_is("CYLINDRICITY") + &then("rings", "MINMAX")),
            "NumberOfPoints",
            "12",
        ),
    ];
    let rules = rule_sets(&[], &maximum);
    let mut merged_probing = ProbingPlan::default();
    let cylindricity =
        Scenario::zone(CharacteristicKind::Cylindricity, "0.02", FeatureType::Cylinder);
    for scenario in [
        Scenario::position_on(FeatureType::Cylinder),
        cylindricity,
        Scenario::hole(),
        Scenario::position_on(FeatureType::Cylinder),
    ] {
        merged_probing.merge(scenario.probing(&rules));
    }
    assert_eq!(merged_probing.point_count.unwrap().value, 12);
    assert_eq!(values(&merged_probing.strategies), ["rings"]);
    assert_eq!(values(&merged_probing.algorithms), ["MINMAX", "MAXINSCRIBED"]);
}

#[test]
fn a_wrong_amount_is_refused() {
    for (amount, value) in
        [("MinPoints", "0"), ("NumberOfPoints", "7.5"), ("PointDensity", "NaN"), ("Points", "3")]
    {
        let set = xml_element("MaxFeatureRules", &rule("IfThenPlaneRule", "\n", amount, value));
        let error = hextag_qif::read_rules(&document(&xml_element(
            "Rules",
            &xml_element("FeatureRules", &set),
        )))
        .unwrap_err();
        assert!(
            error.line() == Some(2)
                && error.message().to_string().starts_with(&format!("<{amount}>")),
            "{error}"
        );
    }
}
