//! Matches and stores the measured items of a batch of files.
//!
//! An item is stored once, however many files measure it. Files from one measuring program list
//! the same items, so each distinct list is matched once, and only if the store lacks some of it.

use hextag_diagnostic::Diagnostic;
use hextag_evaluate::{FileWarning, MatchOutcome, Matcher};
use hextag_ledger::Ledger;
use hextag_measurement::MeasuredItem;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::revision::{ResolvedRevision, resolve_revision, stated_revision};
use crate::error::StoreError;
use crate::format::StoredItem;
use crate::results_file::ResultsFile;
use crate::rows::{ItemDigest, ItemStatus, NewItem};
use crate::traits::{ReadTransaction, WriteTransaction};

pub(super) struct ItemBatch<'a> {
    lists: Vec<ItemList<'a>>,
    /// Indices into `lists`, by a file's index and a revision that the file states.
    list_indices: FxHashMap<(usize, Option<&'a str>), usize>,
    /// The items that the write transaction has found or inserted so far.
    stored: FxHashMap<ItemDigest, ItemStatus>,
}

/// The items of a file, as measured against one revision.
struct ItemList<'a> {
    items: &'a [MeasuredItem],
    digests: Vec<ItemDigest>,
    revision: ResolvedRevision<'a>,
    has_unstored_item: bool,
    /// One for each item, or empty if the store has them all.
    outcomes: Vec<MatchOutcome>,
}

/// The items of a file once they are in the store. `ids` and `is_matched` are in the file's order.
#[derive(Default)]
pub(super) struct StoredItems {
    pub ids: Vec<i64>,
    pub is_matched: Vec<bool>,
    pub revision_warning: Option<FileWarning>,
    /// Only the items that are new to the store give warnings.
    pub match_warnings: Vec<Diagnostic>,
}

impl<'a> ItemBatch<'a> {
    /// Each of `files` comes with its index in the import.
    pub fn new(files: &[(usize, &'a ResultsFile)], ledger: &'a Ledger) -> Result<Self, StoreError> {
        let mut lists = Vec::new();
        let mut list_indices = FxHashMap::default();
        let mut index_by_digests = FxHashMap::default();
        for &(file_index, ResultsFile { results, .. }) in files {
            for inspection in &results.inspections {
                let stated = stated_revision(results, inspection);
                if inspection.measurements.is_empty()
                    || list_indices.contains_key(&(file_index, stated))
                {
                    continue;
                }
                let items = &results.items[..];
                let revision = resolve_revision(stated, ledger);
                let digests = digest_items(items, &revision, ledger)?;
                let list_index = *index_by_digests.entry(digests).or_insert_with_key(|digests| {
                    lists.push(ItemList {
                        items,
                        digests: Vec::clone(digests),
                        revision,
                        has_unstored_item: false,
                        outcomes: Vec::new(),
                    });
                    lists.len() - 1
                });
                list_indices.insert((file_index, stated), list_index);
            }
        }
        Ok(Self { lists, list_indices, stored: FxHashMap::default() })
    }

    /// Notes which lists need matching. Items are never deleted, so the others never will.
    pub fn mark_unstored(&mut self, transaction: &dyn ReadTransaction) -> Result<(), StoreError> {
        for list in &mut self.lists {
            for digest in &list.digests {
                if transaction.find_item(digest)?.is_none() {
                    list.has_unstored_item = true;
                    break;
                }
            }
        }
        Ok(())
    }

    /// Replaces the outcomes of any earlier call.
    pub fn match_unstored(&mut self, matcher: &Matcher) {
        for list in self.lists.iter_mut().filter(|list| list.has_unstored_item) {
            list.outcomes = matcher.match_file(list.items, list.revision.edition);
        }
    }

    /// Inserts those of a file's items that the store lacks. `None` if the file is not in the batch.
    pub fn store(
        &mut self,
        transaction: &dyn WriteTransaction,
        file_index: usize,
        stated_revision: Option<&str>,
    ) -> Result<Option<StoredItems>, StoreError> {
        let Some(&list_index) = self.list_indices.get(&(file_index, stated_revision)) else {
            return Ok(None);
        };
        let list = &self.lists[list_index];
        let mut result =
            StoredItems { revision_warning: list.revision.warning.clone(), ..Default::default() };
        let mut has_inserted = false;
        for (index, digest) in list.digests.iter().enumerate() {
            let status = if let Some(&status) = self.stored.get(digest) {
                status
            } else if let Some(status) = transaction.find_item(digest)? {
                status
            } else {
                has_inserted = true;
                list.insert_item(transaction, index, &mut result.match_warnings)?
            };
            self.stored.insert(*digest, status);
            result.ids.push(status.id);
            result.is_matched.push(status.is_matched);
        }
        if has_inserted {
            result.is_matched =
                list.outcomes.iter().map(|outcome| outcome.matched.is_ok()).collect();
        }
        Ok(Some(result))
    }
}

impl ItemList<'_> {
    fn insert_item(
        &self,
        transaction: &dyn WriteTransaction,
        index: usize,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<ItemStatus, StoreError> {
        let Some(MatchOutcome { matched, warning }) = self.outcomes.get(index) else {
            return Err(StoreError::Damaged(
                "a measured item was deleted during the import".into(),
            ));
        };
        let id = transaction.insert_item(&NewItem {
            digest: self.digests[index],
            description: &self.items[index],
            revision: self.revision.name,
            edition: self.revision.edition,
            matched,
        })?;
        if let (Ok(matched), Some(warning)) = (matched, warning) {
            warnings.push(warning.clone().with_context(&matched.snapshot.tag));
        }
        Ok(ItemStatus { id, is_matched: matched.is_ok() })
    }
}

/// The digests are stored, so what goes into them must not change.
fn digest_items(
    items: &[MeasuredItem],
    revision: &ResolvedRevision,
    ledger: &Ledger,
) -> Result<Vec<ItemDigest>, StoreError> {
    // Any edit of the ledger may change what a name means, so the length of its history is included.
    let suffix = format!("{:?}{}{}", revision.name, revision.edition.0, ledger.history.len());
    let mut digests = Vec::with_capacity(items.len());
    let mut text = Vec::new();
    for item in items {
        text.clear();
        serde_json::to_writer(&mut text, &StoredItem::from(item))?;
        text.extend_from_slice(suffix.as_bytes());
        digests.push(xxh3_128(&text).to_le_bytes());
    }
    Ok(digests)
}
