//! Writes inspected parts as a self-contained QIF 3.0 document (QIF 3.0 §11).

mod measurement;
mod traceability;

use std::io::{self, Write};
use std::sync::Arc;

use hextag_measurement::{InspectedPart, PartVerdict};
use hextag_model::{Bill, Facet, Feature};
use hextag_xml::{Element, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{DOCUMENT_ORDER, id_list, list_element_with_count, optional_leaf};
use super::{
    DocumentEditor, NewIdBySourceId, NonQifModelFile, QifWriteOptions, compose_tagged_model,
};
use crate::QifSource;
use crate::attributes::QifAttributes;
use crate::files::{ObjectList, QifFiles};

/// Writes the characteristics of `bill`, and what was measured of them on each of `parts`.
pub fn write_results(
    bill: &Bill,
    parts: &[InspectedPart],
    options: &QifWriteOptions,
    out: &mut dyn Write,
) -> io::Result<()> {
    let source_file =
        NonQifModelFile { file_name: bill.part.key(), format_name: None, datum_features: &[] };
    let composed_document =
        compose_tagged_model(&source_file, &self_contained_bill(bill, parts), options)
            .map_err(io::Error::other)?;
    let text = String::from_utf8(composed_document.bytes).map_err(io::Error::other)?;
    let source = QifSource::from_text(text).map_err(io::Error::other)?;
    let files = QifFiles::new(&source);
    let root = files.main_file().root;
    let mut writer = DocumentEditor::new(&files, files.main_file(), NewIdBySourceId::default());
    let mut builder = ResultsBuilder::new(root, writer.last_id);

    if let Some(description) = root.child("Header/Description") {
        writer.xml_editor.set_text(description, &format!("Results for {}", bill.part.key()));
    }
    let drawing = builder.drawing_element(parts);
    let has_drawing = drawing.is_some();
    let assembly_path_id = builder.add_part_component(&mut writer, drawing);
    let elements =
        parts.iter().map(|part| builder.part_elements(part, assembly_path_id, has_drawing));
    let (runs, actuals): (Vec<_>, Vec<_>) = elements.collect::<io::Result<_>>()?;
    let sets = actuals
        .into_iter()
        .filter_map(|actual| list_element_with_count("ActualComponentSet", [actual]));
    let results = list_element_with_count("MeasurementResultsSet", runs).map(|runs| {
        Element::new("Results")
            .child(runs)
            .children(list_element_with_count("ActualComponentSets", sets))
    });

    let ResultsBuilder { devices, processes, last_id, .. } = builder;
    if let Some(devices) = list_element_with_count("MeasurementDevices", devices.elements) {
        writer.set_child(root, DOCUMENT_ORDER, Element::new("MeasurementResources").child(devices));
    }
    let processes =
        list_element_with_count("ManufacturingProcessTraceabilities", processes.elements);
    writer.xml_editor.insert(root, root.children().last(), results.into_iter().chain(processes));
    writer.xml_editor.set_attribute(root, "idMax", &last_id.to_string());
    out.write_all(&writer.xml_editor.into_bytes())
}

/// The characteristics that are active or were measured. Each gets an annotation id of its own, and
/// none refers to the entities of a model.
fn self_contained_bill(bill: &Bill, parts: &[InspectedPart]) -> Bill {
    let instance_results = parts
        .iter()
        .flat_map(|part| &part.instance_results)
        .filter(|instance_result| !instance_result.measurements.is_empty());
    let measured_uuids: FxHashSet<_> =
        instance_results.map(|instance_result| instance_result.characteristic.uuid).collect();
    let mut bill = bill.clone();
    bill.characteristics.retain(|characteristic| {
        characteristic.is_active() || measured_uuids.contains(&characteristic.uuid)
    });
    let without_entity_marks = |id: &str| id.replace('#', "");
    for (index, characteristic) in bill.characteristics.iter_mut().enumerate() {
        for facet in &mut characteristic.facets {
            facet.annotation_id = format!("{index} {}", without_entity_marks(&facet.annotation_id));
        }
        for instance in &mut characteristic.instances {
            if let Some(requirement) = instance.requirement_override.take() {
                let facet_index = characteristic.facets.len();
                let shared_facet = &characteristic.facets[instance.facet_index];
                let facet = Facet {
                    annotation_id: format!("{index} own {facet_index}"),
                    requirement: *requirement,
                    ..shared_facet.clone()
                };
                characteristic.facets.push(facet);
                instance.facet_index = facet_index;
            }
        }
        for feature in
            characteristic.instances.iter_mut().flat_map(|instance| &mut instance.features)
        {
            // An id alone may be that of another feature in an earlier revision.
            let id = without_entity_marks(&format!("{} {}", feature.id, feature.name));
            *feature = Arc::new(Feature { id, ..Feature::clone(feature) });
        }
    }
    bill
}

/// Makes the elements that go into the composed document.
struct ResultsBuilder<'a> {
    last_id: u32,
    /// The characteristic items, by the UUID of their instance.
    item_by_uuid: FxHashMap<String, Node<'a>>,
    /// The names of the units that the document declares.
    unit_names: FxHashSet<String>,
    devices: NamedElements,
    processes: NamedElements,
}

/// Elements that hold only a name, and are written once for each.
#[derive(Default)]
struct NamedElements {
    id_by_name: FxHashMap<String, u32>,
    elements: Vec<Element>,
}

impl NamedElements {
    fn id_for(
        &mut self,
        [element_name, name_child]: [&'static str; 2],
        name: &str,
        last_id: &mut u32,
    ) -> u32 {
        *self.id_by_name.entry(name.to_owned()).or_insert_with(|| {
            *last_id += 1;
            let named_element = Element::new(element_name).attribute("id", *last_id);
            self.elements.push(named_element.child(Element::leaf(name_child, name)));
            *last_id
        })
    }
}

impl<'a> ResultsBuilder<'a> {
    fn new(root: Node<'a>, last_id: u32) -> Self {
        let items = ObjectList::CharacteristicItem.objects_under(root);
        let items = items.filter_map(|item| {
            Some((QifAttributes::from_element(item).without_suffix().uuid()?.to_owned(), item))
        });
        let units = root.children_at("FileUnits").flat_map(Node::children);
        Self {
            last_id,
            item_by_uuid: items.collect(),
            unit_names: units
                .filter_map(|unit| unit.text_at("UnitName"))
                .map(String::from)
                .collect(),
            devices: NamedElements::default(),
            processes: NamedElements::default(),
        }
    }

    fn new_id(&mut self) -> u32 {
        self.last_id += 1;
        self.last_id
    }

    fn device_ids(&mut self, name: Option<&str>) -> Option<Element> {
        let id = self.devices.id_for(["MeasurementDevice", "Name"], name?, &mut self.last_id);
        id_list("MeasurementDeviceIds", [id])
    }

    /// Gives the part its drawing, and the assembly path by which an actual component cites it
    /// (QIF 3.0 §5.11).
    fn add_part_component(
        &mut self,
        writer: &mut DocumentEditor<'a, '_>,
        drawing: Option<Element>,
    ) -> Option<u32> {
        let product = writer.edited_file.root.child("Product")?;
        let part = product.child("PartSet/Part")?;
        let external_definitions = part.child("DefinitionExternal")?;
        match drawing {
            Some(drawing) => writer.xml_editor.replace(external_definitions, &drawing),
            None => writer.xml_editor.remove(external_definitions),
        }
        let (component_id, path_id) = (self.new_id(), self.new_id());
        let component = Element::new("Component")
            .attribute("id", component_id)
            .child(Element::new("Part").child(Element::leaf("Id", part.attribute("id")?)));
        let assembly_path_id = Element::new("AsmPath").attribute("id", path_id);
        let elements = [
            list_element_with_count("ComponentSet", [component]),
            Some(Element::new("RootComponent").child(Element::leaf("Id", component_id))),
            list_element_with_count(
                "AsmPaths",
                [assembly_path_id.children(id_list("ComponentIds", [component_id]))],
            ),
        ];
        writer.xml_editor.insert(
            product,
            product.children().last(),
            elements.into_iter().flatten(),
        );
        Some(path_id)
    }

    /// The `MeasurementResults` and the `ActualComponent` of an inspected part.
    fn part_elements(
        &mut self,
        part: &InspectedPart,
        assembly_path_id: Option<u32>,
        has_drawing: bool,
    ) -> io::Result<(Element, Element)> {
        let (run_id, actual_id) = (self.new_id(), self.new_id());
        let mut measurements = Vec::new();
        for instance_result in &part.instance_results {
            for evaluated_measurement in &instance_result.measurements {
                measurements.push(self.measurement_element(
                    instance_result,
                    evaluated_measurement,
                    &part.traceability,
                )?);
            }
        }
        let status_name = match part.verdict() {
            PartVerdict::Pass => "PASS",
            PartVerdict::Incomplete => "UNKNOWN",
            PartVerdict::Fail => "FAIL",
        };
        let status =
            |name| Element::new(name).child(Element::leaf("InspectionStatusEnum", status_name));
        let measurements = list_element_with_count("CharacteristicMeasurements", measurements);
        let run = Element::new("MeasurementResults")
            .attribute("id", run_id)
            .child(self.inspection_traceability(part, has_drawing))
            .children(measurements.map(|list| Element::new("MeasuredCharacteristics").child(list)))
            .child(status("InspectionStatus"))
            .children(id_list("ActualComponentIds", [actual_id]));
        let actual_component = Element::new("ActualComponent")
            .attribute("id", actual_id)
            .child(Element::leaf("SerialNumber", &part.serial))
            .children(optional_leaf(
                "AdditionalChanges",
                part.report_header.additional_changes.as_ref(),
            ))
            .child(status("Status"))
            .child(self.product_traceability(part))
            .children(optional_leaf("AsmPathId", assembly_path_id));
        Ok((run, actual_component))
    }
}

/// Whether a time in ISO 8601 is also an `xs:dateTime`, which has seconds and a colon in its
/// offset.
fn is_date_time(time: &str) -> bool {
    let Some((local, suffix)) = time.split_at_checked(19) else { return false };
    let after_fraction = suffix
        .strip_prefix('.')
        .map(|suffix| suffix.trim_start_matches(|c: char| c.is_ascii_digit()));
    let is_offset = matches!(
        after_fraction.unwrap_or(suffix).as_bytes(),
        [] | [b'Z'] | [b'+' | b'-', b'0' | b'1', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']
    );
    is_offset && jiff::civil::DateTime::strptime("%Y-%m-%dT%H:%M:%S", local).is_ok()
}
