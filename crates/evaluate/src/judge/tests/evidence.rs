//! What a results file says against a pass, and what an overrule sets aside.

use hextag_measurement::{Hold, HoldKind};

use super::*;

fn hold() -> Hold {
    Hold::new(HoldKind::InconsistentRow, "0.3", "cell F2")
}

fn held(reported: ReportedMeasurement) -> ReportedMeasurement {
    with_details(reported, MeasurementDetails { hold: Some(hold()), ..Default::default() })
}

fn failed(reported: ReportedMeasurement) -> ReportedMeasurement {
    with_reported_status(reported, ReportedStatus::Fail)
}

fn with_bonus(value: &str, bonus: &str) -> ReportedMeasurement {
    let details = MeasurementDetails { bonus: Some(decimal(bonus)), ..Default::default() };
    with_details(reported_value(value), details)
}

fn verdict_with_limits(
    snapshot: &RequirementSnapshot,
    reported: ReportedMeasurement,
    lower: Option<&str>,
    upper: &str,
) -> Verdict {
    let item = item_with_limits(lower, upper);
    judge(&reported, JudgingContext { item: &item, ..context(snapshot) }).verdict
}

/// A hole of ⌀14.40, which earns a bonus of 0.15.
fn with_measured_hole(snapshot: &RequirementSnapshot) -> JudgingContext<'_> {
    let find_size: SizeLookup =
        &|_, _| Some(MeasuredSize { smallest: decimal("14.40"), largest: decimal("14.40") });
    JudgingContext { find_size, ..context(snapshot) }
}

#[test]
fn a_value_inside_its_limits_has_no_verdict_if_its_file_objects() {
    let snapshot = ten_millimeters();
    let with_status = |status| with_reported_status(reported_value("10"), status);
    for (reported, note) in [
        (with_status(ReportedStatus::Fail), VerdictNote::FailedByFile),
        (with_status(ReportedStatus::Rework), VerdictNote::FailedByFile),
        (with_status(ReportedStatus::Indeterminate), VerdictNote::UndecidedByFile),
        (held(reported_value("10")), VerdictNote::Held(hold())),
        (held(ReportedMeasurement::default()), VerdictNote::Held(hold())),
    ] {
        let evaluation = judge_alone(&snapshot, &reported);
        assert_eq!((evaluation.verdict, evaluation.note), (NO_VERDICT, Some(note)));
    }
}

#[test]
fn nothing_in_a_file_saves_a_value_outside_its_limits() {
    let snapshot = ten_millimeters();
    let passed = with_reported_status(reported_value("10.2"), ReportedStatus::Pass);
    assert_eq!(verdict(&snapshot, passed), FAIL);
    assert_eq!(verdict(&snapshot, held(reported_value("10.2"))), FAIL);
    assert_eq!(verdict_with_limits(&snapshot, reported_value("10.2"), Some("9"), "11"), FAIL);
}

#[test]
fn a_file_decides_a_failure_where_only_information_is_missing() {
    let mut unequal = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.4");
    zone_mut(&mut unequal).profile_disposition =
        Some(ProfileDisposition::OuterBoundary(millimeters("0.1")));
    for (snapshot, value) in [(&unequal, "0.5"), (&hole_at_mmc(), "0.3")] {
        assert_eq!(verdict(snapshot, reported_value(value)), NO_VERDICT);
        let evaluation = judge_alone(snapshot, &failed(reported_value(value)));
        assert_eq!(
            (evaluation.verdict, evaluation.note),
            (FAIL, Some(VerdictNote::FailureFromFile))
        );
    }
}

#[test]
fn a_file_cannot_fail_what_is_excluded_outdated_or_without_limits() {
    let details =
        MeasurementDetails { exclusion_reason: Some("dirt".to_owned()), ..Default::default() };
    let excluded = with_details(reported_value("11"), details);
    assert_eq!(verdict(&ten_millimeters(), failed(excluded)), NO_VERDICT);
    let outdated = RequirementSnapshot { is_outdated: true, ..ten_millimeters() };
    let basic = snapshot_of_dimension(Dimension {
        role: DimensionRole::Basic,
        ..Dimension::new(unit("mm"), Some(decimal("10")), None)
    });
    for snapshot in [outdated, basic] {
        assert_eq!(verdict(&snapshot, failed(reported_value("11"))), NO_VERDICT);
    }
}

#[test]
fn a_dimension_must_also_meet_the_limits_of_its_file() {
    let snapshot = ten_millimeters();
    let judge_with =
        |reported, lower, upper| verdict_with_limits(&snapshot, reported, lower, upper);
    assert_eq!(judge_with(reported_value("10.05"), Some("9.95"), "10.05"), PASS);
    assert_eq!(judge_with(reported_value("10.06"), Some("9.95"), "10.05"), NO_VERDICT);
    assert_eq!(judge_with(extremes("9.94", "10"), Some("9.95"), "10.05"), NO_VERDICT);
    // Equal limits mean that the program was given no tolerance.
    assert_eq!(judge_with(reported_value("10.06"), Some("10"), "10"), PASS);

    // 0.395 in is 10.033 mm.
    let mut item = item_with_limits(Some("0.392"), "0.395");
    item.stated_limits.as_mut().unwrap().unit = Some(unit("in"));
    let context = JudgingContext { item: &item, ..context(&snapshot) };
    let verdicts = ["10.033", "10.034"].map(|value| judge(&reported_value(value), context).verdict);
    assert_eq!(verdicts, [PASS, NO_VERDICT]);
}

#[test]
fn the_bonus_is_added_to_the_zone_that_a_file_states() {
    let snapshot = hole_at_mmc();
    let item = item_with_limits(None, "0.2");
    let context = JudgingContext { item: &item, ..with_measured_hole(&snapshot) };
    let verdicts =
        ["0.35", "0.36", "0.41"].map(|value| judge(&reported_value(value), context).verdict);
    assert_eq!(verdicts, [PASS, NO_VERDICT, FAIL]);
}

#[test]
fn a_profile_must_also_meet_the_limits_of_its_file() {
    let snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.4");
    for (reported, lower, upper, expected) in [
        (reported_value("-0.1"), Some("-0.1"), "0.1", PASS),
        (reported_value("-0.15"), Some("-0.1"), "0.1", NO_VERDICT),
        (extremes("-0.05", "0.15"), Some("-0.1"), "0.1", NO_VERDICT),
        (reported_value("0.2"), Some("-0.1"), "0.1", PASS),
        (reported_value("0.21"), Some("-0.1"), "0.1", NO_VERDICT),
        (reported_value("0.21"), None, "0.2", NO_VERDICT),
        (extremes("-0.1", "0.1"), None, "0.2", PASS),
        (extremes("-0.15", "0.15"), None, "0.2", NO_VERDICT),
    ] {
        let verdict = verdict_with_limits(&snapshot, reported.clone(), lower, upper);
        assert_eq!(verdict, expected, "{reported:?}");
    }
}

#[test]
fn a_wrapped_angle_must_meet_the_limits_of_its_file_in_some_turn() {
    let snapshot = angle("-1", "1");
    for (value, lower, upper, expected) in [
        ("359.5", "359", "361", PASS),
        ("359.5", "-1", "1", PASS),
        ("359.2", "-0.5", "0.5", NO_VERDICT),
    ] {
        let verdict = verdict_with_limits(&snapshot, reported_value(value), Some(lower), upper);
        assert_eq!(verdict, expected, "{value} in {lower} to {upper}");
    }
}

#[test]
fn of_two_bonuses_the_smaller_counts() {
    let snapshot = hole_at_mmc();
    let judge_with = |value, bonus| {
        let evaluation = judge(&with_bonus(value, bonus), with_measured_hole(&snapshot));
        (evaluation.verdict, evaluation.bonus.unwrap())
    };
    assert_eq!(judge_with("0.30", "0.05"), (PASS, decimal("0.05")));
    assert_eq!(judge_with("0.31", "0.05"), (FAIL, decimal("0.05")));
    assert_eq!(judge_with("0.41", "0.20"), (FAIL, decimal("0.15")));
}

#[test]
fn a_doubtful_requirement_can_fail_but_passes_nothing() {
    let plausibility = Plausibility::Doubtful(Doubt::LargerThanPart);
    let snapshot = RequirementSnapshot { plausibility, ..ten_millimeters() };
    assert_verdicts(&snapshot, &[("10", NO_VERDICT), ("11", FAIL)]);
    let gage_pass = with_reported_status(ReportedMeasurement::default(), ReportedStatus::Pass);
    assert_eq!(verdict(&snapshot, gage_pass), NO_VERDICT);
}

#[test]
fn undeclared_units_matter_only_to_a_value_that_has_a_unit() {
    let plausibility = Plausibility::Doubtful(Doubt::UndeclaredUnits);
    let snapshot = RequirementSnapshot { plausibility, ..diameter(None, Some("0.2"), "m") };
    assert_verdicts(&snapshot, &[("0.1", PASS), ("1.5", FAIL)]);
    assert_eq!(verdict(&snapshot, reported_value_in("1.5", "mm")), NO_VERDICT);
}

#[test]
fn an_overrule_sets_aside_each_objection() {
    let overrule = Overrule { reason: "MRB 12".to_owned(), ..Overrule::default() };
    let (size, position) = (ten_millimeters(), hole_at_mmc());
    let plausibility = Plausibility::Doubtful(Doubt::MixedUnits);
    let doubtful = RequirementSnapshot { plausibility, ..ten_millimeters() };
    let tighter_item = item_with_limits(Some("9.99"), "10.01");
    for (reported, context) in [
        (failed(reported_value("10")), context(&size)),
        (held(reported_value("10")), context(&size)),
        (held(with_reported_status(Default::default(), ReportedStatus::Pass)), context(&size)),
        (reported_value("10.05"), JudgingContext { item: &tighter_item, ..context(&size) }),
        (reported_value("10"), context(&doubtful)),
        (with_bonus("0.35", "0.05"), with_measured_hole(&position)),
        // The file's bonus is kept where it is the only one.
        (failed(with_bonus("0.35", "0.10")), context(&position)),
    ] {
        assert_ne!(judge(&reported, context).verdict, PASS, "{reported:?}");
        let evaluation = judge_overruled(&reported, context, &overrule).unwrap();
        assert_eq!(evaluation.verdict, PASS);
        assert_eq!(evaluation.note, Some(VerdictNote::Overruled(overrule.clone())));
        assert_eq!(evaluation.reported_status, reported.reported_status);
    }
}

#[test]
fn an_overrule_passes_nothing_that_the_limits_do_not_prove() {
    let (size, position) = (ten_millimeters(), hole_at_mmc());
    let guarded = with_guard_band(ten_millimeters(), "0.02");
    for (reported, snapshot) in [
        (reported_value("10.11"), &size),
        (failed(ReportedMeasurement::default()), &size),
        (failed(reported_value("0.3")), &position),
        (failed(reported_value("10.09")), &guarded),
    ] {
        let evaluation = judge_overruled(&reported, context(snapshot), &Overrule::default());
        assert_eq!(evaluation, None, "{reported:?}");
    }
}
