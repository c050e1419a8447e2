//! The stored form of the history, which is also the JSON form of history reports.

use hextag_stored::{Augmentations, MaterialSide, Tag, Uuid};
use jiff::Timestamp;
use serde::{Deserialize, Serialize, Serializer};

use super::change::{Difference, PartChange, RecordedChange};
use super::convert_all;
use crate::history::EventId;
use crate::history::ListLayout;
use crate::history::{self, HistoryEvent, LedgerAction};

/// One event of the history. Its action decides the other fields.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Event {
    /// When the event happened, in UTC.
    #[cfg_attr(test, schemars(with = "String", extend("format" = "date-time")))]
    pub time: Timestamp,
    /// The user who made the change.
    pub user: Option<String>,
    /// What was done.
    #[serde(flatten)]
    pub action: EventAction,
}

impl From<&HistoryEvent> for Event {
    fn from(value: &HistoryEvent) -> Self {
        let HistoryEvent { time, user, action } = value;
        Self { time: *time, user: user.clone(), action: action.into() }
    }
}

impl From<Event> for HistoryEvent {
    fn from(stored: Event) -> Self {
        Self { time: stored.time, user: stored.user, action: stored.action.into() }
    }
}

impl Serialize for HistoryEvent {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Event::from(self).serialize(serializer)
    }
}

/// What was done.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "action", rename_all = "snake_case")]
pub(super) enum EventAction {
    /// The ledger was started from a model.
    Tag {
        /// The model's path from the ledger's folder.
        #[serde(rename = "model")]
        model_path: String,
        /// The model's revision.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        revision: Option<String>,
        /// How many characteristics were tagged.
        #[serde(rename = "characteristics")]
        characteristic_count: usize,
    },
    /// A characteristic's augmentations were replaced.
    #[serde(rename = "set")]
    SetAugmentations {
        /// The characteristic.
        tag: Tag,
        /// The old augmentations.
        from: Augmentations,
        /// The new augmentations.
        to: Augmentations,
    },
    /// The ledger was updated to a new revision of the model.
    Revise {
        /// The model's path from the ledger's folder.
        #[serde(rename = "model")]
        model_path: String,
        /// The new revision.
        revision: Option<String>,
        /// The characteristics that changed or must be measured again.
        changes: Vec<RecordedChange>,
        /// The parts that were added, removed or changed in quantity.
        #[serde(rename = "parts", default, skip_serializing_if = "Vec::is_empty")]
        part_changes: Vec<PartChange>,
    },
    /// The tags and UUIDs were locked.
    Release {
        /// The revision that was released.
        revision: String,
        /// How many characteristics were active.
        #[serde(rename = "characteristics")]
        characteristic_count: usize,
    },
    /// A requirement was added by hand.
    Add {
        /// The characteristic.
        tag: Tag,
        /// The requirement's callout.
        #[serde(rename = "requirement")]
        callout: String,
        /// The reason that the user gave.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        reason: Option<String>,
    },
    /// A balloon list was imported.
    Import {
        /// The list's file name.
        file: String,
        /// The new characteristics.
        #[serde(rename = "added")]
        added_tags: Vec<Tag>,
        /// The changes to existing characteristics.
        changes: Vec<RecordedChange>,
        /// The ids that were given to the rows that have no balloon.
        #[serde(rename = "unread", default, skip_serializing_if = "Vec::is_empty")]
        unread_ids: Vec<String>,
    },
    /// The part's number, name or revision was edited.
    #[serde(rename = "describe")]
    EditPart {
        /// What changed.
        differences: Vec<Difference>,
    },
    /// A user gave roles to the columns of a list. They apply to later lists with the same headings.
    SetListLayout {
        /// The list's file name.
        file: String,
        /// The list's headings, in a normal form.
        headings: String,
        /// Each column's role, as `HEADING=ROLE` or `HEADING=ROLE:UNIT`.
        columns: Vec<String>,
    },
    /// Product requirements were imported.
    #[serde(rename = "list_requirements")]
    ImportRequirements {
        /// The list's file name.
        file: String,
        /// How many requirements the list has.
        #[serde(rename = "requirements")]
        requirement_count: usize,
    },
    /// A characteristic or an instance was retired.
    Retire {
        /// The tag of the characteristic, or of one of its instances.
        tag: String,
        /// The reason that the user gave.
        reason: Option<String>,
    },
    /// A retired characteristic or instance was restored.
    Restore {
        /// The tag of the characteristic, or of one of its instances.
        tag: String,
        /// The reason that the user gave.
        reason: Option<String>,
    },
    /// A characteristic got another tag.
    Renumber {
        /// The old tag.
        from: Tag,
        /// The new tag.
        to: Tag,
        /// The reason that the user gave.
        reason: Option<String>,
    },
    /// A characteristic got another UUID.
    ReplaceUuid {
        /// The characteristic.
        tag: Tag,
        /// The old UUID.
        from: Uuid,
        /// The new UUID.
        to: Uuid,
        /// The reason that the user gave.
        reason: Option<String>,
    },
    /// Unread annotations were declared not to be requirements.
    Dismiss {
        /// The ids of the dismissed annotations.
        #[serde(rename = "annotations")]
        annotation_ids: Vec<String>,
        /// The reason that the user gave.
        reason: String,
    },
    /// The decision rule was replaced.
    #[serde(rename = "decision_rule")]
    SetDecisionRule {
        /// The old rule, as text for people to read.
        from: String,
        /// The new rule, as text for people to read.
        to: String,
        /// The reason that the user gave.
        reason: Option<String>,
    },
    /// The general tolerances changed, by a person's setting or as the effect of the event before.
    #[serde(rename = "general_tolerances")]
    SetGeneralTolerances {
        /// The texts that were in effect.
        from: Option<String>,
        /// The texts that are in effect now.
        to: Option<String>,
        /// The reason that the user gave.
        reason: Option<String>,
        /// The characteristics whose limits changed.
        changes: Vec<RecordedChange>,
    },
    /// A person stated that a requirement is what the designer meant.
    Confirm {
        /// The characteristic.
        tag: Tag,
        /// The requirement's callout.
        #[serde(rename = "requirement")]
        callout: String,
        /// The reason that the user gave.
        reason: String,
    },
    /// A person corrected what was read of a requirement.
    Correct {
        /// The characteristic.
        tag: Tag,
        /// The old callout, as text for people to read.
        from: String,
        /// The new callout, as text for people to read.
        to: String,
        /// The reason that the user gave.
        reason: String,
        /// Whether the source's requirement is in effect again.
        #[serde(rename = "revert", default, skip_serializing_if = "std::ops::Not::not")]
        is_revert: bool,
    },
    /// A person corrected what was read of the part's number, name or revision.
    CorrectPart {
        /// What changed.
        differences: Vec<Difference>,
        /// The reason that the user gave.
        reason: String,
    },
    /// A tolerance was tied to the size that gives its bonus, or untied from it.
    TieToSize {
        /// The tolerance's tag.
        tag: Tag,
        /// Selects some of its instances, such as `.2`. It is empty for all of them.
        extension: String,
        /// The tag of the size, or of some of its instances. It is null if the tie was removed.
        #[serde(rename = "size")]
        size_tag: Option<String>,
        /// Whether the feature is internal or external.
        #[serde(rename = "side")]
        material_side: Option<MaterialSide>,
        /// The reason that the user gave.
        reason: String,
    },
    /// An added requirement was attached to features.
    Attach {
        /// The instance's tag.
        tag: String,
        /// The names of the features.
        #[serde(rename = "features")]
        feature_names: Vec<String>,
        /// The features that the instance was on before. Its earlier measurements are then no
        /// longer valid.
        #[serde(rename = "was", default, skip_serializing_if = "Vec::is_empty")]
        previous_feature_names: Vec<String>,
        /// The reason that the user gave.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        reason: Option<String>,
    },
    /// An annotation or its tag was moved in the 3D view, or a balloon on a drawing.
    Place {
        /// The characteristic.
        tag: Tag,
        /// Whether it was a balloon.
        #[serde(rename = "balloon", default, skip_serializing_if = "std::ops::Not::not")]
        is_balloon: bool,
    },
    /// The drawing was read again, with a corrected glyph or unit.
    RereadDrawing {
        /// What was corrected, as text for people to read.
        correction: String,
        /// The reason that the user gave.
        reason: String,
        /// The characteristics that are now read otherwise.
        changes: Vec<RecordedChange>,
    },
    /// The balloons of a drawing were numbered in reading order. Earlier events have the old tags.
    RenumberAll {
        /// The tags that changed.
        #[serde(rename = "renumbered")]
        renumbered_tags: Vec<RenumberedTag>,
        /// The reason that the user gave.
        reason: Option<String>,
    },
    /// A model was put beside the drawing.
    AttachModel {
        /// The model's path from the ledger's folder. It is null if the model was removed.
        #[serde(rename = "model")]
        model_path: Option<String>,
    },
    /// Edits were undone.
    Undo {
        /// How many of the immediately preceding events were undone.
        #[cfg_attr(test, schemars(range(min = 1)))]
        #[serde(rename = "events")]
        event_count: usize,
        /// A description of each undone edit, for people to read.
        #[serde(rename = "undone")]
        undone_descriptions: Vec<String>,
        /// The characteristics that the undone edits affected.
        tags: Vec<Tag>,
        /// Whether the first of those events is an undo, whose edits are now in effect again.
        #[serde(rename = "redo", default, skip_serializing_if = "std::ops::Not::not")]
        is_redo: bool,
    },
    /// The edits of another branch were merged in.
    Merge {
        /// The ids that the immediately preceding events had on the other branch.
        #[serde(rename = "theirs")]
        merged_events: Vec<StoredEventId>,
        /// The ids of the events that the other branch did not have.
        #[serde(rename = "ours")]
        own_events: Vec<StoredEventId>,
        /// The other branch's tags whose number both sides had given out.
        #[serde(rename = "renumbered", default, skip_serializing_if = "Vec::is_empty")]
        renumbered_tags: Vec<RenumberedTag>,
    },
}

/// A hash of an event and of all that came before it on its branch, in hexadecimal.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct StoredEventId(String);

impl From<&EventId> for StoredEventId {
    fn from(id: &EventId) -> Self {
        Self(format!("{:016x}", id.0))
    }
}

impl From<StoredEventId> for EventId {
    fn from(stored: StoredEventId) -> Self {
        Self(u64::from_str_radix(&stored.0, 16).unwrap_or_default())
    }
}

/// A tag that a merge or a renumbering changed.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct RenumberedTag {
    /// The old tag. In a merge, it is that of the other branch.
    from: Tag,
    /// The new tag.
    to: Tag,
}

impl From<&history::RenumberedTag> for RenumberedTag {
    fn from(value: &history::RenumberedTag) -> Self {
        Self { from: (&value.from).into(), to: (&value.to).into() }
    }
}

impl From<RenumberedTag> for history::RenumberedTag {
    fn from(stored: RenumberedTag) -> Self {
        Self { from: stored.from.into(), to: stored.to.into() }
    }
}

impl From<&LedgerAction> for EventAction {
    fn from(value: &LedgerAction) -> Self {
        match value {
            LedgerAction::TagModel { model_path, revision, characteristic_count } => Self::Tag {
                model_path: model_path.clone(),
                revision: revision.clone(),
                characteristic_count: *characteristic_count,
            },
            LedgerAction::SetAugmentations { tag, from, to } => {
                Self::SetAugmentations { tag: tag.into(), from: from.into(), to: to.into() }
            }
            LedgerAction::Revise { model_path, revision, changes, part_changes } => Self::Revise {
                model_path: model_path.clone(),
                revision: revision.clone(),
                changes: convert_all(changes),
                part_changes: convert_all(part_changes),
            },
            LedgerAction::Release { revision, characteristic_count } => Self::Release {
                revision: revision.clone(),
                characteristic_count: *characteristic_count,
            },
            LedgerAction::Add { tag, callout, reason } => {
                Self::Add { tag: tag.into(), callout: callout.clone(), reason: reason.clone() }
            }
            LedgerAction::Import { file, added_tags, changes, unread_ids } => Self::Import {
                file: file.clone(),
                added_tags: convert_all(added_tags),
                changes: convert_all(changes),
                unread_ids: unread_ids.clone(),
            },
            LedgerAction::SetListLayout { file, layout } => Self::SetListLayout {
                file: file.clone(),
                headings: layout.headings_key.clone(),
                columns: layout.column_settings.clone(),
            },
            LedgerAction::EditPart { differences } => {
                Self::EditPart { differences: convert_all(differences) }
            }
            LedgerAction::ImportRequirements { file, requirement_count } => {
                Self::ImportRequirements {
                    file: file.clone(),
                    requirement_count: *requirement_count,
                }
            }
            LedgerAction::Retire { tag, reason } => {
                Self::Retire { tag: tag.clone(), reason: reason.clone() }
            }
            LedgerAction::Restore { tag, reason } => {
                Self::Restore { tag: tag.clone(), reason: reason.clone() }
            }
            LedgerAction::Renumber { from, to, reason } => {
                Self::Renumber { from: from.into(), to: to.into(), reason: reason.clone() }
            }
            LedgerAction::ReplaceUuid { tag, from, to, reason } => Self::ReplaceUuid {
                tag: tag.into(),
                from: from.into(),
                to: to.into(),
                reason: reason.clone(),
            },
            LedgerAction::SetDecisionRule { from, to, reason } => {
                Self::SetDecisionRule { from: from.clone(), to: to.clone(), reason: reason.clone() }
            }
            LedgerAction::SetGeneralTolerances { from, to, reason, changes } => {
                Self::SetGeneralTolerances {
                    from: from.clone(),
                    to: to.clone(),
                    reason: reason.clone(),
                    changes: convert_all(changes),
                }
            }
            LedgerAction::Confirm { tag, callout, reason } => {
                Self::Confirm { tag: tag.into(), callout: callout.clone(), reason: reason.clone() }
            }
            LedgerAction::Correct { tag, from, to, reason, is_revert } => Self::Correct {
                tag: tag.into(),
                from: from.clone(),
                to: to.clone(),
                reason: reason.clone(),
                is_revert: *is_revert,
            },
            LedgerAction::CorrectPart { differences, reason } => {
                Self::CorrectPart { differences: convert_all(differences), reason: reason.clone() }
            }
            LedgerAction::TieToSize { tag, extension, size_tag, material_side, reason } => {
                Self::TieToSize {
                    tag: tag.into(),
                    extension: extension.clone(),
                    size_tag: size_tag.clone(),
                    material_side: material_side.as_ref().map(Into::into),
                    reason: reason.clone(),
                }
            }
            LedgerAction::Dismiss { annotation_ids, reason } => {
                Self::Dismiss { annotation_ids: annotation_ids.clone(), reason: reason.clone() }
            }
            LedgerAction::Attach { tag, feature_names, previous_feature_names, reason } => {
                Self::Attach {
                    tag: tag.clone(),
                    feature_names: feature_names.clone(),
                    previous_feature_names: previous_feature_names.clone(),
                    reason: reason.clone(),
                }
            }
            LedgerAction::Merge { merged_events, own_events, renumbered_tags } => Self::Merge {
                merged_events: convert_all(merged_events),
                own_events: convert_all(own_events),
                renumbered_tags: convert_all(renumbered_tags),
            },
            LedgerAction::MoveAnnotation { tag, is_balloon } => {
                Self::Place { tag: tag.into(), is_balloon: *is_balloon }
            }
            LedgerAction::RereadDrawing { correction, reason, changes } => Self::RereadDrawing {
                correction: correction.clone(),
                reason: reason.clone(),
                changes: convert_all(changes),
            },
            LedgerAction::RenumberAll { renumbered_tags, reason } => Self::RenumberAll {
                renumbered_tags: convert_all(renumbered_tags),
                reason: reason.clone(),
            },
            LedgerAction::AttachModel { model_path } => {
                Self::AttachModel { model_path: model_path.clone() }
            }
            LedgerAction::Undo { event_count, undone_descriptions, tags, is_redo } => Self::Undo {
                is_redo: *is_redo,
                event_count: *event_count,
                undone_descriptions: undone_descriptions.clone(),
                tags: convert_all(tags),
            },
        }
    }
}

impl From<EventAction> for LedgerAction {
    fn from(stored: EventAction) -> Self {
        match stored {
            EventAction::Tag { model_path, revision, characteristic_count } => {
                Self::TagModel { model_path, revision, characteristic_count }
            }
            EventAction::SetAugmentations { tag, from, to } => {
                Self::SetAugmentations { tag: tag.into(), from: from.into(), to: to.into() }
            }
            EventAction::Revise { model_path, revision, changes, part_changes } => Self::Revise {
                model_path,
                revision,
                changes: convert_all(changes),
                part_changes: convert_all(part_changes),
            },
            EventAction::Release { revision, characteristic_count } => {
                Self::Release { revision, characteristic_count }
            }
            EventAction::Add { tag, callout, reason } => {
                Self::Add { tag: tag.into(), callout, reason }
            }
            EventAction::Import { file, added_tags, changes, unread_ids } => Self::Import {
                file,
                added_tags: convert_all(added_tags),
                changes: convert_all(changes),
                unread_ids,
            },
            EventAction::SetListLayout { file, headings, columns } => Self::SetListLayout {
                file,
                layout: ListLayout { headings_key: headings, column_settings: columns },
            },
            EventAction::EditPart { differences } => {
                Self::EditPart { differences: convert_all(differences) }
            }
            EventAction::ImportRequirements { file, requirement_count } => {
                Self::ImportRequirements { file, requirement_count }
            }
            EventAction::Retire { tag, reason } => Self::Retire { tag, reason },
            EventAction::Restore { tag, reason } => Self::Restore { tag, reason },
            EventAction::Renumber { from, to, reason } => {
                Self::Renumber { from: from.into(), to: to.into(), reason }
            }
            EventAction::ReplaceUuid { tag, from, to, reason } => {
                Self::ReplaceUuid { tag: tag.into(), from: from.into(), to: to.into(), reason }
            }
            EventAction::SetDecisionRule { from, to, reason } => {
                Self::SetDecisionRule { from, to, reason }
            }
            EventAction::SetGeneralTolerances { from, to, reason, changes } => {
                Self::SetGeneralTolerances { from, to, reason, changes: convert_all(changes) }
            }
            EventAction::Confirm { tag, callout, reason } => {
                Self::Confirm { tag: tag.into(), callout, reason }
            }
            EventAction::Correct { tag, from, to, reason, is_revert } => {
                Self::Correct { tag: tag.into(), from, to, reason, is_revert }
            }
            EventAction::CorrectPart { differences, reason } => {
                Self::CorrectPart { differences: convert_all(differences), reason }
            }
            EventAction::TieToSize { tag, extension, size_tag, material_side, reason } => {
                Self::TieToSize {
                    tag: tag.into(),
                    extension,
                    size_tag,
                    material_side: material_side.map(Into::into),
                    reason,
                }
            }
            EventAction::Dismiss { annotation_ids, reason } => {
                Self::Dismiss { annotation_ids, reason }
            }
            EventAction::Attach { tag, feature_names, previous_feature_names, reason } => {
                Self::Attach { tag, feature_names, previous_feature_names, reason }
            }
            EventAction::Merge { merged_events, own_events, renumbered_tags } => Self::Merge {
                merged_events: convert_all(merged_events),
                own_events: convert_all(own_events),
                renumbered_tags: convert_all(renumbered_tags),
            },
            EventAction::Place { tag, is_balloon } => {
                Self::MoveAnnotation { tag: tag.into(), is_balloon }
            }
            EventAction::RereadDrawing { correction, reason, changes } => {
                Self::RereadDrawing { correction, reason, changes: convert_all(changes) }
            }
            EventAction::RenumberAll { renumbered_tags, reason } => {
                Self::RenumberAll { renumbered_tags: convert_all(renumbered_tags), reason }
            }
            EventAction::AttachModel { model_path } => Self::AttachModel { model_path },
            EventAction::Undo { event_count, undone_descriptions, tags, is_redo } => {
                Self::Undo { event_count, undone_descriptions, tags: convert_all(tags), is_redo }
            }
        }
    }
}
