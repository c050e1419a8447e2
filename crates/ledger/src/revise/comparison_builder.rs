//! Records what happened to each requirement, with the reason in words.

use hextag_diagnostic::Action;
use hextag_geometry::Transform;
use hextag_mbc::Extension;
use hextag_model::{
    ChangeOutcome, Characteristic, FeatureType, MatchCandidate, RequirementChange,
    RequirementOrigin, RevisionComparison, TagClass, UnreadAnnotation,
};
use rustc_hash::FxHashSet;

use super::instance_changes::InstanceChanges;
use super::pairing::MAX_COMPARED_FEATURES;
use super::unknown_geometry::datums_of_unknown_geometry;
use super::unread::UnreadCandidates;
use crate::differences::{REMARKS_FIELD, new_difference};
use crate::ledger::{DatumGeometry, Ledger};
use crate::matching::{
    ComparedAnnotation, Link, MIN_SAME_SURFACE_SIMILARITY, MatchDecisions, MatchEvidence, Matching,
    PossibleLink,
};

/// If a smaller fraction of the requirements clearly match, the new model may be a different part.
const MIN_MATCHED_FRACTION: f64 = 0.3;
/// The maximum number of unread annotations that one change lists.
const MAX_UNREAD_CANDIDATES: usize = 10;

pub(super) struct ComparisonBuilder<'r, 'a> {
    matching: &'r Matching<'a>,
    decisions: &'r MatchDecisions,
    unread_candidates: UnreadCandidates<'a>,
    comparison: RevisionComparison,
    /// The letters of the datum features that are no longer where they were.
    moved_datums: FxHashSet<&'a str>,
    /// The letters of the datum features whose geometry is unknown.
    unknown_datums: FxHashSet<&'a str>,
    /// Whether both revisions are the very same file, so that nothing can have moved unseen.
    is_same_file: bool,
}

fn new_change(
    outcome: ChangeOutcome,
    characteristic: &Characteristic,
    reason: impl Into<String>,
) -> RequirementChange {
    RequirementChange {
        outcome,
        tag: characteristic.tag.clone(),
        uuid: characteristic.uuid,
        annotation_id: None,
        old_callout: None,
        new_callout: None,
        differences: Vec::new(),
        reason: reason.into(),
        tags_to_remeasure: Vec::new(),
        candidates: Vec::new(),
        unread_annotation_ids: Vec::new(),
    }
}

/// The instance tags for `extensions`. Only active product characteristics are ever remeasured.
fn tags_to_remeasure(
    characteristic: &Characteristic,
    extensions: impl IntoIterator<Item = Extension>,
) -> Vec<String> {
    if characteristic.tag_class != TagClass::Product || !characteristic.is_active() {
        return Vec::new();
    }
    let mut extensions: Vec<_> = extensions.into_iter().collect();
    extensions.sort_unstable();
    extensions.dedup();
    extensions.into_iter().map(|extension| format!("{}{extension}", characteristic.tag)).collect()
}

fn format_millimeters(length: f64) -> String {
    format!("{} mm", (length * 1000.0).round() / 1000.0)
}

fn describe_transform(transform: Transform) -> String {
    match (transform.rotation_degrees() * 100.0).round() / 100.0 {
        0.0 => {
            format!(
                "the whole part was moved by {}",
                format_millimeters(transform.translation.length())
            )
        }
        angle => format!("the whole part was rotated by {angle}°"),
    }
}

/// Whether a datum has moved relative to the part. Only planes, slabs and cylinders are located
/// reliably enough to show a move.
fn has_datum_moved(old: &DatumGeometry, new: &DatumGeometry, part_transform: &Transform) -> bool {
    let Some((old_first, new_first)) = old.located_features().zip(new.located_features()).next()
    else {
        return false;
    };
    let feature_type = old_first.feature.feature_type;
    let is_comparable = feature_type == new_first.feature.feature_type
        && matches!(feature_type, FeatureType::Plane | FeatureType::Slab | FeatureType::Cylinder);
    let has_unmoved_feature =
        old.located_features().take(MAX_COMPARED_FEATURES).any(|old_feature| {
            let transformed_feature = old_feature.transformed(part_transform);
            new.located_features().take(MAX_COMPARED_FEATURES).any(|new_feature| {
                transformed_feature.similarity(&new_feature) >= MIN_SAME_SURFACE_SIMILARITY
            })
        });
    is_comparable && !has_unmoved_feature
}

/// The first of the datums that `annotation` refers to whose letter is in `letters`.
fn first_datum_among<'a>(
    annotation: &ComparedAnnotation<'a>,
    letters: &FxHashSet<&str>,
) -> Option<&'a str> {
    let datum_features =
        annotation.requirement().zone()?.datums.iter().flat_map(|datum| &datum.feature_uses);
    datum_features.map(|feature| feature.letter.as_str()).find(|letter| letters.contains(letter))
}

fn looks_like_different_part(old: &Ledger, new: &Ledger, matching: &Matching) -> bool {
    if old.bill.part.number.is_some() && old.bill.part.number == new.bill.part.number {
        return false;
    }
    let is_clear_match = |(old_annotation, link): &(&ComparedAnnotation, &Option<Link>)| {
        link.as_ref().is_some_and(|link| {
            link.evidence != MatchEvidence::Similarity
                || old_annotation.hash_without_tolerances
                    == matching.new_annotations[link.new_index].hash_without_tolerances
        })
    };
    let clear_match_count = matching
        .old_annotations
        .iter()
        .zip(&matching.link_by_old_index)
        .filter(is_clear_match)
        .count();
    let old_model_annotation_count = matching
        .old_annotations
        .iter()
        .filter(|annotation| {
            annotation.characteristic.requirement_origin == RequirementOrigin::Model
        })
        .count();
    let possible_match_count = old_model_annotation_count.min(matching.new_annotations.len());
    (clear_match_count as f64) < MIN_MATCHED_FRACTION * possible_match_count as f64
}

impl<'r, 'a> ComparisonBuilder<'r, 'a> {
    pub fn new(
        old: &'a Ledger,
        new: &'a Ledger,
        matching: &'r Matching<'a>,
        decisions: &'r MatchDecisions,
    ) -> Self {
        let part_transform = matching.part_transform.unwrap_or_default();
        let mut moved_datums = FxHashSet::default();
        for old_datum in &old.datums {
            if let Some(new_datum) =
                new.datums.iter().find(|datum| datum.letter == old_datum.letter)
                && has_datum_moved(old_datum, new_datum, &part_transform)
            {
                moved_datums.insert(old_datum.letter.as_str());
            }
        }
        let comparison = RevisionComparison {
            old_part: old.bill.part.clone(),
            new_part: new.bill.part.clone(),
            transform_description: matching.part_transform.map(describe_transform),
            may_be_different_part: looks_like_different_part(old, new, matching),
            changes: Vec::with_capacity(matching.old_annotations.len()),
            part_changes: Vec::new(),
        };
        let unread_candidates = UnreadCandidates::new(&old.bill, &new.bill);
        let unknown_datums = datums_of_unknown_geometry(&old.datums, &new.datums);
        let is_same_file = old.model_file.has_same_content_as(&new.model_file);
        Self {
            matching,
            decisions,
            unread_candidates,
            comparison,
            moved_datums,
            unknown_datums,
            is_same_file,
        }
    }

    /// Records an old annotation that has a link. `characteristic` is already updated to the new
    /// revision.
    pub fn record_matched(
        &mut self,
        characteristic: &Characteristic,
        old: &ComparedAnnotation,
        link: &Link,
        changes: &InstanceChanges,
    ) {
        let new = &self.matching.new_annotations[link.new_index];
        let mut differences = changes.facet_differences(
            old.characteristic,
            new.characteristic,
            self.matching.part_transform,
        );
        let moved_datum = first_datum_among(new, &self.moved_datums);
        let unknown_datum =
            first_datum_among(new, &self.unknown_datums).filter(|_| !self.is_same_file);
        let uncompared_extensions =
            if self.is_same_file { &[][..] } else { &changes.uncompared_extensions[..] };
        let is_restored =
            old.characteristic.requirement_origin == RequirementOrigin::EarlierRevision;
        // Words that the same file had all along were on the callout when the part was measured.
        let is_only_reread = self.is_same_file
            && differences.iter().all(|difference| difference.field_name == REMARKS_FIELD);
        let affects_all_instances = !differences.is_empty() && !is_only_reread
            || moved_datum.is_some()
            || unknown_datum.is_some()
            || is_restored;
        if differences.is_empty()
            && let Some(resize) = changes.resizes.first()
        {
            let [from, to] = [resize.old_size, resize.new_size].map(format_millimeters);
            differences.push(new_difference("feature size", from, to));
        }
        differences.extend(changes.instance_differences(characteristic));

        let mut reason = link.reason.clone();
        let longest_move =
            changes.move_distances.iter().map(|(_, distance)| *distance).reduce(f64::max);
        if let Some(distance) = longest_move {
            reason += &format!(
                "; {} moved by {}",
                if changes.move_distances.len() == 1 { "its feature" } else { "its features" },
                format_millimeters(distance)
            );
        }
        if let Some(letter) = moved_datum {
            reason += &format!("; datum {letter} has moved");
        }
        if !uncompared_extensions.is_empty() {
            reason += "; the geometry of its features is unknown or cannot be compared, so they may have moved";
        }
        if let Some(letter) = unknown_datum {
            reason += &format!("; the geometry of datum {letter} is unknown, so it may have moved");
        }
        let outcome = if is_restored {
            ChangeOutcome::Restored
        } else if !differences.is_empty() {
            ChangeOutcome::Changed
        } else if longest_move.is_some() || moved_datum.is_some() {
            ChangeOutcome::Moved
        } else if !uncompared_extensions.is_empty() || unknown_datum.is_some() {
            ChangeOutcome::Unknown
        } else {
            ChangeOutcome::Unchanged
        };

        let mut affected_extensions = changes.added_extensions.clone();
        if affects_all_instances {
            affected_extensions.extend(&changes.kept_extensions);
        } else {
            affected_extensions
                .extend(changes.move_distances.iter().map(|(extension, _)| *extension));
            affected_extensions.extend(uncompared_extensions);
            affected_extensions.extend(changes.resizes.iter().map(|resize| resize.extension));
            affected_extensions
                .extend(changes.side_changes.iter().map(|(extension, _)| *extension));
        }
        self.comparison.changes.push(RequirementChange {
            annotation_id: Some(new.annotation_id().to_owned()),
            old_callout: Some(old.callout()),
            new_callout: Some(new.callout()),
            differences,
            tags_to_remeasure: tags_to_remeasure(characteristic, affected_extensions),
            ..new_change(outcome, characteristic, reason)
        });
    }

    /// Records an old annotation that has no link.
    pub fn record_unmatched(&mut self, old_index: usize) {
        let old = &self.matching.old_annotations[old_index];
        let characteristic = old.characteristic;
        let change = if let Some(possible_links) =
            self.matching.candidates_by_old_index.get(&old_index)
        {
            RequirementChange {
                candidates: possible_links
                    .iter()
                    .map(|link| self.describe_candidate(old, link))
                    .collect(),
                ..new_change(
                    ChangeOutcome::Undecided,
                    characteristic,
                    "no candidate is a clear match",
                )
            }
        } else if !characteristic.is_active() {
            return;
        } else if matches!(characteristic.requirement_origin, RequirementOrigin::External { .. }) {
            RequirementChange {
                new_callout: Some(old.callout()),
                ..new_change(
                    ChangeOutcome::Unchanged,
                    characteristic,
                    "it comes from a document other than the model",
                )
            }
        } else if self.decisions.removed_tags.contains(&characteristic.tag) {
            new_change(ChangeOutcome::Removed, characteristic, "you confirmed that it was removed")
        } else {
            self.change_for_missing(old)
        };
        self.comparison
            .changes
            .push(RequirementChange { old_callout: Some(old.callout()), ..change });
    }

    fn describe_candidate(&self, old: &ComparedAnnotation, link: &PossibleLink) -> MatchCandidate {
        let new = &self.matching.new_annotations[link.new_index];
        MatchCandidate {
            annotation_id: new.annotation_id().to_owned(),
            callout: new.callout(),
            feature_names: new.feature_names().into_iter().map(String::from).collect(),
            feature_labels: (new.instances.iter())
                .flat_map(|instance| instance.feature_labels())
                .map(String::from)
                .collect(),
            reason: link.reason.clone(),
            action: Action::MatchAnnotation {
                tag: old.characteristic.tag.to_string(),
                annotation_id: new.annotation_id().to_owned(),
            },
        }
    }

    /// A requirement that was not found is removed, unless it may be an annotation that was not read.
    fn change_for_missing(&self, old: &ComparedAnnotation) -> RequirementChange {
        let mut unread = self.unread_candidates.for_missing_annotation(old, MAX_UNREAD_CANDIDATES);
        if self.matching.is_same_file {
            unread.retain(|unread| unread.annotation_id == old.annotation_id());
            if unread.is_empty() {
                let reason =
                    "the model is unchanged, but this is now read as part of other characteristics";
                return new_change(ChangeOutcome::Removed, old.characteristic, reason);
            }
        }
        if unread.is_empty() {
            let reason = match old.first_facet().sheet_callout {
                Some(_) => "the new revision has no callout with its value or in its place",
                None => "the new model has no requirement of this type on its features",
            };
            return new_change(ChangeOutcome::Removed, old.characteristic, reason);
        }
        let names = unread.iter().map(|UnreadAnnotation { annotation_id, name, .. }| match name {
            Some(name) => format!("{annotation_id} \"{name}\""),
            None => annotation_id.clone(),
        });
        let names = names.collect::<Vec<_>>().join(", ");
        let outcome = if self.decisions.treat_undecided_as_new {
            ChangeOutcome::Removed
        } else {
            ChangeOutcome::Undecided
        };
        let reason =
            format!("it was not found, but may be one of these unread annotations: {names}");
        RequirementChange {
            unread_annotation_ids: unread
                .iter()
                .map(|unread| unread.annotation_id.clone())
                .collect(),
            ..new_change(outcome, old.characteristic, reason)
        }
    }

    pub fn record_added(&mut self, characteristic: &Characteristic, annotation_id: &str) {
        let extensions = characteristic.instances.iter().map(|instance| instance.extension);
        let reason = match characteristic.facets[0].sheet_callout {
            Some(_) => "the old revision had no callout with its value or in its place",
            None => "the old model had no requirement of this type on its features",
        };
        self.comparison.changes.push(RequirementChange {
            annotation_id: Some(annotation_id.to_owned()),
            new_callout: Some(characteristic.callout()),
            tags_to_remeasure: tags_to_remeasure(characteristic, extensions),
            ..new_change(ChangeOutcome::Added, characteristic, reason)
        });
    }

    pub fn finish(mut self) -> RevisionComparison {
        self.comparison.changes.sort_by(|a, b| a.tag.cmp(&b.tag));
        self.comparison
    }
}
