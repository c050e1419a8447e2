//! Updates an existing characteristic from the row of a balloon list that has the same balloon.

use hextag_diagnostic::{Action, Code, Diagnostic};
use hextag_mbc::Extension;
use hextag_model::{
    ChangeOutcome, Characteristic, FieldDifference, Instance, Requirement, RequirementOrigin,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::added_requirements::{ADDED_ID_PREFIX, detach_from_model};
use crate::carry_correction::{CorrectionOutcome, carry_correction};
use crate::codes;
use crate::control_kind::is_same_control_kind;
use crate::differences::compare_ignoring_remarks;
use crate::history::RecordedChange;
use crate::instances::to_former_instance;
use crate::ledger::Ledger;
use crate::revise::{InstanceChanges, carry_over_single_annotation};

impl Ledger {
    /// Updates the characteristic at `index`. Returns the change, if the row changed its requirement.
    pub(super) fn update_from_row(
        &mut self,
        index: usize,
        mut row: Characteristic,
        may_change: bool,
    ) -> Result<Option<RecordedChange>, Diagnostic> {
        let old_characteristic = &self.bill.characteristics[index];
        let tag = old_characteristic.tag.clone();
        if !old_characteristic.is_active() {
            return Err(Diagnostic::error(codes::RETIRED, format!("<{tag}> is retired"))
                .with_advice(
                    "give the row another number, or restore the characteristic first",
                    [Action::Restore],
                ));
        }
        row.tag = tag.clone();
        detach_from_model(&mut row, ADDED_ID_PREFIX);
        let old_as_read = old_characteristic.as_read();
        let conflict_error = |code: Code| {
            let (old_callout, new_callout) = (old_as_read.callout(), row.callout());
            Diagnostic::error(
                code,
                format!(
                    "<{tag}> is `{old_callout}` in the ledger, but `{new_callout}` in the list"
                ),
            )
        };
        let other_requirement_error = || {
            let advice = "a number never passes to another requirement: give the row a new one";
            conflict_error(codes::ROW_CONFLICT).with_advice(advice, [])
        };
        let mut change = None;
        if matches!(old_characteristic.requirement_origin, RequirementOrigin::External { .. }) {
            let (mut updated_characteristic, differences) =
                apply_row(&old_as_read, &row).ok_or_else(other_requirement_error)?;
            if !differences.is_empty() {
                let outcome =
                    carry_correction(old_characteristic, &mut updated_characteristic, true);
                // A list that catches up with a correction changes nothing that is in effect.
                let has_caught_up = outcome == Some(CorrectionOutcome::NoLongerNeeded)
                    && old_characteristic.source_reading().is_some();
                if !may_change && !has_caught_up {
                    let advice =
                        "if that is the same requirement in a new revision, allow the update";
                    return Err(conflict_error(codes::ROW_CHANGED)
                        .with_advice(advice, [Action::AllowUpdate]));
                }
                let tags_to_remeasure =
                    changed_instance_tags(old_characteristic, &updated_characteristic);
                self.bill.characteristics[index] = updated_characteristic;
                change = Some(RecordedChange {
                    tag,
                    outcome: ChangeOutcome::Changed,
                    differences,
                    tags_to_remeasure,
                });
            }
        } else if !agrees_with_model(&row, old_characteristic)
            && !agrees_with_model(&row, &old_as_read)
        {
            return Err(other_requirement_error());
        }
        if !row.augmentations.is_empty() {
            let mut augmentations = self.bill.characteristics[index].augmentations.clone();
            augmentations.merge(&row.augmentations);
            self.set_augmentations(index, &augmentations);
        }
        Ok(change)
    }
}

/// The tags of the instances of `new` that `old` lacks, or for which it has another requirement.
fn changed_instance_tags(old: &Characteristic, new: &Characteristic) -> Vec<String> {
    let has_changed = |instance: &&Instance| {
        let old_instance = old.instances.iter().find(|other| other.extension == instance.extension);
        old_instance.is_none_or(|old_instance| {
            old.requirement_for(old_instance) != new.requirement_for(instance)
        })
    };
    new.instances
        .iter()
        .filter(has_changed)
        .map(|instance| new.instance_tag(instance).to_string())
        .collect()
}

/// Whether the model's characteristic states everything that `row` states. A drawing may omit a
/// count.
fn agrees_with_model(row: &Characteristic, model_characteristic: &Characteristic) -> bool {
    row.facets.iter().all(|facet| {
        let row_count = count_instances_with(row, &facet.requirement);
        let model_count = count_instances_with(model_characteristic, &facet.requirement);
        row_count == model_count || row_count == 1 && model_count > 0
    })
}

/// How many instances have `requirement`, ignoring remarks.
fn count_instances_with(characteristic: &Characteristic, requirement: &Requirement) -> usize {
    let is_equivalent = |other: &Requirement| {
        is_same_control_kind(other, requirement)
            && compare_ignoring_remarks(other, requirement).is_empty()
    };
    let is_facet_equivalent: Vec<_> =
        characteristic.facets.iter().map(|facet| is_equivalent(&facet.requirement)).collect();
    characteristic
        .instances
        .iter()
        .filter(|instance| is_facet_equivalent[instance.facet_index])
        .count()
}

/// Returns `old_characteristic` updated to `row`, and the differences. Returns `None` if `row` is
/// another requirement.
fn apply_row(
    old_characteristic: &Characteristic,
    row: &Characteristic,
) -> Option<(Characteristic, Vec<FieldDifference>)> {
    let mut updated_characteristic = old_characteristic.clone();
    let changes = if old_characteristic.first_facet_of_each_annotation().count() > 1
        || row.first_facet_of_each_annotation().count() > 1
    {
        carry_over_by_extension(&mut updated_characteristic, row)?
    } else if is_same_control_kind(
        &old_characteristic.facets[0].requirement,
        &row.facets[0].requirement,
    ) {
        carry_over_single_annotation(&mut updated_characteristic, row)
    } else {
        return None;
    };
    let mut differences = changes.facet_differences(old_characteristic, row, None);
    differences.extend(changes.instance_differences(&updated_characteristic));
    Some((updated_characteristic, differences))
}

/// Pairs instances by their extensions. This is for rows such as `7.1` and `7.2` that have
/// different requirements. Returns `None` if `row` is another requirement.
fn carry_over_by_extension(
    characteristic: &mut Characteristic,
    row: &Characteristic,
) -> Option<InstanceChanges> {
    let old = characteristic.clone();
    let mut changes = InstanceChanges::default();
    let mut unpaired_by_extension: FxHashMap<Extension, _> =
        old.instances.iter().map(|instance| (instance.extension, instance)).collect();
    let mut seen_facet_pairs = FxHashSet::default();
    characteristic.facets = row.facets.clone();
    characteristic.instances = row.instances.clone();
    for instance in &mut characteristic.instances {
        let extension = instance.extension;
        let old_requirement = if let Some(old_instance) = unpaired_by_extension.remove(&extension) {
            let facet_pair = (old_instance.facet_index, instance.facet_index);
            if seen_facet_pairs.insert(facet_pair) {
                changes.facet_pairs.push(facet_pair);
            }
            instance.drawing_location =
                instance.drawing_location.take().or_else(|| old_instance.drawing_location.clone());
            Some(old.requirement_for(old_instance))
        } else {
            changes.added_extensions.push(extension);
            characteristic
                .former_instances
                .retain(|former_instance| former_instance.extension != extension);
            let former_instance = old
                .former_instances
                .iter()
                .find(|former_instance| former_instance.extension == extension);
            former_instance.map(|former_instance| &former_instance.requirement)
        };
        if let Some(old_requirement) = old_requirement
            && !is_same_control_kind(old_requirement, &row.facets[instance.facet_index].requirement)
        {
            return None;
        }
    }
    for removed_instance in old
        .instances
        .iter()
        .filter(|instance| unpaired_by_extension.contains_key(&instance.extension))
    {
        changes.removed_extensions.push(removed_instance.extension);
        characteristic.former_instances.push(to_former_instance(&old, removed_instance));
    }
    let may_be_same_requirement = !changes.facet_pairs.is_empty()
        || row
            .facets
            .iter()
            .any(|facet| is_same_control_kind(&old.facets[0].requirement, &facet.requirement));
    may_be_same_requirement.then_some(changes)
}
