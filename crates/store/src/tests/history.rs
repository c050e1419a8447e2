//! The store's history, and how the store stays bound to a ledger whose own history changes.

use std::sync::atomic::{AtomicBool, Ordering};

use hextag_evaluate::PartEvaluator;
use hextag_ledger::{HistoryEvent, HistoryPoint, LedgerAction};
use hextag_measurement::PartVerdict;

use super::*;
use crate::{
    Binding, EventKind, StoreChange, StoreError, StoreHistory, StoredExclusion, change_exclusions,
    change_mappings, check_binding, undo_imports,
};

fn open_for(file: &StoreFile, ledger: &Ledger) -> SqliteStore {
    file.connect().for_ledger(ledger)
}

fn verdicts(store: &dyn ResultsStore, ledger: &Ledger) -> Vec<PartVerdict> {
    let evaluator = PartEvaluator::new(ledger);
    all_parts(store).iter().map(|part| evaluator.evaluate(part).verdict()).collect()
}

fn with_event(ledger: &Ledger, action: LedgerAction) -> Ledger {
    let mut ledger = ledger.clone();
    let (time, user) = HistoryEvent::current_time_and_user();
    ledger.history.push(HistoryEvent { time, user, action });
    ledger
}

fn revised(ledger: &Ledger) -> Ledger {
    let (model_path, revision) = ("b.qif".to_owned(), None);
    let (changes, part_changes) = (Vec::new(), Vec::new());
    with_event(ledger, LedgerAction::Revise { model_path, revision, changes, part_changes })
}

#[test]
fn every_edit_is_undone_and_redone_in_order() {
    let ledger = ledger_with(&["bore"]);
    let store = SqliteStore::in_memory().unwrap().for_ledger(&ledger);
    let state = || {
        let exclusions = store.begin_read().unwrap().exclusions().unwrap();
        (verdicts(&store, &ledger), matched_uuids(&store), exclusions)
    };
    let exclude = |reason: &str| {
        let (serial, reason) = ("1".to_owned(), reason.to_owned());
        change_exclusions(&store, &[StoredExclusion { serial, reason, ..Default::default() }])
            .unwrap();
    };
    let mut states = vec![state()];
    let edits: [&dyn Fn(); 5] = [
        &|| drop(import(&store, &ledger, results_file("a.csv", "1", &[("hole", "10.2")]))),
        &|| drop(change_mappings(&store, &ledger, &[mapping("hole", &uuid_of(&ledger, "bore"))])),
        &|| exclude("setup part"),
        &|| exclude("drill broke"),
        &|| drop(undo_imports(&store, &[1])),
    ];
    for edit in edits {
        edit();
        assert_ne!(states.last(), Some(&state()));
        states.push(state());
    }
    for expected_state in states.iter().rev().skip(1) {
        StoreHistory::read(&store).unwrap().undo(&store, &ledger).unwrap();
        assert_eq!(&state(), expected_state);
    }
    for expected_state in &states[1..] {
        StoreHistory::read(&store).unwrap().redo(&store, &ledger).unwrap();
        assert_eq!(&state(), expected_state);
    }

    let outdated_history = StoreHistory::read(&store).unwrap();
    assert_eq!(outdated_history.events.len(), 15);
    exclude("");
    assert!(matches!(outdated_history.undo(&store, &ledger), Err(StoreError::ChangedMeanwhile)));
}

#[test]
fn a_file_that_is_stored_afresh_is_one_step_and_does_not_supersede_a_later_failure() {
    let ledger = ledger_with(&["bore"]);
    let store = SqliteStore::in_memory().unwrap().for_ledger(&ledger);
    let first_file = || results_file("a.csv", "1", &[("bore", "10")]);
    import(&store, &ledger, first_file());
    import(&store, &ledger, results_file("b.csv", "1", &[("bore", "10.2")]));
    let outcome =
        import(&store, &ledger, ResultsFile { replaces_earlier_import: true, ..first_file() });
    assert_eq!((outcome.import_id, outcome.added_count), (Some(3), 1));
    assert_eq!(verdicts(&store, &ledger), [PartVerdict::Fail]);

    let history = StoreHistory::read(&store).unwrap();
    let changes = &history.edit_to_undo().unwrap().changes[..];
    assert!(matches!(changes, [StoreChange::RemoveResults(_), StoreChange::AddResults(_)]));
    history.undo(&store, &ledger).unwrap();
    let import_ids = all_parts(&store).remove(0).inspections.into_iter().map(|kept| kept.import_id);
    assert_eq!(Vec::from_iter(import_ids), [1, 2]);
}

#[test]
fn an_item_follows_its_event_when_a_merge_moves_it() {
    let file = StoreFile::new();
    let base = ledger_with(&["bore"]);
    let their_ledger = revised(&base);
    import(
        &open_for(&file, &their_ledger),
        &their_ledger,
        results_file("a.csv", "1", &[("bore", "10")]),
    );

    let ours = with_event(&base, LedgerAction::EditPart { differences: Vec::new() });
    let merged = ours.merge(&base, &their_ledger).unwrap().ledger;
    let store = open_for(&file, &merged);
    assert_eq!(all_parts(&store)[0].measurements[0].item.history_point, HistoryPoint(3));
    assert_eq!(check_binding(&*store.begin_read().unwrap(), &merged).unwrap(), Binding::Intact);
}

#[test]
fn a_pass_under_a_revision_that_is_gone_does_not_supersede_a_later_failure() {
    let file = StoreFile::new();
    let older = ledger_with(&["bore"]);
    let newer = revised(&older);
    import(&open_for(&file, &newer), &newer, results_file("a.csv", "1", &[("bore", "10")]));

    let store = open_for(&file, &older);
    assert_eq!(
        check_binding(&*store.begin_read().unwrap(), &older).unwrap(),
        Binding::LedgerPutBack { lost_tags: Vec::new() }
    );
    import(&store, &older, results_file("b.csv", "1", &[("bore", "10.2")]));
    assert_eq!(verdicts(&store, &older), [PartVerdict::Fail]);
}

#[test]
fn a_serial_number_in_another_spelling_gives_one_warning() {
    let store = SqliteStore::in_memory().unwrap();
    let ledger = ledger_with(&["bore"]);
    let serials = [
        ("7", false),
        ("007", true),
        ("S/N 7", true),
        ("007", false),
        ("SN-012", false),
        ("12", true),
        ("70", false),
        ("SN", false),
    ];
    for (number, (serial, is_similar)) in serials.into_iter().enumerate() {
        let file = results_file(&number.to_string(), serial, &[("bore", &format!("10.0{number}"))]);
        let warnings = import(&store, &ledger, file).warnings;
        let codes: Vec<_> = warnings.iter().map(|warning| warning.code()).collect();
        assert_eq!(codes == ["store/similar-serial"], is_similar, "{serial}");
    }
}

#[test]
fn a_layout_is_replaced_by_its_key() {
    let store = SqliteStore::in_memory().unwrap();
    let transaction = store.begin_write().unwrap();
    for (key, json) in [("a", "1"), ("b", "2"), ("a", "3")] {
        transaction.set_layout(key, json).unwrap();
    }
    assert_eq!(
        transaction.layouts().unwrap(),
        [("b".into(), "2".into()), ("a".into(), "3".into())]
    );
}

#[test]
fn an_older_store_gets_its_imports_as_a_history_that_cannot_be_undone() {
    let file = StoreFile::new();
    std::fs::write(file.path(), include_bytes!("../../fixtures/format-1/flange.results.db"))
        .unwrap();
    let history = StoreHistory::read(&open_for(&file, &ledger_with(&["bore"]))).unwrap();
    assert!(history.events.iter().all(|event| event.kind == EventKind::Edit));
    assert_eq!(history.events.len(), 5, "`fixtures/make` adds five files");
    let [StoreChange::AddResults(first)] = &history.events[0].changes[..] else { panic!() };
    assert_eq!((first.file.as_str(), first.measurement_count), ("good.csv", 44));
    assert!(history.edit_to_undo().is_none());
}

#[test]
fn a_writer_that_has_to_wait_says_so_and_then_goes_on() {
    static IS_WAITING: AtomicBool = AtomicBool::new(false);
    let file = StoreFile::new();
    let first_store = file.connect();
    let first_transaction = first_store.begin_write().unwrap();
    let on_wait = Box::new(|| IS_WAITING.store(true, Ordering::Relaxed));
    let second_store = SqliteStore::open_with_wait_notice(&file.path(), on_wait).unwrap();
    let second_writer = std::thread::spawn(move || second_store.begin_write().is_ok());
    while !IS_WAITING.load(Ordering::Relaxed) && !second_writer.is_finished() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    drop(first_transaction);
    assert!(second_writer.join().unwrap() && IS_WAITING.load(Ordering::Relaxed));
}
