//! Which of several measurements of one instance counts.

use hextag_measurement::MeasurementDetails;
use hextag_model::{
    CharacteristicKind, Control, Decimal, Dimension, MaterialSide, Modifier, Quantity, Requirement,
    Tolerance, ToleranceZone, ZoneShape,
};

use super::*;

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn millimeter() -> Unit {
    Unit::from_name("mm").unwrap()
}

fn matched_item(uuid: &str, snapshot: RequirementSnapshot, history_point: u32) -> Rc<ItemRecord> {
    Rc::new(ItemRecord {
        measured_item: MeasuredItem::default(),
        revision: None,
        history_point: HistoryPoint(history_point),
        ledger_event: None,
        match_result: Ok(InstanceMatch { instance_uuid: uuid.to_owned(), snapshot }),
    })
}

/// A hole of ⌀10.0 to 10.2.
fn bore_at_history_point(history_point: u32) -> Rc<ItemRecord> {
    let limits = Tolerance::Limits { lower: Some(decimal("10.0")), upper: Some(decimal("10.2")) };
    let control = Control::Dimension(Box::new(Dimension::new(millimeter(), None, Some(limits))));
    matched_item(
        "bore",
        RequirementSnapshot::for_test(Requirement::new(CharacteristicKind::Diameter, control)),
        history_point,
    )
}

fn bore() -> Rc<ItemRecord> {
    bore_at_history_point(0)
}

/// The position of that hole: ⌀0.1 at MMC.
fn position() -> Rc<ItemRecord> {
    let size = Quantity { value: decimal("0.1"), unit: millimeter() };
    let zone = ToleranceZone::new(size, ZoneShape::Diameter, [].into());
    let mut requirement =
        Requirement::new(CharacteristicKind::Position, Control::Zone(Box::new(zone)));
    requirement.add_modifier(Modifier::MaximumMaterial);
    let mut snapshot = RequirementSnapshot::for_test(requirement);
    snapshot.material_side = Some(MaterialSide::Internal);
    snapshot.bonus_sizes = vec![BonusSizeDimension {
        instance_uuid: "bore".to_owned(),
        tag: "PC001".to_owned(),
        lower: Some(decimal("10.0")),
        upper: Some(decimal("10.2")),
    }];
    matched_item("position", snapshot, 0)
}

fn inspection(time: Option<&str>) -> Rc<InspectionRecord> {
    let traceability = Traceability { time: time.map(String::from), ..Traceability::default() };
    Rc::new(InspectionRecord { traceability, ..InspectionRecord::default() })
}

fn measure(
    inspection: &Rc<InspectionRecord>,
    item: Rc<ItemRecord>,
    value: &str,
) -> MeasurementRecord {
    let reported =
        ReportedMeasurement { value: Some(decimal(value)), ..ReportedMeasurement::default() };
    MeasurementRecord::unjudged(inspection.clone(), item, reported)
}

fn with_details(
    mut measurement: MeasurementRecord,
    details: MeasurementDetails,
) -> MeasurementRecord {
    measurement.reported.details = Some(Box::new(details));
    measurement
}

fn judged(measurements: Vec<MeasurementRecord>) -> Vec<MeasurementRecord> {
    PartRecord::new("1001".to_owned(), None, Vec::new(), measurements, Vec::new()).measurements
}

fn counted_flags(measurements: Vec<MeasurementRecord>) -> Vec<bool> {
    judged(measurements).iter().map(|measurement| measurement.counts_toward_verdict).collect()
}

/// Measures the bore once in each of several inspections, which are imported in this order.
fn counted_flags_at(times: &[Option<&str>]) -> Vec<bool> {
    counted_flags(times.iter().map(|&time| measure(&inspection(time), bore(), "10.1")).collect())
}

#[test]
fn without_times_the_last_import_counts() {
    assert_eq!(counted_flags_at(&[None, None, None]), [false, false, true]);
}

#[test]
fn the_latest_time_counts_whatever_the_order_of_import() {
    assert_eq!(counted_flags_at(&[Some("2026-03-01"), Some("2026-03-02")]), [false, true]);
    assert_eq!(counted_flags_at(&[Some("2026-03-02"), Some("2026-03-01")]), [true, false]);
    assert_eq!(
        counted_flags_at(&[Some("2026-03-01T14:00"), Some("2026-03-01T09:00")]),
        [true, false]
    );
}

#[test]
fn times_with_offsets_are_compared_as_instants() {
    let times = [Some("2026-03-01T09:00:00-05:00"), Some("2026-03-01T12:00:00+01:00")];
    assert_eq!(counted_flags_at(&times), [true, false]);
}

#[test]
fn a_date_ties_with_a_time_on_that_day() {
    assert_eq!(counted_flags_at(&[Some("2026-03-01T14:00"), Some("2026-03-01")]), [false, true]);
    assert_eq!(counted_flags_at(&[Some("2026-03-01"), Some("2026-03-01T14:00")]), [false, true]);
}

#[test]
fn an_inspection_with_no_time_does_not_let_an_older_one_back_in() {
    assert_eq!(
        counted_flags_at(&[Some("2026-03-02"), None, Some("2026-03-01")]),
        [false, true, false]
    );
}

#[test]
fn the_time_of_a_measurement_outweighs_that_of_its_inspection() {
    let traceability = Traceability { time: Some("2026-03-09".to_owned()), ..Default::default() };
    let late = with_details(
        measure(&inspection(Some("2026-03-01")), bore(), "10.1"),
        MeasurementDetails { traceability, ..MeasurementDetails::default() },
    );
    let early = measure(&inspection(Some("2026-03-05")), bore(), "10.1");
    assert_eq!(counted_flags(vec![late, early]), [true, false]);
}

#[test]
fn a_later_history_point_outweighs_a_later_time() {
    let measurements = vec![
        measure(&inspection(Some("2026-03-01")), bore_at_history_point(5), "10.1"),
        measure(&inspection(Some("2026-03-02")), bore_at_history_point(0), "10.1"),
    ];
    assert_eq!(counted_flags(measurements), [true, false]);
}

#[test]
fn all_points_of_the_latest_inspection_count() {
    let [first, second] = [inspection(None), inspection(None)];
    let measurements =
        [&first, &first, &second, &second].map(|inspection| measure(inspection, bore(), "10.1"));
    assert_eq!(counted_flags(measurements.into()), [false, false, true, true]);
}

#[test]
fn measuring_one_instance_again_leaves_the_others() {
    let [first, second] = [inspection(None), inspection(None)];
    let measurements = vec![
        measure(&first, bore(), "10.3"),
        measure(&first, position(), "0.05"),
        measure(&second, bore(), "10.1"),
    ];
    assert_eq!(counted_flags(measurements), [false, true, true]);
}

#[test]
fn excluded_and_unmatched_measurements_never_count() {
    let excluded_details = MeasurementDetails {
        exclusion_reason: Some("probe was dirty".to_owned()),
        ..MeasurementDetails::default()
    };
    let unmatched_item = Rc::new(ItemRecord {
        measured_item: MeasuredItem::default(),
        revision: None,
        history_point: HistoryPoint(0),
        ledger_event: None,
        match_result: Err(UnmatchedReason::UnknownName),
    });
    let measurements = vec![
        measure(&inspection(None), bore(), "10.3"),
        with_details(measure(&inspection(None), bore(), "10.1"), excluded_details),
        measure(&inspection(None), unmatched_item, "10.1"),
    ];
    assert_eq!(counted_flags(measurements), [true, false, false]);
}

#[test]
fn a_repeated_entry_takes_the_verdict_before_it_and_does_not_count() {
    let inspection = inspection(None);
    let repeat = MeasurementDetails { is_duplicate_entry: true, ..MeasurementDetails::default() };
    let measurements = judged(vec![
        measure(&inspection, bore(), "10.1"),
        with_details(measure(&inspection, bore(), "0"), repeat),
    ]);
    assert_eq!(
        (measurements[1].counts_toward_verdict, measurements[1].evaluated.verdict),
        (false, Verdict::Pass)
    );
}

#[test]
fn a_position_that_counts_takes_its_bonus_from_the_size_that_counts() {
    let [first, after_reaming] = [inspection(None), inspection(None)];
    let measurements = judged(vec![
        measure(&first, position(), "0.25"),
        measure(&first, bore(), "10.05"),
        measure(&after_reaming, bore(), "10.15"),
    ]);
    assert_eq!(measurements[0].evaluated.bonus, Some(decimal("0.15")));
    assert_eq!(measurements[0].evaluated.verdict, Verdict::Pass);
}

#[test]
fn a_superseded_position_keeps_the_size_of_its_own_inspection() {
    let [first, second] = [inspection(None), inspection(None)];
    let measurements = judged(vec![
        measure(&first, position(), "0.25"),
        measure(&first, bore(), "10.05"),
        measure(&second, position(), "0.25"),
        measure(&second, bore(), "10.15"),
    ]);
    assert_eq!(measurements[0].evaluated.bonus, Some(decimal("0.05")));
    assert_eq!(measurements[0].evaluated.verdict, Verdict::Fail);
    assert_eq!(measurements[2].evaluated.verdict, Verdict::Pass);
}
