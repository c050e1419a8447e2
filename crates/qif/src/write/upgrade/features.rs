//! QIF 2's features as those of QIF 3.0, which renames, splits and drops some types.

use hextag_xml::{Element, Node};

use super::Upgrade;
use crate::files::Section;
use crate::write::feature_items::feature_item;
use crate::write::layout::list;

/// A feature that keeps only its name and the features that it is made of.
const GENERIC: &str = "OtherNonShapeFeature";

/// The 3.0 name of a definition's type, such as `CylinderFeature`.
fn type_of<'a>(definition: Node<'a>) -> &'a str {
    let is_angled = definition.child("TaperAngle").or(definition.child("DraftAngle")).is_some();
    match (definition.name().trim_end_matches("Definition"), is_angled) {
        ("ArcFeature", _) => "CircularArcFeature",
        ("OppositeLinesFeature", false) => "OppositeParallelLinesFeature",
        ("OppositeLinesFeature", true) => "OppositeAngledLinesFeature",
        ("OppositePlanesFeature", false) => "OppositeParallelPlanesFeature",
        ("OppositePlanesFeature", true) => "OppositeAngledPlanesFeature",
        ("PatternFeature" | "ProfileGroupFeature" | "RunoutGroupFeature", _) => "GroupFeature",
        ("CompoundFeature" | "CuboidFeature" | "GenericFeature", _) => GENERIC,
        (same, _) => same,
    }
}

impl<'a> Upgrade<'a> {
    pub(super) fn features(&mut self) -> Option<Element> {
        let definitions = self.each(Section::FeatureDefinition, Self::feature_definition);
        // Features refer to each other in any order, so first find out which are kept.
        self.each(Section::Feature, |upgrade, node| {
            upgrade.references(node.child("FeatureDefinitionId")?, Section::FeatureDefinition)
        });
        let nominals = self.each(Section::Feature, Self::feature_nominal);
        let items = self.each(Section::FeatureItem, Self::feature_item);
        let features = Element::new("Features")
            .children(list("FeatureDefinitions", definitions))
            .children(list("FeatureNominals", nominals))
            .children(list("FeatureItems", items));
        (!features.children.is_empty()).then_some(features)
    }

    fn feature_definition(&mut self, node: Node<'a>) -> Option<Element> {
        let mut definition = match type_of(node) {
            GENERIC => Element::new("")
                .child(Element::leaf("Description", node.name().trim_end_matches("Definition"))),
            "ElongatedCylinderFeature" => self.copy_except(node, |name| name == "Width")?,
            _ => self.copy(node)?,
        };
        definition.name = format!("{}Definition", type_of(node)).into();
        Some(definition)
    }

    fn nominal_type(&self, nominal: Node<'a>) -> Option<&'a str> {
        Some(type_of(
            self.files.follow(nominal, "FeatureDefinitionId", Section::FeatureDefinition).ok()?,
        ))
    }

    fn feature_nominal(&mut self, node: Node<'a>) -> Option<Element> {
        let type_name = self.nominal_type(node)?;
        let mut nominal =
            if type_name == GENERIC {
                let members = node
                    .child("FeatureNominalIds")
                    .and_then(|ids| self.references(ids, Section::Feature));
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
        nominal
            .children
            .iter_mut()
            .filter(|child| child.name == "QPId")
            .for_each(|qpid| qpid.name = "UUID".into());
        // A feature with no name is called after its type and id, and both may change here.
        if let (None, Some(name)) =
            (node.child("Name"), self.feature_names.get(&self.files.key(node)))
        {
            let at = nominal.children.iter().take_while(|child| child.name == "Attributes").count();
            nominal.children.insert(at, Element::leaf("Name", name));
        }
        Some(nominal)
    }

    fn feature_item(&mut self, node: Node<'a>) -> Option<Element> {
        let reference = node.child("FeatureNominalId")?;
        let type_name = self.nominal_type(self.files.resolve(reference, Section::Feature).ok()?)?;
        let uuid = node.text_at("QPId").map(|qpid| Element::leaf("UUID", qpid));
        let (name, is_set) = (
            node.text_at("FeatureName").unwrap_or_default(),
            node.child("DeterminationMode/Set").is_some(),
        );
        Some(feature_item(
            &format!("{type_name}Item"),
            0,
            self.references(reference, Section::Feature)?,
            &name,
            uuid,
            is_set,
        ))
    }
}
