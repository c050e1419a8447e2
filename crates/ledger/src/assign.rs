//! Gives every requirement of a model a tag and a UUID (MBC §4.2.6.1), keeping the ones that the
//! model already states.

use std::collections::BTreeSet;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{Augmentations, InstanceTag, Tag, Uuid};
use hextag_model::{
    Annotation, Bill, Characteristic, DefinitionProblem, Derived, Lifecycle, LifecycleState,
    MeasurementSite, Model, RequirementOrigin, TagClass,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::balloons::{group_by_balloon, instance_balloons, needs_verification};
use crate::carry_correction::restore_recorded;
use crate::codes;
use crate::instances::{expand_annotations, is_spelling_of};
use crate::numbering::{FeatureRefStyle, Numbering};
use crate::reading_order;

/// The annotations of one characteristic, which may not have a tag or a UUID yet.
struct PendingCharacteristic {
    annotations: Vec<Annotation>,
    tag: Option<Tag>,
    uuid: Option<Uuid>,
    class: TagClass,
}

/// The bill that tagging a model produces, with the numbers that the model has taken.
pub(crate) struct TagAssignment {
    pub bill: Bill,
    /// The numbers that the model uses for something other than a tag.
    pub reserved_numbers: BTreeSet<u32>,
    /// The numbers of the tags that the model itself states.
    pub stated_tag_numbers: FxHashSet<u32>,
}

pub(crate) fn assign_tags(model: Model, numbering: &Numbering) -> TagAssignment {
    let Model {
        part,
        annotations,
        datum_features,
        reserved_tag_numbers: mut reserved_numbers,
        unread_annotations: unread,
        mut warnings,
        retired_characteristics: retired,
        shape_summary,
        general_tolerances,
        drawing_settings,
        ..
    } = model;
    reserved_numbers.extend(retired.iter().map(|characteristic| characteristic.tag.number()));
    let annotations = reading_order::sort_annotations(annotations, &datum_features);
    for annotation in &annotations {
        reserved_numbers.extend(numbers_in_labels(annotation));
        warn_if_not_inspectable(annotation, &mut warnings);
    }
    let mut pending_characteristics = group_annotations(annotations, numbering, &mut warnings);
    discard_duplicate_uuids(&mut pending_characteristics, &mut warnings);

    let stated_tag_numbers = pending_characteristics
        .iter()
        .filter_map(|pending| pending.tag.as_ref().map(Tag::number))
        .collect();
    let mut used_numbers = reserved_numbers.clone();
    for class in [TagClass::General, TagClass::Product] {
        let untagged_characteristics = pending_characteristics
            .iter_mut()
            .filter(|pending| pending.class == class && pending.tag.is_none());
        let mut new_numbers = Vec::new();
        for (pending, tag) in
            untagged_characteristics.zip(numbering.free_tags(class, &used_numbers))
        {
            new_numbers.push(tag.number());
            pending.tag = Some(tag);
        }
        used_numbers.extend(new_numbers);
    }
    let mut characteristics: Vec<_> = pending_characteristics
        .into_iter()
        .filter_map(|pending| pending.finish(numbering, &mut warnings))
        .collect();
    for characteristic in retired {
        // Another program may have given the retired tag or UUID to another requirement.
        let is_reused = (characteristics.iter())
            .any(|other| other.tag == characteristic.tag || other.uuid == characteristic.uuid);
        if is_reused {
            let message = format!(
                "<{}> is retired, but the model uses its number or UUID (MBC 4.2.6.8)",
                characteristic.tag
            );
            warnings.push(Diagnostic::warning(codes::RETIRED_TAG_REUSED, message));
        } else {
            characteristics.push(characteristic);
        }
    }
    characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
    for characteristic in &characteristics {
        reserved_numbers.remove(&characteristic.tag.number());
    }
    TagAssignment {
        bill: Bill {
            part,
            characteristics,
            unread_annotations: unread,
            warnings,
            components: Vec::new(),
            confirmations: Vec::new(),
            shape_summary,
            general_tolerances,
            drawing_settings,
        },
        reserved_numbers,
        stated_tag_numbers,
    }
}

/// The numbers in an annotation's balloons and aliases. New tags avoid them, so that a measurement
/// that is reported under an alias such as `FLATNESS1` cannot match an unrelated tag 1.
fn numbers_in_labels(annotation: &Annotation) -> impl Iterator<Item = u32> {
    let identity = &annotation.source_identity;
    let labels =
        identity.balloon.iter().chain(&identity.aliases).chain(instance_balloons(annotation));
    labels.filter_map(|label| InstanceTag::from_balloon(label)).map(|tag| tag.base_tag.number())
}

fn warn_if_not_inspectable(annotation: &Annotation, warnings: &mut Vec<Diagnostic>) {
    for requirement in &annotation.facets {
        let Some(problem) = DefinitionProblem::find(requirement) else { continue };
        let warning = problem.to_warning(requirement, annotation.facets.len() > 1);
        warnings
            .push(warning.at_line(annotation.line_number).about_annotation(annotation.id.clone()));
    }
}

fn group_annotations(
    annotations: Vec<Annotation>,
    numbering: &Numbering,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<PendingCharacteristic> {
    let groups = group_by_balloon(&annotations, numbering, warnings);
    let mut ungrouped_annotations: Vec<_> = annotations.into_iter().map(Some).collect();
    let mut pending_characteristics = Vec::with_capacity(groups.len());
    for group in groups {
        let members = group
            .annotation_indexes
            .iter()
            .filter_map(|&index| ungrouped_annotations[index].take());
        pending_characteristics.push(PendingCharacteristic::new(members.collect(), group.tag));
    }
    pending_characteristics
}

fn discard_duplicate_uuids(
    pending_characteristics: &mut [PendingCharacteristic],
    warnings: &mut Vec<Diagnostic>,
) {
    let mut count_by_uuid: FxHashMap<Uuid, usize> = FxHashMap::default();
    for uuid in pending_characteristics.iter().filter_map(|pending| pending.uuid) {
        *count_by_uuid.entry(uuid).or_default() += 1;
    }
    for pending in pending_characteristics {
        if let Some(uuid) = pending.uuid.take_if(|uuid| count_by_uuid[uuid] > 1) {
            for annotation in &mut pending.annotations {
                annotation.source_identity.uuid = None;
            }
            let message = format!(
                "its UUID {uuid} is on another requirement too, so each has a new one (MBC 4.2.6.3)"
            );
            warnings.push(pending.annotations[0].warning(codes::DUPLICATE_UUID, message));
        }
    }
}

impl PendingCharacteristic {
    fn new(mut annotations: Vec<Annotation>, tag: Option<Tag>) -> Self {
        // If the annotations have different UUIDs, those become aliases and a new one is made.
        let mut uuids = annotations.iter().filter_map(|annotation| annotation.source_identity.uuid);
        if uuids.next().is_some_and(|first| uuids.any(|uuid| uuid != first)) {
            for annotation in &mut annotations {
                if let Some(uuid) = annotation.source_identity.uuid.take() {
                    annotation.source_identity.aliases.push(uuid.to_string());
                }
            }
        }
        // The only instance of a characteristic has the characteristic's own identifiers
        // (MBC §5.4.6).
        let sole_instance_uuid = || match &annotations[..] {
            [Annotation { facets, sites, .. }] if facets.len() == 1 && sites.len() == 1 => {
                sites[0].source_instances.first()?.uuid
            }
            _ => None,
        };
        let uuid = annotations
            .iter()
            .find_map(|annotation| annotation.source_identity.uuid)
            .or_else(sole_instance_uuid);
        let class = match tag.as_ref().map(Tag::prefix) {
            Some("GT") => TagClass::General,
            Some("PC") => TagClass::Product,
            _ if annotations.iter().any(needs_verification) => TagClass::Product,
            _ => TagClass::General,
        };
        Self { annotations, tag, uuid, class }
    }

    /// Builds the characteristic. Returns `None` if no tag was free.
    fn finish(
        self,
        numbering: &Numbering,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<Characteristic> {
        let Self { annotations, tag, uuid, class } = self;
        let tag = tag?;
        let mut augmentations = Augmentations::default();
        let mut aliases = Vec::new();
        let mut seen_labels = FxHashSet::default();
        for identity in annotations.iter().map(|annotation| &annotation.source_identity) {
            augmentations.merge(&identity.augmentations);
            for label in identity
                .aliases
                .iter()
                .chain(&identity.balloon)
                .chain(&identity.multi_site_balloons)
            {
                if !is_spelling_of(label, &tag, None) && seen_labels.insert(label) {
                    aliases.push(label.clone());
                }
            }
        }
        let has_feature_uuid = |site: &MeasurementSite| matches!(&site.features[..], [feature] if feature.uuid.is_some());
        let lacks_feature_uuids = |annotation: &&Annotation| {
            annotation.sites.len() > 1 && !annotation.sites.iter().all(has_feature_uuid)
        };
        if numbering.feature_ref_style == FeatureRefStyle::Uuid
            && let Some(annotation) = annotations.iter().find(lacks_feature_uuids)
        {
            let message = "not all of its features have a UUID, so the instances on those have sequence numbers";
            warnings.push(annotation.warning(codes::FEATURE_WITHOUT_UUID, message));
        }
        let lifecycle =
            annotations[0].source_identity.lifecycle.as_deref().cloned().unwrap_or(Lifecycle {
                tag_class: class,
                state: LifecycleState::Draft,
                released_revision: None,
                requirement_origin: RequirementOrigin::Model,
                former_instances: Vec::new(),
            });
        let correction = annotations[0].source_identity.correction.clone();
        let size_ties = annotations[0].source_identity.size_ties.clone();
        let (facets, instances) =
            expand_annotations(annotations, &tag, numbering.feature_ref_style);
        let mut characteristic = Characteristic {
            tag,
            uuid: uuid.unwrap_or_else(Uuid::random),
            tag_class: lifecycle.tag_class,
            lifecycle_state: lifecycle.state,
            released_revision: lifecycle.released_revision,
            requirement_origin: lifecycle.requirement_origin,
            augmentations,
            aliases,
            facets,
            instances,
            former_instances: lifecycle.former_instances,
            correction: None,
            size_ties,
            balloon_reference: Derived::default(),
        };
        if let Some(recorded) = correction {
            restore_recorded(&mut characteristic, *recorded);
        }
        Some(characteristic)
    }
}
