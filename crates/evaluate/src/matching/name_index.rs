//! Looks up a measured item's UUIDs, labels and names in a ledger.

use hextag_ledger::Ledger;
use hextag_mbc::{Extension, InstanceTag, InstanceUuid, Uuid};
use hextag_measurement::MeasuredItem;
use hextag_model::Characteristic;
use rustc_hash::FxHashMap;

use super::item_names::{mapping_keys, normalize_name};
use super::{NameMapping, narrow_to_preferred};
use crate::bill_instance::BillInstance;
use crate::unmatched_reason::UnmatchedReason;

/// What connects an item to an instance, from the strongest evidence to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MatchedBy {
    Mapping,
    Uuid,
    /// The UUID that the model has on its own characteristic item or annotation.
    ModelUuid,
    Tag,
    /// A tag's number without the prefix that the ledger gives it: `7` for `PC007`.
    BareNumber,
    Name,
}

/// The instances that a name refers to, or the reason why there are none, such as retirement.
type NamedInstances<'a> = Result<Vec<BillInstance<'a>>, UnmatchedReason>;

type InstancesByName<'a> = FxHashMap<String, Vec<BillInstance<'a>>>;

/// The ledger's instances, indexed by each kind of identifier. Text keys have been through
/// `normalize_name`.
pub(super) struct NameIndex<'a> {
    ledger: &'a Ledger,
    target_by_mapped_name: FxHashMap<String, String>,
    characteristics_by_uuid: FxHashMap<Uuid, &'a Characteristic>,
    instances_by_model_uuid: FxHashMap<Uuid, Vec<BillInstance<'a>>>,
    instances_by_alias: InstancesByName<'a>,
    instances_by_name: InstancesByName<'a>,
}

impl<'a> NameIndex<'a> {
    pub fn new(ledger: &'a Ledger, mappings: &[NameMapping]) -> Self {
        let mut index = Self {
            ledger,
            target_by_mapped_name: mappings
                .iter()
                .map(|mapping| (normalize_name(&mapping.name), mapping.target_uuid.clone()))
                .collect(),
            characteristics_by_uuid: FxHashMap::default(),
            instances_by_model_uuid: FxHashMap::default(),
            instances_by_alias: FxHashMap::default(),
            instances_by_name: FxHashMap::default(),
        };
        for characteristic in &ledger.bill.characteristics {
            for uuid in characteristic.current_and_former_uuids() {
                index.characteristics_by_uuid.insert(uuid, characteristic);
            }
            if characteristic.is_active() {
                for instance in BillInstance::all_in(characteristic) {
                    index.insert(instance);
                }
            }
        }
        index
    }

    fn insert(&mut self, bill_instance: BillInstance<'a>) {
        let BillInstance { characteristic, instance } = bill_instance;
        let facet = &characteristic.facets[instance.facet_index];
        let uuids = [
            instance.qif_item_uuid,
            Some(bill_instance.uuid().to_derived_uuid()),
            facet.source_uuid,
        ];
        let alias_uuids = instance.aliases.iter().map(|alias| alias.parse().ok());
        for uuid in uuids.into_iter().chain(alias_uuids).flatten() {
            push_once(self.instances_by_model_uuid.entry(uuid).or_default(), bill_instance);
        }
        for alias in characteristic.aliases.iter().chain(&instance.aliases) {
            push_once(
                self.instances_by_alias.entry(normalize_name(alias)).or_default(),
                bill_instance,
            );
        }
        for name in instance.qif_item_name.iter().chain(&facet.name) {
            push_once(
                self.instances_by_name.entry(normalize_name(name)).or_default(),
                bill_instance,
            );
        }
    }

    /// Lazily looks up each of the item's identifiers that the ledger knows, the strongest first.
    pub fn look_up_identifiers<'s>(
        &'s self,
        item: &'s MeasuredItem,
    ) -> impl Iterator<Item = (MatchedBy, NamedInstances<'a>)> + 's {
        let labels_and_names = || item.balloon_labels.iter().chain(&item.names);
        let by_mapping = mapping_keys(item)
            .filter_map(|key| self.target_by_mapped_name.get(&key))
            .map(|target| (MatchedBy::Mapping, self.look_up_mapping_target(target)));
        // A characteristic's UUID does not say which instance is meant, but the item's tag may name
        // one.
        let by_uuid = (item.uuids.iter().chain(labels_and_names()))
            .filter_map(|text| self.look_up_uuid(text))
            .map(move |(matched_by, instances)| {
                (matched_by, instances.map(|instances| self.narrow_by_labels(instances, item)))
            });
        let by_label = item.balloon_labels.iter().filter_map(|label| self.look_up_tag(label));
        let by_name_as_tag = || item.names.iter().filter_map(|name| self.look_up_tag(name));
        let by_name_in = move |index: &'s InstancesByName<'a>| {
            labels_and_names()
                .filter_map(move |name| index.get(&normalize_name(name)))
                .map(|instances| (MatchedBy::Name, Ok(instances.clone())))
        };
        by_mapping
            .chain(by_uuid)
            .chain(by_label)
            .chain(by_name_as_tag().filter(|(matched_by, _)| *matched_by == MatchedBy::Tag))
            .chain(by_name_in(&self.instances_by_alias))
            .chain(by_name_in(&self.instances_by_name))
            .chain(by_name_as_tag())
    }

    /// For each of the item's labels that is a full tag, the instances with that tag.
    pub fn instances_by_label<'s>(
        &'s self,
        item: &'s MeasuredItem,
    ) -> impl Iterator<Item = Vec<BillInstance<'a>>> + 's {
        item.balloon_labels.iter().filter_map(|label| match self.look_up_tag(label)? {
            (MatchedBy::Tag, Ok(instances)) => Some(instances),
            _ => None,
        })
    }

    fn narrow_by_labels(
        &self,
        mut instances: Vec<BillInstance<'a>>,
        item: &MeasuredItem,
    ) -> Vec<BillInstance<'a>> {
        for tagged_instances in self.instances_by_label(item) {
            narrow_to_preferred(&mut instances, |instance| tagged_instances.contains(instance));
        }
        instances
    }

    fn look_up_mapping_target(&self, uuid: &str) -> NamedInstances<'a> {
        if uuid == NameMapping::IGNORE {
            return Err(UnmatchedReason::Ignored);
        }
        match self.look_up_uuid(uuid) {
            Some((_, instances)) => instances,
            None => Err(UnmatchedReason::UnknownMappingTarget),
        }
    }

    fn look_up_uuid(&self, text: &str) -> Option<(MatchedBy, NamedInstances<'a>)> {
        let InstanceUuid { base_uuid: base, extension } = text.trim().parse().ok()?;
        if let Some(characteristic) = self.characteristics_by_uuid.get(&base) {
            return Some((MatchedBy::Uuid, instances_with_extension(characteristic, extension)));
        }
        if !extension.is_empty() {
            return None;
        }
        Some((MatchedBy::ModelUuid, Ok(self.instances_by_model_uuid.get(&base)?.clone())))
    }

    fn look_up_tag(&self, label: &str) -> Option<(MatchedBy, NamedInstances<'a>)> {
        let tag = InstanceTag::from_balloon(label.trim())
            .or_else(|| InstanceTag::from_balloon(&label.trim().to_uppercase()))?;
        let bill = &self.ledger.bill;
        let characteristic = &bill.characteristics[bill.index_of_tag(&tag.base_tag)?];
        let prefix = tag.base_tag.prefix().to_uppercase();
        let has_ledger_prefix = prefix == characteristic.tag.prefix().to_uppercase();
        // `DIAMETER1` has the form of a tag, but it is not number 1.
        if !has_ledger_prefix && !["", "PC", "GT"].contains(&prefix.as_str()) {
            return None;
        }
        let tagged_instances = instances_with_extension(characteristic, tag.extension);
        let is_of_other_characteristic =
            |instance: &BillInstance| instance.characteristic.uuid != characteristic.uuid;
        match self.instances_by_alias.get(&normalize_name(label)) {
            // The label is one of the model's balloon numbers, which was kept as an alias, not as a
            // tag.
            Some(aliased_instances) if tagged_instances.is_err() => {
                Some((MatchedBy::Name, Ok(aliased_instances.clone())))
            }
            Some(aliased_instances) if aliased_instances.iter().any(is_of_other_characteristic) => {
                let mut instances = tagged_instances.unwrap_or_default();
                instances
                    .extend(aliased_instances.iter().copied().filter(is_of_other_characteristic));
                Some((MatchedBy::Name, Ok(instances)))
            }
            _ if prefix.is_empty() && !has_ledger_prefix => {
                Some((MatchedBy::BareNumber, tagged_instances))
            }
            _ => Some((MatchedBy::Tag, tagged_instances)),
        }
    }
}

/// The instances that an extension covers: `.2` covers every facet (each requirement that shares
/// the tag) on the second feature.
fn instances_with_extension(
    characteristic: &Characteristic,
    wanted_extension: Extension,
) -> NamedInstances<'_> {
    let is_covered = |extension: &Extension| {
        wanted_extension.facet.is_none_or(|facet| extension.facet == Some(facet))
            && wanted_extension.feature.is_none_or(|feature| extension.feature == Some(feature))
            && wanted_extension.group.is_none_or(|group| extension.group == Some(group))
    };
    if characteristic.is_active() {
        let instances: Vec<_> = BillInstance::all_in(characteristic)
            .filter(|bill_instance| is_covered(&bill_instance.instance.extension))
            .collect();
        if !instances.is_empty() {
            return Ok(instances);
        }
        if !characteristic
            .former_instances
            .iter()
            .any(|former_instance| is_covered(&former_instance.extension))
        {
            return Err(UnmatchedReason::NoSuchInstance {
                tag: characteristic.tag.to_string(),
                extension: wanted_extension.to_string(),
            });
        }
    }
    Err(UnmatchedReason::Retired { tag: format!("{}{wanted_extension}", characteristic.tag) })
}

/// Instances are indexed one after another, so a duplicate can only be the last in the list.
fn push_once<'a>(instances: &mut Vec<BillInstance<'a>>, instance: BillInstance<'a>) {
    if instances.last() != Some(&instance) {
        instances.push(instance);
    }
}
