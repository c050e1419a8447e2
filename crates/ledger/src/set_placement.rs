//! Moves the label or the tag of an annotation.

use hextag_diagnostic::Diagnostic;
use hextag_model::{Bill, Characteristic};

use crate::codes;
use crate::history::LedgerAction;
use crate::ledger::Ledger;
use crate::placement::AnnotationPlacement;

impl Ledger {
    /// Stores a placement. A placement with no offsets removes the annotation's stored placement.
    pub fn set_placement(&mut self, mut placement: AnnotationPlacement) -> Result<(), Diagnostic> {
        let has_annotation = |characteristic: &&Characteristic| {
            characteristic.uuid == placement.characteristic_uuid
                && characteristic
                    .facets
                    .iter()
                    .any(|facet| facet.annotation_id == placement.annotation_id)
        };
        let Some(tag) = self
            .bill
            .active_characteristics()
            .find(has_annotation)
            .map(|characteristic| characteristic.tag.clone())
        else {
            let id = &placement.annotation_id;
            return Err(Diagnostic::error(
                codes::NO_SUCH_ANNOTATION,
                format!("annotation {id} does not belong to that characteristic"),
            ));
        };
        for offset in
            placement.label_offset.iter_mut().chain(placement.tag_offset.iter_mut().flatten())
        {
            *offset = (*offset * 1000.0).round() / 1000.0;
            if !offset.is_finite() {
                return Err(Diagnostic::error(
                    codes::INVALID_POSITION,
                    "the position is out of range",
                ));
            }
        }
        let mut placements = self.placements.clone();
        placements
            .retain(|other_placement| other_placement.annotation_id != placement.annotation_id);
        if !placement.has_no_offsets() {
            placements.push(placement);
        }
        placements.sort_by(|a, b| a.annotation_id.cmp(&b.annotation_id));
        if placements != self.placements {
            self.placements = placements;
            self.record(LedgerAction::MoveAnnotation { tag, is_balloon: false });
        }
        Ok(())
    }

    /// The placements to keep for a new revision. The new model lays out its annotations afresh, so
    /// only each tag's offset from its annotation is kept.
    pub(crate) fn placements_for_revision(&self, new: &Bill) -> Vec<AnnotationPlacement> {
        let carry_over = |old: &AnnotationPlacement| {
            let characteristic = new
                .active_characteristics()
                .find(|characteristic| characteristic.uuid == old.characteristic_uuid)?;
            let [(_, facet)] =
                characteristic.first_facet_of_each_annotation().collect::<Vec<_>>()[..]
            else {
                return None;
            };
            let annotation_id = facet.annotation_id.clone();
            Some(AnnotationPlacement {
                characteristic_uuid: old.characteristic_uuid,
                annotation_id,
                label_offset: [0.0; 2],
                tag_offset: Some(old.tag_offset?),
            })
        };
        let mut placements: Vec<_> = self.placements.iter().filter_map(carry_over).collect();
        placements.sort_by(|a, b| a.annotation_id.cmp(&b.annotation_id));
        placements.dedup_by(|a, b| a.annotation_id == b.annotation_id);
        placements
    }
}
