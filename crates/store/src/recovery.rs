//! Tells a ledger what the store knows of the revisions that the ledger did not keep.

use hextag_ledger::{Ledger, RecordedRequirement, Timeline};

use crate::error::StoreError;
use crate::rows::ItemQuery;
use crate::traits::ResultsStore;

/// Does nothing unless the ledger was revised in format 1. It must not be saved afterward.
pub fn recover_revisions(store: &dyn ResultsStore, ledger: &mut Ledger) -> Result<(), StoreError> {
    if !ledger.has_revisions_to_recover() {
        return Ok(());
    }
    let transaction = store.begin_read()?;
    let timeline = Timeline::new(ledger);
    let mut recorded_requirements = Vec::new();
    for item_id in transaction.item_ids(ItemQuery::AddedAfter(0))? {
        let item = transaction.item(item_id)?;
        let point = item.locate_in(&timeline);
        // An outdated snapshot has the requirement of a later revision than its item's.
        if let Ok(instance_match) = item.match_result
            && !instance_match.snapshot.is_outdated
            && let Ok(instance_uuid) = instance_match.instance_uuid.parse()
        {
            recorded_requirements.push(RecordedRequirement {
                point,
                instance_uuid,
                requirement: instance_match.snapshot.requirement,
                feature_names: instance_match.snapshot.feature_names,
            });
        }
    }
    ledger.recover_revisions(&recorded_requirements);
    Ok(())
}
