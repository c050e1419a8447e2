//! Decides which requirement of a new revision corresponds to which requirement of the old one.
//!
//! Annotations are matched, not characteristics, because files differ in what they group under one
//! tag. Matching runs in stages, and each stage considers only what the earlier ones left unsettled:
//!
//! 1. the user's decisions;
//! 2. ids, if the file is the same model, and then UUIDs;
//! 3. places on the sheets, if both revisions are drawings;
//! 4. the same kind of control on the same features;
//! 5. the same requirement on features that have moved;
//! 6. requirements that the old model does not state, such as retired ones.

mod annotation;
mod assignment;
mod candidate_index;
mod moved;
mod registration;
mod same_features;
mod same_file;
mod scorer;
mod sheets;
mod similarity;
#[cfg(test)]
mod tests;

use hextag_diagnostic::Diagnostic;
use hextag_geometry::Transform;
use hextag_mbc::{Tag, Uuid};
use hextag_model::RequirementOrigin;
use rustc_hash::FxHashMap;

pub(crate) use annotation::ComparedAnnotation;
pub(crate) use similarity::{
    FeatureIndex, LocatedFeature, MIN_SAME_SURFACE_SIMILARITY, POSITION_TOLERANCE_MM,
};

use crate::codes;
use crate::ledger::Ledger;
use assignment::{MAX_CANDIDATES, ScoredPair};
use registration::RevisionGeometry;

/// The user's answers to the questions that matching could not decide.
#[derive(Debug, Clone, Default)]
pub struct MatchDecisions {
    /// Each old tag, with the id of the annotation in the new model that is the same requirement.
    pub confirmed_matches: Vec<(Tag, String)>,
    /// The ids of annotations that correspond to no old requirement.
    pub new_annotation_ids: Vec<String>,
    /// Tags whose requirements the new model does not have.
    pub removed_tags: Vec<Tag>,
    /// Whether every annotation that is still undecided counts as new.
    pub treat_undecided_as_new: bool,
}

/// The stage of matching that made a link.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum MatchEvidence {
    UserDecision,
    Uuid,
    SameFeatures,
    /// Weaker clues, such as equal values, equal names or nearness.
    Similarity,
}

/// The new annotation that matches an old annotation.
pub(crate) struct Link {
    pub new_index: usize,
    pub evidence: MatchEvidence,
    pub reason: String,
}

/// A new annotation that may match an undecided old annotation.
pub(crate) struct PossibleLink {
    pub new_index: usize,
    pub reason: String,
}

/// The annotations of both revisions, and the links found between them so far.
pub(crate) struct Matching<'a> {
    /// Whether both revisions were read from the very same file.
    pub is_same_file: bool,
    /// The old revision's annotations, with `part_transform` applied to their features.
    pub old_annotations: Vec<ComparedAnnotation<'a>>,
    pub new_annotations: Vec<ComparedAnnotation<'a>>,
    /// How the whole part was translated or rotated, if it was.
    pub part_transform: Option<Transform>,
    /// The link of each old annotation, at the same index as the annotation.
    pub link_by_old_index: Vec<Option<Link>>,
    /// The candidates of each undecided old annotation, by the annotation's index.
    pub candidates_by_old_index: FxHashMap<usize, Vec<PossibleLink>>,
    /// For each old annotation, whether it is linked, undecided or removed. Later stages skip such a
    /// settled annotation, and consider only the unsettled ones.
    is_old_settled: Vec<bool>,
    is_new_settled: Vec<bool>,
}

pub(crate) fn match_revisions<'a>(
    old: &'a Ledger,
    new: &'a Ledger,
    decisions: &MatchDecisions,
) -> Result<Matching<'a>, Diagnostic> {
    let mut old_annotations = ComparedAnnotation::from_bill(&old.bill);
    let mut new_annotations = ComparedAnnotation::from_bill(&new.bill);
    new_annotations.retain(|annotation| annotation.characteristic.is_in_tagged_file());
    let is_same_file = old.model_file.has_same_content_as(&new.model_file);
    let part_transform = if is_same_file {
        None
    } else {
        registration::find_part_transform(
            RevisionGeometry { annotations: &old_annotations, datums: &old.datums },
            RevisionGeometry { annotations: &new_annotations, datums: &new.datums },
        )
    };
    if let Some(transform) = &part_transform {
        for annotation in &mut old_annotations {
            annotation.apply_transform(transform);
        }
    }
    let mut matching = Matching {
        is_same_file,
        link_by_old_index: old_annotations.iter().map(|_| None).collect(),
        candidates_by_old_index: FxHashMap::default(),
        is_old_settled: vec![false; old_annotations.len()],
        is_new_settled: vec![false; new_annotations.len()],
        old_annotations,
        new_annotations,
        part_transform,
    };
    matching.apply_decisions(decisions)?;
    // A callout's id depends on how its sheet was read, so it proves nothing.
    let are_both_drawings = matching.are_both_drawings();
    if matching.is_same_file && !are_both_drawings {
        matching.match_by_id_in_same_file();
    }
    matching.match_by_uuid();
    if are_both_drawings {
        matching.match_on_sheets();
    }
    let is_stated_by_model = |annotation: &ComparedAnnotation| {
        annotation.characteristic.requirement_origin == RequirementOrigin::Model
    };
    let feature_sharing_pairs = matching.match_on_same_features(is_stated_by_model);
    if is_same_file {
        matching.match_in_same_file();
    }
    matching.match_moved(&feature_sharing_pairs, &old.datums, &new.datums);
    matching.match_on_same_features(|annotation| !is_stated_by_model(annotation));
    matching.match_retired_without_features();
    if decisions.treat_undecided_as_new {
        matching.candidates_by_old_index.clear();
    }
    Ok(matching)
}

impl Matching<'_> {
    fn settle(&mut self, old_index: usize, new_index: usize) {
        self.is_old_settled[old_index] = true;
        self.is_new_settled[new_index] = true;
    }

    fn link(
        &mut self,
        old_index: usize,
        new_index: usize,
        evidence: MatchEvidence,
        reason: String,
    ) {
        self.link_by_old_index[old_index] = Some(Link { new_index, evidence, reason });
        self.settle(old_index, new_index);
    }

    fn mark_undecided(&mut self, old_index: usize, new_index: usize, reason: String) {
        self.candidates_by_old_index
            .entry(old_index)
            .or_default()
            .push(PossibleLink { new_index, reason });
        self.settle(old_index, new_index);
    }

    fn unsettled_old_indexes(&self) -> impl Iterator<Item = usize> {
        (0..self.old_annotations.len()).filter(|&index| !self.is_old_settled[index])
    }

    fn unsettled_new_indexes(&self) -> impl Iterator<Item = usize> {
        (0..self.new_annotations.len()).filter(|&index| !self.is_new_settled[index])
    }

    /// Links the pairs that clearly win, and returns those that remain possible.
    fn link_clear_pairs(
        &mut self,
        pairs: Vec<ScoredPair>,
        evidence: MatchEvidence,
    ) -> Vec<ScoredPair> {
        let solution = assignment::choose_pairs(pairs, |a, b| {
            self.old_annotations[a.old_index]
                .is_interchangeable_with(&self.old_annotations[b.old_index])
                && self.new_annotations[a.new_index]
                    .is_interchangeable_with(&self.new_annotations[b.new_index])
        });
        for pair in solution.chosen_pairs {
            self.link(pair.old_index, pair.new_index, evidence, pair.reason);
        }
        solution.ambiguous_pairs
    }

    /// Links the pairs that clearly win, and marks those that remain possible as undecided.
    fn resolve_pairs(&mut self, pairs: Vec<ScoredPair>, evidence: MatchEvidence) {
        for pair in self.link_clear_pairs(pairs, evidence) {
            self.mark_undecided(pair.old_index, pair.new_index, pair.reason);
        }
    }

    fn apply_decisions(&mut self, decisions: &MatchDecisions) -> Result<(), Diagnostic> {
        for (tag, annotation_id) in &decisions.confirmed_matches {
            let old_indexes = self.unsettled_old_indexes_with_tag(tag)?;
            let new_index = self.unsettled_new_index_with_id(annotation_id)?;
            let old_index = *old_indexes
                .iter()
                .find(|&&index| {
                    self.old_annotations[index].control_kind
                        == self.new_annotations[new_index].control_kind
                })
                .unwrap_or(&old_indexes[0]);
            let reason = "you confirmed that it is the same".to_owned();
            self.link(old_index, new_index, MatchEvidence::UserDecision, reason);
        }
        for annotation_id in &decisions.new_annotation_ids {
            let new_index = self.unsettled_new_index_with_id(annotation_id)?;
            self.is_new_settled[new_index] = true;
        }
        for tag in &decisions.removed_tags {
            for old_index in self.unsettled_old_indexes_with_tag(tag)? {
                self.is_old_settled[old_index] = true;
            }
        }
        Ok(())
    }

    fn unsettled_new_index_with_id(&self, id: &str) -> Result<usize, Diagnostic> {
        let has_id = |&index: &usize| {
            self.new_annotations[index].annotation_id().trim_start_matches('#')
                == id.trim_start_matches('#')
        };
        self.unsettled_new_indexes().find(has_id).ok_or_else(|| {
            Diagnostic::error(
                codes::INVALID_DECISION,
                format!("the new model has no annotation {id}, or two decisions name it"),
            )
        })
    }

    fn unsettled_old_indexes_with_tag(&self, tag: &Tag) -> Result<Vec<usize>, Diagnostic> {
        let has_tag = |&index: &usize| self.old_annotations[index].characteristic.tag == *tag;
        let indexes: Vec<_> = self.unsettled_old_indexes().filter(has_tag).collect();
        if indexes.is_empty() {
            return Err(Diagnostic::error(
                codes::INVALID_DECISION,
                format!("the ledger has no <{tag}>, or two decisions name it"),
            ));
        }
        Ok(indexes)
    }

    fn match_by_uuid(&mut self) {
        let mut old_by_uuid: FxHashMap<Uuid, Vec<usize>> = FxHashMap::default();
        for old_index in self.unsettled_old_indexes() {
            for uuid in self.old_annotations[old_index].uuids() {
                old_by_uuid.entry(uuid).or_default().push(old_index);
            }
        }
        let mut pairs = Vec::new();
        let mut kind_conflicts = Vec::new();
        for new_index in self.unsettled_new_indexes() {
            let new = &self.new_annotations[new_index];
            let mut old_indexes: Vec<_> =
                new.uuids().filter_map(|uuid| old_by_uuid.get(&uuid)).flatten().copied().collect();
            old_indexes.sort_unstable();
            old_indexes.dedup();
            for &old_index in old_indexes.iter().take(MAX_CANDIDATES) {
                let old = &self.old_annotations[old_index];
                if old.control_kind != new.control_kind {
                    kind_conflicts.push((old_index, new_index));
                    continue;
                }
                let has_ledger_uuid = new.uuids().any(|uuid| uuid == old.characteristic.uuid);
                let (uuid_score, reason) = if has_ledger_uuid {
                    (1500, "it has the same UUID")
                } else {
                    (1000, "it has the same persistent id")
                };
                // The annotations under one tag share its UUID, so only their features and values
                // tell them apart.
                let score = uuid_score + same_features::agreement_score(old, new, old.overlap(new));
                let reason = reason.to_owned();
                pairs.push(ScoredPair {
                    old_index,
                    new_index,
                    score,
                    has_enough_evidence: true,
                    reason,
                });
            }
        }
        self.resolve_pairs(pairs, MatchEvidence::Uuid);
        kind_conflicts.retain(|&(old_index, new_index)| {
            !self.is_old_settled[old_index] && !self.is_new_settled[new_index]
        });
        for (old_index, new_index) in kind_conflicts {
            let reason = "it has the same UUID, but is another type of requirement".to_owned();
            self.mark_undecided(old_index, new_index, reason);
        }
    }
}
