//! Records where a user has moved an annotation or its tag (4.2.3).

use hextag_model::{Bill, Characteristic};

use crate::history::Action;
use crate::ledger::Ledger;
use crate::placement::Placement;
use crate::refusal::Refusal;

impl Ledger {
    /// Stores a placement. One with no offsets removes the annotation's stored placement.
    pub fn place(&mut self, mut placement: Placement) -> Result<(), Refusal> {
        let is_owner = |characteristic: &&Characteristic| {
            characteristic.uuid == placement.uuid
                && characteristic
                    .facets
                    .iter()
                    .any(|facet| facet.annotation_id == placement.annotation_id)
        };
        let Some(tag) =
            self.bill.active().find(is_owner).map(|characteristic| characteristic.tag.clone())
        else {
            let id = &placement.annotation_id;
            return Err(Refusal::new(format!("annotation {id} is not of that characteristic")));
        };
        for length in placement.label.iter_mut().chain(placement.tag.iter_mut().flatten()) {
            *length = (*length * 1000.0).round() / 1000.0;
            if !length.is_finite() {
                return Err(Refusal::new("that place is too far off"));
            }
        }
        let mut placements = self.places.clone();
        placements.retain(|existing| existing.annotation_id != placement.annotation_id);
        if !placement.is_default() {
            placements.push(placement);
        }
        placements.sort_by(|a, b| a.annotation_id.cmp(&b.annotation_id));
        if placements != self.places {
            self.places = placements;
            self.record(Action::Place { tag });
        }
        Ok(())
    }

    /// The placements to keep for a new revision. The new model lays out its annotations afresh, so
    /// only each tag's offset from its annotation is kept.
    pub(crate) fn placements_for_revision(&self, new: &Bill) -> Vec<Placement> {
        let carry_over = |old: &Placement| {
            let characteristic =
                new.active().find(|characteristic| characteristic.uuid == old.uuid)?;
            let [(_, facet)] = characteristic.annotations().collect::<Vec<_>>()[..] else {
                return None;
            };
            let annotation_id = facet.annotation_id.clone();
            Some(Placement { uuid: old.uuid, annotation_id, label: [0.0; 2], tag: Some(old.tag?) })
        };
        let mut placements: Vec<_> = self.places.iter().filter_map(carry_over).collect();
        placements.sort_by(|a, b| a.annotation_id.cmp(&b.annotation_id));
        placements.dedup_by(|a, b| a.annotation_id == b.annotation_id);
        placements
    }
}
