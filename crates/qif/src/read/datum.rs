//! Datum features, targets and reference frames (5.17.6).

mod citations;
mod frames;

use std::sync::Arc;

use hextag_model::{
    Datum, DatumFeature, DatumFeatureUse, DatumSystem, DatumTarget, Measure, Model, Modifier,
    Stray, StrayKind, TargetUse,
};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use self::citations::Citations;
use super::Reader;
use crate::error::{Fault, boolean, required};
use crate::files::{Files, Section};

pub(crate) const PRECEDENCE: [&str; 6] =
    ["PRIMARY", "SECONDARY", "TERTIARY", "QUATERNARY", "QUINARY", "SENARY"];

/// A fault in one of these does not matter here: a characteristic that needs it reports it.
pub(super) fn read_all(reader: &Reader, model: &mut Model) {
    let files = reader.files;
    let (citations, owners) = (Citations::of(files), owners(files));
    let mut targets: FxHashMap<Node, Arc<DatumTarget>> = FxHashMap::default();
    let mut target = |letter: &str, node| {
        let read = || {
            Arc::new(DatumTarget {
                id: files.key(node),
                label: node.text_at("DatumTargetLabel").unwrap_or_default().into_owned(),
                feature: node
                    .child("FeatureNominalId")
                    .and_then(|id| reader.feature(&reader.place(id).ok()?).ok()),
            })
        };
        let target = targets.entry(node).or_insert_with(read).clone();
        TargetUse { number: TargetUse::number_in(letter, &target.label), target }
    };
    let definitions = files.all().iter().flat_map(|file| Section::Datum.objects(file.root));
    model.datum_features = definitions
        .filter_map(|node| {
            let used = node
                .list("DatumTargetIds")
                .filter_map(|id| files.resolve(id, Section::Target).ok());
            let placed =
                node.list("FeatureNominalIds").filter_map(|id| reader.place(id).ok()).collect();
            let letter = node.text_at("DatumLabel")?.into_owned();
            Some(DatumFeature {
                id: files.key(node),
                line: node.line(),
                owner: owners.get(&node).or(owners.get(&node.root())).cloned(),
                features: reader.expand(placed).unwrap_or_default().concat(),
                targets: used.map(|node| target(&letter, node)).collect(),
                is_bare: is_bare(node),
                is_cited: citations.datums.contains(&node),
                merged: Vec::new(),
                letter,
            })
        })
        .collect();
    model.datum_frames = frames::read_all(reader, &citations);
    let stray = |kind, node: Node| Stray {
        kind,
        id: node.attribute("id").unwrap_or_default().into_owned(),
        line: node.line(),
        name: node
            .text_at("DatumTargetLabel")
            .or(node.attribute("id"))
            .unwrap_or_default()
            .into_owned(),
    };
    let own = |section: Section| section.objects(files.model().root);
    let loose = own(Section::Target).filter(|node| !targets.contains_key(node));
    model.datum_strays.extend(loose.map(|node| stray(StrayKind::Target, node)));
    let unlettered = own(Section::Datum).filter(|node| {
        node.text_at("DatumLabel").is_none() && (!is_bare(*node) || citations.datums.contains(node))
    });
    model.datum_strays.extend(unlettered.map(|node| stray(StrayKind::Unlettered, node)));
}

fn is_bare(definition: Node) -> bool {
    definition.list("FeatureNominalIds").chain(definition.list("DatumTargetIds")).next().is_none()
}

/// The product of each datum definition that one lists, and of each document with only one.
fn owners<'a>(files: &Files<'a>) -> FxHashMap<Node<'a>, String> {
    let mut owners = FxHashMap::default();
    for file in files.all() {
        if Section::Product.objects(file.root).nth(1).is_none() {
            owners.insert(file.root, file.loaded.prefix.clone());
            continue;
        }
        for product in Section::Product.objects(file.root) {
            for id in product.list("DatumDefinitionIds") {
                if let Ok(datum) = files.resolve(id, Section::Datum) {
                    owners.entry(datum).or_insert_with(|| files.key(product));
                }
            }
        }
    }
    owners
}

/// The datums of a frame or of a compound datum. QIF 2.0 has them directly in the frame.
fn entries<'a>(node: Node<'a>) -> impl Iterator<Item = Node<'a>> {
    node.child("Datums").unwrap_or(node).children().filter(|entry| entry.name() == "Datum")
}

fn precedence(entry: Node) -> Option<u8> {
    let stated = entry.text_at("Precedence/PrecedenceEnum")?;
    (1..).zip(PRECEDENCE).find(|(_, name)| *name == stated).map(|(rank, _)| rank)
}

pub(super) fn material_modifiers(node: Node) -> Result<Vec<Modifier>, Fault> {
    Ok(match node.text().as_ref() {
        // Regardless of feature size is the default, and has no symbol today.
        "NONE" | "REGARDLESS" => vec![],
        "MAXIMUM" => vec![Modifier::MaximumMaterial],
        "LEAST" => vec![Modifier::LeastMaterial],
        "MAXIMUM_RPR" => vec![Modifier::MaximumMaterial, Modifier::Reciprocity],
        "LEAST_RPR" => vec![Modifier::LeastMaterial, Modifier::Reciprocity],
        other => {
            return Err(Fault::at(
                node,
                format_args!("is `{other}`, which is no material condition"),
            ));
        }
    })
}

impl<'a> Reader<'a> {
    /// The datums of the frame that `owner` refers to, if it refers to one.
    pub(super) fn datum_system(&self, owner: Node<'a>) -> Result<DatumSystem, Fault> {
        let Some(reference) = owner.child("DatumReferenceFrameId") else {
            return Ok(DatumSystem::default());
        };
        let frame = self.files.resolve(reference, Section::Frame)?;
        if let Some(known) = self.frames.borrow().get(&frame) {
            return known.clone();
        }
        let system = (1..=u8::MAX)
            .zip(entries(frame))
            .map(|(place, entry)| self.datum(entry, place))
            .collect::<Result<Vec<_>, _>>();
        let system = system.map(|mut datums| {
            datums.sort_by_key(|datum| datum.precedence);
            DatumSystem::from(datums)
        });
        self.frames.borrow_mut().insert(frame, system.clone());
        system
    }

    pub(super) fn datum_letter(&self, owner: Node<'a>) -> Result<String, Fault> {
        let definition = self.files.follow(owner, "DatumDefinitionId", Section::Datum)?;
        Ok(required(definition, "DatumLabel")?.text().into_owned())
    }

    /// The name of the feature that `owner` refers to: by its nominal, or in QIF 2 by its item.
    pub(super) fn feature_name(&self, owner: Node<'a>) -> Result<String, Fault> {
        if let Some(item) = owner.child("FeatureItemId") {
            return Ok(required(self.files.resolve(item, Section::FeatureItem)?, "FeatureName")?
                .text()
                .into_owned());
        }
        Ok(self.feature(&self.place(required(owner, "FeatureNominalId")?)?)?.name.clone())
    }

    fn datum(&self, entry: Node<'a>, place: u8) -> Result<Datum, Fault> {
        let mut datum = Datum {
            precedence: precedence(entry).unwrap_or(place),
            features: Vec::new(),
            modifiers: Vec::new(),
        };
        self.establish(entry, &mut datum)?;
        Ok(datum)
    }

    fn establish(&self, entry: Node<'a>, datum: &mut Datum) -> Result<(), Fault> {
        let node = entry.children().find(|child| child.name().contains("Datum"));
        let node = node.ok_or_else(|| Fault::at(entry, "names no datum"))?;
        if node.name() != "CompoundDatum" {
            let letter = if node.name() == "SimpleDatum" {
                self.datum_letter(node)?
            } else {
                self.feature_name(node)?
            };
            datum.features.push(DatumFeatureUse { letter, modifiers: self.datum_modifiers(node)? });
            return Ok(());
        }
        let mut members: Vec<_> = entries(node).collect();
        members.sort_by_key(|member| {
            member.text_at("SequenceNumber").and_then(|number| number.parse::<u32>().ok())
        });
        datum.modifiers.extend(self.datum_modifiers(node)?);
        members.into_iter().try_for_each(|member| self.establish(member, datum))
    }

    fn datum_modifiers(&self, node: Node<'a>) -> Result<Vec<Modifier>, Fault> {
        let length = |value| {
            Ok::<_, Fault>(self.files.of(node).units.plain(value, Measure::Length)?.to_string())
        };
        let mut modifiers = Vec::new();
        for child in node.children() {
            let flag = |letters: &str| Ok::<_, Fault>(boolean(child)?.then(|| letters.to_owned()));
            let letters = match child.name() {
                "MaterialModifier" => {
                    modifiers.extend(material_modifiers(child)?);
                    None
                }
                "DatumTranslation" => {
                    modifiers.extend(
                        boolean(required(child, "DatumTranslationAllowed")?)?
                            .then_some(Modifier::Translation),
                    );
                    None
                }
                "DatumFeatureSimulatorModifier" => Some(match child.children().next() {
                    Some(size) if size.name() == "DiametricalSize" => format!("⌀{}", length(size)?),
                    Some(size) if size.name() == "LinearSize" => length(size)?,
                    _ => "BSC".to_owned(),
                }),
                "DegreesOfFreedom" => {
                    let spelled = |freedom: Node| match freedom.text() {
                        asme if asme.len() == 1 => asme.to_lowercase(),
                        iso => iso.into_owned(),
                    };
                    Some(child.children().map(spelled).collect::<Vec<_>>().join(","))
                }
                "ProjectedDatum" => Some(format!("P {}", length(child)?)),
                "DiameterModifier" | "SectionModifier" | "ReducedDatum" => {
                    Some(child.text().into_owned())
                }
                // ISO's letters for it, CF, are ASME's for a continuous feature.
                "ContactingFeature" => flag("contacting")?,
                "DistanceVariable" => flag("DV")?,
                "DatumFixed" => flag("DF")?,
                "ConstrainOrientation" => flag("><")?,
                "ConstrainSubsequent" => flag("<>")?,
                _ => None,
            };
            modifiers.extend(letters.map(Modifier::Letters));
        }
        Ok(modifiers)
    }
}
