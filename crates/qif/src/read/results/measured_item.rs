//! Identifies what a measurement was taken of: an item or one of its segments, on a set of features.

use std::borrow::Cow;
use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_measurement::{MeasuredItem, StatedLimits};
use hextag_model::{
    CharacteristicFamily, CharacteristicKind, Control, Feature, Modifier, QuantityKind, Requirement,
};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::devices::{DeviceName, DeviceNames};
use crate::attributes::{self, QifAttributes};
use crate::files::ObjectList;
use crate::part::identify_part;
use crate::read::aspects::{apply_stored_amendments, characteristic_type_name};
use crate::read::identity::Balloon;
use crate::read::{ModelReader, lower_segments};
use crate::units::si_unit;

/// One part of the key that distinguishes a measured item from the others in its file.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum ItemKeyPart<'a> {
    Item(Node<'a>),
    /// The type of a measurement whose item cannot be found.
    Type(&'a str),
    FeatureItem(Node<'a>),
    /// A measured feature that has no item.
    FeatureName(Cow<'a, str>),
    /// A row of a composite frame, from 1.
    Segment(usize),
}

/// A measured item, with what is needed to read its measurements.
#[derive(Default)]
pub(super) struct ResolvedItem<'a> {
    pub measured_item: MeasuredItem,
    pub nominal: Option<Node<'a>>,
    pub requirement: Option<Requirement>,
    /// Whether the size of its feature can earn it a bonus.
    pub needs_feature_size: bool,
    pub device: Option<DeviceName>,
    /// Why it is not known which features were measured.
    pub feature_error: Option<Diagnostic>,
}

#[derive(Default)]
pub(super) struct MeasuredItemTable<'a> {
    resolved_items: Vec<ResolvedItem<'a>>,
    index_by_key: FxHashMap<Vec<ItemKeyPart<'a>>, usize>,
    /// The part that lists each nominal. It is empty unless there are several parts.
    part_by_nominal: Option<FxHashMap<Node<'a>, Node<'a>>>,
    /// The key of the measured item to look up next. The buffer is reused, so that a lookup
    /// allocates nothing.
    pub current_key: Vec<ItemKeyPart<'a>>,
}

impl<'a> MeasuredItemTable<'a> {
    pub fn into_list(self) -> Vec<MeasuredItem> {
        self.resolved_items.into_iter().map(|resolved_item| resolved_item.measured_item).collect()
    }

    pub fn characteristic_kind_at(&self, index: usize) -> Option<CharacteristicKind> {
        self.resolved_items[index].measured_item.characteristic_kind
    }

    /// The measured item with [`Self::current_key`], and its index.
    pub fn find_or_add(
        &mut self,
        reader: &ModelReader<'a>,
        devices: &mut DeviceNames<'a>,
    ) -> (usize, &ResolvedItem<'a>) {
        let index = self.index_by_key.get(&self.current_key).copied().unwrap_or_else(|| {
            let mut resolved_item = read_measured_item(reader, &self.current_key, devices);
            let part_by_nominal =
                self.part_by_nominal.get_or_insert_with(|| index_part_by_nominal(reader));
            let listing_part =
                resolved_item.nominal.and_then(|nominal| part_by_nominal.get(&nominal));
            resolved_item.measured_item.part_number_or_name =
                listing_part.map(|&part| identify_part(part, false).key().to_owned());
            self.index_by_key.insert(self.current_key.clone(), self.resolved_items.len());
            self.resolved_items.push(resolved_item);
            self.resolved_items.len() - 1
        });
        (index, &self.resolved_items[index])
    }
}

/// The kind of quantity that is measured for this kind of characteristic.
pub(super) fn quantity_kind_of(kind: CharacteristicKind) -> Option<QuantityKind> {
    match kind.family() {
        CharacteristicFamily::Attribute | CharacteristicFamily::Weld => None,
        family => family.quantity_kind().or(Some(QuantityKind::Length)),
    }
}

fn index_part_by_nominal<'a>(reader: &ModelReader<'a>) -> FxHashMap<Node<'a>, Node<'a>> {
    let files = reader.files;
    let products = files.iter().flat_map(|file| ObjectList::Product.objects_under(file.root));
    let products: Vec<_> = products.collect();
    // A plan and its results each have their own copy of the one part.
    let parts = products.iter().filter(|product| product.name() == "Part");
    let parts: Vec<_> = parts.map(|&part| identify_part(part, false)).collect();
    if parts.iter().all(|part| part.key() == parts[0].key()) {
        return FxHashMap::default();
    }
    let nominals_of = |product: Node<'a>| {
        let ids = product.children_at("CharacteristicNominalIds");
        ids.filter_map(move |id| {
            Some((files.resolve(id, ObjectList::CharacteristicNominal).ok()?, product))
        })
    };
    products.into_iter().flat_map(nominals_of).collect()
}

fn read_measured_item<'a>(
    reader: &ModelReader<'a>,
    key: &[ItemKeyPart<'a>],
    devices: &mut DeviceNames<'a>,
) -> ResolvedItem<'a> {
    let (mut resolved_item, mut item, mut segment_number) = (ResolvedItem::default(), None, None);
    let mut features = Vec::new();
    for key_part in key {
        match key_part {
            ItemKeyPart::Item(node) => {
                item = Some(*node);
                resolved_item.measured_item.characteristic_kind =
                    CharacteristicKind::from_camel_name(characteristic_type_name(*node));
            }
            ItemKeyPart::Type(name) => {
                resolved_item.measured_item.characteristic_kind =
                    CharacteristicKind::from_camel_name(name)
            }
            ItemKeyPart::Segment(number) => segment_number = Some(*number),
            ItemKeyPart::FeatureName(name) => features.push(feature_with_name(name)),
            ItemKeyPart::FeatureItem(node) => match features_of_item(reader, *node) {
                Ok(item_features) => features.extend(item_features),
                Err(error) => resolved_item.feature_error = Some(error),
            },
        }
    }
    let quantity_kind = resolved_item.measured_item.characteristic_kind.and_then(quantity_kind_of);
    let file = reader.files.main_file();
    let is_undeclared = |&quantity_kind: &_| {
        matches!(file.units.declared_unit(file.root, quantity_kind, true), Ok(None))
    };
    resolved_item.measured_item.format_default_unit =
        quantity_kind.filter(is_undeclared).and_then(si_unit);
    if let Some(item) = item {
        let references = item.children_at("FeatureItemIds");
        let references = references
            .map(|id| features_of_item(reader, reader.files.resolve(id, ObjectList::FeatureItem)?));
        let item_features = references.collect::<Result<Vec<_>, _>>().unwrap_or_default().concat();
        let is_on_item = |feature: &Arc<Feature>| item_features.contains(feature);
        let is_on_other_feature = !item_features.is_empty()
            && features.iter().any(|feature| !feature.id.is_empty() && !is_on_item(feature));
        if features.is_empty() && resolved_item.feature_error.is_none() {
            features = item_features;
        }
        let list = item.child("MeasurementDeviceIds");
        resolved_item.device = list.and_then(|list| devices.names_in(reader.files, list));
        identify_item(reader, item, segment_number, is_on_other_feature, &mut resolved_item);
    }
    let without_id =
        |feature: Arc<Feature>| Feature { id: String::new(), ..Feature::clone(&feature) };
    resolved_item.measured_item.features =
        features.into_iter().map(without_id).map(Arc::new).collect();
    resolved_item
}

fn feature_with_name(name: &str) -> Arc<Feature> {
    Arc::new(Feature { name: name.to_owned(), ..Feature::default() })
}

fn features_of_item<'a>(
    reader: &ModelReader<'a>,
    item: Node<'a>,
) -> Result<Vec<Arc<Feature>>, Diagnostic> {
    match item.child("FeatureNominalId") {
        Some(nominal) => Ok(reader.expand_groups(vec![reader.resolve_feature(nominal)?])?.concat()),
        None => {
            Ok(item.text_at("FeatureName").iter().map(|name| feature_with_name(name)).collect())
        }
    }
}

/// Sets the UUIDs, labels, names and requirement of `resolved_item` from a segment of `item`. The
/// default is the segment that the item itself checks.
fn identify_item<'a>(
    reader: &ModelReader<'a>,
    item: Node<'a>,
    segment_number: Option<usize>,
    is_on_other_feature: bool,
    resolved_item: &mut ResolvedItem<'a>,
) {
    let files = reader.files;
    resolved_item.nominal = files.nominal_of(item).ok();
    let nominal = resolved_item.nominal.map(|own| reader.facet_nominals().first_of(own));
    let definition = nominal.and_then(|nominal| files.definition_of(nominal).ok());
    let [item_attributes, nominal_attributes, definition_attributes] =
        [Some(item), nominal, definition]
            .map(|node| node.map(QifAttributes::from_element).unwrap_or_default());
    let number_in_attribute =
        |name| item_attributes.get(name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1);
    let item_segment_number = number_in_attribute(attributes::SEGMENT_NUMBER);
    let segment_number = segment_number.unwrap_or(item_segment_number);
    let measured_item = &mut resolved_item.measured_item;
    let ignored_warnings = &mut Vec::new();

    // hextag's tag on an item names one instance, so it does not apply on another feature.
    let is_misplaced = is_on_other_feature && item_attributes.without_suffix().tag().is_some();
    let mut identity_sources = Vec::new();
    if segment_number == item_segment_number && !is_misplaced {
        identity_sources.push((
            &item_attributes,
            String::new(),
            Balloon::from_element(item, ignored_warnings),
        ));
    }
    let balloon = match segment_number.checked_sub(2) {
        None => nominal.map(|nominal| Balloon::from_element(nominal, ignored_warnings)),
        Some(lower_index) => (definition
            .and_then(|definition| lower_segments(definition).nth(lower_index)))
        .map(|segment_node| {
            Balloon::from_element(segment_node, ignored_warnings)
                .or_capvidia_segment_label(&definition_attributes, segment_number)
        }),
    };
    identity_sources.push((
        &nominal_attributes,
        attributes::segment_suffix(segment_number),
        balloon.unwrap_or_default(),
    ));
    for (attributes, name_suffix, balloon) in identity_sources {
        let suffixed_attributes = attributes.with_suffix(&name_suffix);
        push_if_new(&mut measured_item.uuids, suffixed_attributes.uuid().map(String::from));
        // Programs differ in the case of the same QPId.
        push_if_new(
            &mut measured_item.uuids,
            balloon.uuid.map(|uuid| uuid.to_string().to_lowercase()),
        );
        push_if_new(&mut measured_item.balloon_labels, suffixed_attributes.tag().map(String::from));
        push_if_new(&mut measured_item.balloon_labels, balloon.label);
    }
    let name = |node: Option<Node<'a>>| node?.text_at("Name").map(String::from);
    let item_name = name(Some(item)).filter(|name| {
        !is_misplaced || Some(name.as_str()) != item_attributes.without_suffix().tag()
    });
    for name in [item_name, name(nominal).or_else(|| name(definition))].into_iter().flatten() {
        // The bare name would put a lower segment's value under the first one's limit.
        let is_item_segment = segment_number == item_segment_number;
        push_if_new(
            &mut measured_item.names,
            Some(if is_item_segment { name } else { format!("{name} segment {segment_number}") }),
        );
    }

    let Some((nominal, definition)) = nominal.zip(definition) else { return };
    let segments = reader.read_all_facets(nominal, definition, ignored_warnings);
    let mut segments = segments.unwrap_or_default();
    apply_stored_amendments(&mut segments, &definition_attributes, ignored_warnings);
    let facet_number = if segment_number == item_segment_number {
        number_in_attribute(attributes::FACET_NUMBER)
    } else {
        1
    };
    let Some(requirement) =
        segments.get(segment_number - 1).and_then(|facets| facets.get(facet_number - 1))
    else {
        return;
    };
    measured_item.characteristic_kind = Some(requirement.kind);
    measured_item.stated_limits = stated_limits(requirement).map(|mut limits| {
        let is_assumed = |unit: &mut hextag_model::Unit| {
            let declared_unit = files.file_of(definition).units.declared_unit(
                definition,
                unit.quantity_kind(),
                true,
            );
            matches!(declared_unit, Ok(None))
                && si_unit(unit.quantity_kind()).as_ref() == Some(unit)
        };
        // A unit that comes from hextag's amendment counts as declared.
        let assumed_unit = limits.unit.take_if(|unit| {
            definition_attributes.get(attributes::AMENDMENT).is_none() && is_assumed(unit)
        });
        measured_item.format_default_unit =
            measured_item.format_default_unit.take().or(assumed_unit);
        limits
    });
    resolved_item.needs_feature_size = requirement.zone().is_some()
        && [Modifier::MaximumMaterial, Modifier::LeastMaterial]
            .iter()
            .any(|modifier| requirement.has_modifier(modifier));
    resolved_item.requirement = Some(requirement.clone());
}

fn push_if_new(list: &mut Vec<String>, text: Option<String>) {
    if let Some(text) = text.filter(|text| !list.contains(text)) {
        list.push(text);
    }
}

fn stated_limits(requirement: &Requirement) -> Option<StatedLimits> {
    let (nominal, (lower, upper)) = match &requirement.control {
        Control::Dimension(dimension) => (dimension.nominal.clone(), dimension.limits()),
        Control::Zone(zone) => (None, (None, Some(zone.size.clone()))),
        Control::Text(_) => return None,
    };
    Some(StatedLimits { unit: requirement.unit().cloned(), nominal, lower, upper })
}
