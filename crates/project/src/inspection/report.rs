//! An inspection report from a ledger and its results.

mod components;
mod face_groups;
mod holds;
mod options;

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list, count_with_noun};
use hextag_ledger::{ChangesSince, Ledger, Revision};
use hextag_measurement::{InspectedPart, InstanceResult, Verdict};
use hextag_report::DocumentFormat;

use super::part_revisions::{RevisionGroup, describe_revision, group_by_revision, revision_of};
use super::printed_formats::PRINTED_FORMATS;
use super::stored_results::{StoredResults, unmeasured_part};
use super::values::PartVerdict;
use crate::codes;
use crate::error::Error;
use crate::output::output_format;
use crate::project::Project;
use components::{evaluate_components, open_component_results};
use face_groups::{group_instances, with_grouped_faces};
use holds::hold_warnings;
pub use options::{Baseline, ReportForm, ReportHeader, ReportOptions};

const MAX_LISTED_SERIALS: usize = 5;
const MAX_LISTED_COUNTS: usize = 20;

/// What [`Project::write_report`] wrote.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct InspectionReport {
    /// The parts in the report.
    pub parts: Vec<ReportedPart>,
    /// What whoever signs the report must know. The report prints these too.
    pub warnings: Vec<Diagnostic>,
}

/// One part in an [`InspectionReport`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ReportedPart {
    /// Its serial number. This is empty for an assembly's component whose serial number nobody gave.
    pub serial: String,
    /// Its verdict on the rows that the report has.
    pub verdict: PartVerdict,
}

impl InspectionReport {
    /// A warning for the parts that have failed, and one for those that are incomplete.
    pub fn verdict_warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (verdict, code, label) in [
            (PartVerdict::Fail, codes::PART_FAILED, "failed"),
            (PartVerdict::Incomplete, codes::PART_INCOMPLETE, "incomplete"),
        ] {
            let parts = self.parts.iter().filter(|part| part.verdict == verdict);
            let serials: Vec<&str> = parts
                .map(|part| if part.serial.is_empty() { "not given" } else { &part.serial })
                .collect();
            if !serials.is_empty() {
                let serials = abbreviated_list(serials.iter(), MAX_LISTED_SERIALS);
                warnings
                    .push(Diagnostic::warning(code, format!("{label}: serial number {serials}")));
            }
        }
        warnings
    }
}

/// The revision that a partial inspection builds on.
struct ResolvedBaseline {
    changes_since: ChangesSince,
    /// The part and that revision, as the report's header names them.
    label: Option<String>,
}

impl Project {
    /// Writes an inspection report as `.xlsx`, `.pdf` or `.html`. It has a row for every instance, measured or not.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// let mut options = hextag::ReportOptions::new(hextag::ReportForm::As9102);
    /// options.parts = hextag::PartSelection::serial("1001");
    /// options.header = hextag::ReportHeader::from_toml("purchase_order = 'PO-4471'")?;
    /// let report = project.write_report("flange.hextag.json", "fair.html", &options)?;
    /// assert_eq!(report.parts[0].verdict, hextag::PartVerdict::Pass);
    /// assert!(std::fs::read_to_string(folder.path().join("fair.html"))?.contains("PO-4471"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_report(
        &self,
        ledger: impl AsRef<Path>,
        output: impl AsRef<Path>,
        options: &ReportOptions,
    ) -> Result<InspectionReport, Error> {
        let format = output_format(output.as_ref(), &PRINTED_FORMATS)?;
        self.write_report_as(ledger.as_ref(), output.as_ref(), format, options)
    }

    fn write_report_as(
        &self,
        ledger_path: &Path,
        output: &Path,
        format: DocumentFormat,
        options: &ReportOptions,
    ) -> Result<InspectionReport, Error> {
        let results = self.open_results(ledger_path)?;
        let ledger = results.ledger();
        let mut groups = group_by_revision(selected_parts(&results, options)?, ledger);
        let mut warnings = Vec::new();
        if groups.len() > 1 {
            let message = "These parts were made to different revisions. Each revision has its own pages and its own verdict.";
            warnings.push(Diagnostic::warning(codes::SEVERAL_REVISIONS, message));
        }
        let mut partial_flags = Vec::new();
        for group in &mut groups {
            warnings.extend(warnings_for_signer(group));
            let mut baseline = None;
            if let Some(wanted_baseline) = &options.baseline {
                baseline = resolve_baseline(ledger, group.revision, wanted_baseline)
                    .map_err(|error| error.in_file(ledger_path))?;
            }
            if let Some(baseline) = &baseline {
                keep_changed_and_failed_rows(&mut group.parts, baseline, options);
            }
            remove_unlisted_rows(&mut group.parts, options);
            partial_flags.push(baseline.is_some());
        }
        if options.baseline.is_some() {
            require_partial_rows(&groups, &partial_flags, ledger)
                .map_err(|error| error.in_file(ledger_path))?;
        }
        let parts: Vec<_> = groups.iter().flat_map(|group| &group.parts).collect();

        let mut component_results = Vec::new();
        if options.form == ReportForm::RecordOfAssembly {
            let assembly = revision_of(parts[0], ledger).ledger;
            component_results = open_component_results(self, assembly, ledger_path)?;
        }
        let mut components = evaluate_components(&component_results, &parts, &mut warnings)?;
        remove_unlisted_rows(&mut components, options);

        let warning_texts: Vec<_> =
            warnings.iter().map(|warning| warning.message().to_string()).collect();
        // The components come last.
        let part_lists = || groups.iter().map(|group| &group.parts).chain([&components]);
        let mut instance_lists = Vec::new();
        if options.groups_faces {
            instance_lists.extend(part_lists().map(|parts| group_instances(parts)));
        }
        let grouped_lists: Vec<_> = part_lists()
            .zip(&instance_lists)
            .map(|(parts, instances)| with_grouped_faces(parts, instances))
            .collect();
        let mut reports = Vec::new();
        for (index, (group, is_partial)) in groups.iter().zip(partial_flags).enumerate() {
            reports.push(hextag_report::InspectionReport {
                form: options.form.into(),
                parts: grouped_lists.get(index).unwrap_or(&group.parts),
                component_parts: grouped_lists.last().unwrap_or(&components),
                is_partial,
                model_file_name: group
                    .revision
                    .ledger
                    .model_file
                    .path
                    .rsplit('/')
                    .next()
                    .unwrap_or_default(),
                warnings: &warning_texts,
            });
        }
        self.save_output(output, &results.input_paths(), |out| {
            hextag_report::InspectionReport::write_together(&reports, format, out)
        })?;

        // An assembly may have no requirement of its own, and then has no verdict.
        let judged_parts = parts
            .into_iter()
            .chain(&components)
            .filter(|part| !part.instance_results.is_empty() || components.is_empty());
        let as_public = |part: &InspectedPart| ReportedPart {
            serial: part.serial.clone(),
            verdict: part.verdict().into(),
        };
        Ok(InspectionReport { parts: judged_parts.map(as_public).collect(), warnings })
    }
}

/// The parts that the options select. There is at least one.
fn selected_parts<'a>(
    results: &'a StoredResults,
    options: &ReportOptions,
) -> Result<Vec<InspectedPart<'a>>, Error> {
    let ledger = results.ledger();
    let filter = options.parts.to_part_filter();
    // An assembly may have results for its components only.
    let is_unmeasured_assembly = !ledger.bill.components.is_empty()
        && !filter.serials.is_empty()
        && !results.has_results_for(&filter)?;
    let mut parts = if is_unmeasured_assembly {
        filter.serials.iter().map(|serial| unmeasured_part(ledger, serial)).collect()
    } else {
        results.evaluated_parts(&filter)?
    };
    if !options.form.has_column_for_each_part() && parts.len() > filter.serials.len().max(1) {
        let message =
            format!("this form is for one part, but there are results for {} parts", parts.len());
        let error =
            Error::invalid_request(codes::SERIAL_NEEDED, message).in_file(&results.store_path);
        return Err(if filter.serials.is_empty() {
            error.with_advice(
                "choose one serial number from the results",
                [Action::SetSerial, Action::ListResults],
            )
        } else {
            error.with_advice(
                "that serial number is in several lots: choose the lot too",
                [Action::SetLot],
            )
        });
    }
    for part in &mut parts {
        part.report_header.update(options.header.0.clone());
    }
    Ok(parts)
}

fn warnings_for_signer(RevisionGroup { revision, parts }: &RevisionGroup) -> Vec<Diagnostic> {
    let ledger = revision.ledger;
    let mut warnings = Vec::new();
    if !revision.unrecovered_instances.is_empty() {
        let message = format!(
            "The ledger was revised by an earlier version of hextag, which did not keep {} of {}. Those rows cannot pass.",
            count_with_noun(revision.unrecovered_instances.len(), "requirement"),
            describe_revision(&ledger.bill)
        );
        warnings.push(Diagnostic::warning(codes::REVISION_INCOMPLETE, message));
    }
    if let unread_count @ 1.. = ledger.bill.unresolved_unread_annotations().count() {
        let annotations = count_with_noun(unread_count, "annotation");
        let message = format!(
            "{annotations} of the model could not be read, so this report may lack requirements."
        );
        warnings.push(Diagnostic::warning(codes::UNREAD_ANNOTATIONS, message));
    }
    let possibly_missing = ledger.bill.possibly_missing();
    if !possibly_missing.is_empty() {
        let counts = possibly_missing.iter().map(|missing| {
            format!(
                "{} may be {}X",
                missing.characteristic.tag,
                missing.equal_features.full_count()
            )
        });
        let message = format!(
            "The model has equal features with no such requirement, so this report may lack rows: {}.",
            abbreviated_list(counts, MAX_LISTED_COUNTS)
        );
        warnings.push(
            Diagnostic::warning(hextag_model::codes::EQUAL_FEATURES, message).with_advice(
                "compare each with the drawing; correct its count, or confirm it as it is",
                [Action::ConfirmRequirement {
                    tag: possibly_missing[0].characteristic.tag.to_string(),
                }],
            ),
        );
    }
    warnings.extend(parts.iter().flat_map(hold_warnings));
    let file_warnings: BTreeSet<_> =
        parts.iter().flat_map(|part| &part.warnings).map(ToString::to_string).collect();
    warnings.extend(
        file_warnings
            .into_iter()
            .map(|text| Diagnostic::warning(codes::DOUBTFUL_RESULTS_FILE, text)),
    );
    warnings
}

/// Failed, undecided and overruled rows stay even if their requirement is unchanged, so that a partial report hides no failure.
fn keep_changed_and_failed_rows(
    parts: &mut [InspectedPart],
    baseline: &ResolvedBaseline,
    options: &ReportOptions,
) {
    let rows = parts.iter().flat_map(|part| &part.instance_results);
    let failed_tags: HashSet<_> = rows
        .filter(|row| {
            row.is_required() && row.verdict() != Verdict::Pass && !row.measurements.is_empty()
                || row.verdict() == Verdict::Fail
                || row.is_overruled()
        })
        .map(InstanceResult::tag)
        .collect();
    for part in parts {
        part.instance_results.retain(|row| {
            baseline.changes_since.needs_reinspection(row.characteristic, row.instance)
                || failed_tags.contains(&row.tag())
        });
        if options.header.0.baseline.is_none() && baseline.label.is_some() {
            part.report_header.baseline.clone_from(&baseline.label);
        }
    }
}

fn remove_unlisted_rows(parts: &mut [InspectedPart], options: &ReportOptions) {
    for part in parts {
        part.instance_results
            .retain(|row| options.lists_basic_dimensions || row.is_product_requirement());
    }
}

/// `None` if `revision` is no later than the baseline, so that its parts get a full report.
fn resolve_baseline(
    ledger: &Ledger,
    revision: Revision,
    baseline: &Baseline,
) -> Result<Option<ResolvedBaseline>, Error> {
    let baseline_revision = match baseline {
        Baseline::PreviousRevision => ledger.revision_before(revision),
        Baseline::Revision(name) => Some(ledger.revision_named(name).ok_or_else(|| {
            Error::not_found(codes::NO_BASELINE, format!("the ledger has no revision {name}"))
                .with_advice(
                    format!("its revisions are: {}", ledger.revision_names().join(", ")),
                    [],
                )
        })?),
    };
    let Some(earlier) = baseline_revision.filter(|earlier| earlier.index < revision.index) else {
        return Ok(None);
    };
    Ok(Some(ResolvedBaseline {
        changes_since: ledger.changes_between(earlier.last_point, revision.last_point),
        label: earlier
            .name()
            .map(|name| format!("{}, revision {name}", earlier.ledger.bill.part.key())),
    }))
}

/// `partial_flags` says which of the groups have a baseline.
fn require_partial_rows(
    groups: &[RevisionGroup],
    partial_flags: &[bool],
    ledger: &Ledger,
) -> Result<(), Error> {
    let message = if ledger.earlier_revisions.is_empty() {
        "the ledger has never been revised, so an inspection cannot be partial".to_owned()
    } else if !partial_flags.contains(&true) {
        let revision = describe_revision(&groups[groups.len() - 1].revision.ledger.bill);
        format!(
            "the results are of {revision}, and a partial inspection needs an earlier revision to build on"
        )
    } else if groups.iter().all(|group| group.parts[0].instance_results.is_empty()) {
        "no requirement has changed since that revision, so a partial inspection has nothing to list".to_owned()
    } else {
        return Ok(());
    };
    Err(Error::invalid_request(codes::NO_BASELINE, message))
}
