//! Rounding by ASTM E29, and guard bands by ISO 14253-1.

use super::*;

fn with_rounding(snapshot: RequirementSnapshot) -> RequirementSnapshot {
    RequirementSnapshot { decision_rule: InstanceDecisionRule::Rounding, ..snapshot }
}

#[test]
fn a_half_is_rounded_to_the_even_digit() {
    let odd_limits = with_rounding(diameter(Some("9.95"), Some("10.05"), "mm"));
    assert_verdicts(
        &odd_limits,
        &[("10.0549", PASS), ("10.055", FAIL), ("9.9451", PASS), ("9.945", FAIL)],
    );
    let even_limits = with_rounding(diameter(Some("9.96"), Some("10.04"), "mm"));
    assert_verdicts(
        &even_limits,
        &[("10.045", PASS), ("10.0451", FAIL), ("9.955", PASS), ("9.9549", FAIL)],
    );
}

#[test]
fn rounding_uses_the_places_that_the_limits_are_written_with() {
    let verdict_at =
        |upper| verdict(&with_rounding(diameter(None, Some(upper), "mm")), reported_value("2.504"));
    assert_eq!(["2.5", "2.50", "2.500"].map(verdict_at), [PASS, PASS, FAIL]);

    // ⌀60 H7 ends at 60.030.
    let fit = Some(Tolerance::Fit("H7".to_owned()));
    let bore = snapshot_of_dimension(Dimension::new(unit("mm"), Some(decimal("60")), fit));
    assert_verdicts(&with_rounding(bore), &[("60.0304", PASS), ("60.031", FAIL)]);

    // 12.839 mm is .50547 in, and 12.840 mm is .50551 in.
    let inch_bore = with_rounding(diameter(Some("0.495"), Some("0.505"), "in"));
    let verdict_at = |value| verdict(&inch_bore, reported_value_in(value, "mm"));
    assert_eq!(["12.839", "12.840"].map(verdict_at), [PASS, FAIL]);
}

#[test]
fn the_record_keeps_the_unrounded_value() {
    let evaluation = judge_alone(&with_rounding(ten_millimeters()), &reported_value("10.14"));
    assert_eq!((evaluation.verdict, evaluation.value), (PASS, Some(decimal("10.14"))));
    assert_eq!(evaluation.note, Some(VerdictNote::Rounded { rounded_text: "10.1".to_owned() }));
}

#[test]
fn a_zone_of_zero_is_not_rounded_to_whole_numbers() {
    let snapshot = with_rounding(position("0", MMC, Some(MaterialSide::Internal)));
    let verdict_at = |value| judge_with_size(&snapshot, value, "14.35", "14.35").verdict;
    assert_eq!(["0.104", "0.106", "0.4"].map(verdict_at), [PASS, FAIL, FAIL]);
    let without_size = RequirementSnapshot { bonus_sizes: Vec::new(), ..snapshot };
    assert_verdicts(&without_size, &[("0.4", NO_VERDICT)]);
}

#[test]
fn rounding_never_fails_a_value_that_is_inside_nor_passes_a_negative_zone() {
    // The zone with its bonus is 0.357, and 0.356 would round to 0.36.
    let snapshot = with_rounding(hole_at_mmc());
    assert_eq!(judge_with_size(&snapshot, "0.356", "14.357", "14.357").verdict, PASS);
    assert_verdicts(&snapshot, &[("-0.001", NO_VERDICT)]);
}

#[test]
fn a_profile_deviation_is_rounded_to_the_places_of_half_the_zone() {
    let snapshot = with_rounding(geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.5"));
    assert_verdicts(&snapshot, &[("0.54", PASS), ("-0.254", PASS), ("-0.256", FAIL)]);
    assert_eq!(verdict(&snapshot, extremes("-0.1", "0.254")), PASS);
    assert_eq!(verdict(&snapshot, extremes("-0.1", "0.256")), FAIL);
}

#[test]
fn rounding_applies_to_the_limits_of_a_file_but_not_to_its_verdict() {
    let snapshot = with_rounding(ten_millimeters());
    let verdict_with_upper = |upper| {
        let item = item_with_limits(Some("9.9"), upper);
        judge(&reported_value("10.12"), JudgingContext { item: &item, ..context(&snapshot) })
            .verdict
    };
    assert_eq!(["10.1", "10.05"].map(verdict_with_upper), [PASS, NO_VERDICT]);

    let failed = with_reported_status(reported_value("10.12"), ReportedStatus::Fail);
    let evaluation = judge_alone(&snapshot, &failed);
    assert_eq!(evaluation.verdict, NO_VERDICT);
    assert_eq!(evaluation.note, Some(VerdictNote::FailedByFileBeforeRounding));
    assert!(judge_overruled(&failed, context(&snapshot), &Overrule::default()).is_some());
}

#[test]
fn a_value_within_the_uncertainty_of_a_limit_has_no_verdict() {
    assert_verdicts(
        &with_guard_band(ten_millimeters(), "0.02"),
        &[
            ("9.879", FAIL),
            ("9.88", NO_VERDICT),
            ("9.919", NO_VERDICT),
            ("9.92", PASS),
            ("10.08", PASS),
            ("10.081", NO_VERDICT),
            ("10.12", NO_VERDICT),
            ("10.121", FAIL),
        ],
    );
    let minimum = with_guard_band(diameter(Some("12"), None, "mm"), "0.1");
    assert_verdicts(&minimum, &[("11.89", FAIL), ("12.09", NO_VERDICT), ("12.1", PASS)]);
    let too_wide = with_guard_band(ten_millimeters(), "0.11");
    assert_verdicts(&too_wide, &[("10", NO_VERDICT), ("10.22", FAIL)]);
}

#[test]
fn a_zone_has_a_guard_band_only_at_its_limit_with_bonus() {
    let snapshot = with_guard_band(hole_at_mmc(), "0.02");
    let verdict_at = |value| judge_with_size(&snapshot, value, "14.35", "14.35").verdict;
    assert_eq!(
        ["0", "0.33", "0.331", "0.37", "0.371"].map(verdict_at),
        [PASS, PASS, NO_VERDICT, NO_VERDICT, FAIL]
    );
}

#[test]
fn each_side_of_a_profile_has_a_guard_band() {
    let mut snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.4");
    zone_mut(&mut snapshot).profile_disposition =
        Some(ProfileDisposition::OuterBoundary(millimeters("0")));
    let snapshot = with_guard_band(snapshot, "0.02");
    assert_verdicts(
        &snapshot,
        &[("-0.01", NO_VERDICT), ("-0.02", PASS), ("-0.39", NO_VERDICT), ("-0.421", FAIL)],
    );
    let verdict_at = |max| verdict(&snapshot, extremes("-0.3", max));
    assert_eq!(["-0.02", "0.01", "0.021"].map(verdict_at), [PASS, NO_VERDICT, FAIL]);
}

#[test]
fn a_failure_that_the_file_confirms_stands_inside_the_guard_band() {
    let snapshot = with_guard_band(ten_millimeters(), "0.02");
    let failed = |value| with_reported_status(reported_value(value), ReportedStatus::Fail);
    assert_eq!(verdict(&snapshot, failed("10.11")), FAIL);
    assert_eq!(verdict(&snapshot, failed("10.09")), NO_VERDICT);
}

#[test]
fn a_value_with_no_uncertainty_never_passes() {
    let decision_rule = InstanceDecisionRule::GuardBand {
        uncertainty_by_device: vec![("cmm-1".to_owned(), decimal("0.002"))],
        default_uncertainty: None,
    };
    let snapshot = RequirementSnapshot { decision_rule, ..ten_millimeters() };
    let verdict_by = |value, device| {
        judge(&reported_value(value), JudgingContext { device, ..context(&snapshot) }).verdict
    };
    assert_eq!(verdict_by("10", Some("CMM-1")), PASS);
    assert_eq!(verdict_by("10", Some("CAL-7")), NO_VERDICT);
    assert_eq!(verdict_by("10", None), NO_VERDICT);
    assert_eq!(verdict_by("10.101", None), FAIL);
}
