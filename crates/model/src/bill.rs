//! The bill of characteristics: every requirement with its identity (MBC §1.3.3).

mod correction;
mod on_sheet;

use std::collections::HashSet;
use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{
    Augmentations, CodeOrUserDefined, Extension, InstanceTag, InstanceUuid, Tag, Uuid,
    VerificationContext, VerificationMethod,
};

use crate::confirmation::Confirmation;
use crate::derived::Derived;
use crate::drawing_settings::DrawingSettings;
use crate::feature::Feature;
use crate::general_sources::GeneralToleranceSources;
use crate::lifecycle::{FormerInstance, Lifecycle, LifecycleState, RequirementOrigin, TagClass};
use crate::part::Part;
use crate::requirement::Requirement;
use crate::shape_summary::ShapeSummary;
use crate::sheet_callout::SheetCallout;
use crate::size_tie::{SizeTie, ties_in_effect};
use crate::unread::UnreadAnnotation;

pub use correction::{
    Correction, CorrectionState, CountedFacet, RecordedCorrection, SourceReading, is_correctable,
};

/// The list of all of a part's characteristics.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Bill {
    pub part: Part,
    /// The characteristics, sorted by tag number.
    pub characteristics: Vec<Characteristic>,
    /// The annotations that could not be read as requirements.
    pub unread_annotations: Vec<UnreadAnnotation>,
    pub warnings: Vec<Diagnostic>,
    /// The parts and subassemblies, if this is the bill of an assembly.
    pub components: Vec<BillComponent>,
    /// The requirements that a person has confirmed, including those of earlier revisions.
    pub confirmations: Vec<Confirmation>,
    pub shape_summary: ShapeSummary,
    pub general_tolerances: GeneralToleranceSources,
    pub drawing_settings: DrawingSettings,
}

/// A part or subassembly in an assembly's bill. Its tags are kept in a separate ledger (MBC §5.12).
#[derive(Debug, Clone, PartialEq)]
pub struct BillComponent {
    pub part: Part,
    /// The total quantity in the assembly.
    pub quantity: u64,
    /// The file name of the part's ledger, which is in the same folder as the assembly's ledger. It
    /// is `None` if the part has nothing to tag.
    pub ledger_file: Option<String>,
    pub bill: Option<Box<Bill>>,
}

/// A tagged requirement, or several requirements under one tag.
#[derive(Debug, Clone, PartialEq)]
pub struct Characteristic {
    pub tag: Tag,
    pub uuid: Uuid,
    pub tag_class: TagClass,
    pub lifecycle_state: LifecycleState,
    /// The revision at which the characteristic was first released, which locked its identity.
    pub released_revision: Option<String>,
    pub requirement_origin: RequirementOrigin,
    pub augmentations: Augmentations,
    /// The names that other documents use for the characteristic.
    pub aliases: Vec<String>,
    /// The requirements under this tag. There is always at least one.
    pub facets: Vec<Facet>,
    /// The things to verify, sorted by extension.
    pub instances: Vec<Instance>,
    /// The instances that were removed.
    pub former_instances: Vec<FormerInstance>,
    /// What the source said, if a person has corrected the facets or their count.
    pub correction: Option<Box<Correction>>,
    /// The sizes that give its instances their bonus, where the source or a person has said so.
    pub size_ties: Vec<SizeTie>,
    pub balloon_reference: Derived<Option<Box<BalloonReference>>>,
}

/// Where a row of a balloon list is on its drawing.
#[derive(Debug, Clone)]
pub struct BalloonReference {
    /// `None` if the list was imported without the name of its drawing.
    pub drawing_name: Option<String>,
    /// For example, `1A3456, balloon 7`.
    pub drawing_and_balloon: String,
}

/// One requirement under a tag, and the annotation that states it.
#[derive(Debug, Clone, PartialEq)]
pub struct Facet {
    pub annotation_id: String,
    pub name: Option<String>,
    /// The UUID that the model has on the annotation.
    pub source_uuid: Option<Uuid>,
    /// The name of the model's saved view that shows the annotation.
    pub saved_view: Option<String>,
    /// Where a drawing prints it.
    pub sheet_callout: Option<Arc<SheetCallout>>,
    pub requirement: Requirement,
}

/// One thing to verify: one facet on one feature or pair.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Instance {
    pub extension: Extension,
    /// An index into the characteristic's facets.
    pub facet_index: usize,
    pub aliases: Vec<String>,
    /// The id of the model's own QIF item for this instance, if there is one.
    pub qif_item_id: Option<String>,
    /// That item's name.
    pub qif_item_name: Option<String>,
    /// That item's UUID.
    pub qif_item_uuid: Option<Uuid>,
    /// The sheet and zone where a drawing shows the instance.
    pub drawing_location: Option<String>,
    /// Overrides the facet's requirement if this instance's feature has a different nominal size.
    pub requirement_override: Option<Box<Requirement>>,
    pub features: Vec<Arc<Feature>>,
}

impl Characteristic {
    pub fn is_active(&self) -> bool {
        self.lifecycle_state != LifecycleState::Retired
    }

    /// Its UUID, and then those that it had before.
    pub fn current_and_former_uuids(&self) -> impl Iterator<Item = Uuid> {
        let former_uuids = self.aliases.iter().filter_map(|alias| alias.parse().ok());
        [self.uuid].into_iter().chain(former_uuids)
    }

    /// Whether `uuid` is the characteristic's UUID, or was before it was replaced.
    pub fn has_or_had_uuid(&self, uuid: Uuid) -> bool {
        self.current_and_former_uuids().any(|other| other == uuid)
    }

    /// Whether a tagged file writes this as a characteristic. If not, the file only records it as
    /// retired.
    pub fn is_in_tagged_file(&self) -> bool {
        self.requirement_origin == RequirementOrigin::Model || self.is_active()
    }

    /// The lifecycle data to store in a tagged file. `None` if tagging the model afresh would give
    /// the same values.
    pub fn lifecycle_to_store(&self) -> Option<Lifecycle> {
        let other_class_prefix = if self.tag_class == TagClass::Product { "GT" } else { "PC" };
        let has_defaults = self.tag.prefix() != other_class_prefix
            && self.lifecycle_state == LifecycleState::Draft
            && self.requirement_origin == RequirementOrigin::Model
            && self.former_instances.is_empty();
        if has_defaults {
            return None;
        }
        Some(Lifecycle {
            tag_class: self.tag_class,
            state: self.lifecycle_state,
            released_revision: self.released_revision.clone(),
            requirement_origin: self.requirement_origin.clone(),
            former_instances: self.former_instances.clone(),
        })
    }

    /// The document and clause that state the requirement, if it is from outside the model.
    pub fn document_citation(&self) -> Option<String> {
        let RequirementOrigin::External { document, clause } = &self.requirement_origin else {
            return None;
        };
        [document, clause]
            .into_iter()
            .flatten()
            .cloned()
            .reduce(|document, clause| format!("{document}, {clause}"))
    }

    /// Whether its plans say that no verification is required (MBC §8.4.5.10). A part's results do
    /// not say whether it is a first article or a production part, so the waiver must cover both,
    /// and no context may ask for a method. An alternative applies only where someone chooses it.
    pub fn is_verification_waived(&self) -> bool {
        let preferred_plans =
            || self.augmentations.verification_plans.iter().filter(|plan| !plan.is_alternative);
        let has_plan_for = |context| {
            preferred_plans().any(|plan| {
                plan.context.is_none() || plan.context == Some(CodeOrUserDefined::Listed(context))
            })
        };
        preferred_plans().all(|plan| plan.method == VerificationMethod::NotRequired)
            && has_plan_for(VerificationContext::FirstArticle)
            && has_plan_for(VerificationContext::Production)
    }

    pub fn designator(&self) -> String {
        self.augmentations.designator_for(&self.tag)
    }

    pub fn instance_tag(&self, instance: &Instance) -> InstanceTag {
        InstanceTag { base_tag: self.tag.clone(), extension: instance.extension }
    }

    pub fn instance_uuid(&self, instance: &Instance) -> InstanceUuid {
        InstanceUuid { base_uuid: self.uuid, extension: instance.extension }
    }

    pub fn requirement_for<'a>(&'a self, instance: &'a Instance) -> &'a Requirement {
        instance
            .requirement_override
            .as_deref()
            .unwrap_or(&self.facets[instance.facet_index].requirement)
    }

    /// The requirement of each facet, and of each instance that has its own.
    pub fn requirements(&self) -> impl Iterator<Item = &Requirement> {
        let overrides =
            self.instances.iter().filter_map(|instance| instance.requirement_override.as_deref());
        self.facets.iter().map(|facet| &facet.requirement).chain(overrides)
    }

    pub fn instance_with(&self, extension: Extension) -> Option<&Instance> {
        let index = self.instances.binary_search_by_key(&extension, |instance| instance.extension);
        index.ok().map(|index| &self.instances[index])
    }

    /// The ties that apply to an instance: those of a person, or else those of the source.
    pub fn size_ties_of(&self, instance: &Instance) -> &[SizeTie] {
        ties_in_effect(&self.size_ties, instance.extension)
    }

    /// Whether all instances have the same requirement.
    pub fn has_single_requirement(&self) -> bool {
        self.facets.len() == 1
            && self.instances.iter().all(|instance| instance.requirement_override.is_none())
    }

    /// The first facet of each annotation, with that facet's index.
    pub fn first_facet_of_each_annotation(&self) -> impl Iterator<Item = (usize, &Facet)> {
        let is_first = |&(index, facet): &(usize, &Facet)| {
            index == 0 || self.facets[index - 1].annotation_id != facet.annotation_id
        };
        self.facets.iter().enumerate().filter(is_first)
    }

    /// The aliases of the characteristic and of its instances, without duplicates.
    pub fn all_aliases(&self) -> Vec<&str> {
        let instance_aliases = self.instances.iter().flat_map(|instance| &instance.aliases);
        let mut seen_aliases = HashSet::new();
        self.aliases
            .iter()
            .chain(instance_aliases)
            .map(String::as_str)
            .filter(|alias| seen_aliases.insert(*alias))
            .collect()
    }

    /// The whole callout, with its count: `4X ⌀16 +0.3/-0.1`, or `⌓ | 0.5 | A (on 59 faces)`.
    pub fn callout(&self) -> String {
        let mut instance_counts = vec![0; self.facets.len()];
        for instance in
            self.instances.iter().filter(|instance| instance.requirement_override.is_none())
        {
            instance_counts[instance.facet_index] += 1;
        }
        // A file may state one requirement once for each of its features.
        let mut counted_requirements: Vec<(&Requirement, usize)> = Vec::new();
        for (Facet { requirement, .. }, count) in self.facets.iter().zip(instance_counts) {
            match counted_requirements.last_mut() {
                Some((last, total)) if *last == requirement => *total += count,
                _ => counted_requirements.push((requirement, count)),
            }
        }
        let facet_requirement_count = counted_requirements.len();
        for overriding_requirement in
            self.instances.iter().filter_map(|instance| instance.requirement_override.as_deref())
        {
            match counted_requirements[facet_requirement_count..]
                .iter_mut()
                .find(|(other, _)| *other == overriding_requirement)
            {
                Some((_, total)) => *total += 1,
                None => counted_requirements.push((overriding_requirement, 1)),
            }
        }
        let noun = self.noun_for_instances();
        let mut previous_count = 1;
        let callouts =
            counted_requirements.into_iter().enumerate().map(|(index, (requirement, count))| {
                // A modifier such as ALL AROUND says where the tolerance applies, and replaces the
                // count.
                let has_extent = requirement.modifiers.iter().any(|modifier| modifier.is_extent());
                let needs_count = std::mem::replace(&mut previous_count, count) != count
                    || index >= facet_requirement_count;
                if let Some(noun) = noun {
                    // A remark such as `2 SURFACES` already gives the count.
                    let count_word = format!("{count} ");
                    let is_stated =
                        requirement.remarks.iter().any(|remark| remark.starts_with(&count_word));
                    if needs_count && count > 1 && !is_stated {
                        format!("{requirement} (on {count} {noun})")
                    } else {
                        requirement.to_string()
                    }
                } else if needs_count && !has_extent {
                    format!("{count}X {requirement}")
                } else {
                    requirement.to_string()
                }
            });
        callouts.collect::<Vec<_>>().join("; ")
    }
}

impl Bill {
    /// The index of the characteristic that has the number of `tag`.
    pub fn index_of_tag(&self, tag: &Tag) -> Option<usize> {
        self.characteristics.binary_search_by(|characteristic| characteristic.tag.cmp(tag)).ok()
    }

    /// The confirmation of a requirement that `characteristic` has or had.
    pub fn confirmation_of(
        &self,
        characteristic: &Characteristic,
        requirement: &Requirement,
    ) -> Option<&Confirmation> {
        self.confirmations.iter().find(|confirmation| {
            characteristic.has_or_had_uuid(confirmation.characteristic_uuid)
                && confirmation.covers(requirement)
        })
    }

    /// The characteristics that are not retired.
    pub fn active_characteristics(&self) -> impl DoubleEndedIterator<Item = &Characteristic> {
        self.characteristics.iter().filter(|characteristic| characteristic.is_active())
    }

    /// The bill of each of an assembly's parts that has one, with the part's key.
    pub fn component_bills(&self) -> impl Iterator<Item = (&str, &Self)> {
        let components = self.components.iter();
        components.filter_map(|component| Some((component.part.key(), component.bill.as_deref()?)))
    }

    pub fn instance_count(&self) -> usize {
        self.active_characteristics().map(|characteristic| characteristic.instances.len()).sum()
    }

    /// The unread annotations that have been neither added as requirements nor dismissed.
    pub fn unresolved_unread_annotations(&self) -> impl Iterator<Item = &UnreadAnnotation> {
        self.unread_annotations.iter().filter(|unread| unread.resolution.is_none())
    }
}
