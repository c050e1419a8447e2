//! Writes one characteristic item for each instance (QIF 3.0 §5.9.5.1).

use hextag_diagnostic::Diagnostic;
use hextag_model::{Bill, Characteristic, CharacteristicFamily, Instance};
use hextag_xml::{Element, Node};
use rustc_hash::FxHashMap;

use super::DocumentEditor;
use super::designator::{designator_element, stated_uuid};
use super::feature_items::{FeatureItems, NewFeatureItem};
use super::layout::{
    CHARACTERISTICS_ORDER, DEFINITION_OR_ITEM_ORDER, DOCUMENT_ORDER, FEATURES_ORDER, id_list,
    list_element_with_count,
};
use super::nominals::{NoteStandIn, TaggedNominal, TaggedNominals};
use crate::attributes::{self, NewAttributes};
use crate::facet_nominals::FacetNominals;
use crate::files::ObjectList;
use crate::ids::id_of;

struct NewItem<'a, 'b> {
    id: u32,
    characteristic: &'b Characteristic,
    instance: &'b Instance,
    nominal: TaggedNominal<'a>,
    feature_item_ids: Vec<u32>,
}

impl<'a> DocumentEditor<'a, '_> {
    /// Returns how many members each list gained.
    pub(super) fn write_items(
        &mut self,
        bill: &Bill,
        nominals: TaggedNominals<'a, '_>,
    ) -> Result<[(&'static str, isize); 4], Diagnostic> {
        let mut features = FeatureItems::from_document(self.edited_file.root);
        let facet_nominals = FacetNominals::in_documents([self.edited_file.root]);
        let mut items = Vec::new();
        let mut weld_items_by_nominal: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        for characteristic in &bill.characteristics {
            for instance in &characteristic.instances {
                let annotation_id =
                    characteristic.facets[instance.facet_index].annotation_id.as_str();
                let Some(&nominal) = nominals.by_annotation_id.get(annotation_id) else { continue };
                let id = match instance
                    .qif_item_id
                    .as_ref()
                    .and_then(|id| self.find_object(ObjectList::CharacteristicItem, id))
                {
                    Some(item) => {
                        let segment_number = (!nominals.untagged_ids.contains(&nominal.id))
                            .then_some(nominal.segment_number);
                        self.tag_item(item, characteristic, instance, segment_number);
                        id_of(item).unwrap_or_default()
                    }
                    None => {
                        let ids = instance.features.iter().filter_map(|feature| {
                            self.feature_item_id(feature, &mut features).transpose()
                        });
                        let feature_items = ids.collect::<Result<_, _>>()?;
                        let own_node = (nominal
                            .node
                            .zip(facet_number(characteristic, instance).checked_sub(2)))
                        .and_then(|(first, index)| facet_nominals.after(first).get(index).copied());
                        let nominal = match own_node.and_then(id_of) {
                            Some(id) => TaggedNominal { id, node: own_node, ..nominal },
                            None => nominal,
                        };
                        items.push(NewItem {
                            id: self.new_id()?,
                            characteristic,
                            instance,
                            nominal,
                            feature_item_ids: feature_items,
                        });
                        self.last_id
                    }
                };
                if characteristic.requirement_for(instance).kind.family()
                    == CharacteristicFamily::Weld
                {
                    weld_items_by_nominal.entry(nominal.id).or_default().push(id);
                }
            }
        }
        let added_counts = [
            ("Features/FeatureItems", features.new_items.len()),
            ("Characteristics/CharacteristicDefinitions", nominals.stand_ins.len()),
            ("Characteristics/CharacteristicNominals", nominals.stand_ins.len()),
            ("Characteristics/CharacteristicItems", items.len()),
        ];
        let mut items = items.into_iter().map(|item| item.into_element(&weld_items_by_nominal));
        self.add_to_lists(
            &mut features.new_items.into_iter().map(NewFeatureItem::into_element),
            nominals.stand_ins,
            &mut items,
        )?;
        Ok(added_counts.map(|(path, count)| (path, count.cast_signed())))
    }

    fn add_to_lists(
        &mut self,
        feature_items: &mut dyn ExactSizeIterator<Item = Element>,
        stand_ins: Vec<NoteStandIn>,
        items: &mut dyn ExactSizeIterator<Item = Element>,
    ) -> Result<(), Diagnostic> {
        let root = self.edited_file.root;
        let (definitions, nominals): (Vec<_>, Vec<_>) =
            stand_ins.into_iter().map(|stand_in| (stand_in.definition, stand_in.nominal)).unzip();
        let needs_standard = root.child("Characteristics").is_none() && !nominals.is_empty();
        let standard_id = needs_standard.then(|| self.find_or_add_standard()).transpose()?;
        if let Some(features) = root.child("Features") {
            self.append_to_list(features, FEATURES_ORDER, "FeatureItems", feature_items);
        } else if let Some(list) = list_element_with_count("FeatureItems", feature_items) {
            self.set_child(root, DOCUMENT_ORDER, Element::new("Features").child(list));
        }
        if let Some(characteristics) = root.child("Characteristics") {
            self.append_to_list(
                characteristics,
                CHARACTERISTICS_ORDER,
                "CharacteristicDefinitions",
                &mut definitions.into_iter(),
            );
            self.append_to_list(
                characteristics,
                CHARACTERISTICS_ORDER,
                "CharacteristicNominals",
                &mut nominals.into_iter(),
            );
            self.append_to_list(
                characteristics,
                CHARACTERISTICS_ORDER,
                "CharacteristicItems",
                items,
            );
        } else if let Some(standard_id) = standard_id {
            let characteristics = Element::new("Characteristics")
                .child(Element::leaf("FormalStandardId", standard_id))
                .children(list_element_with_count("CharacteristicDefinitions", definitions))
                .children(list_element_with_count("CharacteristicNominals", nominals))
                .children(list_element_with_count("CharacteristicItems", items));
            self.set_child(root, DOCUMENT_ORDER, characteristics);
        }
        Ok(())
    }

    /// Without a `segment_number`, the item is the whole characteristic and has its identity.
    fn tag_item(
        &mut self,
        item: Node<'a>,
        characteristic: &Characteristic,
        instance: &Instance,
        segment_number: Option<usize>,
    ) {
        let (attributes, uuid) = match segment_number {
            Some(segment_number) => (
                item_attributes(characteristic, instance, segment_number),
                characteristic.instance_uuid(instance).to_derived_uuid(),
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
            DEFINITION_OR_ITEM_ORDER,
            characteristic,
            characteristic.instance_tag(instance),
            Some(uuid),
        );
    }
}

/// Which facet of its annotation an instance checks, from 1.
pub(super) fn facet_number(characteristic: &Characteristic, instance: &Instance) -> usize {
    let annotation_id = &characteristic.facets[instance.facet_index].annotation_id;
    let facets = characteristic.facets[..=instance.facet_index].iter().rev();
    facets.take_while(|facet| facet.annotation_id == *annotation_id).count()
}

fn item_attributes(
    characteristic: &Characteristic,
    instance: &Instance,
    segment_number: usize,
) -> NewAttributes {
    let mut attributes = NewAttributes::default();
    attributes.put_tag_and_uuid(
        characteristic.tag_class,
        characteristic.instance_tag(instance),
        characteristic.instance_uuid(instance),
    );
    attributes.put_numbered(attributes::ALIAS, &instance.aliases);
    attributes.put_numbered(attributes::DRAWING_LOCATION, &instance.drawing_location);
    attributes.put_numbered(
        attributes::NOMINAL_SIZE,
        instance
            .requirement_override
            .as_ref()
            .and_then(|requirement| requirement.dimension()?.nominal.as_ref()),
    );
    let facet_number = facet_number(characteristic, instance);
    for (name, number) in
        [(attributes::SEGMENT_NUMBER, segment_number), (attributes::FACET_NUMBER, facet_number)]
    {
        if number > 1 {
            attributes.put(name, number);
        }
    }
    attributes
}

impl NewItem<'_, '_> {
    fn into_element(self, weld_items_by_nominal: &FxHashMap<u32, Vec<u32>>) -> Element {
        let Self { id, characteristic, instance, nominal, feature_item_ids: feature_items } = self;
        let type_name = nominal.node.map_or("UserDefinedAttributeCharacteristic", |node| {
            node.name().trim_end_matches("Nominal")
        });
        let tag = characteristic.instance_tag(instance);
        let welds = nominal
            .node
            .into_iter()
            .flat_map(|node| node.children_at("WeldCharacteristicNominalIds"));
        let welds = welds
            .filter_map(|weld| weld_items_by_nominal.get(&weld.text().parse().ok()?))
            .flatten()
            .copied();
        Element::new(format!("{type_name}Item"))
            .attribute("id", id)
            .children(list_element_with_count(
                "Attributes",
                item_attributes(characteristic, instance, nominal.segment_number).elements,
            ))
            .child(Element::leaf("Name", &tag))
            .child(designator_element(
                characteristic,
                &tag,
                Some(characteristic.instance_uuid(instance).to_derived_uuid()),
                None,
            ))
            .children(id_list("FeatureItemIds", feature_items))
            .child(Element::leaf("CharacteristicNominalId", nominal.id))
            .children(id_list("WeldCharacteristicItemIds", welds))
    }
}
