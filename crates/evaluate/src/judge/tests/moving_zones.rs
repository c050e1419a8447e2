//! Zones that may be moved or offset, and angles that wrap. None of them may fail a good part.

use super::*;

fn profile_with(code: &str) -> RequirementSnapshot {
    let mut snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.4");
    snapshot.requirement.add_modifier(Modifier::from_code(code));
    snapshot
}

fn profile_changed_by(change: impl Fn(&mut ToleranceZone)) -> RequirementSnapshot {
    let mut snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.4");
    change(zone_mut(&mut snapshot));
    snapshot
}

fn width_and_extremes(width: &str, min: &str, max: &str) -> ReportedMeasurement {
    with_extremes(reported_value(width), Some(min), Some(max))
}

#[test]
fn an_unlocated_zone_fails_deviations_only_by_their_spread() {
    let orientation_only_datum = |zone: &mut ToleranceZone| {
        let mut datum = zone.datums[0].clone();
        datum.feature_uses[0].modifiers.push(Modifier::from_code("><"));
        zone.datums = [datum].into();
    };
    for snapshot in [
        profile_changed_by(|zone| zone.datums = [].into()),
        profile_changed_by(|zone| zone.composite_segment = Some(2)),
        profile_changed_by(orientation_only_datum),
        profile_with("><"),
    ] {
        let only_max = with_extremes(ReportedMeasurement::default(), None, Some("0.25"));
        for (reported, expected) in [
            (extremes("-0.2", "0.2"), PASS),
            (extremes("0.15", "0.25"), NO_VERDICT),
            (only_max, NO_VERDICT),
            (extremes("-0.1", "0.31"), FAIL),
            (reported_value("0.41"), FAIL),
            (width_and_extremes("0.1", "0.15", "0.25"), PASS),
            (width_and_extremes("0.1", "-0.4", "0.5"), NO_VERDICT),
        ] {
            let description = format!("{}: {reported:?}", snapshot.requirement);
            assert_eq!(verdict(&snapshot, reported), expected, "{description}");
        }
    }
    let upper_segment = profile_changed_by(|zone| zone.composite_segment = Some(1));
    assert_eq!(verdict(&upper_segment, extremes("0.15", "0.25")), FAIL);
}

#[test]
fn a_variable_angle_or_a_zone_per_unit_may_take_up_any_spread() {
    let per_unit = profile_changed_by(|zone| {
        zone.datums = [].into();
        zone.unit_basis = Some(UnitBasis::Span(millimeters("25")));
    });
    for snapshot in [per_unit, profile_with("VA")] {
        assert_eq!(verdict(&snapshot, extremes("-0.2", "0.2")), PASS);
        assert_eq!(verdict(&snapshot, extremes("-0.3", "0.3")), NO_VERDICT);
        assert_verdicts(&snapshot, &[("0.41", FAIL)]);
    }
}

#[test]
fn an_offset_zone_needs_its_width_and_its_spread_to_agree() {
    let snapshot = profile_with("OZ");
    assert_eq!(verdict(&snapshot, extremes("0.15", "0.55")), PASS);
    assert_eq!(verdict(&snapshot, extremes("0.15", "0.56")), FAIL);
    // A program that ignores OZ reports twice the worst deviation.
    assert_eq!(verdict(&snapshot, width_and_extremes("0.5", "0.15", "0.25")), NO_VERDICT);
    assert_eq!(verdict(&snapshot, width_and_extremes("0.1", "0", "0.9")), NO_VERDICT);
}

#[test]
fn an_unequal_zone_passes_nothing_without_its_offset_or_against_its_width() {
    assert_verdicts(&profile_with("U"), &[("0.1", NO_VERDICT)]);
    let snapshot = profile_changed_by(|zone| {
        zone.profile_disposition = Some(ProfileDisposition::OuterBoundary(millimeters("0.1")));
    });
    assert_eq!(verdict(&snapshot, width_and_extremes("0.6", "-0.3", "0.1")), PASS);
    assert_eq!(verdict(&snapshot, width_and_extremes("0.9", "-0.3", "0.1")), NO_VERDICT);
}

#[test]
fn a_conical_position_zone_needs_both_ends_to_agree() {
    let mut snapshot = geometric_tolerance(CharacteristicKind::Position, "0.5");
    zone_mut(&mut snapshot).end_size = Some(millimeters("0.1"));
    assert_verdicts(&snapshot, &[("0.1", PASS), ("0.3", NO_VERDICT), ("0.51", FAIL)]);
}

#[test]
fn reciprocity_does_not_excuse_the_other_limit() {
    let snapshot = RequirementSnapshot {
        reciprocity_condition: Some(MMC),
        material_side: Some(MaterialSide::Internal),
        ..ten_millimeters()
    };
    assert_eq!(verdict(&snapshot, extremes("9.85", "10.15")), FAIL);
}

#[test]
fn an_angle_wraps_by_a_full_turn() {
    let zero = angle("-1", "1");
    assert_verdicts(&zero, &[("359", PASS), ("361", PASS), ("358.9", FAIL), ("180", FAIL)]);
    assert_verdicts(&angle("269", "271"), &[("-90", PASS), ("90", FAIL)]);
    assert_verdicts(&angle("719", "721"), &[("360", FAIL)]);
    let wrapped = judge_alone(&zero, &extremes("0.2", "359.8"));
    assert_eq!(
        (wrapped.verdict, wrapped.details.min, wrapped.details.max),
        (PASS, Some(decimal("-0.2")), Some(decimal("0.2")))
    );
    let mut twist = zero;
    twist.requirement.kind = CharacteristicKind::UserDefinedAngular;
    assert_verdicts(&twist, &[("360", FAIL)]);
}
