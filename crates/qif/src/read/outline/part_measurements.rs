//! The measurements of one part, by the plan's items.

use std::collections::BTreeSet;
use std::path::PathBuf;

use hextag_diagnostic::Diagnostic;
use hextag_measurement::ReportedStatus;
use hextag_model::QuantityKind;
use hextag_plan::expression::ExpressionValue;
use hextag_plan::outline::{ItemMeasurement, PartMeasurements, UnplannedMeasurement};
use hextag_xml::Node;

use super::error_about;
use super::items::PlanItems;
use super::matching::{ItemMatcher, UnmatchedItem};
use super::parameters::{RequestedValues, ValueRequest, read_value};
use super::rounds::Rounds;
use crate::error::Fault;
use crate::files::{QifFile, QifFiles, Section};
use crate::measurements::{
    ReportedValue, characteristic_measurements, is_repeated_zero, measured_features,
    measurement_runs, parse_status,
};
use crate::read::part;
use crate::read::results::parts::ActualParts;
use crate::units::parse_decimal;
use crate::{QifError, QifSource};

const MAX_PARTS_IN_MESSAGE: usize = 10;

pub(super) fn has_results(source: &QifSource) -> bool {
    measurement_runs(source.document().root()).next().is_some()
}

/// Collects the measurements of the items that a plan cites.
pub(super) struct MeasurementCollector<'a, 'r> {
    pub plan: &'r QifFile<'a>,
    pub files: &'r QifFiles<'a>,
    pub items: &'r PlanItems<'a, 'r>,
    pub requested_values: &'r RequestedValues,
}

impl MeasurementCollector<'_, '_> {
    pub fn collect(
        &self,
        sources: &[&QifSource],
        serial: Option<&str>,
        warnings: &mut Vec<(PathBuf, Diagnostic)>,
    ) -> Result<Option<PartMeasurements>, (PathBuf, QifError)> {
        let Some(first) = sources.first() else { return Ok(None) };
        let taken = self.items.list.iter().map(|_| Vec::new()).collect();
        let mut evidence = PartMeasurements { by_item: taken, ..PartMeasurements::default() };
        let mut serials = BTreeSet::new();
        for source in sources {
            let path = &source.main_document().path;
            if !has_results(source) {
                return Err((
                    path.clone(),
                    error_about(source.document().root(), "has no results"),
                ));
            }
            let mut source_warnings = Vec::new();
            self.read_source(source, serial, &mut serials, &mut evidence, &mut source_warnings);
            warnings.extend(source_warnings.into_iter().map(|warning| (path.clone(), warning)));
        }
        let problem = match serial {
            Some(serial) if !serials.contains(&Some(serial.to_owned())) => {
                format!("no part has the serial number {serial}")
            }
            None if serials.len() > 1 => {
                format!("choose one of {} parts with --serial", serials.len())
            }
            _ => {
                evidence.serial = serial.map(String::from).or(serials.pop_first().flatten());
                return Ok(Some(evidence));
            }
        };
        let names = serials.iter().map(|serial_number| {
            serial_number.as_deref().unwrap_or("a part with no serial number")
        });
        let names: Vec<_> = names.take(MAX_PARTS_IN_MESSAGE).collect();
        let more = if serials.len() > MAX_PARTS_IN_MESSAGE { " and more" } else { "" };
        let message = format!("{problem}: the results are of {}{more}", names.join(", "));
        let root = first.document().root();
        Err((
            first.main_document().path.clone(),
            QifError::at(measurement_runs(root).next().unwrap_or(root), message),
        ))
    }

    fn read_source(
        &self,
        source: &QifSource,
        serial: Option<&str>,
        serials: &mut BTreeSet<Option<String>>,
        evidence: &mut PartMeasurements,
        warnings: &mut Vec<Diagnostic>,
    ) {
        let files = QifFiles::new(source);
        let file = files.main_file();
        let design = part::read_part(&files);
        let name = file.loaded.file_name();
        let parts = ActualParts::new(&files, &design);
        let location_of = |node: Node| format!("{name}:{}", node.line());
        let has_several_parts = Section::ActualComponent.objects(file.root).nth(1).is_some();
        let mut matcher = ItemMatcher::new(self.files, &self.items.index_by_node, &files);
        let mut runs_without_serial = Vec::new();
        for run in measurement_runs(file.root) {
            let inspected_parts = parts.inspected_parts(run, warnings);
            let only_part =
                if let [only_part] = inspected_parts[..] { Some(only_part) } else { None };
            let serial_of = |actual: Node| {
                let serial = actual.text_at("SerialNumber").map(String::from);
                serial.or_else(|| has_several_parts.then(|| location_of(actual)))
            };
            serials.extend(inspected_parts.iter().map(|&actual| serial_of(actual)));
            let features = measured_features(run).map(|node| (node, Section::FeatureItem));
            let characteristics =
                characteristic_measurements(run).map(|node| (node, Section::CharacteristicItem));
            let mut previous = None;
            let mut rounds = Rounds::new(run);
            for (node, section) in features.chain(characteristics) {
                let actual = match node.child("ActualComponentId") {
                    Some(id) => parts.containing_part(id, &inspected_parts).ok(),
                    None => only_part,
                };
                let part = actual.and_then(serial_of);
                let is_wanted = serial.is_none() || part.as_deref() == serial;
                if part.is_none() && runs_without_serial.last() != Some(&run) {
                    runs_without_serial.push(run);
                }
                serials.insert(part);
                if previous.take().is_some_and(|first| is_point_profile_filler(first, node)) {
                    continue;
                }
                previous = Some(node);
                if !is_wanted || is_unmeasured(node) {
                    continue;
                }
                let is_feature = section == Section::FeatureItem;
                let reference =
                    node.child(if is_feature { "FeatureItemId" } else { "CharacteristicItemId" });
                let matched = match reference {
                    Some(reference) => matcher.match_item(reference, section),
                    None => Err(UnmatchedItem {
                        name: node.name().to_owned(),
                        reason: "it cites no item".to_owned(),
                    }),
                };
                match matched {
                    Ok(item) => {
                        let values = self.read_requested_values(item, node, file);
                        let measurement =
                            ItemMeasurement { source_location: location_of(node), values };
                        rounds.add(&files, node, item, measurement, &mut evidence.by_item[item]);
                    }
                    // An action measures whatever features it needs (8.4.3).
                    Err(_) if is_feature => {}
                    Err(UnmatchedItem { name, reason }) => {
                        evidence.unplanned.push(UnplannedMeasurement {
                            name,
                            source_location: location_of(node),
                            reason,
                        });
                    }
                }
            }
        }
        let warning = match (serial, &runs_without_serial[..]) {
            (Some(_), [run, ..]) => Some((run, "results that name no part were not used")),
            (None, [_, run, ..]) => {
                Some((run, "results that name no part were taken as one part's"))
            }
            _ => None,
        };
        warnings
            .extend(warning.map(|(run, message)| hextag_model::Warning::new(run.line(), message)));
        let assumes_si_lengths = |file: &QifFile| {
            matches!(file.units.declared_unit(file.root, QuantityKind::Length, true), Ok(None))
        };
        let requests_number =
            self.requested_values.values().flatten().any(|request| !request.is_token);
        if requests_number && assumes_si_lengths(file) != assumes_si_lengths(self.plan) {
            let message = "only one of the plan and these results declares a <LinearUnit>, \
                           so the other's lengths are in metres (QIF 5.18.3)";
            warnings.push(hextag_model::Warning::new(file.root.line(), message));
        }
    }

    fn read_requested_values(
        &self,
        item: usize,
        measurement: Node,
        file: &QifFile,
    ) -> Vec<Result<ExpressionValue, String>> {
        let read_one = |ValueRequest { path, is_token }: &ValueRequest| {
            read_value(measurement, path, *is_token, file, self.plan)
                .map_err(|Fault(cause)| format!("in {}, {cause}", file.loaded.file_name()))
        };
        self.requested_values.get(&item).into_iter().flatten().map(read_one).collect()
    }
}

fn read_status(node: Node) -> Option<ReportedStatus> {
    parse_status(&node.children_at("Status").next()?.text())
}

/// Whether the measurement only says that nothing was measured.
fn is_unmeasured(node: Node) -> bool {
    read_status(node) == Some(ReportedStatus::NotAnalyzed) && node.child("Value").is_none()
}

/// Whether `second` is the repeated zero that follows `first` in the same point profile item.
fn is_point_profile_filler(first: Node, second: Node) -> bool {
    let item_id_of = |node: Node| {
        let id = node.child("CharacteristicItemId")?;
        Some((id.text().into_owned(), id.attribute("xId").map(String::from)))
    };
    let value_of = |node: Node| parse_decimal(node.child("Value")?).ok();
    second.name().starts_with("PointProfile")
        && item_id_of(first) == item_id_of(second)
        && is_repeated_zero(
            ReportedValue { status: read_status(first), value: value_of(first).as_ref() },
            ReportedValue { status: read_status(second), value: value_of(second).as_ref() },
        )
}
