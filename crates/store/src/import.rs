//! Imports results files: matches their items first, and then stores the files in one transaction.

mod items;
mod revision;

use hextag_diagnostic::Diagnostic;
use hextag_evaluate::{FileWarning, Matcher, NameMapping};
use hextag_ledger::{HistoryEvent, Ledger};
use rustc_hash::FxHashMap;

use crate::deduplicate::{DeduplicatedFile, deduplicate};
use crate::error::StoreError;
use crate::results_file::ResultsFile;
use crate::rows::{NewImport, NewInspection};
use crate::traits::{ResultsStore, WriteTransaction};
use items::{ItemBatch, StoredItemIds};
use revision::stated_revision;

/// What became of one file.
#[derive(Debug, Default)]
pub struct ImportOutcome {
    /// `None` if the file had nothing new.
    pub import_id: Option<i64>,
    /// The serial number of each inspection that was stored.
    pub serials: Vec<String>,
    /// How many measurements were stored.
    pub added_count: usize,
    /// How many of the stored measurements match no instance.
    pub unmatched_count: usize,
    /// How many measurements the store already had.
    pub duplicate_count: usize,
    pub warnings: Vec<Diagnostic>,
}

/// Adds results files to a store. Keep one importer for many batches of files, since it indexes the
/// ledger only once.
pub struct Importer<'a> {
    store: &'a dyn ResultsStore,
    ledger: &'a Ledger,
    /// The mappings with which `matcher` was made.
    mappings: Vec<NameMapping>,
    matcher: Matcher<'a>,
}

impl<'a> Importer<'a> {
    pub fn new(store: &'a dyn ResultsStore, ledger: &'a Ledger) -> Result<Self, StoreError> {
        let mappings = store.begin_read()?.mappings()?;
        let matcher = Matcher::new(ledger, &mappings);
        Ok(Self { store, ledger, mappings, matcher })
    }

    /// Stores all of `files` or none. Returns one outcome for each file.
    pub fn import(&mut self, files: &[ResultsFile]) -> Result<Vec<ImportOutcome>, StoreError> {
        // A file that was imported before rarely has anything new, so its items are not prepared.
        let mut files_to_match = Vec::new();
        let transaction = self.store.begin_read()?;
        for (file_index, file) in files.iter().enumerate() {
            if !transaction.is_file_imported(&file.sha256)? {
                files_to_match.push((file_index, file));
            }
        }
        drop(transaction);
        loop {
            let mut item_batch = ItemBatch::new(&files_to_match, self.ledger)?;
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
            let outcomes: Result<Option<Vec<_>>, _> = (files.iter().enumerate())
                .map(|(file_index, file)| {
                    self.store_file(&*transaction, file, file_index, &mut item_batch)
                })
                .collect();
            if let Some(outcomes) = outcomes? {
                transaction.commit()?;
                return Ok(outcomes);
            }
            // A known file has something new after all, such as another serial number. Start over.
            files_to_match = files.iter().enumerate().collect();
        }
    }

    /// Stores the file's new measurements. Returns `None` if there are some, but the file is not in
    /// `item_batch`.
    fn store_file(
        &self,
        transaction: &dyn WriteTransaction,
        file: &ResultsFile,
        file_index: usize,
        item_batch: &mut ItemBatch,
    ) -> Result<Option<ImportOutcome>, StoreError> {
        let results = &file.results;
        let DeduplicatedFile {
            inspections,
            overlapping_import_ids: overlapping_imports,
            mut warnings,
        } = deduplicate(transaction, file)?;
        let total_count: usize =
            results.inspections.iter().map(|inspection| inspection.measurements.len()).sum();
        if inspections.is_empty() {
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
        let import_id = transaction.insert_import(&NewImport {
            file_path: &file.path,
            sha256: &file.sha256,
            time: &time.to_string(),
            user: user.as_deref(),
            measurement_count: added_count,
            warnings: &file_warnings,
            overlapping_import_ids: &Vec::from_iter(overlapping_imports),
        })?;
        let mut serials = Vec::new();
        let mut unmatched_count = 0;
        for new_measurements in inspections {
            let stored_items =
                &items_by_revision[&stated_revision(results, new_measurements.inspection)];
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
                .filter(|measurement| !stored_items.is_matched_by_index[measurement.item_index])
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
