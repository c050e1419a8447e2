//! What the traits promise, and how the SQLite store treats its file.

use hextag_ledger::HistoryPoint;
use hextag_measurement::{MeasurementDetails, ReportedStatus};
use hextag_model::QuantityKind;

use super::*;
use crate::{ItemMatchStatus, ItemQuery, NewItem, StoreError, StoredExclusion, change_exclusions};

#[test]
fn writes_are_kept_only_if_they_are_committed() {
    let file = StoreFile::new();
    let store = file.connect();
    let transaction = store.begin_write().unwrap();
    transaction.set_mapping("dropped", Some("x")).unwrap();
    assert_eq!(transaction.mappings().unwrap().len(), 1);
    assert_eq!(file.connect().begin_read().unwrap().mappings().unwrap(), []);
    drop(transaction);

    let transaction = store.begin_write().unwrap();
    transaction.set_mapping("kept", Some("y")).unwrap();
    transaction.commit().unwrap();
    assert_eq!(file.connect().begin_read().unwrap().mappings().unwrap(), [mapping("kept", "y")]);
}

#[test]
fn read_transactions_may_overlap_but_not_with_a_write() {
    let store = SqliteStore::in_memory().unwrap();
    let first = store.begin_read().unwrap();
    let second = store.begin_read().unwrap();
    drop(first);
    assert!(second.serials().unwrap().is_empty());
    assert!(store.begin_write().is_err());
    drop(second);
    assert!(store.begin_write().is_ok());
}

#[test]
fn mappings_are_replaced_and_ordered_without_regard_to_case() {
    let store = SqliteStore::in_memory().unwrap();
    let transaction = store.begin_write().unwrap();
    for (name, target) in
        [("b", Some("1")), ("C", Some("2")), ("a", Some("3")), ("B", Some("4")), ("c", None)]
    {
        transaction.set_mapping(name, target).unwrap();
    }
    assert_eq!(transaction.mappings().unwrap(), [mapping("a", "3"), mapping("B", "4")]);
}

#[test]
fn items_are_found_by_digest_id_reason_and_instance() {
    let store = SqliteStore::in_memory().unwrap();
    let ledger = ledger_with(&["bore"]);
    import(&store, &ledger, results_file("a.csv", "1", &[("bore", "10")]));
    let transaction = store.begin_write().unwrap();
    let description =
        MeasuredItem { balloon_labels: vec!["7".to_owned()], ..MeasuredItem::default() };
    let id = transaction
        .insert_item(&NewItem {
            digest: [1; 16],
            measured_item: &description,
            revision: Some("B"),
            history_point: HistoryPoint(3),
            ledger_event: None,
            match_result: &Err(UnmatchedReason::UnknownName),
        })
        .unwrap();
    let item = transaction.item(id).unwrap();
    assert_eq!(
        (item.measured_item, item.revision.as_deref(), item.history_point),
        (description, Some("B"), HistoryPoint(3))
    );
    assert_eq!(
        transaction.find_item(&[1; 16]).unwrap(),
        Some(ItemMatchStatus { id, is_matched_or_ignored: false })
    );
    assert_eq!(transaction.find_item(&[2; 16]).unwrap(), None);
    assert_eq!(transaction.item_ids(ItemQuery::AddedAfter(1)).unwrap(), [id]);
    assert_eq!(transaction.item_ids(ItemQuery::UnknownName).unwrap(), [id]);

    let match_result = transaction.item(1).unwrap().match_result;
    transaction.set_item_match(id, &match_result).unwrap();
    assert_eq!(transaction.item(id).unwrap().match_result, match_result);
    let uuid = uuid_of(&ledger, "bore").to_uppercase();
    assert_eq!(transaction.item_ids(ItemQuery::InstanceUuidPrefix(&uuid)).unwrap(), [1, id]);
}

#[test]
fn a_measurement_comes_back_as_it_went_in() {
    let store = SqliteStore::in_memory().unwrap();
    let measurement = ReportedMeasurement {
        item_index: 0,
        source_location: "line 4".to_owned(),
        value: Some(decimal("10.0500")),
        unit: Some(Unit::custom(
            "span",
            QuantityKind::Length,
            decimal("0.2286"),
            Decimal::default(),
        )),
        reported_status: Some(ReportedStatus::Rework),
        details: Some(Box::new(MeasurementDetails {
            max: Some(decimal("10.06")),
            ..MeasurementDetails::default()
        })),
    };
    let mut file = results_file("a.csv", "Ab1", &[("bore", "0")]);
    file.results.inspections[0].measurements = vec![measurement.clone()];
    import(&store, &ledger_with(&["bore"]), file);

    let transaction = store.begin_read().unwrap();
    let inspections = transaction.inspections("aB1").unwrap();
    let stored_measurement = transaction.measurements(inspections[0].id, None).unwrap().remove(0);
    assert_eq!(stored_measurement.reported, measurement);
    assert_eq!(stored_measurement.reported.value.unwrap().to_string(), "10.0500");
    assert!(
        transaction.measurements(inspections[0].id, Some(&Default::default())).unwrap().is_empty()
    );
}

#[test]
fn a_scan_visits_each_measurement_once_and_in_order() {
    let file = StoreFile::new();
    let ledger = ledger_with(&["bore", "pin"]);
    // Only a store in a file can open a second connection.
    for (store, reads_in_parallel) in
        [(file.connect(), true), (SqliteStore::in_memory().unwrap(), false)]
    {
        for serial in ["1", "2", "3", "4", "5"] {
            import(
                &store,
                &ledger,
                results_file(serial, serial, &[("bore", "10"), ("pin", "9.9")]),
            );
        }
        let transaction = store.begin_read().unwrap();
        assert_eq!(transaction.inspection_headers(None).unwrap().len(), 5);
        let mut first = Vec::new();
        let mut second = Vec::new();
        transaction
            .scan_measurements(
                2..=4,
                [&mut |raw| first.push((raw.inspection_id, raw.item_id)), &mut |raw| {
                    second.push((raw.inspection_id, raw.item_id))
                }],
            )
            .unwrap();
        assert_eq!(!second.is_empty(), reads_in_parallel);
        assert_eq!([first, second].concat(), [(2, 1), (2, 2), (3, 1), (3, 2), (4, 1), (4, 2)]);
    }
}

#[test]
fn an_exclusion_is_replaced_or_removed() {
    let store = SqliteStore::in_memory().unwrap();
    let exclude = |serial: &str, reason: &str| {
        let exclusion = StoredExclusion {
            serial: serial.to_owned(),
            reason: reason.to_owned(),
            ..Default::default()
        };
        change_exclusions(&store, &[exclusion]).unwrap()
    };
    let reasons = || -> Vec<_> {
        let exclusions = store.begin_read().unwrap().exclusions().unwrap();
        exclusions.into_iter().map(|exclusion| exclusion.reason).collect()
    };
    assert_eq!([exclude("a1", "setup part"), exclude("A1", "drill broke")], [0, 1]);
    assert_eq!(reasons(), ["drill broke"]);
    assert_eq!([exclude("a1", ""), exclude("a1", "")], [1, 0]);
    assert!(reasons().is_empty());
}

#[test]
fn opening_a_missing_store_creates_no_file() {
    let file = StoreFile::new();
    assert!(all_parts(&SqliteStore::open(&file.path()).unwrap()).is_empty());
    assert!(!file.path().exists());
}

#[test]
fn foreign_and_newer_files_are_refused() {
    let foreign_file = StoreFile::new();
    std::fs::write(foreign_file.path(), "Serial,Value\n".repeat(50)).unwrap();
    assert!(matches!(SqliteStore::open(&foreign_file.path()), Err(StoreError::NotAResultsStore)));

    let newer_file = StoreFile::new();
    drop(newer_file.connect());
    rusqlite::Connection::open(newer_file.path())
        .unwrap()
        .pragma_update(None, "user_version", 99)
        .unwrap();
    assert!(matches!(
        SqliteStore::open(&newer_file.path()),
        Err(StoreError::NewerFormat { version: 99, .. })
    ));
}
