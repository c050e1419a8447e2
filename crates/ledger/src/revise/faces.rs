//! Finds the faces that added requirements were attached to in the geometry of the new model.

use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::{ChangeOutcome, Feature, TagClass};

use super::RevisionResult;
use crate::codes;
use crate::history::{LedgerAction, RecordedChange};

impl RevisionResult {
    /// Replaces each face that a user picked with the new model's face, which `find_face` looks up.
    ///
    /// An instance that loses a face is treated as moved, and must be measured again.
    pub fn reattach_picked_faces(&mut self, find_face: impl Fn(&Feature) -> Option<Feature>) {
        let bill = &mut self.ledger.bill;
        let mut recorded_changes = Vec::new();
        for characteristic in &mut bill.characteristics {
            let mut lost_face_names = Vec::new();
            let mut affected_tags = Vec::new();
            for instance in &mut characteristic.instances {
                let old_count = instance.features.len();
                instance.features.retain_mut(|feature| {
                    if !feature.was_picked_on_earlier_model() {
                        return true;
                    }
                    let Some(new_face) = find_face(feature) else {
                        lost_face_names.push(feature.name.clone());
                        return false;
                    };
                    *feature = Arc::new(new_face);
                    true
                });
                if instance.features.len() < old_count {
                    affected_tags.push(format!("{}{}", characteristic.tag, instance.extension));
                }
            }
            if lost_face_names.is_empty() {
                continue;
            }
            let message = format!(
                "it was attached to the {}, which this revision has changed or removed",
                lost_face_names.join(" and ")
            );
            let annotation_id = Some(characteristic.facets[0].annotation_id.clone());
            bill.warnings.push(
                Diagnostic::warning(codes::ATTACHED_FACE_NOT_FOUND, message.clone())
                    .about_annotation(annotation_id)
                    .with_advice("attach it again", []),
            );
            if !characteristic.is_active() {
                continue;
            }
            let mut changes = self.comparison.changes.iter_mut();
            let Some(change) = changes.find(|change| change.uuid == characteristic.uuid) else {
                continue;
            };
            change.outcome = change.outcome.min(ChangeOutcome::Moved);
            change.reason = message;
            if characteristic.tag_class == TagClass::Product {
                change.tags_to_remeasure.extend(affected_tags);
            }
            change.tags_to_remeasure.sort();
            change.tags_to_remeasure.dedup();
            recorded_changes.push(RecordedChange::from(&*change));
        }
        for change in recorded_changes {
            self.record_change(change);
        }
    }

    /// Puts `change` in this revision's event, in place of any earlier entry for its tag.
    fn record_change(&mut self, change: RecordedChange) {
        if !self.has_history_event {
            self.ledger.record(LedgerAction::Revise {
                model_path: self.ledger.model_file.path.clone(),
                revision: self.ledger.bill.part.revision.clone(),
                changes: Vec::new(),
                part_changes: Vec::new(),
            });
            self.has_history_event = true;
        }
        let last_action = self.ledger.history.last_mut().map(|event| &mut event.action);
        if let Some(LedgerAction::Revise { changes, .. }) = last_action {
            changes.retain(|recorded_change| recorded_change.tag != change.tag);
            changes.push(change);
            changes.sort_by(|a, b| a.tag.cmp(&b.tag));
        }
    }
}
