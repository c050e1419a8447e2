//! The change report as JSON. Its fields are a contract: add to them, never change them.

use std::collections::BTreeMap;

use hextag_diagnostic::ActionWording;
use hextag_mbc::{Tag, Uuid};
use hextag_model::{
    ChangeOutcome, FieldDifference, Part, PartChange, RequirementChange, RevisionComparison,
};
use serde::Serialize;

use crate::changes::outcome_counts;

#[derive(Serialize)]
pub struct ComparisonJson<'a> {
    format_version: u32,
    #[serde(rename = "summary")]
    count_by_outcome: BTreeMap<ChangeOutcome, usize>,
    old: &'a Part,
    new: &'a Part,
    #[serde(rename = "motion")]
    transform_description: Option<&'a str>,
    is_other_part: bool,
    changes: Vec<ChangeJson<'a>>,
    #[serde(rename = "parts")]
    part_changes: &'a [PartChange],
}

#[derive(Serialize)]
struct ChangeJson<'a> {
    outcome: ChangeOutcome,
    tag: &'a Tag,
    uuid: Uuid,
    annotation_id: Option<&'a str>,
    old: Option<&'a str>,
    new: Option<&'a str>,
    differences: &'a [FieldDifference],
    reason: &'a str,
    measure_again: &'a [String],
    candidates: Vec<CandidateJson<'a>>,
    #[serde(rename = "unread")]
    unread_ids: &'a [String],
}

#[derive(Serialize)]
struct CandidateJson<'a> {
    annotation_id: &'a str,
    requirement: &'a str,
    features: &'a [String],
    reason: &'a str,
    /// The user interface's name for the action that chooses this candidate.
    flag: Option<String>,
}

impl<'a> ComparisonJson<'a> {
    pub fn new(comparison: &'a RevisionComparison, wording: ActionWording) -> Self {
        Self {
            format_version: 1,
            count_by_outcome: outcome_counts(comparison),
            old: &comparison.old_part,
            new: &comparison.new_part,
            transform_description: comparison.transform_description.as_deref(),
            is_other_part: comparison.may_be_different_part,
            changes: comparison
                .changes
                .iter()
                .map(|change| ChangeJson::new(change, wording))
                .collect(),
            part_changes: &comparison.part_changes,
        }
    }
}

impl<'a> ChangeJson<'a> {
    fn new(change: &'a RequirementChange, wording: ActionWording) -> Self {
        let candidates = change.candidates.iter().map(|candidate| CandidateJson {
            annotation_id: &candidate.annotation_id,
            requirement: &candidate.callout,
            features: &candidate.feature_names,
            reason: &candidate.reason,
            flag: wording(&candidate.action, None),
        });
        Self {
            outcome: change.outcome,
            tag: &change.tag,
            uuid: change.uuid,
            annotation_id: change.annotation_id.as_deref(),
            old: change.old_callout.as_deref(),
            new: change.new_callout.as_deref(),
            differences: &change.differences,
            reason: &change.reason,
            measure_again: &change.tags_to_remeasure,
            candidates: candidates.collect(),
            unread_ids: &change.unread_annotation_ids,
        }
    }
}
