//! Puts new elements in the schema's order among their siblings, and keeps the counts of lists
//! correct.

use hextag_model::Part;
use hextag_xml::{Element, Node};

use super::DocumentEditor;
use crate::attributes::{NewAttributes, QifAttributes, UNPARSED_NAME_PREFIX, is_managed_by_hextag};

pub(super) const DOCUMENT_ORDER: &[&str] = &[
    "QPId",
    "Attributes",
    "VersionHistory",
    "Version",
    "Header",
    "ValidationCounts",
    "ProductDataQuality",
    "ExternalQIFReferences",
    "StandardsDefinitions",
    "SoftwareDefinitions",
    "AlgorithmDefinitions",
    "PreInspectionTraceability",
    "FileUnits",
    "DatumDefinitions",
    "DatumTargetDefinitions",
    "Transforms",
    "CoordinateSystems",
    "DatumReferenceFrames",
    "MeasurementResources",
    "ThreadSpecifications",
    "Product",
    "Features",
    "FeatureZones",
    "Characteristics",
];

pub(super) const FEATURES_ORDER: &[&str] =
    &["FeatureDefinitions", "FeatureNominals", "FeatureItems"];

pub(super) const CHARACTERISTICS_ORDER: &[&str] = &[
    "FormalStandardId",
    "CharacteristicDefinitions",
    "DefaultCharacteristicDefinitions",
    "DefaultToleranceDefinitions",
    "CharacteristicNominals",
    "CharacteristicItems",
];

pub(super) const DEFINITION_OR_ITEM_ORDER: &[&str] = &["Attributes", "Description", "Name"];
pub(super) const SEGMENT_ORDER: &[&str] =
    &["DatumReferenceFrameId", "ToleranceValue", "ToleranceDualValue"];

/// The child of `parent` after which `name` belongs. A name that is not in `schema_order` comes
/// after all the names that are listed there.
pub(super) fn preceding_sibling<'a>(
    parent: Node<'a>,
    schema_order: &[&str],
    name: &str,
) -> Option<Node<'a>> {
    let earlier_names = &schema_order[..schema_order
        .iter()
        .position(|candidate| *candidate == name)
        .unwrap_or(schema_order.len())];
    parent.children().filter(|child| earlier_names.contains(&child.name())).last()
}

/// A list with its count in `n`. `None` if there are no members, since QIF has no empty lists.
pub(super) fn list_element_with_count(
    name: &'static str,
    members: impl IntoIterator<Item = Element>,
) -> Option<Element> {
    fn build(name: &'static str, children: Vec<Element>) -> Option<Element> {
        let count = children.len();
        (count > 0).then(|| Element { children, ..Element::new(name) }.attribute("n", count))
    }
    build(name, Vec::from_iter(members))
}

impl<'a> DocumentEditor<'a, '_> {
    /// Replaces the child of `parent` that has the element's name, or else inserts the element
    /// where `schema_order` puts it.
    pub(super) fn set_child(&mut self, parent: Node<'a>, schema_order: &[&str], element: Element) {
        match parent.child(&element.name) {
            Some(old_element) => self.xml_editor.replace(old_element, &element),
            None => self.xml_editor.insert(
                parent,
                preceding_sibling(parent, schema_order, &element.name),
                [element],
            ),
        }
    }

    /// Adds to the list `name` in `parent`, and creates the list if it is missing.
    pub(super) fn append_to_list(
        &mut self,
        parent: Node<'a>,
        schema_order: &[&str],
        name: &'static str,
        members: &mut dyn ExactSizeIterator<Item = Element>,
    ) {
        match parent.child(name) {
            _ if members.len() == 0 => {}
            Some(list) => {
                self.xml_editor.set_attribute(
                    list,
                    "n",
                    &(list.children().count() + members.len()).to_string(),
                );
                self.xml_editor.insert(list, list.children().last(), members);
            }
            None => {
                let list = Element::new(name).attribute("n", members.len());
                self.xml_editor.insert_list(
                    parent,
                    preceding_sibling(parent, schema_order, name),
                    &list,
                    members,
                );
            }
        }
    }

    /// Replaces hextag's attributes on `parent` and keeps all others. If an augmentation cannot be
    /// parsed, the old MBC attributes are kept under new names.
    pub(super) fn set_attributes(
        &mut self,
        parent: Node<'a>,
        schema_order: &[&str],
        new_attributes: NewAttributes,
    ) {
        let Some(list) = parent.child("Attributes") else {
            return self.append_to_list(
                parent,
                schema_order,
                "Attributes",
                &mut new_attributes.elements.into_iter(),
            );
        };
        let mut count = new_attributes.elements.len();
        let mut parse_warnings = Vec::new();
        QifAttributes::from_element(parent)
            .without_suffix()
            .parse_augmentations(&mut parse_warnings);
        for old_element in list.children() {
            match old_element.attribute("name").filter(|name| is_managed_by_hextag(name)) {
                Some(name) if parse_warnings.is_empty() || !name.starts_with("MBC_") => {
                    self.xml_editor.remove(old_element);
                    continue;
                }
                Some(name) => self.xml_editor.set_attribute(
                    old_element,
                    "name",
                    &format!("{UNPARSED_NAME_PREFIX}{name}"),
                ),
                None => {}
            }
            count += 1;
        }
        self.xml_editor.set_attribute(list, "n", &count.to_string());
        self.xml_editor.insert(list, list.children().last(), new_attributes.elements);
    }
}

pub(super) fn optional_leaf(
    name: &'static str,
    text: Option<impl std::fmt::Display>,
) -> Option<Element> {
    text.map(|text| Element::leaf(name, text))
}

/// `Id` elements in a list with its count.
pub(super) fn id_list(name: &'static str, ids: impl IntoIterator<Item = u32>) -> Option<Element> {
    fn build(name: &'static str, ids: &[u32]) -> Option<Element> {
        list_element_with_count(name, ids.iter().map(|id| Element::leaf("Id", id)))
    }
    build(name, &Vec::from_iter(ids))
}

/// The `Part` of a derived document, with the files that define it.
pub(super) fn part_element(
    part: &Part,
    [id, definitions_id]: [u32; 2],
    external_definitions: impl IntoIterator<Item = Element>,
) -> Element {
    let marking = optional_leaf("OtherSecurityClassification", part.security_marking.as_ref());
    Element::new("Part")
        .attribute("id", id)
        .children(
            optional_leaf("Name", part.name.as_ref())
                .map(|name| Element::new("Header").child(name)),
        )
        .children(optional_leaf("ModelNumber", part.number.as_ref()))
        .children(optional_leaf("Version", part.revision.as_ref()))
        .children(marking.map(|marking| Element::new("SecurityClassification").child(marking)))
        .children(
            list_element_with_count("DefinitionExternal", external_definitions)
                .map(|definitions| definitions.attribute("id", definitions_id)),
        )
}
