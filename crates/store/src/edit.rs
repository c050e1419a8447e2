//! The edits that need no matching. Each is one transaction, and one event of the history.

use hextag_ledger::HistoryEvent;

use crate::error::StoreError;
use crate::format::{StoreChange, StoredExclusion};
use crate::rows::EventKind;
use crate::traits::{ReadTransaction, ResultsStore, WriteTransaction};

/// Makes and records the changes that `plan` gives, which sees the store under the write lock.
///
/// Returns those changes. They must not be of mappings, which need matching.
pub fn edit_store(
    store: &dyn ResultsStore,
    plan: impl FnOnce(&dyn ReadTransaction) -> Result<Vec<StoreChange>, StoreError>,
) -> Result<Vec<StoreChange>, StoreError> {
    let transaction = store.begin_write()?;
    let changes = plan(&*transaction)?;
    for change in &changes {
        apply_change(&*transaction, change)?;
    }
    record_edit(&*transaction, &changes)?;
    transaction.commit()?;
    Ok(changes)
}

/// Adds an event to the history, unless there are no changes.
pub(crate) fn record_edit(
    transaction: &dyn WriteTransaction,
    changes: &[StoreChange],
) -> Result<(), StoreError> {
    if changes.is_empty() {
        return Ok(());
    }
    let event_id = transaction.insert_event(EventKind::Edit)?;
    changes.iter().try_for_each(|change| transaction.insert_change(event_id, change))
}

pub(crate) fn apply_change(
    transaction: &dyn WriteTransaction,
    change: &StoreChange,
) -> Result<(), StoreError> {
    match change {
        StoreChange::AddResults(import) | StoreChange::RestoreResults(import) => {
            transaction.set_undo_time(import.import_id, None)
        }
        StoreChange::RemoveResults(import) => {
            let (time, _) = HistoryEvent::current_time_and_user();
            transaction.set_undo_time(import.import_id, Some(&time.to_string()))
        }
        StoreChange::MapName { name, to, .. } => transaction.set_mapping(name, to.as_deref()),
        StoreChange::Exclude(exclusion) => transaction.insert_exclusion(exclusion),
        StoreChange::RemoveExclusion(exclusion) => transaction.delete_exclusions(exclusion),
        StoreChange::Overrule(overrule) => transaction.insert_overrule(overrule),
        StoreChange::RemoveOverrule(overrule) => transaction.delete_overrules(overrule),
        StoreChange::SetReason { import_id, to, .. } => {
            transaction.set_replacement_reason(*import_id, to.as_deref())
        }
        StoreChange::BindResults { .. } => Ok(()),
    }
}

/// Marks these imports as removed. Their measurements stay in the store, but nothing reads them.
///
/// Returns the other imports that are affected: their files had some of the same measurements,
/// which were not stored a second time.
pub fn undo_imports(store: &dyn ResultsStore, import_ids: &[i64]) -> Result<Vec<i64>, StoreError> {
    let mut affected_ids = Vec::new();
    edit_store(store, |transaction| {
        let mut changes = Vec::new();
        for import in transaction.imports()? {
            if import.undo_time.is_none() && import_ids.contains(&import.id) {
                affected_ids.extend(transaction.imports_that_repeat(import.id)?);
                changes.push(StoreChange::RemoveResults((&import).into()));
            }
        }
        Ok(changes)
    })?;
    affected_ids.retain(|id| !import_ids.contains(id));
    Ok(affected_ids)
}

/// Stores the exclusions under the current time and user. An exclusion with an empty reason is
/// removed instead.
///
/// Returns how many stored exclusions were replaced or removed.
pub fn change_exclusions(
    store: &dyn ResultsStore,
    exclusions: &[StoredExclusion],
) -> Result<usize, StoreError> {
    let (time, user) = HistoryEvent::current_time_and_user();
    let mut removed_count = 0;
    edit_store(store, |transaction| {
        let stored_exclusions = transaction.exclusions()?;
        let mut changes = Vec::new();
        for (index, exclusion) in exclusions.iter().enumerate() {
            if exclusions[..index].iter().any(|earlier| have_same_target(earlier, exclusion)) {
                continue;
            }
            for stored_exclusion in &stored_exclusions {
                if have_same_target(stored_exclusion, exclusion) {
                    removed_count += 1;
                    changes.push(StoreChange::RemoveExclusion(stored_exclusion.clone()));
                }
            }
            if !exclusion.reason.is_empty() {
                changes.push(StoreChange::Exclude(StoredExclusion {
                    time: time.to_string(),
                    user: user.clone(),
                    ..exclusion.clone()
                }));
            }
        }
        Ok(changes)
    })?;
    Ok(removed_count)
}

fn have_same_target(a: &StoredExclusion, b: &StoredExclusion) -> bool {
    let lot = |exclusion: &StoredExclusion| exclusion.lot.as_deref().map(str::to_ascii_lowercase);
    a.serial.eq_ignore_ascii_case(&b.serial) && lot(a) == lot(b) && a.target_uuid == b.target_uuid
}
