//! Finds which of a file's measurements the store does not have yet.
//!
//! Storing a duplicate would do harm: an old value that came back would supersede a later value.
//! This runs inside the write transaction, so that two importers cannot both store the same values.

use std::collections::BTreeSet;

use hextag_diagnostic::Diagnostic;
use hextag_evaluate::most_specific_name_of;
use hextag_measurement::{Inspection, ReportedMeasurement, ReportedStatus};
use hextag_model::Unit;
use hextag_stored::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::codes;
use crate::error::StoreError;
use crate::results_file::ResultsFile;
use crate::rows::InspectionFingerprint;
use crate::traits::ReadTransaction;

/// The measurements of one inspection that are to be stored.
pub(crate) struct NewMeasurements<'a> {
    pub inspection: &'a Inspection,
    pub serial: String,
    /// A hash of each item's values, in ascending order. The hashes cover the duplicates too.
    pub value_digests: Vec<u64>,
    pub measurements: Vec<&'a ReportedMeasurement>,
}

#[derive(Default)]
pub(crate) struct DeduplicatedFile<'a> {
    pub inspections: Vec<NewMeasurements<'a>>,
    /// The imports that already have the file's other measurements.
    pub overlapping_import_ids: BTreeSet<i64>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) fn deduplicate<'a>(
    transaction: &dyn ReadTransaction,
    file: &'a ResultsFile,
) -> Result<DeduplicatedFile<'a>, StoreError> {
    let ResultsFile { path, sha256, file_stem: stem, results, .. } = file;
    let item_keys: Vec<_> =
        results.items.iter().map(|item| xxh3_64(most_specific_name_of(item).as_bytes())).collect();
    let is_file_imported = transaction.is_file_imported(sha256)?;
    let mut deduplicated_file = DeduplicatedFile::default();
    for (inspection_number, inspection) in (1..).zip(&results.inspections) {
        if inspection.measurements.is_empty() || inspection.serial.is_none() && is_file_imported {
            continue;
        }
        // A part with no serial number is named after its file. The file's hash is added because
        // many programs give every file the same name.
        let serial = inspection.serial.clone().unwrap_or_else(|| {
            format!("{stem}~{}#{inspection_number}", sha256.get(..4).unwrap_or_default())
        });
        let stored_inspections = transaction.inspection_fingerprints(&serial)?;
        let digest_by_key = value_digest_by_item_key(inspection, &item_keys)?;
        let mut value_digests: Vec<_> = digest_by_key.values().copied().collect();
        value_digests.sort_unstable();
        value_digests.dedup();

        let is_duplicate = |earlier_inspection: &InspectionFingerprint| {
            earlier_inspection.sha256 == *sha256
                || earlier_inspection.value_digests == value_digests
        };
        // An undated sheet that goes back to its earlier values has been filled in again.
        let is_changed_back = |&index: &usize| {
            let original = &stored_inspections[index];
            let is_later_version = |later: &InspectionFingerprint| {
                later.file_path == *path && later.import_id != original.import_id
            };
            inspection.traceability.time.is_none()
                && !is_file_imported
                && original.file_path == *path
                && stored_inspections[index..].iter().any(is_later_version)
        };
        if let Some(index) = stored_inspections
            .iter()
            .rposition(is_duplicate)
            .filter(|index| !is_changed_back(index))
        {
            let original_inspection = &stored_inspections[index];
            deduplicated_file.overlapping_import_ids.insert(original_inspection.import_id);
            let is_measured_since = index + 1 < stored_inspections.len();
            if is_measured_since
                && original_inspection.file_path != *path
                && inspection.traceability.time.is_none()
            {
                let message = format!(
                    "serial number {serial} was not added: its values are the same as in {}, \
                     and it has been measured again since",
                    original_inspection.file_path
                );
                let warning = Diagnostic::warning(codes::OLD_VALUES_REPEATED, message);
                deduplicated_file
                    .warnings
                    .push(warning.with_advice("if it is a new inspection, give it a date", []));
            }
            continue;
        }
        deduplicated_file.warnings.extend(reused_serial_warning(inspection, &stored_inspections));

        // A sheet that is filled in over several days still has its old values.
        let mut measurements: Vec<_> = inspection.measurements.iter().collect();
        if let Some(earlier_version) = stored_inspections
            .iter()
            .rfind(|earlier_inspection| earlier_inspection.file_path == *path)
        {
            let stored_digests: FxHashSet<_> = earlier_version.value_digests.iter().collect();
            measurements.retain(|measurement| {
                !stored_digests.contains(&digest_by_key[&item_keys[measurement.item_index]])
            });
            if measurements.len() < inspection.measurements.len() {
                deduplicated_file.overlapping_import_ids.insert(earlier_version.import_id);
            }
        }
        if !measurements.is_empty() {
            deduplicated_file.inspections.push(NewMeasurements {
                inspection,
                serial,
                value_digests,
                measurements,
            });
        }
    }
    deduplicated_file.warnings.dedup();
    Ok(deduplicated_file)
}

/// Warns if the inspection's serial number is stored under other lots, but not under its own.
fn reused_serial_warning(
    inspection: &Inspection,
    stored_inspections: &[InspectionFingerprint],
) -> Option<Diagnostic> {
    let lot = inspection.lot.as_ref()?;
    let other_lot = stored_inspections.last()?.lot.as_ref()?;
    let mut stored_lots =
        stored_inspections.iter().flat_map(|earlier_inspection| &earlier_inspection.lot);
    if stored_lots.any(|stored_lot| stored_lot.eq_ignore_ascii_case(lot)) {
        return None;
    }
    let message = format!(
        "lot {lot} reuses serial numbers of lot {other_lot}, so they are treated as different parts"
    );
    Some(Diagnostic::warning(codes::SERIAL_IN_OTHER_LOT, message))
}

/// Hashes each item's values, by the item's key.
///
/// The same values give the same hash, whichever file they are in and however it was saved.
/// The hashes are stored, so their input must not change.
fn value_digest_by_item_key(
    inspection: &Inspection,
    item_keys: &[u64],
) -> Result<FxHashMap<u64, u64>, StoreError> {
    let Inspection { lot, revision, traceability, .. } = inspection;
    let header_fields = (lot, revision, &traceability.time, &traceability.operator);
    let mut seed = xxh3_64(&serde_json::to_vec(&header_fields)?);
    // The same values with evidence against them are not a duplicate.
    if inspection.reported_status.and_then(ReportedStatus::conforms) == Some(false) {
        seed = xxh3_64_with_seed(b"fail", seed);
    }
    for hold in &inspection.holds {
        seed = xxh3_64_with_seed(hold.quoted_text.as_bytes(), seed);
    }
    let mut digest_by_key = FxHashMap::default();
    let mut json = Vec::new();
    for measurement in &inspection.measurements {
        let detail_fields = measurement.details.as_ref().map(|details| {
            (
                details.min.as_ref().map(Decimal::from),
                details.max.as_ref().map(Decimal::from),
                details.bonus.as_ref().map(Decimal::from),
                &details.text_result,
                &details.traceability.time,
                &details.nonconformance_number,
            )
        });
        let hashed_fields = (
            measurement.value.as_ref().map(|value| Decimal::from(&value.without_trailing_zeros())),
            measurement.unit.as_ref().map(Unit::name),
            measurement.reported_status.map(|status| status.name()),
            detail_fields,
        );
        json.clear();
        serde_json::to_writer(&mut json, &hashed_fields)?;
        if let Some(hold) = measurement.details.as_ref().and_then(|details| details.hold.as_ref()) {
            json.extend(hold.quoted_text.bytes().chain([b'!']));
        }
        // A sum does not depend on the order of the rows.
        let key = item_keys[measurement.item_index];
        let sum: &mut u64 = digest_by_key.entry(key).or_default();
        *sum = sum.wrapping_add(xxh3_64_with_seed(&json, seed ^ key));
    }
    Ok(digest_by_key)
}
