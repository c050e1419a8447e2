//! Worked examples in the manner of ASME Y14.5. They check verdicts and numbers, not wording.

mod decision_rules;
mod evidence;
mod moving_zones;

use std::sync::LazyLock;

use hextag_measurement::{BonusUncertainty, MeasurementDetails, StatedLimits};
use hextag_model::{
    Datum, DatumFeatureUse, Dimension, DimensionRole, ProfileDisposition, Quantity, Requirement,
    Tolerance, UnitBasis, ZoneShape,
};

use super::*;
use crate::snapshot::InstanceDecisionRule;

const PASS: Verdict = Verdict::Pass;
const FAIL: Verdict = Verdict::Fail;
const NO_VERDICT: Verdict = Verdict::NoVerdict;
const MMC: Modifier = Modifier::MaximumMaterial;
const LMC: Modifier = Modifier::LeastMaterial;

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn unit(name: &str) -> Unit {
    Unit::from_name(name).unwrap()
}

fn millimeters(text: &str) -> Quantity {
    Quantity { value: decimal(text), unit: unit("mm") }
}

fn snapshot_of_dimension(dimension: Dimension) -> RequirementSnapshot {
    let control = Control::Dimension(Box::new(dimension));
    RequirementSnapshot::for_test(Requirement::new(CharacteristicKind::Diameter, control))
}

fn diameter(lower: Option<&str>, upper: Option<&str>, unit_name: &str) -> RequirementSnapshot {
    let limits = Tolerance::Limits { lower: lower.map(decimal), upper: upper.map(decimal) };
    snapshot_of_dimension(Dimension::new(unit(unit_name), None, Some(limits)))
}

/// ⌀10 ±0.1 mm
fn ten_millimeters() -> RequirementSnapshot {
    let deviations =
        Tolerance::Deviations { lower: Some(decimal("-0.1")), upper: Some(decimal("0.1")) };
    snapshot_of_dimension(Dimension::new(unit("mm"), Some(decimal("10")), Some(deviations)))
}

/// A geometric tolerance in millimeters, to datum A.
fn geometric_tolerance(kind: CharacteristicKind, size: &str) -> RequirementSnapshot {
    let features = vec![DatumFeatureUse { letter: "A".to_owned(), modifiers: Vec::new() }];
    let datum = Datum { precedence: 1, feature_uses: features, modifiers: Vec::new() };
    let zone = ToleranceZone::new(millimeters(size), ZoneShape::Width, [datum].into());
    RequirementSnapshot::for_test(Requirement::new(kind, Control::Zone(Box::new(zone))))
}

fn zone_mut(snapshot: &mut RequirementSnapshot) -> &mut ToleranceZone {
    let Control::Zone(zone) = &mut snapshot.requirement.control else { panic!("not a zone") };
    zone
}

/// A position tolerance at a material condition, on a feature of ⌀14.25 to 14.50.
fn position(size: &str, condition: Modifier, side: Option<MaterialSide>) -> RequirementSnapshot {
    let mut snapshot = geometric_tolerance(CharacteristicKind::Position, size);
    snapshot.requirement.add_modifier(condition);
    snapshot.material_side = side;
    snapshot.bonus_sizes = vec![BonusSizeDimension {
        instance_uuid: "size".to_owned(),
        tag: "PC002".to_owned(),
        lower: Some(decimal("14.25")),
        upper: Some(decimal("14.50")),
    }];
    snapshot
}

fn hole_at_mmc() -> RequirementSnapshot {
    position("0.25", MMC, Some(MaterialSide::Internal))
}

fn reported_value(text: &str) -> ReportedMeasurement {
    ReportedMeasurement { value: Some(decimal(text)), ..ReportedMeasurement::default() }
}

fn reported_value_in(text: &str, unit_name: &str) -> ReportedMeasurement {
    ReportedMeasurement { unit: Some(unit(unit_name)), ..reported_value(text) }
}

fn with_details(reported: ReportedMeasurement, details: MeasurementDetails) -> ReportedMeasurement {
    ReportedMeasurement { details: Some(Box::new(details)), ..reported }
}

fn with_extremes(
    reported: ReportedMeasurement,
    min: Option<&str>,
    max: Option<&str>,
) -> ReportedMeasurement {
    with_details(
        reported,
        MeasurementDetails {
            min: min.map(decimal),
            max: max.map(decimal),
            ..MeasurementDetails::default()
        },
    )
}

fn extremes(min: &str, max: &str) -> ReportedMeasurement {
    with_extremes(ReportedMeasurement::default(), Some(min), Some(max))
}

fn with_reported_status(
    reported: ReportedMeasurement,
    status: ReportedStatus,
) -> ReportedMeasurement {
    ReportedMeasurement { reported_status: Some(status), ..reported }
}

fn angle(lower: &str, upper: &str) -> RequirementSnapshot {
    let mut snapshot = diameter(Some(lower), Some(upper), "deg");
    snapshot.requirement.kind = CharacteristicKind::Angle;
    snapshot
}

fn with_guard_band(snapshot: RequirementSnapshot, uncertainty: &str) -> RequirementSnapshot {
    let decision_rule = InstanceDecisionRule::GuardBand {
        uncertainty_by_device: Vec::new(),
        default_uncertainty: Some(decimal(uncertainty)),
    };
    RequirementSnapshot { decision_rule, ..snapshot }
}

fn item_with_limits(lower: Option<&str>, upper: &str) -> MeasuredItem {
    let limits = StatedLimits {
        lower: lower.map(decimal),
        upper: Some(decimal(upper)),
        ..StatedLimits::default()
    };
    MeasuredItem { stated_limits: Some(limits), ..MeasuredItem::default() }
}

/// A file that states nothing but the value, and a part with no measured size.
fn context(snapshot: &RequirementSnapshot) -> JudgingContext<'_> {
    static PLAIN_ITEM: LazyLock<MeasuredItem> = LazyLock::new(MeasuredItem::default);
    JudgingContext { item: &PLAIN_ITEM, snapshot, device: None, find_size: &|_, _| None }
}

fn judge_alone(
    snapshot: &RequirementSnapshot,
    reported: &ReportedMeasurement,
) -> EvaluatedMeasurement {
    judge(reported, context(snapshot))
}

fn verdict(snapshot: &RequirementSnapshot, reported: ReportedMeasurement) -> Verdict {
    judge_alone(snapshot, &reported).verdict
}

fn judge_with_size(
    snapshot: &RequirementSnapshot,
    measured_value: &str,
    smallest: &str,
    largest: &str,
) -> EvaluatedMeasurement {
    let size = MeasuredSize { smallest: decimal(smallest), largest: decimal(largest) };
    let find_size: SizeLookup = &|_, _| Some(size.clone());
    judge(&reported_value(measured_value), JudgingContext { find_size, ..context(snapshot) })
}

#[track_caller]
fn assert_verdicts(snapshot: &RequirementSnapshot, cases: &[(&str, Verdict)]) {
    for &(measured_value, expected) in cases {
        assert_eq!(
            verdict(snapshot, reported_value(measured_value)),
            expected,
            "value {measured_value}"
        );
    }
}

/// Each case is a measured size, its bonus and the zone with that bonus. A value at the edge of
/// that zone must pass, and one a micrometer beyond it must fail.
#[track_caller]
fn assert_bonus_table(snapshot: &RequirementSnapshot, cases: &[(&str, &str, &str)]) {
    for &(size, bonus, allowed_zone) in cases {
        let at_edge = judge_with_size(snapshot, allowed_zone, size, size);
        assert_eq!(at_edge.verdict, PASS, "size {size}");
        assert_eq!(at_edge.bonus, Some(decimal(bonus)), "size {size}");
        assert_eq!(at_edge.allowed_tolerance, Some(decimal(allowed_zone)), "size {size}");
        let value_beyond_edge = (&decimal(allowed_zone) + &decimal("0.001")).to_string();
        assert_eq!(
            judge_with_size(snapshot, &value_beyond_edge, size, size).verdict,
            FAIL,
            "size {size}"
        );
    }
}

#[test]
fn limits_are_inclusive_and_absolute() {
    assert_verdicts(
        &ten_millimeters(),
        &[
            ("9.9", PASS),
            ("10", PASS),
            ("10.1000", PASS),
            ("9.89999999999999999999", FAIL),
            ("10.10000000000000000001", FAIL),
        ],
    );
}

#[test]
fn a_one_sided_limit_leaves_the_other_side_open() {
    assert_verdicts(
        &diameter(None, Some("0.8"), "mm"),
        &[("0", PASS), ("0.8", PASS), ("0.801", FAIL)],
    );
    assert_verdicts(
        &diameter(Some("12"), None, "mm"),
        &[("11.999", FAIL), ("12", PASS), ("900", PASS)],
    );
}

#[test]
fn a_basic_dimension_and_contradictory_limits_get_no_verdict() {
    let basic = Dimension {
        role: DimensionRole::Basic,
        ..Dimension::new(unit("mm"), Some(decimal("25")), None)
    };
    assert_verdicts(&snapshot_of_dimension(basic), &[("25", NO_VERDICT), ("99", NO_VERDICT)]);
    assert_verdicts(&diameter(Some("10.1"), Some("9.9"), "mm"), &[("10", NO_VERDICT)]);
}

#[test]
fn values_are_converted_exactly() {
    let inch_bore = diameter(Some("0.495"), Some("0.505"), "in");
    let at_limit = judge_alone(&inch_bore, &reported_value_in("12.827", "mm"));
    assert_eq!((at_limit.verdict, at_limit.value), (PASS, Some(decimal("0.505"))));
    assert_eq!(verdict(&inch_bore, reported_value_in("12.8271", "mm")), FAIL);
    assert_eq!(verdict(&inch_bore, reported_value_in("12.573", "mm")), PASS);
    assert_eq!(verdict(&ten_millimeters(), reported_value_in("0.0101", "m")), PASS);

    let converted_measurement = judge_alone(
        &inch_bore,
        &with_extremes(reported_value_in("12.7", "mm"), Some("12.573"), None),
    );
    assert_eq!(converted_measurement.details.min, Some(decimal("0.495")));
}

#[test]
fn a_value_with_no_unit_is_in_the_assumed_unit() {
    let mut snapshot = ten_millimeters();
    snapshot.assumed_unit = Some(unit("cm"));
    assert_verdicts(&snapshot, &[("1.01", PASS), ("10", FAIL)]);
    snapshot.assumed_unit = None;
    assert_verdicts(&snapshot, &[("10", NO_VERDICT)]);
}

#[test]
fn an_angle_is_not_compared_with_a_length() {
    let evaluation = judge_alone(&ten_millimeters(), &reported_value_in("10", "deg"));
    assert_eq!((evaluation.verdict, evaluation.value), (NO_VERDICT, None));
}

#[test]
fn both_extremes_must_be_within_the_limits() {
    let snapshot = ten_millimeters();
    assert_eq!(verdict(&snapshot, extremes("9.9", "10.1")), PASS);
    assert_eq!(verdict(&snapshot, extremes("9.89", "10.0")), FAIL);
    assert_eq!(
        verdict(&snapshot, with_extremes(reported_value("10"), Some("9.95"), Some("10.11"))),
        FAIL
    );
}

#[test]
fn one_extreme_can_fail_but_passes_only_a_one_sided_limit() {
    let only_max = |max| with_extremes(ReportedMeasurement::default(), None, Some(max));
    assert_eq!(verdict(&ten_millimeters(), only_max("10.05")), NO_VERDICT);
    assert_eq!(verdict(&ten_millimeters(), only_max("10.15")), FAIL);
    assert_eq!(verdict(&diameter(None, Some("10.1"), "mm"), only_max("10.05")), PASS);
}

#[test]
fn an_attribute_result_decides_when_there_is_no_number() {
    let note =
        Requirement::new(CharacteristicKind::Note, Control::Text("BREAK ALL EDGES".to_owned()));
    let note = RequirementSnapshot::for_test(note);
    for snapshot in [&note, &ten_millimeters(), &hole_at_mmc()] {
        let with_status = |status| {
            verdict(snapshot, with_reported_status(ReportedMeasurement::default(), status))
        };
        assert_eq!(with_status(ReportedStatus::Pass), PASS);
        assert_eq!(with_status(ReportedStatus::Fail), FAIL);
        assert_eq!(with_status(ReportedStatus::Rework), FAIL);
        assert_eq!(with_status(ReportedStatus::Indeterminate), NO_VERDICT);
        assert_eq!(verdict(snapshot, ReportedMeasurement::default()), NO_VERDICT);
    }
    assert_eq!(verdict(&note, reported_value("1")), NO_VERDICT);
}

#[test]
fn an_unusable_measurement_gets_no_verdict() {
    let snapshot = ten_millimeters();
    let excluded_details = MeasurementDetails {
        exclusion_reason: Some("probe was dirty".to_owned()),
        ..MeasurementDetails::default()
    };
    assert_eq!(
        verdict(&snapshot, with_details(reported_value("10"), excluded_details)),
        NO_VERDICT
    );
    assert_eq!(
        verdict(&snapshot, with_reported_status(reported_value("10"), ReportedStatus::SystemError)),
        NO_VERDICT
    );
    assert_verdicts(&RequirementSnapshot { is_outdated: true, ..snapshot }, &[("10", NO_VERDICT)]);
}

#[test]
fn a_zone_regardless_of_feature_size_gets_no_bonus() {
    let snapshot = geometric_tolerance(CharacteristicKind::Position, "0.25");
    assert_verdicts(
        &snapshot,
        &[("0", PASS), ("0.25", PASS), ("0.251", FAIL), ("-0.01", NO_VERDICT)],
    );
    let evaluation = judge_with_size(&snapshot, "0.3", "14.5", "14.5");
    assert_eq!((evaluation.verdict, evaluation.bonus), (FAIL, None));
}

#[test]
fn a_hole_at_mmc_gains_bonus_as_it_grows() {
    let table = [("14.25", "0", "0.25"), ("14.35", "0.10", "0.35"), ("14.50", "0.25", "0.50")];
    assert_bonus_table(&hole_at_mmc(), &table);
}

#[test]
fn a_pin_at_mmc_gains_bonus_as_it_shrinks() {
    let table = [("14.50", "0", "0.25"), ("14.35", "0.15", "0.40"), ("14.25", "0.25", "0.50")];
    assert_bonus_table(&position("0.25", MMC, Some(MaterialSide::External)), &table);
}

#[test]
fn a_hole_at_lmc_gains_bonus_as_it_shrinks() {
    let table = [("14.50", "0", "0.25"), ("14.35", "0.15", "0.40"), ("14.25", "0.25", "0.50")];
    assert_bonus_table(&position("0.25", LMC, Some(MaterialSide::Internal)), &table);
}

#[test]
fn a_pin_at_lmc_gains_bonus_as_it_grows() {
    let table = [("14.25", "0", "0.25"), ("14.35", "0.10", "0.35"), ("14.50", "0.25", "0.50")];
    assert_bonus_table(&position("0.25", LMC, Some(MaterialSide::External)), &table);
}

#[test]
fn zero_tolerance_at_mmc_is_all_bonus() {
    let table = [("14.25", "0", "0"), ("14.45", "0.20", "0.20")];
    assert_bonus_table(&position("0", MMC, Some(MaterialSide::Internal)), &table);
}

#[test]
fn a_size_outside_its_limits_earns_the_bonus_of_the_nearer_limit() {
    assert_bonus_table(&hole_at_mmc(), &[("14.20", "0", "0.25"), ("14.70", "0.25", "0.50")]);
}

#[test]
fn a_stated_maximum_caps_the_zone() {
    let mut snapshot = hole_at_mmc();
    zone_mut(&mut snapshot).max_size = Some(millimeters("0.4"));
    assert_bonus_table(&snapshot, &[("14.30", "0.05", "0.30"), ("14.50", "0.15", "0.40")]);
}

#[test]
fn bonus_comes_from_the_local_size_nearest_the_material_condition() {
    let pin = position("0.25", MMC, Some(MaterialSide::External));
    assert_eq!(
        judge_with_size(&hole_at_mmc(), "0.1", "14.30", "14.40").bonus,
        Some(decimal("0.05"))
    );
    assert_eq!(judge_with_size(&pin, "0.1", "14.30", "14.40").bonus, Some(decimal("0.10")));
}

#[test]
fn with_an_unmeasured_size_only_values_that_no_bonus_affects_get_a_verdict() {
    let cases = [("0.25", PASS), ("0.251", NO_VERDICT), ("0.50", NO_VERDICT), ("0.501", FAIL)];
    assert_verdicts(&hole_at_mmc(), &cases);
}

#[test]
fn with_no_size_in_the_ledger_the_bonus_has_no_bound() {
    let snapshot = RequirementSnapshot { bonus_sizes: Vec::new(), ..hole_at_mmc() };
    assert_verdicts(&snapshot, &[("0.25", PASS), ("5", NO_VERDICT)]);
}

#[test]
fn with_an_unknown_side_the_hole_and_the_pin_must_agree() {
    // At ⌀14.30, a hole would earn 0.05 and a pin 0.20.
    let snapshot = position("0.25", MMC, None);
    let verdict_at =
        |measured_value| judge_with_size(&snapshot, measured_value, "14.30", "14.30").verdict;
    assert_eq!(
        ["0.30", "0.31", "0.45", "0.46"].map(verdict_at),
        [PASS, NO_VERDICT, NO_VERDICT, FAIL]
    );
}

#[test]
fn a_reported_bonus_is_used_only_if_it_is_possible_and_needed() {
    let with_bonus = |measured_value, bonus| {
        with_details(
            reported_value(measured_value),
            MeasurementDetails { bonus: Some(decimal(bonus)), ..MeasurementDetails::default() },
        )
    };
    let snapshot = hole_at_mmc();
    assert_eq!(verdict(&snapshot, with_bonus("0.35", "0.10")), PASS);
    assert_eq!(verdict(&snapshot, with_bonus("0.36", "0.10")), FAIL);
    // The size tolerance is only 0.25.
    assert_eq!(verdict(&snapshot, with_bonus("0.35", "0.30")), NO_VERDICT);
    let at_mmc = MeasuredSize { smallest: decimal("14.25"), largest: decimal("14.25") };
    let find_size: SizeLookup = &|_, _| Some(at_mmc.clone());
    let evaluation =
        judge(&with_bonus("0.35", "0.10"), JudgingContext { find_size, ..context(&snapshot) });
    assert_eq!((evaluation.verdict, evaluation.bonus), (FAIL, Some(decimal("0"))));
}

#[test]
fn a_size_reported_beside_the_position_gives_the_bonus() {
    let details = MeasurementDetails {
        feature_size: Some(decimal("14.40")),
        ..MeasurementDetails::default()
    };
    let evaluation = judge_alone(&hole_at_mmc(), &with_details(reported_value("0.40"), details));
    assert_eq!((evaluation.verdict, evaluation.bonus), (PASS, Some(decimal("0.15"))));
}

#[test]
fn datum_shift_never_passes_a_part_but_may_prevent_its_failure() {
    let with_shift = |datum_shift| RequirementSnapshot {
        datum_shift,
        ..geometric_tolerance(CharacteristicKind::Position, "0.2")
    };
    let bounded_snapshot = with_shift(DatumShift::AtMost(decimal("0.1")));
    assert_verdicts(
        &bounded_snapshot,
        &[("0.2", PASS), ("0.21", NO_VERDICT), ("0.3", NO_VERDICT), ("0.301", FAIL)],
    );
    let unbounded_snapshot = with_shift(DatumShift::Unknown);
    assert_verdicts(&unbounded_snapshot, &[("0.2", PASS), ("9", NO_VERDICT)]);
    assert_eq!(
        verdict(
            &unbounded_snapshot,
            with_reported_status(reported_value("0.21"), ReportedStatus::Fail)
        ),
        FAIL
    );
    assert_eq!(
        verdict(
            &unbounded_snapshot,
            with_reported_status(reported_value("0.21"), ReportedStatus::Pass)
        ),
        NO_VERDICT
    );
}

#[test]
fn datum_shift_is_added_after_the_bonus() {
    let snapshot =
        RequirementSnapshot { datum_shift: DatumShift::AtMost(decimal("0.1")), ..hole_at_mmc() };
    let verdict_at =
        |measured_value| judge_with_size(&snapshot, measured_value, "14.35", "14.35").verdict;
    assert_eq!(["0.35", "0.45", "0.451"].map(verdict_at), [PASS, NO_VERDICT, FAIL]);
}

#[test]
fn reciprocity_relaxes_only_the_limit_at_its_material_condition() {
    for (condition, side, undersize, oversize) in [
        (MMC, Some(MaterialSide::Internal), NO_VERDICT, FAIL),
        (MMC, Some(MaterialSide::External), FAIL, NO_VERDICT),
        (LMC, Some(MaterialSide::Internal), FAIL, NO_VERDICT),
        (LMC, Some(MaterialSide::External), NO_VERDICT, FAIL),
        (MMC, None, NO_VERDICT, NO_VERDICT),
    ] {
        let snapshot = RequirementSnapshot {
            reciprocity_condition: Some(condition),
            material_side: side,
            ..ten_millimeters()
        };
        assert_verdicts(&snapshot, &[("9.85", undersize), ("10", PASS), ("10.15", oversize)]);
    }
}

#[test]
fn a_positive_profile_value_is_the_width_of_a_zone() {
    let snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.4");
    assert_verdicts(&snapshot, &[("0.4", PASS), ("0.401", FAIL)]);
    assert!(!judge_alone(&snapshot, &reported_value("0.3")).is_signed_profile_deviation);
    // As a deviation, 0.3 would fail, and the file says that it does.
    assert_eq!(
        verdict(&snapshot, with_reported_status(reported_value("0.3"), ReportedStatus::Fail)),
        NO_VERDICT
    );
}

#[test]
fn profile_deviations_get_half_the_zone_on_each_side() {
    let snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.4");
    assert_verdicts(&snapshot, &[("-0.2", PASS), ("-0.201", FAIL)]);
    assert_eq!(verdict(&snapshot, extremes("-0.2", "0.2")), PASS);
    assert_eq!(verdict(&snapshot, extremes("0", "0.21")), FAIL);
    assert_eq!(
        verdict(&snapshot, with_extremes(ReportedMeasurement::default(), None, Some("0.1"))),
        NO_VERDICT
    );

    let characteristic_kind = Some(CharacteristicKind::PointProfile);
    let item = MeasuredItem { characteristic_kind, ..MeasuredItem::default() };
    let point = judge(&reported_value("0.3"), JudgingContext { item: &item, ..context(&snapshot) });
    assert_eq!((point.verdict, point.is_signed_profile_deviation), (FAIL, true));
    let signed_snapshot = RequirementSnapshot { has_signed_deviations: true, ..snapshot };
    assert_verdicts(&signed_snapshot, &[("0.2", PASS), ("0.201", FAIL)]);
}

#[test]
fn deviations_can_fail_a_profile_width_only_if_it_has_datums() {
    let mut snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.4");
    let off_center = || with_extremes(reported_value("0.3"), Some("0"), Some("0.3"));
    assert_eq!(verdict(&snapshot, off_center()), FAIL);
    zone_mut(&mut snapshot).datums = [].into();
    assert_eq!(verdict(&snapshot, off_center()), PASS);
}

#[test]
fn an_unequally_disposed_profile_shifts_its_boundaries() {
    // Both mean 0.1 outside the material and 0.2 inside: `0.3 Ⓤ 0.1` and `0.3 UZ-0.05`.
    for disposition in [
        ProfileDisposition::OuterBoundary(millimeters("0.1")),
        ProfileDisposition::Center(millimeters("-0.05")),
    ] {
        let mut snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.3");
        zone_mut(&mut snapshot).profile_disposition = Some(disposition);
        assert_eq!(verdict(&snapshot, extremes("-0.2", "0.1")), PASS);
        assert_eq!(verdict(&snapshot, extremes("-0.1", "0.11")), FAIL);
        assert_eq!(verdict(&snapshot, extremes("-0.21", "0")), FAIL);
        // A width does not say on which side the surface is.
        assert_verdicts(
            &snapshot,
            &[("0.2", PASS), ("0.25", NO_VERDICT), ("0.4", NO_VERDICT), ("0.41", FAIL)],
        );
    }
}

#[test]
fn a_unilateral_profile_allows_nothing_on_the_other_side() {
    let mut snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.3");
    zone_mut(&mut snapshot).profile_disposition =
        Some(ProfileDisposition::OuterBoundary(millimeters("0.3")));
    assert_eq!(verdict(&snapshot, extremes("0", "0.3")), PASS);
    assert_eq!(verdict(&snapshot, extremes("-0.001", "0.1")), FAIL);
}

#[test]
fn a_dynamic_profile_limits_only_the_spread() {
    let mut snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.2");
    snapshot.requirement.add_modifier(Modifier::from_code("DYNAMIC"));
    assert_eq!(verdict(&snapshot, extremes("0.5", "0.7")), PASS);
    assert_eq!(verdict(&snapshot, extremes("0.5", "0.71")), FAIL);
    assert_verdicts(&snapshot, &[("-0.05", NO_VERDICT)]);
}

#[test]
fn a_tapered_profile_needs_both_ends_to_agree() {
    let mut snapshot = geometric_tolerance(CharacteristicKind::SurfaceProfile, "0.1");
    zone_mut(&mut snapshot).end_size = Some(millimeters("0.3"));
    assert_verdicts(&snapshot, &[("0.1", PASS), ("0.2", NO_VERDICT), ("0.31", FAIL)]);
}

#[test]
fn a_missing_verdict_has_its_cause_as_data() {
    let note = |snapshot: &RequirementSnapshot, measured_value| {
        judge_alone(snapshot, &reported_value(measured_value)).note
    };
    let cause = BonusUncertainty::SizeNotMeasured { size_tag: "PC002".to_owned() };
    assert_eq!(note(&hole_at_mmc(), "0.3"), Some(VerdictNote::BonusUnknown { cause }));
    assert_eq!(note(&hole_at_mmc(), "-0.1"), Some(VerdictNote::NegativeZone));
    let without_unit = RequirementSnapshot { assumed_unit: None, ..ten_millimeters() };
    assert_eq!(note(&without_unit, "10"), Some(VerdictNote::NoUnit));
}
