//! Copies a QIF 2 element with the names, counts and ids that it has in QIF 3.0.

use hextag_xml::{Element, Node};

use super::Upgrader;
use crate::files::ObjectList;

/// These elements refer to shape, resources or ways of measuring, none of which the derived
/// document has.
const OMITTED_ELEMENTS: [&str; 12] = [
    "KeyCharacteristic",
    "EntityInternalIds",
    "EntityExternalIds",
    "PointList",
    "SubstituteFeatureAlgorithm",
    "Constructed",
    "NotableEventIds",
    "MeasurementDeviceIds",
    "VirtualMeasurement",
    "AttributeQPId",
    "AttributeUser",
    "SizeCharacteristicDefinitionId",
];

const RENAMED_ELEMENTS: [(&str, &str); 3] = [
    ("UnitedFeature", "UnitedOrContinuousFeature"),
    ("ActualDatumFeature", "MeasuredDatumFeature"),
    ("TargetPoint", "DefiningPoint"),
];

/// Each row has an element, its value in QIF 2, and that value in QIF 3.0.
const RESPELLED_VALUES: [(&str, &str, &str); 6] = [
    ("DimensionType", "BASIC", "BASIC_OR_TED"),
    ("DimensionType", "REFERENCE", "REFERENCE_OR_AUXILIARY"),
    ("ExtentEnum", "ALLOVER", "ALL_OVER"),
    ("ExtentEnum", "ALLAROUND", "ALL_AROUND"),
    ("ExtentEnum", "ALLOVERTHISSIDE", "ALL_OVER_THIS_SIDE"),
    ("ExtentEnum", "ALLAROUNDTHISSIDE", "ALL_AROUND_THIS_SIDE"),
];

/// The lists that have a count in QIF 3.0 even where QIF 2.0 gives them none.
const COUNTED_LISTS: [&str; 8] = [
    "Attributes",
    "OtherUnits",
    "UserDefinedUnits",
    "PassValues",
    "FailValues",
    "DegreesOfFreedom",
    "DefiningPoints",
    "CompoundDatum",
];

/// The object list that a reference, or a list of references, with this name points into. The flag
/// says whether the parent element requires the reference.
fn referenced_list(element_name: &str) -> Option<(ObjectList, bool)> {
    Some(match element_name {
        "CharacteristicDefinitionId" | "WeldCharacteristicDefinitionIds" => {
            (ObjectList::CharacteristicDefinition, true)
        }
        "CharacteristicNominalId" | "WeldCharacteristicNominalIds" => {
            (ObjectList::CharacteristicNominal, true)
        }
        "WeldCharacteristicItemIds" => (ObjectList::CharacteristicItem, true),
        "DefinitionId" => (ObjectList::DefaultTolerance, true),
        "FeatureDefinitionId" => (ObjectList::FeatureDefinition, true),
        "FeatureNominalId" | "FirstFeature" | "SecondFeature" | "FirstFeatureLocation" => {
            (ObjectList::FeatureNominal, true)
        }
        "DatumDefinitionId" => (ObjectList::Datum, true),
        "DatumReferenceFrameId" => (ObjectList::DatumReferenceFrame, true),
        "ThreadSpecificationId" => (ObjectList::Thread, true),
        "FeatureNominalIds"
        | "ReferenceFeatureNominalId"
        | "ReferenceFeatureNominalIds"
        | "ParentFeatureNominalId"
        | "CrossSectionReferenceFeatureId"
        | "SurfaceFeatureNominalId"
        | "CurveFeatureNominalId" => (ObjectList::FeatureNominal, false),
        "FeatureItemIds" => (ObjectList::FeatureItem, false),
        "DatumTargetIds" => (ObjectList::DatumTarget, false),
        "CoordinateSystemId" => (ObjectList::CoordinateSystem, false),
        _ => return None,
    })
}

impl<'a> Upgrader<'a> {
    /// `None` if the element requires an object that the derived document does not have.
    pub(super) fn copy(&mut self, node: Node<'a>) -> Option<Element> {
        self.copy_except(node, |_| false)
    }

    pub(super) fn copy_except(
        &mut self,
        node: Node<'a>,
        is_left_out: fn(&str) -> bool,
    ) -> Option<Element> {
        let name = RENAMED_ELEMENTS
            .iter()
            .find(|(old, _)| *old == node.name())
            .map_or(node.name(), |(_, new)| new);
        let text = node.text();
        let respelling =
            RESPELLED_VALUES.iter().find(|(element, old, _)| *element == name && *old == text);
        let mut element =
            Element::leaf(name.to_owned(), respelling.map_or(text.as_ref(), |(.., new)| new));
        for (number, child) in (1..).zip(node.children()) {
            match (child.name(), referenced_list(child.name())) {
                (name, _) if OMITTED_ELEMENTS.contains(&name) || is_left_out(name) => {}
                ("Attributes", _) => element
                    .children
                    .extend(self.copy(child).filter(|list| !list.children.is_empty())),
                (_, Some((object_list, true))) => {
                    element.children.push(self.convert_references(child, object_list)?)
                }
                (_, Some((object_list, false))) => {
                    element.children.extend(self.convert_references(child, object_list))
                }
                // Origins and datum features name a feature's item in QIF 2, and its nominal in
                // 3.0.
                ("FeatureItemId", _) => {
                    let item = self.files.resolve(child, ObjectList::FeatureItem).ok()?;
                    element.children.push(self.convert_references(
                        item.child("FeatureNominalId")?,
                        ObjectList::FeatureNominal,
                    )?);
                }
                ("TargetPoint" | "DefiningPoint", _) => {
                    let mut point = self.copy(child)?.attribute("id", self.new_id());
                    if child.child("SequenceNumber").is_none() {
                        point.children.push(Element::leaf("SequenceNumber", number));
                    }
                    element.children.push(point);
                }
                _ => element.children.push(self.copy(child)?),
            }
        }
        let mut is_counted = COUNTED_LISTS.contains(&name);
        for (key, value) in node.attributes().filter(|(key, _)| !key.contains(':')) {
            match key {
                "N" | "n" if node.has_children() => is_counted = true,
                "N" | "n" if !is_counted => element = element.attribute("count", value),
                "N" | "n" | "id" | "xmlns" => {}
                "linearUnit" if name == "ThreadDensity" => {}
                _ => element = element.attribute(key.to_owned(), value),
            }
        }
        let count = element.children.iter().filter(|child| child.name != "ReducedDatum").count();
        Some(if is_counted { element.attribute("n", count) } else { element })
    }

    /// A reference, or a list of them without those that lead nowhere.
    pub(super) fn convert_references(
        &self,
        node: Node<'a>,
        object_list: ObjectList,
    ) -> Option<Element> {
        let convert_one = |node: Node, name: &str| match node.attribute("xId") {
            Some(external_id) => {
                Some(Element::leaf(name.to_owned(), node.text()).attribute("xId", external_id))
            }
            None => Some(Element::leaf(
                name.to_owned(),
                self.new_id_by_source_id.get(&(object_list, node.text().parse().ok()?))?,
            )),
        };
        let members: Vec<_> = match (node.has_children(), node.name()) {
            (true, _) => node.children().filter_map(|id| convert_one(id, "Id")).collect(),
            (false, "CrossSectionReferenceFeatureId") => vec![convert_one(node, "Id")?],
            (false, name) => return convert_one(node, name),
        };
        (!members.is_empty()).then(|| {
            Element::new(node.name().to_owned()).attribute("n", members.len()).children(members)
        })
    }
}
