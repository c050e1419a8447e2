//! Faults of a datum system.

use hextag_ledger::{Ledger, ModelFile, Numbering};

use super::plate::{plate, plate_with_frames, read_model, with_records};
use super::{assert_no_datum_findings, expect_finding_in_both_formats, single_datum_finding};
use crate::support::*;

#[test]
pub(super) fn a_datum_is_in_a_frame_once() {
    let code = "datum/repeated-datum";
    expect_finding_in_both_formats(
        code,
        plate_with_frames(&["A|B|A"]),
        plate_with_frames(&["A|B|C"]),
        "`A | B | A` has datum A twice",
    );
    expect_finding_in_both_formats(
        code,
        plate_with_frames(&["A|B|B(M)"]),
        plate_with_frames(&["A(PL)|A(SL)"]),
        "twice",
    );
    expect_finding_in_both_formats(
        code,
        plate_with_frames(&["B-C|C-B"]),
        plate_with_frames(&["B-C|A"]),
        "C-B twice",
    );
}

#[test]
pub(super) fn a_datum_feature_is_in_a_frame_once() {
    let code = "datum/repeated-feature";
    expect_finding_in_both_formats(
        code,
        plate_with_frames(&["B-C|B"]),
        plate_with_frames(&["B-C|A", "B"]),
        "feature B twice",
    );
    // ISO 5459 writes the common datum of a pattern with its one letter twice.
    expect_finding_in_both_formats(
        code,
        plate_with_frames(&["B-B"]),
        plate("B:41+42", &["B-B"]),
        "feature B twice",
    );
}

#[test]
pub(super) fn a_target_is_in_a_frame_once() {
    let [bad, good] = [&["F|G"][..], &["F", "G"]]
        .map(|frames| plate("F:80+81 G:81+82", frames).with_targets(&["F1", "F2,G1", "G2"]));
    expect_finding_in_both_formats("datum/shared-target", bad, good, "for both F and G");
}

#[test]
pub(super) fn a_frame_has_one_to_three_datums() {
    expect_finding_in_both_formats(
        "datum/too-many-datums",
        plate_with_frames(&["A|B|C|D"]),
        plate_with_frames(&["A|B-C|D"]),
        "4 datums",
    );
    let [qif, step] = plate("A:32", &["A", ""]).qif_and_step();
    single_datum_finding("datum/empty-system", &step);
    assert_no_datum_findings(&qif);
    assert_no_datum_findings(&plate("A:32", &["A"]).step());
}

#[test]
pub(super) fn precedence_has_no_gaps_or_repeats() {
    let (gap, good) = ("datum/precedence-gap", plate_with_frames(&["C@3|A@1|B@2"]));
    expect_finding_in_both_formats(
        gap,
        plate_with_frames(&["A@1|C@3"]),
        good,
        "a tertiary datum but no secondary",
    );
    expect_finding_in_both_formats(
        gap,
        plate_with_frames(&["B@2"]),
        good,
        "a secondary datum but no primary",
    );
    expect_finding_in_both_formats(
        "datum/repeated-precedence",
        plate_with_frames(&["A@1|B@1"]),
        good,
        "A and B as its primary",
    );
    expect_finding_in_both_formats(
        "datum/no-precedence",
        plate_with_frames(&["A@0|B@2"]),
        good,
        "whether datum A is primary",
    );
}

#[test]
pub(super) fn a_common_datum_has_several_members() {
    expect_finding_in_both_formats(
        "datum/lone-common-datum",
        plate_with_frames(&["A|B-"]),
        plate_with_frames(&["A|B-C"]),
        "only member is B",
    );
}

#[test]
pub(super) fn a_frame_cites_what_is_defined() {
    let code = "datum/undefined-datum";
    expect_finding_in_both_formats(
        code,
        plate_with_frames(&["A|Z"]),
        plate_with_frames(&["A|B"]),
        "79",
    );
    expect_finding_in_both_formats(
        code,
        plate_with_frames(&["A||B"]),
        plate_with_frames(&["A|B"]),
        "`A | ? | B`",
    );
    let qif_with_link = replace_first(
        &plate_with_frames(&["A|Z"]).qif(),
        "<DatumDefinitionId>79",
        "<DatumDefinitionId xId=\"4\">79",
    );
    assert_eq!(findings(&qif_with_link, code), []);
}

#[test]
pub(super) fn a_step_common_datum_may_be_named_by_its_letters_or_made_of_datums() {
    let step = plate("B:41 C:42", &["Z"]).step();
    let with_common_datum = |name, extra| {
        with_records(&step, &format!("#79=COMMON_DATUM('',$,#11,.F.,'{name}');{extra}"))
    };
    let parts = "#90=SHAPE_ASPECT_RELATIONSHIP('','',#79,#60);#91=SHAPE_ASPECT_RELATIONSHIP('','',#79,#61);";
    assert_no_datum_findings(&with_common_datum("B-C", ""));
    assert_no_datum_findings(&with_common_datum("BC", parts));
    assert!(
        single_datum_finding("datum/undefined-datum", &with_common_datum("B-E", ""))
            .message
            .contains("cites E")
    );
    single_datum_finding("datum/lone-common-datum", &with_common_datum("B", ""));
}

#[test]
pub(super) fn a_step_compartment_that_contains_itself_is_undefined() {
    let cyclic_record =
        "#79=DATUM_REFERENCE_ELEMENT('',$,#11,.F.,COMMON_DATUM_LIST((#79,#79,#79)),$);";
    single_datum_finding(
        "datum/undefined-datum",
        &with_records(&plate_with_frames(&["Z"]).step(), cyclic_record),
    );
}

#[test]
pub(super) fn a_datum_feature_has_one_material_condition_in_a_frame() {
    single_datum_finding("datum/conflicting-modifiers", &plate_with_frames(&["A|B(M)(L)"]).step());
    assert_no_datum_findings(&plate("B:41", &["B(M)", "B(L)"]).step());
}

#[test]
pub(super) fn a_plane_has_no_material_condition() {
    let code = "datum/modifier-without-size";
    expect_finding_in_both_formats(
        code,
        plate_with_frames(&["A(M)|B"]),
        plate_with_frames(&["A|B(M)"]),
        "Ⓜ on A",
    );
    expect_finding_in_both_formats(
        code,
        plate_with_frames(&["B|A(L)"]),
        plate("A:31+32", &["A(L)"]),
        "Ⓛ on A",
    );
}

#[test]
fn a_profile_gives_a_later_plane_a_material_boundary() {
    for (frames, count) in [(&["B|A(M)"], 0), (&["A(M)|B"], 1)] {
        let plate = plate_with_frames(frames);
        let sketch_with_profile = with_characteristic(
            plate.sketch(),
            "SurfaceProfile",
            301,
            &zone_definition("0.5", None, ""),
            &[32],
            "",
        );
        let step = with_records(&plate.step(), "#301=SURFACE_PROFILE_TOLERANCE('','',#14,#32);");
        for text in [sketch_with_profile.to_qif(), step] {
            assert_eq!(findings(&text, "datum/modifier-without-size").len(), count);
        }
    }
}

#[test]
pub(super) fn a_dimension_has_a_frame_without_material_modifiers() {
    let good = plate_with_frames(&["=A|B", "A|B(M)"]);
    expect_finding_in_both_formats(
        "datum/modifier-for-dimension",
        plate_with_frames(&["=A|B(M)"]),
        good,
        "a dimension",
    );
}

#[test]
pub(super) fn a_frame_is_used() {
    expect_finding_in_both_formats(
        "datum/unused-frame",
        plate_with_frames(&["A", "!A|B"]),
        plate_with_frames(&["A", "=A|B"]),
        "`A | B`",
    );
}

#[test]
pub(super) fn a_shared_frame_is_reported_once_and_where_it_is_defined() {
    let plate = plate_with_frames(&["A|A"]);
    let qif = with_characteristic(
        plate.sketch(),
        "Position",
        301,
        &zone_definition("0.1", Some(100), ""),
        &[43],
        "",
    )
    .to_qif();
    let step = with_records(&plate.step(), "#301=PARALLELISM_TOLERANCE('','',#14,#31,(#100));");
    for (text, start) in [(qif, "<DatumReferenceFrame id=\"100\""), (step, "#100=DATUM_SYSTEM")] {
        let finding = single_datum_finding("datum/repeated-datum", &text);
        let line = text.lines().nth(finding.line as usize - 1).unwrap();
        assert!(line[finding.column as usize - 1..].starts_with(start), "{line}");
    }
}

#[test]
pub(super) fn a_ledger_shows_the_faults_of_its_frames_and_no_others() {
    let ledger = |frames| {
        let model = read_model(&plate_with_frames(frames).qif());
        let (ledger, mut json) =
            (Ledger::from_model(model, ModelFile::default(), Numbering::default()), Vec::new());
        ledger.write_json(&mut json).unwrap();
        String::from_utf8(json).unwrap()
    };
    assert_no_datum_findings(&ledger(&["A|B(M)|C", "B-C", "D"]));
    single_datum_finding("datum/repeated-datum", &ledger(&["A|A", "A|A"]));
    single_datum_finding("datum/precedence-gap", &ledger(&["A|C@3"]));
}
