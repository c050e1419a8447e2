//! The verdict of each stored part, and the measurements that match nothing.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use hextag_diagnostic::{Action, Diagnostic, count_with_noun};
use hextag_evaluate::{PartEvaluator, PartRecord};
use hextag_measurement::codes::NO_UNIT;
use hextag_measurement::{Hold, ReportedStatus, Verdict};
use hextag_store::{PartFilter, sorted_serials};
use serde::Serialize;

use super::measurement::measurement_row;
use super::overrules::Overrule;
use super::replacement_reasons::MissingReasons;
use super::stored_results::StoredResults;
use super::undecided::{is_held_by_file, undecided_reason};
use super::values::PartVerdict;
use crate::codes;
use crate::error::Error;
use crate::project::ProgressStage;
use crate::render::ToJson;

const MIN_PARTS_FOR_TWO_THREADS: usize = 400;
const PARTS_PER_PROGRESS_REPORT: usize = 100;

/// One part, compared with the revision that it was made to. Its lists hold the tags of required instances.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PartSummary {
    /// Its serial number.
    pub serial: String,
    /// Its lot.
    pub lot: Option<String>,
    /// The name of the revision that it was made to.
    pub revision: Option<String>,
    /// hextag's verdict.
    pub verdict: PartVerdict,
    /// How many instances have passed.
    pub passed_count: usize,
    /// The instances that have failed.
    pub failed_tags: Vec<String>,
    /// The instances that were measured, but have no verdict.
    pub undecided_tags: Vec<String>,
    /// The instances that were not measured.
    pub unmeasured_tags: Vec<String>,
    /// What else keeps it from passing, each with the way to settle it.
    pub holds: Vec<Diagnostic>,
    /// Why each of `undecided_tags` has no verdict, with the way to settle it.
    pub undecided_reasons: Vec<Diagnostic>,
    /// Those of `undecided_tags` that only their results file keeps from passing.
    pub held_tags: Vec<String>,
    /// What a person has set aside.
    pub overrules: Vec<Overrule>,
    /// The latest verdict on the whole part that a file gave.
    reported_status: Option<ReportedStatus>,
}

/// The measurements with one name that match no instance, for one reason.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct UnmatchedGroup {
    /// What their files call them.
    pub name: String,
    /// Why they match nothing.
    pub reason: String,
    /// The stable code of that reason, such as `unmatched/unknown-name`.
    pub reason_code: String,
    /// How many there are.
    pub measurement_count: usize,
    /// The file and place of the first.
    pub first_location: String,
}

/// The verdicts of stored parts.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ResultsSummary {
    /// The parts, in order of serial number.
    pub parts: Vec<PartSummary>,
    /// The measurements that match no instance and are not marked to be ignored, in order of name.
    pub unmatched_groups: Vec<UnmatchedGroup>,
    /// How many current measurements have a verdict that their file contradicts.
    pub contradicted_status_count: usize,
    /// The imports whose values replace failures, and that have no reason.
    pub import_ids_without_reason: Vec<i64>,
    /// A warning if the ledger seems to have been put back, and one for each of those imports.
    /// It also says what a saved file leaves out.
    pub warnings: Vec<Diagnostic>,
    /// How many current measurements have no verdict because their file states no unit.
    unitless_count: usize,
}

impl ResultsSummary {
    /// How many parts have this verdict.
    pub fn part_count_with(&self, verdict: PartVerdict) -> usize {
        self.parts.iter().filter(|part| part.verdict == verdict).count()
    }

    /// Whether some part has a hold, or a value that only its results file keeps from passing.
    pub fn has_holds(&self) -> bool {
        self.parts.iter().any(|part| !part.holds.is_empty() || !part.held_tags.is_empty())
    }

    /// Adds the summary of other parts, which come after these.
    fn append(&mut self, other: Self) {
        self.parts.extend(other.parts);
        self.contradicted_status_count += other.contradicted_status_count;
        self.unitless_count += other.unitless_count;
        self.import_ids_without_reason.extend(other.import_ids_without_reason);
        self.import_ids_without_reason.sort_unstable();
        self.import_ids_without_reason.dedup();
        for warning in other.warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        let groups = &mut self.unmatched_groups;
        groups.extend(other.unmatched_groups);
        groups.sort_by(|a, b| {
            (&a.name, &a.reason_code, &a.reason).cmp(&(&b.name, &b.reason_code, &b.reason))
        });
        groups.dedup_by(|later, earlier| {
            let is_same = (&later.name, &later.reason) == (&earlier.name, &earlier.reason);
            earlier.measurement_count += if is_same { later.measurement_count } else { 0 };
            is_same
        });
    }

    /// Says what to do about the measurements that match nothing, if there are any.
    pub fn unmatched_note(&self) -> Option<Diagnostic> {
        let name = self.unmatched_groups.first()?.name.clone();
        let note =
            Diagnostic::note(codes::UNMATCHED_KEPT, "measurements that match no tag are kept");
        Some(note.with_advice("map each name to its tag", [Action::MapMeasurementName { name }]))
    }

    /// Says what to do about the measurements that have no unit, if there are any.
    pub(super) fn no_unit_note(&self) -> Option<Diagnostic> {
        if self.unitless_count == 0 {
            return None;
        }
        let measurements = count_with_noun(self.unitless_count, "measurement");
        let message = format!("{measurements} cannot be judged, because the file states no unit");
        Some(Diagnostic::note(NO_UNIT, message).with_advice(
            "remove the file, and add it again with a unit",
            [Action::UndoImport, Action::SetUnit],
        ))
    }
}

impl ToJson for PartSummary {
    fn as_json(&self) -> impl Serialize {
        #[derive(Serialize)]
        struct HoldJson<'a> {
            code: &'a str,
            message: String,
            advice: Option<String>,
        }
        fn reasons_json(reasons: &[Diagnostic]) -> Vec<HoldJson<'_>> {
            let mut json = Vec::new();
            for reason in reasons {
                json.push(HoldJson {
                    code: reason.code(),
                    message: reason.message().to_string(),
                    advice: reason.advice_text().map(ToString::to_string),
                });
            }
            json
        }
        #[derive(Serialize)]
        struct PartJson<'a> {
            serial: &'a str,
            lot: Option<&'a str>,
            revision: Option<&'a str>,
            verdict: &'static str,
            #[serde(rename = "reported")]
            reported_status: Option<&'static str>,
            #[serde(rename = "passed")]
            passed_count: usize,
            failed: &'a [String],
            undecided: &'a [String],
            unmeasured: &'a [String],
            holds: Vec<HoldJson<'a>>,
            undecided_reasons: Vec<HoldJson<'a>>,
            held: &'a [String],
            overrules: Vec<serde_json::Value>,
        }
        PartJson {
            serial: &self.serial,
            lot: self.lot.as_deref(),
            revision: self.revision.as_deref(),
            verdict: self.verdict.name(),
            reported_status: self.reported_status.map(ReportedStatus::name),
            passed_count: self.passed_count,
            failed: &self.failed_tags,
            undecided: &self.undecided_tags,
            unmeasured: &self.unmeasured_tags,
            holds: reasons_json(&self.holds),
            undecided_reasons: reasons_json(&self.undecided_reasons),
            held: &self.held_tags,
            overrules: self
                .overrules
                .iter()
                .map(|overrule| serde_json::json!(overrule.as_json()))
                .collect(),
        }
    }
}

/// Builds a [`ResultsSummary`] one part at a time, so that a large store is never in memory as a whole.
pub(crate) struct SummaryBuilder<'a> {
    results: &'a StoredResults,
    missing_reasons: MissingReasons,
    pub evaluator: PartEvaluator<'a>,
    pub parts: Vec<PartSummary>,
    /// The key is the name, the reason's code and the reason.
    unmatched_by_name_and_reason: BTreeMap<(String, String, String), UnmatchedGroup>,
    disputed_count: usize,
    unitless_count: usize,
}

impl<'a> SummaryBuilder<'a> {
    pub fn new(results: &'a StoredResults) -> Self {
        let evaluator = PartEvaluator::new(results.ledger());
        Self {
            results,
            missing_reasons: MissingReasons::default(),
            evaluator,
            parts: Vec::new(),
            unmatched_by_name_and_reason: BTreeMap::new(),
            disputed_count: 0,
            unitless_count: 0,
        }
    }

    pub fn add_part(&mut self, record: &PartRecord) {
        self.parts.push(self.part_summary(record));
        let evaluator = self.evaluator.for_part(record);
        self.missing_reasons.add_part(record, &self.evaluator);
        for measurement in &record.measurements {
            if measurement.counts_toward_verdict
                && measurement.evaluated.contradicts_reported_status()
            {
                self.disputed_count += 1;
            }
            if measurement.counts_toward_verdict
                && measurement.evaluated.note_code() == Some(NO_UNIT)
            {
                self.unitless_count += 1;
            }
            if measurement.item.needs_mapping() {
                let row = measurement_row(record, measurement, evaluator);
                let reason = row.reason.unwrap_or_default();
                let reason_code = row.reason_code.unwrap_or_default();
                let key = (row.reported_name.clone(), reason_code.clone(), reason.clone());
                let group = self.unmatched_by_name_and_reason.entry(key).or_insert_with(|| {
                    let first_place = format!("{}, {}", row.file, row.location_in_file);
                    UnmatchedGroup {
                        name: row.reported_name,
                        reason,
                        reason_code,
                        measurement_count: 0,
                        first_location: first_place,
                    }
                });
                group.measurement_count += 1;
            }
        }
    }

    pub fn finish(self) -> ResultsSummary {
        let unmatched = self.unmatched_by_name_and_reason.into_values().collect();
        ResultsSummary {
            parts: self.parts,
            unmatched_groups: unmatched,
            contradicted_status_count: self.disputed_count,
            import_ids_without_reason: self.missing_reasons.import_ids(),
            warnings: [self.results.binding_warnings.clone(), self.missing_reasons.warnings()]
                .concat(),
            unitless_count: self.unitless_count,
        }
    }

    fn part_summary(&self, record: &PartRecord) -> PartSummary {
        let part = self.evaluator.evaluate(record);
        let stated_revision = || record.measurements.last()?.item.revision.clone();
        let mut summary = PartSummary {
            serial: part.serial.clone(),
            lot: part.lot.clone(),
            revision: part.bill.part.revision.clone().or_else(stated_revision),
            verdict: part.verdict().into(),
            passed_count: 0,
            failed_tags: Vec::new(),
            undecided_tags: Vec::new(),
            unmeasured_tags: Vec::new(),
            holds: part.holds.iter().map(Hold::to_diagnostic).collect(),
            undecided_reasons: Vec::new(),
            held_tags: Vec::new(),
            overrules: (record.overrules.iter())
                .map(|overrule| self.results.public_overrule(&record.serial, &record.lot, overrule))
                .collect(),
            reported_status: record
                .inspections
                .iter()
                .rev()
                .find_map(|inspection| inspection.reported_status),
        };
        for instance_result in
            part.instance_results.iter().filter(|instance_result| instance_result.is_required())
        {
            match instance_result.verdict() {
                Verdict::Pass => summary.passed_count += 1,
                Verdict::Fail => summary.failed_tags.push(instance_result.tag()),
                Verdict::NoVerdict if instance_result.measurements.is_empty() => {
                    summary.unmeasured_tags.push(instance_result.tag())
                }
                Verdict::NoVerdict => {
                    summary.undecided_tags.push(instance_result.tag());
                    summary.undecided_reasons.extend(undecided_reason(instance_result));
                    if is_held_by_file(instance_result) {
                        summary.held_tags.push(instance_result.tag());
                    }
                }
            }
        }
        summary
    }
}

impl StoredResults {
    /// Summarizes parts that were just stored. Half of a large number are judged on a second thread.
    pub fn summarize_added(
        &self,
        ledger_path: &Path,
        mut serials: Vec<String>,
    ) -> Result<ResultsSummary, Error> {
        let project = &self.bill.project;
        let (part_count, judged_count) = (serials.len(), AtomicUsize::new(0));
        let summarize = |results: &Self, serials| {
            let mut builder = SummaryBuilder::new(results);
            results.with_known_parts(
                &PartFilter { serials, ..PartFilter::default() },
                |parts| {
                    for part in parts {
                        builder.add_part(&part);
                        let count = judged_count.fetch_add(1, Ordering::Relaxed) + 1;
                        if count == part_count || count.is_multiple_of(PARTS_PER_PROGRESS_REPORT) {
                            project.report_progress(ProgressStage::JudgingParts, count, part_count);
                        }
                    }
                },
            )?;
            Ok::<_, Error>(builder.finish())
        };
        if part_count < MIN_PARTS_FOR_TWO_THREADS {
            return summarize(self, serials);
        }
        let later_serials = serials.split_off(part_count / 2);
        std::thread::scope(|scope| {
            let later_summary =
                scope.spawn(|| summarize(&project.open_results(ledger_path)?, later_serials));
            let mut summary = summarize(self, serials)?;
            summary.append(
                later_summary.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?,
            );
            Ok(summary)
        })
    }

    pub fn summarize(&self, filter: &PartFilter) -> Result<ResultsSummary, Error> {
        let part_count = match filter.serials.len() {
            0 => self.with_read_transaction(sorted_serials)?.len(),
            selected_count => selected_count,
        };
        let mut builder = SummaryBuilder::new(self);
        self.with_parts(filter, |parts| {
            for part in parts {
                builder.add_part(&part);
                self.bill.project.report_progress(
                    ProgressStage::JudgingParts,
                    builder.parts.len(),
                    part_count,
                );
            }
        })?;
        Ok(builder.finish())
    }
}
