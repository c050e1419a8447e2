//! Turns stored measurements into statistics: one series for each instance and tolerance.
//!
//! Most parts are well within tolerance, and `fast_path` handles those without exact arithmetic.
//! Every other part is loaded and judged in full.

mod collector;
mod fast_path;
mod part_selection;
mod study_samples;
mod summarize;
#[cfg(test)]
mod tests;

use hextag_evaluate::PartRecord;
use hextag_ledger::Ledger;
use hextag_mbc::InstanceUuid;
use hextag_measurement::{ProcessStatistics, SampledPart};
use hextag_stats::AnalysisOptions;
use hextag_store::{PartReader, ResultsStore, StoreError};
use jiff::civil::Date;

use crate::subgroups::Subgrouping;
use collector::SeriesCollector;
use fast_path::FastPath;

/// Which measurements to analyze, and how. An empty list selects all.
#[derive(Debug, Clone, Default)]
pub struct SpcQuery {
    pub serials: Vec<String>,
    pub lots: Vec<String>,
    /// Both dates are inclusive. If either is set, parts that have no date are left out.
    pub from_date: Option<Date>,
    pub to_date: Option<Date>,
    pub revision: Option<String>,
    /// A UUID with no extension selects a whole characteristic.
    pub instance_uuids: Vec<InstanceUuid>,
    /// Whether all instances of a characteristic form one series.
    pub pools_instances: bool,
    pub subgrouping: Subgrouping,
    pub analysis_options: AnalysisOptions,
}

/// Whether a query may use the fast path. The tests turn it off, and compare the results.
#[derive(Clone, Copy, PartialEq)]
enum QueryPaths {
    FastWherePossible,
    #[cfg(test)]
    ExactOnly,
}

struct QueryOutput {
    statistics: ProcessStatistics,
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests check that both paths are taken"))]
    fast_part_count: usize,
}

impl SpcQuery {
    pub fn run(
        &self,
        store: &dyn ResultsStore,
        ledger: &Ledger,
    ) -> Result<ProcessStatistics, StoreError> {
        Ok(self.run_with(QueryPaths::FastWherePossible, store, ledger)?.statistics)
    }

    fn run_with(
        &self,
        paths: QueryPaths,
        store: &dyn ResultsStore,
        ledger: &Ledger,
    ) -> Result<QueryOutput, StoreError> {
        let reader = PartReader::new(store, ledger)?;
        let parts = self.select_parts(reader.transaction().inspection_headers(None)?);
        let mut collector = SeriesCollector::new(self, ledger, reader.transaction().exclusions()?);
        let mut fast_path = None;
        if paths == QueryPaths::FastWherePossible {
            fast_path = Some(FastPath::scan(&reader, &parts, &mut collector)?);
        }
        let mut fast_part_count = 0;
        for (part_index, selected_part) in (0..).zip(&parts) {
            if let Some(fast_path) = &mut fast_path
                && !collector.has_exclusions(&selected_part.part.serial)
                && fast_path.try_add_part(part_index, &selected_part.inspection_ids, &mut collector)
            {
                fast_part_count += 1;
            } else if let Some(record) = read_part_record(&reader, &selected_part.part)? {
                collector.add_part(part_index, &record);
            }
        }
        let parts = parts.into_iter().map(|selected_part| selected_part.part).collect();
        let decision_rules = collector.decision_rules.clone();
        let statistics = summarize::summarize(collector.finish(), parts, decision_rules, self);
        Ok(QueryOutput { statistics, fast_part_count })
    }
}

fn read_part_record(
    reader: &PartReader,
    part: &SampledPart,
) -> Result<Option<PartRecord>, StoreError> {
    let records = reader.parts_with_serial(&part.serial, part.lot.as_deref())?;
    Ok(records.into_iter().find(|record| record.lot == part.lot))
}
