//! Everything that is recorded of one part: its measurements, their verdicts, and which of them count.

#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::rc::Rc;

use hextag_ledger::{EventId, HistoryPoint, Timeline};
use hextag_mbc::InstanceUuid;
use hextag_measurement::{
    EvaluatedMeasurement, Hold, MeasuredItem, Overrule, ReportHeader, ReportedMeasurement,
    ReportedStatus, Traceability, Verdict, VerdictNote,
};
use hextag_model::Unit;
use rustc_hash::FxHashMap;

use crate::file_warning::FileWarning;
use crate::judge::{JudgingContext, MeasuredSize, judge, judge_overruled, value_and_extremes};
use crate::matching::InstanceMatch;
use crate::snapshot::{BonusSizeDimension, RequirementSnapshot};
use crate::time::compare_times;
use crate::unmatched_reason::UnmatchedReason;

/// One inspection of one part, without its measurements.
#[derive(Debug, Default)]
pub struct InspectionRecord {
    pub import_id: i64,
    /// The first import of the command that added it.
    pub first_import_id_of_command: i64,
    pub file_path: String,
    pub warnings: Vec<FileWarning>,
    pub lot: Option<String>,
    pub traceability: Traceability,
    /// The file's verdict on the whole part.
    pub reported_status: Option<ReportedStatus>,
    pub report_header: ReportHeader,
    pub holds: Vec<Hold>,
    /// Whether release 1 stored it. Only evidence of a failure then holds its part, so that a part that was signed off as good does not become incomplete.
    pub predates_holds: bool,
    /// Why its values replace failed ones.
    pub replacement_reason: Option<String>,
}

/// A measured item as its file describes it, and the instance that it was matched to.
#[derive(Debug)]
pub struct ItemRecord {
    pub measured_item: MeasuredItem,
    /// The revision against which the item was measured.
    pub revision: Option<String>,
    /// The point in the ledger's history at which that revision's requirements were last altered.
    pub history_point: HistoryPoint,
    /// The ledger's last event at that revision. Older stores do not have it.
    pub ledger_event: Option<EventId>,
    /// The match, or the reason why there is none.
    pub match_result: Result<InstanceMatch, UnmatchedReason>,
}

#[derive(Debug)]
pub struct MeasurementRecord {
    pub inspection: Rc<InspectionRecord>,
    pub item: Rc<ItemRecord>,
    pub reported: ReportedMeasurement,
    /// The same measurement in the requirement's unit, with its verdict.
    pub evaluated: EvaluatedMeasurement,
    /// Whether the measurement counts toward the part's verdict, because it is from the latest
    /// inspection of its instance.
    pub counts_toward_verdict: bool,
}

#[derive(Debug)]
pub struct PartRecord {
    pub serial: String,
    pub lot: Option<String>,
    /// The inspections, in the order of import.
    pub inspections: Vec<Rc<InspectionRecord>>,
    pub measurements: Vec<MeasurementRecord>,
    /// How many failed measurements have this serial number, but name no lot. This is 0 unless
    /// several lots have the serial number.
    pub failure_count_without_lot: usize,
    pub overrules: Vec<Overrule>,
}

impl ItemRecord {
    /// The point of the ledger's history, as it is today, against which the item was measured.
    pub fn locate_in(&self, timeline: &Timeline) -> HistoryPoint {
        timeline.locate(self.ledger_event, self.history_point, self.revision.as_deref())
    }

    /// Whether it matches no instance, and its name is not marked to be ignored.
    pub fn needs_mapping(&self) -> bool {
        !matches!(self.match_result, Ok(_) | Err(UnmatchedReason::Ignored))
    }

    pub fn snapshot(&self) -> Option<&RequirementSnapshot> {
        self.match_result.as_ref().ok().map(|instance_match| &instance_match.snapshot)
    }

    pub fn instance_uuid(&self) -> Option<&str> {
        self.match_result.as_ref().ok().map(|instance_match| instance_match.instance_uuid.as_str())
    }
}

impl MeasurementRecord {
    /// A measurement for [`PartRecord::new`] to judge.
    pub fn unjudged(
        inspection: Rc<InspectionRecord>,
        item: Rc<ItemRecord>,
        reported: ReportedMeasurement,
    ) -> Self {
        Self {
            inspection,
            item,
            reported,
            evaluated: EvaluatedMeasurement::default(),
            counts_toward_verdict: false,
        }
    }

    pub fn snapshot(&self) -> Option<&RequirementSnapshot> {
        self.item.snapshot()
    }

    pub fn instance_uuid(&self) -> Option<&str> {
        self.item.instance_uuid()
    }

    /// The measurement's time, device and operator. Any that is missing is taken from the
    /// inspection.
    pub fn traceability(&self) -> Traceability {
        let fallback = &self.inspection.traceability;
        let Some(details) = &self.reported.details else { return fallback.clone() };
        let Traceability { time, device, operator } = &details.traceability;
        Traceability {
            time: time.as_ref().or(fallback.time.as_ref()).cloned(),
            device: device.as_ref().or(fallback.device.as_ref()).cloned(),
            operator: operator.as_ref().or(fallback.operator.as_ref()).cloned(),
        }
    }

    fn time(&self) -> Option<&str> {
        self.reported
            .details
            .as_ref()
            .and_then(|details| details.traceability.time.as_deref())
            .or(self.inspection.traceability.time.as_deref())
    }

    pub(crate) fn can_count_toward_verdict(&self) -> bool {
        self.reported
            .details
            .as_ref()
            .is_none_or(|details| !details.is_duplicate_entry && details.exclusion_reason.is_none())
    }

    fn is_covered_by(&self, overrule: &Overrule) -> bool {
        let parse = |uuid: &str| uuid.parse::<InstanceUuid>().ok();
        let target = overrule.target_uuid.as_deref().and_then(parse);
        self.inspection.import_id <= overrule.last_import_id
            && target.zip(self.instance_uuid().and_then(parse)).is_some_and(|(target, instance)| {
                target == instance
                    || target.extension.is_empty() && target.base_uuid == instance.base_uuid
            })
    }

    fn needs_size_for_bonus(&self) -> bool {
        self.snapshot().is_some_and(|snapshot| !snapshot.bonus_sizes.is_empty())
    }

    fn is_from_same_inspection(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.inspection, &other.inspection)
    }
}

impl PartRecord {
    /// Judges the measurements, which must be in the order in which they were imported.
    pub fn new(
        serial: String,
        lot: Option<String>,
        inspections: Vec<Rc<InspectionRecord>>,
        mut measurements: Vec<MeasurementRecord>,
        overrules: Vec<Overrule>,
    ) -> Self {
        for index in indices_that_count_toward_verdict(&measurements) {
            measurements[index].counts_toward_verdict = true;
        }
        judge_all(&mut measurements, &overrules);
        Self { serial, lot, inspections, measurements, failure_count_without_lot: 0, overrules }
    }
}

/// The latest inspection of one instance that has been seen so far.
#[derive(Default)]
struct LatestInspection<'a> {
    measurement_indices: Vec<usize>,
    /// The last time that was stated. A measurement with no time leaves this unchanged.
    time: Option<&'a str>,
}

/// For each instance, the measurements of its latest inspection: by the point in the ledger's
/// history, then by time, and then by the order of import.
fn indices_that_count_toward_verdict(measurements: &[MeasurementRecord]) -> Vec<usize> {
    let mut latest_by_instance: FxHashMap<&str, LatestInspection> = FxHashMap::default();
    for (index, measurement) in measurements.iter().enumerate() {
        let Some(instance_uuid) = measurement.instance_uuid() else { continue };
        if !measurement.can_count_toward_verdict() {
            continue;
        }
        let latest = latest_by_instance.entry(instance_uuid).or_default();
        let previous = latest.measurement_indices.last().map(|&index| &measurements[index]);
        // One inspection may measure several points of a feature, and all of them count.
        if let Some(previous) = previous
            && !measurement.is_from_same_inspection(previous)
        {
            let history_ordering = measurement.item.history_point.cmp(&previous.item.history_point);
            let time_ordering =
                measurement.time().zip(latest.time).and_then(|(a, b)| compare_times(a, b));
            if history_ordering.then(time_ordering.unwrap_or(Ordering::Equal)) == Ordering::Less {
                continue;
            }
            latest.measurement_indices.clear();
        }
        latest.measurement_indices.push(index);
        latest.time = measurement.time().or(latest.time);
    }
    latest_by_instance.into_values().flat_map(|latest| latest.measurement_indices).collect()
}

/// The measurements that can count, by their instance's UUID in lowercase.
type MeasurementsByInstance<'a> = FxHashMap<String, Vec<&'a MeasurementRecord>>;

fn judge_all(measurements: &mut [MeasurementRecord], overrules: &[Overrule]) {
    // A bonus needs its size to be judged first.
    let mut indices_with_bonus = Vec::new();
    for (index, measurement) in measurements.iter_mut().enumerate() {
        if measurement.needs_size_for_bonus() {
            indices_with_bonus.push(index);
        } else {
            measurement.evaluated =
                judge_measurement(measurement, &FxHashMap::default(), overrules);
        }
    }
    if !indices_with_bonus.is_empty() {
        let mut measurements_by_instance = MeasurementsByInstance::default();
        for measurement in
            measurements.iter().filter(|measurement| measurement.can_count_toward_verdict())
        {
            let uuid = measurement.instance_uuid().unwrap_or_default().to_ascii_lowercase();
            measurements_by_instance.entry(uuid).or_default().push(measurement);
        }
        let results: Vec<_> = indices_with_bonus
            .iter()
            .map(|&index| {
                judge_measurement(&measurements[index], &measurements_by_instance, overrules)
            })
            .collect();
        for (index, evaluation) in indices_with_bonus.into_iter().zip(results) {
            measurements[index].evaluated = evaluation;
        }
    }
    for index in 1..measurements.len() {
        if measurements[index].evaluated.details.is_duplicate_entry {
            let previous_verdict = measurements[index - 1].evaluated.verdict;
            let evaluation = &mut measurements[index].evaluated;
            evaluation.verdict = previous_verdict;
            evaluation.note = Some(VerdictNote::DuplicateEntry);
            evaluation.match_conflict = None;
        }
    }
}

fn judge_measurement(
    measurement: &MeasurementRecord,
    measurements_by_instance: &MeasurementsByInstance,
    overrules: &[Overrule],
) -> EvaluatedMeasurement {
    let Some(snapshot) = measurement.snapshot() else {
        return EvaluatedMeasurement {
            verdict: Verdict::NoVerdict,
            reported_status: measurement.reported.reported_status,
            ..EvaluatedMeasurement::default()
        };
    };
    let find_size = |size: &BonusSizeDimension, unit: &Unit| {
        let size_measurements =
            measurements_by_instance.get(&size.instance_uuid.to_ascii_lowercase())?;
        measured_size_for(measurement, size_measurements, unit)
    };
    let (reported, item) = (&measurement.reported, &measurement.item.measured_item);
    let own_device =
        reported.details.as_ref().and_then(|details| details.traceability.device.as_deref());
    let device = own_device.or(measurement.inspection.traceability.device.as_deref());
    let context = JudgingContext { item, snapshot, device, find_size: &find_size };
    let evaluated = judge(reported, context);
    if evaluated.verdict == Verdict::Pass {
        return evaluated;
    }
    (overrules.iter().filter(|overrule| measurement.is_covered_by(overrule)))
        .find_map(|overrule| judge_overruled(reported, context, overrule))
        .unwrap_or(evaluated)
}

/// The size that gives `measurement` its bonus. A measurement that counts uses the size that counts.
/// A superseded one uses the size from its own inspection.
fn measured_size_for(
    measurement: &MeasurementRecord,
    size_measurements: &[&MeasurementRecord],
    unit: &Unit,
) -> Option<MeasuredSize> {
    let mut values = Vec::new();
    for size in size_measurements {
        let applies = if measurement.counts_toward_verdict {
            size.counts_toward_verdict
        } else {
            size.is_from_same_inspection(measurement)
        };
        if applies
            && size.evaluated.has_usable_numbers()
            && let Some(size_unit) =
                size.snapshot().and_then(|snapshot| snapshot.requirement.unit())
        {
            let numbers = value_and_extremes(&size.evaluated);
            values.extend(numbers.filter_map(|number| size_unit.convert(number, unit)));
        }
    }
    Some(MeasuredSize {
        smallest: values.iter().min()?.clone(),
        largest: values.iter().max()?.clone(),
    })
}
