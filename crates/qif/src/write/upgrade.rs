//! Derives a QIF 3.0 document from the characteristics, features and datums of a QIF 2 model. The
//! new document cites that model.
//!
//! It carries no shape, plan or results: those stay in the source.

mod characteristics;
mod copy;
mod features;

use hextag_model::Bill;
use hextag_xml::{Element, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::NewIdBySourceId;
use super::header::{copy_with_name, standard_element};
use super::layout::{list_element_with_count, part_element};
use crate::files::{ObjectList, QifFiles};
use crate::ids::id_of;

/// The document's text, and the ids that it gives to the source's objects.
pub(super) fn upgrade_to_version_3<'a>(
    files: &'a QifFiles<'a>,
    bill: &Bill,
) -> (String, NewIdBySourceId) {
    let root = files.main_file().root;
    let mut upgrader = Upgrader::new(files, bill);
    // Each list may refer to the objects that were kept in the earlier lists.
    let links = upgrader.convert_list(ObjectList::LinkedDocument, Upgrader::copy);
    let systems =
        upgrader.convert_list(ObjectList::CoordinateSystem, Upgrader::convert_coordinate_system);
    let threads = upgrader.convert_list(ObjectList::Thread, |upgrader, node| {
        Some(Element::new("ThreadSpecification").child(upgrader.copy(node)?))
    });
    let features = upgrader.convert_features();
    let targets = upgrader.convert_list(ObjectList::DatumTarget, Upgrader::convert_target);
    let datums = upgrader.convert_list(ObjectList::Datum, Upgrader::copy);
    let frames = upgrader.convert_list(ObjectList::DatumReferenceFrame, Upgrader::convert_frame);
    let standard_id = upgrader.new_id();
    let characteristics = upgrader.convert_characteristics(bill, standard_id);
    let product = upgrader.product_element(bill);

    let origin = format!(
        "Derived from {} (QIF {})",
        files.main_file().document.file_name(),
        root.attribute("versionQIF").unwrap_or_default()
    );
    let header = Element::new("Header")
        .children(
            root.child("Header/Application")
                .map(|application| copy_with_name(application, "ApplicationSource")),
        )
        .child(Element::leaf("Description", origin));
    let units = match (root.child("FileUnits"), root.child("Product/Header/Units")) {
        (None, Some(units)) => {
            let primary = ["AngularUnit", "LinearUnit"]
                .iter()
                .filter_map(|name| upgrader.copy(units.child(name)?));
            Some(Element::new("FileUnits").child(Element::new("PrimaryUnits").children(primary)))
        }
        (units, _) => units.and_then(|units| upgrader.copy(units)),
    };
    let document = Element::new("QIFDocument")
        .attribute("xmlns", "http://qifstandards.org/xsd/qif3")
        .attribute("versionQIF", "3.0.0")
        .child(header)
        .children(list_element_with_count("ExternalQIFReferences", links))
        .children(list_element_with_count(
            "StandardsDefinitions",
            [standard_element(standard_id, bill.part.tolerancing_standard.as_deref())],
        ))
        .children(units)
        .children(list_element_with_count("DatumDefinitions", datums))
        .children(list_element_with_count("DatumTargetDefinitions", targets))
        .children(
            list_element_with_count("CoordinateSystemDefinitions", systems)
                .map(|list| Element::new("CoordinateSystems").child(list)),
        )
        .children(list_element_with_count("DatumReferenceFrames", frames))
        .children(list_element_with_count("ThreadSpecifications", threads))
        .child(product)
        .children(features)
        .children(list_element_with_count("FeatureZones", upgrader.zones))
        .children(characteristics);
    (document.to_document_text(), upgrader.new_id_by_source_id)
}

struct Upgrader<'a> {
    files: &'a QifFiles<'a>,
    root: Node<'a>,
    /// The new id of each object. An object that is left out has no entry.
    new_id_by_source_id: NewIdBySourceId,
    last_id: u32,
    /// QIF 3.0 keeps the zones of targets and tolerances in a list of their own.
    zones: Vec<Element>,
    /// The drawings that items are located on, by their old id.
    drawings: Vec<(String, Element)>,
    /// The bill's name for each feature, by its id.
    feature_name_by_id: FxHashMap<String, String>,
}

impl<'a> Upgrader<'a> {
    /// Keeps each id, unless an object of another kind has it too, as QIF 2.0 allows.
    fn new(files: &'a QifFiles<'a>, bill: &Bill) -> Self {
        let root = files.main_file().root;
        let last_id = root.descendants().filter_map(id_of).max().unwrap_or(0);
        let instances =
            bill.characteristics.iter().flat_map(|characteristic| &characteristic.instances);
        let features = instances.flat_map(|instance| &instance.features);
        let feature_name_by_id =
            features.map(|feature| (feature.id.clone(), feature.name.clone())).collect();
        let mut upgrader = Self {
            files,
            root,
            new_id_by_source_id: NewIdBySourceId::default(),
            last_id,
            zones: Vec::new(),
            drawings: Vec::new(),
            feature_name_by_id,
        };
        let mut used_ids = FxHashSet::default();
        // The annotation views, and the lists that follow them, are not carried over.
        for &object_list in ObjectList::ALL
            .iter()
            .take_while(|&&object_list| object_list != ObjectList::AnnotationView)
        {
            for old_id in object_list
                .objects_under(root)
                .filter_map(id_of)
                .filter(|&id| files.main_file().find_object(object_list, id).is_some())
            {
                let new_id = if used_ids.insert(old_id) { old_id } else { upgrader.new_id() };
                upgrader.new_id_by_source_id.insert((object_list, old_id), new_id);
            }
        }
        upgrader
    }

    /// Running out of ids is reported when the items are added.
    fn new_id(&mut self) -> u32 {
        self.last_id = self.last_id.saturating_add(1);
        self.last_id
    }

    /// Converts each of `nodes`. One that cannot be converted loses its id, so that nothing refers
    /// to it.
    fn convert_nodes(
        &mut self,
        object_list: ObjectList,
        nodes: std::vec::IntoIter<Node<'a>>,
        convert: &dyn Fn(&mut Self, Node<'a>) -> Option<Element>,
    ) -> Vec<Element> {
        let mut converted_elements = Vec::new();
        for (old_id, node) in nodes.filter_map(|node| Some((id_of(node)?, node))) {
            let Some(&new_id) = self.new_id_by_source_id.get(&(object_list, old_id)) else {
                continue;
            };
            let Some(mut element) = convert(self, node) else {
                self.new_id_by_source_id.remove(&(object_list, old_id));
                continue;
            };
            let element_with_id = if object_list == ObjectList::Thread {
                &mut element.children[0]
            } else {
                &mut element
            };
            element_with_id.attributes.retain(|(name, _)| name != "id");
            element_with_id.attributes.insert(0, ("id".into(), new_id.to_string()));
            converted_elements.push(element);
        }
        converted_elements
    }

    fn convert_list(
        &mut self,
        object_list: ObjectList,
        convert: impl Fn(&mut Self, Node<'a>) -> Option<Element>,
    ) -> Vec<Element> {
        self.convert_nodes(object_list, object_list.objects_under(self.root), &convert)
    }

    fn convert_coordinate_system(&mut self, node: Node<'a>) -> Option<Element> {
        let kept_children =
            node.children().filter(|child| matches!(child.name(), "Name" | "NominalTransform"));
        Some(
            Element::new("CoordinateSystem")
                .children(kept_children.filter_map(|child| self.copy(child))),
        )
    }

    fn convert_frame(&mut self, node: Node<'a>) -> Option<Element> {
        let mut frame = self.copy(node)?;
        // QIF 2.0 has the datums directly in the frame.
        let datums: Vec<_> = frame.children.extract_if(.., |child| child.name == "Datum").collect();
        let index = frame.children.iter().take_while(|child| child.name == "Attributes").count();
        frame.children.splice(index..index, list_element_with_count("Datums", datums));
        Some(frame)
    }

    fn convert_target(&mut self, node: Node<'a>) -> Option<Element> {
        let mut target = self.copy(node)?;
        target.name = "DatumTarget".into();
        let zones = [
            ("Point", "FeatureZonePoint"),
            ("Line", "FeatureZoneCurveLine"),
            ("Rectangle", "FeatureZoneAreaRectangular"),
            ("Cylinder", "FeatureZoneAreaCylindrical"),
            ("Sphere", "FeatureZoneAreaSpherical"),
            ("Boundary", "FeatureZoneCurveIrregular"),
            (
                "Circle",
                if node.name().contains("CircularLine") {
                    "FeatureZoneCurveCircular"
                } else {
                    "FeatureZoneAreaCircular"
                },
            ),
        ];
        for (shape, zone) in zones {
            let Some(mut geometry) =
                target.children.extract_if(.., |child| child.name == shape).next()
            else {
                continue;
            };
            if shape == "Boundary" {
                geometry.name = "CurvePoints".into();
            }
            let index = target
                .children
                .iter()
                .take_while(|child| child.name != "MovableDatumTarget")
                .count();
            target
                .children
                .insert(index, Element::leaf("TargetZoneId", self.add_zone(zone, [geometry])));
        }
        Some(target)
    }

    fn add_zone(&mut self, name: &'static str, content: impl IntoIterator<Item = Element>) -> u32 {
        let id = self.new_id();
        self.zones.push(Element::new(name).attribute("id", id).children(content));
        id
    }

    fn product_element(&mut self, bill: &Bill) -> Element {
        let file_name = self.files.main_file().document.file_name();
        let digital_model = Element::new("DigitalModel")
            .attribute("id", self.new_id())
            .child(Element::leaf("Name", &file_name))
            .child(Element::new("File").child(Element::leaf("Name", &file_name)));
        let drawings = std::mem::take(&mut self.drawings).into_iter().map(|(_, drawing)| drawing);
        let element = part_element(
            &bill.part,
            [self.new_id(), self.new_id()],
            [digital_model].into_iter().chain(drawings),
        );
        let scale = self
            .root
            .child("Product/Header/ScaleCoefficient")
            .map(|scale| copy_with_name(scale, scale.name()));
        Element::new("Product")
            .children(scale.map(|scale| Element::new("Header").child(scale)))
            .children(list_element_with_count("PartSet", [element]))
    }
}
