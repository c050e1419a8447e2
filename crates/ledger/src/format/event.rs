//! The stored form of the history, which is also the JSON form of history reports.

use hextag_stored::{Augmentations, Tag, Uuid};
use jiff::Timestamp;
use serde::{Deserialize, Serialize, Serializer};

use super::change::{Difference, PartChange, RecordedChange};
use crate::history::{HistoryEvent, LedgerAction};

/// One event of the history. Its action decides the other fields.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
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
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "action", rename_all = "snake_case")]
pub(super) enum EventAction {
    /// The ledger was started from a model.
    Tag {
        /// The model's path from the ledger's folder.
        model: String,
        /// The model's revision.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        revision: Option<String>,
        /// How many characteristics were tagged.
        characteristics: usize,
    },
    /// A characteristic's augmentations were replaced.
    Set {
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
        model: String,
        /// The new revision.
        revision: Option<String>,
        /// The characteristics that changed or must be measured again.
        changes: Vec<RecordedChange>,
        /// The parts that were added, removed or changed in quantity.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        parts: Vec<PartChange>,
    },
    /// The tags and UUIDs were locked.
    Release {
        /// The revision that was released.
        revision: String,
        /// How many characteristics were active.
        characteristics: usize,
    },
    /// A requirement was added by hand.
    Add {
        /// The characteristic.
        tag: Tag,
        /// The requirement's callout.
        requirement: String,
    },
    /// A balloon list was imported.
    Import {
        /// The list's file name.
        file: String,
        /// The new characteristics.
        added: Vec<Tag>,
        /// The changes to existing characteristics.
        changes: Vec<RecordedChange>,
        /// The ids that were given to the rows that have no balloon.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        unread: Vec<String>,
    },
    /// The part's number, name or revision was edited.
    Describe {
        /// What changed.
        differences: Vec<Difference>,
    },
    /// Product requirements were imported.
    ListRequirements {
        /// The list's file name.
        file: String,
        /// How many requirements the list has.
        requirements: usize,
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
        annotations: Vec<String>,
        /// The reason that the user gave.
        reason: String,
    },
    /// An added requirement was attached to features.
    Attach {
        /// The instance's tag.
        tag: String,
        /// The names of the features.
        features: Vec<String>,
        /// The features that the instance was on before. Its earlier measurements are then no
        /// longer valid.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        was: Vec<String>,
        /// The reason that the user gave.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        reason: Option<String>,
    },
    /// An annotation or its tag was moved in the 3D view.
    Place {
        /// The characteristic.
        tag: Tag,
    },
    /// Edits were undone.
    Undo {
        /// How many of the immediately preceding events were undone.
        #[cfg_attr(test, schemars(range(min = 1)))]
        events: usize,
        /// A description of each undone edit, for people to read.
        undone: Vec<String>,
        /// The characteristics that the undone edits affected.
        tags: Vec<Tag>,
    },
}

impl From<&LedgerAction> for EventAction {
    fn from(value: &LedgerAction) -> Self {
        match value {
            LedgerAction::Tag { model, revision, characteristics } => Self::Tag {
                model: model.clone(),
                revision: revision.clone(),
                characteristics: *characteristics,
            },
            LedgerAction::SetAugmentations { tag, from, to } => {
                Self::Set { tag: tag.into(), from: from.into(), to: to.into() }
            }
            LedgerAction::Revise { model, revision, changes, parts } => Self::Revise {
                model: model.clone(),
                revision: revision.clone(),
                changes: changes.iter().map(Into::into).collect(),
                parts: parts.iter().map(Into::into).collect(),
            },
            LedgerAction::Release { revision, characteristics } => {
                Self::Release { revision: revision.clone(), characteristics: *characteristics }
            }
            LedgerAction::Add { tag, requirement } => {
                Self::Add { tag: tag.into(), requirement: requirement.clone() }
            }
            LedgerAction::Import { file, added, changes, unread } => Self::Import {
                file: file.clone(),
                added: added.iter().map(Into::into).collect(),
                changes: changes.iter().map(Into::into).collect(),
                unread: unread.clone(),
            },
            LedgerAction::EditPart { differences } => {
                Self::Describe { differences: differences.iter().map(Into::into).collect() }
            }
            LedgerAction::ImportRequirements { file, requirements } => {
                Self::ListRequirements { file: file.clone(), requirements: *requirements }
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
            LedgerAction::Dismiss { annotations, reason } => {
                Self::Dismiss { annotations: annotations.clone(), reason: reason.clone() }
            }
            LedgerAction::Attach { tag, features, previous_features, reason } => Self::Attach {
                tag: tag.clone(),
                features: features.clone(),
                was: previous_features.clone(),
                reason: reason.clone(),
            },
            LedgerAction::Place { tag } => Self::Place { tag: tag.into() },
            LedgerAction::Undo { event_count, undone, tags } => Self::Undo {
                events: *event_count,
                undone: undone.clone(),
                tags: tags.iter().map(Into::into).collect(),
            },
        }
    }
}

impl From<EventAction> for LedgerAction {
    fn from(stored: EventAction) -> Self {
        match stored {
            EventAction::Tag { model, revision, characteristics } => {
                Self::Tag { model, revision, characteristics }
            }
            EventAction::Set { tag, from, to } => {
                Self::SetAugmentations { tag: tag.into(), from: from.into(), to: to.into() }
            }
            EventAction::Revise { model, revision, changes, parts } => Self::Revise {
                model,
                revision,
                changes: changes.into_iter().map(Into::into).collect(),
                parts: parts.into_iter().map(Into::into).collect(),
            },
            EventAction::Release { revision, characteristics } => {
                Self::Release { revision, characteristics }
            }
            EventAction::Add { tag, requirement } => Self::Add { tag: tag.into(), requirement },
            EventAction::Import { file, added, changes, unread } => Self::Import {
                file,
                added: added.into_iter().map(Into::into).collect(),
                changes: changes.into_iter().map(Into::into).collect(),
                unread,
            },
            EventAction::Describe { differences } => {
                Self::EditPart { differences: differences.into_iter().map(Into::into).collect() }
            }
            EventAction::ListRequirements { file, requirements } => {
                Self::ImportRequirements { file, requirements }
            }
            EventAction::Retire { tag, reason } => Self::Retire { tag, reason },
            EventAction::Restore { tag, reason } => Self::Restore { tag, reason },
            EventAction::Renumber { from, to, reason } => {
                Self::Renumber { from: from.into(), to: to.into(), reason }
            }
            EventAction::ReplaceUuid { tag, from, to, reason } => {
                Self::ReplaceUuid { tag: tag.into(), from: from.into(), to: to.into(), reason }
            }
            EventAction::Dismiss { annotations, reason } => Self::Dismiss { annotations, reason },
            EventAction::Attach { tag, features, was, reason } => {
                Self::Attach { tag, features, previous_features: was, reason }
            }
            EventAction::Place { tag } => Self::Place { tag: tag.into() },
            EventAction::Undo { events, undone, tags } => Self::Undo {
                event_count: events,
                undone,
                tags: tags.into_iter().map(Into::into).collect(),
            },
        }
    }
}
