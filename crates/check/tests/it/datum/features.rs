//! Faults of datum features and their targets.

use super::plate::{plate, with_records};
use super::{assert_no_datum_findings, expect_finding_in_both_formats, single_datum_finding};
use crate::support::*;

#[test]
pub(super) fn a_datum_in_a_frame_is_on_something() {
    let bad = plate("A:32 B:", &["A|B", "B"]);
    expect_finding_in_both_formats(
        "datum/no-feature",
        bad,
        plate("A:32 B:41", &["A|B"]),
        "datum B",
    );
}

#[test]
fn a_plan_may_have_mere_labels_but_a_model_may_not() {
    let labels = plate("A: B: C:", &["A|B(M)", "A(M)"]);
    assert_no_datum_findings(&labels.qif());
    let mut sketch_with_shape = labels.sketch();
    sketch_with_shape.product = "<TopologySet/>".to_owned();
    for model in [sketch_with_shape.to_qif(), labels.step()] {
        assert_eq!(findings(&model, "datum/no-feature").len(), 2);
    }
}

#[test]
pub(super) fn a_step_datum_feature_is_on_geometry_in_any_way() {
    let step = |shape, extra: &str| {
        let feature = format!(
            "#90=DATUM_FEATURE('','',#{shape},.T.);#91=SHAPE_ASPECT_RELATIONSHIP('','',#90,#60);{extra}"
        );
        with_records(&plate("A:", &["A"]).step(), &feature)
    };
    single_datum_finding("datum/no-feature", &step(11, ""));
    assert_no_datum_findings(&step(92, "#92=PRODUCT_DEFINITION_SHAPE('','',#32);"));
    assert_no_datum_findings(&step(
        11,
        "#92=PROPERTY_DEFINITION('','',#90);#93=SHAPE_DEFINITION_REPRESENTATION(#92,#12);",
    ));
}

#[test]
pub(super) fn a_datum_feature_has_a_letter() {
    expect_finding_in_both_formats(
        "datum/no-letter",
        plate("A:32 :41", &["A"]),
        plate("A:32 :", &["A"]),
        "61",
    );
}

#[test]
pub(super) fn a_letter_is_on_one_datum_feature() {
    let [bad, good] = ["A:32 A:41", "A:32 A:32"].map(|datums| plate(datums, &["A"]));
    expect_finding_in_both_formats("datum/repeated-letter", bad, good, "letter A");
}

#[test]
fn each_part_has_its_own_letters() {
    let plate = plate("A:32 A:31", &["A"]);
    let mut sketch = plate.sketch();
    let part = |id: u32| {
        format!(
            "<Part id=\"{id}\"><DatumDefinitionIds n=\"1\"><Id>{}</Id></DatumDefinitionIds></Part>",
            id - 30
        )
    };
    sketch.product = format!("<PartSet n=\"2\">{}{}</PartSet>", part(90), part(91));
    let step = replace_first(&plate.step(), "#61=DATUM('',$,#11", "#61=DATUM('',$,#91");
    let other = "#90=PRODUCT_DEFINITION('other','',#8,$);#91=PRODUCT_DEFINITION_SHAPE('','',#90);";
    for text in [sketch.to_qif(), with_records(&step, other)] {
        assert_eq!(findings(&text, "datum/repeated-letter"), []);
    }
}

#[test]
pub(super) fn a_simple_step_datum_has_one_datum_feature() {
    let second = "#90=DATUM_FEATURE('','',#11,.T.);#91=SHAPE_ASPECT_RELATIONSHIP('','',#90,#60);\
                  #92=SHAPE_ASPECT_RELATIONSHIP('','',#90,#42);";
    let finding = single_datum_finding(
        "datum/several-features",
        &with_records(&plate("B:41", &["B"]).step(), second),
    );
    assert_eq!(finding.value.unwrap(), "#90, #1060");
    assert_no_datum_findings(&plate("B:41+42", &["B"]).step());
}

#[test]
pub(super) fn a_datum_feature_has_one_letter() {
    let [bad, good] = ["B:41 D:41", "B:41 D:41+42"].map(|datums| plate(datums, &["B", "D"]));
    expect_finding_in_both_formats("datum/two-letters", bad, good, "B and D");
}

#[test]
pub(super) fn a_set_has_each_target_and_each_number_once() {
    let target_set = |datums, labels| plate(datums, &["A"]).with_targets(labels);
    let good = target_set("A:80+81", &["A1", "A2"]);
    expect_finding_in_both_formats(
        "datum/repeated-target",
        target_set("A:80+81+80", &["A1", "A2"]),
        good,
        "A1 twice",
    );
    expect_finding_in_both_formats(
        "datum/repeated-target-number",
        target_set("A:80+81", &["A1", "1"]),
        good,
        "both A1",
    );
    expect_finding_in_both_formats(
        "datum/no-target-number",
        target_set("A:80+81", &["A1", "A"]),
        good,
        "81",
    );
    expect_finding_in_both_formats(
        "datum/no-target-number",
        target_set("A:80+81", &["A1", "B2"]),
        good,
        "81",
    );
    expect_finding_in_both_formats(
        "datum/unused-target",
        target_set("A:80", &["A1", "A2"]),
        good,
        "no datum",
    );
}

#[test]
pub(super) fn a_datum_is_used() {
    let [bad, good] = [&["A"], &["A|B"]].map(|frames| plate("A:32 B:41", frames));
    expect_finding_in_both_formats("datum/unused-datum", bad, good, "datum B is not used");
    for stray_record in
        ["#90=COMMON_DATUM('',$,#11,.F.,'A-B');", "#90=DATUM_FEATURE('','',#11,.T.);"]
    {
        assert_eq!(
            single_datum_finding("datum/unused-datum", &with_records(&good.step(), stray_record))
                .value
                .unwrap(),
            "#90"
        );
    }
}
