//! Requirements that the model does not state: notes and support documents (MBC §5.6.3
//! to §5.6.8, §5.13).

use std::num::NonZeroU32;
use std::sync::Arc;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_mbc::{Augmentations, Extension, FeatureRef, InstanceTag, Tag};
use hextag_model::{
    Annotation, Bill, Characteristic, Feature, Instance, MAX_INSTANCES, MeasurementSite, Model,
    Requirement, RequirementOrigin, ShapeSummary, SheetCallout, TagClass, UnreadResolution,
};
use rustc_hash::FxHashSet;

use crate::assign::assign_tags;
use crate::codes;
use crate::history::LedgerAction;
use crate::ledger::Ledger;
use crate::lifecycle::require_reason;
use crate::numbering::no_free_number_error;

/// How the annotation id of an added requirement starts, as in `added 12`. These ids are stored.
pub(crate) const ADDED_ID_PREFIX: &str = "added ";

/// A requirement that a user adds by hand.
#[derive(Default)]
pub struct AddedRequirement {
    pub facets: Vec<Requirement>,
    /// For a group note, each facet's own number among the notes (MBC §5.8.6).
    pub note_numbers: Vec<NonZeroU32>,
    /// How many times the requirement applies, such as 4 for `4X`.
    pub repeat_count: usize,
    pub tag: Option<Tag>,
    pub is_general_tag: bool,
    pub document: Option<String>,
    pub clause: Option<String>,
    pub augmentations: Augmentations,
    /// The ids of the unread annotations that this requirement replaces.
    pub replaced_unread_ids: Vec<String>,
    /// The faces that the requirement applies to. If `repeat_count` is 1 they form one instance, and
    /// otherwise each face is its own instance.
    pub faces: Vec<Arc<Feature>>,
    /// The features of each instance. If there are any, `faces` is not used.
    pub sites: Vec<Vec<Arc<Feature>>>,
    /// Where the drawing prints it.
    pub sheet_callout: Option<SheetCallout>,
    pub reason: Option<String>,
}

/// Replaces a characteristic's annotation ids with ids that no model has, such as `added 12` and
/// `added 12-2`, and clears its item ids.
pub(crate) fn detach_from_model(characteristic: &mut Characteristic, id_prefix: &str) {
    let mut previous_id = None;
    let mut annotation_count = 0;
    for facet in &mut characteristic.facets {
        let old_id = Some(std::mem::take(&mut facet.annotation_id));
        if old_id != previous_id {
            annotation_count += 1;
            previous_id = old_id;
        }
        let suffix =
            if annotation_count > 1 { format!("-{annotation_count}") } else { String::new() };
        facet.annotation_id = format!("{id_prefix}{}{suffix}", characteristic.tag.number());
    }
    for instance in &mut characteristic.instances {
        instance.qif_item_id = None;
    }
}

/// Rewrites a characteristic's feature ids so that they cannot be mistaken for ids in another
/// model.
pub(crate) fn invalidate_feature_ids(characteristic: &mut Characteristic) {
    const FORMER_ID_PREFIX: &str = "former ";
    let number = characteristic.tag.number();
    let features = characteristic.instances.iter_mut().flat_map(|instance| &mut instance.features);
    for feature in features.filter(|feature| !feature.id.starts_with(FORMER_ID_PREFIX)) {
        let id = feature.id.replace('#', "").replace(['@', ':'], "/");
        Arc::make_mut(feature).id = format!("{FORMER_ID_PREFIX}{number} {id}");
    }
}

pub(crate) fn number_in_use_error(tag: &Tag) -> Diagnostic {
    Diagnostic::error(
        codes::NUMBER_USED,
        format!(
            "the number of <{tag}> is, or has been, in use, and a number is never used again (MBC 4.2.6.8)"
        ),
    )
}

impl Ledger {
    /// Adds a requirement that the model does not state, and returns its tag.
    pub fn add_requirement(&mut self, addition: AddedRequirement) -> Result<Tag, Diagnostic> {
        let AddedRequirement {
            facets,
            note_numbers,
            repeat_count,
            tag,
            is_general_tag,
            document,
            clause,
            mut augmentations,
            replaced_unread_ids,
            faces,
            sites,
            sheet_callout,
            reason,
        } = addition;
        self.fill_requirement_links(&mut augmentations);
        let unread_indexes = replaced_unread_ids
            .iter()
            .map(|id| self.unread_index(id))
            .collect::<Result<Vec<_>, _>>()?;
        if facets.is_empty() || repeat_count.saturating_mul(facets.len()) > MAX_INSTANCES {
            return Err(Diagnostic::error(
                codes::INVALID_ADDITION,
                format!("a characteristic must have from 1 to {MAX_INSTANCES} instances"),
            ));
        } else if note_numbers.iter().collect::<FxHashSet<_>>().len() < note_numbers.len() {
            return Err(Diagnostic::error(
                codes::INVALID_ADDITION,
                "two notes of the group have the same number",
            ));
        }
        let sites = match faces.len() {
            _ if !sites.is_empty() => {
                sites.into_iter().map(MeasurementSite::from_features).collect()
            }
            0 => vec![MeasurementSite::default(); repeat_count],
            _ if repeat_count == 1 => vec![MeasurementSite::from_features(faces.clone())],
            face_count if face_count == repeat_count => faces
                .iter()
                .map(|face| MeasurementSite::from_features(vec![face.clone()]))
                .collect(),
            face_count => {
                let message = format!(
                    "the requirement has {repeat_count} instances, but {face_count} faces were given"
                );
                return Err(Diagnostic::error(codes::INVALID_ADDITION, message)
                    .with_advice("give one face for each instance, or none", []));
            }
        };
        let mut annotation = Annotation::new(String::new(), 0, facets, sites);
        annotation.sheet_callout = sheet_callout.map(Arc::new);
        let model = Model { annotations: vec![annotation], ..Model::default() };
        let mut bill = assign_tags(model, &self.numbering).bill;
        let mut characteristic = bill.characteristics.pop().ok_or_else(no_free_number_error)?;
        characteristic.tag_class = match tag.as_ref().map(Tag::prefix) {
            Some("PC") => TagClass::Product,
            prefix if is_general_tag || prefix == Some("GT") => TagClass::General,
            _ => characteristic.tag_class,
        };
        let used_numbers = self.used_numbers();
        characteristic.tag = match tag {
            Some(tag) if used_numbers.contains(&tag.number()) => {
                return Err(number_in_use_error(&tag));
            }
            Some(tag) => tag,
            None => self.numbering.next_free_tag(characteristic.tag_class, &used_numbers)?,
        };
        if !note_numbers.is_empty() {
            let note_instance = |(facet_index, number)| Instance {
                extension: Extension {
                    feature: Some(FeatureRef::Number(number)),
                    ..Extension::default()
                },
                facet_index,
                features: faces.clone(),
                ..Instance::default()
            };
            characteristic.instances =
                note_numbers.into_iter().enumerate().map(note_instance).collect();
            characteristic.instances.sort_by_key(|instance| instance.extension);
        }
        characteristic.requirement_origin = RequirementOrigin::External { document, clause };
        characteristic.augmentations = augmentations;
        detach_from_model(&mut characteristic, ADDED_ID_PREFIX);
        let tag = characteristic.tag.clone();
        for index in unread_indexes {
            self.bill.unread_annotations[index].resolution =
                Some(UnreadResolution::Added { tag: tag.clone() });
        }
        let action =
            LedgerAction::Add { tag: tag.clone(), callout: characteristic.callout(), reason };
        self.bill.characteristics.push(characteristic);
        self.bill.characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
        self.record(action);
        Ok(tag)
    }

    /// Attaches one instance of the added characteristic at `index` to these faces, and to no others.
    pub fn attach_to_faces(
        &mut self,
        index: usize,
        extension: Extension,
        faces: Vec<Arc<Feature>>,
        reason: Option<&str>,
    ) -> Result<(), Diagnostic> {
        let characteristic = &mut self.bill.characteristics[index];
        let tag = InstanceTag { base_tag: characteristic.tag.clone(), extension }.to_string();
        if !characteristic.is_active() {
            return Err(Diagnostic::error(codes::RETIRED, format!("<{tag}> is retired"))
                .with_advice("restore it first", [Action::Restore]));
        } else if characteristic.requirement_origin == RequirementOrigin::Model {
            return Err(Diagnostic::error(
                codes::DEFINED_BY_MODEL,
                format!("the features of <{tag}> are defined by the model"),
            )
            .with_advice(
                "change them in the model, then update to that revision",
                [Action::Revise],
            ));
        }
        let reason = require_reason(characteristic, reason)?;
        let instance =
            characteristic.instances.iter_mut().find(|instance| instance.extension == extension);
        let instance = instance.ok_or_else(|| {
            Diagnostic::error(codes::NO_SUCH_INSTANCE, format!("there is no instance {tag}"))
        })?;
        if instance.features == faces {
            return Ok(());
        }
        let names = |features: &[Arc<Feature>]| -> Vec<String> {
            features.iter().map(|feature| feature.name.clone()).collect()
        };
        let new_names = names(&faces);
        let mut old_names = names(&instance.features);
        if old_names == new_names {
            old_names.clear();
        }
        instance.features = faces;
        if characteristic.instances.iter().all(|instance| !instance.features.is_empty()) {
            let annotation_id = characteristic.facets[0].annotation_id.as_str();
            self.bill.warnings.retain(|warning| {
                warning.annotation_id() != Some(annotation_id)
                    || !warning.has_code(codes::ATTACHED_FACE_NOT_FOUND)
            });
        }
        self.record(LedgerAction::Attach {
            tag,
            feature_names: new_names,
            previous_feature_names: old_names,
            reason,
        });
        Ok(())
    }

    /// Returns a component's bill for use in an assembly whose model is a different file. All ids
    /// are replaced, because they would refer to other things in that file.
    pub fn into_detached_bill(self) -> Bill {
        let mut bill = self.bill;
        let file = self.model_file.path;
        for characteristic in &mut bill.characteristics {
            if characteristic.requirement_origin == RequirementOrigin::Model {
                characteristic.requirement_origin =
                    RequirementOrigin::External { document: Some(file.clone()), clause: None };
            }
            detach_from_model(characteristic, "apart ");
            invalidate_feature_ids(characteristic);
        }
        bill.shape_summary = ShapeSummary::default();
        for warning in &mut bill.warnings {
            *warning = warning.clone().about_annotation(None).at_line(None);
        }
        let message = format!(
            "part {} has been revised on its own, to {file}, so its tags are not placed on the assembly's model",
            bill.part.key()
        );
        bill.warnings.insert(0, Diagnostic::warning(codes::PART_REVISED_SEPARATELY, message));
        bill
    }
}
