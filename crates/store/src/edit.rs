//! The edits that need no matching: undoing imports, and excluding values from statistics.

use hextag_ledger::HistoryEvent;

use crate::error::StoreError;
use crate::rows::StoredExclusion;
use crate::traits::ResultsStore;

/// Removes the measurements of these imports, and keeps the record that they were made.
///
/// Returns the other imports that are affected: their files had some of the same measurements,
/// which were not stored a second time.
pub fn undo_imports(store: &dyn ResultsStore, import_ids: &[i64]) -> Result<Vec<i64>, StoreError> {
    let transaction = store.begin_write()?;
    let (time, _) = HistoryEvent::current_time_and_user();
    let affected_imports = transaction.undo_imports(import_ids, &time.to_string())?;
    transaction.commit()?;
    Ok(affected_imports)
}

/// Stores the exclusions under the current time and user. An exclusion with an empty reason is
/// removed instead.
///
/// Returns how many stored exclusions were replaced or removed.
pub fn change_exclusions(
    store: &dyn ResultsStore,
    exclusions: &[StoredExclusion],
) -> Result<usize, StoreError> {
    let transaction = store.begin_write()?;
    let (time, user) = HistoryEvent::current_time_and_user();
    let mut deleted_count = 0;
    for exclusion in exclusions {
        deleted_count += transaction.delete_exclusions(exclusion)?;
        if !exclusion.reason.is_empty() {
            transaction.insert_exclusion(&StoredExclusion {
                time: time.to_string(),
                user: user.clone(),
                ..exclusion.clone()
            })?;
        }
    }
    transaction.commit()?;
    Ok(deleted_count)
}
