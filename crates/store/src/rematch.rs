//! Matches stored items again, after the mappings or the ledger have changed.

use hextag_evaluate::{
    InstanceMatch, ItemRecord, Matcher, NameMapping, UnmatchedReason, item_has_name,
};
use hextag_ledger::{Ledger, Timeline};
use rustc_hash::FxHashSet;

use crate::edit::record_edit;
use crate::error::StoreError;
use crate::format::StoreChange;
use crate::rows::ItemQuery;
use crate::traits::{ResultsStore, WriteTransaction};

struct MatchUpdate {
    item_id: i64,
    match_result: Result<InstanceMatch, UnmatchedReason>,
}

/// Stores the mappings, and matches again the stored items that have their names. A mapping with an
/// empty target is removed.
///
/// Returns the names that belong to no stored item.
pub fn change_mappings(
    store: &dyn ResultsStore,
    ledger: &Ledger,
    changes: &[NameMapping],
) -> Result<Vec<String>, StoreError> {
    change_mappings_and_record(store, ledger, changes, record_edit)
}

/// `record` adds to the history, in the transaction that makes the changes.
pub(crate) fn change_mappings_and_record(
    store: &dyn ResultsStore,
    ledger: &Ledger,
    changes: &[NameMapping],
    record: impl Fn(&dyn WriteTransaction, &[StoreChange]) -> Result<(), StoreError>,
) -> Result<Vec<String>, StoreError> {
    let mut unused_names: Vec<_> = changes.iter().map(|change| change.name.clone()).collect();
    let mut affected_items: Vec<(i64, ItemRecord)> = Vec::new();
    let mut last_item_id = 0;
    loop {
        let transaction = store.begin_read()?;
        let old_mappings = transaction.mappings()?;
        for item_id in transaction.item_ids(ItemQuery::AddedAfter(last_item_id))? {
            last_item_id = item_id;
            let item = transaction.item(item_id)?;
            unused_names.retain(|name| !item_has_name(&item.measured_item, name));
            if changes.iter().any(|change| item_has_name(&item.measured_item, &change.name)) {
                affected_items.push((item_id, item));
            }
        }
        drop(transaction);

        let updates =
            match_again(ledger, &apply_changes(old_mappings.clone(), changes), &affected_items);

        let transaction = store.begin_write()?;
        // An importer may have added items meanwhile, which it matched without these changes.
        let has_new_items = !transaction.item_ids(ItemQuery::AddedAfter(last_item_id))?.is_empty();
        if has_new_items || transaction.mappings()? != old_mappings {
            continue;
        }
        let mut recorded_changes = Vec::new();
        for NameMapping { name, target_uuid } in changes {
            let mut mappings = transaction.mappings()?.into_iter();
            let old_mapping = mappings.find(|mapping| mapping.name.eq_ignore_ascii_case(name));
            let from = old_mapping.map(|mapping| mapping.target_uuid);
            let to = (!target_uuid.is_empty()).then(|| target_uuid.clone());
            if from != to {
                transaction.set_mapping(name, to.as_deref())?;
                recorded_changes.push(StoreChange::MapName { name: name.clone(), from, to });
            }
        }
        record(&*transaction, &recorded_changes)?;
        for update in &updates {
            transaction.set_item_match(update.item_id, &update.match_result)?;
        }
        transaction.commit()?;
        return Ok(unused_names);
    }
}

/// Matches again the items whose names the ledger did not know, since it may now have those names.
pub fn rematch_unknown_items(store: &dyn ResultsStore, ledger: &Ledger) -> Result<(), StoreError> {
    let query = ItemQuery::UnknownName;
    loop {
        let transaction = store.begin_read()?;
        let mappings = transaction.mappings()?;
        let mut items = Vec::new();
        for item_id in transaction.item_ids(query)? {
            items.push((item_id, transaction.item(item_id)?));
        }
        drop(transaction);
        if items.is_empty() {
            return Ok(());
        }

        let mut updates = match_again(ledger, &mappings, &items);
        updates.retain(|update| update.match_result != Err(UnmatchedReason::UnknownName));
        if updates.is_empty() {
            return Ok(());
        }

        let transaction = store.begin_write()?;
        if transaction.mappings()? != mappings {
            continue;
        }
        // Another process may have matched some of them meanwhile, perhaps with a newer ledger.
        let still_unknown_ids: FxHashSet<_> = transaction.item_ids(query)?.into_iter().collect();
        for update in updates.iter().filter(|update| still_unknown_ids.contains(&update.item_id)) {
            transaction.set_item_match(update.item_id, &update.match_result)?;
        }
        return transaction.commit();
    }
}

fn match_again(
    ledger: &Ledger,
    mappings: &[NameMapping],
    items: &[(i64, ItemRecord)],
) -> Vec<MatchUpdate> {
    let matcher = Matcher::new(ledger, mappings);
    let timeline = Timeline::new(ledger);
    let mut updates = Vec::new();
    for (item_id, item) in items {
        let mut match_result =
            matcher.match_item(&item.measured_item, item.locate_in(&timeline)).match_result;
        // An item that stays with its instance keeps the rule that it was added under.
        if let (Ok(old), Ok(new)) = (&item.match_result, &mut match_result)
            && old.instance_uuid == new.instance_uuid
        {
            new.snapshot.decision_rule = old.snapshot.decision_rule.clone();
        }
        updates.push(MatchUpdate { item_id: *item_id, match_result });
    }
    updates
}

/// The mappings as the store will list them once it has the changes.
fn apply_changes(mut mappings: Vec<NameMapping>, changes: &[NameMapping]) -> Vec<NameMapping> {
    for change in changes {
        mappings.retain(|mapping| !mapping.name.eq_ignore_ascii_case(&change.name));
        if !change.target_uuid.is_empty() {
            mappings.push(change.clone());
        }
    }
    mappings.sort_by_cached_key(|mapping| mapping.name.to_ascii_lowercase());
    mappings
}
