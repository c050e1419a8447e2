use super::*;

const TRUE: &str = "<ConstantIs val=\"QIF_TRUE\"/>";
const FALSE: &str = "<ConstantIs val=\"QIF_FALSE\"/>";

fn rule_with_condition(condition: &str) -> String {
    let rule = format!("{condition}<ThenPoints><NumberOfPoints>99</NumberOfPoints></ThenPoints>");
    xml_element(
        "FeatureRules",
        &xml_element("MaxFeatureRules", &xml_element("IfThenFeatureRule", &rule)),
    )
}

fn is_true_for(condition: &str, scenario: &Scenario) -> bool {
    scenario.points(&read_rules(&rule_with_condition(condition))) == 99
}

fn equals(expression: &str, value: &str) -> String {
    xml_element("ArithmeticEqual", &format!("{expression}{}", constant(value)))
}

fn operation(operator: &str, numbers: &[&str]) -> String {
    xml_element(operator, &numbers.iter().map(|number| constant(number)).collect::<String>())
}

#[test]
fn arithmetic() {
    for (operator, numbers, value) in [
        ("Negate", &["2.5"][..], "-2.5"),
        ("Plus", &["0.1", "0.2", "4"], "4.3"),
        ("Minus", &["1", "3.5"], "-2.5"),
        ("Times", &["1.5", "-4", "0.1"], "-0.6"),
        ("DividedBy", &["1", "8"], "0.125"),
        ("DividedBy", &["1", "3"], "0.33333333333333"),
        ("Max", &["-7", "2", "1"], "2"),
        ("Min", &["2", "-7", "1"], "-7"),
    ] {
        assert!(
            is_true_for(&equals(&operation(operator, numbers), value), &Scenario::hole()),
            "{operator}"
        );
        assert!(
            !is_true_for(&equals(&operation(operator, numbers), "0.3333"), &Scenario::hole()),
            "{operator}"
        );
    }
}

#[test]
fn comparisons() {
    for (operator, truths) in [
        ("LessThan", [true, false, false]),
        ("LessOrEqual", [true, true, false]),
        ("ArithmeticEqual", [false, true, false]),
        ("GreaterOrEqual", [false, true, true]),
        ("GreaterThan", [false, false, true]),
    ] {
        let outcomes = ["1.99", "2.00", "10"]
            .map(|left| is_true_for(&operation(operator, &[left, "2"]), &Scenario::hole()));
        assert_eq!(outcomes, truths, "{operator}");
    }
}

#[test]
fn logic_and_tokens() {
    let pairs = [[FALSE, FALSE], [FALSE, TRUE], [TRUE, FALSE], [TRUE, TRUE]];
    let table = |operator| {
        pairs.map(|pair| is_true_for(&xml_element(operator, &pair.concat()), &Scenario::hole()))
    };
    assert_eq!(table("And"), [false, false, false, true]);
    assert_eq!(table("Or"), [false, true, true, true]);
    assert_eq!(table("BooleanEqual"), [true, false, false, true]);
    assert_eq!(
        [TRUE, FALSE].map(|operand| is_true_for(&xml_element("Not", operand), &Scenario::hole())),
        [false, true]
    );
    let same = |other| {
        xml_element(
            "TokenEqual",
            &format!("<TokenConstant val=\"PASS\"/><TokenConstant val=\"{other}\"/>"),
        )
    };
    assert_eq!(
        ["PASS", "FAIL"].map(|other| is_true_for(&same(other), &Scenario::hole())),
        [true, false]
    );
}

#[test]
fn queries_about_the_feature_part_and_characteristic() {
    let scenario = Scenario {
        is_datum: true,
        part_size: Some([90.0, 60.0, 20.0]),
        category: 2,
        ..Scenario::hole()
    };
    let plane = Scenario::zone(CharacteristicKind::Flatness, "0.05", FeatureType::Plane);
    for condition in [
        "<FeatureIsDatum/>".to_owned(),
        "<FeatureIsInternal/>".to_owned(),
        "<SamplingCategoryIs val=\"2\"/>".to_owned(),
        "<CharacteristicIs val=\"DIAMETER\"/>".to_owned(),
        "<FeatureTypeIs val=\"CYLINDER\"/>".to_owned(),
        equals("<CharacteristicTolerance/>", "0.1"),
        equals("<FeatureSize/>", "30"),
        // √(30² + 20²) and π × 30 × 20.
        xml_element("GreaterThan", &format!("<FeatureLength/>{}", constant("36.05"))),
        xml_element("LessThan", &format!("<FeatureLength/>{}", constant("36.06"))),
        xml_element("GreaterThan", &format!("<FeatureArea/>{}", constant("1884.9"))),
        xml_element("LessThan", &format!("<FeatureArea/>{}", constant("1885"))),
        equals(&parameter("Feature", "Diameter"), "30"),
        equals(&parameter("Feature", "Length"), "20"),
        equals(&parameter("Characteristic", "TargetValue"), "30"),
        equals(&parameter("Characteristic", "Tolerance/MaxValue"), "0.1"),
        equals(&parameter("Characteristic", "Tolerance/MinValue"), "0"),
        equals(&parameter("Part", "PartFamily/MinimumBoundingBox/Width"), "60"),
    ] {
        assert_eq!(
            [is_true_for(&condition, &scenario), is_true_for(&condition, &plane)],
            [true, false],
            "{condition}"
        );
    }
    assert!(is_true_for(&equals(&parameter("Characteristic", "ToleranceValue"), "0.05"), &plane));
    let shape = |class| is_true_for(&format!("<ShapeClassIs val=\"{class}\"/>"), &plane);
    assert_eq!([shape("ROTATIONAL"), shape("GEAR")], [true, false]);
}

#[test]
fn a_rule_that_asks_for_what_is_not_there_does_not_apply() {
    let width = equals(&parameter("Feature", "Width"), "1");
    assert!(!is_true_for(&xml_element("Not", &width), &Scenario::hole()));
    assert!(!is_true_for(&xml_element("Or", &format!("{TRUE}{width}")), &Scenario::hole()));
    let unknown_parameter =
        read_rules(&rule_with_condition(&equals(&parameter("Feature", "Colour"), "1")));
    assert!(
        unknown_parameter.warnings[0]
            .message()
            .to_string()
            .contains("cannot determine the feature's Colour")
    );
}

#[test]
fn numbers_are_in_the_units_of_the_rules() {
    let inches = |condition: &str| {
        read_rules(&format!(
            "<RulesUnits><LinearUnit><UnitName>inch</UnitName></LinearUnit></RulesUnits>{}",
            rule_with_condition(condition)
        ))
    };
    let scenario =
        Scenario::diameter("6.35", "0.254", MaterialSide::Internal).with_area(2.0 * 645.16);
    assert_eq!(scenario.points(&inches(&equals("<CharacteristicTolerance/>", "0.01"))), 99);
    assert_eq!(scenario.points(&inches(&equals(&parameter("Feature", "Diameter"), "0.25"))), 99);
    assert_eq!(scenario.points(&inches(&equals("<FeatureArea/>", "2"))), 99);
}

#[test]
fn faults_of_arithmetic_name_their_element_and_line() {
    let error = |expression: String| {
        let rules = read_rules(&rule_with_condition(&equals(&format!("\n\n{expression}"), "1")));
        let error = rules.probing_for(&Scenario::hole().rule_context()).unwrap_err();
        assert!(error.has_code(hextag_plan::codes::INVALID_EXPRESSION), "{error}");
        (error.line(), error.message().to_string())
    };
    assert_eq!(
        error(operation("DividedBy", &["1", "0"])),
        (Some(3), "<DividedBy> on line 3: it divides by zero".into())
    );
    assert_eq!(
        error(operation("Times", &["1e60", "1e60"])).1,
        "<Times> on line 3: its value is too large"
    );
    assert!(error(xml_element("Negate", TRUE)).1.contains("kind of operands"));
}

#[test]
fn a_condition_that_cannot_be_read_stops_the_file() {
    let variable = xml_element("VariableValue", &xml_element("VariableName", "count"));
    for (condition, message) in [
        ("<FeatureIsDatums/>".to_owned(), "<FeatureIsDatums> on line 2 is not allowed"),
        (format!("{TRUE}{FALSE}"), "<ConstantIs> on line 2 is not allowed"),
        (equals(&variable, "1"), "<VariableValue> asks for the variable `count`"),
        (operation("LessThan", &["1"]), "<LessThan> on line 2 cannot have 1 operand"),
        (operation("LessThan", &["1", "two"]), "`two` is not a decimal number"),
    ] {
        let source =
            document(&xml_element("Rules", &rule_with_condition(&format!("\n{condition}"))));
        let error = hextag_qif::read_rules(&source).unwrap_err();
        assert!(
            error.line() == Some(2) && error.message().to_string().contains(message),
            "{error}"
        );
    }
}
