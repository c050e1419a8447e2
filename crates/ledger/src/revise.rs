//! Carries a ledger's identities over to a new revision of its model.

mod additions;

mod balloon_places;
mod carry;
mod comparison_builder;
mod corrections;
mod earlier_ids;
mod faces;
mod instance_changes;
mod pairing;
mod parts;
#[cfg(test)]
mod tests;
mod unknown_geometry;
mod unread;

use std::ops::Range;
use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_geometry::Transform;
use hextag_mbc::{InstanceTag, Uuid};
use hextag_model::{
    Bill, BillComponent, ChangeOutcome, Characteristic, CharacteristicKind, LifecycleState, Model,
    RequirementOrigin, RevisionComparison, TagClass,
};

pub(crate) use carry::carry_over_single_annotation;
pub(crate) use instance_changes::InstanceChanges;

use crate::added_requirements::{ADDED_ID_PREFIX, detach_from_model, invalidate_feature_ids};
use crate::carry_sheet_callouts::carry_sheet_callouts;
use crate::changed_bonuses::flag_changed_bonuses;
use crate::codes;
use crate::correction::class_changed_warning;
use crate::general_tolerances::{add_to_comparison, refresh, sources_after_revision};
use crate::history::{LedgerAction, RecordedChange};
use crate::ledger::{Ledger, ModelFile};
use crate::lifecycle::reactivate;
use crate::matching::{
    ComparedAnnotation, Link, MatchDecisions, MatchEvidence, Matching, match_revisions,
};
use crate::size_ties::carry_over_ties;
use crate::stated_sizes::tie_stated_sizes;
use comparison_builder::ComparisonBuilder;

/// The new revision that a ledger is compared with.
pub enum RevisionSource<'a> {
    Model(Box<Model>, ModelFile),
    Ledger(&'a Ledger),
}

/// The result of comparing a ledger with a new revision.
pub struct RevisionResult {
    pub comparison: RevisionComparison,
    /// The updated ledger. It must not be saved while any change is undecided.
    pub ledger: Ledger,
    /// Whether the history has an event for this revision. It has none if nothing changed.
    has_history_event: bool,
}

impl Ledger {
    /// Compares the ledger with a new revision, and returns the differences and the updated ledger.
    pub fn revise(
        &self,
        revision_source: RevisionSource,
        decisions: &MatchDecisions,
    ) -> Result<RevisionResult, Diagnostic> {
        self.revise_assembly(revision_source, Vec::new(), decisions)
    }

    /// Compares an assembly with a new revision. `components` are the parts of the new revision.
    /// Each has its own ledger, which is revised separately.
    pub fn revise_assembly(
        &self,
        revision_source: RevisionSource,
        components: Vec<BillComponent>,
        decisions: &MatchDecisions,
    ) -> Result<RevisionResult, Diagnostic> {
        let is_new_model = matches!(revision_source, RevisionSource::Model(..));
        let mut tagged_model;
        let mut stated_sizes = Vec::new();

        let (new, stated_tag_numbers) = match revision_source {
            RevisionSource::Model(mut model, file) => {
                // They are tied once the characteristics have their lasting UUIDs.
                stated_sizes = std::mem::take(&mut model.stated_sizes);
                let stated_tag_numbers;
                (tagged_model, stated_tag_numbers) =
                    Self::tag_model(*model, file, self.numbering.clone());
                tagged_model.refresh_labels();
                (&tagged_model, stated_tag_numbers)
            }
            RevisionSource::Ledger(ledger) => (ledger, ledger.used_numbers().into_iter().collect()),
        };
        let is_same_file = self.model_file.has_same_content_as(&new.model_file);
        let (stated_old, stated_new) =
            (self.without_general_tolerances(), new.without_general_tolerances());
        let bill_in_file = is_new_model.then_some(&stated_new.bill);
        let (old, new) = (&*stated_old.as_read(), &*stated_new.as_read());
        let matching = match_revisions(old, new, decisions)?;
        let mut reviser = Reviser {
            old,
            new,
            is_same_file,
            matching: &matching,
            comparison: ComparisonBuilder::new(old, new, &matching, decisions),
            warnings: new.bill.warnings.clone(),
        };
        let mut characteristics = reviser.carry_over_characteristics();
        let mut reserved_numbers = self.reserved_numbers.clone();
        characteristics
            .extend(reviser.added_characteristics(&stated_tag_numbers, &mut reserved_numbers)?);
        characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
        reserved_numbers.extend(&new.reserved_numbers);
        for characteristic in &characteristics {
            reserved_numbers.remove(&characteristic.tag.number());
        }

        let mut comparison = reviser.comparison.finish();
        comparison.part_changes = parts::part_changes(&self.bill.components, &components);
        comparison.may_be_different_part |=
            parts::is_different_assembly(&old.bill, &new.bill.part, &components)
                && comparison.count_with_outcome(ChangeOutcome::Unchanged) == 0;
        let mut warnings = reviser.warnings;
        let is_about_added_requirement = |warning: &&Diagnostic| {
            warning.annotation_id().is_some_and(|id| id.starts_with(ADDED_ID_PREFIX))
        };
        warnings.extend(old.bill.warnings.iter().filter(is_about_added_requirement).cloned());
        // An unread graphic may show something else in another file, so the user's resolution of it
        // is kept only for the same file.
        let (part, unread) = if is_same_file {
            (&old.bill.part, unread::unread_after_rereading(&self.bill, &new.bill))
        } else {
            (&new.bill.part, unread::unread_after_revision(&self.bill, &new.bill))
        };
        let mut bill = Bill {
            part: part.clone(),
            characteristics,
            unread_annotations: unread,
            warnings,
            components,
            confirmations: self.bill.confirmations.clone(),
            drawing_settings: if new.model_file.is_drawing {
                new.bill.drawing_settings.clone()
            } else {
                self.bill.drawing_settings.clone()
            },
            shape_summary: faces::shape_summary_after_revision(&self.bill, &new.bill, is_same_file),
            general_tolerances: if is_new_model {
                sources_after_revision(&self.bill.general_tolerances, &new.bill.general_tolerances)
            } else {
                new.bill.general_tolerances.clone()
            },
        };
        corrections::carry_over(
            &stated_old.bill,
            bill_in_file,
            is_same_file,
            &mut bill,
            &mut comparison,
        );
        if is_new_model && new.model_file.is_drawing {
            carry_sheet_callouts(&self.bill, &mut bill, is_same_file);
        }
        bill.place_added_instances();
        bill.refresh_shape_warnings();
        tie_stated_sizes(&mut bill, &stated_sizes);
        refresh(&mut bill);
        add_to_comparison(&self.bill, &mut bill, &mut comparison);
        flag_changed_bonuses(&self.bill, &bill, &mut comparison);
        let placements = if is_same_file {
            self.placements.clone()
        } else {
            self.placements_for_revision(&bill)
        };
        let mut ledger = Self {
            placements,
            model_file: new.model_file.clone(),
            attached_model: self.attached_model_after_revision(&new.model_file),
            numbering: self.numbering.clone(),
            reserved_numbers,
            bill,
            decision_rule: self.decision_rule.clone(),
            datums: new.datums.clone(),
            product_requirements: self.product_requirements.clone(),
            history: self.history.clone(),
            earlier_revisions: self.earlier_revisions.clone(),
            released_state: self.released_state.clone(),
        };
        let changes: Vec<_> = (comparison.changes.iter())
            .filter(|change| {
                change.outcome != ChangeOutcome::Unchanged || !change.tags_to_remeasure.is_empty()
            })
            .map(RecordedChange::from)
            .collect();
        let has_history_event = !changes.is_empty()
            || ledger.bill.unread_annotations.len() > self.bill.unread_annotations.len()
            || !comparison.part_changes.is_empty()
            || self.bill.general_tolerances != ledger.bill.general_tolerances
            || self.model_file != new.model_file;
        if has_history_event {
            let action = LedgerAction::Revise {
                model_path: new.model_file.path.clone(),
                revision: ledger.bill.part.revision.clone(),
                changes,
                part_changes: comparison.part_changes.clone(),
            };
            let mut previous_state = self.state_to_keep();
            earlier_ids::adopt_ids(Arc::make_mut(&mut previous_state), &ledger.bill);
            ledger.record_new_revision(action, previous_state);
        }
        ledger.refresh_labels();
        Ok(RevisionResult { comparison, ledger, has_history_event })
    }
}

/// The state for building the characteristics of the new revision.
struct Reviser<'r, 'a> {
    old: &'a Ledger,
    new: &'a Ledger,
    is_same_file: bool,
    matching: &'r Matching<'a>,
    comparison: ComparisonBuilder<'r, 'a>,
    warnings: Vec<Diagnostic>,
}

/// Whether a label could be mistaken for a tag. Translators renumber such labels, so they are not
/// kept as aliases.
fn looks_like_tag(label: &str) -> bool {
    InstanceTag::from_balloon(label)
        .is_some_and(|tag| ["", "PC", "GT"].contains(&tag.base_tag.prefix()))
}

/// Moves a characteristic's geometry into the new model's coordinates. Features that the new model
/// lacks can then be recognized if a later revision brings them back.
fn transform_characteristic(characteristic: &mut Characteristic, transform: &Transform) {
    let current_features =
        characteristic.instances.iter_mut().flat_map(|instance| &mut instance.features);
    let former_features =
        characteristic.former_instances.iter_mut().flat_map(|former| &mut former.features);
    for feature in current_features.chain(former_features) {
        Arc::make_mut(feature).apply_transform(transform);
    }
    for facet in &mut characteristic.facets {
        if let Some(direction) = &mut facet.requirement.direction {
            *direction = transform.transform_direction(*direction).rounded_to_places(9);
        }
    }
}

/// If an instance has no features, gives it the faces that a user had attached to it in
/// `old_characteristic`.
fn restore_attached_faces(
    characteristic: &mut Characteristic,
    mut old_characteristic: Characteristic,
) {
    invalidate_feature_ids(&mut old_characteristic);
    for instance in &mut characteristic.instances {
        if instance.features.is_empty()
            && let Some(old) =
                old_characteristic.instances.iter().find(|old| old.extension == instance.extension)
        {
            instance.features = old.features.clone();
        }
    }
}

impl Reviser<'_, '_> {
    /// Every characteristic of the old ledger, updated to the new revision.
    fn carry_over_characteristics(&mut self) -> Vec<Characteristic> {
        let mut characteristics = Vec::with_capacity(self.old.bill.characteristics.len());
        let mut start = 0;
        for annotations in self
            .matching
            .old_annotations
            .chunk_by(|a, b| a.characteristic_index == b.characteristic_index)
        {
            let end = start + annotations.len();
            characteristics.push(self.carry_over_characteristic(start..end));
            start = end;
        }
        characteristics
    }

    /// Updates the characteristic whose annotations are the old annotations at `old_indexes`.
    fn carry_over_characteristic(&mut self, old_indexes: Range<usize>) -> Characteristic {
        let Matching {
            old_annotations: old,
            new_annotations: new,
            link_by_old_index: links,
            part_transform,
            ..
        } = self.matching;
        let mut characteristic = old[old_indexes.start].characteristic.clone();
        if let Some(transform) = part_transform {
            transform_characteristic(&mut characteristic, transform);
        }
        let mut linked_annotations: Vec<(&ComparedAnnotation, &Link)> = Vec::new();
        for old_index in old_indexes {
            match &links[old_index] {
                Some(link) => linked_annotations.push((&old[old_index], link)),
                None => self.comparison.record_unmatched(old_index),
            }
        }
        let Some(&(_, first_link)) = linked_annotations.first() else {
            self.detach_unmatched(&mut characteristic);
            return characteristic;
        };
        let was_outside_model =
            matches!(characteristic.requirement_origin, RequirementOrigin::External { .. });
        let old_characteristic = was_outside_model.then(|| characteristic.clone());
        let replacements: Vec<_> = (linked_annotations.iter())
            .map(|(old_annotation, link)| {
                (old_annotation.facet_indexes.clone(), &new[link.new_index])
            })
            .collect();
        let instance_changes =
            carry::carry_over_annotations(&mut characteristic, &replacements, self.is_same_file);
        for (old_annotation, link) in &linked_annotations {
            balloon_places::carry_over_balloon(
                &mut characteristic,
                old_annotation,
                &new[link.new_index],
            );
        }
        if characteristic.requirement_origin == RequirementOrigin::EarlierRevision {
            reactivate(&mut characteristic);
        }
        // A file that hextag tagged has a placeholder for each added requirement. Matching that
        // placeholder does not make the requirement part of the model.
        let new_origin = &new[first_link.new_index].characteristic.requirement_origin;
        if *new_origin == RequirementOrigin::Model
            || characteristic.requirement_origin == RequirementOrigin::EarlierRevision
        {
            characteristic.requirement_origin = new_origin.clone();
        }
        if characteristic.requirement_origin != RequirementOrigin::Model
            && let Some(old_characteristic) = old_characteristic
        {
            restore_attached_faces(&mut characteristic, old_characteristic);
        }
        carry_over_ties(&mut characteristic, new[first_link.new_index].characteristic);
        self.adopt_metadata(&mut characteristic, &linked_annotations);
        for ((old_annotation, link), changes) in linked_annotations.iter().zip(instance_changes) {
            self.comparison.record_matched(&characteristic, old_annotation, link, &changes);
        }
        characteristic
    }

    /// Handles a characteristic that the new model lacks. It is retired if the old model stated it.
    fn detach_unmatched(&self, characteristic: &mut Characteristic) {
        if characteristic.requirement_origin == RequirementOrigin::Model {
            characteristic.requirement_origin = RequirementOrigin::EarlierRevision;
            characteristic.lifecycle_state = LifecycleState::Retired;
        }
        let id_prefix = if characteristic.requirement_origin == RequirementOrigin::EarlierRevision {
            "retired "
        } else {
            ADDED_ID_PREFIX
        };
        detach_from_model(characteristic, id_prefix);
        if !self.is_same_file {
            invalidate_feature_ids(characteristic);
        }
    }

    /// Takes the class, the augmentations and the aliases from the new model.
    fn adopt_metadata(
        &mut self,
        characteristic: &mut Characteristic,
        linked_annotations: &[(&ComparedAnnotation, &Link)],
    ) {
        let (old, link) = linked_annotations[0];
        let new = &self.matching.new_annotations[link.new_index];
        let mut warn = |warning: Diagnostic| {
            self.warnings.push(warning.about_annotation(new.annotation_id().to_owned()))
        };
        let mut needs_verification = new.requirement().needs_verification();
        let mut has_changed_class = needs_verification != old.requirement().needs_verification();
        // Whether a note asks for something depends on its text.
        let is_note = |annotation: &ComparedAnnotation| {
            annotation.requirement().kind == CharacteristicKind::Note
        };
        if (is_note(old) || is_note(new)) && old.requirement_hash != new.requirement_hash {
            needs_verification = new.characteristic.tag_class == TagClass::Product;
            has_changed_class = new.characteristic.tag_class != characteristic.tag_class;
        }
        if linked_annotations.len() == 1 && has_changed_class {
            characteristic.tag_class =
                if needs_verification { TagClass::Product } else { TagClass::General };
            warn(class_changed_warning(characteristic.tag_class));
        }
        let mut merged_augmentations = characteristic.augmentations.clone();
        merged_augmentations.merge(&new.characteristic.augmentations);
        if characteristic.augmentations.is_empty() && link.evidence != MatchEvidence::Uuid {
            characteristic.augmentations = merged_augmentations;
        } else if merged_augmentations != characteristic.augmentations {
            let message = format!(
                "the model has {}; the ledger's augmentations were kept",
                new.characteristic.augmentations
            );
            warn(Diagnostic::warning(codes::AUGMENTATIONS_DIFFER, message));
        }
        let is_new_name = |alias: &&String| {
            !looks_like_tag(alias)
                && alias.parse::<Uuid>().is_err()
                && !characteristic.aliases.contains(alias)
        };
        let new_aliases: Vec<_> =
            new.characteristic.aliases.iter().filter(is_new_name).cloned().collect();
        characteristic.aliases.extend(new_aliases);
    }
}
