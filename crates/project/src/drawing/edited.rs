//! What the edits of a drawing's ledger have in common.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ledger::LedgerAction;
use hextag_model::SheetCallout;

use super::cache::DrawingCache;
use super::callouts::{Callout, callouts_of};
use super::open::Drawing;
use crate::codes;
use crate::designator::Designator;
use crate::edit::edited::{require_tag_or_uuid, require_whole_characteristic};
use crate::error::Error;
use crate::history::HistoryEvent;
use crate::ledger_guard::{LedgerEditor, LedgerGuard};
use crate::paths::ballooned_pdf_path;
use crate::project::Project;

/// What an edit of a drawing's callouts did.
#[derive(Debug)]
#[non_exhaustive]
pub struct EditedDrawing {
    /// The callouts that it added.
    pub added_callouts: Vec<Callout>,
    /// What it added to the ledger's history. It is empty if nothing changed.
    pub history_events: Vec<HistoryEvent>,
    /// What a person should know of the edit.
    pub warnings: Vec<Diagnostic>,
}

impl Project {
    /// Runs one edit, and says if the ballooned PDF beside the ledger is now out of date.
    pub(super) fn edit_drawing(
        &self,
        path: &Path,
        edit: impl FnOnce(&mut LedgerEditor, &DrawingCache) -> Result<EditedDrawing, Error>,
    ) -> Result<EditedDrawing, Error> {
        let mut edited =
            LedgerGuard::lock(self, path)?.edit(|editor| edit(editor, &DrawingCache::default()))?;
        let pdf_path = ballooned_pdf_path(path);
        if !edited.history_events.is_empty() && self.files().exists(&pdf_path) {
            let message = "this ballooned drawing was written before the change";
            edited.warnings.push(
                Diagnostic::note(codes::TAGGED_FILE_OUTDATED, message)
                    .in_file(pdf_path)
                    .with_advice("export it again before anyone measures by it", [Action::Export]),
            );
        }
        Ok(edited)
    }
}

impl LedgerEditor<'_> {
    pub(super) fn drawing(&self, drawings: &DrawingCache) -> Result<Drawing, Error> {
        drawings.for_ledger(self.project, &self.ledger, self.path)
    }

    /// The index of the active characteristic that `tag` names, and its callout.
    pub(super) fn callout_named(&self, tag: &str) -> Result<(usize, SheetCallout), Error> {
        let designator = Designator::parse(tag)?;
        let tag_or_uuid = require_tag_or_uuid(&designator)?;
        require_whole_characteristic(tag_or_uuid, "a balloon stands for all of them")?;
        let index = self.characteristic_index(tag_or_uuid)?;
        let characteristic = &self.ledger.bill.characteristics[index];
        match characteristic.sheet_callout().filter(|_| characteristic.is_active()) {
            Some(callout) => Ok((index, callout.clone())),
            None => {
                let message = format!("<{}> has no balloon on the drawing", characteristic.tag);
                Err(Error::not_found(codes::UNKNOWN_TAG, message).in_file(self.path))
            }
        }
    }

    /// Describes the events after the first `event_count_before`.
    pub(crate) fn edited_drawing(
        &self,
        event_count_before: usize,
        warnings: Vec<Diagnostic>,
    ) -> EditedDrawing {
        let events = &self.ledger.history[event_count_before..];
        let mut added_tags = Vec::new();
        for event in events {
            if let LedgerAction::Add { tag, .. } = &event.action {
                added_tags.push(tag.to_string());
            }
        }
        let mut added_callouts = Vec::new();
        if !added_tags.is_empty() {
            added_callouts = callouts_of(&self.ledger.bill);
            added_callouts.retain(|callout| added_tags.contains(&callout.tag));
        }
        let history_events = events.iter().map(|event| HistoryEvent::new(event, None)).collect();
        EditedDrawing { added_callouts, history_events, warnings }
    }
}
