//! The verdict of each stored part, and the measurements that match nothing.

use std::collections::BTreeMap;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_evaluate::{PartEvaluator, PartRecord};
use hextag_measurement::{ReportedStatus, Verdict};
use hextag_store::{PartFilter, sorted_serials};
use serde::Serialize;

use super::measurement::measurement_row;
use super::stored_results::StoredResults;
use super::values::PartVerdict;
use crate::codes;
use crate::error::Error;
use crate::project::Stage;
use crate::render::ToJson;

/// One part, compared with the ledger as it is today. Its lists hold the tags of required instances.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PartSummary {
    /// Its serial number.
    pub serial: String,
    /// Its lot.
    pub lot: Option<String>,
    /// hextag's verdict.
    pub verdict: PartVerdict,
    /// How many instances have passed.
    pub passed: usize,
    /// The instances that have failed.
    pub failed: Vec<String>,
    /// The instances that were measured, but have no verdict.
    pub undecided: Vec<String>,
    /// The instances that were not measured.
    pub unmeasured: Vec<String>,
    /// The latest verdict on the whole part that a file gave.
    reported: Option<ReportedStatus>,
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
    pub count: usize,
    /// The file and place of the first.
    pub first_place: String,
}

/// The verdicts of stored parts.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ResultsSummary {
    /// The parts, in order of serial number.
    pub parts: Vec<PartSummary>,
    /// The measurements that match no instance, in order of name.
    pub unmatched: Vec<UnmatchedGroup>,
    /// How many current measurements have a verdict that their file contradicts.
    pub disputed: usize,
}

impl ResultsSummary {
    /// How many parts have this verdict.
    pub fn count(&self, verdict: PartVerdict) -> usize {
        self.parts.iter().filter(|part| part.verdict == verdict).count()
    }

    /// Says what to do about the measurements that match nothing, if there are any.
    pub fn unmatched_note(&self) -> Option<Diagnostic> {
        let name = self.unmatched.first()?.name.clone();
        let note =
            Diagnostic::note(codes::UNMATCHED_KEPT, "measurements that match no tag are kept");
        Some(note.with_advice("map each name to its tag", [Action::MapName { name }]))
    }
}

impl ToJson for PartSummary {
    fn json(&self) -> impl Serialize {
        #[derive(Serialize)]
        struct PartJson<'a> {
            serial: &'a str,
            lot: Option<&'a str>,
            verdict: &'static str,
            reported: Option<&'static str>,
            passed: usize,
            failed: &'a [String],
            undecided: &'a [String],
            unmeasured: &'a [String],
        }
        PartJson {
            serial: &self.serial,
            lot: self.lot.as_deref(),
            verdict: self.verdict.name(),
            reported: self.reported.map(ReportedStatus::name),
            passed: self.passed,
            failed: &self.failed,
            undecided: &self.undecided,
            unmeasured: &self.unmeasured,
        }
    }
}

/// Builds a [`ResultsSummary`] one part at a time, so that a large store is never in memory as a whole.
pub(crate) struct SummaryBuilder<'a> {
    pub evaluator: PartEvaluator<'a>,
    pub parts: Vec<PartSummary>,
    /// By name, code and reason.
    unmatched: BTreeMap<(String, String, String), UnmatchedGroup>,
    disputed: usize,
}

impl<'a> SummaryBuilder<'a> {
    pub fn new(results: &'a StoredResults) -> Self {
        let evaluator = PartEvaluator::new(results.ledger());
        Self { evaluator, parts: Vec::new(), unmatched: BTreeMap::new(), disputed: 0 }
    }

    pub fn add_part(&mut self, record: &PartRecord) {
        self.parts.push(self.part_summary(record));
        for measurement in &record.measurements {
            if measurement.counts && measurement.judged.contradicts_reported_status() {
                self.disputed += 1;
            }
            if measurement.snapshot().is_none() {
                let row = measurement_row(record, measurement, &self.evaluator);
                let reason = row.reason.unwrap_or_default();
                let reason_code = row.reason_code.unwrap_or_default();
                let key = (row.name.clone(), reason_code.clone(), reason.clone());
                let group = self.unmatched.entry(key).or_insert_with(|| {
                    let first_place = format!("{}, {}", row.file, row.location);
                    UnmatchedGroup { name: row.name, reason, reason_code, count: 0, first_place }
                });
                group.count += 1;
            }
        }
    }

    pub fn finish(self) -> ResultsSummary {
        let unmatched = self.unmatched.into_values().collect();
        ResultsSummary { parts: self.parts, unmatched, disputed: self.disputed }
    }

    fn part_summary(&self, record: &PartRecord) -> PartSummary {
        let part = self.evaluator.evaluate(record);
        let mut summary = PartSummary {
            serial: part.serial.clone(),
            lot: part.lot.clone(),
            verdict: part.verdict().into(),
            passed: 0,
            failed: Vec::new(),
            undecided: Vec::new(),
            unmeasured: Vec::new(),
            reported: record.inspections.iter().rev().find_map(|inspection| inspection.reported),
        };
        for line in part.instance_results.iter().filter(|line| line.is_required()) {
            match line.verdict() {
                Verdict::Pass => summary.passed += 1,
                Verdict::Fail => summary.failed.push(line.tag()),
                Verdict::NoVerdict if line.measurements.is_empty() => {
                    summary.unmeasured.push(line.tag())
                }
                Verdict::NoVerdict => summary.undecided.push(line.tag()),
            }
        }
        summary
    }
}

impl StoredResults {
    pub fn summarize(&self, filter: &PartFilter) -> Result<ResultsSummary, Error> {
        let total = match filter.serials.len() {
            0 => self.read(sorted_serials)?.len(),
            selected => selected,
        };
        let mut builder = SummaryBuilder::new(self);
        self.with_parts(filter, |parts| {
            for part in parts {
                builder.add_part(&part);
                self.bill.project.report_progress(Stage::JudgingParts, builder.parts.len(), total);
            }
        })?;
        Ok(builder.finish())
    }
}
