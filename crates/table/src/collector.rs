//! Groups readings into inspections, and lists each measured subject once.

use std::collections::HashMap;

use hextag_diagnostic::Diagnostic;
use hextag_measurement::{
    Inspection, MeasuredItem, MeasurementDetails, ReportedMeasurement, ReportedResults,
    ReportedStatus, Traceability,
};
use hextag_model::Part;

use crate::TableError;

/// Readings that have the same key belong to one inspection.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct InspectionKey {
    pub part: Option<String>,
    pub serial: Option<String>,
    pub lot: Option<String>,
    pub revision: Option<String>,
    pub time: Option<String>,
    /// The part's position in the file, which tells apart parts that have no serial number.
    pub ordinal: usize,
}

#[derive(Default)]
pub(crate) struct ResultsCollector {
    results: ReportedResults,
    /// The indices of the subjects, keyed by all their names. Subjects with the same names differ
    /// in their limits.
    subjects: HashMap<Vec<String>, Vec<usize>>,
    inspections: HashMap<InspectionKey, usize>,
    /// For each subject that was measured with no serial number, the sheet that measured it.
    pub sheet_without_serial: HashMap<usize, Option<std::sync::Arc<str>>>,
}

/// Bounds the search among subjects of the same name. A column of changing limits can make many.
const MAX_SAME_NAME_SEARCH: usize = 64;

impl ResultsCollector {
    pub fn warn(&mut self, line: Option<u32>, message: String) {
        let warning = Diagnostic::warning(hextag_diagnostic::Code::UNCODED, message).at_line(line);
        if self.results.warnings.last() != Some(&warning) {
            self.results.warnings.push(warning);
        }
    }

    pub fn part_mut(&mut self) -> &mut Part {
        &mut self.results.part
    }

    /// Returns the index of `subject`, adding it if it is new.
    pub fn intern_subject(&mut self, subject: MeasuredItem) -> usize {
        let features = subject.features.iter().map(|feature| &feature.name);
        let names =
            subject.uuids.iter().chain(&subject.labels).chain(&subject.names).chain(features);
        let same_name =
            self.subjects.entry(names.chain(&subject.part_key).cloned().collect()).or_default();
        let subjects = &mut self.results.items;
        for &index in same_name.iter().rev().take(MAX_SAME_NAME_SEARCH) {
            if subjects[index] == subject {
                return index;
            }
        }
        same_name.push(subjects.len());
        subjects.push(subject);
        subjects.len() - 1
    }

    /// `reported` is the file's verdict on the whole part.
    pub fn add_reading(
        &mut self,
        key: InspectionKey,
        reading: ReportedMeasurement,
        reported: Option<ReportedStatus>,
    ) {
        let inspections = &mut self.results.inspections;
        let index = *self.inspections.entry(key).or_insert_with_key(|key| {
            let InspectionKey { serial, lot, revision, time, .. } = key.clone();
            let circumstances = Traceability { time, ..Traceability::default() };
            inspections.push(Inspection {
                serial,
                lot,
                revision,
                traceability: circumstances,
                ..Inspection::default()
            });
            inspections.len() - 1
        });
        inspections[index].reported_status = reported.or(inspections[index].reported_status);
        inspections[index].measurements.push(reading);
    }

    /// `empty_message` becomes the error if there is no reading.
    pub fn finish(self, empty_message: &str) -> Result<ReportedResults, TableError> {
        let mut results = self.results;
        let Some(first) = results.inspections.first() else {
            return Err(TableError::no_results(empty_message));
        };
        if results.inspections.iter().all(|inspection| inspection.revision == first.revision) {
            results.part.revision.clone_from(&first.revision);
        }
        let part = results.items.iter().find_map(|subject| subject.part_key.clone());
        if results
            .items
            .iter()
            .all(|subject| subject.part_key.is_none() || subject.part_key == part)
        {
            for subject in &mut results.items {
                subject.part_key = None;
            }
            results.part.number = part.filter(|number| Some(number) != results.part.name.as_ref());
        } else {
            results.part = Part::default();
        }
        for inspection in &mut results.inspections {
            inspection.traceability.device =
                take_common_value(inspection, |circumstances| &mut circumstances.device);
            inspection.traceability.operator =
                take_common_value(inspection, |circumstances| &mut circumstances.operator);
            for reading in &mut inspection.measurements {
                reading.details.take_if(|details| **details == MeasurementDetails::default());
            }
        }
        Ok(results)
    }
}

/// If every reading has the same value in `field`, removes it from the readings and returns it.
fn take_common_value(
    inspection: &mut Inspection,
    field: fn(&mut Traceability) -> &mut Option<String>,
) -> Option<String> {
    let mut values = inspection
        .measurements
        .iter_mut()
        .map(|reading| field(&mut reading.details.as_mut()?.traceability).as_ref());
    let first = values.next()??.clone();
    if !values.all(|value| value == Some(&first)) {
        return None;
    }
    for details in inspection.measurements.iter_mut().filter_map(|reading| reading.details.as_mut())
    {
        *field(&mut details.traceability) = None;
    }
    Some(first)
}
