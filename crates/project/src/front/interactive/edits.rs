//! The edits that need a 3D page or several rows at once, and undoing an edit.

use std::num::NonZeroU32;
use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_ledger::AnnotationPlacement;
use hextag_mbc::{self as mbc, InstanceTag, TagOrUuid};
use hextag_model::FaceFeature;

use super::scene_cache::SceneCache;
use crate::designator::{Designator, SymbolKind, parse_tag};
use crate::edit::add::{AddedCharacteristic, NewRequirement};
use crate::error::Error;
use crate::faces::{all_face_features, features_of_faces, indexes_of_faces};
use crate::ledger_guard::LedgerEditor;

/// Parses augmentations such as `>CR:S> /CMM/` strictly. A blank text has none.
pub fn parse_augmentations(text: &str) -> Result<Designator, Error> {
    let parsed = if text.trim().is_empty() {
        mbc::Designator { part_number: None, tag_or_uuid: None, augmentations: Default::default() }
    } else {
        text.parse().map_err(|error| Error::syntax(text, error))?
    };
    Ok(Designator { parsed, warnings: Vec::new() })
}

/// The CSS class and the text of each shape that is drawn for a designator's augmentations and `tag`.
pub fn drawn_symbols(designator: &Designator, tag: Option<String>) -> Vec<(&'static str, String)> {
    hextag_report::designator_symbols(&designator.parsed.augmentations, tag)
}

/// The kind of requirement that a typed text was read as, in words.
pub fn requirement_kind_name(added: &AddedCharacteristic) -> String {
    added.characteristic().0.facets[0].requirement.kind.name().replace('_', " ")
}

impl LedgerEditor<'_> {
    pub fn model_hash(&self) -> &str {
        &self.ledger.model_file.sha256
    }

    /// Gives each of `tags` the augmentations in `text` that are of `replaced_kinds`, and keeps
    /// its others. `links` has one entry for each product requirement in `text`. Returns the warnings.
    pub fn replace_augmentations(
        &mut self,
        tags: &[String],
        text: &str,
        replaced_kinds: &[SymbolKind],
        links: Vec<Option<String>>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let mut new_augmentations = parse_augmentations(text)?.parsed.augmentations;
        for (requirement, link) in new_augmentations.requirement_associations.iter_mut().zip(links)
        {
            requirement.link = link;
        }
        let mut warnings = Vec::new();
        for tag in tags {
            let index = self.characteristic_index(&TagOrUuid::Reference(parse_tag(tag)?))?;
            let mut augmentations = self.ledger.bill.characteristics[index].augmentations.clone();
            for kind in replaced_kinds {
                match kind {
                    SymbolKind::Requirement => augmentations
                        .requirement_associations
                        .clone_from(&new_augmentations.requirement_associations),
                    SymbolKind::Criticality => {
                        augmentations.criticalities.clone_from(&new_augmentations.criticalities)
                    }
                    SymbolKind::VerificationPlan => augmentations
                        .verification_plans
                        .clone_from(&new_augmentations.verification_plans),
                    SymbolKind::DataReporting => {
                        augmentations.data_reporting.clone_from(&new_augmentations.data_reporting)
                    }
                    SymbolKind::Tag | SymbolKind::Uuid => {}
                }
            }
            for warning in self.set_augmentations(index, &augmentations).warnings() {
                if !warnings.contains(warning) {
                    warnings.push(warning.clone());
                }
            }
        }
        Ok(warnings)
    }

    /// With `is_instance_per_feature`, the count is that of the features which the faces belong to.
    pub fn add_requirement(
        &mut self,
        mut requirement: NewRequirement,
        is_instance_per_feature: bool,
        scenes: &SceneCache,
    ) -> Result<AddedCharacteristic, Error> {
        let features = self.features_if_picked(&requirement.face_ids, scenes)?;
        if is_instance_per_feature {
            let count = indexes_of_faces(&features, &requirement.face_ids)?.len();
            requirement.instance_count = u32::try_from(count).ok().and_then(NonZeroU32::new);
        }
        let added = self.add_on_features(&requirement, &features)?;
        self.place_balloons_if_possible();
        Ok(added)
    }

    /// Says which faces an added characteristic, or one of its instances, applies to.
    pub fn attach_to_faces(
        &mut self,
        tag: &str,
        face_ids: &[String],
        reason: Option<&str>,
        scenes: &SceneCache,
    ) -> Result<(), Error> {
        let tag: InstanceTag = tag.parse().map_err(|error| Error::syntax(tag, error))?;
        let features = features_of_faces(&self.features_if_picked(face_ids, scenes)?, face_ids)?;
        let index = self.characteristic_index(&TagOrUuid::Reference(tag.base_tag))?;
        self.ledger
            .attach_to_faces(index, tag.extension, features, reason)
            .map_err(|refusal| Error::refused(self.path, refusal))
    }

    /// Stores where an annotation and its tags are drawn.
    pub fn place_annotation(
        &mut self,
        uuid: &str,
        annotation_id: String,
        label_offset: [f64; 2],
        tag_offset: Option<[f64; 2]>,
    ) -> Result<(), Error> {
        let uuid = uuid.parse().map_err(|error| Error::syntax(uuid, error))?;
        let placement = AnnotationPlacement {
            characteristic_uuid: uuid,
            annotation_id,
            label_offset,
            tag_offset,
        };
        self.ledger.set_placement(placement).map_err(|refusal| Error::refused(self.path, refusal))
    }

    /// Goes back to an earlier copy of the ledger, and records that in the history. Returns whether
    /// that copy has another model.
    pub fn undo_to(&mut self, copy_path: &Path, copy: Vec<u8>) -> Result<bool, Error> {
        let earlier_ledger = self.project.parse_ledger(copy_path, copy)?;
        let has_other_model = earlier_ledger.model_file != self.ledger.model_file;
        self.ledger.undo(earlier_ledger).map_err(|refusal| Error::refused(self.path, refusal))?;
        Ok(has_other_model)
    }

    /// Goes back to a copy of the ledger from just before an undo, and records that in the history.
    /// Returns whether that copy has another model.
    pub fn redo_to(&mut self, copy_path: &Path, copy: Vec<u8>) -> Result<bool, Error> {
        let later_ledger = self.project.parse_ledger(copy_path, copy)?;
        let has_other_model = later_ledger.model_file != self.ledger.model_file;
        self.ledger.redo(later_ledger).map_err(|refusal| Error::refused(self.path, refusal))?;
        Ok(has_other_model)
    }

    /// All of the model's features, unless there are no faces to look for.
    fn features_if_picked(
        &self,
        face_ids: &[String],
        scenes: &SceneCache,
    ) -> Result<Vec<FaceFeature>, Error> {
        if face_ids.is_empty() {
            return Ok(Vec::new());
        }
        if self.ledger.model_file.is_drawing {
            let message = "the requirements of a drawing cannot be put on the faces of a model";
            return Err(Error::invalid_request(crate::codes::UNKNOWN_FACE, message));
        }
        let scene = scenes.for_ledger(self.project, &self.ledger, self.path)?;
        Ok(all_face_features(&scene.mesh.solids))
    }
}
