//! Listing and saving stored measurements. They are streamed, so that a large store is never in memory as a whole.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_evaluate::{PartEvaluator, PartRecord};
use hextag_ledger::HistoryEvent;
use hextag_mbc::{InstanceUuid, Uuid};
use hextag_measurement::InspectedPart;
use hextag_qif::QifWriteOptions;
use hextag_report::{MeasurementRow, write_json, write_measurements_csv};
use hextag_store::PartFilter;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::measurement::{Measurement, measurement_row, measurement_rows};
use super::part_revisions::{describe_revision, group_by_revision, have_same_requirements};
use super::selection::PartSelection;
use super::stored_results::StoredResults;
use super::summary::{ResultsSummary, SummaryBuilder};
use crate::bill::Bill;
use crate::codes;
use crate::error::Error;
use crate::output::output_format;
use crate::paths::results_store_path;
use crate::project::Project;
use crate::query::TagMatch;
use crate::render::ToJson;

const MAX_LISTED_SERIALS: usize = 5;

#[derive(Clone, Copy, PartialEq)]
enum ResultsFormat {
    Qif,
    #[cfg(feature = "parquet")]
    Parquet,
    Csv,
    Json,
}

const RESULTS_FORMATS: &[(&str, ResultsFormat)] = &[
    ("qif", ResultsFormat::Qif),
    #[cfg(feature = "parquet")]
    ("parquet", ResultsFormat::Parquet),
    ("csv", ResultsFormat::Csv),
    ("json", ResultsFormat::Json),
];

impl Project {
    /// The verdict of each stored part, and the measurements that match nothing.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// let summary = project.results_summary("flange.hextag.json", &Default::default())?;
    /// let second = &summary.parts[1];
    /// assert_eq!((second.serial.as_str(), second.verdict), ("1002", hextag::PartVerdict::Fail));
    /// assert_eq!(second.failed_tags, ["PC004.2"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn results_summary(
        &self,
        ledger: impl AsRef<Path>,
        parts: &PartSelection,
    ) -> Result<ResultsSummary, Error> {
        self.open_results(ledger.as_ref())?.summarize(&parts.to_part_filter())
    }

    /// The same as [`Self::results_summary`], and gives `visit` each measurement on the way.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// let mut failures = Vec::new();
    /// project.for_each_measurement("flange.hextag.json", &hextag::PartSelection::serial("1002"), |measurement| {
    ///     if measurement.verdict() == hextag::Verdict::Fail {
    ///         failures.push(measurement);
    ///     }
    /// })?;
    /// assert_eq!(failures[0].tag(), Some("PC004.2"));
    /// assert_eq!(failures[0].upper_limit(), Some("16.3".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn for_each_measurement(
        &self,
        ledger: impl AsRef<Path>,
        parts: &PartSelection,
        mut visit: impl FnMut(Measurement),
    ) -> Result<ResultsSummary, Error> {
        let results = self.open_results(ledger.as_ref())?;
        let (summary, ()) = results.stream_measurements(&parts.to_part_filter(), |stream| {
            for row in stream.rows() {
                visit(Measurement(row));
            }
        })?;
        Ok(summary)
    }

    /// Saves the measurements as `.qif`, `.csv`, `.json` or, with the feature `parquet`, as `.parquet`.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// project.save_results("flange.hextag.json", &Default::default(), "measurements.csv")?;
    /// // The headings, and 11 measurements of each of 3 parts.
    /// assert_eq!(std::fs::read_to_string(folder.path().join("measurements.csv"))?.lines().count(), 34);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save_results(
        &self,
        ledger: impl AsRef<Path>,
        parts: &PartSelection,
        output: impl AsRef<Path>,
    ) -> Result<ResultsSummary, Error> {
        self.open_results(ledger.as_ref())?
            .save_measurements(&parts.to_part_filter(), output.as_ref())
    }
}

/// Gives `print` a function that writes the measurements and the parts as JSON.
pub fn write_results_json<E: From<Error>>(
    project: &Project,
    ledger: &Path,
    parts: &PartSelection,
    print: impl FnOnce(&dyn Fn(&mut dyn Write) -> io::Result<()>) -> Result<(), E>,
) -> Result<ResultsSummary, E> {
    let results = project.open_results(ledger)?;
    let (summary, print_result) = results
        .stream_measurements(&parts.to_part_filter(), |stream| {
            print(&|out| write_json(stream, out))
        })?;
    print_result.map(|()| summary)
}

impl Bill {
    /// Every stored measurement of a characteristic or instance, across serial numbers and revisions.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// let bill = project.open_bill("flange.hextag.json")?;
    /// assert_eq!(bill.measurements_of(bill.find("PC004.2")[0])?.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn measurements_of(&self, target: TagMatch) -> Result<Vec<Measurement>, Error> {
        let Some(ledger_path) = self.ledger_path() else { return Ok(Vec::new()) };
        self.project.require_store_not_left_behind(ledger_path, &self.ledger)?;
        if !self.project.files().exists(&results_store_path(ledger_path)) {
            return Ok(Vec::new());
        }
        let characteristic = target.characteristic.0;

        let characteristics = characteristic.current_and_former_uuids().collect();
        let filter = PartFilter { characteristic_uuids: characteristics, ..PartFilter::default() };
        // The store also gives the sizes that a bonus depends on.
        let is_target = |uuid: InstanceUuid| {
            filter.characteristic_uuids.contains(&uuid.base_uuid)
                && target
                    .instance
                    .is_none_or(|instance| instance.instance.extension == uuid.extension)
        };

        let results = self.project.open_results(ledger_path)?;
        let evaluator = PartEvaluator::new(results.ledger());
        results.with_parts(&filter, |parts| {
            let mut measurements = Vec::new();
            for part in parts {
                let evaluator = evaluator.for_part(&part);
                for measurement in &part.measurements {
                    if measurement
                        .instance_uuid()
                        .and_then(|uuid| uuid.parse().ok())
                        .is_some_and(is_target)
                    {
                        measurements.push(Measurement(measurement_row(
                            &part,
                            measurement,
                            evaluator,
                        )));
                    }
                }
            }
            measurements
        })
    }
}

impl StoredResults {
    /// Runs `consume` on a stream of the parts' measurements, and summarizes all parts even if it stops early.
    fn stream_measurements<T>(
        &self,
        filter: &PartFilter,
        consume: impl FnOnce(&MeasurementStream) -> T,
    ) -> Result<(ResultsSummary, T), Error> {
        self.with_parts(filter, |parts| {
            let stream = MeasurementStream {
                parts: RefCell::new(parts),
                summary: RefCell::new(SummaryBuilder::new(self)),
            };
            let output = consume(&stream);
            let mut summary = stream.summary.into_inner();
            for part in stream.parts.into_inner() {
                summary.add_part(&part);
            }
            (summary.finish(), output)
        })
    }

    fn save_measurements(&self, filter: &PartFilter, path: &Path) -> Result<ResultsSummary, Error> {
        let format = output_format(path, RESULTS_FORMATS)?;
        let (qif_parts, warnings) = if format == ResultsFormat::Qif {
            self.parts_for_qif(filter)?
        } else {
            Default::default()
        };
        // The file is put in place only once the store has been read without an error.
        let (mut summary, file) = self.stream_measurements(filter, |stream| {
            let write_content = |out: &mut dyn Write| match format {
                ResultsFormat::Qif => self.write_qif(&qif_parts, out),
                #[cfg(feature = "parquet")]
                ResultsFormat::Parquet => {
                    hextag_report::write_measurements_parquet(stream.rows(), out)
                }
                ResultsFormat::Csv => write_measurements_csv(stream.rows(), out),
                ResultsFormat::Json => write_json(stream, out),
            };
            self.bill.project.stage_output(path, &self.input_paths(), Box::new(write_content))
        })?;
        file?.commit()?;
        summary.warnings = warnings;
        Ok(summary)
    }

    /// A QIF document states each requirement once, so it gets the parts of the latest revision.
    /// There is a warning for the parts of each other revision.
    fn parts_for_qif(
        &self,
        filter: &PartFilter,
    ) -> Result<(Vec<InspectedPart<'_>>, Vec<Diagnostic>), Error> {
        let mut parts: Vec<InspectedPart> = Vec::new();
        let mut warnings = Vec::new();
        for group in
            group_by_revision(self.evaluated_parts(filter)?, self.ledger()).into_iter().rev()
        {
            let bill = &group.revision.ledger.bill;
            if parts.first().is_none_or(|latest| have_same_requirements(latest.bill, bill)) {
                parts.extend(group.parts);
                continue;
            }
            let serials =
                abbreviated_list(group.parts.iter().map(|part| &part.serial), MAX_LISTED_SERIALS);
            let message = format!(
                "the file leaves out the parts that were made to {}: {serials}",
                describe_revision(bill)
            );
            warnings.push(Diagnostic::warning(codes::SEVERAL_REVISIONS, message).with_advice(
            "a QIF file has one set of requirements, so save those parts in a file of their own",
            [Action::SelectRevision, Action::SetSerial]));
        }
        Ok((parts, warnings))
    }

    fn write_qif(&self, parts: &[InspectedPart], out: &mut dyn Write) -> io::Result<()> {
        let ledger = self.ledger();
        let (time, _) = HistoryEvent::current_time_and_user();
        let write_options = QifWriteOptions {
            qpid: Uuid::random(),
            created_at: &time.to_string(),
            reserved_tag_numbers: &ledger.reserved_numbers,
            retired_characteristics: &[],
            output_folder: Path::new("."),
            files: self.bill.project.files(),
        };
        let bill = parts.first().map_or(&ledger.bill, |part| part.bill);
        hextag_qif::write_results(bill, parts, &write_options, out)
    }
}

/// The parts as they are read. Its fields are cells, because serde serializes through a shared reference.
struct MeasurementStream<'a> {
    parts: RefCell<&'a mut dyn Iterator<Item = PartRecord>>,
    summary: RefCell<SummaryBuilder<'a>>,
}

impl MeasurementStream<'_> {
    fn rows(&self) -> impl Iterator<Item = MeasurementRow> {
        std::iter::from_fn(|| self.parts.borrow_mut().next()).flat_map(|part| {
            let mut summary = self.summary.borrow_mut();
            summary.add_part(&part);
            measurement_rows(&part, &summary.evaluator)
        })
    }
}

impl Serialize for MeasurementStream<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let matched_rows = MatchedRows { stream: self, unmatched: RefCell::default() };
        let mut object = serializer.serialize_struct("Results", 3)?;
        object.serialize_field("measurements", &matched_rows)?;
        object.serialize_field("unmatched", &matched_rows.unmatched.into_inner())?;
        let summary = self.summary.borrow();
        object.serialize_field(
            "parts",
            &summary.parts.iter().map(ToJson::as_json).collect::<Vec<_>>(),
        )?;
        object.end()
    }
}

/// Serializes the rows that have a tag, and collects the others.
struct MatchedRows<'a, 'b> {
    stream: &'a MeasurementStream<'b>,
    unmatched: RefCell<Vec<MeasurementRow>>,
}

impl Serialize for MatchedRows<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.stream.rows().filter_map(|row| {
            if row.tag.is_none() {
                self.unmatched.borrow_mut().push(row);
                return None;
            }
            Some(row)
        }))
    }
}
