//! What general tolerances add to the differences between two versions of a characteristic.

use hextag_model::{
    Bill, ChangeOutcome, Characteristic, FieldDifference, Requirement, RevisionComparison, TagClass,
};
use rustc_hash::FxHashMap;

use super::sources::overridden_warning;
use crate::differences::{compare_ignoring_remarks, new_difference};
use crate::history::RecordedChange;

const LIMITS_FIELD: &str = "limits";
const RULE_FIELD: &str = "general tolerance";

#[derive(Default)]
struct GeneralDifferences {
    /// Those of the limits in effect, and of the rule that gives them.
    differences: Vec<FieldDifference>,
    /// The instances whose values may be judged differently.
    instance_tags: Vec<String>,
}

fn rule_text(requirement: &Requirement) -> Option<String> {
    let mark = requirement.general_limits()?;
    Some(if mark.uncertainty.is_some() {
        format!("{} (uncertain)", mark.rule)
    } else {
        mark.rule.clone()
    })
}

/// With `annotation_id`, only the instances of that annotation of `new` are compared.
fn general_differences(
    old: &Characteristic,
    new: &Characteristic,
    annotation_id: Option<&str>,
) -> GeneralDifferences {
    let uses_general_tolerances = old
        .requirements()
        .chain(new.requirements())
        .any(|requirement| requirement.general_limits().is_some());
    let mut general_changes = GeneralDifferences::default();
    if !uses_general_tolerances {
        return general_changes;
    }
    let old_by_extension: FxHashMap<_, _> =
        old.instances.iter().map(|instance| (instance.extension, instance)).collect();
    for instance in &new.instances {
        // An only instance gets an extension once a revision adds a second.
        let only_instance = old
            .instances
            .first()
            .filter(|only| only.extension.is_empty() && instance.facet_index == 0);
        let Some(old_instance) =
            old_by_extension.get(&instance.extension).copied().or(only_instance)
        else {
            continue;
        };
        let (from, to) = (old.requirement_for(old_instance), new.requirement_for(instance));
        if from == to
            || annotation_id.is_some_and(|id| id != new.facets[instance.facet_index].annotation_id)
        {
            continue;
        }
        let mut differences = compare_ignoring_remarks(from, to);
        differences.retain(|difference| difference.field_name == LIMITS_FIELD);
        let [old_uncertainty, new_uncertainty] = [from, to].map(|requirement| {
            requirement.general_limits().and_then(|mark| mark.uncertainty.as_ref())
        });
        let has_new_source = from.general_limits().is_some() != to.general_limits().is_some();
        if differences.is_empty() && old_uncertainty == new_uncertainty && !has_new_source {
            continue;
        }
        if rule_text(from) != rule_text(to) || differences.is_empty() {
            differences.push(new_difference(RULE_FIELD, rule_text(from), rule_text(to)));
        }
        general_changes.instance_tags.push(new.instance_tag(instance).to_string());
        for mut difference in differences {
            difference.facet_callout = (new.facets.len() > 1).then(|| from.to_string());
            if !general_changes.differences.contains(&difference) {
                general_changes.differences.push(difference);
            }
        }
    }
    general_changes
}

/// The record of a change after which stored values are judged again, and not measured again.
pub(crate) fn general_change(old: &Characteristic, new: &Characteristic) -> Option<RecordedChange> {
    let differences = general_differences(old, new, None).differences;
    (!differences.is_empty()).then(|| RecordedChange {
        tag: new.tag.clone(),
        outcome: ChangeOutcome::Changed,
        differences,
        tags_to_remeasure: Vec::new(),
    })
}

impl GeneralDifferences {
    /// Replaces the differences of the limits that the callouts themselves state.
    fn merge_into(
        self,
        differences: &mut Vec<FieldDifference>,
        tags_to_remeasure: &mut Vec<String>,
        new: &Characteristic,
    ) {
        if self.differences.is_empty() {
            return;
        }
        differences.retain(|difference| difference.field_name != LIMITS_FIELD);
        differences.extend(self.differences);
        if new.tag_class == TagClass::Product && new.is_active() {
            let listed_tags: rustc_hash::FxHashSet<_> = tags_to_remeasure.iter().cloned().collect();
            tags_to_remeasure
                .extend(self.instance_tags.into_iter().filter(|tag| !listed_tags.contains(tag)));
        }
    }
}

fn find<'a>(bill: &'a Bill, tag: &hextag_mbc::Tag) -> Option<&'a Characteristic> {
    Some(&bill.characteristics[bill.index_of_tag(tag)?])
}

/// `comparison` was made without general tolerances, and both bills have theirs.
pub(crate) fn add_to_comparison(old: &Bill, new: &mut Bill, comparison: &mut RevisionComparison) {
    if old.general_tolerances.is_empty() && new.general_tolerances.is_empty() {
        return;
    }
    new.warnings.extend(overridden_warning(&old.general_tolerances, &new.general_tolerances));
    for change in &mut comparison.changes {
        let versions = [old, &*new].map(|bill| find(bill, &change.tag));
        for (version, callout) in
            versions.iter().zip([&mut change.old_callout, &mut change.new_callout])
        {
            if let (Some(characteristic), Some(callout)) = (version, callout)
                && characteristic.first_facet_of_each_annotation().count() == 1
                && characteristic
                    .requirements()
                    .any(|requirement| requirement.general_limits().is_some())
            {
                *callout = characteristic.callout();
            }
        }
        let [Some(old), Some(new)] = versions else { continue };
        if matches!(change.outcome, ChangeOutcome::Removed | ChangeOutcome::Undecided) {
            continue;
        }
        let general_changes = general_differences(old, new, change.annotation_id.as_deref());
        if !general_changes.differences.is_empty() && change.outcome != ChangeOutcome::Restored {
            change.outcome = ChangeOutcome::Changed;
        }
        general_changes.merge_into(&mut change.differences, &mut change.tags_to_remeasure, new);
    }
}

/// Adds to the `changes` that a balloon list made. Returns the changes to other rows, unless the list
/// is a new revision, which then has all of them.
pub(crate) fn add_to_import(
    old: &Bill,
    new: &mut Bill,
    changes: &mut Vec<RecordedChange>,
    allows_updates: bool,
) -> Vec<RecordedChange> {
    let mut side_effects = Vec::new();
    if old.general_tolerances.is_empty() && new.general_tolerances.is_empty() {
        return side_effects;
    }
    new.warnings.extend(overridden_warning(&old.general_tolerances, &new.general_tolerances));
    let is_revision = !changes.is_empty() || allows_updates && !old.general_tolerances.is_empty();
    let index_by_tag: FxHashMap<_, _> =
        changes.iter().enumerate().map(|(index, change)| (change.tag.clone(), index)).collect();
    for characteristic in new.active_characteristics() {
        let Some(old) = find(old, &characteristic.tag) else { continue };
        let general_changes = general_differences(old, characteristic, None);
        if let Some(&index) = index_by_tag.get(&characteristic.tag) {
            let RecordedChange { differences, tags_to_remeasure, .. } = &mut changes[index];
            general_changes.merge_into(differences, tags_to_remeasure, characteristic);
        } else if let Some(change) = general_change(old, characteristic) {
            if is_revision {
                changes.push(RecordedChange {
                    tags_to_remeasure: general_changes.instance_tags,
                    ..change
                });
            } else {
                side_effects.push(change);
            }
        }
    }
    side_effects
}

/// A list that was made from the bill spells out the general limits. That states nothing new.
pub(crate) fn restate_repeated_limits(row: &mut Characteristic, in_effect: &Characteristic) {
    for (facet, known) in row.facets.iter_mut().zip(&in_effect.facets) {
        if known.requirement.general_limits().is_some()
            && facet.requirement.tolerance_source().is_some()
            && compare_ignoring_remarks(&known.requirement, &facet.requirement).is_empty()
        {
            facet.requirement.control = known.requirement.without_general_tolerance().control;
        }
    }
}
