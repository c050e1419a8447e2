//! Changes many tag numbers at once.

use std::num::NonZeroU32;

use hextag_mbc::{InstanceTag, Tag};
use hextag_model::{Bill, UnreadResolution};
use rustc_hash::FxHashMap;

use crate::added_requirements::ADDED_ID_PREFIX;
use crate::history::{LedgerAction, RecordedChange};

/// New numbers by old ones. They are all applied at once.
#[derive(Default)]
pub(crate) struct NewNumbers(pub FxHashMap<u32, NonZeroU32>);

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
    pub fn apply_to_annotation_id(&self, id: &mut String) {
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

    pub fn apply_to_action(&self, action: &mut LedgerAction) {
        match action {
            LedgerAction::SetAugmentations { tag, .. }
            | LedgerAction::Add { tag, .. }
            | LedgerAction::ReplaceUuid { tag, .. }
            | LedgerAction::Confirm { tag, .. }
            | LedgerAction::Correct { tag, .. }
            | LedgerAction::MoveAnnotation { tag, .. } => self.apply_to_tag(tag),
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
            | LedgerAction::RereadDrawing { changes, .. }
            | LedgerAction::SetGeneralTolerances { changes, .. } => self.apply_to_changes(changes),
            LedgerAction::Import { added_tags, changes, .. } => {
                added_tags.iter_mut().for_each(|tag| self.apply_to_tag(tag));
                self.apply_to_changes(changes);
            }
            LedgerAction::Undo { tags, .. } => {
                tags.iter_mut().for_each(|tag| self.apply_to_tag(tag))
            }
            LedgerAction::Merge { renumbered_tags, .. }
            | LedgerAction::RenumberAll { renumbered_tags, .. } => {
                renumbered_tags.iter_mut().for_each(|tag| self.apply_to_tag(&mut tag.to));
            }
            LedgerAction::TagModel { .. }
            | LedgerAction::AttachModel { .. }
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

pub(crate) fn retag_bill(bill: &mut Bill, new_numbers: &NewNumbers) {
    for characteristic in &mut bill.characteristics {
        new_numbers.apply_to_tag(&mut characteristic.tag);
        for alias in &mut characteristic.aliases {
            new_numbers.apply_to_text(alias);
        }
        for facet in &mut characteristic.facets {
            new_numbers.apply_to_annotation_id(&mut facet.annotation_id);
        }
    }
    bill.characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
    for annotation in &mut bill.unread_annotations {
        if let Some(UnreadResolution::Added { tag }) = &mut annotation.resolution {
            new_numbers.apply_to_tag(tag);
        }
    }
    for warning in &mut bill.warnings {
        if let Some(mut id) = warning.annotation_id().map(String::from) {
            new_numbers.apply_to_annotation_id(&mut id);
            *warning = warning.clone().about_annotation(id);
        }
    }
}
