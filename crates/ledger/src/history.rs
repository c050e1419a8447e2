//! A ledger's history, which records who made each change and when.

use std::fmt;

use hextag_diagnostic::count_with_noun;
use hextag_mbc::{Augmentations, InstanceTag, Tag, Uuid};
use hextag_model::{ChangeOutcome, FieldDifference, MaterialSide, PartChange, RequirementChange};
use jiff::Timestamp;

#[derive(Debug, Clone, PartialEq)]
pub struct HistoryEvent {
    pub time: Timestamp,
    pub user: Option<String>,
    pub action: LedgerAction,
}

/// The edit that one event of the history records.
#[derive(Debug, Clone, PartialEq)]
pub enum LedgerAction {
    /// The ledger was started from a model.
    TagModel {
        model_path: String,
        revision: Option<String>,
        characteristic_count: usize,
    },
    SetAugmentations {
        tag: Tag,
        from: Augmentations,
        to: Augmentations,
    },
    /// A new revision of the model. `changes` omits the characteristics that are unchanged.
    Revise {
        model_path: String,
        revision: Option<String>,
        changes: Vec<RecordedChange>,
        part_changes: Vec<PartChange>,
    },
    Release {
        revision: String,
        characteristic_count: usize,
    },
    Add {
        tag: Tag,
        callout: String,
        reason: Option<String>,
    },
    Import {
        file: String,
        added_tags: Vec<Tag>,
        changes: Vec<RecordedChange>,
        /// The ids that were given to the rows that have no balloon.
        unread_ids: Vec<String>,
    },
    /// A user said what the columns of a list are.
    SetListLayout {
        file: String,
        layout: ListLayout,
    },
    /// An edit of the part's number, name or revision.
    EditPart {
        differences: Vec<FieldDifference>,
    },
    ImportRequirements {
        file: String,
        requirement_count: usize,
    },
    /// A characteristic, or one instance, was retired.
    Retire {
        tag: String,
        reason: Option<String>,
    },
    Restore {
        tag: String,
        reason: Option<String>,
    },
    Renumber {
        from: Tag,
        to: Tag,
        reason: Option<String>,
    },
    ReplaceUuid {
        tag: Tag,
        from: Uuid,
        to: Uuid,
        reason: Option<String>,
    },
    Dismiss {
        annotation_ids: Vec<String>,
        reason: String,
    },
    /// The decision rule was replaced. `from` and `to` describe the rules for people.
    SetDecisionRule {
        from: String,
        to: String,
        reason: Option<String>,
    },
    /// The general tolerances changed, by a person's setting or as the effect of the edit before.
    SetGeneralTolerances {
        from: Option<String>,
        to: Option<String>,
        reason: Option<String>,
        changes: Vec<RecordedChange>,
    },
    /// A person stated that a requirement is what the designer meant.
    Confirm {
        tag: Tag,
        callout: String,
        reason: String,
    },
    /// A person corrected what was read of a requirement. `from` and `to` are callouts.
    Correct {
        tag: Tag,
        from: String,
        to: String,
        reason: String,
        /// Whether the source's requirement is in effect again.
        is_revert: bool,
    },
    /// A person corrected what was read of the part's number, name or revision.
    CorrectPart {
        differences: Vec<FieldDifference>,
        reason: String,
    },
    /// A tolerance, or one of its instances, was tied to the size that gives its bonus.
    TieToSize {
        tag: Tag,
        /// Selects some of the instances. It is empty for all of them.
        extension: String,
        /// `None` if the tie was removed.
        size_tag: Option<String>,
        material_side: Option<MaterialSide>,
        reason: String,
    },
    /// An instance of an added requirement was attached to faces.
    Attach {
        tag: String,
        feature_names: Vec<String>,
        /// The features that the instance was on before. Its earlier measurements were made on
        /// those features.
        previous_feature_names: Vec<String>,
        reason: Option<String>,
    },
    /// An annotation or its tag was moved in the 3D view, or a balloon on a drawing.
    MoveAnnotation {
        tag: Tag,
        is_balloon: bool,
    },
    /// The drawing was read again, with a corrected glyph or unit that `correction` describes.
    RereadDrawing {
        correction: String,
        reason: String,
        changes: Vec<RecordedChange>,
    },
    /// The balloons of a drawing were numbered in reading order.
    RenumberAll {
        renumbered_tags: Vec<RenumberedTag>,
        reason: Option<String>,
    },
    /// A model was put beside the drawing. `model_path` is `None` if it was removed.
    AttachModel {
        model_path: Option<String>,
    },
    Undo {
        /// How many of the immediately preceding events were undone.
        event_count: usize,
        undone_descriptions: Vec<String>,
        tags: Vec<Tag>,
        /// Whether the first of those events is an undo, whose edits are now in effect again.
        is_redo: bool,
    },
    /// The edits of another branch were merged in.
    Merge {
        /// The ids that the immediately preceding events had on the other branch.
        merged_events: Vec<EventId>,
        /// The events that the other branch did not have.
        own_events: Vec<EventId>,
        renumbered_tags: Vec<RenumberedTag>,
    },
}

/// A tag that was changed together with others: by a merge, or by numbering a drawing afresh.
#[derive(Debug, Clone, PartialEq)]
pub struct RenumberedTag {
    pub from: Tag,
    pub to: Tag,
}

/// The history's record of how a revision or an import changed one characteristic.
#[derive(Debug, Clone, PartialEq)]
pub struct RecordedChange {
    pub tag: Tag,
    pub outcome: ChangeOutcome,
    pub differences: Vec<FieldDifference>,
    /// The instances that are new, or whose earlier measurements are no longer valid.
    pub tags_to_remeasure: Vec<String>,
}

impl From<&RequirementChange> for RecordedChange {
    fn from(change: &RequirementChange) -> Self {
        let RequirementChange { tag, outcome, differences, tags_to_remeasure, .. } = change.clone();
        Self { tag, outcome, differences, tags_to_remeasure }
    }
}

impl HistoryEvent {
    pub(crate) fn now(action: LedgerAction) -> Self {
        let (time, user) = Self::current_time_and_user();
        Self { time, user, action }
    }

    /// The current time to the second, and the name of the current user.
    pub fn current_time_and_user() -> (Timestamp, Option<String>) {
        let user_from_variable =
            |variable| std::env::var(variable).ok().filter(|user| !user.trim().is_empty());
        let user = ["HEXTAG_USER", "USERNAME", "USER"].into_iter().find_map(user_from_variable);
        let now = Timestamp::now();
        (Timestamp::from_second(now.as_second()).unwrap_or(now), user)
    }
}

impl LedgerAction {
    /// The changes to individual characteristics, for a revision, an import or general tolerances.
    pub fn changes(&self) -> &[RecordedChange] {
        if let Self::Revise { changes, .. }
        | Self::Import { changes, .. }
        | Self::RereadDrawing { changes, .. }
        | Self::SetGeneralTolerances { changes, .. } = self
        {
            changes
        } else {
            &[]
        }
    }

    /// The changes to an assembly's list of parts.
    pub fn part_changes(&self) -> &[PartChange] {
        if let Self::Revise { part_changes: parts, .. } = self { parts } else { &[] }
    }

    /// The characteristics whose limits the action changed without starting a revision. Their stored
    /// measurements are judged by the revision as it is now, and so are the bonuses that rest on them.
    pub fn tags_to_judge_again(&self) -> Vec<Tag> {
        match self {
            Self::Correct { tag, .. } | Self::TieToSize { tag, .. } => vec![tag.clone()],
            Self::SetGeneralTolerances { .. } | Self::RereadDrawing { .. } => self.tags(),
            _ => Vec::new(),
        }
    }

    /// Whether the action can change what a report shows.
    pub(crate) fn changes_bill(&self) -> bool {
        !matches!(self, Self::MoveAnnotation { .. } | Self::AttachModel { .. } | Self::Undo { .. })
    }

    /// Whether the parts that were measured before the action keep the requirements of that time,
    /// even if those were never released.
    pub(crate) fn starts_revision(&self) -> bool {
        match self {
            Self::Revise { .. } | Self::Merge { .. } => true,
            Self::Import { changes, .. } => !changes.is_empty(),
            Self::EditPart { differences } => differences.iter().any(|difference| {
                difference.field_name == "revision" && difference.old_value.is_some()
            }),
            _ => false,
        }
    }

    /// The tags that the action names.
    pub(crate) fn tags(&self) -> Vec<Tag> {
        let mut tags = match self {
            Self::SetAugmentations { tag, .. }
            | Self::Add { tag, .. }
            | Self::Confirm { tag, .. }
            | Self::Correct { tag, .. }
            | Self::ReplaceUuid { tag, .. }
            | Self::MoveAnnotation { tag, .. }
            | Self::Renumber { to: tag, .. } => vec![tag.clone()],
            Self::Import { added_tags: tags, .. } | Self::Undo { tags, .. } => tags.clone(),
            Self::Retire { tag, .. } | Self::Restore { tag, .. } | Self::Attach { tag, .. } => {
                tag.parse::<InstanceTag>().into_iter().map(|tag| tag.base_tag).collect()
            }
            Self::TieToSize { tag, size_tag, .. } => {
                let size =
                    size_tag.iter().filter_map(|size_tag| size_tag.parse::<InstanceTag>().ok());
                [tag.clone()].into_iter().chain(size.map(|size| size.base_tag)).collect()
            }
            Self::Merge { renumbered_tags, .. } | Self::RenumberAll { renumbered_tags, .. } => {
                renumbered_tags.iter().map(|tag| tag.to.clone()).collect()
            }
            Self::TagModel { .. }
            | Self::Release { .. }
            | Self::Revise { .. }
            | Self::RereadDrawing { .. }
            | Self::AttachModel { .. }
            | Self::SetDecisionRule { .. }
            | Self::SetGeneralTolerances { .. }
            | Self::SetListLayout { .. }
            | Self::EditPart { .. }
            | Self::CorrectPart { .. }
            | Self::ImportRequirements { .. }
            | Self::Dismiss { .. } => Vec::new(),
        };
        tags.extend(self.changes().iter().map(|change| change.tag.clone()));
        tags
    }

    /// Whether the action names one of `tags`, or applies to every characteristic.
    pub fn affects_any(&self, tags: &[Tag]) -> bool {
        matches!(self, Self::TagModel { .. } | Self::Release { .. } | Self::SetDecisionRule { .. })
            || self.tags().iter().any(|tag| tags.contains(tag))
    }
}

impl fmt::Display for LedgerAction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let reason_suffix = |reason: &Option<String>| {
            reason.as_ref().map_or(String::new(), |reason| format!(": {reason}"))
        };
        match self {
            Self::TagModel { model_path, characteristic_count, .. } => {
                write!(f, "tagged {characteristic_count} in {model_path}")
            }
            Self::SetAugmentations { tag, from, to } => {
                write!(f, "set {} (was {})", to.designator_for(tag), from.designator_for(tag))
            }
            Self::Revise { model_path, revision: Some(revision), .. } => {
                write!(f, "revised to {model_path}, revision {revision}")
            }
            Self::Revise { model_path, .. } => write!(f, "revised to {model_path}"),
            Self::Release { revision, characteristic_count } => {
                write!(f, "released {characteristic_count} at revision {revision}")
            }
            Self::Add { tag, callout, reason } => {
                write!(f, "added <{tag}> {callout}{}", reason_suffix(reason))
            }
            Self::Import { file, added_tags, unread_ids, .. } => {
                write!(f, "imported {} from {file}", added_tags.len())?;
                match unread_ids.len() {
                    0 => Ok(()),
                    count => write!(f, ", and listed {count} as unread"),
                }
            }
            Self::SetListLayout { file, layout } => {
                write!(
                    f,
                    "set the columns of lists like {file}: {}",
                    layout.column_settings.join(", ")
                )
            }
            Self::EditPart { differences } => {
                f.write_str("edited the part's details")?;
                differences.iter().try_for_each(|difference| write!(f, "; {difference}"))
            }
            Self::ImportRequirements { file, requirement_count } => {
                write!(f, "imported {requirement_count} product requirements from {file}")
            }
            Self::Retire { tag, reason } => write!(f, "retired <{tag}>{}", reason_suffix(reason)),
            Self::Restore { tag, reason } => write!(f, "restored <{tag}>{}", reason_suffix(reason)),
            Self::Renumber { from, to, reason } => {
                write!(f, "renumbered <{from}> as <{to}>{}", reason_suffix(reason))
            }
            Self::ReplaceUuid { tag, from, to, reason } => {
                write!(
                    f,
                    "changed the UUID of <{tag}> from {from} to {to}{}",
                    reason_suffix(reason)
                )
            }
            Self::SetDecisionRule { from, to, reason } => {
                write!(f, "changed the decision rule from {from} to {to}{}", reason_suffix(reason))
            }
            Self::SetGeneralTolerances { from, to, reason, .. } => {
                let [from, to] = [from, to].map(|text| {
                    text.as_ref().map_or("none".to_owned(), |text| format!("`{text}`"))
                });
                if from == to {
                    return write!(
                        f,
                        "applied the general tolerances {to}{}",
                        reason_suffix(reason)
                    );
                }
                write!(
                    f,
                    "changed the general tolerances from {from} to {to}{}",
                    reason_suffix(reason)
                )
            }
            Self::Confirm { tag, callout, reason } => {
                write!(f, "confirmed <{tag}> {callout}: {reason}")
            }
            Self::Correct { tag, from, to, reason, is_revert } => {
                let verb = if *is_revert { "reverted" } else { "corrected" };
                write!(f, "{verb} <{tag}> from {from} to {to}: {reason}")
            }
            Self::CorrectPart { differences, reason } => {
                let differences: Vec<_> = differences.iter().map(ToString::to_string).collect();
                write!(f, "corrected the part's {}: {reason}", differences.join("; "))
            }
            Self::TieToSize { tag, extension, size_tag: Some(size_tag), material_side, reason } => {
                let side =
                    material_side.map_or(String::new(), |side| format!(" ({})", side.name()));
                write!(f, "tied <{tag}{extension}> to the size <{size_tag}>{side}: {reason}")
            }
            Self::TieToSize { tag, extension, reason, .. } => {
                write!(f, "untied <{tag}{extension}> from its size: {reason}")
            }
            Self::Dismiss { annotation_ids, reason } => {
                write!(f, "dismissed {}: {reason}", annotation_ids.join(", "))
            }
            Self::Attach { tag, feature_names, reason, .. } if feature_names.is_empty() => {
                write!(f, "detached <{tag}> from its faces{}", reason_suffix(reason))
            }
            Self::Attach { tag, feature_names, reason, .. } => {
                write!(
                    f,
                    "attached <{tag}> to {}{}",
                    feature_names.join("; "),
                    reason_suffix(reason)
                )
            }
            Self::MoveAnnotation { tag, is_balloon: true } => {
                write!(f, "moved the balloon of <{tag}>")
            }
            Self::MoveAnnotation { tag, .. } => write!(f, "moved <{tag}> on the model"),
            Self::RereadDrawing { correction, reason, .. } => {
                write!(f, "read the drawing again with {correction}: {reason}")
            }
            Self::RenumberAll { renumbered_tags, reason } => {
                let balloons = count_with_noun(renumbered_tags.len(), "balloon");
                write!(f, "renumbered {balloons} in reading order{}", reason_suffix(reason))
            }
            Self::AttachModel { model_path: Some(path) } => write!(f, "attached the model {path}"),
            Self::AttachModel { .. } => f.write_str("removed the attached model"),
            Self::Merge { merged_events, renumbered_tags, .. } => {
                write!(
                    f,
                    "merged {} from another copy",
                    count_with_noun(merged_events.len(), "edit")
                )?;
                for RenumberedTag { from, to } in renumbered_tags {
                    write!(f, "; its <{from}> became <{to}>")?;
                }
                Ok(())
            }
            Self::Undo { undone_descriptions, is_redo, .. } => {
                let verb = if *is_redo { "redid" } else { "undid" };
                match &undone_descriptions[..] {
                    [first, _, _, ..] => {
                        write!(f, "{verb}: {first}, and {} more", undone_descriptions.len() - 1)
                    }
                    descriptions => write!(f, "{verb}: {}", descriptions.join("; ")),
                }
            }
        }
    }
}

impl fmt::Display for RecordedChange {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "<{}> {}", self.tag, self.outcome.name())?;
        self.differences.iter().try_for_each(|difference| write!(f, "; {difference}"))
    }
}

/// The roles of the columns in each list that has certain headings.
#[derive(Debug, Clone, PartialEq)]
pub struct ListLayout {
    /// The headings, in a normal form that the reader of tables defines.
    pub headings_key: String,
    /// Each is written as `HEADING=ROLE` or `HEADING=ROLE:UNIT`.
    pub column_settings: Vec<String>,
}

/// A hash of an event and of all that came before it on its branch. Results stores keep these ids,
/// so the input of the hash must not change.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct EventId(pub u64);

/// A point in a ledger's history, given as the number of events that had happened.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HistoryPoint(pub u32);

pub(crate) fn point_after(event_count: usize) -> HistoryPoint {
    HistoryPoint(u32::try_from(event_count).unwrap_or(u32::MAX))
}
