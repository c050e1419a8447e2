//! Revisions are compared as their sources state them. This puts the corrections back afterward.

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    Bill, ChangeOutcome, Characteristic, Part, PartField, RevisionComparison, TagClass,
};
use rustc_hash::FxHashMap;

use crate::added_requirements::invalidate_feature_ids;
use crate::carry_correction::{CorrectionOutcome, carry_correction, outdated_copy};
use crate::codes;

/// `old` is the bill with its corrections, and `revised` is the new bill without any. `file` is
/// what was read from the new model, which has corrections if hextag tagged it.
pub(super) fn carry_over(
    old: &Bill,
    file: Option<&Bill>,
    is_same_file: bool,
    revised: &mut Bill,
    comparison: &mut RevisionComparison,
) {
    if !old.has_corrections() && !file.is_some_and(Bill::has_corrections) {
        return;
    }
    carry_part(&old.part, is_same_file, revised);
    comparison.old_part = old.part.clone();
    comparison.new_part.adopt_corrections_of(&revised.part);

    let mut corrected_in_file = FxHashMap::default();
    for characteristic in file.iter().flat_map(|file| file.active_characteristics()) {
        if characteristic.source_reading().is_some() && !is_same_file {
            corrected_in_file.insert(&characteristic.facets[0].annotation_id, characteristic);
        }
    }
    let changes = &mut comparison.changes;
    for characteristic in &mut revised.characteristics {
        // The changes are in order of tag.
        let start = changes.partition_point(|change| change.tag < characteristic.tag);
        let end = changes.partition_point(|change| change.tag <= characteristic.tag);
        let changes = &mut changes[start..end];
        let predecessor =
            old.index_of_tag(&characteristic.tag).map(|index| &old.characteristics[index]);
        let mut outcome = None;
        if let Some(predecessor) = predecessor.filter(|old| old.correction.is_some()) {
            let has_changed = changes.iter().any(|change| !change.differences.is_empty());
            let predecessor = without_model_ids(predecessor, is_same_file);
            outcome = carry_correction(&predecessor, characteristic, has_changed);
        }
        // Somebody else's correction is neither adopted nor dropped without a question.
        if let Some(in_file) = corrected_in_file.get(&characteristic.facets[0].annotation_id)
            && in_file.callout_with_unit_if_different(characteristic) != characteristic.callout()
        {
            *characteristic = characteristic.as_read().into_owned();
            characteristic.correction = outdated_copy(in_file);
            outcome = Some(CorrectionOutcome::AskedAgain);
        }
        let Some(outcome) = outcome else { continue };
        let was_in_question = predecessor.is_some_and(Characteristic::has_outdated_correction);
        let needs_remeasuring = outcome == CorrectionOutcome::AskedAgain && !was_in_question
            || changes.iter().any(|change| change.outcome != ChangeOutcome::Unchanged);
        for change in changes.iter_mut() {
            change.tags_to_remeasure.retain(|_| !needs_remeasuring);
        }
        let Some(change) = changes.first_mut().filter(|_| characteristic.is_active()) else {
            continue;
        };
        // The comparison names the source's instances, which are not those in effect.
        if needs_remeasuring && characteristic.tag_class == TagClass::Product {
            let instances = characteristic.instances.iter();
            change.tags_to_remeasure = instances
                .map(|instance| characteristic.instance_tag(instance).to_string())
                .collect();
        }
        change.reason += &match outcome {
            CorrectionOutcome::Kept => {
                format!("; it stays corrected to {}", characteristic.callout())
            }
            CorrectionOutcome::NoLongerNeeded => {
                "; it now says what it was corrected to".to_owned()
            }
            CorrectionOutcome::AskedAgain => {
                "; its correction no longer applies, so confirm it or correct it again".to_owned()
            }
        };
    }
}

/// The instances that a correction added keep their faces, whose ids mean nothing in another model.
fn without_model_ids(characteristic: &Characteristic, is_same_file: bool) -> Characteristic {
    let mut characteristic = characteristic.clone();
    if !is_same_file {
        invalidate_feature_ids(&mut characteristic);
        for instance in &mut characteristic.instances {
            instance.qif_item_id = None;
        }
    }
    characteristic
}

fn carry_part(old: &Part, is_same_file: bool, revised: &mut Bill) {
    revised.part.adopt_corrections_of(old);
    for correction in &old.corrections {
        let field = correction.field;
        let [corrected_value, new_value] = [old, &revised.part].map(|part| part.value_of(field));
        let (name, value) = (field.name(), corrected_value.unwrap_or("blank"));
        let message = if new_value != corrected_value {
            let new_value = new_value.unwrap_or("blank");
            format!(
                "the part's {name} was corrected to {value}, but the source now has {new_value}, which is in effect"
            )
        } else if field == PartField::Revision
            && !is_same_file
            && revised.part.correction_of(field).is_some()
        {
            format!(
                "the new model names the same revision as the old one, so the part's revision stays corrected to {value}"
            )
        } else {
            continue;
        };
        let warning = Diagnostic::warning(codes::PART_CORRECTION_IN_QUESTION, message);
        revised.warnings.push(warning.with_advice("correct it again if that is wrong", []));
    }
}
