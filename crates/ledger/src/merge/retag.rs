//! Changes tag numbers throughout a ledger, as if it had given out the new ones in the first place.

use std::num::NonZeroU32;
use std::sync::Arc;

use hextag_mbc::{InstanceTag, Tag};
use hextag_model::UnreadResolution;
use rustc_hash::FxHashMap;

use crate::added_requirements::ADDED_ID_PREFIX;
use crate::history::{LedgerAction, RecordedChange};
use crate::ledger::Ledger;

/// New numbers by old ones. They are all applied at once.
#[derive(Default)]
pub(super) struct NewNumbers(FxHashMap<u32, NonZeroU32>);

impl NewNumbers {
    /// Returns `from` with the number of `to`.
    pub fn insert(&mut self, from: &Tag, to: &Tag) -> Tag {
        self.0.extend(NonZeroU32::new(to.number()).map(|number| (from.number(), number)));
        let mut tag = from.clone();
        self.apply_to_tag(&mut tag);
        tag
    }

    fn apply_to_tag(&self, tag: &mut Tag) {
        if let Some(&number) = self.0.get(&tag.number()) {
            *tag = tag.with_number(number);
        }
    }

    /// Text that is not a tag or an instance tag stays as it is.
    fn apply_to_text(&self, text: &mut String) {
        if let Ok(mut tag) = text.parse::<InstanceTag>()
            && self.0.contains_key(&tag.base_tag.number())
        {
            self.apply_to_tag(&mut tag.base_tag);
            *text = tag.to_string();
        }
    }

    /// The id of an added requirement has its number, as in `added 12-2`.
    fn apply_to_annotation_id(&self, id: &mut String) {
        let Some(after_prefix) = id.strip_prefix(ADDED_ID_PREFIX) else { return };
        let (digits, suffix) =
            after_prefix.split_at(after_prefix.find('-').unwrap_or(after_prefix.len()));
        if let Some(number) = digits.parse().ok().and_then(|number| self.0.get(&number)) {
            *id = format!("{ADDED_ID_PREFIX}{number}{suffix}");
        }
    }

    fn apply_to_changes(&self, changes: &mut [RecordedChange]) {
        for change in changes {
            self.apply_to_tag(&mut change.tag);
            for tag in &mut change.tags_to_remeasure {
                self.apply_to_text(tag);
            }
        }
    }

    fn apply_to_action(&self, action: &mut LedgerAction) {
        match action {
            LedgerAction::SetAugmentations { tag, .. }
            | LedgerAction::Add { tag, .. }
            | LedgerAction::ReplaceUuid { tag, .. }
            | LedgerAction::Confirm { tag, .. }
            | LedgerAction::Correct { tag, .. }
            | LedgerAction::MoveAnnotation { tag } => self.apply_to_tag(tag),
            LedgerAction::Retire { tag, .. }
            | LedgerAction::Restore { tag, .. }
            | LedgerAction::Attach { tag, .. } => self.apply_to_text(tag),
            LedgerAction::TieToSize { tag, size_tag, .. } => {
                self.apply_to_tag(tag);
                size_tag.iter_mut().for_each(|size_tag| self.apply_to_text(size_tag));
            }
            LedgerAction::Renumber { from, to, .. } => {
                self.apply_to_tag(from);
                self.apply_to_tag(to);
            }
            LedgerAction::Revise { changes, .. }
            | LedgerAction::SetGeneralTolerances { changes, .. } => self.apply_to_changes(changes),
            LedgerAction::Import { added_tags, changes, .. } => {
                added_tags.iter_mut().for_each(|tag| self.apply_to_tag(tag));
                self.apply_to_changes(changes);
            }
            LedgerAction::Undo { tags, .. } => {
                tags.iter_mut().for_each(|tag| self.apply_to_tag(tag))
            }
            LedgerAction::Merge { renumbered_tags, .. } => {
                renumbered_tags.iter_mut().for_each(|tag| self.apply_to_tag(&mut tag.to));
            }
            LedgerAction::TagModel { .. }
            | LedgerAction::Release { .. }
            | LedgerAction::EditPart { .. }
            | LedgerAction::CorrectPart { .. }
            | LedgerAction::SetDecisionRule { .. }
            | LedgerAction::SetListLayout { .. }
            | LedgerAction::ImportRequirements { .. }
            | LedgerAction::Dismiss { .. } => {}
        }
    }
}

pub(super) fn retag(ledger: &mut Ledger, new_numbers: &NewNumbers) {
    if new_numbers.0.is_empty() {
        return;
    }
    for characteristic in &mut ledger.bill.characteristics {
        new_numbers.apply_to_tag(&mut characteristic.tag);
        for alias in &mut characteristic.aliases {
            new_numbers.apply_to_text(alias);
        }
        for facet in &mut characteristic.facets {
            new_numbers.apply_to_annotation_id(&mut facet.annotation_id);
        }
    }
    ledger.bill.characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
    ledger.reserved_numbers = (ledger.reserved_numbers.iter())
        .map(|number| new_numbers.0.get(number).map_or(*number, |new_number| new_number.get()))
        .collect();
    for annotation in &mut ledger.bill.unread_annotations {
        if let Some(UnreadResolution::Added { tag }) = &mut annotation.resolution {
            new_numbers.apply_to_tag(tag);
        }
    }
    for warning in &mut ledger.bill.warnings {
        if let Some(mut id) = warning.annotation_id().map(String::from) {
            new_numbers.apply_to_annotation_id(&mut id);
            *warning = warning.clone().about_annotation(id);
        }
    }
    for placement in &mut ledger.placements {
        new_numbers.apply_to_annotation_id(&mut placement.annotation_id);
    }
    for event in &mut ledger.history {
        new_numbers.apply_to_action(&mut event.action);
    }
    for revision in &mut ledger.earlier_revisions {
        retag(Arc::make_mut(&mut revision.state), new_numbers);
    }
}

/// Changes the ids of the unread rows of balloon lists.
pub(super) fn rename_list_rows(ledger: &mut Ledger, new_ids: &FxHashMap<String, String>) {
    let rename = |id: &mut String| {
        if let Some(new_id) = new_ids.get(id) {
            id.clone_from(new_id);
        }
    };
    for annotation in &mut ledger.bill.unread_annotations {
        rename(&mut annotation.annotation_id);
    }
    for event in &mut ledger.history {
        if let LedgerAction::Import { unread_ids: ids, .. }
        | LedgerAction::Dismiss { annotation_ids: ids, .. } = &mut event.action
        {
            ids.iter_mut().for_each(rename);
        }
    }
}
