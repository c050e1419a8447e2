//! Where someone has moved an annotation or its tag (4.2.3).

use hextag_mbc::Uuid;
use hextag_model::{Bill, Characteristic};
use serde::{Deserialize, Serialize};

use crate::{Action, Ledger, Refusal};

/// Both offsets are in millimetres on the annotation's plane, rightwards and upwards.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    pub uuid: Uuid,
    pub annotation_id: String,
    /// From where the model has the annotation.
    pub label: [f64; 2],
    /// From the annotation's top left corner to its tag's. Without it, the page finds a place.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tag: Option<[f64; 2]>,
}

impl Placement {
    fn is_default(&self) -> bool {
        self.label == [0.0; 2] && self.tag.is_none()
    }
}

impl Ledger {
    /// A placement with no offset forgets the one before.
    pub fn place(&mut self, mut placement: Placement) -> Result<(), Refusal> {
        let is_owner = |whole: &&Characteristic| {
            whole.uuid == placement.uuid
                && whole.facets.iter().any(|facet| facet.annotation_id == placement.annotation_id)
        };
        let Some(tag) = self.bill.active().find(is_owner).map(|whole| whole.tag.clone()) else {
            let id = &placement.annotation_id;
            return Err(Refusal::new(format!("annotation {id} is not of that characteristic")));
        };
        for length in placement.label.iter_mut().chain(placement.tag.iter_mut().flatten()) {
            *length = (*length * 1000.0).round() / 1000.0;
            if !length.is_finite() {
                return Err(Refusal::new("that place is too far off"));
            }
        }
        let mut places = self.places.clone();
        places.retain(|known| known.annotation_id != placement.annotation_id);
        places.extend(Some(placement).filter(|placement| !placement.is_default()));
        places.sort_by(|a, b| a.annotation_id.cmp(&b.annotation_id));
        if places != self.places {
            self.places = places;
            self.record(Action::Place { tag });
        }
        Ok(())
    }

    /// Another model lays its annotations out anew, but a tag stays on the same side of its own.
    pub(crate) fn places_in(&self, new: &Bill) -> Vec<Placement> {
        let carried = |old: &Placement| {
            let whole = new.active().find(|whole| whole.uuid == old.uuid)?;
            let [(_, facet)] = whole.annotations().collect::<Vec<_>>()[..] else { return None };
            let annotation_id = facet.annotation_id.clone();
            Some(Placement { uuid: old.uuid, annotation_id, label: [0.0; 2], tag: Some(old.tag?) })
        };
        let mut places: Vec<_> = self.places.iter().filter_map(carried).collect();
        places.sort_by(|a, b| a.annotation_id.cmp(&b.annotation_id));
        places.dedup_by(|a, b| a.annotation_id == b.annotation_id);
        places
    }
}
