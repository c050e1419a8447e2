//! What has changed since a point in the history. This decides whether a measurement made at that
//! point is still valid.

use hextag_mbc::{InstanceTag, Tag};
use hextag_model::{ChangeOutcome, Characteristic, Instance};
use rustc_hash::FxHashSet;

use crate::history::LedgerAction;
use crate::ledger::Ledger;
use crate::undo::IndexedAction;

/// A point in a ledger's history, given as the number of events that had happened.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HistoryPoint(pub u32);

/// What was altered or added after a point in the history. The tags are the current ones.
#[derive(Debug, Default)]
pub struct ChangesSince {
    altered_instances: FxHashSet<InstanceTag>,
    /// The tags of the characteristics that were added or restored.
    added_tags: FxHashSet<Tag>,
}

impl ChangesSince {
    /// Whether the instance's requirement, features or datums have changed.
    pub fn is_altered(&self, characteristic: &Characteristic, instance: &Instance) -> bool {
        self.altered_instances.contains(&characteristic.instance_tag(instance))
    }

    /// Whether a partial first-article inspection must include the instance.
    pub fn needs_reinspection(&self, characteristic: &Characteristic, instance: &Instance) -> bool {
        self.added_tags.contains(&characteristic.tag) || self.is_altered(characteristic, instance)
    }

    fn add_changes_from(&mut self, action: &LedgerAction) {
        for change in action.changes() {
            if change.outcome == ChangeOutcome::Added {
                self.added_tags.insert(change.tag.clone());
            } else {
                self.altered_instances
                    .extend(change.tags_to_remeasure.iter().filter_map(|tag| tag.parse().ok()));
            }
        }
        match action {
            LedgerAction::Add { tag, .. } => {
                self.added_tags.insert(tag.clone());
            }
            LedgerAction::Import { added_tags: added, .. } => {
                self.added_tags.extend(added.iter().cloned())
            }
            LedgerAction::Restore { tag, .. } => {
                self.added_tags.extend(tag.parse::<InstanceTag>().map(|tag| tag.base_tag))
            }
            LedgerAction::Attach { tag, previous_feature_names: previous_features, .. }
                if !previous_features.is_empty() =>
            {
                self.altered_instances.extend(tag.parse::<InstanceTag>())
            }
            LedgerAction::Renumber { from, to, .. } => self.renumber(from, to),
            _ => {}
        }
    }

    fn renumber(&mut self, from: &Tag, to: &Tag) {
        if self.added_tags.remove(from) {
            self.added_tags.insert(to.clone());
        }
        let with_new_tag = |tag: InstanceTag| {
            if tag.base_tag == *from { InstanceTag { base_tag: to.clone(), ..tag } } else { tag }
        };
        self.altered_instances = self.altered_instances.drain().map(with_new_tag).collect();
    }
}

fn point_after(event_count: usize) -> HistoryPoint {
    HistoryPoint(u32::try_from(event_count).unwrap_or(u32::MAX))
}

/// Whether an action can invalidate earlier measurements.
fn alters_requirements(action: &LedgerAction) -> bool {
    match action {
        LedgerAction::Import { changes, .. } => !changes.is_empty(),
        LedgerAction::Attach { previous_feature_names: previous_features, .. } => {
            !previous_features.is_empty()
        }
        LedgerAction::Revise { .. } => true,
        _ => false,
    }
}

impl Ledger {
    /// The earliest point in the history after which no requirement has been altered.
    pub fn last_alteration_point(&self) -> HistoryPoint {
        let alterations = self
            .indexed_actions()
            .filter(|indexed_action| alters_requirements(indexed_action.action));
        let last_index = alterations
            .map(|indexed_action| indexed_action.undone_by_index.unwrap_or(indexed_action.index))
            .max();
        point_after(last_index.map_or(0, |index| index + 1))
    }

    /// The point just before the ledger was last revised, and the name of the revision at that
    /// point if the history has it.
    pub fn previous_revision_point(&self) -> Option<(HistoryPoint, Option<&str>)> {
        let current_name = self.bill.part.revision.as_deref();
        if let Some((name, point)) =
            self.revision_points().into_iter().rfind(|&(name, _)| Some(name) != current_name)
        {
            return Some((point, Some(name)));
        }
        let last_alteration = self.indexed_actions().rfind(|indexed_action| {
            indexed_action.undone_by_index.is_none() && alters_requirements(indexed_action.action)
        })?;
        Some((point_after(last_alteration.index), None))
    }

    /// Each revision that the history names, with the last point at which the ledger described that
    /// revision.
    pub fn revision_points(&self) -> Vec<(&str, HistoryPoint)> {
        let mut revisions: Vec<(&str, HistoryPoint)> = Vec::new();
        for IndexedAction { index, action, undone_by_index } in self.indexed_actions() {
            let name = match action {
                _ if undone_by_index.is_some() => None,
                LedgerAction::Release { revision, .. } => Some(revision),
                LedgerAction::TagModel { revision, .. } | LedgerAction::Revise { revision, .. } => {
                    revision.as_ref()
                }
                _ => None,
            };
            if let Some(name) = name {
                revisions.retain(|(other_name, _)| other_name != name);
                revisions.push((name, point_after(index + 1)));
            } else if let Some((_, last_point)) = revisions.last_mut()
                && *last_point == point_after(index)
                && (undone_by_index.is_some() || !alters_requirements(action))
            {
                *last_point = point_after(index + 1);
            }
        }
        revisions
    }

    pub fn changes_since(&self, point: HistoryPoint) -> ChangesSince {
        let event_count = point.0 as usize;
        let mut changes = ChangesSince::default();
        for indexed_action in self.indexed_actions() {
            // An edit that was in effect at that point and was undone later is a change too.
            let is_change = match indexed_action.undone_by_index {
                None => indexed_action.index >= event_count,
                Some(undo_index) => indexed_action.index < event_count && event_count <= undo_index,
            };
            if is_change {
                changes.add_changes_from(indexed_action.action);
            }
        }
        changes
    }
}
