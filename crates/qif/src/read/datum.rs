//! Datum features, targets and reference frames (QIF 3.0 §5.17.6).

mod citations;
mod frames;

use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    Datum, DatumFeature, DatumFeatureUse, DatumSystem, DatumTarget, DatumTargetUse, Model,
    Modifier, QuantityKind, UnusedDatumKind, UnusedDatumObject,
};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use self::citations::DatumCitations;
use super::ModelReader;
use crate::codes;
use crate::elements::{element_error, parse_boolean, required_child};
use crate::files::{ObjectList, QifFiles};

pub(crate) const PRECEDENCE_NAMES: [&str; 6] =
    ["PRIMARY", "SECONDARY", "TERTIARY", "QUATERNARY", "QUINARY", "SENARY"];

/// Reads the datum features, targets and frames. Errors are ignored here, since a characteristic
/// that needs a faulty datum reports it.
pub(super) fn read_datums(reader: &ModelReader, model: &mut Model) {
    let files = reader.files;
    let citations = DatumCitations::collect(files);
    let part_key_by_datum = part_keys_by_datum(files);
    let mut target_by_node: FxHashMap<Node, Arc<DatumTarget>> = FxHashMap::default();
    let mut target_use = |letter: &str, node| {
        let read_target = || {
            Arc::new(DatumTarget {
                id: files.qualified_id(node),
                label: node.text_at("DatumTargetLabel").unwrap_or_default().into_owned(),
                feature: node
                    .child("FeatureNominalId")
                    .and_then(|id| reader.read_feature(&reader.resolve_feature(id).ok()?).ok()),
            })
        };
        let target = target_by_node.entry(node).or_insert_with(read_target).clone();
        DatumTargetUse { number: DatumTargetUse::number_from_label(letter, &target.label), target }
    };
    let definitions = files.iter().flat_map(|file| ObjectList::Datum.objects_under(file.root));
    model.datum_features = definitions
        .filter_map(|node| {
            let target_nodes = node
                .children_at("DatumTargetIds")
                .filter_map(|id| files.resolve(id, ObjectList::DatumTarget).ok());
            let feature_refs = node
                .children_at("FeatureNominalIds")
                .filter_map(|id| reader.resolve_feature(id).ok())
                .collect();
            let letter = node.text_at("DatumLabel")?.into_owned();
            Some(DatumFeature {
                id: files.qualified_id(node),
                line_number: node.line(),
                part_key: part_key_by_datum
                    .get(&node)
                    .or(part_key_by_datum.get(&node.root()))
                    .cloned(),
                features: reader.expand_groups(feature_refs).unwrap_or_default().concat(),
                target_uses: target_nodes.map(|node| target_use(&letter, node)).collect(),
                is_unattached: has_no_features_or_targets(node),
                is_referenced: citations.cited_datums.contains(&node),
                merged_datum_feature_ids: Vec::new(),
                letter,
            })
        })
        .collect();
    model.datum_frames = frames::read_frames(reader, &citations);
    let unused_object = |kind, node: Node| UnusedDatumObject {
        kind,
        id: node.attribute("id").unwrap_or_default().into_owned(),
        line_number: node.line(),
        name: node
            .text_at("DatumTargetLabel")
            .or(node.attribute("id"))
            .unwrap_or_default()
            .into_owned(),
    };
    let objects_in = |object_list: ObjectList| object_list.objects_under(files.main_file().root);
    let unused_targets =
        objects_in(ObjectList::DatumTarget).filter(|node| !target_by_node.contains_key(node));
    model
        .unused_datum_definitions_and_targets
        .extend(unused_targets.map(|node| unused_object(UnusedDatumKind::Target, node)));
    let unlettered_datums = objects_in(ObjectList::Datum).filter(|node| {
        node.text_at("DatumLabel").is_none()
            && (!has_no_features_or_targets(*node) || citations.cited_datums.contains(node))
    });
    model.unused_datum_definitions_and_targets.extend(
        unlettered_datums.map(|node| unused_object(UnusedDatumKind::UnletteredDatumFeature, node)),
    );
}

fn has_no_features_or_targets(definition: Node) -> bool {
    definition
        .children_at("FeatureNominalIds")
        .chain(definition.children_at("DatumTargetIds"))
        .next()
        .is_none()
}

/// The part key of the product that lists each datum definition. A document with a single product
/// has one entry, under its root element.
fn part_keys_by_datum<'a>(files: &QifFiles<'a>) -> FxHashMap<Node<'a>, String> {
    let mut part_key_by_datum = FxHashMap::default();
    for file in files.iter() {
        if ObjectList::Product.objects_under(file.root).nth(1).is_none() {
            part_key_by_datum.insert(file.root, file.document.id_prefix.clone());
            continue;
        }
        for product in ObjectList::Product.objects_under(file.root) {
            for id in product.children_at("DatumDefinitionIds") {
                if let Ok(datum) = files.resolve(id, ObjectList::Datum) {
                    part_key_by_datum.entry(datum).or_insert_with(|| files.qualified_id(product));
                }
            }
        }
    }
    part_key_by_datum
}

/// The datums of a frame or of a compound datum. QIF 2.0 has them directly in the frame.
fn datum_elements<'a>(node: Node<'a>) -> impl Iterator<Item = Node<'a>> {
    node.child("Datums")
        .unwrap_or(node)
        .children()
        .filter(|datum_element| datum_element.name() == "Datum")
}

fn read_precedence(datum_element: Node) -> Option<u8> {
    let word = datum_element.text_at("Precedence/PrecedenceEnum")?;
    (1..).zip(PRECEDENCE_NAMES).find(|(_, name)| *name == word).map(|(rank, _)| rank)
}

pub(super) fn material_modifiers(node: Node) -> Result<Vec<Modifier>, Diagnostic> {
    Ok(match node.text().as_ref() {
        // Regardless of feature size is the default, and has no symbol today.
        "NONE" | "REGARDLESS" => vec![],
        "MAXIMUM" => vec![Modifier::MaximumMaterial],
        "LEAST" => vec![Modifier::LeastMaterial],
        "MAXIMUM_RPR" => vec![Modifier::MaximumMaterial, Modifier::Reciprocity],
        "LEAST_RPR" => vec![Modifier::LeastMaterial, Modifier::Reciprocity],
        other => {
            return Err(element_error(
                codes::INVALID_VALUE,
                node,
                format_args!("is `{other}`, which is not a material condition"),
            ));
        }
    })
}

impl<'a> ModelReader<'a> {
    /// The datums of the frame that `citing_element` refers to, if it refers to one.
    pub(super) fn datum_system(&self, citing_element: Node<'a>) -> Result<DatumSystem, Diagnostic> {
        let Some(reference) = citing_element.child("DatumReferenceFrameId") else {
            return Ok(DatumSystem::default());
        };
        let frame = self.files.resolve(reference, ObjectList::DatumReferenceFrame)?;
        if let Some(cached_system) = self.datum_system_by_frame.borrow().get(&frame) {
            return cached_system.clone();
        }
        let system = (1..=u8::MAX)
            .zip(datum_elements(frame))
            .map(|(position, datum_element)| self.read_datum(datum_element, position))
            .collect::<Result<Vec<_>, _>>();
        let system = system.map(|mut datums| {
            datums.sort_by_key(|datum| datum.precedence);
            DatumSystem::from(datums)
        });
        self.datum_system_by_frame.borrow_mut().insert(frame, system.clone());
        system
    }

    pub(super) fn datum_letter(&self, citing_element: Node<'a>) -> Result<String, Diagnostic> {
        let definition =
            self.files.resolve_child(citing_element, "DatumDefinitionId", ObjectList::Datum)?;
        Ok(required_child(definition, "DatumLabel")?.text().into_owned())
    }

    /// The name of the feature that `citing_element` refers to: by its nominal, or in QIF 2 by its
    /// item.
    pub(super) fn feature_name(&self, citing_element: Node<'a>) -> Result<String, Diagnostic> {
        if let Some(item) = citing_element.child("FeatureItemId") {
            let item = self.files.resolve(item, ObjectList::FeatureItem)?;
            return Ok(required_child(item, "FeatureName")?.text().into_owned());
        }
        let feature_ref =
            self.resolve_feature(required_child(citing_element, "FeatureNominalId")?)?;
        Ok(self.read_feature(&feature_ref)?.name.clone())
    }

    fn read_datum(&self, datum_element: Node<'a>, position: u8) -> Result<Datum, Diagnostic> {
        let mut datum = Datum {
            precedence: read_precedence(datum_element).unwrap_or(position),
            feature_uses: Vec::new(),
            modifiers: Vec::new(),
        };
        self.add_datum_features(datum_element, &mut datum)?;
        Ok(datum)
    }

    /// Adds the datum feature of `datum_element` to `datum`, or each member of a compound datum.
    fn add_datum_features(
        &self,
        datum_element: Node<'a>,
        datum: &mut Datum,
    ) -> Result<(), Diagnostic> {
        let node = datum_element.children().find(|child| child.name().contains("Datum"));
        let node = node
            .ok_or_else(|| element_error(codes::MISSING_ELEMENT, datum_element, "has no datum"))?;
        if node.name() != "CompoundDatum" {
            let letter = if node.name() == "SimpleDatum" {
                self.datum_letter(node)?
            } else {
                self.feature_name(node)?
            };
            datum
                .feature_uses
                .push(DatumFeatureUse { letter, modifiers: self.datum_modifiers(node)? });
            return Ok(());
        }
        let mut members: Vec<_> = datum_elements(node).collect();
        members.sort_by_key(|member| {
            member.text_at("SequenceNumber").and_then(|number| number.parse::<u32>().ok())
        });
        datum.modifiers.extend(self.datum_modifiers(node)?);
        for member in members {
            self.add_datum_features(member, datum)?;
        }
        Ok(())
    }

    fn datum_modifiers(&self, node: Node<'a>) -> Result<Vec<Modifier>, Diagnostic> {
        let length_text = |length_node| {
            Ok::<_, Diagnostic>(
                self.files
                    .file_of(node)
                    .units
                    .read_primary_quantity(length_node, QuantityKind::Length)?
                    .to_string(),
            )
        };
        let mut modifiers = Vec::new();
        for child in node.children() {
            let letters_if_true = |letters: &str| {
                Ok::<_, Diagnostic>(parse_boolean(child)?.then(|| letters.to_owned()))
            };
            let letters = match child.name() {
                "MaterialModifier" => {
                    modifiers.extend(material_modifiers(child)?);
                    None
                }
                "DatumTranslation" => {
                    if parse_boolean(required_child(child, "DatumTranslationAllowed")?)? {
                        modifiers.push(Modifier::Translation);
                    }
                    None
                }
                "DatumFeatureSimulatorModifier" => Some(match child.children().next() {
                    Some(size) if size.name() == "DiametricalSize" => {
                        format!("⌀{}", length_text(size)?)
                    }
                    Some(size) if size.name() == "LinearSize" => length_text(size)?,
                    _ => "BSC".to_owned(),
                }),
                "DegreesOfFreedom" => {
                    let freedom_code = |freedom: Node| match freedom.text() {
                        asme_letter if asme_letter.len() == 1 => asme_letter.to_lowercase(),
                        iso_code => iso_code.into_owned(),
                    };
                    Some(child.children().map(freedom_code).collect::<Vec<_>>().join(","))
                }
                "ProjectedDatum" => Some(format!("P {}", length_text(child)?)),
                "DiameterModifier" | "SectionModifier" | "ReducedDatum" => {
                    Some(child.text().into_owned())
                }
                // ISO writes this as CF, but ASME uses those letters for a continuous feature.
                "ContactingFeature" => letters_if_true("contacting")?,
                "DistanceVariable" => letters_if_true("DV")?,
                "DatumFixed" => letters_if_true("DF")?,
                "ConstrainOrientation" => letters_if_true("><")?,
                "ConstrainSubsequent" => letters_if_true("<>")?,
                _ => None,
            };
            modifiers.extend(letters.map(Modifier::Letters));
        }
        Ok(modifiers)
    }
}
