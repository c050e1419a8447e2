//! Capability and control charts of stored results.

mod options;

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

use hextag_diagnostic::{abbreviated_list, count_with_noun};
use hextag_mbc::InstanceUuid;
use hextag_measurement::{MeasurementSeries, Verdict};
use hextag_model::TagClass;
use hextag_report::{ProcessCapabilityReport, statistics_json, write_json, write_statistics_text};
use hextag_spc::SpcQuery;
use serde::Serialize;

use super::printed_formats::printed_formats_and;
use super::stored_results::StoredResults;
use crate::bill::Bill;
use crate::error::Error;
use crate::output::output_format;
use crate::paths::results_store_path;
use crate::project::Project;
use crate::render::{ToJson, WriteText, to_json_string};
pub use options::{ChartKind, ChartOptions, MeasurementFilter, Subgroups};

const MAX_LISTED_TAGS: usize = 5;

/// Capability and control charts, for each instance that has results.
#[derive(Debug)]
pub struct ProcessStatistics {
    bill: Bill,
    query: SpcQuery,
    statistics: hextag_measurement::ProcessStatistics,
    /// The tags that the filter selects.
    selected_tags: Vec<String>,
}

/// The figures of one instance under one tolerance. A change of tolerance starts another series.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SeriesSummary {
    /// Its instance tag, or its tag if a pattern is pooled.
    pub tag: String,
    /// Whether the ledger still has this requirement.
    pub is_current: bool,
    /// How many parts were measured.
    pub part_count: usize,
    /// How many of them failed.
    pub failed_count: usize,
    /// The mean of the values.
    pub mean: Option<f64>,
    /// The capability index, from the variation within subgroups.
    pub cpk: Option<f64>,
    /// The performance index, from the overall variation.
    pub ppk: Option<f64>,
    /// Why an index is missing, or should not be trusted.
    pub remarks: Vec<String>,
}

impl Project {
    /// Calculates capability and a control chart for each instance. It is an error if nothing is selected.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.add_results("flange.hextag.json", &["flange-production.csv"], &Default::default())?;
    /// let mut filter = hextag::MeasurementFilter::default();
    /// filter.tags.push("PC002".into());
    /// let bore = &project.statistics("flange.hextag.json", &filter, &Default::default())?.series()[0];
    /// assert_eq!(bore.part_count, 50);
    /// assert!(bore.ppk.is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn statistics(
        &self,
        ledger: impl AsRef<Path>,
        filter: &MeasurementFilter,
        chart_options: &ChartOptions,
    ) -> Result<ProcessStatistics, Error> {
        let results = self.open_results(ledger.as_ref())?;
        let query = results.spc_query(filter, chart_options)?;
        let statistics = results.run_spc_query(&query)?;
        let selected_tags = query
            .instance_uuids
            .iter()
            .map(|uuid| results.tag_for_uuid(&uuid.to_string()))
            .collect();
        Ok(ProcessStatistics { bill: results.bill, query, statistics, selected_tags })
    }
}

impl StoredResults {
    /// Runs the query. It is an error if that gives no series.
    pub fn run_spc_query(
        &self,
        query: &SpcQuery,
    ) -> Result<hextag_measurement::ProcessStatistics, Error> {
        let statistics = self.with_store(|store| query.run(store, self.ledger()))?;
        if statistics.series.is_empty() {
            return Err(self.nothing_selected_error());
        }
        Ok(statistics)
    }
}

impl ProcessStatistics {
    /// The series, in the order of the bill.
    pub fn series(&self) -> Vec<SeriesSummary> {
        let summarize = |series: &MeasurementSeries| SeriesSummary {
            tag: series.tag.clone(),
            is_current: series.is_requirement_current,
            part_count: series.observations.len(),
            failed_count: series.verdict_count(Verdict::Fail),
            mean: series.descriptive_statistics.as_ref().ok().map(|description| description.mean),
            cpk: series.analysis.capability.for_nearer_limit.ok().map(|index| index.value),
            ppk: series.ppk(),
            remarks: series.warnings().iter().map(ToString::to_string).collect(),
        };
        self.statistics.series.iter().map(summarize).collect()
    }

    /// All the figures as JSON, with the charts' points and limits.
    pub fn to_json(&self) -> String {
        to_json_string(self)
    }

    /// Writes a report with charts as `.html`, `.pdf` or `.xlsx`, or the figures as `.json`.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let format = output_format(path, &printed_formats_and(&["json"]))?;
        let report = ProcessCapabilityReport {
            bill: &self.bill.ledger.bill,
            statistics: &self.statistics,
            scope_description: &self.scope_text(),
            warnings: &self.coverage_warnings(),
        };
        let store_path = self.bill.ledger_path().map(results_store_path);
        let mut inputs = self.bill.input_paths();
        inputs.extend(store_path.as_deref());
        self.bill.project.save_output(path, &inputs, |out| match format {
            Some(format) => report.write(format, out),
            None => write_json(&self.as_json(), out),
        })
    }

    /// Says which results the report covers, so that a selection is not mistaken for all of them.
    fn scope_text(&self) -> String {
        let query = &self.query;
        let mut filters = Vec::new();
        if !self.selected_tags.is_empty() {
            filters.push(self.selected_tags.join(", "));
        }
        if !query.serials.is_empty() {
            filters.push(format!("serial number {}", query.serials.join(", ")));
        }
        if !query.lots.is_empty() {
            filters.push(format!("lot {}", query.lots.join(", ")));
        }
        filters.extend(query.from_date.map(|date| format!("from {date}")));
        filters.extend(query.to_date.map(|date| format!("to {date}")));
        filters.extend(query.revision.as_ref().map(|revision| format!("revision {revision}")));
        let mut text = if filters.is_empty() {
            "All stored results.".to_owned()
        } else {
            format!("Only {}.", filters.join("; "))
        };
        match query.subgrouping {
            hextag_spc::Subgrouping::Individuals => {}
            hextag_spc::Subgrouping::FixedSize(size) => text += &format!(" Subgroups of {size}."),
            hextag_spc::Subgrouping::ByLot => text += " Each lot is a subgroup.",
        }
        if query.pools_instances {
            text += " The features of a pattern are pooled.";
        }
        text
    }

    /// Names the requirements that the report says nothing about.
    fn coverage_warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let tags = if self.query.instance_uuids.is_empty() {
            self.tags_without_results()
        } else {
            Vec::new()
        };
        if !tags.is_empty() {
            warnings.push(format!(
                "No results for the current requirement: {}.",
                abbreviated_list(tags.iter(), MAX_LISTED_TAGS)
            ));
        }
        if let unread_count @ 1.. = self.bill.ledger.bill.unresolved_unread_annotations().count() {
            warnings.push(format!(
                "{} of the model could not be read.",
                count_with_noun(unread_count, "annotation")
            ));
        }
        warnings
    }

    fn tags_without_results(&self) -> Vec<String> {
        let current_series =
            self.statistics.series.iter().filter(|series| series.is_requirement_current);
        let covered_uuids: HashSet<InstanceUuid> =
            current_series.filter_map(|series| series.uuid.parse().ok()).collect();
        let mut tags = Vec::new();
        for characteristic in self.bill.ledger.bill.active_characteristics() {
            for instance in &characteristic.instances {
                let mut uuid = characteristic.instance_uuid(instance);
                if self.query.pools_instances {
                    uuid.extension.feature = None;
                    uuid.extension.group = None;
                }
                let is_required = characteristic.tag_class != TagClass::General
                    && !characteristic.is_verification_waived()
                    && characteristic.requirement_for(instance).needs_verification();
                if is_required && !covered_uuids.contains(&uuid) {
                    tags.push(characteristic.instance_tag(instance).to_string());
                }
            }
        }
        tags
    }
}

impl ToJson for ProcessStatistics {
    fn as_json(&self) -> impl Serialize {
        statistics_json(&self.statistics)
    }
}

impl WriteText for ProcessStatistics {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        write_statistics_text(&self.statistics, out)
    }
}
