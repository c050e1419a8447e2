//! Failures that a later measurement has replaced. Both stay in the record, with the reason.

use std::rc::Rc;

use hextag_measurement::Verdict;

use crate::record::{MeasurementRecord, PartRecord};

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

/// The first reason that was given after the failure. `of_instance` is in the order of import.
pub(crate) fn reason_for_replacing<'a>(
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
