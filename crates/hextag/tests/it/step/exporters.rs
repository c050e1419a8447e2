//! The habits and the faults of real exporters.

use hextag_model::Model;

use super::tessellated::model_of;
use super::*;

fn requirements(model: &Model) -> Vec<String> {
    model.annotations.iter().map(|annotation| annotation.facets[0].to_string()).collect()
}

fn warning_codes(model: &Model) -> Vec<String> {
    model.warnings.iter().map(|warning| warning.code().to_string()).collect()
}

fn diameter_with(bounds: &str) -> String {
    dimension("DIMENSIONAL_SIZE(#31,'diameter')", &[110], &(measure(110, "", "8.", 1) + bounds))
}

#[test]
fn bounds_of_one_sign_are_exchanged_only_if_the_file_always_swaps_them() {
    let other_pair = |lower, upper| {
        "#300=TOLERANCE_VALUE(#301,#302);\n".to_owned()
            + &measure(301, "", lower, 1)
            + &measure(302, "", upper, 1)
    };
    for (bounds, others, expected, is_exchanged) in [
        (["0.1", "-0.2"], String::new(), "⌀8 +0.1/-0.2", true),
        (["0.3", "0.1"], String::new(), "⌀8 +0.1/+0.3", false),
        (["0.3", "0.1"], other_pair("0.1", "-0.1"), "⌀8 +0.3/+0.1", true),
        (["0.3", "0.1"], other_pair("-0.1", "0.1"), "⌀8 +0.1/+0.3", false),
    ] {
        let model =
            model_of(&file(&(diameter_with(&plus_minus(bounds[0], bounds[1], 1)) + &others)));
        assert_eq!(requirements(&model), [expected]);
        assert_eq!(warning_codes(&model) == ["requirement/swapped-bounds"], is_exchanged);
    }
}

#[test]
fn a_deviation_in_inches_on_a_metric_size_is_doubtful() {
    let model = model_of(&file(&diameter_with(&plus_minus("-0.05", "0.05", 3))));
    let ledger = hextag_ledger::Ledger::from_model(model, Default::default(), Default::default());
    assert_eq!(
        ledger.bill.doubtful_characteristics()[0].doubt,
        hextag_model::Doubt::ImplausibleUnit
    );
}

#[test]
fn a_requirement_on_nothing_keeps_its_value() {
    for (records, expected) in [
        (sized("DIMENSIONAL_SIZE($,'radius')", "4."), "R4 ±0.1"),
        (sized("DIMENSIONAL_LOCATION('','',$,#31)", "25."), "25 ±0.1"),
        (sized("DIMENSIONAL_LOCATION('','',$,$)", "25."), "25 ±0.1"),
        (tolerance("FLATNESS", 20, "").replace("#20)", "$)"), "⏥ | 0.5"),
    ] {
        let model = model_of(&file(&records));
        assert_eq!(requirements(&model), [expected]);
        assert_eq!(warning_codes(&model), ["step/unattached"]);
    }
}

#[test]
fn properties_that_state_requirements_are_notes() {
    let records = diameter(31)
        + &property(500, "Finish", 9, &[("", "Black oxide")])
        + &property(510, "user data", 32, &[("internal thread", "M10x1.5-6H")])
        + &property(520, "Modeled By", 9, &[("", "Ortega")])
        + &property(530, "Coating", 9, &[("", "None")])
        + &property(540, "Plating thickness", 9, &[("", "")])
            .replace("#543=DESCRIPTIVE_REPRESENTATION_ITEM('','');", &measure(543, "", "0.02", 1));
    let model = model_of(&file(&records));
    let notes =
        ["Finish: Black oxide", "internal thread: M10x1.5-6H", "Plating thickness: 0.02 mm"];
    assert_eq!(requirements(&model)[1..], notes);
    assert_eq!(model.annotations[2].sites[0].features[0].name, "Hole 2");
}

#[test]
fn short_names_are_read_and_an_unknown_one_is_named() {
    let long_text = file(&diameter(31));
    let mut text = long_text.clone();
    for (long_name, short_name) in [
        ("DIMENSIONAL_SIZE", "DMNSZ"),
        ("PLUS_MINUS_TOLERANCE", "PLMNTL"),
        ("MEASURE_WITH_UNIT(LENGTH", "MSWTUN(LENGTH"),
        ("CARTESIAN_POINT", "CRTPNT"),
        ("GEOMETRIC_ITEM_SPECIFIC_USAGE", "gisu"),
        ("SI_UNIT", "SUNT"),
    ] {
        for before in ["=", ")"] {
            text = text.replace(&format!("{before}{long_name}"), &format!("{before}{short_name}"));
        }
    }
    let [model, expected] = [&text, &long_text].map(|text| model_of(text));
    assert_eq!(requirements(&model), ["⌀8 ±0.1"]);
    assert_eq!(model.annotations[0].sites[0].features, expected.annotations[0].sites[0].features);
    assert_eq!(model.unread_annotations, []);

    // Without its tolerance, the diameter would be read as a bare value.
    let model = model_of(&text.replace("PLMNTL", "PLMNT0"));
    assert!(model.annotations.is_empty());
    let unread = model.unread_annotations.iter();
    let ids: Vec<_> = unread.map(|unread| (&*unread.annotation_id, unread.code.as_str())).collect();
    assert_eq!(ids, [("#100", "step/unknown-short-name"), ("PLMNT0", "step/unknown-short-name")]);
}

#[test]
fn an_unequal_zone_needs_a_standard() {
    let profile = tolerance("SURFACE_PROFILE", 20, "UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE(#202)")
        + &measure(202, "", "0.1", 1);
    for (standard, codes) in [
        ("", &["step/assumed-outer-boundary"][..]),
        ("JIS B 0021", &["step/assumed-outer-boundary"]),
        ("ASME Y14.5", &[]),
    ] {
        let model = model_of(&file(&format!("{profile}#300=DOCUMENT('{standard}','','',$);")));
        assert_eq!(warning_codes(&model), codes);
    }
}

#[test]
fn a_solid_that_lacks_a_face_has_a_warning() {
    let complete_file = hextag_samples::flange_step();
    let faces_start = complete_file.find("CLOSED_SHELL('',(").unwrap() + "CLOSED_SHELL('',(".len();
    let first_face_end = faces_start + complete_file[faces_start..].find(',').unwrap() + 1;
    let open = format!("{}{}", &complete_file[..faces_start], &complete_file[first_face_end..]);
    for (text, is_open) in [(complete_file, false), (open, true)] {
        let stderr = Folder::with_model(text).ok(&["export", "m.qif", "-o", "m.stl"]).err;
        assert_eq!(stderr.contains("model/mesh-not-closed"), is_open, "{stderr}");
    }
}
