//! McCaleb's constraints (§4) and situations (§6), in QIF and STEP alike.

mod corpus;
mod features;
mod frames;
mod plate;
mod situations;

use self::plate::Plate;
use crate::support::*;

/// Asserts that `text` has one `datum/` finding, with this code. Notes with other codes are
/// ignored.
#[track_caller]
fn single_datum_finding(code: &str, text: &str) -> Finding {
    let mut reported_findings = findings(text, "datum/");
    reported_findings.retain(|finding| finding.code == code || finding.severity.name() != "note");
    assert_eq!(
        reported_findings.iter().map(|finding| finding.code).collect::<Vec<_>>(),
        [code],
        "{reported_findings:#?}\n{text}"
    );
    single_finding(reported_findings)
}

#[track_caller]
fn assert_no_datum_findings(text: &str) {
    assert_eq!(findings(text, "datum/"), [], "{text}");
}

/// Asserts that, in QIF and in STEP, `bad` violates only `code`, with `message_part` in its
/// message, and that `good` does not violate it.
#[track_caller]
fn expect_finding_in_both_formats(code: &str, bad: Plate, good: Plate, message_part: &str) {
    for (bad, good) in bad.qif_and_step().iter().zip(good.qif_and_step()) {
        expect_finding(code, bad, &good);
        let finding = single_datum_finding(code, bad);
        assert!(finding.message.contains(message_part) && finding.value.is_some(), "{finding:?}");
    }
}

#[test]
fn the_flange_passes() {
    assert_no_datum_findings(&hextag_samples::flange());
    assert_no_datum_findings(&hextag_samples::flange_step());
}

#[test]
fn findings_match_the_snapshot() {
    crate::snapshot::assert_family_snapshot(
        "datum",
        &[
            features::a_datum_in_a_frame_is_on_something,
            features::a_step_datum_feature_is_on_geometry_in_any_way,
            features::a_datum_feature_has_a_letter,
            features::a_letter_is_on_one_datum_feature,
            features::a_simple_step_datum_has_one_datum_feature,
            features::a_datum_feature_has_one_letter,
            features::a_set_has_each_target_and_each_number_once,
            features::a_datum_is_used,
            frames::a_datum_is_in_a_frame_once,
            frames::a_datum_feature_is_in_a_frame_once,
            frames::a_target_is_in_a_frame_once,
            frames::a_frame_has_one_to_three_datums,
            frames::precedence_has_no_gaps_or_repeats,
            frames::a_common_datum_has_several_members,
            frames::a_frame_cites_what_is_defined,
            frames::a_step_common_datum_may_be_named_by_its_letters_or_made_of_datums,
            frames::a_step_compartment_that_contains_itself_is_undefined,
            frames::a_datum_feature_has_one_material_condition_in_a_frame,
            frames::a_plane_has_no_material_condition,
            frames::a_dimension_has_a_frame_without_material_modifiers,
            frames::a_frame_is_used,
            frames::a_shared_frame_is_reported_once_and_where_it_is_defined,
            frames::a_ledger_shows_the_faults_of_its_frames_and_no_others,
        ],
    );
}
