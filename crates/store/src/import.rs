//! Imports results files: matches their items first, and then stores the files in one transaction.

mod items;
mod other_part;
mod revision;
mod similar_serials;

use hextag_diagnostic::Diagnostic;
use hextag_evaluate::{FileWarning, Matcher, NameMapping};
use hextag_ledger::{HistoryEvent, Ledger};
use rustc_hash::FxHashMap;

use crate::deduplicate::{DeduplicatedFile, deduplicate};
use crate::edit::apply_change;
use crate::error::StoreError;
use crate::format::{ChangedImport, StoreChange};
use crate::results_file::ResultsFile;
use crate::rows::{EventKind, NewImport, NewInspection, StoredImport};
use crate::traits::{ResultsStore, WriteTransaction};
use items::{ItemBatch, StoredItemIds, ledger_digest};
use other_part::{has_other_content, states_other_part_number};
use revision::stated_revision;
use similar_serials::{SimilarSerials, similar_serials_warning};

/// What became of one file.
#[derive(Debug, Default)]
pub struct ImportOutcome {
    /// `None` if the file had nothing new.
    pub import_id: Option<i64>,
    /// The serial number of each inspection that was stored.
    pub serials: Vec<String>,
    /// How many measurements were stored.
    pub added_count: usize,
    /// How many of the stored measurements match no instance, and are not marked to be ignored.
    pub unmatched_count: usize,
    /// How many measurements the store already had.
    pub duplicate_count: usize,
    pub warnings: Vec<Diagnostic>,
}

/// The import that the earlier chunks of a file have started.
struct OpenImport {
    id: i64,
    warnings: Vec<FileWarning>,
}

/// Adds results files to a store. Keep one importer for many batches of files, since it indexes the
/// ledger only once. All that it stores is one event of the history.
pub struct Importer<'a> {
    store: &'a dyn ResultsStore,
    ledger: &'a Ledger,
    /// The mappings with which `matcher` was made.
    mappings: Vec<NameMapping>,
    matcher: Matcher<'a>,
    ledger_digest: u128,
    similar_serials: SimilarSerials,
    /// The event of the history, once something has been stored.
    event_id: Option<i64>,
    first_import_id: Option<i64>,
}

impl<'a> Importer<'a> {
    pub fn new(store: &'a dyn ResultsStore, ledger: &'a Ledger) -> Result<Self, StoreError> {
        let transaction = store.begin_read()?;
        let mappings = transaction.mappings()?;
        let similar_serials = SimilarSerials::read(&*transaction)?;
        drop(transaction);
        let matcher = Matcher::new(ledger, &mappings);
        let ledger_digest = ledger_digest(ledger);
        Ok(Self {
            store,
            ledger,
            mappings,
            matcher,
            ledger_digest,
            similar_serials,
            event_id: None,
            first_import_id: None,
        })
    }

    /// Whether both the part number and the content of a new file are another part's.
    pub fn is_of_other_part(&self, file: &ResultsFile) -> Result<bool, StoreError> {
        Ok(states_other_part_number(&file.results, self.ledger)
            && has_other_content(&file.results, self.ledger, &self.matcher)
            && !self.store.begin_read()?.is_file_imported(&file.sha256)?)
    }

    /// Whether it has changed the store.
    pub fn has_written(&self) -> bool {
        self.event_id.is_some()
    }

    /// Stores all of `files` or none. Returns one outcome for each file.
    pub fn import(&mut self, files: &[ResultsFile]) -> Result<Vec<ImportOutcome>, StoreError> {
        // A file that was imported before rarely has anything new, so its items are not prepared.
        let mut files_to_match = Vec::new();
        let transaction = self.store.begin_read()?;
        for (file_index, file) in files.iter().enumerate() {
            if file.replaces_earlier_import || !transaction.is_file_imported(&file.sha256)? {
                files_to_match.push((file_index, file));
            }
        }
        drop(transaction);
        loop {
            let mut item_batch = ItemBatch::new(&files_to_match, self.ledger, self.ledger_digest)?;
            item_batch.mark_lists_with_new_items(&*self.store.begin_read()?)?;
            item_batch.match_lists_with_new_items(&self.matcher);

            let transaction = self.store.begin_write()?;
            let current_mappings = transaction.mappings()?;
            if current_mappings != self.mappings {
                // Someone has changed the mappings. Release the lock, and match again.
                drop(transaction);
                self.matcher = Matcher::new(self.ledger, &current_mappings);
                self.mappings = current_mappings;
                continue;
            }
            let mut changes = Vec::new();
            let outcomes: Result<Option<Vec<_>>, _> = (files.iter().enumerate())
                .map(|(file_index, file)| {
                    self.store_file(
                        &*transaction,
                        (file, file_index),
                        &mut item_batch,
                        &mut changes,
                        &mut None,
                    )
                })
                .collect();
            if let Some(outcomes) = outcomes? {
                self.commit(transaction, &changes)?;
                return Ok(outcomes);
            }
            // A known file has something new after all, such as another serial number. Start over.
            files_to_match = files.iter().enumerate().collect();
        }
    }

    /// Stores one large file as one import, from chunks that each have whole parts. A chunk that is
    /// an error stores nothing at all.
    ///
    /// The write lock is held throughout, so later chunks are read and matched inside it.
    pub fn import_chunks<E>(
        &mut self,
        chunks: impl Iterator<Item = Result<ResultsFile, E>>,
    ) -> Result<Result<ImportOutcome, E>, StoreError> {
        let transaction = self.store.begin_write()?;
        self.mappings = transaction.mappings()?;
        self.matcher = Matcher::new(self.ledger, &self.mappings);
        let mut total = ImportOutcome::default();
        let (mut changes, mut open_import) = (Vec::new(), None);
        for chunk in chunks {
            let chunk = match chunk {
                Ok(chunk) => chunk,
                Err(error) => return Ok(Err(error)),
            };
            let mut item_batch = ItemBatch::new(&[(0, &chunk)], self.ledger, self.ledger_digest)?;
            item_batch.mark_lists_with_new_items(&*transaction)?;
            item_batch.match_lists_with_new_items(&self.matcher);
            let outcome = self
                .store_file(
                    &*transaction,
                    (&chunk, 0),
                    &mut item_batch,
                    &mut changes,
                    &mut open_import,
                )?
                .unwrap_or_default();
            total.import_id = total.import_id.or(outcome.import_id);
            total.serials.extend(outcome.serials);
            total.added_count += outcome.added_count;
            total.unmatched_count += outcome.unmatched_count;
            total.duplicate_count += outcome.duplicate_count;
            total.warnings.extend(outcome.warnings);
        }
        self.commit(transaction, &changes)?;
        Ok(Ok(total))
    }

    fn commit(
        &mut self,
        transaction: Box<dyn WriteTransaction + '_>,
        changes: &[StoreChange],
    ) -> Result<(), StoreError> {
        let mut event_id = self.event_id;
        for change in changes {
            let id = event_id.map_or_else(|| transaction.insert_event(EventKind::Edit), Ok)?;
            transaction.insert_change(id, change)?;
            event_id = Some(id);
        }
        transaction.commit()?;
        self.event_id = event_id;
        Ok(())
    }

    /// Stores the file's new measurements. Returns `None` if there are some, but the file is not in
    /// `item_batch`.
    fn store_file(
        &mut self,
        transaction: &dyn WriteTransaction,
        (file, file_index): (&ResultsFile, usize),
        item_batch: &mut ItemBatch,
        changes: &mut Vec<StoreChange>,
        open_import: &mut Option<OpenImport>,
    ) -> Result<Option<ImportOutcome>, StoreError> {
        let results = &file.results;
        let mut replaced_imports = Vec::new();
        if file.replaces_earlier_import && open_import.is_none() {
            replaced_imports = imports_of_file(transaction, file)?;
            for import in &replaced_imports {
                let change = StoreChange::RemoveResults(import.into());
                apply_change(transaction, &change)?;
                changes.push(change);
            }
        }
        let DeduplicatedFile {
            inspections,
            overlapping_import_ids: overlapping_imports,
            mut warnings,
        } = deduplicate(transaction, file)?;
        let total_count: usize =
            results.inspections.iter().map(|inspection| inspection.measurements.len()).sum();
        if inspections.is_empty() {
            if open_import.is_none() {
                changes.extend(store_late_reason(transaction, file)?);
            }
            return Ok(Some(ImportOutcome {
                duplicate_count: total_count,
                warnings,
                ..Default::default()
            }));
        }
        let added_count = inspections.iter().map(|inspection| inspection.measurements.len()).sum();

        let mut file_warnings = Vec::from_iter(self.part_number_warning(file));
        let mut items_by_revision: FxHashMap<Option<&str>, StoredItemIds> = FxHashMap::default();
        for new_measurements in &inspections {
            let revision = stated_revision(results, new_measurements.inspection);
            if items_by_revision.contains_key(&revision) {
                continue;
            }
            let Some(mut stored_items) =
                item_batch.store_items_of_file(transaction, file_index, revision)?
            else {
                return Ok(None);
            };
            file_warnings.extend(stored_items.revision_warning.take());
            warnings.append(&mut stored_items.match_warnings);
            items_by_revision.insert(revision, stored_items);
        }

        let (time, user) = HistoryEvent::current_time_and_user();
        let replaced_import = replaced_imports.first();
        let replacement_reason = (file.replacement_reason.as_deref())
            .or(replaced_import.and_then(|import| import.replacement_reason.as_deref()));
        let mut all_warnings =
            open_import.as_ref().map(|open| open.warnings.clone()).unwrap_or_default();
        file_warnings.retain(|warning| !all_warnings.contains(warning));
        all_warnings.extend_from_slice(&file_warnings);
        let new_import = NewImport {
            first_import_id_of_command: self.first_import_id,
            file_path: &file.path,
            location: file.location.as_deref(),
            replacement_reason,
            replaced_import_id: replaced_import
                .map(|import| import.replaced_import_id.unwrap_or(import.id)),
            sha256: &file.sha256,
            time: &time.to_string(),
            user: user.as_deref(),
            measurement_count: added_count,
            warnings: &all_warnings,
            overlapping_import_ids: &Vec::from_iter(overlapping_imports),
        };
        let import_id = if let Some(OpenImport { id, .. }) = *open_import {
            transaction.extend_import(id, &new_import)?;
            if let Some(StoreChange::AddResults(change)) = changes.last_mut() {
                change.measurement_count += added_count as i64;
            }
            id
        } else {
            let import_id = transaction.insert_import(&new_import)?;
            self.first_import_id.get_or_insert(import_id);
            changes.push(StoreChange::AddResults(ChangedImport {
                import_id,
                file: file.path.clone(),
                measurement_count: added_count as i64,
                reason: replacement_reason.map(String::from),
            }));
            import_id
        };
        *open_import = Some(OpenImport { id: import_id, warnings: all_warnings });
        for (headings_key, settings_json) in &file.settled_layouts {
            transaction.set_layout(headings_key, settings_json)?;
        }
        let mut serials = Vec::new();
        let mut similar_pairs = Vec::new();
        let mut unmatched_count = 0;
        for new_measurements in inspections {
            let stored_items =
                &items_by_revision[&stated_revision(results, new_measurements.inspection)];
            let serial = &new_measurements.serial;
            if let Some(stored_serial) =
                self.similar_serials.find_and_remember(transaction, serial)?
            {
                similar_pairs.push((serial.clone(), stored_serial));
            }
            transaction.insert_inspection(&NewInspection {
                import_id,
                serial: &new_measurements.serial,
                value_digests: &new_measurements.value_digests,
                header: new_measurements.inspection,
                measurements: &new_measurements.measurements,
                item_ids: &stored_items.ids,
            })?;
            unmatched_count += new_measurements
                .measurements
                .iter()
                .filter(|measurement| {
                    !stored_items.is_matched_or_ignored_by_index[measurement.item_index]
                })
                .count();
            serials.push(new_measurements.serial);
        }
        Ok(Some(ImportOutcome {
            import_id: Some(import_id),
            serials,
            added_count,
            unmatched_count,
            duplicate_count: total_count - added_count,
            warnings: file_warnings
                .iter()
                .map(|warning| Diagnostic::warning(warning.code(), warning.to_string()))
                .chain(warnings)
                .chain(similar_serials_warning(&similar_pairs))
                .collect(),
        }))
    }

    fn part_number_warning(&self, file: &ResultsFile) -> Option<FileWarning> {
        let file_part_number = file.results.part.number.as_ref()?;
        let ledger_part_number = self.ledger.bill.part.number.as_ref()?;
        if file_part_number.eq_ignore_ascii_case(ledger_part_number) {
            return None;
        }
        Some(FileWarning::OtherPart {
            in_file: file_part_number.clone(),
            in_ledger: ledger_part_number.clone(),
        })
    }
}

/// The imports that have the file's hash, and are not undone.
fn imports_of_file(
    transaction: &dyn WriteTransaction,
    file: &ResultsFile,
) -> Result<Vec<StoredImport>, StoreError> {
    if !transaction.is_file_imported(&file.sha256)? {
        return Ok(Vec::new());
    }
    let mut imports = transaction.imports()?;
    imports.retain(|import| import.undo_time.is_none() && import.sha256 == file.sha256);
    Ok(imports)
}

/// Adding a stored file again with a reason gives it that reason, if it had none.
fn store_late_reason(
    transaction: &dyn WriteTransaction,
    file: &ResultsFile,
) -> Result<Option<StoreChange>, StoreError> {
    if file.replacement_reason.is_none() {
        return Ok(None);
    }
    let import = imports_of_file(transaction, file)?.pop();
    let Some(import) = import.filter(|import| import.replacement_reason.is_none()) else {
        return Ok(None);
    };
    let change = StoreChange::SetReason {
        import_id: import.id,
        file: import.file_path,
        from: None,
        to: file.replacement_reason.clone(),
    };
    apply_change(transaction, &change)?;
    Ok(Some(change))
}
