//! Whether a store's measurements belong to a ledger, and binding them to it afresh.
//!
//! The UUIDs decide. Tags and the length of the history do not, since a merge changes both.

use hextag_evaluate::{BillInstance, InstanceMatch, NameMapping, RequirementSnapshot};
use hextag_ledger::Ledger;
use hextag_mbc::{InstanceUuid, Uuid};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edit::record_edit;
use crate::error::StoreError;
use crate::format::StoreChange;
use crate::rows::LedgerPosition;
use crate::traits::{ReadTransaction, ResultsStore, WriteTransaction};

#[derive(Debug, PartialEq, Eq)]
pub enum Binding {
    Intact,
    /// The ledger lacks edits that it had when results were stored.
    LedgerPutBack {
        /// The former tags of the measured instances that the ledger does not have.
        lost_tags: Vec<String>,
    },
    /// The ledger has none of the UUIDs that the store knows.
    OtherLedger,
}

/// Whether `uuid`, of a characteristic or an instance, is one of `ledger_uuids`.
pub fn is_uuid_among(uuid: &str, ledger_uuids: &FxHashSet<Uuid>) -> bool {
    uuid.parse::<InstanceUuid>().is_ok_and(|uuid| ledger_uuids.contains(&uuid.base_uuid))
}

pub fn check_binding(
    transaction: &dyn ReadTransaction,
    ledger: &Ledger,
) -> Result<Binding, StoreError> {
    let ledger_uuids = ledger.used_uuids();
    let is_in_ledger = |uuid: &String| is_uuid_among(uuid, &ledger_uuids);
    let matched_items = transaction.matched_items()?;
    let last_event = transaction.events_from(transaction.last_event_id()?)?.pop();

    let mut lost_items: Vec<_> =
        matched_items.iter().filter(|(_, uuid)| !is_in_ledger(uuid)).collect();
    let has_known_uuid = lost_items.len() < matched_items.len()
        || last_event.iter().flat_map(|event| &event.first_characteristic_uuid).any(is_in_ledger);
    if !lost_items.is_empty() {
        let measured_ids = transaction.measured_item_ids()?;
        lost_items.retain(|(item_id, _)| measured_ids.contains(item_id));
    }
    if !lost_items.is_empty() && !has_known_uuid {
        return Ok(Binding::OtherLedger);
    }

    let mut lost_tags = Vec::new();
    let mut seen_uuids = FxHashSet::default();
    for (item_id, uuid) in lost_items {
        if seen_uuids.insert(uuid) {
            let item = transaction.item(*item_id)?;
            lost_tags.extend(item.snapshot().map(|snapshot| snapshot.tag.clone()));
        }
    }
    let has_lost_events =
        last_event.is_some_and(|event| event.ledger_position == LedgerPosition::Lost);
    if lost_tags.is_empty() && !has_lost_events {
        return Ok(Binding::Intact);
    }
    Ok(Binding::LedgerPutBack { lost_tags })
}

/// Binds each item whose UUID the ledger does not have to the instance with the same tag,
/// requirement and features. An item with no such instance stays as it is.
///
/// Returns how many instances were bound.
pub fn bind_afresh(store: &dyn ResultsStore, ledger: &Ledger) -> Result<usize, StoreError> {
    let ledger_uuids = ledger.used_uuids();
    let instances = ledger.bill.active_characteristics().flat_map(BillInstance::all_in);
    let instance_by_tag: FxHashMap<_, _> =
        instances.map(|instance| (instance.tag().to_string(), instance)).collect();

    let transaction = store.begin_write()?;
    let mut lost_matches = Vec::new();
    let mut new_uuid_by_old = FxHashMap::default();
    for (item_id, uuid) in transaction.matched_items()? {
        if !is_uuid_among(&uuid, &ledger_uuids)
            && let Ok(instance_match) = transaction.item(item_id)?.match_result
            && let Some(&instance) = instance_by_tag.get(&instance_match.snapshot.tag)
            && is_same_instance(&instance_match.snapshot, instance, &instance_by_tag)
        {
            new_uuid_by_old.insert(uuid, instance.uuid().to_string());
            lost_matches.push((item_id, instance_match.snapshot, instance));
        }
    }
    for (item_id, mut snapshot, instance) in lost_matches {
        for size in &mut snapshot.bonus_sizes {
            if let Some(new_uuid) = new_uuid_by_old.get(&size.instance_uuid) {
                size.instance_uuid.clone_from(new_uuid);
            }
        }
        let instance_match = InstanceMatch { instance_uuid: instance.uuid().to_string(), snapshot };
        transaction.set_item_match(item_id, &Ok(instance_match))?;
        transaction.forget_item_digest(item_id)?;
    }
    if new_uuid_by_old.is_empty() {
        return Ok(0);
    }
    retarget_decisions(&*transaction, &new_uuid_by_old)?;

    let mut uuids = Vec::from_iter(new_uuid_by_old);
    uuids.sort();
    let instance_count = uuids.len();
    record_edit(&*transaction, &[StoreChange::BindResults { uuids }])?;
    transaction.commit()?;
    Ok(instance_count)
}

fn is_same_instance(
    snapshot: &RequirementSnapshot,
    instance: BillInstance,
    instance_by_tag: &FxHashMap<String, BillInstance>,
) -> bool {
    let feature_names = instance.instance.features.iter().map(|feature| &feature.name);
    // A bonus rests on the limits of a size, so those must be the same too.
    let has_same_sizes = snapshot.bonus_sizes.iter().all(|size| {
        let dimension =
            instance_by_tag.get(&size.tag).and_then(|size| size.requirement().dimension());
        dimension.is_some_and(|dimension| {
            let (lower, upper) = dimension.limits();
            [(&lower, &size.lower), (&upper, &size.upper)].into_iter().all(|(limit, stored)| {
                let [limit, stored] =
                    [limit, stored].map(|limit| Some(limit.as_ref()?.without_float_noise()));
                limit == stored
            })
        })
    });
    let requirement = instance.requirement();
    snapshot.requirement.to_string() == requirement.to_string()
        && snapshot.requirement.unit() == requirement.unit()
        && snapshot.feature_names.iter().eq(feature_names)
        && has_same_sizes
}

/// Lets the mappings, exclusions and overrules follow the instances that they are for.
fn retarget_decisions(
    transaction: &dyn WriteTransaction,
    new_uuid_by_old: &FxHashMap<String, String>,
) -> Result<(), StoreError> {
    let base_of = |uuid: &str| Some(uuid.parse::<InstanceUuid>().ok()?.base_uuid.to_string());
    let mut new_targets = new_uuid_by_old.clone();
    new_targets
        .extend(new_uuid_by_old.iter().filter_map(|(old, new)| base_of(old).zip(base_of(new))));
    let new_target_for = |target: &Option<String>| new_targets.get(target.as_ref()?).cloned();

    for NameMapping { name, target_uuid } in transaction.mappings()? {
        if let Some(new_target) = new_targets.get(&target_uuid) {
            transaction.set_mapping(&name, Some(new_target))?;
        }
    }
    for mut exclusion in transaction.exclusions()? {
        if let Some(new_target) = new_target_for(&exclusion.target_uuid) {
            transaction.delete_exclusions(&exclusion)?;
            exclusion.target_uuid = Some(new_target);
            transaction.insert_exclusion(&exclusion)?;
        }
    }
    for mut overrule in transaction.overrules()? {
        if let Some(new_target) = new_target_for(&overrule.target_uuid) {
            transaction.delete_overrules(&overrule)?;
            overrule.target_uuid = Some(new_target);
            transaction.insert_overrule(&overrule)?;
        }
    }
    Ok(())
}
