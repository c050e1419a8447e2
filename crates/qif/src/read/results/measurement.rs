//! Converts a characteristic measurement to a `ReportedMeasurement`, and each lower segment of a
//! composite frame to another.

use hextag_diagnostic::Diagnostic;
use hextag_measurement::{ReportedMeasurement, ReportedStatus};
use hextag_model::{CharacteristicFamily, CharacteristicKind};
use hextag_xml::Node;

use super::measured_item::{ItemKeyPart, ResolvedItem, quantity_kind_of};
use super::numbers::MeasuredNumbers;
use super::{PartMeasurementList, ResultsReader};
use crate::attributes::{self, QifAttributes};
use crate::codes;
use crate::elements::{element_error, parse_boolean};
use crate::files::ObjectList;
use crate::ids::id_of;
use crate::measurements::{is_feature_list, parse_status};
use crate::read::aspects::characteristic_type_name;
use crate::read::name_to_words;

/// A measurement whose references have been followed.
pub(super) struct ResolvedMeasurement<'a> {
    node: Node<'a>,
    /// The measured feature, if there is exactly one.
    feature: Option<Node<'a>>,
    /// The `ActualComponentId` of the measurement, or else of its feature.
    pub actual_component_reference: Option<Node<'a>>,
    device_references: Option<Node<'a>>,
    has_segments: bool,
    error: Option<Diagnostic>,
}

/// The 2 of `SecondCompositeSegmentPositionMeasurement`.
fn segment_number(name: &str) -> Option<usize> {
    let name_prefixes = ["SecondComposite", "ThirdComposite", "FourthComposite"];
    Some(name_prefixes.iter().position(|prefix| name.starts_with(prefix))? + 2)
}

impl<'a> ResultsReader<'a, '_> {
    /// Follows the references of `node`, and makes the key of its measured item.
    pub(super) fn resolve_measurement(&mut self, node: Node<'a>) -> ResolvedMeasurement<'a> {
        let (mut item, mut features) = (None, None);
        let mut measurement = ResolvedMeasurement {
            node,
            feature: None,
            actual_component_reference: None,
            device_references: None,
            has_segments: false,
            error: None,
        };
        for child in node.children() {
            match child.name() {
                "CharacteristicItemId" => item = Some(child),
                "ActualComponentId" => measurement.actual_component_reference = Some(child),
                "MeasurementDeviceIds" => measurement.device_references = Some(child),
                name if is_feature_list(name) => features = Some(child),
                name => measurement.has_segments |= segment_number(name).is_some(),
            }
        }
        let files = self.model_reader.files;
        let key = &mut self.measured_items.current_key;
        let item = item.ok_or_else(|| {
            element_error(codes::MISSING_ELEMENT, node, "has no <CharacteristicItemId>")
        });
        key.clear();
        key.push(match item.and_then(|id| files.resolve(id, ObjectList::CharacteristicItem)) {
            Ok(item) => ItemKeyPart::Item(item),
            Err(error) => {
                measurement.error = Some(error);
                ItemKeyPart::Type(characteristic_type_name(node))
            }
        });
        for (nth, id) in features.into_iter().flat_map(Node::children).enumerate() {
            let key_part = self.measured_features.resolve(files, id).and_then(|feature| {
                measurement.feature = (nth == 0).then_some(feature);
                Ok(match feature.child("FeatureItemId") {
                    Some(id) => {
                        Some(ItemKeyPart::FeatureItem(files.resolve(id, ObjectList::FeatureItem)?))
                    }
                    None => feature.text_at("FeatureName").map(ItemKeyPart::FeatureName),
                })
            });
            match key_part {
                Ok(key_part) => key.extend(key_part),
                Err(error) => _ = measurement.error.get_or_insert(error),
            }
        }
        for child in measurement.feature.into_iter().flat_map(Node::children) {
            match child.name() {
                "ActualComponentId" => {
                    _ = measurement.actual_component_reference.get_or_insert(child)
                }
                "MeasurementDeviceIds" => _ = measurement.device_references.get_or_insert(child),
                _ => {}
            }
        }
        measurement
    }

    /// Adds one measurement for each segment of `measurement`, which must be the last one resolved.
    pub(super) fn add_measurements(
        &mut self,
        measurement: ResolvedMeasurement<'a>,
        part_measurements: &mut PartMeasurementList,
    ) {
        let ResolvedMeasurement { node, has_segments, .. } = measurement;
        let first_index = part_measurements.measurements.len();
        self.read_segment_measurement(
            &measurement,
            node,
            has_segments.then_some(1),
            part_measurements,
        );
        if !has_segments {
            return;
        }
        for segment_node in node.children() {
            let Some(number) = segment_number(segment_node.name()) else { continue };
            self.read_segment_measurement(
                &measurement,
                segment_node,
                Some(number),
                part_measurements,
            );
            if let [first_segment, .., lower_segment] =
                &mut part_measurements.measurements[first_index..]
                && let Some(details) = &first_segment.details
            {
                let lower_details = lower_segment.details_mut();
                lower_details.traceability.clone_from(&details.traceability);
                lower_details.nonconformance_number.clone_from(&details.nonconformance_number);
            }
        }
    }

    fn read_segment_measurement(
        &mut self,
        measurement: &ResolvedMeasurement<'a>,
        segment_node: Node<'a>,
        segment: Option<usize>,
        part_measurements: &mut PartMeasurementList,
    ) {
        let files = self.model_reader.files;
        let node = measurement.node;
        let measurement_device =
            measurement.device_references.and_then(|list| self.device_names.names_in(files, list));
        let key_length = self.measured_items.current_key.len();
        self.measured_items.current_key.extend(segment.map(ItemKeyPart::Segment));
        let item = if let ItemKeyPart::Item(item) = self.measured_items.current_key[0] {
            Some(item)
        } else {
            None
        };
        let (item_index, resolved_item) =
            self.measured_items.find_or_add(self.model_reader, &mut self.device_names);
        let mut reported = ReportedMeasurement {
            item_index,
            source_location: format!("line {}", segment_node.line()),
            ..ReportedMeasurement::default()
        };

        let mut error = measurement.error.clone().or_else(|| resolved_item.feature_error.clone());
        let mut keep_first_error =
            |outcome: Result<(), Diagnostic>| error = error.take().or(outcome.err());
        let kind = measurement_kind(node, item).map_err(|error| keep_first_error(Err(error))).ok();
        let mut numbers = MeasuredNumbers::new(files, kind.and_then(quantity_kind_of));
        for child in segment_node.children() {
            keep_first_error(match child.name() {
                "CharacteristicItemId" => Ok(()),
                "Status" => read_status(child, &mut reported),
                "Attributes" if self.model_reader.is_tagged_by_hextag => {
                    restore_from_attributes(segment_node, &mut reported)
                }
                _ => numbers.read_child(child).and_then(|is_number| {
                    if is_number {
                        Ok(())
                    } else {
                        read_text_child(child, kind, resolved_item, &mut reported)
                    }
                }),
            });
        }
        if resolved_item.needs_feature_size
            && let Some(feature) = measurement.feature
        {
            keep_first_error(numbers.read_feature_size(
                feature,
                resolved_item.measured_item.features.first().and_then(|feature| feature.size_mm),
            ));
        }
        numbers.store_in(resolved_item, &mut reported);
        if let Some(error) = error {
            reported.details_mut().read_error = Some(error.message().to_string());
        }
        if !self.exclusion_reason_by_id.is_empty()
            && let Some(reason) = id_of(node).and_then(|id| self.exclusion_reason_by_id.get(&id))
        {
            reported.details_mut().exclusion_reason = Some(reason.clone());
        }
        part_measurements.devices.push(measurement_device.or_else(|| resolved_item.device.clone()));
        part_measurements.measurements.push(reported);
        self.measured_items.current_key.truncate(key_length);
    }
}

/// The type of `measurement`, which must be that of its item.
fn measurement_kind(
    measurement: Node,
    item: Option<Node>,
) -> Result<CharacteristicKind, Diagnostic> {
    let name = measurement.name();
    let stem = name.strip_suffix("Measurement").or(name.strip_suffix("Actual")).unwrap_or(name);
    let kind = stem.strip_suffix("Characteristic").and_then(CharacteristicKind::from_camel_name);
    match item.filter(|item| item.name().strip_suffix("Item") != Some(stem)) {
        Some(item) => Err(element_error(
            codes::TYPE_MISMATCH,
            measurement,
            format_args!("has an item of a different type, on line {}", item.line()),
        )),
        None => kind.ok_or_else(|| {
            element_error(
                codes::UNEXPECTED_ELEMENT,
                measurement,
                "is not a type of measurement that QIF defines",
            )
        }),
    }
}

fn read_status(node: Node, reported: &mut ReportedMeasurement) -> Result<(), Diagnostic> {
    let choice = node.children().next().unwrap_or(node);
    let word = choice.text();
    reported.reported_status = parse_status(&word);
    match reported.reported_status {
        None if choice.name() == "OtherCharacteristicStatus" => {
            reported.reported_status = Some(ReportedStatus::Undefined);
            add_comment(reported, &format!("status: {word}"));
        }
        None if !word.is_empty() => {
            return Err(element_error(
                codes::INVALID_VALUE,
                choice,
                format_args!("is `{word}`, which QIF does not define"),
            ));
        }
        _ => {}
    }
    Ok(())
}

fn add_comment(reported: &mut ReportedMeasurement, text: &str) {
    append_text(&mut reported.details_mut().comment, text);
}

fn append_text(joined_text: &mut Option<String>, text: &str) {
    *joined_text = Some(
        joined_text
            .take()
            .map_or_else(|| text.to_owned(), |joined_text| format!("{joined_text}; {text}")),
    );
}

/// Reads a child of a measurement that holds words rather than numbers.
fn read_text_child(
    node: Node,
    kind: Option<CharacteristicKind>,
    resolved_item: &ResolvedItem,
    reported: &mut ReportedMeasurement,
) -> Result<(), Diagnostic> {
    let (name, text) = (node.name(), node.text());
    let is_weld = kind.is_some_and(|kind| kind.family() == CharacteristicFamily::Weld);
    match name {
        _ if is_weld && name.contains("Side") => {
            let leaves = node.descendants().filter(|leaf| !leaf.text().is_empty());
            for leaf in leaves {
                let ancestors = std::iter::successors(Some(leaf), |leaf| leaf.parent());
                let path = ancestors.take_while(|ancestor| *ancestor != node);
                let phrase = path.fold(leaf.text().into_owned(), |phrase, ancestor| {
                    format!("{} {phrase}", name_to_words(ancestor.name()))
                });
                append_text(&mut reported.details_mut().text_result, &phrase);
            }
        }
        _ if text.is_empty() => {}
        "Description" => add_comment(reported, &text),
        "DatumsOk" if !parse_boolean(node)? => {
            add_comment(reported, "its datum features are out of tolerance")
        }
        "TimeStamp" => reported.details_mut().traceability.time = Some(text.into_owned()),
        "NonConformanceDesignator"
            if !["NA", "N/A"].iter().any(|placeholder| text.eq_ignore_ascii_case(placeholder)) =>
        {
            reported.details_mut().nonconformance_number = Some(text.into_owned());
        }
        "Value" => {
            let is_listed_in = |name| {
                resolved_item.nominal.is_some_and(|nominal| {
                    nominal.children_at(name).any(|value| value.text() == text)
                })
            };
            if matches!(
                reported.reported_status,
                None | Some(ReportedStatus::Undefined | ReportedStatus::NotAnalyzed)
            ) {
                match (is_listed_in("PassValues"), is_listed_in("FailValues")) {
                    (true, false) => reported.reported_status = Some(ReportedStatus::Pass),
                    (false, true) => reported.reported_status = Some(ReportedStatus::Fail),
                    _ => {}
                }
            }
            // hextag writes a number here only if its attribute has that number too.
            if reported.value.is_none() {
                reported.details_mut().text_result = Some(text.into_owned());
            }
        }
        _ => {}
    }
    Ok(())
}

/// Reads what hextag wrote into attributes because the measurement's type has no element for it.
fn restore_from_attributes(
    measurement: Node,
    reported: &mut ReportedMeasurement,
) -> Result<(), Diagnostic> {
    let attributes = QifAttributes::from_element(measurement);
    let damaged_attribute_error = |name: &str, error: &dyn std::fmt::Display| {
        element_error(
            codes::DAMAGED_ATTRIBUTE,
            measurement,
            format_args!("has a damaged {name}: {error}"),
        )
    };
    if let Some(text) = attributes.get(attributes::MEASUREMENT_DETAILS) {
        let stored_details: hextag_stored::StoredDetails = serde_json::from_str(text)
            .map_err(|error| damaged_attribute_error(attributes::MEASUREMENT_DETAILS, &error))?;
        reported.details = Some(Box::new(stored_details.into()));
    }
    if let Some(text) = attributes.get(attributes::MEASUREMENT_UNIT) {
        reported.unit = serde_json::from_str::<Option<hextag_stored::Unit>>(text)
            .map(|unit| unit.map(Into::into))
            .map_err(|error| damaged_attribute_error(attributes::MEASUREMENT_UNIT, &error))?;
    }
    if let Some(text) = attributes.get(attributes::MEASURED_VALUE) {
        reported.value = Some(
            text.parse()
                .map_err(|error| damaged_attribute_error(attributes::MEASURED_VALUE, &error))?,
        );
    }
    Ok(())
}
