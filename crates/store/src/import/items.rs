//! Matches and stores the measured items of a batch of files.
//!
//! An item is stored once, however many files measure it. Files from one measuring program list
//! the same items, so each distinct list is matched once, and only if some item is not yet stored.

use hextag_diagnostic::Diagnostic;
use hextag_evaluate::{FileWarning, InstanceMatch, MatchOutcome, Matcher, UnmatchedReason};
use hextag_ledger::{Ledger, Timeline};
use hextag_measurement::MeasuredItem;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::revision::{ResolvedRevision, resolve_revision, stated_revision};
use crate::error::StoreError;
use crate::format::StoredItem;
use crate::results_file::ResultsFile;
use crate::rows::{ItemDigest, ItemMatchStatus, NewItem};
use crate::traits::{ReadTransaction, WriteTransaction};

pub(super) struct ItemBatch<'a> {
    lists: Vec<ItemList<'a>>,
    /// Indices into `lists`, by a file's index and a revision that the file states.
    list_index_by_file_and_revision: FxHashMap<(usize, Option<&'a str>), usize>,
    /// The items that the write transaction has found or inserted so far.
    status_by_digest: FxHashMap<ItemDigest, ItemMatchStatus>,
}

/// The items of a file, as measured against one revision.
struct ItemList<'a> {
    items: &'a [MeasuredItem],
    digests: Vec<ItemDigest>,
    revision: ResolvedRevision<'a>,
    has_new_item: bool,
    /// One outcome for each item. The list is empty if the store already has every item.
    outcomes: Vec<MatchOutcome>,
}

/// The items of a file once they are in the store. The first two lists are in the file's order.
#[derive(Default)]
pub(super) struct StoredItemIds {
    pub ids: Vec<i64>,
    pub is_matched_or_ignored_by_index: Vec<bool>,
    pub revision_warning: Option<FileWarning>,
    /// Only the items that are new to the store give warnings.
    pub match_warnings: Vec<Diagnostic>,
}

impl<'a> ItemBatch<'a> {
    /// Each of `files` comes with its index in the import.
    pub fn new(
        files: &[(usize, &'a ResultsFile)],
        ledger: &'a Ledger,
        ledger_digest: u128,
    ) -> Result<Self, StoreError> {
        let timeline = Timeline::new(ledger);
        let mut lists = Vec::new();
        let mut list_index_by_file_and_revision = FxHashMap::default();
        let mut index_by_digests = FxHashMap::default();
        for &(file_index, ResultsFile { results, .. }) in files {
            for inspection in &results.inspections {
                let revision_name = stated_revision(results, inspection);
                if inspection.measurements.is_empty()
                    || list_index_by_file_and_revision.contains_key(&(file_index, revision_name))
                {
                    continue;
                }
                let items = &results.items[..];
                let revision = resolve_revision(revision_name, ledger, &timeline);
                let digests = item_digests(items, &revision, ledger_digest)?;
                let list_index = *index_by_digests.entry(digests).or_insert_with_key(|digests| {
                    lists.push(ItemList {
                        items,
                        digests: Vec::clone(digests),
                        revision,
                        has_new_item: false,
                        outcomes: Vec::new(),
                    });
                    lists.len() - 1
                });
                list_index_by_file_and_revision.insert((file_index, revision_name), list_index);
            }
        }
        Ok(Self { lists, list_index_by_file_and_revision, status_by_digest: FxHashMap::default() })
    }

    /// Notes which lists need matching. Items are never deleted, so a list whose items are all
    /// stored will never need matching.
    pub fn mark_lists_with_new_items(
        &mut self,
        transaction: &dyn ReadTransaction,
    ) -> Result<(), StoreError> {
        for list in &mut self.lists {
            for digest in &list.digests {
                if transaction.find_item(digest)?.is_none() {
                    list.has_new_item = true;
                    break;
                }
            }
        }
        Ok(())
    }

    /// Replaces the outcomes of any earlier call.
    pub fn match_lists_with_new_items(&mut self, matcher: &Matcher) {
        for list in self.lists.iter_mut().filter(|list| list.has_new_item) {
            list.outcomes = matcher.match_file(list.items, list.revision.last_point);
        }
    }

    /// Inserts those of a file's items that the store lacks. `None` if the file is not in the batch.
    pub fn store_items_of_file(
        &mut self,
        transaction: &dyn WriteTransaction,
        file_index: usize,
        stated_revision: Option<&str>,
    ) -> Result<Option<StoredItemIds>, StoreError> {
        let Some(&list_index) =
            self.list_index_by_file_and_revision.get(&(file_index, stated_revision))
        else {
            return Ok(None);
        };
        let list = &self.lists[list_index];
        let mut stored_items =
            StoredItemIds { revision_warning: list.revision.warning.clone(), ..Default::default() };
        let mut has_inserted_item = false;
        for (index, digest) in list.digests.iter().enumerate() {
            let status = if let Some(&status) = self.status_by_digest.get(digest) {
                status
            } else if let Some(status) = transaction.find_item(digest)? {
                status
            } else {
                has_inserted_item = true;
                list.insert_item(transaction, index, &mut stored_items.match_warnings)?
            };
            self.status_by_digest.insert(*digest, status);
            stored_items.ids.push(status.id);
            stored_items.is_matched_or_ignored_by_index.push(status.is_matched_or_ignored);
        }
        if has_inserted_item {
            stored_items.is_matched_or_ignored_by_index = list
                .outcomes
                .iter()
                .map(|outcome| is_matched_or_ignored(&outcome.match_result))
                .collect();
        }
        Ok(Some(stored_items))
    }
}

impl ItemList<'_> {
    fn insert_item(
        &self,
        transaction: &dyn WriteTransaction,
        index: usize,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<ItemMatchStatus, StoreError> {
        let Some(MatchOutcome { match_result, warning }) = self.outcomes.get(index) else {
            return Err(StoreError::Damaged(
                "a measured item was deleted during the import".into(),
            ));
        };
        let id = transaction.insert_item(&NewItem {
            digest: self.digests[index],
            measured_item: &self.items[index],
            revision: self.revision.name,
            history_point: self.revision.alteration_point,
            ledger_event: self.revision.last_event,
            match_result,
        })?;
        if let (Ok(match_result), Some(warning)) = (match_result, warning) {
            warnings.push(warning.clone().with_message_prefix(&match_result.snapshot.tag));
        }
        Ok(ItemMatchStatus { id, is_matched_or_ignored: is_matched_or_ignored(match_result) })
    }
}

fn is_matched_or_ignored(match_result: &Result<InstanceMatch, UnmatchedReason>) -> bool {
    matches!(match_result, Ok(_) | Err(UnmatchedReason::Ignored))
}

/// Hashes all of a ledger, since any edit may change what a name means.
pub(super) fn ledger_digest(ledger: &Ledger) -> u128 {
    let mut json = Vec::new();
    // Writing to memory cannot fail.
    let _ = ledger.write_json(&mut json);
    xxh3_128(&json)
}

/// Hashes each item. If the input changes, stored items are not found, and are stored once more.
fn item_digests(
    items: &[MeasuredItem],
    revision: &ResolvedRevision,
    ledger_digest: u128,
) -> Result<Vec<ItemDigest>, StoreError> {
    let suffix = format!("{:?}{:?} {ledger_digest}", revision.name, revision.last_event);
    let mut digests = Vec::with_capacity(items.len());
    let mut hash_input = Vec::new();
    for item in items {
        hash_input.clear();
        serde_json::to_writer(&mut hash_input, &StoredItem::from(item))?;
        hash_input.extend_from_slice(suffix.as_bytes());
        digests.push(xxh3_128(&hash_input).to_le_bytes());
    }
    Ok(digests)
}
