//! Puts the edits of a ledger and of its results in one order, for History, Undo and Redo.
//!
//! A ledger's edit is undone from a copy of the ledger, which the caller keeps. An edit of the
//! results is undone from the store's own history.

use hextag_ledger::LedgerAction;
use hextag_store::{EventKind, LedgerPosition, StoreEvent};

use super::stored_ledger::StoredLedger;
use crate::error::Error;
use crate::history::HistoryEvent;
use crate::inspection::results_history::PartHistory;
use crate::project::Project;

pub struct EditHistory<'a> {
    project: &'a Project,
    ledger: &'a StoredLedger,
    history: PartHistory<'a>,
}

/// What Undo or Redo would do next.
pub struct EditStep {
    /// Whether it changes the results, and not the ledger.
    pub is_of_results: bool,
    pub descriptions: Vec<String>,
}

/// An edit of the ledger that has been undone.
#[derive(Clone, Copy)]
pub struct UndoneEdit {
    /// The length of the history just before the edit.
    pub event_count_before_edit: usize,
    /// The length of the history just before the undo.
    pub event_count_before_undo: usize,
}

/// How many events the ledger had when the results were changed.
fn ledger_event_count(event: &StoreEvent) -> Option<usize> {
    match event.ledger_position {
        LedgerPosition::After(event_count) => Some(event_count),
        _ => None,
    }
}

impl<'a> EditHistory<'a> {
    pub fn read(project: &'a Project, ledger: &'a StoredLedger) -> Self {
        Self { project, ledger, history: PartHistory::read(project, &ledger.ledger, &ledger.path) }
    }

    /// It changes with every edit of the results.
    pub fn results_version(&self) -> i64 {
        self.history.results.last_event_id()
    }

    pub fn event_count(&self) -> usize {
        self.ledger.event_count() + self.history.results.events.len()
    }

    pub fn events_newest_first(&self) -> impl Iterator<Item = HistoryEvent> {
        let events = self.history.events().into_iter().rev();
        events.filter_map(|event| self.history.describe(event, None))
    }

    /// `copy_event_count` is the length of the history in the newest copy that Undo can go back to.
    pub fn next_undo(&self, copy_event_count: Option<usize>) -> Option<EditStep> {
        // An edit of the ledger that came later must be undone first, if it can be.
        let is_latest = |edit: &&StoreEvent| {
            ledger_event_count(edit).is_some_and(|event_count| {
                self.history.ledger.actions_in_effect_after(event_count).next().is_none()
            })
        };
        if let Some(edit) = self.history.results.edit_to_undo().filter(is_latest) {
            return Some(self.results_step(edit));
        }
        let descriptions = self.ledger.describe_actions_after(copy_event_count?);
        Some(EditStep { is_of_results: false, descriptions })
    }

    /// `undone_edit` is the edit of the ledger that was undone last. Any new edit ends Redo.
    pub fn next_redo(&self, undone_edit: Option<UndoneEdit>) -> Option<EditStep> {
        let PartHistory { ledger, results } = &self.history;
        let undone_edit = undone_edit.filter(|undone_edit| {
            let edits = results.events.iter().filter(|event| event.kind == EventKind::Edit);
            edits
                .filter_map(ledger_event_count)
                .all(|count| count <= undone_edit.event_count_before_undo)
        });
        if let Some(undo) = results.undo_to_redo()
            && ledger_event_count(undo).is_some_and(|count| ledger.has_no_new_edit_after(count))
            && let edit = results.edit_of(undo)
            && let Some(event_count) = ledger_event_count(edit)
            && undone_edit.is_none_or(|undone| event_count <= undone.event_count_before_edit)
        {
            return Some(self.results_step(edit));
        }
        match &ledger.history.get(undone_edit?.event_count_before_undo)?.action {
            LedgerAction::Undo { undone_descriptions, .. } => {
                Some(EditStep { is_of_results: false, descriptions: undone_descriptions.clone() })
            }
            _ => None,
        }
    }

    fn results_step(&self, edit: &StoreEvent) -> EditStep {
        let (summary, _) = self.history.summary_and_details(&Vec::from_iter(&edit.changes));
        EditStep { is_of_results: true, descriptions: vec![summary] }
    }

    /// Takes the step of [`Self::next_undo`], which must be of the results.
    pub fn undo_results_edit(&self) -> Result<(), Error> {
        let results = self.project.open_results(&self.ledger.path)?;
        results.with_store(|store| self.history.results.undo(store, results.ledger()))
    }

    /// Takes the step of [`Self::next_redo`], which must be of the results.
    pub fn redo_results_edit(&self) -> Result<(), Error> {
        let results = self.project.open_results(&self.ledger.path)?;
        results.with_store(|store| self.history.results.redo(store, results.ledger()))
    }
}

/// When an event happened, in ISO 8601.
pub fn iso_time_of(event: &HistoryEvent) -> String {
    jiff::Timestamp::try_from(event.time()).unwrap_or_default().to_string()
}
