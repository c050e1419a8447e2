//! Importing, deduplicating, undoing and matching again, by one process at a time.

use hextag_measurement::Verdict;

use super::*;
use crate::{change_mappings, describe_missing_serial_or_lot, rematch_unknown_items, undo_imports};

#[test]
fn imported_parts_are_read_back_judged_and_in_natural_order() {
    let store = SqliteStore::in_memory().unwrap();
    let ledger = ledger_with(&["bore"]);
    let files = [
        results_file("a.csv", "10", &[("bore", "10.2"), ("unknown", "1")]),
        results_file("b.csv", "9", &[("bore", "10.1"), ("unknown", "1")]),
    ];
    for outcome in Importer::new(&store, &ledger).unwrap().import(&files).unwrap() {
        assert_eq!(
            (outcome.added_count, outcome.unmatched_count, outcome.duplicate_count),
            (2, 1, 0)
        );
    }
    let parts = all_parts(&store);
    let verdicts: Vec<_> = parts
        .iter()
        .map(|part| (part.serial.as_str(), part.measurements[0].evaluated.verdict))
        .collect();
    assert_eq!(verdicts, [("9", Verdict::Pass), ("10", Verdict::Fail)]);
}

#[test]
fn the_same_values_are_stored_once_whatever_file_they_are_in() {
    let store = SqliteStore::in_memory().unwrap();
    let files = [
        results_file("a.csv", "1", &[("bore", "10"), ("pin", "9.95")]),
        results_file("copy.xlsx", "1", &[("pin", "9.950"), ("bore", "10.0")]),
    ];
    let ledger = ledger_with(&["bore", "pin"]);
    let outcomes = Importer::new(&store, &ledger).unwrap().import(&files).unwrap();
    assert_eq!((outcomes[1].import_id, outcomes[1].duplicate_count), (None, 2));
    assert_eq!(matched_uuids(&store).len(), 2);
}

#[test]
fn a_sheet_that_grows_adds_only_its_new_values_and_depends_on_its_first_import() {
    let store = SqliteStore::in_memory().unwrap();
    let ledger = ledger_with(&["bore", "pin"]);
    let monday = import(&store, &ledger, results_file("a.csv", "1", &[("bore", "10")]));
    let tuesday =
        import(&store, &ledger, results_file("a.csv", "1", &[("bore", "10"), ("pin", "10")]));
    assert_eq!((tuesday.added_count, tuesday.duplicate_count), (1, 1));

    let affected_imports = undo_imports(&store, &[monday.import_id.unwrap()]).unwrap();
    assert_eq!(affected_imports, [tuesday.import_id.unwrap()]);
    assert_eq!(matched_uuids(&store), [Some(uuid_of(&ledger, "pin"))]);
    let imports = store.begin_read().unwrap().imports().unwrap();
    assert!(imports[0].undo_time.is_some() && imports[1].undo_time.is_none());
}

#[test]
fn one_serial_number_in_two_lots_is_two_parts() {
    let store = SqliteStore::in_memory().unwrap();
    let ledger = ledger_with(&["bore"]);
    for (path, lot, value) in [("a", Some("L1"), "10"), ("b", Some("L2"), "10"), ("c", None, "11")]
    {
        let mut file = results_file(path, "1", &[("bore", value)]);
        file.results.inspections[0].lot = lot.map(String::from);
        import(&store, &ledger, file);
    }
    let parts = all_parts(&store);
    let lots: Vec<_> =
        parts.iter().map(|part| (part.lot.as_deref(), part.failure_count_without_lot)).collect();
    assert_eq!(lots, [(Some("L1"), 1), (Some("L2"), 1), (None, 0)]);

    let is_missing = |lot: &str| {
        let filter = PartFilter { lot: Some(lot.to_owned()), ..PartFilter::default() };
        describe_missing_serial_or_lot(&*store.begin_read().unwrap(), &filter).unwrap().is_some()
    };
    assert_eq!([is_missing("l2"), is_missing("L3")], [false, true]);
}

#[test]
fn a_mapping_matches_stored_items_until_it_is_removed() {
    let store = SqliteStore::in_memory().unwrap();
    let ledger = ledger_with(&["bore"]);
    let bore = uuid_of(&ledger, "bore");
    import(&store, &ledger, results_file("a.csv", "1", &[("Big hole", "10")]));
    let changes = [mapping("big  HOLE", &bore), mapping("typo", &bore)];
    assert_eq!(change_mappings(&store, &ledger, &changes).unwrap(), ["typo"]);
    assert_eq!(matched_uuids(&store), [Some(bore)]);
    change_mappings(&store, &ledger, &[mapping("Big  hole", "")]).unwrap();
    assert_eq!(matched_uuids(&store), [None]);
}

#[test]
fn an_unknown_item_is_matched_once_the_ledger_has_it() {
    let store = SqliteStore::in_memory().unwrap();
    import(&store, &ledger_with(&["bore"]), results_file("a.csv", "1", &[("pin", "10")]));
    let ledger = ledger_with(&["bore", "pin"]);
    rematch_unknown_items(&store, &ledger).unwrap();
    assert_eq!(matched_uuids(&store), [Some(uuid_of(&ledger, "pin"))]);
}

#[test]
fn a_known_file_is_still_matched_if_it_has_a_new_serial_number() {
    let store = SqliteStore::in_memory().unwrap();
    let ledger = ledger_with(&["bore"]);
    let file_for = |serial| ResultsFile {
        sha256: "same".to_owned(),
        ..results_file("a.csv", serial, &[("bore", "10")])
    };
    import(&store, &ledger, file_for("1"));
    let files = [results_file("b.csv", "3", &[("bore", "10")]), file_for("1"), file_for("2")];
    let outcomes = Importer::new(&store, &ledger).unwrap().import(&files).unwrap();
    let counts: Vec<_> =
        outcomes.iter().map(|outcome| (outcome.import_id, outcome.duplicate_count)).collect();
    assert_eq!(counts, [(Some(2), 0), (None, 1), (Some(3), 0)]);
    assert_eq!(matched_uuids(&store), vec![Some(uuid_of(&ledger, "bore")); 3]);
}
