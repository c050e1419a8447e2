//! Failures that a later measurement has replaced. Both stay in the record, with the reason.

use std::cmp::Ordering;
use std::rc::Rc;

use hextag_measurement::Verdict;

use crate::record::{MeasurementRecord, PartRecord};
use crate::time::compare_times;

/// A failed measurement that no longer counts.
pub struct ReplacedFailure<'a> {
    pub failure: &'a MeasurementRecord,
    /// The measurement that counts in its place.
    pub replacement: &'a MeasurementRecord,
    pub reason: Option<&'a str>,
}

impl MeasurementRecord {
    pub(crate) fn is_reported_as_failed(&self) -> bool {
        self.reported.reported_status.is_some_and(|status| status.conforms() == Some(false))
    }

    /// Whether hextag fails it, or gives it no verdict while its file fails it.
    pub fn is_failure(&self) -> bool {
        match self.evaluated.verdict {
            Verdict::Fail => true,
            Verdict::NoVerdict => self.is_reported_as_failed() && self.can_count_toward_verdict(),
            Verdict::Pass => false,
        }
    }
}

impl PartRecord {
    pub fn replaced_failures(&self) -> Vec<ReplacedFailure<'_>> {
        let mut replaced_failures = Vec::new();
        for failure in &self.measurements {
            if failure.counts_toward_verdict
                || failure.snapshot().is_none()
                || failure.evaluated.details.is_duplicate_entry
                || !failure.is_failure()
            {
                continue;
            }
            let of_instance = (self.measurements.iter())
                .filter(|other| other.instance_uuid() == failure.instance_uuid());
            if let Some(replacement) = of_instance.clone().find(|other| other.counts_toward_verdict)
            {
                let reason = reason_for_replacing(failure, replacement, of_instance);
                replaced_failures.push(ReplacedFailure { failure, replacement, reason });
            }
        }
        replaced_failures
    }
}

/// Why the pass that counts in place of a failed or held measurement may not have settled it.
pub(crate) fn doubt_about_replacement(
    measurement: &MeasurementRecord,
    record: &PartRecord,
) -> Option<&'static str> {
    let (inspection, details) = (&measurement.inspection, &measurement.evaluated.details);
    if measurement.counts_toward_verdict
        || inspection.predates_holds
        || !measurement.can_count_toward_verdict()
        || !(measurement.is_failure() || details.hold.is_some() || details.read_error.is_some())
    {
        return None;
    }
    let uuid = measurement.instance_uuid()?;
    let replacement = record.measurements.iter().find(|other| {
        other.counts_toward_verdict
            && other.evaluated.verdict == Verdict::Pass
            && other.instance_uuid() == Some(uuid)
    })?;
    let times = measurement.traceability().time.zip(replacement.traceability().time);
    let is_later =
        match times.as_ref().and_then(|(time, other_time)| compare_times(time, other_time)) {
            Some(Ordering::Equal) | None => inspection.import_id > replacement.inspection.import_id,
            Some(ordering) => ordering == Ordering::Greater,
        };
    if is_later && measurement.item.history_point < replacement.item.history_point {
        return Some("which is the latest value, though for an earlier revision");
    }
    // Rows that differ only in their time of day may be readings of one inspection, and not a value and its correction.
    let is_same_day =
        times.as_ref().is_none_or(|(time, other_time)| time.get(..10) == other_time.get(..10));
    let later_inspection = &replacement.inspection;
    if later_inspection.replacement_reason.is_some() {
        None
    } else if inspection.import_id == later_inspection.import_id {
        is_same_day.then_some("which a later row of the same day replaces")
    } else {
        // The order of the files in one command says nothing about which was measured first.
        let is_order_unknown = times.is_none_or(|(time, other_time)| time == other_time);
        (is_order_unknown
            && inspection.first_import_id_of_command == later_inspection.first_import_id_of_command)
            .then_some(
                "which another file replaces, though nothing shows that it was measured later",
            )
    }
}

/// The first reason that was given after the failure. `of_instance` is in the order of import.
fn reason_for_replacing<'a>(
    failure: &MeasurementRecord,
    replacement: &'a MeasurementRecord,
    of_instance: impl Iterator<Item = &'a MeasurementRecord>,
) -> Option<&'a str> {
    let mut later_measurements = of_instance
        .skip_while(|other| !std::ptr::eq(*other, failure))
        .filter(|other| !Rc::ptr_eq(&other.inspection, &failure.inspection))
        .chain([replacement]);
    later_measurements.find_map(|later| later.inspection.replacement_reason.as_deref())
}

/// Lists an instance's earlier results. A failure has its inspector, its date and the reason why it
/// was replaced.
pub(crate) fn remeasurement_remark(
    counted: &[&MeasurementRecord],
    superseded: &[&MeasurementRecord],
) -> String {
    let mut earlier_results = Vec::new();
    for &earlier in superseded {
        let Some(snapshot) = earlier.snapshot() else { continue };
        let mut text = earlier.evaluated.display_text(&snapshot.requirement);
        if earlier.is_failure()
            && let Some(replacement) = counted.first()
        {
            let traceability = earlier.traceability();
            let date = traceability.time.as_deref().map(|time| time.get(..10).unwrap_or(time));
            let facts = [Some("FAIL"), traceability.operator.as_deref(), date];
            let facts = Vec::from_iter(facts.into_iter().flatten()).join(", ");
            text += &match reason_for_replacing(earlier, replacement, superseded.iter().copied()) {
                Some(reason) => format!(" ({facts}; reason for replacing it: {reason})"),
                None => format!(" ({facts}; no reason was given for replacing it)"),
            };
        }
        earlier_results.push(text);
    }
    format!("remeasured; earlier result: {}", earlier_results.join(", "))
}
