//! Tests that the stores in `fixtures/` open with all their data. Release 1 wrote the store in
//! `format-1`, and the list of verdicts beside it.

use std::collections::BTreeSet;

use hextag_evaluate::{FileWarning, PartEvaluator, RequirementSnapshot};
use hextag_measurement::{
    InstanceResult, MatchConflict, MeasurementDetails, PartVerdict, ReportHeader, Verdict,
};
use rusqlite::{Connection, OpenFlags};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::*;
use crate::format::{
    StoredDetails, StoredFileWarning, StoredItem, StoredReportHeader, StoredSnapshot,
    StoredUnmatchedReason,
};
use crate::{change_mappings, rematch_unknown_items};

const STORE_FIXTURES: [&[u8]; 3] = [
    include_bytes!("../../fixtures/format-1/flange.results.db"),
    include_bytes!("../../fixtures/format-2/flange.results.db"),
    include_bytes!("../../fixtures/format-3/flange.results.db"),
];
const RELEASE_1_VERDICTS: &str = include_str!("../../fixtures/format-1/verdicts.txt");

fn flange() -> Ledger {
    Ledger::from_json(include_str!("../../fixtures/format-1/flange.hextag.json")).unwrap()
}

impl StoreFile {
    fn with_content(bytes: &[u8]) -> Self {
        let file = Self::new();
        std::fs::write(file.path(), bytes).unwrap();
        file
    }

    fn execute(&self, sql: &str) -> rusqlite::Result<()> {
        Connection::open(self.path())?.execute_batch(sql)
    }
}

/// A line for each part: its serial number, its verdict, how many instances pass, and which fail.
fn verdicts(store: &dyn ResultsStore) -> String {
    let ledger = flange();
    let evaluator = PartEvaluator::new(&ledger);
    let mut text = String::new();
    for record in all_parts(store) {
        let part = evaluator.evaluate(&record);
        let results_with_verdict = |verdict| {
            part.instance_results.iter().filter(move |result| result.verdict() == verdict)
        };
        let mut words = vec![
            record.serial,
            part.verdict().name().to_owned(),
            results_with_verdict(Verdict::Pass).count().to_string(),
        ];
        words.extend(results_with_verdict(Verdict::Fail).map(InstanceResult::tag));
        text += &(words.join(" ") + "\n");
    }
    text
}

fn part_verdict(store: &dyn ResultsStore, serial: &str) -> PartVerdict {
    let record = all_parts(store).into_iter().find(|part| part.serial == serial).unwrap();
    PartEvaluator::new(&flange()).evaluate(&record).verdict()
}

fn unmatched_reasons(store: &dyn ResultsStore) -> Vec<UnmatchedReason> {
    let measurements = all_parts(store).into_iter().flat_map(|part| part.measurements);
    measurements.filter_map(|measurement| measurement.item.match_result.clone().err()).collect()
}

#[test]
fn every_format_gives_the_verdicts_of_release_1() {
    for bytes in STORE_FIXTURES {
        assert_eq!(verdicts(&StoreFile::with_content(bytes).connect()), RELEASE_1_VERDICTS);
    }
}

#[test]
fn every_sentence_becomes_its_code_and_keeps_its_facts() {
    let holes = || "PC004.1, PC004.2, PC004.3, PC004.4".to_owned();
    let expected_reasons = [
        UnmatchedReason::UnknownName,
        UnmatchedReason::UnknownMappingTarget,
        UnmatchedReason::NoSuchInstance { tag: "PC004".into(), extension: ".9".into() },
        UnmatchedReason::Retired { tag: "PC006".into() },
        UnmatchedReason::OtherPart { part: "2B7000".into() },
        UnmatchedReason::RequirementDiffers {
            tag: "PC002".into(),
            in_ledger: "⌀88 +0.15/0".into(),
            in_file: "10 to 11".into(),
        },
        UnmatchedReason::AmbiguousInstance { tags: holes() },
        UnmatchedReason::UnknownFeature { tags: holes() },
        UnmatchedReason::FeatureNameAndLocationDiffer {
            tags_by_name: "PC004.2".into(),
            tags_by_location: "PC004.1".into(),
        },
        UnmatchedReason::WrongFeature { tag: "PC004.3".into(), feature_tag: "PC004.4".into() },
        UnmatchedReason::ExtraFeature { tag: "PC001".into() },
    ];
    for bytes in STORE_FIXTURES {
        let file = StoreFile::with_content(bytes);
        let store = file.connect();
        let reasons = unmatched_reasons(&store);
        assert_eq!(reasons.len(), 17);
        for reason in &reasons {
            assert!(expected_reasons.contains(reason), "{reason:?}");
            let stored_json = serde_json::to_value(StoredUnmatchedReason::from(reason)).unwrap();
            assert_eq!(stored_json["code"], reason.code().as_str());
        }
        assert_eq!(
            BTreeSet::from_iter(reasons.iter().map(UnmatchedReason::code)).len(),
            expected_reasons.len()
        );

        let part = all_parts(&store).remove(4);
        assert_eq!(
            part.inspections[0].warnings,
            [
                FileWarning::OtherPart { in_file: "9Z9999".into(), in_ledger: "1A3456".into() },
                FileWarning::UnknownRevision { in_file: "Q".into(), in_ledger: "A".into() },
            ]
        );
        assert_eq!(
            Vec::from_iter(
                part.measurements
                    .into_iter()
                    .flat_map(|measurement| measurement.evaluated.match_conflict)
            ),
            [
                MatchConflict::TagOfOtherInstance { tags: "PC004.2".into() },
                MatchConflict::FeatureOfOtherInstance { tag: "PC004.4".into() },
            ]
        );
    }
}

#[test]
fn a_mapping_rematches_migrated_measurements() {
    let ledger = flange();
    let flatness = ledger.bill.characteristics[0].uuid.to_string();
    for bytes in STORE_FIXTURES {
        let file = StoreFile::with_content(bytes);
        let store = file.connect();
        // Part 4 has a NOK under this name.
        assert!(
            change_mappings(&store, &ledger, &[mapping("Paint", &flatness)]).unwrap().is_empty()
        );
        assert_eq!(part_verdict(&store, "4"), PartVerdict::Fail);
    }
}

#[test]
fn a_migrated_unknown_name_is_matched_once_the_ledger_has_it() {
    let file = StoreFile::with_content(STORE_FIXTURES[0]);
    let store = file.connect();
    let ledger = ledger_with(&["Spigot"]);
    rematch_unknown_items(&store, &ledger).unwrap();
    assert!(matched_uuids(&store).contains(&Some(uuid_of(&ledger, "Spigot"))));
}

#[test]
fn values_that_release_1_stored_are_recognized_as_duplicates() {
    let file = StoreFile::with_content(STORE_FIXTURES[0]);
    let outcome =
        import(&file.connect(), &flange(), results_file("copy.csv", "2", &[("PC004", "16.20")]));
    assert_eq!((outcome.added_count, outcome.duplicate_count), (0, 1));
}

#[test]
fn an_unrecognized_sentence_is_kept_and_its_failure_still_blocks_a_pass() {
    let file = StoreFile::with_content(STORE_FIXTURES[0]);
    file.execute("UPDATE subjects SET unmatched = 'no idea' WHERE description LIKE '%Paint%'")
        .unwrap();
    let store = file.connect();
    assert!(
        unmatched_reasons(&store)
            .contains(&UnmatchedReason::Unrecognized { text: "no idea".into() })
    );
    assert_eq!(part_verdict(&store, "4"), PartVerdict::Incomplete);
}

#[test]
fn a_migration_that_fails_changes_nothing() {
    let file = StoreFile::with_content(STORE_FIXTURES[0]);
    file.execute(
        "CREATE TRIGGER fail BEFORE UPDATE ON imports BEGIN SELECT raise(ABORT, 'disk full'); END",
    )
    .unwrap();
    let original_bytes = std::fs::read(file.path()).unwrap();
    assert!(SqliteStore::open(&file.path()).is_err());
    assert!(std::fs::read(file.path()).unwrap() == original_bytes);
}

#[test]
fn a_read_only_store_can_be_read_and_stays_as_it_is() {
    let file = StoreFile::with_content(STORE_FIXTURES[0]);
    let connection = Connection::open_with_flags(file.path(), OpenFlags::SQLITE_OPEN_READ_ONLY);
    let store = SqliteStore::new(connection.unwrap()).unwrap();
    assert_eq!(verdicts(&store), RELEASE_1_VERDICTS);
    assert!(change_mappings(&store, &flange(), &[mapping("Paint", "x")]).is_err());
    assert!(std::fs::read(file.path()).unwrap() == STORE_FIXTURES[0]);
}

#[test]
fn processes_that_open_an_old_store_at_once_migrate_it_once() {
    let file = StoreFile::with_content(STORE_FIXTURES[0]);
    let start = std::sync::Barrier::new(4);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                start.wait();
                assert_eq!(verdicts(&file.connect()), RELEASE_1_VERDICTS);
            });
        }
    });
}

/// What is read from the current format's fixture would be written in the same way again.
#[test]
fn the_current_format_is_written_as_its_fixture_has_it() {
    fn assert_round_trip<Stored, Domain>(connection: &Connection, sql: &str)
    where
        Stored: Serialize + DeserializeOwned + for<'a> From<&'a Domain> + Into<Domain>,
    {
        let mut select = connection.prepare(sql).unwrap();
        let texts: Vec<String> =
            select.query_map([], |row| row.get(0)).unwrap().flatten().collect();
        assert!(!texts.is_empty(), "{sql}");
        for text in texts {
            let value: Domain = serde_json::from_str::<Stored>(&text).unwrap().into();
            let written_json = serde_json::to_value(Stored::from(&value)).unwrap();
            assert_eq!(written_json, serde_json::from_str::<Value>(&text).unwrap());
        }
    }
    let file = StoreFile::with_content(STORE_FIXTURES[STORE_FIXTURES.len() - 1]);
    let connection = &Connection::open(file.path()).unwrap();
    assert_round_trip::<StoredItem, MeasuredItem>(connection, "SELECT description FROM subjects");
    assert_round_trip::<StoredSnapshot, RequirementSnapshot>(
        connection,
        "SELECT snapshot FROM subjects",
    );
    assert_round_trip::<StoredUnmatchedReason, UnmatchedReason>(
        connection,
        "SELECT unmatched_reason FROM subjects",
    );
    assert_round_trip::<StoredDetails, MeasurementDetails>(
        connection,
        "SELECT details FROM measurements",
    );
    assert_round_trip::<StoredReportHeader, ReportHeader>(
        connection,
        "SELECT paperwork FROM inspections",
    );
    assert_round_trip::<StoredFileWarning, FileWarning>(
        connection,
        "SELECT value FROM imports, json_each(warnings)",
    );
}
