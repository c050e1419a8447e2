//! Undoes edits. The history keeps the undone edits, and hextag never assigns their tag numbers
//! again.

use std::collections::BTreeSet;

use hextag_diagnostic::Diagnostic;
use hextag_model::{ChangeOutcome, Characteristic};
use rustc_hash::FxHashSet;

use crate::codes;
use crate::event_id::Branches;
use crate::history::LedgerAction;
use crate::history::point_after;
use crate::instances::to_former_instance;
use crate::ledger::EarlierRevision;
use crate::ledger::Ledger;

/// An action, with the index of its event in the history.
pub(crate) struct IndexedAction<'a> {
    pub index: usize,
    pub action: &'a LedgerAction,
    /// The index of the event that undid this one.
    pub undone_by_index: Option<usize>,
}

/// Records the extensions that only the `undone_version` of a characteristic has as former
/// instances, so that they are never given to other features (MBC §5.8.6).
fn reserve_undone_extensions(characteristic: &mut Characteristic, undone_version: &Characteristic) {
    // A correction gives no feature an extension, and takes none away.
    let undone_version = &*undone_version.as_read();
    let mut known_extensions: FxHashSet<_> =
        characteristic.as_read().instances.iter().map(|instance| instance.extension).collect();
    known_extensions.extend(characteristic.former_instances.iter().map(|former| former.extension));
    let undone_instances = undone_version
        .instances
        .iter()
        .map(|instance| to_former_instance(undone_version, instance));
    for former in undone_instances.chain(undone_version.former_instances.iter().cloned()) {
        if !former.extension.is_empty() && !known_extensions.contains(&former.extension) {
            characteristic.former_instances.push(former);
        }
    }
}

impl Ledger {
    pub(crate) fn indexed_actions(&self) -> impl DoubleEndedIterator<Item = IndexedAction<'_>> {
        let branches = Branches::new(self);
        let mut undo_indexes = vec![None; self.history.len()];
        for (index, event) in self.history.iter().enumerate() {
            let LedgerAction::Undo { event_count, is_redo, .. } = event.action else { continue };
            let earlier_indexes =
                (0..index).rev().filter(|&earlier| !branches.are_concurrent(earlier, index));
            let undone_indexes = earlier_indexes.take(event_count);
            if !is_redo {
                for undone_index in undone_indexes {
                    undo_indexes[undone_index].get_or_insert(index);
                }
            } else if let Some(first_index) = undone_indexes.last() {
                for undo_index in &mut undo_indexes[..first_index] {
                    undo_index.take_if(|undo_index| *undo_index == first_index);
                }
            }
        }
        (self.history.iter().zip(undo_indexes).enumerate()).map(
            |(index, (event, undone_by_index))| IndexedAction {
                index,
                action: &event.action,
                undone_by_index,
            },
        )
    }

    /// The actions after the first `event_count` events that have not been undone.
    pub fn actions_in_effect_after(
        &self,
        event_count: usize,
    ) -> impl Iterator<Item = &LedgerAction> {
        self.indexed_actions()
            .skip(event_count)
            .filter(|indexed_action| {
                indexed_action.undone_by_index.is_none()
                    && !matches!(indexed_action.action, LedgerAction::Undo { .. })
            })
            .map(|indexed_action| indexed_action.action)
    }

    /// The numbers that a drawing or a model may not state for a new characteristic.
    ///
    /// These are the used numbers, except for those that only undone edits assigned. hextag never
    /// assigns an undone number again by itself, but a file may state such a number. That is how a
    /// wrong import is fixed.
    pub(crate) fn unavailable_numbers(&self) -> BTreeSet<u32> {
        let mut undone_numbers = BTreeSet::new();
        let mut numbers_in_effect = BTreeSet::new();
        for IndexedAction { action, undone_by_index, .. } in self.indexed_actions() {
            let assigned_numbers = if undone_by_index.is_some() {
                &mut undone_numbers
            } else {
                &mut numbers_in_effect
            };
            let additions =
                action.changes().iter().filter(|change| change.outcome == ChangeOutcome::Added);
            assigned_numbers.extend(additions.map(|change| change.tag.number()));
            if let LedgerAction::Import { added_tags: added, .. } = action {
                assigned_numbers.extend(added.iter().map(|tag| tag.number()));
            }
        }
        let mut numbers = self.used_numbers();
        numbers.retain(|number| {
            !undone_numbers.contains(number)
                || numbers_in_effect.contains(number)
                || !self.reserved_numbers.contains(number)
        });
        numbers
    }

    /// Restores `earlier_ledger`, which is a copy of this ledger from before the edits to undo.
    pub fn undo(&mut self, earlier_ledger: Self) -> Result<(), Diagnostic> {
        if !self.history.starts_with(&earlier_ledger.history) {
            return Err(Diagnostic::error(
                codes::HISTORY_CHANGED,
                "the ledger's history has been changed since that edit",
            ));
        }
        let actions: Vec<_> = self.actions_in_effect_after(earlier_ledger.history.len()).collect();
        if actions.is_empty() {
            return Err(Diagnostic::error(codes::NOTHING_TO_UNDO, "there is nothing to undo"));
        } else if actions.iter().any(|action| matches!(action, LedgerAction::Release { .. })) {
            return Err(Diagnostic::error(
                codes::UNDO_RELEASE,
                "a release cannot be undone (MBC 4.2.6.4)",
            ));
        }
        let tags: BTreeSet<_> = actions.iter().flat_map(|action| action.tags()).collect();
        let undo_action = LedgerAction::Undo {
            event_count: self.history.len() - earlier_ledger.history.len(),
            undone_descriptions: actions.iter().map(ToString::to_string).collect(),
            tags: tags.into_iter().collect(),
            is_redo: false,
        };
        let assigned_numbers: Vec<_> =
            self.used_numbers().difference(&earlier_ledger.used_numbers()).copied().collect();
        // Parts that were measured since then keep the revisions that they were made to.
        let first_undone_point = point_after(earlier_ledger.history.len() + 1);
        let mut undone_revisions = self.earlier_revisions.clone();
        if actions.iter().any(|action| action.starts_revision()) {
            undone_revisions
                .push(EarlierRevision::new(self.state_to_keep(), point_after(self.history.len())));
        }
        undone_revisions.retain_mut(|revision| {
            revision.first_point = revision.first_point.max(first_undone_point);
            revision.last_point >= first_undone_point
        });
        let history = std::mem::take(&mut self.history);
        let undone_bill = std::mem::replace(self, Self { history, ..earlier_ledger }).bill;
        for characteristic in &mut self.bill.characteristics {
            // After a drawing was numbered afresh, the tag may be another characteristic's.
            if let Some(index) = undone_bill.index_of_tag(&characteristic.tag)
                && undone_bill.characteristics[index].has_or_had_uuid(characteristic.uuid)
            {
                reserve_undone_extensions(characteristic, &undone_bill.characteristics[index]);
            }
        }
        self.reserved_numbers.extend(assigned_numbers);
        self.earlier_revisions.extend(undone_revisions);
        self.record(undo_action);
        Ok(())
    }

    /// Whether every event after the first `event_count` only undoes or redoes an edit.
    pub fn has_no_new_edit_after(&self, event_count: usize) -> bool {
        let mut events = self.history.iter().skip(event_count);
        events.all(|event| matches!(event.action, LedgerAction::Undo { .. }))
    }

    /// Restores `later_ledger`, which is a copy of this ledger from just before an undo.
    pub fn redo(&mut self, later_ledger: Self) -> Result<(), Diagnostic> {
        let undo_index = later_ledger.history.len();
        let is_redoable = self.history.starts_with(&later_ledger.history)
            && self.has_no_new_edit_after(undo_index);
        let undo_action =
            self.history.get(undo_index).filter(|_| is_redoable).map(|event| &event.action);
        let Some(LedgerAction::Undo { undone_descriptions, tags, is_redo: false, .. }) =
            undo_action
        else {
            let message = "the ledger has been changed since that edit was undone";
            return Err(Diagnostic::error(codes::HISTORY_CHANGED, message));
        };
        let redo_action = LedgerAction::Undo {
            event_count: self.history.len() - undo_index,
            undone_descriptions: undone_descriptions.clone(),
            tags: tags.clone(),
            is_redo: true,
        };
        *self = Self { history: std::mem::take(&mut self.history), ..later_ledger };
        self.record(redo_action);
        Ok(())
    }
}
