//! Groups measurements into inspections, and lists each measured item once.

use std::collections::{BTreeSet, HashMap};

use hextag_diagnostic::Diagnostic;
use hextag_measurement::{
    Hold, Inspection, MeasuredItem, MeasurementDetails, ReportedMeasurement, ReportedResults,
    ReportedStatus, Traceability,
};
use hextag_model::{Decimal, Part};

/// Readings that have the same key belong to one inspection.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct InspectionKey {
    /// The part's number, or its name if the file gives no number.
    pub part_number_or_name: Option<String>,
    pub serial: Option<String>,
    pub lot: Option<String>,
    pub revision: Option<String>,
    pub time: Option<String>,
    /// The part's position in the file, which tells apart parts that have no serial number.
    pub position_in_file: usize,
}

/// Builds the results of one file, a measurement at a time.
#[derive(Default)]
pub struct ResultsCollector {
    results: ReportedResults,
    /// The indices of the items, keyed by all their names. Items with the same names differ
    /// in their limits.
    item_indices_by_names: HashMap<Vec<String>, Vec<usize>>,
    inspection_index_by_key: HashMap<InspectionKey, usize>,
    /// Most measurements belong to the same inspection as the one before.
    last_key_and_index: Option<(InspectionKey, usize)>,
    signed_item_indices: BTreeSet<usize>,
}

/// Bounds the search among items of the same name. A column of changing limits can make many such
/// items.
const MAX_SAME_NAME_ITEMS_SEARCHED: usize = 64;
/// One hold is enough to keep a part from passing, and a person reads only the first few.
const MAX_HOLDS_PER_INSPECTION: usize = 20;

impl ResultsCollector {
    /// Drops a warning that equals the one before it.
    pub fn warn(&mut self, warning: Diagnostic) {
        if self.results.warnings.last() != Some(&warning) {
            self.results.warnings.push(warning);
        }
    }

    pub fn results(&self) -> &ReportedResults {
        &self.results
    }

    pub fn add_hold(&mut self, inspection_index: usize, hold: Hold) {
        let holds = &mut self.results.inspections[inspection_index].holds;
        let is_first_of_kind = holds.iter().all(|other| other.kind != hold.kind);
        if is_first_of_kind || holds.len() < MAX_HOLDS_PER_INSPECTION && !holds.contains(&hold) {
            holds.push(hold);
        }
    }

    /// Records that an item's values are written with a sign. A negative value shows that by itself.
    pub fn mark_signed_values(&mut self, item_index: usize) {
        self.signed_item_indices.insert(item_index);
    }

    pub fn has_signed_values(&self, item_index: usize) -> bool {
        self.signed_item_indices.contains(&item_index)
    }

    pub fn part_mut(&mut self) -> &mut Part {
        &mut self.results.part
    }

    /// Returns the index of `item`, adding it if it is new.
    pub fn find_or_add_item(&mut self, item: MeasuredItem) -> usize {
        let features = item.features.iter().map(|feature| &feature.name);
        let names =
            item.uuids.iter().chain(&item.balloon_labels).chain(&item.names).chain(features);
        let same_name_indices = self
            .item_indices_by_names
            .entry(names.chain(&item.part_number_or_name).cloned().collect())
            .or_default();
        let items = &mut self.results.items;
        for &index in same_name_indices.iter().rev().take(MAX_SAME_NAME_ITEMS_SEARCHED) {
            if items[index] == item {
                return index;
            }
        }
        same_name_indices.push(items.len());
        items.push(item);
        items.len() - 1
    }

    /// `reported_status` is the file's verdict on the whole part. Returns the inspection's index.
    pub fn add_measurement(
        &mut self,
        key: InspectionKey,
        measurement: ReportedMeasurement,
        reported_status: Option<ReportedStatus>,
    ) -> usize {
        if measurement.value.as_ref().is_some_and(Decimal::is_negative) {
            self.mark_signed_values(measurement.item_index);
        }
        let index = match &self.last_key_and_index {
            Some((last_key, index)) if *last_key == key => *index,
            _ => self.find_or_add_inspection(key),
        };
        let inspection = &mut self.results.inspections[index];
        if inspection.reported_status.and_then(ReportedStatus::conforms) != Some(false) {
            inspection.reported_status = reported_status.or(inspection.reported_status);
        }
        inspection.measurements.push(measurement);
        index
    }

    fn find_or_add_inspection(&mut self, key: InspectionKey) -> usize {
        let inspections = &mut self.results.inspections;
        let index = *self.inspection_index_by_key.entry(key.clone()).or_insert_with_key(|key| {
            let InspectionKey { serial, lot, revision, time, .. } = key.clone();
            let traceability = Traceability { time, ..Traceability::default() };
            inspections.push(Inspection {
                serial,
                lot,
                revision,
                traceability,
                ..Inspection::default()
            });
            inspections.len() - 1
        });
        self.last_key_and_index = Some((key, index));
        index
    }

    /// Returns `None` if there is no measurement.
    pub fn finish(self) -> Option<ReportedResults> {
        let mut results = self.results;
        for index in self.signed_item_indices {
            results.items[index].has_signed_values = true;
        }
        let first_inspection = results.inspections.first()?;
        if results
            .inspections
            .iter()
            .all(|inspection| inspection.revision == first_inspection.revision)
        {
            results.part.revision.clone_from(&first_inspection.revision);
        }
        let first_part_key = results.items.iter().find_map(|item| item.part_number_or_name.clone());
        if results.items.iter().all(|item| {
            item.part_number_or_name.is_none() || item.part_number_or_name == first_part_key
        }) {
            for item in &mut results.items {
                item.part_number_or_name = None;
            }
            results.part.number =
                first_part_key.filter(|number| Some(number) != results.part.name.as_ref());
        } else {
            results.part = Part::default();
        }
        for inspection in &mut results.inspections {
            inspection.traceability.device =
                take_common_value(inspection, |traceability| &mut traceability.device);
            inspection.traceability.operator =
                take_common_value(inspection, |traceability| &mut traceability.operator);
            for measurement in &mut inspection.measurements {
                measurement.details.take_if(|details| **details == MeasurementDetails::default());
            }
        }
        Some(results)
    }
}

/// If every measurement has the same value in the selected field, removes it from the measurements
/// and returns it.
fn take_common_value(
    inspection: &mut Inspection,
    select_field: fn(&mut Traceability) -> &mut Option<String>,
) -> Option<String> {
    let mut values = inspection
        .measurements
        .iter_mut()
        .map(|measurement| select_field(&mut measurement.details.as_mut()?.traceability).as_ref());
    let first_value = values.next()??.clone();
    if !values.all(|value| value == Some(&first_value)) {
        return None;
    }
    for details in
        inspection.measurements.iter_mut().filter_map(|measurement| measurement.details.as_mut())
    {
        *select_field(&mut details.traceability) = None;
    }
    Some(first_value)
}
