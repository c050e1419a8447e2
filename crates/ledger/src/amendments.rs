//! Amendments: the edits that change limits without starting a revision, such as a correction.
//! The measurements that were stored before one are judged again.

use std::sync::Arc;

use hextag_mbc::{Tag, Uuid};
use hextag_model::{Bill, PartField};
use rustc_hash::FxHashSet;

use crate::history::{HistoryPoint, LedgerAction, point_after};
use crate::ledger::Ledger;

/// What has ever been amended in a ledger, including by edits that were undone.
#[derive(Default)]
pub struct Amendments {
    /// These include former UUIDs.
    uuids: FxHashSet<Uuid>,
    /// The events that may have put an amendment in effect, or out of it.
    event_indexes: Vec<usize>,
    /// The names that the part's revision was corrected from or to.
    revision_names: Vec<Option<String>>,
}

impl Amendments {
    pub fn is_empty(&self) -> bool {
        self.event_indexes.is_empty()
    }

    pub fn cover(&self, characteristic_uuid: Uuid) -> bool {
        self.uuids.contains(&characteristic_uuid)
    }

    pub fn cover_revision_name(&self, name: Option<&str>) -> bool {
        self.revision_names.iter().any(|corrected| corrected.as_deref() == name)
    }

    /// Whether the revision that `ledger` had at `point` may have been amended since.
    pub fn may_follow(&self, point: HistoryPoint, ledger: &Ledger) -> bool {
        let state = ledger.revision_at(point).ledger;
        let later_points = (self.event_indexes.iter().map(|index| point_after(index + 1)))
            .filter(|&later| later > point);
        later_points
            .map(|later| ledger.revision_at(later))
            .any(|amended| amended.ledger.describes_same_revision_as(state))
    }
}

impl Ledger {
    pub fn amendments(&self) -> Amendments {
        let mut amendments = Amendments::default();
        let mut numbers = FxHashSet::default();
        for (index, event) in self.history.iter().enumerate() {
            let tags = event.action.tags_to_judge_again();
            numbers.extend(tags.iter().map(Tag::number));
            let affects_amendments = match &event.action {
                LedgerAction::Undo { .. } | LedgerAction::Merge { .. } => !amendments.is_empty(),
                LedgerAction::CorrectPart { differences, .. } => {
                    for difference in differences {
                        if difference.field_name == PartField::Revision.name() {
                            let names = [&difference.old_value, &difference.new_value];
                            amendments.revision_names.extend(names.map(Clone::clone));
                        }
                    }
                    true
                }
                _ => !tags.is_empty(),
            };
            if affects_amendments {
                amendments.event_indexes.push(index);
            }
        }
        if numbers.is_empty() {
            return amendments;
        }
        for characteristic in &self.bill.characteristics {
            // Renumbering keeps the old tag as an alias.
            let former_tags = characteristic.aliases.iter().filter_map(|alias| alias.parse().ok());
            let mut tags = former_tags.chain([characteristic.tag.clone()]);
            if tags.any(|tag: Tag| numbers.contains(&tag.number())) {
                amendments.uuids.extend(characteristic.current_and_former_uuids());
            }
        }
        amendments
    }

    /// Whether two states of a ledger have one revision name or, with no name, one model. A release
    /// and the edits that follow it are such states.
    pub fn describes_same_revision_as(&self, other: &Self) -> bool {
        let [name, other_name] =
            [self, other].map(|state| state.bill.part.source_value_of(PartField::Revision));
        let is_same_model = self.model_file.sha256 == other.model_file.sha256
            && self.model_file.linked_sha256 == other.model_file.linked_sha256;
        name == other_name && (name.is_some() || is_same_model)
    }

    /// Calls `amend` with the bill of each kept state of the current revision, and the current bill.
    pub(crate) fn amend_kept_states(&mut self, amend: impl Fn(&mut Bill, &Bill)) {
        let mut states = std::mem::take(&mut self.earlier_revisions);
        let mut released_state = self.released_state.take();
        let first_point = self.point_after_last_list_update();
        let has_name = self.bill.part.revision.is_some();
        let same_states = (states.iter_mut())
            .filter(|earlier| has_name || earlier.last_point >= first_point)
            .map(|earlier| &mut earlier.state)
            .chain(&mut released_state)
            .filter(|state| state.describes_same_revision_as(self));
        for state in same_states {
            amend(&mut Arc::make_mut(state).bill, &self.bill);
        }
        self.earlier_revisions = states;
        self.released_state = released_state;
    }

    /// Where revisions have no names, a balloon list that changes requirements starts a new one.
    fn point_after_last_list_update(&self) -> HistoryPoint {
        let last_update = self.indexed_actions().rfind(|event| {
            event.undone_by_index.is_none()
                && matches!(event.action, LedgerAction::Import { .. })
                && event.action.starts_revision()
        });
        point_after(last_update.map_or(0, |event| event.index + 1))
    }
}
