//! Finds what keeps a part from passing, apart from the verdicts of its instances.

use std::rc::Rc;

use hextag_diagnostic::abbreviated_list;
use hextag_ledger::Ledger;
use hextag_mbc::InstanceTag;
use hextag_measurement::{
    EvaluatedMeasurement, Hold, HoldKind, Overrule, ReportedStatus, StatedLimits, Verdict,
};
use hextag_model::{AcceptanceLimits, Characteristic, Decimal, Unit};
use rustc_hash::FxHashMap;

use crate::bill_instance::BillInstance;
use crate::matching::{is_part_of, most_specific_name_of};
use crate::record::{InspectionRecord, MeasurementRecord, PartRecord};
use crate::replacement_doubts::doubt_about_replacement;
use crate::unmatched_reason::UnmatchedReason;

/// A part's holds, and those that a person has set aside.
#[derive(Default)]
pub(crate) struct PartHolds {
    pub active: Vec<Hold>,
    pub overruled: Vec<(Hold, Overrule)>,
}

impl PartHolds {
    /// `unread_requirements` are the ledger's own holds, which are the same for every part.
    pub fn find(record: &PartRecord, ledger: &Ledger, unread_requirements: &[Hold]) -> Self {
        let mut holds = Self::default();
        for inspection in &record.inspections {
            for hold in holds_of_inspection(record, inspection) {
                holds.add(hold, inspection, record);
            }
        }
        for measurement in latest_unmatched_measurements(record) {
            if let Some(kind) = hold_kind_for_unmatched(measurement, ledger) {
                let name = most_specific_name_of(&measurement.item.measured_item);
                let hold = Hold::new(kind, name, &*measurement.reported.source_location);
                holds.add(hold, &measurement.inspection, record);
            }
        }
        for measurement in &record.measurements {
            if let Some(doubt) = doubt_about_replacement(measurement, record) {
                let name = most_specific_name_of(&measurement.item.measured_item);
                let location = format!("{}, {doubt}", measurement.reported.source_location);
                holds.add(
                    Hold::new(HoldKind::StatedFailure, name, location),
                    &measurement.inspection,
                    record,
                );
            }
        }
        let Some(last_inspection) = record.inspections.last() else { return holds };
        if record.failure_count_without_lot > 0 {
            let hold = Hold::new(HoldKind::FailureWithoutLot, &*record.serial, "");
            holds.add(hold, last_inspection, record);
        }
        if !last_inspection.predates_holds {
            for hold in unread_requirements {
                holds.add(hold.clone(), last_inspection, record);
            }
        }
        holds
    }

    pub fn add(&mut self, hold: Hold, inspection: &InspectionRecord, record: &PartRecord) {
        let covers_hold = |overrule: &&Overrule| {
            overrule.target_uuid.is_none() && inspection.import_id <= overrule.last_import_id
        };
        match record.overrules.iter().find(covers_hold) {
            Some(overrule) => self.overruled.push((hold, overrule.clone())),
            None if self.active.contains(&hold) => {}
            None => self.active.push(hold),
        }
    }
}

/// `state` is the ledger as it was at the part's revision.
pub(crate) fn unread_requirement_holds(state: &Ledger, current_ledger: &Ledger) -> Vec<Hold> {
    let annotations = state.bill.unresolved_unread_annotations();
    annotations
        .map(|annotation| Hold::new(HoldKind::UnreadRequirement, &*annotation.annotation_id, ""))
        .chain(unreviewed_callout_hold(state, current_ledger))
        .collect()
}

/// A callout that was misread as a basic or a reference dimension has no value to withhold a
/// verdict from, so the whole part is held.
fn unreviewed_callout_hold(state: &Ledger, current_ledger: &Ledger) -> Option<Hold> {
    let bill = &current_ledger.bill;
    // The same reading may have been confirmed at a later revision.
    let is_confirmed_since = |earlier: &Characteristic| {
        let now = bill.index_of_tag(&earlier.tag).map(|index| &bill.characteristics[index]);
        now.is_some_and(|now| {
            now.pending_review().is_none()
                && earlier.requirements().all(|one| bill.confirmation_of(now, one).is_some())
        })
    };
    let unreviewed = state.bill.characteristics_to_review().filter(|one| !is_confirmed_since(one));
    let tags: Vec<_> = unreviewed.map(|characteristic| &characteristic.tag).collect();
    (!tags.is_empty())
        .then(|| Hold::new(HoldKind::UnreviewedCallout, abbreviated_list(tags.iter(), 8), ""))
}

/// An inspection holds its part until every one of its values has been measured again.
fn holds_of_inspection(record: &PartRecord, inspection: &Rc<InspectionRecord>) -> Vec<Hold> {
    let fails_part = inspection.reported_status.and_then(ReportedStatus::conforms) == Some(false);
    if inspection.holds.is_empty() && !fails_part {
        return Vec::new();
    }
    let measurements = || {
        let measurements = record.measurements.iter();
        measurements.filter(|measurement| Rc::ptr_eq(&measurement.inspection, inspection))
    };
    let mut matched = measurements().filter(|measurement| measurement.snapshot().is_some());
    if matched.clone().next().is_some() && !matched.any(|matched| matched.counts_toward_verdict) {
        return Vec::new();
    }

    let mut holds = inspection.holds.clone();
    if fails_part {
        holds.push(Hold::new(HoldKind::StatedFailure, "", "its verdict on the whole part"));
    }
    // A value that failed explains the file's verdict, and measuring that value again settles both.
    let has_failed_value = measurements().any(|measurement| {
        measurement.evaluated.verdict == Verdict::Fail || measurement.is_reported_as_failed()
    });
    holds.retain(|hold| !(has_failed_value && hold.kind == HoldKind::StatedFailure));
    holds
}

/// For each name that matches nothing, the measurements of the last inspection that has the name.
fn latest_unmatched_measurements(record: &PartRecord) -> Vec<&MeasurementRecord> {
    let unmatched =
        record.measurements.iter().filter(|measurement| measurement.snapshot().is_none());
    let named: Vec<_> = unmatched
        .map(|measurement| (most_specific_name_of(&measurement.item.measured_item), measurement))
        .collect();
    let last_import_by_name: FxHashMap<_, _> =
        named.iter().map(|(name, measurement)| (name, measurement.inspection.import_id)).collect();
    let is_latest = |(name, measurement): &&(String, &MeasurementRecord)| {
        // Another value under a pattern's tag, or under no name, need not be of the same feature.
        let is_one_feature = !name.is_empty()
            && matches!(measurement.item.match_result, Err(UnmatchedReason::UnknownName));
        !is_one_feature || last_import_by_name[name] == measurement.inspection.import_id
    };
    named.iter().filter(is_latest).map(|&(_, measurement)| measurement).collect()
}

/// `None` if the measurement is another part's, or its file or the ledger shows that it conforms.
fn hold_kind_for_unmatched(measurement: &MeasurementRecord, ledger: &Ledger) -> Option<HoldKind> {
    let MeasurementRecord { item, reported, inspection, .. } = measurement;
    let part_name = item.measured_item.part_number_or_name.as_deref();
    if part_name.is_some_and(|name| !is_part_of(ledger, name))
        || !measurement.can_count_toward_verdict()
    {
        return None;
    }
    let status = reported.reported_status;
    let is_reported_as_passed = status.and_then(ReportedStatus::conforms) == Some(true);
    let by_pattern = conforms_to_named_pattern(measurement, ledger);
    // A geometric tolerance that the file passes may have had a bonus.
    let by_own_limits = conforms_to_own_limits(measurement)
        .filter(|_| !(is_reported_as_passed && has_only_upper_limit(measurement)));
    if measurement.is_reported_as_failed() || [by_pattern, by_own_limits].contains(&Some(false)) {
        return Some(HoldKind::UnmatchedFailure);
    }

    let has_doubt = (reported.details.as_ref())
        .is_some_and(|details| details.hold.is_some() || details.read_error.is_some());
    let is_shown_to_conform = is_reported_as_passed
        || [by_pattern, by_own_limits].contains(&Some(true))
        || matches!(status, Some(ReportedStatus::Basic | ReportedStatus::NotAnalyzed));
    let needs_no_proof = inspection.predates_holds
        || matches!(
            item.match_result,
            Err(UnmatchedReason::Retired { .. } | UnmatchedReason::Ignored)
        );
    (!needs_no_proof && (has_doubt || !is_shown_to_conform)).then_some(HoldKind::UnmatchedValue)
}

fn has_only_upper_limit(measurement: &MeasurementRecord) -> bool {
    let limits = measurement.item.measured_item.stated_limits.as_ref();
    limits.and_then(|limits| limits.lower.as_ref()).is_none_or(Decimal::is_zero)
}

/// `None` if the measurement has no number, or its numbers cannot be converted to `limits_unit`.
fn is_within(
    measurement: &MeasurementRecord,
    limits: &AcceptanceLimits,
    limits_unit: Option<&Unit>,
    assumed_unit: Option<&Unit>,
) -> Option<bool> {
    let reported = &measurement.reported;
    let extremes =
        reported.details.iter().flat_map(|details| details.min.iter().chain(&details.max));
    let mut is_inside = None;
    for number in reported.value.iter().chain(extremes) {
        let number = match (reported.unit.as_ref().or(assumed_unit), limits_unit) {
            (Some(unit), Some(limits_unit)) => unit.convert(number, limits_unit)?,
            _ => number.clone(),
        };
        is_inside = Some(is_inside.unwrap_or(true) && limits.contains(&number));
    }
    is_inside
}

fn conforms_to_own_limits(measurement: &MeasurementRecord) -> Option<bool> {
    let StatedLimits { unit, lower, upper, .. } =
        measurement.item.measured_item.stated_limits.as_ref()?;
    // Programs write equal limits for a dimension that they were given no tolerance for.
    if lower == upper {
        return None;
    }
    let [lower, upper] = [lower, upper].map(|limit| Some(limit.as_ref()?.without_float_noise()));
    is_within(measurement, &AcceptanceLimits { lower, upper }, unit.as_ref(), None)
}

/// A measurement that names a pattern but not which hole, or whose tag is set to be ignored, can be compared with the pattern's limits.
fn conforms_to_named_pattern(measurement: &MeasurementRecord, ledger: &Ledger) -> Option<bool> {
    use UnmatchedReason::*;
    let item = &measurement.item.measured_item;
    if matches!(
        measurement.item.match_result,
        Err(UnknownName | Retired { .. } | RequirementDiffers { .. })
    ) || measurement.item.match_result == Err(Ignored) && item.stated_limits.is_some()
    {
        return None;
    }
    let tag = InstanceTag::from_balloon(item.balloon_labels.first()?)?;
    let characteristic = &ledger.bill.characteristics[ledger.bill.index_of_tag(&tag.base_tag)?];
    if !characteristic.has_single_requirement() {
        return None;
    }
    let requirement = BillInstance::all_in(characteristic).next()?.requirement();
    let limits = EvaluatedMeasurement::default().acceptance_limits(requirement);
    let assumed_unit = crate::matching::assumed_unit(item, requirement)?;
    let is_inside = is_within(measurement, &limits, requirement.unit(), Some(&assumed_unit))?;
    // A zone may have a bonus, and a profile's value may be a deviation. Neither is known here.
    match requirement.dimension() {
        Some(_) => Some(is_inside),
        None if requirement.kind.family() == hextag_model::CharacteristicFamily::Profile => None,
        None => is_inside.then_some(true),
    }
}
