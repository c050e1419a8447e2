//! What happens when another process writes between matching and writing.

use std::cell::Cell;

use super::*;
use crate::{
    ReadTransaction, StoreError, WriteTransaction, change_mappings, rematch_unknown_items,
};

/// Lets another process act just before this store's first write transaction begins.
struct InterruptedStore<'a> {
    store: SqliteStore,
    interruption: Cell<Option<Box<dyn FnOnce() + 'a>>>,
    write_attempt_count: Cell<usize>,
}

impl<'a> InterruptedStore<'a> {
    fn new(file: &StoreFile, interruption: impl FnOnce() + 'a) -> Self {
        Self {
            store: file.connect(),
            interruption: Cell::new(Some(Box::new(interruption))),
            write_attempt_count: Cell::new(0),
        }
    }
}

impl ResultsStore for InterruptedStore<'_> {
    fn begin_read(&self) -> Result<Box<dyn ReadTransaction + '_>, StoreError> {
        self.store.begin_read()
    }

    fn begin_write(&self) -> Result<Box<dyn WriteTransaction + '_>, StoreError> {
        if let Some(interruption) = self.interruption.take() {
            interruption();
        }
        self.write_attempt_count.update(|count| count + 1);
        self.store.begin_write()
    }
}

#[test]
fn an_import_is_matched_again_if_a_mapping_changes_before_it_is_written() {
    let file = StoreFile::new();
    let ledger = ledger_with(&["bore", "pin"]);
    let pin = uuid_of(&ledger, "pin");
    let store = InterruptedStore::new(&file, || {
        change_mappings(&file.connect(), &ledger, &[mapping("bore", &pin)]).unwrap();
    });
    let outcome = import(&store, &ledger, results_file("a.csv", "1", &[("bore", "10")]));
    assert_eq!(store.write_attempt_count.get(), 2);
    assert_eq!((outcome.import_id, outcome.added_count), (Some(1), 1));
    assert_eq!(matched_uuids(&store), [Some(pin.clone())]);
}

#[test]
fn a_file_that_another_importer_stores_first_is_a_duplicate() {
    let file = StoreFile::new();
    let ledger = ledger_with(&["bore"]);
    let results = || results_file("a.csv", "1", &[("bore", "10")]);
    let store = InterruptedStore::new(&file, || {
        import(&file.connect(), &ledger, results());
    });
    let outcome = import(&store, &ledger, results());
    assert_eq!(store.write_attempt_count.get(), 1);
    assert_eq!((outcome.import_id, outcome.duplicate_count), (None, 1));
}

#[test]
fn a_new_mapping_reaches_items_that_are_imported_before_it_is_written() {
    let file = StoreFile::new();
    let ledger = ledger_with(&["bore"]);
    let bore = uuid_of(&ledger, "bore");
    let store = InterruptedStore::new(&file, || {
        import(&file.connect(), &ledger, results_file("a.csv", "1", &[("hole", "10")]));
    });
    let unused_names = change_mappings(&store, &ledger, &[mapping("hole", &bore)]).unwrap();
    assert!(unused_names.is_empty());
    assert_eq!(matched_uuids(&store), [Some(bore)]);
}

#[test]
fn removing_a_mapping_takes_account_of_one_that_is_added_meanwhile() {
    let file = StoreFile::new();
    let ledger = ledger_with(&["bore", "pin"]);
    let pin = uuid_of(&ledger, "pin");
    let mut results = results_file("a.csv", "1", &[("hole", "10")]);
    results.results.items[0].names.push("dowel".to_owned());
    import(&file.connect(), &ledger, results);
    change_mappings(&file.connect(), &ledger, &[mapping("hole", &uuid_of(&ledger, "bore"))])
        .unwrap();
    let store = InterruptedStore::new(&file, || {
        change_mappings(&file.connect(), &ledger, &[mapping("dowel", &pin)]).unwrap();
    });
    change_mappings(&store, &ledger, &[mapping("hole", "")]).unwrap();
    assert_eq!(matched_uuids(&store), [Some(pin.clone())]);
}

#[test]
fn matching_unknown_items_does_not_overwrite_a_match_that_is_made_meanwhile() {
    let file = StoreFile::new();
    import(&file.connect(), &ledger_with(&["bore"]), results_file("a.csv", "1", &[("pin", "10")]));
    let other_ledger = ledger_with(&["pin"]);
    let store = InterruptedStore::new(&file, || {
        rematch_unknown_items(&file.connect(), &other_ledger).unwrap();
    });
    rematch_unknown_items(&store, &ledger_with(&["bore", "pin"])).unwrap();
    assert_eq!(matched_uuids(&store), [Some(uuid_of(&other_ledger, "pin"))]);
}

#[test]
fn importers_that_run_at_once_store_each_measurement_once() {
    const PART_COUNT: usize = 6;
    let file = StoreFile::new();
    let ledger = ledger_with(&["bore"]);
    let import_all = || -> usize {
        let store = file.connect();
        let serials = (0..PART_COUNT).map(|number| number.to_string());
        let files = serials.map(|serial| results_file(&serial, &serial, &[("bore", "10")]));
        files.map(|results| import(&store, &ledger, results).added_count).sum()
    };
    let added_count: usize = std::thread::scope(|scope| {
        let importers = [(); 3].map(|()| scope.spawn(import_all));
        importers.into_iter().map(|importer| importer.join().unwrap()).sum()
    });
    assert_eq!(added_count, PART_COUNT);
    assert_eq!(matched_uuids(&file.connect()).len(), PART_COUNT);
}
