//! Finds the faces that added requirements were attached to in the geometry of the new model.

use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    Bill, ChangeOutcome, Characteristic, Feature, FieldDifference, FoundFace, Requirement,
    RequirementChange, ShapeSummary, TagClass, modeled_value,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::RevisionResult;
use crate::added_requirements::ADDED_ID_PREFIX;
use crate::codes;
use crate::differences::new_difference;
use crate::history::{LedgerAction, RecordedChange};

/// A modeled value that differs by more than this, in millimeters or degrees, has changed.
const VALUE_TOLERANCE: f64 = 5e-4;

/// What a revision has done to the picked faces of one characteristic.
#[derive(Default)]
struct FaceChanges {
    lost_faces: Vec<Arc<Feature>>,
    /// Whether the lost faces are described in inches.
    is_in_inches: bool,
    differences: Vec<FieldDifference>,
    affected_tags: Vec<String>,
    /// Whether a dimension has lost a face, or has another modeled value.
    is_dimension_outdated: bool,
}

/// The new model's summary, with what the old ledger knew of the faces that users picked.
pub(super) fn shape_summary_after_revision(
    old: &Bill,
    new: &Bill,
    is_same_file: bool,
) -> ShapeSummary {
    let mut summary = new.shape_summary.clone();
    summary.changed_geometry_uuids.clone_from(&old.shape_summary.changed_geometry_uuids);
    summary.equal_features.retain(|stored| !stored.annotation_id.starts_with(ADDED_ID_PREFIX));
    for stored in &old.shape_summary.equal_features {
        if is_same_file && stored.annotation_id.starts_with(ADDED_ID_PREFIX) {
            summary.equal_features.push(stored.clone());
        }
    }
    summary
}

impl RevisionResult {
    /// Replaces each face that a user picked with the new model's face, which `find_face` looks up.
    ///
    /// An instance whose faces have changed must be measured again. If it is a dimension, it is also
    /// doubtful until it states the new value.
    pub fn reattach_picked_faces(&mut self, find_face: impl Fn(&Feature) -> Option<FoundFace>) {
        let bill = &mut self.ledger.bill;
        let mut change_by_uuid: FxHashMap<_, _> =
            self.comparison.changes.iter_mut().rev().map(|change| (change.uuid, change)).collect();
        let mut recorded_changes = Vec::new();
        let is_in_inches = bill.is_in_inches();
        for characteristic in &mut bill.characteristics {
            let face_changes = FaceChanges { is_in_inches, ..reattach(characteristic, &find_face) };
            if face_changes.affected_tags.is_empty() {
                continue;
            }
            if let Some(message) = face_changes.lost_faces_message() {
                bill.warnings.push(
                    Diagnostic::warning(codes::ATTACHED_FACE_NOT_FOUND, message)
                        .about_annotation(characteristic.facets[0].annotation_id.clone())
                        .with_advice(
                            "pick its faces again on the model, or retire the instance",
                            [],
                        ),
                );
            }
            if face_changes.is_dimension_outdated {
                bill.shape_summary.changed_geometry_uuids.push(characteristic.uuid);
            }
            if characteristic.is_active()
                && let Some(change) = change_by_uuid.remove(&characteristic.uuid)
            {
                face_changes.add_to(change, characteristic.tag_class);
                recorded_changes.push(RecordedChange::from(&*change));
            }
        }
        let mut seen_uuids = FxHashSet::default();
        bill.shape_summary.changed_geometry_uuids.retain(|uuid| seen_uuids.insert(*uuid));
        bill.refresh_shape_warnings();
        if !recorded_changes.is_empty() {
            self.record_changes(recorded_changes);
        }
    }

    /// Puts `new_changes` in this revision's event, in place of any earlier entries for their tags.
    fn record_changes(&mut self, new_changes: Vec<RecordedChange>) {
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
            let tags: FxHashSet<_> = new_changes.iter().map(|change| change.tag.clone()).collect();
            changes.retain(|recorded_change| !tags.contains(&recorded_change.tag));
            changes.extend(new_changes);
            changes.sort_by(|a, b| a.tag.cmp(&b.tag));
        }
    }
}

fn reattach(
    characteristic: &mut Characteristic,
    find_face: &impl Fn(&Feature) -> Option<FoundFace>,
) -> FaceChanges {
    let mut changes = FaceChanges::default();
    for index in 0..characteristic.instances.len() {
        let instance = &characteristic.instances[index];
        if !instance.features.iter().any(|feature| feature.was_picked_on_earlier_model()) {
            continue;
        }
        let requirement = characteristic.requirement_for(instance);
        let (features, has_changed) =
            changes.find_again(requirement, &instance.features, find_face);
        if has_changed {
            changes.affected_tags.push(characteristic.instance_tag(instance).to_string());
        }
        characteristic.instances[index].features = features;
    }
    changes
}

impl FaceChanges {
    /// Returns an instance's features in the new model, and whether they have changed.
    fn find_again(
        &mut self,
        requirement: &Requirement,
        old_features: &[Arc<Feature>],
        find_face: &impl Fn(&Feature) -> Option<FoundFace>,
    ) -> (Vec<Arc<Feature>>, bool) {
        let is_dimension = requirement.dimension().is_some();
        let old_value = modeled_value(requirement.kind, old_features).filter(|_| is_dimension);
        let mut features = Vec::new();
        let mut has_altered_face = false;
        for old_feature in old_features {
            if !old_feature.was_picked_on_earlier_model() {
                features.push(old_feature.clone());
                continue;
            }
            match find_face(old_feature) {
                Some(FoundFace::Same(feature)) => features.push(Arc::new(feature)),
                // Only a dimension follows an altered face, because its value can be compared.
                Some(FoundFace::Altered(feature)) if old_value.is_some() => {
                    features.push(Arc::new(feature));
                    has_altered_face = true;
                }
                _ => self.lost_faces.push(old_feature.clone()),
            }
        }
        let has_lost_face = features.len() < old_features.len();
        if has_lost_face && old_value.is_some() {
            // The faces that are left would have another value, which means nothing.
            features.clear();
        }
        let new_value = modeled_value(requirement.kind, &features);
        let has_other_value = old_value.is_some_and(|old_value| {
            new_value.is_none_or(|new_value| (new_value - old_value).abs() > VALUE_TOLERANCE)
        });
        if has_other_value && !has_lost_face {
            let [from, to] =
                [old_features, &features].map(|site| requirement.modeled_callout(site));
            let difference = new_difference("modeled value", from, to);
            if !self.differences.contains(&difference) {
                self.differences.push(difference);
            }
        }
        self.is_dimension_outdated |= has_other_value || has_lost_face && is_dimension;
        (features, has_lost_face || has_altered_face || has_other_value)
    }

    fn lost_faces_message(&self) -> Option<String> {
        (!self.lost_faces.is_empty()).then(|| {
            let names: Vec<_> = self
                .lost_faces
                .iter()
                .map(|face| face.face_description(self.is_in_inches))
                .collect();
            format!(
                "it was attached to the {}, which this revision has changed or removed",
                names.join(" and ")
            )
        })
    }

    fn add_to(self, change: &mut RequirementChange, tag_class: TagClass) {
        let outcome =
            if self.differences.is_empty() { ChangeOutcome::Moved } else { ChangeOutcome::Changed };
        change.outcome = change.outcome.min(outcome);
        change.reason = (self.lost_faces_message())
            .unwrap_or_else(|| "this revision has changed the faces that it is on".to_owned());
        change.differences.extend(self.differences);
        if tag_class == TagClass::Product {
            change.tags_to_remeasure.extend(self.affected_tags);
        }
        change.tags_to_remeasure.sort();
        change.tags_to_remeasure.dedup();
    }
}
