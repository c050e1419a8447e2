//! One characteristic item for each instance (5.9.5.1).

use hextag_model::{Bill, Characteristic, Family, Instance};
use hextag_xml::{Element, Node};
use rustc_hash::FxHashMap;

use super::Writer;
use super::designator::{designator, stated_uuid};
use super::feature_items::{FeatureItems, NewFeatureItem};
use super::layout::{CHARACTERISTICS, DEFINITION_OR_ITEM, DOCUMENT, FEATURES, id_list, list};
use super::nominals::{Nominal, Nominals};
use crate::QifError;
use crate::files::{Section, id_of};
use crate::record::{self, NewAttributes};

struct NewItem<'a, 'b> {
    id: u32,
    characteristic: &'b Characteristic,
    instance: &'b Instance,
    nominal: Nominal<'a>,
    feature_items: Vec<u32>,
}

impl<'a> Writer<'a, '_> {
    /// Returns how many members each list gained.
    pub(super) fn write_items(
        &mut self,
        bill: &Bill,
        nominals: Nominals<'a, '_>,
    ) -> Result<[(&'static str, usize); 4], QifError> {
        let mut features = FeatureItems::of(self.file.root);
        let mut items = Vec::new();
        let mut by_nominal: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        for characteristic in &bill.characteristics {
            for instance in &characteristic.instances {
                let annotation = characteristic.facets[instance.facet].annotation_id.as_str();
                let Some(&nominal) = nominals.by_annotation.get(annotation) else { continue };
                let id = match instance.item_id.as_ref().and_then(|id| self.find(Section::Item, id))
                {
                    Some(item) => {
                        let segment =
                            (!nominals.untagged.contains(&nominal.id)).then_some(nominal.segment);
                        self.tag_item(item, characteristic, instance, segment);
                        id_of(item).unwrap_or_default()
                    }
                    None => {
                        let ids = instance
                            .features
                            .iter()
                            .filter_map(|f| self.feature_item(f, &mut features).transpose());
                        let feature_items = ids.collect::<Result<_, _>>()?;
                        items.push(NewItem {
                            id: self.new_id()?,
                            characteristic,
                            instance,
                            nominal,
                            feature_items,
                        });
                        self.last_id
                    }
                };
                if characteristic.requirement_of(instance).kind.family() == Family::Weld {
                    by_nominal.entry(nominal.id).or_default().push(id);
                }
            }
        }
        let gains = [
            ("Features/FeatureItems", features.new.len()),
            ("Characteristics/CharacteristicDefinitions", nominals.stand_ins.len()),
            ("Characteristics/CharacteristicNominals", nominals.stand_ins.len()),
            ("Characteristics/CharacteristicItems", items.len()),
        ];
        let items = items.into_iter().map(|item| item.element(&by_nominal));
        self.add_to_lists(
            features.new.into_iter().map(NewFeatureItem::element),
            nominals.stand_ins,
            items,
        )?;
        Ok(gains)
    }

    fn add_to_lists(
        &mut self,
        feature_items: impl ExactSizeIterator<Item = Element>,
        stand_ins: Vec<(Element, Element)>,
        items: impl ExactSizeIterator<Item = Element>,
    ) -> Result<(), QifError> {
        let root = self.file.root;
        let (definitions, nominals): (Vec<_>, Vec<_>) = stand_ins.into_iter().unzip();
        let needs_standard = root.child("Characteristics").is_none() && !nominals.is_empty();
        let standard = needs_standard.then(|| self.standard()).transpose()?;
        if let Some(features) = root.child("Features") {
            self.append(features, FEATURES, "FeatureItems", feature_items);
        } else if let Some(list) = list("FeatureItems", feature_items) {
            self.put(root, DOCUMENT, Element::new("Features").child(list));
        }
        if let Some(characteristics) = root.child("Characteristics") {
            self.append(
                characteristics,
                CHARACTERISTICS,
                "CharacteristicDefinitions",
                definitions.into_iter(),
            );
            self.append(
                characteristics,
                CHARACTERISTICS,
                "CharacteristicNominals",
                nominals.into_iter(),
            );
            self.append(characteristics, CHARACTERISTICS, "CharacteristicItems", items);
        } else if let Some(standard) = standard {
            let characteristics = Element::new("Characteristics")
                .child(Element::leaf("FormalStandardId", standard))
                .children(list("CharacteristicDefinitions", definitions))
                .children(list("CharacteristicNominals", nominals))
                .children(list("CharacteristicItems", items));
            self.put(root, DOCUMENT, characteristics);
        }
        Ok(())
    }

    /// Without a `segment`, the item is the whole characteristic and carries all of its identity.
    fn tag_item(
        &mut self,
        item: Node<'a>,
        characteristic: &Characteristic,
        instance: &Instance,
        segment: Option<usize>,
    ) {
        let (attributes, uuid) = match segment {
            Some(segment) => (
                item_attributes(characteristic, instance, segment),
                characteristic.instance_uuid(instance).to_plain(),
            ),
            None => {
                let mut attributes = NewAttributes::default();
                attributes
                    .put_characteristic(characteristic, &characteristic.facets[0].annotation_id);
                (attributes, characteristic.uuid)
            }
        };
        self.set_attributes(item, &["Attributes"], attributes);
        let uuid = stated_uuid(item).unwrap_or(uuid);
        self.set_designator(
            item,
            DEFINITION_OR_ITEM,
            characteristic,
            characteristic.instance_tag(instance),
            Some(uuid),
        );
    }
}

fn item_attributes(
    characteristic: &Characteristic,
    instance: &Instance,
    segment: usize,
) -> NewAttributes {
    let mut attributes = NewAttributes::default();
    attributes.put_identifiers(
        characteristic.class,
        characteristic.instance_tag(instance),
        characteristic.instance_uuid(instance),
    );
    attributes.put_all(record::ALIAS, &instance.aliases);
    attributes.put_all(
        record::NOMINAL,
        instance.requirement.as_ref().and_then(|own| own.dimension()?.nominal.as_ref()),
    );
    let annotation = &characteristic.facets[instance.facet].annotation_id;
    let facet = characteristic.facets[..=instance.facet]
        .iter()
        .rev()
        .take_while(|facet| facet.annotation_id == *annotation)
        .count();
    for (name, number) in [(record::SEGMENT, segment), (record::FACET, facet)] {
        if number > 1 {
            attributes.put(name, number);
        }
    }
    attributes
}

impl NewItem<'_, '_> {
    fn element(self, weld_items: &FxHashMap<u32, Vec<u32>>) -> Element {
        let Self { id, characteristic, instance, nominal, feature_items } = self;
        let type_name = nominal.node.map_or("UserDefinedAttributeCharacteristic", |node| {
            node.name().trim_end_matches("Nominal")
        });
        let tag = characteristic.instance_tag(instance);
        let welds =
            nominal.node.into_iter().flat_map(|node| node.list("WeldCharacteristicNominalIds"));
        let welds =
            welds.filter_map(|weld| weld_items.get(&weld.text().parse().ok()?)).flatten().copied();
        Element::new(format!("{type_name}Item"))
            .attribute("id", id)
            .children(list(
                "Attributes",
                item_attributes(characteristic, instance, nominal.segment).elements,
            ))
            .child(Element::leaf("Name", &tag))
            .child(designator(
                characteristic,
                &tag,
                Some(characteristic.instance_uuid(instance).to_plain()),
                None,
            ))
            .children(id_list("FeatureItemIds", feature_items))
            .child(Element::leaf("CharacteristicNominalId", nominal.id))
            .children(id_list("WeldCharacteristicItemIds", welds))
    }
}
