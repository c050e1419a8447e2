//! Whether a later pass settles a failure. Unless a person gives a reason, it must be a new
//! measurement of the same thing.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

use hextag_measurement::{HoldKind, Verdict};

use crate::judge::value_and_extremes;
use crate::record::{MeasurementRecord, PartRecord};
use crate::replacement::reason_for_replacing;
use crate::time::compare_times;

/// Why the pass that counts in place of a failed or held measurement may not have settled it.
pub(crate) fn doubt_about_replacement(
    earlier: &MeasurementRecord,
    record: &PartRecord,
) -> Option<&'static str> {
    let details = &earlier.evaluated.details;
    if earlier.counts_toward_verdict
        || earlier.inspection.predates_holds
        || !earlier.can_count_toward_verdict()
        || !(earlier.is_failure() || details.hold.is_some() || details.read_error.is_some())
    {
        return None;
    }
    let uuid = earlier.instance_uuid()?;
    let of_instance: Vec<_> =
        record.measurements.iter().filter(|other| other.instance_uuid() == Some(uuid)).collect();
    let mut passes =
        of_instance.iter().copied().filter(|other| other.evaluated.verdict == Verdict::Pass);
    let replacement = passes.clone().find(|other| other.counts_toward_verdict)?;
    if is_later(earlier, replacement) && earlier.item.history_point < replacement.item.history_point
    {
        return Some("which is the latest value, though for an earlier revision");
    }
    if reason_for_replacing(earlier, replacement, of_instance.iter().copied()).is_some() {
        return None;
    }
    let doubt_about = |pass| {
        doubt_about_order(earlier, pass)
            .or_else(|| doubt_about_subject(earlier, pass, &of_instance))
    };
    let doubt = doubt_about(replacement)?;
    // A measurement between the two may have settled it.
    let is_settled = passes.any(|pass| is_later(pass, earlier) && doubt_about(pass).is_none());
    (!is_settled).then_some(doubt)
}

fn is_later(measurement: &MeasurementRecord, other: &MeasurementRecord) -> bool {
    let times = measurement.traceability().time.zip(other.traceability().time);
    match times.and_then(|(time, other_time)| compare_times(&time, &other_time)) {
        Some(Ordering::Equal) | None => {
            measurement.inspection.import_id > other.inspection.import_id
        }
        Some(ordering) => ordering == Ordering::Greater,
    }
}

/// Whether it speaks against the part, and is not merely unclear.
fn reports_defect(measurement: &MeasurementRecord) -> bool {
    let hold = measurement.evaluated.details.hold.as_ref();
    measurement.is_failure() || hold.is_some_and(|hold| hold.kind == HoldKind::StatedFailure)
}

fn doubt_about_order(
    earlier: &MeasurementRecord,
    pass: &MeasurementRecord,
) -> Option<&'static str> {
    let (inspection, later_inspection) = (&earlier.inspection, &pass.inspection);
    let times = earlier.traceability().time.zip(pass.traceability().time);
    if inspection.import_id == later_inspection.import_id {
        // Rows that differ only in their time of day may be readings of one inspection.
        let is_same_day =
            times.is_none_or(|(time, other_time)| time.get(..10) == other_time.get(..10));
        return is_same_day.then_some("which a later row of the same day replaces");
    }
    let is_same_command =
        inspection.first_import_id_of_command == later_inspection.first_import_id_of_command;
    // The order of the files in one command says nothing about which was measured first.
    if is_same_command && times.is_none_or(|(time, other_time)| time == other_time) {
        return Some(
            "which another file replaces, though nothing shows that it was measured later",
        );
    }
    // Such files may be two inspections that disagree, and not a failure and its rework.
    let is_unseen = is_same_command || inspection.import_id > later_inspection.import_id;
    (is_unseen && reports_defect(earlier))
        .then_some("which a file replaces that was added with it or before it")
}

fn doubt_about_subject(
    earlier: &MeasurementRecord,
    pass: &MeasurementRecord,
    of_instance: &[&MeasurementRecord],
) -> Option<&'static str> {
    if !reports_defect(earlier) {
        return None;
    }
    let readings_with = |measurement: &MeasurementRecord| {
        let mut readings = of_instance.to_vec();
        readings.retain(|other| {
            Rc::ptr_eq(&other.inspection, &measurement.inspection)
                && other.can_count_toward_verdict()
        });
        readings
    };
    let number_count = |readings: &[&MeasurementRecord]| -> usize {
        readings.iter().map(|reading| value_and_extremes(&reading.evaluated).count()).sum()
    };
    let new_readings = readings_with(pass);
    let is_at_same_place = |new: &&MeasurementRecord| !is_at_other_place(earlier, new);
    let devices = earlier.traceability().device.zip(pass.traceability().device);
    if number_count(&[earlier]) > 0 && number_count(&new_readings) == 0 {
        Some("which a verdict with no number replaces")
    } else if !new_readings.iter().any(is_at_same_place) {
        Some("which a value from another place replaces")
    } else if devices.is_some_and(|(device, other)| !device.eq_ignore_ascii_case(&other)) {
        Some("which a value from another device replaces")
    } else if earlier.evaluated.details.place_on_feature.is_none()
        && number_count(&new_readings) < number_count(&readings_with(earlier))
    {
        Some("which fewer readings replace")
    } else {
        None
    }
}

/// A tag alone stands for the whole feature, so only names that both files give can differ.
fn is_at_other_place(earlier: &MeasurementRecord, new: &MeasurementRecord) -> bool {
    let [place, new_place] = [earlier, new].map(|measurement| {
        measurement.evaluated.details.place_on_feature.as_deref().map(str::to_lowercase)
    });
    let [names, new_names] = [earlier, new].map(|measurement| {
        let item = &measurement.item.measured_item;
        let features = item.features.iter().map(|feature| feature.name.to_lowercase());
        let names = item.names.iter().filter(|name| !item.balloon_labels.contains(name));
        [features.collect::<BTreeSet<_>>(), names.map(|name| name.to_lowercase()).collect()]
    });
    place != new_place
        || (names.iter().zip(&new_names))
            .any(|(old, new)| !old.is_empty() && !new.is_empty() && old.is_disjoint(new))
}
