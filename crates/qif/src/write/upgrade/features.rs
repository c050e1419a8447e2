//! Converts QIF 2's features to QIF 3.0, which renames, splits and drops some types.

use hextag_xml::{Element, Node};

use super::Upgrader;
use crate::files::ObjectList;
use crate::write::feature_items::feature_item_element;
use crate::write::layout::list_element_with_count;

/// The type for a feature that keeps only its name and the features that it is made of.
const GENERIC_TYPE: &str = "OtherNonShapeFeature";

/// The QIF 3.0 name of a definition's type, such as `CylinderFeature`.
fn version_3_type<'a>(definition: Node<'a>) -> &'a str {
    let is_angled = definition.child("TaperAngle").or(definition.child("DraftAngle")).is_some();
    match (definition.name().trim_end_matches("Definition"), is_angled) {
        ("ArcFeature", _) => "CircularArcFeature",
        ("OppositeLinesFeature", false) => "OppositeParallelLinesFeature",
        ("OppositeLinesFeature", true) => "OppositeAngledLinesFeature",
        ("OppositePlanesFeature", false) => "OppositeParallelPlanesFeature",
        ("OppositePlanesFeature", true) => "OppositeAngledPlanesFeature",
        ("PatternFeature" | "ProfileGroupFeature" | "RunoutGroupFeature", _) => "GroupFeature",
        ("CompoundFeature" | "CuboidFeature" | "GenericFeature", _) => GENERIC_TYPE,
        (unchanged, _) => unchanged,
    }
}

impl<'a> Upgrader<'a> {
    pub(super) fn convert_features(&mut self) -> Option<Element> {
        let definitions =
            self.convert_list(ObjectList::FeatureDefinition, Self::convert_feature_definition);
        // Features refer to each other in any order, so first find out which are kept.
        self.convert_list(ObjectList::FeatureNominal, |upgrader, node| {
            upgrader.convert_references(
                node.child("FeatureDefinitionId")?,
                ObjectList::FeatureDefinition,
            )
        });
        let nominals = self.convert_list(ObjectList::FeatureNominal, Self::convert_feature_nominal);
        let items = self.convert_list(ObjectList::FeatureItem, Self::convert_feature_item);
        let features = Element::new("Features")
            .children(list_element_with_count("FeatureDefinitions", definitions))
            .children(list_element_with_count("FeatureNominals", nominals))
            .children(list_element_with_count("FeatureItems", items));
        (!features.children.is_empty()).then_some(features)
    }

    fn convert_feature_definition(&mut self, node: Node<'a>) -> Option<Element> {
        let mut definition = match version_3_type(node) {
            GENERIC_TYPE => Element::new("")
                .child(Element::leaf("Description", node.name().trim_end_matches("Definition"))),
            "ElongatedCylinderFeature" => self.copy_except(node, |name| name == "Width")?,
            _ => self.copy(node)?,
        };
        definition.name = format!("{}Definition", version_3_type(node)).into();
        Some(definition)
    }

    fn nominal_type(&self, nominal: Node<'a>) -> Option<&'a str> {
        Some(version_3_type(
            self.files
                .resolve_child(nominal, "FeatureDefinitionId", ObjectList::FeatureDefinition)
                .ok()?,
        ))
    }

    fn convert_feature_nominal(&mut self, node: Node<'a>) -> Option<Element> {
        let type_name = self.nominal_type(node)?;
        let mut nominal =
            if type_name == GENERIC_TYPE {
                let members = node
                    .child("FeatureNominalIds")
                    .and_then(|ids| self.convert_references(ids, ObjectList::FeatureNominal));
                self.copy_except(node, |name| {
                    !matches!(name, "Attributes" | "Name" | "QPId" | "FeatureDefinitionId")
                })?
                .children(members.map(|members| Element {
                    name: "ReferenceFeatureNominalIds".into(),
                    ..members
                }))
            } else if type_name.starts_with("OppositeParallel") {
                self.copy_except(node, |name| name == "DraftVector")?
            } else {
                self.copy(node)?
            };
        nominal.name = format!("{type_name}Nominal").into();
        for child in &mut nominal.children {
            if child.name == "QPId" {
                child.name = "UUID".into();
            }
        }
        // A feature with no name is called after its type and id, and both may change here.
        if let (None, Some(name)) =
            (node.child("Name"), self.feature_name_by_id.get(&self.files.qualified_id(node)))
        {
            let index =
                nominal.children.iter().take_while(|child| child.name == "Attributes").count();
            nominal.children.insert(index, Element::leaf("Name", name));
        }
        Some(nominal)
    }

    fn convert_feature_item(&mut self, node: Node<'a>) -> Option<Element> {
        let reference = node.child("FeatureNominalId")?;
        let type_name =
            self.nominal_type(self.files.resolve(reference, ObjectList::FeatureNominal).ok()?)?;
        let uuid = node.text_at("QPId").map(|qpid| Element::leaf("UUID", qpid));
        let name = node.text_at("FeatureName").unwrap_or_default();
        let has_set_determination_mode = node.child("DeterminationMode/Set").is_some();
        Some(feature_item_element(
            &format!("{type_name}Item"),
            0,
            self.convert_references(reference, ObjectList::FeatureNominal)?,
            &name,
            uuid,
            has_set_determination_mode,
        ))
    }
}
