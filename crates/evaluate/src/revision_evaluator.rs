//! Compares a part's record with one revision of the ledger. Each instance gets a result, whether
//! or not it was measured.

use std::rc::Rc;

use hextag_diagnostic::Message;
use hextag_ledger::{Ledger, Revision, Timeline};
use hextag_mbc::InstanceUuid;
use hextag_measurement::{
    EvaluatedMeasurement, Hold, HoldKind, InspectedPart, InstanceResult, ReportHeader,
};
use hextag_model::Requirement;
use rustc_hash::FxHashMap;

use crate::amendments::AmendmentChecks;
use crate::bill_instance::BillInstance;
use crate::change_cache::ChangeCache;
use crate::holds::{PartHolds, unread_requirement_holds};
use crate::lost_requirements::LostRequirements;
use crate::record::{InspectionRecord, ItemRecord, MeasurementRecord, PartRecord};
use crate::replacement::remeasurement_remark;
use crate::updated_list::UpdatedList;

const MAX_REPEATED_FAILURES: usize = 3;

pub struct RevisionEvaluator<'a> {
    /// The ledger as it was at that revision.
    ledger: &'a Ledger,
    current_ledger: &'a Ledger,
    timeline: Rc<Timeline<'a>>,
    /// The active instances, in the order of the bill.
    instances: Vec<BillInstance<'a>>,
    /// Indices into `instances`, by current and by former UUIDs.
    index_by_uuid: FxHashMap<InstanceUuid, usize>,
    /// For a profile on several faces, the index of its first face, by its UUID with no extension.
    first_face_by_uuid: FxHashMap<InstanceUuid, usize>,
    change_cache: ChangeCache<'a>,
    unread_requirements: Vec<Hold>,
    lost_requirements: LostRequirements,
    amendment_checks: AmendmentChecks<'a>,
    updated_list: UpdatedList<'a>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InstanceIdentity {
    pub tag: String,
    pub uuid: String,
}

impl<'a> RevisionEvaluator<'a> {
    pub(crate) fn new(
        current_ledger: &'a Ledger,
        revision: Revision<'a>,
        timeline: Rc<Timeline<'a>>,
    ) -> Self {
        let ledger = revision.ledger;
        let instances: Vec<_> =
            ledger.bill.active_characteristics().flat_map(BillInstance::all_in).collect();
        let mut index_by_uuid = FxHashMap::default();
        let mut first_face_by_uuid = FxHashMap::default();
        for (index, BillInstance { characteristic, instance }) in instances.iter().enumerate() {
            let starts_face_group = std::ptr::eq(*instance, &characteristic.instances[0])
                && characteristic.is_face_group();
            for base in characteristic.current_and_former_uuids() {
                if starts_face_group {
                    first_face_by_uuid.insert(
                        InstanceUuid { base_uuid: base, extension: Default::default() },
                        index,
                    );
                }
                index_by_uuid
                    .insert(InstanceUuid { base_uuid: base, extension: instance.extension }, index);
            }
        }
        Self {
            ledger,
            current_ledger,
            timeline,
            instances,
            index_by_uuid,
            first_face_by_uuid,
            change_cache: ChangeCache::new(current_ledger, revision.last_point),
            unread_requirements: unread_requirement_holds(ledger, current_ledger),
            lost_requirements: LostRequirements::new(current_ledger),
            amendment_checks: AmendmentChecks::new(ledger, current_ledger),
            updated_list: UpdatedList::new(current_ledger, revision),
        }
    }

    fn instance_index(&self, item: &ItemRecord) -> Option<usize> {
        let uuid = item.instance_uuid()?.parse().ok()?;
        self.index_by_uuid.get(&uuid).or_else(|| self.first_face_by_uuid.get(&uuid)).copied()
    }

    /// Whether the item is one result for all the faces of a profile.
    fn is_for_all_faces(&self, item: &ItemRecord) -> bool {
        !self.first_face_by_uuid.is_empty()
            && (item.instance_uuid().and_then(|uuid| uuid.parse().ok()))
                .is_some_and(|uuid| self.first_face_by_uuid.contains_key(&uuid))
    }

    /// The item's instance in this revision. `None` if the item is unmatched or the instance retired.
    pub fn active_instance_for(&self, item: &ItemRecord) -> Option<BillInstance<'a>> {
        self.instance_index(item).map(|index| self.instances[index])
    }

    /// The tag and UUID that the item's instance has in this revision. A retired instance keeps its stored
    /// tag and UUID.
    pub fn instance_identity_for(&self, item: &ItemRecord) -> Option<InstanceIdentity> {
        Some(match self.active_instance_for(item) {
            Some(BillInstance { characteristic, .. }) if self.is_for_all_faces(item) => {
                InstanceIdentity {
                    tag: characteristic.tag.to_string(),
                    uuid: characteristic.uuid.to_string(),
                }
            }
            Some(instance) => InstanceIdentity {
                tag: instance.tag().to_string(),
                uuid: instance.uuid().to_string(),
            },
            None => InstanceIdentity {
                tag: item.snapshot()?.tag.clone(),
                uuid: item.instance_uuid()?.to_owned(),
            },
        })
    }

    /// Whether the item's instance still has the requirement and features against which it was
    /// measured.
    pub fn is_requirement_current(&self, item: &ItemRecord) -> bool {
        self.active_instance_for(item)
            .is_some_and(|instance| self.is_unchanged_since_measured(item, instance))
    }

    fn is_unchanged_since_measured(&self, item: &ItemRecord, instance: BillInstance<'a>) -> bool {
        let point = item.locate_in(&self.timeline);
        if !std::ptr::eq(self.current_ledger.revision_at(point).ledger, self.ledger)
            && self.amendment_checks.is_judged_otherwise(item, instance)
        {
            return false;
        }
        // The ledger may be of a branch that never had the item's revision, so the limits are compared too.
        !self.change_cache.has_changed_since(instance, point)
            && item.snapshot().is_some_and(|snapshot| {
                have_same_limits(&snapshot.requirement, instance.requirement())
            })
    }

    fn still_counts_toward_verdict(
        &self,
        measurement: &MeasurementRecord,
        instance: BillInstance<'a>,
    ) -> bool {
        measurement.counts_toward_verdict
            && self.is_unchanged_since_measured(&measurement.item, instance)
    }

    pub(crate) fn evaluate(&self, record: &PartRecord) -> InspectedPart<'a> {
        let mut measurements_by_instance = vec![Vec::new(); self.instances.len()];
        let mut values_by_first_face: FxHashMap<usize, Vec<_>> = FxHashMap::default();
        for measurement in &record.measurements {
            if !measurement.evaluated.details.is_duplicate_entry
                && let Some(index) = self.instance_index(&measurement.item)
            {
                if self.is_for_all_faces(&measurement.item) {
                    values_by_first_face.entry(index).or_default().push(measurement);
                } else {
                    measurements_by_instance[index].push(measurement);
                }
            }
        }
        let mut group_remark_by_index = FxHashMap::default();
        for (first_index, values) in values_by_first_face {
            let face_count = self.instances[first_index].characteristic.instances.len();
            let (values, remark) = values_for_each_face(values, face_count);
            let faces =
                measurements_by_instance.iter_mut().enumerate().skip(first_index).take(face_count);
            for (index, measurements) in faces {
                measurements.extend_from_slice(&values);
                group_remark_by_index.insert(index, remark.clone());
            }
        }
        let mut instance_results = Vec::with_capacity(self.instances.len());
        let mut shown_measurements = Vec::new();
        for (&instance, measurements) in self.instances.iter().zip(measurements_by_instance) {
            let (counted_measurements, superseded_measurements): (Vec<_>, Vec<_>) = measurements
                .into_iter()
                .partition(|measurement| self.still_counts_toward_verdict(measurement, instance));
            instance_results.push(InstanceResult {
                characteristic: instance.characteristic,
                instance: instance.instance,
                measurements: counted_measurements
                    .iter()
                    .map(|measurement| with_traceability(measurement))
                    .collect(),
                remark: self
                    .remark_for(&counted_measurements, &superseded_measurements)
                    .or_else(|| group_remark_by_index.remove(&instance_results.len()))
                    .map(|remark| Message::from(remark).to_string()),
            });
            shown_measurements.extend(counted_measurements);
        }

        // The report's header comes from the inspections whose values are shown, and only from
        // those that were measured against the newest requirements.
        let latest_history_point =
            shown_measurements.iter().map(|measurement| measurement.item.history_point).max();
        let mut header_inspections: Vec<&InspectionRecord> = Vec::new();
        let mut warnings = Vec::new();
        for inspection in &record.inspections {
            let mut shown_from_inspection = shown_measurements
                .iter()
                .filter(|measurement| Rc::ptr_eq(&measurement.inspection, inspection));
            if !inspection.warnings.is_empty() && shown_from_inspection.clone().next().is_some() {
                let warning_texts: Vec<_> =
                    inspection.warnings.iter().map(ToString::to_string).collect();
                warnings.push(format!("{}: {}.", inspection.file_path, warning_texts.join("; ")));
            }
            if shown_from_inspection
                .any(|measurement| Some(measurement.item.history_point) == latest_history_point)
            {
                header_inspections.push(inspection);
            }
        }
        let mut report_header = ReportHeader::default();
        for inspection in &header_inspections {
            report_header.update(inspection.report_header.clone());
        }
        let points = record.measurements.iter().map(|measurement| measurement.item.history_point);
        if latest_history_point.is_some() && latest_history_point < points.max() {
            report_header.report_number = None;
            report_header.drawing_revision = None;
        }
        if report_header.baseline.is_none() {
            report_header.baseline = self.baseline_of(&shown_measurements);
        }
        // Measuring one value again does not change who inspected the part.
        let main_inspection = header_inspections.iter().rev().max_by_key(|&&inspection| {
            let is_from_it =
                |shown: &&&MeasurementRecord| std::ptr::eq(&*shown.inspection, inspection);
            shown_measurements.iter().filter(is_from_it).count()
        });

        let unmatched_measurements =
            record.measurements.iter().filter(|measurement| measurement.snapshot().is_none());
        let mut holds = PartHolds::find(record, self.ledger, &self.unread_requirements);
        self.lost_requirements.hold_failures(record, &mut holds);
        self.hold_failures_retired_since_release(record, &mut holds);
        self.amendment_checks.add_holds(record, &mut holds);
        self.updated_list.add_holds(&instance_results, record, &mut holds);
        InspectedPart {
            bill: &self.ledger.bill,
            serial: record.serial.clone(),
            lot: record.lot.clone(),
            traceability: main_inspection.map(|main| main.traceability.clone()).unwrap_or_default(),
            report_header,
            unmatched_count: unmatched_measurements.count(),
            unmeasured_grouped_face_count: 0,
            holds: holds.active,
            overruled_holds: holds.overruled,
            warnings,
            instance_results,
        }
    }

    /// Retiring a released requirement does not settle its failure while the revision keeps its name.
    fn hold_failures_retired_since_release(&self, record: &PartRecord, holds: &mut PartHolds) {
        for measurement in record
            .measurements
            .iter()
            .filter(|measurement| measurement.counts_toward_verdict && measurement.is_failure())
        {
            let item = &measurement.item;
            if let Some(snapshot) = item.snapshot()
                && self.instance_index(item).is_none()
                && item.revision == self.ledger.bill.part.revision
                && !std::ptr::eq(
                    self.current_ledger.revision_at(item.locate_in(&self.timeline)).ledger,
                    self.ledger,
                )
            {
                let name = format!("{} {}", snapshot.tag, snapshot.requirement);
                holds.add(
                    Hold::new(HoldKind::UnmatchedFailure, name, "retired since it was measured"),
                    &measurement.inspection,
                    record,
                );
            }
        }
    }

    /// Names the earlier revision from which a partial first article takes its other values.
    fn baseline_of(&self, shown_measurements: &[&MeasurementRecord]) -> Option<String> {
        let part = &self.ledger.bill.part;
        let items = shown_measurements.iter().map(|measurement| &measurement.item);
        let last_point = items.clone().map(|item| item.history_point).max()?;
        let baseline_item = items
            .filter(|item| item.history_point < last_point && item.revision != part.revision)
            .max_by_key(|item| item.history_point)?;
        Some(format!("{}, {}", part.key(), describe_revision(baseline_item)))
    }

    /// What a reader should know about one instance's measurements.
    fn remark_for(
        &self,
        counted_measurements: &[&MeasurementRecord],
        superseded_measurements: &[&MeasurementRecord],
    ) -> Option<String> {
        // Such a measurement is from the latest inspection, but its requirement has changed since.
        if let Some(outdated_measurement) =
            superseded_measurements.iter().find(|measurement| measurement.counts_toward_verdict)
        {
            let revision = describe_revision(&outdated_measurement.item);
            return Some(format!("requirement changed since it was measured against {revision}"));
        }
        let Some(MeasurementRecord { item, .. }) = counted_measurements.first() else {
            return superseded_measurements.first()?.evaluated.note_text();
        };
        if !superseded_measurements.is_empty() {
            return Some(remeasurement_remark(counted_measurements, superseded_measurements));
        }
        if item.revision.is_some() && item.revision != self.ledger.bill.part.revision {
            return Some(format!("measured against {}", describe_revision(item)));
        }
        None
    }
}

/// Which of the values that were given for a whole group count on each of its faces, and a remark.
///
/// One value, or two signed deviations, are the extremes of the group. More may be the values of
/// only some faces, so they can fail the group but not pass it.
fn values_for_each_face(
    mut values: Vec<&MeasurementRecord>,
    face_count: usize,
) -> (Vec<&MeasurementRecord>, String) {
    let counted: Vec<_> = values.iter().filter(|value| value.counts_toward_verdict).collect();
    let is_signed = |value: &&&MeasurementRecord| value.evaluated.is_signed_profile_deviation;
    if counted.len() < 2 || counted.len() == 2 && counted.iter().any(is_signed) {
        return (values, format!("one result for all {face_count} faces"));
    }
    let remark = format!(
        "{} values name no face: give one for each face, or only the worst of all {face_count}",
        counted.len()
    );
    // Each face would repeat every value, and a few show well enough that the group has failed.
    values.retain(|value| value.counts_toward_verdict && value.is_failure());
    values.sort_by_key(|value| std::cmp::Reverse(value.evaluated.verdict));
    values.truncate(MAX_REPEATED_FAILURES);
    (values, remark)
}

fn have_same_limits(a: &Requirement, b: &Requirement) -> bool {
    let limits = |requirement| EvaluatedMeasurement::default().acceptance_limits(requirement);
    a == b || limits(a) == limits(b) && a.unit() == b.unit()
}

fn describe_revision(item: &ItemRecord) -> String {
    match &item.revision {
        Some(name) => format!("revision {name}"),
        None => "an earlier revision".to_owned(),
    }
}

fn with_traceability(measurement: &MeasurementRecord) -> EvaluatedMeasurement {
    let mut evaluation = measurement.evaluated.clone();
    evaluation.details.traceability = measurement.traceability();
    evaluation
}
